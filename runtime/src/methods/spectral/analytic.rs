//! A caller's own function, and the test of its result.
//!
//! Its values have 53 bits, so no wider arithmetic can compute it again. Runs on disturbed entries show the
//! errors that come by chance, but the QR iteration may drop the same small entry in every run. Where that
//! could matter, the Schur form's own error is measured: B = Q·(T + E)·Q⁻¹ for E = Qᴴ·(B·Q − Q·T), with the
//! difference taken in double-double. Adding the derivative L(T, E) leaves the square of that error. If even
//! that is too much, the form itself is computed in double-double. Each balancing has other errors too, so
//! several are tried, and the best is kept.

use super::options::{HARMLESS_ERROR, MOST_ERROR, WideOptions};
use super::survey::Survey;
use super::triangular::OnForm;
use super::verify::{change_by, is_of_one_sign, magnified};
use crate::backend::Backend;
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::base::Error;
use crate::dispatch::Compiled;
use crate::functions::{Derivatives, Spectral};
use crate::linalg::schur::{Field, LARGEST_WIDENED, Schur, Square, blocks, length};
use faer::c64;

/// No further attempt is made below this relative error.
const GOOD: f64 = 64.0 * f64::EPSILON;
/// A change of the entries by this many epsilons tells the condition from the errors of the method.
const TELLING_CHANGE: f64 = 2048.0;
/// Disturbed runs show the form's error if its bound is at most this many times their difference.
const MOST_UNSEEN: f64 = 16.0;

/// How the Schur form is found, from the cheapest way to the dearest.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Usual,
    Corrected,
    Widened,
}

type Surveyor<'a, T> = &'a dyn Fn(&Square<T>) -> Result<Option<Survey<T>>, Error>;

/// A result that may stand.
struct Attempt<T> {
    survey: Survey<T>,
    found: OnForm<T>,
    /// An estimate, as a share of the result.
    error: f64,
    /// Whether no other attempt can do much better.
    is_final: bool,
}

pub fn evaluate<T: Field + Compiled>(
    a: &Square<T>,
    f: Derivatives,
    settings: &WideOptions,
) -> Result<(Survey<T>, OnForm<T>), Error> {
    let usual = |a: &Square<T>| Survey::new(a, true, settings);
    let is_balanced = usual(a)?.is_balanced();
    let surveyors: [Surveyor<T>; 4] = [
        &|a| usual(a).map(Some),
        &|a| Survey::symmetrised(a, settings),
        &|a| is_balanced.then(|| Survey::unbalanced(a)).transpose(),
        &|a| Survey::thorough(a).map(|survey| (survey.balancing.spread() > 0.0).then_some(survey)),
    ];
    let mut best: Option<Result<Attempt<T>, Error>> = None;
    let forms = [Form::Usual, Form::Corrected, Form::Widened];
    let mut surveyors = surveyors.map(Some);
    for &form in &forms[..2 + usize::from(a.n <= LARGEST_WIDENED)] {
        for kept in &mut surveyors {
            let Some(surveyor) = *kept else { continue };
            let method = Method {
                f,
                settings,
                surveyor,
                form,
            };
            let attempt = method.attempt(a).transpose();
            *kept = kept.filter(|_| attempt.is_some());
            best = match (best, attempt) {
                (_, Some(Ok(new))) if new.is_final => return Ok((new.survey, new.found)),
                (_, Some(Err(error @ Error::OutOfMemory { .. }))) => return Err(error),
                (Some(Ok(old)), Some(Ok(new))) if new.error < old.error => Some(Ok(new)),
                (Some(Err(_)), new @ Some(Ok(_))) => new,
                (old, new) => old.or(new),
            };
        }
    }
    let best = best.unwrap_or(Err(Error::PrecisionLost))?;
    Ok((best.survey, best.found))
}

struct Method<'a, T> {
    f: Derivatives<'a>,
    settings: &'a WideOptions,
    surveyor: Surveyor<'a, T>,
    form: Form,
}

impl<T: Field + Compiled> Method<'_, T> {
    /// `None` if the surveyor does not apply, or if no better form can help it.
    fn attempt(&self, a: &Square<T>) -> Result<Option<Attempt<T>>, Error> {
        let Some(survey) = (self.surveyor)(a)? else {
            return Ok(None);
        };
        let (found, correction) = self.on(&survey)?;
        let value = survey.balancing.undone(&found.value)?;
        let again = |a: &Square<T>| {
            let survey = (self.surveyor)(a)?.ok_or(Error::PrecisionLost)?;
            survey.balancing.undone(&self.on(&survey)?.0.value)
        };
        let (size, change) = (value.length(), |epsilons| {
            change_by(epsilons, a, &value, &again)
        });
        let (form, [drift, wide_drift, worst_drift]) = (&found.form, self.drifts(&survey, &found));
        let is_unbalanced_hermitian = form.hermitian && !survey.is_balanced();
        let is_plain = match form.is_all_exact() || survey.is_level() {
            // The rotations that gather a cluster fill the zeros of a triangular matrix.
            true if !form.hermitian && !survey.is_level() => drift <= HARMLESS_ERROR,
            true => worst_drift <= MOST_ERROR,
            false => drift <= HARMLESS_ERROR && is_unbalanced_hermitian,
        };
        // The correction leaves about its square, but more if it is that of a small part of the result.
        let mut error = magnified(&survey, found.own_error * found.value.length())?
            + correction * (correction / size).sqrt().min(1.0);
        if !is_plain {
            // The derivative would share the errors of Parlett's recurrence, so it is computed again for
            // disturbed entries. Two runs may round an eigenvalue alike, which three seldom do.
            error = error.max(change(2.0)?).max(change(-3.0)?);
        }
        // Whether the form's own error is measured or harmless, and whether it is at least unlikely to do harm.
        let covered = HARMLESS_ERROR.max((MOST_UNSEEN * error / size).min(f64::EPSILON.sqrt()));
        let (is_shown, may_stand) = match self.form {
            _ if is_plain || is_of_one_sign(form) || form.is_all_exact() => (true, true),
            Form::Usual if worst_drift <= covered => (true, true),
            Form::Usual => (false, drift.max(error / size) <= HARMLESS_ERROR),
            Form::Corrected => (true, true),
            Form::Widened => (true, wide_drift <= HARMLESS_ERROR),
        };
        may_stand.then_some(()).ok_or(Error::PrecisionLost)?;
        // A function that vanishes on the spectrum has no digit to lose.
        let vanishes = size.max(error) <= f64::EPSILON.sqrt() && size <= 16.0 * error;
        let is_harmless = error <= HARMLESS_ERROR * size;
        let is_good =
            is_plain && is_harmless || error <= GOOD.max(self.settings.precision()) * size;
        // Opposite changes move the result equally far, while it is small. The method's own errors do not.
        let shows_condition = || {
            let (there, back) = (change(TELLING_CHANGE).ok()?, change(-TELLING_CHANGE).ok()?);
            let (less, more) = (there.min(back), there.max(back));
            Some(less >= 16.0 * error && (more <= 1.5 * less || 16.0 * more >= size))
        };
        let is_explained = !is_good
            && (vanishes || error <= 16.0 * MOST_ERROR * size)
            && shows_condition() == Some(true);
        if !is_explained && error > 16.0 * MOST_ERROR * size && worst_drift <= HARMLESS_ERROR {
            return Ok(None);
        }
        let least = if is_shown { 0.0 } else { HARMLESS_ERROR };
        (is_good || is_explained || is_harmless)
            .then_some(Some(Attempt {
                survey,
                found,
                error: (error / size).max(least),
                is_final: is_shown && (is_good || is_explained),
            }))
            .ok_or(Error::PrecisionLost)
    }

    /// The share of the result by which a rounding of the norm may change it: in `f64`, in double-double, and at
    /// worst. Far from normal the result is larger than its eigenvalues, and those are more sensitive by about the
    /// square of that factor.
    fn drifts(&self, survey: &Survey<T>, found: &OnForm<T>) -> [f64; 3] {
        let graph = Vec::from_iter(blocks::eigenvalues(&found.form.t).map(|z| (z, (self.f)(z, 0))));
        let (size, own) = (
            found.value.length(),
            length(&Vec::from_iter(graph.iter().map(|point| point.1))),
        );
        let growth = if found.form.is_all_exact() {
            1.0
        } else {
            (size / own).max(1.0)
        };
        [1.0, f64::EPSILON, growth * growth].map(|factor| {
            let step = (f64::EPSILON * survey.matrix.length() * factor).min(f64::MAX);
            let change =
                |&(z, value): &(c64, c64)| ((self.f)(z + step, 0) - value).modulus().min(f64::MAX);
            graph.iter().map(change).fold(0.0, f64::max) / (size / growth).max(f64::MIN_POSITIVE)
        })
    }

    /// With the norm of the correction, in the caller's units.
    fn on(&self, survey: &Survey<T>) -> Result<(OnForm<T>, f64), Error> {
        let (function, b) = (Spectral::Analytic(self.f), &survey.matrix);
        let form = match self.form {
            Form::Widened => Schur::widened(b)?,
            _ => Schur::new(b)?,
        };
        let mut found = OnForm::new(form, function, self.settings, false)?;
        if self.form != Form::Corrected {
            return Ok((found, 0.0));
        }
        let e = found.form.q.adjoint()?.times(&residual(b, &found.form)?)?;
        let correction = found.differentiate_triangle(e, function, self.settings)?;
        let correction = found.form.leave(correction)?;
        found.value.add(T::one(), &correction);
        found.value.check_range()?;
        Ok((found, survey.balancing.undone(&correction)?.length()))
    }
}

/// B·Q − Q·T.
fn residual<T: Field>(b: &Square<T>, form: &Schur<T>) -> Result<Square<T>, Error> {
    let team = b.threads.team(EQUIVALENT_SIZE * b.n);
    let (mut backend, mut result) = (Extended::new(b.n, T::PARTS, 3, team)?, b.blank()?);
    let [sum, q, factor] = [0, 1, 2];
    backend.load(q, &form.q.entries);
    backend.load(factor, &form.t.entries);
    backend.scale(factor, -1.0);
    backend.multiply(sum, q, factor, false);
    backend.load(factor, &b.entries);
    backend.multiply(sum, factor, q, true);
    backend.store(sum, &mut result.entries);
    Ok(result)
}
