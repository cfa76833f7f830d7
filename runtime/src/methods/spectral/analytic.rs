//! A caller's own function, and the test of its result.
//!
//! Its values have 53 bits, so no wider arithmetic can compute it again. But the Schur form's own error
//! can be measured: B = Q·(T + E)·Q⁻¹ for E = Qᴴ·(B·Q − Q·T), with the difference taken in double-double.
//! Adding the derivative L(T, E) leaves the square of that error. Each balancing has other errors too,
//! so several are tried, and the best is kept.

use super::options::{HARMLESS_ERROR, MOST_ERROR, WideOptions};
use super::survey::Survey;
use super::triangular::OnForm;
use super::verify::{change_by, magnified};
use crate::backend::Backend;
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::base::Error;
use crate::dispatch::Compiled;
use crate::functions::{Derivatives, Spectral};
use crate::linalg::schur::{Field, Schur, Square, blocks};
use faer::c64;

/// No further attempt is made below this relative error.
const GOOD: f64 = 64.0 * f64::EPSILON;
/// A change of the entries by this many epsilons tells the condition from the errors of the method.
const TELLING_CHANGE: f64 = 2048.0;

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
    for is_corrected in [false, true] {
        for surveyor in surveyors {
            let method = Method {
                f,
                settings,
                surveyor,
                is_corrected,
            };
            best = match (best, method.attempt(a).transpose()) {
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
    is_corrected: bool,
}

impl<T: Field + Compiled> Method<'_, T> {
    /// `None` if the surveyor does not apply.
    fn attempt(&self, a: &Square<T>) -> Result<Option<Attempt<T>>, Error> {
        let Some(survey) = (self.surveyor)(a)? else {
            return Ok(None);
        };
        let found = self.on(&survey)?;
        let value = survey.balancing.undone(&found.value)?;
        let again = |a: &Square<T>| {
            let survey = (self.surveyor)(a)?.ok_or(Error::PrecisionLost)?;
            survey.balancing.undone(&self.on(&survey)?.value)
        };
        let (size, change) = (value.length(), |epsilons| {
            change_by(epsilons, a, &value, &again)
        });
        let (f, form, step) = (self.f, &found.form, f64::EPSILON * survey.matrix.length());
        let is_steady = |z: c64| (f(z + step, 0) - f(z, 0)).modulus() <= MOST_ERROR * size;
        let is_plain =
            form.hermitian && !survey.is_balanced() || form.is_all_exact() || survey.is_level();
        let mut error = magnified(&survey, found.own_error * found.value.length())?;
        if !(is_plain && blocks::eigenvalues(&form.t).all(is_steady)) {
            // The derivative would share the errors of Parlett's recurrence, so it is computed again for
            // disturbed entries. Two runs may round an eigenvalue alike, which three seldom do.
            error = error.max(change(2.0)?).max(change(-3.0)?);
        } else if error <= HARMLESS_ERROR * size {
            error = 0.0;
        }
        // A function that vanishes on the spectrum has no digit to lose.
        let vanishes = size.max(error) <= f64::EPSILON.sqrt() && size <= 16.0 * error;
        let is_good = error <= GOOD.max(self.settings.precision()) * size;
        let is_explained = !is_good
            && (vanishes || error <= 16.0 * MOST_ERROR * size)
            && change(TELLING_CHANGE).is_ok_and(|change| change >= 16.0 * error);
        let is_harmless = error <= HARMLESS_ERROR * size;
        // The errors of the QR iteration come in a few sizes, and chance may pass a large one for the condition.
        let is_final =
            is_good || is_explained && (is_harmless || self.is_corrected || form.hermitian);
        (is_good || is_explained || is_harmless)
            .then_some(Some(Attempt {
                survey,
                found,
                error: error / size.max(f64::MIN_POSITIVE),
                is_final,
            }))
            .ok_or(Error::PrecisionLost)
    }

    fn on(&self, survey: &Survey<T>) -> Result<OnForm<T>, Error> {
        let (function, b) = (Spectral::Analytic(self.f), &survey.matrix);
        let mut found = OnForm::new(Schur::new(b)?, function, self.settings, false)?;
        if self.is_corrected {
            let e = found.form.q.adjoint()?.times(&residual(b, &found.form)?)?;
            let correction = found.differentiate_triangle(e, function, self.settings)?;
            found.value.add(T::one(), &found.form.leave(correction)?);
            found.value.check_range()?;
        }
        Ok(found)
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
