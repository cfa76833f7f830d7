//! exp of one small matrix, with the whole algorithm inlined around its tiles.
//!
//! Arguments and counts travel in registers. A copy of a structure that was just written waits for
//! all earlier work, which costs a third of a 3×3 exp.

use super::tiling::{self, OnTiles, is_triangular, load, start, store};
use crate::backend::layout::ColumnPerVector;
use crate::backend::tile::Tiles;
use crate::backend::{LEAST_SLOTS, X};
use crate::base::Report;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::simd::Vector;
use crate::functions::Entire;
use crate::functions::doubt::Run;
use crate::functions::exp::Exp;
use crate::scheme::select::Ladder;

/// Whether this size has inlined code.
#[inline(always)]
pub const fn takes<T: Entry>(n: usize) -> bool {
    2 <= n && n <= Inlined::<T>::LARGEST
}

/// The products of the scheme and the squarings, or [`DECLINED`].
pub type Counts = (u32, u32);
const DECLINED: Counts = (0, 0);

/// `None` leaves the matrix to the general route.
#[inline(always)]
pub fn report<R>(ladder: Ladder<R>, (products, squarings): Counts) -> Option<Report> {
    let name = ladder
        .iter()
        .find(|rung| rung.scheme.steps.len() == products as usize)
        .map_or("", |rung| rung.name);
    (products != DECLINED.0).then(|| Report::new(name, squarings, products + squarings))
}

#[inline(always)]
pub fn run<T: Entry>(
    ladder: Ladder<T::Real>,
    minus_identity: bool,
    n: usize,
    a: &[T],
    result: &mut [T],
) -> Counts {
    let work = Inlined {
        ladder,
        minus_identity,
        n,
        a,
        result,
    };
    tiling::run(n, work).unwrap_or(DECLINED)
}

struct Inlined<'a, T: Entry> {
    ladder: Ladder<T::Real>,
    minus_identity: bool,
    n: usize,
    a: &'a [T],
    result: &'a mut [T],
}

impl<T: Entry> OnTiles for Inlined<'_, T> {
    type Entry = T;
    type Output = Counts;
    /// Without std the program's size counts for more.
    const LARGEST: usize = 2 << ((T::PARTS == 1) as usize + cfg!(feature = "std") as usize);

    #[inline(always)]
    fn run<V: Vector<Real = T::Real>, const N: usize, const P: usize>(self) -> Counts {
        let Self {
            ladder,
            minus_identity,
            n,
            a,
            result,
        } = self;
        let (n, mut slots) = (if N > 4 { n } else { N }, [Vector::zeros(); LEAST_SLOTS]);
        load(reals(a), &mut slots[X], n);
        let tiles = &mut Tiles::<ColumnPerVector<V>, N, P, true>::new(&mut slots, n);
        let start = start(tiles);
        let report = Exp {
            ladder,
            minus_identity,
            normal: false,
        }
        .run(tiles, start, None);
        store(&tiles.slots[X], reals_mut(result), n);
        let squarings = report.squarings();
        let run = Run {
            function: Entire::Exp { minus_identity },
            n,
            report,
        };
        let stands = tiles.faults(X) == T::Real::ZERO
            && tiling::stands(run, start.norm, a, tiles)
            && (squarings == 0 || !is_triangular(a, n));
        if stands {
            (report.products() - squarings, squarings)
        } else {
            DECLINED
        }
    }
}
