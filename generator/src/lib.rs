//! Derives, certifies and emits the tables of matfun.
//!
//! | Function | Gives |
//! |---|---|
//! | [`emit`](fn@emit) | the tables of one tolerance, as files |
//! | [`table_threshold`], [`table_entry`] | θ, or the whole row, of a published table |
//! | [`polynomial_threshold`] | θ of any polynomial that approximates exp |
//! | [`function_scheme`], [`polynomial_scheme`] | an evaluation scheme with few products |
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

mod approximant;
mod arithmetic;
mod catalogue;
mod certificate;
mod command;
mod emit;
mod error;
mod evaluation;
mod input;
mod ladder;
mod methods;
mod optimiser;
mod reach;
mod report;
mod rung;
mod scheme;
mod search;
mod solver;
mod stability;
mod tables;

pub use certificate::threshold::Threshold;
#[doc(hidden)]
pub use command::run_command;
pub use emit::{Format, Scalar, emit};
pub use error::Error;
pub use evaluation::{Evaluation, polynomial_scheme};
pub use input::{polynomial::Polynomial, tolerance::Tolerance};
pub use ladder::function_scheme;
pub use rung::Rung;
pub use scheme::{Scheme, Step};
pub use stability::Stability;
pub use tables::{Entry, polynomial_threshold, table_entry, table_threshold};

use reach::Reach;
