//! exp(tA)·V by polynomials, one column and one step in time after the other.

mod chebyshev;
mod newton;
pub mod phi;
mod spread;
mod state;
mod sweep;

use super::Number;
use super::engine::{Engine, Outcome};
use super::vectors::Block;
use crate::base::Error;
use crate::dispatch::Method;
use chebyshev::Chebyshev;
use newton::Newton;
use spread::{Rectangle, Spread};
use state::State;
use sweep::Sweep;

/// The norms of powers cost about an eighth of this many products.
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
            match Chebyshev::plan::<T>(rectangle, settings.tolerance, time) {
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

pub fn is_polynomial(method: Option<Method>) -> bool {
    use Method::{ChebyshevAction, ImaginaryLejaAction, LejaAction, TaylorAction};
    matches!(
        method,
        None | Some(TaylorAction | LejaAction | ImaginaryLejaAction | ChebyshevAction)
    )
}

/// exp(tA)·V for each of the finite times.
pub fn run<T: Number>(
    engine: &Engine<T>,
    times: &[f64],
    v: Block<T>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    if !is_polynomial(engine.settings.method) {
        return Err(super::api::WRONG_METHOD);
    }
    // Outwards from 0 in each direction, as a step back would undo a decay and amplify its errors.
    let mut order = Vec::from_iter(0..times.len());
    order.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
    let negative = times.iter().filter(|&&time| time < 0.0).count();
    order[..negative].reverse();
    let Some(&last) = order.last() else {
        return Ok((Vec::new(), Outcome::NONE));
    };
    let ends = [f64::max, f64::min].map(|pick| times.iter().copied().fold(0.0, pick).abs());
    let (longest, columns) = (ends[0].max(ends[1]), v.count);
    if longest == 0.0 || engine.norm(&v.entries)? == 0.0 {
        return Ok((vec![v; times.len()], Outcome::NONE));
    }
    let mut spread = examine(engine, longest, columns as f64)?;

    // V waits in the result that is written last.
    let blanks = times[1..].iter().map(|_| Block::zeros(v.rows, columns));
    let mut results = blanks.collect::<Result<Vec<_>, _>>()?;
    results.insert(last, v);
    let (mut sweep, mut outcome) = (Sweep::new(engine)?, Outcome::NONE);
    let pace = ((ends[0] + ends[1]) * columns as f64).recip();
    engine.share.set(Some(0.0));
    for column in 0..columns {
        for indices in [&order[..negative], &order[negative..]] {
            if indices.is_empty() {
                continue;
            }
            let (mut state, mut now) =
                (State::new(engine, results[last].column(column), pace)?, 0.0);
            for &index in indices {
                advance(&mut sweep, &mut spread, &mut state, times[index] - now)?;
                now = times[index];
                state.write(results[index].column_mut(column));
                engine.check_range(results[index].column(column))?;
            }
            outcome.merge(state.outcome);
        }
    }
    Ok((results, outcome))
}

/// Learns as much of the operator as pays, and refuses work beyond the budget.
fn examine<T: Number>(engine: &Engine<T>, longest: f64, columns: f64) -> Result<Spread, Error> {
    let may_expand = matches!(engine.settings.method, None | Some(Method::ChebyshevAction));
    let mut spread = Spread::new(engine, if may_expand { longest } else { 0.0 })?;
    let plan = Plan::new(engine, &spread, longest)?;
    // Far from normality the field of values says as little of the powers as the norm does.
    let is_flat = spread.rectangle.is_some_and(Rectangle::is_flat);
    let is_settled =
        matches!(plan, Plan::Chebyshev(_)) && (is_flat || engine.settings.method.is_some());
    if !is_settled && plan.cost() * columns > ESTIMATE_POWERS_FROM {
        spread.estimate_powers(engine)?;
    }
    engine.afford(Plan::new(engine, &spread, longest)?.cost() * columns)?;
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
            Plan::Chebyshev(plan) => match plan.advance(sweep, state, &mut time) {
                Err(Error::Spectrum) if spread.widen() => {}
                done => return done,
            },
        }
    }
    Ok(())
}
