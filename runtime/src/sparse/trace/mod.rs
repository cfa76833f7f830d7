//! The trace and the diagonal of f(tA), from probes of random signs.
//!
//! For an orthonormal Q and P = I − QQᴴ, the diagonal of G is that of G·Q·Qᴴ plus the mean of z̄ ∘ (G·P·z).
//! Q starts empty. While many probes are still needed, it takes in the images of some, which are mostly
//! G's dominant subspace, and the mean starts anew.

mod quadrature;
mod samples;

pub use samples::{Job, Wanted};

use super::engine::{Engine, Outcome};
use super::krylov::basis::DEPENDENT;
use super::operator::PANEL;
use super::vectors::Block;
use super::{Number, kernels};
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use faer::c64;
use samples::{Sample, Sampler};

/// Up to this size the unit vectors cost no more than the first probes.
const ALWAYS_EXACT: usize = 64;
/// Q doubles if the probes that are needed are this many times its new columns, up to the second number.
const DEFLATION_SHARE: f64 = 16.0;
const MOST_DEFLATED: usize = 256;
/// A column of Q costs this many probes, and is weighed against at most the second number of them.
const DEFLATION_COST: f64 = 3.0;
const MOST_SPARED: f64 = 4096.0;
/// A tolerance that needs more probes than the first number is given up after the second.
const MOST_PROBES: f64 = 65536.0;
const PROBES_IN_VAIN: usize = 256;
/// The unit vectors of one action.
const UNITS: usize = 64;

pub struct Found {
    pub values: Sample,
    pub errors: Vec<f64>,
    pub outcome: Outcome,
}

/// The mean of the samples so far, and the lengths of their deviations (Welford 1962).
struct Mean {
    count: usize,
    values: Sample,
    deviations: Vec<f64>,
    /// The sum of the errors of the samples themselves.
    bias: f64,
}

impl Mean {
    fn add(&mut self, sample: &Sample) {
        self.count += 1;
        for ((mean, length), x) in self.values.iter_mut().zip(&mut self.deviations).zip(sample) {
            let gap = x - *mean;
            *mean += gap / self.count as f64;
            *length = length.hypot(gap.norm() * (1.0 - (self.count as f64).recip()).sqrt());
        }
    }

    /// Few samples know their spread poorly. The factor widens two standard errors to Student's interval,
    /// by the first terms of its series (Fisher 1925).
    fn errors(&self) -> impl Iterator<Item = f64> {
        let freedom = (self.count - 1) as f64;
        let factor = 1.0 + 5.0 / 4.0 / freedom + 49.0 / 32.0 / freedom / freedom;
        (self.deviations.iter())
            .map(move |root| factor * root / (freedom * self.count as f64).sqrt())
    }
}

struct Estimator<'a, T> {
    engine: &'a Engine<'a, T>,
    job: Job,
    sampler: Sampler<'a, T>,
    basis: Vec<Vec<T>>,
    /// Whether more columns of Q have proved not to pay.
    is_flat: bool,
    drawn: u64,
}

pub fn run<T: Number>(engine: &Engine<T>, job: Job) -> Result<Found, Error> {
    let mut estimator = Estimator {
        engine,
        job,
        sampler: Sampler::new(engine, job)?,
        basis: Vec::new(),
        is_flat: false,
        drawn: 0,
    };
    let found = if engine.total > ALWAYS_EXACT {
        estimator.by_probes()?
    } else {
        None
    };
    let (values, errors) = found.map_or_else(|| estimator.by_units(), Ok)?;
    let error = estimator.length(errors.iter().copied())?
        / estimator
            .length(values.iter().map(|z| z.norm()))?
            .max(f64::MIN_POSITIVE);
    let outcome = Outcome {
        steps: estimator.drawn,
        error,
        ..estimator.sampler.outcome
    };
    Ok(Found {
        values,
        errors,
        outcome,
    })
}

impl<T: Number> Estimator<'_, T> {
    /// The 2-norm of the numbers of a sample, over all processes.
    fn length(&self, sizes: impl Iterator<Item = f64>) -> Result<f64, Error> {
        let own = sizes.fold(0.0, f64::hypot);
        let mut squares = [own * own];
        if self.job.wanted == Wanted::Trace || self.engine.n == self.engine.total {
            squares[0] = own;
        } else {
            self.engine.operator.sum(&mut squares);
            squares[0] = squares[0].sqrt();
        }
        squares[0]
            .is_finite()
            .then_some(squares[0])
            .ok_or(Error::Overflow)
    }

    /// The next panel of probes z, and P·z.
    fn draw(&mut self) -> Result<[Block<T>; 2], Error> {
        let (engine, mut z) = (self.engine, Block::zeros(self.engine.n, PANEL)?);
        let stream = kernels::scramble(kernels::scramble(self.job.seed) ^ (self.drawn + 1));
        for row in 0..engine.n {
            let bits =
                kernels::scramble(stream.wrapping_add((engine.operator.offset() + row) as u64))
                    >> 48;
            (0..PANEL).for_each(|k| {
                z.entries[k * engine.n + row] =
                    T::of_wide((1.0 - 2.0 * (bits >> k & 1) as f64).into())
            });
        }
        self.drawn += PANEL as u64;
        let mut x = z.copy()?;
        x.columns_mut().for_each(|x| self.project(x));
        Ok([z, x])
    }

    fn project(&self, x: &mut [T]) {
        (self.engine).remove(x, [&self.basis; 2], &mut vec![c64::ZERO; self.basis.len()]);
    }

    /// `None` if the unit vectors are fewer than the probes would be.
    fn by_probes(&mut self) -> Result<Option<(Sample, Vec<f64>)>, Error> {
        let (engine, mut size) = (self.engine, 0.0);
        'basis: loop {
            let values = self.sampler.blank()?;
            let mut mean = Mean {
                count: 0,
                deviations: zeroed(values.len())?,
                values,
                bias: 0.0,
            };
            let (mut known, mut goal) = (None, PANEL);
            self.sampler.polynomial = None;
            loop {
                let (before, counted) = (engine.tally.products.get(), mean.count);
                while mean.count < goal {
                    let [z, x] = self.draw()?;
                    let (samples, error) = self.sampler.samples(&z, &x, size * PANEL as f64)?;
                    samples.iter().for_each(|sample| mean.add(sample));
                    mean.bias += error;
                }
                let price =
                    (engine.tally.products.get() - before) as f64 / (mean.count - counted) as f64;
                let (exact, bias) = match &known {
                    Some(known) => known,
                    None => known.insert(self.known_part(size)?),
                };
                let values = Vec::from_iter(
                    exact
                        .iter()
                        .zip(&mean.values)
                        .map(|(exact, mean)| exact + mean),
                );
                size = self.length(values.iter().map(|z| z.norm()))?;
                let bias = (bias + mean.bias / mean.count as f64).hypot(T::ROUNDOFF * size);
                let (spread, allowed) =
                    (self.length(mean.errors())?, self.job.tolerance * size / 2.0);
                let room = (1.0 - (bias / allowed).powi(2)).max(0.25).sqrt() * allowed;
                let needed = mean.count as f64 * (spread / room).powi(2);
                let is_in_vain = needed > MOST_PROBES && mean.count >= PROBES_IN_VAIN;
                if spread <= room || is_in_vain && engine.total as f64 > MOST_PROBES {
                    let share = bias
                        / if values.len() == 1 {
                            1.0
                        } else {
                            (engine.total as f64).sqrt()
                        };
                    return Ok(Some((
                        values,
                        mean.errors().map(|error| error.hypot(share)).collect(),
                    )));
                }
                let added = self.basis.len().max(PANEL);
                let bytes = (self.basis.len() + added) * engine.total * size_of::<T>();
                let has_room = !self.is_flat
                    && self.basis.len() + added <= MOST_DEFLATED.min(engine.total / 8)
                    && bytes <= engine.settings.controls.max_memory / 4;
                if has_room
                    && needed - mean.count as f64 >= DEFLATION_SHARE * added as f64
                    && self.deflate(added, needed)?
                {
                    continue 'basis;
                }
                if needed >= engine.total as f64 && engine.total as f64 <= MOST_PROBES {
                    return Ok(None);
                }
                // A spread from few samples may ask for far too many.
                goal = if needed > MOST_PROBES {
                    PROBES_IN_VAIN
                } else {
                    needed.ceil() as usize
                }
                .clamp(mean.count + 1, 8 * mean.count);
                engine.afford((goal - mean.count) as f64 * price)?;
            }
        }
    }

    /// Adds about so many columns to Q, by two steps of the power method on f(tA) less its mean. It stops where
    /// they would spare fewer of the `needed` probes than they cost. Returns whether it added any.
    fn deflate(&mut self, columns: usize, needed: f64) -> Result<bool, Error> {
        let (engine, before) = (self.engine, self.basis.len());
        for _ in 0..columns / PANEL {
            let ([_, mut x], mut mean, mut lengths) = (self.draw()?, None, [0.0; 2]);
            for length in &mut lengths {
                let (mut images, _) = self.sampler.action(&x)?;
                let quotient = engine.dots([&x.entries[..]], &images.entries)[0]
                    / engine.norm(&x.entries)?.powi(2);
                kernels::add(
                    &mut images.entries,
                    -*mean.get_or_insert(quotient),
                    &x.entries,
                );
                let known = self.basis.len();
                for q in images.columns_mut() {
                    self.project(q);
                }
                *length = engine.norm(&images.entries)?;
                for q in images.columns_mut() {
                    let whole = engine.norm(q)?;
                    self.project(q);
                    match engine.normalise(q)? > DEPENDENT * T::ROUNDOFF * whole {
                        true => self.basis.push(copied(q)?),
                        false => q.fill(T::zero()),
                    }
                }
                self.basis.truncate(known);
                x = images;
            }
            // The first length is that of the whole matrix for each probe, and the second that of its part in Q.
            let share = PANEL as f64 * (lengths[1] / lengths[0]).powi(2);
            if share.is_nan() || share * needed.min(MOST_SPARED) < DEFLATION_COST * PANEL as f64 {
                self.is_flat = true;
                break;
            }
            self.basis.extend(
                x.columns()
                    .filter(|q| engine.norm(q).is_ok_and(|length| length > 0.0))
                    .map(<[T]>::to_vec),
            );
        }
        Ok(self.basis.len() > before)
    }

    /// That of p(A) and of G·Q·Qᴴ, with its error. The result is of about this size.
    fn known_part(&mut self, size: f64) -> Result<(Sample, f64), Error> {
        let (mut sum, mut bias) = (self.sampler.of_polynomial()?, 0.0);
        for columns in self.basis.chunks(PANEL) {
            let q = Block {
                rows: self.engine.n,
                count: columns.len(),
                entries: columns.concat(),
            };
            let (samples, error) = self.sampler.samples(
                &q,
                &q,
                size * columns.len() as f64 / self.basis.len() as f64,
            )?;
            samples
                .iter()
                .for_each(|sample| kernels::add(&mut sum, c64::ONE, sample));
            bias += error;
        }
        Ok((sum, bias))
    }

    fn by_units(&mut self) -> Result<(Sample, Vec<f64>), Error> {
        let (engine, offset) = (self.engine, self.engine.operator.offset());
        let (mut values, mut errors) = (zeroed::<c64>(engine.n)?, zeroed::<f64>(engine.n)?);
        for first in (0..engine.total).step_by(UNITS) {
            let mut units = Block::zeros(engine.n, UNITS.min(engine.total - first))?;
            let own = first.max(offset)..(first + units.count).min(offset + engine.n);
            own.clone()
                .for_each(|row| units.column_mut(row - first)[row - offset] = T::one());
            let (images, outcome) = self.sampler.action(&units)?;
            self.sampler.outcome.method = outcome.method;
            let error = outcome.error * engine.norm(&images.entries)? * (units.count as f64).sqrt();
            for row in own {
                (values[row - offset], errors[row - offset]) = (
                    images.column(row - first)[row - offset].to_wide(),
                    error / units.count as f64,
                );
            }
            self.drawn += units.count as u64;
        }
        if self.job.wanted == Wanted::Diagonal {
            return Ok((values, errors));
        }
        let sum: c64 = values.iter().sum();
        let mut sums = [sum.re, sum.im, errors.iter().sum()];
        engine.operator.sum(&mut sums);
        Ok((vec![c64::new(sums[0], sums[1])], vec![sums[2]]))
    }
}
