//! Logarithms, roots and powers without the Schur form, in the precision of the input.
//!
//! Each route takes only the matrices that it can tell to be harmless, and declines the others. So none
//! names an error: that is left to the Schur form. All of them are real, and they take a complex
//! X + iY as [[X, −Y], [Y, X]].

mod basis;
mod fractions;
mod general;
mod graded;
mod jacobi;
mod job;
mod motion;
pub mod polar;
mod power;
mod slots;
mod symmetric;
mod triangular;

pub use job::{Goal, Job, Settings};

use crate::base::entry::{Entry, Real};
use crate::base::memory::Spare;
use crate::base::processor::prepare_products;
use crate::base::simd::arena::Arena;
use crate::base::{Report, Shape};
use crate::dispatch::Compiled;
use crate::linalg::structure::is_hermitian;
use num_complex::Complex;
use symmetric::{Declined, Kind};

/// Up to this real size, every matrix is worked on in this many lines of the stack.
const SMALL_STACK: (usize, usize) = (8, 384);
/// The same for arrays, which must not allocate.
const LARGE_STACK: (usize, usize) = (32, 2048);
/// A complex matrix that is not Hermitian takes twice the operations that it needs. Beyond this real
/// size, the Schur form is then as quick.
const LARGEST_COMPLEX_GENERAL: usize = 512;
/// A complex logarithm may lose half as many roundings as the diagonal entries differ by.
const MOST_COMPLEX_GRADING: f64 = 48.0;
/// Beyond this many bytes in a column, or twice that in single precision, the eigenvectors are quicker for a power of a symmetric matrix, which
/// takes an exponential too, and for a complex one.
const LARGEST_INDIRECT: usize = 2048;

/// Does the job, or declines it. The results then have no meaning.
#[inline(always)]
pub fn run<T: Entry<Real: Compiled>>(
    job: &mut Job<T>,
    settings: &Settings<T::Real>,
    is_array: bool,
    spare: &mut Spare<T::Real>,
) -> Option<Report> {
    let size = job.n * T::PARTS;
    if T::PARTS == 1
        && let Some(report) = without_memory(&mut job.as_real(), settings)
    {
        return Some(report);
    }
    let is_indirect = T::PARTS == 2 || matches!(job.goal, Goal::Power(_));
    if is_indirect
        && job.n * size_of::<T>() > LARGEST_INDIRECT * (8 / size_of::<T::Real>())
        && is_hermitian(job.a, Shape::packed(job.n))
    {
        return None;
    }
    let Spare { reserve, heap } = spare;
    let bytes = bytes_needed(job);
    let mut work = |mut arena: Arena| match T::PARTS {
        1 => real(&mut job.as_real(), settings, heap, arena),
        _ => {
            let [a, direction, first, second] = [
                true,
                job.direction.is_some(),
                true,
                !job.results[1].is_empty(),
            ]
            .map(|is_used| arena.take(usize::from(is_used) * size * size));
            let (a, direction) = (a?, direction?);
            embed(job.a, job.n, a);
            job.direction.inspect(|e| embed(e, job.n, direction));
            let mut whole = Job {
                goal: job.goal,
                n: size,
                a,
                direction: job.direction.and(Some(direction)),
                results: [first?, second?],
            };
            if size > LARGEST_COMPLEX_GENERAL && !symmetric::may_be(&whole) {
                return None;
            }
            let report = jacobi::one(&mut whole).or_else(|| {
                (!is_graded_twice(&whole)).then(|| real(&mut whole, settings, heap, arena))?
            })?;
            for (whole, result) in whole.results.iter().zip(&mut job.results) {
                extract(whole, job.n, result);
            }
            Some(report)
        }
    };
    let work: &mut dyn FnMut(Arena) -> Option<Report> = &mut work;
    match size {
        ..2 => None,
        _ if size <= SMALL_STACK.0 => Arena::on_stack::<{ SMALL_STACK.1 }, _>(work),
        _ if is_array && size <= LARGE_STACK.0 => Arena::on_stack::<{ LARGE_STACK.1 }, _>(work),
        _ if is_array => None,
        _ => work(
            prepare_products(size)
                .and_then(|()| reserve.arena(bytes))
                .ok()?,
        ),
    }
}

/// The real form of a Hermitian matrix has each eigenvalue twice, so its reduction mixes the units freely.
fn is_graded_twice<R: Real>(job: &Job<R>) -> bool {
    let diagonal = || {
        job.a
            .iter()
            .step_by(job.n + 1)
            .map(|entry| entry.widen().abs())
    };
    !matches!(job.goal, Goal::Sqrt)
        && diagonal().fold(0.0, f64::max)
            > MOST_COMPLEX_GRADING * diagonal().fold(f64::INFINITY, f64::min)
        && symmetric::may_be(job)
}

#[inline(always)]
fn without_memory<R: Real>(job: &mut Job<R>, settings: &Settings<R>) -> Option<Report> {
    (jacobi::one(job))
        .or_else(|| of_motion(job, 0, settings).then_some(Report::new("rotation", 0, 0)))
        .or_else(|| triangular::run(job))
}

#[inline(always)]
fn of_motion<R: Real>(job: &mut Job<R>, member: usize, settings: &Settings<R>) -> bool {
    let (n, range) = (job.n, member * job.n * job.n..(member + 1) * job.n * job.n);
    matches!(job.goal, Goal::Log)
        && job.direction.is_none()
        && motion::log(
            n,
            &job.a[range.clone()],
            &mut job.results[0][range],
            settings.is_real,
        )
        .is_some()
}

/// Does what it can of a batch of small matrices, and returns the other members.
#[inline(always)]
pub fn side_by_side<T: Entry>(
    job: &mut Job<T>,
    settings: &Settings<T::Real>,
) -> Option<Vec<usize>> {
    let job = &mut (T::PARTS == 1).then(|| job.as_real())?;
    let mut declined = jacobi::many(job)?;
    declined.retain(|&member| !of_motion(job, member, settings));
    Some(declined)
}

#[inline(never)]
fn real<R: Real + Compiled>(
    job: &mut Job<R>,
    settings: &Settings<R>,
    heap: &mut crate::base::memory::Heap<R>,
    arena: Arena,
) -> Option<Report> {
    match job.goal {
        Goal::Power(exponent) => power::run(
            job,
            exponent,
            settings,
            heap,
            arena,
            log_or_root::<R, false>,
        ),
        _ => log_or_root::<R, true>(job, settings, arena),
    }
}

/// The exponential within a power would not keep the small entries of a graded matrix, and nor would a derivative.
fn log_or_root<R: Real, const TAKES_GRADED: bool>(
    job: &mut Job<R>,
    settings: &Settings<R>,
    mut arena: Arena,
) -> Option<Report> {
    match symmetric::run(job, settings, Kind::Plain, arena.scope()) {
        Ok(done) => Some(done.report),
        Err(Declined::NotSymmetric) => general::run(job, settings, arena),
        Err(Declined::Graded) if TAKES_GRADED && job.direction.is_none() => {
            graded::sorted(job, arena, |job, arena| {
                Some(
                    symmetric::run(job, settings, Kind::Sorted, arena)
                        .ok()?
                        .report,
                )
            })
        }
        Err(_) => None,
    }
}

fn bytes_needed<T: Entry>(job: &Job<T>) -> usize {
    let side = (job.n * T::PARTS).next_multiple_of(8);
    let copies =
        2 * usize::from(T::PARTS == 2) + 2 * usize::from(matches!(job.goal, Goal::Power(_)));
    let matrices = match job.direction {
        None => slots::COUNT + copies + usize::from(T::PARTS == 2),
        Some(_) => symmetric::matrices_for_derivative::<T::Real>() + 2 * copies,
    };
    side.saturating_mul(matrices * side + symmetric::COLUMNS)
        .saturating_mul(size_of::<T::Real>())
}

fn embed<T: Entry>(matrix: &[T], n: usize, whole: &mut [T::Real]) {
    let (left, right) = whole.split_at_mut(2 * n * n);
    for ((column, left), right) in matrix
        .chunks(n)
        .zip(left.chunks_mut(2 * n))
        .zip(right.chunks_mut(2 * n))
    {
        for (i, entry) in column.iter().enumerate() {
            let Complex { re, im } = entry.to_complex();
            (left[i], left[n + i], right[i], right[n + i]) = (re, im, -im, re);
        }
    }
}

/// The mean of the two copies has no share of the errors that are not complex-linear, to which the
/// real problem may be far more sensitive.
fn extract<T: Entry>(whole: &[T::Real], n: usize, matrix: &mut [T]) {
    let ((left, right), half) = (whole.split_at(whole.len() / 2), T::Real::of(0.5));
    for ((column, left), right) in matrix
        .chunks_mut(n)
        .zip(left.chunks(2 * n))
        .zip(right.chunks(2 * n))
    {
        for (i, entry) in column.iter_mut().enumerate() {
            let (re, im) = (
                half * left[i] + half * right[n + i],
                half * left[n + i] - half * right[i],
            );
            *entry = T::from_complex(Complex::new(re, im));
        }
    }
}
