//! The q for which s·q(s^P) is nearest to 1 on an interval, by Remez's exchange.

use crate::certify::uniform::stages::Range;
use crate::math::number::{Number, dot};
use crate::math::{elimination, series};
use crate::scheme::PRECISION;
use rug::Float;
use rug::ops::Pow;

const MOST_EXCHANGES: usize = 30;
/// The steps in which the extrema are looked for.
const GRID: usize = 256;

/// A polynomial whose error is level on n + 2 points.
pub struct Levelled {
    /// The coefficients of q in y = s^P.
    pub q: Vec<Float>,
    /// The error, with the allowance for rounding.
    pub error: Float,
    /// The values of s at which the error is extreme, from the lower end up.
    pub points: Vec<Float>,
    /// How much an allowance at each point adds to the error.
    pub weights: Vec<f64>,
}

pub fn horner<T: Number>(polynomial: &[T], x: &T) -> T {
    (polynomial.iter().rev()).fold(x.constant(0.0), |sum, c| sum * x + c)
}

/// The roots in (−1, 1) at which the sign changes.
fn roots(polynomial: &[f64]) -> Vec<f64> {
    let is_negative = |t: f64| horner(polynomial, &t) < 0.0;
    let node = |index: usize| {
        let share = index as f64 / GRID as f64;
        2.0 * share * share * (3.0 - 2.0 * share) - 1.0
    };
    let bisect = |(mut low, mut high): (f64, f64)| {
        for _ in 0..50 {
            let middle = low.midpoint(high);
            *if is_negative(middle) == is_negative(low) {
                &mut low
            } else {
                &mut high
            } = middle;
        }
        low
    };
    let cells = (0..GRID).map(|index| (node(index), node(index + 1)));
    cells
        .filter(|&(low, high)| is_negative(low) != is_negative(high))
        .map(bisect)
        .collect()
}

/// The minimax polynomial of this degree. Each of its peaks, from the lower end up, leaves room
/// for one of the `allowances`. `None` if the exchange breaks down.
pub fn minimax(range: &Range, power: usize, degree: usize, allowances: &[f64]) -> Option<Levelled> {
    let number = |value: f64| Float::with_val(PRECISION, value);
    // The work is done in t, with y = centre + radius·t.
    let [low, high] = range
        .each_ref()
        .map(|end| number(1.0) * end)
        .map(|end| end.pow(power as u32));
    let (centre, radius) = ((high.clone() + &low) / 2u32, (high - &low) / 2u32);
    let count = degree + 2;
    let angle = |index: usize| (number(index as f64) / (count - 1)).cos_pi();
    let mut nodes: Vec<_> = (0..count).map(|index| -angle(index)).collect();
    let sign = |index: usize| if index.is_multiple_of(2) { 1.0 } else { -1.0 };
    for exchange in 1..=MOST_EXCHANGES {
        let point = |t: &Float| ((t.clone() + 1u32) * &radius + &low).root(power as u32);
        let points: Vec<_> = nodes.iter().map(point).collect();
        // s·q(t) + sign·E = 1 + sign·allowance.
        let row = |index: usize| {
            let mut row = series::dilated(&vec![points[index].clone(); degree + 1], &nodes[index]);
            row.push(number(sign(index)));
            row
        };
        let rows: Vec<_> = (0..count).map(row).collect();
        let right = (0..count).map(|index| number(sign(index) * allowances[index]) + 1u32);
        let mut q = elimination::solve(rows.clone(), right.collect())?;
        let error = q.pop()?;
        // The derivative by s is q + P·y·dq/dy.
        let slope = |k: usize| {
            let next = q
                .get(k + 1)
                .map_or(number(0.0), |c| c.clone() * (k + 1) * &centre / &radius);
            q[k].clone() * (1 + power * k) + next * power
        };
        let slopes: Vec<_> = (0..=degree).map(slope).collect();
        let size = dot(&slopes, &slopes).sqrt();
        let extrema = roots(
            &slopes
                .into_iter()
                .map(|c| (c / &size).to_f64())
                .collect::<Vec<_>>(),
        );
        let has_moved = extrema
            .iter()
            .zip(&nodes[1..])
            .any(|(new, old)| (new - old.to_f64()).abs() > 1e-9);
        if extrema.len() == degree && has_moved && exchange < MOST_EXCHANGES {
            (nodes[1..].iter_mut().zip(extrema)).for_each(|(node, t)| *node = number(t));
            continue;
        }
        let columns = (0..count)
            .map(|k| rows.iter().map(|row| row[k].clone()).collect())
            .collect();
        let last = (0..count)
            .map(|k| number(f64::from(k + 1 == count)))
            .collect();
        let weights = elimination::solve(columns, last)?
            .iter()
            .map(|weight| weight.to_f64().abs())
            .collect();
        let t = [-centre / &radius, radius.recip()];
        let q = q.iter().rev().fold(vec![number(0.0)], |sum, c| {
            let mut next = series::product(&sum, &t, degree + 1);
            next[0] += c;
            next
        });
        let is_sound = error.is_finite() && q.iter().all(Float::is_normal);
        return is_sound.then_some(Levelled {
            q,
            error,
            points,
            weights,
        });
    }
    None
}
