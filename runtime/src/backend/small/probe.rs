//! The probe of matrices of a small, fixed size.
#![allow(clippy::needless_range_loop)]

use super::layout::Layout;
use super::matrix::{Algebra, Matrix};
use super::slots::operation;
use crate::backend::Slot;
use crate::backend::probe::{ARGUMENT, Probe, REGISTERS, Register, start_entry};
use crate::base::simd::Vector;
use matfun_tables::kernels::Arithmetic;

pub struct SmallProbe<'a, L: Layout<N>, const N: usize, const P: usize> {
    argument: &'a Matrix<L, N, P>,
    slots: &'a [Matrix<L, N, P>],
    size: usize,
    vectors: [[L::Column; P]; REGISTERS],
}

impl<'a, L: Layout<N>, const N: usize, const P: usize> SmallProbe<'a, L, N, P> {
    /// For matrices of this size, which are padded up to `N`.
    #[inline(always)]
    pub fn new(argument: &'a Matrix<L, N, P>, slots: &'a [Matrix<L, N, P>], size: usize) -> Self {
        Self {
            argument,
            slots,
            size,
            vectors: Vector::zeros(),
        }
    }

    #[inline(always)]
    fn matrix(&self, slot: Slot) -> &'a Matrix<L, N, P> {
        if slot == ARGUMENT {
            self.argument
        } else {
            &self.slots[slot]
        }
    }

    /// The padding of a result holds f(0), which must not count.
    #[inline(always)]
    fn unpadded(&self, column: L::Column) -> L::Column {
        if N > 4 && self.size < N {
            L::with_row(column, N - 1, Vector::zeros())
        } else {
            column
        }
    }
}

impl<L: Layout<N>, const N: usize, const P: usize> Probe for SmallProbe<'_, L, N, P> {
    type Real = L::Real;
    type Lanes = L::Lanes;

    #[inline(always)]
    fn start(&mut self, target: Register, factor: L::Lanes) {
        operation! {
            let mut column = L::Column::zeros();
            for row in 0..N {
                column = L::with_row(column, row, Vector::splat(start_entry(row)));
            }
            self.vectors[target] = Vector::zeros();
            self.vectors[target][0] = self.unpadded(column).times(L::spread(factor));
        }
    }

    #[inline(always)]
    fn apply(&mut self, target: Register, matrix: Slot, source: Register) {
        operation! {
            let (matrix, source) = (self.matrix(matrix), &self.vectors[source]);
            let mut sum = Vector::zeros();
            for inner in 0..N {
                sum = Algebra::<L, N, P>::scaled_plus(matrix[inner], Algebra::<L, N, P>::entry(source, inner), sum);
            }
            self.vectors[target] = sum;
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn disturb(&mut self, target: Register, source: Register) {
        operation! {
            let (sizes, zero) = (Algebra::<L, N, P>::sizes(self.vectors[source]), L::Column::zeros());
            let mut sums = zero;
            for inner in 0..N {
                sums = Algebra::<L, N, P>::sizes(self.argument[inner]).times_plus(L::spread(L::row(&sizes, inner)), sums);
            }
            for part in 0..P {
                self.vectors[target][part] = self.vectors[source][part].if_below(zero, zero.minus(sums), sums);
            }
        }
    }

    #[inline(always)]
    fn subtract(&mut self, target: Register, source: Register, factor: L::Real) {
        operation! {
            self.vectors[target] = self.vectors[source].times_plus(Vector::splat(-factor), self.vectors[target]);
        }
    }

    #[inline(always)]
    fn length(&self, vector: Register) -> L::Lanes {
        operation! {
            let sizes = Algebra::<L, N, P>::sizes(self.vectors[vector]);
            L::largest_row(sizes).plus(L::sum_rows(sizes.times(Vector::zeros())))
        }
    }

    #[inline(always)]
    fn norm(&self, matrix: Slot) -> L::Lanes {
        operation! { L::largest_row(self.unpadded(Algebra::<L, N, P>::row_sums(self.matrix(matrix)))) }
    }
}
