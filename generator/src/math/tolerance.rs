//! The error that a table may commit.

use super::literal;
use crate::error::Error;
use rug::Rational;
use std::{fmt, str::FromStr};

const NAMED_BITS: [(&str, u32); 5] = [
    ("bfloat16", 8),
    ("half", 11),
    ("single", 24),
    ("double", 53),
    ("quad", 113),
];

/// An exact tolerance from 2^-256 to 2^-4.
///
/// It is parsed from `half`, `bfloat16`, `single`, `double`, `quad`, or a number such as `1e-8` or `2^-30`.
/// It displays as it was written.
///
/// ```
/// let tolerance: matfun_gen::Tolerance = "2^-10".parse()?;
/// assert_eq!(tolerance.to_string(), "2^-10");
/// assert!("0.5".parse::<matfun_gen::Tolerance>().is_err());
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tolerance {
    value: Rational,
    text: String,
}

impl Tolerance {
    /// The value, rounded toward zero.
    ///
    /// ```
    /// assert_eq!("half".parse::<matfun_gen::Tolerance>()?.to_f64(), 1.0 / 2048.0);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        self.value.to_f64()
    }

    /// The exact value.
    pub(crate) fn value(&self) -> &Rational {
        &self.value
    }
}

fn unit_roundoff(bits: u32) -> Rational {
    Rational::from(1) >> bits
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let named = NAMED_BITS.iter().find(|(name, _)| *name == text);
        named
            .map(|&(_, bits)| unit_roundoff(bits))
            .or_else(|| literal::parse(text))
            .filter(|value| (unit_roundoff(256)..=unit_roundoff(4)).contains(value))
            .map(|value| Self {
                value,
                text: text.split_whitespace().collect(),
            })
            .ok_or_else(|| Error::Tolerance {
                given: text.to_owned(),
            })
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
