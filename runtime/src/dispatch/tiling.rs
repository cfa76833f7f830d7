//! What the routes on tiles share: the choice of vectors, the way in and out, and the matrices that
//! they decline.
#![allow(clippy::needless_range_loop)]

use crate::backend::layout::{ColumnPerVector, Layout};
use crate::backend::probe::{ARGUMENT, Probe};
use crate::backend::tile::{Tile, Tiles};
use crate::backend::tile_probe::TileProbe;
use crate::backend::{Backend, X};
use crate::base::Shape;
use crate::base::entry::{Entry, Real, reals};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_optional};
use crate::functions::doubt::Run;
use crate::linalg::structure::Structure;
use crate::scheme::Start;
use crate::scheme::select::Limits;

/// A matrix that needs more squarings goes the dense route, which balances it.
const MOST_SQUARINGS: u32 = 12;

/// Work on one matrix, with a vector for each column.
pub trait OnTiles {
    type Entry: Entry;
    type Output;
    /// No code is compiled for larger sizes.
    const LARGEST: usize;

    /// For a matrix with `P` parts, of size `N` or above 4 also of size `N − 1`.
    fn run<V, const N: usize, const P: usize>(self) -> Self::Output
    where
        V: Vector<Real = <Self::Entry as Entry>::Real>;
}

/// Does the work in the narrowest vectors that hold a column, if there are tiles for this size.
#[inline(always)]
pub fn run<W: OnTiles, const N: usize>(work: W) -> Option<W::Output> {
    if const { N <= W::LARGEST } {
        dispatch_optional(OfSize::<W, N>(work))
    } else {
        None
    }
}

struct OfSize<W, const N: usize>(W);

impl<W: OnTiles, const N: usize> OfSize<W, N> {
    #[inline(always)]
    fn in_vectors<V: Vector<Real = <W::Entry as Entry>::Real>>(self) -> W::Output {
        if const { W::Entry::PARTS == 1 } {
            self.0.run::<V, N, 1>()
        } else {
            self.0.run::<V, N, 2>()
        }
    }
}

impl<W: OnTiles, const N: usize> Kernel<<W::Entry as Entry>::Real> for OfSize<W, N> {
    type Output = W::Output;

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

#[inline(always)]
pub fn start<B: Backend + ?Sized>(tiles: &B, size: usize) -> Start<B::Lanes> {
    let limits = Limits {
        balancing_penalty: B::Real::ONE,
        top_only: false,
        most_squarings: MOST_SQUARINGS,
    };
    Start {
        size,
        norm: tiles.norm(X),
        halvings: 0,
        limits,
    }
}

/// Whether the results are spared the probe, for an argument of this norm.
#[inline(always)]
pub fn is_clear<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool>(
    run: Run,
    norm: L::Real,
    tiles: &Tiles<'_, L, N, P, INLINED>,
) -> bool {
    // Padding would count in the trace.
    !run.needs_probe(norm) || run.n == N && run.is_tame(tiles, norm, tiles.norm(X))
}

/// Not zero in the lanes whose results are in doubt, by the function's own `test`. The argument is
/// `gain` times the caller's matrix.
#[inline(always)]
pub fn doubts<L: Layout<N>, const N: usize, const P: usize, const INLINED: bool>(
    run: Run,
    (matrix, gain): (&Tile<L::Column, N, P>, L::Real),
    tiles: &Tiles<'_, L, N, P, INLINED>,
    test: impl FnOnce(&mut TileProbe<L, N, P, INLINED>) -> L::Lanes,
) -> L::Lanes {
    let mut probe = TileProbe::<L, N, P, INLINED>::new(matrix, tiles.slots, run.n);
    if run.is_long(probe.norm(ARGUMENT).largest_number() * gain) {
        Vector::constant(1.0)
    } else {
        test(&mut probe)
    }
}

/// Whether the results for the one matrix `a`, of this norm, are beyond doubt.
#[inline(always)]
pub fn stands<
    T: Entry,
    V: Vector<Real = T::Real>,
    const N: usize,
    const P: usize,
    const INLINED: bool,
>(
    run: Run,
    (a, norm, gain): (&[T], T::Real, T::Real),
    tiles: &Tiles<'_, ColumnPerVector<V>, N, P, INLINED>,
    test: impl FnOnce(&mut TileProbe<ColumnPerVector<V>, N, P, INLINED>) -> T::Real,
) -> bool {
    if is_clear(run, norm * gain, tiles) {
        return true;
    }
    let mut matrix = Vector::zeros();
    load(reals(a), &mut matrix, run.n);
    doubts(run, (&matrix, gain), tiles, test) == T::Real::ZERO
}

/// A triangular matrix is better squared on the dense route, which knows its exact diagonals.
#[inline(always)]
pub fn is_triangular<T: Entry>(a: &[T], n: usize) -> bool {
    (a[1] == T::default() || a[n] == T::default())
        && Structure::of(a, Shape::packed(n)).is_triangular()
}

/// Each size gets its own copy, so that the loops unroll.
#[inline(always)]
pub fn load<V: Vector, const N: usize, const P: usize>(
    a: &[V::Real],
    tile: &mut Tile<V, N, P>,
    n: usize,
) {
    if N > 4 && n < N {
        load_exactly(a, tile, N - 1)
    } else {
        load_exactly(a, tile, N)
    }
}

#[inline(always)]
pub fn store<V: Vector, const N: usize, const P: usize>(
    tile: &Tile<V, N, P>,
    result: &mut [V::Real],
    n: usize,
) {
    if N > 4 && n < N {
        store_exactly(tile, result, N - 1)
    } else {
        store_exactly(tile, result, N)
    }
}

#[inline(always)]
fn load_exactly<V: Vector, const N: usize, const P: usize>(
    a: &[V::Real],
    tile: &mut Tile<V, N, P>,
    n: usize,
) {
    let a = &a[..n * n * P];
    for column in 0..n {
        let entries = &a[column * n * P..][..n * P];
        if const { P == 1 } {
            tile[0][column] = V::read(entries);
        } else {
            for at in 0..n * P {
                tile[at % P][column].lanes_mut()[at / P] = entries[at];
            }
        }
    }
}

#[inline(always)]
fn store_exactly<V: Vector, const N: usize, const P: usize>(
    tile: &Tile<V, N, P>,
    result: &mut [V::Real],
    n: usize,
) {
    let result = &mut result[..n * n * P];
    for column in 0..n {
        let entries = &mut result[column * n * P..][..n * P];
        if const { P == 1 } {
            tile[0][column].write(entries);
        } else {
            for at in 0..n * P {
                entries[at] = tile[at % P][column].lanes()[at / P];
            }
        }
    }
}
