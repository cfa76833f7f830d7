//! The test of a result from the Schur form.
//!
//! That form is exact for B + ΔB, where ΔB is a few roundings of ‖B‖ in every entry. The caller's own
//! uncertainty is a rounding of each entry, which in a sparse, graded or badly scaled matrix may do far
//! less. A result stands if the first costs no more than the second, and leaves its leading digits.
//!
//! One derivative in an irregular direction shows where the error lies. The adjoint of that gives the
//! gradient G of the error, so that ΔB costs about ‖G‖·|ΔB|, and the roundings up to u·Σ|bᵢⱼ|·|gᵢⱼ|.

use super::hidden;
use super::options::{MOST_ERROR, WideOptions};
use super::survey::Survey;
use super::triangular::OnForm;
use crate::base::Error;
use crate::dispatch::Compiled;
use crate::functions::Spectral;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Schur, Square, blocks};

/// The Schur form's backward error, in epsilons of the root mean square of the entries.
const FORM_ERROR: f64 = 4.0;
/// The estimated error may be this many times what the roundings of the entries explain.
const MOST_EXCESS: f64 = 24.0;

/// Whether the matrix is Hermitian with eigenvalues of one sign, each well above the roundings along its
/// eigenvector. Jacobi's rotations find those as well as the entries determine them. A root has no pole at
/// zero, and so needs no digit of a small one.
pub fn is_definite<T: Field>(survey: &Survey<T>, form: &Schur<T>, function: Spectral) -> bool {
    let has_digits = |k: usize| {
        let terms = form.q.column(k).iter().enumerate();
        let noise: f64 = terms
            .map(|(i, q)| q.squared_modulus() * survey.matrix[(i, i)].modulus())
            .sum();
        f64::EPSILON * noise <= MOST_ERROR * form.t[(k, k)].modulus()
    };
    is_of_one_sign(form) && (function.takes_zero() || (0..form.t.n).all(has_digits))
}

/// Whether the form is Hermitian and semidefinite.
pub fn is_of_one_sign<T: Field>(form: &Schur<T>) -> bool {
    let has = |sign: f64| blocks::eigenvalues(&form.t).any(|value| sign * value.re > 0.0);
    form.hermitian && !(has(1.0) && has(-1.0))
}

/// For any function but a caller's own, and a regular form.
pub fn is_accurate<T: Field + Compiled>(
    survey: &Survey<T>,
    found: &mut OnForm<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Result<bool, Error> {
    if survey.is_level() && hidden::is_clear(&found.form, function)? {
        return Ok(true);
    }
    let (b, n) = (&survey.matrix, survey.matrix.n as f64);
    let undone = |mut matrix: Square<T>| {
        survey.balancing.undo(&mut matrix);
        matrix
    };
    let (size, mut centred) = (undone(found.value.copy()?).length(), found.value.copy()?);
    centred.shift(-centred.mean_diagonal());
    // The way back from the form has errors of its own, which undoing the balancing magnifies.
    let way_back = magnified(survey, centred.length())?;
    let allowed = |sensitivity: f64| {
        let explained = MOST_EXCESS * settings.precision() * (size + sensitivity);
        explained.min(MOST_ERROR * size) / (FORM_ERROR * f64::EPSILON)
    };
    // A change of all entries by one share changes f(A) by A·f′(A).
    let of_scaling = match function {
        Spectral::Log => n.sqrt(),
        Spectral::Power(exponent) => exponent.value.abs() * size,
        _ => 0.0,
    };
    let derivative =
        |found: &mut OnForm<T>, e| match found.differentiate_triangle(e, function, settings) {
            Err(error @ Error::OutOfMemory { .. }) => Err(error),
            outcome => Ok(outcome.ok().filter(|image| image.check_range().is_ok())),
        };
    // Noise is noise in any orthonormal basis, so only a balancing needs the products that leave the form's.
    let typical = b.length() / n;
    let Some(mut image) = derivative(found, noise(b, typical)?)? else {
        return Ok(false);
    };
    if survey.is_balanced() {
        image = undone(found.form.leave(image)?);
    }
    let error = image.length();
    if error == 0.0 || !error.is_finite() {
        return Ok(error + way_back <= allowed(of_scaling));
    }
    image
        .entries
        .iter_mut()
        .for_each(|entry| *entry = *entry / error * typical);
    let image = match survey.is_balanced() {
        true => found.form.enter(&undone(image).adjoint()?)?,
        false => image.adjoint()?,
    };
    // This is typical·Gᴴ, as L*(Z) = L(Zᴴ)ᴴ.
    let Some(gradient) = derivative(found, image)? else {
        return Ok(false);
    };
    let error = error.max(gradient.length()) + way_back;
    if error <= allowed(of_scaling) {
        return Ok(true);
    }
    let gradient = found.form.leave(gradient)?.adjoint()?;
    let terms = b.entries.iter().zip(&gradient.entries);
    let sensitivity: f64 = terms
        .map(|(b, g)| b.modulus() / typical * g.modulus())
        .sum();
    Ok(error <= allowed(sensitivity))
}

/// Irregular entries of about this size.
fn noise<T: Field>(like: &Square<T>, size: f64) -> Result<Square<T>, Error> {
    Square::from_fn(like.n, like.threads, |i, j| {
        (size * irregular::<f64>(1, i + j * like.n)).into()
    })
}

/// What undoing the balancing makes of an error of this Frobenius norm.
pub fn magnified<T: Field>(survey: &Survey<T>, error: f64) -> Result<f64, Error> {
    let spread = noise(&survey.matrix, error / survey.matrix.n as f64)?;
    Ok(survey.balancing.undone(&spread)?.length())
}

/// How far the `value` moves if each entry of A changes by about this many epsilons.
pub fn change_by<T: Field>(
    epsilons: f64,
    a: &Square<T>,
    value: &Square<T>,
    run: &impl Fn(&Square<T>) -> Result<Square<T>, Error>,
) -> Result<f64, Error> {
    // Mirror images change alike, so that a Hermitian matrix stays so.
    let share = |i: usize, j: usize| {
        epsilons * f64::EPSILON * irregular::<f64>(4, i.min(j) + i.max(j) * a.n)
    };
    let mut other = run(&Square::from_fn(a.n, a.threads, |i, j| {
        a[(i, j)] + a[(i, j)] * share(i, j)
    })?)?;
    other.add(-T::one(), value);
    Ok(other.length())
}
