//! The route of a result that is in [doubt](crate::functions::doubt): the same algorithm in more
//! precise arithmetic. Single precision goes to double, and double to double-double.
//!
//! The schemes have coefficients of 53 bits. Their errors are of second order in X, so further
//! halvings of X make them as small as the rounding errors of double-double.

use super::attempt::{AGREEMENT, Attempt, sensitivity_of_diagonal};
use super::{Outcome, Results, Task};
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::backend::pair::{NoTape, Pair};
use crate::backend::{Backend, FullBackend, X};
use crate::base::entry::{Entry, Real, convert, is_finite, size};
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Report, Shape, Team, Threads, View, ViewMut};
use crate::linalg::large::Large;
use crate::linalg::solve::solve;
use crate::linalg::structure::mirror_lower;
use crate::scheme::balance::{even_out, undo};
use crate::scheme::range;
use alloc::vec;
use alloc::vec::Vec;
use matfun_tables::DOUBLE;
use num_complex::Complex64;
#[cfg(not(feature = "std"))]
use num_traits::Float;

/// Squarings that shift out this many bits leave no digit of double-double either.
const MOST_BITS_LOST: u32 = 96;
/// A change of the diagonal by this share exceeds the rounding errors of double-double.
const NUDGE: f64 = 1.0 / (1_u128 << 98) as f64;
/// The further halvings are those of the norm, up to the first of these, and the second on top.
pub const MOST_HALVINGS: f64 = 44.0;
const SPARE_HALVINGS: f64 = 6.0;
/// No scheme that follows a balancing has a lower order.
const LEAST_ORDER: f64 = 12.0;
/// Chance does not bring two results this close.
const CLOSE_AGREEMENT: f64 = 1.0 / 65536.0;
/// Runs may differ by this share whatever the condition is.
const HARMLESS_ERROR: f64 = 1.0 / (1_u64 << 42) as f64;
/// A change of the results is not the noise of the runs if it is this many times as large.
const EXPLAINED: f64 = 32.0;
/// So an error stands if this change explains it, and is then within two epsilons times the condition.
const TELLING_NUDGE: f64 = 2.0 * EXPLAINED * f64::EPSILON;

/// The route that made the first attempt.
type Route<T> = fn(&Task<T>, &[View<'_, T>], Results<T>, Large<T>) -> Outcome;

/// Replaces the results of the first attempt. `inputs` are the argument and perhaps a direction.
#[inline(always)]
pub fn run<T: Entry>(
    task: &Task<T>,
    inputs: &[View<'_, T>],
    results: Results<T>,
    first: Attempt,
    large: Large<T>,
    route: Route<T::Wide>,
) -> Outcome {
    let task = widened(task);
    let report = if const { T::Real::IS_SINGLE } {
        in_double(&task, inputs, results, large, route)
    } else {
        in_double_double(
            task,
            inputs,
            results,
            first,
            team(task.threads, large, inputs[0].rows),
        )
    };
    Ok(report?.and_products(first.run.report.products()))
}

/// The same work in double precision or more.
#[inline(always)]
pub fn widened<T: Entry>(task: &Task<T>) -> Task<T::Wide> {
    let (function, ladders, code) = task.code.retry(task.function);
    Task {
        taylor: None,
        function,
        profile: task.profile,
        ladders,
        code,
        time: task.profile.time,
        solve: Some(solve),
        make_hermitian: task
            .make_hermitian
            .and(Some(|dense| dense.make_hermitian())),
        tolerance: DOUBLE.tolerance,
        #[cfg(feature = "std")]
        method: None,
        threads: task.threads,
    }
}

#[cold]
#[inline(never)]
fn in_double<T: Entry>(
    task: &Task<T::Wide>,
    inputs: &[View<'_, T>],
    results: Results<T>,
    large: Large<T>,
    route: Route<T::Wide>,
) -> Outcome {
    let (n, order) = (inputs[0].rows, Order::ColumnMajor);
    let inputs = widen(inputs.iter().map(|input| input.entries))?;
    let mut wide = widen(results.iter().map(|result| &*result.entries))?;
    let report = route(
        task,
        &Vec::from_iter(inputs.iter().map(|input| View::square(n, order, input))),
        &mut Vec::from_iter(
            wide.iter_mut()
                .map(|result| ViewMut::square(n, order, result)),
        ),
        large.map(|large| large.in_double()),
    )?;
    narrow(&wide, results).map(|()| report)
}

#[cold]
#[inline(never)]
fn in_double_double<T: Entry>(
    task: Task<T::Wide>,
    inputs: &[View<'_, T>],
    results: Results<T>,
    first: Attempt,
    team: Team,
) -> Outcome {
    let (n, inputs) = (
        inputs[0].rows,
        &widen(inputs.iter().map(|input| input.entries))?,
    );
    let mut wide = widen(results.iter().map(|result| &*result.entries))?;
    let report = Problem {
        task,
        n,
        inputs,
        team,
    }
    .settle(&mut wide, first)?;
    narrow(&wide, results).map(|()| report)
}

pub fn widen<'a, T: Entry, U: Entry>(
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

pub fn narrow<T: Entry, U: Entry>(wide: &[Vec<U>], results: Results<T>) -> Result<(), Error> {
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

/// The work in double-double.
struct Problem<'a, T: Entry> {
    task: Task<T>,
    n: usize,
    inputs: &'a [Vec<Complex64>],
    team: Team,
}

impl<T: Entry<Real = f64>> Problem<'_, T> {
    /// A result stands once two runs with different errors agree on it.
    fn settle(&self, results: &mut Vec<Vec<Complex64>>, first: Attempt) -> Result<Report, Error> {
        let mut other = widen(results.iter().map(|result| &result[..]))?;
        let report = self.attempt(0.0, &mut other)?;
        let mut run = first.run;
        run.report = run
            .report
            .skipping((report.squarings() - report.squarings_taken()).min(run.report.squarings()));
        let may_have_no_digit = run.bits_lost() >= MOST_BITS_LOST;
        if may_have_no_digit && first.is_exact {
            return Ok(run.report);
        }
        if may_have_no_digit && !self.task.profile.outlasts_squaring {
            return Err(Error::PrecisionLost);
        }
        core::mem::swap(results, &mut other);
        if !first.fits {
            other[0][0] = f64::NAN.into();
        }
        if !may_have_no_digit && gap(results, &other) <= AGREEMENT {
            return Ok(report);
        }
        drop(other);
        confirm(results, results.len(), &|nudge, other| {
            self.attempt(nudge, other)
        })
        .map(|()| report)
    }

    fn attempt(&self, nudge: f64, results: &mut [Vec<Complex64>]) -> Result<Report, Error> {
        let (n, shape, task) = (self.n, Shape::packed(self.n), &self.task);
        let (gap, mut exponents, mut spread) = (task.profile.slots, vec![0.0; n], 0.0);
        let mut backend = Extended::new(n, T::PARTS, gap * self.inputs.len(), self.team)?;
        let a = &mut results[0];
        a.copy_from_slice(&self.inputs[0]);
        if task.profile.is_hermitian {
            mirror_lower(a, shape);
        } else if let Some(direction) = self.inputs.get(1) {
            backend.load(X + gap, direction);
        } else {
            spread = even_out(a, shape, 1.0, &mut exponents);
        }
        load_disturbed(&mut backend, a, shape, nudge);
        task.prepare(&mut backend);

        let (report, slots) = if self.inputs.len() == 1 {
            let report = finely_scaled(task, &mut backend, n, spread)?;
            (report, task.profile.results.to_vec())
        } else {
            let mut pair = Pair {
                inner: &mut backend,
                gap,
                values: NoTape,
            };
            let (report, slot) = (
                finely_scaled(task, &mut pair, n, spread)?,
                task.last_result(),
            );
            (report.with_tangents(), vec![slot, slot + gap])
        };
        for (slot, result) in slots.into_iter().zip(results) {
            backend.store(slot, result);
            undo(result, shape, &exponents);
        }
        Ok(report)
    }
}

/// Loads X with `a`, after a change of this share that gives a run other roundings.
pub fn load_disturbed(backend: &mut Extended, a: &[Complex64], shape: Shape, nudge: f64) {
    backend.load(X, a);
    let changes =
        Vec::from_iter((0..shape.n).map(|row| sensitivity_of_diagonal(a, shape, row, nudge)));
    // That change may be zero, or a multiple of I that a shift takes out again. So a multiple of X joins it.
    if nudge != 0.0 {
        backend.combine(&[X, X], &[(X, &[1.0, nudge / 3.0])]);
    }
    backend.add_diagonal(X, &changes);
}

/// A run in double-double, after a change of the diagonal by this share.
type Nudged<'a> = &'a dyn Fn(f64, &mut [Vec<Complex64>]) -> Outcome;

/// Fails unless runs with other errors agree on the results, of which so many are compared `together`.
pub fn confirm(results: &[Vec<Complex64>], together: usize, run: Nudged) -> Result<(), Error> {
    let mut other = widen(results.iter().map(|result| &result[..]))?;
    let mut change_by = |nudge: f64| {
        run(if fit(results) { nudge } else { -nudge }, &mut other)?;
        let pairs = results.chunks(together).zip(other.chunks(together));
        Ok(pairs.fold(0.0, |most, (results, other)| gap(results, other).max(most)))
    };
    // Two runs that have lost every digit may agree roughly by chance, so more must follow.
    let mut error = 0.0_f64;
    for multiple in [1.0, 1.7, 2.3, 2.9] {
        let change = change_by(multiple * NUDGE)?;
        if change > AGREEMENT {
            return Err(Error::PrecisionLost);
        }
        error = error.max(change);
        if change <= CLOSE_AGREEMENT {
            break;
        }
    }
    // Lost digits are the problem's own only if roundings of the entries cost as many.
    let stands = error <= HARMLESS_ERROR
        || change_by(TELLING_NUDGE)? >= (EXPLAINED * error).min(4.0 * AGREEMENT);
    stands.then_some(()).ok_or(Error::PrecisionLost)
}

/// Runs the task with the further halvings. X is balanced by a D with `spread` = log₂ cond(D).
pub fn finely_scaled<T: Entry<Real = f64>>(
    task: &Task<T>,
    backend: &mut impl FullBackend<Real = f64, Lanes = f64>,
    n: usize,
    spread: f64,
) -> Outcome {
    let norm = backend.norm(X);
    let halvings =
        norm.log2().clamp(0.0, MOST_HALVINGS) + SPARE_HALVINGS + (spread / LEAST_ORDER).min(128.0);
    let balancing_penalty = Some((2.0 * halvings).exp2());
    let start = range::start(task.profile.scaling, backend, n, norm, balancing_penalty);
    task.run(backend, start)
}

fn fit(results: &[Vec<Complex64>]) -> bool {
    results.iter().flatten().all(|&entry| is_finite(entry))
}

/// Their difference as a share of the largest entry. It is zero if both overflow.
fn gap(results: &[Vec<Complex64>], others: &[Vec<Complex64>]) -> f64 {
    if !(fit(results) && fit(others)) {
        return f64::from(fit(results) != fit(others));
    }
    let pairs = results.iter().flatten().zip(others.iter().flatten());
    let (gap, largest) = pairs.fold((0.0, f64::MIN_POSITIVE), |(gap, largest), (&x, &y)| {
        (size(x - y).max(gap), size(x).max(largest))
    });
    gap / largest
}

/// The threads for double-double arithmetic on matrices of size `n`.
pub fn team<T: Entry>(threads: Threads, large: Large<T>, n: usize) -> Team {
    large.map_or(Team::ALONE, |large| {
        large.team(threads, EQUIVALENT_SIZE * n)
    })
}
