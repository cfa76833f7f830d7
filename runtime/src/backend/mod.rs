//! The matrix arithmetic that every algorithm is written over.

pub mod balls;
pub mod dense;
#[cfg(feature = "alloc")]
pub mod extended;
mod hints;
#[cfg(feature = "alloc")]
pub mod pair;
pub mod probe;
pub mod small;

use crate::base::entry::Real;
use crate::base::simd::Vector;
use num_complex::Complex;

pub use crate::base::memory::{LEAST_SLOTS, MIDDLE_SLOTS, MOST_SLOTS};
pub use hints::{Decay, Floor, Hints, MAY_ESTIMATE, Walks, most_steps};

/// Names one of the matrices that a backend holds.
pub type Slot = usize;

/// The argument of a scheme, and then its first output.
pub const X: Slot = 0;
/// The first product of every scheme.
pub const SQUARE: Slot = 1;
/// X and the first products of a scheme. As the last needs no slot of its own, they serve five.
pub const BASIS: [Slot; 5] = [X, SQUARE, 2, 3, 4];
/// The factors of a product, and scratch at other times.
pub const LEFT: Slot = 5;
pub const RIGHT: Slot = 6;
/// A matrix that outlives a scheme.
pub const KEPT: Slot = 7;
/// A scheme's second output.
pub const SECOND: Slot = 8;

/// The target of a linear combination, and a coefficient for each source.
pub type Sum<'a, R> = (Slot, &'a [R]);

/// Some square matrices, or as many sets of matrices with one in each SIMD lane.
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

    /// target ← source, in the lanes where `factor < 1`. The caller knows that there is one, and has
    /// no more use for the source.
    fn masked_move(&mut self, target: Slot, source: Slot, factor: Self::Lanes);

    /// target ← matrix⁻¹ · target. The three slots differ, and the matrix stays.
    /// A backend that has no solve leaves NaN, so such work must not be sent to it.
    fn solve(&mut self, target: Slot, _matrix: Slot, _scratch: Slot) {
        self.scale(target, Vector::splat(num_traits::Float::nan()));
    }
}

/// Squaring that keeps the digits of entries near 1.
///
/// The backend holds a diagonal *offset* C, at first I. The matrix meant is E + C, with E in [`X`].
pub trait Squaring: Backend {
    /// Moves the offset into E at each diagonal entry where E + C has fallen below 1/2. Then, in the
    /// lanes where `active < 1`, E ← (E + C)² − C = E² + C·E + E·C, as C² = C. It may use [`LEFT`].
    fn square(&mut self, active: Self::Lanes);
    /// slot ← slot + C + multiple · I.
    fn add_offset(&mut self, slot: Slot, multiple: Self::Lanes);
}

/// All that the algorithm of a function may ask of a backend.
pub trait FullBackend: Squaring + Hints {}

impl<B: Squaring + Hints + ?Sized> FullBackend for B {}

/// Any backend with these lanes. An algorithm that takes it is compiled once for all of them.
pub type AnyBackend<'a, V> = dyn FullBackend<Real = <V as Vector>::Real, Lanes = V> + 'a;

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
}

impl<B: Backend + ?Sized> Shorthands for B {}
