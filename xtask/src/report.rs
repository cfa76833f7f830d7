//! `cargo xtask report [FILE]`: writes one HTML page about the shipped tables.

use crate::{Failure, Outcome, gmp, process, workspace};

pub fn run(arguments: &[String]) -> Outcome {
    let page = match arguments {
        [] => workspace::target().join("report.html"),
        // Cargo runs in the workspace's root, which need not be the caller's folder.
        [file] if !file.starts_with('-') => std::path::absolute(file)
            .map_err(|error| Failure::Work(format!("cannot write to `{file}`: {error}")))?,
        _ => return Err(Failure::Usage("report takes only a file name".into())),
    };
    gmp::prepare("debug")?;
    process::run(
        "writing the report",
        workspace::generator("dev", "report").arg("--out").arg(page),
    )
}
