//! The function and the options that a call names.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use matfun::{Error, Function, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A forked process has its parent's pool without the threads, and would wait for them forever.
static IS_FORKED: AtomicBool = AtomicBool::new(false);

#[pyfunction]
pub fn note_fork() {
    IS_FORKED.store(true, Relaxed);
}

/// The tolerance and the threads.
pub type Settings = (Option<f64>, i64);
/// A function's name, and its parameter if it has one. `;real`, `;pseudo` or `;floor=X` may follow the name.
pub type Named<'a> = (&'a str, Option<f64>);

/// What follows a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Variation {
    Principal,
    Real,
    Pseudo,
    Floor(f64),
}

impl Variation {
    pub fn of(self, options: Options) -> Options {
        match self {
            Self::Principal => options.real(false),
            Self::Real => options.real(true),
            Self::Pseudo => options.real(false).pseudo(true),
            Self::Floor(floor) => options.floor(floor),
        }
    }
}

pub fn options((tolerance, threads): Settings) -> PyResult<Options> {
    let threads = usize::try_from(threads)
        .map_err(|_| PyValueError::new_err("threads must not be negative"))?;
    Ok(checked_options(tolerance, threads))
}

pub fn checked_options(tolerance: Option<f64>, threads: usize) -> Options {
    let options = Options::new().threads(if IS_FORKED.load(Relaxed) { 1 } else { threads });
    tolerance.map_or(options, |tolerance| options.tolerance(tolerance))
}

pub fn request(named: Named, settings: Settings) -> PyResult<(Function, Variation, Options)> {
    let (function, variation) = parse(named).map_err(|error| refusal(error, named))?;
    Ok((function, variation, variation.of(options(settings)?)))
}

pub fn refusal(error: Error, (name, parameter): Named) -> PyErr {
    let parameter = parameter.map_or(" without one".into(), |number| format!("({number})"));
    PyValueError::new_err(format!("{error}, not {name}{parameter}"))
}

pub fn parse((name, parameter): Named) -> Result<(Function, Variation), Error> {
    let (name, rest) = split(name);
    let function = match (name, parameter) {
        ("power", Some(exponent)) => Function::Power(exponent),
        (_, Some(number)) => format!("{name}({number})").parse()?,
        (_, None) => name.parse()?,
    };
    Ok((function, rest?))
}

pub fn split(name: &str) -> (&str, Result<Variation, Error>) {
    let Some((name, rest)) = name.split_once(';') else {
        return (name, Ok(Variation::Principal));
    };
    let variation = match rest {
        "real" => Some(Variation::Real),
        "pseudo" => Some(Variation::Pseudo),
        _ => {
            (rest.strip_prefix("floor=")).and_then(|floor| floor.parse().ok().map(Variation::Floor))
        }
    };
    (
        name,
        variation.ok_or(Error::Parameter(
            "only real, pseudo or a floor may follow a name",
        )),
    )
}
