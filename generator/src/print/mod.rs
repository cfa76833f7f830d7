//! Tables and schemes as text: one printer for each format or language.

pub mod approximation;
pub mod c;
pub mod code;
pub mod cuda;
mod decimal;
pub mod enclosures;
pub mod fractions;
pub mod json;
mod rational;
pub mod resolvents;
pub mod rust;
pub mod text;

use crate::math::{Scalar, Tolerance};

/// The command that an emitted file names, but for its `--format`.
fn command_line(tolerance: &Tolerance, scalar: Option<Scalar>) -> String {
    let option = scalar.map_or(String::new(), |scalar| {
        format!(" --scalar {}", scalar.name())
    });
    format!("matfun-gen emit --tolerance {tolerance}{option}")
}
