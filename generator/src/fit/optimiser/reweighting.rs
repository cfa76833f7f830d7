//! One round of reweighted least squares.
//!
//! The optimiser minimises log h̃(θ) + λ·log(noise). At the current point each |h_k| is replaced
//! by the parabola that touches it from above, which leaves a sum of squares.

use super::{Candidate, objective::Objective};
use crate::fit::solver::marquardt::{Residuals, norm};
use crate::math::number::power;
use crate::scheme::expansion::Expansion;
use crate::scheme::shape::{Shape, Slot};
use std::iter::zip;

/// The weights that one round gives to each kind of error.
#[derive(Clone, Copy)]
pub struct Penalties {
    /// A term's share of h̃(θ) below which its absolute value is rounded off.
    pub smoothing: f64,
    /// The weight of the relative errors that must vanish.
    pub stiffness: f64,
    /// λ, the weight of the rounding error.
    pub rounding_weight: f64,
}

pub struct Reweighting<'a> {
    objective: &'a Objective,
    shape: &'a Shape,
    order: usize,
    radius: f64,
    weights: Vec<Vec<f64>>,
    noise_weight: f64,
}

impl<'a> Reweighting<'a> {
    pub fn new(
        objective: &'a Objective,
        shape: &'a Shape,
        at: &Candidate,
        tolerance: f64,
        penalties: Penalties,
    ) -> Self {
        let radius = objective.radius(&at.scheme, at.order, tolerance);
        let allowance = objective.allowance(radius, tolerance);
        let weight = |(k, error): (usize, &f64)| {
            let share = power(radius, k) / allowance;
            match k {
                0 => 0.0,
                _ if k > at.order => share / (share * error.abs()).max(penalties.smoothing).sqrt(),
                _ if objective.size(k) == 0.0 => penalties.stiffness,
                _ => penalties.stiffness / objective.size(k),
            }
        };
        let errors = objective.errors(&at.scheme, at.order);
        Self {
            objective,
            shape,
            order: at.order,
            radius,
            weights: errors
                .iter()
                .map(|error| error.iter().enumerate().map(weight).collect())
                .collect(),
            noise_weight: penalties.rounding_weight.sqrt()
                / norm(&objective.noise(&at.scheme, radius)),
        }
    }

    fn noise(&self, values: &[f64]) -> Vec<f64> {
        let all = self.objective.noise(&self.shape.fill(values), self.radius);
        let used = zip(all, self.shape.coefficients()).filter(|(_, slot)| **slot != Slot::Zero);
        used.map(|(contribution, _)| contribution * self.noise_weight)
            .collect()
    }
}

impl Residuals<f64> for Reweighting<'_> {
    fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let errors = self.objective.errors(&self.shape.fill(values), self.order);
        let mut residuals = self.noise(values);
        residuals.extend(
            zip(errors.iter().flatten(), self.weights.iter().flatten()).map(|(e, w)| e * w),
        );
        residuals
    }

    fn jacobian(&self, values: &[f64]) -> Vec<Vec<f64>> {
        let noise = self.noise(values);
        let difference = |index: usize| {
            let (mut moved, step) = (values.to_vec(), 1e-7 * (values[index].abs() + 1e-3));
            moved[index] += step;
            zip(self.noise(&moved), &noise)
                .map(|(after, before)| (after - before) / step)
                .collect()
        };
        let mut columns: Vec<Vec<f64>> = (0..values.len()).map(difference).collect();
        let scheme = self.shape.fill(values);
        let expansion = Expansion::new(&scheme, self.objective.terms());
        for (output, weights) in self.weights.iter().enumerate() {
            for (column, derivative) in zip(
                &mut columns,
                expansion.derivatives(&scheme, self.shape, output),
            ) {
                column.extend(
                    zip(self.objective.split(derivative, self.order), weights).map(|(d, w)| d * w),
                );
            }
        }
        columns
    }
}
