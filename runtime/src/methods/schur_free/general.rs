//! Logarithms and square roots of a well-conditioned matrix, by products and inverses.
//!
//! The root is the product form of the Denman–Beavers iteration (Cheng, Higham, Kenney and Laub 2001),
//! which a series ends as soon as it can. That form never looks back at its argument, so a root is
//! kept only if its residual is at the level of rounding. The logarithm takes such roots until
//! log X = 2·artanh((X − I)(X + I)⁻¹) is in reach of its series.

use super::job::{Goal, Job, Settings, even_exponent, largest, roundoff};
use super::slots::{POWERS, SPARE, SUM, Slots};
use crate::base::entry::Real;
use crate::base::simd::arena::{Arena, flat, flat_mut};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch_optional};
use crate::base::{Report, Shape};
use crate::linalg::schur::in_lanes;
use crate::linalg::structure::Structure;
use matfun_tables::roots::Level;

const ARGUMENT: usize = 0;
const RESULT: usize = 1;
/// These are free until a series is taken. M tends to I.
const M: usize = POWERS + 1;
const INVERSE: usize = POWERS + 2;

/// More steps mean an eigenvalue near the negative axis, and more roots would double the errors too often.
const MOST_STEPS: usize = 9;
const MOST_ROOTS: i32 = 4;
/// Of ‖M‖·‖M⁻¹‖ / n in the Frobenius norm. Beyond it the residual has no chance.
const MOST_CONDITION: f64 = 1024.0;
/// A root is corrected at most this often, and only if its residual is within this factor of the limit.
const CORRECTIONS: (usize, f64) = (3, 64.0);
/// A step squares the distance from I, and is cheaper than the terms of a series beyond this degree.
const DEAREST_ROOT_SERIES: usize = 20;
/// Within this exponent a matrix is not scaled, so that a logarithm near zero is no difference of two.
const UNSCALED: i32 = 8;

pub fn run<R: Real>(job: &mut Job<R>, settings: &Settings<R>, arena: Arena) -> Option<Report> {
    // A triangular matrix is its own Schur form, and that keeps the digits of each entry.
    if job.direction.is_some()
        || Structure::of(job.a, Shape::packed(job.n)).is_triangular()
        || is_scattered(job)
    {
        return None;
    }
    dispatch_optional(Work {
        job,
        settings,
        arena,
    })?
}

/// Whether the eigenvalues seem to lie all round zero, and some therefore near the cut. Those of a matrix with
/// orthogonal columns are let pass, as they lie on one circle. Up to 4×4 a trial costs little.
fn is_scattered<R: Real>(&Job { n, a, .. }: &Job<R>) -> bool {
    let dot = |x: &[R], y: &[R]| {
        x.iter()
            .zip(y)
            .map(|(x, y)| x.widen() * y.widen())
            .sum::<f64>()
    };
    let trace: f64 = a.iter().step_by(n + 1).map(|entry| entry.widen()).sum();
    let squares = || in_lanes(a, |entry| entry.widen().powi(2), Vector::plus);
    n > 4
        && 4.0 * trace * trace.abs() < squares()
        && 1024.0 * dot(a, &a[n..][..n]).abs() > dot(a, &a[..n])
}

struct Work<'a, 'b, R: Real> {
    job: &'a mut Job<'b, R>,
    settings: &'a Settings<R>,
    arena: Arena<'a>,
}

impl<R: Real> Kernel<R> for Work<'_, '_, R> {
    type Output = Option<Report>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = R>>(self) -> Option<Report> {
        self.on::<I::Four>()
    }
}

impl<R: Real> Work<'_, '_, R> {
    #[inline(never)]
    fn on<V: Vector<Real = R>>(self) -> Option<Report> {
        let Self {
            job,
            settings,
            mut arena,
        } = self;
        let exponent = even_exponent(largest(job.a))?;
        let exponent = if exponent.abs() <= UNSCALED {
            0
        } else {
            exponent
        };
        let mut iteration = Iteration {
            slots: Slots::<V>::new(job.n, settings.threads, &mut arena)?,
            level: settings.level(),
        };
        iteration.load(job.a, job.n, exponent);
        let ([first, second], mut roots) = (&mut job.results, 0);
        if let Goal::Log = job.goal {
            roots = iteration.log(exponent)?;
            iteration.store(job.n, 0, first)?;
        } else {
            iteration.sqrt()?;
            if !matches!(job.goal, Goal::InverseSqrt) {
                iteration.store(job.n, exponent / 2, first)?;
            }
            if !matches!(job.goal, Goal::Sqrt) {
                iteration.slots.invert(RESULT);
                iteration.store(
                    job.n,
                    -exponent / 2,
                    if second.is_empty() { first } else { second },
                )?;
            }
        }
        Some(Report::new(
            "denman-beavers",
            roots as u32,
            iteration.slots.products,
        ))
    }
}

struct Iteration<'a, V> {
    slots: Slots<'a, V>,
    level: &'static Level,
}

impl<V: Vector> Iteration<'_, V> {
    /// A / 2^exponent, padded by a multiple of I that is like its eigenvalues.
    fn load(&mut self, a: &[V::Real], n: usize, exponent: i32) {
        let (size, unit) = (self.slots.n, V::Real::power_of_two(-exponent));
        for (j, given) in a.chunks_exact(n).enumerate() {
            let column = &mut flat_mut(self.slots.matrices[ARGUMENT])[j * size..];
            (column.iter_mut().zip(given)).for_each(|(entry, &given)| *entry = given * unit);
        }
        if n < size {
            let matrix = flat_mut(self.slots.matrices[ARGUMENT]);
            let squares: f64 = matrix.iter().map(|entry| entry.widen().powi(2)).sum();
            (n..size).for_each(|k| matrix[k * size + k] = V::Real::of((squares / n as f64).sqrt()));
        }
    }

    fn store(&self, n: usize, exponent: i32, result: &mut [V::Real]) -> Option<()> {
        let (unit, mut is_finite) = (V::Real::power_of_two(exponent), true);
        for (j, column) in result.chunks_exact_mut(n).enumerate() {
            for (entry, &found) in column
                .iter_mut()
                .zip(&flat(self.slots.matrices[RESULT])[j * self.slots.n..])
            {
                *entry = found * unit;
                is_finite &= num_traits::Float::is_finite(*entry);
            }
        }
        is_finite.then_some(())
    }

    /// From Y = M = A, with g² = ‖M‖ / ‖M⁻¹‖: Y ← Y·(I + g·M⁻¹) / 2√g and M ← I/2 + (M/g + g·M⁻¹)/4.
    /// Then √A = Y·M^(−1/2) at every step.
    #[inline(always)]
    fn sqrt(&mut self) -> Option<()> {
        V::outlined(
            #[inline(always)]
            move || {
                let (slots, series) = (&mut self.slots, &self.level.inverse_sqrt_series);
                let reach = series
                    .cuts
                    .iter()
                    .find(|cut| cut.degree == DEAREST_ROOT_SERIES)?
                    .theta;
                let (n, mut m, mut centre) =
                    (slots.n as f64, ARGUMENT, slots.mean_diagonal(ARGUMENT));
                for step in 0..MOST_STEPS {
                    slots.combine(POWERS, [(centre.recip(), m)], -1.0);
                    let distance = if centre > 0.0 {
                        slots.squares(POWERS)
                    } else {
                        f64::INFINITY
                    };
                    if distance <= reach * reach {
                        if step == 0 {
                            slots.combine(RESULT, [(centre.sqrt().recip(), ARGUMENT)], 0.0);
                        }
                        slots.series(series)?;
                        slots.correct(RESULT, SUM);
                        return self.verify_root();
                    }
                    slots.combine(INVERSE, [(1.0, m)], 0.0);
                    slots.invert(INVERSE);
                    let squares = [slots.squares(m), slots.squares(INVERSE)];
                    (squares[0] * squares[1] <= (MOST_CONDITION * n).powi(2)).then_some(())?;
                    let mean = if distance < n / 16.0 {
                        centre
                    } else {
                        (squares[0] / squares[1]).sqrt().sqrt()
                    };
                    let share = 0.5 / mean.sqrt();
                    if step == 0 {
                        slots.combine(RESULT, [(share, ARGUMENT)], share * mean);
                    } else {
                        slots.combine(SUM, [(share * mean, INVERSE)], share - 1.0);
                        slots.correct(RESULT, SUM);
                    }
                    slots.combine(SUM, [(0.25 / mean, m), (0.25 * mean, INVERSE)], 0.5);
                    slots.matrices.swap(SUM, M);
                    (m, centre) = (M, 1.0);
                }
                None
            },
        )
    }

    /// The correction of Y solves Y·D + D·Y = A − Y². For any c > 0, 2c·W·(A − Y²)·W with
    /// W = (Y + c·I)⁻¹ is a part of it that shrinks the residual (Smith 1968).
    #[inline(always)]
    fn verify_root(&mut self) -> Option<()> {
        let slots = &mut self.slots;
        let rounding = (8.0 + (slots.n as f64).sqrt()) * roundoff::<V::Real>();
        let allowed = (rounding + self.level.tolerance).powi(2) * slots.squares(ARGUMENT);
        for round in 0.. {
            slots.multiply(SUM, RESULT, RESULT, false);
            slots.combine(M, [(1.0, ARGUMENT), (-1.0, SUM)], 0.0);
            let residual = slots.squares(M);
            if residual <= allowed {
                break;
            }
            (round < CORRECTIONS.0 && residual <= CORRECTIONS.1.powi(2) * allowed).then_some(())?;
            let centre = slots.mean_diagonal(RESULT);
            slots.combine(INVERSE, [(1.0, RESULT)], centre);
            slots.invert(INVERSE);
            slots.multiply(SUM, INVERSE, M, false);
            slots.combine(SPARE, [(2.0 * centre, SUM)], 0.0);
            slots.multiply(RESULT, SPARE, INVERSE, true);
        }
        Some(())
    }

    /// The logarithm of 2^exponent times the argument. Returns the number of roots.
    #[inline(always)]
    fn log(&mut self, exponent: i32) -> Option<i32> {
        for roots in 0..=MOST_ROOTS {
            if roots > 0 {
                self.sqrt()?;
                self.slots.matrices.swap(ARGUMENT, RESULT);
            }
            let centre = self.slots.mean_diagonal(ARGUMENT);
            if self.artanh(centre).is_some() {
                let doubled = f64::power_of_two(roots);
                let constant =
                    doubled * centre.ln() + f64::from(exponent) * core::f64::consts::LN_2;
                self.slots.combine(SUM, [(2.0 * doubled, RESULT)], constant);
                self.slots.matrices.swap(SUM, RESULT);
                return Some(roots);
            }
        }
        None
    }

    /// artanh C for C = (X − c·I)(X + c·I)⁻¹, if X is near enough to c·I.
    #[inline(always)]
    fn artanh(&mut self, centre: f64) -> Option<()> {
        V::outlined(
            #[inline(always)]
            move || {
                let (slots, series) = (&mut self.slots, &self.level.artanh_series);
                let (n, reach) = (slots.n as f64, series.cuts.last()?.theta);
                slots.combine(M, [(1.0, ARGUMENT)], -centre);
                (centre > 0.0 && slots.squares(M) <= 2.0 * n * centre * centre).then_some(())?;
                slots.combine(INVERSE, [(1.0, ARGUMENT)], centre);
                slots.invert(INVERSE);
                // A larger inverse would pass its rounding errors on.
                (slots.squares(INVERSE) * centre * centre <= n).then_some(())?;
                slots.multiply(RESULT, M, INVERSE, false);
                slots.multiply(POWERS, RESULT, RESULT, false);
                // Otherwise the powers would hardly be worth forming.
                (slots.squares(POWERS) <= 0.5 * n * reach * reach).then_some(())?;
                slots.series(series)?;
                slots.correct(RESULT, SUM);
                Some(())
            },
        )
    }
}
