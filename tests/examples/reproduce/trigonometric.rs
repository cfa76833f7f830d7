//! The papers on cos, sin and their relatives.

use std::f64::consts::PI;

use matfun::{Complex, Matrix, Method, Options};
use matfun_gen::{Parameter, table_entry_at};
use rug::{Float, ops::Pow};

use crate::figure::{Figure, Verdict, number};
use crate::thresholds::{measure, norms, products, row, tolerance};

fn of_cos(method: Method) -> Vec<(f64, u32)> {
    measure(|a| {
        Options::new()
            .method(method)
            .workspace()
            .cos_into(a, &mut a.clone())
    })
}

pub fn alonso_2017() -> Vec<Figure> {
    let printed = "6.661338018806219e-16 1.154075612730971e-07 2.491236564385514e-03 8.976968236812591e-02 \
                   1.189983654063290 4.924177884630485 16.06054585896760";
    let found = of_cos(Method::TaylorCos);
    row(
        "Θ",
        &[1, 2, 4, 6, 9, 12, 16],
        printed,
        norms(&found).map(|x| x * x),
    )
}

pub fn hargreaves_2005() -> Vec<Figure> {
    let found = of_cos(Method::PadeCosSin);
    let mut figures = row(
        "θ",
        &[2, 4, 6, 8, 12, 16],
        "6.1e-3 0.11 0.43 0.98 2.6 4.7",
        norms(&found),
    );
    // Hilbert's matrix with its first column and its rows scaled, so that its square is I.
    let factor = |i: usize| (1..=i).fold(-8.0, |d, k| -d * (64 - k * k) as f64 / (k * k) as f64);
    let entry = |i, j| if i == 0 { 1.0 } else { factor(i) } * if j == 0 { -8.0 } else { 1.0 } / (i + j + 1) as f64;
    let a = Matrix::from_fn(8, 8, |i, j| entry(i, j) * 8.0 * PI);
    let report = Options::new()
        .method(Method::PadeCosSin)
        .workspace()
        .cos_into(&a, &mut a.clone());
    let cost = report.map_or(0, |report| report.products() + 1);
    figures.push(Figure::count(
        "products and solves for 8π·invol(8)",
        10,
        cost,
    ));
    figures
}

pub fn seydaoglu_2021() -> Vec<Figure> {
    let (degrees, mut figures, mut tops) = ([4, 8, 16, 24], Vec::new(), Vec::new());
    for (name, bits, printed) in [
        ("θ in double", 53, "6.5633e-3 8.0438e-2 9.8108e-1 1.97"),
        ("θ in single", 24, "1.8709e-1 7.492e-1 2.9935 4.3819"),
    ] {
        let options = Options::new()
            .method(Method::JointCosSin)
            .tolerance(2_f64.powi(-bits));
        let found = measure(|a| {
            options
                .workspace()
                .sin_cos_into(a, &mut a.clone(), &mut a.clone())
        });
        figures.extend(row(name, &degrees, printed, norms(&found)));
        tops.push((figures.pop(), norms(&found).fold(0.0, f64::max)));
        figures.extend(products(&degrees, &[3, 4, 6, 7], &found));
    }
    // If an error starts with A^k, then 29 fewer bits multiply θ by 2^(29/k).
    let power = |double: f64, single: f64| (29.0 / (single / double).log2()).round();
    let evidence = [power(tops[0].1, tops[1].1), power(1.97, 4.3819)] == [23.0, 25.0];
    let reason = "the printed θ belong to an error in A^25. But z₅ and z₆ both multiply the cosine, so the sine has 11 free coefficients and an error in A^23";
    figures.extend(
        tops.into_iter()
            .filter_map(|(top, _)| Some(top?.or_because(evidence, reason))),
    );
    figures
}

/// The printed Θ come from a cut series and a zero finder, so nine digits are compared.
pub fn tung_2020() -> Vec<Figure> {
    let options = Options::new().method(Method::TaylorWave);
    let found = measure(|a| {
        options
            .workspace()
            .wave_into(a, 1.0, &mut a.clone(), &mut a.clone())
    });
    let printed = "4.307691257e-5 1.319680930e-2 1.895232414e-1 1.58862738 5.68616508";
    let mut figures = row("Θ", &[2, 4, 6, 9, 12], printed, norms(&found));
    let (ours, reason) = (
        norms(&found).fold(0.0, f64::max),
        "the series of the error diverges from π² = 9.87, and ours is within 2% of that",
    );
    let last = Figure::digits("Θ, degree 16", "10.447593515", ours);
    figures.push(last.or_because((0.98..1.0).contains(&(ours / (PI * PI))), reason));
    figures
}

/// For (31) of Bader and others with the coefficients of (30), in units of u.
fn error_of_printed_sine(x: f64) -> f64 {
    let x = Float::with_val(200, x);
    let powers = [0, 2, 4, 6].map(|k| x.clone().pow(k));
    let sum = |printed: &str, basis: &[Float]| {
        let terms = printed.split_whitespace().zip(basis);
        terms.fold(Float::new(200), |sum, (c, term)| {
            sum + Float::with_val(200, Float::parse(c).expect("a number")) * term
        })
    };
    let [b1, b2, b3, b4] = [
        "0.39272620931352327385 -0.08760637124112618048 0.01962064507143601071 -0.00013421604022829771",
        "0.2 -0.54235659842328961975 0.00679 -0.00002902999756981724",
        "0.68566773555140770915 -0.02578520551577453856 0.00019815665089300452 -1.10083330495602029332e-6",
        "0 -0.03931944346958836562 0.00017839382197658767 -1.06908694221941432625e-6",
    ]
    .map(|printed| sum(printed, &powers));
    let d6 = b3 + b4.square();
    let cosine = b1 + (b2 + &d6) * &d6;
    let basis = [&powers[..], &[d6, cosine.clone()]].concat();
    let [outer, inner] = [
        "-0.01238438326981811663 -0.06180067679127220638 0.00046275599640408615 -9.92990416300441584763e-6 \
         1.26307934615308708610 9.10439014880980346565e-15",
        "0.14610549096048524519 0.00087697762149660844 4.12092186281469998191e-6 2.23743615053828476204e-8 \
         0.00033015662857238333 -2.405371071766852323329e-7",
    ]
    .map(|printed| sum(printed, &basis));
    ((outer + inner * cosine) * &x - x.sin()).to_f64().abs() / (f64::EPSILON / 2.0)
}

pub fn bader_2022() -> Vec<Figure> {
    let options = Options::new().method(Method::ChebyshevUnitary);
    let complex = measure(|a| {
        let h = Matrix::from_fn(2, 2, |i, j| Complex::from(a[(i, j)]));
        options.workspace().unitary_into(&h, None, &mut h.clone())
    });
    let real = measure(|a| {
        options
            .workspace()
            .unitary_into(a, None, &mut Matrix::zeros(2, 2))
    });
    let degrees = [5, 8, 9, 16, 24, 24];
    let mut figures = row(
        "θ for complex H",
        &[2, 4, 8, 12, 18],
        "1.38e-5 2.92e-3 0.1295 0.636 2.212",
        norms(&complex),
    );
    let mut thetas = row(
        "θ for real H",
        &degrees,
        "1.17e-2 0.068 0.214 0.7563 2.1556 4.574",
        norms(&real),
    );
    let reason = "the authors fix one coefficient of the sine, with which we cancel one more term";
    thetas[3] = thetas[3].clone().or_because(real[3].0 > 0.7563, reason);
    let error = error_of_printed_sine(1.6);
    let reason = format!(
        "the printed scheme does not reach its θ either: at 1.6 its sine is off by {error:.0}u"
    );
    thetas[4] = thetas[4]
        .clone()
        .or_because(error > 10.0 && real[4].0 > 1.6, reason);
    figures.extend(thetas);
    figures.extend(products(&degrees, &[3, 4, 5, 6, 7, 8], &real));
    figures
}

pub fn defez_2019() -> Vec<Figure> {
    // The constant term of the centred series misses double precision at this degree.
    let series = |table, last, t| {
        let row = table_entry_at(
            table,
            25,
            Some(last),
            &Parameter::T(t),
            &tolerance("single"),
        );
        row.expect("a threshold").numerator()
    };
    let (plain, centred) = (
        series("cos-bernoulli", 27, 1.0),
        series("cos-bernoulli-centred", 26, 2.0),
    );
    let mut figures = Vec::from(
        [
            (6, &plain, 16, "4.779477334567797e-14"),
            (6, &plain, 20, "4.110320556779777e-19"),
            (6, &plain, 24, "1.613667223591245e-24"),
            (8, &centred, 16, "4.779467650734273e-14"),
            (8, &centred, 20, "4.109509217914593e-19"),
            (8, &centred, 24, "1.582268801402494e-24"),
        ]
        .map(|(series, ours, k, printed)| {
            Figure::digits(format!("series ({series}), a{k}"), printed, ours[k])
        }),
    );
    let is_even = centred.iter().skip(1).step_by(2).all(|&c| c == 0.0);
    let odd = Figure::digits("series (8), a1", "2.200931543663476e-25", centred[1]);
    figures.push(odd.or_because(
        is_even,
        "the series is even, so the printed odd terms are rounding errors",
    ));
    figures
}

pub fn defez_2022() -> Vec<Figure> {
    let rows = [
        (2, 3645.569817, "1.0854e-5", "1.8509e-6"),
        (4, 130.7978189, "7.0721e-2", "3.8103e-3"),
        (6, 31.000301, "1.0248e-1", "8.9417e-2"),
        (9, 17.6070401, "1.2330", "1.1839"),
        (12, 10.200005, "4.8401", "5.0163"),
        (16, 7.90802004, "16.851", "17.588"),
    ];
    let figures = rows.map(|(degree, lambda, z, theta)| {
        let row = table_entry_at(
            "cosh-hermite",
            degree,
            None,
            &Parameter::Lambda(lambda),
            &tolerance("double"),
        );
        let row = row.expect("a threshold");
        let ours = row.figure("z").expect("the table has z")[0];
        let is_misprint = Figure::digits("", z, 10.0 * ours).verdict != Verdict::Fails;
        [
            Figure::digits(format!("z, degree {degree}"), z, ours).or_because(
                is_misprint,
                "the digits agree, and the exponent is a misprint",
            ),
            Figure::digits(format!("Θ, degree {degree}"), theta, row.theta()).or_because(
                row.theta() > number(theta),
                "the printed one is safe, but the whole series proves more",
            ),
        ]
    });
    figures.into_iter().flatten().collect()
}
