//! What callers see: options, the workspace, matrix types, and each function in its forms: plain, with options, into a matrix, and for a batch.

#[cfg(feature = "alloc")]
mod batch;
mod call;
#[cfg(feature = "std")]
mod check;
mod choice;
#[cfg(feature = "std")]
pub(crate) mod controls;
#[cfg(feature = "std")]
mod derivative;
mod elementary;
mod forms;
#[cfg(feature = "alloc")]
mod frechet;
pub(crate) mod matrix;
mod options;
mod phi;
pub(crate) mod scalar;
mod spectral;
mod unitary;
#[cfg(feature = "std")]
mod wide;
mod workspace;

#[cfg(feature = "std")]
pub use check::*;
#[cfg(feature = "std")]
pub use derivative::*;
pub use elementary::*;
#[cfg(feature = "alloc")]
pub use frechet::*;
#[cfg(feature = "alloc")]
pub use matrix::owned::Matrix;
pub use matrix::{Input, Output};
pub use options::Options;
pub use phi::*;
pub use scalar::Scalar;
pub use spectral::*;
pub use unitary::*;
pub use workspace::Workspace;
