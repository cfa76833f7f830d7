//! The tail h(x) = 2·Σ J_k(x), over k > m, of the Chebyshev series of exp(−iy) on [−x, x].

use super::{Disc, ErrorSeries};
use crate::math::{entire::EntireFunction, interval::Interval, series};
use rug::{Integer, Rational};

/// The tail past this degree m. J_k is positive and rises on (0, k], so up to x = m + 1 the
/// tail rises and equals 2·Σ |J_k(x)|.
pub struct BesselTail(pub usize);

impl ErrorSeries for BesselTail {
    /// J_k(x) = Σ (−1)^j·C(n, j)·(x/2)^n/n! with n = k + 2j, and the sum of (−1)^j·C(n, j) over
    /// j ≤ J is (−1)^J·C(n − 1, J).
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let coefficient = |(n, inverse_factorial): (usize, Rational)| {
            let Some(last) = n.checked_sub(self.0 + 1).map(|spare| spare / 2) else {
                return Rational::new();
            };
            let sum = Integer::from(n - 1).binomial(last as u32);
            (inverse_factorial * sum * if last % 2 == 0 { 2 } else { -2 }) >> n
        };
        let exact = series::exponential(terms)
            .into_iter()
            .enumerate()
            .map(coefficient);
        exact.map(|c| Interval::enclosing(&c, precision)).collect()
    }

    /// C(n − 1, J) ≤ 2^(n − 1), so no coefficient exceeds that of exp.
    fn disc(&self, _precision: u32) -> Option<Disc> {
        let radius = EntireFunction::Exp.outer_radius(self.0 + 1);
        let bound = EntireFunction::Exp.bound(&radius);
        Some(Disc { radius, bound })
    }
}
