//! Why the command stops, and how it says so.

use std::fmt::Display;
use std::io::{self, Write};

use crate::compute::ComputeError;
use crate::formats::ReadError;

/// Why the command stopped.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("{0}: {1}")]
    Read(String, ReadError),
    #[error(transparent)]
    Compute(#[from] ComputeError),
    #[error("the result fails the check: its residual is {:.1e} times the bound", .0.residual() / .0.bound())]
    Check(matfun::Check),
    #[error("cannot write {0}: {1}")]
    Write(String, io::Error),
}

/// Prints to standard error. Unlike `eprintln!`, it does not panic when that is closed or full.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
