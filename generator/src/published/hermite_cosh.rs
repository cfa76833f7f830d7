//! The Hermite series of cosh in B = A² (Defez, Ibáñez, Peinado, Alonso-Jordá and Alonso).
//!
//! Its error for ‖B‖₂ ≤ z is at most u if sinh(λ√z)/(λ√z) ≤ K(λ), where
//! K(λ) = u·λ^(2m)·(λ² − 1)² / (e^(1 + 1/λ²)·(4 + (4m + 6)·(λ² − 1))).

use super::tuning::{boundary, unimodal_maximum};
use super::{Entry, PRECISION, Parameter, Request};
use crate::certify::{Criterion, Threshold, forward::ForwardError};
use crate::error::Error;
use crate::math::{Tolerance, entire::EntireFunction, interval::rounded, series::rationals};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational, ops::Pow};

const BOUND_BITS: u32 = 128;

/// A lower bound of K(λ), for λ > 1.
fn allowance(degree: usize, lambda: &Rational, tolerance: &Tolerance) -> Float {
    let square = lambda.clone().square();
    let excess = square.clone() - 1u32;
    let exact = square.clone().pow(degree as u32) * tolerance.value() * excess.clone().square()
        / (excess * (4 * degree + 6) + 4u32);
    let mut growth = rounded(BOUND_BITS, square.recip() + 1u32, Up);
    growth.exp_round(Up);
    rounded(
        BOUND_BITS,
        &rounded(BOUND_BITS, &exact, Down) / &growth,
        Down,
    )
}

/// A lower bound of the largest z at this λ; where there is none, log K, which leads towards one.
fn reach(degree: usize, lambda: f64, tolerance: &Tolerance) -> f64 {
    let lambda = Rational::from_f64(lambda).expect("λ is finite");
    let allowance = allowance(degree, &lambda, tolerance);
    let holds = |argument: f64| {
        let sinh = rounded(
            BOUND_BITS,
            Float::with_val(BOUND_BITS, argument).sinh_ref(),
            Up,
        );
        rounded(BOUND_BITS, &sinh / argument, Up) <= allowance
    };
    if !holds(1e-9) {
        return allowance.ln().to_f64().min(0.0);
    }
    let argument = Rational::from_f64(boundary(1e-9, 1e6, holds)).expect("the bracket is finite");
    rounded(53, (argument / lambda).square(), Down).to_f64()
}

/// p_i = e^s/(2i + 1)!·Σ (2(i + k) + 1 + 2s)·(−s)^k/k! over k ≤ m − i, with s = 1/λ².
fn polynomial(degree: usize, lambda: f64) -> Vec<Float> {
    let s = Float::with_val(PRECISION, lambda).square().recip();
    let coefficient = |i: usize| {
        let mut term =
            s.clone().exp() / Float::with_val(PRECISION, Float::factorial(2 * i as u32 + 1));
        let mut sum = Float::new(PRECISION);
        for k in 0..=degree - i {
            sum += (s.clone() * 2u32 + (2 * (i + k) + 1)) * &term;
            term = -term * &s / (k + 1);
        }
        sum
    };
    (0..=degree).map(coefficient).collect()
}

/// The row of `cosh-hermite` for a given finite λ > 1.
pub fn at(degree: usize, lambda: f64, tolerance: &Tolerance) -> Result<Entry, Error> {
    let error = ForwardError::polynomial(
        EntireFunction::CoshRoot,
        rationals(&polynomial(degree, lambda)),
    );
    let theta = Threshold::certify(&error, Criterion::Absolute, tolerance)?;
    Ok(Entry::rational(theta, error.1)
        .with("lambda", [Float::with_val(53, lambda)])
        .with(
            "z",
            [Float::with_val(
                53,
                reach(degree, lambda, tolerance).max(0.0),
            )],
        ))
}

pub fn entry(row: &Request) -> Result<Entry, Error> {
    match row.parameter {
        None => optimal(row),
        Some(&Parameter::Lambda(lambda)) if lambda > 1.0 && lambda.is_finite() => {
            at(row.degree, lambda, row.tolerance)
        }
        Some(_) => Err(Request::refusal(
            "this table's parameter is λ, which is finite and above 1",
        )),
    }
}

/// The row at the λ with the largest z.
fn optimal(row: &Request) -> Result<Entry, Error> {
    let lambda = |exponent: f64| Float::with_val(53, exponent).exp2().to_f64();
    let height = |exponent| reach(row.degree, lambda(exponent), row.tolerance);
    at(
        row.degree,
        lambda(unimodal_maximum([0.01, 100.0], 50, &height).0),
        row.tolerance,
    )
}
