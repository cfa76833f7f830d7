//! Products too large for the cache, on faer's packed and threaded kernels.

use super::product::{self, Product};
use super::structure::Structure;
use crate::base::Shape;
use crate::base::Threads;
use crate::base::entry::Entry;
use bytemuck::{cast_slice, cast_slice_mut};
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::traits::ComplexField;
use faer::{Accum, MatMut, MatRef};

/// Up to this many bytes in a matrix, packing costs more than it saves.
const UNPACKED_BYTES: usize = 200 << 10;

pub fn multiply<T: Entry>(product: Product<'_, T>, threads: Threads) {
    if threads.0 == 1 && size_of_val(product.left) <= UNPACKED_BYTES {
        return product::multiply(product);
    }
    let Product {
        target,
        left,
        right,
        shape,
        structure,
        add,
    } = product;
    let (n, stride) = (shape.n, shape.stride);
    let (formed, factors) = match structure {
        Structure::General => (BlockStructure::Rectangular, BlockStructure::Rectangular),
        Structure::Hermitian => (BlockStructure::TriangularLower, BlockStructure::Rectangular),
        Structure::Upper => (
            BlockStructure::TriangularUpper,
            BlockStructure::TriangularUpper,
        ),
        Structure::Lower => (
            BlockStructure::TriangularLower,
            BlockStructure::TriangularLower,
        ),
    };
    if structure.is_triangular() && !add {
        target.fill(T::default());
    }
    let view =
        |matrix| MatRef::<T::Faer>::from_column_major_slice_with_stride(matrix, n, n, stride);
    triangular::matmul(
        MatMut::<T::Faer>::from_column_major_slice_with_stride_mut(
            cast_slice_mut(target),
            n,
            n,
            stride,
        ),
        formed,
        if add { Accum::Add } else { Accum::Replace },
        view(cast_slice(left)),
        factors,
        view(cast_slice(right)),
        factors,
        T::Faer::one_impl(),
        threads.for_faer(),
    );
}

/// target ← left · right, for packed matrices.
pub fn multiply_packed<T: Entry>(
    n: usize,
    target: &mut [T],
    left: &[T],
    right: &[T],
    threads: Threads,
) {
    let (shape, structure) = (Shape::packed(n), Structure::General);
    multiply(
        Product {
            target,
            left,
            right,
            shape,
            structure,
            add: false,
        },
        threads.for_size(n),
    );
}
