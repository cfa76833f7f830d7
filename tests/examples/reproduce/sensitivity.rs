//! The papers on derivatives, condition numbers and checks.

use matfun::{Function, Matrix};
use matfun_gen::{Entry, table_entry};
use matfun_tests::operators::Sparse;
use rug::Float;

use crate::figure::{Figure, number};
use crate::thresholds::{row, tolerance};

/// |exp(r(x)) − 1 − x| / |x| in units of u, from the 40 digits of the row's coefficients.
fn backward_error(row: &Entry, x: f64) -> f64 {
    let text = row.to_string();
    let value = |name: &str| {
        let line = text
            .lines()
            .find_map(|line| line.strip_prefix(name))
            .expect("the row has it");
        let coefficients = line
            .split_whitespace()
            .map(|c| Float::with_val(200, Float::parse(c).expect("a number")));
        coefficients
            .rev()
            .fold(Float::new(200), |sum, c| sum * x + c)
    };
    let error = (value("numerator") / value("denominator")).exp_m1() - x;
    (error.to_f64() / x).abs() / (f64::EPSILON / 2.0)
}

pub fn al_mohy_2013() -> Vec<Figure> {
    let entry =
        |degree| table_entry("log-pade", degree, None, &tolerance("double")).expect("a threshold");
    let degrees = [1, 9, 12, 16];
    let betas = degrees.map(|degree| entry(degree).figure("beta").expect("the table has β")[0]);
    let mut figures = row("β", &degrees, "2.11e-8 3.52e-1 5.30e-1 6.86e-1", betas);
    figures.extend([(3, "1.94e-2"), (5, "1.28e-1"), (7, "2.88e-1")].map(|(degree, printed)| {
        let row = entry(degree);
        let [theirs, ours] = [number(printed), row.theta()].map(|theta| backward_error(&row, -theta));
        let reason = format!("at the scalar −θ the backward error is {theirs:.0}u in print, and {ours:.2}u with ours");
        Figure::digits(format!("θ, degree {degree}"), printed, row.theta()).or_because(theirs > 2.0 && ours <= 1.001, reason)
    }));
    figures
}

pub fn deadman_2016() -> Vec<Figure> {
    let a = Matrix::from_fn(10, 10, |i, j| {
        f64::from(j == i + 1) + f64::EPSILON.sqrt() * f64::from((i, j) == (9, 0))
    });
    let mut figures = Vec::new();
    // The printed residual of the second is that of Schur–Parlett, which the paper shows to be unstable.
    for (identity, function, residual, bound) in [
        ("exp(A)·exp(−A)", Function::Exp, "2.2e-15", "7.1e-15"),
        ("sin² + cos²", Function::Cos, "3.1e-10", "8.0e-15"),
    ] {
        let result = matfun::evaluate(&a, function).expect("a result");
        let check = matfun::check(&a, function, &result).expect("a check");
        figures.push(Figure::at_most(
            format!("{identity}: residual"),
            residual,
            check.residual(),
        ));
        // Both are estimates.
        figures.push(Figure::within(
            3.0,
            format!("{identity}: its bound"),
            bound,
            check.bound(),
        ));
    }
    figures
}

/// The nine-point stencil on a grid of 30 by 30, times a factor.
pub fn gr_30_30(factor: f64) -> Sparse<f64> {
    let neighbours = |i: usize| {
        (0..900).filter(move |j: &usize| {
            (i / 30).abs_diff(j / 30) <= 1 && (i % 30).abs_diff(j % 30) <= 1
        })
    };
    Sparse::new(900, |i| {
        neighbours(i).map(move |j| (j, factor * if i == j { 8.0 } else { -1.0 }))
    })
}

pub fn deadman_2015() -> Vec<Figure> {
    let a = gr_30_30(2.0);
    let condition = matfun::action_condition(&a.csr(), Function::Exp, &[1.0; 900]);
    vec![Figure::within(
        1.1,
        "κ",
        "668",
        condition.expect("an estimate"),
    )]
}
