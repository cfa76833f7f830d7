//! A result in doubt, computed again in double-double arithmetic and without the Schur form.
//!
//! It runs twice, on c·B for two numbers c. The problem stays exactly the same while every rounding
//! changes, so the results agree only if both are right. For complex input c also turns the spectrum,
//! as Newton's iteration needs the eigenvalues off the negative axis.

use super::options::WideOptions;
use super::survey::Survey;
use super::triangular::at;
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::backend::pair::{NoTape, Pair};
use crate::backend::{FullBackend, Shorthands, X};
use crate::base::entry::Real;
use crate::base::{Error, Report};
use crate::dispatch::retry::finely_scaled;
use crate::dispatch::{Compiled, Task};
use crate::functions::newton::{INVERSE_ROOT, Iteration, Limits};
use crate::functions::{SchemeFunction, Spectral, power};
use crate::linalg::closed_forms::Exponent;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Square, scalars};
use core::f64::consts::PI;
use faer::c64;
use matfun_tables::DOUBLE;

const DIGITS: i32 = 2 * f64::MANTISSA_DIGITS as i32;
/// Truncation errors lie this many bits below those of `f64`, which also serves a derivative.
const SPARE_BITS: i32 = 16;
/// The two runs may differ by this many roundings of the caller's scalar. Their tables have 53 bits.
const AGREEMENT: f64 = 64.0;
/// Where the eigenvalues are not sure, the second run takes this share of the turn. One that the Schur
/// form missed, and that only the first turn takes across the cut, then parts the results.
const SECOND_TURN: f64 = 1.0 / 4096.0;
/// The entries change by this many roundings to see whether an eigenvalue crosses the imaginary axis.
const CROSSING: f64 = 16.0;
/// Within this exponent a matrix is not scaled, so that a logarithm near zero is no difference of two.
const UNSCALED: i32 = 8;

pub struct Widened<T> {
    survey: Survey<T>,
    /// The angle by which each run turns the spectrum, clockwise.
    turns: [f64; 2],
}

impl<T: Field + Compiled> Widened<T> {
    pub fn new(survey: Survey<T>) -> Self {
        let turns = [0.0; 2];
        Self { survey, turns }
    }

    /// Centres these eigenvalues on the positive axis.
    pub fn turned(self, eigenvalues: Vec<c64>, are_sure: bool) -> Self {
        let angles = eigenvalues.into_iter().map(|z| scalars::log(z).im);
        let (low, high) = angles.fold((PI, -PI), |(low, high), angle| {
            (angle.min(low), angle.max(high))
        });
        let turn = 0.5 * (low + high);
        let turns = [turn, if are_sure { turn } else { SECOND_TURN * turn }];
        Self { turns, ..self }
    }

    /// f(A), or with a direction L(A, E).
    pub fn evaluate(
        &self,
        function: Spectral,
        direction: Option<&Square<T>>,
        settings: &WideOptions,
    ) -> Result<(Square<T>, Report), Error> {
        let b = &self.survey.matrix;
        let factors = match function {
            // Few bits keep the powers of a matrix of integers exact, and c^t must stay in range.
            Spectral::Power(Exponent { value, .. }) if value.fract() == 0.0 => [
                c64::ONE,
                (1.0 - 0.25 / (1.0 + value.abs() / 64.0).log2().floor().exp2()).into(),
            ],
            _ => {
                let exponent =
                    Some(b.largest().exponent() & !1).filter(|exponent| exponent.abs() > UNSCALED);
                let unit = 1.0.times_power_of_two(-exponent.unwrap_or(0));
                [0, 1].map(|run| c64::from_polar([1.0, 0.75][run] * unit, -self.turns[run]))
            }
        };
        let (result, report) = self.run(function, (b, factors[0]), direction, settings)?;
        let (mut other, _) = self.run(function, (b, factors[1]), direction, settings)?;
        other.add(-T::one(), &result);
        let mut size = result.length().max(f64::MIN_POSITIVE / f64::EPSILON);
        match (function, direction) {
            // log c is rounded, and the derivative of the sign may be zero.
            (Spectral::Log, None) => size += (b.n as f64).sqrt(),
            (Spectral::Sign, Some(e)) => size += f64::EPSILON.sqrt() * e.length() / b.length(),
            _ => {}
        }
        let agree = other.length() <= AGREEMENT * settings.precision() * size;
        agree
            .then_some((result, report))
            .ok_or(Error::PrecisionLost)
    }

    /// Fails if roundings of the entries decide on which side of the imaginary axis an eigenvalue lies. A change
    /// of the entries, or else its opposite, then takes it across, and moves the `sign` by twice a projector.
    pub fn check_sides(&self, sign: &Square<T>, settings: &WideOptions) -> Result<(), Error> {
        let (b, most) = (&self.survey.matrix, (sign.length() / 64.0).max(1.0));
        let unit = 1.0.times_power_of_two(-b.largest().exponent());
        // One change in twenty happens to move an eigenvalue less than the roundings did.
        for (seed, side) in (6..9).flat_map(|seed| [(seed, CROSSING), (seed, -CROSSING)]) {
            let share = |at: usize| {
                let [re, im] = [2 * at, 2 * at + 1].map(|index| irregular::<f64>(seed, index));
                T::from_complex(c64::new(re, im.abs()) * side * settings.entry_rounding())
            };
            let changed = Square::from_fn(b.n, b.threads, |i, j| {
                b[(i, j)] + b[(i, j)] * share(i + j * b.n)
            })?;
            let (mut other, _) =
                self.run(Spectral::Sign, (&changed, unit.into()), None, settings)?;
            other.add(-T::one(), sign);
            (other.length() <= most)
                .then_some(())
                .ok_or(Error::ImaginaryEigenvalue)?;
        }
        Ok(())
    }

    fn run(
        &self,
        function: Spectral,
        (b, factor): (&Square<T>, c64),
        direction: Option<&Square<T>>,
        settings: &WideOptions,
    ) -> Result<(Square<T>, Report), Error> {
        let exp = [DOUBLE.double.exp; 2];
        let exp = Task::<T>::new(SchemeFunction::EXP, exp, 0, DOUBLE.tolerance, b.threads)?;
        // The argument is kept in a slot after those of the exponential.
        let (slots, mut result) = (exp.profile.slots + 1, b.blank()?);
        let (gap, team) = (
            direction.map_or(0, |_| slots),
            b.threads.team(EQUIVALENT_SIZE * b.n),
        );
        let mut backend = Extended::new(b.n, T::PARTS, slots + gap, team)?;
        backend.load(X, &b.entries);
        let mut exponent = 0;
        let report = if let Some(e) = direction {
            let mut e = e.copy()?;
            self.survey.balancing.apply(&mut e);
            // At the size of B, no tangent leaves the range before the values do.
            exponent = b.largest().exponent() - e.largest().exponent();
            e.scale_by_power_of_two(exponent);
            backend.load(X + gap, &e.entries);
            let (inner, values) = (&mut backend, NoTape);
            self.compute(
                &mut Pair { inner, gap, values },
                function,
                factor,
                &exp,
                settings,
            )?
        } else {
            self.compute(&mut backend, function, factor, &exp, settings)?
        };
        backend.store(X + gap, &mut result.entries);
        result.scale_by_power_of_two(-exponent);
        self.survey.balancing.undo(&mut result);
        result.check_range().map(|()| (result, report))
    }

    /// Replaces B in X by f(B), by way of f(factor·B).
    fn compute(
        &self,
        backend: &mut impl FullBackend<Real = f64, Lanes = f64>,
        function: Spectral,
        factor: c64,
        exp: &Task<T>,
        settings: &WideOptions,
    ) -> Result<Report, Error> {
        let (kept, spread) = (exp.profile.slots, self.survey.balancing.spread());
        let (whole, fraction) = match function {
            Spectral::Power(exponent) if exponent.value.fract() != 0.0 => {
                let value = exponent.value.fract();
                (
                    exponent.value.trunc(),
                    Spectral::Power(Exponent { value, ..exponent }),
                )
            }
            _ => (0.0, function),
        };
        let limits = Limits {
            digits: DIGITS,
            // Undoing the balancing may multiply any error by cond(D).
            spare_bits: SPARE_BITS + spread as i32,
            // An eigenvalue that needs more is on the edge, to the rounding of the entries.
            most_steps: 4 + settings.entry_rounding().exponent().unsigned_abs(),
            most_roots: DIGITS / 2,
            most_condition: f64::INFINITY,
            most_residual: f64::EPSILON,
        };
        let mut iteration = Iteration {
            backend,
            limits,
            products: 0,
        };
        let ladder = &DOUBLE.double.log[DOUBLE.double.log.len() - 1..];
        iteration.backend.copy(kept, X);
        iteration.backend.scale_complex(X, factor);
        let mut roots = 0;
        match fraction {
            Spectral::Log => roots = iteration.log(ladder)?,
            Spectral::Sqrt | Spectral::Power(Exponent { value: 0.5, .. }) => iteration.sqrt()?,
            Spectral::Power(Exponent { value: -0.5, .. }) => {
                iteration.sqrt()?;
                iteration.backend.take(X, INVERSE_ROOT);
            }
            Spectral::Power(exponent) if exponent.value.fract() == 0.0 => {
                raise(&mut iteration, exponent.value)?
            }
            Spectral::Power(exponent) => {
                roots = iteration.log(ladder)?;
                iteration.backend.scale(X, exponent.value);
                iteration.products +=
                    finely_scaled(exp, iteration.backend, self.survey.matrix.n, spread)?.products();
            }
            _ => iteration.sign()?,
        }
        match function {
            Spectral::Log => iteration.backend.add_identity(X, -scalars::log(factor)),
            _ => iteration
                .backend
                .scale_complex(X, c64::ONE.over(at(fraction, factor))),
        }
        if whole != 0.0 {
            iteration.backend.take(INVERSE_ROOT, kept);
            iteration.backend.take(kept, X);
            iteration.backend.take(X, INVERSE_ROOT);
            raise(&mut iteration, whole)?;
            iteration.multiply(INVERSE_ROOT, X, kept);
            iteration.backend.take(X, INVERSE_ROOT);
        }
        Ok(Report::new("double-double", roots, iteration.products))
    }
}

/// Replaces X by a whole power of it.
fn raise(
    iteration: &mut Iteration<impl FullBackend<Real = f64, Lanes = f64>>,
    exponent: f64,
) -> Result<(), Error> {
    if exponent < 0.0 {
        iteration.invert(INVERSE_ROOT, X);
        iteration.backend.take(X, INVERSE_ROOT);
    }
    iteration.products += power::whole(iteration.backend, exponent.abs())?
        .0
        .products();
    Ok(())
}
