//! The route of a result that is in [doubt](crate::functions::doubt): the same algorithm in more
//! precise arithmetic. Single precision goes to double, and double to double-double.
//!
//! The schemes have coefficients of 53 bits. Their errors are of second order in X, so further
//! halvings of X make them as small as the rounding errors of double-double.

use super::general::{Attempt, sensitivity_of_diagonal};
use super::{Compiled, Results, Task};
use crate::backend::dense::TapeMode;
use crate::backend::extended::Extended;
use crate::backend::pair::{NoTape, Pair};
use crate::backend::{Backend, X};
use crate::base::entry::{Entry, Real, convert, is_finite, size};
use crate::base::memory::{Heap, zeroed};
use crate::base::{Error, Order, Report, Shape, View, ViewMut};
use crate::functions::Entire;
use crate::linalg::schur::Field;
use crate::linalg::structure::mirror_lower;
use crate::scheme::balance::{even_out, undo};
use crate::scheme::range;
use faer::c64;
use matfun_tables::DOUBLE;

/// Squarings that shift out this many bits leave no digit of double-double either.
const MOST_BITS_LOST: u32 = 96;
/// A change of the diagonal by this share exceeds the rounding errors of double-double.
const NUDGE: f64 = 1.0 / (1_u128 << 98) as f64;
/// The further halvings are those of the norm, up to the first of these, and the second on top.
const MOST_HALVINGS: f64 = 44.0;
const SPARE_HALVINGS: f64 = 6.0;
/// No scheme that follows a balancing has a lower order.
const LEAST_ORDER: f64 = 12.0;
/// Results that are closer than this share have their first digit in common.
const AGREEMENT: f64 = 0.125;

/// Replaces the results of the first attempt. `inputs` are the argument and perhaps a direction.
#[cold]
pub fn run<T: Compiled>(
    task: &Task<T::Real>,
    inputs: &[View<'_, T>],
    results: Results<T>,
    first: Attempt,
) -> Result<Report, Error> {
    let (n, function) = (inputs[0].rows, task.function);
    let task = Task {
        function,
        ladders: &DOUBLE.double,
        tolerance: DOUBLE.tolerance,
        method: None,
        threads: task.threads,
    };
    let inputs = inputs.iter().map(|input| input.entries);
    let report = if T::Real::IS_SINGLE {
        let (inputs, mut wide) = (
            widen(inputs)?,
            widen(results.iter().map(|result| &*result.entries))?,
        );
        let report = in_double::<T::Wide>(&task, n, &inputs, &mut wide)?;
        narrow(&wide, results).map(|()| report)?
    } else {
        let (inputs, mut wide) = (
            widen(inputs)?,
            widen(results.iter().map(|result| &*result.entries))?,
        );
        let problem = Problem {
            task,
            n,
            parts: T::PARTS,
            inputs: &inputs,
        };
        let report = problem.settle(&mut wide, first)?;
        narrow(&wide, results).map(|()| report)?
    };
    Ok(report.and_products(first.run.report.products()))
}

fn widen<'a, T: Entry, U: Entry>(
    matrices: impl Iterator<Item = &'a [T]>,
) -> Result<Vec<Vec<U>>, Error> {
    let copy = |matrix: &[T]| {
        let mut wide = zeroed(matrix.len())?;
        wide.iter_mut()
            .zip(matrix)
            .for_each(|(wide, &entry)| *wide = convert(entry));
        Ok(wide)
    };
    matrices.map(copy).collect()
}

fn narrow<T: Entry, U: Entry>(wide: &[Vec<U>], results: Results<T>) -> Result<(), Error> {
    let entries = results
        .iter_mut()
        .flat_map(|result| result.entries.iter_mut());
    for (entry, &wide) in entries.zip(wide.iter().flatten()) {
        *entry = Some(convert(wide))
            .filter(|&entry| is_finite(entry))
            .ok_or(Error::Overflow)?;
    }
    Ok(())
}

fn in_double<T: Field>(
    task: &Task<f64>,
    n: usize,
    inputs: &[Vec<T>],
    results: &mut [Vec<T>],
) -> Result<Report, Error> {
    let (view, mut heap) = (
        |index: usize| View::square(n, Order::ColumnMajor, &inputs[index]),
        Heap::new(),
    );
    let results = &mut Vec::from_iter(
        results
            .iter_mut()
            .map(|result| ViewMut::square(n, Order::ColumnMajor, result)),
    );
    match inputs.len() {
        1 => heap.lend(n, task.function.slots(), |memory| {
            T::general(task, view(0), results, memory)
        }),
        _ => T::pair(task, [view(0), view(1)], results, TapeMode::Off, &mut heap),
    }
}

/// The work in double-double.
struct Problem<'a> {
    task: Task<f64>,
    n: usize,
    parts: usize,
    inputs: &'a [Vec<c64>],
}

impl Problem<'_> {
    /// A result stands once two runs with different errors agree on it.
    fn settle(&self, results: &mut Vec<Vec<c64>>, first: Attempt) -> Result<Report, Error> {
        let mut other = widen(results.iter().map(|result| &result[..]))?;
        let report = self.attempt(0.0, &mut other)?;
        let mut run = first.run;
        run.report = run
            .report
            .skipping((report.squarings() - report.squarings_taken()).min(run.report.squarings()));
        let is_long = run.bits_lost() >= MOST_BITS_LOST;
        if is_long && first.is_exact {
            return Ok(run.report);
        }
        // Rounding may damp a rotation in every run, so that all agree on a wrong result.
        if is_long && !matches!(run.function, Entire::Exp { .. } | Entire::Phi { .. }) {
            return Err(Error::PrecisionLost);
        }
        core::mem::swap(results, &mut other);
        if !first.fits {
            other[0][0] = f64::NAN.into();
        }
        if is_long || !agree(results, &other) {
            self.attempt(if fit(results) { NUDGE } else { -NUDGE }, &mut other)?;
        }
        agree(results, &other)
            .then_some(report)
            .ok_or(Error::PrecisionLost)
    }

    fn attempt(&self, nudge: f64, results: &mut [Vec<c64>]) -> Result<Report, Error> {
        let (n, shape, mut function, mut ladders) = (
            self.n,
            Shape::packed(self.n),
            self.task.function,
            *self.task.ladders,
        );
        let (gap, mut exponents, mut spread) = (function.slots(), vec![0.0; n], 0.0);
        let mut backend = Extended::new(n, self.parts, gap * self.inputs.len())?;
        let a = &mut results[0];
        a.copy_from_slice(&self.inputs[0]);
        if let Entire::Unitary(unitary) = &mut function {
            mirror_lower(a, shape);
            // The error of its own schemes does not fall with X.
            (unitary.spectrum, ladders.unitary, ladders.unitary_wave) =
                (None, ladders.exp, ladders.wave);
        } else if let Some(direction) = self.inputs.get(1) {
            backend.load(X + gap, direction);
        } else {
            spread = even_out(a, shape, 1.0, &mut exponents);
        }
        backend.load(X, a);
        backend.add_diagonal(
            X,
            &Vec::from_iter((0..n).map(|row| sensitivity_of_diagonal(a, shape, row, nudge))),
        );
        function.prepare(&mut backend);

        let norm = backend.norm(X);
        let halvings = norm.log2().clamp(0.0, MOST_HALVINGS)
            + SPARE_HALVINGS
            + (spread / LEAST_ORDER).min(128.0);
        let balancing_penalty = Some((2.0 * halvings).exp2());
        let (report, slots) = if self.inputs.len() == 1 {
            let start = range::start(function, &mut backend, n, norm, balancing_penalty);
            (
                function.run(&ladders, &mut backend, start),
                Vec::from_iter((0..results.len()).map(|index| function.result(index))),
            )
        } else {
            let mut pair = Pair {
                inner: &mut backend,
                gap,
                values: NoTape,
            };
            let (start, slot) = (
                range::start(function, &mut pair, n, norm, balancing_penalty),
                function.result(function.results() - 1),
            );
            (
                function.run(&ladders, &mut pair, start).with_tangents(),
                vec![slot, slot + gap],
            )
        };
        for (slot, result) in slots.into_iter().zip(results) {
            backend.store(slot, result);
            undo(result, shape, &exponents);
        }
        Ok(report)
    }
}

fn fit(results: &[Vec<c64>]) -> bool {
    results.iter().flatten().all(|&entry| is_finite(entry))
}

/// Whether both overflow, or both have the same leading digit.
fn agree(results: &[Vec<c64>], others: &[Vec<c64>]) -> bool {
    if !(fit(results) && fit(others)) {
        return fit(results) == fit(others);
    }
    let pairs = results.iter().flatten().zip(others.iter().flatten());
    let (gap, largest) = pairs.fold((0.0, f64::MIN_POSITIVE), |(gap, largest), (&x, &y)| {
        (size(x - y).max(gap), size(x).max(largest))
    });
    gap <= AGREEMENT * largest
}
