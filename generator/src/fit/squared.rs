//! A relative fit over many decades, as a fit of a high root of the function and some squarings.
//!
//! A polynomial cancels where the function is far below its largest value. A root spans few decades, and a
//! squaring only doubles its relative error.

use super::function;
use crate::certify::uniform::{error::Comparison, path::Path};
use crate::error::Error;
use crate::math::ball::{infinity, up};
use crate::scheme::program::Program;
use crate::scheme::{PRECISION, Scheme, Step};
use crate::targets::{Approximation, Goal, bounds::certified};
use rug::Float;

/// A root is taken so that its values span at most this many bits, which is about what cancels in its fit.
const WIDEST_BITS: i32 = 15;
const SAMPLES: usize = 64;

/// The function's sign, and the squarings that its range of sizes calls for.
fn squarings(goal: &Goal) -> Option<(i32, u32)> {
    let path =
        Some(Path::of(goal.domain.region())).filter(|path| path.is_real() && goal.relative)?;
    let (mut least, mut most, mut sign) = (infinity(), up(0), 1);
    for x in path.points(SAMPLES) {
        let value = goal.expression.value(&x).ok()?;
        (least, most) = (least.min(&value.largest()), most.max(&value.largest()));
        sign = if *value.centre().real() < 0 { -1 } else { 1 };
    }
    let count = ((most / least).get_exp()? as u32)
        .div_ceil(WIDEST_BITS as u32)
        .next_power_of_two()
        .ilog2();
    (count > 0).then_some((sign, count))
}

fn with_squarings(mut scheme: Scheme<Float>, sign: i32, count: u32) -> Scheme<Float> {
    for round in 1..=count {
        let left = scheme.outputs.swap_remove(0);
        let mut output = vec![Float::new(PRECISION); left.len() + 1];
        output[left.len()] += if round == count { sign } else { 1 };
        scheme.steps.push(Step {
            right: left.clone(),
            left,
        });
        scheme.outputs = vec![output];
    }
    scheme
}

/// The better of the plain outcome and a fit with squarings, where the function calls for one.
pub fn improve(
    plain: Result<Approximation, Error>,
    goal: &Goal,
    comparison: &Comparison,
    (products, tolerance): (usize, Option<f64>),
    progress: &mut dyn FnMut(&str),
) -> Result<Approximation, Error> {
    let error = |found: &Approximation| found.error_with_rounding().unwrap_or(f64::INFINITY);
    let mut attempt = || {
        let (sign, count) = squarings(goal)?;
        progress(&format!(
            "now a root of the function, and {count} squarings"
        ));
        let root = Goal {
            expression: goal.expression.halved_power(sign, count),
            ..goal.clone()
        };
        // The squarings raise 1 + error to their power.
        let share =
            tolerance.map(|tolerance| tolerance / (1.0 + tolerance) / f64::from(1 << count));
        let found = function::fit(
            &root,
            &root.comparison().ok()?,
            products.checked_sub(count as usize)?,
            share,
            progress,
        )
        .ok()?;
        let found = certified(
            &Program::plain(with_squarings(found.program.scheme, sign, count)),
            goal,
            comparison,
        )
        .ok()?;
        (error(&found) < 1.0
            && tolerance.is_none_or(|tolerance| function::meets(&found, tolerance)))
        .then_some(found)
    };
    let cost = |found: &Approximation| {
        (
            tolerance.map(|_| found.program.scheme.steps.len()),
            error(found),
        )
    };
    match (attempt(), plain) {
        (Some(squared), Ok(plain)) if cost(&plain) <= cost(&squared) => Ok(plain),
        (Some(squared), _) => Ok(squared),
        (None, plain) => plain,
    }
}
