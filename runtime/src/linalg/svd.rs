//! The unitary factor W·Vᴴ of a singular value decomposition A = W·Σ·Vᴴ.
//!
//! The eigenvectors of AᴴA are nearly V, and come three times as fast. The columns of A·V then have the
//! lengths Σ, and small cosines E. To first order in those, the factor of A·V is A·V·Σ⁻¹·(I − C), with
//! cᵢⱼ = eᵢⱼ·σᵢ/(σᵢ + σⱼ). Where the second order would count, faer computes the decomposition.

use super::schur::{Field, Schur, Square, in_lanes, length};
use super::structure::mirror_lower;
use crate::base::entry::{Real, scale_by_power_of_two};
use crate::base::memory::zeroed;
use crate::base::simd::Vector;
use crate::base::{Error, Shape, Threads};
use faer::{MatMut, c64};

type Read<'a> = &'a dyn Fn(usize, usize) -> c64;
type Write<'a> = &'a mut dyn FnMut(usize, usize, c64);

/// Visits each row and column in an order that is kind to the cache, also if the entries are transposed.
#[inline(always)]
pub fn for_each_in_blocks([rows, columns]: [usize; 2], mut visit: impl FnMut(usize, usize)) {
    const BLOCK: usize = 8;
    for first in (0..columns).step_by(BLOCK) {
        for i in 0..rows {
            (first..columns.min(first + BLOCK)).for_each(|j| visit(i, j));
        }
    }
}

/// For finite entries, at least as many rows as columns, and a result that is rounded to this ε.
#[cfg_attr(not(debug_assertions), inline)]
pub fn unitary_factor(
    shape: [usize; 2],
    (is_complex, epsilon): (bool, f64),
    read: Read,
    write: Write,
    threads: Threads,
) -> Result<(), Error> {
    match is_complex {
        true => of::<c64>(shape, epsilon, read, write, threads),
        false => of::<f64>(shape, epsilon, read, write, threads),
    }
}

fn of<T: Field>(
    [rows, n]: [usize; 2],
    epsilon: f64,
    read: Read,
    write: Write,
    threads: Threads,
) -> Result<(), Error> {
    let (mut a, mut left) = (zeroed::<T>(rows * n)?, zeroed::<T>(rows * n)?);
    for_each_in_blocks([rows, n], |i, j| {
        a[i + j * rows] = T::from_complex(read(i, j))
    });
    // No square may leave the range.
    let size = |z: T| z.to_complex().re.abs().max(z.to_complex().im.abs());
    let exponent = in_lanes(&a, size, Vector::larger).exponent();
    scale_by_power_of_two(&mut a, -exponent.clamp(f64::MIN_EXP, -f64::MIN_EXP));
    let mut right = zeroed::<T>(n * n)?;
    let [mut a, mut left] =
        [&mut a, &mut left].map(|entries| MatMut::from_column_major_slice_mut(entries, rows, n));
    let (mut right, par) = (
        MatMut::from_column_major_slice_mut(&mut right, n, n),
        threads.for_faer(),
    );
    if !by_eigenvectors(a.as_mut(), left.as_mut(), epsilon, threads)? {
        T::svd(a.as_ref(), left.as_mut(), Some(right.as_mut()), par)?;
        T::times_adjoint(a.as_mut(), false, [left.as_ref(), right.as_ref()], par);
    }
    for_each_in_blocks([rows, n], |i, j| write(i, j, a[(i, j)].to_complex()));
    Ok(())
}

/// Replaces A by its factor, unless it is too ill-conditioned. `w` is room of its shape.
fn by_eigenvectors<T: Field>(
    mut a: MatMut<T>,
    mut w: MatMut<T>,
    epsilon: f64,
    threads: Threads,
) -> Result<bool, Error> {
    let (mut gram, n) = (Square::zeros(a.ncols(), threads)?, a.ncols());
    let par = gram.par();
    let form_gram = |x: faer::MatRef<T>, gram: &mut Square<T>| {
        // The transpose of XᴴX, which is its conjugate.
        T::times_adjoint(gram.view_mut(), true, [x.transpose(); 2], par);
        gram.entries
            .iter_mut()
            .for_each(|entry| *entry = entry.conjugate());
        mirror_lower(&mut gram.entries, Shape::packed(n));
    };
    form_gram(a.as_ref(), &mut gram);
    if gram.is_graded() {
        return Ok(false);
    }
    let form = Schur::new(&gram)?;
    let noise = f64::EPSILON * form.real_diagonal().fold(0.0, f64::max);
    // The cosines may be below the rounding of single precision already.
    if form
        .real_diagonal()
        .all(|square| epsilon * square > 2.0 * noise)
    {
        let inverse = form.compose(&Vec::from_iter(
            form.real_diagonal().map(|x| x.sqrt().recip().into()),
        ))?;
        T::product(w.as_mut(), false, 1.0, [a.as_ref(), inverse.view()], par);
        for_each_in_blocks([a.ncols(), a.nrows()], |j, i| a[(i, j)] = w[(i, j)]);
        return Ok(true);
    }
    let v = form.q;
    T::product(w.as_mut(), false, 1.0, [a.as_ref(), v.view()], par);
    form_gram(w.as_ref(), &mut gram);
    let lengths = Vec::from_iter((0..n).map(|k| gram[(k, k)].modulus().sqrt()));
    let cosine =
        |i: usize, j: usize| gram[(i, j)] * (f64::from(i != j) / (lengths[i] * lengths[j]));
    let mut factor = Square::from_fn(n, threads, cosine)?;
    let is_near = length(&factor.entries).powi(2) <= 4.0 * f64::EPSILON * (n as f64).sqrt();
    if !(is_near && lengths.iter().all(|x| (x * x * f64::EPSILON).is_normal())) {
        return Ok(false);
    }
    // Σ⁻¹·(I − C).
    for (j, own) in lengths.iter().enumerate() {
        (factor.column_mut(j).iter_mut().zip(&lengths))
            .for_each(|(entry, other)| *entry = *entry / -(own + other));
        factor[(j, j)] = own.recip().into();
    }
    T::times_adjoint(gram.view_mut(), false, [factor.view(), v.view()], par);
    T::product(a.as_mut(), false, 1.0, [w.as_ref(), gram.view()], par);
    Ok(true)
}
