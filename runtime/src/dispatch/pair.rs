//! The route of a scheme-based function with its Fréchet derivative.
//!
//! L(Aᵀ, Eᵀ) = L(A, E)ᵀ, so all four matrices share an order and it does not matter which.

use super::general::Attempt;
use super::{Compiled, Results, Task, precise};
use crate::backend::X;
use crate::backend::dense::{Dense, TapeMode};
use crate::backend::pair::Pair;
use crate::backend::probe::ARGUMENT;
use crate::base::memory::Heap;
use crate::base::{Error, Report, View};
use crate::functions::doubt::Run;
use crate::scheme::range;
use matfun_tables::Rung;
use num_traits::Float;

/// Writes the function's last result and its derivative. `a` is the argument and the direction.
pub fn run<T: Compiled>(
    task: &Task<T::Real>,
    [a, e]: [View<'_, T>; 2],
    results: Results<T>,
    values: TapeMode<T::Real>,
    heap: &mut Heap<T>,
) -> Result<Report, Error> {
    let (n, function) = (a.rows, task.function);
    let certified = |ladder: &[Rung<T::Real>]| {
        ladder
            .last()
            .is_some_and(|top| (top.beta * top.beta).is_normal())
    };
    if !function.ladders(task.ladders).into_iter().all(certified) {
        return Err(Error::Tables);
    }
    if n == 0 {
        return Ok(Report::EMPTY);
    }
    if let TapeMode::Off = values
        && let Some(report) = T::small(task, n, a.entries, Some(e.entries), results)
    {
        return Ok(report);
    }
    let gap = function.slots();
    heap.lend(n, 2 * gap, |memory| {
        let (mut dense, spare) = Dense::new(memory, task.threads);
        if !dense.load(e.entries).is_finite() {
            a.check_finite().and(e.check_finite())?;
        }
        dense.slots.swap(X, X + gap);
        let norm = dense.load(a.entries);
        if !norm.is_finite() {
            a.check_finite()?;
        }

        // The direction shares no structure with A, and balancing would magnify its errors.
        let mut pair = Pair {
            inner: &mut dense,
            gap,
            values,
        };
        let start = range::start(function, &mut pair, n, norm, None);
        let report = function.run(task.ladders, &mut pair, start);

        let slot = function.result(function.results() - 1);
        let mut stored = [slot, slot + gap].into_iter().zip(results.iter_mut());
        let attempt = Attempt {
            run: Run {
                function,
                n,
                report: report.with_tangents(),
            },
            fits: stored.all(|(slot, result)| dense.store(slot, result.entries).is_ok()),
            is_exact: false,
        };
        let probe = || {
            attempt.run.doubts(
                &mut dense.probe(a.entries, spare, &[(ARGUMENT, norm)]),
                false,
            )
        };
        match attempt.is_in_doubt([norm; 2], probe) {
            true => precise::run(task, &[a, e], results, attempt),
            false => attempt.outcome(),
        }
    })
}
