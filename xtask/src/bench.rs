//! `cargo xtask bench [ARGS]`: installs the peers, and starts the driver in `tests/bench/`.

use std::process::Command;

use crate::{Outcome, gpu, install, packages, process, python, workspace};

/// The flags that time or test the Python package, and their scripts.
const OF_THE_WHEEL: [(&str, &str); 4] = [
    ("--python", "package.py"),
    ("--accuracy", "accuracy.py"),
    ("--wide", "wide.py"),
    ("--operators", "operators.py"),
];

pub fn run(arguments: &[String]) -> Outcome {
    if let Some(arguments) = gpu::strip_flag(arguments) {
        return gpu::bench(&arguments);
    }
    let sources = workspace::root().join("tests/bench");
    let folder = workspace::target().join("bench/python");
    packages::ensure("g++", "compile Eigen", || process::is_on_path("g++"))?;
    let python = python::environment(
        &folder,
        python::of_conda_forge,
        &sources.join("requirements.txt"),
    )?;
    let mut driver = Command::new(&python);
    let flag = arguments.first().map_or("", String::as_str);
    if let Some((_, script)) = OF_THE_WHEEL.iter().find(|(own, _)| *own == flag) {
        let mut pip = Command::new(&python);
        pip.args([
            "-m",
            "pip",
            "install",
            "--quiet",
            "--force-reinstall",
            "--no-deps",
        ]);
        process::run(
            "building the wheel",
            pip.arg(workspace::root().join("python")),
        )?;
        driver.arg(sources.join(script)).args(&arguments[1..]);
    } else if arguments == ["--c"] {
        let prefix = workspace::target().join("bench/installed");
        install::release(&prefix)?;
        driver.arg(sources.join("header.py")).arg(prefix);
    } else if arguments == ["--enclosures"] {
        driver.arg(sources.join("enclosures.py"));
    } else {
        driver.args(["-m", "driver"]).args(arguments);
    }
    driver
        .env("PYTHONPATH", sources)
        // Spinning threads of the driver would slow the workers, which get their own counts.
        .env("OPENBLAS_NUM_THREADS", "1")
        // These would hold OpenBLAS to kernels that may not be its best here.
        .env_remove("OPENBLAS_CORETYPE")
        .env_remove("OPENBLAS_L2_SIZE");
    process::hand_over("bench", &mut driver)
}
