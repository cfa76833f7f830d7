//! The backend for matrices of any size, in memory that the caller lends: a stack array or a
//! workspace on the heap.

mod bands;
mod probe;
pub mod sums;
#[cfg(feature = "alloc")]
mod tape;
mod walks;

pub use probe::DenseProbe;
#[cfg(feature = "std")]
pub use tape::Tape;
#[cfg(feature = "alloc")]
pub use tape::TapeMode;

use super::{
    Backend, Decay, Floor, Hints, LEFT, MAY_ESTIMATE, RIGHT, SQUARE, Shorthands, Slot, Squaring,
    Sum, Walks, X,
};
use crate::base::entry::{Entry, Real, is_finite, reals, reals_mut};
use crate::base::simd::HAS_VECTORS;
use crate::base::{Error, Memory, Shape, Team, Threads};
use crate::linalg::closed_forms::ClosedForm;
use crate::linalg::large::Large;
use crate::linalg::solve::System;
use crate::linalg::structure::{self, HERMITIAN_FROM_SIZE, Structure};
use crate::linalg::{estimate, passes, product};
use num_complex::Complex;
use num_traits::{Float, Zero};

/// From this size a norm estimate costs less than the squaring that it usually saves.
const ESTIMATE_FROM_SIZE: usize = 48;
/// From this size an estimate also pays where it can only save a product of the scheme.
const ESTIMATE_FOR_RUNG_FROM_SIZE: usize = 192;
/// With this many squarings, smaller matrices form the power itself.
const POWER_FROM_SQUARINGS: u32 = 10;

/// The kernels that not every program needs.
pub struct Kernels<T: Entry> {
    pub large: Large<T>,
    /// The solve for small matrices.
    pub solve: Option<fn(System<'_, T>)>,
}

pub struct Dense<'a, T: Entry> {
    pub shape: Shape,
    pub slots: &'a mut [&'a mut [T]],
    structure: Structure,
    large: Large<T>,
    solve: Option<fn(System<'_, T>)>,
    team: Team,
    /// The offset C, each entry repeated for both parts of a complex row.
    offset: &'a mut [T::Real],
    /// The argument's diagonal and the one beside it, if it is triangular.
    bands: [&'a mut [T]; 2],
    /// Whether X is known to have no negative entry off the diagonal.
    is_metzler: bool,
    sums: Option<Sums>,
    /// The ε of the type in which the caller gave the entries.
    pub input_epsilon: T::Real,
}

/// The state of [`sums`]. The loss is in the first of the backend's `bands`, which only a triangular matrix
/// has a use for.
#[derive(Clone, Copy)]
pub struct Sums {
    /// The reals from one row to the next, and from one entry of a row to the next. Exchanged, they
    /// make the rows columns.
    steps: [usize; 2],
    squarings: u32,
    has_loss: bool,
    /// Whether a row was left alone whose state had been left, and still held its share.
    has_skipped: bool,
    /// Whether a sum is so far above zero that the loss may be a difference of large terms.
    cancels: bool,
    /// Whether no sum is positive, and no rate underflows.
    pub is_substochastic: bool,
}

impl<'a, T: Entry> Dense<'a, T> {
    /// Returns the backend and the vector that it has no use for.
    pub fn new(
        memory: Memory<'a, T>,
        Kernels { large, solve }: Kernels<T>,
        threads: Threads,
    ) -> (Self, &'a mut [T]) {
        let Memory {
            shape,
            slots,
            vectors: [offset, diagonal, beside, spare],
        } = memory;
        let offset = reals_mut(offset);
        offset.fill(T::Real::ONE);
        let (structure, bands) = (Structure::General, [diagonal, beside]);
        let team = large.map_or(Team::ALONE, |large| large.team(threads, shape.n));
        (
            Self {
                shape,
                slots,
                structure,
                large,
                solve,
                team,
                offset,
                bands,
                is_metzler: false,
                sums: None,
                input_epsilon: Float::epsilon(),
            },
            spare,
        )
    }

    /// Makes ready for another argument.
    #[cfg(not(feature = "alloc"))]
    pub fn reset(&mut self) {
        self.offset.fill(T::Real::ONE);
        self.structure = Structure::General;
        (self.is_metzler, self.sums) = (false, None);
    }

    /// Copies a packed matrix into X. Returns its norm, which is finite only if every entry is.
    pub fn load(&mut self, source: &[T]) -> T::Real {
        let from = (source, Shape::packed(self.shape.n));
        passes::norm(from, Some((&mut *self.slots[X], self.shape)), self.team)
    }

    /// Copies a slot into a packed matrix. Returns its norm, or fails unless every entry is finite.
    pub fn store(&self, slot: Slot, target: &mut [T]) -> Result<T::Real, Error> {
        let to = (&mut *target, Shape::packed(self.shape.n));
        let norm = passes::norm((self.slots[slot], self.shape), Some(to), self.team);
        let finite = norm.is_finite() || target.iter().all(|&entry| is_finite(entry));
        finite.then_some(norm).ok_or(Error::Overflow)
    }

    /// Looks at X, which must be the argument but for a diagonal similarity, for a structure that
    /// its powers share.
    pub fn find_structure(&mut self) {
        self.structure = Structure::of(self.slots[X], self.shape);
        if self.structure.is_triangular() {
            self.record_bands();
        } else if let Some(large) = self.large
            && self.shape.n >= HERMITIAN_FROM_SIZE
            && large.is_hermitian(self.slots[X], self.shape)
        {
            self.structure = Structure::Hermitian;
        }
    }

    pub fn is_triangular(&self) -> bool {
        self.structure.is_triangular()
    }

    /// Removes the rounding by which X differs from its adjoint.
    pub fn make_hermitian(&mut self) {
        structure::mirror_lower(self.slots[X], self.shape);
        if self.large.is_some() && self.shape.n >= HERMITIAN_FROM_SIZE {
            self.structure = Structure::Hermitian;
        }
    }

    fn diagonal_mut(&mut self, slot: Slot) -> impl Iterator<Item = &mut T> {
        self.slots[slot].iter_mut().step_by(self.shape.stride + 1)
    }
}

/// The term that a combination merely copies.
fn sole_term<R: Real>(coefficients: &[R]) -> Option<usize> {
    let mut used = (coefficients.iter().enumerate()).filter(|(_, value)| !value.is_zero());
    match (used.next(), used.next()) {
        (Some((term, &value)), None) if value == R::ONE => Some(term),
        _ => None,
    }
}

impl<T: Entry> Backend for Dense<'_, T> {
    type Real = T::Real;
    type Lanes = T::Real;

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        let result = core::mem::take(&mut self.slots[target]);
        let product = product::Product {
            target: &mut *result,
            left: self.slots[left],
            right: self.slots[right],
            shape: self.shape,
            structure: self.structure,
            add,
        };
        match self.large {
            Some(large) => large.multiply(product, self.team.threads),
            None => product::multiply(product),
        }
        self.slots[target] = result;
    }

    fn solve(&mut self, target: Slot, matrix: Slot, scratch: Slot) {
        self.copy(scratch, matrix);
        let (result, shape, structure) = (
            core::mem::take(&mut self.slots[target]),
            self.shape,
            self.structure,
        );
        let system = System {
            target: &mut *result,
            matrix: self.slots[scratch],
            shape,
            structure,
        };
        match (self.large, self.solve) {
            (Some(large), _) => large.solve(system, self.team.threads),
            (None, Some(solve)) => solve(system),
            (None, None) => reals_mut(system.target).fill(Float::nan()),
        }
        self.slots[target] = result;
    }

    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, T::Real>]) {
        let (slots, team) = (&mut *self.slots, self.team);
        match *sums {
            // One kernel is smaller than three, and without vectors as quick.
            _ if const { !HAS_VECTORS } => {
                for &sum in sums {
                    passes::combine(slots, sources, [sum], team);
                }
            }
            [a] => passes::combine(slots, sources, [a], team),
            [a, b] => passes::combine(slots, sources, [a, b], team),
            _ => passes::combine(slots, sources, [sums[0], sums[1], sums[2]], team),
        }
    }

    fn masked_move(&mut self, target: Slot, source: Slot, _: T::Real) {
        self.slots.swap(target, source);
    }

    fn multiply_sums(
        &mut self,
        target: Slot,
        sources: &[Slot],
        factors: [&[T::Real]; 2],
        addend: Option<&[T::Real]>,
    ) {
        let mut sums = [(target, addend.unwrap_or_default()); 3];
        let (mut slots, mut count) = ([LEFT, RIGHT], 0);
        for (slot, factor) in slots.iter_mut().zip(factors) {
            // A factor that is a source as it stands needs no pass.
            match (HAS_VECTORS.then(|| sole_term(factor)).flatten())
                .map(|term| sources[term])
                .filter(|&source| source != target)
            {
                Some(source) => *slot = source,
                None => (sums[count], count) = ((*slot, factor), count + 1),
            }
        }
        count += usize::from(addend.is_some());
        if count > 0 {
            self.combine(sources, &sums[..count]);
        }
        self.multiply(target, slots[0], slots[1], addend.is_some());
    }

    fn scale(&mut self, slot: Slot, factor: T::Real) {
        self.combine(&[slot], &[(slot, &[factor])]);
    }

    fn scale_complex(&mut self, slot: Slot, factor: Complex<T::Real>) {
        if T::PARTS == 1 || factor.im.is_zero() {
            return self.scale(slot, factor.re);
        }
        for entry in self.slots[slot].iter_mut() {
            *entry = T::from_complex(entry.to_complex() * factor);
        }
    }

    fn add_identity(&mut self, slot: Slot, multiple: Complex<T::Real>) {
        for entry in self.diagonal_mut(slot) {
            *entry = T::from_complex(entry.to_complex() + multiple);
        }
    }

    fn norm(&self, slot: Slot) -> T::Real {
        passes::norm((self.slots[slot], self.shape), None, self.team)
    }

    fn mean_diagonal(&self, slot: Slot) -> Complex<T::Real> {
        let diagonal = self.slots[slot].iter().step_by(self.shape.stride + 1);
        let trace: Complex<T::Real> = diagonal.map(|entry| entry.to_complex()).sum();
        trace / T::Real::of_integer(self.shape.n as i32)
    }
}

impl<T: Entry> Squaring for Dense<'_, T> {
    fn square(&mut self, _: T::Real) {
        self.step_sums();
        let diagonal = reals_mut(self.slots[X]).iter_mut();
        let diagonal = diagonal.step_by((self.shape.stride + 1) * T::PARTS);
        for (entry, offset) in diagonal.zip(self.offset.chunks_exact_mut(T::PARTS)) {
            let moved = if *entry < T::Real::of(-0.5) {
                offset[0]
            } else {
                T::Real::ZERO
            };
            *entry = *entry + moved;
            offset.fill(offset[0] - moved);
        }
        let result = core::mem::take(&mut self.slots[LEFT]);
        passes::cross_terms(result, self.slots[X], self.offset, self.shape, self.team);
        self.slots[LEFT] = result;
        self.multiply(LEFT, X, X, true);
        self.slots.swap(X, LEFT);
    }

    fn add_offset(&mut self, slot: Slot, multiple: T::Real) {
        let diagonal = self.slots[slot].iter_mut().step_by(self.shape.stride + 1);
        for (entry, &offset) in diagonal.zip(self.offset.iter().step_by(T::PARTS)) {
            *entry = T::from_complex(entry.to_complex() + (offset + multiple));
        }
    }
}

impl<T: Entry> Hints for Dense<'_, T> {
    fn floor(&mut self, slots: [Slot; 3], weight: T::Real, enough: T::Real) -> Floor<T::Real> {
        self.find_floor(slots, weight, enough)
    }

    fn walks(&mut self, square_norm: T::Real) -> Walks<T::Real> {
        self.find_walks(square_norm)
    }

    fn keep_sums(&mut self, factor: T::Real) {
        self.start_sums(factor);
    }

    fn keep_signs(&mut self, slot: Slot) {
        if self.is_metzler {
            let tiny = -T::Real::min_positive_value() / T::Real::epsilon();
            for part in reals_mut(self.slots[slot]) {
                *part = if tiny < *part && *part < Real::ZERO {
                    Real::ZERO
                } else {
                    *part
                };
            }
        }
    }

    fn decay_method(&self, squarings: u32) -> Decay {
        match self.shape.n {
            ESTIMATE_FOR_RUNG_FROM_SIZE.. if MAY_ESTIMATE => Decay::Estimated,
            ESTIMATE_FROM_SIZE.. if MAY_ESTIMATE && squarings > 0 => Decay::Estimated,
            2.. if squarings >= POWER_FROM_SQUARINGS => Decay::Formed,
            _ => Decay::Ignored,
        }
    }

    fn estimate_decay(&mut self, norm: T::Real, power: u32, useful: T::Real) -> Option<T::Real> {
        let large = self.large.filter(|_| MAY_ESTIMATE)?;
        let [square, left, right] = self.slots.get_disjoint_mut([SQUARE, LEFT, RIGHT]).ok()?;
        let power = estimate::Power {
            matrix: square,
            shape: self.shape,
            norm,
            exponent: power,
            factor: None,
        };
        large.estimate(&power, useful, [left, right])
    }

    fn restore_triangular_diagonals(
        &mut self,
        slot: Slot,
        form: &dyn ClosedForm<T::Real>,
        halvings: u32,
        shift: Option<Complex<T::Real>>,
    ) {
        if self.structure.is_triangular() {
            self.restore_bands(slot, form, halvings, shift.unwrap_or_default());
        }
    }

    fn has_overflowed(&self) -> bool {
        !reals(self.slots[X]).iter().all(|part| part.is_finite())
    }

    fn has_vanished(&self) -> bool {
        self.offset.iter().all(Zero::is_zero) && self.norm(X).is_zero()
    }
}
