//! The published tables against print, and their promises against direct evaluation.

mod exponential;
mod interpolation;
mod logarithm;
mod promises;
mod splitting;
mod thresholds;
mod trigonometric;

use crate::math::Tolerance;
use crate::published::{Entry, table_entry};
use rug::{Float, Rational};

const PRECISION: u32 = 600;

fn bits(bits: u32) -> Tolerance {
    format!("2^-{bits}").parse().unwrap()
}

fn row(table: &str, degree: usize) -> Entry {
    table_entry(table, degree, None, &bits(53)).unwrap()
}

fn theta(table: &str, degree: usize) -> f64 {
    row(table, degree).theta.to_f64()
}

fn figure(row: &Entry, name: &str) -> f64 {
    row.figure(name).unwrap()[0]
}

fn number(text: &str) -> Float {
    Float::with_val(PRECISION, Float::parse(text).unwrap())
}

fn horner(coefficients: &[Rational], x: &Float) -> Float {
    coefficients
        .iter()
        .rev()
        .fold(Float::new(PRECISION), |sum, c| sum * x + c)
}

/// Ours is within one unit of the last printed digit, as papers both round and cut.
#[track_caller]
fn assert_printed<T>(ours: T, printed: &str)
where
    Float: rug::Assign<T>,
{
    let (mantissa, exponent) = printed.split_once('e').unwrap_or((printed, "0"));
    let decimals = mantissa
        .split_once('.')
        .map_or(0, |(_, digits)| digits.len() as i32);
    let unit = number(&format!(
        "1e{}",
        exponent.parse::<i32>().unwrap() - decimals
    ));
    let mut value = Float::new(PRECISION);
    rug::Assign::assign(&mut value, ours);
    assert!(
        (number(printed) - &value).abs() < unit,
        "{value:.32} is not {printed}"
    );
}

/// A row of print, with one figure for each degree.
#[track_caller]
fn assert_row(
    degrees: impl IntoIterator<Item = usize>,
    printed: &str,
    ours: impl Fn(usize) -> f64,
) {
    let mut degrees = degrees.into_iter();
    for printed in printed.split_whitespace() {
        assert_printed(ours(degrees.next().unwrap()), printed);
    }
}
