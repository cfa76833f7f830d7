//! Damped linear least squares, by modified Gram–Schmidt without square roots.

use super::number::{Number, add_multiple, dot};

/// The factors Q·R of a matrix stacked on a diagonal one. R has a unit diagonal.
pub struct DampedFactors<T> {
    orthogonal: Vec<Vec<T>>,
    squared_norms: Vec<T>,
    /// Row j holds the entries of R to the right of the diagonal.
    triangle: Vec<Vec<T>>,
}

impl<T: Number> DampedFactors<T> {
    /// Factors the matrix A with these `columns`, stacked on D = diag(`damping`), D > 0.
    pub fn new(columns: &[Vec<T>], damping: &[f64]) -> Self {
        let zero = columns[0][0].constant(0.0);
        let mut orthogonal = columns.to_vec();
        let (mut squared_norms, mut triangle) = (Vec::new(), Vec::new());
        for (index, &diagonal) in damping.iter().enumerate() {
            // Row `index` of D joins only now: until here it was orthogonal to every pivot.
            let (done, later) = orthogonal.split_at_mut(index + 1);
            let pivot = &mut done[index];
            pivot.push(zero.constant(diagonal));
            let squared_norm = dot(pivot, pivot);
            let row = later.iter_mut().map(|column| {
                column.push(zero.clone());
                project_out(column, pivot, &squared_norm)
            });
            triangle.push(row.collect());
            squared_norms.push(squared_norm);
        }
        Self {
            orthogonal,
            squared_norms,
            triangle,
        }
    }

    /// The x that minimises ‖A·x − `target`‖² + ‖D·x‖².
    pub fn solve(&self, target: &[T]) -> Vec<T> {
        let mut rest = target.to_vec();
        rest.resize(target.len() + self.triangle.len(), target[0].constant(0.0));
        let pivots = self.orthogonal.iter().zip(&self.squared_norms);
        let mut solution: Vec<T> = pivots
            .map(|(pivot, norm)| project_out(&mut rest, pivot, norm))
            .collect();
        for (index, row) in self.triangle.iter().enumerate().rev().skip(1) {
            solution[index] = solution[index].clone() - &dot(row, &solution[index + 1..]);
        }
        solution
    }
}

/// Removes from `vector` its multiple of `pivot`, and returns the multiplier.
fn project_out<T: Number>(vector: &mut [T], pivot: &[T], squared_norm: &T) -> T {
    let multiplier = dot(pivot, vector) / squared_norm;
    add_multiple(vector, &(multiplier.constant(0.0) - &multiplier), pivot);
    multiplier
}
