//! How fast the powers of B = A − shift·I grow: the roots ‖B^q‖^(1/q) from q = 2 on.

use crate::base::Error;
use crate::base::memory::zeroed;
use crate::linalg::schur::Field;
use crate::sparse::engine::Engine;
use crate::sparse::{Number, kernels};
use faer::c64;

/// The highest q of α_q = max(‖B^q‖^(1/q), ‖B^(q+1)‖^(1/(q+1))) that degree 55 can use.
const HIGHEST_POWER: usize = 8;
/// The power method estimates from below.
pub const POWER_MARGIN: f64 = 1.1;
/// The higher powers are bounded only if the root of the square is below this share of the norm.
const FALLING: f64 = 0.9;

/// Upper bounds for a stored matrix, from ‖B^q‖₁ ≤ ‖1ᵀ·|B|^q‖∞. They take one pass over the entries
/// each, and are exact if those have one sign. There are none if the square shows little gain on `norm`.
pub fn bounds<T: Number>(engine: &Engine<T>, shift: c64, norm: f64) -> Result<Vec<f64>, Error> {
    let (operator, mut roots, mut logarithm) = (engine.operator, Vec::new(), 0.0);
    if operator.stored_entries().is_none() {
        return Ok(roots);
    }
    let (mut diagonal, mut sums) = (zeroed::<T>(engine.n)?, zeroed::<f64>(engine.n)?);
    let mut next = zeroed::<f64>(engine.n)?;
    sums.fill(1.0);
    for power in 1..=HIGHEST_POWER + 1 {
        diagonal.fill(T::of_wide(-shift));
        next.fill(0.0);
        operator.visit_entries(&mut |row, column, value| match row == column {
            true => diagonal[row] += value,
            false => next[column] += sums[row] * value.to_wide().modulus(),
        });
        engine.tally.spend(engine.price);
        for ((sum, next), entry) in sums.iter_mut().zip(&next).zip(&diagonal) {
            *sum = *sum * entry.to_wide().modulus() + next;
        }
        let largest = sums.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        // A sum that underflowed could grow again, so none falls to zero unless it is zero.
        let floor = |sum: f64| if sum > 0.0 { f64::EPSILON.powi(2) } else { 0.0 };
        (sums.iter_mut()).for_each(|sum| *sum = (*sum / largest).max(floor(*sum)));
        logarithm += largest.ln();
        let root = (logarithm / power as f64).exp();
        if !root.is_finite() || power == 2 && root > FALLING * norm {
            return Ok(Vec::new());
        }
        roots.extend((power > 1).then_some(root));
    }
    Ok(roots)
}

/// Estimates in the 2-norm by a step and a half of the power method, or none if there is no adjoint.
/// Unlike the 1-norm estimator, this needs only sums over the processes.
pub fn estimates<T: Number>(engine: &Engine<T>, shift: c64) -> Result<Vec<f64>, Error> {
    let (mut roots, mut spare) = (Vec::new(), zeroed(engine.n)?);
    for power in 2..=HIGHEST_POWER + 1 {
        let (mut x, mut root) = (engine.probe()?, 0.0);
        // The adjoint comes first, so that its absence costs nothing.
        for adjoint in [true, false, true] {
            root = 1.0;
            for _ in 0..power {
                let Some(growth) = power_step(engine, shift, adjoint, &mut x, &mut spare)? else {
                    return Ok(Vec::new());
                };
                root *= growth.powf((power as f64).recip());
            }
        }
        roots.push(POWER_MARGIN * root);
    }
    Ok(roots)
}

/// Replaces a unit vector by the direction of B·x or Bᴴ·x, and returns its norm.
pub fn power_step<T: Number>(
    engine: &Engine<T>,
    shift: c64,
    adjoint: bool,
    x: &mut Vec<T>,
    spare: &mut Vec<T>,
) -> Result<Option<f64>, Error> {
    if !engine.try_apply(x, spare, adjoint)? {
        return Ok(None);
    }
    kernels::add(spare, if adjoint { -shift.conj() } else { -shift }, x);
    core::mem::swap(x, spare);
    engine.normalise(x).map(Some)
}
