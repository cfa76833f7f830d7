//! Rounding errors as they come out on sample points, to set beside their bound.

use super::error::Comparison;
use super::path::Path;
use crate::math::FloatType;
use crate::math::ball::{Ball, infinity, up};
use crate::math::number::dot;
use crate::scheme::{PRECISION, Scheme};
use rug::{Complex, Float};

const POINTS: usize = 500;

/// The nearest number of the type; an overflow gives one that is not finite.
fn stored(float_type: FloatType, value: Complex) -> Complex {
    let part = |part: &Float| float_type.round(part).unwrap_or_else(infinity);
    Complex::with_val(PRECISION, (part(value.real()), part(value.imag())))
}

/// The largest difference between the scheme in the model's arithmetic and in exact arithmetic.
pub fn largest_rounding_error(
    scheme: &Scheme<Float>,
    comparison: &Comparison,
    path: &Path,
    float_type: FloatType,
) -> Float {
    let sum_type = if float_type == FloatType::F64 {
        float_type
    } else {
        FloatType::F32
    };
    let exact = scheme.map(|c| Complex::with_val(PRECISION, c));
    let rounded = exact.map(|c| stored(float_type, c.clone()));
    let combine = |list: &[Complex], basis: &[Complex]| {
        let terms = list.iter().zip(basis).filter(|(c, _)| !c.is_zero()).rev();
        let sum = terms.fold(Complex::new(PRECISION), |sum, (c, element)| {
            stored(sum_type, sum + stored(sum_type, c.clone() * element))
        });
        stored(float_type, sum)
    };
    let is_inside = |x: &Complex| match path {
        Path::Line(low, high) => (low.centre().real()..=high.centre().real()).contains(&x.real()),
        Path::HalfCircle(radius) => Ball::of(PRECISION, x).largest() <= *radius.centre().real(),
    };
    let mut worst = up(0);
    for point in path.points(POINTS) {
        let x = stored(float_type, point.centre().clone());
        let weight = comparison.weight(&Ball::of(PRECISION, &x));
        let Some(weight) = weight.filter(|_| is_inside(&x)) else {
            continue;
        };
        let start = [Complex::with_val(PRECISION, 1), x];
        let truth = exact.run(start.clone(), dot, |left, right| left * right).1;
        let found = rounded
            .run(start, combine, |left, right| {
                stored(float_type, left * right)
            })
            .1;
        worst = worst.max(&(Ball::of(PRECISION, &found[0] - &truth[0]) * &weight).largest());
    }
    worst
}
