//! exp of a batch up to 4×4 on the emitted kernels, with one member in each SIMD lane.
#![allow(clippy::needless_range_loop)]

use super::groups::Groups;
use super::small_exp::{stands, thresholds};
use super::solver::Solver;
use crate::backend::small::layout::MatrixPerLane;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::simd::transpose::{gather, scatter};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_optional};
use crate::functions::SchemeFunction;
use crate::functions::small_exp::compute;
use matfun_tables::kernels::{Emitted, Kernels, LARGEST_REDUCED};

pub struct ExpInLanes;

impl<T: Entry> Solver<Groups<'_, T>> for ExpInLanes {
    type Answer = ();

    fn applies(groups: &Groups<T>) -> bool {
        let (n, is_plain) = (groups.members.n, groups.members.directions.is_empty());
        is_plain && n <= LARGEST_REDUCED && thresholds(groups.task, n).is_some()
    }

    fn solve(groups: &mut Groups<T>) -> Option<()> {
        match groups.members.n {
            2 => dispatch_optional(Lanes::<T, 2>(groups)),
            3 => dispatch_optional(Lanes::<T, 3>(groups)),
            _ => dispatch_optional(Lanes::<T, 4>(groups)),
        }?
    }
}

struct Lanes<'a, 'b, T: Entry, const N: usize>(&'a mut Groups<'b, T>);

impl<T: Entry, const N: usize> Kernel<T::Real> for Lanes<'_, '_, T, N>
where
    Emitted: Kernels<N>,
{
    type Output = Option<()>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = T::Real>>(self) -> Option<()> {
        if const { T::PARTS == 2 } {
            self.groups::<I::Wide, 2, 1>()
        } else if const { N == 2 } {
            // Four entries are too few sums to keep the processor busy.
            self.groups::<I::Wide, 1, 2>()
        } else {
            self.groups::<I::Wide, 1, 1>()
        }
    }
}

impl<T: Entry, const N: usize> Lanes<'_, '_, T, N>
where
    Emitted: Kernels<N>,
{
    /// Each entry has `P` parts, and each part takes `K` vectors.
    #[inline(always)]
    fn groups<V: Vector<Real = T::Real>, const P: usize, const K: usize>(self) -> Option<()> {
        let Groups {
            task,
            ref mut members,
            wanted,
            ref mut declined,
        } = *self.0;
        let (taylor, minus_identity) = (task.taylor?, task.function == SchemeFunction::EXPM1);
        let (top, lanes, length) = (taylor.top(N), K * V::LANES, N * N * P);
        for group in 0..wanted.div_ceil(lanes) {
            let arguments = &members.arguments[group * lanes * N * N..][..lanes * N * N];
            let results = &mut members.results[group * lanes * N * N..][..lanes * N * N];
            let (mut x, mut share) = ([[[[V::zeros(); K]; N]; P]; N], [[[V::zeros(); N]; P]; N]);
            for k in 0..K {
                let share = share.as_flattened_mut().as_flattened_mut();
                gather::<V, N, P>(&reals(arguments)[k * V::LANES * length..], length, share);
                for at in 0..length {
                    x.as_flattened_mut().as_flattened_mut()[at][k] = share[at];
                }
            }
            let outcome = compute::<MatrixPerLane<[V; K]>, N, P>(
                &mut x,
                (taylor, top),
                minus_identity,
                &mut [],
            )?;
            for k in 0..K {
                let share = share.as_flattened_mut().as_flattened_mut();
                for at in 0..length {
                    share[at] = x.as_flattened().as_flattened()[at][k];
                }
                scatter::<V, N, P>(
                    share,
                    &mut reals_mut(results)[k * V::LANES * length..],
                    length,
                );
            }
            if outcome.doubt.sum() != T::Real::ZERO {
                let (doubts, factors) = (outcome.doubt, outcome.factor);
                let first = group * lanes;
                look(
                    N,
                    (arguments, results),
                    [doubts.lanes(), factors.lanes()],
                    first,
                    declined,
                );
            }
        }
        Some(())
    }
}

/// Declines those members of a group, from the one with index `first`, whose doubts prove right.
#[cold]
#[inline(never)]
fn look<T: Entry>(
    n: usize,
    (arguments, results): (&[T], &mut [T]),
    [doubts, factors]: [&[T::Real]; 2],
    first: usize,
    declined: &mut alloc::vec::Vec<usize>,
) {
    for (lane, (a, result)) in (arguments.chunks(n * n).zip(results.chunks_mut(n * n))).enumerate()
    {
        if doubts[lane] != Real::ZERO && !stands(n, a, result, doubts[lane], factors[lane]) {
            declined.push(first + lane);
        }
    }
}
