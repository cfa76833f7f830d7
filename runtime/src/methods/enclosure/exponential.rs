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
/// Up to this norm exp(X) − I is squared, which keeps its digits. Beyond, |E| + I overstates |E + I|.
const NEAR_IDENTITY: f64 = 0.125;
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
    let (doublings, mut growth) = start(balls, order)?;
    let (mut is_offset, mut error, mut has_digits) = (true, Bound(f64::INFINITY), true);
    for remaining in (0..doublings).rev() {
        if is_offset && balls.norm(X) > NEAR_IDENTITY {
            balls.add_constant(X, 1.0);
            is_offset = false;
        }
        double_phi(balls, order, is_offset);
        if is_offset {
            balls.combine(&[X], &[(LEFT, &[2.0])]);
            balls.multiply(LEFT, X, X, true);
        } else {
            let [radius, size] = balls.frobenius(X);
            if size.0.is_finite() {
                has_digits = radius.0 < size.0;
            } else if !balls.extent(X)[1].is_finite() {
                return Err(if has_digits {
                    Error::Overflow
                } else {
                    Error::Unproved
                });
            }
            // For a member Z, error ≥ ‖Z − midpoint‖₂ and growth ≥ ‖Z‖₂.
            error = error.or(radius);
            growth = growth.or(size + error);
            if order == 0 && remaining > 0 && growth.0 < VANISHED {
                balls.scale(X, 0.0);
                balls.widen(X, (growth * growth) * (growth * growth));
                break;
            }
            balls.multiply(LEFT, X, X, false);
            let underflow = Bound(balls.n as f64) * Bound::above(0.0);
            let rounding = Bound(balls.product_rounding()) * size * size + underflow;
            error = error * (growth + growth + error) + rounding;
            balls.narrow(LEFT, error);
        }
        growth = growth * growth;
        balls.take(X, LEFT);
        balls.confine(X);
    }
    if order > 0 {
        balls.take(X, slot(order));
        divide(balls, X, (1..=order as u32).product());
    } else if shift + f64::from(is_offset) != 0.0 {
        balls.add_constant(X, shift + f64::from(is_offset));
    }
    if has_digits && doublings > 0 && !balls.extent(X)[1].is_finite() {
        return Err(Error::Overflow);
    }
    Ok(())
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
    let (ladder, reach) = match LADDERS[order] {
        all if balls.is_wide() => (&all[..=WIDE_RUNG], WIDE_REACH),
        all => (all, f64::INFINITY),
    };
    while square.0 > reach.min(ladder[ladder.len() - 1].reach) || mean < DEEPEST_MEAN {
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

    let mut rungs = ladder
        .iter()
        .skip(if balls.is_wide() { WIDE_RUNG } else { 0 });
    let rung = rungs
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

/// exp(x) ≤ (1 − x/256)⁻²⁵⁶, also for an x that is one rounding too small.
#[inline]
fn exp_above(x: f64) -> Bound {
    if x <= 64.0 {
        let root = Bound::above(1.0 / (1.0 - x.max(-64.0) / 256.0));
        (0..8).fold(root, |power, _| power * power)
    } else {
        Bound(f64::INFINITY)
    }
}

/// ψ_j(2Y) = 2^-j·(exp(Y)·ψ_j + Σ C(j, k)·ψ_k), over k from 1 to j.
fn double_phi<T: Entry<Real = f64>>(balls: &mut Balls<T>, order: usize, is_offset: bool) {
    for j in (1..=order).rev() {
        let (mut weights, mut binomial) = ([0.0; LADDERS.len()], 1);
        for k in 1..=j {
            binomial = binomial * (j + 1 - k) / k;
            weights[k - 1] = (binomial + usize::from(is_offset && k == j)) as f64;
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
