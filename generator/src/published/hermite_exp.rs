//! The Hermite series of exp (Sastre, Ibáñez, Defez and Ruiz 2011).

use super::tuning::{Estimate, Exponential, highest_peak};
use super::{Entry, PRECISION, Parameter, Request};
use crate::certify::{Criterion, Threshold, exp_residual::ExpResidual};
use crate::error::Error;
use crate::math::Tolerance;
use crate::math::series::{self, rationals};
use rug::{Float, Rational};

/// The factors e^s·Σ (−s)^j/j! over j ≤ (m − k)/2, with s = 1/λ², of the Taylor coefficients k ≤ m.
fn factors(degree: usize, inverse_lambda: &Float) -> Vec<Float> {
    let s = inverse_lambda.clone().square();
    let mut term = s.clone().exp();
    let mut sums = vec![term.clone()];
    for j in 1..=degree / 2 {
        term = -term * &s / j;
        sums.push(term.clone() + &sums[j - 1]);
    }
    (0..=degree)
        .map(|k| sums[(degree - k) / 2].clone())
        .collect()
}

/// The row of `exp-hermite` for a given λ ≥ 1. An infinite λ gives the Taylor polynomial.
pub fn at(degree: usize, lambda: f64, tolerance: &Tolerance) -> Result<Entry, Error> {
    let lambda = Float::with_val(PRECISION, lambda);
    let factors = rationals(&factors(degree, &lambda.clone().recip()));
    let terms = factors.into_iter().zip(series::exponential(degree + 1));
    let residual = ExpResidual(
        terms
            .map(|(factor, c)| factor * c)
            .collect::<Vec<Rational>>(),
    );
    let theta = Threshold::certify(&residual, Criterion::MixedResidual, tolerance)?;
    Ok(Entry::polynomial(theta, residual.0).with("lambda", [lambda]))
}

pub fn entry(row: &Request) -> Result<Entry, Error> {
    match row.parameter {
        None => optimal(row),
        Some(&Parameter::Lambda(lambda)) if lambda >= 1.0 => at(row.degree, lambda, row.tolerance),
        Some(_) => Err(Request::refusal(
            "this table's parameter is λ, which is at least 1",
        )),
    }
}

/// The row at the λ ≥ 2 with the largest θ.
fn optimal(row: &Request) -> Result<Entry, Error> {
    let exponential = Exponential::new(row.degree, row.tolerance);
    let inverse_lambda = highest_peak(0.5, 250, 60, |inverse_lambda| {
        let factors = factors(
            row.degree,
            &Float::with_val(exponential.series[0].prec(), inverse_lambda),
        );
        let terms = factors.into_iter().zip(&exponential.series);
        let polynomial: Vec<Float> = terms.map(|(factor, c)| factor * c).collect();
        Estimate::new(
            &exponential.residual(&polynomial),
            Criterion::MixedResidual,
            row.tolerance,
        )
        .theta()
    });
    at(row.degree, inverse_lambda.recip(), row.tolerance)
}
