//! Cases for rational functions from `fit_rational`, held to the proved error.

use std::path::Path;

use matfun_gen::{Code, Scalar, fit_rational};
use matfun_tests::square::{Square, Tested};

use crate::case::{Case, OUTSIDE_DOMAIN, Signature, Subject};
use crate::fitted::{case, turned};

/// Eigenvalues on many scales from the span's first end, at that end, and outside.
fn rational(
    folder: &Path,
    name: &str,
    (text, f): (&str, fn(f64) -> f64),
    ends: [&str; 2],
    poles: usize,
) -> Subject {
    let (found, file) = (
        fit_rational(text, ends, poles, false).unwrap(),
        folder.join(name).with_extension("json"),
    );
    std::fs::write(&file, found.to_json()).unwrap();
    let (scalar, unit) = if name.ends_with("32") {
        (Scalar::F32, f32::UNIT_ROUNDOFF)
    } else {
        (Scalar::F64, f64::UNIT_ROUNDOFF)
    };
    let [low, high] = ends.map(|end| end.parse::<f64>().unwrap());
    let limit = |values: &[f64]| {
        found.error() + 30.0 * unit * values.iter().fold(1.0, |most, x| x.abs().max(most))
    };
    let mut cases = Vec::new();
    for (n, share) in [(3, 1.0), (5, 1.0), (5, 0.1), (3, 1e-3), (7, 0.9)] {
        let values = [1.0, 1e-4, 0.3, 0.01, 0.003, 0.6, 0.05]
            .map(|t| low + t * share * (high - low).min(1e4));
        let mut case = case([n; 2], &values[..n], &values.map(f)[..n], 0.0, true);
        case.answers[0].1 = limit(&values) * (n as f64).sqrt();
        cases.push(case);
    }
    let steep = Square::real([
        [low, 0.0, 0.0],
        [0.0, low + 0.5, 0.0],
        [0.0, 0.0, high.min(1e5)],
    ]);
    cases.push(Case::answered(
        "the ends",
        &steep,
        &steep.map(|i, j, z| if i == j { f(z.re).into() } else { z }),
        2.0 * limit(&[]),
    ));
    let beyond = [0.05, 0.3, 1.0, 10.0, 1e4, 1e9, 1e20]
        .into_iter()
        .flat_map(|gap| [low - gap, high + gap]);
    for value in beyond.filter(|value| value.is_finite()) {
        let values = [low + 0.5, value, low + 0.25];
        cases.push(Case {
            answers: Vec::new(),
            refusals: &[OUTSIDE_DOMAIN],
            ..case([3; 2], &values, &values, 0.0, true)
        });
    }
    let turning = Square::real([[0.5, 30.0, 0.0], [-30.0, 0.5, 0.0], [0.0, 0.0, 0.5]]);
    cases.push(Case::refused(
        "complex eigenvalues",
        &turning,
        &[OUTSIDE_DOMAIN],
    ));
    Subject {
        name: name.to_owned(),
        scalar,
        signature: Signature::PLAIN,
        is_rectangular: false,
        takes_all_sizes: false,
        request: Box::new(move |language| Code::scheme(&file, language)),
        cases,
    }
}

pub fn subjects(folder: &Path) -> Vec<Subject> {
    let decay = ("exp(-x)", (|x| (-x).exp()) as fn(f64) -> f64);
    vec![
        rational(folder, "decay_f64", decay, ["0", "inf"], 14),
        rational(folder, "decay_f32", decay, ["0", "inf"], 7),
        rational(folder, "steep_f64", ("sqrt(x)", f64::sqrt), ["0", "1"], 12),
        turned(rational(
            folder,
            "step_c64",
            ("tanh(4*x)", |x| (4.0 * x).tanh()),
            ["-1", "1"],
            9,
        )),
    ]
}
