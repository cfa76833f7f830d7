//! Fast, accurate functions of matrices, from thresholds and coefficients that a generator derives
//! and certifies.
//!
//! ```
//! let rotation = matfun::exp(&[[0.0, -0.5], [0.5, 0.0]])?;
//! assert!((rotation[1][0] - 0.5_f64.sin()).abs() < 1e-15);
//! # Ok::<(), matfun::Error>(())
//! ```
//!
//! The functions take arrays of rows, a [`Matrix`] or a [`View`], with any [`Scalar`]. [`Options`]
//! sets the tolerance and the threads and takes batches. A [`Workspace`] avoids allocation and
//! reports what was done. A [`Function`] names a function for its derivatives, its condition number
//! and the check of a result. [`exp_action`] and the others of [`sparse`] take large operators.
//!
//! Without the default feature `std` the crate needs no allocator, and takes matrices of a fixed size only.

#![cfg_attr(not(feature = "std"), no_std)]
#![deny(missing_docs, unsafe_code)]

mod api;
mod backend;
#[cfg(feature = "cuda")]
pub mod cuda;
mod error;
mod evaluate;
mod functions;
mod iteration;
mod matrix;
mod memory;
#[cfg(feature = "std")]
mod methods;
mod options;
mod plan;
mod report;
mod route;
mod scalar;
#[cfg(feature = "std")]
mod schur;
#[cfg(feature = "std")]
mod sensitivity;
mod simd;
#[cfg(feature = "std")]
pub mod sparse;
#[cfg(feature = "std")]
mod spectral;
pub mod tables;
mod workspace;

pub use api::*;
#[cfg(feature = "arbitrary-precision")]
#[doc(no_inline)]
pub use astro_float_num::BigFloat;
#[cfg(feature = "std")]
pub use error::BatchError;
pub use error::Error;
pub use functions::named::Function;
#[cfg(feature = "std")]
pub use matrix::owned::Matrix;
#[cfg(feature = "std")]
pub use matrix::view::{Order, View, ViewMut};
#[cfg(not(feature = "std"))]
use matrix::view::{Order, View, ViewMut};
pub use matrix::{Input, Output};
#[cfg(feature = "std")]
pub use methods::Method;
#[cfg(feature = "arbitrary-precision")]
pub use methods::on_the_fly::precise::exp_precise;
#[doc(no_inline)]
pub use num_complex::Complex;
pub use options::Options;
pub use report::Report;
pub use scalar::Scalar;
#[cfg(feature = "std")]
pub use sparse::api::*;
pub use workspace::Workspace;
