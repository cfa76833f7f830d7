//! Many matrices of one size: the smallest side by side in SIMD lanes, and all on threads.

use super::exp_in_lanes::ExpInLanes;
use super::groups::{self, Groups};
use super::lanes::AnyInLanes;
use super::members::{self, Failures, Members, Work};
use super::single::{single, with_derivative};
use super::solver::Solver;
use super::{Compiled, Outcome, Task, unitary};
use crate::base::allocation::AnySize;
use crate::base::memory::Heap;
use crate::base::{Error, Order, Threads, View, ViewMut};
use crate::functions::SchemeFunction;
use num_complex::Complex;
use num_traits::Float;

/// The least work for which another thread is woken, in multiplications for each product.
const LEAST_SHARE: usize = 1 << 15;
const LARGEST_IN_LANES: usize = 8;

/// The caller has checked the lengths, and there is a member.
pub fn run<T: Compiled>(task: &Task<T>, members: Members<'_, T>, heap: &mut Heap<T>) -> Failures {
    let (count, work) = (members.count(), members.arguments.len() * members.n);
    let threads = members::threads_for(task.threads, work, LEAST_SHARE);
    members::run(task, (members, count), threads, heap)
}

impl<T: Compiled> Work<T> for Task<T> {
    type Memory = Heap<T>;

    #[cfg(feature = "std")]
    fn grain(&self, n: usize) -> usize {
        if super::lanes::takes::<T>(n) {
            groups::GRAIN
        } else {
            1
        }
    }

    fn in_lanes(&self, members: Members<'_, T>) -> Option<alloc::vec::Vec<usize>> {
        // Larger members would be copied for nothing.
        (members.n <= LARGEST_IN_LANES).then(|| groups::run(self, members, in_lanes))?
    }

    fn alone(
        &self,
        member: Members<'_, T>,
        threads: Threads,
        heap: &mut Heap<T>,
    ) -> Result<(), Error> {
        // A small member takes no threads, and the copy of the task would show in its time.
        match member.n <= LARGEST_IN_LANES {
            true => alone(self, member, heap).map(drop),
            false => alone(&Task { threads, ..*self }, member, heap).map(drop),
        }
    }

    fn nan(&self) -> T {
        T::from_complex(Complex::new(Float::nan(), Float::nan()))
    }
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

fn alone<T: Compiled>(task: &Task<T>, member: Members<'_, T>, heap: &mut Heap<T>) -> Outcome {
    let (n, order, results) = (member.n, Order::RowMajor, member.results);
    let (a, view) = (View::square(n, order, member.arguments), |entries| {
        ViewMut::square(n, order, entries)
    });
    match task.function {
        _ if !member.directions.is_empty() => {
            let inputs = [a, View::square(n, order, member.directions)];
            with_derivative(
                task,
                inputs,
                &mut [view(results), view(member.derivatives)],
                heap,
            )
        }
        SchemeFunction::Unitary(_) => unitary::run::<T, AnySize>(task, a, view(results), heap),
        _ if task.profile.results.len() == 1 => {
            single::<T, AnySize>(task, a, &mut [view(results)], heap)
        }
        _ => {
            let mut views = ViewMut::gather(results.chunks_mut(n * n).map(view));
            single::<T, AnySize>(task, a, &mut views[..task.profile.results.len()], heap)
        }
    }
}
