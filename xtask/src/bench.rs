//! `cargo xtask bench [ARGS]`: installs the peers, and starts the driver in `tests/bench/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Failure, Outcome, gpu, packages, process, workspace};

pub fn run(arguments: &[String]) -> Outcome {
    if let Some(arguments) = gpu::strip_flag(arguments) {
        return gpu::bench(&arguments);
    }
    let sources = workspace::root().join("tests/bench");
    packages::ensure("g++", "compile Eigen", || process::is_on_path("g++"))?;
    let mut driver = Command::new(install_python_peers(&sources.join("requirements.txt"))?);
    driver
        .args(["-m", "driver"])
        .args(arguments)
        .env("PYTHONPATH", sources)
        // Spinning threads of the driver would slow the workers, which get their own counts.
        .env("OPENBLAS_NUM_THREADS", "1")
        // These would hold OpenBLAS to kernels that may not be its best here.
        .env_remove("OPENBLAS_CORETYPE")
        .env_remove("OPENBLAS_L2_SIZE");
    process::hand_over("bench", &mut driver)
}

/// The Python of a virtual environment that holds the `requirements`.
fn install_python_peers(requirements: &Path) -> Result<PathBuf, Failure> {
    let environment = workspace::target().join("bench/venv");
    let (python, installed) = (
        environment.join("bin/python"),
        environment.join("requirements.txt"),
    );
    if python.exists() && fs::read(&installed).ok() == fs::read(requirements).ok() {
        return Ok(python);
    }
    packages::ensure("python3-venv", "install SciPy and PyTorch", || {
        let probe = Command::new("python3")
            .args(["-c", "import ensurepip"])
            .output();
        probe.is_ok_and(|probe| probe.status.success())
    })?;
    process::run(
        "making a Python environment",
        Command::new("python3")
            .args(["-m", "venv"])
            .arg(&environment),
    )?;
    process::run(
        "installing SciPy and PyTorch, which take several gigabytes",
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "-r"])
            .arg(requirements),
    )?;
    fs::copy(requirements, &installed)
        .map_err(|error| Failure::Work(format!("cannot write {}: {error}", installed.display())))?;
    Ok(python)
}
