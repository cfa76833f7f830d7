//! The script of `cargo xtask gpu-kit`, on the host device.
//!
//! These tests need the kit, so they are ignored unless asked for: `cargo xtask gpu-kit --dev`, and then
//! `cargo xtask test --test cuda kit:: -- --ignored`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::host::libraries::{self, LIBRARIES};

/// A machine that has only the driver on its library path, and the other two libraries where PyPI puts them.
struct Machine(TempDir);

struct Run {
    status: Option<i32>,
    /// Both streams.
    said: String,
}

impl Machine {
    /// It has a copy of the kit without any matrices.
    fn new() -> Self {
        let (machine, built) = (Self(TempDir::new().unwrap()), libraries::build());
        for folder in ["kit/matrices", "driver", "site/nvidia/cu13/lib", "bin"] {
            fs::create_dir_all(machine.path(folder)).unwrap();
        }
        for (name, index) in LIBRARIES.into_iter().zip(0..) {
            let folder = if index == 0 {
                "driver"
            } else {
                "site/nvidia/cu13/lib"
            };
            symlink(built.join(name), machine.path(folder).join(name)).unwrap();
        }
        let kit = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("gpu-kit");
        let files = fs::read_dir(kit).expect("`cargo xtask gpu-kit --dev` must come first");
        for file in files.flatten().filter(|file| {
            !["matrices", "results"]
                .map(Into::into)
                .contains(&file.file_name())
        }) {
            symlink(file.path(), machine.path("kit").join(file.file_name())).unwrap();
        }
        // No package or sanitizer of this machine's own is to be used.
        let site = machine.path("site").display().to_string();
        let python = format!("[ \"$1\" = -c ] && exec echo '{site}'\n{PEER}");
        machine.mock("python3", &python);
        machine.mock(
            "compute-sanitizer",
            "while [ \"${1#/}\" = \"$1\" ]; do shift; done; exec \"$@\"",
        );
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn mock(&self, name: &str, body: &str) {
        let path = self.path("bin").join(name);
        fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn run(&self, arguments: &str, environment: &[(&str, &str)]) -> Run {
        let path = format!(
            "{}:{}",
            self.path("bin").display(),
            std::env::var("PATH").unwrap()
        );
        let output = Command::new(self.path("kit/run"))
            .arg("--small")
            .args(arguments.split_whitespace())
            .env("PATH", path)
            .env("LD_LIBRARY_PATH", self.path("driver"))
            .env_remove("CUDA_VISIBLE_DEVICES")
            .envs(environment.iter().copied())
            .output()
            .unwrap();
        Run {
            status: output.status.code(),
            said: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        }
    }
}

/// What the kit's scripts print where only JAX is installed.
const PEER: &str = r#"[ "$2$#" = JAX2 ] && exec echo ok
[ "$2" = JAX ] && printf '0.1\nexp, f64, n = 2, count = 3 | 7.00e-05\n' || echo 'not run: no module'"#;

impl Run {
    fn assert(&self, status: i32, texts: &[&str]) {
        let missing = texts.iter().find(|text| !self.said.contains(*text));
        assert_eq!(
            (self.status, missing),
            (Some(status), None),
            "{}",
            self.said
        );
    }
}

#[test]
#[ignore = "needs `cargo xtask gpu-kit --dev`"]
fn every_part_passes_and_fills_the_table() {
    let machine = Machine::new();
    let matrix = "%%MatrixMarket matrix coordinate complex hermitian\n% A comment.\n2 2 2\n1 1 800 0\n2 1 3 4\n";
    fs::write(machine.path("kit/matrices/steep.mtx"), matrix).unwrap();
    let run = machine.run("", &[]);
    run.assert(
        0,
        &[
            "| machine | host device, compute capability 9.0",
            "| accuracy | batches | ok, ",
            "| accuracy | sizes::kronecker_sums_follow_the_addition_theorems | ok, 4 tests",
            "| sanitizer | racecheck | ok, 6 tests",
            "| command | drift.mtx, t = -1 | ok, differs by",
            "| command | steep.mtx, t = 1 | ok, both find that it overflows",
            // 16u·(1 + 805).
            "of at most 1e-12",
            "| command | a batch with the cache filled | ok",
            "| timings | cuBLAS product, tf32, n = 20 |",
            "| timings | exp, f32, n = 17, count = 2 | ok",
            "| | | 7.00e-05 | | ",
            " | 40 |\n",
            "| timings | log with gradient, f32, n = 17, count = 2 | ok",
            "| timings | cuBLAS product, f16, n = 20 |",
            "| timings | polar, f16, n = 5, count = 1 | ok",
            "| variants | exp, f32, n = 2, count = 3: MemberInBlock | ok",
            "| variants | polar, f16, n = 5, count = 1: NoHalf | ok",
            "| accuracy | sweep | ok, 1 tests",
            "| frameworks | PyTorch | not run: no module",
            "| frameworks | JAX | ok",
            "| peers | CuPy | not run: no module",
        ],
    );
    let table = fs::read_to_string(machine.path("kit/results/table.md")).unwrap();
    assert!(run.said.contains(&table) && table.lines().all(|line| line.matches('|').count() == 14));
}

#[test]
#[ignore = "needs `cargo xtask gpu-kit --dev`"]
fn each_part_notices_wrong_products() {
    let (machine, wrong) = (Machine::new(), [("MATFUN_HOST_PRODUCT_ERROR", "1")]);
    for (arguments, texts) in [
        (
            "accuracy --test buffers",
            ["| buffers | FAILED", "panicked"],
        ),
        ("sanitizer", ["| memcheck | FAILED", "panicked"]),
        (
            "command",
            ["t = 1 | FAILED: differs by", "built without any"],
        ),
        (
            "timings",
            [
                "f64, n = 20, count = 1 | FAILED",
                "f64, n = 2, count = 3 | ok",
            ],
        ),
    ] {
        machine.run(arguments, &wrong).assert(1, &texts);
    }
}

#[test]
#[ignore = "needs `cargo xtask gpu-kit --dev`"]
fn what_cannot_run_is_named() {
    let machine = Machine::new();
    let hidden = machine.run("", &[("CUDA_VISIBLE_DEVICES", "")]);
    hidden.assert(1, &["no CUDA device 0", "there is no GPU"]);
    machine
        .run("speed", &[])
        .assert(2, &["unknown argument `speed`"]);
    machine
        .run("--out", &[])
        .assert(2, &["--out needs a value"]);
    machine
        .run("accuracy --test nothing", &[])
        .assert(1, &["no test has this name"]);
    machine.mock(
        "compute-sanitizer",
        "echo 'Error: Device not supported'; exit 1",
    );
    machine
        .run("sanitizer", &[])
        .assert(0, &["| synccheck | not run"]);
}
