//! Fréchet derivatives as linear maps, and what follows from them: condition numbers and checks.

pub mod identity;
mod norm;

pub use identity::Check;

use super::spectral::log::Logarithm;
use super::spectral::range::Rescaling;
use super::spectral::{self, WideOptions, domain, sqrt};
use crate::backend::dense::{Tape, TapeMode};
use crate::base::entry::Real;
use crate::base::memory::Heap;
use crate::base::{Error, Report};
use crate::dispatch::{Compiled, Task};
use crate::functions::{Family, Function, Spectral};
use crate::linalg::schur::{Field, Schur, Square};
use matfun_tables::DOUBLE;

/// The change of A, in its own units, that the default tolerance may stand for.
const LARGEST_TRUNCATION: f64 = 1.0 / 256.0;

/// f(A), and the work on A that every direction shares.
pub struct Linear<T: Field> {
    pub value: Square<T>,
    pub report: Report,
    /// ‖A‖₁.
    norm: f64,
    /// The state belongs to the scaled matrix.
    rescaling: Rescaling,
    state: State<T>,
}

enum State<T: Field> {
    Empty,
    Scheme {
        task: Task<T>,
        a: Square<T>,
        tape: Tape<f64>,
        heap: Heap<T>,
    },
    Log(Schur<T>, Logarithm<T>),
    /// With the root of T.
    Sqrt(Schur<T>, Square<T>),
    Blocks(Schur<T>, Function, WideOptions),
}

impl<T: Field + Compiled> Linear<T> {
    pub fn new(a: Square<T>, function: Function, settings: &WideOptions) -> Result<Self, Error> {
        let (norm, mut rescaling) = (a.norm(), Rescaling::default());
        let (mut value, report, state) = match function.family()? {
            _ if a.n == 0 => (a, Report::EMPTY, State::Empty),
            Family::Scheme(entire) => {
                // The tolerance of a narrow scalar would leave no digit at a huge norm.
                let is_lost = settings.tolerance <= settings.roundoff
                    && norm * settings.tolerance > LARGEST_TRUNCATION;
                let settings = if is_lost && settings.tolerance > DOUBLE.tolerance {
                    &WideOptions {
                        ladders: DOUBLE.double,
                        tolerance: DOUBLE.tolerance,
                        ..*settings
                    }
                } else {
                    settings
                };
                let (task, mut tape, mut heap) =
                    (settings.task(entire)?, Tape::default(), Heap::new());
                task.check_derivative()?;
                let (mut value, still) = (a.blank()?, a.blank()?);
                let (inputs, record) = ([a.input(), still.input()], TapeMode::Record(&mut tape));
                let report =
                    T::dense_pair(&task, inputs, &mut [value.output()], record, &mut heap)?;
                (
                    value,
                    report,
                    State::Scheme {
                        task,
                        a,
                        tape,
                        heap,
                    },
                )
            }
            Family::Spectral(spectral) => {
                let scaled;
                (rescaling, scaled) = Rescaling::of(&a, spectral)?;
                let form = domain::form(&scaled.unwrap_or(a), spectral, settings)?;
                if !spectral.is_polynomial() && !matches!(spectral, Spectral::Analytic(_)) {
                    domain::check_regular(&form.t)?;
                }
                Self::of_form(form, function, spectral, settings)?
            }
        };
        rescaling.undo(&mut value);
        value.check_range()?;
        Ok(Self {
            value,
            report,
            norm,
            rescaling,
            state,
        })
    }

    fn of_form(
        form: Schur<T>,
        function: Function,
        spectral: Spectral,
        settings: &WideOptions,
    ) -> Result<(Square<T>, Report, State<T>), Error> {
        Ok(match spectral {
            Spectral::Log => {
                let logarithm = Logarithm::new(&form.t, settings, true)?;
                let value = form.leave(logarithm.value.copy()?)?;
                (
                    value,
                    logarithm.report.and_products(2),
                    State::Log(form, logarithm),
                )
            }
            Spectral::Sqrt => {
                let mut root = form.t.copy()?;
                sqrt::in_place(&mut root);
                (
                    form.leave(root.copy()?)?,
                    Report::new("schur", 0, 2),
                    State::Sqrt(form, root),
                )
            }
            _ => {
                let (value, report) = spectral::of_form(form.copy()?, spectral, settings)?;
                (value, report, State::Blocks(form, function, *settings))
            }
        })
    }

    /// L(E), or the adjoint L*(E) = L(Eᴴ)ᴴ.
    pub fn apply(&mut self, e: &Square<T>, adjoint: bool) -> Result<Square<T>, Error> {
        if adjoint {
            return self.apply(&e.adjoint()?, false)?.adjoint();
        }
        let mut derivative = match &mut self.state {
            State::Empty => e.blank()?,
            State::Scheme {
                task,
                a,
                tape,
                heap,
            } => {
                let (mut value, mut derivative) = (a.blank()?, a.blank()?);
                let results = &mut [value.output(), derivative.output()];
                T::dense_pair(task, [a.input(), e.input()], results, tape.replay(), heap)?;
                derivative
            }
            State::Log(form, logarithm) => form.leave(logarithm.differentiate(form.enter(e)?)?)?,
            State::Sqrt(form, root) => {
                let mut derivative = form.enter(e)?;
                sqrt::differentiate(root, &mut derivative);
                form.leave(derivative)?
            }
            State::Blocks(form, function, settings) => {
                form.leave(by_blocks(&form.t, form.enter(e)?, *function, settings)?)?
            }
        };
        self.rescaling.undo_derivative(&mut derivative);
        derivative.check_range().map(|()| derivative)
    }

    /// K with K·vec(E) = vec(L(E)).
    pub fn kronecker(&mut self) -> Result<Square<T>, Error> {
        let (n, zeros) = (self.value.n, self.value.blank()?);
        let mut kronecker = Square::zeros(n * n, zeros.threads)?;
        norm::for_each_column(
            zeros,
            &mut |e, adjoint| self.apply(e, adjoint),
            &mut |index, column| {
                kronecker.column_mut(index).copy_from_slice(column);
            },
        )?;
        Ok(kronecker)
    }

    /// ‖K‖₁·‖A‖₁ / ‖f(A)‖₁.
    pub fn condition(&mut self, exact: bool) -> Result<f64, Error> {
        let (zeros, size) = (self.value.blank()?, self.value.norm());
        if !(self.norm.is_finite() && size.is_finite()) {
            return Err(Error::Overflow);
        }
        if self.norm == 0.0 || size == 0.0 {
            return Ok(if self.norm == 0.0 { 0.0 } else { f64::INFINITY });
        }
        // The derivative of a power can leave the range where the power does not, so E is scaled.
        let half = match self.state {
            State::Blocks(..) => ((self.norm.exponent() - size.exponent()) / 2).clamp(-450, 450),
            _ => 0,
        };
        let mut scaled = |e: &Square<T>, adjoint| {
            let mut e = e.copy()?;
            e.scale_by_power_of_two(2 * half);
            self.apply(&e, adjoint)
        };
        let (slope, unit) = (
            norm::of_operator(zeros, &mut scaled, exact)?,
            2_f64.powi(half),
        );
        Ok(slope / (size * unit) * (self.norm / unit))
    }
}

/// f([[T, E], [0, T]]) has L(T, E) in its corner, and that matrix is a Schur form as it stands.
fn by_blocks<T: Field + Compiled>(
    t: &Square<T>,
    mut e: Square<T>,
    function: Function,
    settings: &WideOptions,
) -> Result<Square<T>, Error> {
    let Family::Spectral(spectral) = function.family()? else {
        unreachable!("schemes are differentiated by pairs");
    };
    e.check_range()?;
    // A large E would raise the norm by which the method scales, and a small one drown in it.
    let own = Some(t.largest()).filter(|&own| own > 0.0).unwrap_or(1.0);
    // Schur–Parlett divides E by gaps between eigenvalues, several times over.
    let own = match spectral {
        Spectral::Analytic(_) => own.min(spectral::parlett::CLOSE),
        _ => own,
    };
    let exponent = own.exponent() - e.largest().exponent();
    e.scale_by_power_of_two(exponent);
    let (n, mut whole) = (t.n, Square::zeros(2 * t.n, t.threads)?);
    whole.place(t, 0, 0);
    whole.place(&e, 0, n);
    whole.place(t, n, n);
    let (value, _) = spectral::of_form(Schur::of(whole)?, spectral, settings)?;
    let mut corner = Square::from_fn(n, t.threads, |row, column| value[(row, n + column)])?;
    corner.scale_by_power_of_two(-exponent);
    Ok(corner)
}
