//! Padé approximants of cos and sin (Hargreaves and Higham 2005).

use super::{Entry, Request};
use crate::certify::{Criterion, Threshold, absolute_value, forward::ForwardError};
use crate::error::Error;
use crate::math::{approximant::Approximant, entire::EntireFunction, interval::rounded};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

/// With q̃(θ)/(2 − q̃(θ)), which bounds the condition number of the denominator, as q(0) = 1.
fn certified(error: ForwardError, row: &Request) -> Result<Entry, Error> {
    let theta = Threshold::certify(&error, Criterion::Absolute, row.tolerance)?;
    let [above, below] =
        [&error.1.numerator, &error.1.denominator].map(|side| absolute_value(side, theta.lower()));
    let condition = if below < 2 {
        rounded(64, &below / &rounded(64, 2 - &below, Down), Up)
    } else {
        Float::with_val(64, f64::INFINITY)
    };
    Ok(Entry::rational(theta, error.1)
        .with("condition", [condition])
        .with("numerator-norm", [above])
        .with("denominator-norm", [below]))
}

/// The [m/m] approximant in A², with a bound on ‖A²‖ for the absolute error.
pub fn cosine(row: &Request) -> Result<Entry, Error> {
    let series = EntireFunction::CosRoot.series(2 * row.degree + 1);
    let approximant = Approximant::pade(&series, row.degree)?;
    certified(ForwardError(EntireFunction::CosRoot, approximant), row)
}

/// The [m/m] approximant in A, with a bound on ‖A‖ for the absolute error.
pub fn sine(row: &Request) -> Result<Entry, Error> {
    let even = Approximant::pade(&EntireFunction::SincRoot.series(row.degree), row.degree / 2)?;
    let spread = |side: Vec<Rational>| side.into_iter().flat_map(|c| [Rational::new(), c]);
    let approximant = Approximant {
        numerator: spread(even.numerator).collect(),
        denominator: spread(even.denominator).skip(1).collect(),
    };
    certified(ForwardError(EntireFunction::Sin, approximant), row)
}
