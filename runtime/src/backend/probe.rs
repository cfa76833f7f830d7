//! Products of a backend's matrices with vectors, by which a result is checked in O(n²) operations.

use super::Slot;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::linalg::estimate::irregular;

/// Names one of a probe's vectors.
pub type Register = usize;
pub const REGISTERS: usize = 4;

/// Stands for the caller's matrix, where a slot is asked for.
pub const ARGUMENT: Slot = usize::MAX;

pub trait Probe {
    type Real: Real;
    type Lanes: Vector<Real = Self::Real>;

    /// target ← factor · x, for the x of [`start_entry`].
    fn start(&mut self, target: Register, factor: Self::Lanes);
    /// target ← matrix · source. The two vectors differ.
    fn apply(&mut self, target: Register, matrix: Slot, source: Register);
    /// target ← E · source, for the E whose entries have the sizes of the argument's, and the signs
    /// that move an eigenvalue with this vector the most. The two vectors differ.
    #[cfg(feature = "alloc")]
    fn disturb(&mut self, target: Register, source: Register);
    /// target ← target − factor · source. The two vectors differ.
    fn subtract(&mut self, target: Register, source: Register, factor: Self::Real);
    /// The largest |re| + |im| of an entry, or NaN if one is.
    fn length(&self, vector: Register) -> Self::Lanes;
    fn norm(&self, matrix: Slot) -> Self::Lanes;
}

/// Any probe with these lanes.
pub type AnyProbe<'a, V> = dyn Probe<Real = <V as Vector>::Real, Lanes = V> + 'a;

/// The vector that every check starts from. Its mean is not zero, so that a heavy row shows in the
/// length of a product as a heavy column does in the norm.
#[inline(always)]
pub fn start_entry<R: Real>(index: usize) -> R {
    irregular::<R>(1, index) + R::of(0.25)
}
