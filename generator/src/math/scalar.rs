//! The types to which coefficients are rounded.

use crate::math::{Tolerance, interval::rounded};
use rug::{Float, float::Round};

/// A type to which coefficients are rounded.
///
/// ```
/// let rung = matfun_gen::function_scheme("exp", 3, &"single".parse()?)?;
/// assert!(rung.stability(matfun_gen::Scalar::F32).matrix_error < 2.0);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scalar {
    /// IEEE single precision.
    F32,
    /// IEEE double precision.
    F64,
}

impl Scalar {
    pub(crate) const ALL: [Self; 2] = [Self::F32, Self::F64];

    /// The coarsest type that can meet `tolerance`, or else the finest.
    pub(crate) fn working(tolerance: &Tolerance) -> Self {
        if *tolerance.value() >= f32::EPSILON / 2.0 {
            Self::F32
        } else {
            Self::F64
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::F32 => "f32",
            Self::F64 => "f64",
        }
    }

    /// The tolerance as an `f64`, rounded up.
    pub(crate) fn tolerance_text(tolerance: &Tolerance) -> String {
        Self::F64.text(&rounded(53, tolerance.value(), Round::Up), Round::Up)
    }

    /// Whether the runtime, which compares squares of norms, can use this θ in this type.
    pub(crate) fn holds(self, theta: f64) -> bool {
        match self {
            Self::F32 => (theta as f32 * theta as f32).is_normal(),
            Self::F64 => (theta * theta).is_normal(),
        }
    }

    /// The shortest decimal that reads back as `value` rounded once to this type.
    pub(crate) fn text(self, value: &Float, direction: Round) -> String {
        match self {
            _ if value.is_zero() => "0.0".to_owned(),
            Self::F32 => format!("{:?}", value.to_f32_round(direction)),
            Self::F64 => format!("{:?}", value.to_f64_round(direction)),
        }
    }
}
