//! Operators and vectors for the tests, and the plain arithmetic that judges results.

use std::f64::consts::PI;

use fastrand::Rng;
use matfun::Matrix;
use matfun::sparse::{LowRank, Number};
use matfun_tests::families::random_entry;
pub use matfun_tests::operators::{Sparse, plane};
use matfun_tests::square::{Entry, Square, Tested, relative_error};

/// f(D)·v for the second difference D = tridiag(1, −2, 1), from its sine modes.
pub fn by_modes(f: impl Fn(f64) -> Entry, v: &[f64]) -> Vec<Entry> {
    let (n, angle) = (v.len(), PI / (v.len() + 1) as f64);
    let mut result = vec![Entry::ZERO; n];
    for k in 1..=n {
        let mode = Vec::from_iter((1..=n).map(|i| ((i * k % (2 * n + 2)) as f64 * angle).sin()));
        let part = mode.iter().zip(v).map(|(a, b)| a * b).sum::<f64>() * 2.0 / (n + 1) as f64;
        let weight = f(-4.0 * (k as f64 * angle / 2.0).sin().powi(2)) * part;
        result
            .iter_mut()
            .zip(mode)
            .for_each(|(sum, entry)| *sum += weight * entry);
    }
    result
}

pub fn random<T: Tested>(n: usize, rng: &mut Rng) -> Vec<T> {
    (0..n).map(|_| T::nearest(random_entry::<T>(rng))).collect()
}

pub fn random_block<T: Tested>(n: usize, columns: usize, rng: &mut Rng) -> Matrix<T> {
    Matrix::from_fn(n, columns, |_, _| T::nearest(random_entry::<T>(rng)))
}

pub fn wide<T: Tested>(v: &[T]) -> Vec<Entry> {
    v.iter().map(|entry| entry.to_entry()).collect()
}

pub fn times<T: Tested>(a: &Square, v: &[T]) -> Vec<Entry> {
    (0..a.n)
        .map(|i| (0..a.n).map(|j| a.at(i, j) * v[j].to_entry()).sum())
        .collect()
}

/// Y·Zᴴ.
pub fn outer<T: Tested>(y: &Matrix<T>, z: &Matrix<T>) -> Square {
    Square::from_fn(y.rows(), |i, j| {
        (0..y.columns())
            .map(|k| y[(i, k)].to_entry() * z[(j, k)].to_entry().conj())
            .sum()
    })
}

pub fn whole<T: Tested + Number>(factors: &LowRank<T>) -> Square {
    outer(factors.left(), factors.right())
}

#[track_caller]
pub fn assert_close<T: Tested>(
    found: &[T],
    exact: &[Entry],
    limit: f64,
    case: impl std::fmt::Debug,
) {
    let error = relative_error(found, exact);
    assert!(error <= limit, "{case:?}: error {error:e} over {limit:e}");
}
