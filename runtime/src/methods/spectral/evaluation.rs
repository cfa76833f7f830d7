//! The one way of a value and of its derivatives: survey, method, test, and in doubt wider arithmetic.

use super::cutoff::WithCutoff;
use super::inverse::Inverse;
use super::options::{Cutoff, MOST_ERROR, WideOptions};
use super::range::Rescaling;
use super::singular::HUGE;
use super::survey::{Balancing, Survey};
use super::triangular::{OnForm, at};
use super::whole::WholePower;
use super::widened::Widened;
use super::{analytic, domain, half_turns, verify};
use crate::base::entry::Real;
use crate::base::{Error, Report};
use crate::dispatch::Compiled;
use crate::functions::Spectral;
use crate::linalg::closed_forms::Exponent;
use crate::linalg::schur::{
    Field, LARGEST_WIDENED, Schur, Square, blocks, isolating_order, summands,
};
use faer::c64;

/// Below this condition number, the Schur form's errors bring no eigenvalue near zero.
const CLEARLY_REGULAR: f64 = (1 << 26) as f64;

/// f(A), and the work on A that every direction of its derivative shares.
pub struct Evaluation<T> {
    pub value: Square<T>,
    pub report: Report,
    /// The route belongs to the scaled matrix.
    rescaling: Rescaling,
    route: Route<T>,
}

enum Route<T> {
    Empty,
    Products(WholePower<T>, Balancing),
    SchurForm(Box<OnForm<T>>, Balancing),
    DoubleDouble(Widened<T>),
    Cutoff(WithCutoff<T>),
}

type Answer<T> = (Square<T>, Report, Route<T>);
/// The Schur form of a surveyed matrix gives the function, or refuses it.
type Attempt<T> = (Survey<T>, Result<OnForm<T>, Error>);

/// What a call asks for.
#[derive(Clone, Copy)]
struct Request<'a> {
    function: Spectral<'a>,
    settings: &'a WideOptions,
    for_derivatives: bool,
}

impl<T: Field + Compiled> Evaluation<T> {
    /// For a finite A.
    pub fn new(
        a: &Square<T>,
        function: Spectral,
        settings: &WideOptions,
        for_derivatives: bool,
    ) -> Result<Self, Error> {
        let request = Request {
            function,
            settings,
            for_derivatives,
        };
        let cutoff = settings
            .cutoff
            .filter(|_| !matches!(function, Spectral::Analytic(_)));
        let (mut rescaling, mut scaled) = Rescaling::of(a, function)?;
        // A floor is scaled with the matrix, unless that takes it out of range.
        if let Some(Cutoff::Floor(floor)) = cutoff
            && floor > 0.0
            && !floor.times_power_of_two(rescaling.exponent).is_normal()
        {
            (rescaling, scaled) = Default::default();
        }
        let a = scaled.as_ref().unwrap_or(a);
        let (mut value, report, route) = match function {
            _ if a.n == 0 => (a.blank()?, Report::EMPTY, Route::Empty),
            _ if cutoff.is_some() => {
                let (found, value) = WithCutoff::new(a, rescaling.exponent, function, settings)?;
                (
                    value,
                    Report::new("eigenvalues", 0, 1),
                    Route::Cutoff(found),
                )
            }
            Spectral::Log if T::IS_REAL && settings.is_real && !for_derivatives => {
                request.real_log(a)?
            }
            Spectral::Power(exponent) if exponent.value.fract() == 0.0 => {
                request.whole_power(a, exponent.value)?
            }
            Spectral::Analytic(f) => {
                let (survey, found) = analytic::evaluate(a, f, settings)?;
                accept(survey, found)?
            }
            _ if function.takes_zero() && !for_derivatives => request.by_summands(a)?,
            _ => request.by_spectrum(a)?,
        };
        rescaling.undo(&mut value);
        value.check_range()?;
        Ok(Self {
            value,
            report,
            rescaling,
            route,
        })
    }

    /// L(A, E), for the function and the options that it was made with.
    pub fn differentiate(
        &mut self,
        e: &Square<T>,
        function: Spectral,
        settings: &WideOptions,
    ) -> Result<Square<T>, Error> {
        let (rescaling, mut e) = self.rescaling.apply_to_direction(e)?;
        let mut derivative = match &mut self.route {
            Route::Empty => e,
            Route::Products(power, balancing) => {
                balancing.apply(&mut e);
                balancing.undone(&power.differentiate(e)?)?
            }
            Route::SchurForm(found, balancing) => {
                balancing.apply(&mut e);
                balancing.undone(&found.differentiate(&e, function, settings)?)?
            }
            Route::DoubleDouble(widened) => widened.evaluate(function, Some(&e), settings)?.0,
            Route::Cutoff(found) => found.differentiate(&e, function)?,
        };
        rescaling.undo_derivative(&mut derivative);
        derivative.check_range().map(|()| derivative)
    }
}

/// The principal value for a finite real A, as its real part and its imaginary part if it has one. The real Schur
/// form tells which it is, and serves both.
#[cfg_attr(not(debug_assertions), inline)]
pub fn principal(
    a: &Square<f64>,
    function: Spectral,
    settings: &WideOptions,
) -> Result<(Square<f64>, Option<Square<f64>>), Error> {
    let request = Request {
        function,
        settings,
        for_derivatives: false,
    };
    let widen = |a: &Square<f64>| a.map(c64::from);
    let is_plain = settings.cutoff.is_none()
        && !matches!(function, Spectral::Analytic(_) | Spectral::Sign)
        && !matches!(function, Spectral::Power(exponent) if exponent.value.fract() == 0.0)
        && a.n > 0
        && (!function.takes_zero() || summands(a)?.is_empty())
        && Rescaling::of(a, function)?.1.is_none();
    let mut complex = None;
    let real = if is_plain {
        let survey = Survey::new(a, false, settings)?;
        let form = Schur::new(&survey.matrix)?;
        // Nearer to zero, the eigenvalue may be noise.
        let noise = settings.entry_rounding().powf(0.25) * form.t.largest();
        if blocks::eigenvalues(&form.t).any(|z| z.im == 0.0 && z.re < -noise) {
            let survey = Survey {
                matrix: widen(&survey.matrix)?,
                balancing: survey.balancing,
            };
            complex = Some((survey, form.complex()?));
            Err(Error::NegativeEigenvalue)
        } else {
            request.by_form(a, (survey, form)).map(|answer| answer.0)
        }
    } else {
        Evaluation::new(a, function, settings, false).map(|found| found.value)
    };
    let value = match (real, complex) {
        (_, Some(known)) => request.by_form(&widen(a)?, known)?.0,
        (Err(Error::NegativeEigenvalue), _) => {
            Evaluation::new(&widen(a)?, function, settings, false)?.value
        }
        (real, _) => return Ok((real?, None)),
    };
    Ok((value.map(|z| z.re)?, Some(value.map(|z| z.im)?)))
}

impl Request<'_> {
    /// The principal logarithm, or else another real one. No derivative follows those of `half_turns`.
    fn real_log<T: Field + Compiled>(self, a: &Square<T>) -> Result<Answer<T>, Error> {
        let (value, report) = match half_turns::of_rotation(a, self.settings)? {
            Some(found) => found,
            None => match self.by_spectrum(a) {
                Err(reason @ Error::NegativeEigenvalue) => {
                    half_turns::of_pairs(a, self.settings, reason)?
                }
                outcome => return outcome,
            },
        };
        Ok((value, report, Route::Empty))
    }

    fn whole_power<T: Field + Compiled>(
        self,
        a: &Square<T>,
        exponent: f64,
    ) -> Result<Answer<T>, Error> {
        let Survey { matrix, balancing } = Survey::new(a, false, self.settings)?;
        let Some((power, mut value, report)) = WholePower::new(matrix, exponent, self.settings)?
        else {
            return self.widen(Widened::new(Survey::thorough(a)?));
        };
        balancing.undo(&mut value);
        Ok((value, report, Route::Products(power, balancing)))
    }

    /// The root of a singular matrix cannot be tested, but each regular block of a direct sum can.
    fn by_summands<T: Field + Compiled>(self, a: &Square<T>) -> Result<Answer<T>, Error> {
        let summands = summands(a)?;
        if summands.is_empty() {
            return self.by_spectrum(a);
        }
        let (mut value, mut report) = (a.blank()?, Report::new("schur", 0, 0));
        for rows in summands {
            let root = Evaluation::new(&a.pick(&rows)?, self.function, self.settings, false)?;
            value.scatter(&root.value, &rows);
            report = root.report;
        }
        Ok((value, report, Route::Empty))
    }

    /// A root that exists, if rows or columns of zeros leave a regular block B, whose powers can be tested. With
    /// R and C for the rest of its columns and rows, it is [[R·Bᵗ⁻¹, R·Bᵗ⁻²·C], [Bᵗ, Bᵗ⁻¹·C]].
    fn without_zeros<T: Field + Compiled>(self, a: &Square<T>) -> Result<Option<Answer<T>>, Error> {
        let has_row = |k: usize| (0..a.n).any(|j| !a[(k, j)].is_zero());
        let has_column = |k: usize| !a.column(k).iter().all(T::is_zero);
        let is_kept = Vec::from_iter((0..a.n).map(|k| has_row(k) && has_column(k)));
        let kept = Vec::from_iter((0..a.n).filter(|&k| is_kept[k]));
        let mut b = a.pick(&kept)?;
        if kept.len() == a.n || Inverse::of(&b, self.settings.product_error())?.is_none() {
            return Ok(None);
        }
        // At its own scale, Bᵗ⁻² could underflow.
        let unit = f64::power_of_two(b.largest().exponent());
        b.scale(unit.recip());
        let border = |side: bool| {
            let entry = |i: usize, j: usize| {
                a[(i, j)] * f64::from(is_kept[i] != side && is_kept[j] == side) / unit
            };
            Square::from_fn(a.n, a.threads, entry)
        };
        let lowered = |by: f64| {
            let value = match self.function {
                Spectral::Power(exponent) => exponent.value - by,
                _ => 0.5 - by,
            };
            let function = Spectral::Power(Exponent {
                value,
                degree: None,
            });
            let (function, mut whole) =
                (if by == 0.0 { self.function } else { function }, a.blank()?);
            let found = Evaluation::new(&b, function, self.settings, false)?;
            whole.scatter(&found.value, &kept);
            Ok::<_, Error>((whole, found.report))
        };
        let ((mut value, report), (lower, _)) = (lowered(0.0)?, lowered(1.0)?);
        let (r, c) = (border(true)?, border(false)?);
        value.add_product(1.0, &r, &lower);
        value.add_product(1.0, &lower, &c);
        if r.largest() > 0.0 && c.largest() > 0.0 {
            value.add_product(1.0, &r.times(&lowered(2.0)?.0)?, &c);
        }
        value.scale(at(self.function, unit.into()).re);
        Ok(Some((value, report, Route::Empty)))
    }

    /// The logarithm, roots, other powers and the sign, whose domains the eigenvalues decide.
    fn by_spectrum<T: Field + Compiled>(self, a: &Square<T>) -> Result<Answer<T>, Error> {
        self.by_form(a, self.decompose(a)?)
    }

    fn decompose<T: Field>(self, a: &Square<T>) -> Result<(Survey<T>, Schur<T>), Error> {
        let survey = Survey::new(a, false, self.settings)?;
        Schur::new(&survey.matrix).map(|form| (survey, form))
    }

    fn by_form<T: Field + Compiled>(
        self,
        a: &Square<T>,
        known: (Survey<T>, Schur<T>),
    ) -> Result<Answer<T>, Error> {
        let is_hermitian = known.1.hermitian;
        let (survey, mut first) = self.on_schur_form(a, known)?;
        let is_settled = match &mut first {
            Err(Error::OutOfMemory { .. } | Error::Overflow | Error::Tables) => true,
            Err(_) => survey.is_level() || isolating_order(a)?.1,
            Ok(found) if found.own_error > self.settings.precision() => false,
            Ok(found) if found.form.is_all_exact() => true,
            Ok(found) if verify::is_definite(&survey, &found.form, self.function) => true,
            Ok(found) if domain::check_regular(&found.form.t).is_err() => false,
            Ok(found) => verify::is_accurate(&survey, found, self.function, self.settings)?,
        };
        if !is_settled && let Some(found) = self.in_doubt(a, is_hermitian, &first)? {
            return Ok(found);
        }
        let found = first?;
        if self.for_derivatives {
            domain::check_regular(&found.form.t)?;
        }
        // The root of a singular matrix has neither a derivative nor an iteration to test it.
        if !(is_settled || found.form.hermitian || survey.is_level() && self.is_tame(&found)) {
            if let Some(answer) = self.without_zeros(a)? {
                return Ok(answer);
            }
            let first = accept(survey, found)?;
            let again = |a: &Square<T>| value_of(self.on_schur_form(a, self.decompose(a)?)?);
            let change = verify::change_by(1.0, a, &first.0, &again);
            let is_lost = change.is_ok_and(|change| change > 64.0 * MOST_ERROR * first.0.length());
            return if is_lost {
                Err(Error::PrecisionLost)
            } else {
                Ok(first)
            };
        }
        accept(survey, found)
    }

    fn on_schur_form<T: Field + Compiled>(
        self,
        a: &Square<T>,
        (survey, form): (Survey<T>, Schur<T>),
    ) -> Result<Attempt<T>, Error> {
        match self.on_form(&survey, form) {
            Ok(found) if survey.is_spoilt(a, &found.value)? => Ok(self.on(Survey::unbalanced(a)?)),
            found => Ok((survey, found)),
        }
    }

    fn on<T: Field + Compiled>(self, survey: Survey<T>) -> Attempt<T> {
        let found = Schur::new(&survey.matrix).and_then(|form| self.on_form(&survey, form));
        (survey, found)
    }

    fn on_form<T: Field + Compiled>(
        self,
        survey: &Survey<T>,
        form: Schur<T>,
    ) -> Result<OnForm<T>, Error> {
        let form = domain::settled(form, &survey.matrix, self.function, self.settings)?;
        OnForm::new(form, self.function, self.settings, self.for_derivatives)
    }

    /// The Schur form's errors are relative to the norm, and so is all that it says of the domain.
    /// Elimination tells whether the entries themselves are singular. `None` lets the first answer stand.
    fn in_doubt<T: Field + Compiled>(
        self,
        a: &Square<T>,
        is_hermitian: bool,
        first: &Result<OnForm<T>, Error>,
    ) -> Result<Option<Answer<T>>, Error> {
        let (survey, takes_zero) = (Survey::thorough(a)?, self.function.takes_zero());
        // Noise is dropped more freely where that leaves a root of the usual size.
        let error = match first {
            Ok(found) if domain::check_regular(&found.form.t).is_err() && self.is_tame(found) => {
                self.settings.product_error()
            }
            _ => self.settings.entry_error(false),
        };
        let Some(inverse) = Inverse::of(&survey.matrix, error)? else {
            return takes_zero.then_some(None).ok_or(Error::Singular);
        };
        let condition = survey.matrix.norm() * inverse.matrix.norm();
        let is_clear = condition < CLEARLY_REGULAR;
        let is_turned = !T::IS_REAL && !matches!(self.function, Spectral::Sign);
        let spectrum = |form: &Schur<T>| Vec::from_iter(blocks::eigenvalues(&form.t));
        // The Schur form may miss the sign of a small eigenvalue, but all of these are surely real.
        let is_real = is_turned && is_hermitian && !is_clear;
        let mut known = is_real.then(|| vec![c64::ONE, -c64::ONE]);
        let is_in_reach = a.n <= LARGEST_WIDENED && f64::EPSILON * condition < CLEARLY_REGULAR;
        if is_turned && !is_real && !is_clear && is_in_reach {
            // One just below the cut may be meant to lie on it.
            let reach = self.settings.entry_rounding().sqrt();
            let is_sure = |z: &c64| z.im >= 0.0 || z.im < z.re * reach;
            known = Some(spectrum(&Schur::widened(&survey.matrix)?))
                .filter(|all| all.iter().all(is_sure));
        }
        let are_sure = is_clear || known.is_some();
        let eigenvalues = match known {
            None if is_turned || first.is_err() => {
                match (
                    domain::form(&survey.matrix, self.function, self.settings),
                    first,
                ) {
                    (Ok(form), _) => spectrum(&form),
                    (Err(error), _) if is_clear => return Err(error),
                    (_, Ok(found)) => spectrum(&found.form),
                    _ => spectrum(&Schur::new(&survey.matrix)?),
                }
            }
            known => known.unwrap_or_default(),
        };
        let mut widened = Widened::new(survey);
        if is_turned {
            widened = widened.turned(eigenvalues, are_sure);
        }
        let outcome = self.widen(widened).and_then(|answer| {
            if let (Spectral::Sign, Err(_), Route::DoubleDouble(widened)) =
                (self.function, first, &answer.2)
            {
                widened.check_sides(&answer.0, self.settings)?;
            }
            Ok(answer)
        });
        match outcome {
            // The iteration does not end on the edge of the domain.
            Err(Error::NoConvergence) => Err(match self.function {
                Spectral::Sign => Error::ImaginaryEigenvalue,
                _ if T::IS_REAL => Error::NegativeEigenvalue,
                _ => Error::PrecisionLost,
            }),
            outcome => outcome.map(Some),
        }
    }

    /// Whether a root is not far larger than that of the matrix's norm.
    fn is_tame<T: Field>(self, found: &OnForm<T>) -> bool {
        found.value.largest() <= HUGE.sqrt() * at(self.function, found.form.t.largest().into()).re
    }

    fn widen<T: Field + Compiled>(self, widened: Widened<T>) -> Result<Answer<T>, Error> {
        let (value, report) = widened.evaluate(self.function, None, self.settings)?;
        Ok((value, report, Route::DoubleDouble(widened)))
    }
}

fn accept<T: Field>(
    Survey { balancing, .. }: Survey<T>,
    mut found: OnForm<T>,
) -> Result<Answer<T>, Error> {
    let mut value = core::mem::replace(&mut found.value, Square::zeros(0, found.form.t.threads)?);
    balancing.undo(&mut value);
    Ok((
        value,
        found.report,
        Route::SchurForm(Box::new(found), balancing),
    ))
}

fn value_of<T: Field>((survey, found): Attempt<T>) -> Result<Square<T>, Error> {
    survey.balancing.undone(&found?.value)
}
