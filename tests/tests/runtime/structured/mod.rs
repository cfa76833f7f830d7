//! Structured matrices that defeat a heuristic, each with a value that is known without the runtime.

mod roots;
mod squaring;
mod swept;

use fastrand::Rng;
use matfun::{Complex, Error, Function, Method, Options, Order};
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{limits, oracle};

fn evaluate<T: Tested>(options: Options, a: &Square, function: Function) -> Result<Square, Error> {
    let result = options.evaluate(&a.to_matrix::<T>(Order::RowMajor), function);
    result.map(|x| Square::from_matrix(&x))
}

/// The error must be within the sweep's limit for this condition number.
#[track_caller]
fn check<T: Tested>(a: &Square, function: Function, exact: &Square, condition: f64) {
    let found = evaluate::<T>(Options::new(), a, function).unwrap();
    let (error, limit) = (
        found.error_from(exact),
        limits::structured_error::<T>(0.0) * condition,
    );
    assert!(
        error <= limit,
        "{function:?}, n = {}: {error:e} > {limit:e}",
        a.n
    );
}

/// rest·I + (along − rest)·P, where P projects on eᵢ − eⱼ.
fn edge(n: usize, [i, j]: [usize; 2], rest: f64, along: f64) -> Square {
    let weight = |k| f64::from(k == i) - f64::from(k == j);
    Square::from_fn(n, |r, c| {
        (rest * f64::from(r == c) + (along - rest) * weight(r) * weight(c) / 2.0).into()
    })
}

fn gaussian_like(n: usize, columns: usize, rng: &mut Rng) -> Square {
    Square::from_fn(n, |_, j| {
        (f64::from(j < columns) * (rng.f64() + rng.f64() - 1.0)).into()
    })
}
