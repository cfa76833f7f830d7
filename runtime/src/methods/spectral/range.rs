//! The scaling of a matrix at either end of the range, where its eigenvalues would overflow or lose
//! their digits as subnormal numbers.

use crate::base::Error;
use crate::base::entry::Real;
use crate::functions::Spectral;
use crate::linalg::schur::{Field, Square, scalars};

/// A matrix is scaled if its largest entry is within this many bits of an end, and then by as many.
const BITS: i32 = 128;

/// How f(A) follows from f(2^exponent · A).
#[derive(Clone, Copy, Default)]
pub struct Rescaling {
    pub exponent: i32,
    /// f(A) = factor · f(2^exponent · A) + shift · I, or `None` if A stays as it is.
    back: Option<(f64, f64)>,
}

impl Rescaling {
    /// Returns the scaled matrix too, unless it is A itself.
    pub fn of<T: Field>(
        a: &Square<T>,
        function: Spectral,
    ) -> Result<(Self, Option<Square<T>>), Error> {
        let is_tiny = |size: f64| size > 0.0 && size.exponent() < f64::MIN_EXP + BITS;
        let sizes = || a.entries.iter().map(|entry| entry.magnitude());
        let degree = match function {
            Spectral::Power(power) => power.value,
            _ => 1.0,
        };
        let exponent = match sizes().fold(0.0, f64::max) {
            largest if is_tiny(largest) => BITS,
            largest if largest.exponent() > f64::MAX_EXP - BITS && !sizes().any(is_tiny) => -BITS,
            // A balanced result may be subnormal where the result itself is not.
            largest if degree != 1.0 && is_tiny(largest.powf(degree)) => {
                BITS * degree.signum() as i32
            }
            _ => return Ok((Self::default(), None)),
        };
        let undone = f64::power_of_two(-exponent);
        let back = match function {
            Spectral::Log => (1.0, undone.ln()),
            Spectral::Sqrt => (undone.sqrt(), 0.0),
            Spectral::Sign => (1.0, 0.0),
            // For higher powers the factor is out of range.
            Spectral::Power(power) if power.value.abs() < 7.0 => {
                (scalars::power(undone.into(), power).re, 0.0)
            }
            _ => return Ok((Self::default(), None)),
        };
        let mut scaled = a.copy()?;
        scaled.scale_by_power_of_two(exponent);
        Ok((
            Self {
                exponent,
                back: Some(back),
            },
            Some(scaled),
        ))
    }

    pub fn undo<T: Field>(self, value: &mut Square<T>) {
        if let Some((factor, shift)) = self.back {
            value.scale(factor);
            value.shift(shift.into());
        }
    }

    /// A tiny direction is scaled like the matrix, and then this takes the place of `self`.
    pub fn apply_to_direction<T: Field>(self, e: &Square<T>) -> Result<(Self, Square<T>), Error> {
        let mut e = e.copy()?;
        if self.exponent > 0 && e.largest().exponent() < f64::MIN_EXP + BITS {
            e.scale_by_power_of_two(self.exponent);
            return Ok((
                Self {
                    exponent: 0,
                    ..self
                },
                e,
            ));
        }
        Ok((self, e))
    }

    /// For the derivative at the scaled matrix, in a direction that was not scaled.
    pub fn undo_derivative<T: Field>(self, derivative: &mut Square<T>) {
        if let Some((factor, _)) = self.back {
            derivative.scale(factor.times_power_of_two(self.exponent));
        }
    }
}
