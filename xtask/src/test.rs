//! `cargo xtask test [--gpu] [ARGS]`: runs every test of the workspace, or those for a GPU.

use std::process::{Command, Stdio};

use crate::{Outcome, gmp, gpu, packages, process, workspace};

pub fn run(arguments: &[String]) -> Outcome {
    if let Some(arguments) = gpu::strip_flag(arguments) {
        return gpu::test(&arguments);
    }
    gmp::prepare("debug")?;
    packages::ensure("g++", "run the CUDA kernels on the CPU", || {
        process::is_on_path("g++")
    })?;
    packages::ensure(
        "libblas-dev",
        "run the emitted C that calls CBLAS",
        has_cblas,
    )?;
    process::run(
        "building and running the tests",
        workspace::cargo()
            .args(["test", "--workspace"])
            .args(arguments),
    )
}

/// Asks the compiler, as each system keeps the header somewhere else.
fn has_cblas() -> bool {
    let mut compiler = Command::new("cc");
    compiler.args(["-E", "-include", "cblas.h", "-x", "c", "-"]);
    let output = compiler.stdin(Stdio::null()).output();
    output.is_ok_and(|output| output.status.success())
}
