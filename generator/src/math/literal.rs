//! Exact values of decimals, fractions and powers of two.

use rug::ops::Pow;
use rug::{Integer, Rational};

/// Keeps a short text from asking for a huge number.
pub const LARGEST_EXPONENT: u32 = 5000;

/// Reads `-1.5e-3`, `1/6` or `2^-30`.
pub fn parse(text: &str) -> Option<Rational> {
    if let Some(exponent) = text.strip_prefix("2^") {
        return power(2, exponent);
    }
    let Some((numerator, denominator)) = text.split_once('/') else {
        return decimal(text);
    };
    let denominator = decimal(denominator.trim()).filter(|value| !value.is_zero())?;
    Some(decimal(numerator.trim())? / denominator)
}

fn power(base: u32, exponent: &str) -> Option<Rational> {
    let exponent: i32 = exponent.parse().ok()?;
    (exponent.unsigned_abs() <= LARGEST_EXPONENT).then(|| Rational::from(base).pow(exponent))
}

fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let value = digits.parse::<Integer>().ok()? * power(10, exponent)?
        / power(10, &fraction.len().to_string())?;
    Some(if mantissa.starts_with('-') {
        -value
    } else {
        value
    })
}
