//! What each threshold promises, checked on scalars at the ends of the range of tolerances.

use super::{PRECISION, bits, horner};
use crate::published::table_entry;
use rug::Float;

/// cos √x, also for negative x.
fn cosine(x: Float) -> Float {
    if x < 0 {
        (-x).sqrt().cosh()
    } else {
        x.sqrt().cos()
    }
}

fn sinc(x: Float) -> Float {
    let root = x.clone().abs().sqrt();
    (if x < 0 {
        root.clone().sinh()
    } else {
        root.clone().sin()
    }) / root
}

/// The E with f(x + E) = value, by the chord method.
fn backward(function: fn(Float) -> Float, x: Float, value: Float) -> Float {
    let step = Float::with_val(PRECISION, 1) >> 200u32;
    let slope = (function(x.clone() + &step) - function(x.clone())) / step;
    (0..60).fold(x.clone(), |y, _| {
        y.clone() - (function(y) - &value) / &slope
    }) - x
}

/// The error that a table bounds by the tolerance, from x and the approximant's value.
type Measure = fn(Float, Float) -> Float;

const MEASURES: &[(&str, Measure)] = &[
    ("exp-hermite", |x, r| {
        (r.ln() - &x) / x.abs().max(&Float::with_val(2, 1))
    }),
    ("exp-bernoulli", |x, r| r - x.exp()),
    ("exp-leja", |x, r| r.ln() / x - 1u32),
    ("cos-taylor", |x, r| r - cosine(x)),
    ("sinc-taylor", |x, r| r - sinc(x)),
    ("cos-taylor-forward", |x, r| r / cosine(x) - 1u32),
    ("sinc-taylor-forward", |x, r| r / sinc(x) - 1u32),
    ("cos-taylor-backward", |x, r| backward(cosine, x, r)),
    ("sinc-taylor-backward", |x, r| backward(sinc, x, r)),
    ("cos-pade", |x, r| r - cosine(x)),
    ("sin-pade", |x, r| r - x.sin()),
    ("cos-bernoulli", |x, r| r - x.cos()),
    ("sin-bernoulli", |x, r| r - x.sin()),
    ("cos-bernoulli-centred", |x, r| r - x.cos()),
    ("sin-bernoulli-centred", |x, r| r - x.sin()),
    ("cosh-hermite", |x, r| r - cosine(-x)),
    ("log-pade", |x, r| r.exp_m1() / x - 1u32),
];

#[test]
fn the_error_at_theta_is_within_the_tolerance_and_near_it() {
    for &(table, measure) in MEASURES {
        for (degree, exponent) in [(2, 8), (4, 24), (3, 113), (12, 113)] {
            let row = table_entry(table, degree, None, &bits(exponent)).unwrap();
            let [left, right] = [-1, 1].map(|sign| {
                let x = Float::with_val(PRECISION, row.theta.lower()) * sign;
                let value = horner(&row.numerator, &x) / horner(&row.denominator, &x);
                (measure(x, value).abs() << exponent).to_f64()
            });
            assert!(
                left <= 1.0 && right <= 1.0 && left.max(right) > 0.3,
                "{table} {degree} at 2^-{exponent}: {left}, {right}"
            );
        }
    }
}
