//! `cargo xtask sweep [--enclosures] [--seconds N] [--seed FIRST]`: looks for wrong answers on structured input.

use crate::{Outcome, gmp, process, workspace};

/// The sweep reads the arguments. It shares the tests' build, which is optimised.
pub fn run(arguments: &[String]) -> Outcome {
    gmp::prepare("debug")?;
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--quiet", "--bin", "sweep", "--"]);
    process::hand_over("sweep", cargo.args(arguments))
}
