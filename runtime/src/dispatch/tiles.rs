//! The short cut for any function of one small matrix, with its derivative or without.

use super::compiled::{OnTilesOf, on_tiles};
use super::solver::Solver;
use super::tiling::{self, OnTiles, is_triangular, load, stands, store};
use super::{Compiled, Outcome, Problem, Results, Task};
use crate::backend::layout::ColumnPerVector;
use crate::backend::pair::{NoTape, Pair};
use crate::backend::tile::Tiles;
use crate::backend::{AnyBackend, Backend, LEAST_SLOTS, X};
use crate::base::Report;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::memory::PAIRED_SLOTS;
use crate::base::simd::scratch::Scratch;
use crate::base::simd::{HAS_VECTORS, InstructionSet, Kernel, Vector, dispatch_optional};
use crate::functions::SchemeFunction;
use crate::functions::doubt::Run;
use crate::functions::exp::Exp;

pub(super) struct AnyOnTiles;

impl<T: Compiled> Solver<Problem<'_, '_, T>> for AnyOnTiles {
    type Answer = Outcome;

    #[inline(always)]
    fn applies(problem: &Problem<T>) -> bool {
        HAS_VECTORS && problem.task.is_plain() && (2..=Work::<T>::LARGEST).contains(&problem.n)
    }

    #[inline(always)]
    fn solve(problem: &mut Problem<T>) -> Option<Outcome> {
        let task = *problem.task;
        let work = Work::of(&task, problem);
        on_tiles!(T, work.n, any_function(work)).map(Ok)
    }
}

/// exp with its derivative for a real matrix of size 7 or 8, where inlining pays.
pub(super) struct InlinedExpPair;

impl<T: Compiled> Solver<Problem<'_, '_, T>> for InlinedExpPair {
    type Answer = Outcome;

    #[inline(always)]
    fn applies(problem: &Problem<T>) -> bool {
        let task = problem.task;
        HAS_VECTORS
            && T::PARTS == 1
            && matches!(task.function, SchemeFunction::Exp(_))
            && task.is_plain()
            && matches!(problem.n, 7 | 8)
    }

    #[inline(always)]
    fn solve(problem: &mut Problem<T>) -> Option<Outcome> {
        T::inlined_exp_pair(Work::of(&{ *problem.task }, problem)).map(Ok)
    }
}

/// With a direction, the results are the function's last and its derivative.
pub struct Work<'a, 'b, T: Entry> {
    task: &'a Task<T>,
    n: usize,
    a: &'a [T],
    direction: Option<&'a [T]>,
    results: Results<'a, 'b, T>,
}

impl<'a, 'b, T: Compiled> Work<'a, 'b, T> {
    #[inline(always)]
    fn of(task: &'a Task<T>, problem: &'a mut Problem<'_, 'b, T>) -> Self {
        Self {
            task,
            n: problem.n,
            a: problem.a.entries,
            direction: problem.direction,
            results: problem.results,
        }
    }
}

#[inline(always)]
pub fn run<T: Entry, const N: usize>(work: Work<T>) -> Option<Report> {
    let Work {
        n, a, direction, ..
    } = work;
    let report = tiling::run::<_, N>(work)??;
    (report.squarings() == 0 || direction.is_some() || !is_triangular(a, n)).then_some(report)
}

/// Compiled once for all sizes.
#[inline(never)]
fn run_paired<T: Entry>(
    task: &Task<T>,
    n: usize,
    tiles: &mut AnyBackend<T::Real>,
) -> Option<Report> {
    let pair = &mut Pair {
        inner: tiles,
        gap: task.profile.slots,
        values: NoTape,
    };
    task.prepare(pair);
    let start = tiling::start(pair, n);
    task.run(pair, start).ok().map(Report::with_tangents)
}

impl<T: Entry> OnTiles for Work<'_, '_, T> {
    type Entry = T;
    type Output = Option<Report>;
    const LARGEST: usize = 8;

    #[inline(always)]
    fn run<V: Vector<Real = T::Real>, const N: usize, const P: usize>(self) -> Option<Report> {
        let Work {
            task,
            n,
            a,
            direction,
            results,
        } = self;
        let gap = task.profile.slots;
        let mut scratch = Scratch::borrow()?;
        let slots = scratch.vectors::<_, PAIRED_SLOTS>();
        slots[X] = Vector::zeros();
        load(reals(a), &mut slots[X], n);
        if let Some(direction) = direction {
            slots[X + gap] = Vector::zeros();
            load(reals(direction), &mut slots[X + gap], n);
        }
        let mut tiles = Tiles::<ColumnPerVector<V>, N, P, false>::new(slots, n);
        let mut start = tiling::start(&tiles, n);
        let norm = start.norm;
        let report = match direction {
            Some(_) => run_paired(task, n, &mut tiles)?,
            None => {
                if task.prepare(&mut tiles) {
                    start.norm = tiles.norm(X);
                }
                task.run(&mut tiles, start).ok()?
            }
        };
        for (index, result) in results.iter_mut().enumerate() {
            let slot = match direction {
                Some(_) => task.last_result() + index * gap,
                None => task.profile.results[index],
            };
            store(&tiles.slots[slot], reals_mut(result.entries), n);
            if tiles.faults(slot) != T::Real::ZERO {
                return None;
            }
        }
        let run = Run::new(&task.profile, n, report);
        stands(
            run,
            (a, norm, task.gain()),
            &tiles,
            #[inline(always)]
            |probe| task.code.doubts(task.function, run, probe, false),
        )
        .then_some(report)
    }
}

#[inline(always)]
pub fn run_inlined_pair<T: Entry>(work: Work<T>) -> Option<Report> {
    if const { T::PARTS == 1 } {
        dispatch_optional(InlinedPair(work))?
    } else {
        None
    }
}

struct InlinedPair<'a, 'b, T: Entry>(Work<'a, 'b, T>);

impl<T: Entry> Kernel<T::Real> for InlinedPair<'_, '_, T> {
    type Output = Option<Report>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = T::Real>>(self) -> Option<Report> {
        let Work {
            task,
            n,
            a,
            direction,
            results,
        } = self.0;
        let (gap, values) = (LEAST_SLOTS, NoTape);
        let mut slots = [Vector::zeros(); 2 * LEAST_SLOTS];
        load(reals(a), &mut slots[X], n);
        load(reals(direction?), &mut slots[X + gap], n);
        let inner = &mut Tiles::<ColumnPerVector<I::Eight>, 8, 1, true>::new(&mut slots, n);
        let (exp, start) = (
            Exp {
                minus_identity: task.function == SchemeFunction::EXPM1,
            },
            tiling::start(inner, n),
        );
        let report = exp.compute::<T, _, true>(
            task.ladders[0],
            &mut Pair { inner, gap, values },
            start,
            None,
        );
        store(&inner.slots[X], reals_mut(results[0].entries), n);
        store(&inner.slots[X + gap], reals_mut(results[1].entries), n);
        let run = Run::new(&task.profile, n, report);
        (inner.faults(X) + inner.faults(X + gap) == T::Real::ZERO
            && stands(
                run,
                (a, start.norm, Real::ONE),
                inner,
                #[inline(always)]
                |probe| run.of_commutator(probe, X),
            ))
        .then_some(report.with_tangents())
    }
}
