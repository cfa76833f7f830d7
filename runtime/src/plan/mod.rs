//! What is decided before a scheme is evaluated: balancing, range, shift, scheme and scaling.

pub mod balance;
pub mod estimate;
pub mod range;
pub mod select;
pub mod shift;
