//! The report's plots: what a norm costs, and how the error grows with it.

use super::plot::{Axis, Curve, figure};
use crate::certify::Rung;
use crate::error::Error;
use crate::ladder::Ladder;
use crate::math::Tolerance;
use crate::published::table_threshold;
use crate::scheme::{PRECISION, expansion};
use rug::{Complex, Float};

/// A linear solve costs this many products.
const SOLVE: f64 = 4.0 / 3.0;

/// The fewest products for a norm, from pairs of products and θ, with squarings.
fn cost<'a>(name: &str, rungs: Vec<(f64, f64)>) -> Curve<'a> {
    let fewest = move |norm: f64| {
        let costs = rungs
            .iter()
            .map(|(products, theta)| products + (norm / theta).log2().ceil().max(0.0));
        costs.fold(f64::INFINITY, f64::min)
    };
    (name.to_owned(), Box::new(fewest))
}

/// The products of exp's ladder beside those of the Padé and Taylor methods.
pub fn products(exp: &Ladder, tolerance: &Tolerance) -> Result<String, Error> {
    let method = |table: &str, degrees: [usize; 5], first: f64| {
        let rung = |(index, degree)| {
            let theta = table_threshold(table, degree, None, tolerance)?.to_f64();
            Ok((first + f64::from(index), theta))
        };
        (0..5)
            .zip(degrees)
            .map(rung)
            .collect::<Result<Vec<_>, Error>>()
    };
    let ours = exp
        .rungs
        .iter()
        .map(|rung| (rung.scheme.steps.len() as f64, rung.theta.to_f64()));
    let curves = [
        cost("matfun", ours.collect()),
        cost(
            "Padé up to 13, a solve as 4/3",
            method("exp-pade", [3, 5, 7, 9, 13], 2.0 + SOLVE)?,
        ),
        cost(
            "Taylor up to degree 18",
            method("exp-taylor", [2, 4, 8, 12, 18], 1.0)?,
        ),
    ];
    let x = Axis {
        label: "‖A‖",
        range: -3..=3,
        logarithmic: true,
    };
    let y = Axis {
        label: "matrix products",
        range: 0..=16,
        logarithmic: false,
    };
    Ok(figure(&format!("exp, {tolerance}"), &x, &y, &curves))
}

/// The error at a norm, given the approximant.
type Deviation = fn(Float, &dyn Fn(Complex) -> Complex) -> Complex;

/// For each function that is plotted: its caption, its axis and its error.
const DEVIATIONS: [(&str, &str, &str, Deviation); 3] = [
    ("exp", "relative backward error", "x", |x, p| {
        (p(x.clone().into()).ln() - &x) / x
    }),
    ("cos", "error in cos √y", "y", |y, p| {
        p(y.clone().into()) - y.sqrt().cos()
    }),
    ("unitary", "error in exp(iy)", "y", |y, p| {
        let x = Complex::from(y).mul_i(false);
        p(x.clone()) - x.exp()
    }),
];

fn error<'a>(rung: &Rung, deviation: Deviation) -> Curve<'a> {
    let polynomial = expansion::polynomials(&rung.with_constant).remove(0);
    let at = move |norm: f64| {
        let approximant = |x: Complex| {
            let terms = polynomial.iter().rev();
            terms.fold(Complex::new(PRECISION), |sum, c| sum * &x + c)
        };
        let deviation = deviation(Float::with_val(PRECISION, norm), &approximant);
        deviation.abs().real().to_f64()
    };
    (rung.name.clone(), Box::new(at))
}

/// The errors of the unrounded schemes on scalars, for a tolerance near double precision.
pub fn errors(ladders: &[Ladder], tolerance: &Tolerance) -> String {
    let mut figures = String::new();
    for (name, meaning, label, deviation) in DEVIATIONS {
        let rungs = ladders
            .iter()
            .filter(|ladder| ladder.function.name == name)
            .flat_map(|ladder| &ladder.rungs);
        let mut curves: Vec<_> = rungs.map(|rung| error(rung, deviation)).collect();
        curves.push(("tolerance".to_owned(), Box::new(|_| tolerance.to_f64())));
        let x = Axis {
            label,
            range: -5..=2,
            logarithmic: true,
        };
        let y = Axis {
            label: meaning,
            range: -24..=-8,
            logarithmic: true,
        };
        figures += &figure(&format!("{name}, {tolerance}"), &x, &y, &curves);
    }
    figures
}
