//! The `matfun-gen` command as a user runs it.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// An empty directory of this test's own.
fn scratch(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("matfun-gen")
        .join(name);
    let _ = fs::remove_dir_all(&directory);
    fs::create_dir_all(&directory).unwrap();
    directory
}

/// Runs in `directory`, checks the exit status, and returns standard output or, on failure, error.
fn run(directory: &Path, arguments: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_matfun-gen"));
    let output = command
        .current_dir(directory)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{arguments}: {messages}"
    );
    assert_eq!(output.stdout.is_empty(), status != 0, "{arguments}");
    if status == 0 {
        String::from_utf8(output.stdout).unwrap()
    } else {
        messages
    }
}

#[test]
fn theta_prints_seventeen_digits() {
    let printed = run(&scratch("theta"), "theta exp-pade --degree 13", 0);
    assert!(
        printed.starts_with("5.371920351148152") && printed.trim().len() == 18,
        "{printed}"
    );
}

#[test]
fn rows_splittings_and_schemes_print_their_figures() {
    let directory = scratch("rows");
    for (arguments, expected) in [
        ("theta phi-pade --degree 12 --order 4", "6.0"),
        ("table log-pade --degree 1", "nodes 5.000000"),
        ("table exp-pade --degree 13 --tolerance single", "\nxi "),
        (
            "theta exp-hermite --degree 30 --lambda 7.596210771817034",
            "3.5787005137550",
        ),
        (
            "table cosh-hermite --degree 16 --lambda 7.90802004",
            "\nz 16.851",
        ),
        (
            "table cos-bernoulli --degree 25 --order 27 --t 1",
            " 1.61366722359124",
        ),
        // The divided difference of exp at −1 and 0 is 1 − 1/e.
        (
            "table exp-leja --degree 3 --points -1,0,0,1 --tolerance 2^-4",
            " 6.3212055882855",
        ),
        (
            "table exp-leja-complex --degree 3 --points 0,-1,0,1 --tolerance 2^-4",
            "\npoints 0 0 1.0",
        ),
        ("splittings", "complex-3 order (6, 4)"),
        ("scheme phi-3 --products 1", "p!·φ_p(X) ≈ I + output"),
        ("scheme cos --products 1", "cos √X ≈ I + output"),
        ("scheme unitary-chebyshev --products 1", "for X = −iH"),
    ] {
        let printed = run(&directory, arguments, 0);
        assert!(printed.contains(expected), "{arguments}: {printed}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let directory = scratch("refusals");
    fs::write(directory.join("empty"), "\n").unwrap();
    fs::write(directory.join("cubic"), "1\n2\n3\n4\n").unwrap();
    fs::write(directory.join("steep"), "1\n1\n1e5000\n").unwrap();
    fs::write(directory.join("words"), "1\n1/0\n").unwrap();
    for (arguments, status, cause) in [
        (
            "theta exp-pade --degree 3 --lambda 2",
            1,
            "no free parameter",
        ),
        ("theta exp-hermite --degree 3 --t 2", 1, "parameter is λ"),
        (
            "theta cosh-hermite --degree 3 --lambda nan",
            1,
            "finite and above 1",
        ),
        (
            "theta cos-bernoulli --degree 3 --t 7",
            1,
            "between 0 and 2π",
        ),
        (
            "theta cos-bernoulli --degree 3 --order 2",
            1,
            "from 3 to 128",
        ),
        (
            "theta exp-leja --degree 2 --points 0,1",
            1,
            "needs 3 points",
        ),
        (
            "theta exp-leja --degree 1 --points 1,2",
            1,
            "0 must be among",
        ),
        (
            "theta exp-leja-complex --degree 1 --points 0,2",
            1,
            "conjugate",
        ),
        (
            "theta exp-hermite --degree 3 --lambda 2 --t 1",
            2,
            "cannot be used",
        ),
        ("theta exp-pade --degree 0", 1, "from 1 to 128"),
        ("theta exp-pade --degree 99999999", 1, "from 1 to 128"),
        ("theta exp-padd --degree 3", 1, "exp-pade"),
        (
            "theta exp-pade --degree 3 --tolerance 0",
            1,
            "not a usable tolerance",
        ),
        (
            "theta exp-pade --degree 3 --tolerance -1e-8",
            1,
            "not a usable tolerance",
        ),
        (
            "theta exp-pade --degree 3 --tolerance nan",
            1,
            "not a usable tolerance",
        ),
        (
            "theta exp-pade --degree 3 --tolerance 1e-999999999",
            1,
            "not a usable tolerance",
        ),
        ("theta --polynomial empty", 1, "empty"),
        ("theta --polynomial cubic", 1, "starts 1 + x"),
        ("theta --polynomial steep", 1, "even at the norm 2^-1024"),
        ("theta --polynomial words", 1, "line 2"),
        ("theta --polynomial absent", 1, "absent"),
        ("scheme --polynomial empty", 1, "empty"),
        ("scheme --polynomial words", 1, "line 2"),
        (
            "scheme --polynomial cubic --products 1",
            1,
            "no scheme found",
        ),
        ("scheme exp", 2, "--products"),
        ("search exp --products 9 --root .", 1, "from 1 to 5"),
        ("search exp --products 3 --root .", 1, "starts.txt"),
        ("scheme exp --products 0", 1, "from 1 to 5"),
        ("scheme tan --products 3", 1, "unknown name `tan`"),
        ("emit --out empty/below", 1, "empty/below"),
        (
            "emit --tolerance 2^-300 --out out",
            1,
            "between 2^-256 and 2^-4",
        ),
        ("scheme cos --products 5", 1, "from 1 to 4"),
        ("scheme phi-11 --products 3", 1, "phi-10"),
        ("report --root . --out page.html", 1, "published.txt"),
        ("regen --root .", 1, "generated/Cargo.toml"),
        ("theta exp-pade", 2, "--degree"),
        ("emit --format fortran --out out", 2, "rust, json, c, cuda"),
        ("theta log-pade --degree 17", 1, "from 1 to 16"),
        ("theta sin-pade --degree 1", 1, "from 2 to 40"),
        ("table exp-hermite --degree 99999999", 1, "from 1 to 64"),
        (
            "theta phi-pade --degree 3 --order 0",
            1,
            "order must be from 1 to 32",
        ),
        (
            "theta exp-leja --degree 5 --order 6",
            1,
            "order must be from 0 to 5",
        ),
        (
            "theta exp-leja-complex --degree 5 --order 2",
            1,
            "conjugate pairs",
        ),
        ("theta cos-taylor --degree 5 --order 2", 1, "takes no order"),
        (
            "table cos-pade --degree 5 --tolerance -1",
            1,
            "not a usable tolerance",
        ),
        ("table tan --degree 5", 1, "cosh-hermite"),
    ] {
        let message = run(&directory, arguments, status);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn emit_writes_a_module_and_json() {
    let directory = scratch("emit");
    run(
        &directory,
        "emit --tolerance quad --scalar f32 --out out",
        0,
    );
    let module = fs::read_to_string(directory.join("out/tables.rs")).unwrap();
    assert!(
        module.contains("pub const TABLES")
            && module.contains("Rung<f32>")
            && !module.contains("Rung<f64>")
    );
    let is_quad = |text: &str| text.len() > 36 && text.parse::<f64>().is_ok();
    assert!(module.split('"').filter(|text| is_quad(text)).count() > 1000);

    run(&directory, "emit --tolerance 0 --out out", 1);
    assert_eq!(
        fs::read_to_string(directory.join("out/tables.rs")).unwrap(),
        module
    );

    run(
        &directory,
        "emit --tolerance single --format json --out out",
        0,
    );
    let json: serde_json::Value =
        serde_json::from_slice(&fs::read(directory.join("out/tables.json")).unwrap()).unwrap();
    assert_eq!(json["tolerance"], "1/16777216");
    assert_eq!(json["ladders"]["exp"][4]["products"], 5);
    assert_eq!(
        json["ladders"]["wave"][2]["outputs"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert_eq!(
        json["ladders"]["unitary"][2]["certificate"]["kind"],
        "segment"
    );
    assert_eq!(fs::read_dir(directory.join("out")).unwrap().count(), 2);
}

#[test]
#[ignore = "derives every table, as `cargo xtask regen --check` does"]
fn regen_restores_the_committed_files() {
    let root = scratch("regen");
    let sources = root.join("generated/src");
    fs::create_dir_all(&sources).unwrap();
    for name in ["../Cargo.toml", "lib.rs", "old.rs"] {
        fs::write(sources.join(name), "").unwrap();
    }
    run(&root, "regen --root .", 0);
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../generated/src");
    for entry in fs::read_dir(committed).unwrap().map(Result::unwrap) {
        let same =
            fs::read(sources.join(entry.file_name())).unwrap() == fs::read(entry.path()).unwrap();
        assert!(same, "{entry:?} differs: run `cargo xtask regen`");
    }
    assert!(!sources.join("old.rs").exists());
}

#[test]
fn a_polynomial_without_a_cheaper_scheme_falls_back_and_says_so() {
    let directory = scratch("fallback");
    fs::write(directory.join("cubic"), "1\n2\n3\n4\n").unwrap();
    let printed = run(&directory, "scheme --polynomial cubic", 0);
    assert!(
        printed.starts_with("paterson-stockmeyer: 2 products"),
        "{printed}"
    );
    let printed = run(&directory, "scheme --polynomial cubic --json", 0);
    assert!(printed.contains("no known shape is cheaper"), "{printed}");
}

#[test]
fn stored_starts_are_found_again_from_nothing() {
    let root = scratch("search");
    let file = root.join("generator/starts.txt");
    fs::create_dir_all(root.join("generator")).unwrap();
    let stored = include_str!("../starts.txt");
    // This search alone takes as long as all the others, so its entry is taken as it is.
    let is_slow = |entry: &str| entry.contains("search wave --products 5");
    fs::write(
        &file,
        stored.split("\n\n").find(|entry| is_slow(entry)).unwrap(),
    )
    .unwrap();
    for command in stored
        .lines()
        .filter_map(|line| line.strip_prefix("cargo xtask "))
        .filter(|command| !is_slow(command))
    {
        let summary = run(&root, &format!("{command} --root ."), 0);
        assert!(
            summary.contains(command) && summary.contains("stored for"),
            "{summary}"
        );
    }
    assert_eq!(fs::read_to_string(&file).unwrap(), stored);

    // Neither a worse result nor an empty search touches the file.
    let search = "search exp --products 5 --root .";
    assert!(run(&root, &format!("{search} --seed 1 --attempts 1"), 0).contains("no better"));
    assert!(run(&root, &format!("{search} --seconds 0"), 1).contains("no scheme found"));
    assert_eq!(fs::read_to_string(&file).unwrap(), stored);

    fs::write(&file, stored.replacen("order 2\n1.0\n", "order 2\n", 1)).unwrap();
    assert!(run(&root, search, 1).contains("malformed"));
}
