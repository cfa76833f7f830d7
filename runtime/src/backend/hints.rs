//! What a backend may know beyond its arithmetic. Every hint has a default that knows nothing.

use super::{Backend, Slot};
use crate::base::entry::Real;
use crate::base::simd::{HAS_VECTORS, Vector};
use crate::linalg::closed_forms::ClosedForm;
use num_complex::Complex;

/// How a plan learns that the norms of high powers fall short of the powers of the norm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decay {
    /// Learning it would cost more than it saves.
    Ignored,
    Estimated,
    /// From the power itself.
    Formed,
}

/// Whether norms are ever estimated. A small processor without a heap has no matrix that is large enough.
pub const MAY_ESTIMATE: bool = HAS_VECTORS || cfg!(feature = "alloc");

/// The extremes among the entries of |S| + weight·|S·X|, where S is X or its tangent.
#[derive(Clone, Copy)]
pub struct Floor<V> {
    /// It may leave out zeros that all powers of X keep.
    pub least: V,
    pub largest: V,
}

/// Their sum bounds the mean length of the walks that make up an entry of exp(X).
#[derive(Clone, Copy)]
pub struct Walks<V> {
    /// The most steps of a path that counts.
    pub steps: usize,
    /// ρ(|X|), or if no entry off the diagonal is negative ρ(X) + 2·max(−x_ii), or more.
    pub returns: V,
}

/// No walk of more steps adds to an entry that the type can hold, for a matrix of size n with this norm
/// whose powers grow by at most `radius`.
#[inline(always)]
pub fn most_steps<R: Real>(n: usize, norm: R, radius: R) -> usize {
    let (mut term, mut steps) = (norm / R::epsilon(), 1);
    while steps + 1 < n && term >= R::min_positive_value() {
        steps += 1;
        term = term * radius / R::of_integer(steps as i32);
    }
    steps.min(n - 1)
}

pub trait Hints: Backend {
    /// For S, the square or its tangent, and X in these slots. The backend need not find a
    /// least entry that is above the share `enough` of the largest. It may use [`LEFT`](super::LEFT).
    #[inline(always)]
    fn floor(
        &mut self,
        _slots: [Slot; 3],
        _weight: Self::Lanes,
        _enough: Self::Real,
    ) -> Floor<Self::Lanes> {
        Floor {
            least: Vector::constant(1.0),
            largest: Vector::constant(1.0),
        }
    }
    /// For X with this ‖X²‖. It may use [`LEFT`](super::LEFT).
    #[inline(always)]
    fn walks(&mut self, _square_norm: Self::Lanes) -> Walks<Self::Lanes> {
        Walks {
            steps: 0,
            returns: Vector::zeros(),
        }
    }
    /// Tells the backend that exp(factor·X) is about to be formed, and squared many times. If X is a
    /// matrix of rates, the squarings may then keep its sums. It may use [`LEFT`](super::LEFT).
    #[inline(always)]
    fn keep_sums(&mut self, _factor: Self::Lanes) {}
    /// Tells the backend that a slot holds exp or φ of X. If `walks` found that these have no negative
    /// entry off the diagonal, it clears those that underflow has left.
    #[inline(always)]
    fn keep_signs(&mut self, _slot: Slot) {}
    /// Estimates ‖S^power‖ / ‖S‖^power for S in [`SQUARE`](super::SQUARE), whose norm is given. It may give up,
    /// with `None`, once the ratio is known to exceed `useful`.
    #[inline(always)]
    fn estimate_decay(
        &mut self,
        _norm: Self::Real,
        _power: u32,
        _useful: Self::Real,
    ) -> Option<Self::Real> {
        None
    }
    /// What is worth its cost against this many squarings.
    #[inline(always)]
    fn decay_method(&self, _squarings: u32) -> Decay {
        Decay::Ignored
    }
    /// Tells the backend that a slot holds this function of (A − shift·I) / 2^halvings. If A is
    /// triangular, it puts in the two diagonals that have closed forms.
    #[inline(always)]
    fn restore_triangular_diagonals(
        &mut self,
        _slot: Slot,
        _form: &dyn ClosedForm<Self::Real>,
        _halvings: u32,
        _shift: Option<Complex<Self::Lanes>>,
    ) {
    }
    /// Tells the backend that the plan is to scale each lane by this factor.
    #[inline(always)]
    fn note_scaling(&mut self, _factor: Self::Lanes) {}
    /// Evaluates a scheme at factor·X from the series of its outputs, if the backend knows a way
    /// that takes less work. X² is in its slot. The outputs go to X and [`SECOND`](super::SECOND).
    #[inline(always)]
    fn reduce(&mut self, _series: &[&[Self::Real]], _factor: Self::Lanes) -> bool {
        false
    }
    /// Whether X is known to hold an entry that is not finite.
    #[inline(always)]
    fn has_overflowed(&self) -> bool {
        false
    }
    /// Whether the matrices carry tangents, whose truncation error the plan must bound too.
    #[inline(always)]
    fn differentiates(&self) -> bool {
        false
    }
    /// Whether E + C is known to be zero.
    #[inline(always)]
    fn has_vanished(&self) -> bool {
        false
    }
}
