//! Grows a projection until its solution stops changing.

use super::small::{self, Dense, Small};
use crate::base::Error;
use crate::functions::{Family, Function};
use crate::sparse::Number;
use crate::sparse::engine::{Engine, Outcome};

/// Solutions are compared after a quarter more steps, and at least this many. So all of them cost
/// about twice the last, and a pause in the convergence is not taken for its end.
const LEAST_GAP: usize = 3;
/// Ritz values can leave the function's domain for a while, but not this many times in a row.
const MOST_FAILURES: usize = 8;
/// A change of this many roundings, times the root of the steps, is noise.
const NOISE: f64 = 8.0;

pub trait Projection {
    /// `false` if there is no room for it.
    fn step(&mut self) -> Result<bool, Error>;
    fn is_exact(&self) -> bool;
    /// The coordinates of each result. Those of a smaller projection are their leading part.
    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error>;
    /// The size of the vectors or the direction, beside which an error in a small result counts.
    fn input_norm(&self) -> f64;
}

pub fn converge<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    projection: &mut dyn Projection,
    method: &'static str,
) -> Result<(Vec<Small>, Outcome), Error> {
    let fixed = engine.settings.controls.krylov_steps;
    if fixed == Some(0) {
        return Err(Error::Parameter("a Krylov method needs at least one step"));
    }
    let (mut steps, mut failures) = (0, 0);
    let (mut earlier, mut earlier_change) = (None::<Vec<Small>>, f64::INFINITY);
    loop {
        let (before, goal) = match fixed {
            Some(last) if steps + LEAST_GAP < last => (steps, last - LEAST_GAP),
            Some(last) => (steps, last),
            None => (steps, steps + LEAST_GAP.max(steps / 4)),
        };
        while steps < goal && !projection.is_exact() && projection.step()? {
            steps += 1;
        }
        let exact = projection.is_exact();
        if steps == before && !exact {
            return Err(Error::NoConvergence);
        }
        let is_last = exact || fixed == Some(steps);
        let witness = dense.witness().filter(|_| !exact && fixed.is_none());
        let solved = projection.solve(&dense).and_then(|own| {
            let witnessed = witness.map_or(Ok(Vec::new()), |other| projection.solve(&other))?;
            Ok((own.len(), [own, witnessed].concat()))
        });
        let (results, mut solution) = match solved {
            Ok(solved) => solved,
            // Hermitian Ritz values lie between the eigenvalues.
            Err(error @ Error::NegativeEigenvalue) if engine.properties.is_hermitian() => {
                return Err(error);
            }
            Err(error) if is_last || failures == MOST_FAILURES => return Err(error),
            Err(_) => {
                failures += 1;
                continue;
            }
        };
        let change = match earlier {
            _ if exact || is_reproduced(dense.function, steps) => 0.0,
            Some(earlier) => relative_change(&solution, &earlier),
            None => f64::INFINITY,
        };
        let noise = NOISE * T::ROUNDOFF * (steps as f64).sqrt();
        // An ill-conditioned function has more noise, which shows as a small change that stops falling.
        let stalled = change < T::ROUNDOFF.sqrt() && change > earlier_change / 2.0;
        if is_last || fixed.is_none() && (change <= engine.settings.tolerance.max(noise) || stalled)
        {
            solution.truncate(results);
            let rounding = rounding_error(engine, dense, projection, &solution)?;
            let outcome = Outcome {
                method,
                steps: steps as u64,
                error: change.max(noise).max(rounding),
                residual: None,
            };
            return Ok((solution, outcome));
        }
        (earlier, earlier_change, failures) = (Some(solution), change, 0);
    }
}

/// The relative change of the solution if H is rounded otherwise. No comparison of two spaces shows
/// it, as they share their roundings, and far from normality it can exceed the result.
fn rounding_error<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    projection: &dyn Projection,
    solution: &[Small],
) -> Result<f64, Error> {
    if engine.properties.is_hermitian() {
        return Ok(0.0);
    }
    let other = match projection.solve(&dense.with_noise(2.0 * T::ROUNDOFF)) {
        Ok(other) => other,
        Err(Error::Overflow | Error::IllConditioned) => return Err(Error::IllConditioned),
        // Noise may push a Ritz value off the edge of the domain, which tells nothing.
        Err(_) => return Ok(0.0),
    };
    let (limit, mut error) = (
        T::ROUNDOFF.powf(0.25).max(engine.settings.tolerance),
        0.0_f64,
    );
    for (change, size) in changes(solution, &other) {
        if change > limit * size.max(projection.input_norm()) {
            return Err(Error::IllConditioned);
        }
        error = error.max(change / size);
    }
    Ok(error)
}

/// Whether f is a polynomial of so low a degree that the space holds every result.
fn is_reproduced(function: Function, steps: usize) -> bool {
    use crate::functions::Spectral::Power;
    matches!(function.family(), Ok(Family::Spectral(power @ Power(degree))) if power.is_polynomial() && degree.value < steps as f64)
}

/// Zeros alone prove nothing: exp underflows at the first Ritz values of a stiff operator.
fn relative_change(solution: &[Small], earlier: &[Small]) -> f64 {
    let shares = changes(solution, earlier).map(|(change, size)| change / size);
    shares.reduce(f64::max).unwrap_or(f64::INFINITY)
}

/// The norms of the change and of the result, unless both are zero.
fn changes(solution: &[Small], other: &[Small]) -> impl Iterator<Item = (f64, f64)> {
    (solution.iter().zip(other))
        .map(|(now, then)| (small::norm(&small::plus(now, -1.0, then)), small::norm(now)))
        .filter(|&sizes| sizes != (0.0, 0.0))
}
