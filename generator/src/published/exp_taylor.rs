//! Taylor polynomials of exp, and of cos by way of exp.

use super::{Entry, PRECISION, Request};
use crate::certify::exp_backward::ExpBackwardError;
use crate::certify::exp_residual::ExpResidual;
use crate::certify::{Criterion, Threshold};
use crate::error::Error;
use crate::math::{Tolerance, approximant::Approximant, entire::EntireFunction, series};
use rug::{Float, Rational};

/// The highest degree that pays for exp(A)·v (Al-Mohy and Higham 2011).
pub const ACTION_DEGREE: usize = 55;

fn certified(degree: usize, criterion: Criterion, tolerance: &Tolerance) -> Result<Entry, Error> {
    let error = ExpBackwardError(Approximant::exp_taylor(degree));
    Ok(Entry::rational(
        Threshold::certify(&error, criterion, tolerance)?,
        error.0,
    ))
}

pub fn relative(row: &Request) -> Result<Entry, Error> {
    certified(row.degree, Criterion::Relative, row.tolerance)
}

/// With the ratios h_(m+1)/h_(m+2) and u/|h_(m+2)| of Ruiz, Sastre, Ibáñez and Defez.
pub fn mixed(row: &Request) -> Result<Entry, Error> {
    let entry = certified(row.degree, Criterion::Mixed, row.tolerance)?;
    let error = series::logarithm(&entry.numerator, row.degree + 3);
    let (first, second) = (&error[row.degree + 1], &error[row.degree + 2]);
    let ratio = |above: &Rational| Float::with_val(PRECISION, Rational::from(above / second));
    Ok(entry
        .with("ratio", [ratio(first)])
        .with("scaled-tolerance", [ratio(row.tolerance.value()).abs()]))
}

/// The mean of the Taylor polynomials of exp(±iA) of degree 2m, with a bound on ‖A²‖.
pub fn cosine(row: &Request) -> Result<Entry, Error> {
    let theta = certified(2 * row.degree, Criterion::Relative, row.tolerance)?.theta;
    Ok(Entry::polynomial(
        theta.squared(),
        EntireFunction::CosRoot.series(row.degree + 1),
    ))
}

/// Thresholds for the relative backward error of exp's Taylor polynomials of degrees 1 to 55.
///
/// They rest on h̃ ≤ −log(1 − ρ̃), with ρ = e^-x·p − 1 (Higham 2005), which is quick at any
/// tolerance. They fall short of `exp-taylor` by a fraction of the order of the tolerance.
pub fn taylor_thresholds(tolerance: &Tolerance) -> Result<Vec<Threshold>, Error> {
    let certify = |degree| {
        let residual = ExpResidual(series::exponential(degree + 1));
        Threshold::certify(&residual, Criterion::RelativeResidual, tolerance)
    };
    (1..=ACTION_DEGREE).map(certify).collect()
}
