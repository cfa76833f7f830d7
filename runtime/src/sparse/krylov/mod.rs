//! Projections onto Krylov spaces, in which the dense functions finish the work.

#[cfg(feature = "methods")]
mod a_priori;
pub mod action;
pub mod basis;
pub mod condition;
pub mod converge;
pub mod factors;
pub mod low_rank;
pub mod probes;
pub mod projected;
pub mod small;
mod two_sided;

use super::Number;
use super::engine::Engine;
use crate::base::Error;
use crate::dispatch::Method;

/// A dense function of this size takes seconds, so a space grows no further unless memory is granted.
const LARGEST_PROJECTION: usize = 1024;
const DEFAULT_BYTES: usize = 1 << 30;
const LEAST_DEFAULT_VECTORS: usize = 32;
const LEAST_VECTORS: usize = 4;

/// The most basis vectors to hold.
pub fn capacity<T: Number>(engine: &Engine<T>) -> Result<usize, Error> {
    let fitting = |bytes: usize| bytes / size_of::<T>() / engine.total.max(1);
    let allowed = fitting(engine.settings.controls.max_memory).max(LEAST_VECTORS);
    match engine.settings.controls.max_vectors {
        None => Ok(fitting(DEFAULT_BYTES)
            .clamp(LEAST_DEFAULT_VECTORS, LARGEST_PROJECTION)
            .min(allowed)),
        Some(..LEAST_VECTORS) => Err(Error::Parameter(
            "a Krylov method needs room for at least 4 vectors",
        )),
        Some(vectors) => Ok(vectors),
    }
}

/// Refuses a method that is not among these, or that needs a symmetry which the operator lacks.
pub fn check_method<T: Number>(engine: &Engine<T>, others: &[Method]) -> Result<(), Error> {
    match engine.settings.method {
        Some(method)
            if ![Method::Arnoldi, Method::Lanczos].contains(&method)
                && !others.contains(&method) =>
        {
            Err(super::api::WRONG_METHOD)
        }
        Some(Method::Lanczos | Method::BlockLanczos) if !engine.properties.is_hermitian() => Err(
            Error::Parameter("Lanczos's method needs an operator that is known to be Hermitian"),
        ),
        _ => Ok(()),
    }
}
