//! The caller's matrices in double precision, for derivatives and checks.

use super::matrix::staging::{Source, Target};
use super::scalar::Working;
use super::{Input, Output};
use crate::base::Error;
use crate::base::entry::Entry;
use crate::linalg::schur::Square;
use crate::methods::spectral::WideOptions;
use crate::methods::wide;

pub type Wide<T> = <Working<T> as Entry>::Wide;

pub fn load<A: Input + ?Sized>(
    a: &A,
    options: &WideOptions,
) -> Result<Square<Wide<A::Scalar>>, Error> {
    wide::load(Source::square(a)?.view(), options.threads)
}

pub fn store<O: Output + ?Sized>(
    matrix: &Square<Wide<O::Scalar>>,
    result: &mut O,
) -> Result<(), Error> {
    let mut target = Target::square(result, matrix.n)?;
    wide::store(matrix, &mut target.view())?;
    target.finish()
}
