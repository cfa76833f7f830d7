//! Numbers, intervals, series and linear systems, and the exact reading of what a user states.
//!
//! Precision travels with each number.

pub mod approximant;
pub mod chebyshev;
pub mod elimination;
pub mod entire;
pub mod interval;
pub mod least_squares;
mod literal;
pub mod number;
#[cfg(test)]
mod parser_tests;
pub mod polynomial;
pub mod random;
mod scalar;
pub mod series;
mod tolerance;

pub use polynomial::Polynomial;
pub use scalar::Scalar;
pub use tolerance::Tolerance;
