//! Many matrices of one size: the smallest side by side in SIMD lanes, and all on threads.

use super::exp_in_lanes::ExpInLanes;
use super::groups::{self, Groups};
use super::lanes::AnyInLanes;
use super::members::{Failures, Members};
use super::solver::Solver;
use super::{Compiled, Outcome, Task, unitary};
use crate::base::allocation::AnySize;
use crate::base::entry::reals_mut;
use crate::base::memory::Heap;
use crate::base::{Order, View, ViewMut};
use crate::functions::SchemeFunction;
use num_traits::Float;

/// The least work for which another thread is woken, in multiplications for each product.
#[cfg(feature = "std")]
const LEAST_SHARE: usize = 1 << 15;

/// The caller has checked the lengths, and there is a member. The first has the index `first`.
pub fn run<T: Compiled>(task: &Task<T>, members: Members<'_, T>, first: usize) -> Failures {
    #[cfg(feature = "std")]
    {
        let (count, work) = (members.count(), members.arguments.len() * members.n);
        let threads = if work < 2 * LEAST_SHARE {
            1
        } else {
            task.threads.available()
        };
        let with = |threads| Task {
            threads: crate::base::Threads(threads),
            ..*task
        };
        if threads == 1 || count == 1 {
            return compute(&with(threads), members, first);
        }
        let grain = if super::lanes::takes::<T>(members.n) {
            groups::GRAIN
        } else {
            1
        };
        let cut = (count * (threads / 2) / threads)
            .max(1)
            .next_multiple_of(grain);
        let [low, high] = members.split_at(cut);
        let (mut failures, later) = rayon::join(
            || run(&with(threads / 2), low, first),
            || run(&with(threads - threads / 2), high, first + cut),
        );
        failures.extend(later);
        failures
    }
    #[cfg(not(feature = "std"))]
    compute(task, members, first)
}

fn in_lanes<T: Compiled>(mut groups: Groups<'_, T>) -> Option<()> {
    #[cfg(feature = "std")]
    if groups.task.method.is_some() {
        return None;
    }
    if ExpInLanes::applies(&groups) {
        ExpInLanes::solve(&mut groups)
    } else if AnyInLanes::applies(&groups) {
        AnyInLanes::solve(&mut groups)
    } else {
        None
    }
}

fn compute<T: Compiled>(task: &Task<T>, mut members: Members<'_, T>, first: usize) -> Failures {
    let (count, mut heap) = (members.count(), Heap::new());
    let (declined, untried) = match groups::run(task, members.borrow(), in_lanes) {
        Some(declined) => (declined, 0..0),
        None => (Default::default(), 0..count),
    };
    let (length, mut failures) = (members.n * members.n, Failures::new());
    let (each, paired) = (
        members.results.len() / count,
        members.directions.len() / count,
    );
    for index in declined.into_iter().chain(untried) {
        let mut member = Members {
            n: members.n,
            arguments: &members.arguments[index * length..][..length],
            results: &mut members.results[index * each..][..each],
            directions: &members.directions[index * paired..][..paired],
            derivatives: &mut members.derivatives[index * paired..][..paired],
        };
        if let Err(error) = alone(task, member.borrow(), &mut heap) {
            reals_mut(member.results).fill(Float::nan());
            reals_mut(member.derivatives).fill(Float::nan());
            failures.push((first + index, error));
        }
    }
    failures
}

fn alone<T: Compiled>(task: &Task<T>, member: Members<'_, T>, heap: &mut Heap<T>) -> Outcome {
    let (n, order, results) = (member.n, Order::RowMajor, member.results);
    let (a, view) = (View::square(n, order, member.arguments), |entries| {
        ViewMut::square(n, order, entries)
    });
    match task.function {
        _ if !member.directions.is_empty() => {
            let inputs = [a, View::square(n, order, member.directions)];
            super::with_derivative(
                task,
                inputs,
                &mut [view(results), view(member.derivatives)],
                heap,
            )
        }
        SchemeFunction::Unitary(_) => unitary::run::<T, AnySize>(task, a, view(results), heap),
        _ if task.profile.results.len() == 1 => {
            super::single::<T, AnySize>(task, a, &mut [view(results)], heap)
        }
        _ => {
            let mut views = ViewMut::gather(results.chunks_mut(n * n).map(view));
            super::single::<T, AnySize>(task, a, &mut views[..task.profile.results.len()], heap)
        }
    }
}
