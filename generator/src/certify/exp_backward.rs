//! The backward error h(x) = log(e^-x·r(x)) of an approximant r = p/q of exp.

use super::{Disc, ErrorSeries, enclosures, zero_free};
use crate::math::interval::{Interval, rounded};
use crate::math::{approximant::Approximant, number::Number, series};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

/// The disc stops short of the zero-free radius by one part in 2^MARGIN_BITS.
const MARGIN_BITS: u32 = 8;

/// The series h with r(X) = exp(X + h(X)).
pub struct ExpBackwardError(pub Approximant);

impl ExpBackwardError {
    fn enclosures(&self, precision: u32) -> [Vec<Interval>; 2] {
        [&self.0.numerator, &self.0.denominator].map(|side| enclosures(side, precision))
    }

    /// The number of leading coefficients of h that vanish, which are those of p − q·exp.
    fn leading_zeros(&self, terms: usize) -> usize {
        let Approximant {
            numerator,
            denominator,
        } = &self.0;
        let terms = terms.min(numerator.len() + denominator.len());
        let exact = series::product(denominator, &series::exponential(terms), terms);
        let zero = Rational::new();
        (0..terms)
            .take_while(|&k| exact[k] == *numerator.get(k).unwrap_or(&zero))
            .count()
    }
}

impl ErrorSeries for ExpBackwardError {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let [above, below] = self.enclosures(precision);
        let mut error: Vec<Interval> = series::logarithm(&above, terms)
            .into_iter()
            .zip(&series::logarithm(&below, terms))
            .map(|(log_above, log_below)| log_above - log_below)
            .collect();
        error[0] = (above[0].clone() / &below[0]).ln();
        if let Some(linear) = error.get_mut(1) {
            *linear = linear.clone() - &linear.constant(1.0);
        }
        error[..self.leading_zeros(terms)].fill(above[0].constant(0.0));
        error
    }

    /// With d zeros and poles z_j, h(z) = h_0 − z + Σ ±log(1 − z/z_j). Where |z/z_j| ≤ 1 − 2^-b
    /// each logarithm is at most b·log 2 < b in modulus, so |h(z)| ≤ |h_0| + |z| + d·b.
    fn disc(&self, precision: u32) -> Option<Disc> {
        let [above, below] = self.enclosures(precision);
        let zero_free = zero_free::radius(&above).min(&zero_free::radius(&below));
        let shrink = 1 - (Float::with_val(64, 1) >> MARGIN_BITS);
        let radius = rounded(64, &zero_free * &shrink, Down);
        let logarithms = (above.len() + below.len() - 2) as u32 * MARGIN_BITS;
        let constant = self.coefficients(1, precision)[0].largest_magnitude();
        let bound = rounded(64, &rounded(64, &radius + logarithms, Up) + &constant, Up);
        (radius.is_normal() && bound.is_finite()).then_some(Disc { radius, bound })
    }
}
