//! exp of one small matrix, with the whole algorithm inlined around its tiles.
//!
//! Arguments and counts travel in registers. A copy of a structure that was just written waits for
//! all earlier work, which costs a third of a 3×3 exp.

use super::compiled::{OnTilesOf, on_tiles};
use super::solver::Solver;
use super::tiling::{self, OnTiles, is_triangular, load, start, store};
use super::{Compiled, Outcome, Problem};
use crate::backend::layout::ColumnPerVector;
use crate::backend::tile::Tiles;
use crate::backend::{LEAST_SLOTS, X};
use crate::base::Report;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::simd::{HAS_VECTORS, Vector};
use crate::functions::SchemeFunction;
use crate::functions::algorithm::Algorithm;
use crate::functions::doubt::Run;
use crate::functions::exp::Exp;
use crate::scheme::select::Ladder;

pub(super) struct InlinedExp;

impl<T: Compiled> Solver<Problem<'_, '_, T>> for InlinedExp {
    type Answer = Outcome;

    #[inline(always)]
    fn applies(problem: &Problem<T>) -> bool {
        let (task, n) = (problem.task, problem.n);
        HAS_VECTORS
            && matches!(task.function, SchemeFunction::Exp(_))
            && task.is_plain()
            && 2 <= n
            && n <= Inlined::<T>::LARGEST
    }

    #[inline(always)]
    fn solve(problem: &mut Problem<T>) -> Option<Outcome> {
        let (ladder, n) = (problem.task.ladders[0], problem.n);
        let minus_identity = problem.task.function == SchemeFunction::EXPM1;
        let (a, result) = (problem.a.entries, &mut *problem.results[0].entries);
        report(
            ladder,
            on_tiles!(T, n, inlined_exp(ladder, minus_identity, n, a, result)),
        )
        .map(Ok)
    }
}

/// The products of the scheme and the squarings, or [`DECLINED`].
pub type Counts = (u32, u32);
const DECLINED: Counts = (0, 0);

#[inline(always)]
fn report<R>(ladder: Ladder<R>, (products, squarings): Counts) -> Option<Report> {
    let name = ladder
        .iter()
        .find(|rung| rung.scheme.steps.len() == products as usize)
        .map_or("", |rung| rung.name);
    (products != DECLINED.0).then(|| Report::new(name, squarings, products + squarings))
}

#[inline(always)]
pub fn run<T: Entry, const N: usize>(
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
    tiling::run::<_, N>(work).unwrap_or(DECLINED)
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
        let (exp, start) = (Exp { minus_identity }, start(tiles, n));
        let report = exp.compute::<T, _, true>(ladder, tiles, start, None);
        store(&tiles.slots[X], reals_mut(result), n);
        let squarings = report.squarings();
        let run = Run::new(&exp.profile(), n, report);
        let stands = tiles.faults(X) == T::Real::ZERO
            && tiling::stands(
                run,
                (a, start.norm, Real::ONE),
                tiles,
                #[inline(always)]
                |probe| run.of_commutator(probe, X),
            )
            && (squarings == 0 || !is_triangular(a, n));
        if stands {
            (report.products() - squarings, squarings)
        } else {
            DECLINED
        }
    }
}
