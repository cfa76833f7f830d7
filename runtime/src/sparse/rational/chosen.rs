//! L_f(A, YZᴴ) and f(A + YZᴴ) − f(A) from rational Krylov spaces whose poles are chosen beforehand
//! (Kandolf, Koskela, Relton and Schweitzer 2021, section 2.5).

use super::job::{POLE_ON_EIGENVALUE, Source};
use super::lu::Wide;
use super::poles::{self, Ray};
use super::solver::Solver;
use crate::base::Error;
use crate::base::memory::{collected, copied};
use crate::dispatch::Method;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::krylov::low_rank::{self, Change};
use crate::sparse::operator::Entries;
use crate::sparse::vectors::Block;
use crate::sparse::{LowRank, Number, Operator, Properties};
use core::cell::{Cell, RefCell};
use faer::c64;

/// Polynomial spaces get this share of the least time of the rational route as their allowance.
const POLYNOMIAL_SHARE: f64 = 0.25;
/// The steps of inverse iteration for the least eigenvalue.
const INVERSE_STEPS: usize = 3;

#[cfg(feature = "methods")]
pub fn check(poles: &[c64]) -> Result<(), Error> {
    match poles.is_empty() || poles.iter().any(|pole| pole.is_nan()) {
        true => Err(Error::Parameter(
            "a rational Krylov space needs at least one pole, and none may be NaN",
        )),
        false => Ok(()),
    }
}

/// The factorisations for A or for its adjoint. Real vectors have real poles.
#[derive(Default)]
struct Side {
    real: Option<Solver<f64>>,
    complex: Option<Solver<c64>>,
}

/// y ← a multiple of (A − pole·I)⁻¹·x.
fn direction<T: Number, W: Wide>(
    solver: &mut Option<Solver<W>>,
    (source, pole): (&Source, c64),
    x: &[T],
    y: &mut [T],
) -> Result<(), Error> {
    let solver = match solver {
        Some(solver) => solver,
        empty => empty.insert(Solver::new(source)?),
    };
    let b = collected(x.iter().map(|x| W::of_wide(x.to_wide())))?;
    let (found, _) = solver
        .solve(source, pole, &b)
        .map_err(|error| match error {
            Error::Singular => POLE_ON_EIGENVALUE,
            other => other,
        })?;
    // The caller's scalar may be narrower.
    let sizes = found.iter().map(|x| x.to_wide().l1_norm());
    let largest = sizes.fold(f64::MIN_POSITIVE, f64::max);
    (y.iter_mut().zip(found)).for_each(|(y, found)| *y = T::of_wide(found.to_wide() / largest));
    Ok(())
}

/// A, whose every solve gives the direction of (A − σI)⁻¹·x for the next pole σ.
struct Cycling<'a, T> {
    engine: &'a Engine<'a, T>,
    poles: &'a [c64],
    /// The vectors of a block, which share a pole.
    width: usize,
    sides: [RefCell<Side>; 2],
    /// How many vectors each side has given.
    taken: [Cell<usize>; 2],
    /// Why a solve was refused.
    failure: Cell<Option<Error>>,
}

impl<'a, T: Number> Cycling<'a, T> {
    fn new(engine: &'a Engine<'a, T>, poles: &'a [c64], width: usize) -> Self {
        let (sides, taken, failure) = Default::default();
        Self {
            engine,
            poles,
            width,
            sides,
            taken,
            failure,
        }
    }

    fn next(&self, adjoint: bool, x: &[T], y: &mut [T]) -> Result<(), Error> {
        let (engine, taken) = (self.engine, &self.taken[usize::from(adjoint)]);
        let pole = self.poles[taken.replace(taken.get() + 1) / self.width % self.poles.len()];
        let transposes = adjoint && !engine.properties.is_hermitian();
        if !pole.is_finite() {
            return engine.try_apply(x, y, adjoint).map(drop);
        }
        let entries: Entries<c64> = &|visit| {
            engine
                .operator
                .visit_entries(&mut |row, column, value| match transposes {
                    true => visit(column, row, value.to_wide().conj()),
                    false => visit(row, column, value.to_wide()),
                });
        };
        let mut source = Source::new(engine, entries)?;
        source.settings.controls.max_memory /= self.sides.len();
        let (mut side, shifted) = (
            self.sides[usize::from(transposes)].borrow_mut(),
            (&source, if adjoint { pole.conj() } else { pole }),
        );
        match T::IS_REAL {
            true => direction(&mut side.real, shifted, x, y),
            false => direction(&mut side.complex, shifted, x, y),
        }
    }

    fn try_next(&self, adjoint: bool, x: &[T], y: &mut [T]) -> bool {
        self.failure.set(self.next(adjoint, x, y).err());
        self.failure.get().is_none()
    }
}

impl<T: Number> Operator for Cycling<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.engine.n
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.engine.operator.apply(x, y);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.engine.operator.apply_adjoint(x, y)
    }

    fn solve(&self, x: &[T], y: &mut [T]) -> bool {
        self.try_next(false, x, y)
    }

    fn solve_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.try_next(true, x, y)
    }

    fn properties(&self) -> Result<Properties, Error> {
        Ok(self.engine.properties)
    }
}

/// By polynomial spaces, or where those are slow and the matrix is stored by rational ones.
pub fn automatic<T: Number>(
    engine: &Engine<T>,
    function: Function,
    wanted: Change,
    factors: [&Block<T>; 2],
) -> Result<(LowRank<T>, Outcome), Error> {
    let (settings, ray) = (engine.settings, Ray::of(function));
    let polynomial = |allowance| {
        engine.tally.begin_route(allowance);
        let found = low_rank::run(engine, function, (wanted, false), factors);
        (found, engine.tally.wanted.get().is_some())
    };
    let rational = || {
        engine.tally.begin_route(f64::INFINITY);
        let norm = engine.properties.norm_bound().ok_or(Error::Overflow)?;
        let poles = poles::cycle(ray, norm, &|pole| least_eigenvalue(engine, pole))?;
        with_poles(engine, function, wanted, &poles, factors)
    };
    let estimate = super::job::first_estimate(engine, function, 2 * factors[0].count)
        .filter(|_| ray != Some(Ray::Imaginary));
    match (settings.method, estimate) {
        (Some(Method::RationalKrylov), Some(_)) => rational(),
        (None, Some(time)) if settings.controls.krylov_steps.is_none() => {
            match polynomial(POLYNOMIAL_SHARE * time) {
                (Err(_), true) => rational().or_else(|_| polynomial(f64::INFINITY).0),
                (Err(error @ (Error::NoConvergence | Error::IllConditioned)), _) => {
                    rational().map_err(|_| error)
                }
                (found, _) => found,
            }
        }
        _ => polynomial(f64::INFINITY).0,
    }
}

/// About the distance from the pole to the nearest eigenvalue.
fn least_eigenvalue<T: Number>(engine: &Engine<T>, pole: c64) -> Result<f64, Error> {
    let poles = [pole];
    let (cycling, mut x) = (Cycling::new(engine, &poles, 1), engine.probe()?);
    for _ in 0..INVERSE_STEPS {
        cycling.next(false, &copied(&x)?, &mut x)?;
    }
    Ok(engine.norm(&engine.apply(&x, false)?)? / engine.norm(&x)? + pole.norm())
}

pub fn with_poles<T: Number>(
    engine: &Engine<T>,
    function: Function,
    wanted: Change,
    poles: &[c64],
    [y, z]: [&Block<T>; 2],
) -> Result<(LowRank<T>, Outcome), Error> {
    if T::IS_REAL && poles.iter().any(|pole| pole.is_finite() && pole.im != 0.0) {
        return Err(Error::Parameter(
            "complex poles give complex factors, so they need complex input",
        ));
    }
    if !matches!(engine.settings.method, None | Some(Method::RationalKrylov)) {
        return Err(crate::sparse::api::WRONG_METHOD);
    }
    let cycling = Cycling::new(engine, poles, y.count.max(1));
    let mut solving = engine.derived(&cycling, 1)?;
    solving.settings.method = None;
    low_rank::run(&solving, function, (wanted, true), [y, z])
        .map_err(|error| cycling.failure.get().unwrap_or(error))
}
