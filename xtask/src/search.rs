//! `cargo xtask search FUNCTION --products K ...`: looks for a scheme and stores its starting point.

use crate::{Failure, Outcome, gmp, process, workspace};

/// The generator reads the arguments and shows its own progress.
pub fn run(arguments: &[String]) -> Outcome {
    if arguments.is_empty() {
        return Err(Failure::Usage(
            "search needs a function and --products K".into(),
        ));
    }
    gmp::prepare("release")?;
    process::hand_over(
        "search",
        workspace::generator("release", "search").args(arguments),
    )
}
