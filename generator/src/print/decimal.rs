//! Decimal strings, for tolerances that `f64` cannot meet.

use crate::math::Tolerance;
use rug::{Float, float::Round};

/// Digits beyond those of the tolerance, so that a string rounds well to the reader's type.
const GUARD_DIGITS: usize = 8;

/// Whether rounding to `f64` would cost more than the tolerance.
pub fn is_needed(tolerance: &Tolerance) -> bool {
    *tolerance.value() < f64::EPSILON / 2.0
}

/// `value` with enough digits for the tolerance.
pub fn text(value: &Float, direction: Round, tolerance: &Tolerance) -> String {
    let inverse = tolerance.value().clone().recip().ceil();
    let digits = inverse.to_string().len() + GUARD_DIGITS;
    value.to_string_radix_round(10, Some(digits), direction)
}
