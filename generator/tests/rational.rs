//! `matfun-gen fit --poles`, against known best errors and dense samples in MPFR.

use rug::{Complex, Float};
use serde_json::Value;
use std::process::Command;

const BITS: u32 = 320;

type Reference = fn(Float) -> Float;

/// The status, and what goes to standard output or else to standard error.
fn run(arguments: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_matfun-gen"))
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let text = if output.status.success() {
        output.stdout
    } else {
        output.stderr
    };
    (
        output.status.code().unwrap(),
        String::from_utf8(text).unwrap(),
    )
}

fn number(value: &Value) -> Float {
    Float::with_val(BITS, Float::parse(value.as_str().unwrap()).unwrap())
}

/// The largest error of the JSON's function, at points that crowd toward both ends.
fn sampled_error(fit: &Value, function: Reference) -> f64 {
    let roots = |key: &str| {
        Vec::from_iter(
            (fit[key].as_array().unwrap().iter())
                .map(|z| Complex::with_val(BITS, (number(&z[0]), number(&z[1])))),
        )
    };
    let (zeros, poles, scale) = (roots("zeros"), roots("poles"), number(&fit["scale"]));
    let [low, high] = [0, 1].map(|end| number(&fit["domain"]["interval"][end]));
    let error = |step: i32| {
        let odds = (Float::with_val(BITS, step) / 50u32).exp();
        let x = match [low.is_finite(), high.is_finite()] {
            [true, true] => (high.clone() * &odds + &low) / (odds + 1u32),
            [true, false] => odds + &low,
            _ => -odds + &high,
        };
        let factors = zeros
            .iter()
            .zip(&poles)
            .map(|(zero, pole)| (zero.clone() - &x) / (pole.clone() - &x));
        let (value, exact) = (
            factors.fold(Complex::with_val(BITS, &scale), |all, factor| all * factor),
            function(x),
        );
        let unit = if fit["relative"] == true {
            exact.clone()
        } else {
            Float::with_val(BITS, 1)
        };
        ((value - exact) / unit).abs().real().to_f64()
    };
    (-2500..=1500).map(error).fold(0.0, f64::max)
}

/// The proved error, which must hold on the samples and lie within 1% of them.
fn fitted(arguments: &str, function: Reference) -> f64 {
    let (status, text) = run(&format!("fit {arguments} --json"));
    assert_eq!(status, 0, "{arguments}: {text}");
    let fit: Value = serde_json::from_str(&text).unwrap();
    let (bound, sampled) = (
        number(&fit["error"]).to_f64(),
        sampled_error(&fit, function),
    );
    assert!(
        sampled <= bound && bound <= 1.01 * sampled,
        "{arguments}: {bound:e} against {sampled:e}"
    );
    bound
}

/// The figures are those of Carpenter, Ruttan and Varga (1984).
#[test]
fn the_exponential_on_a_half_line_has_the_known_least_errors() {
    for (poles, known) in [(14, 1.832e-14), (16, 2.125e-16)] {
        let error = fitted(&format!("exp(-x) --interval 0,inf --poles {poles}"), |x| {
            (-x).exp()
        });
        assert!(
            (0.999..1.005).contains(&(error / known)),
            "{poles}: {error:e}"
        );
    }
    let error = fitted("exp(1000*(x-2)) --interval -inf,2 --poles 7", |x| {
        ((x - 2u32) * 1000u32).exp()
    });
    assert!((0.999..1.005).contains(&(error / 1.087e-7)), "{error:e}");
}

#[test]
fn the_square_root_is_near_stahls_asymptote() {
    let error = fitted("sqrt(x) --interval 0,1 --poles 20", Float::sqrt);
    let asymptote = 8.0 * (-std::f64::consts::PI * 40_f64.sqrt()).exp();
    assert!((0.5..1.0).contains(&(error / asymptote)), "{error:e}");
}

#[test]
fn other_ends_and_symmetries_have_sharp_bounds() {
    let cases: [(_, Reference, _); 7] = [
        (
            "x*log(x) --interval 0,1 --poles 8",
            |x| x.clone().ln() * x,
            1e-6,
        ),
        (
            "sqrt(0.1-x) --interval 0,0.1 --poles 6",
            |x| (Float::with_val(BITS, 10).recip() - x).sqrt(),
            1e-4,
        ),
        (
            "1/sqrt(1+x) --interval 0,inf --poles 4",
            |x| (x + 1u32).recip_sqrt(),
            1e-3,
        ),
        (
            "1/(1+exp(x-3)) --interval 0,inf --poles 8",
            |x| ((x - 3u32).min(&Float::with_val(53, 1e5)).exp() + 1u32).recip(),
            1e-5,
        ),
        (
            "tanh(4*x) --interval -1,1 --poles 5",
            |x| (x * 4u32).tanh(),
            1e-4,
        ),
        (
            "x^(-1/2) --interval 1e-8,1 --poles 10 --relative",
            Float::recip_sqrt,
            1e-3,
        ),
        (
            "exp(-x) --interval 0,40 --poles 10 --relative",
            |x| (-x).exp(),
            1e-3,
        ),
    ];
    for (arguments, function, most) in cases {
        let error = fitted(arguments, function);
        assert!(error < most, "{arguments}: {error:e}");
    }
    let (_, summary) = run("fit 1/(1+25*x^2) --interval -1,1 --poles 9");
    assert!(
        summary.contains(": 2 poles") && summary.contains("± 2.0000000000000000e-1i"),
        "{summary}"
    );
}

#[test]
fn a_refusal_names_its_cause() {
    for (arguments, status, cause) in [
        (
            "log(x) --interval 0,1 --poles 3",
            1,
            "no finite limit at x = 0",
        ),
        (
            "exp(x) --interval 0,inf --poles 3",
            1,
            "no finite limit at x = inf",
        ),
        (
            "1/(x-5) --interval 0,inf --poles 3",
            1,
            "has a pole at x = 5",
        ),
        ("exp(-x)+1/(x-5e6) --interval 0,inf --poles 3", 1, "no "),
        (
            "exp(-x) --interval 0,inf --poles 3 --relative",
            1,
            "has the limit 0",
        ),
        ("exp(-x) --interval -inf,inf --poles 3", 1, "a half-line is"),
        ("exp(-x) --interval 0,inf --products 3", 1, "give --poles"),
        ("exp(-x) --interval 0,inf --poles 0", 1, "from 1 to 32"),
        ("exp(-x) --interval 0,inf --poles 33", 1, "from 1 to 32"),
        ("exp(-x) --disc 1 --poles 3", 2, "cannot be used with"),
    ] {
        let (found, message) = run(&format!("fit {arguments}"));
        assert!(
            found == status && message.contains(cause),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn the_stored_sample_keeps_its_meaning_and_a_damaged_one_is_refused() {
    let text = include_str!("../../tests/formats/rational-1.json");
    let stored: Value = serde_json::from_str(text).unwrap();
    let bound = text.parse::<matfun_gen::RationalFit>().unwrap().error();
    assert!((0.99..=1.0).contains(&(sampled_error(&stored, |x| (-x).exp()) / bound)));
    for (place, value, cause) in [
        ("/version", "2", "reads version 1"),
        ("/poles/0/1", "7", "conjugate"),
        ("/poles", "[]", "1 to 32"),
        ("/poles", r#"[["-1", "0"]]"#, "as many"),
        ("/scale", r#""NaN""#, "`scale`"),
        ("/domain/interval/0", "-100", "lies in its `domain`"),
        ("/error", "-1", "negative"),
    ] {
        let mut damaged = stored.clone();
        *damaged.pointer_mut(place).unwrap() = serde_json::from_str(value).unwrap();
        let message = damaged
            .to_string()
            .parse::<matfun_gen::RationalFit>()
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{place}: {message}");
    }
}
