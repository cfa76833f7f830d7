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
//! Without the default feature `std` the crate needs no allocator, and takes matrices of a fixed size
//! only. The feature `alloc` brings back any size for the scheme-based functions.

#![cfg_attr(not(feature = "std"), no_std)]
#![deny(missing_docs, unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

// Each layer imports only those above it in this list.
mod base;

mod linalg;

mod backend;

mod scheme;

pub mod tables;

mod functions;

mod dispatch;

mod methods;

mod api;

#[cfg(feature = "std")]
pub mod sparse;

#[cfg(feature = "cudarc")]
pub mod cuda;

pub use api::*;
#[cfg(feature = "arbitrary-precision")]
#[doc(no_inline)]
pub use astro_float_num::BigFloat;
pub use base::Error;
pub use base::Report;
#[cfg(feature = "alloc")]
pub use base::{BatchError, Order, View, ViewMut};
#[cfg(feature = "std")]
pub use dispatch::Method;
pub use functions::Function;
#[cfg(feature = "arbitrary-precision")]
pub use methods::on_the_fly::precise::exp_precise;
#[cfg(feature = "std")]
pub use methods::sensitivity::Check;
#[doc(no_inline)]
pub use num_complex::Complex;
#[cfg(feature = "std")]
pub use sparse::api::*;
