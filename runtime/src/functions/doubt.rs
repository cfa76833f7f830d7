//! Signs that rounding has cost a result more than the problem's condition explains.
//!
//! The truncation error is proved, but squaring is not stable for every matrix. Each known way to
//! fail leaves a trace that a few products with a vector show:
//!
//! - Far from normal, products cancel, and F = f(A) no longer commutes with A.
//! - Where every eigenvalue is near a peak of cos or sin, the condition is small, yet each doubling
//!   still doubles the error. Then F² is near I.
//! - The recovery of φ_p from p = 2 cancels where e^z is large and turns fast. That breaks
//!   A·φ_p = φ_(p−1) − I/(p − 1)!.
//! - tan and φ are flat at large eigenvalues, and the zeros of A may pin a small one. The doublings
//!   fill those zeros, and so move it by far more than a rounding of each entry does.
//! - After nearly as many squarings as the scalar has bits, no digit need be left.
//!
//! A doubt is no verdict. It only sends the matrix to more precise arithmetic.

use super::profile::{Probing, Profile};
use crate::backend::probe::{ARGUMENT, Probe};
use crate::backend::{Backend, Slot, X};
use crate::base::Report;
use crate::base::entry::{Real, rough_root};
use crate::base::simd::Vector;
use crate::scheme::shift;
use num_traits::Float;

/// Below this norm, cancellation cannot cost more than the condition does. A 2×2 matrix has no
/// Jordan block beyond the square, which the plan measures, so its norm may be larger.
const HARMLESS_NORM: f64 = 24.0;
const HARMLESS_NORM_OF_TWO: f64 = 256.0;
/// Up to this norm, an exponential needs no probe if it is within the second factor of its trace.
pub const TAME_NORM: f64 = 640.0;
pub const TAME_RESULT: f64 = 128.0;
/// A residual may be this many epsilons, times the norms of its factors.
const ROUNDINGS: f64 = 8.0;
/// Above this size, that grows with the root of the size.
const SHORT_SUM: usize = 64;
/// A product cancels if it falls this far below its factors, times the root of the size.
const CANCELLATION: f64 = 4.0;
/// The same for the square of a quotient.
#[cfg(feature = "alloc")]
const FAR_FROM_NORMAL: f64 = 32.0;
/// The squarings of exp whose growth is allowed for. A hump between them may not show at the end.
const MOST_GROWTH: u32 = 5;
/// The same for cos and sin, beside log₂ n. The errors between two eigenvalues grow while their angles agree, which
/// in about one normal matrix of a hundred lasts longer.
const MOST_GROWTH_BY_DOUBLING: u32 = 9;
/// Eigenvalues are near a peak if the square of the slope is below this.
const FLAT: f64 = 1.0 / 16.0;
/// The same for the largest eigenvalues alone, whose errors the others' slopes do not explain.
const FLAT_AT_THE_TOP: f64 = 1.0 / 512.0;
/// The doublings may move an eigenvalue this many times further than a rounding of each entry does.
#[cfg(feature = "alloc")]
const MOST_EXCESS: f64 = 4.0;
/// Squarings are too many if they leave fewer bits than this.
const LEAST_BITS: i32 = 8;

#[inline(always)]
pub fn harmless_norm<R: Real>(n: usize) -> R {
    R::of(if n == 2 {
        HARMLESS_NORM_OF_TWO
    } else {
        HARMLESS_NORM
    })
}

/// What is known of a run.
#[derive(Clone, Copy)]
pub struct Run {
    pub n: usize,
    pub report: Report,
    probing: Probing,
    /// A squaring undoes a division of the argument by 2 to this power.
    bits: u32,
}

impl Run {
    #[inline(always)]
    pub fn new(profile: &Profile, n: usize, report: Report) -> Self {
        Self {
            n,
            report,
            probing: profile.probing,
            bits: profile.scaling.bits,
        }
    }

    /// The bits of the argument that the squarings have shifted out.
    #[inline(always)]
    pub fn bits_lost(&self) -> u32 {
        self.report.squarings_taken() * self.bits
    }

    /// Whether rounding may have left no digit. The powers of a huge argument may cancel so that it
    /// takes few squarings, and then its `norm` tells.
    #[inline(always)]
    pub fn may_have_no_digit<R: Real>(&self, norm: R) -> bool {
        let skipped = self.report.squarings() - self.report.squarings_taken();
        let of_norm = norm.exponent() - (skipped * self.bits) as i32;
        let mut lost = of_norm.max(self.bits_lost() as i32);
        if cfg!(feature = "alloc") && self.probing == Probing::AfterDoubling {
            // Such a scheme is scaled by a fourth power, so the cube of what is left may have to cancel.
            lost = lost.max(2 * (of_norm - self.bits_lost() as i32) / self.bits as i32);
        }
        lost + LEAST_BITS >= R::DIGITS as i32
    }

    /// Whether the results of an argument of this norm need a look. It spares most calls the probe.
    #[inline(always)]
    pub fn needs_probe<R: Real>(&self, norm: R) -> bool {
        match self.probing {
            Probing::WhenLong => self.may_have_no_digit(norm),
            Probing::ByNorm { .. } => norm > harmless_norm(self.n),
            Probing::AfterDoubling => {
                // Below a norm of 1 the doublings are for the sake of small entries, and lose nothing.
                norm > R::of(HARMLESS_NORM) || self.report.squarings() > 0 && norm > R::ONE
            }
        }
    }

    /// Whether the exponential in X, of this `size`, is too near normal to need the probe. A hump on
    /// the way to it is small unless it shows at the end, or the `norm` of the argument is large.
    #[inline(always)]
    pub fn is_tame<B: Backend + ?Sized>(&self, backend: &B, norm: B::Real, size: B::Lanes) -> bool {
        let bound = shift::size(backend.mean_diagonal(X))
            .times(Vector::splat(B::Real::of(TAME_RESULT) * self.size()));
        self.probing == Probing::ByNorm { may_be_tame: true }
            && norm <= B::Real::of(TAME_NORM)
            && exceeds(size, bound).largest() == B::Real::ZERO
    }

    #[inline(always)]
    fn size<R: Real>(&self) -> R {
        R::of_integer(self.n as i32)
    }

    /// A quick test of one result of exp or φ, which doubts more often than `doubts_after_squaring`.
    #[inline(always)]
    pub fn of_commutator<P: Probe + ?Sized>(&self, probe: &mut P, slot: Slot) -> P::Lanes {
        let (residual, allowed) = self.commutator(probe, slot);
        exceeds(residual, allowed)
    }

    /// Like each test, 1 in the lanes whose result is in doubt, and 0 in the others.
    #[inline(always)]
    pub fn doubts_after_squaring<P: Probe + ?Sized>(&self, probe: &mut P, slot: Slot) -> P::Lanes {
        let (residual, allowed) = self.commutator(probe, slot);
        if exceeds(residual, allowed).largest() == P::Real::ZERO {
            return Vector::zeros();
        }
        exceeds(
            residual,
            allowed.times(self.growth(probe, slot, MOST_GROWTH)),
        )
    }

    /// Unless its products cancel, each squaring may double the residual without harm, up to this
    /// many times. It follows `commutator`, and leaves F²·x in register 2.
    #[inline(always)]
    fn growth<P: Probe + ?Sized>(&self, probe: &mut P, slot: Slot, most: u32) -> P::Lanes {
        probe.apply(2, slot, 1);
        let share = Vector::splat(P::Real::of(CANCELLATION) * rough_root(self.size()));
        let growth = Vector::splat(P::Real::power_of_two(self.bits_lost().min(most) as i32));
        let factors = probe.norm(slot).times(probe.length(1));
        (probe.length(2).times(share)).if_below(factors, Vector::constant(1.0), growth)
    }

    /// The length of (AF − FA)·x, and the length that rounding explains. It leaves x in register 0
    /// and F·x in register 1, scaled so that nothing overflows.
    #[inline(always)]
    pub fn commutator<P: Probe + ?Sized>(&self, probe: &mut P, slot: Slot) -> (P::Lanes, P::Lanes) {
        let (mut argument, result) = (probe.norm(ARGUMENT), probe.norm(slot));
        let scale = reciprocal(result.larger(Vector::constant(1.0)));
        let mut result = result.times(scale);
        probe.start(0, scale);
        probe.apply(1, ARGUMENT, 0);
        probe.apply(2, slot, 1);
        if self.n > 8 {
            argument = argument.larger(
                probe
                    .length(1)
                    .times(probe.norm(slot).larger(Vector::constant(1.0))),
            );
        }
        probe.apply(1, slot, 0);
        probe.apply(3, ARGUMENT, 1);
        probe.subtract(3, 2, P::Real::ONE);
        if self.n > 8 {
            result = result.larger(probe.length(1));
        }
        (probe.length(3), argument.times(self.rounding(result)))
    }

    /// The error that a product with a matrix of this norm may have.
    #[inline(always)]
    fn rounding<V: Vector>(&self, norm: V) -> V {
        let mut count = V::Real::of(ROUNDINGS);
        if self.n > SHORT_SUM {
            count = count * rough_root(self.size::<V::Real>() / V::Real::of(SHORT_SUM as f64));
        }
        let (epsilon, tiny) = (
            V::splat(Float::epsilon()),
            V::splat(Float::min_positive_value()),
        );
        norm.times_plus(epsilon, tiny).times(V::splat(count))
    }

    /// For cos, sin and their relatives. `peak` is the value of F² where the slope is zero, unless
    /// another result is steep there.
    #[inline(always)]
    pub fn of_doubling<P: Probe + ?Sized>(
        &self,
        probe: &mut P,
        slot: Slot,
        is_exact: bool,
        peak: Option<P::Real>,
    ) -> P::Lanes {
        let (residual, allowed) = self.commutator(probe, slot);
        let most = match cfg!(feature = "alloc") {
            true => MOST_GROWTH_BY_DOUBLING + self.n.max(1).ilog2(),
            false => P::Real::DIGITS,
        };
        let growth = self.growth(probe, slot, most);
        let mut doubts = exceeds(residual, allowed.times(growth));
        if !is_exact && self.report.squarings() > 0 {
            // Where half the digits of F² cancel, even the errors that commute with A are too large.
            let factors = probe.norm(slot).times(probe.length(1));
            let least = factors.times(Vector::splat(P::Real::epsilon().sqrt()));
            doubts = doubts.larger(probe.length(2).if_below(
                least,
                Vector::constant(1.0),
                Vector::zeros(),
            ));
        }

        let Some(peak) = peak.filter(|_| !(is_exact && self.n <= 2) && self.report.squarings() > 0)
        else {
            return doubts;
        };
        // Two steps of the power method on F² ∓ I, whose eigenvalues are the squares of the slopes.
        probe.subtract(2, 0, peak);
        probe.apply(1, slot, 2);
        probe.apply(3, slot, 1);
        probe.subtract(3, 2, peak);
        let (flat, lengths) = (
            P::Lanes::constant(FLAT),
            [probe.length(0), probe.length(2), probe.length(3)],
        );
        let is_flat = exceeds(lengths[0].times(flat), lengths[1])
            .larger(exceeds(lengths[1].times(flat), lengths[2]));
        doubts = doubts.larger(is_flat);

        let is_large = exceeds(probe.norm(ARGUMENT), Vector::constant(HARMLESS_NORM));
        if is_large.largest() > P::Real::ZERO {
            probe.apply(1, ARGUMENT, 0);
            probe.apply(0, ARGUMENT, 1);
            probe.apply(1, slot, 0);
            probe.apply(2, slot, 1);
            probe.subtract(2, 0, peak);
            let least = probe.length(0).times(Vector::constant(FLAT_AT_THE_TOP));
            doubts = probe
                .length(2)
                .if_below(least, is_large.larger(doubts), doubts);
        }
        doubts
    }

    /// Whether a quotient is so far from normal that its square cancels. The exchanges of rows in its
    /// solves then cost more than the entries explain. It follows `commutator`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn of_pivoting<P: Probe + ?Sized>(&self, probe: &mut P, slot: Slot) -> P::Lanes {
        probe.apply(2, slot, 1);
        let share = Vector::splat(P::Real::of(FAR_FROM_NORMAL) * rough_root(self.size()));
        let factors = probe.norm(slot).times(probe.length(1));
        (probe.length(2).times(share)).if_below(factors, Vector::constant(1.0), Vector::zeros())
    }

    /// Whether the doublings may have moved the eigenvalues at which f is steep by more than the entries
    /// explain. The slope f′(A) is F² − peak·I for a tangent, and about F without a `peak`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn of_filled_zeros<P: Probe + ?Sized>(
        &self,
        probe: &mut P,
        slot: Slot,
        peak: Option<P::Real>,
    ) -> P::Lanes {
        let (argument, result) = (probe.norm(ARGUMENT), probe.norm(slot));
        let is_large = exceeds(argument, Vector::constant(HARMLESS_NORM));
        if is_large.largest() == P::Real::ZERO {
            return is_large;
        }
        // Register 1 gets the steepest direction, and register 2 the effect of the entries on it.
        probe.start(0, reciprocal(result.larger(Vector::constant(1.0))));
        let start = probe.length(0);
        let steep = slope(probe, [1, 0], slot, peak);
        let unit = slope(probe, [0, 1], slot, peak);
        probe.disturb(2, 1);
        let by_entries = slope(probe, [0, 2], slot, peak);
        let by_doubling = match peak {
            // A solve fills every zero.
            Some(_) => unit
                .times(argument)
                .times(Vector::splat(rough_root(self.size::<P::Real>()).recip())),
            // A product fills those of A², from the step at which the argument has a norm of 1.
            None => {
                probe.disturb(1, 2);
                slope(probe, [0, 1], slot, peak).quotient(argument)
            }
        };
        let explained = result
            .times(start.quotient(steep))
            .times_plus(unit, by_entries);
        (explained.times(Vector::constant(MOST_EXCESS))).if_below(
            by_doubling,
            is_large,
            Vector::zeros(),
        )
    }

    /// Tests A·F = G − constant·I, for G in `lower` and F in `slot`.
    #[inline(always)]
    pub fn of_recurrence<P: Probe + ?Sized>(
        &self,
        probe: &mut P,
        [lower, slot]: [Slot; 2],
        constant: P::Real,
    ) -> P::Lanes {
        let scale = reciprocal(probe.norm(slot).larger(Vector::constant(1.0)));
        probe.start(0, scale);
        probe.apply(1, slot, 0);
        probe.apply(2, ARGUMENT, 1);
        probe.apply(3, lower, 0);
        probe.subtract(2, 3, P::Real::ONE);
        probe.subtract(2, 0, -constant);
        let result = probe.norm(slot).times(scale).larger(probe.length(1));
        let size = result.times_plus(
            probe.norm(ARGUMENT),
            probe
                .length(3)
                .plus(probe.length(0).times(Vector::splat(constant))),
        );
        exceeds(probe.length(2), self.rounding(size))
    }
}

/// target ← f′(A) · source, as [`Run::of_filled_zeros`] takes it, and its length. It uses register 3.
#[cfg(feature = "alloc")]
#[inline(always)]
fn slope<P: Probe + ?Sized>(
    probe: &mut P,
    [target, source]: [crate::backend::probe::Register; 2],
    slot: Slot,
    peak: Option<P::Real>,
) -> P::Lanes {
    if let Some(peak) = peak {
        probe.apply(3, slot, source);
        probe.apply(target, slot, 3);
        probe.subtract(target, source, peak);
    } else {
        probe.apply(target, slot, source);
    }
    probe.length(target)
}

/// 0 where the value is below the bound, and 1 elsewhere, as for NaN.
#[inline(always)]
fn exceeds<V: Vector>(value: V, bound: V) -> V {
    value.if_below(bound, V::zeros(), V::constant(1.0))
}

#[inline(always)]
#[expect(
    clippy::needless_range_loop,
    reason = "an iterator would not be inlined"
)]
fn reciprocal<V: Vector>(mut value: V) -> V {
    let lanes = value.lanes_mut();
    for lane in 0..V::LANES {
        lanes[lane] = V::Real::ONE / lanes[lane];
    }
    value
}
