//! Levenberg–Marquardt with geodesic acceleration (Transtrum and Sethna 2012).
//!
//! A scheme's equations have long curved valleys, which plain Gauss–Newton steps crawl along.

use crate::math::least_squares::DampedFactors;
use crate::math::number::{Number, add_multiple, dot};

const CORRECTIONS: usize = 12;

/// A system of equations to be met in the sense of least squares.
pub trait Residuals<T> {
    /// The residuals at `values`.
    fn residuals(&self, values: &[T]) -> Vec<T>;
    /// Their derivatives, one column for each unknown.
    fn jacobian(&self, values: &[T]) -> Vec<Vec<T>>;
}

/// The Euclidean norm.
pub fn norm<T: Number>(vector: &[T]) -> f64 {
    dot(vector, vector).approximate().sqrt()
}

/// Descends from `values` until the residuals' norm is below `goal`, no step helps, or the
/// `iterations` are spent. Returns the values and that norm, and leaves `damping` where it got to.
pub fn minimise<T: Number>(
    system: &impl Residuals<T>,
    mut values: Vec<T>,
    damping: &mut f64,
    goal: f64,
    iterations: usize,
) -> (Vec<T>, f64) {
    let minus_one = values[0].constant(-1.0);
    let mut residuals = system.residuals(&values);
    let mut size = norm(&residuals);
    'descent: for _ in 0..iterations {
        if size < goal {
            break;
        }
        let jacobian = system.jacobian(&values);
        // Damping relative to each unknown's size lets large ones move as freely as small ones.
        let scales: Vec<f64> = values
            .iter()
            .map(|value| 1.0 / (1.0 + value.approximate().abs()))
            .collect();
        for _ in 0..30 {
            let diagonal: Vec<f64> = scales.iter().map(|scale| scale * *damping).collect();
            let factors = DampedFactors::new(&jacobian, &diagonal);
            let velocity = factors.solve(&residuals);
            let mut trial = values.clone();
            add_multiple(&mut trial, &minus_one, &velocity);
            let mut predicted = residuals.clone();
            for (column, speed) in jacobian.iter().zip(&velocity) {
                add_multiple(&mut predicted, &(minus_one.clone() * speed), column);
            }
            let (trial, trial_residuals) = follow_valley(system, &factors, trial, &predicted);
            let trial_size = norm(&trial_residuals);
            if trial_size < size {
                (values, residuals, size) = (trial, trial_residuals, trial_size);
                *damping /= 2.0;
                continue 'descent;
            }
            *damping *= 2.0;
        }
        break;
    }
    (values, size)
}

/// What the linear model missed is the curvature along the step: corrects for it while that helps.
fn follow_valley<T: Number>(
    system: &impl Residuals<T>,
    factors: &DampedFactors<T>,
    mut values: Vec<T>,
    predicted: &[T],
) -> (Vec<T>, Vec<T>) {
    let minus_one = values[0].constant(-1.0);
    let mut residuals = system.residuals(&values);
    for _ in 0..CORRECTIONS {
        let (mut missed, mut corrected) = (residuals.clone(), values.clone());
        add_multiple(&mut missed, &minus_one, predicted);
        add_multiple(&mut corrected, &minus_one, &factors.solve(&missed));
        let corrected_residuals = system.residuals(&corrected);
        let gain = norm(&corrected_residuals) / norm(&residuals);
        if gain < 1.0 {
            (values, residuals) = (corrected, corrected_residuals);
        }
        if gain.is_nan() || gain > 0.99 {
            break;
        }
    }
    (values, residuals)
}
