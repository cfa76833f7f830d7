//! The choice among the routes.
//!
//! Each route has an estimate of its time, which starts optimistic. The cheapest runs, with the next
//! estimate as its allowance. If it learns that it needs longer, or takes too long, it stops and its
//! estimate rises. If it fails, or its error is poor, the others get their turn. So a wrong estimate
//! costs a bounded multiple of the best time, and never digits.

use super::Found;
use super::routes::{Planner, Route};
use crate::base::Error;
use crate::sparse::Number;
use crate::sparse::engine::Outcome;
use crate::sparse::exp::relatives;
use crate::sparse::tally::OVERRUN;

/// After a poor result, another route may take as long again, and at least this long.
const RETRY_TIME: f64 = 5e7;
/// A route may take this many times its own estimate, or as long as the next route.
const ESTIMATE_SLACK: f64 = 1.5;
/// Little tells how long a Krylov space goes on, so it may take only this share of the next route's time.
const UNSURE_SHARE: f64 = 0.5;
/// An error is good up to this many times the tolerance, or the least that the condition allows.
const GOOD: f64 = 100.0;
/// The importance of a refusal by the dense function.
const OF_THE_MATRIX: u8 = 6;

/// Which of several failures the caller hears of: the higher.
fn importance(route: Route, error: Error) -> u8 {
    match error {
        Error::Budget { .. } | Error::MemoryLimit { .. } if route == Route::Dense => 0,
        _ if route == Route::Fractions => 0,
        Error::NoConvergence => 1,
        Error::IllConditioned if route != Route::Dense => 2,
        // The roundings of a huge projection can overflow where the result does not.
        Error::Overflow if route == Route::Krylov => 2,
        Error::Budget { .. } if route == Route::Rational => 0,
        Error::Budget { .. } => 3,
        Error::MemoryLimit { .. } | Error::OutOfMemory { .. } => 4,
        // Ritz values may lie where no eigenvalue does.
        _ if route == Route::Dense => OF_THE_MATRIX,
        _ => 5,
    }
}

impl<T: Number> Planner<'_, T> {
    pub fn choose(&mut self) -> Result<Found<T>, Error> {
        let (tally, shape) = (&self.engine.tally, (self.request.is_phi_sum, self.columns));
        let mut routes = match &self.kept.estimates {
            Some((known, estimates)) if *known == shape => estimates.clone(),
            _ => self.first_estimates(),
        };
        // One that fails on these vectors may serve the next, but no longer comes first.
        let mut passed = Vec::new();
        let (mut best, mut failure) = (None::<(f64, Found<T>)>, (0, Error::NoConvergence));
        // How long other routes may run once one has answered or soundly refused.
        let (mut retry_budget, mut spent) = (f64::INFINITY, 0.0);
        loop {
            routes.sort_by(|a, b| b.1.total_cmp(&a.1));
            let Some((route, estimate)) = routes.pop() else {
                break;
            };
            // For exp a Krylov space is a last chance, which only a small invariant subspace takes.
            let is_last_chance = estimate == f64::INFINITY;
            let next = routes.last().map_or(f64::INFINITY, |next| next.1);
            let allowance = if is_last_chance {
                self.krylov_time()
            } else {
                estimate.max(next)
            };
            if estimate > retry_budget && !is_last_chance {
                continue;
            }
            tally.begin_route(allowance.min(retry_budget));
            let may_travel =
                !self.engine.properties.is_hermitian() && relatives::serves(self.request.function);
            let is_unsure = route == Route::Krylov || route == Route::Rational && may_travel;
            let limit = match route {
                _ if is_last_chance => ESTIMATE_SLACK * ESTIMATE_SLACK * allowance,
                _ if is_unsure => (ESTIMATE_SLACK * estimate).max(UNSURE_SHARE * next),
                // Its steps grow only with the logarithm of the condition number, and a Krylov space's with the root.
                Route::Rational if routes.last().is_some_and(|next| next.0 == Route::Krylov) => {
                    OVERRUN * allowance
                }
                _ => (ESTIMATE_SLACK * estimate).max(next),
            };
            tally.limit.set(tally.limit.get().min(limit));
            let taken = self.take(route);
            if tally.wanted.get().is_none() {
                passed.push(route);
            }
            spent += tally.spent.get();
            match (taken, tally.wanted.get()) {
                (Ok((found, is_inherent)), _) if is_inherent || self.is_good(&found.1) => {
                    passed.pop();
                    let later = tally.spent.get().max(estimate) * OVERRUN;
                    routes.extend(passed.into_iter().map(|route| (route, later)));
                    routes.push((route, estimate));
                    self.kept.estimates = Some((shape, routes));
                    return Ok(found);
                }
                // Only a good result overrules the dense function.
                (Ok(_), _) if failure.0 == OF_THE_MATRIX => {}
                (Ok((found, _)), _) => {
                    // Another Hermitian projection would round alike.
                    if route == Route::Rational && self.engine.properties.is_hermitian() {
                        routes.retain(|other| other.0 != Route::Krylov);
                    }
                    // The vectors have decayed, and a polynomial would follow that in many steps.
                    for other in routes
                        .iter_mut()
                        .filter(|other| (route, other.0) == (Route::Fractions, Route::Polynomial))
                    {
                        other.1 *= OVERRUN * OVERRUN;
                    }
                    if found.1.error < T::ROUNDOFF.powf(0.25) || route == Route::Dense {
                        retry_budget = retry_budget.min(spent.max(RETRY_TIME));
                    }
                    // The dense function's error is small beside ‖f(tA)‖·‖v‖, even where it swamps a result
                    // that cancels. Another route has to keep half the digits to be preferred.
                    let rank = match route {
                        Route::Dense => found.1.error.min(T::ROUNDOFF.sqrt()),
                        _ => found.1.error,
                    };
                    best = best.filter(|best| best.0 <= rank).or(Some((rank, found)));
                }
                (Err(Error::Budget { .. }), Some(_)) if is_last_chance => {}
                (Err(Error::Budget { .. }), Some(wanted)) => {
                    // Where a wave travels, a rational space that has not ended in time is far from its end.
                    let is_far = is_unsure && route == Route::Rational && tally.spent.get() > limit;
                    let wanted =
                        wanted.max(estimate) * if is_far { OVERRUN * OVERRUN } else { 1.0 };
                    routes.push((route, wanted.min(f64::MAX)))
                }
                (Err(error), _)
                    if self.is_final(route, error)
                        && best.is_none()
                        && failure.0 < OF_THE_MATRIX =>
                {
                    return Err(error);
                }
                (Err(error), _) => {
                    let weight = importance(route, error);
                    failure = if weight > failure.0 {
                        (weight, error)
                    } else {
                        failure
                    };
                    if weight == OF_THE_MATRIX {
                        retry_budget = retry_budget.min(spent.max(RETRY_TIME));
                    }
                }
            }
        }
        best.map(|best| best.1).ok_or(failure.1)
    }

    /// Whether no other route can succeed after this error.
    fn is_final(&self, route: Route, error: Error) -> bool {
        match error {
            Error::Parameter(_) if route == Route::Fractions => false,
            Error::Parameter(_) => !self.request.is_phi_sum || route == Route::Polynomial,
            Error::OperatorNotFinite | Error::Spectrum | Error::Tables => true,
            Error::Overflow => route == Route::Polynomial && self.request.is_exp(),
            Error::NegativeEigenvalue => {
                route != Route::Dense && self.engine.properties.is_hermitian()
            }
            _ => false,
        }
    }

    fn is_good(&self, outcome: &Outcome) -> bool {
        let longest = (self.request.times.iter()).fold(0.0_f64, |most, time| most.max(time.abs()));
        let norm = self
            .engine
            .properties
            .norm_bound()
            .filter(|_| self.request.is_exp());
        let inherent = norm.map_or(0.0, |norm| {
            (T::ROUNDOFF * norm * longest).min(T::ROUNDOFF.sqrt())
        });
        let usual = T::ROUNDOFF.powf(0.75);
        outcome.error <= usual.max(GOOD * self.engine.settings.tolerance.max(inherent))
    }
}
