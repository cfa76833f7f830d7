//! The errors of a polynomial q that stands for p!·φ_p.

use super::exp_backward::ExpBackwardError;
use super::{Disc, ErrorSeries, absolute_value, enclosures};
use crate::math::interval::{Interval, rounded};
use crate::math::{approximant::Approximant, series};
use rug::{Float, Rational, float::Round::Up};

/// The first `terms` coefficients 1/((p + 1)···(p + k)) of p!·φ_p, for any p ≥ 0.
pub fn series(p: &Rational, terms: usize) -> Vec<Rational> {
    let mut coefficients = vec![Rational::from(1)];
    for k in 1..terms {
        coefficients.push(&coefficients[k - 1] / (p.clone() + k));
    }
    coefficients
}

/// The forward error p!·φ_p − q, for this p and q.
pub struct PhiForwardError<'a>(pub usize, pub &'a [Rational]);

impl ErrorSeries for PhiForwardError<'_> {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let mut error = series(&self.0.into(), terms);
        error.iter_mut().zip(self.1).for_each(|(e, c)| *e -= c);
        enclosures(&error, precision)
    }

    /// Term by term, |p!·φ_p(z)| ≤ e^|z|.
    fn disc(&self, _precision: u32) -> Option<Disc> {
        let radius = Float::with_val(64, 128);
        let function = rounded(64, radius.exp_ref(), Up);
        let bound = rounded(64, &function + &absolute_value(self.1, &radius), Up);
        Some(Disc { radius, bound })
    }
}

/// The backward error of exp(x) ≈ Σ_{k<p} x^k/k! + x^p·q(x)/p!.
pub struct PhiBackwardError(ExpBackwardError);

impl PhiBackwardError {
    pub fn new(p: usize, q: &[Rational]) -> Self {
        let mut implied = series::exponential(p + 1);
        let factor = implied.remove(p);
        implied.extend(q.iter().map(|c| c.clone() * &factor));
        Self(ExpBackwardError(Approximant::polynomial(implied)))
    }
}

impl ErrorSeries for PhiBackwardError {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        self.0.coefficients(terms, precision)
    }

    fn disc(&self, precision: u32) -> Option<Disc> {
        self.0.disc(precision)
    }

    /// At a loose tolerance θ nears the disc's edge, where its last digits would take seconds.
    fn most_terms(&self) -> usize {
        256
    }
}
