//! Numbers, truncated power series and linear systems. Precision travels with each number.

pub mod chebyshev;
pub mod elimination;
pub mod interval;
pub mod least_squares;
pub mod number;
pub mod series;
