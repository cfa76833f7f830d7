//! One small matrix with a vector for each column: the choice of vectors, and the way in and out.
#![allow(clippy::needless_range_loop)]

use crate::base::entry::{Entry, Real};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_narrow, dispatch_optional};
use matfun_tables::kernels::{Emitted, Kernels};

/// Work on such a matrix.
pub trait OnColumns {
    type Entry: Entry;
    type Output;

    /// For a matrix with `P` parts, of size `N` or above 4 also of size `N − 1`.
    fn run<V, const N: usize, const P: usize>(self) -> Self::Output
    where
        V: Vector<Real = <Self::Entry as Entry>::Real>,
        Emitted: Kernels<N>;
}

/// Does the work in the narrowest vectors that hold a column, if the processor has vectors.
#[inline(always)]
pub fn run<W: OnColumns, const N: usize>(work: W) -> Option<W::Output>
where
    Emitted: Kernels<N>,
{
    if const { N <= 4 || <W::Entry as Entry>::Real::IS_SINGLE } {
        dispatch_narrow(OfSize::<W, N>(work))
    } else {
        dispatch_optional(OfSize::<W, N>(work))
    }
}

struct OfSize<W, const N: usize>(W);

impl<W: OnColumns, const N: usize> OfSize<W, N>
where
    Emitted: Kernels<N>,
{
    #[inline(always)]
    fn in_vectors<V: Vector<Real = <W::Entry as Entry>::Real>>(self) -> W::Output {
        if const { W::Entry::PARTS == 1 } {
            self.0.run::<V, N, 1>()
        } else {
            self.0.run::<V, N, 2>()
        }
    }
}

impl<W: OnColumns, const N: usize> Kernel<<W::Entry as Entry>::Real> for OfSize<W, N>
where
    Emitted: Kernels<N>,
{
    type Output = W::Output;
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    const HAS_SHORT_VECTORS: bool = N * size_of::<<W::Entry as Entry>::Real>() <= 16;

    #[inline(always)]
    fn run<I: InstructionSet<Real = <W::Entry as Entry>::Real>>(self) -> W::Output {
        if const { N <= 2 } {
            self.in_vectors::<I::Two>()
        } else if const { N <= 4 } {
            self.in_vectors::<I::Four>()
        } else {
            self.in_vectors::<I::Eight>()
        }
    }
}

/// Each size gets its own copy, so that the loops unroll.
#[inline(always)]
pub fn load<V: Vector, const N: usize, const P: usize>(
    a: &[V::Real],
    matrix: &mut [[V; P]; N],
    n: usize,
) {
    if N > 4 && n < N {
        matrix[N - 1] = Vector::zeros();
        load_exactly(a, matrix, N - 1)
    } else {
        load_exactly(a, matrix, N)
    }
}

#[inline(always)]
pub fn store<V: Vector, const N: usize, const P: usize>(
    matrix: &[[V; P]; N],
    result: &mut [V::Real],
    n: usize,
) {
    if N > 4 && n < N {
        store_exactly(matrix, result, N - 1)
    } else {
        store_exactly(matrix, result, N)
    }
}

#[inline(always)]
fn load_exactly<V: Vector, const N: usize, const P: usize>(
    a: &[V::Real],
    matrix: &mut [[V; P]; N],
    n: usize,
) {
    let a = &a[..n * n * P];
    for column in 0..n {
        let (entries, mut parts) = (&a[column * n * P..][..n * P], [V::zeros(); P]);
        if const { P == 1 } {
            parts[0] = V::read(entries);
        } else {
            for at in 0..n * P {
                parts[at % P].lanes_mut()[at / P] = entries[at];
            }
        }
        matrix[column] = parts;
    }
}

#[inline(always)]
fn store_exactly<V: Vector, const N: usize, const P: usize>(
    matrix: &[[V; P]; N],
    result: &mut [V::Real],
    n: usize,
) {
    // The caller soon copies the result, and a load that spans two stores waits until both are done.
    // So it is written in whole vectors that do not overlap.
    let (length, result) = (n * n * P, &mut result[..n * n * P]);
    let entry = |at: usize| matrix[at / (n * P)][at % P].lanes()[at / P % n];
    for index in 0..length / V::LANES {
        let mut vector = V::zeros();
        for lane in 0..V::LANES {
            vector.lanes_mut()[lane] = entry(index * V::LANES + lane);
        }
        vector.write(&mut result[index * V::LANES..][..V::LANES]);
    }
    for at in length - length % V::LANES..length {
        result[at] = entry(at);
    }
}
