//! What a backend may know beyond its arithmetic. Every hint has a default that knows nothing.

use super::{Backend, Slot};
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

pub trait Hints: Backend {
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
