//! The evaluator of schemes, and what is decided before it runs: balancing, range, shift, scheme and scaling.

pub mod balance;
pub mod evaluate;
pub mod needs;
pub mod range;
pub mod select;
pub mod shift;

use crate::base::simd::Vector;
use select::Limits;

/// What is known of X when an algorithm starts.
#[derive(Clone, Copy)]
pub struct Start<V: Vector> {
    /// The number of rows.
    pub size: usize,
    pub norm: V,
    /// X is the argument after this many of the scalings that a squaring undoes.
    pub halvings: u32,
    pub limits: Limits<V::Real>,
}
