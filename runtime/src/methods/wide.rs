//! The route of everything that builds on the Schur form, which works in double precision.

use super::sensitivity::{Check, Linear, identity};
use super::spectral::{Computed, Evaluation, WideOptions};
use crate::base::entry::{Entry, convert, is_finite};
use crate::base::{Error, Order, Threads, View, ViewMut};
use crate::dispatch::{Compiled, once};
use crate::functions::{Function, Spectral};
use crate::linalg::schur::{Field, Schur, Square};
use crate::linalg::structure::transpose;
use num_complex::Complex;

/// The entry points of one scalar. They are compiled like those of [`Compiled`].
pub trait CompiledWide: Field + Compiled {
    fn spectral(a: &Square<Self>, function: Spectral, settings: &WideOptions) -> Computed<Self>;
    fn schur(a: &Square<Self>) -> Result<Schur<Self>, Error>;
    fn linearise(
        a: Square<Self>,
        function: Function,
        settings: &WideOptions,
    ) -> Result<Linear<Self>, Error>;
    fn differentiate(
        linear: &mut Linear<Self>,
        e: &Square<Self>,
        adjoint: bool,
    ) -> Result<Square<Self>, Error>;
    fn kronecker(linear: &mut Linear<Self>) -> Result<Square<Self>, Error>;
    fn condition(linear: &mut Linear<Self>, exact: bool) -> Result<f64, Error>;
    fn check(
        a: Square<Self>,
        function: Function,
        result: Square<Self>,
        settings: &WideOptions,
    ) -> Result<Check, Error>;
}

macro_rules! routes {
    ($($scalar:ty),*) => {$(
        impl CompiledWide for $scalar { once! {
            fn spectral(a: &Square<Self>, function: Spectral, settings: &WideOptions) -> Computed<Self> {
                Evaluation::new(a, function, settings, false).map(|found| (found.value, found.report))
            }

            fn schur(a: &Square<Self>) -> Result<Schur<Self>, Error> {
                Schur::new(a)
            }

            fn linearise(a: Square<Self>, function: Function, settings: &WideOptions) -> Result<Linear<Self>, Error> {
                Linear::new(a, function, settings)
            }

            fn differentiate(linear: &mut Linear<Self>, e: &Square<Self>, adjoint: bool) -> Result<Square<Self>, Error> {
                linear.apply(e, adjoint)
            }

            fn kronecker(linear: &mut Linear<Self>) -> Result<Square<Self>, Error> {
                linear.kronecker()
            }

            fn condition(linear: &mut Linear<Self>, exact: bool) -> Result<f64, Error> {
                linear.condition(exact)
            }

            fn check(a: Square<Self>, function: Function, result: Square<Self>, settings: &WideOptions) -> Result<Check, Error> {
                identity::check(a, function, result, settings)
            }
        }}
    )*};
}
routes!(f64, Complex<f64>);

/// A wide copy of a square matrix with finite entries.
pub fn load<T: Entry<Wide: Field>>(
    a: View<'_, T>,
    threads: Threads,
) -> Result<Square<T::Wide>, Error> {
    a.check_finite()?;
    let mut matrix = Square::zeros(a.rows, threads)?;
    (matrix.entries.iter_mut().zip(a.entries)).for_each(|(entry, &given)| *entry = convert(given));
    if a.order == Order::RowMajor {
        transpose(&mut matrix.entries, a.rows);
    }
    Ok(matrix)
}

/// The result has the size of the matrix.
pub fn store<T: Entry<Wide: Field>>(
    matrix: &Square<T::Wide>,
    result: &mut ViewMut<'_, T>,
) -> Result<(), Error> {
    let mut fits = true;
    for (entry, &found) in result.entries.iter_mut().zip(&matrix.entries) {
        *entry = convert(found);
        fits &= is_finite(*entry);
    }
    if result.order == Order::RowMajor {
        transpose(result.entries, matrix.n);
    }
    fits.then_some(()).ok_or(Error::Overflow)
}
