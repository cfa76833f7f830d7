//! Many matrices of one size: the smallest side by side in SIMD lanes, and all on threads.
#![allow(clippy::needless_range_loop)]

use super::members::Failures;
use super::{Compiled, Task, tiling, unitary};
use crate::backend::layout::MatrixPerLane;
use crate::backend::tile::Tiles;
use crate::backend::{Backend, MOST_SLOTS, X};
use crate::base::allocation::AnySize;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::memory::Heap;
use crate::base::simd::transpose::{gather, scatter};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_optional, first_zeroed};
use crate::base::{Error, Order, Threads, View, ViewMut};
use crate::functions::Entire;
use crate::functions::doubt::Run;
use core::mem::MaybeUninit;
use num_traits::Float;

/// The least work for which another thread is woken, in multiplications for each product.
const LEAST_SHARE: usize = 1 << 15;

/// The caller has checked the lengths, and there is a member.
pub fn run<T: Compiled>(
    task: &Task<T::Real>,
    n: usize,
    members: &[T],
    results: &mut [T],
) -> Failures {
    Part {
        task: *task,
        n,
        first: 0,
        members,
        results,
    }
    .split()
}

/// Some members of a batch, from the one with index `first`.
struct Part<'a, T: Entry> {
    task: Task<T::Real>,
    n: usize,
    first: usize,
    members: &'a [T],
    results: &'a mut [T],
}

impl<T: Compiled> Part<'_, T> {
    fn split(mut self) -> Failures {
        let Self {
            task,
            n,
            first,
            members,
            ..
        } = self;
        let count = members.len() / (n * n);
        let threads = if members.len() * n < 2 * LEAST_SHARE {
            1
        } else {
            task.threads.available()
        };
        if threads == 1 || count == 1 {
            self.task.threads = Threads(threads);
            return self.compute();
        }
        // Whole groups of lanes, so that the threads do not change which members share a plan.
        let grain = if n <= 4 {
            crate::base::simd::MOST_LANES
        } else {
            1
        };
        let cut = (count * (threads / 2) / threads)
            .max(1)
            .next_multiple_of(grain);
        let (members, results) = (
            members.split_at(cut * n * n),
            self.results
                .split_at_mut(cut * n * n * task.function.results()),
        );
        let part = |threads, first, members, results| Part {
            task: Task {
                threads: Threads(threads),
                ..task
            },
            n,
            first,
            members,
            results,
        };
        let low = part(threads / 2, first, members.0, results.0);
        let high = part(threads - threads / 2, first + cut, members.1, results.1);
        let (mut failures, later) = rayon::join(|| low.split(), || high.split());
        failures.extend(later);
        failures
    }

    fn compute(mut self) -> Failures {
        let mut declined = Vec::new();
        let (part, list) = (&mut self, &mut declined);
        let side_by_side = match part.n {
            _ if part.task.method.is_some() => None,
            2 => dispatch_optional(Lanes::<T, 2> {
                part,
                declined: list,
            }),
            3 => dispatch_optional(Lanes::<T, 3> {
                part,
                declined: list,
            }),
            4 if const { T::PARTS == 1 } && matches!(part.task.function, Entire::Exp { .. }) => {
                dispatch_optional(Lanes::<T, 4, true> {
                    part,
                    declined: list,
                })
            }
            4 => dispatch_optional(Lanes::<T, 4> {
                part,
                declined: list,
            }),
            _ => None,
        };
        let count = self.members.len() / (self.n * self.n);
        let mut heap = Heap::new();
        let singly = declined.into_iter().chain(side_by_side.unwrap_or(0)..count);
        singly
            .filter_map(|index| self.member(index, &mut heap).err())
            .collect()
    }

    fn member(&mut self, index: usize, heap: &mut Heap<T>) -> Result<(), (usize, Error)> {
        let (task, n, order) = (&self.task, self.n, Order::RowMajor);
        let count = task.function.results();
        let a = View::square(n, order, &self.members[index * n * n..][..n * n]);
        let results = &mut self.results[index * n * n * count..][..n * n * count];
        let view = |entries| ViewMut::square(n, order, entries);
        let outcome = match task.function {
            Entire::Unitary(_) => unitary::run::<T, AnySize>(task, a, view(results), heap),
            _ if count == 1 => super::single::<T, AnySize>(task, a, &mut [view(results)], heap),
            _ => {
                let mut views = ViewMut::gather(results.chunks_mut(n * n).map(view));
                super::single::<T, AnySize>(task, a, &mut views[..count], heap)
            }
        };
        outcome.map(|_| ()).map_err(|error| {
            reals_mut(&mut self.results[index * n * n * count..][..n * n * count])
                .fill(Float::nan());
            (self.first + index, error)
        })
    }
}

/// Computes whole groups of members, one in each lane, and returns how many members those hold.
struct Lanes<'a, 'b, T: Entry, const N: usize, const INLINED: bool = false> {
    part: &'a mut Part<'b, T>,
    declined: &'a mut Vec<usize>,
}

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
        let Part {
            ref task,
            members,
            ref mut results,
            ..
        } = *self.part;
        let (function, length) = (task.function, N * N * P);
        let count = function.results();
        let mut storage = [MaybeUninit::uninit(); MOST_SLOTS];
        let mut tiles = Tiles::<MatrixPerLane<V>, N, P, INLINED>::new(
            first_zeroed(&mut storage, function.slots()),
            N,
        );
        let groups = members.chunks_exact(N * N * V::LANES);
        let mut done = 0;
        for (group, results) in groups.zip(results.chunks_exact_mut(N * N * V::LANES * count)) {
            let entries = tiles.slots[X].as_flattened_mut().as_flattened_mut();
            gather::<V, P>(reals(group), length, entries);
            tiles.reset();
            let norm = tiles.norm(X).largest_number();
            let report = if const { INLINED } {
                task.exp_on_tiles(&mut tiles)
            } else {
                task.on_tiles(&mut tiles)
            };
            let (run, mut faults) = (
                Run {
                    function,
                    n: N,
                    report,
                },
                V::zeros(),
            );
            if !tiling::is_clear(run, norm, &tiles) {
                let mut argument = [[[V::zeros(); N]; N]; P];
                gather::<V, P>(
                    reals(group),
                    length,
                    argument.as_flattened_mut().as_flattened_mut(),
                );
                faults = tiling::doubts(run, &argument, &tiles);
            }
            for result in 0..count {
                let slot = function.result(result);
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
                        Entire::Unitary(_) => {
                            let result = &mut results[lane * N * N * count..][..N * N * count];
                            finish_unitary(task, N, report, member, result).is_ok()
                        }
                        _ => report.squarings() == 0 || !tiling::is_triangular(member, N),
                    };
                if !stands {
                    self.declined.push(done + lane);
                }
            }
            done += V::LANES;
        }
        done
    }
}

#[inline(never)]
fn finish_unitary<T: Compiled>(
    task: &Task<T::Real>,
    n: usize,
    report: crate::base::Report,
    entries: &[T],
    result: &mut [T],
) -> Result<(), Error> {
    unitary::check_hermitian(View::square(n, Order::RowMajor, entries))?;
    unitary::finish::<T, AnySize>(task, n, report, result, &mut Heap::new())
}
