//! Proved bounds on the error of any scheme, over a whole interval or disc.
//!
//! `docs/reference/certificate.md` gives the proofs, under "Fitted and foreign schemes".

pub mod analytic;
pub mod bounded;
pub mod error;
mod maximum;
pub mod path;
pub mod rational;
pub mod rounding;
pub mod sample;
pub mod stages;
mod taylor_model;

pub use maximum::Estimate;
