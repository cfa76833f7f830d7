//! Logarithms and square roots of a positive definite matrix, without its eigenvalues.
//!
//! Reflections reduce it to a tridiagonal T. On an interval around the spectrum, the function is a sum
//! of partial fractions from the tables, and each (T + shift·I)⁻¹ costs n² operations. With the way back
//! that is 4n³ in all, and nothing iterates. The derivative is that of the fractions, so it divides by
//! no gap between eigenvalues.

use super::basis::Basis;
use super::fractions::{LEAST_EIGENVALUE, Terms, above_null_space};
use super::graded;
use super::job::{Goal, Job, OnVectors, Settings, even_exponent, on_vectors, roundoff};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{Arena, flat, flat_mut};
use crate::base::{Report, Shape};
use crate::linalg::structure::for_each_in_lower;
use crate::linalg::tridiagonal::{
    Numerator, Reduction, Resolvents, Tridiagonal, negligible_square,
};
use crate::methods::spectral::MOST_ASYMMETRY;

/// Beside its matrices, the work takes at most this many columns.
pub const COLUMNS: usize = 576;
/// The reduction's errors are relative to the largest diagonal entry, and so cost a small eigenvalue up to as
/// many roundings as the diagonal entries differ by.
const MOST_GRADING: f64 = 64.0;
/// The square root loses at most about the root of the condition number, so up to this one any grading is harmless.
const MOST_CONDITION_OF_ROOT: f64 = 8192.0;
/// An eigenvalue within this many roundings of the Frobenius norm counts as zero.
const NOISE: f64 = 6.0;
/// From this size, vectors of 64 bytes are quicker.
const LEAST_WIDE: usize = 64;
/// The slope of the fractions is least accurate at the ends of their interval. Where it counts, the
/// interval reaches beyond the spectrum by this factor.
const SLOPE_MARGIN: f64 = 2.0;

pub const fn matrices_for_derivative<R>() -> usize {
    6 + 32 / size_of::<R>()
}

pub enum Declined {
    NotSymmetric,
    Graded,
    /// Indefinite, or too ill-conditioned.
    Hard,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plain,
    /// Graded, with a falling diagonal.
    Sorted,
    /// A semidefinite matrix beyond this condition number gets a multiple of I that brings it there.
    Damped(f64),
}

pub struct Done {
    pub report: Report,
    /// Whether a multiple of I was added.
    pub is_damped: bool,
}

pub fn run<R: Real>(
    job: &mut Job<R>,
    settings: &Settings<R>,
    kind: Kind,
    arena: Arena,
) -> Result<Done, Declined> {
    if !may_be(job) {
        return Err(Declined::NotSymmetric);
    }
    // A derivative takes a matrix for each lane.
    let is_large = job.n >= LEAST_WIDE && job.direction.is_none();
    on_vectors(
        Work {
            job,
            settings,
            kind,
            arena,
        },
        is_large,
    )
}

/// A look at the first column, which tells most other matrices.
pub fn may_be<R: Real>(&Job { n, a, .. }: &Job<R>) -> bool {
    let allowed =
        |i: usize| R::of(MOST_ASYMMETRY * roundoff::<R>()) * (a[0].abs() + a[i * n + i].abs());
    (1..n).all(|i| (a[i] - a[i * n]).abs() <= allowed(i))
}

struct Work<'a, 'b, R: Real> {
    job: &'a mut Job<'b, R>,
    settings: &'a Settings<R>,
    kind: Kind,
    arena: Arena<'a>,
}

/// Of the matrix after its scaling.
struct Survey {
    norm: f64,
    is_diagonal: bool,
}

impl<R: Real> OnVectors<R> for Work<'_, '_, R> {
    type Output = Result<Done, Declined>;

    #[inline(always)]
    fn run<V: Vector<Real = R>>(mut self) -> Self::Output {
        let Job { n, a, .. } = *self.job;
        let (mut least, mut most) = (R::infinity(), R::ZERO);
        for entry in a.iter().step_by(n + 1).map(|entry| entry.abs()) {
            most = entry.larger(most);
            least = if entry > R::ZERO {
                entry.smaller(least)
            } else {
                least
            };
        }
        let exponent = even_exponent(most).ok_or(Declined::NotSymmetric)?;
        let exceeds = |grading| self.kind == Kind::Plain && most > least * R::of(grading);
        let is_graded = exceeds(match self.job.goal {
            Goal::Sqrt => MOST_CONDITION_OF_ROOT / 8.0,
            _ => MOST_GRADING,
        });
        let is_uneven = exceeds(MOST_GRADING);
        // Most matrices show at once that they are not diagonal.
        if is_graded && a[1] != R::ZERO {
            return Err(Declined::Graded);
        }
        let mut reduction = Reduction::<V>::new(n, &mut self.arena).ok_or(Declined::Hard)?;
        let (t, norm, test) = if self.kind == Kind::Sorted {
            let scaled = (a, R::power_of_two(-exponent));
            let found = graded::reduce(scaled, self.takes_zero(), &mut reduction, &mut self.arena);
            let (t, test) = found.ok_or(Declined::Hard)?;
            (t, 0.0, Some(test))
        } else {
            let survey = load(a, exponent, flat_mut(reduction.matrix), reduction.shape)?;
            if self.kind == Kind::Plain && survey.is_diagonal && self.job.direction.is_none() {
                return of_diagonal(self.job).ok_or(Declined::Hard);
            } else if is_graded {
                return Err(Declined::Graded);
            }
            let t = reduction.reduce(&mut self.arena).ok_or(Declined::Hard)?;
            let is_small = |low: R| (low * R::of(MOST_CONDITION_OF_ROOT)) < R::ONE;
            if is_uneven && t.lower_bound(self.arena.scope()).is_some_and(is_small) {
                return Err(Declined::Graded);
            }
            (t, survey.norm, None)
        };
        self.finish(reduction, t, (exponent, norm), test)
            .ok_or(Declined::Hard)
    }
}

impl<R: Real> Work<'_, '_, R> {
    fn takes_zero(&self) -> bool {
        matches!(self.job.goal, Goal::Sqrt) && self.job.direction.is_none()
    }

    #[inline(always)]
    fn finish<V: Vector<Real = R>>(
        self,
        mut reduction: Reduction<V>,
        mut t: Tridiagonal<R>,
        (exponent, norm): (i32, f64),
        test: Option<graded::Test<V>>,
    ) -> Option<Done> {
        let takes_zero = self.takes_zero();
        let Self {
            job,
            settings,
            kind,
            mut arena,
        } = self;
        let mut arena = arena.scope();
        let mut high = t.upper_bound().widen();
        let mut low = t.lower_bound(arena.scope()).map_or(0.0, R::widen);
        let damping = match kind {
            Kind::Damped(most) => Some(high / most).filter(|&floor| low < floor),
            _ => None,
        };
        if let Some(floor) = damping {
            // Rounding may have left an eigenvalue a little below zero.
            (t.centre, low, high) = (t.centre + R::of(floor), 0.5 * floor, high + floor);
        }
        let mut noise = None;
        if kind != Kind::Sorted && low < LEAST_EIGENVALUE * roundoff::<R>() * high {
            takes_zero.then_some(())?;
            let zero = NOISE * roundoff::<R>() * norm;
            (low, noise) = (above_null_space(&t, zero, high)?, Some(zero));
        }
        let has_slope = noise.is_some() || job.direction.is_some();
        let (middle, end) = (
            (low * high).sqrt(),
            (high / low).sqrt() * if has_slope { SLOPE_MARGIN } else { 1.0 },
        );
        let (middle, is_log) = (R::of(middle).widen(), matches!(job.goal, Goal::Log));
        let weight = if is_log { 1.0 } else { middle.sqrt() };
        let fractions = Terms::new(settings.level(), is_log, end, &mut arena)?;
        if let Some(zero) = noise {
            // What is left of the zeros must be below the error of the other eigenvalues' roots.
            (fractions.root_of_noise(zero / middle) * (middle * low).sqrt() <= zero)
                .then_some(())?;
        }
        let weight = if noise.is_some() {
            2.0 * weight
        } else {
            weight
        };
        let resolvents = Resolvents::<V>::new(
            &t,
            (fractions.shifts, middle),
            (fractions.weights, weight),
            &mut arena,
        )?;

        // Each result as its numerator, and the power of two by which the scaling comes back.
        let (root, inverse) = (
            (Numerator::Linear(R::ZERO), exponent / 2),
            (Numerator::One, -exponent / 2),
        );
        let (outputs, offset) = match job.goal {
            Goal::Log => (
                &[(Numerator::Linear(R::of(middle)), 0)][..],
                R::of((middle * f64::power_of_two(exponent)).ln()),
            ),
            Goal::Sqrt => (&[root][..], R::ZERO),
            Goal::BothRoots => (&[root, inverse][..], R::ZERO),
            _ => (&[inverse][..], R::ZERO),
        };
        let shape = reduction.shape;
        let of_t = Shape {
            n: t.diagonal.len(),
            ..shape
        };
        for (&(numerator, scaling), result) in outputs.iter().zip(&mut job.results) {
            let lower = flat_mut(reduction.matrix);
            match noise {
                None => resolvents.sum(numerator, lower, of_t, arena.scope())?,
                Some(_) => resolvents.sum_of_squares(lower, shape, arena.scope())?,
            }
            let centre = reduction.restore();
            store(
                flat(reduction.matrix),
                shape,
                (centre + offset, scaling),
                result,
            );
        }
        if let (Some(test), Goal::Sqrt | Goal::BothRoots) = (test, job.goal) {
            test.is_root(job.results[0], settings.tolerance(), arena.scope())?;
        }
        let mut products = (fractions.shifts.len() * outputs.len()) as u32;
        if let Some(direction) = job.direction {
            let (length, (numerator, scaling)) = (shape.len() / V::LANES, outputs[0]);
            let q = arena.take::<V>(length)?;
            reduction.form_q(q);
            let (transposed, e, half) = (
                arena.take(shape.len())?,
                arena.take(shape.len())?,
                arena.take(shape.len())?,
            );
            let mut basis = Basis {
                q: flat(q),
                transposed,
                half,
                shape,
                settings,
            };
            let size = basis.enter(direction, e)?;
            let image = flat_mut(reduction.matrix);
            resolvents.differentiate(numerator, e, image, shape, arena.scope())?;
            basis.leave(image, size + scaling - exponent, job.results[1])?;
            products += 2 * products + 4;
        }
        Some(Done {
            report: Report::new("tridiagonal-fractions", 0, products),
            is_damped: damping.is_some(),
        })
    }
}

/// Writes the lower triangle of the symmetric part of A / 2^exponent.
#[inline(never)]
fn load<R: Real>(
    a: &[R],
    exponent: i32,
    lower: &mut [R],
    shape: Shape,
) -> Result<Survey, Declined> {
    let (n, half_unit) = (shape.n, R::power_of_two(-exponent - 1));
    let (mut skew, mut off, mut diagonal, mut is_diagonal) = (0.0, 0.0, 0.0, true);
    for_each_in_lower(n, |i, j| {
        let (entry, mirror) = (a[j * n + i], a[i * n + j]);
        let (sum, gap) = (
            entry * half_unit + mirror * half_unit,
            (entry - mirror) * half_unit,
        );
        lower[shape.at(i, j)] = sum;
        if i == j {
            diagonal += sum.widen().powi(2);
        } else {
            (off, skew) = (off + sum.widen().powi(2), skew + gap.widen().powi(2));
            is_diagonal &= entry == R::ZERO && mirror == R::ZERO;
        }
    });
    // The errors of a product grow with √n, and this is the share of them that is skew.
    let (squares, unit) = (diagonal + 2.0 * off, roundoff::<R>());
    let allowed = ((4.0 + 0.5 * (n as f64).sqrt()) * unit).powi(2) * squares;
    let is_visible = off * unit * unit > negligible_square::<R>().widen();
    if !(2.0 * skew <= allowed
        && skew <= (MOST_ASYMMETRY * unit).powi(2) * off
        && (is_visible || is_diagonal))
    {
        return Err(Declined::NotSymmetric);
    }
    // No entry of a semidefinite matrix exceeds its diagonal.
    let survey = Survey {
        norm: squares.sqrt(),
        is_diagonal,
    };
    (off <= n as f64 * diagonal)
        .then_some(survey)
        .ok_or(Declined::Hard)
}

/// Writes 2^exponent·(F + centre·I) from the lower triangle of F.
#[inline(never)]
fn store<R: Real>(lower: &[R], shape: Shape, (centre, exponent): (R, i32), result: &mut [R]) {
    let (n, unit) = (shape.n, R::power_of_two(exponent));
    for_each_in_lower(n, |i, j| {
        let entry = lower[shape.at(i, j)] * unit;
        (result[j * n + i], result[i * n + j]) = (entry, entry);
    });
    (0..n).for_each(|j| result[j * n + j] = (lower[shape.at(j, j)] + centre) * unit);
}

#[inline(never)]
fn of_diagonal<R: Real>(job: &mut Job<R>) -> Option<Done> {
    let [first, second] = &mut job.results;
    first.fill(R::ZERO);
    second.fill(R::ZERO);
    for (at, &entry) in job.a.iter().enumerate().step_by(job.n + 1) {
        (entry > R::ZERO).then_some(())?;
        match job.goal {
            Goal::Log => first[at] = entry.ln(),
            Goal::Sqrt => first[at] = entry.sqrt(),
            Goal::BothRoots => (first[at], second[at]) = (entry.sqrt(), entry.sqrt().recip()),
            _ => first[at] = entry.sqrt().recip(),
        }
    }
    Some(Done {
        report: Report::new("eigenvalues", 0, 0),
        is_damped: false,
    })
}
