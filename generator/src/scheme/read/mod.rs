//! Readers of schemes, one for each format.

mod graph;
pub mod json;
pub mod rational;
#[cfg(test)]
mod tests;
mod text;
mod triples;

pub use text::MOST_PRODUCTS;

use super::{PRECISION, paterson_stockmeyer, program::Program};
use crate::error::Error;
use crate::math::Polynomial;
use rug::Float;
use text::in_range;

/// The scheme in a text of any format, which is told by the content.
pub fn any_format(text: &str) -> Result<Program, Error> {
    let text = text.trim_matches(['\u{feff}', '\u{1a}']);
    let malformed = |what| move |reason| Error::Malformed { what, reason };
    if rational::is_rational(text) {
        let reason = "it holds a rational function, where a polynomial is needed";
        Err(malformed("scheme")(reason.to_owned()))
    } else if text.trim_start().starts_with('{') && text.contains('"') || text.contains("\"steps\"")
    {
        json::parse(text)
    } else if graph::is_graph(text) {
        graph::parse(text).map_err(malformed("computation graph"))
    } else if triples::are_triples(text) {
        triples::parse(text).map_err(malformed("list of triples"))
    } else {
        let polynomial: Polynomial = text.parse()?;
        let read = |c: &rug::Rational| in_range(Float::with_val(PRECISION, c));
        let coefficients: Result<Vec<_>, _> = polynomial.coefficients().iter().map(read).collect();
        let coefficients = coefficients.map_err(malformed("polynomial"))?;
        Ok(Program::plain(paterson_stockmeyer::scheme(&coefficients)))
    }
}
