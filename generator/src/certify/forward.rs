//! The absolute forward error h = f − p/q of an approximant of an entire function f.

use super::{Disc, ErrorSeries, absolute_value, enclosures, zero_free};
use crate::math::interval::{Interval, rounded};
use crate::math::{approximant::Approximant, entire::EntireFunction, series};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

/// The disc stops short of the nearest pole by one part in 2^MARGIN_BITS.
const MARGIN_BITS: u32 = 8;

/// The series h with r(X) = f(X) − h(X).
pub struct ForwardError(pub EntireFunction, pub Approximant);

impl ErrorSeries for ForwardError {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        // h = (f·q − p)/q. The top is exact, so coefficients that vanish are exactly zero.
        let Self(function, approximant) = self;
        let mut top = series::product(&approximant.denominator, &function.series(terms), terms);
        for (term, coefficient) in top.iter_mut().zip(&approximant.numerator) {
            *term -= coefficient;
        }
        series::quotient(
            &enclosures(&top, precision),
            &enclosures(&approximant.denominator, precision),
            terms,
        )
    }

    /// With d poles z_j and |z/z_j| ≤ 1 − 2^-b, |q(z)| = |q_0|·Π |1 − z/z_j| ≥ |q_0|·2^(−b·d).
    fn disc(&self, precision: u32) -> Option<Disc> {
        let Self(function, approximant) = self;
        let below = enclosures(&approximant.denominator, precision);
        let shrink = 1 - (Float::with_val(64, 1) >> MARGIN_BITS);
        let pole_free = rounded(64, &zero_free::radius(&below) * &shrink, Down);
        let order = approximant.numerator.len() + below.len();
        let radius = function.outer_radius(order).min(&pole_free);
        let least = below[0].smallest_magnitude() >> (MARGIN_BITS as usize * (below.len() - 1));
        let most = absolute_value(&approximant.numerator, &radius);
        let quotient = rounded(64, &most / &least, Up);
        let bound = rounded(64, &quotient + &function.bound(&radius), Up);
        (radius.is_normal() && bound.is_finite()).then_some(Disc { radius, bound })
    }
}

impl ForwardError {
    /// The error of a polynomial, listed from the constant up.
    pub fn polynomial(function: EntireFunction, coefficients: Vec<Rational>) -> Self {
        Self(function, Approximant::polynomial(coefficients))
    }
}
