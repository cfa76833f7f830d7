//! What a user states: tolerances and polynomials, both read exactly.

pub mod literal;
pub mod polynomial;
#[cfg(test)]
mod properties;
pub mod tolerance;
