//! The error on a grid of points, and Lawson's weights, which level it (Lawson 1961).

use super::target::{TERMS, Target};
use crate::math::number::{add_multiple, dot};
use rug::Float;

/// The points on which series of some length are sampled. On a disc, each has two entries in a list
/// of values: the real and the imaginary part.
#[derive(Clone)]
pub struct Grid {
    /// The values of each term of the series, times the point's weight in the error.
    terms: Vec<Vec<f64>>,
    /// The same for minus the rest of the function's series.
    rest: Vec<f64>,
    parts: usize,
    /// What turns an error on this grid into the user's, up to the target's unit.
    pub scale: f64,
    /// The largest weight of a point.
    pub heaviest: f64,
}

impl Grid {
    pub fn new(target: &Target, length: usize, relative: bool) -> Self {
        // The grid must also see the narrow features of the function that such a series cannot follow.
        let seen = (target.envelope.iter())
            .rposition(|&size| size > target.envelope[length] / 100.0 + target.floor);
        let steps = (3 * length)
            .max(seen.unwrap_or(0))
            .next_power_of_two()
            .clamp(64, TERMS);
        let angles = || (0..=TERMS).step_by(TERMS / steps);
        let parts = if target.is_interval { 1 } else { 2 };
        let (least, most) = angles().fold((f64::INFINITY, 0.0_f64), |(least, most), angle| {
            (
                least.min(target.moduli[angle]),
                most.max(target.moduli[angle]),
            )
        });
        // Weights about 1 keep the errors comparable with the coefficients.
        let typical = least.sqrt() * most.sqrt();
        let weight = |angle: usize| {
            if relative {
                typical / target.moduli[angle]
            } else {
                1.0
            }
        };
        let term = |k: usize| -> Vec<f64> {
            let values = |angle: usize| {
                target.turns[k * angle % (2 * TERMS)].map(|part| part * weight(angle))
            };
            angles()
                .flat_map(|angle| values(angle).into_iter().take(parts))
                .collect()
        };
        let mut rest = vec![0.0; parts * (steps + 1)];
        for k in (length..=target.degree())
            .filter(|&k| target.envelope[k] > 1e-9 * target.envelope[length])
        {
            add_multiple(&mut rest, &-target.coefficients[k].to_f64(), &term(k));
        }
        let unit = Float::to_f64(&target.unit);
        Self {
            terms: (0..length).map(term).collect(),
            rest,
            parts,
            scale: if relative { 1.0 / typical } else { unit },
            heaviest: angles().map(weight).fold(0.0, f64::max),
        }
    }

    /// The values of a series.
    pub fn values(&self, series: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.rest.len()];
        for (coefficient, term) in series.iter().zip(&self.terms) {
            add_multiple(&mut sum, coefficient, term);
        }
        sum
    }

    /// The errors of a polynomial whose coefficients exceed the function's by `differences`.
    pub fn errors(&self, differences: &[f64]) -> Vec<f64> {
        let mut errors = self.values(differences);
        add_multiple(&mut errors, &1.0, &self.rest);
        errors
    }

    fn moduli<'a>(&self, values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        values
            .chunks(self.parts)
            .map(|parts| dot(parts, parts).sqrt())
    }

    /// The largest modulus; infinite if one is NaN.
    pub fn largest(&self, values: &[f64]) -> f64 {
        let worse = |most: f64, modulus: f64| {
            if modulus.is_nan() {
                f64::INFINITY
            } else {
                most.max(modulus)
            }
        };
        self.moduli(values).fold(0.0, worse)
    }

    /// Equal factors for the values, whose squares sum to 1 over the points.
    pub fn even_emphasis(&self) -> Vec<f64> {
        vec![(self.parts as f64 / self.rest.len() as f64).sqrt(); self.rest.len()]
    }

    /// Moves emphasis to the points where the errors are large.
    pub fn shift_emphasis(&self, emphasis: &mut [f64], errors: &[f64]) {
        let largest = self.largest(errors);
        if !largest.is_normal() {
            return;
        }
        for (factors, modulus) in emphasis.chunks_mut(self.parts).zip(self.moduli(errors)) {
            // No point is forgotten for good, as the peaks still move.
            let factor = factors[0] * (modulus / largest).sqrt() + 1e-4;
            factors.fill(factor);
        }
        let norm = (dot(emphasis, emphasis) / self.parts as f64).sqrt();
        emphasis.iter_mut().for_each(|factor| *factor /= norm);
    }
}

/// The values, each times its factor.
pub fn emphasised(mut values: Vec<f64>, emphasis: &[f64]) -> Vec<f64> {
    values
        .iter_mut()
        .zip(emphasis)
        .for_each(|(value, factor)| *value *= factor);
    values
}
