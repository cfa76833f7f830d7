//! The smallest members of a batch, side by side with one in each SIMD lane.
#![allow(clippy::needless_range_loop)]

use super::solver::Solver;
use super::{Compiled, Task, tiling, unitary};
use crate::backend::layout::MatrixPerLane;
use crate::backend::tile::Tiles;
use crate::backend::{Backend, MOST_SLOTS, X};
use crate::base::allocation::AnySize;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::memory::Heap;
use crate::base::simd::transpose::{gather, scatter};
use crate::base::simd::{
    HAS_VECTORS, InstructionSet, Kernel, Vector, dispatch_optional, first_zeroed,
};
use crate::base::{Error, Order, View};
use crate::functions::SchemeFunction;
use crate::functions::doubt::Run;
use crate::functions::exp::Exp;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// A solver computes whole groups of the members, and answers with how many members those hold.
pub struct Groups<'a, T: Entry> {
    pub task: &'a Task<T>,
    pub n: usize,
    pub members: &'a [T],
    pub results: &'a mut [T],
    /// The members of those groups that must be computed again, alone.
    pub declined: Vec<usize>,
}

pub struct AnyInLanes;

impl<T: Compiled> Solver<Groups<'_, T>> for AnyInLanes {
    type Answer = usize;

    fn applies(groups: &Groups<T>) -> bool {
        #[cfg(feature = "std")]
        if groups.task.method.is_some() {
            return false;
        }
        HAS_VECTORS && groups.task.is_plain() && (2..=4).contains(&groups.n)
    }

    fn solve(groups: &mut Groups<T>) -> Option<usize> {
        match groups.n {
            2 => dispatch_optional(Lanes::<T, 2>(groups)),
            3 => dispatch_optional(Lanes::<T, 3>(groups)),
            _ => dispatch_optional(Lanes::<T, 4>(groups)),
        }
    }
}

/// exp of real 4×4 matrices, where inlining pays.
pub struct InlinedExpInLanes;

impl<T: Compiled> Solver<Groups<'_, T>> for InlinedExpInLanes {
    type Answer = usize;

    fn applies(groups: &Groups<T>) -> bool {
        AnyInLanes::applies(groups)
            && T::PARTS == 1
            && groups.n == 4
            && matches!(groups.task.function, SchemeFunction::Exp(_))
    }

    fn solve(groups: &mut Groups<T>) -> Option<usize> {
        if const { T::PARTS == 1 } {
            dispatch_optional(Lanes::<T, 4, true>(groups))
        } else {
            None
        }
    }
}

struct Lanes<'a, 'b, T: Entry, const N: usize, const INLINED: bool = false>(&'a mut Groups<'b, T>);

impl<T: Compiled, const N: usize, const INLINED: bool> Kernel<T::Real>
    for Lanes<'_, '_, T, N, INLINED>
{
    type Output = usize;

    #[inline(always)]
    fn run<I: InstructionSet<Real = T::Real>>(self) -> usize {
        if const { T::PARTS == 1 } {
            self.groups::<I::Wide, 1>()
        } else {
            self.groups::<I::Wide, 2>()
        }
    }
}

impl<T: Compiled, const N: usize, const INLINED: bool> Lanes<'_, '_, T, N, INLINED> {
    #[inline(always)]
    fn groups<V: Vector<Real = T::Real>, const P: usize>(self) -> usize {
        let Groups {
            task,
            members,
            ref mut results,
            ref mut declined,
            ..
        } = *self.0;
        let (function, length, count) = (task.function, N * N * P, task.profile.results.len());
        let mut storage = [MaybeUninit::uninit(); MOST_SLOTS];
        let mut tiles = Tiles::<MatrixPerLane<V>, N, P, INLINED>::new(
            first_zeroed(&mut storage, task.profile.slots),
            N,
        );
        let groups = members.chunks_exact(N * N * V::LANES);
        let mut done = 0;
        for (group, results) in groups.zip(results.chunks_exact_mut(N * N * V::LANES * count)) {
            let entries = tiles.slots[X].as_flattened_mut().as_flattened_mut();
            gather::<V, P>(reals(group), length, entries);
            tiles.reset();
            let mut start = tiling::start(&tiles, N);
            let norm = start.norm.largest_number();
            let report = if const { INLINED } {
                let exp = Exp {
                    minus_identity: function == SchemeFunction::EXPM1,
                };
                exp.compute::<T, _, true>(task.ladders[0], &mut tiles, start, None)
            } else {
                if task.prepare(&mut tiles) {
                    start.norm = tiles.norm(X);
                }
                let Ok(report) = function.run_in_lanes::<<T::Real as Real>::Complex, V>(
                    task.ladders,
                    &mut tiles,
                    start,
                ) else {
                    break;
                };
                report
            };
            let (run, mut faults) = (Run::new(&task.profile, N, report), V::zeros());
            if !tiling::is_clear(run, norm * task.gain(), &tiles) {
                let mut argument = [[[V::zeros(); N]; N]; P];
                gather::<V, P>(
                    reals(group),
                    length,
                    argument.as_flattened_mut().as_flattened_mut(),
                );
                faults = tiling::doubts(
                    run,
                    (&argument, task.gain()),
                    &tiles,
                    #[inline(always)]
                    |probe| {
                        if const { INLINED } {
                            run.of_commutator(probe, X)
                        } else {
                            function.doubts_in_lanes(run, probe)
                        }
                    },
                );
            }
            for result in 0..count {
                let slot = task.profile.results[result];
                faults = faults.plus(tiles.faults(slot));
                let entries = tiles.slots[slot].as_flattened().as_flattened();
                scatter::<V, P>(
                    entries,
                    &mut reals_mut(results)[result * length..],
                    count * length,
                );
            }
            for (lane, member) in group.chunks_exact(N * N).enumerate() {
                let stands = faults.lanes()[lane] == T::Real::ZERO
                    && match function {
                        SchemeFunction::Unitary(_) => {
                            let result = &mut results[lane * N * N * count..][..N * N * count];
                            finish_unitary(task, N, report, member, result).is_ok()
                        }
                        _ => report.squarings() == 0 || !tiling::is_triangular(member, N),
                    };
                if !stands {
                    declined.push(done + lane);
                }
            }
            done += V::LANES;
        }
        done
    }
}

#[inline(never)]
fn finish_unitary<T: Compiled>(
    task: &Task<T>,
    n: usize,
    report: crate::base::Report,
    entries: &[T],
    result: &mut [T],
) -> Result<(), Error> {
    unitary::check_hermitian(View::square(n, Order::RowMajor, entries))?;
    unitary::finish::<T, AnySize>(task, n, report, result, &mut Heap::new())
}
