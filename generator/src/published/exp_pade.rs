//! Padé approximants of exp (Higham 2005) and of the φ-functions (Al-Mohy and Liu 2025).

use super::{Entry, Request};
use crate::certify::exp_backward::ExpBackwardError;
use crate::certify::exp_residual::ExpResidual;
use crate::certify::{self, Criterion, Threshold, zero_free};
use crate::error::Error;
use crate::math::{approximant::Approximant, interval::rounded, series};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

const HIGHEST_ORDER: usize = 32;

/// With ν, a lower bound of the nearest pole's modulus, and ξ ≥ ‖q(A)⁻¹‖ for ‖A‖ ≤ θ.
pub fn diagonal(row: &Request) -> Result<Entry, Error> {
    let error = ExpBackwardError(Approximant::exp_pade(row.degree, row.degree));
    let theta = Threshold::certify(&error, Criterion::Relative, row.tolerance)?;
    let nu = zero_free::radius(&certify::enclosures(&error.0.denominator, super::PRECISION));
    // ξ = e^(θ/2)/(1 − F̃(θ)), where F(x) = e^(x/2)·q(x) − 1 is the residual of q(−2y) at y = −x/2.
    let half = theta.lower().clone() / 2u32;
    let residual = ExpResidual(series::dilated(&error.0.denominator, &Rational::from(-2)));
    let spare = rounded(64, 1 - &certify::upper_bound(&residual, &half), Down);
    let xi = if spare > 0 {
        rounded(64, &rounded(64, half.exp_ref(), Up) / &spare, Up)
    } else {
        Float::with_val(64, f64::INFINITY)
    };
    Ok(Entry::rational(theta, error.0)
        .with("nu", [nu])
        .with("xi", [xi]))
}

/// The [m/m] approximant of φ_p, whose recurrence leads to the [m+p/m] approximant of exp.
pub fn phi(row: &Request) -> Result<Entry, Error> {
    let (degree, order) = (row.degree, row.order.unwrap_or(1));
    Error::check_range("the order", order, 1, HIGHEST_ORDER)?;
    let error = ExpBackwardError(Approximant::exp_pade(degree + order, degree));
    let theta = Threshold::certify(&error, Criterion::Phi(order as u32), row.tolerance)?;
    let Approximant {
        numerator,
        denominator,
    } = error.0;
    let head = series::product(&denominator, &series::exponential(order), numerator.len());
    let numerator = numerator
        .into_iter()
        .zip(head)
        .skip(order)
        .map(|(a, b)| a - b)
        .collect();
    Ok(Entry::rational(
        theta,
        Approximant {
            numerator,
            denominator,
        },
    ))
}
