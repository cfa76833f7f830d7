//! Finds the coefficients of schemes. What it finds is only proposed, until it is certified.

mod budget;
pub mod composition;
mod evaluation;
mod function;
pub mod optimiser;
mod rational;
pub mod remez;
pub mod solver;
mod squared;
pub mod starts;

pub use budget::{Budget, fit, fit_with_progress};
pub use evaluation::{Evaluation, polynomial_scheme, scheme_in_form};
pub use rational::fit_rational;
