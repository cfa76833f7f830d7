//! Maintenance commands of the workspace, run as `cargo xtask COMMAND`.
//!
//! This crate has no dependencies, so it builds on a bare machine and can prepare it for the rest.

mod bench;
mod c;
mod gmp;
mod gpu;
mod install;
mod kit;
mod packages;
mod process;
mod python;
mod regen;
mod report;
mod reproduce;
mod search;
mod sweep;
mod test;
mod workspace;

use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  install --prefix DIR
                    build the library for C and C++, and install it for pkg-config and CMake
  regen [--check]   derive and certify the tables in generated/, or list those that are stale
  search ARGS       look for a scheme with few products; see `cargo xtask search --help`
  report [FILE]     write a page of tables and plots, by default target/report.html
  test [ARGS]       run every test, or with ARGS for `cargo test` those of Rust
  test --quick      run the tests of the library's functions, for use between commits
  test --python     run the tests of the Python package; further arguments go to pytest
  test --c          run the tests of the library for C and C++
  test --gpu        test the CUDA evaluators on an NVIDIA GPU
  gpu-kit           write target/gpu-kit/, which tests and times a GPU without Rust; --matrices FOLDER
                    adds .mtx files, and --dev times the tests' build in place of a release build
  sweep [ARGS]      look for wrong answers on structured input: [--enclosures] --seconds N [--seed FIRST]
  reproduce [PAPER] print the papers' figures beside ours; a paper is named like higham-2005
  bench [ARGS]      time matfun beside its peers; docs/reference/benchmarks.md lists the filters
  bench --python    time the Python package beside SciPy, NumPy, PyTorch and JAX
  bench --wide      time it on 28 kinds of input; further words keep the rows that contain them
  bench --operators time its time stepping, traces and gradients for sparse matrices
  bench --accuracy  print its errors beside SciPy's
  bench --c         time the C++ header beside Eigen
  bench --enclosures
                    time the enclosure of exp beside the plain call and Arb
  bench --gpu [N…]  time the CUDA devices N…, by default 0, beside the CPU";

/// Why a command stopped.
enum Failure {
    /// The command line is wrong: exit status 2.
    Usage(String),
    /// The work failed: exit status 1.
    Work(String),
}

type Outcome = Result<(), Failure>;

fn dispatch(arguments: &[String]) -> Outcome {
    let Some((command, rest)) = arguments.split_first() else {
        return Err(Failure::Usage("no command given".into()));
    };
    match command.as_str() {
        "bench" => bench::run(rest),
        "gpu-kit" => kit::run(rest),
        "install" => install::run(rest),
        "regen" => regen::run(rest),
        "report" => report::run(rest),
        "reproduce" => reproduce::run(rest),
        "search" => search::run(rest),
        "sweep" => sweep::run(rest),
        "test" => test::run(rest),
        "help" | "--help" | "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        other => Err(Failure::Usage(format!("unknown command `{other}`"))),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.to_string_lossy().into_owned())
        .collect();
    match dispatch(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Usage(message)) => {
            eprintln!("error: {message}\n\n{USAGE}");
            ExitCode::from(2)
        }
        Err(Failure::Work(message)) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
