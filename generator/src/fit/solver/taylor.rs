//! The conditions that a scheme's outputs begin like given series.

use super::marquardt::Residuals;
use crate::math::number::Number;
use crate::scheme::{expansion::Expansion, shape::Shape};
use rug::Rational;

/// One equation for each coefficient of each target but the constant, relative to its size.
pub struct TaylorEquations<'a, T> {
    shape: &'a Shape,
    targets: Vec<Vec<T>>,
    weights: Vec<Vec<T>>,
}

impl<'a, T: Number> TaylorEquations<'a, T> {
    /// The equations for one target an output, in the arithmetic that `convert` leads to.
    pub fn new(
        shape: &'a Shape,
        targets: &[Vec<Rational>],
        convert: impl Fn(&Rational) -> T,
    ) -> Self {
        let targets: Vec<Vec<T>> = targets
            .iter()
            .map(|target| target.iter().map(&convert).collect())
            .collect();
        let weight = |c: &T| {
            c.constant(if c.vanishes() {
                1.0
            } else {
                c.approximate().recip()
            })
        };
        let weights = targets
            .iter()
            .map(|target| target.iter().map(weight).collect())
            .collect();
        Self {
            shape,
            targets,
            weights,
        }
    }

    fn terms(&self) -> usize {
        self.targets.iter().map(Vec::len).max().unwrap_or(1)
    }

    fn weighted(
        &self,
        output: usize,
        series: impl IntoIterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        series
            .into_iter()
            .zip(&self.weights[output])
            .skip(1)
            .map(|(c, weight)| c * weight)
    }
}

impl<T: Number> Residuals<T> for TaylorEquations<'_, T> {
    fn residuals(&self, values: &[T]) -> Vec<T> {
        let expansion = Expansion::new(&self.shape.fill(values), self.terms());
        let outputs = expansion.outputs.into_iter().zip(&self.targets).enumerate();
        outputs
            .flat_map(|(index, (output, target))| {
                self.weighted(index, output.into_iter().zip(target).map(|(c, t)| c - t))
            })
            .collect()
    }

    fn jacobian(&self, values: &[T]) -> Vec<Vec<T>> {
        let scheme = self.shape.fill(values);
        let expansion = Expansion::new(&scheme, self.terms());
        let mut columns = vec![Vec::new(); values.len()];
        for output in 0..self.targets.len() {
            for (column, derivative) in columns
                .iter_mut()
                .zip(expansion.derivatives(&scheme, self.shape, output))
            {
                column.extend(self.weighted(output, derivative));
            }
        }
        columns
    }
}
