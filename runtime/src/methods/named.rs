//! The methods that the caller chooses by name.

#[cfg(feature = "methods")]
use super::published;
use super::{confirm, on_the_fly, splitting};
use crate::base::memory::Heap;
use crate::base::{Error, Report, View};
use crate::dispatch::{Compiled, Method, NamedSolver, Results, Task};
use crate::functions::SchemeFunction;
use num_complex::Complex;

/// [`run`] for each scalar.
#[derive(Debug)]
pub struct NamedSolvers(
    pub NamedSolver<f32>,
    pub NamedSolver<f64>,
    pub NamedSolver<Complex<f32>>,
    pub NamedSolver<Complex<f64>>,
);

pub static NAMED_SOLVERS: NamedSolvers = NamedSolvers(run, run, run, run);

fn run<T: Compiled>(
    method: Method,
    task: &Task<T>,
    a: View<'_, T>,
    results: Results<T>,
    heap: &mut Heap<T>,
) -> Result<Report, Error> {
    let automatic = Task {
        method: None,
        ..*task
    };
    let exp = task.function == SchemeFunction::EXP;
    let refusal = Error::Parameter("the method that was chosen does not compute this function");
    a.check_finite()?;
    let report = match method {
        Method::TaylorOnTheFly if exp => on_the_fly::native::exp(task, a, results[0].entries)?,
        Method::SplitDiagonal | Method::SplitOscillators if exp => {
            let oscillators = method == Method::SplitOscillators;
            splitting::exp(&automatic, oscillators, a, results[0].entries, heap)?
        }
        #[cfg(feature = "methods")]
        _ => {
            let recipe = published::recipe(method, task.function, task.tolerance);
            published::run(recipe.ok_or(refusal)?, task, a, results)?
        }
        #[cfg(not(feature = "methods"))]
        _ => return Err(refusal),
    };
    confirm::run(&automatic, a, results, report, heap)
}
