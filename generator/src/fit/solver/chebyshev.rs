//! The conditions that the first Chebyshev coefficients of each output's error vanish on a segment.

use super::marquardt::Residuals;
use crate::certify::segment::Segment;
use crate::math::number::{Number, dot};
use crate::scheme::{expansion::Expansion, shape::Shape};

/// One equation for each of T_1 to T_order and each output, relative to the target's coefficient.
/// T_0 is left to make the error vanish at 0.
pub struct ChebyshevEquations<'a, T> {
    shape: &'a Shape,
    targets: &'a [Vec<T>],
    /// For each output and equation, the weight of each power.
    rows: Vec<Vec<Vec<T>>>,
}

impl<'a, T: Number> ChebyshevEquations<'a, T> {
    /// The equations on the segment that ends at `end`. The targets have one length.
    pub fn new(
        shape: &'a Shape,
        targets: &'a [Vec<T>],
        segment: Segment,
        end: &T,
        order: usize,
    ) -> Self {
        let zero = end.constant(0.0);
        let powers = segment.powers(targets[0].len(), end);
        let rows = |target: &Vec<T>| {
            let row = |k: usize| {
                let size = powers[k][k].clone() * &target[k];
                let weight = |power: &Vec<T>| power.get(k).unwrap_or(&zero).clone() / &size;
                powers.iter().map(weight).collect()
            };
            (1..=order).map(row).collect()
        };
        Self {
            shape,
            targets,
            rows: targets.iter().map(rows).collect(),
        }
    }
}

impl<T: Number> Residuals<T> for ChebyshevEquations<'_, T> {
    fn residuals(&self, values: &[T]) -> Vec<T> {
        let outputs = Expansion::new(&self.shape.fill(values), self.targets[0].len()).outputs;
        let mut residuals = Vec::new();
        for ((output, target), rows) in outputs.into_iter().zip(self.targets).zip(&self.rows) {
            let error: Vec<T> = output.into_iter().zip(target).map(|(c, t)| c - t).collect();
            residuals.extend(rows.iter().map(|row| dot(row, &error)));
        }
        residuals
    }

    fn jacobian(&self, values: &[T]) -> Vec<Vec<T>> {
        let scheme = self.shape.fill(values);
        let expansion = Expansion::new(&scheme, (1 << scheme.steps.len()) + 1);
        let mut columns = vec![Vec::new(); values.len()];
        for (output, rows) in self.rows.iter().enumerate() {
            let derivatives = expansion.derivatives(&scheme, self.shape, output);
            for (column, derivative) in columns.iter_mut().zip(derivatives) {
                column.extend(rows.iter().map(|row| dot(row, &derivative)));
            }
        }
        columns
    }
}
