//! f(tA)·v as a unit vector and the logarithm of its length.
//!
//! Where exp leaves the range, the time is cut into steps, and A is shifted by the rate at which the last
//! step grew. That rate tends to the rightmost eigenvalue, so the steps can double.

use super::Number;
use super::affine::Affine;
use super::engine::{Engine, Outcome};
use super::plan::{self, Request};
use super::vectors::Block;
use crate::base::Error;
use crate::functions::Function;

/// A step whose result leaves the range is divided by this.
const SHORTENING: f64 = 16.0;
/// The steps would take far fewer to cross the whole range of the times, or to fall to its end.
const MOST_STEPS: usize = 8192;

pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    time: f64,
    mut y: Block<T>,
) -> Result<((Vec<T>, f64), Outcome), Error> {
    let is_exp = Request::new(function, &[]).is_exp();
    // Above this length, the entries that count are normal numbers.
    let least = T::LEAST_NORMAL.sqrt();
    let (mut logarithm, mut outcome) = (engine.normalise(&mut y.entries)?.ln(), Outcome::NONE);
    let (mut left, mut step, mut rate) = (time, time, 0.0);
    for _ in 0..MOST_STEPS {
        let shifted = Affine {
            engine,
            adjoint: false,
            factor: 1.0,
            shift: -rate,
        };
        let own = if rate == 0.0 {
            engine
        } else {
            &engine.derived(&shifted, 1)?
        };
        let found = plan::run(
            own,
            Request::new(function, &[step]),
            &|| y.copy(),
            &mut Default::default(),
        );
        let found = found.and_then(|(mut results, own)| {
            Ok((
                engine.normalise(&mut results[0].entries)?,
                results.swap_remove(0),
                own,
            ))
        });
        match found {
            Ok((length, next, own)) if length >= least || !is_exp || logarithm.is_infinite() => {
                (y, left, logarithm) = (next, left - step, logarithm + length.ln() + rate * step);
                outcome = Outcome {
                    steps: outcome.steps + own.steps,
                    error: outcome.error + own.error,
                    ..own
                };
                if left == 0.0 {
                    return Ok(((y.entries, logarithm), outcome));
                }
                // The shift must be the same number in the operator and in the sum.
                rate = T::of_wide((rate + length.ln() / step).into()).to_wide().re;
                step = if left.abs() <= 3.0 * step.abs() {
                    left
                } else {
                    2.0 * step
                };
            }
            Ok(_) | Err(Error::Overflow) if is_exp && step != 0.0 => step /= SHORTENING,
            Ok(_) => break,
            Err(error) => return Err(error),
        }
    }
    Err(Error::Overflow)
}
