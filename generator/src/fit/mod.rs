//! Finds the coefficients of schemes. What it finds is only proposed, until it is certified.

mod evaluation;
pub mod optimiser;
pub mod solver;
pub mod starts;

pub use evaluation::{Evaluation, polynomial_scheme};
