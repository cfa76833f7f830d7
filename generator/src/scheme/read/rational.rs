//! The JSON of `matfun-gen fit --poles`.

use super::json::{digits, optional, version_1};
use super::text::coefficient;
use crate::error::Error;
use crate::math::span::Span;
use crate::scheme::PRECISION;
use crate::scheme::fraction::{Fraction, MOST_POLES, RationalFit, with_mirrors};
use rug::{Complex, Float};
use serde_json::Value;
use std::str::FromStr;

/// Whether the text claims to be of this format.
pub fn is_rational(text: &str) -> bool {
    text.contains("\"poles\"") && !text.contains("\"steps\"")
}

fn number(value: &Value, key: &str) -> Result<Float, String> {
    coefficient(&digits(value)).map_err(|reason| format!("`{key}`: {reason}"))
}

fn roots(value: &Value, key: &str) -> Result<Vec<Complex>, String> {
    let root = |pair: &Value| match pair.as_array().map(Vec::as_slice) {
        Some([re, im]) => Ok(Complex::with_val(
            PRECISION,
            (number(re, key)?, number(im, key)?),
        )),
        _ => Err(format!(
            "each of `{key}` must be a real and an imaginary part"
        )),
    };
    let list = value[key]
        .as_array()
        .filter(|list| (1..=MOST_POLES).contains(&list.len()));
    let list = list.ok_or_else(|| format!("`{key}` must list 1 to {MOST_POLES} numbers"))?;
    let all: Vec<_> = list.iter().map(root).collect::<Result<_, _>>()?;
    let upper = Vec::from_iter(all.iter().filter(|root| *root.imag() >= 0).cloned());
    let count =
        |list: &[Complex], root: &Complex| list.iter().filter(|&other| other == root).count();
    let whole = with_mirrors(&upper);
    match whole.len() == all.len()
        && all
            .iter()
            .all(|root| count(&all, root) == count(&whole, root))
    {
        true => Ok(upper),
        false => Err(format!(
            "`{key}` must hold the conjugate of each of its numbers"
        )),
    }
}

fn fit(value: &Value) -> Result<RationalFit, String> {
    version_1(value)?;
    let Some([low, high]) = value["domain"]["interval"].as_array().map(Vec::as_slice) else {
        return Err("`domain` must hold `interval` with two ends".into());
    };
    let span = Span::new(&digits(low), &digits(high)).map_err(|error| error.to_string())?;
    let fraction = Fraction {
        scale: number(&value["scale"], "scale")?,
        zeros: roots(value, "zeros")?,
        poles: roots(value, "poles")?,
    };
    if with_mirrors(&fraction.zeros).len() != fraction.order() {
        return Err("there must be as many `zeros` as `poles`".into());
    }
    let is_inside = |pole: &Complex| {
        let distance = (pole.real().clone() - &span.origin) * span.direction;
        pole.imag().is_zero()
            && distance >= 0
            && span.width.as_ref().is_none_or(|width| distance <= *width)
    };
    if fraction.poles.iter().any(is_inside) {
        return Err("one of its `poles` lies in its `domain`".into());
    }
    Ok(RationalFit {
        function: optional(value, "function")
            .map(digits)
            .ok_or("it names no `function`")?,
        relative: value["relative"]
            .as_bool()
            .ok_or("`relative` must be true or false")?,
        error: Some(number(&value["error"], "error")?)
            .filter(|error| *error >= 0)
            .ok_or("`error` is negative")?,
        least: None,
        fraction,
        span,
    })
}

impl FromStr for RationalFit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        super::json::parse_as("rational function", text, fit)
    }
}
