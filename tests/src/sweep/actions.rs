//! Puts one problem to every route to f(A)·V, and holds each answer to its own estimate.

use fastrand::Rng;
use matfun::sparse::{Csr, MatrixFree, Number, Operator, Report};
use matfun::{Error, Function, Matrix, Method, Options};

use crate::limits;
use crate::square::{Entry, Square, Tested, length};

/// A route that cannot take the dense function gets this many products, or it would take seconds.
const BUDGET: u64 = 4000;
/// Ones, a unit vector, small integers, and irregular entries. From four on they share their passes.
const COLUMNS: usize = 4;

/// What the products with one matrix function are held to.
pub struct Truth<'a> {
    /// f(A), or its derivative.
    pub value: &'a Square,
    /// The change of the value that rounding and the tolerance explain, at a factor of 1.
    pub noise: f64,
}

pub struct Answer<T> {
    route: String,
    /// The automatic choice has all routes to choose from. Others may refuse.
    is_automatic: bool,
    v: Matrix<T>,
    result: Result<(Matrix<T>, Report), Error>,
}

/// Starts, columns and values.
fn compress<T: Tested>(a: &Square) -> (Vec<usize>, Vec<usize>, Vec<T>) {
    let stored =
        Vec::from_iter((0..a.n * a.n).filter(|at| a.at(at / a.n, at % a.n) != Entry::ZERO));
    (
        Vec::from_iter((0..=a.n).map(|row| stored.partition_point(|at| at / a.n < row))),
        Vec::from_iter(stored.iter().map(|at| at % a.n)),
        Vec::from_iter(stored.iter().map(|at| T::nearest(a.at(at / a.n, at % a.n)))),
    )
}

/// The seed picks one of the columns, or the whole block.
fn vectors<T: Tested>(n: usize, seed: u64) -> Matrix<T> {
    let mut rng = Rng::with_seed(seed);
    let (chosen, unit) = (rng.usize(..=COLUMNS), rng.usize(..n));
    let kinds = if chosen == COLUMNS {
        0..COLUMNS
    } else {
        chosen..chosen + 1
    };
    Matrix::from_fn(n, kinds.len(), |row, column| {
        T::nearest(match kinds.start + column {
            0 => Entry::ONE,
            1 => f64::from(row == unit).into(),
            2 => f64::from(rng.i32(-3..=3)).into(),
            _ => Entry::new(rng.f64() - 0.5, rng.f64() - 0.5),
        })
    })
}

pub fn answers<T: Tested + Number>(
    function: Function,
    options: &Options,
    a: &Square,
    seed: u64,
) -> Vec<Answer<T>> {
    let (n, (starts, columns, values), v) = (a.n, compress::<T>(a), vectors::<T>(a.n, seed));
    let stored = Csr::new(&starts, &columns, &values).expect("the entries are finite");
    let bare = MatrixFree::new(n, |x, y| stored.apply(x, y));
    let limited = options.max_products(BUDGET);
    // The dense function needs room for 2n vectors.
    let narrow = limited.max_vectors((2 * n - 1).max(4));
    let on_grid = |options: &Options| {
        let found = options.action_grid(&stored, function, &[0.5, 1.0, 0.25, 0.75], &v);
        found.map(|(mut results, report)| (results.swap_remove(1), report))
    };
    // The second product takes what the first has kept.
    let prepared = || {
        let mut step = options.prepare(&stored, function, 1.0)?;
        step.apply(&v)?;
        Ok((step.apply(&v)?, step.report()))
    };
    let mut all = vec![
        ("prepared".into(), true, prepared()),
        (
            "stored".to_string(),
            true,
            options.action(&stored, function, 1.0, &v),
        ),
        (
            "matrix-free".into(),
            true,
            options.action(&bare, function, 1.0, &v),
        ),
        (
            "stored, never dense".into(),
            false,
            narrow.action(&stored, function, 1.0, &v),
        ),
        (
            "matrix-free, never dense".into(),
            false,
            narrow.action(&bare, function, 1.0, &v),
        ),
        // Another time may lie outside the domain.
        ("grid".into(), false, on_grid(options)),
        ("grid, never dense".into(), false, on_grid(&narrow)),
    ];
    for method in [
        Method::RationalKrylov,
        Method::Arnoldi,
        Method::TaylorAction,
        Method::LejaAction,
        Method::ChebyshevAction,
        Method::ContourAction,
        Method::ConformalAction,
        Method::PartialFractions,
    ] {
        let budget = if method == Method::RationalKrylov {
            options
        } else {
            &limited
        };
        all.push((
            format!("{method:?}"),
            false,
            budget.method(method).action(&stored, function, 1.0, &v),
        ));
    }
    let answer = |(route, is_automatic, result)| Answer {
        route,
        is_automatic,
        v: v.clone(),
        result,
    };
    all.into_iter().map(answer).collect()
}

pub fn derivative<T: Tested + Number>(
    function: Function,
    options: &Options,
    [a, e]: [&Square; 2],
    seed: u64,
) -> Answer<T> {
    let ([a, e], v) = (
        [a, e].map(|matrix| matrix.to_matrix::<T>(matfun::Order::RowMajor)),
        vectors::<T>(a.n, seed),
    );
    Answer {
        route: "derivative".into(),
        is_automatic: true,
        result: options.derivative_action(&a, function, 1.0, &e, &v),
        v,
    }
}

impl<T: Tested> Answer<T> {
    pub fn fault(&self, truth: &Truth) -> Option<String> {
        let (route, n) = (&self.route, truth.value.n);
        let (results, report) = match &self.result {
            Ok(found) => found,
            Err(error) => {
                return self
                    .is_automatic
                    .then(|| format!("action ({route}): refused with {error:?}"));
            }
        };
        (0..self.v.columns()).find_map(|column| {
            let [v, found] = [&self.v, results].map(|block| Vec::from_iter((0..n).map(|i| block[(i, column)].to_entry())));
            let exact = Vec::from_iter((0..n).map(|i| (0..n).map(|j| truth.value.at(i, j) * v[j]).sum::<Entry>()));
            let error = length(&Vec::from_iter(found.iter().zip(&exact).map(|(a, b)| a - b)));
            let (size, noise) = (length(&exact).max(length(&found)), truth.noise * length(&v));
            // The automatic choice cannot excuse a poor result by saying so.
            let most = if self.is_automatic { limits::accepted_estimate::<T>() } else { f64::MAX };
            let limit = limits::ACTION_FACTOR * noise.max(report.error_estimate().min(most) * size);
            (error > limit || error.is_nan() || report.error_estimate().is_nan()).then(|| {
                let (error, noise) = (error / size, noise / size);
                format!("action ({route}): the error is {error:.1e} with u·κ = {noise:.1e}; {report}; v = {:?}", Vec::from_iter(v.iter().map(|z| (z.re, z.im)).take(12)))
            })
        })
    }
}
