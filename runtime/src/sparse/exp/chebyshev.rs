//! Steps by the Chebyshev series on an ellipse around the field of values.
//!
//! The ellipse γ·(w + q/w), |w| = 1, has the Faber polynomials F_0 = 1, F_1 = z/γ,
//! F_2 = F_1² − 2q and F_(k+1) = F_1·F_k − q·F_(k−1), and ‖F_k(B)‖₂ ≤ 2 (Beckermann 2005). For a Hermitian
//! or skew-Hermitian matrix q = ±1, and this is the method of Tal-Ezer and Kosloff (1984).

use super::spread::Rectangle;
use super::state::State;
use super::sweep::{Sweep, Term};
use crate::base::Error;
use crate::sparse::operator::Ellipse;
use crate::sparse::{Number, kernels};
use faer::c64;

/// The errors of a step are relative to the growth at the ellipse's right end. A step is so short
/// that the vector falls behind that by at most e to this power.
const LOSS: f64 = 3.0;
/// Norms cost a sum over all processes, so only one term in this many is checked against its bound.
const CHECK_EVERY: usize = 8;
/// Twice the bound of ‖F_k‖.
const ESCAPED: f64 = 4.0;
/// After this many steps their length has settled, and tells the remaining work.
const SETTLED_STEPS: u64 = 64;

#[derive(Clone, Copy)]
pub struct Chebyshev {
    centre: c64,
    /// 1/γ.
    scale: f64,
    q: f64,
    /// How far right of the centre the field of values can lie.
    reach: f64,
    /// The products if the vector grows as fast as the rectangle allows.
    pub cost: f64,
}

/// A step as it was taken: e^logarithm·size·Σ weight·term. The last term is left out.
pub struct Step<T> {
    pub terms: Vec<Vec<T>>,
    pub weights: Vec<f64>,
    /// That of the terms from F_3 on. For F_2 its `back` counts twice.
    pub recurrence: Term,
    pub size: f64,
    pub logarithm: c64,
}

impl Chebyshev {
    /// The cheapest for this |t| of the `known` ellipse and those through the rectangle's corners. `None`
    /// if t·A is a multiple of I, to rounding.
    pub fn plan<T: Number>(
        rectangle: Rectangle,
        known: Option<Ellipse>,
        tolerance: f64,
        time: f64,
    ) -> Option<Self> {
        let ([width, height], centre) = (rectangle.halves(), rectangle.centre());
        // The coefficients must belong to the recurrence as it is rounded.
        let rounded = |value: f64| T::of_wide(value.into()).to_wide().re;
        let pad = 4.0 * T::ROUNDOFF * (centre.norm() + width + height);
        let [width, height] = [width, height].map(|half| if half > 0.0 { half + pad } else { 0.0 });
        let ellipse = |centre: c64, [a, b]: [f64; 2], reach: f64| {
            let (scale, q) = (rounded(2.0 / (a + b)), rounded((a - b) / (a + b)));
            let mut found = Self {
                centre: T::of_wide(centre).to_wide(),
                scale,
                q,
                reach,
                cost: 0.0,
            };
            found.cost = found.products(time, LOSS / (a - reach), tolerance);
            found
        };
        let through_corners = |halvings: i32| {
            let beyond = (width + height) * f64::from(-halvings).exp2();
            let share = beyond / (width + beyond);
            ellipse(
                centre,
                [width + beyond, height / (share * (2.0 - share)).sqrt()],
                width,
            )
        };
        let best = match width == 0.0 || height == 0.0 {
            _ if time * (width + height) <= T::ROUNDOFF => None,
            true => Some(ellipse(centre, [width, height], width)),
            false => (0..f64::MANTISSA_DIGITS as i32)
                .map(through_corners)
                .chain(known.map(
                    |Ellipse {
                         centre,
                         halves: [a, b],
                     }| ellipse(centre.into(), [a + pad, b + pad], a + pad),
                ))
                .min_by(|a, b| a.cost.total_cmp(&b.cost)),
        };
        best.filter(|best| best.scale.is_normal())
    }

    fn products(&self, time: f64, longest_step: f64, tolerance: f64) -> f64 {
        let steps = (time / longest_step).ceil().max(1.0);
        steps * degree(time / steps / self.scale, self.q, tolerance * (-LOSS).exp())
    }

    /// If it fails, `left` is the time that the state has still to go. A sweep with a tape fills the `steps`.
    pub fn advance<T: Number>(
        self,
        sweep: &mut Sweep<T>,
        state: &mut State<T>,
        left: &mut f64,
        steps: &mut Vec<Step<T>>,
    ) -> Result<(), Error> {
        let time = *left;
        let (engine, tolerance) = (sweep.engine, sweep.engine.settings.tolerance);
        let right = (1.0 + self.q) / self.scale;
        let term = |back: f64, weight, measured| Term {
            shift: self.centre,
            scale: self.scale.copysign(time),
            back,
            weight,
            measured,
        };
        let (mut remaining, mut allowed, mut earlier) = (time.abs(), f64::INFINITY, 0.0);
        state.outcome.method = "chebyshev";
        while remaining > 0.0 && !state.is_zero() {
            sweep.start(&state.vector);
            let check = |[term, _]: [f64; 2]| {
                (term <= ESCAPED * state.norm)
                    .then_some(())
                    .ok_or(Error::Spectrum)
            };
            check(sweep.advance(term(0.0, 0.0, true))?)?;
            // A normal matrix keeps up at least the rate at which the norm grows now.
            let quotient =
                engine.dots([&state.vector[..]], &sweep.current)[0].re / state.norm.powi(2);
            let rate = (quotient / self.scale).min(self.reach);
            let longest = allowed.min(LOSS / (right - rate).max(0.0));
            if state.outcome.steps >= SETTLED_STEPS && longest <= earlier {
                engine.afford(self.products(remaining, longest, tolerance))?;
            }
            // Rounding the remainder first makes the lengths add up exactly.
            let later = remaining - remaining / (remaining / longest).ceil().max(1.0);
            let length = remaining - later;
            if length == 0.0 {
                return engine.afford(f64::INFINITY);
            }

            let (weights, tail) =
                coefficients(length / self.scale, self.q, tolerance * (-LOSS).exp());
            kernels::scale(&mut sweep.sum, weights[0].into());
            kernels::add(&mut sweep.sum, weights[1].into(), &sweep.current);
            for (k, &weight) in weights.iter().enumerate().skip(2) {
                state.announce(engine, length * k as f64 / weights.len() as f64);
                let back = if k == 2 { -2.0 * self.q } else { -self.q };
                check(sweep.advance(term(
                    back,
                    weight,
                    k % CHECK_EVERY == 0 || k + 1 == weights.len(),
                ))?)?;
            }
            let norm = engine.norm(&sweep.sum)?;
            let loss = state.norm / norm;
            if loss > (2.0 * LOSS).exp() {
                allowed = length / 2.0;
                continue;
            }
            let size = length * (self.centre.norm() + 2.0 / self.scale);
            // The roundings of the terms are independent, and what the recurrence adds follows the size.
            let roundings = 2.0 * T::ROUNDOFF * (weights.len() as f64).sqrt();
            state.outcome.error += loss * (tail + roundings) + T::ROUNDOFF * size;
            let logarithm = self.centre * length.copysign(time) + length * right;
            if let Some(terms) = sweep.tape.as_mut().map(core::mem::take) {
                let mut size = [T::one()];
                state.restore_size(&mut size, 0);
                steps.push(Step {
                    terms,
                    weights,
                    recurrence: term(-self.q, 0.0, false),
                    size: size[0].to_wide().re,
                    logarithm,
                });
            }
            state.masked_move(engine, (&mut sweep.sum, norm), logarithm, length)?;
            (remaining, allowed, earlier) = (later, 2.0 * allowed, longest);
            *left = later.copysign(time);
        }
        Ok(())
    }
}

/// A degree, at least 1, from which the coefficients are below `small`, by Cauchy's estimate on the
/// best circle |w| = R.
fn degree(x: f64, q: f64, small: f64) -> f64 {
    let is_enough = |k: f64| {
        let half = k / (2.0 * x);
        let radius = half + (half * half + q).max(0.0).sqrt();
        x * (radius - 1.0) * (1.0 - q / radius) - k * radius.ln() <= small.ln()
    };
    // Up to here the best circle is the unit circle.
    let (start, mut extra) = ((x * (1.0 - q)).floor(), 1.0);
    while !is_enough(start + extra) && extra < f64::EPSILON.recip() {
        extra *= 2.0;
    }
    let mut step = extra / 4.0;
    while step >= 1.0 {
        if is_enough(start + extra - step) {
            extra -= step;
        }
        step /= 2.0;
    }
    start + extra
}

/// The c_k in exp(x·(F_1 − 1 − q)) = Σ c_k·F_k, at least two, and a bound of at most `small` on the rest.
///
/// They are the Laurent coefficients in w, so k·c_k = x·(c_(k−1) − q·c_(k+1)). That is stable downwards
/// (Miller 1952), and the value at w = 1 gives the scale.
fn coefficients(x: f64, q: f64, small: f64) -> (Vec<f64>, f64) {
    let last = degree(x, q, small.min(f64::EPSILON) * f64::EPSILON) as usize;
    let mut weights = vec![0.0; last + 2];
    weights[last] = x.min(1.0);
    for k in (1..=last).rev() {
        weights[k - 1] = k as f64 * weights[k] / x + q * weights[k + 1];
    }
    let (mut total, mut power) = (weights[0], 1.0);
    for weight in &weights[1..] {
        power *= q;
        total += weight * (1.0 + power);
    }
    weights.iter_mut().for_each(|weight| *weight /= total);
    let mut tail = 0.0;
    while let [_, _, .., last] = weights[..]
        && tail + 2.0 * last.abs() <= small
    {
        tail += 2.0 * last.abs();
        weights.pop();
    }
    (weights, tail)
}
