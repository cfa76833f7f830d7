//! Logarithms, roots, powers, the sign and a caller's own function, of any matrix.
//!
//! [`Evaluation`] leads each value and each derivative one way: the `survey` of the input, the Schur
//! form, the test of the result in `verify`, and in doubt Newton's iteration in double-double.

mod analytic;
mod cutoff;
mod domain;
mod evaluation;
mod half_turns;
mod hidden;
mod inverse;
#[cfg(feature = "methods")]
pub mod iterations;
mod log;
mod options;
mod parlett;
mod power;
mod range;
mod sign;
mod singular;
mod sqrt;
mod survey;
mod taylor;
mod triangular;
mod verify;
mod whole;
mod widened;
mod zeros;

pub use evaluation::{Evaluation, principal};
pub use options::{Computed, Cutoff, WideOptions};
pub use survey::{MOST_ASYMMETRY, hermitian_part, is_level};
