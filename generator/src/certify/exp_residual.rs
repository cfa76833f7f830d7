//! The residual ρ(x) = e^-x·p(x) − 1 of a polynomial p that approximates exp.

use super::{Disc, ErrorSeries, absolute_value, enclosures};
use crate::math::interval::{Interval, rounded};
use crate::math::{number::Number, series};
use rug::{Float, Rational, float::Round::Up};

/// The series ρ with p(X) = exp(X)·(I + ρ(X)). It is entire, so few terms decide at any tolerance.
pub struct ExpResidual(pub Vec<Rational>);

impl ErrorSeries for ExpResidual {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let exponential = series::exponential(terms);
        let exact = self.0.iter().zip(&exponential).take_while(|(a, b)| a == b);
        let exact = exact.count();
        let inverse = enclosures(&exponential, precision);
        let inverse = series::dilated(&inverse, &inverse[0].constant(-1.0));
        let mut residual = series::product(&enclosures(&self.0, precision), &inverse, terms);
        residual[0] = residual[0].clone() - &inverse[0];
        residual[..exact].fill(inverse[0].constant(0.0));
        residual
    }

    fn disc(&self, _precision: u32) -> Option<Disc> {
        let radius = Float::with_val(64, self.0.len() + 8);
        let growth = rounded(64, radius.exp_ref(), Up);
        let product = rounded(64, &growth * &absolute_value(&self.0, &radius), Up);
        let bound = rounded(64, &product + 1, Up);
        Some(Disc { radius, bound })
    }
}
