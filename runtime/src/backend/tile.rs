//! The backend for small matrices of a fixed size, as arrays of vectors.
//!
//! For exp the whole algorithm is inlined around the tiles, so that each has a fixed place, in
//! registers if they suffice. Otherwise each operation is a function, and the algorithm reaches it
//! through `dyn Backend`. That keeps the code, and the time to compile it, from growing with
//! sizes × algorithms.
#![allow(clippy::needless_range_loop)]

use super::layout::Layout;
use super::{BASIS, Backend, Hints, RIGHT, Slot, Squaring, Sum, X};
use crate::base::simd::Vector;
use num_complex::Complex;

/// The columns of the real part and, where `P` is 2, of the imaginary part.
pub type Tile<C, const N: usize, const P: usize> = [[C; N]; P];

/// N×N matrices with `P` parts.
pub struct Tiles<'a, L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> {
    pub slots: &'a mut [Tile<L::Column, N, P>],
    offset: L::Column,
    /// The size of the matrix, which is padded with zeros up to `N`.
    size: usize,
}

/// The body of an operation: inlined, or one function with the vectors' instruction set.
macro_rules! operation {
    ($($body:tt)*) => {{
        if const { INLINED } {
            $($body)*
        } else {
            L::Column::outlined(#[inline(always)] move || { $($body)* })
        }
    }};
}
pub(super) use operation;

/// The sum of |re| + |im| along each row.
#[inline(always)]
pub(super) fn sum_columns<C: Vector, const N: usize, const P: usize>(tile: &Tile<C, N, P>) -> C {
    let columns = tile.as_flattened();
    let mut sums = [columns[0].magnitude(), columns[1].magnitude()];
    for index in 2..N * P {
        sums = [sums[1], sums[0].plus(columns[index].magnitude())];
    }
    sums[0].plus(sums[1])
}

impl<'a, L: Layout<N>, const N: usize, const P: usize, const INLINED: bool>
    Tiles<'a, L, N, P, INLINED>
{
    #[inline(always)]
    pub fn new(slots: &'a mut [Tile<L::Column, N, P>], size: usize) -> Self {
        Self {
            slots,
            offset: L::Column::constant(1.0),
            size,
        }
    }

    /// Makes ready for another argument.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn reset(&mut self) {
        self.offset = L::Column::constant(1.0);
    }

    /// Zero for each matrix in a slot that is finite, and NaN for the others.
    #[inline(always)]
    pub fn faults(&self, slot: Slot) -> L::Lanes {
        L::sum_rows(sum_columns(&self.slots[slot]).times(Vector::zeros()))
    }

    #[inline(always)]
    fn diagonal(matrix: &[L::Column; N]) -> L::Column {
        let mut diagonal = L::Column::zeros();
        for column in 0..N {
            diagonal = L::with_row(diagonal, column, matrix[column]);
        }
        diagonal
    }

    #[inline(always)]
    fn add_diagonal(matrix: &mut [L::Column; N], diagonal: L::Column) {
        for column in 0..N {
            matrix[column] = L::with_row(matrix[column], column, matrix[column].plus(diagonal));
        }
    }

    /// The columns of a product that are formed together, so that their sums overlap in time. In
    /// lanes, or in complex arithmetic, one column has enough sums.
    const BLOCK: usize = match N {
        _ if P * L::Lanes::LANES > 1 => 1,
        8 => 4,
        _ => N,
    };

    /// The block of columns of left · right that starts at `first`.
    #[inline(always)]
    fn apply(
        left: &Tile<L::Column, N, P>,
        right: &Tile<L::Column, N, P>,
        first: usize,
    ) -> [[L::Column; P]; N] {
        // Each part of the left factor times each part of each column.
        let mut sums = [[[L::Column::zeros(); P]; P]; N];
        for inner in 0..N {
            for index in 0..Self::BLOCK * P * P {
                let (column, row_part, part) = (index / (P * P), index / P % P, index % P);
                let entry = L::spread(L::row(&right[part][first + column], inner));
                let sum = &mut sums[column][row_part][part];
                *sum = match inner {
                    0 => left[row_part][inner].times(entry),
                    _ => left[row_part][inner].times_plus(entry, *sum),
                };
            }
        }
        let mut block = [[L::Column::zeros(); P]; N];
        for column in 0..Self::BLOCK {
            let (sums, parts) = (sums[column], &mut block[column]);
            *parts = sums[0];
            if const { P == 2 } {
                parts[0] = parts[0].minus(sums[P - 1][P - 1]);
                parts[P - 1] = parts[P - 1].plus(sums[P - 1][0]);
            }
        }
        block
    }

    /// target ← left · right, or with `add` target ← target + left · right.
    #[inline(always)]
    fn product(&mut self, target: Slot, left: &Tile<L::Column, N, P>, right: Slot, add: bool) {
        let slots = &mut *self.slots;
        for first in 0..N / Self::BLOCK {
            let first = first * Self::BLOCK;
            let (block, target) = (Self::apply(left, &slots[right], first), &mut slots[target]);
            for index in 0..Self::BLOCK * P {
                let (old, new) = (
                    &mut target[index % P][first + index / P],
                    block[index / P][index % P],
                );
                // Added last, as it is often the larger.
                *old = if add { new.plus(*old) } else { new };
            }
        }
    }

    /// The piece of a combination that starts at this real.
    #[inline(always)]
    fn piece<V: Vector<Real = L::Real>>(
        &self,
        sources: &[Slot],
        list: &[L::Real],
        start: usize,
    ) -> V {
        let list = &list[..sources.len()];
        macro_rules! term {
            ($term:expr) => {
                V::read(&self.slots[sources[$term]].lanes()[start..][..V::LANES])
            };
        }
        let mut total = term!(0).times(V::splat(list[0]));
        macro_rules! add {
            ($($term:literal)*) => {$(if $term < sources.len() {
                total = term!($term).times_plus(V::splat(list[$term]), total);
            })*};
        }
        if const { INLINED } {
            // A loop over slots would force them into memory.
            const { assert!(BASIS.len() == 5) };
            add!(1 2 3 4);
        } else {
            for term in 1..sources.len() {
                total = term!(term).times_plus(V::splat(list[term]), total);
            }
        }
        total
    }

    /// target ← a combination, as many entries at a time as stay in registers.
    #[inline(always)]
    fn form(&mut self, target: Slot, sources: &[Slot], list: &[L::Real]) {
        for piece in 0..N * P * L::Column::LANES / L::Piece::LANES {
            let start = piece * L::Piece::LANES;
            let total: L::Piece = self.piece(sources, list, start);
            total.write(&mut self.slots[target].lanes_mut()[start..][..L::Piece::LANES]);
        }
    }
}

impl<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> Backend
    for Tiles<'_, L, N, P, INLINED>
{
    type Real = L::Real;
    type Lanes = L::Lanes;

    #[inline(always)]
    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        operation! {
            let left = self.slots[left];
            self.product(target, &left, right, add);
        }
    }

    #[inline(always)]
    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, L::Real>]) {
        operation! {
            for &(target, list) in sums {
                self.form(target, sources, list);
            }
        }
    }

    #[inline(always)]
    fn multiply_sums(
        &mut self,
        target: Slot,
        sources: &[Slot],
        [left, right]: [&[L::Real]; 2],
        addend: Option<&[L::Real]>,
    ) {
        operation! {
            self.form(RIGHT, sources, right);
            let left = self.piece(sources, left, 0);
            if let Some(list) = addend {
                self.form(target, sources, list);
            }
            self.product(target, &left, RIGHT, addend.is_some());
        }
    }

    #[inline(always)]
    fn scale(&mut self, slot: Slot, factor: L::Lanes) {
        operation! {
            for column in self.slots[slot].as_flattened_mut() {
                *column = column.times(L::spread(factor));
            }
        }
    }

    #[inline(always)]
    fn scale_complex(&mut self, slot: Slot, factor: Complex<L::Lanes>) {
        if const { P == 1 } {
            return self.scale(slot, factor.re);
        }
        operation! {
            let (matrix, a, b) = (&mut self.slots[slot], L::spread(factor.re), L::spread(factor.im));
            for column in 0..N {
                let (re, im) = (matrix[0][column], matrix[P - 1][column]);
                matrix[0][column] = re.times(a).minus(im.times(b));
                matrix[P - 1][column] = im.times(a).plus(re.times(b));
            }
        }
    }

    #[inline(always)]
    fn add_identity(&mut self, slot: Slot, multiple: Complex<L::Lanes>) {
        operation! {
            for part in 0..P {
                let mut diagonal = L::spread([multiple.re, multiple.im][part]);
                // Padding stays zero, or it would count in the norm.
                if N > 4 && self.size < N {
                    diagonal = L::with_row(diagonal, N - 1, L::Column::zeros());
                }
                Self::add_diagonal(&mut self.slots[slot][part], diagonal);
            }
        }
    }

    #[inline(always)]
    fn norm(&self, slot: Slot) -> L::Lanes {
        operation! { L::largest_row(sum_columns(&self.slots[slot])) }
    }

    #[inline(always)]
    fn mean_diagonal(&self, slot: Slot) -> Complex<L::Lanes> {
        operation! {
            let padded = N > 4 && self.size < N;
            let share = L::Lanes::constant(if padded { 1.0 / (N - 1) as f64 } else { 1.0 / N as f64 });
            let mut parts = [L::Lanes::zeros(); 2];
            for part in 0..P {
                parts[part] = L::sum_rows(Self::diagonal(&self.slots[slot][part])).times(share);
            }
            Complex::new(parts[0], parts[1])
        }
    }

    #[inline(always)]
    fn masked_move(&mut self, target: Slot, source: Slot, factor: L::Lanes) {
        operation! {
            let (factor, one) = (L::spread(factor), L::Column::constant(1.0));
            for index in 0..N * P {
                let new = self.slots[source].as_flattened()[index];
                let old = &mut self.slots[target].as_flattened_mut()[index];
                *old = if const { L::Lanes::LANES == 1 } { new } else { factor.if_below(one, new, *old) };
            }
        }
    }
}

impl<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> Squaring
    for Tiles<'_, L, N, P, INLINED>
{
    #[inline(always)]
    fn square(&mut self, active: L::Lanes) {
        operation! {
            let (matrix, zero) = (&mut self.slots[X], L::Column::zeros());
            let mut moved = zero;
            // Column by column, so that the product need not wait for the whole diagonal.
            for (row, column) in matrix[0].iter_mut().enumerate() {
                let share = column.if_below(Vector::constant(-0.5), self.offset, zero);
                *column = L::with_row(*column, row, column.plus(share));
                moved = L::with_row(moved, row, share);
            }
            let offset = self.offset.minus(moved);
            self.offset = offset;
            let (left, active, one) = (*matrix, L::spread(active), Vector::constant(1.0));
            for first in 0..N / Self::BLOCK {
                let first = first * Self::BLOCK;
                let block = Self::apply(&left, matrix, first);
                for index in 0..Self::BLOCK * P {
                    let (column, part) = (first + index / P, index % P);
                    let weights = offset.plus(L::spread(L::row(&self.offset, column)));
                    let old = &mut matrix[part][column];
                    // The weights are 0, 1 or 2, so only the sum rounds.
                    let new = old.times_plus(weights, block[index / P][part]);
                    *old = if const { L::Lanes::LANES == 1 } { new } else { active.if_below(one, new, *old) };
                }
            }
        }
    }

    #[inline(always)]
    fn add_offset(&mut self, slot: Slot, multiple: L::Lanes) {
        operation! {
            Self::add_diagonal(&mut self.slots[slot][0], self.offset.plus(L::spread(multiple)));
        }
    }
}

impl<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> Hints
    for Tiles<'_, L, N, P, INLINED>
{
}
