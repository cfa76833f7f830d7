//! The choice for a [matrix of rates](crate::sparse::rates), whose results must be right in every entry.
//!
//! The dense function and the routes for rates are. The others may be far quicker, as for diffusion, and
//! their result stands if its error is shown to be small beside its least entry.

use super::Found;
use super::routes::{Planner, Route};
use crate::base::Error;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, fractions, rates};

/// A second run stops at this share of each time too, so that its polynomials and roundings differ.
const DETOUR: f64 = 0.9;
/// From this ‖tA‖ on, Chebyshev's series takes under a sixth of the products of uniformisation. So it is
/// tried even for a vector with zeros, which the diffusion may fill.
const LONG_DIFFUSION: f64 = 6000.0;

fn real_parts<T: Number>(column: &[T]) -> impl Iterator<Item = f64> + Clone {
    column.iter().map(|entry| entry.to_wide().re)
}

impl<T: Number> Planner<'_, T> {
    pub fn choose_for_entries(&mut self) -> Result<Found<T>, Error> {
        let (engine, v) = (self.engine, (self.load)()?);
        let has_zeros = v.entries.iter().any(|entry| entry.is_zero());
        if !(self.request.is_exp()
            && !self.request.is_phi_sum
            && rates::are_amounts(&v.entries)
            && rates::applies(engine, self.request.times))
        {
            drop(v);
            return self.choose();
        }
        drop(v);
        let estimates = self.first_estimates();
        let dense = estimates
            .iter()
            .find(|route| route.0 == Route::Dense)
            .map(|route| route.1);
        let longest = (self.request.times.iter()).fold(0.0_f64, |most, time| most.max(time.abs()));
        let may_fill = engine.properties.is_hermitian()
            && engine
                .properties
                .norm_bound()
                .is_some_and(|norm| norm * longest > LONG_DIFFUSION);
        if !has_zeros || may_fill || dense == Some(0.0) {
            let found = self.choose()?;
            if self.is_right_in_entries(&found)? {
                return Ok(found);
            }
        }
        engine.tally.begin_route(dense.unwrap_or(f64::INFINITY));
        match rates::run(engine, self.request.times, &(self.load)()?) {
            Err(Error::Budget { .. } | Error::MemoryLimit { .. }) if dense.is_some() => {
                Ok(self.take(Route::Dense)?.0)
            }
            found => found,
        }
    }

    fn is_right_in_entries(&mut self, (results, outcome): &Found<T>) -> Result<bool, Error> {
        let (engine, accuracy, mut bound) = (self.engine, rates::accuracy(self.engine), 0.0_f64);
        let v = (self.load)()?;
        for (column, start) in results
            .iter()
            .flat_map(|result| result.columns().zip(v.columns()))
        {
            let least = real_parts(column).fold(f64::INFINITY, f64::min).max(0.0);
            let mut size = engine.norm(column)?;
            if ["chebyshev", fractions::METHOD].contains(&outcome.method) && size > 0.0 {
                // These take no inner products, so their errors follow the largest entry and not the 2-norm.
                let largest = |column| real_parts(column).fold(0.0, f64::max);
                size = largest(column).max(largest(start) / engine.norm(start)? * size);
            }
            bound = bound.max(outcome.error * (size / least).min(f64::MAX));
        }
        drop(v);
        if let (fractions::METHOD, Some(fractions)) = (outcome.method, &self.kept.fractions) {
            bound = fractions.error_of_entries(bound);
        }
        if outcome.method == "dense" || bound <= accuracy {
            return Ok(true);
        }
        // Both runs could miss an entry that is below the rounding of the largest.
        if outcome.method != "chebyshev" || bound > outcome.error / T::ROUNDOFF {
            return Ok(false);
        }
        let times = Vec::from_iter(
            self.request
                .times
                .iter()
                .flat_map(|&time| [time, DETOUR * time]),
        );
        let mut second = Planner {
            request: super::Request {
                times: &times,
                ..self.request
            },
            kept: &mut Default::default(),
            ..*self
        };
        engine.tally.begin_route(f64::INFINITY);
        let Ok(((others, _), _)) = second.take(Route::Polynomial) else {
            return Ok(false);
        };
        let mut pairs = (results.iter().flat_map(Block::columns))
            .zip(others.iter().step_by(2).flat_map(Block::columns));
        Ok(pairs.all(|(first, second)| {
            rates::discrepancy(
                real_parts(first)
                    .zip(real_parts(second))
                    .map(<[_; 2]>::from),
            ) <= accuracy / 2.0
        }))
    }
}
