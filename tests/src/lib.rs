//! What the tests across crates stand on: an MPFR oracle, seeded matrices, and the accuracy limits.

pub mod check;
pub mod families;
pub mod function;
pub mod hadamard;
pub mod limits;
#[cfg(doctest)]
mod manual;
pub mod operators;
pub mod oracle;
pub mod published;
pub mod relatives;
pub mod square;
pub mod sweep;
