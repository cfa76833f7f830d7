//! φ₀ to φ_p by scaling and recovering (Al-Mohy and Liu 2025), with a polynomial for φ_p.
//!
//! φ_j = X·φ_(j+1) + I/j! gives the others. The recovery is
//! φ_j(2X) = 2^-j (φ₀·φ_j + Σ φ_k / (j − k)!) over k from 1 to j, and φ₀ is squared like exp. It
//! runs on the multiples φ_j·j!/p!, for which the weights are binomial coefficients and so exact.

use super::algorithm::{Algorithm, CHECK_EVERY, LadderPair};
use super::doubt::Run;
use super::profile::Profile;
use crate::backend::probe::AnyProbe;
use crate::backend::{
    AnyBackend, Backend, FullBackend, KEPT, LEFT, MOST_SLOTS, RIGHT, SQUARE, Shorthands, Slot, X,
};
use crate::base::entry::{Entry, Real};
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::linalg::closed_forms::Exponential;
use crate::scheme::evaluate::evaluate;
use crate::scheme::select::{Known, Powers, Variable};
use crate::scheme::{Start, entries};
use matfun_tables::Ladders;

pub const HIGHEST_ORDER: usize = crate::base::view::MOST_RESULTS - 1;

/// No shift applies to φ, and far to the left φ₀ is a small sum of large terms. So the scaling
/// also brings the mean eigenvalue to the right of minus this.
const DEEPEST_MEAN: f64 = 2.0;

/// The slots of φ₀, φ₁, …: all but those of the factors and the argument.
const SLOTS: [Slot; HIGHEST_ORDER + 1] = [X, 1, 2, 3, 4, 8, 9, 10, 11, 12, MOST_SLOTS - 1];

#[inline]
pub fn slot(order: usize) -> Slot {
    SLOTS[order]
}

/// φ₀ to φ_order, or that last one `alone`. Then the others may overflow. The order is at least 1.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Phi {
    pub order: usize,
    pub alone: bool,
}

impl Algorithm for Phi {
    #[inline(always)]
    fn profile(self) -> Profile {
        let Self { order, alone } = self;
        Profile {
            slots: (slot(order) + 1).max(KEPT + 1),
            results: &SLOTS[if alone { order } else { 0 }..=order],
            probed: alone.then_some(&SLOTS[order - 1..=order]),
            has_closed_forms: true,
            outlasts_squaring: true,
            ..Profile::PLAIN
        }
    }

    #[inline(always)]
    fn ladders<R>(self, ladders: &Ladders<R>) -> LadderPair<R> {
        [ladders.phi.get(self.order - 1).copied().unwrap_or_default(); 2]
    }

    #[inline(always)]
    fn run<T: Entry, V: Vector<Real = T::Real>>(
        self,
        [ladder, _]: LadderPair<T::Real>,
        backend: &mut AnyBackend<V>,
        start: Start<V>,
    ) -> Result<Report, Error> {
        let order = self.order;
        backend.multiply(SQUARE, X, X, false);
        let variable = Variable {
            degree: 1,
            normal: false,
            forward: true,
            powers: [X, SQUARE],
        };
        let depth = backend
            .mean_diagonal(X)
            .re
            .times(V::constant(-1.0 / DEEPEST_MEAN));
        let known = Known {
            square_norm: backend.norm(SQUARE),
            radius: None,
            least_divisor: Some(depth),
        };
        let (powers, selection) = Powers::measure(backend, ladder, variable, start.limits, known);
        let planned = selection.squarings + start.halvings;
        if planned >= entries::drifting_squarings::<T::Real>() {
            backend.keep_sums(selection.factor);
        }
        backend.copy(KEPT, X);
        backend.scale(KEPT, selection.factor);
        // The scheme gives p!·φ_p − I.
        let products = evaluate::<_, 1>(backend, selection.rung, selection.factor);
        backend.combine(&[X], &[(slot(order), &[inverse_factorial(order)])]);
        backend.add_constant(slot(order), inverse_factorial(order));
        descend(backend, order);

        let skipped = recover::<T, _>(backend, order, planned, &|remaining| {
            selection.active(remaining)
        });
        backend.restore_triangular_diagonals(X, &Exponential::<T>::new(false), 0, None);
        for &slot in &SLOTS[..=order] {
            backend.keep_signs(slot);
        }
        let products =
            products + powers.products + order as u32 + (planned - skipped) * (order as u32 + 1);
        Ok(Report::new(selection.rung.name, planned, products).skipping(skipped))
    }

    #[inline(always)]
    fn doubts<V: Vector>(self, run: Run, probe: &mut AnyProbe<V>, _: bool) -> V {
        let mut doubts = run.doubts_after_squaring(probe, slot(self.order));
        if !self.alone {
            doubts = doubts.larger(run.doubts_after_squaring(probe, X));
        }
        #[cfg(feature = "alloc")]
        {
            doubts = doubts.larger(run.of_filled_zeros(probe, slot(self.order), None));
        }
        if self.order >= 2 {
            let (lower, constant) = (slot(self.order - 1), inverse_factorial(self.order - 1));
            doubts = doubts.larger(run.of_recurrence(probe, [lower, slot(self.order)], constant));
        }
        doubts
    }
}

/// From φ_p and the argument in [`KEPT`], forms φ_(p−1) down to φ₁, and φ₀ − I.
#[inline(always)]
pub fn descend<B: Backend + ?Sized>(backend: &mut B, order: usize) {
    for j in (0..order).rev() {
        backend.multiply(slot(j), KEPT, slot(j + 1), false);
        if j > 0 {
            backend.add_constant(slot(j), inverse_factorial(j));
        }
    }
}

/// From φ₀ − I and the other φ_j of the scaled argument, forms all of the argument itself. Returns
/// the doublings that an overflow made needless.
#[inline(always)]
pub fn recover<T: Entry, B: FullBackend<Real = T::Real> + ?Sized>(
    backend: &mut B,
    order: usize,
    doublings: u32,
    active: &dyn Fn(u32) -> B::Lanes,
) -> u32 {
    // The multiples are rounded, and a lane must be so whether or not another is doubled.
    let lower = 1..if doublings > 0 || B::Lanes::LANES > 1 {
        order
    } else {
        0
    };
    let ratio = |j| f64::from(factorial(order) / factorial(j));
    for j in lower.clone() {
        backend.scale(slot(j), Vector::constant(1.0 / ratio(j)));
    }
    for remaining in (1..=doublings).rev() {
        backend.restore_triangular_diagonals(X, &Exponential::<T>::MINUS_OFFSET, remaining, None);
        if remaining % CHECK_EVERY == 0 && backend.has_overflowed() {
            // φ_p will overflow too, and must not pass for a result.
            backend.copy(slot(order), X);
            return remaining;
        }
        double(backend, order, active(remaining));
    }
    for j in lower {
        backend.scale(slot(j), Vector::constant(ratio(j)));
    }
    backend.add_offset(X, Vector::zeros());
    0
}

#[inline(always)]
fn double<B: FullBackend + ?Sized>(backend: &mut B, order: usize, active: B::Lanes) {
    // The factor 2^-j goes in before the product, which could otherwise overflow alone.
    backend.copy(RIGHT, X);
    backend.add_offset(RIGHT, Vector::zeros());
    for j in (1..=order).rev() {
        let share = B::Real::power_of_two(-(j as i32));
        backend.scale(
            RIGHT,
            Vector::splat(if j == order { share } else { B::Real::of(2.0) }),
        );
        let (mut weights, mut binomial) = ([B::Real::ZERO; HIGHEST_ORDER], 1);
        for (weight, k) in weights.iter_mut().zip(1..=j) {
            binomial = binomial * (j + 1 - k) / k;
            *weight = B::Real::of(binomial as f64) * share;
        }
        backend.combine(&SLOTS[1..=j], &[(LEFT, &weights)]);
        backend.multiply(LEFT, RIGHT, slot(j), true);
        backend.masked_move(slot(j), LEFT, active);
    }
    backend.square(active);
}

fn factorial(k: usize) -> u32 {
    (1..=k as u32).product()
}

fn inverse_factorial<R: Real>(k: usize) -> R {
    R::of(1.0 / f64::from(factorial(k)))
}
