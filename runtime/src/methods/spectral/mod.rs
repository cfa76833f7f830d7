//! The functions that go through the Schur form, or for a Hermitian matrix its eigenvalues.

pub mod domain;
mod hidden;
mod inverse;
pub mod log;
pub mod parlett;
mod power;
mod preparation;
pub mod range;
mod sign;
mod singular;
pub mod sqrt;
mod taylor;

use crate::base::{Error, Report, Shape, Threads};
use crate::dispatch::{Compiled, Task};
use crate::functions::{SchemeFunction, Spectral};
use crate::linalg::schur::{self, Field, Schur, Square, blocks, scalars};
use crate::linalg::structure::mirror_lower;
use faer::c64;
use matfun_tables::Ladders;
use range::Rescaling;

/// The caller's options, for work in double precision.
#[derive(Clone, Copy)]
pub struct WideOptions {
    /// Only those that the work needs, so that the others are not linked.
    pub ladders: Ladders<f64>,
    /// What [`needs`](crate::scheme::needs) found for them.
    pub general_slots: usize,
    pub tolerance: f64,
    /// The unit roundoff of the caller's scalar.
    pub roundoff: f64,
    pub threads: Threads,
}

impl WideOptions {
    /// The rounding of the entries that may pass for an exact zero or an exact tie. Half precision
    /// is so coarse that it would take the digits of ordinary matrices.
    pub fn blur(&self) -> f64 {
        self.roundoff.min(0.5 * f64::from(f32::EPSILON))
    }

    /// The relative error of an entry, for the test of an eigenvalue at the edge of the domain. It is
    /// `lenient` where that leads to a result, and not to a refusal.
    pub fn entry_error(&self, lenient: bool) -> f64 {
        self.blur() * if lenient { 8.0 } else { 2.0 }
    }

    #[inline(always)]
    pub fn task<T: Field + Compiled>(&self, function: SchemeFunction) -> Result<Task<T>, Error> {
        let ladders = function.ladders(&self.ladders);
        Task::new(
            function,
            ladders,
            self.general_slots,
            self.tolerance,
            self.threads,
        )
    }
}

pub type Computed<T> = Result<(Square<T>, Report), Error>;

/// f(A) for a finite A.
pub fn evaluate<T: Field + Compiled>(
    a: &Square<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Computed<T> {
    let method = |a: &Square<T>| of_form(domain::form(a, function, settings)?, function, settings);
    let (rescaling, scaled) = Rescaling::of(a, function)?;
    let a = scaled.as_ref().unwrap_or(a);
    let (mut result, report) = match function {
        _ if a.n == 0 => (a.blank()?, Report::EMPTY),
        Spectral::Power(exponent) if function.is_polynomial() => power::natural(a, exponent.value)?,
        Spectral::Power(exponent) if exponent.value.fract() == 0.0 && !schur::is_triangular(a) => {
            power::natural(&inverse::of(a, settings)?, -exponent.value)?
        }
        // Its series end by an absolute measure, which a balanced matrix may meet too early.
        Spectral::Analytic(_) => method(a)?,
        _ => preparation::run(a, settings, &method)?,
    };
    rescaling.undo(&mut result);
    result.check_range().map(|()| (result, report))
}

/// f(Q·T·Qᴴ), for a form that [`domain::form`] accepts.
pub fn of_form<T: Field + Compiled>(
    mut form: Schur<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Computed<T> {
    let (f, report) = match function {
        Spectral::Analytic(f) => return parlett::evaluate(&form, f),
        _ if form.hermitian => return hermitian(&form, function),
        Spectral::Log => {
            let logarithm = log::Logarithm::new(&form.t, settings, false)?;
            (logarithm.value, logarithm.report)
        }
        Spectral::Sqrt => (sqrt::evaluate(&mut form)?, Report::new("schur", 0, 0)),
        Spectral::Power(exponent) => power::evaluate(&mut form, exponent, settings)?,
        Spectral::Sign => (sign::evaluate(&mut form)?, Report::new("schur", 0, 0)),
    };
    Ok((form.leave(f)?, report.and_products(2)))
}

fn hermitian<T: Field>(form: &Schur<T>, function: Spectral) -> Computed<T> {
    let scalar = |z: c64| match function {
        Spectral::Log => scalars::log(z),
        Spectral::Sqrt => scalars::sqrt(z),
        Spectral::Power(exponent) => scalars::power(z, exponent),
        Spectral::Sign => z.re.signum().into(),
        Spectral::Analytic(f) => f(z, 0),
    };
    let mut f = form.t.blank()?;
    blocks::set_diagonal(&mut f, &form.t, &scalar);
    let is_real = blocks::eigenvalues(&f).all(|value| value.im == 0.0);
    let mut result = form.leave(f)?;
    if is_real {
        mirror_lower(&mut result.entries, Shape::packed(form.t.n));
    }
    Ok((result, Report::new("eigenvalues", 0, 1)))
}
