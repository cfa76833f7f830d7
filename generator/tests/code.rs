//! `matfun-gen code` as a command. The crate `matfun-tests` runs what it emits.

use std::fs;
use std::path::Path;
use std::process::Command;

const LANGUAGES: [(&str, &str, &str); 6] = [
    ("c", "c", "//"),
    ("rust", "rs", "//"),
    ("python", "py", "#"),
    ("julia", "jl", "#"),
    ("matlab", "m", "%"),
    ("cuda", "cu", "//"),
];

/// Runs `code` with these arguments and `--out out`, expects the status, and returns the messages.
fn run<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_matfun-gen"));
    command.current_dir(folder).arg("code").args(arguments);
    let output = command.args(["--out", "out"]).output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{command:?}: {messages}"
    );
    messages
}

fn emitted(folder: &Path, arguments: &str, file: &str) -> String {
    run(folder, arguments.split(' '), 0);
    fs::read_to_string(folder.join("out").join(file)).unwrap()
}

/// The scheme of c·x² + 1, with further keys.
fn scheme(coefficient: &str, keys: &str) -> String {
    let steps = r#"[{"left": ["0", "1"], "right": ["0", "1"]}]"#;
    format!(r#"{{"steps": {steps}, "output": ["1", "0", "{coefficient}"]{keys}}}"#)
}

#[test]
fn a_file_opens_with_a_command_that_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let text = emitted(
        folder.path(),
        "sinh --scalar f32 --size 2 --language rust",
        "matfun_sinh.rs",
    );
    let command = text.split('`').nth(1).unwrap();
    let again = command.strip_prefix("matfun-gen code ").unwrap();
    assert_eq!(emitted(folder.path(), again, "matfun_sinh.rs"), text);
    for part in [
        "// Bound: ",
        "5.960464477539063e-8",
        "// Cost: ",
        "without any condition",
    ] {
        assert!(text.contains(part), "{part}");
    }
}

#[test]
fn the_exponential_of_five_products_takes_seven_buffers() {
    let folder = tempfile::tempdir().unwrap();
    let text = emitted(folder.path(), "exp --language c --size 8", "matfun_exp.c");
    assert!(text.contains("1 to 5 matrix products"));
    assert!((1..=7).contains(&text.matches("[64]").count()));
}

#[test]
fn buffers_have_the_names_of_their_matrices() {
    let folder = tempfile::tempdir().unwrap();
    let text = emitted(folder.path(), "exp --language c --size 8", "matfun_exp.c");
    assert!(text.contains("matfun_exp_multiply(x2, x, x);"), "{text}");
    let text = emitted(
        folder.path(),
        "exp --language rust --size 8",
        "matfun_exp.rs",
    );
    assert!(text.contains("m[X2] = multiply(&m[X], &m[X]);"), "{text}");
}

#[test]
fn a_refusal_names_its_cause_and_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("out")).unwrap();
    fs::write(folder.join("out/matfun_exp.c"), "old").unwrap();
    fs::write(folder.join("huge.json"), scheme("1e60", "")).unwrap();
    fs::write(folder.join("tiny.json"), scheme("1e-60", "")).unwrap();
    fs::write(folder.join("cut.json"), &scheme("1", "")[..30]).unwrap();
    fs::write(folder.join("muon.txt"), "(3.4445, -4.7750, 2.0315)").unwrap();
    for (arguments, status, cause) in [
        ("gamma --language c", 1, "choose from exp, expm1"),
        ("phi-11 --language c", 1, "phi-10"),
        ("exp --language c --size 0", 1, "from 1 to 32"),
        ("exp --language c --size 33", 1, "from 1 to 32"),
        (
            "exp --language c --tolerance 0.5",
            1,
            "not a usable tolerance",
        ),
        ("exp --language c --tolerance quad", 1, "to f64 alone"),
        (
            "exp --language c --tolerance double --scalar f32",
            1,
            "to f32 alone",
        ),
        ("exp --language c --name ../up", 1, "must be a letter"),
        ("exp --language c --name 2x", 1, "must be a letter"),
        ("exp --language c --name sqrtf", 1, "is reserved"),
        ("exp --language python --name lambda", 1, "is reserved"),
        (
            "exp --language python --name math",
            1,
            "already has a meaning",
        ),
        (
            "exp --language matlab --name eye",
            1,
            "already has a meaning",
        ),
        ("--scheme absent.json --language c", 1, "absent.json"),
        ("--scheme cut.json --language c", 1, "not JSON"),
        (
            "--scheme huge.json --language c --scalar f32",
            1,
            "outside the range of f32",
        ),
        (
            "--scheme tiny.json --language c --scalar f32",
            1,
            "outside the range of f32",
        ),
        (
            "--scheme muon.txt --language c --derivative",
            1,
            "has no --derivative",
        ),
        ("exp --language c --name class", 1, "is reserved"),
        ("exp --language rust", 2, "--size"),
        ("exp --language fortran", 2, "possible values"),
        (
            "exp --scheme huge.json --language c",
            2,
            "cannot be used with",
        ),
        (
            "--scheme huge.json --language c --tolerance 1e-3",
            2,
            "cannot be used with",
        ),
        ("--language c", 2, "FUNCTION"),
    ] {
        let messages = run(folder, arguments.split(' '), status);
        assert!(messages.contains(cause), "{arguments}: {messages}");
    }
    assert_eq!(fs::read_dir(folder.join("out")).unwrap().count(), 1);
    assert_eq!(
        fs::read_to_string(folder.join("out/matfun_exp.c")).unwrap(),
        "old"
    );
}

#[test]
fn a_users_text_stays_in_its_comment() {
    let folder = tempfile::tempdir().unwrap();
    let words = r#"x\nMARK\r MARK \u2028 MARK */ \"\"\" {{ name }} coding: utf-7 ??/ %{ \\"#;
    let file = "a MARK coding=utf-7 b.json";
    let keys = format!(r#", "function": "{}""#, words.repeat(4));
    fs::write(folder.path().join(file), scheme("0.5", &keys)).unwrap();
    for (language, extension, comment) in LANGUAGES {
        run(
            folder.path(),
            ["--scheme", file, "--size", "2", "--language", language],
            0,
        );
        let path = folder
            .path()
            .join("out/matfun_scheme")
            .with_extension(extension);
        let text = fs::read_to_string(path).unwrap();
        let marked = Vec::from_iter(text.lines().filter(|line| line.contains("MARK")));
        assert!(
            marked.len() > 1 && text.is_ascii() && !text.contains('\r'),
            "{text}"
        );
        assert!(
            marked
                .iter()
                .all(|line| line.starts_with(&format!("{comment} "))),
            "{text}"
        );
        for active in ["\\", "??", "coding:", "coding=", "%{"] {
            assert!(!text.contains(active), "{active} in {text}");
        }
    }
}

#[test]
fn the_head_states_only_a_bound_that_holds_in_the_type_of_the_code() {
    let folder = tempfile::tempdir().unwrap();
    let keys = r#", "domain": {"disc": "1"}, "error": "3e-6", "bounds": {"with_rounding": "17"}"#;
    fs::write(folder.path().join("fit.json"), scheme("1", keys)).unwrap();
    for (scalar, claim) in [("f64", "at most 17.0"), ("f32", "states none for f32")] {
        let arguments = format!("--scheme fit.json --language c --scalar {scalar}");
        let text = emitted(folder.path(), &arguments, "matfun_scheme.c").replace("\n// ", " ");
        assert!(text.contains(claim) && !text.contains("e-6"), "{text}");
    }
}

#[test]
fn a_stored_fit_of_version_1_gains_the_test_of_its_domain() {
    let folder = tempfile::tempdir().unwrap();
    let formats = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats");
    for name in ["fit-1.json", "composition-1.json", "rational-1.json"] {
        fs::copy(formats.join(name), folder.path().join(name)).unwrap();
        for (flag, is_tested) in [("", true), (" --unchecked", false)] {
            let arguments = format!("--scheme {name} --language c --name stored{flag}");
            let text = emitted(folder.path(), &arguments, "stored.c");
            assert_eq!(text.contains("return 5;"), is_tested, "{arguments}");
        }
    }
}

#[test]
fn published_triples_become_a_polar_factor() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("muon.txt"),
        "(3.4445, -4.7750, 2.0315)\n".repeat(5),
    )
    .unwrap();
    let text = emitted(
        folder.path(),
        "--scheme muon.txt --language c",
        "matfun_polar.c",
    );
    assert!(text.contains("15 matrix products") && text.contains("int rows, int columns"));
}

#[test]
fn a_polar_factor_without_stages_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("flat.json"),
        scheme("1", r#", "function": "polar""#),
    )
    .unwrap();
    let message = run(
        folder.path(),
        "--scheme flat.json --language c".split(' '),
        1,
    );
    assert!(message.contains("needs stages"), "{message}");
}
