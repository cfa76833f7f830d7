//! The two scalars of the Schur form, and the work that faer does for them.

use crate::base::Error;
use crate::base::entry::{Entry, Real, modulus, size};
use core::ops::{Div, Mul, Neg};
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::lu::partial_pivoting as lu;
use faer::linalg::matmul::matmul;
use faer::linalg::{evd, householder, qr, svd, triangular_solve};
use faer::traits::ComplexField;
use faer::{Accum, ColMut, Conj, MatMut, MatRef, Par, c64};
use num_traits::NumAssign;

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
    /// Writes the eigenvectors of a Hermitian matrix to `q`.
    fn eigenvectors(a: MatRef<Self>, q: MatMut<Self>, par: Par) -> Result<(), Error>;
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
    let unit = power_near(entries.iter().fold(0.0, |most, z| z.magnitude().max(most)));
    let squares = entries
        .iter()
        .map(|&z| (z * unit.recip()).squared_modulus());
    unit * squares.sum::<f64>().sqrt()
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
            fn hessenberg(a: MatMut<Self>, q: MatMut<Self>, par: Par) -> Result<(), Error> {
                hessenberg(a, q, par)
            }

            #[cfg_attr(not(debug_assertions), inline)]
            fn eigenvectors(a: MatRef<Self>, q: MatMut<Self>, par: Par) -> Result<(), Error> {
                eigenvectors(a, q, par)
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

pub fn scratch(request: StackReq) -> Result<MemBuffer, Error> {
    let bytes = request.size_bytes();
    let memory = MemBuffer::try_new(request).map_err(|_| Error::OutOfMemory { bytes })?;
    crate::base::memory::keep_margin(bytes).map(|()| memory)
}

fn hessenberg<T: Field + ComplexField>(
    mut a: MatMut<T>,
    q: MatMut<T>,
    par: Par,
) -> Result<(), Error> {
    let n = a.nrows();
    if (2..n).all(|below| (below..n).all(|row| a[(row, below - 2)].is_zero())) {
        return Ok(());
    }
    let block = qr::no_pivoting::factor::recommended_block_size::<T>(n - 1, n - 1);
    let mut memory = scratch(StackReq::any_of(&[
        evd::hessenberg::hessenberg_in_place_scratch::<T>(n, block, par, Default::default()),
        householder::apply_block_householder_sequence_on_the_left_in_place_scratch::<T>(
            n - 1,
            block,
            n - 1,
        ),
    ]))?;
    let stack = MemStack::new(&mut memory);
    let mut factors = crate::base::memory::zeroed(block * (n - 1))?;
    let triangles = MatMut::from_column_major_slice_mut(&mut factors, block, n - 1);
    evd::hessenberg::hessenberg_in_place(a.as_mut(), triangles, par, stack, Default::default());
    householder::apply_block_householder_sequence_on_the_left_in_place_with_conj(
        a.as_ref().submatrix(1, 0, n - 1, n - 1),
        MatRef::from_column_major_slice(&factors, block, n - 1),
        Conj::No,
        q.submatrix_mut(1, 1, n - 1, n - 1),
        par,
        stack,
    );
    for below in 2..n {
        (below..n).for_each(|row| a[(row, below - 2)] = T::default());
    }
    Ok(())
}

fn eigenvectors<T: Field + ComplexField>(
    a: MatRef<T>,
    q: MatMut<T>,
    par: Par,
) -> Result<(), Error> {
    let (n, vectors) = (a.nrows(), evd::ComputeEigenvectors::Yes);
    let request = evd::self_adjoint_evd_scratch::<T>(n, vectors, par, Default::default());
    let mut values = vec![T::default(); n];
    evd::self_adjoint_evd(
        a.as_ref(),
        ColMut::from_slice_mut(&mut values).as_diagonal_mut(),
        Some(q),
        par,
        MemStack::new(&mut scratch(request)?),
        Default::default(),
    )
    .map_err(|_| Error::NoConvergence)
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
