//! Readers of schemes, one for each format.

pub mod json;

use super::PRECISION;
use crate::math::literal;
use rug::Float;

/// The most products of a scheme that is read or fitted.
pub const MOST_PRODUCTS: usize = 64;
/// A coefficient is 0, or lies within 2 to this power and its inverse.
const LARGEST_EXPONENT: i32 = 4000;
const LONGEST_NUMBER: usize = 2000;

/// The start of a user's text, quoted for a message.
fn shown(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}

/// A decimal or a fraction, or why it is none.
fn coefficient(text: &str) -> Result<Float, String> {
    let value = Some(text.trim())
        .filter(|text| text.len() <= LONGEST_NUMBER)
        .and_then(literal::parse)
        .map(|value| Float::with_val(PRECISION, value))
        .ok_or_else(|| format!("{} is not a real decimal or fraction", shown(text)))?;
    if value.get_exp().unwrap_or(0).abs() > LARGEST_EXPONENT {
        return Err(format!(
            "{} is not between 2^-{LARGEST_EXPONENT} and 2^{LARGEST_EXPONENT} in size",
            shown(text)
        ));
    }
    Ok(value)
}
