//! exp(tA)·V by polynomials, one step in time after the other.

pub mod adjoint;
mod chebyshev;
mod newton;
mod panel;
pub mod phi;
mod powers;
pub mod relatives;
mod spread;
mod state;
mod steps;
mod sweep;

use super::Number;
use super::engine::{Engine, Outcome};
use super::vectors::Block;
use crate::api::times::outwards;
use crate::base::Error;
use panel::Panel;
pub use spread::Spread;
use state::State;
use steps::{TimeSteps, examine};
use sweep::Sweep;

/// exp(tA)·V for each of the finite times. What it learns of A is `kept` for the same times.
pub fn run<T: Number>(
    engine: &Engine<T>,
    times: &[f64],
    v: Block<T>,
    kept: &mut Option<Spread>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    // Outwards from 0 in each direction, as a step back would undo a decay and amplify its errors.
    let order = outwards(times);
    let Some(&last) = order.last() else {
        return Ok((Vec::new(), Outcome::NONE));
    };
    let ends = [f64::max, f64::min].map(|pick| times.iter().copied().fold(0.0, pick).abs());
    let (longest, columns) = (ends[0].max(ends[1]), v.count);
    if longest == 0.0 || engine.norm(&v.entries)? == 0.0 {
        let copies = times.iter().map(|_| v.copy()).collect::<Result<_, _>>()?;
        return Ok((copies, Outcome::NONE));
    }
    let panel = Panel::new(engine, columns)?;
    let share = panel.as_ref().map_or(1.0, |_| panel::TIME_SHARE);
    let mut steps = TimeSteps {
        spread: examine(engine, kept, longest, columns as f64, share)?,
        times,
        order: &order,
        pace: ((ends[0] + ends[1]) * columns as f64).recip(),
        outcome: Outcome::NONE,
    };

    // V waits in the result that is written last.
    let mut results = v.blanks(times.len() - 1)?;
    results.insert(last, v);
    engine.tally.share.set(Some(0.0));
    let alone = match panel {
        Some(panel) => panel.run(&mut steps, &mut results, last)?,
        None => Vec::from_iter(0..columns),
    };
    let mut sweep = Sweep::new(engine)?;
    for column in alone {
        for ray in steps.rays() {
            let state = State::new(engine, results[last].column(column), steps.pace)?;
            steps.follow(&mut sweep, state, ray, &mut |index, state| {
                state.write(results[index].column_mut(column));
                engine.check_range(results[index].column(column))
            })?;
        }
    }
    Ok((results, steps.outcome))
}
