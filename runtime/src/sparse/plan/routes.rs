//! The time that each route is expected to take, and the way onto it.

use super::{Found, Load, Request};
use crate::base::Error;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::exp::{Spread, phi, relatives};
use crate::sparse::fractions::{self, Fractions};
use crate::sparse::krylov::action;
use crate::sparse::rational::{self, Job, Rational};
use crate::sparse::tally::OVERRUN;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, dense, kernels};
use faer::c64;

/// A dense function that takes fewer nanoseconds comes first, as no route is more accurate.
const NEGLIGIBLE_TIME: f64 = 1e5;
/// A Krylov space is first expected to take this many steps.
const KRYLOV_STEPS: usize = 32;
/// A large norm adds up to this many.
const MOST_EXPECTED_STEPS: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Dense,
    Polynomial,
    Krylov,
    Rational,
    Fractions,
}

/// The work of the routes that a later call with other vectors can use again.
#[derive(Default)]
pub struct Kept {
    rational: Rational,
    pub fractions: Option<Fractions>,
    spread: Option<Spread>,
    /// For the function, or by order for the terms of a sum of φ functions.
    dense: Vec<Option<dense::Formed>>,
    /// The times of the routes as they were last known, for a sum or not and for so many columns.
    pub(super) estimates: Option<((bool, usize), Estimates)>,
}

pub type Estimates = Vec<(Route, f64)>;

pub struct Planner<'a, T> {
    pub engine: &'a Engine<'a, T>,
    pub request: Request<'a>,
    pub load: Load<'a, T>,
    pub columns: usize,
    pub kept: &'a mut Kept,
}

impl<T: Number> Planner<'_, T> {
    pub fn first_estimates(&self) -> Estimates {
        let (engine, request) = (self.engine, self.request);
        let dense = Some(self.dense_time())
            .filter(|&time| time > NEGLIGIBLE_TIME)
            .unwrap_or(0.0);
        // Lanczos's method takes no more products than any polynomial.
        let is_polynomial =
            request.is_exp() && !(engine.has_dear_products() && engine.properties.is_hermitian());
        let krylov = if is_polynomial {
            f64::INFINITY
        } else {
            self.krylov_time()
        };
        // The polynomials of the relatives take twice the products, or cancel at a small norm.
        let polynomial = if is_polynomial { 1.0 } else { OVERRUN * krylov };
        let routes = [
            (Route::Dense, self.check_dense().ok().map(|()| dense)),
            (
                Route::Polynomial,
                relatives::serves(request.function).then_some(polynomial),
            ),
            (Route::Krylov, Some(krylov)),
            (
                Route::Rational,
                rational::first_estimate(engine, request.function, self.columns),
            ),
            (
                Route::Fractions,
                fractions::first_estimate(
                    engine,
                    request.function,
                    request.times,
                    if request.is_phi_sum { 1 } else { self.columns },
                ),
            ),
        ];
        Vec::from_iter(
            routes
                .into_iter()
                .filter_map(|(route, time)| Some((route, time?))),
        )
    }

    /// It computes f twice, for the estimate of the error.
    fn dense_time(&self) -> f64 {
        let (engine, request, n) = (self.engine, self.request, self.engine.total);
        let function = if request.is_phi_sum {
            Function::Phi(self.columns * self.columns / 2)
        } else {
            request.function
        };
        let gathering = engine
            .operator
            .stored_entries()
            .map_or(n as f64 * engine.price, |_| 0.0);
        let forming = gathering + 2.0 * dense::time(engine, function, n, request.times);
        forming / engine.tally.reuse
            + dense::product_time::<T>(n, self.columns) * request.times.len() as f64
    }

    fn check_dense(&self) -> Result<(), Error> {
        let (engine, n) = (self.engine, self.engine.total);
        let (controls, entry) = (
            engine.settings.controls,
            size_of::<f64>() * if T::IS_REAL { 1 } else { 2 },
        );
        let matrices = dense::MATRICES + self.request.times.len().isqrt();
        let (needed, limit) = (
            (matrices * entry).saturating_mul(n).saturating_mul(n),
            controls.max_memory,
        );
        let vectors = controls
            .max_vectors
            .filter(|_| engine.settings.method.is_none());
        if needed > limit || vectors.is_some_and(|vectors| vectors < 2 * n) {
            return Err(Error::MemoryLimit { needed, limit });
        }
        engine.tally.afford(self.dense_time() / engine.price, 0.0)
    }

    pub fn krylov_time(&self) -> f64 {
        let (engine, request) = (self.engine, self.request);
        // On a dense spectrum, no polynomial follows exp or its relatives in fewer steps than this root.
        let longest = (request.times.iter()).fold(0.0_f64, |most, time| most.max(time.abs()));
        let is_wide =
            !request.is_exp() && relatives::serves(request.function) && !engine.has_dear_products();
        let root = engine
            .properties
            .norm_bound()
            .filter(|_| is_wide)
            .map_or(0.0, |norm| (norm * longest).sqrt());
        let steps = (KRYLOV_STEPS + (root as usize).min(MOST_EXPECTED_STEPS)).min(engine.total);
        let against = if engine.properties.is_hermitian() {
            4
        } else {
            steps
        };
        let step = engine.price + T::SLOWNESS * (against * engine.total) as f64;
        let projections =
            4.0 * dense::projected_time(engine, request.function, steps, request.times);
        self.columns as f64 * (steps as f64 * step + projections)
    }

    /// With whether its error is known to be that of the problem itself.
    pub fn take(&mut self, route: Route) -> Result<(Found<T>, bool), Error> {
        let (engine, request, v) = (self.engine, self.request, (self.load)()?);
        if route == Route::Dense {
            // Its time is known beforehand, so no allowance has to stop it.
            engine.tally.begin_route(f64::INFINITY);
            self.check_dense()?;
            engine.tally.spend(self.dense_time());
        }
        if !request.is_phi_sum || route == Route::Fractions {
            return self.one_function(route, (request.function, 0), v);
        }
        let mut sum = Block::zeros(v.rows, 1)?;
        if route == Route::Polynomial {
            let outcome;
            (sum.entries, outcome) = phi::run(engine, request.times[0], v)?;
            return Ok(((vec![sum], outcome), false));
        }
        let (mut outcome, mut errors, mut is_inherent) = (Outcome::NONE, 0.0, true);
        for (order, column) in v.columns().enumerate() {
            if engine.norm(column)? > 0.0 {
                let w = Block::of(column)?;
                let function = if order == 0 {
                    Function::Exp
                } else {
                    Function::Phi(order)
                };
                let ((terms, own), inherent) = self.one_function(route, (function, order), w)?;
                kernels::add(&mut sum.entries, c64::ONE, &terms[0].entries);
                errors += own.error * engine.norm(&terms[0].entries)?;
                is_inherent &= inherent;
                outcome.merge(own);
            }
        }
        engine.check_range(&sum.entries)?;
        outcome.error = errors / engine.norm(&sum.entries)?.max(f64::MIN_POSITIVE);
        Ok(((vec![sum], outcome), is_inherent))
    }

    fn one_function(
        &mut self,
        route: Route,
        (function, order): (Function, usize),
        v: Block<T>,
    ) -> Result<(Found<T>, bool), Error> {
        let (engine, Request { times, poles, .. }) = (self.engine, self.request);
        let found = match route {
            Route::Dense => {
                let kept = &mut self.kept.dense;
                kept.resize_with(kept.len().max(order + 1), || None);
                let found = dense::run(engine, function, times, &v, &mut kept[order])?;
                return Ok(((found.results, found.outcome), found.is_inherent));
            }
            Route::Polynomial => relatives::run(engine, function, times, v, &mut self.kept.spread),
            Route::Krylov => action::block(engine, function, times, &v),
            Route::Fractions => match &mut self.kept.fractions {
                Some(fractions) => fractions,
                empty => empty.insert(Fractions::new(engine)?),
            }
            .run(engine, (function, self.request.is_phi_sum), times, &v),
            Route::Rational => self.kept.rational.run(
                engine,
                Job {
                    function,
                    times,
                    poles,
                },
                &v,
            ),
        };
        Ok((found?, false))
    }
}
