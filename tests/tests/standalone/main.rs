//! The code of `matfun-gen code` compiles cleanly, runs, and agrees with the oracle.
//!
//! The ignored tests need large tools. `tests/standalone/check` installs those and runs them.

mod case;
mod catalogue;
mod fitted;
mod general;
mod in_the_runtime;
mod rational;
mod trial;

use case::{Signature, Subject};
use matfun_gen::{Language, Scalar};
use trial::{Kernel, Trial, driver, run};

const WARNINGS: &str = "-pedantic -Wall -Wextra -Wshadow -Wconversion -Wdouble-promotion -Werror";

fn real(kernel: &Kernel) -> &'static str {
    if kernel.subject.scalar == Scalar::F32 {
        "float"
    } else {
        "double"
    }
}

/// Builds all kernels into one file with `drivers/main.c`, and judges the program.
fn judge_c(trial: &Trial, compiler: &str, options: &str) {
    trial.list("sources.h", |kernel| {
        // A header that differed from its source would not compile.
        let header = Some(kernel.path.with_extension("h")).filter(|path| path.exists());
        String::from_iter(
            header
                .iter()
                .chain([&kernel.path])
                .map(|path| format!("#include {path:?}\n")),
        )
    });
    trial.list("kernels.h", |kernel| {
        let (name, real) = (&kernel.name, real(kernel));
        let Signature {
            arguments,
            results,
            is_complex,
        } = kernel.subject.signature;
        let places = (0..arguments).map(|k| format!("a + {k} * each"));
        let places = places.chain((0..results).map(|k| format!("result + {k} * each")));
        let places = Vec::from_iter(places).join(", ");
        let sizes = if kernel.subject.is_rectangular {
            "rows, columns"
        } else {
            "rows"
        };
        let call = match kernel.size {
            Some(_) => format!("0, {name}({places})"),
            None => format!("{name}_workspace({sizes}), {name}({sizes}, {places}, work)"),
        };
        format!(
            "KERNEL({name}, {real}, {}, {arguments}, {results}, {call})\n",
            1 + u8::from(is_complex)
        )
    });
    let mut build = trial.command(compiler);
    build.args(["-I.", "-o", "main"]).arg(driver("main.c"));
    run(build
        .args(WARNINGS.split(' '))
        .args(options.split(' '))
        .arg("-lm"));
    trial.judge(&mut trial.command(trial.folder.path().join("main")));
}

#[test]
fn c_of_each_size() {
    let trial = Trial::new(Language::C, &[1, 2, 3, 4, 5, 6, 7, 8]);
    judge_c(&trial, "cc", "-std=c99 -Wmissing-prototypes -O0");
}

/// Some warnings need the optimiser, and it fuses multiplications with additions where it can.
#[test]
fn optimised_c() {
    let fused = if cfg!(target_arch = "x86_64") {
        " -march=native"
    } else {
        ""
    };
    judge_c(
        &Trial::new(Language::C, &[3]),
        "cc",
        &format!("-std=c99 -O2 -ffp-contract=fast{fused}"),
    );
}

#[test]
fn c_with_cblas() {
    judge_c(
        &Trial::new(Language::C, &[]),
        "cc",
        "-std=c99 -Wmissing-prototypes -O1 -lblas",
    );
}

/// The sources compile as C++ too, and keep C's linkage.
#[test]
fn c_as_cpp() {
    for sizes in [&[3][..], &[]] {
        let trial = Trial::new(Language::C, sizes);
        let source = trial.list("all.cpp", |kernel| {
            let (path, name) = (&kernel.path, &kernel.name);
            format!(
                "#include {path:?}\n#include {:?}\nextern \"C\" decltype({name}) {name};\n",
                path.with_extension("h")
            )
        });
        run(trial
            .command("g++")
            .args(["-std=c++11", "-fsyntax-only"])
            .args(WARNINGS.split(' '))
            .arg(source));
    }
}

/// The device functions are plain C++ but for one word, so the CPU can check their values.
#[test]
fn cuda_on_the_cpu() {
    judge_c(
        &Trial::new(Language::Cuda, &[3, 5]),
        "g++",
        "-O0 -D__device__=",
    );
}

#[test]
fn rust_without_std() {
    let trial = Trial::new(Language::Rust, &[1, 3, 5]);
    trial.list("modules.rs", |kernel| format!("pub mod {};\n", kernel.name));
    let calls = trial.list("calls.rs", |kernel| {
        let arguments = ["a", "b", "c"][..kernel.subject.signature.arguments].join(", ");
        format!("call!({}, {arguments});\n", kernel.name)
    });
    // `include!` takes one expression.
    let block = format!("{{\n{}}}", std::fs::read_to_string(&calls).unwrap());
    std::fs::write(calls, block).unwrap();
    let folder = trial.folder.path();
    std::fs::write(
        folder.join("lib.rs"),
        "#![no_std]\ninclude!(\"modules.rs\");\n",
    )
    .unwrap();
    std::fs::copy(driver("main.rs"), folder.join("main.rs")).unwrap();
    let rustc = |options: &str| {
        run(trial
            .command("rustc")
            .args(["--edition=2021", "-Dwarnings"])
            .args(options.split(' ')))
    };
    let paths = trial.kernels.iter().map(|kernel| &kernel.path);
    run(trial
        .command("rustfmt")
        .args(["--check", "--edition=2024"])
        .args(paths));
    rustc("--crate-type=lib --crate-name=kernels lib.rs");
    rustc("--extern=kernels=libkernels.rlib main.rs");
    trial.judge(&mut trial.command(folder.join("main")));
}

#[test]
#[ignore = "needs nvcc; tests/standalone/check runs it"]
fn cuda_compiles() {
    let trial = Trial::new(Language::Cuda, &[3]);
    let source = trial.list("kernels.cu", |kernel| {
        let (name, real, signature) = (&kernel.name, real(kernel), kernel.subject.signature);
        let places =
            vec!["a + 18 * threadIdx.x"; signature.arguments + signature.results].join(", ");
        format!(
            "#include {:?}\n__global__ void each_{name}({real} *a, int *status)\n\
             {{ status[threadIdx.x] = {name}({places}); }}\n",
            kernel.path
        )
    });
    run(trial
        .command("nvcc")
        .args(["-arch=sm_80", "--cubin", "-Werror=all-warnings"])
        .arg(source));
}

#[test]
#[ignore = "needs NumPy, ruff and mypy; tests/standalone/check runs it"]
fn python_on_numpy() {
    let trial = Trial::new(Language::Python, &[]);
    let python = |options: &str| run(trial.command("python3").args(options.split(' ')));
    python("-m ruff check --isolated --line-length=110 --select=ANN,B,E,F,I,SIM,UP,W .");
    python("-m mypy --strict .");
    trial.judge(trial.command("python3").arg(driver("main.py")).arg("numpy"));
}

#[test]
#[ignore = "needs JAX; tests/standalone/check runs it"]
fn python_on_jax() {
    // PyTorch is too large to install for every check, but the same test can take it.
    let library = std::env::var("MATFUN_ARRAYS").unwrap_or("jax".to_owned());
    let mut trial = Trial::new(Language::Python, &[]);
    // Each shape is compiled anew, which takes a second.
    let traced = [
        "log_f64",
        "inverse_sqrt_f32",
        "gramian_f64",
        "unitary_c64",
        "decay_f64",
    ];
    let is_traced =
        |subject: &Subject| subject.takes_all_sizes || traced.contains(&&subject.name[..]);
    trial.keep_cases(|subject, case| {
        library != "jax" || is_traced(subject) && matches!(case.shape, [3, 3 | 7])
    });
    trial.judge(
        trial
            .command("python3")
            .arg(driver("main.py"))
            .arg(&library),
    );
    run(trial
        .command("python3")
        .arg(driver("properties.py"))
        .arg(&library));
}

#[test]
#[ignore = "needs Julia; tests/standalone/check runs it"]
fn julia() {
    let trial = Trial::new(Language::Julia, &[]);
    let options = ["--startup-file=no", "--depwarn=error", "-O0"];
    trial.judge(trial.command("julia").args(options).arg(driver("main.jl")));
}

#[test]
#[ignore = "needs Octave; tests/standalone/check runs it"]
fn octave() {
    let trial = Trial::new(Language::Matlab, &[]);
    trial.judge(
        trial
            .command("octave-cli")
            .args(["--norc", "--no-history", "--quiet"])
            .arg(driver("main.m")),
    );
}
