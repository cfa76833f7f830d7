//! `certify` on each format, and both commands as a user runs them.

mod scalars;

use matfun_gen::{Approximation, Domain, FloatType, Goal, certify};
use rug::Complex;
use scalars::{assert_sharp, json, number};
use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

fn certified(text: &str, goal: &Goal) -> Value {
    json(&certify(&text.parse().unwrap(), goal).unwrap())
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../tests/formats")
            .join(name),
    )
    .unwrap()
}

/// Runs the command on this input, checks the exit status, and returns standard output or error.
fn run(arguments: &str, input: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_matfun-gen"));
    command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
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
fn each_format_of_newton_schulz_has_the_error_of_its_closed_form() {
    // 3x/2 − x³/2 is 11/16 at 1/2, and rises to 1.
    let goal = Goal::new("polar", Domain::interval("0.5", "1").unwrap()).unwrap();
    let graph = "graph_coeff_type=\"Float64\";\nB=A*A;\ncoeff1=1.5;\ncoeff2=-0.5;\nQ=coeff1*I+coeff2*B;\nC=A*Q;\noutput0=C\n";
    for text in ["0\n3/2\n0\n-1/2", "1.5 -0.5 0", graph] {
        let error = number(&certified(text, &goal)["error"]);
        assert!((0.3125..0.313).contains(&error), "{text}: {error}");
    }
}

#[test]
fn stages_and_flat_steps_get_the_same_bound() {
    let triples = "3.4445 -4.7750 2.0315\n".repeat(3);
    let domain = Domain::interval("0.05", "1").unwrap();
    let [staged, flat] = ["sign", "1"].map(|function| {
        let scheme = certified(&triples, &Goal::new(function, domain.clone()).unwrap());
        assert_eq!(scheme["composition"].is_object(), function == "sign");
        assert_sharp(&scheme, |x| Complex::with_val(x.prec(), 1), 3000)[0]
    });
    assert!((staged / flat - 1.0).abs() < 0.002);
}

#[test]
fn a_spike_between_all_samples_is_found() {
    let goal = Goal::new(
        "x + 1e-18/(1e-18 + (x - 0.3141)^2)",
        Domain::interval("0", "1").unwrap(),
    )
    .unwrap();
    let error = number(&certified("0\n1", &goal)["error"]);
    assert!((1.0..1.01).contains(&error), "{error}");
}

#[test]
fn rounding_the_coefficients_of_a_table_shows_in_its_error() {
    let goal = Goal::new("exp(x)", Domain::disc("0.676").unwrap())
        .unwrap()
        .relative();
    let [exact, _] = assert_sharp(
        &certified(&sample("scheme-1.json"), &goal),
        Complex::exp,
        500,
    );
    let single = certified(&sample("scheme-1.json"), &goal.scalar(FloatType::F32));
    let [rounded, _] = assert_sharp(&single, Complex::exp, 500);
    assert!(exact < 0.676 * f64::EPSILON / 2.0 && rounded > 1e-9);
    let [sampled, bound] =
        ["sampled_rounding", "rounding"].map(|key| number(&single["bounds"][key]));
    assert!(sampled > 3e-8 && sampled < bound && bound < 4e-6);
    assert!(single["stability"]["f32"]["matrix_error"].is_number());
}

#[test]
fn stored_fits_keep_their_meaning_and_their_keys() {
    let root = Goal::new("sqrt(1+x)", Domain::disc("0.5").unwrap())
        .unwrap()
        .relative();
    let polar = Goal::new("polar", Domain::interval("0.1", "1").unwrap())
        .unwrap()
        .scalar(FloatType::F32);
    for (name, goal) in [("fit-1.json", root), ("composition-1.json", polar)] {
        let (old, new): (Value, _) = (
            serde_json::from_str(&sample(name)).unwrap(),
            certified(&sample(name), &goal),
        );
        let share = (number(&new["error"]) / number(&old["error"])).to_f64();
        assert!((share - 1.0).abs() < 0.01, "{name}: {share}");
        for key in [
            "version",
            "products",
            "steps",
            "output",
            "composition",
            "function",
            "domain",
            "relative",
            "scalar",
        ] {
            assert_eq!(old[key], new[key], "{name}: {key}");
        }
        assert!(
            old["bounds"]
                .as_object()
                .unwrap()
                .keys()
                .all(|key| !new["bounds"][key].is_null())
        );
    }
}

#[test]
fn a_claim_in_a_file_is_not_believed() {
    let mut stored: Value = serde_json::from_str(&sample("fit-1.json")).unwrap();
    stored["output"][0] = "7".into();
    let read: Approximation = stored.to_string().parse().unwrap();
    let goal = Goal::new("sqrt(1+x)", Domain::disc("0.5").unwrap()).unwrap();
    assert!(read.error().is_none() && certify(&read, &goal).unwrap().error().unwrap() > 5.0);
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let fitted = |seed: &str, threads: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matfun-gen"));
        command
            .args("fit -log(x) --interval 1,3 --products 4 --json --seed".split(' '))
            .arg(seed);
        command
            .env("RAYON_NUM_THREADS", threads)
            .output()
            .unwrap()
            .stdout
    };
    let first = fitted("1", "1");
    assert!(first == fitted("1", "3") && first != fitted("2", "3"));
}

#[test]
fn what_fit_prints_certify_reads() {
    for setting in [
        "cosh(x) --interval -2,1",
        "inverse-root --degree 3 --interval 0.1,1 --relative --scalar f32",
    ] {
        let summary = run(&format!("fit {setting} --products 4"), "", 0);
        let stored = run(&format!("fit {setting} --products 4 --json"), "", 0);
        let again = run(&format!("certify - --function {setting}"), &stored, 0);
        assert!(
            summary.starts_with(&again) && again.contains("for Hermitian X"),
            "{summary}\n{again}"
        );
    }
}

#[test]
fn refusals_have_their_status_and_cause() {
    for (arguments, status, cause) in [
        ("fit x --disc 1", 2, "--products"),
        ("fit x --products 2", 2, "--interval"),
        (
            "fit x --disc 1 --interval 0,1 --products 2",
            2,
            "cannot be used",
        ),
        ("fit x --disc 1 --products 2 --scalar f8", 2, "bf16"),
        (
            "fit inverse-root --interval 1,2 --products 2",
            2,
            "--degree",
        ),
        (
            "fit inverse-root --degree 17 --interval 1,2 --products 2",
            1,
            "from 1 to 16",
        ),
        (
            "fit x --degree 2 --disc 1 --products 2",
            1,
            "only for inverse-root",
        ),
        ("fit x --disc 1 --products 41", 1, "from 0 to 40"),
        ("fit x --disc -1 --products 2", 1, "positive"),
        ("fit x --interval 0,5,1 --products 2", 1, "one comma"),
        ("fit x --interval 1,0 --products 2", 1, "below"),
        ("fit x --interval 0,nan --products 2", 1, "not a number"),
        ("fit x --disc 1 --tolerance 0", 1, "positive"),
        ("fit x --disc 1 --tolerance small", 1, "1e-8"),
        ("fit exp(x --disc 1 --products 2", 1, "`)`"),
        ("fit polar --disc 1 --products 5", 1, "interval above 0"),
        ("fit polar --interval 0.1,1 --products 1", 1, "from 2 to 64"),
        (
            "fit sign --interval 0.1,1 --tolerance 1e-4 --scalar bf16",
            1,
            "out of reach",
        ),
        (
            "fit polar --interval 1,1000 --products 15 --scalar f16",
            1,
            "range and precision of f16",
        ),
        (
            "certify - --function polar --interval 0.1,1",
            1,
            "odd polynomial",
        ),
        (
            "certify - --function 1/x --interval -1,1",
            1,
            "pole at x = 0",
        ),
        (
            "certify - --function x --disc 1 --scalar f16",
            1,
            "overflows f16",
        ),
        (
            "certify missing.json --function x --disc 1",
            1,
            "missing.json",
        ),
    ] {
        let message = run(arguments, "1\n1e5\n", status);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}
