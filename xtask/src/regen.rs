//! `cargo xtask regen [--check]`: writes or compares the tables in `generated/`.

use crate::{Failure, Outcome, gmp, process, workspace};

pub fn run(arguments: &[String]) -> Outcome {
    let activity = match arguments {
        [] => "deriving the tables",
        [flag] if flag == "--check" => "checking the tables",
        _ => return Err(Failure::Usage("regen takes only --check".into())),
    };
    gmp::prepare("debug")?;
    process::run(
        activity,
        workspace::generator("dev", "regen").args(arguments),
    )
}
