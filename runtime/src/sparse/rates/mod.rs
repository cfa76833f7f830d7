//! exp(tA)·V with every entry right, for a stored matrix of rates and vectors of amounts.
//!
//! No entry of tA off the diagonal is negative, and no entry of V. A polynomial or a Krylov basis would
//! mix the large entries into the small ones. [Uniformisation](uniformised) does not, and takes about
//! ‖tA‖ products. For a stiffer matrix a [product of resolvents](resolvents) takes its place.
//!
//! The work is in `f64`, whatever the caller's types are.

mod chain;
mod elimination;
pub mod ordering;
mod resolvents;
mod uniformised;

use super::engine::{Engine, Outcome};
use super::operator::Stored;
use super::vectors::Block;
use super::{Number, Operator};
use crate::base::Error;
pub use chain::discrepancy;
use chain::{Chain, Found};
pub use elimination::row_sums;

/// Each entry keeps at least this share of the digits that the tolerance asks for: 9 of 16, and 4 of 7.
const SHARE_OF_DIGITS: f64 = 0.5625;
/// Up to so many products uniformisation is quicker than the mere analysis for the resolvents.
const FEW_PRODUCTS: f64 = 1000.0;

/// The relative error that an entry may have.
pub fn accuracy<T: Number>(engine: &Engine<T>) -> f64 {
    engine
        .settings
        .tolerance
        .max(T::ROUNDOFF)
        .powf(SHARE_OF_DIGITS)
}

pub fn are_amounts<T: Number>(entries: &[T]) -> bool {
    (entries.iter().map(|entry| entry.to_wide())).all(|z| z.re >= 0.0 && z.im == 0.0)
}

/// Whether tA is a stored matrix of rates at each of the times, which are not zero.
pub fn applies<T: Number>(engine: &Engine<T>, times: &[f64]) -> bool {
    let sign = times[0].signum();
    let mut applies = engine.operator.stored_entries().is_some()
        && times.iter().all(|time| time.signum() == sign);
    if applies {
        engine.operator.visit_entries(&mut |row, column, value| {
            let value = value.to_wide();
            applies &= value.im == 0.0 && (value.re * sign >= 0.0 || row == column);
        });
    }
    applies
}

/// It stops, as any route does, if it needs longer than the tally allows.
pub fn run<T: Number>(
    engine: &Engine<T>,
    times: &[f64],
    v: &Block<T>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    let sign = times[0].signum();
    let chain = Chain {
        a: Stored::new(engine.n, &|visit| {
            (engine.operator).visit_entries(&mut |row, column, value| {
                visit(row, column, sign * value.to_wide().re)
            });
        })?,
        v: Block {
            rows: v.rows,
            count: v.count,
            entries: v.entries.iter().map(|entry| entry.to_wide().re).collect(),
        },
        times: times.iter().map(|time| time.abs()).collect(),
        settings: engine.settings,
        tally: &engine.tally,
        price: engine.price,
        accuracy: accuracy(engine),
        input_roundoff: engine.input_roundoff,
    };
    let (states, (found, mut outcome)) = chain.solve()?;
    let mut results = v.blanks(times.len())?;
    for (result, found) in results.iter_mut().zip(found) {
        for (column, amounts) in result.columns_mut().zip(found.columns()) {
            for (&state, &amount) in states.iter().zip(amounts) {
                column[state] = T::of_wide(if amount < 0.0 { 0.0 } else { amount }.into());
            }
        }
        engine.check_range(&result.entries)?;
    }
    outcome.error += T::ROUNDOFF;
    Ok((results, outcome))
}

impl Chain<'_> {
    /// Returns the states that the results' rows stand for. All others stay empty.
    #[cfg_attr(not(debug_assertions), inline)]
    fn solve(mut self) -> Result<(Vec<usize>, Found), Error> {
        if uniformised::products(&self) <= FEW_PRODUCTS {
            return Ok(((0..self.a.size()).collect(), uniformised::run(self)?));
        }
        let roots =
            (0..self.a.size()).filter(|&row| self.v.columns().any(|column| column[row] > 0.0));
        let mut components = ordering::components(&self.a, roots)?;
        let states =
            Vec::from_iter((0..components.len()).filter(|&state| components[state].is_some()));
        if states.len() < components.len() {
            self.a = ordering::reordered(&self.a, &states)?;
            let columns = self
                .v
                .columns()
                .flat_map(|column| states.iter().map(|&state| column[state]));
            (self.v.entries, self.v.rows) = (columns.collect(), states.len());
            components.retain(Option::is_some);
        }

        let products = uniformised::products(&self);
        // Each of its terms adds a rounding error, so it comes last where those could add up to too much.
        let is_accurate = products * f64::EPSILON <= self.accuracy * self.v.count as f64;
        let patience = if is_accurate {
            products * self.product_time()
        } else {
            f64::INFINITY
        };
        let found = match products > FEW_PRODUCTS {
            true => resolvents::run(&self, &components, patience),
            false => Ok(None),
        };
        Ok((states, found?.map_or_else(|| uniformised::run(self), Ok)?))
    }
}
