//! Sparse matrices that own their entries.

use matfun::Matrix;
use matfun::sparse::{Csr, Number};

pub struct Sparse<T> {
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<T>,
}

impl<T: Number> Sparse<T> {
    pub fn new<R: IntoIterator<Item = (usize, T)>>(n: usize, row: impl Fn(usize) -> R) -> Self {
        let mut a = Self {
            starts: vec![0],
            columns: Vec::new(),
            values: Vec::new(),
        };
        for index in 0..n {
            let mut entries = Vec::from_iter(row(index).into_iter().filter(|entry| entry.0 < n));
            entries.sort_by_key(|entry| entry.0);
            a.columns.extend(entries.iter().map(|entry| entry.0 as u32));
            a.values.extend(entries.iter().map(|entry| entry.1));
            a.starts.push(a.columns.len() as u32);
        }
        a
    }

    pub fn tridiagonal(n: usize, [below, on, above]: [T; 3]) -> Self {
        Self::new(n, |i| [(i.wrapping_sub(1), below), (i, on), (i + 1, above)])
    }

    pub fn csr(&self) -> Csr<'_, T, u32> {
        Csr::new(&self.starts, &self.columns, &self.values).unwrap()
    }

    pub fn dense(&self) -> Matrix<T> {
        let n = self.starts.len() - 1;
        let mut a = Matrix::zeros(n, n);
        for row in 0..n {
            for at in self.starts[row] as usize..self.starts[row + 1] as usize {
                a[(row, self.columns[at] as usize)] += self.values[at];
            }
        }
        a
    }
}

/// A ⊗ I + I ⊗ A for a tridiagonal A.
pub fn plane(side: usize, [below, on, above]: [f64; 3]) -> Sparse<f64> {
    Sparse::new(side * side, |i| {
        let along = [
            (i % side > 0).then(|| (i - 1, below)),
            (i % side + 1 < side).then_some((i + 1, above)),
        ];
        along.into_iter().flatten().chain([
            (i.wrapping_sub(side), below),
            (i, 2.0 * on),
            (i + side, above),
        ])
    })
}
