//! A stage's coefficients in a narrow type.
//!
//! Rounded one by one, those of a steep stage would move its troughs past zero. So they are rounded
//! in turn, and the spare ones make up for what each loses.

use super::stage::{Designer, Draft, is_sum, is_trough, value};
use crate::certify::uniform::bounded::Rough;
use crate::math::least_squares::DampedFactors;
use crate::math::number::{dot, power};
use crate::math::{FloatType, random::Random};
use crate::scheme::shape::{Shape, Slot};
use crate::scheme::{PRECISION, Scheme};
use crate::targets::bounds::in_type;
use rug::Float;

/// The points on which rounded schemes are compared.
const GRID: usize = 400;
/// The roundings of a scheme that are compared.
const ATTEMPTS: usize = 400;

/// The scheme near `start` with coefficients in the type, whose values at `ys` are nearest to those
/// `wanted`. The weightiest coefficient is rounded first.
fn compensated(
    start: &Scheme<f64>,
    ys: &[f64],
    wanted: &[f64],
    weights: &[f64],
    scalar: FloatType,
) -> Option<Scheme<f64>> {
    let shape: Shape = start.map(|&c| if c == 0.0 { Slot::Zero } else { Slot::Free });
    let misses = |values: &[f64]| -> Vec<f64> {
        let q = shape.fill(values);
        (0..ys.len())
            .map(|k| (value(&q, ys[k]) - wanted[k]) * weights[k])
            .collect()
    };
    let round = |c: f64| scalar.round(&Float::with_val(64, c)).map(|c| c.to_f64());
    let mut values = shape.values(start);
    let mut open: Vec<_> = (0..values.len())
        .filter(|&index| round(values[index]) != Some(values[index]))
        .collect();
    while !open.is_empty() {
        let here = misses(&values);
        // The effect of a relative change, which is how rounding changes a coefficient.
        let column = |&index: &usize| -> Vec<f64> {
            let mut moved = values.clone();
            moved[index] *= 1.0 + 1e-7;
            misses(&moved)
                .iter()
                .zip(&here)
                .map(|(there, here)| (there - here) * 1e7)
                .collect()
        };
        let mut columns: Vec<_> = open.iter().map(column).collect();
        let weight = |place: &usize| dot(&columns[*place], &columns[*place]);
        let heaviest = (0..open.len()).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        let index = open.swap_remove(heaviest);
        columns.swap_remove(heaviest);
        values[index] = round(values[index])?;
        if !open.is_empty() {
            let factors = DampedFactors::new(&columns, &vec![0.02; open.len()]);
            for _ in 0..2 {
                let changes = factors.solve(&misses(&values));
                open.iter()
                    .zip(changes)
                    .for_each(|(&index, change)| values[index] *= 1.0 - change);
            }
        }
    }
    Some(shape.fill(&values))
}

/// The draft's scheme with coefficients in the designer's type, if there is one and they fit it.
pub fn rounded(
    designer: &Designer,
    draft: &Draft,
    is_last: bool,
    random: &mut Random,
) -> Option<Scheme<Float>> {
    let Some(scalar) = designer.scalar else {
        return Some(draft.scheme.clone());
    };
    let y = |s: f64| power(s, designer.stages.power());
    let peaks: Vec<_> = draft.levelled.points.iter().map(Float::to_f64).collect();
    let (low, high) = (peaks[0], peaks[peaks.len() - 1]);
    let place = |index: usize| {
        let share = index as f64 / GRID as f64;
        low + (high - low) * share * (2.0 - share)
    };
    let grid: Vec<_> = (0..=GRID).map(place).chain(peaks.iter().copied()).collect();
    let judged = |q: Scheme<f64>| {
        let (rough, mut least, mut most) = (q.map(|&c| Rough::new(c)), f64::INFINITY, 0.0_f64);
        for &s in &grid {
            let (value, noise) = (
                s * value(&q, y(s)),
                designer.noise(&designer.guide, &rough, s),
            );
            (least, most) = (least.min(value - noise), most.max(value + noise));
        }
        // The next stage takes any scale, so only the last must centre on 1.
        let cost = if is_last {
            (most - 1.0).max(1.0 - least)
        } else {
            -least / most
        };
        cost.is_finite().then_some((cost, q))
    };
    let start = draft.scheme.map(Float::to_f64);
    let ys: Vec<_> = peaks.iter().map(|&s| y(s)).collect();
    let attempt = |_| {
        let mut scheme = start.clone();
        // Other scales of the factors give the same polynomial, but round differently.
        for (number, step) in start.steps.iter().enumerate() {
            let mut scale = |list: &[f64]| 1.0 + f64::from(is_sum(list)) * 0.3 * random.signed();
            scheme.divide_factors(number, &scale(&step.left), &scale(&step.right));
        }
        // A trough that ends up too low costs far more than one that ends up too high.
        let lift = f64::from(!is_last) * 3.0 * designer.guide.unit * random.signed().abs();
        let lifted = |k: usize| value(&start, ys[k]) + f64::from(is_trough(k)) * lift / peaks[k];
        let wanted: Vec<_> = (0..ys.len()).map(lifted).collect();
        let weight = |(s, q): (&f64, &f64)| s / (s * q).abs().max(1e-300).sqrt();
        let weights: Vec<_> = peaks.iter().zip(&wanted).map(weight).collect();
        judged(compensated(&scheme, &ys, &wanted, &weights, scalar)?)
    };
    // In f64 the search would drown in its own rounding.
    let attempts = if scalar == FloatType::F64 {
        0
    } else {
        ATTEMPTS
    };
    let plain = in_type(&draft.scheme, scalar).ok();
    let found = (0..attempts)
        .filter_map(attempt)
        .chain(plain.as_ref().and_then(|q| judged(q.map(Float::to_f64))));
    let best = found.min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, q)| q.map(|&c| Float::with_val(PRECISION, c)))
        .or(plain)
}
