//! What the functions of large sparse and matrix-free operators take and return.
//!
//! | Function | Gives |
//! |---|---|
//! | [`exp_action`](crate::exp_action), [`exp_action_grid`](crate::exp_action_grid) | exp(tA)·V, at one time or at many |
//! | [`phi_action`](crate::phi_action) | Σ φ_k(tA)·w_k |
//! | [`action`](crate::action), [`action_grid`](crate::action_grid) | f(tA)·V, at one time or at many |
//! | [`prepare`](crate::prepare) | f(tA) for many vectors, with its plan and factors kept |
//! | [`normalised_action`](crate::normalised_action) | f(tA)·v as a unit vector and the logarithm of its length |
//! | [`trace`](crate::trace()), [`diagonal`](crate::diagonal) | estimates for f(tA), with their standard errors |
//! | [`action_gradient`](crate::action_gradient) | the gradients of an action in V, t and the entries of A |
//! | [`derivative_action`](crate::derivative_action) | L_f(tA, E)·V for an operator E |
//! | [`frechet_action`](crate::frechet_action) | f(A)·V and L_f(A, YZᴴ)·V |
//! | [`frechet_low_rank`](crate::frechet_low_rank) | L_f(A, YZᴴ), in factors |
//! | [`update`](crate::update) | f(A + BCᴴ) − f(A), in factors |
//! | [`action_condition`](crate::action_condition) | the condition number of f(A)·b |
//!
//! The method of [`Options`](crate::Options) with the same name also returns a [`Report`].
//!
//! # Errors
//!
//! All of them can fail in these ways.
//!
//! | [`Error`](crate::Error) | Cause |
//! |---|---|
//! | `Shape`, `NotSquare` | The sizes do not agree. |
//! | `NotFinite` | An entry of a vector or a stored matrix is NaN or infinite. |
//! | `OperatorNotFinite` | A product with the operator is. |
//! | `Parameter` | The time is not finite, or the method does not suit the function or the operator. |
//! | `Budget` | The work passes [`Options::max_products`](crate::Options::max_products). |
//! | `MemoryLimit` | The only method that is left needs more than [`Options::max_memory`](crate::Options::max_memory). |
//! | `NoConvergence`, `IllConditioned` | A Krylov space reached its limit, or rounding swamps its result. |
//! | `Overflow` | The result is too large for the scalar type. |

mod affine;
pub(crate) mod api;
mod dense;
mod directional;
mod engine;
mod exp;
mod fractions;
mod gradient;
mod kernels;
mod krylov;
mod normalised;
mod number;
mod operator;
mod plan;
mod rates;
mod rational;
mod report;
mod tally;
mod trace;
mod vectors;

pub use crate::api::controls::Progress;
pub use api::prepared::Prepared;
pub use gradient::Gradient;
pub use krylov::factors::LowRank;
pub use number::Number;
pub use operator::{Csr, MatrixFree, Operator, Properties};
pub use report::Report;
pub use vectors::Vectors;
