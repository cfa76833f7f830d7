//! Readers of schemes, one for each format.

mod graph;
pub mod json;
#[cfg(test)]
mod tests;
mod triples;

use super::{PRECISION, paterson_stockmeyer, program::Program};
use crate::error::Error;
use crate::math::{Polynomial, literal};
use rug::Float;

/// The most products of a scheme that is read or fitted.
pub const MOST_PRODUCTS: usize = 64;
/// A coefficient is 0, or lies within 2 to this power and its inverse.
const LARGEST_EXPONENT: i32 = 4000;
const LONGEST_NUMBER: usize = 2000;

/// The start of a user's text, quoted for a message.
fn shown(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}

/// A decimal or a fraction, or why it is none.
fn coefficient(text: &str) -> Result<Float, String> {
    let value = Some(text.trim())
        .filter(|text| text.len() <= LONGEST_NUMBER)
        .and_then(literal::parse)
        .map(|value| Float::with_val(PRECISION, value))
        .ok_or_else(|| format!("{} is not a real decimal or fraction", shown(text)))?;
    in_range(value)
}

/// The scheme in a text of any format, which is told by the content.
pub fn any_format(text: &str) -> Result<Program, Error> {
    let text = text.trim_matches(['\u{feff}', '\u{1a}']);
    let malformed = |what| move |reason| Error::Malformed { what, reason };
    if text.trim_start().starts_with('{') && text.contains('"') || text.contains("\"steps\"") {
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

/// The lines of a text with their numbers, whichever way they end.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text
        .split('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines)
}

fn in_range(value: Float) -> Result<Float, String> {
    if value.get_exp().unwrap_or(0).abs() > LARGEST_EXPONENT {
        return Err(format!(
            "{value:.4e} is not between 2^-{LARGEST_EXPONENT} and 2^{LARGEST_EXPONENT} in size"
        ));
    }
    Ok(value)
}
