//! The backward error h(x) = e^r(x) − 1 − x of the [m/m] Padé approximant r of log(1 + x).
//!
//! r(x) = Σ α_j·x/(1 + β_j·x) is Gauss's rule for ∫ x/(1 + t·x) dt on [0, 1]. The rule never
//! overestimates ∫ t^k dt, so |r(z)| ≤ −log(1 − |z|) and |r′(z)| ≤ 1/(1 − |z|) for |z| < 1.

use super::{Disc, ErrorSeries, enclosures};
use crate::math::number::{Number, add_multiple};
use crate::math::{approximant::Approximant, interval::Interval, series};
use rug::{Float, Rational};

/// The disc has radius 1 − 2^-MARGIN_BITS.
const MARGIN_BITS: u32 = 8;

/// The series h with r(X) = log(I + X + h(X)), or its derivative.
pub struct LogBackwardError {
    pub degree: usize,
    pub differentiated: bool,
}

impl ErrorSeries for LogBackwardError {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let length = terms + 1;
        let approximant = Approximant::log_pade(self.degree);
        let [above, below] = [approximant.numerator, approximant.denominator]
            .map(|side| enclosures(&side, precision));
        let number = |k: usize| Interval::enclosing(&Rational::from(k), precision);
        // With d = r − log(1 + x), which starts at the power 2m + 1, h = (1 + x)·(e^d − 1).
        let mut slope = vec![number(0); length];
        let quotient = series::quotient(&above, &below, length);
        for (k, term) in quotient.into_iter().enumerate().skip(2 * self.degree + 1) {
            let sign = term.constant(if k % 2 == 0 { 1.0 } else { -1.0 });
            slope[k] = term * &number(k) + &sign;
        }
        // x·(e^d)′ = x·d′·e^d gives each coefficient of e^d from the earlier ones.
        let (mut growth, first) = (slope.clone(), (2 * self.degree + 1).min(length));
        for k in first..length {
            growth[k] = growth[k].clone() / &number(k);
            let factor = growth[k].clone();
            add_multiple(
                &mut growth[(k + first).min(length)..],
                &factor,
                &slope[first..],
            );
        }
        let error = series::product(&[number(1), number(1)], &growth, length).into_iter();
        if self.differentiated {
            error
                .enumerate()
                .skip(1)
                .map(|(k, c)| c * &number(k))
                .collect()
        } else {
            error.take(terms).collect()
        }
    }

    fn disc(&self, _precision: u32) -> Option<Disc> {
        let growth = 1u32 << MARGIN_BITS;
        let bound = if self.differentiated {
            growth * growth + 1
        } else {
            growth + 2
        };
        Some(Disc {
            radius: Float::with_val(64, growth - 1) >> MARGIN_BITS,
            bound: Float::with_val(64, bound),
        })
    }

    fn most_terms(&self) -> usize {
        256
    }
}
