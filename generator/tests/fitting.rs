//! Fits to expressions, against Chebyshev interpolation and dense samples in MPFR.

mod scalars;

use matfun_gen::{Budget, Domain, FloatType, Goal, fit};
use rug::{Complex, Float, ops::Pow};
use scalars::{BITS, Lists, assert_sharp, json, number, points};
use serde_json::Value;

type Reference = fn(Complex) -> Complex;

const FUNCTIONS: [(&str, [&str; 2], Reference); 10] = [
    ("exp(x)", ["-1", "1"], Complex::exp),
    ("log(x)", ["0.1", "1"], Complex::ln),
    ("1/(1+exp(8*x))", ["-1", "1"], |x| {
        ((x * 8u32).exp() + 1u32).recip()
    }),
    ("1/(1+25*x^2)", ["-1", "1"], |x| {
        (x.square() * 25u32 + 1u32).recip()
    }),
    ("sqrt(x)", ["0.01", "1"], Complex::sqrt),
    ("cos(10*x+1)", ["-1", "1"], |x| (x * 10u32 + 1u32).cos()),
    ("erf(x)", ["-2", "3"], |x| x.real().clone().erf().into()),
    ("exp(-x)", ["0", "40"], |x| (-x).exp()),
    ("atan(x)", ["-1", "4"], Complex::atan),
    ("exp(sin(3*x))", ["-1", "2"], |x| (x * 3u32).sin().exp()),
];

fn on_interval(function: &str, [low, high]: [&str; 2]) -> Goal {
    Goal::new(function, Domain::interval(low, high).unwrap()).unwrap()
}

fn fitted(goal: &Goal, products: usize) -> Value {
    let scheme = json(&fit(goal, Budget::Products(products)).unwrap());
    assert!(scheme["products"].as_u64().unwrap() <= products as u64);
    scheme
}

/// The error of interpolation at the zeros of T_(degree + 1), by the barycentric formula.
fn chebyshev_error(scheme: &Value, function: Reference, degree: u32) -> f64 {
    let nodes = points(scheme, 2 * degree + 2)
        .into_iter()
        .skip(1)
        .step_by(2);
    let node = |(k, x): (u32, Complex)| {
        let sine = (Float::with_val(BITS, 2 * k + 1) / (2 * degree + 2)).sin_pi();
        (
            if k % 2 == 0 { sine } else { -sine },
            function(x.clone()),
            x,
        )
    };
    let nodes: Vec<_> = (0..).zip(nodes).map(node).collect();
    let error = |x: Complex| {
        let (mut above, mut below) = (Complex::new(BITS), Complex::new(BITS));
        for (weight, value, node) in &nodes {
            let term = (x.clone() - node).recip() * weight;
            above += &term * value;
            below += term;
        }
        (above / below - function(x)).abs().real().to_f64()
    };
    points(scheme, 401)
        .into_iter()
        .map(error)
        .fold(0.0, f64::max)
}

/// The bound, the sample and the error of Chebyshev interpolation, which the bound must not exceed.
fn against_chebyshev(index: usize, products: usize, degree: u32) -> [f64; 3] {
    let (text, ends, function) = FUNCTIONS[index];
    let scheme = fitted(&on_interval(text, ends), products);
    let [bound, sampled] = assert_sharp(&scheme, function, 3000);
    let chebyshev = chebyshev_error(&scheme, function, degree);
    assert!(
        bound <= chebyshev,
        "{text}: {bound:e} against {chebyshev:e}"
    );
    [bound, sampled, chebyshev]
}

#[test]
fn five_products_beat_chebyshev_interpolation_of_degree_16() {
    for index in 0..4 {
        against_chebyshev(index, 5, 16);
    }
}

#[test]
fn six_products_beat_degree_24() {
    against_chebyshev(5, 6, 24);
}

/// Prints the table of `docs/reference/fitting.md`.
#[test]
#[ignore = "takes three minutes of processor time"]
fn ten_functions_beat_degrees_16_24_and_30() {
    for (index, (text, [low, high], _)) in FUNCTIONS.iter().enumerate() {
        let (mut row, mut widest) = (format!("| `{text}` | [{low}, {high}] |"), 1.0_f64);
        for (products, degree) in [(5, 16), (6, 24), (7, 30)] {
            let [bound, sampled, chebyshev] = against_chebyshev(index, products, degree);
            row += &format!(" {bound:.1e} | {chebyshev:.1e} |");
            widest = widest.max(bound / sampled);
        }
        println!("{row} {widest:.4} |");
    }
}

#[test]
fn the_square_root_on_a_disc_beats_the_published_graph() {
    let goal = Goal::new("sqrt(1+x)", Domain::disc("0.5").unwrap()).unwrap();
    let [bound, _] = assert_sharp(&fitted(&goal, 5), |x| (x + 1u32).sqrt(), 1000);
    assert!(bound <= 3.2e-9, "{bound:e}");
}

#[test]
fn a_relative_fit_has_the_smaller_relative_error() {
    let goal = on_interval("exp(x)", ["-4", "4"]);
    let [bound, _] = assert_sharp(&fitted(&goal.clone().relative(), 3), Complex::exp, 1000);
    let mut absolute = fitted(&goal, 3);
    absolute["relative"] = true.into();
    assert!(5.0 * bound < scalars::sampled_error(&absolute, Complex::exp, 1000));
}

#[test]
fn a_singularity_that_cancels_at_zero_is_no_obstacle() {
    let goal = Goal::new("(exp(x) - 1 - x)/x^2", Domain::disc("2").unwrap()).unwrap();
    assert_sharp(
        &fitted(&goal, 3),
        |x| (x.clone().exp() - 1u32 - &x) / x.square(),
        500,
    );
    assert_sharp(
        &fitted(&on_interval("sin(x)/x", ["-5", "5"]), 3),
        |x| x.clone().sin() / x,
        501,
    );
}

#[test]
fn a_tolerance_gets_the_fewest_products_that_meet_it() {
    let goal = on_interval("x^(1/3)", ["1", "2"]);
    for tolerance in [1e-1, 1e-3, 1e-7, 1e-11] {
        let scheme = json(&fit(&goal, Budget::Tolerance(tolerance)).unwrap());
        let [bound, _] = assert_sharp(&scheme, |x| x.pow(Float::with_val(BITS, 3).recip()), 500);
        let fewer = (scheme["products"].as_u64().unwrap() as usize).checked_sub(1);
        assert!(bound <= tolerance);
        assert!(fewer.is_none_or(|fewer| number(&fitted(&goal, fewer)["error"]) > tolerance));
    }
}

#[test]
fn polynomials_and_constants_take_only_the_products_that_they_need() {
    for (text, products) in [
        ("pi", 0),
        ("sin(x)^2 + cos(x)^2 - 1", 0),
        ("2*x - 1/3", 0),
        ("(x - 1)^4", 2),
    ] {
        let scheme = fitted(&on_interval(text, ["-1", "2"]), 5);
        assert!(
            scheme["products"] == products && number(&scheme["error"]) < 1e-70,
            "{text}"
        );
    }
}

#[test]
fn many_products_reach_a_high_degree() {
    let function: Reference = |x| (x * 20u32 - 3u32).tanh();
    let scheme = fitted(&on_interval("tanh(20*x - 3)", ["-1", "1"]), 21);
    let [bound, _] = assert_sharp(&scheme, function, 4000);
    assert!(bound < chebyshev_error(&scheme, function, 132));
    assert!(number(&scheme["bounds"]["rounding"]) < 1e-12);
}

#[test]
fn the_bound_with_rounding_covers_real_single_precision() {
    let goal = on_interval("log(x)", ["0.5", "2"]).scalar(FloatType::F32);
    let found = fit(&goal, Budget::Tolerance(1e-5)).unwrap();
    let lists = Lists::new(&json(&found));
    assert!(lists.0.iter().flatten().all(|c| *c == c.to_f32()));
    let combine =
        |list: &[Float], basis: &[f32]| list.iter().zip(basis).map(|(c, b)| c.to_f32() * b).sum();
    let error = |step: u16| {
        let x = 0.5 + 1.5 * f32::from(step) / 20000.0;
        (f64::from(lists.run([1.0, x], combine, |left, right| left * right)) - f64::from(x).ln())
            .abs()
    };
    let (worst, bound) = (
        (0..=20000).map(error).fold(0.0, f64::max),
        found.error_with_rounding().unwrap(),
    );
    assert!(
        found.error().unwrap() < worst && worst <= bound && bound <= 1e-5,
        "{worst:e}, {bound:e}"
    );
}

#[test]
fn singularities_and_hopeless_tolerances_are_named() {
    let disc = |function, radius| Goal::new(function, Domain::disc(radius).unwrap()).unwrap();
    let line = |function| on_interval(function, ["-1", "2"]);
    for (goal, cause) in [
        (line("1 + log(x)"), "`log(x)` has a branch point at x = 0"),
        (line("sqrt(2 - x)"), "branch point at x = 2"),
        (line("asin(x - 0.5)"), "branch point at x = -0.5"),
        (line("tan(x)"), "pole at x = 1.5708"),
        (line("1/(x^2 - 2*x + 1)"), "pole at x = 1"),
        (line("sin(x)/x^2"), "pole at x = 0"),
        (line("exp(x) + 1e-40/(x - 1/3)"), "pole at x = 0.333333"),
        (line("sin(x - 1)/(x - 1)"), "is 0/0 at x = 1"),
        (line("sin(x - 1)/(x - 1)^2"), "pole at x = 1"),
        (line("log(x - 3)"), "on its branch cut"),
        (line("x - 1").relative(), "zero at x = 1"),
        (line("exp(1000*x)"), "size"),
        (line("sin(1e6*x)"), "too fast"),
        (line("exp(x)").scalar(FloatType::F32), "f32 alone"),
        (line("sqrt(x + 1.000001)"), "40 products"),
        (disc("1/(1 + x^2)", "1"), "pole at x = ±1i"),
        (disc("sqrt(1 + x)", "2"), "branch point at x = -1"),
        (disc("atan(2*x)", "1"), "branch point at x = ±0.5i"),
    ] {
        let message = fit(&goal, Budget::Tolerance(1e-10))
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{goal}: {message}");
    }
}

#[test]
fn an_entire_function_is_not_refused() {
    let square = fit(&on_interval("x^(4/2)", ["-1", "2"]), Budget::Products(1)).unwrap();
    assert!(square.error().unwrap() < 1e-60);

    let wave = fit(
        &on_interval("cos(sqrt(x))", ["-5", "9"]),
        Budget::Products(2),
    )
    .unwrap();
    // Of the Chebyshev series, the term of degree 5 is about 2·3.5⁵/10! = 2.9e-4.
    assert!((2e-4..4e-4).contains(&wave.error().unwrap()), "{wave}");

    // erfc(20) = 5.3958656116079009e-176, by its asymptotic series.
    let goal = on_interval("erfc(x)", ["20", "20.001"]).relative();
    let constant = "5.3958656116079009e-176".parse().unwrap();
    let error = matfun_gen::certify(&constant, &goal)
        .unwrap()
        .error()
        .unwrap();
    assert!(
        (error / 0.040_05_f64.exp_m1() - 1.0).abs() < 0.005,
        "{error}"
    );
}

#[test]
fn a_relative_fit_over_many_decades_takes_squarings() {
    let cases: [(_, _, Reference, _, _); 2] = [
        ("exp(-x)", "40", |x| (-x).exp(), 6, 3.3e-7),
        (
            "-erfc(x)",
            "6",
            |x| (-x.real().clone().erfc()).into(),
            5,
            0.06,
        ),
    ];
    for (function, end, reference, products, most) in cases {
        let scheme = fitted(&on_interval(function, ["0", end]).relative(), products);
        assert!(
            assert_sharp(&scheme, reference, 3000)[0] < most,
            "{function}"
        );
    }
}

#[test]
fn a_multiple_of_a_root_in_a_cosine_is_no_branch_point() {
    let cases: [(_, Reference); 2] = [
        ("cos(2*sqrt(x))", |x| (x.sqrt() * 2u32).cos()),
        ("cosh(-sqrt(x)*(1+x)/3)", |x| {
            (x.clone().sqrt() * (x + 1u32) / 3u32).cosh()
        }),
    ];
    for (function, reference) in cases {
        let scheme = fitted(&on_interval(function, ["-1", "1"]), 2);
        assert!(
            assert_sharp(&scheme, reference, 1000)[0] < 1e-2,
            "{function}"
        );
    }
}

#[test]
fn a_fit_that_breaks_down_is_an_error() {
    let goal = on_interval("exp(-x)", ["0", "40"]).relative();
    let message = fit(&goal, Budget::Products(2)).unwrap_err().to_string();
    assert!(message.contains("breaks down"), "{message}");

    // One product is exact, but its terms are 10⁹ times as large as the value.
    let goal = on_interval("(x-1e9)^2", ["999999999", "1000000001"]);
    let message = fit(&goal, Budget::Tolerance(1e-9)).unwrap_err().to_string();
    assert!(message.contains("rounding in f64"), "{message}");
}

#[test]
fn a_narrow_feature_does_not_hide_between_the_points_of_a_fit() {
    let error = |function, ends, products| {
        let found = fit(&on_interval(function, ends), Budget::Products(products));
        found.unwrap().error().unwrap()
    };
    // Half the height of the step, and of the peak, is the error of a constant.
    assert!(error("1/(1+exp(1000*(x-0.1)))", ["-1", "1"], 3) < 0.5);
    assert!(error("1/(x^2-x+1)", ["-100", "100"], 1) < 0.7);
}
