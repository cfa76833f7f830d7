//! Proved bounds on truncation, and measured rounding errors. `docs/reference/certificate.md` gives the proof.

pub mod axis;
pub mod bessel_tail;
pub mod exp_backward;
pub mod exp_residual;
pub mod forward;
pub mod log_backward;
mod majorant;
pub mod phi;
mod reach;
mod rung;
pub mod segment;
mod series;
mod stability;
pub mod stored;
mod threshold;
pub mod uniform;
pub mod wave;
pub mod zero_free;

pub use reach::{Proof, Reach};
pub use rung::{Draft, Rung};
pub use series::{Criterion, Disc, ErrorSeries};
pub use stability::Stability;
pub use threshold::Threshold;

use crate::math::interval::{Interval, rounded};
use majorant::Majorant;
use rug::float::Round::Up;
use rug::{Float, Rational};
use series::SUM_BITS;

/// The narrowest enclosures of exact coefficients.
pub fn enclosures(coefficients: &[Rational], precision: u32) -> Vec<Interval> {
    coefficients
        .iter()
        .map(|c| Interval::enclosing(c, precision))
        .collect()
}

/// An upper bound of Σ |c_k|·x^k, for x ≥ 0.
pub fn absolute_value(coefficients: &[Rational], x: &Float) -> Float {
    let magnitude = |c: &Rational| rounded(SUM_BITS, &*c.as_abs(), Up);
    let magnitudes: Vec<_> = coefficients.iter().map(magnitude).collect();
    majorant::sum(&magnitudes, x, Up)
}

/// An upper bound of h̃(x); infinite outside the series' disc.
pub fn upper_bound(series: &dyn ErrorSeries, x: &Float) -> Float {
    let majorant = Majorant::new(series, Criterion::Absolute, &Rational::new(), 256, 1024);
    majorant.map_or_else(
        || Float::with_val(SUM_BITS, f64::INFINITY),
        |majorant| majorant.at_most(x),
    )
}
