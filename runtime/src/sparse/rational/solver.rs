//! The rational route in one scalar: it groups the times, and gives each column its spaces.

use super::enclosure;
use super::job::{Columns, Job, Source, TYPICAL_STEPS};
use super::lu::{ANALYSIS_TIME, Analysis, Wide};
use super::poles::Ray;
use super::resolvents::Resolvents;
use super::space::Task;
use super::walk::{Walk, solves};
use crate::api::times::outwards;
use crate::base::Error;
use crate::base::entry::Real;
use crate::base::memory::zeroed;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::krylov::probes::Region;
use crate::sparse::krylov::projected::Dense;
use crate::sparse::operator::Stored;
use crate::sparse::{Operator, kernels};
use faer::c64;

/// Times of exp and φ within this factor share a pole, and so a space.
const TIME_SPREAD: f64 = 16.0;
/// The most vectors of a space.
const MOST_VECTORS: usize = 400;
/// No space is started with room for fewer.
const LEAST_VECTORS: usize = 32;
/// The factorisations that a function with an edge at zero is expected to take.
const TYPICAL_POLES: f64 = 6.0;

/// It keeps the factorisations between calls.
pub struct Solver<W> {
    /// The caller's matrix times `factor`, which is ± a power of two. It has a norm near 1, and makes
    /// the times positive.
    a: Stored<W>,
    factor: f64,
    region: Option<Region>,
    resolvents: Resolvents<W>,
}

impl<W: Wide> Solver<W> {
    pub fn new(source: &Source) -> Result<Self, Error> {
        let exponent = source.properties.norm_bound().map_or(0, Real::exponent);
        let factor = f64::power_of_two(-exponent.clamp(-f64::MAX_EXP + 2, f64::MAX_EXP - 2));
        let mut a = Stored::new(source.n, &|visit| {
            (source.entries)(&mut |row, column, value| {
                visit(row, column, W::of_wide(value * factor))
            });
        })?;
        a.properties = a.survey()?;
        source
            .tally
            .spend(ANALYSIS_TIME * a.values.len() as f64 / source.tally.reuse);
        Ok(Self {
            resolvents: Resolvents::new(Analysis::new(&a, &a.transposed()?)?),
            a,
            factor,
            region: None,
        })
    }

    fn engine<'a>(a: &'a Stored<W>, source: &Source) -> Result<Engine<'a, W>, Error> {
        Engine::with_tally(
            (a, None),
            source.settings,
            source.tally.clone(),
            source.roundoff,
        )
    }

    /// Shares the memory between vectors and factorisations. Returns the most vectors of a space.
    fn divide_memory(&mut self, source: &Source) -> Result<usize, Error> {
        let (controls, n) = (source.settings.controls, self.a.size());
        let copies = if self.a.properties.is_hermitian() {
            1
        } else {
            2
        };
        let (vector, lu) = (
            (copies * n * size_of::<W>()) as f64,
            self.resolvents.analysis.bytes::<W>(),
        );
        // The matrix and its shifted copy, and the fronts of the factorisation that is under way.
        let fixed = (3 * self.a.values.len() * (size_of::<W>() + size_of::<usize>())) as f64 + lu;
        let least = controls
            .max_vectors
            .unwrap_or(usize::MAX)
            .min(LEAST_VECTORS)
            .min(n) as f64;
        let (needed, limit) = (fixed + lu + least * vector, controls.max_memory);
        if needed > limit as f64 {
            return Err(Error::MemoryLimit {
                needed: needed as usize,
                limit,
            });
        }
        let spare = limit as f64 - needed;
        let most = controls.max_vectors.unwrap_or(MOST_VECTORS) as f64;
        let vectors =
            most.min(least + (spare / if spare < lu { 1.0 } else { 2.0 } / vector).floor());
        self.resolvents.slots = 1 + ((spare - (vectors - least) * vector) / lu) as usize;
        Ok((vectors as usize).max(if vectors as usize >= n { n + 1 } else { 0 }))
    }

    /// Makes the times of this sign positive.
    fn orient(&mut self, sign: f64) -> Result<Region, Error> {
        if self.factor.signum() != sign {
            kernels::scale(&mut self.a.values, -c64::ONE);
            (self.factor, self.region, self.a.properties) = (-self.factor, None, self.a.survey()?);
            self.resolvents.clear();
        }
        let region = self.region.map_or_else(|| enclosure::region(&self.a), Ok)?;
        Ok(*self.region.insert(region))
    }

    pub fn run(
        &mut self,
        source: &Source,
        job: &Job,
        columns: &mut Columns,
    ) -> Result<Outcome, Error> {
        let (limit, groups) = (self.divide_memory(source)?, groups(job));
        self.afford(source, job, groups.len(), columns.count)?;
        let (mut outcome, mut b) = (Outcome::NONE, zeroed::<W>(source.n)?);
        for group in groups {
            let region = self.orient(job.times[group[0]].signum())?;
            let times = Vec::from_iter(group.iter().map(|&index| job.times[index] / self.factor));
            if !times.iter().all(|time| time.is_normal()) {
                return Err(Error::IllConditioned);
            }
            let engine = Self::engine(&self.a, source)?;
            let dense = Dense::new(&engine, job.function)?;
            let mut walk = Walk {
                task: Task {
                    engine: &engine,
                    a: &self.a,
                    region,
                    dense,
                    times: &times,
                    limit,
                },
                resolvents: &mut self.resolvents,
                poles: job.poles.map(|poles| {
                    Vec::from_iter(
                        poles
                            .iter()
                            .map(|pole| pole.is_finite().then_some(pole * self.factor)),
                    )
                }),
            };
            for column in 0..columns.count {
                (b.iter_mut().enumerate())
                    .for_each(|(row, b)| *b = W::of_wide((columns.read)(row, column)));
                if engine.norm(&b)? == 0.0 {
                    continue;
                }
                let (results, own) = walk.run(&b)?;
                outcome.merge(own);
                for (&index, result) in group.iter().zip(results) {
                    (result.iter().enumerate())
                        .for_each(|(row, x)| (columns.write)(index, row, column, x.to_wide()));
                }
            }
        }
        Ok(outcome)
    }

    /// (A − pole·I)⁻¹·b and its relative error.
    pub fn solve(&mut self, source: &Source, pole: c64, b: &[W]) -> Result<(Vec<W>, f64), Error> {
        self.divide_memory(source)?;
        // A contour comes back to no pole.
        #[cfg(feature = "methods")]
        if source
            .settings
            .method
            .is_some_and(crate::dispatch::Method::is_quadrature)
        {
            self.resolvents.slots = 1;
        }
        let engine = Self::engine(&self.a, source)?;
        let (mut x, error) = (self.resolvents).solve((&engine, &self.a), pole * self.factor, b)?;
        kernels::scale(&mut x, self.factor.into());
        engine
            .norm(&x)
            .map(|_| (x, error))
            .map_err(|_| Error::Singular)
    }

    /// Where the eigenvalues of the caller's matrix lie.
    #[cfg(feature = "methods")]
    pub fn region(&mut self) -> Result<Region, Error> {
        let region = self.orient(1.0)?;
        let [real, imaginary] =
            [region.real, region.imaginary].map(|ends| ends.map(|x| x / self.factor));
        Ok(Region {
            real,
            imaginary,
            centre: region.centre / self.factor,
            radius: region.radius / self.factor,
        })
    }

    fn afford(
        &self,
        source: &Source,
        job: &Job,
        groups: usize,
        columns: usize,
    ) -> Result<(), Error> {
        let engine = Self::engine(&self.a, source)?;
        let (poles, steps) = match (solves(job), job.poles, Ray::of(job.function)) {
            (Some(solves), ..) => (1.0, solves),
            (_, Some(poles), _) => (poles.len() as f64, TYPICAL_STEPS),
            (.., Some(Ray::Right)) => (1.0, TYPICAL_STEPS),
            _ => (TYPICAL_POLES, 1.5 * TYPICAL_STEPS),
        };
        let orthogonalising = 0.75 * W::SLOWNESS * steps * source.n as f64;
        let step = self.resolvents.step_time(&engine) + orthogonalising;
        let factors = poles * self.resolvents.analysis.factor_time::<W>() / source.tally.reuse;
        let time = groups as f64 * (factors + columns as f64 * steps * step);
        source.tally.afford(time / source.price, time)
    }
}

/// The indices of the times that share a space, each away from zero.
fn groups(job: &Job) -> Vec<Vec<usize>> {
    let is_decay = job.poles.is_none() && Ray::of(job.function) == Some(Ray::Right);
    let spread = if is_decay { TIME_SPREAD } else { f64::MAX };
    let mut groups = Vec::<Vec<usize>>::new();
    for index in outwards(job.times) {
        match groups.last_mut() {
            Some(group) if (1.0..=spread).contains(&(job.times[index] / job.times[group[0]])) => {
                group.push(index)
            }
            _ => groups.push(vec![index]),
        }
    }
    groups
}
