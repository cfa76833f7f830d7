//! The route of a scheme-based function with its Fréchet derivative.
//!
//! L(Aᵀ, Eᵀ) = L(A, E)ᵀ, so all four matrices share an order and it does not matter which.

use super::{Results, Routes, Task};
use crate::backend::X;
use crate::backend::dense::{Dense, Playing};
use crate::backend::pair::Pair;
use crate::memory::Heap;
use crate::plan::range;
use crate::{Error, Report, View};
use matfun_tables::Rung;
use num_traits::Float;

/// Writes the function's last result and its derivative. `a` is the argument and the direction.
pub fn run<T: Routes>(
    task: &Task<T::Real>,
    [a, e]: [View<'_, T>; 2],
    results: Results<T>,
    values: Playing<T::Real>,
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
    if let Playing::Off = values
        && let Some(report) = T::small(task, n, a.entries, Some(e.entries), results)
    {
        return Ok(report);
    }
    let gap = function.slots();
    heap.lend(n, 2 * gap, |memory| {
        let (mut dense, _) = Dense::new(memory, task.threads);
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
        for (slot, result) in [slot, slot + gap].into_iter().zip(results) {
            dense.store(slot, result.entries)?;
        }
        Ok(report.with_tangents())
    })
}
