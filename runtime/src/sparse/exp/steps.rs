//! The choice of polynomial, and the steps that take a column to each requested time.

use super::chebyshev::Chebyshev;
use super::newton::Newton;
use super::powers;
use super::spread::{Rectangle, Spread};
use super::state::State;
use super::sweep::Sweep;
use crate::base::Error;
use crate::dispatch::Method;
use crate::sparse::Number;
use crate::sparse::engine::{Engine, Outcome};

/// Bounds and estimates of the norms of powers cost about an eighth of this many products.
const BOUND_POWERS_FROM: f64 = 128.0;
const ESTIMATE_POWERS_FROM: f64 = 1000.0;

/// On a proper ellipse Chebyshev's cost is a best case, so it must win by this factor.
const CHEBYSHEV_RISK: f64 = 1.25;

#[derive(Clone, Copy)]
enum Plan {
    Newton(Newton),
    Chebyshev(Chebyshev),
}

impl Plan {
    fn new<T: Number>(engine: &Engine<T>, spread: &Spread, time: f64) -> Result<Self, Error> {
        let settings = &engine.settings;
        let newton = Newton::plan(settings, T::ROUNDOFF, spread, time)?;
        let forced = settings.method == Some(Method::ChebyshevAction);
        let Some(rectangle) = spread
            .rectangle
            .filter(|_| forced || settings.method.is_none())
        else {
            let refusal = "Chebyshev's method needs an operator that is Hermitian or skew-Hermitian, or bounds its field of values";
            return if forced {
                Err(Error::Parameter(refusal))
            } else {
                Ok(Self::Newton(newton))
            };
        };
        let preferred = forced || rectangle.is_flat();
        Ok(
            match Chebyshev::plan::<T>(rectangle, spread.ellipse, settings.tolerance, time) {
                Some(plan) if preferred || CHEBYSHEV_RISK * plan.cost < newton.cost() => {
                    Self::Chebyshev(plan)
                }
                _ => Self::Newton(newton),
            },
        )
    }

    fn cost(&self) -> f64 {
        match self {
            Self::Newton(plan) => plan.cost(),
            Self::Chebyshev(plan) => plan.cost,
        }
    }
}

/// The steps that reach each requested time, which every column takes.
pub struct TimeSteps<'a> {
    pub spread: Spread,
    pub times: &'a [f64],
    pub order: &'a [usize],
    /// The share of the whole work that a unit of time of one column stands for.
    pub pace: f64,
    pub outcome: Outcome,
}

/// Takes the state at the time with this index.
pub type Arrival<'a, T> = &'a mut dyn FnMut(usize, &State<T>) -> Result<(), Error>;

impl<'a> TimeSteps<'a> {
    /// The indices of the negative times, and of the others.
    pub fn rays(&self) -> impl Iterator<Item = &'a [usize]> + use<'a> {
        let times = self.times;
        (self.order).chunk_by(move |&a, &b| (times[a] < 0.0) == (times[b] < 0.0))
    }

    pub fn follow<T: Number>(
        &mut self,
        sweep: &mut Sweep<T>,
        mut state: State<T>,
        ray: &[usize],
        arrive: Arrival<T>,
    ) -> Result<(), Error> {
        let mut now = 0.0;
        for &index in ray {
            advance(sweep, &mut self.spread, &mut state, self.times[index] - now)?;
            now = self.times[index];
            arrive(index, &state)?;
        }
        self.outcome.merge(state.outcome);
        Ok(())
    }
}

/// Learns as much of the operator as pays, and refuses work beyond the budget. A product takes
/// this `share` of its usual time.
pub fn examine<T: Number>(
    engine: &Engine<T>,
    kept: &mut Option<Spread>,
    longest: f64,
    columns: f64,
    share: f64,
) -> Result<Spread, Error> {
    let spread = match kept {
        Some(spread) => spread,
        None => kept.insert(learn(engine, longest, columns * engine.tally.reuse)?),
    };
    let products = Plan::new(engine, spread, longest)?.cost() * columns;
    (engine.tally).afford(
        products * engine.weight as f64,
        products * engine.price * share,
    )?;
    Ok(spread.clone())
}

fn learn<T: Number>(engine: &Engine<T>, longest: f64, columns: f64) -> Result<Spread, Error> {
    let may_expand = matches!(engine.settings.method, None | Some(Method::ChebyshevAction));
    let mut spread = Spread::new(engine, if may_expand { longest } else { 0.0 })?;
    let plan = Plan::new(engine, &spread, longest)?;
    // Far from normality the field of values says as little of the powers as the norm does.
    let is_flat = spread.rectangle.is_some_and(Rectangle::is_flat);
    let is_settled =
        matches!(plan, Plan::Chebyshev(_)) && (is_flat || engine.settings.method.is_some());
    let products =
        |spread: &Spread| Ok::<_, Error>(Plan::new(engine, spread, longest)?.cost() * columns);
    if !is_settled && products(&spread)? > BOUND_POWERS_FROM {
        spread.learn(&powers::bounds(engine, spread.shift, spread.rate(0))?);
    }
    if !is_settled && products(&spread)? > ESTIMATE_POWERS_FROM {
        spread.learn(&powers::estimates(engine, spread.shift)?);
    }
    Ok(spread)
}

fn advance<T: Number>(
    sweep: &mut Sweep<T>,
    spread: &mut Spread,
    state: &mut State<T>,
    mut time: f64,
) -> Result<(), Error> {
    while time != 0.0 {
        match Plan::new(sweep.engine, spread, time.abs())? {
            Plan::Newton(plan) => return plan.advance(sweep, spread, state, time),
            Plan::Chebyshev(plan) => match plan.advance(sweep, state, &mut time, &mut Vec::new()) {
                Err(Error::Spectrum) if spread.widen() => {}
                done => return done,
            },
        }
    }
    Ok(())
}
