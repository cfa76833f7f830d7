//! `cargo xtask test [--gpu | --python] [ARGS]`: runs every test, or those for a GPU or for Python.

use std::process::{Command, Stdio};

use crate::{Outcome, gmp, gpu, packages, process, python, workspace};

/// The arguments of `cargo test` that select no tests.
const NEUTRAL: [&str; 6] = [
    "--frozen",
    "--locked",
    "--no-fail-fast",
    "--offline",
    "--quiet",
    "-q",
];

pub fn run(arguments: &[String]) -> Outcome {
    if let Some(arguments) = gpu::strip_flag(arguments) {
        return gpu::test(&arguments);
    }
    gmp::prepare("debug")?;
    if arguments.first().is_some_and(|first| first == "--python") {
        return python::test(&arguments[1..]);
    }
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
    )?;
    if arguments
        .iter()
        .all(|word| NEUTRAL.contains(&word.as_str()))
    {
        return python::test(&[]);
    }
    eprintln!("xtask: the arguments select Rust tests, so the Python tests were not run");
    Ok(())
}

/// Asks the compiler, as each system keeps the header somewhere else.
fn has_cblas() -> bool {
    let mut compiler = Command::new("cc");
    compiler.args(["-E", "-include", "cblas.h", "-x", "c", "-"]);
    let output = compiler.stdin(Stdio::null()).output();
    output.is_ok_and(|output| output.status.success())
}
