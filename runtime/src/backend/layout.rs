//! The two ways to lay small matrices in vectors.
#![allow(clippy::needless_range_loop)]

use crate::base::entry::Real;
use crate::base::simd::Vector;
use core::marker::PhantomData;

/// How the rows of a column sit in a vector.
pub trait Layout<const N: usize> {
    type Real: Real;
    type Column: Vector<Real = Self::Real>;
    /// One real for each matrix.
    type Lanes: Vector<Real = Self::Real>;
    /// The share of a matrix that a linear combination takes at a time.
    type Piece: Vector<Real = Self::Real>;

    fn row(column: &Self::Column, row: usize) -> Self::Lanes;
    /// A column with `value` in every row.
    fn spread(value: Self::Lanes) -> Self::Column;
    /// `column` with one row taken from `source`.
    fn with_row(column: Self::Column, row: usize, source: Self::Column) -> Self::Column;
    fn sum_rows(column: Self::Column) -> Self::Lanes;
    fn largest_row(column: Self::Column) -> Self::Lanes;
}

/// One matrix, with a vector for each column. Lanes past the last row are zero.
pub struct ColumnPerVector<V>(PhantomData<V>);

impl<V: Vector, const N: usize> Layout<N> for ColumnPerVector<V> {
    type Real = V::Real;
    type Column = V;
    type Lanes = V::Real;
    type Piece = [V; N];

    #[inline(always)]
    fn row(column: &V, row: usize) -> V::Real {
        if const { V::LANES > 4 } {
            column.lane_from_memory(row)
        } else {
            column.lanes()[row]
        }
    }
    #[inline(always)]
    fn spread(value: V::Real) -> V {
        V::splat(value)
    }
    #[inline(always)]
    fn with_row(column: V, row: usize, source: V) -> V {
        // A constant mask, so that the compiler emits one blend.
        let mut unit = V::zeros();
        unit.lanes_mut()[row] = V::Real::ONE;
        V::zeros().if_below(unit, source, column)
    }
    #[inline(always)]
    fn sum_rows(column: V) -> V::Real {
        column.sum()
    }
    #[inline(always)]
    fn largest_row(column: V) -> V::Real {
        column.largest()
    }
}

/// A matrix in each lane, with a vector for each entry.
#[cfg(feature = "alloc")]
pub struct MatrixPerLane<V>(PhantomData<V>);

#[cfg(feature = "alloc")]
impl<V: Vector, const N: usize> Layout<N> for MatrixPerLane<V> {
    type Real = V::Real;
    type Column = [V; N];
    type Lanes = V;
    type Piece = [[V; N]; N];

    #[inline(always)]
    fn row(column: &[V; N], row: usize) -> V {
        column[row]
    }
    #[inline(always)]
    fn spread(value: V) -> [V; N] {
        [value; N]
    }
    #[inline(always)]
    fn with_row(mut column: [V; N], row: usize, source: [V; N]) -> [V; N] {
        column[row] = source[row];
        column
    }
    #[inline(always)]
    fn sum_rows(column: [V; N]) -> V {
        let mut total = column[0];
        for row in 1..N {
            total = total.plus(column[row]);
        }
        total
    }
    #[inline(always)]
    fn largest_row(column: [V; N]) -> V {
        let mut most = column[0];
        for row in 1..N {
            most = most.larger(column[row]);
        }
        most
    }
}
