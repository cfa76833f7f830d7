//! What one probe says of the trace or the diagonal of G = f(tA) − p(A).
//!
//! The polynomial p is fitted to the first probes. A stored matrix shows the trace and the diagonal of p(A),
//! and G has less weight off its diagonal than f(tA), so its estimate varies less.

use super::quadrature::{self, Rule};
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::dispatch::Method;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::krylov::projected::Dense;
use crate::sparse::plan::{self, Kept, Request};
use crate::sparse::vectors::Block;
use crate::sparse::{Number, kernels};
use faer::c64;

/// The error of the quadrature may be this share of the tolerance.
const QUADRATURE_SHARE: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Trace,
    Diagonal,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub function: Function,
    pub time: f64,
    pub wanted: Wanted,
    pub tolerance: f64,
    pub seed: u64,
}

/// One number for the trace, or one for each row of this process.
pub type Sample = Vec<c64>;

/// B = (A − centre·I)/unit for a stored matrix, so that its trace is zero and its norm at most 1.
struct Centred {
    centre: c64,
    unit: f64,
    diagonal: Vec<c64>,
    /// The trace of BᴴB, if no entry is repeated. Only then is a matrix known to be Hermitian.
    squares: f64,
}

pub struct Sampler<'a, T> {
    engine: &'a Engine<'a, T>,
    job: Job,
    kept: Kept,
    centred: Option<Centred>,
    by_quadrature: bool,
    /// The coefficients of p in B. Only the quadrature has a square.
    pub polynomial: Option<[c64; 3]>,
    pub outcome: Outcome,
}

impl<'a, T: Number> Sampler<'a, T> {
    pub fn new(engine: &'a Engine<'a, T>, job: Job) -> Result<Self, Error> {
        let known = engine.properties.disc.filter(|disc| disc.1.is_normal());
        let mut centred = None;
        if let Some((centre, unit)) = engine.operator.stored_entries().and(known) {
            let (mut diagonal, mut squares) = (zeroed::<c64>(engine.n)?, 0.0);
            engine
                .operator
                .visit_entries(&mut |row, column, value| match row == column {
                    true => diagonal[row] += value.to_wide(),
                    false => squares += (value.to_wide() / unit).norm_sqr(),
                });
            (diagonal.iter_mut()).for_each(|entry| *entry = (*entry - centre) / unit);
            squares += kernels::squares(&diagonal);
            centred = Some(Centred {
                centre,
                unit,
                diagonal,
                squares,
            });
        }
        let by_quadrature = job.wanted == Wanted::Trace
            && engine.properties.is_hermitian()
            && matches!(engine.settings.method, None | Some(Method::Lanczos));
        Ok(Self {
            engine,
            job,
            kept: Kept::default(),
            centred,
            by_quadrature,
            polynomial: None,
            outcome: Outcome::NONE,
        })
    }

    pub fn blank(&self) -> Result<Sample, Error> {
        zeroed(if self.job.wanted == Wanted::Trace {
            1
        } else {
            self.engine.n
        })
    }

    /// The trace or the diagonal of p(A).
    pub fn of_polynomial(&self) -> Result<Sample, Error> {
        let ([constant, slope, bend], mut known) =
            (self.polynomial.unwrap_or_default(), self.blank()?);
        let is_trace = self.job.wanted == Wanted::Trace;
        known.fill(
            constant
                * if is_trace {
                    self.engine.total as f64
                } else {
                    1.0
                },
        );
        match &self.centred {
            Some(b) if is_trace => {
                known[0] += slope * b.diagonal.iter().sum::<c64>() + bend * b.squares
            }
            Some(b) => kernels::add(&mut known, slope, &b.diagonal),
            None => {}
        }
        Ok(known)
    }

    /// The samples leftᴴ·G·x of up to a panel of columns, with the error of their sum. For the trace the left
    /// vectors are x too. That error may be a small share of `size`, or else of that sum.
    pub fn samples(
        &mut self,
        left: &Block<T>,
        x: &Block<T>,
        size: f64,
    ) -> Result<(Vec<Sample>, f64), Error> {
        let (
            engine,
            Job {
                function,
                time,
                tolerance,
                wanted,
                ..
            },
        ) = (self.engine, self.job);
        if self.by_quadrature {
            engine.tally.begin_route(f64::INFINITY);
            let enough = |sum: c64| QUADRATURE_SHARE * tolerance * sum.norm().max(size);
            if let Some((rules, error)) =
                quadrature::run(engine, (&Dense::new(engine, function)?, time), x, &enough)?
            {
                self.outcome.method = "lanczos-quadrature";
                return Ok((self.of_rules(&rules), error));
            }
            self.by_quadrature = false;
        }
        let (images, error) = self.images(x)?;
        let (pairs, mut samples) = (left.columns().zip(x.columns()), Vec::new());
        for ((left, x), image) in pairs.zip(images.columns()) {
            samples.push(match wanted {
                Wanted::Trace => engine.dots([x], image),
                Wanted::Diagonal => Vec::from_iter(
                    left.iter()
                        .zip(image)
                        .map(|(z, &y)| (z.conjugated() * y).to_wide()),
                ),
            });
        }
        Ok((samples, error))
    }

    /// f(tA)·X.
    pub fn action(&mut self, x: &Block<T>) -> Result<(Block<T>, Outcome), Error> {
        let times = [self.job.time];
        let request = Request::new(self.job.function, &times);
        let (mut results, outcome) = plan::run(self.engine, request, &|| x.copy(), &mut self.kept)?;
        self.engine.tally.begin_route(f64::INFINITY);
        Ok((results.swap_remove(0), outcome))
    }

    /// G·X, and about the error of the sum of its samples.
    fn images(&mut self, x: &Block<T>) -> Result<(Block<T>, f64), Error> {
        let engine = self.engine;
        let (mut images, outcome) = self.action(x)?;
        let along = engine.dots([&x.entries[..]], &images.entries)[0];
        let (size, length) = (
            engine.norm(&images.entries)?,
            engine.norm(&x.entries)?.max(f64::MIN_POSITIVE),
        );
        let error = outcome.error
            * size.max(if self.job.wanted == Wanted::Trace {
                along.norm()
            } else {
                0.0
            });
        self.outcome.method = outcome.method;

        let mut first = self.times_centred(x)?;
        let polynomial = *self.polynomial.get_or_insert_with(|| {
            let rest = first
                .as_ref()
                .map(|bx| engine.dots([&bx.entries[..], &x.entries], &bx.entries));
            let (mean, mut fit) = (along / length / length, [c64::ZERO; 3]);
            if let (Some(bx), Some([squares, centre])) = (&first, rest.as_deref()) {
                // Least squares on x and B·x.
                let (centre, part) = (
                    centre / length / length,
                    engine.dots([&bx.entries[..]], &images.entries)[0],
                );
                let slope = (part - centre.conj() * along)
                    / (squares.re - (centre.norm() * length).powi(2));
                fit[1] = if slope.is_finite() { slope } else { c64::ZERO };
                fit[0] = -fit[1] * centre;
            }
            [mean + fit[0], fit[1], fit[2]]
        });
        kernels::add(&mut images.entries, -polynomial[0], &x.entries);
        // A polynomial of the quadrature, which has since been given up, has a square too.
        for &coefficient in polynomial[1..]
            .iter()
            .take(1 + usize::from(polynomial[2] != c64::ZERO))
        {
            let Some(power) = first.take() else { break };
            kernels::add(&mut images.entries, -coefficient, &power.entries);
            if polynomial[2] != c64::ZERO {
                first = self.times_centred(&power)?;
            }
        }
        Ok((images, error))
    }

    fn times_centred(&self, x: &Block<T>) -> Result<Option<Block<T>>, Error> {
        let Some(b) = &self.centred else {
            return Ok(None);
        };
        let mut product = Block::zeros(x.rows, x.count)?;
        for (y, x) in product.columns_mut().zip(x.columns()) {
            self.engine.try_apply(x, y, false)?;
            kernels::add(y, -b.centre, x);
            kernels::divide(y, b.unit);
        }
        Ok(Some(product))
    }

    fn of_rules(&mut self, rules: &[Rule]) -> Vec<Sample> {
        let (centre, unit) = self
            .centred
            .as_ref()
            .map_or((0.0, f64::INFINITY), |b| (b.centre.re, b.unit));
        // The first entries of Jacobi's matrix for B.
        let start = |rule: &Rule| {
            let entry = |entries: &[f64], k: usize, shift: f64| {
                entries.get(k).map_or(0.0, |entry| (entry - shift) / unit)
            };
            [0, 1].map(|k| {
                [
                    entry(&rule.diagonal, k, centre),
                    entry(&rule.beside, k, 0.0),
                ]
            })
        };
        let fit = |rule: &Rule| {
            let ([[a, b], [next, last]], [y0, y1, y2]) = (start(rule), rule.expansion);
            let [first, second] =
                [y1 / b, y2 / b / last].map(|term| if term.is_finite() { term } else { c64::ZERO });
            [
                y0 - first * a + second * (a * next - b * b),
                first - second * (a + next),
                second,
            ]
        };
        let mean =
            |k: usize| rules.iter().map(|rule| fit(rule)[k]).sum::<c64>() / rules.len() as f64;
        let [constant, slope, bend] = *self.polynomial.get_or_insert_with(|| [0, 1, 2].map(mean));
        let sample = |rule: &Rule| {
            let [[a, b], _] = start(rule);
            vec![(rule.expansion[0] - constant - slope * a - bend * (a * a + b * b)) * rule.mass]
        };
        rules.iter().map(sample).collect()
    }
}
