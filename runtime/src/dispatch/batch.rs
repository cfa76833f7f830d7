//! Many matrices of one size: the smallest side by side in SIMD lanes, and all on threads.

use super::lanes::{AnyInLanes, Groups, InlinedExpInLanes};
use super::members::Failures;
use super::solver::{Solver, first_that_applies};
use super::{Compiled, Task, unitary};
use crate::base::allocation::AnySize;
use crate::base::entry::{Entry, reals_mut};
use crate::base::memory::Heap;
use crate::base::{Error, Order, View, ViewMut};
use crate::functions::SchemeFunction;
use alloc::vec::Vec;
use num_traits::Float;

/// The least work for which another thread is woken, in multiplications for each product.
#[cfg(feature = "std")]
const LEAST_SHARE: usize = 1 << 15;

/// The caller has checked the lengths, and there is a member.
pub fn run<T: Compiled>(task: &Task<T>, n: usize, members: &[T], results: &mut [T]) -> Failures {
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
    task: Task<T>,
    n: usize,
    first: usize,
    members: &'a [T],
    results: &'a mut [T],
}

impl<T: Compiled> Part<'_, T> {
    #[cfg(not(feature = "std"))]
    fn split(self) -> Failures {
        self.compute()
    }

    #[cfg(feature = "std")]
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
            self.task.threads = crate::base::Threads(threads);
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
                .split_at_mut(cut * n * n * task.profile.results.len()),
        );
        let part = |threads, first, members, results| Part {
            task: Task {
                threads: crate::base::Threads(threads),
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
        let declined = Vec::new();
        let mut lanes = Groups {
            task: &self.task,
            n: self.n,
            members: self.members,
            results: self.results,
            declined,
        };
        let side_by_side = first_that_applies!(lanes: InlinedExpInLanes, AnyInLanes => 0);
        let declined = lanes.declined;
        let count = self.members.len() / (self.n * self.n);
        let mut heap = Heap::new();
        let singly = declined.into_iter().chain(side_by_side..count);
        singly
            .filter_map(|index| self.member(index, &mut heap).err())
            .collect()
    }

    fn member(&mut self, index: usize, heap: &mut Heap<T>) -> Result<(), (usize, Error)> {
        let (task, n, order) = (&self.task, self.n, Order::RowMajor);
        let count = task.profile.results.len();
        let a = View::square(n, order, &self.members[index * n * n..][..n * n]);
        let results = &mut self.results[index * n * n * count..][..n * n * count];
        let view = |entries| ViewMut::square(n, order, entries);
        let outcome = match task.function {
            SchemeFunction::Unitary(_) => unitary::run::<T, AnySize>(task, a, view(results), heap),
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
