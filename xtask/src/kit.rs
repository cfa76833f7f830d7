//! `cargo xtask gpu-kit`: one folder that tests and times the CUDA routes on a machine without Rust.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::workspace::at;
use crate::{Failure, Outcome, gmp, process, workspace};

/// It must fit where the machines with a GPU take only small uploads.
const MOST_BYTES: u64 = 48 << 20;
const SCRIPTS: [&str; 5] = [
    "run",
    "compare.awk",
    "table.awk",
    "peers.py",
    "frameworks.py",
];

pub fn run(arguments: &[String]) -> Outcome {
    let (mut is_quick, mut given, mut words) = (false, None, arguments.iter());
    while let Some(word) = words.next() {
        match word.as_str() {
            "--dev" => is_quick = true,
            "--matrices" if words.len() > 0 => given = words.next().map(PathBuf::from),
            _ => {
                return Err(Failure::Usage(
                    "gpu-kit takes only --dev and --matrices FOLDER".into(),
                ));
            }
        }
    }
    let matrices = matrices(given)?;
    gmp::prepare("debug")?;
    // With the whole workspace selected, these are the programs that `cargo xtask test` builds.
    let mut programs = build("--workspace --lib --test cuda --bin matfun --example gpu_timings")?;
    let mut library = workspace::target().join("debug/libmatfun_python.so");
    if !is_quick {
        library = workspace::target().join("release/libmatfun_python.so");
        programs.extend(build(
            "--release -p matfun -p matfun-python --features matfun/cuda --lib --example gpu_timings",
        )?);
    }

    let kit = workspace::target().join("gpu-kit");
    if kit.exists() {
        fs::remove_dir_all(&kit).map_err(at(&kit))?;
    }
    fs::create_dir_all(kit.join("matrices")).map_err(at(&kit))?;
    for (built, name) in [
        ("cuda", "device-tests"),
        ("matfun", "matfun"),
        ("gpu_timings", "time-routes"),
    ] {
        // A test's file has a hash after its name.
        let is_it = |path: &&PathBuf| file_name(path).split('-').next() == Some(built);
        let program = (programs.iter().rfind(is_it))
            .ok_or_else(|| Failure::Work(format!("cargo built no program named {built}")))?;
        pack(program, &kit.join(name))?;
    }
    pack(&library, &kit.join("_core.abi3.so"))?;
    let package = kit.join("python/matfun");
    fs::create_dir_all(&package).map_err(at(&kit))?;
    for file in files(&workspace::root().join("python/matfun"))? {
        if file.extension().is_some_and(|ending| ending == "py") {
            fs::copy(&file, package.join(file_name(&file))).map_err(at(&file))?;
        }
    }
    for name in SCRIPTS {
        let script = workspace::root().join("xtask/gpu-kit").join(name);
        fs::copy(&script, kit.join(name)).map_err(at(&script))?;
    }
    for matrix in &matrices {
        fs::copy(matrix, kit.join("matrices").join(file_name(matrix))).map_err(at(matrix))?;
    }
    let profile = if is_quick { "dev" } else { "release" };
    let version = format!("matfun {}, timed in the {profile} profile\n", commit());
    fs::write(kit.join("version"), version).map_err(at(&kit))?;

    let files = [
        files(&kit)?,
        files(&kit.join("matrices"))?,
        files(&package)?,
    ]
    .concat();
    let bytes: u64 = files
        .iter()
        .flat_map(fs::metadata)
        .map(|file| file.len())
        .sum();
    let summary = format!(
        "{} holds {:.1} MiB",
        kit.display(),
        bytes as f64 / f64::from(1 << 20)
    );
    if bytes > MOST_BYTES {
        return Err(Failure::Work(format!(
            "{summary}, but may hold only {}",
            MOST_BYTES >> 20
        )));
    }
    eprintln!(
        "xtask: {summary}, with {} real matrices. Start `run` in it.",
        matrices.len()
    );
    Ok(())
}

/// Writes the program, stripped and compressed, under this name with `.gz`.
fn pack(program: &Path, packed: &Path) -> Outcome {
    let activity = |verb| format!("{verb} {}", file_name(packed));
    process::run(
        &activity("stripping"),
        Command::new("strip").arg(program).arg("-o").arg(packed),
    )?;
    process::run(
        &activity("compressing"),
        Command::new("gzip").arg("--fast").arg(packed),
    )
}

/// The Matrix Market files of the given folder.
fn matrices(given: Option<PathBuf>) -> Result<Vec<PathBuf>, Failure> {
    let mut files = given.map_or(Ok(Vec::new()), |folder| files(&folder))?;
    files.retain(|file| file.extension().is_some_and(|ending| ending == "mtx"));
    if files.is_empty() {
        eprintln!("xtask: the kit gets no real matrices; --matrices names a folder of .mtx files");
    }
    Ok(files)
}

/// The programs that `cargo build` makes of this selection.
fn build(selection: &str) -> Result<Vec<PathBuf>, Failure> {
    let mut cargo = workspace::cargo();
    cargo.args(["build", "--message-format=json-render-diagnostics"]);
    let messages = process::read("building the kit", cargo.args(selection.split(' ')))?;
    // This crate has no reader of JSON, and a path with a quotation mark or a backslash is then not found.
    let paths = messages.split(r#""executable":""#).skip(1);
    Ok(paths
        .flat_map(|rest| rest.split('"').next())
        .map(PathBuf::from)
        .collect())
}

fn commit() -> String {
    let mut git = Command::new("git");
    git.args(["describe", "--always", "--dirty"])
        .current_dir(workspace::root());
    match git.stderr(Stdio::null()).output() {
        Ok(output) if output.status.success() => {
            String::from_utf8_lossy(&output.stdout).trim().into()
        }
        _ => env!("CARGO_PKG_VERSION").into(),
    }
}

fn files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let paths = fs::read_dir(folder)
        .map_err(at(folder))?
        .flatten()
        .map(|entry| entry.path());
    Ok(paths.filter(|path| path.is_file()).collect())
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
