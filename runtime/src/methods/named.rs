//! The methods that the caller chooses by name.

#[cfg(feature = "methods")]
use super::published;
use super::{confirm, on_the_fly, splitting};
use crate::base::memory::Heap;
use crate::base::processor::prepare_products;
use crate::base::{Error, Report, View};
use crate::dispatch::{Choice, Compiled, Method, NamedSolver, Results, Task, Variant};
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

/// A debug build compiles them once, in this crate. Any other does where a method is chosen.
#[cfg(debug_assertions)]
pub static NAMED_SOLVERS: &NamedSolvers = &NamedSolvers(run, run, run, run);
#[cfg(not(debug_assertions))]
pub const NAMED_SOLVERS: &NamedSolvers = &NamedSolvers(run, run, run, run);

/// The variant of this name, if the method has one.
#[cfg(feature = "methods")]
pub fn variant(method: Method, name: &str) -> Variant {
    use Method::*;
    match (method, name) {
        (PadeExp | TaylorExp | HermiteExp | PadeCosSin, "preprocessed") => Variant::Preprocessed,
        (BernoulliCos | BernoulliCosLessScaled | BernoulliCosSettled, _) => match name {
            "centred" => Variant::Centred,
            "even" => Variant::Even,
            "tuned" => Variant::Tuned,
            _ => Variant::Unknown,
        },
        (PadeSign, _) => super::spectral::iterations::variant(name),
        (SplitDiagonal | SplitOscillators, _) => splitting::named(name),
        _ => Variant::Unknown,
    }
}

fn run<T: Compiled>(
    Choice { method, variant }: Choice,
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
    a.check_finite()?;
    prepare_products(a.rows)?;
    let (report, was_balanced) = match method {
        _ if variant == Variant::Unknown => return Err(Variant::UNKNOWN),
        Method::TaylorOnTheFly if exp => {
            (on_the_fly::native::exp(task, a, results[0].entries)?, false)
        }
        Method::SplitDiagonal | Method::SplitOscillators if exp => {
            let kind = (method == Method::SplitOscillators, variant);
            (
                splitting::exp(&automatic, kind, a, results[0].entries, heap)?,
                false,
            )
        }
        #[cfg(feature = "methods")]
        _ => {
            let recipe = published::recipe(method, variant, task.function, task.tolerance);
            published::run(recipe.ok_or(Method::WRONG_FUNCTION)?, task, a, results)?
        }
        #[cfg(not(feature = "methods"))]
        _ => return Err(Method::WRONG_FUNCTION),
    };
    match confirm::run(&automatic, a, results, (report, was_balanced), heap) {
        // The shift may overflow where the result does not, and the balancing may cost digits.
        Err(Error::PrecisionLost) if variant == Variant::Preprocessed => run(
            Choice {
                method,
                variant: Variant::Plain,
            },
            task,
            a,
            results,
            heap,
        ),
        outcome => outcome,
    }
}
