//! What callers see: options, the workspace, matrix types, and each function in its forms: plain, with options, into a matrix, and for a batch.

#[cfg(feature = "std")]
mod batch;
mod call;
#[cfg(feature = "std")]
mod check;
#[cfg(feature = "std")]
pub(crate) mod controls;
#[cfg(feature = "std")]
mod derivative;
mod entire;
mod forms;
pub(crate) mod matrix;
mod options;
mod phi;
pub(crate) mod scalar;
mod spectral;
mod unitary;
mod workspace;

#[cfg(feature = "std")]
pub use check::*;
#[cfg(feature = "std")]
pub use derivative::*;
pub use entire::*;
#[cfg(feature = "std")]
pub use matrix::owned::Matrix;
pub use matrix::{Input, Output};
pub use options::Options;
pub use phi::*;
pub use scalar::Scalar;
pub use spectral::*;
pub use unitary::*;
pub use workspace::Workspace;
