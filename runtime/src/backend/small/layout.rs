//! The two ways to lay small matrices in vectors.
#![allow(clippy::needless_range_loop)]

use crate::base::entry::Real;
use crate::base::simd::{MOST_LANES, Vector};
use core::marker::PhantomData;

/// How the rows of a column sit in a vector.
pub trait Layout<const N: usize> {
    type Real: Real;
    type Column: Vector<Real = Self::Real>;
    /// One real for each matrix.
    type Lanes: Vector<Real = Self::Real>;

    /// c + a·b, rounded as in a column.
    fn times_plus(a: Self::Lanes, b: Self::Lanes, c: Self::Lanes) -> Self::Lanes;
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

    #[inline(always)]
    fn times_plus(a: V::Real, b: V::Real, c: V::Real) -> V::Real {
        V::real_times_plus(a, b, c)
    }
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
        // A constant row becomes one blend. Another takes its mask from memory that is long written.
        let window = &const {
            let mut window = [V::Real::ZERO; 2 * MOST_LANES];
            window[MOST_LANES] = V::Real::MINUS_ONE;
            window
        };
        V::read(&window[MOST_LANES - row..][..V::LANES]).if_marked(source, column)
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

    #[inline(always)]
    fn times_plus(a: V, b: V, c: V) -> V {
        a.times_plus(b, c)
    }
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
