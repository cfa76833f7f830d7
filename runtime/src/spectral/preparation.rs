//! What keeps the Schur form from misjudging a matrix: balancing, and the removal of asymmetry
//! that is only rounding.

use super::{Computed, Settings};
use crate::Error;
use crate::backend::dense::{Shape, Structure, first_asymmetry, lower_triangle};
use crate::plan::balance::{even_out, undo};
use crate::schur::{Field, Square};

/// Balancing is used where it divides the norm by this much.
const LEAST_FALL: f64 = 16.0;

type Method<'a, T> = &'a dyn Fn(&Square<T>) -> Computed<T>;

pub fn run<T: Field>(a: &Square<T>, settings: &Settings, method: Method<T>) -> Computed<T> {
    let outcome = balanced(a, method);
    // A semidefinite matrix that was formed in floating point is seldom exactly Hermitian.
    if matches!(outcome, Err(Error::NegativeEigenvalue | Error::NoRoot)) {
        // Such a matrix may be graded, so each entry is judged by the two diagonal ones that bound it.
        let share = 8.0 * settings.roundoff * (a.n as f64).sqrt();
        let allowed = |i, j| share * a[(i, i)].modulus().sqrt() * a[(j, j)].modulus().sqrt();
        if first_asymmetry(&a.entries, Shape::packed(a.n), allowed).is_none() {
            return method(&Square::from_fn(a.n, a.threads, |i, j| {
                a[(i, j)] * 0.5 + a[(j, i)].conjugate() * 0.5
            })?);
        }
    }
    outcome
}

/// The Schur form's errors are relative to the norm, so they swamp a badly scaled matrix.
fn balanced<T: Field>(a: &Square<T>, method: Method<T>) -> Computed<T> {
    let (shape, norm) = (Shape::packed(a.n), a.norm());
    // No diagonal similarity changes the diagonal, or the product of an entry and its mirror image.
    let fixed = |(i, j)| a[(i, j)].magnitude().sqrt() * a[(j, i)].magnitude().sqrt();
    let least = lower_triangle(a.n).map(fixed).fold(0.0, f64::max);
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
    // The way back may multiply the errors by cond(D). That must not undo the gain.
    if spread + (before / result.norm()).log2() > (fall * LEAST_FALL).log2() {
        return method(a);
    }
    Ok((result, report))
}
