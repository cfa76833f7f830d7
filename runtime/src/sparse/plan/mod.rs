//! f(tA)·V by the dense function, a polynomial, a Krylov space, a rational one, or partial fractions.

mod choice;
mod entries;
mod null;
mod request;
mod routes;

pub use request::{Found, Load, Request};

use super::engine::{Engine, Outcome};
use super::krylov::{self, projected::Dense};
use super::vectors::Block;
use super::{Number, kernels};
use crate::base::Error;
use crate::dispatch::Method;
use faer::c64;
pub use routes::Kept;
use routes::{Planner, Route};

/// What is `kept` belongs to this operator, function and times.
pub fn run<T: Number>(
    engine: &Engine<T>,
    request: Request,
    load: Load<T>,
    kept: &mut Kept,
) -> Result<Found<T>, Error> {
    let (v, dense) = (load()?, Dense::new(engine, request.function)?);
    let named = named_route(engine, &request)?;
    if request.is_phi_sum && v.count == 0 {
        return Err(Error::Parameter(
            "a sum of φ functions needs at least the column w_0",
        ));
    }
    let null = if named.is_none() {
        null::columns(engine, request.function, &v)?
    } else {
        Vec::new()
    };
    let load = &|| {
        let mut v = load()?;
        null.iter()
            .for_each(|&column| v.column_mut(column).fill(T::zero()));
        Ok(v)
    };
    if engine.norm(&v.entries)? == 0.0 || null.len() == v.count {
        let count = if request.is_phi_sum { 1 } else { v.count };
        return Ok((
            Block::zeros(v.rows, count)?.blanks(request.times.len())?,
            Outcome::NONE,
        ));
    }
    let columns = v.count;
    drop(v);

    let times = Vec::from_iter(request.times.iter().copied().filter(|&time| time != 0.0));
    let mut planner = Planner {
        engine,
        request: Request {
            times: &times,
            ..request
        },
        load,
        columns,
        kept,
    };
    let (moved, outcome) = match named {
        _ if times.is_empty() => (Vec::new(), Outcome::NONE),
        Some(route) => planner.take(route)?.0,
        None => planner.choose_for_entries()?,
    };
    let mut moved = moved.into_iter();
    let at = |&time: &f64| match (time != 0.0).then(|| moved.next()).flatten() {
        Some(result) => Ok(result),
        None => at_zero(dense, request.is_phi_sum, load()?),
    };
    Ok((
        request.times.iter().map(at).collect::<Result<_, _>>()?,
        outcome,
    ))
}

/// The least time that any route but the polynomial can take.
pub fn least_other_time<T: Number>(engine: &Engine<T>, request: Request, columns: usize) -> f64 {
    let (load, kept) = (&|| Block::zeros(0, 0), &mut Kept::default());
    let others = Planner {
        engine,
        request,
        load,
        columns,
        kept,
    }
    .first_estimates()
    .into_iter();
    others
        .filter(|other| other.0 != Route::Polynomial)
        .fold(f64::INFINITY, |least, other| least.min(other.1))
}

/// f(0)·V.
fn at_zero<T: Number>(dense: Dense, is_phi_sum: bool, mut v: Block<T>) -> Result<Block<T>, Error> {
    if !is_phi_sum {
        kernels::scale(&mut v.entries, dense.scalar(c64::ZERO)?);
        return Ok(v);
    }
    let (mut sum, mut weight) = (Block::zeros(v.rows, 1)?, c64::ONE);
    for (order, column) in (1..).zip(v.columns()) {
        kernels::add(&mut sum.entries, weight, column);
        weight /= f64::from(order);
    }
    Ok(sum)
}

/// The route that the caller's options call for, if any.
fn named_route<T: Number>(engine: &Engine<T>, request: &Request) -> Result<Option<Route>, Error> {
    use Method::{
        ChebyshevAction, DenseAction, ImaginaryLejaAction, LejaAction, RationalKrylov, TaylorAction,
    };
    krylov::capacity(engine)?;
    let has_steps = engine.settings.controls.krylov_steps.is_some();
    Ok(match engine.settings.method {
        None | Some(RationalKrylov) if request.poles.is_some() => Some(Route::Rational),
        _ if request.poles.is_some() => return Err(super::api::WRONG_METHOD),
        None => (has_steps && !request.is_exp()).then_some(Route::Krylov),
        Some(DenseAction) => Some(Route::Dense),
        Some(RationalKrylov) => Some(Route::Rational),
        Some(Method::PartialFractions) => Some(Route::Fractions),
        #[cfg(feature = "methods")]
        Some(method) if method.is_quadrature() => Some(Route::Rational),
        Some(TaylorAction | LejaAction | ImaginaryLejaAction | ChebyshevAction)
            if request.is_exp() =>
        {
            Some(Route::Polynomial)
        }
        Some(_) => {
            krylov::check_method(engine, &[Method::ExtendedKrylov]).map(|()| Some(Route::Krylov))?
        }
    })
}
