//! A program that reads the JSON of one release reads that of every later one.

mod expansion;
mod reference;

use std::path::Path;

use serde_json::Value;

/// Every key of `old` is in `new`, with a value of the same kind.
fn assert_extends(new: &Value, old: &Value) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .for_each(|(key, old)| assert_extends(&new[key], old)),
        (Value::Array(new), Value::Array(old)) => {
            assert!(old.is_empty() || !new.is_empty(), "{old:?} is gone");
            new.iter()
                .zip(old)
                .for_each(|(new, old)| assert_extends(new, old));
        }
        _ => assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old)),
    }
}

fn load(folder: &Path, name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(folder.join(name)).unwrap()).unwrap()
}

fn sample(name: &str) -> Value {
    load(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats"),
        name,
    )
}

/// The sample is cut to the start of each ladder.
#[test]
fn tables_of_version_1_keep_their_keys() {
    let (stored, folder) = (sample("tables-1.json"), tempfile::tempdir().unwrap());
    let tolerance = stored["tolerance"].as_str().unwrap().parse().unwrap();
    matfun_gen::emit(&tolerance, matfun_gen::Format::Json, None, folder.path()).unwrap();
    assert_eq!(stored["version"], 1);
    assert_extends(&load(folder.path(), "tables.json"), &stored);
}

#[test]
fn a_rational_function_of_version_1_keeps_its_keys() {
    let found = matfun_gen::fit_rational("exp(-x)", ["0", "inf"], 9, false).unwrap();
    assert_extends(
        &serde_json::from_str(&found.to_json()).unwrap(),
        &sample("rational-1.json"),
    );
}

#[test]
fn a_scheme_of_version_1_keeps_its_meaning() {
    let stored = sample("scheme-1.json");
    let truth = reference::true_threshold(
        &expansion::polynomial(&stored),
        &reference::taylor(0),
        53,
        false,
    );
    let share = (expansion::number(&stored["theta"]) / truth).to_f64();
    assert!(
        stored["version"] == 1 && (1.0 - 1e-12..=1.0).contains(&share),
        "{share}"
    );

    let rung = matfun_gen::function_scheme("exp", 4, &"double".parse().unwrap()).unwrap();
    assert_extends(&serde_json::from_str(&rung.to_json()).unwrap(), &stored);
}
