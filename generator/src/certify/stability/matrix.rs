//! Small dense matrices in any arithmetic, enough to run a scheme.

use crate::math::number::{Number, add_multiple};
use crate::scheme::{Scheme, expansion::combination};

/// A square matrix, row by row.
#[derive(Clone)]
pub struct Matrix<T> {
    size: usize,
    entries: Vec<T>,
}

impl<T: Number> Matrix<T> {
    pub fn new(size: usize, entries: Vec<T>) -> Self {
        Self { size, entries }
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Matrix<U> {
        Matrix {
            size: self.size,
            entries: self.entries.iter().map(convert).collect(),
        }
    }

    pub fn product(&self, other: &Self) -> Self {
        let mut result = self.map(|entry| entry.constant(0.0));
        for (sum, row) in result
            .entries
            .chunks_mut(self.size)
            .zip(self.entries.chunks(self.size))
        {
            for (factor, other_row) in row.iter().zip(other.entries.chunks(self.size)) {
                add_multiple(sum, factor, other_row);
            }
        }
        result
    }

    /// The 1-norm; NaN if an entry is.
    pub fn norm(&self) -> f64 {
        let sum = |column| {
            self.entries[column..]
                .iter()
                .step_by(self.size)
                .map(|c| c.approximate().abs())
                .sum()
        };
        (0..self.size)
            .map(sum)
            .max_by(|a: &f64, b| a.abs().total_cmp(&b.abs()))
            .unwrap_or(0.0)
    }

    /// The 1-norm of the difference.
    pub fn distance(mut self, other: &Self) -> f64 {
        add_multiple(
            &mut self.entries,
            &other.entries[0].constant(-1.0),
            &other.entries,
        );
        self.norm()
    }

    /// The outputs of `scheme` at this matrix. As in the runtime, the constant is added last.
    pub fn evaluate(&self, scheme: &Scheme<T>) -> Vec<Self> {
        let unit =
            |place: usize| self.entries[0].constant(f64::from(place.is_multiple_of(self.size + 1)));
        let start = [
            (0..self.entries.len()).map(unit).collect(),
            self.entries.clone(),
        ];
        let from_the_top = |list: &[T], basis: &[Vec<T>]| {
            let list: Vec<_> = list.iter().rev().cloned().collect();
            combination(&list, &basis.iter().rev().cloned().collect::<Vec<_>>())
        };
        let whole = |entries| Self::new(self.size, entries);
        let (_, outputs) = scheme.run(start, from_the_top, |left, right| {
            whole(left).product(&whole(right)).entries
        });
        outputs.into_iter().map(whole).collect()
    }
}
