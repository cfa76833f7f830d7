//! The two scalars of the Schur form, and the work that faer does for them.

use crate::base::Error;
use crate::base::entry::{Entry, Real, modulus, size};
use crate::base::simd::Vector;
use core::ops::{Div, Mul, Neg};
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::lu::partial_pivoting as lu;
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::{evd, householder, qr, svd, triangular_solve};
use faer::traits::ComplexField;
use faer::{Accum, ColMut, Conj, MatMut, MatRef, Par, c64};
use num_traits::NumAssign;

type Solve<'a, T> = &'a mut dyn FnMut(MatRef<T>, MatMut<T>) -> Result<(), Error>;

/// `f64` or its complex numbers. Narrower input is widened, which costs little beside the QR
/// iteration and halves the code.
pub trait Field:
    Entry<Real = f64>
    + NumAssign
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + From<f64>
{
    const IS_REAL: bool = Self::PARTS == 1;

    /// target ← factor · left · right, or with `add` target ← target + factor · left · right.
    fn product(target: MatMut<Self>, add: bool, factor: f64, sides: [MatRef<Self>; 2], par: Par);
    /// a ← QᴴAQ, upper Hessenberg, for the Q that replaces the identity in `q`. Q·e₁ = e₁.
    fn hessenberg(a: MatMut<Self>, q: MatMut<Self>, par: Par) -> Result<(), Error>;
    /// target ← left · rightᴴ, or with `lower` only its lower triangle.
    fn times_adjoint(target: MatMut<Self>, lower: bool, sides: [MatRef<Self>; 2], par: Par);
    /// Reduces a Hermitian matrix to QᴴAQ in its two lower diagonals. `solve` writes a matrix for those, and `q`
    /// ends as Q times that.
    fn tridiagonal(
        a: MatMut<Self>,
        q: MatMut<Self>,
        par: Par,
        solve: Solve<Self>,
    ) -> Result<(), Error>;
    /// Returns Σ of the thin A = U·Σ·Vᴴ, and writes U and perhaps V.
    fn svd(
        a: MatRef<Self>,
        u: MatMut<Self>,
        v: Option<MatMut<Self>>,
        par: Par,
    ) -> Result<Vec<f64>, Error>;
    /// Destroys A, and replaces the zeros in `inverse`. That is not finite if a pivot is zero.
    fn invert(a: MatMut<Self>, inverse: MatMut<Self>, par: Par) -> Result<(), Error>;

    #[inline(always)]
    fn conjugate(self) -> Self {
        Self::from_complex(self.to_complex().conj())
    }

    #[inline(always)]
    fn squared_modulus(self) -> f64 {
        let z = self.to_complex();
        if Self::IS_REAL {
            z.re * z.re
        } else {
            z.norm_sqr()
        }
    }

    #[inline(always)]
    fn modulus(self) -> f64 {
        modulus(self)
    }

    /// The quotient, which is in range wherever the true one is.
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        if Self::IS_REAL {
            return self / divisor;
        }
        let scale = power_near(divisor.magnitude()).recip();
        let divisor = divisor * scale;
        self * (divisor.conjugate() / divisor.squared_modulus()) * scale
    }

    /// |re| + |im|.
    #[inline(always)]
    fn magnitude(self) -> f64 {
        size(self)
    }
}

/// A power of two near a size. It is normal, and so is its reciprocal.
#[inline(always)]
pub fn power_near(size: f64) -> f64 {
    let most = f64::MAX_EXP - 2;
    f64::power_of_two(size.exponent().clamp(-most, most))
}

/// The 2-norm, for entries of any size.
pub fn length<T: Field>(entries: &[T]) -> f64 {
    let unit = power_near(in_lanes(entries, |z| z.magnitude(), Vector::larger));
    let scale = unit.recip();
    unit * in_lanes(entries, |z| (z * scale).squared_modulus(), Vector::plus).sqrt()
}

/// Joins a measure of each entry, and zero, in an order that lets the processor overlap them.
#[inline(always)]
pub fn in_lanes<T: Copy>(
    entries: &[T],
    measure: impl Fn(T) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    let ((chunks, rest), mut lanes) = (entries.as_chunks::<8>(), [0.0; 8]);
    for chunk in chunks {
        (lanes.iter_mut().zip(chunk))
            .for_each(|(lane, &entry)| *lane = join(measure(entry), *lane));
    }
    let all = lanes
        .into_iter()
        .chain(rest.iter().map(|&entry| measure(entry)));
    all.fold(0.0, |joined, next| join(next, joined))
}

macro_rules! field {
    ($($scalar:ty),*) => {$(
        impl Field for $scalar {
            #[inline(never)]
            fn product(target: MatMut<Self>, add: bool, factor: f64, sides: [MatRef<Self>; 2], par: Par) {
                let mode = if add { Accum::Add } else { Accum::Replace };
                let work = target.nrows() * target.ncols() * sides[0].ncols();
                let par = if work < PARALLEL_FROM_WORK { Par::Seq } else { par };
                matmul(target, mode, sides[0], sides[1], factor.into(), par);
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn times_adjoint(target: MatMut<Self>, lower: bool, [left, right]: [MatRef<Self>; 2], par: Par) {
                let whole = BlockStructure::Rectangular;
                if lower && target.nrows() >= HALVES_FROM_SIZE {
                    let formed = BlockStructure::TriangularLower;
                    triangular::matmul(target, formed, Accum::Replace, left, whole, right.adjoint(), whole, 1.0.into(), par);
                } else {
                    matmul(target, Accum::Replace, left, right.adjoint(), 1.0.into(), par);
                }
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn hessenberg(a: MatMut<Self>, q: MatMut<Self>, par: Par) -> Result<(), Error> {
                reduce(a, q, par, None)
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn tridiagonal(a: MatMut<Self>, q: MatMut<Self>, par: Par, solve: Solve<Self>) -> Result<(), Error> {
                reduce(a, q, par, Some(solve))
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn svd(a: MatRef<Self>, u: MatMut<Self>, v: Option<MatMut<Self>>, par: Par) -> Result<Vec<f64>, Error> {
                singular_values(a, u, v, par)
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn invert(a: MatMut<Self>, inverse: MatMut<Self>, par: Par) -> Result<(), Error> {
                invert(a, inverse, par)
            }
        }
    )*};
}
field!(f64, c64);

/// With fewer multiplications, waking a second thread costs more than it saves.
const PARALLEL_FROM_WORK: usize = 1 << 21;
/// Half of a smaller product takes as long as the whole.
const HALVES_FROM_SIZE: usize = 32;

pub fn scratch(request: StackReq) -> Result<MemBuffer, Error> {
    let bytes = request.size_bytes();
    let memory = MemBuffer::try_new(request).map_err(|_| Error::OutOfMemory { bytes })?;
    crate::base::memory::keep_margin(bytes).map(|()| memory)
}

/// To Hessenberg form, or with `solve` to tridiagonal form.
fn reduce<T: Field + ComplexField>(
    mut a: MatMut<T>,
    mut q: MatMut<T>,
    par: Par,
    solve: Option<Solve<T>>,
) -> Result<(), Error> {
    let n = a.nrows();
    if (2..n).all(|below| (below..n).all(|row| a[(row, below - 2)].is_zero())) {
        return solve.map_or(Ok(()), |solve| solve(a.as_ref(), q));
    }
    let block = qr::no_pivoting::factor::recommended_block_size::<T>(n - 1, n - 1);
    let mut memory = scratch(StackReq::any_of(&[
        evd::hessenberg::hessenberg_in_place_scratch::<T>(n, block, par, Default::default()),
        evd::tridiag::tridiag_in_place_scratch::<T>(n, par, Default::default()),
        householder::apply_block_householder_sequence_on_the_left_in_place_scratch::<T>(
            n - 1,
            block,
            n,
        ),
    ]))?;
    let stack = MemStack::new(&mut memory);
    let mut factors = crate::base::memory::zeroed(block * (n - 1))?;
    let triangles = MatMut::from_column_major_slice_mut(&mut factors, block, n - 1);
    if let Some(solve) = solve {
        evd::tridiag::tridiag_in_place(a.as_mut(), triangles, par, stack, Default::default());
        solve(a.as_ref(), q.as_mut())?;
    } else {
        evd::hessenberg::hessenberg_in_place(a.as_mut(), triangles, par, stack, Default::default());
    }
    householder::apply_block_householder_sequence_on_the_left_in_place_with_conj(
        a.as_ref().submatrix(1, 0, n - 1, n - 1),
        MatRef::from_column_major_slice(&factors, block, n - 1),
        Conj::No,
        q.subrows_mut(1, n - 1),
        par,
        stack,
    );
    for below in 2..n {
        (below..n).for_each(|row| a[(row, below - 2)] = T::default());
    }
    Ok(())
}

fn singular_values<T: Field + ComplexField>(
    a: MatRef<T>,
    mut u: MatMut<T>,
    mut v: Option<MatMut<T>>,
    par: Par,
) -> Result<Vec<f64>, Error> {
    use svd::ComputeSvdVectors::{No, Thin};
    let ((rows, n), right) = (a.shape(), if v.is_some() { Thin } else { No });
    let mut values = vec![T::default(); n];
    let diagonal = ColMut::from_slice_mut(&mut values).as_diagonal_mut();
    let mut memory = scratch(svd::svd_scratch::<T>(
        rows,
        n,
        Thin,
        right,
        par,
        Default::default(),
    ))?;
    svd::svd(
        a,
        diagonal,
        Some(u.as_mut()),
        v.as_mut().map(|v| v.as_mut()),
        par,
        MemStack::new(&mut memory),
        Default::default(),
    )
    .map_err(|_| Error::NoConvergence)?;
    // faer may leave zeros among the larger values, where many columns are alike.
    let mut values = Vec::from_iter(values.into_iter().map(|value| value.modulus()));
    for k in 0..n {
        let largest = (k..n).fold(k, |best, i| if values[i] > values[best] { i } else { best });
        values.swap(k, largest);
        for vectors in [Some(u.as_mut()), v.as_mut().map(|v| v.as_mut())]
            .into_iter()
            .flatten()
        {
            faer::perm::swap_cols_idx(vectors, k, largest);
        }
    }
    Ok(values)
}

fn invert<T: Field + ComplexField>(
    mut a: MatMut<T>,
    mut inverse: MatMut<T>,
    par: Par,
) -> Result<(), Error> {
    let n = a.nrows();
    let mut memory = scratch(lu::factor::lu_in_place_scratch::<usize, T>(
        n,
        n,
        par,
        Default::default(),
    ))?;
    let (order, back) = (&mut vec![0_usize; n], &mut vec![0; n]);
    lu::factor::lu_in_place(
        a.as_mut(),
        order,
        back,
        par,
        MemStack::new(&mut memory),
        Default::default(),
    );
    order
        .iter()
        .enumerate()
        .for_each(|(row, &column)| inverse[(row, column)] = T::one());
    triangular_solve::solve_unit_lower_triangular_in_place(a.as_ref(), inverse.as_mut(), par);
    triangular_solve::solve_upper_triangular_in_place(a.as_ref(), inverse.as_mut(), par);
    Ok(())
}
