//! From the caller's matrices to a backend, and back.
//!
//! f(Aᵀ) = f(A)ᵀ, so a route treats every matrix as column-major.

mod attempt;
#[cfg(feature = "alloc")]
mod batch;
mod columns;
mod compiled;
mod dense;
#[cfg(feature = "alloc")]
mod dense_pair;
#[cfg(feature = "alloc")]
mod exp_in_lanes;
pub mod gramian;
#[cfg(feature = "alloc")]
mod groups;
#[cfg(feature = "alloc")]
mod lanes;
#[cfg(feature = "alloc")]
pub mod members;
#[cfg(feature = "std")]
mod method;
#[cfg(feature = "alloc")]
pub mod retry;
mod scalars;
mod single;
#[cfg(feature = "std")]
mod small;
mod small_exp;
pub mod solver;
mod task;
pub mod unitary;

#[cfg(feature = "cudarc")]
pub use attempt::Attempt;
pub use compiled::Compiled;
pub(crate) use compiled::once;
#[cfg(feature = "std")]
pub use method::{Choice, Method, Variant};
#[cfg(feature = "std")]
pub use single::any_size;
pub use single::single;
#[cfg(feature = "alloc")]
pub use single::with_derivative;
#[cfg(feature = "std")]
pub use task::NamedSolver;
#[cfg(feature = "alloc")]
pub use task::Results;
pub use task::{Outcome, Task};
