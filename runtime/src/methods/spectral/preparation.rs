//! What keeps the Schur form from misjudging a matrix: balancing, and the removal of asymmetry
//! that is only rounding.

use super::{Computed, WideOptions};
use crate::base::{Error, Shape};
use crate::linalg::schur::{Field, Square, is_graded};
use crate::linalg::structure::{Structure, first_asymmetry, for_each_in_lower, mirror_lower};
use crate::scheme::balance::{even_out, undo};

/// Balancing is used where it divides the norm by this much.
const LEAST_FALL: f64 = 16.0;

type Method<'a, T> = &'a dyn Fn(&Square<T>) -> Computed<T>;

pub fn run<T: Field>(a: &Square<T>, settings: &WideOptions, method: Method<T>) -> Computed<T> {
    // A matrix that was formed in floating point is seldom exactly Hermitian. That matters if it is
    // graded, or if it is semidefinite and comes out with a negative eigenvalue.
    if is_graded(a)
        && let Some(hermitian) = hermitian_part(a, settings)?
    {
        return method(&hermitian);
    }
    let outcome = balanced(a, method);
    if matches!(outcome, Err(Error::NegativeEigenvalue | Error::NoRoot))
        && let Some(hermitian) = hermitian_part(a, settings)?
    {
        return method(&hermitian);
    }
    outcome
}

/// `None` unless the rest is rounding. Each entry is judged by the two diagonal ones that bound it.
pub fn hermitian_part<T: Field>(
    a: &Square<T>,
    settings: &WideOptions,
) -> Result<Option<Square<T>>, Error> {
    let share = 8.0 * settings.roundoff * (a.n as f64).sqrt();
    let allowed = |i, j| share * a[(i, i)].modulus().sqrt() * a[(j, j)].modulus().sqrt();
    let mean = |i, j| a[(i, j)] + (a[(j, i)].conjugate() - a[(i, j)]) * 0.5;
    if first_asymmetry(&a.entries, Shape::packed(a.n), allowed).is_some() {
        return Ok(None);
    }
    let mut part = Square::from_fn(a.n, a.threads, mean)?;
    mirror_lower(&mut part.entries, Shape::packed(a.n));
    Ok(Some(part))
}

/// The Schur form's errors are relative to the norm, so they swamp a badly scaled matrix.
fn balanced<T: Field>(a: &Square<T>, method: Method<T>) -> Computed<T> {
    let (shape, norm) = (Shape::packed(a.n), a.norm());
    // No diagonal similarity changes the diagonal, or the product of an entry and its mirror image.
    let fixed = |i, j| a[(i, j)].magnitude().sqrt() * a[(j, i)].magnitude().sqrt();
    let mut least = 0.0;
    for_each_in_lower(a.n, |i, j| least = f64::max(least, fixed(i, j)));
    if a.largest() <= 4.0 * least || Structure::of(&a.entries, shape).is_triangular() {
        return method(a);
    }
    let (mut b, mut exponents) = (a.copy()?, vec![0.0; a.n]);
    let spread = even_out(
        &mut b.entries,
        shape,
        (least * f64::EPSILON).max(f64::MIN_POSITIVE),
        &mut exponents,
    );
    let fall = norm / b.norm();
    if !(fall.is_finite() && fall >= LEAST_FALL) {
        return method(a);
    }
    let (mut result, report) = method(&b)?;
    let before = result.norm();
    undo(&mut result.entries, shape, &exponents);
    // Undoing the balancing may multiply the errors by cond(D). That must not undo the gain.
    if spread + (before / result.norm()).log2() > (fall * LEAST_FALL).log2() {
        return method(a);
    }
    Ok((result, report))
}
