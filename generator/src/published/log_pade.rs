//! Padé approximants of log(1 + x) in partial fractions (Al-Mohy, Higham and Relton 2013).

use super::{Entry, PRECISION, Request};
use crate::certify::{self, Criterion, Threshold, log_backward::LogBackwardError};
use crate::error::Error;
use crate::math::{Tolerance, approximant::Approximant, interval::rounded};
use rug::{Float, float::Constant, float::Round::Up};

pub const HIGHEST_DEGREE: usize = 16;

/// r(X) = Σ weight_j·(I + node_j·X)⁻¹·X, which equals log(I + X + ΔX).
#[derive(Clone, Debug)]
pub struct LogPade {
    /// ‖ΔX‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
    pub theta: Threshold,
    /// For ‖X‖ ≤ β the Fréchet derivative is exact for a direction E + ΔE, ‖ΔE‖ ≤ tolerance·‖E‖.
    pub beta: Threshold,
    /// The Gauss–Legendre nodes on [0, 1], rising.
    pub nodes: Vec<Float>,
    /// Their weights.
    pub weights: Vec<Float>,
}

/// The Legendre polynomial and its derivative, by Bonnet's recurrence.
fn legendre(degree: usize, x: &Float) -> (Float, Float) {
    let (mut before, mut value) = (Float::with_val(PRECISION, 1), x.clone());
    for k in 1..degree {
        let next = (value.clone() * x * (2 * k + 1) - before * k) / (k + 1);
        (before, value) = (value, next);
    }
    let slope = (value.clone() * x - before) * degree / (x.clone().square() - 1u32);
    (value, slope)
}

/// A node and its weight, by Newton's method from the zero's asymptotic place.
fn gauss_point(degree: usize, index: usize) -> (Float, Float) {
    let angle = Float::with_val(PRECISION, Constant::Pi) * (4 * index + 3) / (4 * degree + 2);
    let mut x = -angle.cos();
    // Each step doubles the correct bits.
    for _ in 0..=PRECISION.ilog2() {
        let (value, slope) = legendre(degree, &x);
        x -= value / slope;
    }
    let weight = (legendre(degree, &x).1.square() * (1u32 - x.clone().square())).recip();
    ((x + 1u32) / 2u32, weight)
}

pub fn derive(degree: usize, tolerance: &Tolerance) -> Result<LogPade, Error> {
    let certify = |differentiated, criterion| {
        Threshold::certify(
            &LogBackwardError {
                degree,
                differentiated,
            },
            criterion,
            tolerance,
        )
    };
    let (nodes, weights) = (0..degree).map(|index| gauss_point(degree, index)).unzip();
    Ok(LogPade {
        theta: certify(false, Criterion::Relative)?,
        beta: certify(true, Criterion::Absolute)?,
        nodes,
        weights,
    })
}

/// With μ, which bounds the derivative's backward error at θ in units of the tolerance.
pub fn entry(row: &Request) -> Result<Entry, Error> {
    let pade = derive(row.degree, row.tolerance)?;
    let derivative = LogBackwardError {
        degree: row.degree,
        differentiated: true,
    };
    let error = certify::upper_bound(&derivative, pade.theta.lower());
    Ok(
        Entry::rational(pade.theta, Approximant::log_pade(row.degree))
            .with("beta", [pade.beta.lower().clone()])
            .with("mu", [rounded(64, &error / row.tolerance.value(), Up)])
            .with("nodes", pade.nodes)
            .with("weights", pade.weights),
    )
}
