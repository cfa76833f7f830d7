//! `cargo xtask reproduce [AUTHOR-YEAR]`: reruns a table or an experiment of each paper.

use crate::{Outcome, gmp, process, workspace};

/// The program reads the arguments. It shares the tests' build, which is optimised.
pub fn run(arguments: &[String]) -> Outcome {
    gmp::prepare("debug")?;
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--quiet", "--example", "reproduce", "--"]);
    process::hand_over("reproduce", cargo.args(arguments))
}
