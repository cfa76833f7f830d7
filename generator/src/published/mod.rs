//! The published tables, derived and certified for any tolerance. `docs/tables.md` defines them.

pub mod action;
mod bernoulli;
mod chebyshev;
pub mod chebyshev_scheme;
mod exp_pade;
mod exp_polynomial;
mod exp_taylor;
mod hermite_cosh;
mod hermite_exp;
mod leja;
mod leja_points;
pub mod log_pade;
pub mod methods;
pub mod row;
pub mod splitting;
pub mod splitting_error;
#[cfg(test)]
mod tests;
mod trig_pade;
mod tuning;
mod wave;

pub use exp_polynomial::polynomial_threshold;
pub use leja::{Interpolant, PointAxis};
pub use log_pade::LogPade;
pub use row::Entry;

use crate::certify::Threshold;
use crate::error::{Error, find_by_name};
use crate::math::entire::EntireFunction::{CosRoot, SincRoot};
use crate::math::{Tolerance, polynomial::HIGHEST_DEGREE};
use bernoulli::Bernoulli;
use row::Request;

/// The bits of every derived constant that is not exact: twice the finest tolerance.
const PRECISION: u32 = 512;

/// A table with one row for each degree.
struct Table {
    name: &'static str,
    /// The least and the highest degree.
    degrees: [usize; 2],
    /// Whether a row depends on an order too.
    ordered: bool,
    derive: Derivation,
}

type Derivation = fn(&Request) -> Result<Entry, Error>;

impl Table {
    const fn new(name: &'static str, highest: usize, derive: Derivation) -> Self {
        Self {
            name,
            degrees: [1, highest],
            ordered: false,
            derive,
        }
    }

    const fn with_order(self) -> Self {
        Self {
            ordered: true,
            ..self
        }
    }

    const fn starting_at(self, least: usize) -> Self {
        Self {
            degrees: [least, self.degrees[1]],
            ..self
        }
    }
}

#[rustfmt::skip]
const TABLES: &[Table] = &[
    Table::new("exp-taylor", HIGHEST_DEGREE, exp_taylor::relative),
    Table::new("exp-taylor-mixed", HIGHEST_DEGREE, exp_taylor::mixed),
    Table::new("exp-pade", HIGHEST_DEGREE, exp_pade::diagonal),
    Table::new("exp-hermite", 64, hermite_exp::optimal),
    Table::new("exp-bernoulli", 64, |row| bernoulli::tuned(Bernoulli::Exp, row)),
    Table::new("exp-leja", 64, |row| leja::entry(PointAxis::Real, row)).with_order(),
    Table::new("exp-leja-complex", 64, |row| leja::entry(PointAxis::Imaginary, row)).with_order(),
    Table::new("phi-pade", 32, exp_pade::phi).with_order(),
    Table::new("unitary-chebyshev", 64, chebyshev::entry),
    Table::new("cos-taylor", 64, |row| wave::absolute(CosRoot, row)),
    Table::new("sinc-taylor", 64, |row| wave::absolute(SincRoot, row)),
    Table::new("cos-taylor-exp", 64, exp_taylor::cosine),
    Table::new("cos-taylor-forward", 32, |row| wave::forward(CosRoot, row)),
    Table::new("sinc-taylor-forward", 32, |row| wave::forward(SincRoot, row)),
    Table::new("cos-taylor-backward", 32, |row| wave::backward(CosRoot, row)),
    Table::new("sinc-taylor-backward", 32, |row| wave::backward(SincRoot, row)),
    Table::new("cos-pade", 20, trig_pade::cosine),
    Table::new("sin-pade", 40, trig_pade::sine).starting_at(2),
    Table::new("cos-bernoulli", 64, |row| bernoulli::tuned(Bernoulli::Cos, row)),
    Table::new("sin-bernoulli", 64, |row| bernoulli::tuned(Bernoulli::Sin, row)),
    Table::new("cos-bernoulli-centred", 64, |row| bernoulli::tuned(Bernoulli::CentredCos, row)),
    Table::new("sin-bernoulli-centred", 64, |row| bernoulli::tuned(Bernoulli::CentredSin, row)),
    Table::new("cosh-hermite", 64, hermite_cosh::optimal),
    Table::new("log-pade", log_pade::HIGHEST_DEGREE, log_pade::entry),
];

/// One row of a table: its certified threshold, its approximant and its other figures.
///
/// The manual's page `docs/tables.md` defines the tables, such as `exp-taylor`, `exp-pade`,
/// `cos-taylor` and `log-pade`.
///
/// `order` is the p of `phi-pade` and the order of contact at 0 of the Leja tables. Fails for an
/// unknown table, for a degree or order outside its limits, and where no threshold exists.
///
/// ```
/// let row = matfun_gen::table_entry("phi-pade", 12, Some(4), &"double".parse()?)?;
/// assert!((6.0..6.1).contains(&row.theta()));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn table_entry(
    table: &str,
    degree: usize,
    order: Option<usize>,
    tolerance: &Tolerance,
) -> Result<Entry, Error> {
    let table = find_by_name(TABLES, table, |table| table.name)?;
    Error::check_range("the degree", degree, table.degrees[0], table.degrees[1])?;
    if order.is_some() && !table.ordered {
        return Err(Error::Malformed {
            what: "request",
            reason: format!("{} takes no order", table.name),
        });
    }
    (table.derive)(&Request {
        degree,
        order,
        tolerance,
    })
}

/// The certified threshold of the same [`table_entry`].
///
/// ```
/// let theta = matfun_gen::table_threshold("exp-pade", 13, None, &"double".parse()?)?;
/// assert!(theta.admits(5.37) && !theta.admits(5.38));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn table_threshold(
    table: &str,
    degree: usize,
    order: Option<usize>,
    tolerance: &Tolerance,
) -> Result<Threshold, Error> {
    Ok(table_entry(table, degree, order, tolerance)?.theta)
}
