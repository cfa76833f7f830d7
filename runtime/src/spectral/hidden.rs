//! Eigenvalues at the edge of a function's domain that rounding has moved away from it.
//!
//! Rounding moves an eigenvalue with a Jordan block of size k by the k-th root of ε, so the Schur
//! form does not show where it was. But A − zI stays singular to working precision there: with its
//! null vectors u and v, |uᴴ(A − zI)v| ≈ ε·|u|ᵀ|A||v|. That test goes entry by entry, so it passes
//! over the tiny singular values of graded and triangular matrices, which are right.

use crate::Error;
use crate::schur::{Field, Schur, Square, blocks, sylvester};
use faer::{MatMut, MatRef, Par, c64};

/// Eigenvalues are suspects within this share of the largest entry, which covers blocks of size 10.
const SUSPECT: f64 = 1.0 / 32.0;
/// Each costs a few products of a matrix with a vector.
const MOST_SUSPECTS: usize = 16;
/// Shares of the largest entry by which the solves step aside from z. The first only avoids a pivot
/// of zero. The second clears the noise that makes equal eigenvalues look like a Jordan block.
const STEPS_ASIDE: [f64; 2] = [f64::EPSILON / 16.0, 4096.0 * f64::EPSILON];
/// A null vector from one solve may leave this share of the largest entry.
const RESIDUAL: f64 = 64.0 * STEPS_ASIDE[1];
/// The singular value may be this many roundings of the entries.
const ROUNDINGS: f64 = 4.0;
/// The null vectors of a Jordan block are orthogonal, to about √ε. Below this cosine they count so.
const ORTHOGONAL: f64 = 1.0 / (1 << 21) as f64;

/// A point of the edge that is an eigenvalue, to working precision.
pub struct Found {
    pub point: c64,
    /// How far rounding may have moved it, or `None` if it has a Jordan block.
    pub radius: Option<f64>,
}

/// Looks at the points to which `edge` takes the eigenvalues, where those are near.
pub fn search<T: Field>(
    a: &Square<T>,
    form: &Schur<T>,
    edge: fn(c64) -> Option<c64>,
) -> Result<Vec<Found>, Error> {
    if form.hermitian {
        return Ok(Vec::new());
    }
    let (reach, mut suspects) = (SUSPECT * form.t.largest(), Vec::new());
    for block in blocks::ranges(&form.t) {
        let value = blocks::eigenvalue(&form.t, &block);
        if let Some(point) = edge(value)
            && (value - point).modulus() <= reach
            && !form.is_exact(block.start)
        {
            suspects.push(((value - point).modulus(), point));
        }
    }
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    suspects.sort_by(|a, b| a.0.total_cmp(&b.0));
    suspects.dedup_by_key(|suspect| suspect.1);
    let (form, points) = (form.complex()?, suspects.iter().take(MOST_SUSPECTS));
    Ok(Vec::from_iter(
        points.filter_map(|&(_, point)| examine(a, &form, point)),
    ))
}

fn examine<T: Field>(a: &Square<T>, form: &Schur<c64>, z: c64) -> Option<Found> {
    let [u_adjoint, v] = null_vectors(form, z, STEPS_ASIDE[0])?;
    let (mut value, mut bound) = (c64::ZERO, 0.0);
    for (column, v) in v.iter().enumerate() {
        let (mut sum, mut moduli) = (-z * u_adjoint[column], 0.0);
        for (u, entry) in u_adjoint.iter().zip(a.column(column)) {
            sum += u * entry.to_complex();
            moduli += u.modulus() * entry.modulus();
        }
        (value, bound) = (value + sum * v, bound + moduli * v.modulus());
    }
    let rounding = ROUNDINGS * f64::EPSILON * bound;
    (value.modulus() <= rounding).then_some(())?;
    let [u_adjoint, v] = null_vectors(form, z, STEPS_ASIDE[1])?;
    let cosine = (u_adjoint.iter().zip(&v).map(|(u, v)| u * v).sum::<c64>()).modulus();
    Some(Found {
        point: z,
        radius: (cosine > ORTHOGONAL).then_some(rounding / cosine),
    })
}

/// uᴴ and v of unit length, by one step of inverse iteration, if A − zI is nearly singular.
fn null_vectors(form: &Schur<c64>, z: c64, step: f64) -> Option<[Vec<c64>; 2]> {
    let (n, t, size) = (form.t.n, form.t.view(), form.t.largest());
    let shift = [z + c64::from_polar(size * step, 1.0)];
    let shift = MatRef::from_column_major_slice(&shift, 1, 1);
    // Whole radians never repeat a direction, so this has a share of every vector.
    let start = Vec::from_iter((0..n).map(|k| c64::from_polar(size, (k * k) as f64)));
    let (mut right, mut left) = (start.clone(), start);
    let column = MatMut::from_column_major_slice_mut(&mut right, n, 1);
    sylvester::solve([t, shift], -1.0, column, Par::Seq);
    let growth = length(&right);
    if !(growth * RESIDUAL >= 1.0 && growth.is_finite()) {
        return None;
    }
    let row = MatMut::from_column_major_slice_mut(&mut left, 1, n);
    sylvester::solve([shift, t], -1.0, row, Par::Seq);

    let (mut u_adjoint, mut v, scale) = (vec![c64::ZERO; n], vec![c64::ZERO; n], length(&left));
    for k in 0..n {
        for (row, q) in form.q.column(k).iter().enumerate() {
            u_adjoint[row] += left[k] / scale * q.conj();
            v[row] += right[k] / growth * q;
        }
    }
    Some([u_adjoint, v])
}

fn length(x: &[c64]) -> f64 {
    x.iter().fold(0.0, |sum, entry| entry.modulus().hypot(sum))
}
