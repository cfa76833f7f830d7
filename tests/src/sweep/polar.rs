//! Judges a polar factor by what defines it: U is orthonormal, and UᴴA is semidefinite with U·UᴴA = A.

use matfun::{Matrix, Options, Order};

use crate::limits;
use crate::square::{Entry, Square, Tested, length};

/// What is wrong with the factor of the leading `rows` and `columns` of `a`, which `T` holds exactly.
pub fn polar_fault<T: Tested>(
    a: &Square,
    (rows, columns): (usize, usize),
    tolerance: Option<f64>,
) -> Option<String> {
    let options = tolerance.map_or(Options::new(), |value| Options::new().tolerance(value));
    let entries = (0..rows * columns).map(|at| T::nearest(a.at(at % rows, at / rows)));
    let input =
        Matrix::new(rows, columns, Order::ColumnMajor, entries.collect()).expect("the sizes agree");
    let u = match super::device::polar(&options, &input).unwrap_or_else(|| options.polar(&input)) {
        Ok(u) => u,
        Err(error) => return Some(format!("refused with {error:?}")),
    };
    // Both are made tall, and padded with zeros.
    let (side, rank) = (rows.max(columns), rows.min(columns));
    let tall = |matrix: &Matrix<T>| {
        Square::from_fn(side, |i, j| match (j < rank, rows < columns) {
            (false, _) => Entry::ZERO,
            (true, false) => matrix[(i, j)].to_entry(),
            (true, true) => matrix[(j, i)].to_entry(),
        })
    };
    let (a, u) = (tall(&input), tall(&u));
    let largest = (a.entries.iter()).fold(0.0, |most: f64, z| most.max(z.re.abs()).max(z.im.abs()));
    let a = a.map(|_, _, z| if largest > 0.0 { z.unscale(largest) } else { z });
    let (limit, size) = (
        limits::polar_error::<T>(tolerance.unwrap_or(0.0)),
        length(&a.entries),
    );

    let excess = u
        .adjoint()
        .product(&u)
        .map(|i, j, z| z - f64::from(i == j && j < rank));
    let excess = length(&excess.entries) / (2.0 * (rank as f64).sqrt());
    let h = u.adjoint().product(&a);
    let h = h.map(|i, j, z| (z + h.at(j, i).conj()) / 2.0);
    let residual = length(&u.product(&h).minus(&a).entries);
    if excess > limit || excess.is_nan() {
        Some(format!("the singular values are off by {excess:.1e}"))
    } else if residual > 2.0 * limit * size {
        Some(format!("the backward error is {:.1e}", residual / size))
    } else {
        (size > 0.0 && !is_definite(h.shifted((limit * size).into())))
            .then(|| "UᴴA is indefinite".into())
    }
}

/// Whether all pivots of an elimination without exchanges are positive.
fn is_definite(mut h: Square) -> bool {
    let n = h.n;
    (0..n).all(|k| {
        let pivot = h.at(k, k).re;
        for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n).map(move |j| (i, j))) {
            h.entries[i * n + j] = h.at(i, j) - h.at(i, k) * h.at(k, j) / pivot;
        }
        pivot > 0.0
    })
}
