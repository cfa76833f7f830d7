//! The thresholds of a method, found from the outside: the norms at which its cost changes.

use matfun::{Error, Matrix, Report};
use matfun_gen::Tolerance;

use crate::figure::Figure;

/// The last norm of each degree that is taken without scaling, with its products.
///
/// The powers of the matrix [[0, x], [x, 0]] have the norms x^k, so every rule sees x.
pub fn measure(run: impl Fn(&Matrix<f64>) -> Result<Report, Error>) -> Vec<(f64, u32)> {
    let cost = |x: f64| {
        let report = run(&Matrix::from_fn(2, 2, |i, j| x * f64::from(i != j))).expect("a result");
        (report.products(), report.squarings())
    };
    let (mut found, mut low) = (Vec::new(), 1e-18_f64);
    while let first @ (products, 0) = cost(low) {
        let mut high = 100.0_f64;
        while high > low * (1.0 + 1e-15) {
            let middle = (low * high).sqrt();
            *(if cost(middle) == first {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        found.push((low, products));
        low = high * (1.0 + 1e-12);
    }
    found
}

/// One figure for each degree, beside the printed row.
pub fn row(
    name: &str,
    degrees: &[usize],
    printed: &str,
    ours: impl IntoIterator<Item = f64>,
) -> Vec<Figure> {
    let mut ours = ours.into_iter();
    let figure = |(degree, printed)| {
        Figure::digits(
            format!("{name}, degree {degree}"),
            printed,
            ours.next().unwrap_or(f64::NAN),
        )
    };
    degrees
        .iter()
        .zip(printed.split_whitespace())
        .map(figure)
        .collect()
}

pub fn norms(found: &[(f64, u32)]) -> impl Iterator<Item = f64> {
    found.iter().map(|&(norm, _)| norm)
}

pub fn products(degrees: &[usize], printed: &[u32], found: &[(f64, u32)]) -> Vec<Figure> {
    let figure = |(k, degree): (usize, &usize)| {
        Figure::count(
            format!("products, degree {degree}"),
            printed[k],
            found.get(k).map_or(0, |row| row.1),
        )
    };
    degrees.iter().enumerate().map(figure).collect()
}

pub fn tolerance(name: &str) -> Tolerance {
    name.parse().expect("a tolerance")
}
