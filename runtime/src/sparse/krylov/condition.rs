//! The condition number of f(A)·b (Deadman 2015), by the power method on K·Kᴴ for the map
//! K: E ↦ L_f(A, E)·b. Kᴴ·y = L_f(A, byᴴ)ᴴ is held in factors, so no product is nested in another.

use super::factors::LowRank;
use super::low_rank::{self, Change};
use super::{action, check_method};
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::functions::Function;
use crate::linalg::estimate;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::operator::multiply;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, Operator, kernels};
use faer::c64;

/// The power method ends when its estimate gains less than this share, or after so many iterations.
const SETTLED: f64 = 0.01;
const MOST_ITERATIONS: u64 = 10;
/// The direction is scaled to change f(A)·b by about this share. So small a corner keeps the Ritz
/// values in the domain of f.
const CHANGE: f64 = 1.0 / 256.0;
/// It leaves the change some three digits.
pub const TOLERANCE: f64 = CHANGE / 4096.0;

/// [[A, scale·R·Lᴴ], [0, A]].
struct Doubled<'a, T> {
    engine: &'a Engine<'a, T>,
    factors: &'a LowRank<T>,
    scale: f64,
}

impl<T: Number> Operator for Doubled<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        2 * self.engine.n
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        let engine = self.engine;
        let ((x_top, x_bottom), (y_top, y_bottom)) =
            (x.split_at(engine.n), y.split_at_mut(engine.n));
        multiply(engine.operator, engine.settings.threads, x_top, y_top);
        multiply(engine.operator, engine.settings.threads, x_bottom, y_bottom);
        let parts = engine.dots(self.factors.columns().map(|(left, _)| left), x_bottom);
        let right = self.factors.columns().map(|(_, right)| right);
        kernels::combine(y_top, parts.iter().map(|part| part * self.scale), right);
    }

    fn sum(&self, partial: &mut [f64]) {
        self.engine.operator.sum(partial);
    }
}

/// (2√n·‖K‖₂·‖A‖₁ + ‖f(A)‖₁·‖b‖₁) / ‖f(A)·b‖₁.
pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    mut b: Block<T>,
) -> Result<(f64, Outcome), Error> {
    check_method(engine, &[])?;
    if engine.normalise(&mut b.entries)? == 0.0 {
        return Ok((0.0, Outcome::NONE));
    }
    let mut value = copied(&b.entries)?;
    action::vector(engine, function, false, &mut value)?;
    if engine.norm(&value)? == 0.0 {
        return Ok((f64::INFINITY, Outcome::NONE));
    }
    let (slope, outcome) = slope(engine, function, &b, &value)?;
    let of_a = one_norm(engine, &|x, adjoint| {
        engine.apply(x, adjoint).map(|y| x.copy_from_slice(&y))
    })?;
    let of_f = one_norm(engine, &|x, adjoint| {
        action::vector(engine, function, adjoint, x).map(drop)
    })?;
    let mut sums = [&b.entries, &value].map(|x| x.iter().map(|x| x.to_wide().norm()).sum::<f64>());
    engine.operator.sum(&mut sums);
    let by_a = 2.0 * (engine.total as f64).sqrt() * (slope / sums[1]) * of_a;
    Ok((by_a + of_f / sums[1] * sums[0], outcome))
}

/// ‖K‖₂, from below.
fn slope<T: Number>(
    engine: &Engine<T>,
    function: Function,
    b: &Block<T>,
    value: &[T],
) -> Result<(f64, Outcome), Error> {
    // Where f(A) has a dominant direction, so has K, and f(A)·b is near it.
    let (n, mut entries) = (engine.n, copied(value)?);
    let size = engine.normalise(&mut entries)?;
    kernels::add(&mut entries, c64::ONE, &engine.probe()?);
    let mut y = Block {
        rows: n,
        count: 1,
        entries,
    };
    engine.normalise(&mut y.entries)?;
    let (mut slope, mut outcome) = (
        0.0,
        Outcome {
            method: "power-method",
            ..Outcome::NONE
        },
    );
    while outcome.steps < MOST_ITERATIONS {
        outcome.steps += 1;
        let (factors, _) = low_rank::run(engine, function, (Change::Derivative, false), [b, &y])?;
        // R is orthonormal, so this is ‖Kᴴ·y‖.
        let length = engine.norm(factors.left().as_slice())?;
        if length == 0.0 {
            break;
        }
        let step = CHANGE * size / length;
        let doubled = Doubled {
            engine,
            factors: &factors,
            scale: step / length,
        };
        let (mut larger, mut both) = (engine.derived(&doubled, 2)?, zeroed(2 * n)?);
        larger.settings.method = None;
        larger.settings.controls.max_vectors = Some((super::capacity(engine)? / 2).max(4));
        both[n..].copy_from_slice(&b.entries);
        action::vector(&larger, function, false, &mut both)?;
        y.entries.copy_from_slice(&both[..n]);
        let next = length.max(engine.normalise(&mut y.entries)? / step);
        (outcome.error, slope) = ((next - slope).abs() / next, next);
        if outcome.error < SETTLED {
            break;
        }
    }
    Ok((slope, outcome))
}

/// Replaces a vector by its image under a map, or with `true` under the adjoint.
type Map<'a, T> = &'a dyn Fn(&mut [T], bool) -> Result<(), Error>;

/// The estimator looks for largest entries, so every process runs it on whole vectors.
fn one_norm<T: Number>(engine: &Engine<T>, map: Map<T>) -> Result<f64, Error> {
    let (total, first) = (engine.total, engine.operator.offset());
    let inside = first.checked_add(engine.n).is_some_and(|end| end <= total);
    engine.agree(inside.then_some(()).ok_or(Error::Parameter(
        "the operator's offset lies outside the whole vector",
    )))?;
    // The estimator wants a norm near 1.
    let mut local = engine.probe()?;
    map(&mut local, false)?;
    let scale = engine.norm(&local)?;
    if scale == 0.0 {
        return Ok(0.0);
    }
    let estimate = estimate::of_map(total, 1.0 + SETTLED, &mut |whole: &mut [c64], adjoint| {
        (local.iter_mut().zip(&whole[first..])).for_each(|(x, &entry)| *x = T::of_wide(entry));
        map(&mut local, adjoint)?;
        whole.fill(c64::ZERO);
        (whole[first..].iter_mut().zip(&local)).for_each(|(entry, x)| *entry = x.to_wide() / scale);
        engine.operator.sum(bytemuck::cast_slice_mut(whole));
        Ok(())
    })?;
    Ok(estimate * scale)
}
