//! The route that takes every matrix, on the dense backend.

use super::{Compiled, Results, Task};
use crate::backend::dense::Dense;
use crate::backend::probe::ARGUMENT;
use crate::backend::{Backend, X};
use crate::base::entry::{Entry, Real, reals_mut, size};
use crate::base::{Error, Memory, Report, Shape, View};
use crate::functions::doubt::Run;
use crate::functions::{Entire, phi};
use crate::scheme::balance::{balance, undo};
use crate::scheme::range;
use num_traits::Float;

/// Up to this size wider arithmetic is quick enough for slight doubts, such as that cancellation
/// has caused an overflow.
const LARGEST_CONFIRMED: usize = 64;

/// How a run in the working precision went.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub run: Run,
    /// Whether the results are finite.
    pub fits: bool,
    /// Whether closed forms gave their eigenvalues.
    pub is_exact: bool,
}

impl Attempt {
    /// Whether the results must be computed again, for an argument with these norms before and after
    /// balancing. `probe` looks at those that fit.
    #[inline]
    pub fn is_in_doubt<R: Real>(
        &self,
        [norm, balanced]: [R; 2],
        probe: impl FnOnce() -> R,
    ) -> bool {
        let run = self.run;
        let may_cancel = run.needs_probe(norm);
        // Exact eigenvalues spare a matrix the test of its length, where wider arithmetic is slow.
        let is_spared = self.is_exact && (run.n <= 2 || !R::IS_SINGLE && run.n > LARGEST_CONFIRMED);
        // Balancing may hide a sum that cancels, so it counts only there too.
        run.is_long(if run.n > LARGEST_CONFIRMED {
            balanced
        } else {
            norm
        }) && !is_spared
            || match self.fits {
                true => may_cancel && probe() > R::ZERO,
                false => may_cancel && (R::IS_SINGLE || run.n <= LARGEST_CONFIRMED),
            }
    }

    pub fn outcome(&self) -> Result<Report, Error> {
        self.fits.then_some(self.run.report).ok_or(Error::Overflow)
    }
}

pub fn run<T: Compiled>(
    task: &Task<T::Real>,
    a: View<'_, T>,
    results: Results<T>,
    memory: Memory<'_, T>,
) -> Result<Report, Error> {
    let (n, function) = (memory.shape.n, task.function);
    if n == 0 {
        return Ok(Report::EMPTY);
    }
    let (mut dense, spare) = Dense::new(memory, task.threads);
    let norm = dense.load(a.entries);
    if !norm.is_finite() {
        a.check_finite()?;
    }
    let (report, norms) = compute(task, &mut dense, spare, norm)?;
    let mut attempt = Attempt {
        run: Run {
            function,
            n,
            report,
        },
        fits: true,
        is_exact: dense.is_triangular() && !matches!(function, Entire::Wave { .. }),
    };
    let mut known = [(ARGUMENT, norm); 2];
    for (index, result) in results.iter_mut().enumerate() {
        let slot = function.result(index);
        match dense.store(slot, result.entries) {
            Ok(norm) => known[1] = (slot, norm),
            Err(_) => attempt.fits = false,
        }
    }
    let probe = || match attempt.run.is_tame(&dense, norm, known[1].1) {
        true => T::Real::ZERO,
        false => (attempt.run).doubts(&mut dense.probe(a.entries, spare, &known), attempt.is_exact),
    };
    if !attempt.is_in_doubt(norms, probe) {
        return attempt.outcome();
    }
    #[cfg(feature = "std")]
    return super::precise::run(task, &[a], results, attempt);
    #[cfg(not(feature = "std"))]
    attempt
        .outcome()
        .and_then(|report| confirm(task, a, results, dense, spare).map(|()| report))
}

/// Turns the caller's matrix in X, of this norm, into the results. Returns the norm of the argument
/// too, before and after balancing.
fn compute<T: Entry>(
    task: &Task<T::Real>,
    dense: &mut Dense<'_, T>,
    spare: &mut [T],
    mut norm: T::Real,
) -> Result<(Report, [T::Real; 2]), Error> {
    let (shape, function) = (dense.shape, task.function);
    if function.prepare(dense) {
        norm = dense.norm(X);
        if !norm.is_finite() && dense.has_overflowed() {
            return Err(Error::Overflow);
        }
    }

    let mut balancing = None;
    if let Entire::Unitary(_) = function {
        dense.make_hermitian();
    } else {
        let tops = function
            .ladders(task.ladders)
            .map(|ladder| ladder[ladder.len() - 1].order);
        balancing = balance(dense, norm, tops[0].min(tops[1]), reals_mut(spare));
        dense.find_structure();
    }
    let (balanced_norm, balancing_penalty) = match &balancing {
        Some(balancing) => (balancing.norm, Some(balancing.balancing_penalty)),
        None => (norm, None),
    };
    let start = range::start(function, dense, shape.n, balanced_norm, balancing_penalty);
    let report = function.run(task.ladders, dense, start);
    if let Some(balancing) = &balancing {
        // The probe of φ_p reads φ_(p−1).
        let neighbour = match function {
            Entire::Phi { order, alone: true } => Some(phi::slot(order - 1)),
            _ => None,
        };
        for slot in (0..function.results())
            .map(|index| function.result(index))
            .chain(neighbour)
        {
            undo(dense.slots[slot], shape, balancing.exponents);
        }
    }
    Ok((report, [norm, balanced_norm]))
}

/// How far a relative change of the entries by `share` may move the eigenvalue that belongs to this
/// row. No diagonal similarity changes it.
pub fn sensitivity_of_diagonal<T: Entry>(
    a: &[T],
    shape: Shape,
    row: usize,
    share: T::Real,
) -> T::Real {
    let root = |at: usize| size(a[at]).sqrt();
    let mean = |other| share * root(shape.at(row, other)) * root(shape.at(other, row));
    (0..shape.n).fold(T::Real::ZERO, |sum, other| sum + mean(other))
}

/// Without std there is no more precise arithmetic. The results stand if a change of the diagonal
/// by a few roundings leaves their leading digit.
#[cfg(not(feature = "std"))]
#[cold]
fn confirm<T: Entry>(
    task: &Task<T::Real>,
    a: View<'_, T>,
    results: Results<T>,
    mut dense: Dense<'_, T>,
    spare: &mut [T],
) -> Result<(), Error> {
    let (shape, zero) = (Shape::packed(a.rows), T::Real::ZERO);
    dense.reset();
    let norm = dense.load(a.entries);
    for row in 0..shape.n {
        let nudge =
            sensitivity_of_diagonal(a.entries, shape, row, T::Real::epsilon() * T::Real::of(4.0));
        let entry = &mut dense.slots[X][shape.at(row, row)];
        *entry = T::from_complex(entry.to_complex() + nudge);
    }
    compute(task, &mut dense, spare, norm)?;
    let (mut gap, mut whole) = (zero, T::Real::min_positive_value());
    for (index, result) in results.iter().enumerate() {
        for (&first, &second) in result
            .entries
            .iter()
            .zip(&*dense.slots[task.function.result(index)])
        {
            gap = gap + size(T::from_complex(first.to_complex() - second.to_complex()));
            whole = whole + size(first);
        }
    }
    (gap + gap <= whole)
        .then_some(())
        .ok_or(Error::PrecisionLost)
}
