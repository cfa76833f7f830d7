//! What callers see: options, the workspace, matrix types, and each function in its forms: plain, with options, into a matrix, and for a batch.

#[cfg(feature = "alloc")]
mod batch;
mod call;
#[cfg(feature = "std")]
mod check;
mod choice;
#[cfg(feature = "methods")]
mod complex_step;
#[cfg(feature = "std")]
pub(crate) mod controls;
#[cfg(feature = "std")]
mod cutoff;
#[cfg(feature = "std")]
mod derivative;
#[cfg(feature = "std")]
mod eigen;
mod elementary;
mod enclose;
mod forms;
#[cfg(feature = "alloc")]
mod frechet;
#[cfg(feature = "alloc")]
mod frechet_batch;
mod gramian;
pub(crate) mod matrix;
#[cfg(feature = "std")]
mod operator_options;
mod options;
mod outward;
mod phi;
#[cfg(feature = "std")]
mod polar;
pub(crate) mod scalar;
#[cfg(feature = "std")]
mod schur_free;
mod spectral;
#[cfg(feature = "alloc")]
mod spectral_batch;
#[cfg(feature = "std")]
pub(crate) mod times;
mod unitary;
#[cfg(feature = "std")]
mod wide;
mod workspace;

#[cfg(feature = "std")]
pub use check::*;
#[cfg(feature = "std")]
pub use derivative::*;
#[cfg(feature = "std")]
pub use eigen::Eigen;
pub use elementary::*;
pub use enclose::*;
#[cfg(feature = "alloc")]
pub use frechet::*;
pub use gramian::*;
#[cfg(feature = "alloc")]
pub use matrix::owned::Matrix;
pub use matrix::{Input, Output};
pub use options::Options;
pub use phi::*;
#[cfg(feature = "std")]
pub use polar::*;
pub use scalar::Scalar;
pub use spectral::*;
#[cfg(feature = "std")]
pub use times::evaluate_grid;
pub use unitary::*;
pub use workspace::Workspace;
