//! The backend for a group of matrices: cuBLAS for large products, and the emitted kernels for the rest.
//!
//! An algorithm sees the group as one matrix, with the largest norm and the leftmost mean eigenvalue of any member. So
//! it makes one plan that serves all, and the number of launches and waits does not grow with the group.
#![allow(unsafe_code)]

use super::Error;
use super::blas::{Blas, Product};
use super::definite::DefiniteBackend;
use super::device::{Address, Argument, Device, Memory};
use super::kernels::{Blocks, Facts, Kernels, NULL, Shape, largest};
use super::split::Split;
use super::survey::Closed;
use crate::backend::dense::sums::SCALE_EVERY;
use crate::backend::{
    Backend, Floor, Hints, LEFT, Shorthands, Slot, Squaring, Sum, Walks, X, most_steps,
};
use crate::base::entry::{Entry, Real};
use num_complex::Complex;
use num_traits::Float;

/// The sizes of the arguments of `matfun_combine`.
const MOST_SOURCES: usize = 10;
const MOST_TARGETS: usize = 3;
/// The offset, the factors and the row of an elimination, and the diagonal and the units of a wide argument.
const VECTORS: usize = 5;

pub struct Group<'a, T> {
    pub kernels: &'a Kernels<'a>,
    /// Of the square slots.
    pub shape: Shape,
    /// That of X, which may be longer one way. Each slot has room for it.
    pub whole: Shape,
    /// Before the memory, so that the other devices have finished when that is freed. Without it a
    /// kernel forms the products.
    split: Option<Split<'a, T>>,
    slots: Vec<Address>,
    /// Each has a column for each member.
    pub vectors: [Address; VECTORS],
    _memory: Memory,
    /// Whether a member may have no negative entry off its diagonal.
    pub has_rates: bool,
    /// The sums of exp that can be kept [as on the CPU](crate::backend::dense::sums), where nothing is lost.
    pub closed: Option<Closed>,
    /// The squarings since the algorithm asked to keep them.
    pub kept_squarings: Option<u32>,
}

impl<'a, T: Entry> Group<'a, T> {
    /// For a shape that is not empty, with entries of these bytes, and a handle for each device or no cuBLAS.
    pub fn new(
        kernels: &'a Kernels<'a>,
        blas: Option<(&'a [Device], &'a [Blas])>,
        (whole, bytes): (Shape, usize),
        slots: usize,
    ) -> Result<Self, Error> {
        let (count, n) = (whole.count, whole.rows.min(whole.columns));
        // cuBLAS is quickest on addresses that are multiples of 16 bytes.
        let aligned = |entries: usize| entries.next_multiple_of((16 / bytes).max(4));
        let stride = aligned(whole.rows * whole.columns);
        let [slot, vector] = [count * stride, aligned(count * n)].map(|x| x * bytes);
        let memory = (kernels.device).allocate::<u8>(slots * slot + VECTORS * vector)?;
        let at = |offset: usize| memory.address + offset as Address;
        let is_shared = count == 1 && whole.rows == whole.columns && bytes == size_of::<T>();
        let shared = |devices: &'a [Device]| if is_shared { devices } else { &devices[..1] };
        let split = blas.map(|(devices, handles)| Split::new(shared(devices), handles, n));
        Ok(Self {
            kernels,
            shape: Shape {
                count,
                rows: n,
                columns: n,
                stride,
            },
            whole: Shape { stride, ..whole },
            split: split.transpose()?,
            slots: Vec::from_iter((0..slots).map(|index| at(index * slot))),
            vectors: std::array::from_fn(|index| at(slots * slot + index * vector)),
            _memory: memory,
            has_rates: false,
            closed: None,
            kept_squarings: None,
        })
    }

    /// Where a slot's first member is.
    pub fn at(&self, slot: Slot) -> Address {
        self.slots[slot]
    }

    /// C ← I.
    pub fn reset_offset(&self) {
        let arguments: [&dyn Argument; 2] = [&NULL, &self.vectors[0]];
        self.launch(("matfun_move_offset", Blocks::Diagonal), &arguments);
    }

    /// The facts of `matfun_measure`.
    pub fn measure(&self, slot: Slot, units: Option<Slot>) -> Vec<Facts> {
        let units = units.map_or(NULL, |units| self.at(units));
        self.ask(
            ("matfun_measure", Blocks::Columns),
            &[&self.at(slot), &units],
        )
    }

    /// The two parts of each member's mean eigenvalue.
    pub fn means(&self, slot: Slot) -> Vec<Facts> {
        self.ask(("matfun_mean", Blocks::One), &[&self.at(slot)])
    }

    fn ask(&self, kernel: (&str, Blocks), arguments: &[&dyn Argument]) -> Vec<Facts> {
        // SAFETY: as in `launch`.
        unsafe { self.kernels.ask(kernel, self.shape, arguments) }
    }

    fn launch(&self, kernel: (&str, Blocks), arguments: &[&dyn Argument]) {
        // SAFETY: the callers in this file follow the kernels' declarations, and pass only this
        // backend's buffers, which were made for its shape.
        unsafe { self.kernels.launch(kernel, self.shape, arguments) }
    }

    fn add_diagonal(&self, slot: Slot, offset: Address, multiple: Complex<T::Real>) {
        let arguments: [&dyn Argument; 4] = [&self.at(slot), &offset, &multiple.re, &multiple.im];
        self.launch(("matfun_add_diagonal", Blocks::Diagonal), &arguments);
    }

    /// The target has this shape, and the sums have `inner` terms.
    fn product(
        &self,
        slots: [Slot; 3],
        (shape, inner): (Shape, usize),
        adjoints: [bool; 2],
        add: bool,
    ) {
        let [target, left, right] = slots.map(|slot| self.at(slot));
        let product = Product {
            shape,
            inner,
            target,
            left,
            right,
            adjoints,
            add,
        };
        let (inner, [of_left, of_right], add) =
            (inner as u32, adjoints.map(i32::from), i32::from(add));
        let arguments: [&dyn Argument; 7] =
            [&target, &left, &right, &inner, &of_left, &of_right, &add];
        let kernel = ("matfun_multiply", Blocks::Entries);
        // SAFETY: slots are disjoint and have room for X, and the trait keeps the target apart.
        unsafe {
            match &self.split {
                Some(split) => self.kernels.attempt(|| split.multiply(product)),
                None => self.kernels.launch(kernel, shape, &arguments),
            }
        }
    }
}

/// Forms up to three linear combinations in one pass. Each is its target, and a weight for each source.
///
/// # Safety
/// All the buffers have this shape, and entries of the kernels' type.
pub unsafe fn combine<'a, R: Real>(
    kernels: &Kernels,
    shape: Shape,
    sources: &[Address],
    sums: impl Iterator<Item = (Address, &'a [R])>,
) {
    let (mut from, mut to) = ([NULL; MOST_SOURCES], [NULL; MOST_TARGETS]);
    let mut weights = [[R::ZERO; MOST_SOURCES]; MOST_TARGETS];
    for (sum, (target, list)) in sums.enumerate() {
        to[sum] = target;
        for (term, &source) in sources.iter().enumerate() {
            if !list[term].is_zero() {
                (from[term], weights[sum][term]) = (source, list[term]);
            }
        }
    }
    let kernel = ("matfun_combine", Blocks::Entries);
    // SAFETY: the caller's promise.
    unsafe { kernels.launch(kernel, shape, &[&from, &to, &weights]) }
}

impl<T: Entry> Backend for Group<'_, T> {
    type Real = T::Real;
    type Lanes = T::Real;

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        let sizes = (self.shape, self.shape.rows);
        self.product([target, left, right], sizes, [false; 2], add);
    }

    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, T::Real>]) {
        let sources = Vec::from_iter(sources.iter().map(|&slot| self.at(slot)));
        let sums = sums.iter().map(|&(slot, list)| (self.at(slot), list));
        // SAFETY: these are our slots.
        unsafe { combine(self.kernels, self.shape, &sources, sums) }
    }

    fn scale(&mut self, slot: Slot, factor: T::Real) {
        let (slot, list) = (self.at(slot), [factor]);
        // SAFETY: each slot has room for X.
        unsafe {
            combine(
                self.kernels,
                self.whole,
                &[slot],
                [(slot, &list[..])].into_iter(),
            )
        }
    }

    fn scale_complex(&mut self, slot: Slot, factor: Complex<T::Real>) {
        let arguments: [&dyn Argument; 3] = [&self.at(slot), &factor.re, &factor.im];
        self.launch(("matfun_scale", Blocks::Entries), &arguments);
    }

    fn add_identity(&mut self, slot: Slot, multiple: Complex<T::Real>) {
        self.add_diagonal(slot, NULL, multiple);
    }

    fn norm(&self, slot: Slot) -> T::Real {
        Real::of(largest(&self.measure(slot, None), 0))
    }

    fn mean_diagonal(&self, slot: Slot) -> Complex<T::Real> {
        let means = self.means(slot).into_iter();
        let [re, im, ..] = (means.min_by(|a, b| a[0].total_cmp(&b[0]))).unwrap_or_default();
        Complex::new(Real::of(re), Real::of(im))
    }

    fn masked_move(&mut self, target: Slot, source: Slot, _: T::Real) {
        self.slots.swap(target, source);
    }

    fn solve(&mut self, target: Slot, matrix: Slot, scratch: Slot) {
        self.copy(scratch, matrix);
        let [_, factors, rows, ..] = self.vectors;
        for step in 0..self.shape.rows as u32 {
            let [target, scratch] = [target, scratch].map(|slot| self.at(slot));
            let eliminate = ("matfun_eliminate", Blocks::Columns);
            for (kernel, matrix) in [
                (("matfun_pivot", Blocks::One), scratch),
                (eliminate, scratch),
                (eliminate, target),
            ] {
                self.launch(kernel, &[&matrix, &factors, &rows, &step]);
            }
        }
    }
}

impl<T: Entry> DefiniteBackend for Group<'_, T> {
    /// A wide X takes the mirror of each step, which is X ← q(X·Xᴴ)·X.
    fn multiply_tall(&mut self, mut slots: [Slot; 3], is_adjoint: bool, add: bool) {
        let Shape { rows, columns, .. } = self.whole;
        let is_wide = rows < columns;
        if is_adjoint {
            let sizes = (self.shape, rows.max(columns));
            return self.product(slots, sizes, [!is_wide, is_wide], add);
        }
        if is_wide {
            slots.swap(1, 2);
        }
        self.product(slots, (self.whole, self.shape.rows), [false; 2], add);
    }

    fn norm_in_units(&self, slot: Slot, units: Slot) -> f64 {
        largest(&self.measure(slot, Some(units)), 0)
    }
}

impl<T: Entry> Squaring for Group<'_, T> {
    fn square(&mut self, _: T::Real) {
        let (x, offset) = (self.at(X), self.vectors[0]);
        self.kept_squarings = self.kept_squarings.map(|count| count + 1);
        if let (Some(lines), Some(count)) = (self.closed, self.kept_squarings)
            && count.is_multiple_of(SCALE_EVERY)
        {
            let of_rows = i32::from(lines == Closed::Rows);
            self.launch(
                ("matfun_keep_sums", Blocks::Entries),
                &[&x, &offset, &of_rows],
            );
        }
        self.launch(("matfun_move_offset", Blocks::Diagonal), &[&x, &offset]);
        let cross_terms = ("matfun_cross_terms", Blocks::Entries);
        self.launch(cross_terms, &[&self.at(LEFT), &x, &offset]);
        self.multiply(LEFT, X, X, true);
        self.slots.swap(X, LEFT);
    }

    fn add_offset(&mut self, slot: Slot, multiple: T::Real) {
        self.add_diagonal(slot, self.vectors[0], multiple.into());
    }
}

impl<T: Entry> Hints for Group<'_, T> {
    fn floor(&mut self, slots: [Slot; 3], weight: T::Real, enough: T::Real) -> Floor<T::Real> {
        let [s, square, x] = slots.map(|slot| self.at(slot));
        let look = |enough: T::Real| {
            let arguments: [&dyn Argument; 5] = [&s, &square, &x, &weight, &enough];
            let facts = self.ask(("matfun_floor", Blocks::Columns), &arguments);
            let most = largest(&facts, 0);
            Floor {
                least: T::Real::of(largest(&facts, 1).recip().min(most)),
                largest: Real::of(most),
            }
        };
        match look(Real::ZERO) {
            // A zero stays one on a closer look.
            Floor { least, largest } if T::Real::ZERO < least && least < enough * largest => {
                look(enough * largest)
            }
            floor => floor,
        }
    }

    fn walks(&mut self, square_norm: T::Real) -> Walks<T::Real> {
        let (norm, n) = (self.norm(X), self.shape.rows);
        Walks {
            steps: most_steps(n, norm, norm),
            returns: match self.has_rates {
                true => square_norm.sqrt() + norm + norm,
                false => norm,
            },
        }
    }

    fn keep_sums(&mut self, _: T::Real) {
        self.kept_squarings = Some(0);
    }

    fn has_vanished(&self) -> bool {
        let n = self.shape.columns;
        let (kernel, shape) = (
            ("matfun_measure", Blocks::Columns),
            Shape {
                rows: 1,
                stride: n,
                ..self.shape
            },
        );
        // SAFETY: the offset has a column for each member.
        let offsets = unsafe { self.kernels.ask(kernel, shape, &[&self.vectors[0], &NULL]) };
        largest(&offsets, 0) == 0.0 && self.norm(X) == Real::ZERO
    }

    fn has_overflowed(&self) -> bool {
        self.measure(X, None).iter().all(|facts| facts[1] != 0.0)
    }
}
