//! The probe of matrices on tiles.
#![allow(clippy::needless_range_loop)]

use super::Slot;
use super::layout::Layout;
use super::probe::{ARGUMENT, Probe, REGISTERS, Register, start_entry};
use super::tile::{Tile, operation};
use crate::base::simd::Vector;

pub struct TileProbe<'a, L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> {
    argument: &'a Tile<L::Column, N, P>,
    slots: &'a [Tile<L::Column, N, P>],
    size: usize,
    vectors: [[L::Column; P]; REGISTERS],
}

impl<'a, L: Layout<N>, const N: usize, const P: usize, const INLINED: bool>
    TileProbe<'a, L, N, P, INLINED>
{
    /// For matrices of this size, which are padded up to `N`.
    #[inline(always)]
    pub fn new(
        argument: &'a Tile<L::Column, N, P>,
        slots: &'a [Tile<L::Column, N, P>],
        size: usize,
    ) -> Self {
        Self {
            argument,
            slots,
            size,
            vectors: Vector::zeros(),
        }
    }

    #[inline(always)]
    fn matrix(&self, slot: Slot) -> &'a Tile<L::Column, N, P> {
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

impl<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool> Probe
    for TileProbe<'_, L, N, P, INLINED>
{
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
            let (matrix, mut sums) = (self.matrix(matrix), [[L::Column::zeros(); P]; P]);
            for inner in 0..N {
                for index in 0..P * P {
                    let entry = L::spread(L::row(&self.vectors[source][index % P], inner));
                    let sum = &mut sums[index / P][index % P];
                    *sum = matrix[index / P][inner].times_plus(entry, *sum);
                }
            }
            if const { P == 2 } {
                sums[0][0] = sums[0][0].minus(sums[P - 1][P - 1]);
                sums[0][P - 1] = sums[0][P - 1].plus(sums[P - 1][0]);
            }
            self.vectors[target] = sums[0];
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
            let parts = self.vectors[vector].magnitude();
            let sizes = if const { P == 2 } { parts[0].plus(parts[P - 1]) } else { parts[0] };
            L::largest_row(sizes).plus(L::sum_rows(sizes.times(Vector::zeros())))
        }
    }

    #[inline(always)]
    fn norm(&self, matrix: Slot) -> L::Lanes {
        operation! { L::largest_row(self.unpadded(super::tile::sum_columns(self.matrix(matrix)))) }
    }
}
