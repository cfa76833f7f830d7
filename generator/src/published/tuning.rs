//! Searches over one parameter. They only propose: what they find is certified afterwards.
//!
//! They use MPFR and the correctly rounded operations of `f64`, so every machine finds the same.

use super::PRECISION;
use crate::certify::Criterion;
use crate::math::Tolerance;
use crate::math::series::{self, floats};
use rug::Float;

/// No threshold lies outside this range.
const NORMS: [f64; 2] = [1e-80, 1e5];

/// The end of the stretch from `inside` towards `outside` on which `holds`; both are positive.
pub fn boundary(mut inside: f64, mut outside: f64, holds: impl Fn(f64) -> bool) -> f64 {
    while (inside - outside).abs() > 1e-14 * inside {
        let middle = (inside * outside).sqrt();
        if holds(middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    inside
}

/// The argument and value of the maximum of a unimodal function, by golden sections.
pub fn unimodal_maximum(
    [mut low, mut high]: [f64; 2],
    steps: usize,
    height: &impl Fn(f64) -> f64,
) -> (f64, f64) {
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let at = |x| (x, height(x));
    let (mut left, mut right) = (
        at(high - golden * (high - low)),
        at(low + golden * (high - low)),
    );
    for _ in 0..steps {
        if left.1 >= right.1 {
            (high, right) = (right.0, left);
            left = at(high - golden * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = at(low + golden * (high - low));
        }
    }
    if left.1 >= right.1 { left } else { right }
}

/// The best argument in [0, `end`] of a function with several peaks: a scan brackets them and
/// golden sections climb the three highest. It is 0 unless another is clearly better.
pub fn highest_peak(end: f64, samples: usize, steps: usize, height: impl Fn(f64) -> f64) -> f64 {
    let place = |k: usize| end * k as f64 / samples as f64;
    let scan: Vec<f64> = (0..=samples).map(|k| height(place(k))).collect();
    let mut peaks: Vec<usize> = (1..samples)
        .filter(|&k| scan[k] > scan[k - 1] && scan[k] >= scan[k + 1])
        .collect();
    peaks.sort_by(|&a, &b| scan[b].total_cmp(&scan[a]));
    let mut best = (0.0, scan[0] * (1.0 + 1e-12));
    for &k in peaks.iter().take(3) {
        for found in [
            (place(k), scan[k]),
            unimodal_maximum([place(k - 1), place(k + 1)], steps, &height),
        ] {
            if found.1 > best.1 {
                best = found;
            }
        }
    }
    best.0
}

/// An error series with absolute coefficients, cut and not certified.
pub struct Estimate<'a> {
    magnitudes: Vec<Float>,
    criterion: Criterion,
    tolerance: &'a Tolerance,
}

impl<'a> Estimate<'a> {
    pub fn new(error: &[Float], criterion: Criterion, tolerance: &'a Tolerance) -> Self {
        let magnitudes = error.iter().map(|c| Float::with_val(63, c).abs()).collect();
        Self {
            magnitudes,
            criterion,
            tolerance,
        }
    }

    /// Whether the criterion holds at this norm.
    pub fn holds(&self, norm: f64) -> bool {
        let (norm, mut total) = (Float::with_val(63, norm), Float::new(63));
        for magnitude in self.magnitudes.iter().rev() {
            total.mul_add_mut(&norm, magnitude);
        }
        total
            <= self
                .criterion
                .allowance(&norm, self.tolerance.value(), rug::float::Round::Down)
    }

    /// The threshold, or 0 if there is none.
    pub fn theta(&self) -> f64 {
        if self.holds(NORMS[0]) {
            boundary(NORMS[0], NORMS[1], |norm| self.holds(norm))
        } else {
            0.0
        }
    }
}

/// The series of exp, long enough for polynomials of one degree and precise enough for one tolerance.
pub struct Exponential {
    pub series: Vec<Float>,
    inverse: Vec<Float>,
}

impl Exponential {
    pub fn new(degree: usize, tolerance: &Tolerance) -> Self {
        let precision = 128 + tolerance.value().denom().significant_bits()
            - tolerance.value().numer().significant_bits();
        let series = floats(
            &series::exponential(2 * degree + 24),
            precision.min(PRECISION),
        );
        let inverse = series::dilated(&series, &-series[0].clone());
        Self { series, inverse }
    }

    /// The series of e^-x·p(x) − 1.
    pub fn residual(&self, polynomial: &[Float]) -> Vec<Float> {
        let mut error: Vec<Float> = self.series.iter().map(|c| -c.clone()).collect();
        error
            .iter_mut()
            .zip(polynomial)
            .for_each(|(term, c)| *term += c);
        series::product(&error, &self.inverse, error.len())
    }
}
