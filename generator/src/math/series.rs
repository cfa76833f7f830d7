//! Truncated power series, as coefficient lists from the constant up. No list is empty.

use super::number::{Number, add_multiple};
use rug::{Float, Rational};

/// The first `terms` coefficients of the exponential.
pub fn exponential(terms: usize) -> Vec<Rational> {
    let mut coefficient = Rational::from(1);
    (0..terms)
        .map(|power| {
            coefficient /= power.max(1);
            coefficient.clone()
        })
        .collect()
}

/// The first `terms` coefficients of a product.
pub fn product<T: Number>(left: &[T], right: &[T], terms: usize) -> Vec<T> {
    let mut result = vec![left[0].constant(0.0); terms];
    for (power, factor) in left.iter().enumerate().take(terms) {
        add_multiple(&mut result[power..], factor, right);
    }
    result
}

/// The first `terms` coefficients of a quotient.
pub fn quotient<T: Number>(numerator: &[T], denominator: &[T], terms: usize) -> Vec<T> {
    let zero = denominator[0].constant(0.0);
    let mut result = numerator.to_vec();
    result.resize(terms, zero.clone());
    for power in 0..terms {
        result[power] = result[power].clone() / &denominator[0];
        let factor = zero.clone() - &result[power];
        add_multiple(&mut result[power + 1..], &factor, &denominator[1..]);
    }
    result
}

/// The first `terms` coefficients of log(p(x)/p(0)), by integrating p′/p.
pub fn logarithm<T: Number>(series: &[T], terms: usize) -> Vec<T> {
    let weight = |power: usize| series[0].constant(power as f64);
    let x_derivative: Vec<T> = (0..).zip(series).map(|(k, c)| weight(k) * c).collect();
    (0..)
        .zip(quotient(&x_derivative, series, terms))
        .map(|(power, coefficient)| coefficient / &weight(usize::max(power, 1)))
        .collect()
}

/// The coefficients of p(factor · x).
pub fn dilated<T: Number>(series: &[T], factor: &T) -> Vec<T> {
    let mut power = factor.constant(1.0);
    let dilate = |coefficient: &T| {
        let term = power.clone() * coefficient;
        power = power.clone() * factor;
        term
    };
    series.iter().map(dilate).collect()
}

/// The highest power with a coefficient that is not zero, or 0.
pub fn degree<T: Number>(series: &[T]) -> usize {
    series.iter().rposition(|c| !c.vanishes()).unwrap_or(0)
}

/// Exact numbers, rounded to nearest.
pub fn floats(exact: &[Rational], precision: u32) -> Vec<Float> {
    exact
        .iter()
        .map(|c| Float::with_val(precision, c))
        .collect()
}

/// The exact values of finite numbers.
pub fn rationals(finite: &[Float]) -> Vec<Rational> {
    finite
        .iter()
        .map(|c| c.to_rational().expect("coefficients are finite"))
        .collect()
}
