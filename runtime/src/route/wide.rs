//! The route of everything that builds on the Schur form, which works in double precision.

use crate::functions::Spectral;
use crate::matrix::staging::{Source, Target};
use crate::scalar::{Working, convert, is_finite};
use crate::schur::{Field, Square};
use crate::sensitivity::{Linear, identity};
use crate::spectral::{self, Computed, Settings};
use crate::{Check, Error, Function, Input, Output};
use num_complex::Complex;

/// The type in which the Schur form of this scalar is computed.
pub type Wide<T> = <Working<T> as super::Routes>::Wide;

/// The entry points of one scalar. They are not generic, so they are compiled once, in this crate.
pub trait WideRoutes: Field {
    fn spectral(a: &Square<Self>, function: Spectral, settings: &Settings) -> Computed<Self>;
    fn linearise(
        a: Square<Self>,
        function: Function,
        settings: &Settings,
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
        settings: &Settings,
    ) -> Result<Check, Error>;
}

macro_rules! routes {
    ($($scalar:ty),*) => {$(
        impl WideRoutes for $scalar {
            #[inline(never)]
            fn spectral(a: &Square<Self>, function: Spectral, settings: &Settings) -> Computed<Self> {
                spectral::evaluate(a, function, settings)
            }

            #[inline(never)]
            fn linearise(a: Square<Self>, function: Function, settings: &Settings) -> Result<Linear<Self>, Error> {
                Linear::new(a, function, settings)
            }

            #[inline(never)]
            fn differentiate(linear: &mut Linear<Self>, e: &Square<Self>, adjoint: bool) -> Result<Square<Self>, Error> {
                linear.apply(e, adjoint)
            }

            #[inline(never)]
            fn kronecker(linear: &mut Linear<Self>) -> Result<Square<Self>, Error> {
                linear.kronecker()
            }

            #[inline(never)]
            fn condition(linear: &mut Linear<Self>, exact: bool) -> Result<f64, Error> {
                linear.condition(exact)
            }

            #[inline(never)]
            fn check(a: Square<Self>, function: Function, result: Square<Self>, settings: &Settings) -> Result<Check, Error> {
                identity::check(a, function, result, settings)
            }
        }
    )*};
}
routes!(f64, Complex<f64>);

/// A wide copy of a square matrix with finite entries.
pub fn load<A: Input>(a: &A, settings: &Settings) -> Result<Square<Wide<A::Scalar>>, Error> {
    let source = Source::square(a)?;
    let a = source.view();
    a.check_finite()?;
    Square::from_fn(a.rows, settings.threads, |row, column| {
        convert(a.entries[a.order.index((row, column), (a.rows, a.rows))])
    })
}

pub fn store<O: Output>(matrix: &Square<Wide<O::Scalar>>, result: &mut O) -> Result<(), Error> {
    let (n, mut target) = (matrix.n, Target::square(result, matrix.n)?);
    let view = target.view();
    for column in 0..n {
        for (row, &entry) in matrix.column(column).iter().enumerate() {
            view.entries[view.order.index((row, column), (n, n))] = convert(entry);
        }
    }
    if !view.entries.iter().all(|&entry| is_finite(entry)) {
        return Err(Error::Overflow);
    }
    target.finish()
}
