//! Derives, certifies and emits the tables of matfun.
//!
//! | Function | Gives |
//! |---|---|
//! | [`emit`](fn@emit) | the tables of one tolerance, as files |
//! | [`table_threshold`], [`table_entry`], [`table_entry_at`] | θ, or the whole row, of a published table |
//! | [`polynomial_threshold`] | θ of any polynomial that approximates exp |
//! | [`function_scheme`], [`polynomial_scheme`] | an evaluation scheme with few products |
//! | [`fit`](fn@fit) | a scheme for a function of your own, with its proved error |
//! | [`fit_rational`] | the best rational function for it, likewise |
//! | [`certify`](fn@certify) | the proved error of anyone's scheme |
//!
//! Numbers come back as `f64`, and every threshold rounded toward zero. The text of an [`Entry`]
//! and the JSON of a scheme have more digits.
//!
//! ```
//! let (single, double) = ("single".parse()?, "double".parse()?);
//! let theta = |tolerance| matfun_gen::function_scheme("exp", 3, tolerance).map(|rung| rung.theta());
//! assert!(theta(&single)? > 10.0 * theta(&double)?);
//! # Ok::<(), matfun_gen::Error>(())
//! ```

#![deny(missing_docs)]

// The layers. `.ci/layers.py` has their order, and checks that each imports only lower ones.
mod certify;
mod command;
mod error;
mod files;
mod fit;
mod ladder;
mod lower;
mod math;
mod print;
mod published;
mod scheme;
mod targets;

pub use certify::{Rung, Stability, Threshold};
pub use command::code::{Code, Language};
#[doc(hidden)]
pub use command::run_command;
pub use command::{Format, emit, emit_rational, emit_scheme};
pub use error::Error;
pub use fit::{Budget, Evaluation, fit, fit_rational, polynomial_scheme};
pub use ladder::function_scheme;
pub use math::{Domain, FloatType, Polynomial, Scalar, Tolerance};
pub use published::{
    Entry, Parameter, polynomial_threshold, table_entry, table_entry_at, table_threshold,
};
pub use scheme::{Scheme, Step, fraction::RationalFit};
pub use targets::{Approximation, Goal, certify};
