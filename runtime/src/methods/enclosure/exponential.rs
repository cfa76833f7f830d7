//! exp and φ_p on balls, by a scheme with its truncation bound, and then doubling.
//!
//! The radii of entries grow by up to √n at each squaring of a rotation, and a bound in the 2-norm does
//! not. So the squarings carry both, and each lowers the other.

use super::slots::HELD;
use crate::backend::balls::{Balls, Bound};
use crate::backend::{Backend, LEFT, SQUARE, Shorthands, Slot, X};
use crate::base::Error;
use crate::base::entry::{Entry, Real};
use crate::scheme::evaluate::Evaluator;
use matfun_tables::enclosures::{LADDERS, WIDE_REACH, WIDE_RUNG};

/// A larger norm is scaled to 2 to this power first, so that the square cannot overflow.
const LARGEST_EXPONENT: i32 = 256;
/// Further left than this mean eigenvalue, the scheme's value is a small sum of large terms.
const DEEPEST_MEAN: f64 = -1.5;
/// Radii over this share of the largest entry outweigh all rounding.
const UNCERTAIN: f64 = 1e-12;
/// A scheme overstates their effect by up to exp(2‖X‖), so such an X is scaled until ‖X²‖ is this small.
const UNCERTAIN_REACH: f64 = 1.0 / 1024.0;
/// The square of a result below this is at the end of the range.
const VANISHED: f64 = 1e-150;

/// The slot of p!·φ_p, for p ≥ 1.
pub fn slot(order: usize) -> Slot {
    HELD + order
}

/// X ← exp(X) + shift·I, where the shift is 0 or −1. For an order p > 0, X ← φ_p(X).
pub fn exponential<T: Entry<Real = f64>>(
    balls: &mut Balls<T>,
    order: usize,
    shift: f64,
) -> Result<(), Error> {
    let (doublings, growth) = start(balls, order)?;
    // Without a doubling, exp(X) − I keeps the digits of a small X.
    let mut missing = 1.0;
    if doublings > 0 {
        balls.add_constant(X, core::mem::take(&mut missing));
        double(balls, order, doublings, growth)?;
    }
    if order > 0 {
        balls.take(X, slot(order));
        divide(balls, X, (1..=order as u32).product());
    } else if missing + shift != 0.0 {
        balls.add_constant(X, missing + shift);
    }
    Ok(())
}

/// Squares X again and again. For each member Z that counts, growth ≥ ‖Z‖₂ and error ≥ ‖Z − midpoint‖₂.
fn double<T: Entry<Real = f64>>(
    balls: &mut Balls<T>,
    order: usize,
    doublings: i32,
    mut growth: Bound,
) -> Result<(), Error> {
    let (mut error, mut has_digits) = (Bound(f64::INFINITY), true);
    for remaining in (0..doublings).rev() {
        let [radius, size] = balls.frobenius(X);
        if size.0.is_finite() {
            has_digits = radius.0 < size.0;
        } else if !balls.extent(X)[1].is_finite() {
            break;
        }
        if !radius.0.is_finite() && !balls.extent(X)[0].is_finite() {
            return Err(Error::Unproved);
        }
        error = error.or(radius);
        growth = growth.or(size + error);
        if order == 0 && remaining > 0 && growth.0 < VANISHED {
            balls.scale(X, 0.0);
            balls.widen(X, (growth * growth) * (growth * growth));
            break;
        }
        double_phi(balls, order);
        balls.multiply(LEFT, X, X, false);
        balls.take(X, LEFT);
        let underflow = Bound(balls.n as f64) * Bound::above(0.0);
        let rounding = Bound(balls.product_rounding()) * size * size + underflow;
        (error, growth) = (
            error * (growth + growth + error) + rounding,
            growth * growth,
        );
        balls.narrow(X, error);
        balls.confine(X);
    }
    let failure = if has_digits {
        Error::Overflow
    } else {
        Error::Unproved
    };
    balls.extent(X)[1].is_finite().then_some(()).ok_or(failure)
}

/// For Y = X/2^s, leaves exp(Y) − I in X and j!·φ_j(Y) in their slots. Returns s and a bound of ‖exp(Y)‖₂.
fn start<T: Entry<Real = f64>>(balls: &mut Balls<T>, order: usize) -> Result<(i32, Bound), Error> {
    let mut norm = Bound(balls.norm(X));
    if !norm.0.is_finite() {
        return Err(Error::Unproved);
    }
    let first = (norm.0.exponent() - LARGEST_EXPONENT).max(0);
    if first > 0 {
        balls.scale(X, f64::power_of_two(-first));
        norm = Bound(balls.norm(X));
    }
    balls.multiply(SQUARE, X, X, false);
    let (mut square, mut mean, mut halvings) =
        (Bound(balls.norm(SQUARE)), balls.mean_diagonal(X).re, 0);
    let ladder = if balls.is_wide() {
        &LADDERS[order][WIDE_RUNG..]
    } else {
        LADDERS[order]
    };
    let reach = match balls.extent(X) {
        _ if balls.is_wide() => WIDE_REACH,
        [radius, entry] if radius > UNCERTAIN * entry => UNCERTAIN_REACH,
        _ => ladder[ladder.len() - 1].reach,
    };
    while square.0 > reach || mean < DEEPEST_MEAN {
        (norm, square, mean) = (norm * Bound(0.5), square * Bound(0.25), mean / 2.0);
        halvings += 1;
    }
    if halvings > 0 {
        balls.scale(X, f64::power_of_two(-halvings));
        balls.scale(SQUARE, f64::power_of_two(-2 * halvings));
    }
    let doublings = first + halvings;
    // One squaring gains too little from it.
    let growth = if doublings > 1 {
        exp_above(balls.logarithmic_norm(X))
    } else {
        Bound(f64::INFINITY)
    };
    if order > 0 {
        balls.copy(HELD, X);
    }

    let rung = ladder
        .iter()
        .find(|rung| square.0 <= rung.reach)
        .ok_or(Error::Unproved)?;
    Evaluator::<_, 1>::new(balls, None).run(&rung.scheme, 1);
    let pairs = rung.error.as_chunks().0.iter().rev();
    let truncation = pairs.fold(Bound(0.0), |sum, &[even, odd]| {
        sum * square + Bound(odd) * norm + Bound(even)
    });
    balls.widen(X, truncation);
    balls.confine(X);

    // With ψ_j = j!·φ_j, ψ_(j−1) = I + Y·ψ_j/j.
    for j in (1..=order).rev() {
        balls.add_constant(X, 1.0);
        balls.take(slot(j), X);
        balls.multiply(X, HELD, slot(j), false);
        divide(balls, X, j as u32);
    }
    Ok((doublings, growth))
}

/// exp(x) ≤ (1 − x/m)⁻ᵐ, also for an x that is one rounding too small. A tiny x takes m = 1, which rounds least.
#[inline]
fn exp_above(x: f64) -> Bound {
    let squarings = if x.abs() < 1e-8 { 0 } else { 8 };
    if x <= 64.0 {
        let root = Bound::above(1.0 / (1.0 - x.max(-64.0) / f64::power_of_two(squarings)));
        (0..squarings).fold(root, |power, _| power * power)
    } else {
        Bound(f64::INFINITY)
    }
}

/// ψ_j(2Y) = 2^-j·(exp(Y)·ψ_j + Σ C(j, k)·ψ_k), over k from 1 to j.
fn double_phi<T: Entry<Real = f64>>(balls: &mut Balls<T>, order: usize) {
    for j in (1..=order).rev() {
        let (mut weights, mut binomial) = ([0.0; LADDERS.len()], 1);
        for k in 1..=j {
            binomial = binomial * (j + 1 - k) / k;
            weights[k - 1] = binomial as f64;
        }
        let sources: [Slot; LADDERS.len()] = core::array::from_fn(|k| slot(k + 1));
        balls.combine(&sources[..j], &[(LEFT, &weights)]);
        balls.multiply(LEFT, X, slot(j), true);
        balls.combine(&[LEFT], &[(slot(j), &[f64::power_of_two(-(j as i32))])]);
    }
}

/// Divides a function of the input by a whole number.
pub fn divide<T: Entry<Real = f64>>(balls: &mut Balls<T>, slot: Slot, divisor: u32) {
    if divisor.is_power_of_two() {
        return balls.scale(slot, 1.0 / f64::from(divisor));
    }
    // The high and the low part add up to 1/divisor within 2⁻¹⁰⁵.
    let (quotient, unit) = (
        (1_i128 << 126) / i128::from(divisor),
        f64::power_of_two(-126),
    );
    let high = quotient as f64;
    let rest = Bound(balls.norm(slot)) * Bound(f64::power_of_two(-105));
    balls.combine(
        &[slot, slot],
        &[(
            slot,
            &[high * unit, (quotient - high as i128) as f64 * unit],
        )],
    );
    balls.widen(slot, rest);
    balls.confine(slot);
}
