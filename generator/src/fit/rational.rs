//! The best rational function for an expression on a span, with its proved error.

use super::remez::{Best, END, odds};
use crate::certify::uniform::{analytic, error::Comparison, rational};
use crate::error::Error;
use crate::math::Region;
use crate::math::ball::{Ball, up};
use crate::math::expression::Expression;
use crate::math::span::{End, Span};
use crate::scheme::PRECISION;
use crate::scheme::fraction::{MOST_POLES, RationalFit, with_mirrors};
use rug::{Float, Rational};

/// An error this many bits below the function is not told from 0, and more poles are not tried.
const FLOOR_BITS: u32 = 160;
/// A function's limit at an end is its value this many halvings from it.
const LIMIT_DEPTH: u32 = 4000;
/// Singularities are named up to this many halvings of the span's length from an end. The proof of the
/// error covers the rest.
const NAMED_DEPTH: u32 = 20;

/// The limits at the two ends. Fails where there is none, or the function is not analytic between them.
fn limits(expression: &Expression, span: &Span) -> Result<[Float; 2], Error> {
    let inset = |end: &End| match end {
        End::At(place, _) if rational::is_regular(expression, end) => place.clone(),
        End::At(place, side) => (span.length() >> NAMED_DEPTH) * Rational::from(*side) + place,
        End::Beyond(place, side) => {
            (span.length() << (NAMED_DEPTH / 2)) * Rational::from(*side) + place
        }
    };
    let mut inner = span.ends().each_ref().map(inset);
    inner.sort();
    let [low, high] = inner;
    analytic::check(expression, &Region::Interval(low, high), span)?;
    let limit = |end: End| {
        let value = expression.near(&end, LIMIT_DEPTH, 2 * PRECISION);
        let value = value.filter(|value| *value.radius() <= (value.largest() + 1u32) >> FLOOR_BITS);
        value
            .map(|value| value.centre().real().clone())
            .ok_or_else(|| {
                let is_low = matches!(end, End::At(_, 1) | End::Beyond(_, -1));
                let reason = format!(
                    "`{}` has no finite limit at x = {} that could be proved{}",
                    expression.text(),
                    span.texts[usize::from(!is_low)],
                    if expression.is_reciprocal() {
                        ", or has the limit 0, where a relative error has no meaning"
                    } else {
                        ""
                    }
                );
                Error::NotAnalytic { reason }
            })
    };
    let [near, far] = span.ends().map(limit);
    Ok([near?, far?])
}

/// Fits the rational function of type (K, K), with K up to `poles`, whose largest error on an interval is
/// least, and proves that error. One end may be `inf` or `-inf`, and at an end the function only needs a
/// finite limit, as `sqrt(x)` and `x*log(x)` have at 0. The error is |r − f|/|f| if it is `relative`.
///
/// The method is Remez's exchange, and the proof is in ball arithmetic. It takes seconds. Poles that do not
/// help are left out.
///
/// Fails unless there are 1 to 32 poles, for a function that is singular inside the interval or has no limit
/// at an end, and if the exchange finds no function without a pole in the interval.
///
/// ```
/// // Carpenter, Ruttan and Varga (1984) give 1.087e-7.
/// let found = matfun_gen::fit_rational("exp(x)", ["-inf", "0"], 7, false)?;
/// assert!((1.087e-7..1.1e-7).contains(&found.error()));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn fit_rational(
    function: &str,
    [low, high]: [&str; 2],
    poles: usize,
    relative: bool,
) -> Result<RationalFit, Error> {
    Error::check_range("the number of poles", poles, 1, MOST_POLES)?;
    let (expression, span): (Expression, _) = (function.parse()?, Span::new(low, high)?);
    let comparison = Comparison::new(&expression, relative);
    let ends = limits(&expression, &span)?;
    if relative {
        limits(comparison.expression(), &span)?;
    }
    let target = |place: f64, bits: u32| {
        // Next to the far end of an interval, the distance from it takes the last bits of x.
        let inner = || {
            let x = span.point(odds(place, bits + (1.5 * place.abs()) as u32));
            Some(
                expression
                    .value(&Ball::of(x.prec(), x))
                    .ok()?
                    .centre()
                    .real()
                    .clone(),
            )
        };
        // Far out an argument may be too large to work with. Only the proof has to be right there.
        let value = (place.abs() < END).then(inner).flatten();
        let value = Float::with_val(
            bits,
            value.as_ref().unwrap_or(&ends[usize::from(place > 0.0)]),
        );
        let unit = if relative {
            value.clone().abs()
        } else {
            Float::with_val(bits, 1)
        };
        [value, unit]
    };
    let samples = (-20..=20).map(|place| target(f64::from(place), 64));
    let size = samples.fold(up(0), |most, [value, unit]| most.max(&(value / unit).abs()));
    let floor = size.clone() >> FLOOR_BITS;
    let mut all = Vec::new();
    for best in Best::orders(&target, poles) {
        all.push(best);
        if all[all.len() - 1].error <= floor {
            break;
        }
    }
    let failure = || {
        let text = expression.text();
        Error::no_scheme(format!(
            "the exchange finds no rational function of up to {poles} poles that is nearer to `{text}` than a constant is"
        ))
    };
    let best = all.pop().ok_or_else(failure)?;
    let mut fraction = best.fraction(&span);
    fraction.scale.set_prec(PRECISION);
    fraction
        .zeros
        .iter_mut()
        .chain(&mut fraction.poles)
        .for_each(|root| root.set_prec(PRECISION));
    let is_whole = [&fraction.zeros, &fraction.poles]
        .iter()
        .all(|roots| with_mirrors(roots).len() == best.order());
    (is_whole && fraction.scale.is_finite() && best.error < size)
        .then_some(())
        .ok_or_else(failure)?;
    let error =
        rational::largest_error(&comparison, &fraction, &span, &up(&best.error).max(&floor))?;
    Ok(RationalFit {
        error: Some(error)
            .filter(|error| *error < size)
            .ok_or_else(failure)?,
        least: Some(best.level),
        function: expression.text().to_owned(),
        fraction,
        span,
        relative,
    })
}
