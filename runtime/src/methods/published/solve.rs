//! The quotient of a Padé approximant.

use crate::backend::Slot;
use crate::backend::dense::Dense;
use crate::base::entry::Entry;
use bytemuck::{cast_slice, cast_slice_mut};
use faer::linalg::solvers::Solve;
use faer::{MatMut, MatRef};

/// numerator ← denominator⁻¹ · numerator.
pub fn divide<T: Entry>(dense: &mut Dense<T>, numerator: Slot, denominator: Slot) {
    let (n, stride) = (dense.shape.n, dense.shape.stride);
    let below = cast_slice(dense.slots[denominator]);
    let factors = MatRef::<T::Faer>::from_column_major_slice_with_stride(below, n, n, stride)
        .partial_piv_lu();
    let above = cast_slice_mut(dense.slots[numerator]);
    factors.solve_in_place(MatMut::<T::Faer>::from_column_major_slice_with_stride_mut(
        above, n, n, stride,
    ));
}
