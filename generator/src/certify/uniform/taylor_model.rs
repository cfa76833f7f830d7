//! Taylor models: polynomials in t with balls for coefficients, that enclose a function at each
//! t with |t| ≤ 1. What a product has beyond its length goes into the radius of the constant.

use crate::math::ball::{Ball, up};
use crate::math::number::{Number, add_multiple};
use crate::math::series;
use crate::scheme::{PRECISION, Scheme};
use rug::{Complex, Float};

/// A coefficient is known to this many bits: its file may have had more, and JSON gets 100 digits.
const COEFFICIENT_BITS: u32 = 320;

/// The scheme with balls that hold its coefficients, both as they were read and as they are printed.
pub fn enclosed(scheme: &Scheme<Float>) -> Scheme<Ball> {
    scheme.map(|c| enclosed_number(&c.clone().into()))
}

pub fn enclosed_number(number: &Complex) -> Ball {
    let ball = Ball::of(PRECISION, number);
    let spread = ball.largest() >> COEFFICIENT_BITS;
    ball.widened(&spread)
}

/// An upper bound of Σ weight(k)·|c_k|.
pub fn weighted_norm(model: &[Ball], weight: impl Fn(usize) -> usize) -> Float {
    let terms = model.iter().enumerate();
    terms.fold(
        up(0),
        |sum, (k, c)| up(&c.largest() * &up(weight(k)) + &sum),
    )
}

pub fn product(left: &[Ball], right: &[Ball], terms: usize) -> Vec<Ball> {
    let mut result = series::product(left, right, terms.min(left.len() + right.len() - 1));
    let (mut dropped, mut tail) = (up(0), up(0));
    // Coefficient i on the left drops those from terms − i on the right.
    let mut counted = right.len();
    for (i, c) in left.iter().enumerate() {
        while counted > terms.saturating_sub(i) {
            counted -= 1;
            tail = up(&tail + &right[counted].largest());
        }
        dropped = up(&c.largest() * &tail + &dropped);
    }
    result[0] = result[0].clone().widened(&dropped);
    result
}

pub fn combination(coefficients: &[Ball], models: &[Vec<Ball>]) -> Vec<Ball> {
    let mut sum = vec![coefficients[0].constant(0.0)];
    for (coefficient, model) in coefficients.iter().zip(models) {
        if !coefficient.vanishes() {
            sum.resize(sum.len().max(model.len()), coefficient.constant(0.0));
            add_multiple(&mut sum, coefficient, model);
        }
    }
    sum
}

/// The first output of `scheme` on the model `x`.
pub fn run(scheme: &Scheme<Ball>, x: Vec<Ball>, terms: usize) -> Vec<Ball> {
    let start = [vec![x[0].constant(1.0)], x];
    let (_, mut outputs) = scheme.run(start, combination, |left, right| {
        product(&left, &right, terms)
    });
    outputs.swap_remove(0)
}

/// An exact polynomial of this many bits, and a bound of its distance from the model.
pub fn split(model: &[Ball], precision: u32) -> (Vec<Ball>, Float) {
    let mut distance = up(0);
    let exact = |c: &Ball| {
        let c = c.at_precision(precision);
        distance = up(&distance + c.radius());
        c.midpoint()
    };
    (model.iter().map(exact).collect(), distance)
}
