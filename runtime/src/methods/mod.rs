//! What builds on the scheme-based functions: the functions on the Schur form, derivatives as
//! linear maps, and the methods that a caller chooses by name.

#[cfg(feature = "std")]
mod confirm;
#[cfg(feature = "std")]
pub mod eigenvectors;
pub mod enclosure;
mod iteration;
#[cfg(feature = "std")]
pub mod named;
#[cfg(feature = "std")]
pub mod on_the_fly;
#[cfg(feature = "methods")]
mod published;
#[cfg(feature = "std")]
pub mod schur_free;
#[cfg(feature = "std")]
pub mod sensitivity;
pub mod solvers;
#[cfg(feature = "std")]
pub mod spectral;
#[cfg(feature = "std")]
mod splitting;
#[cfg(feature = "std")]
pub mod wide;
