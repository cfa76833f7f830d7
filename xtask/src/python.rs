//! Python environments, and the tests of the Python package.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Failure, Outcome, packages, process, workspace};

/// Makes a virtual environment of the system's Python.
fn of_system(folder: &Path) -> Outcome {
    packages::ensure("python3-venv", "install SciPy and PyTorch", || {
        let probe = Command::new("python3")
            .args(["-c", "import ensurepip"])
            .output();
        probe.is_ok_and(|probe| probe.status.success())
    })?;
    process::run(
        "making a Python environment",
        Command::new("python3").args(["-m", "venv"]).arg(folder),
    )
}

/// Makes an environment whose Python is new enough for the newest SciPy.
pub fn of_conda_forge(folder: &Path) -> Outcome {
    process::run(
        "installing Python from conda-forge with micromamba",
        Command::new("micromamba")
            .args(["create", "--quiet", "--yes", "--override-channels"])
            .args(["--channel", "conda-forge", "python=3.12", "pip", "--prefix"])
            .arg(folder),
    )
}

/// The Python of the environment in `folder`, which then holds the `requirements`.
pub fn environment(
    folder: &Path,
    make: fn(&Path) -> Outcome,
    requirements: &Path,
) -> Result<PathBuf, Failure> {
    let (python, installed) = (folder.join("bin/python"), folder.join("requirements.txt"));
    if python.exists() && fs::read(&installed).ok() == fs::read(requirements).ok() {
        return Ok(python);
    }
    make(folder)?;
    process::run(
        "installing SciPy and PyTorch, which take several gigabytes",
        Command::new(&python)
            .args([
                "-m",
                "pip",
                "install",
                "--quiet",
                "--disable-pip-version-check",
                "--no-compile",
                "-r",
            ])
            .arg(requirements),
    )?;
    copy(requirements, &installed).map(|()| python)
}

/// Builds the package where it lies, and runs pytest with these arguments.
pub fn test(arguments: &[String]) -> Outcome {
    let (package, target) = (workspace::root().join("python"), workspace::target());
    let python = environment(
        &target.join("python-tests"),
        of_system,
        &package.join("tests/requirements.txt"),
    )?;
    workspace::build_libraries()?;
    let built = target.join(format!("debug/{DLL_PREFIX}matfun_python{DLL_SUFFIX}"));
    copy(&built, &package.join("matfun/_core.abi3.so"))?;
    let mut pytest = Command::new(python);
    pytest.args(["-m", "pytest", "--quiet"]).args(arguments);
    process::run(
        "running the Python tests",
        pytest
            .env("PYTHONPATH", &package)
            .current_dir(package.join("tests")),
    )
}

fn copy(from: &Path, to: &Path) -> Outcome {
    let failure = |error| {
        Failure::Work(format!(
            "cannot copy {} to {}: {error}",
            from.display(),
            to.display()
        ))
    };
    fs::copy(from, to).map(drop).map_err(failure)
}
