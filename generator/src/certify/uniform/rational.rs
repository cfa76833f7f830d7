//! The largest error of a rational function against an expression, over a whole span.
//!
//! Next to an end that is infinite or singular, both are [enclosed](Expression::near) on a stretch so short
//! that they are nearly constant. The rest is a line, on which the error has Taylor models as a scheme's has.

use super::error::{Comparison, cauchy_model};
use super::maximum::{Estimate, maximum};
use super::path::Path;
use super::taylor_model::enclosed_number;
use crate::error::Error;
use crate::math::ball::{Ball, infinity, up};
use crate::math::expression::Expression;
use crate::math::number::Number;
use crate::math::span::{End, Span};
use crate::scheme::PRECISION;
use crate::scheme::fraction::{Fraction, with_mirrors};
use rug::Float;

/// The bound agrees with the largest error to this many bits.
const SHARPNESS: u32 = 9;
/// The halvings of a stretch next to an end. Those of both ends must fit those of [`maximum`].
const DEEPEST: u32 = 220;
/// About a minute of work.
const MOST_PIECES: usize = 6000;

fn series(fraction: &Fraction, centre: &Ball, step: &Ball, terms: usize) -> Option<Vec<Ball>> {
    Some(fraction.series(enclosed_number, [centre, step], terms))
        .filter(|series| series[0].is_finite())
}

/// The point at which the stretch of this depth begins, and the fraction's values on the stretch.
fn stretch(fraction: &Fraction, end: &End, depth: u32) -> (Ball, Option<Ball>) {
    let (End::At(base, side) | End::Beyond(base, side)) = end;
    let (base, last) = (
        Ball::rational(PRECISION, base),
        Ball::of(PRECISION, up(*side) >> depth),
    );
    let h = (last.clone() * &last.constant(0.5)).widened(&(up(1) >> (depth + 1)));
    if let End::At(..) = end {
        let values = series(fraction, &(h + &base), &base, 1);
        return (last + &base, values.and_then(|mut values| values.pop()));
    }
    // x − root is 1 + (base − root)·h, over h.
    let mut value = enclosed_number(&fraction.scale.clone().into());
    for (zero, pole) in with_mirrors(&fraction.zeros)
        .iter()
        .zip(&with_mirrors(&fraction.poles))
    {
        let [above, below] = [zero, pole]
            .map(|root| (base.clone() - &enclosed_number(root)) * &h + &h.constant(1.0));
        value = value * &above / &below;
    }
    (last.constant(1.0) / &last + &base, Some(value))
}

/// Whether the expression is analytic at a finite end.
pub fn is_regular(expression: &Expression, end: &End) -> bool {
    matches!(end, End::At(place, _) if expression.value(&Ball::rational(PRECISION, place)).is_ok())
}

/// A bound of the error that is about as sharp as `seen`, which the error is thought to reach.
pub fn largest_error(
    comparison: &Comparison,
    fraction: &Fraction,
    span: &Span,
    seen: &Float,
) -> Result<Float, Error> {
    let no_bound = |reason: String| Error::NoBound { reason };
    let expression = comparison.expression();
    // The two stretches must not meet.
    let first = 2 + span
        .width
        .as_ref()
        .map_or(0, |width| (-up(width).get_exp().unwrap_or(0)).max(0)) as u32;
    let mut upper = up(0);
    let mut cut = |end: &End| {
        if let (true, End::At(place, _)) = (is_regular(expression, end), end) {
            return Ok(Ball::rational(PRECISION, place));
        }
        let bounded = (first..DEEPEST).find_map(|depth| {
            let (start, values) = stretch(fraction, end, depth);
            let error = comparison.error(
                vec![values?],
                vec![expression.near(end, depth, PRECISION)?],
                1,
            )[0]
            .largest();
            (error <= (seen.clone() >> SHARPNESS) + seen).then_some((start, error))
        });
        let (start, error) = bounded.ok_or_else(|| {
            no_bound(format!(
                "the function nears its limit at an end of {span} too slowly; try fewer poles"
            ))
        })?;
        upper.max_mut(&error);
        Ok(start)
    };
    let [near, far] = span.ends();
    let path = Path::Line(cut(&near)?, cut(&far)?);
    // Far out on a half-line, wide discs may hold poles of a function that has long been constant on the axis.
    let flat = (first..DEEPEST)
        .filter(|_| span.width.is_none())
        .find_map(|depth| {
            let all = expression.near(&far, depth, PRECISION)?;
            let unit = if expression.is_reciprocal() {
                all.largest()
            } else {
                up(1)
            };
            (*all.radius() <= (unit * seen) >> (SHARPNESS + 4)).then_some((depth, all))
        });
    let found = maximum(seen.clone(), MOST_PIECES, |piece, lower| {
        let (arc, slack) = (path.arc(piece), lower.clone() >> SHARPNESS);
        let distance = (arc.ball(0) - &Ball::rational(PRECISION, &span.origin)).smallest();
        let flat = flat
            .as_ref()
            .filter(|(depth, _)| distance >= up(1) << *depth)
            .map(|(_, all)| all);
        let series = |centre: &Ball, step: &Ball, terms| series(fraction, centre, step, terms);
        let estimate = comparison.on_arc((&arc, flat), &slack, |other| {
            let unit = comparison
                .weight(&arc.centre)
                .map_or(other[0].largest(), |weight| weight.largest());
            let model = cauchy_model(series, &arc, &((slack.clone() >> 3u32) / unit))?;
            let terms = model.len().max(other.len());
            Some((model, terms))
        });
        let (lower, upper) = (up(0), infinity());
        (estimate.unwrap_or(Estimate { lower, upper }), slack)
    });
    Some(found.upper.max(&upper))
        .filter(Float::is_finite)
        .ok_or_else(|| no_bound(format!("the function or the fit varies too fast in {span}")))
}
