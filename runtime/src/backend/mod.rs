//! The matrix arithmetic that every algorithm is written over.

pub mod dense;
#[cfg(feature = "std")]
pub mod extended;
pub mod layout;
#[cfg(feature = "std")]
pub mod pair;
pub mod probe;
pub mod tile;
pub mod tile_probe;

use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::linalg::closed_forms::Form;
use num_complex::Complex;

pub use crate::base::memory::{LEAST_SLOTS, MOST_SLOTS, PAIRED_SLOTS};

/// Names one of the matrices that a backend holds.
pub type Slot = usize;

/// The argument of a scheme, and then its first output.
pub const X: Slot = 0;
/// The first product of every scheme.
pub const SQUARE: Slot = 1;
/// The most products of a scheme. The last needs no slot of its own.
pub const MOST_PRODUCTS: usize = 5;
/// X and the products of a scheme.
pub const BASIS: [Slot; MOST_PRODUCTS] = [X, SQUARE, 2, 3, 4];
/// The factors of a product, and scratch at other times.
pub const LEFT: Slot = 5;
pub const RIGHT: Slot = 6;
/// A matrix that outlives a scheme.
pub const KEPT: Slot = 7;
/// A scheme's second output.
pub const SECOND: Slot = 8;

/// The target of a linear combination, and a coefficient for each source.
pub type Sum<'a, R> = (Slot, &'a [R]);

/// How a plan learns that the norms of high powers fall short of the powers of the norm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decay {
    /// Learning it would cost more than it saves.
    Ignored,
    Estimated,
    /// From the power itself.
    Formed,
}

/// Some square matrices, or as many sets of matrices with one in each SIMD lane.
///
/// A backend also holds a diagonal *offset* C, at first I. While squaring, the matrix meant is
/// E + C with E in [`X`], so that entries near 1 keep the digits of their distance from 1.
pub trait Backend {
    type Real: Real;
    /// One real for each matrix that is worked on at once.
    type Lanes: Vector<Real = Self::Real>;

    /// target ← left · right, or with `add` target ← target + left · right. The target is neither
    /// factor.
    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool);
    /// Forms one to three combinations in one pass. The target of the last may be a source.
    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, Self::Real>]);
    /// target ← the product of two combinations, which commute, plus a third. Only with the third
    /// may the target be a source. It may use [`LEFT`] and [`RIGHT`].
    #[inline(always)]
    fn multiply_sums(
        &mut self,
        target: Slot,
        sources: &[Slot],
        factors: [&[Self::Real]; 2],
        addend: Option<&[Self::Real]>,
    ) {
        let sums = [
            (LEFT, factors[0]),
            (RIGHT, factors[1]),
            (target, addend.unwrap_or_default()),
        ];
        self.combine(sources, &sums[..2 + usize::from(addend.is_some())]);
        self.multiply(target, LEFT, RIGHT, addend.is_some());
    }
    fn scale(&mut self, slot: Slot, factor: Self::Lanes);
    /// A real backend ignores the imaginary part, here and in `add_identity`.
    fn scale_complex(&mut self, slot: Slot, factor: Complex<Self::Lanes>);
    fn add_identity(&mut self, slot: Slot, multiple: Complex<Self::Lanes>);
    /// A submultiplicative norm: the largest sum of |re| + |im| along columns, or along rows.
    fn norm(&self, slot: Slot) -> Self::Lanes;
    fn mean_diagonal(&self, slot: Slot) -> Complex<Self::Lanes>;

    /// Moves the offset into E at each diagonal entry where E + C has fallen below 1/2. Then, in the
    /// lanes where `active < 1`, E ← (E + C)² − C = E² + C·E + E·C, as C² = C. It may use [`LEFT`].
    fn square(&mut self, active: Self::Lanes);
    /// slot ← slot + C + multiple · I.
    fn add_offset(&mut self, slot: Slot, multiple: Self::Lanes);
    /// target ← source, in the lanes where `factor < 1`. The caller knows that there is one, and has
    /// no more use for the source.
    fn masked_move(&mut self, target: Slot, source: Slot, factor: Self::Lanes);

    /// Estimates ‖S^power‖ / ‖S‖^power for S in [`SQUARE`], whose norm is given. It may give up,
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
    /// Tells the backend that a slot holds this function of (A − shift·I) / 2^halvings, so that
    /// it can put in the entries that it knows exactly.
    #[inline(always)]
    fn restore_triangular_diagonals(
        &mut self,
        _slot: Slot,
        _form: Form,
        _halvings: u32,
        _shift: Complex<Self::Lanes>,
    ) {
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

/// Short forms of the backend's operations.
pub trait Shorthands: Backend {
    #[inline(always)]
    fn copy(&mut self, target: Slot, source: Slot) {
        self.combine(&[source], &[(target, &[Self::Real::ONE])]);
    }

    /// Like `copy`, for a source that is of no more use.
    #[inline(always)]
    fn take(&mut self, target: Slot, source: Slot) {
        self.masked_move(target, source, Vector::zeros());
    }

    #[inline(always)]
    fn add_constant(&mut self, slot: Slot, multiple: Self::Real) {
        self.add_identity(slot, Complex::new(Vector::splat(multiple), Vector::zeros()));
    }

    /// `refine` with no shift.
    #[inline(always)]
    fn restore_unshifted(&mut self, slot: Slot, form: Form, halvings: u32) {
        self.restore_triangular_diagonals(
            slot,
            form,
            halvings,
            Complex::new(Vector::zeros(), Vector::zeros()),
        );
    }
}

impl<B: Backend + ?Sized> Shorthands for B {}
