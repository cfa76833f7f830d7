//! The library's errors as Python's exceptions, and which of them leave NaN in place of one.

use matfun::{BatchError, Error};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::{create_exception, import_exception};

use crate::request::Variation;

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

/// Says whether NaN stands for a member with this error.
pub type Tolerated = fn(Error) -> bool;

/// For the keyword `errors`. A real matrix with a complex result is still reported, to be tried as complex,
/// unless the result must be real.
pub fn tolerated(errors: &str, variation: Variation) -> PyResult<Tolerated> {
    match errors {
        "raise" => Ok(|_| false),
        "nan" if variation == Variation::Real => Ok(is_of_the_matrix),
        "nan" => Ok(|error| is_of_the_matrix(error) && error != Error::NegativeEigenvalue),
        _ => Err(PyValueError::new_err(format!(
            "errors must be 'raise' or 'nan', not '{errors}'"
        ))),
    }
}

/// Whether the cause lies in the entries, and not in the options or the machine.
pub fn is_of_the_matrix(error: Error) -> bool {
    is_out_of_range(error)
        || matches!(
            error,
            Error::Singular
                | Error::NoRoot
                | Error::NegativeEigenvalue
                | Error::Defective
                | Error::ImaginaryEigenvalue
                | Error::Pole
                | Error::NotHermitian { .. }
                | Error::Spectrum
                | Error::NoConvergence
                | Error::Unproved
        )
}

/// Whether the entries or the result are beyond the scalar type.
pub fn is_out_of_range(error: Error) -> bool {
    matches!(
        error,
        Error::NotFinite { .. } | Error::Overflow | Error::PrecisionLost
    )
}

/// The first error that is not tolerated, with its member unless it is that of the whole call.
#[inline]
pub fn first_refusal(
    outcome: Result<(), BatchError>,
    is_tolerated: impl Fn(Error) -> bool,
) -> Option<(Option<usize>, Error)> {
    match outcome.err()? {
        BatchError::Members(failures) => (failures.into_iter())
            .find(|&(_, error)| !is_tolerated(error))
            .map(|(index, error)| (Some(index), error)),
        BatchError::Input(error) => Some((None, error)),
        _ => Some((None, Error::Parameter("the batch was refused"))),
    }
}
