//! The files of `matfun-gen emit --format cuda`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};
use std::sync::LazyLock;

use half::{bf16, f16};
use matfun::Function;
use matfun::{Complex, Scalar};
use matfun_gen::Format;

use crate::host::{self, libraries};

/// The name and the text of each file for the full precision.
static FILES: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    matfun_gen::emit(
        &"double".parse().unwrap(),
        Format::Cuda,
        None,
        folder.path(),
    )
    .unwrap();
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read_to_string(entry.path()).unwrap())
    };
    fs::read_dir(&folder).unwrap().flatten().map(read).collect()
});

fn file(name: &str) -> &'static str {
    &FILES.iter().find(|file| file.0 == name).expect(name).1
}

/// The macros of a source that give its types, and all from its template on.
fn code(source: &str) -> (Vec<&str>, &str) {
    let (head, template) = source.split_at(source.find("// The arithmetic of one entry").unwrap());
    let is_type = |line: &&str| {
        ["STORED_BITS", "PARTS", "N_BITS "]
            .iter()
            .any(|name| line.contains(name))
    };
    (head.lines().filter(is_type).collect(), template)
}

/// So what NVIDIA's compilers and ThreadSanitizer say of the files holds for the runtime too.
#[test]
fn they_are_what_the_runtime_compiles() {
    fn compare<T: Scalar>(name: &str) -> usize {
        let mut gpu = host::gpu(&[0]);
        for (family, n) in [("batch", 1), ("large", 17)] {
            let zeros = vec![T::default(); n * n];
            (gpu.evaluate_batch(n, &zeros, Function::Exp, &mut zeros.clone())).unwrap();
            let emitted = code(file(&format!("{family}_{name}.cu")));
            assert!(
                code(&host::last_source()) == emitted && emitted.0.len() == 3,
                "{family}, {name}"
            );
        }
        2
    }
    let compared = compare::<f32>("f32")
        + compare::<f64>("f64")
        + compare::<Complex<f32>>("complex_f32")
        + compare::<Complex<f64>>("complex_f64")
        + compare::<f16>("f16")
        + compare::<bf16>("bf16");
    assert_eq!(compared, FILES.len());
}

/// Runs the kernels without the barrier on this line, or with all for line 0.
fn sanitise(program: &Path, omitted_line: usize) -> Output {
    let run = |command: &mut Command| {
        let command = command.arg(omitted_line.to_string());
        (command.env("TSAN_OPTIONS", "halt_on_error=1").output()).unwrap()
    };
    let output = run(&mut Command::new(program));
    // The sanitiser of older compilers cannot start under the widest address randomisation.
    let cannot_start =
        String::from_utf8_lossy(&output.stderr).contains("unexpected memory mapping");
    if cannot_start || output.status.code().is_none() {
        return run(Command::new("setarch").arg("-R").arg(program));
    }
    output
}

/// The scalar type changes no barrier and no index, so a real and a complex one stand for all.
#[test]
fn the_kernels_have_no_race_and_need_each_barrier() {
    let (sources, folder) = (libraries::build(), tempfile::tempdir().unwrap());
    let folder = folder.path();
    fs::write(folder.join("races.cpp"), include_str!("races.cpp")).unwrap();
    fs::write(folder.join("threads.cpp"), include_str!("threads.cpp")).unwrap();
    // The last has the barriers of the first, and those of balancing, which both files share.
    let retry = ["-DMATFUN_RETRY", "-DMATFUN_BITS=53"];
    for (name, macros, omits) in [
        ("batch_complex_f64.cu", &[][..], false),
        ("large_complex_f64.cu", &[], true),
        ("batch_f32.cu", &retry, true),
    ] {
        fs::write(folder.join(name), file(name)).unwrap();
        let (include, kernels) = (
            format!("-I{}", sources.display()),
            format!("-DKERNELS={name:?}"),
        );
        let options = [
            "-fsanitize=thread",
            &include,
            &kernels,
            "races.cpp",
            "-o",
            "races",
        ];
        libraries::compile(folder, &[&options, macros].concat());

        let program = folder.join("races");
        let output = sanitise(&program, 0);
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{name}: {output:?}"
        );
        let barriers = (1..).zip(file(name).lines());
        let barriers =
            Vec::from_iter(barriers.filter(|(_, text)| text.contains("__syncthreads()")));
        assert!(barriers.len() >= 3);
        for (line, _) in barriers.into_iter().filter(|_| omits) {
            let output = sanitise(&program, line);
            let report = String::from_utf8_lossy(&output.stderr);
            assert!(
                report.contains("data race"),
                "{name}, line {line}: {output:?}"
            );
        }
    }
}
