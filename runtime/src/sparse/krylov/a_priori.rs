//! The a priori bound of Kandolf and Relton (2017) as the rule that stops block Arnoldi.
//!
//! If the Taylor coefficients of f are at most 1/(i + p)!, then m steps leave in L_f(A, E)·b an error of at most
//!
//! 2·‖E‖·‖b‖·‖A‖^(m−1)·e^‖A‖ / (m − 1)! · m!/(m + p)!
//!
//! in the 2-norm. That is their Corollary 7 for p = 0, and their bound for φ₁ for p = 1.

use super::converge::{NO_STEPS, Projection, rounding_error};
use super::projected::Dense;
use super::small::{self, Small};
use crate::base::Error;
use crate::functions::Function;
use crate::sparse::Number;
use crate::sparse::engine::{Engine, Outcome};

/// Their Algorithm 3, for ‖E‖·‖b‖ ≤ `size`. The derivative is the last result of the projection.
pub fn converge<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    projection: &mut dyn Projection,
    size: f64,
) -> Result<(Vec<Small>, Outcome), Error> {
    use Function::{Cos, Cosh, Exp, Expm1, Phi, Sin, Sinh};
    let order = match dense.function {
        Exp | Expm1 | Cos | Sin | Cosh | Sinh => 0,
        Phi(order) => order,
        _ => return Err(crate::sparse::api::WRONG_METHOD),
    };
    let norm = engine.properties.two_norm_bound().ok_or(Error::Parameter(
        "the a priori bound needs an operator that bounds its field of values",
    ))?;
    let (fixed, tolerance) = (
        engine.settings.controls.krylov_steps,
        engine.settings.tolerance,
    );
    if fixed == Some(0) {
        return Err(NO_STEPS);
    }
    // The bound over ‖E‖·‖b‖·e^‖A‖ is held as its logarithm, as it first rises far.
    let (mut steps, mut logarithm) = (0, 2_f64.ln());
    loop {
        if !projection.is_exact() && !projection.step()? {
            return Err(Error::NoConvergence);
        }
        steps += 1;
        let share = (1..=order).fold(logarithm, |share, k| share - ((steps + k) as f64).ln());
        logarithm += (norm / steps as f64).ln();
        let is_last = projection.is_exact() || fixed == Some(steps);
        // The derivative is at most ‖E‖·‖b‖·e^‖A‖, so until then the rule cannot hold.
        if !is_last && (fixed.is_some() || share > tolerance.ln()) {
            continue;
        }
        let solution = projection.solve(&dense)?;
        let length = solution.last().map_or(0.0, small::norm);
        let bound = match projection.is_exact() {
            true => 0.0,
            false => (share + norm + size.ln() - length.max(f64::MIN_POSITIVE).ln()).exp(),
        };
        if is_last || bound < tolerance {
            let rounding = rounding_error(engine, dense, projection, &solution)?;
            let outcome = Outcome {
                method: "a-priori-arnoldi",
                steps: steps as u64,
                error: bound.max(rounding).max(T::ROUNDOFF * steps as f64),
                residual: None,
            };
            return Ok((solution, outcome));
        }
    }
}
