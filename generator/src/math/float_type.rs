//! The floating-point types in which a fitted scheme may run.

use crate::error::{Error, find_by_name};
use rug::Float;
use std::{fmt, str::FromStr};

/// A type in which a fitted scheme runs. It is parsed from, and displays as, `f16`, `bf16`, `f32`
/// or `f64`.
///
/// ```
/// let float_type: matfun_gen::FloatType = "bf16".parse()?;
/// assert_eq!(float_type, matfun_gen::FloatType::Bf16);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FloatType {
    /// IEEE half precision: 11 bits.
    F16,
    /// bfloat16: 8 bits, and the range of `f32`.
    Bf16,
    /// IEEE single precision: 24 bits.
    F32,
    /// IEEE double precision: 53 bits.
    F64,
}

impl FloatType {
    const ALL: [Self; 4] = [Self::F16, Self::Bf16, Self::F32, Self::F64];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::F16 => "f16",
            Self::Bf16 => "bf16",
            Self::F32 => "f32",
            Self::F64 => "f64",
        }
    }

    /// The bits of the significand.
    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::F16 => 11,
            Self::Bf16 => 8,
            Self::F32 => 24,
            Self::F64 => 53,
        }
    }

    /// Finite numbers are below 2 to this power.
    pub(crate) fn overflow_exponent(self) -> i32 {
        match self {
            Self::F16 => 16,
            Self::Bf16 | Self::F32 => 128,
            Self::F64 => 1024,
        }
    }

    /// The smallest positive number is 2 to this power.
    pub(crate) fn least_exponent(self) -> i32 {
        4 - self.overflow_exponent() - self.bits() as i32 - 1
    }

    /// The nearest number of this type, at the precision of `value`; `None` if it overflows.
    pub(crate) fn round(self, value: &Float) -> Option<Float> {
        let Some(exponent) = value.get_exp() else {
            return value.is_zero().then(|| value.clone());
        };
        let spacing = (exponent - self.bits() as i32).max(self.least_exponent());
        let nearest = (value.clone() >> spacing).round_even() << spacing;
        (nearest.get_exp().unwrap_or(0) <= self.overflow_exponent()).then_some(nearest)
    }
}

impl FromStr for FloatType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        find_by_name(&Self::ALL, text, |float_type| float_type.name()).copied()
    }
}

impl fmt::Display for FloatType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn rounding_agrees_with_the_processor_and_with_the_ends_of_half_precision() {
        let round = |float_type: FloatType, value: f64| {
            let nearest = float_type.round(&Float::with_val(64, value));
            nearest.map(|nearest| nearest.to_f64())
        };
        let mut random = Random::new(1);
        for exponent in -160..135 {
            let value = random.signed() * 2.0_f64.powi(exponent);
            let single = Some(f64::from(value as f32)).filter(|single| single.is_finite());
            assert_eq!(round(FloatType::F32, value), single);
        }
        assert_eq!(round(FloatType::F16, 65519.0), Some(65504.0));
        assert_eq!(round(FloatType::F16, 65520.0), None);
        assert_eq!(round(FloatType::F16, 4e-8), Some(1.0 / 16_777_216.0));
        assert_eq!(round(FloatType::Bf16, 1.004), Some(1.0078125));
    }
}
