//! Numbers, intervals, series and linear systems, and the exact reading of what a user states.
//!
//! Precision travels with each number.

pub mod approximant;
pub mod ball;
pub mod chebyshev;
mod domain;
pub mod elementary;
pub mod elimination;
pub mod entire;
pub mod expression;
mod float_type;
pub mod fourier;
pub mod interval;
pub mod least_squares;
pub mod literal;
pub mod number;
#[cfg(test)]
mod parser_tests;
pub mod polynomial;
pub mod random;
pub mod roots;
mod scalar;
pub mod series;
pub mod span;
mod tolerance;

pub use domain::{Domain, Region};
pub use float_type::FloatType;
pub use polynomial::Polynomial;
pub use scalar::Scalar;
pub use tolerance::Tolerance;
