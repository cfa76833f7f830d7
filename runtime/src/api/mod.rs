//! Each function in its forms: plain, with options, into a matrix, and for a batch.

#[cfg(feature = "std")]
mod batch;
mod call;
#[cfg(feature = "std")]
mod check;
#[cfg(feature = "std")]
mod derivative;
mod entire;
mod forms;
mod phi;
mod spectral;
mod unitary;

#[cfg(feature = "std")]
pub use check::*;
#[cfg(feature = "std")]
pub use derivative::*;
pub use entire::*;
pub use phi::*;
pub use spectral::*;
pub use unitary::*;
