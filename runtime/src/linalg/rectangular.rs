//! Products of column-major matrices without gaps, of any shape.

use super::structure::mirror_lower;
use crate::base::entry::Entry;
use crate::base::{Shape, Threads};
use bytemuck::{cast_slice, cast_slice_mut};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::traits::ComplexField;
use faer::{Accum, MatMut, MatRef};

fn view<T: Entry>(entries: &[T], rows: usize) -> MatRef<'_, T::Faer> {
    MatRef::from_column_major_slice(cast_slice(entries), rows, entries.len() / rows)
}

fn view_mut<T: Entry>(entries: &mut [T], rows: usize) -> MatMut<'_, T::Faer> {
    let columns = entries.len() / rows;
    MatMut::from_column_major_slice_mut(cast_slice_mut(entries), rows, columns)
}

/// target ← target + left · right. The target has these rows, and the lengths give the other sizes.
pub fn add_product<T: Entry>(
    target: &mut [T],
    [left, right]: [&[T]; 2],
    rows: usize,
    threads: Threads,
) {
    let (left, right) = (view(left, rows), view(right, left.len() / rows));
    matmul(
        view_mut(target, rows),
        Accum::Add,
        left,
        right,
        T::Faer::one_impl(),
        threads.for_faer(),
    );
}

/// target ← XᵀX, for a real X with these rows.
pub fn gram<T: Entry>(target: &mut [T], x: &[T], rows: usize, threads: Threads) {
    let (n, whole) = (x.len() / rows, BlockStructure::Rectangular);
    triangular::matmul(
        view_mut(target, n),
        BlockStructure::TriangularLower,
        Accum::Replace,
        view(x, rows).transpose(),
        whole,
        view(x, rows),
        whole,
        T::Faer::one_impl(),
        threads.for_faer(),
    );
    mirror_lower(target, Shape::packed(n));
}
