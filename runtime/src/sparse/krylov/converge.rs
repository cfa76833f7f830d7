//! Grows a projection until its solution stops changing, and nothing can be missing from it.

use super::projected::{Dense, has_edge_at_zero};
use super::small::{self, Small};
use crate::base::Error;
use crate::base::memory::check_room;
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
/// The effect of rounding is measured where a change has fallen by less than this factor, unless
/// the last measurement was `FAR` times smaller still.
const SLOW: f64 = 4.0;
const FAR: f64 = 1024.0;
/// The probes give a bound, with roundings of its own. It may exceed the accepted change by this factor.
const PROBE_SLACK: f64 = 8.0;

/// A lift of this many times the noise clears all that the dense functions take for zero.
const LIFT: f64 = 16.0;
/// A result that rounding changes by this share has no digit.
const NO_DIGIT: f64 = 0.25;

/// Solving a projected problem takes about this many matrices of its size, whose allocation cannot fail softly.
const PROJECTED_MATRICES: usize = 16;

pub const NO_STEPS: Error = Error::Parameter("a Krylov method needs at least one step");

pub trait Projection {
    /// `false` if there is no room for it.
    fn step(&mut self) -> Result<bool, Error>;
    fn is_exact(&self) -> bool;
    /// The coordinates of each result. Those of a smaller projection are their leading part.
    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error>;
    /// The size of the vectors or the direction, beside which an error in a small result counts.
    fn input_norm(&self) -> f64;

    /// Whether `unseen` knows anything.
    fn has_probes(&self) -> bool {
        false
    }

    /// The relative error that eigenvalues which the space has not met can cause. It need not be found
    /// unless the solution `has_settled`.
    fn unseen(&mut self, _dense: &Dense, _solution: &[Small], _has_settled: bool) -> f64 {
        0.0
    }

    /// The relative error of the products or solves, where that exceeds a rounding.
    fn inexactness(&self) -> f64 {
        0.0
    }
}

pub fn converge<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    projection: &mut dyn Projection,
    method: &'static str,
) -> Result<(Vec<Small>, Outcome), Error> {
    let (fixed, hermitian) = (
        engine.settings.controls.krylov_steps,
        engine.properties.is_hermitian(),
    );
    if fixed == Some(0) {
        return Err(NO_STEPS);
    }
    let (mut steps, mut failures, mut last_rounding) = (0, 0, f64::INFINITY);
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
        check_room(PROJECTED_MATRICES * steps * steps * size_of::<faer::c64>())?;
        let (is_last, has_probes) = (exact || fixed == Some(steps), projection.has_probes());
        let witness = dense
            .witness()
            .filter(|_| !exact && fixed.is_none() && !(has_probes && hermitian));
        let solved = projection.solve(&dense).and_then(|own| {
            let witnessed = witness.map_or(Ok(Vec::new()), |other| projection.solve(&other))?;
            Ok((own.len(), [own, witnessed].concat()))
        });
        let (results, mut solution) = match solved {
            Ok(solved) => solved,
            // Hermitian Ritz values lie between the eigenvalues.
            Err(error @ Error::NegativeEigenvalue) if hermitian => return Err(error),
            // Those of a cyclic shift are all zero until the last step.
            Err(Error::Singular) if !hermitian && !is_last => continue,
            Err(error) if is_last || failures == MOST_FAILURES => return Err(error),
            Err(_) => {
                failures += 1;
                continue;
            }
        };
        let is_whole = exact || is_reproduced(dense.function, steps);
        let change = match earlier {
            _ if is_whole => 0.0,
            // Without probes zeros prove nothing: exp underflows at the first Ritz values of a stiff operator.
            Some(earlier) => (relative_change(&solution, &earlier)).unwrap_or(if has_probes {
                0.0
            } else {
                f64::INFINITY
            }),
            None => f64::INFINITY,
        };
        let noise = NOISE * T::ROUNDOFF * (steps as f64).sqrt() + projection.inexactness();
        let mut level = engine.settings.tolerance.max(noise);
        // A change that has stopped falling is slow convergence, unless rounding is seen to explain it.
        let is_slow = change > earlier_change / SLOW
            && change < T::ROUNDOFF.powf(0.25).min(FAR * last_rounding);
        let mut rounding = None;
        if is_last || change <= level || is_slow {
            let measured = rounding_error(engine, dense, projection, &solution[..results]);
            last_rounding = measured.unwrap_or(f64::INFINITY);
            level = level.max(2.0 * measured.unwrap_or(0.0));
            rounding = Some(measured);
        }
        let unseen = match is_whole {
            true => 0.0,
            false => projection.unseen(&dense, &solution, is_last || change <= level),
        };
        if let Some(rounding) = rounding
            && (is_last || fixed.is_none() && change <= level && unseen <= PROBE_SLACK * level)
        {
            solution.truncate(results);
            // Near the edge of the domain, narrower input is less certain than the projection.
            let of_input =
                match engine.input_roundoff > T::ROUNDOFF && has_edge_at_zero(dense.function) {
                    true => change_by(engine, engine.input_roundoff, dense, projection, &solution)
                        .unwrap_or(1.0),
                    false => 0.0,
                };
            let outcome = Outcome {
                method,
                steps: steps as u64,
                error: change.max(unseen).max(noise).max(rounding?).max(of_input),
                residual: None,
            };
            return Ok((solution, outcome));
        }
        (earlier, earlier_change, failures) = (Some(solution), change, 0);
    }
}

/// The relative change of the solution if H is rounded otherwise. No comparison of two spaces shows
/// it, as they share their roundings, and far from normality it can exceed the result.
pub fn rounding_error<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    projection: &dyn Projection,
    solution: &[Small],
) -> Result<f64, Error> {
    change_by(engine, T::ROUNDOFF, dense, projection, solution)
}

fn change_by<T: Number>(
    engine: &Engine<T>,
    roundoff: f64,
    dense: Dense,
    projection: &dyn Projection,
    solution: &[Small],
) -> Result<f64, Error> {
    let (noise, mut error) = (4.0 * roundoff + projection.inexactness(), 0.0_f64);
    let limit = roundoff.powf(0.25).max(engine.settings.tolerance);
    // At an edge of the domain the two directions differ. An eigenvalue at the level of the noise may be
    // zero or not, which shows once it is lifted from there.
    let changed = [
        dense.with_noise(noise),
        dense.with_noise(-noise),
        dense.with_lift(LIFT * noise),
    ];
    let has_edge = has_edge_at_zero(dense.function);
    for changed in &changed[..if has_edge { 3 } else { 1 }] {
        let other = match projection.solve(changed) {
            Ok(other) => other,
            Err(error @ Error::OutOfMemory { .. }) => return Err(error),
            Err(Error::Overflow | Error::IllConditioned) => return Err(Error::IllConditioned),
            // Noise may push a Ritz value off the edge, which tells nothing.
            Err(_) if has_edge => continue,
            Err(_) => return Err(Error::IllConditioned),
        };
        for (change, size) in changes(solution, &other) {
            // A Hermitian projection loses only what the condition does, but may miss small eigenvalues.
            let limit = match engine.properties.is_hermitian() {
                true if has_edge => NO_DIGIT,
                true => f64::INFINITY,
                false => limit,
            };
            if change > limit * size.max(projection.input_norm()) {
                return Err(Error::IllConditioned);
            }
            error = error.max(change / size);
        }
    }
    // The errors of all the steps add up, and may have carried a Ritz value across a branch cut.
    if has_edge && !dense.real && !engine.properties.is_hermitian() {
        for side in [LIFT, -LIFT] {
            let other = projection.solve(&dense.with_noise(side * noise));
            let jumps = |other: Vec<Small>| {
                changes(solution, &other)
                    .any(|(change, size)| change > LIFT * LIFT * error.max(noise) * size)
            };
            if other.is_ok_and(jumps) {
                return Err(Error::IllConditioned);
            }
        }
    }
    Ok(error)
}

/// Whether f is a polynomial of so low a degree that the space holds every result.
fn is_reproduced(function: Function, steps: usize) -> bool {
    use crate::functions::Spectral::Power;
    matches!(function.family(), Ok(Family::Spectral(power @ Power(degree))) if power.is_polynomial() && degree.value < steps as f64)
}

/// `None` if all are zero.
fn relative_change(solution: &[Small], earlier: &[Small]) -> Option<f64> {
    let shares = changes(solution, earlier).map(|(change, size)| change / size);
    shares.reduce(f64::max)
}

/// The norms of the change and of the result, unless both are zero.
fn changes(solution: &[Small], other: &[Small]) -> impl Iterator<Item = (f64, f64)> {
    (solution.iter().zip(other))
        .map(|(now, then)| (small::norm(&small::plus(now, -1.0, then)), small::norm(now)))
        .filter(|&sizes| sizes != (0.0, 0.0))
}
