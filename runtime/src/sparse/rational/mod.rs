//! f(tA)·V for a stored matrix, from solves with its sparse factorisations at a few shifts.
//!
//! The work is in `f64` or its complex numbers, whatever the caller's types are.

pub mod chosen;
#[cfg(feature = "methods")]
mod contour;
#[cfg(feature = "methods")]
mod curves;
mod enclosure;
mod job;
mod lu;
mod poles;
mod resolvents;
mod solver;
mod space;
mod walk;

pub use job::{Job, first_estimate};

use super::Number;
use super::engine::{Engine, Outcome};
use super::operator::Entries;
use super::vectors::Block;
use crate::base::Error;
use faer::c64;
use job::{Columns, Source};
use poles::Ray;
use solver::Solver;

/// The analysis of one matrix and its factorisations, once there are any.
#[derive(Default)]
pub struct Rational {
    real: Option<Solver<f64>>,
    complex: Option<Solver<c64>>,
}

impl Rational {
    pub fn run<T: Number>(
        &mut self,
        engine: &Engine<T>,
        job: Job,
        v: &Block<T>,
    ) -> Result<(Vec<Block<T>>, Outcome), Error> {
        let entries: Entries<c64> = &|visit| {
            (engine.operator)
                .visit_entries(&mut |row, column, value| visit(row, column, value.to_wide()));
        };
        let source = Source::new(engine, entries)?;
        let mut results = v.blanks(job.times.len())?;
        let mut columns = Columns {
            count: v.count,
            read: &|row, column| v.column(column)[row].to_wide(),
            write: &mut |time, row, column, value| {
                results[time].column_mut(column)[row] = T::of_wide(value)
            },
        };
        let mut outcome = self.run_widened(T::IS_REAL, &source, &job, &mut columns)?;
        (results.iter()).try_for_each(|result| engine.check_range(&result.entries))?;
        outcome.error += T::ROUNDOFF;
        Ok((results, outcome))
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn run_widened(
        &mut self,
        is_real: bool,
        source: &Source,
        job: &Job,
        columns: &mut Columns,
    ) -> Result<Outcome, Error> {
        fn run<W: lu::Wide>(
            solver: &mut Option<Solver<W>>,
            source: &Source,
            job: &Job,
            columns: &mut Columns,
        ) -> Result<Outcome, Error> {
            match solver {
                Some(solver) => solver,
                None => solver.insert(Solver::new(source)?),
            }
            .run(source, job, columns)
        }
        #[cfg(feature = "methods")]
        if source
            .settings
            .method
            .is_some_and(crate::dispatch::Method::is_quadrature)
        {
            return contour::run(source, job, columns, is_real);
        }
        let has_real_poles = match job.poles {
            Some(poles) => poles.iter().all(|pole| pole.im == 0.0),
            None => Ray::of(job.function) != Some(Ray::Imaginary),
        };
        if is_real && has_real_poles {
            return run(&mut self.real, source, job, columns);
        }
        // A real matrix has a real function, so an imaginary part beyond the error shows that it has none.
        let (write, mut parts) = (&mut *columns.write, [0.0_f64; 2]);
        let mut watched = Columns {
            write: &mut |time, row, column, value| {
                parts = [parts[0].max(value.re.abs()), parts[1].max(value.im.abs())];
                write(time, row, column, value);
            },
            ..*columns
        };
        let outcome = run(&mut self.complex, source, job, &mut watched)?;
        let is_complex = parts[1] > parts[0] * outcome.error.max(source.roundoff).sqrt();
        match is_real && is_complex && Ray::of(job.function) == Some(Ray::Left) {
            true => Err(Error::NegativeEigenvalue),
            false => Ok(outcome),
        }
    }
}
