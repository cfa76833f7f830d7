//! The matrices of projected problems.

use crate::api::Matrix;
use crate::base::{Error, Threads};
use crate::linalg::schur::{Schur, Square, length};
use faer::c64;

/// Always column-major.
pub type Small = Matrix<c64>;

/// The leading rows of these columns, filled up with zeros.
pub fn of_columns(rows: usize, columns: &[Vec<c64>]) -> Small {
    Small::from_fn(rows, columns.len(), |i, j| {
        columns[j].get(i).copied().unwrap_or_default()
    })
}

pub fn column(a: &Small, index: usize) -> impl Iterator<Item = c64> {
    (0..a.rows()).map(move |row| a[(row, index)])
}

pub fn adjoint(a: &Small) -> Small {
    Small::from_fn(a.columns(), a.rows(), |i, j| a[(j, i)].conj())
}

/// For a few columns on either side.
pub fn product(a: &Small, b: &Small) -> Small {
    let entry = |i, j| (0..a.columns()).map(|k| a[(i, k)] * b[(k, j)]).sum();
    Small::from_fn(a.rows(), b.columns(), entry)
}

/// A + factor·B, where B is filled up with zeros to the shape of A.
pub fn plus(a: &Small, factor: f64, b: &Small) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| {
        match i < b.rows() && j < b.columns() {
            true => a[(i, j)] + b[(i, j)] * factor,
            false => a[(i, j)],
        }
    })
}

/// The Frobenius norm.
pub fn norm(a: &Small) -> f64 {
    length(a.as_slice())
}

pub fn conjugate(a: &Small) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].conj())
}

pub fn is_hermitian(a: &Small) -> bool {
    (0..a.rows()).all(|j| (0..=j).all(|i| a[(i, j)] == a[(j, i)].conj()))
}

/// The Hermitian matrix with this upper triangle.
pub fn hermitian_from_upper(h: &Small) -> Small {
    Small::from_fn(h.rows(), h.rows(), |i, j| match i.cmp(&j) {
        core::cmp::Ordering::Less => h[(i, j)],
        core::cmp::Ordering::Equal => h[(i, i)].re.into(),
        core::cmp::Ordering::Greater => h[(j, i)].conj(),
    })
}

pub fn square(h: &Small, threads: Threads) -> Result<Square<c64>, Error> {
    let square = Square::from_fn(h.rows(), threads, |i, j| h[(i, j)])?;
    square.check_range().map(|()| square)
}

pub fn of_square(a: &Square<c64>) -> Small {
    Small::from_fn(a.n, a.n, |i, j| a[(i, j)])
}

#[cfg_attr(not(debug_assertions), inline)]
pub fn eigenvalues(h: &Small) -> Result<Vec<c64>, Error> {
    let form = Schur::new(&square(h, Threads(1))?)?;
    Ok((0..h.rows()).map(|k| form.t[(k, k)]).collect())
}
