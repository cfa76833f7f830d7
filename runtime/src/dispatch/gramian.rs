//! The route of the [Gramian](crate::functions::gramian): the dense backend, and the test of exp.

use super::attempt::{Attempt, sensitivity_of_diagonal};
use super::unitary::check_hermitian;
use super::{Outcome, Task};
use crate::backend::dense::Dense;
use crate::backend::{Backend, Hints, KEPT, SQUARE, Slot, X};
use crate::base::entry::{Entry, Real, size};
use crate::base::{Error, Memory, Report, Shape, View, ViewMut};
use crate::functions::doubt::Run;
use crate::functions::gramian::{Adjoint, Gramian};
use crate::linalg::large::Large;
use crate::linalg::structure::transpose;
use crate::scheme::range;
use num_traits::Float;

/// Without an allocator, a result in doubt stands if a change of the diagonal by so many roundings leaves
/// its first digit.
#[cfg(not(feature = "alloc"))]
const NUDGE: f64 = 4.0;

impl<T: Entry> Adjoint<T::Real> for Dense<'_, T> {
    fn adjoint(&mut self, target: Slot, source: Slot) {
        let shape = self.shape;
        for column in 0..shape.n {
            for row in 0..shape.n {
                let mirror = self.slots[source][shape.at(column, row)].to_complex();
                self.slots[target][shape.at(row, column)] = T::from_complex(mirror.conj());
            }
        }
    }

    fn is_negligible(&self, term: Slot, sum: Slot) -> bool {
        let share = T::Real::epsilon() * T::Real::of(0.25);
        (self.slots[term].iter().zip(&*self.slots[sum]))
            .all(|(&term, &sum)| size(term) <= share * size(sum))
    }
}

/// What a run did, its plan, and the norm of tA.
type Done<R> = (Report, Gramian<R>, R);

struct Problem<'a, T: Entry> {
    a: View<'a, T>,
    q: View<'a, T>,
    time: T::Real,
}

impl<T: Entry> Problem<'_, T> {
    /// An entry of the Hermitian part of Q, where A's order has it.
    fn weight(&self, row: usize, column: usize) -> num_complex::Complex<T::Real> {
        let shape = Shape::packed(self.a.rows);
        let half = |at: usize| self.q.entries[at].to_complex() * T::Real::of(0.5);
        let mean = half(shape.at(row, column)) + half(shape.at(column, row)).conj();
        if self.q.order == self.a.order {
            mean
        } else {
            mean.conj()
        }
    }

    /// Leaves the results in their slots.
    fn attempt(
        &self,
        task: &Task<T>,
        dense: &mut Dense<'_, T>,
        nudge: T::Real,
    ) -> Result<Done<T::Real>, Error> {
        let (n, shape, packed) = (self.a.rows, dense.shape, Shape::packed(self.a.rows));
        dense.load(self.a.entries);
        for column in 0..n {
            for row in 0..n {
                dense.slots[KEPT][shape.at(row, column)] =
                    T::from_complex(self.weight(row, column));
            }
            if nudge != Real::ZERO {
                let change = sensitivity_of_diagonal(self.a.entries, packed, column, nudge);
                let entry = &mut dense.slots[X][shape.at(column, column)];
                *entry = T::from_complex(entry.to_complex() + change);
            }
        }
        dense.scale(X, self.time);
        if dense.has_overflowed() {
            return Err(Error::Overflow);
        }
        let norm = dense.norm(X);
        let plan = Gramian {
            rung: task.ladders[0].last().ok_or(Error::Tables)?,
            is_transposed: self.a.order != crate::base::view::Order::ColumnMajor,
            time: self.time,
            halvings: range::start(task.profile.scaling, dense, n, norm, None).halvings,
        };
        dense.multiply(SQUARE, X, X, false);
        let doublings = plan.doublings(dense.walks(dense.norm(SQUARE)));
        Ok((plan.compute(dense, doublings), plan, norm))
    }
}

/// For a task of exp and matrices that are not empty. The results are F and W.
#[inline(never)]
pub fn run<T: Entry>(
    task: &Task<T>,
    ([a, q], time): ([View<'_, T>; 2], T::Real),
    results: &mut [ViewMut<'_, T>; 2],
    memory: Memory<'_, T>,
    large: Large<T>,
) -> Outcome {
    a.check_finite().and(q.check_finite())?;
    check_hermitian(q)?;
    let (mut dense, spare) = Dense::new(memory, task.kernels(large, a.rows)?, task.threads);
    let problem = Problem { a, q, time };
    #[cfg_attr(not(feature = "alloc"), expect(unused_mut, unused_variables))]
    let (mut report, plan, norm) = problem.attempt(task, &mut dense, Real::ZERO)?;
    let mut stored = [X, KEPT].into_iter().zip(results.iter_mut());
    let attempt = Attempt {
        run: Run::new(&task.profile, a.rows, report),
        fits: stored.all(|(slot, result)| dense.store(slot, result.entries).is_ok()),
        is_exact: false,
    };
    let is_conserved = attempt.fits && dense.is_conserved();
    let probe = || {
        attempt
            .run
            .doubts_after_squaring(&mut dense.probe(a.entries, spare, &[]), X)
    };
    if is_conserved || !attempt.is_in_doubt([norm; 2], probe) {
        attempt.outcome()?;
    } else {
        #[cfg(feature = "alloc")]
        {
            let team = super::retry::team(task.threads, large, a.rows);
            report = wide::settle(&problem, plan, report, results, team)?;
        }
        #[cfg(not(feature = "alloc"))]
        {
            attempt.outcome()?;
            dense.reset();
            problem.attempt(task, &mut dense, T::Real::epsilon() * Real::of(NUDGE))?;
            let agrees =
                |index: usize, slot: Slot| agree(results[index].entries, dense.slots[slot]);
            if !(agrees(0, X) && agrees(1, KEPT)) {
                return Err(Error::PrecisionLost);
            }
        }
    }
    for result in results.iter_mut().filter(|result| result.order != a.order) {
        transpose(result.entries, a.rows);
    }
    Ok(report)
}

/// Whether both are finite, and have the same leading digit.
#[cfg(not(feature = "alloc"))]
fn agree<T: Entry>(first: &[T], second: &[T]) -> bool {
    let (mut gap, mut largest) = (T::Real::ZERO, T::Real::min_positive_value());
    for (&first, &second) in first.iter().zip(second) {
        let difference = T::from_complex(first.to_complex() - second.to_complex());
        (gap, largest) = (gap.max(size(difference)), largest.max(size(first)));
    }
    first
        .iter()
        .chain(second)
        .all(|&entry| crate::base::entry::is_finite(entry))
        && gap <= largest * Real::of(super::attempt::AGREEMENT)
}

/// The same in double-double, for a result in doubt.
#[cfg(feature = "alloc")]
mod wide {
    use super::*;
    use crate::backend::MIDDLE_SLOTS;
    use crate::backend::extended::Extended;
    use crate::base::Team;
    use crate::base::entry::convert;
    use crate::dispatch::retry::{self, MOST_HALVINGS};
    use alloc::vec::Vec;
    use num_complex::Complex64;

    impl Adjoint<f64> for Extended {
        fn adjoint(&mut self, target: Slot, source: Slot) {
            Extended::adjoint(self, target, source);
        }

        fn is_negligible(&self, _: Slot, _: Slot) -> bool {
            false
        }
    }

    /// Replaces the results, if two runs with different errors agree on them.
    #[cold]
    pub fn settle<T: Entry>(
        problem: &Problem<T>,
        first: Gramian<T::Real>,
        report: Report,
        results: &mut [ViewMut<'_, T>; 2],
        team: Team,
    ) -> Outcome {
        let plan = Gramian {
            rung: matfun_tables::DOUBLE
                .double
                .exp
                .last()
                .ok_or(Error::Tables)?,
            is_transposed: first.is_transposed,
            time: first.time.widen(),
            halvings: first.halvings,
        };
        let (n, doublings) = (
            problem.a.rows,
            report.squarings() - first.halvings + MOST_HALVINGS as u32,
        );
        let run = |nudge: f64, results: &mut [Vec<Complex64>]| {
            let (mut backend, matrix) = (
                Extended::new(n, T::PARTS, MIDDLE_SLOTS, team)?,
                &mut results[0],
            );
            for (at, entry) in matrix.iter_mut().enumerate() {
                *entry = convert(T::from_complex(problem.weight(at % n, at / n)));
            }
            backend.load(KEPT, matrix);
            for (entry, &given) in matrix.iter_mut().zip(problem.a.entries) {
                *entry = convert(given);
            }
            retry::load_disturbed(&mut backend, matrix, Shape::packed(n), nudge);
            backend.scale(X, plan.time.times_power_of_two(-(plan.halvings as i32)));
            backend.multiply(SQUARE, X, X, false);
            let report = plan.compute(&mut backend, doublings);
            backend.store(X, &mut results[0]);
            backend.store(KEPT, &mut results[1]);
            Ok(report)
        };
        let mut found = retry::widen(results.iter().map(|result| &*result.entries))?;
        let own = run(0.0, &mut found)?;
        retry::confirm(&found, 1, &run)?;
        retry::narrow(&found, results)?;
        Ok(own.and_products(own.products() + report.products()))
    }
}
