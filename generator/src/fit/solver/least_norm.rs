//! Solutions with small coefficients, for shapes that have no unknown to spare.
//!
//! From a random start such a shape seldom reaches a solution, and then one that cancels badly. So
//! the equations are first solved with a penalty on the unknowns, which is lowered step by step
//! (Tikhonov regularisation). That leads to the solutions of least norm, in which little cancels.

use super::marquardt::{self, Residuals};
use super::taylor::TaylorEquations;
use crate::math::random::Random;
use crate::scheme::{Scheme, shape::Shape};
use rug::Rational;

const FIRST_PENALTY: f64 = 0.1;
const PENALTIES: i32 = 12;
const FALL: f64 = 5.0;
/// A start is given up once its residuals are this many times the penalty.
const STALLED: f64 = 1e4;

struct Penalised<'a> {
    equations: &'a TaylorEquations<'a, f64>,
    penalty: f64,
}

impl Residuals<f64> for Penalised<'_> {
    fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let mut residuals = self.equations.residuals(values);
        residuals.extend(values.iter().map(|value| value * self.penalty));
        residuals
    }

    fn jacobian(&self, values: &[f64]) -> Vec<Vec<f64>> {
        let mut columns = self.equations.jacobian(values);
        for (own, column) in columns.iter_mut().enumerate() {
            column.extend((0..values.len()).map(|row| self.penalty * f64::from(row == own)));
        }
        columns
    }
}

/// One try from a random start, as [`super::solve`].
pub fn solve(shape: &Shape, targets: &[Vec<Rational>], random: &mut Random) -> Option<Scheme<f64>> {
    let equations = &TaylorEquations::new(shape, targets, Rational::to_f64);
    let mut values = Vec::from_iter((0..shape.unknowns()).map(|_| random.signed()));
    for step in 0..PENALTIES {
        let penalty = FIRST_PENALTY / (0..step).fold(1.0, |power, _| power * FALL);
        let system = Penalised { equations, penalty };
        let mut damping = if step == 0 { 1.0 } else { penalty };
        let size;
        (values, size) = marquardt::minimise(&system, values, &mut damping, 0.0, 30);
        (size < STALLED * penalty).then_some(())?;
    }
    let (values, residual) = marquardt::minimise(equations, values, &mut 1e-9, 1e-13, 30);
    (residual < 1e-12).then(|| shape.fill(&values))
}
