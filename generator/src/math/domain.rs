//! The sets on which a function is approximated.

use super::literal;
use crate::error::Error;
use rug::Rational;
use std::fmt;

/// Ends and radii lie within 2 to this power and its inverse, so that `f64` can steer the work.
const LARGEST_EXPONENT: u32 = 100;
/// An interval is at least 2 to minus this power as wide as its ends are large.
const NARROWEST_EXPONENT: u32 = 40;
const LONGEST_NUMBER: usize = 200;

/// The exact shape of a domain.
#[derive(Clone, Debug, PartialEq)]
pub enum Region {
    /// The real numbers from the first to the second, which is larger.
    Interval(Rational, Rational),
    /// The complex numbers up to this modulus.
    Disc(Rational),
}

/// A closed real interval, or a closed disc about 0. Its numbers are exact.
///
/// ```
/// use matfun_gen::Domain;
///
/// assert_eq!(Domain::interval("1e-3", "1")?.to_string(), "[1e-3, 1]");
/// assert_eq!(Domain::disc("1/2")?.to_string(), "|x| ≤ 1/2");
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Domain {
    region: Region,
    /// The ends or the radius as they were written, without blanks.
    texts: Vec<String>,
}

pub(super) fn malformed(reason: String) -> Error {
    Error::Malformed {
        what: "domain",
        reason,
    }
}

/// The sign of `inf` or `infinity`.
pub(super) fn infinite_sign(text: &str) -> Option<i32> {
    let text = text.trim().to_lowercase();
    let word = text.trim_start_matches(['+', '-', '\u{2212}']);
    let is_negative = text.starts_with(['-', '\u{2212}']);
    ["inf", "infinity", "∞"]
        .contains(&word)
        .then_some(if is_negative { -1 } else { 1 })
}

pub(super) fn number(text: &str) -> Result<(Rational, String), Error> {
    let text = text.trim().replace('\u{2212}', "-");
    let shown: String = text.chars().take(40).collect();
    if infinite_sign(&text).is_some() {
        return Err(malformed(
            "only a rational function can be fitted on a half-line; give --poles".into(),
        ));
    }
    let value = Some(&text)
        .filter(|text| text.len() <= LONGEST_NUMBER)
        .and_then(|text| literal::parse(text))
        .ok_or_else(|| {
            malformed(format!(
                "{shown:?} is not a number such as 0.5, 1e-3 or 1/3"
            ))
        })?;
    let one = Rational::from(1);
    let sizes = one.clone() >> LARGEST_EXPONENT..=one << LARGEST_EXPONENT;
    if !value.is_zero() && !sizes.contains(&value.clone().abs()) {
        return Err(malformed(format!(
            "{shown} is not between 2^-{LARGEST_EXPONENT} and 2^{LARGEST_EXPONENT} in size"
        )));
    }
    Ok((value, text.split_whitespace().collect()))
}

impl Domain {
    /// The interval between two decimals or fractions.
    ///
    /// Fails unless `low` is below `high` by at least 2⁻⁴⁰ of their size, and each is 0 or between
    /// 2⁻¹⁰⁰ and 2¹⁰⁰ in size.
    ///
    /// ```
    /// assert!(matfun_gen::Domain::interval("-1", "1/3").is_ok());
    /// assert!(matfun_gen::Domain::interval("1", "0").is_err());
    /// ```
    pub fn interval(low: &str, high: &str) -> Result<Self, Error> {
        let ((low, low_text), (high, high_text)) = (number(low)?, number(high)?);
        if low >= high {
            return Err(malformed(format!(
                "the interval's first end, {low_text}, must be below its second, {high_text}"
            )));
        }
        if (high.clone() - &low) << NARROWEST_EXPONENT < high.clone().abs() {
            return Err(malformed(format!(
                "the interval is narrower than 2^-{NARROWEST_EXPONENT} of its ends; shift the variable"
            )));
        }
        Ok(Self {
            region: Region::Interval(low, high),
            texts: vec![low_text, high_text],
        })
    }

    /// The disc about 0 whose radius is this decimal or fraction.
    ///
    /// Fails unless the radius is between 2⁻¹⁰⁰ and 2¹⁰⁰.
    ///
    /// ```
    /// assert!(matfun_gen::Domain::disc("0.5").is_ok());
    /// assert!(matfun_gen::Domain::disc("0").is_err());
    /// ```
    pub fn disc(radius: &str) -> Result<Self, Error> {
        let (radius, text) = number(radius)?;
        if radius <= 0 {
            return Err(malformed(format!(
                "the disc's radius must be positive, not {text}"
            )));
        }
        Ok(Self {
            region: Region::Disc(radius),
            texts: vec![text],
        })
    }

    pub(crate) fn region(&self) -> &Region {
        &self.region
    }

    /// The two ends, or the radius, as they were written.
    pub(crate) fn texts(&self) -> &[String] {
        &self.texts
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.region {
            Region::Interval(..) => write!(formatter, "[{}]", self.texts.join(", ")),
            Region::Disc(_) => write!(formatter, "|x| ≤ {}", self.texts[0]),
        }
    }
}
