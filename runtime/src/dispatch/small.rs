//! The short cut for any function of one small matrix, on tiles.

use super::tiling::{self, OnTiles, is_triangular, load, stands, store};
use super::{Results, Task};
use crate::backend::layout::ColumnPerVector;
use crate::backend::tile::Tiles;
use crate::backend::{Backend, LEAST_SLOTS, X};
use crate::base::Report;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::simd::scratch::Scratch;
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_optional};
use crate::functions::Entire;
use crate::functions::doubt::Run;

/// With a direction, the results are the function's last and its derivative.
#[inline(always)]
pub fn run<T: Entry>(
    task: &Task<T::Real>,
    n: usize,
    a: &[T],
    direction: Option<&[T]>,
    results: Results<T>,
) -> Option<Report> {
    let one = One {
        task,
        n,
        a,
        direction,
        results,
    };
    let report = match n {
        7 | 8
            if const { T::PARTS == 1 }
                && direction.is_some()
                && matches!(task.function, Entire::Exp { .. }) =>
        {
            dispatch_optional(InlinedPair(one))?
        }
        _ => tiling::run(n, one)?,
    }?;
    (report.squarings() == 0 || direction.is_some() || !is_triangular(a, n)).then_some(report)
}

struct One<'a, 'b, T: Entry> {
    task: &'a Task<T::Real>,
    n: usize,
    a: &'a [T],
    direction: Option<&'a [T]>,
    results: Results<'a, 'b, T>,
}

impl<T: Entry> OnTiles for One<'_, '_, T> {
    type Entry = T;
    type Output = Option<Report>;
    const LARGEST: usize = 8;

    #[inline(always)]
    fn run<V: Vector<Real = T::Real>, const N: usize, const P: usize>(self) -> Option<Report> {
        let One {
            task,
            n,
            a,
            direction,
            results,
        } = self;
        let (function, gap) = (task.function, task.function.slots());
        let mut scratch = Scratch::borrow()?;
        let slots = scratch.vectors::<_, { crate::backend::PAIRED_SLOTS }>();
        slots[X] = Vector::zeros();
        load(reals(a), &mut slots[X], n);
        if let Some(direction) = direction {
            slots[X + gap] = Vector::zeros();
            load(reals(direction), &mut slots[X + gap], n);
        }
        let mut tiles = Tiles::<ColumnPerVector<V>, N, P, false>::new(slots, n);
        let norm = tiles.norm(X);
        let report = match direction {
            Some(_) => task.on_paired_tiles(&mut tiles),
            None => task.on_tiles(&mut tiles),
        };
        for (index, result) in results.iter_mut().enumerate() {
            let slot = match direction {
                Some(_) => function.result(function.results() - 1) + index * gap,
                None => function.result(index),
            };
            store(&tiles.slots[slot], reals_mut(result.entries), n);
            if tiles.faults(slot) != T::Real::ZERO {
                return None;
            }
        }
        stands(
            Run {
                function,
                n,
                report,
            },
            norm,
            a,
            &tiles,
        )
        .then_some(report)
    }
}

/// exp with its derivative for a real matrix of size 7 or 8.
struct InlinedPair<'a, 'b, T: Entry>(One<'a, 'b, T>);

impl<T: Entry> Kernel<T::Real> for InlinedPair<'_, '_, T> {
    type Output = Option<Report>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = T::Real>>(self) -> Option<Report> {
        use crate::backend::pair::{NoTape, Pair};
        let One {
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
        let norm = inner.norm(X);
        let report = task.exp_on_tiles(&mut Pair { inner, gap, values });
        store(&inner.slots[X], reals_mut(results[0].entries), n);
        store(&inner.slots[X + gap], reals_mut(results[1].entries), n);
        let run = Run {
            function: task.function,
            n,
            report,
        };
        (inner.faults(X) + inner.faults(X + gap) == T::Real::ZERO && stands(run, norm, a, inner))
            .then_some(report.with_tangents())
    }
}
