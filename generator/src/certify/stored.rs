//! The truncation error of a scheme for p!·φ_p − 1, with its coefficients as `f64` stores them. φ₀ is exp.
//!
//! The error is a power series d(x) = Σ d_k·x^k with rational coefficients. In a submultiplicative norm,
//! ‖X^k‖ ≤ ‖X‖^(k mod 2)·‖X²‖^⌊k/2⌋. So within a reach for ‖X²‖, each high power can be charged to a low one of
//! its parity.

use crate::scheme::{Scheme, expansion};
use rug::{Float, Rational, float::Round};

/// The powers that keep a coefficient of their own.
pub const POWERS: usize = 6;

/// ‖d(X)‖ ≤ Σ coefficients_k·‖X‖^(k mod 2)·‖X²‖^⌊k/2⌋ wherever ‖X²‖ ≤ reach.
pub struct Truncation {
    pub reach: f64,
    pub coefficients: [f64; POWERS],
}

impl Truncation {
    pub fn new(scheme: &Scheme<Float>, order: usize, reach: f64) -> Self {
        let exact = |value: f64| Rational::from_f64(value).expect("the number is finite");
        let polynomial = expansion::polynomials(&scheme.map(|c| exact(c.to_f64()))).swap_remove(0);
        // From here on the polynomial has ended, and each term is at most half of the one two before it.
        let tail = (polynomial.len().max(POWERS)).max((2.0 * reach).ceil() as usize);
        let mut sums: [Rational; POWERS] = Default::default();
        let (mut target, mut weight) = (Rational::from(1), Rational::from(1));
        for power in 0..tail + 2 {
            let mut error = polynomial.get(power).cloned().unwrap_or_default();
            if power > 0 {
                target /= Rational::from(order + power);
                error -= &target;
            }
            if power >= POWERS && power % 2 == 0 {
                weight *= exact(reach);
            }
            let with_rest = if power >= tail { 2 } else { 1 };
            sums[power.min(POWERS - 2 + power % 2)] += error.abs() * &weight * with_rest;
        }
        let rounded_up = |sum| {
            Float::with_val_round(64, sum, Round::Up)
                .0
                .to_f64_round(Round::Up)
        };
        Self {
            reach,
            coefficients: sums.map(rounded_up),
        }
    }

    /// The largest power of 4 at which the bound is this share of ‖X‖, if ‖X²‖ = ‖X‖².
    pub fn reach_for(&self, share: f64) -> f64 {
        let bound = |x: f64| (self.coefficients.iter().rev()).fold(0.0, |sum, c| sum * x + c);
        let mut norm = 1.0;
        while norm * norm > self.reach || bound(norm) > share * norm {
            norm /= 2.0;
        }
        norm * norm
    }
}
