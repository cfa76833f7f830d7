//! The library's errors as Python's exceptions.

use matfun::Error;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::{create_exception, import_exception};

import_exception!(numpy.linalg, LinAlgError);
create_exception!(
    matfun._core,
    NotReal,
    LinAlgError,
    "The function of a real matrix is complex."
);

/// `member` is the place of the matrix in a stack, and empty for a matrix on its own.
pub fn exception(error: Error, member: &[usize]) -> PyErr {
    let message = match member {
        [] => error.to_string(),
        _ => format!("matrix {member:?} of the stack: {error}"),
    };
    match error {
        Error::NegativeEigenvalue => NotReal::new_err(message),
        Error::OutOfMemory { .. } | Error::MemoryLimit { .. } => PyMemoryError::new_err(message),
        Error::NotSquare { .. }
        | Error::NotFinite { .. }
        | Error::NotHermitian { .. }
        | Error::Spectrum
        | Error::Parameter(_)
        | Error::OperatorNotFinite
        | Error::Shape { .. }
        | Error::Length { .. }
        | Error::Tolerance { .. } => PyValueError::new_err(message),
        _ => LinAlgError::new_err(message),
    }
}
