//! The function and the options that a call names.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use matfun::{Function, Options};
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
/// A function's name, and its parameter if it has one.
pub type Named<'a> = (&'a str, Option<f64>);

pub fn options((tolerance, threads): Settings) -> PyResult<Options> {
    let threads = usize::try_from(threads)
        .map_err(|_| PyValueError::new_err("threads must not be negative"))?;
    let options = Options::new().threads(if IS_FORKED.load(Relaxed) { 1 } else { threads });
    Ok(tolerance.map_or(options, |tolerance| options.tolerance(tolerance)))
}

pub fn function(named: Named) -> PyResult<Function> {
    let whole = |number: f64| match f64::from(number as u32) == number {
        true => Ok(number as u32),
        false => Err(PyValueError::new_err(format!(
            "the parameter of {} must be a whole number from 0 up, not {number}",
            named.0
        ))),
    };
    Ok(match named {
        ("exp", None) => Function::Exp,
        ("expm1", None) => Function::Expm1,
        ("cos", None) => Function::Cos,
        ("sin", None) => Function::Sin,
        ("tan", None) => Function::Tan,
        ("cosh", None) => Function::Cosh,
        ("sinh", None) => Function::Sinh,
        ("tanh", None) => Function::Tanh,
        ("log", None) => Function::Log,
        ("sqrt", None) => Function::Sqrt,
        ("sign", None) => Function::Sign,
        ("power", Some(exponent)) => Function::Power(exponent),
        ("root", Some(degree)) => Function::Root(whole(degree)?),
        ("phi", Some(order)) => Function::Phi(whole(order)? as usize),
        (name, _) => {
            return Err(PyValueError::new_err(format!(
                "the function must be exp, expm1, cos, sin, tan, cosh, sinh, tanh, log, sqrt or sign without a parameter, \
                 or power, root or phi with one, not {name:?} {} one",
                if named.1.is_some() { "with" } else { "without" }
            )));
        }
    })
}
