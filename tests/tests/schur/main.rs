//! Logarithms, roots and general functions, derivatives, condition numbers and checks.

mod checks;
mod clusters;
mod conditions;
mod defective;
mod derivatives;
mod edges;
mod errors;
mod general;
mod graded;
mod half_turns;
mod hermitian;
mod inverses;
mod iterations;
mod polar;
mod schur_free;
mod spectra;

use matfun::{Error, Function, Matrix, Order};
use matfun_tests::square::{Entry, Square, Tested};

fn matrix<T: Tested>(a: &Square) -> Matrix<T> {
    a.to_matrix(Order::RowMajor)
}

fn evaluate<T: Tested>(a: &Square, function: Function) -> Result<Square, Error> {
    matfun::evaluate(&matrix::<T>(a), function).map(|x| Square::from_matrix(&x))
}

/// The exponential as a user's function.
const ANALYTIC_EXP: Function = Function::Analytic(|z: Entry, _| z.exp());

#[track_caller]
fn assert_close(
    found: Result<Square, Error>,
    exact: &Square,
    limit: f64,
    case: impl std::fmt::Debug,
) {
    let error = found.map(|found| found.error_from(exact));
    assert!(
        matches!(error, Ok(error) if error <= limit),
        "{case:?}, n = {}: {error:?} against the limit {limit:e}",
        exact.n
    );
}
