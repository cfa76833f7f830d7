//! Why a call failed.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

/// Why a function gave no result. Rows and columns count from 0.
///
/// ```
/// let error = matfun::exp(&[[0.0, f64::NAN], [0.0, 0.0]]).unwrap_err();
/// assert_eq!(error, matfun::Error::NotFinite { row: 0, column: 1 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// The matrix is not square.
    NotSquare { rows: usize, columns: usize },
    /// This entry of the input is NaN or infinite.
    NotFinite { row: usize, column: usize },
    /// This entry differs from the conjugate of its mirror image by more than rounding.
    NotHermitian { row: usize, column: usize },
    /// An eigenvalue lies outside the bounds that were given.
    Spectrum,
    /// An argument other than the matrix is out of range. The text says which, and how.
    Parameter(&'static str),
    /// An eigenvalue is zero, to rounding, where the function or its derivative is not defined.
    Singular,
    /// A zero eigenvalue has a Jordan block, to rounding, so no root is a function of the matrix.
    NoRoot,
    /// A real matrix has a negative eigenvalue, so its principal logarithm or root is complex.
    NegativeEigenvalue,
    /// A negative eigenvalue has a Jordan block, to rounding, which splits it across the branch cut
    /// of the logarithm and the roots.
    Defective,
    /// An eigenvalue lies on the imaginary axis, to rounding, where the sign is not defined.
    ImaginaryEigenvalue,
    /// The identity is so ill-conditioned at this matrix that it cannot check a result.
    Inconclusive,
    /// Rounding would swamp the result of a Krylov method, as for an operator far from normal.
    IllConditioned,
    /// Rounding leaves no correct digit in the result. The norm is too large for any precision that
    /// is at hand, or a named method is unstable on this matrix.
    PrecisionLost,
    /// An iteration reached its limit.
    NoConvergence,
    /// The work needs at least this many products with an operator, which is over the budget.
    Budget { needed: u64, budget: u64 },
    /// A product with an operator has an entry that is NaN or infinite.
    OperatorNotFinite,
    /// The result is too large for the scalar type.
    Overflow,
    /// A second matrix has the wrong rows and columns.
    Shape {
        expected: (usize, usize),
        found: (usize, usize),
    },
    /// A slice has the wrong number of entries.
    Length { expected: usize, found: usize },
    /// The tolerance is not below 1, or is tighter than any shipped table.
    Tolerance { requested: f64, tightest: f64 },
    /// Custom tables lack this function or scalar type, or are not of the form that the generator emits.
    Tables,
    /// This much memory could not be allocated.
    OutOfMemory { bytes: usize },
    /// An eigenvalue lies on a pole of tan or tanh, to rounding.
    Pole,
    /// A method needs this many bytes, which is over the limit, so it was not started.
    MemoryLimit { needed: usize, limit: usize },
    /// No useful bound on the error of the result could be proved.
    Unproved,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotSquare { rows, columns } => {
                write!(f, "the matrix is {rows}×{columns}, not square")
            }
            Self::NotFinite { row, column } => write!(
                f,
                "the entry in row {row}, column {column} (counting from 0) is NaN or infinite"
            ),
            Self::NotHermitian { row, column } => write!(
                f,
                "the matrix is not Hermitian: see row {row}, column {column} (counting from 0)"
            ),
            Self::Spectrum => f.write_str("an eigenvalue lies outside the bounds that were given"),
            Self::Parameter(requirement) => f.write_str(requirement),
            Self::Singular => f.write_str("the matrix is singular to working precision"),
            Self::NoRoot => f.write_str(
                "the matrix has no principal square root or other root: to working precision, a zero eigenvalue has a Jordan block",
            ),
            Self::NegativeEigenvalue => f.write_str(
                "an eigenvalue lies on the negative real axis, so the result is not real; complex input would work",
            ),
            Self::Defective => f.write_str(
                "an eigenvalue on the negative real axis has a Jordan block, and rounding splits it across the branch cut",
            ),
            Self::ImaginaryEigenvalue => f.write_str("an eigenvalue lies on the imaginary axis, or within rounding of it, where the sign is not defined"),
            Self::Inconclusive => f.write_str("the check is inconclusive: its identity is too ill-conditioned at this matrix"),
            Self::IllConditioned => f.write_str("the problem is too ill-conditioned for a Krylov method, whose rounding errors swamp the result; use the dense function, or scale the rows and columns"),
            Self::PrecisionLost => f.write_str("rounding leaves no correct digit in the result: the matrix is too large or too badly scaled for this method"),
            Self::NoConvergence => f.write_str("the method did not converge within its limit; for an operator, allow more vectors or a looser tolerance"),
            Self::MemoryLimit { needed, limit } => write!(
                f,
                "the method needs up to {needed} bytes, over the limit of {limit}; allow more memory"
            ),
            Self::Budget { needed, budget } => write!(
                f,
                "the work needs {:.1e} products or more, over the budget of {budget}; a smaller norm of t·A needs fewer",
                needed as f64
            ),
            Self::OperatorNotFinite => f.write_str("a product with the operator is NaN or infinite"),
            Self::Overflow => f.write_str("the result overflows the scalar type"),
            Self::Shape { expected, found } => write!(
                f,
                "expected a {}×{} matrix, found {}×{}",
                expected.0, expected.1, found.0, found.1
            ),
            Self::Length { expected, found } => {
                write!(f, "expected {expected} entries, found {found}")
            }
            Self::Tolerance {
                requested,
                tightest,
            } => write!(
                f,
                "the tolerance {requested:e} is not at least {tightest:.3e} and below 1"
            ),
            Self::Tables => {
                f.write_str("the tables are malformed, or lack this function or scalar type: emit them again with matfun-gen")
            }
            Self::Pole => f.write_str("an eigenvalue lies on a pole of the function, or within rounding of it"),
            Self::Unproved => f.write_str("no useful bound can be proved: the norm or the radii are too large, or an eigenvalue is too near a pole, zero or the branch cut"),
            Self::OutOfMemory { bytes } => write!(f, "out of memory: {bytes} bytes are needed"),
        }
    }
}

impl core::error::Error for Error {}

/// Why a batch was not computed in full.
///
/// ```
/// use matfun::{BatchError, Error, Options};
/// let mut results = [0.0; 2];
/// let outcome = Options::new().exp_batch(1, &[0.0, 1000.0], &mut results);
/// assert_eq!(outcome, Err(BatchError::Members(vec![(1, Error::Overflow)])));
/// assert_eq!(results[0], 1.0);
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum BatchError {
    /// The call was refused, and nothing was written.
    Input(Error),
    /// The members with these indices failed, and their results are NaN. The others are right.
    Members(Vec<(usize, Error)>),
}

#[cfg(feature = "alloc")]
impl From<Error> for BatchError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for BatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Members(failures) => {
                write!(f, "{} of the batch's members failed", failures.len())?;
                (failures.iter().take(1))
                    .try_for_each(|(index, error)| write!(f, ", first member {index}: {error}"))
            }
        }
    }
}

#[cfg(feature = "alloc")]
impl core::error::Error for BatchError {}
