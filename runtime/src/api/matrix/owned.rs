//! A matrix on the heap.

use crate::api::Scalar;
use crate::base::Error;
use crate::base::view::{Order, check_length};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// A matrix of any size. `matrix[(row, column)]` is an entry, and panics out of bounds.
///
/// ```
/// use matfun::{Matrix, Order};
/// let a = Matrix::new(2, 2, Order::RowMajor, vec![0.0, 3.0, 0.0, 0.0])?;
/// let e = matfun::exp(&a)?;
/// assert_eq!((e.rows(), e.columns(), e.order(), e[(0, 1)]), (2, 2, Order::RowMajor, 3.0));
/// assert_eq!(e.as_slice(), [1.0, 3.0, 0.0, 1.0]);
///
/// let mut b = Matrix::zeros(2, 2);
/// b.as_mut_slice()[2] = 3.0;
/// assert_eq!(b, Matrix::from_fn(2, 2, |row, column| a[(row, column)]));
/// assert_eq!(b.into_vec(), [0.0, 0.0, 3.0, 0.0]);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix<T> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) order: Order,
    pub(super) entries: Vec<T>,
}

impl<T: Scalar> Matrix<T> {
    /// Fails unless there are `rows · columns` entries.
    pub fn new(rows: usize, columns: usize, order: Order, entries: Vec<T>) -> Result<Self, Error> {
        check_length(rows, columns, entries.len())?;
        Ok(Self {
            rows,
            columns,
            order,
            entries,
        })
    }

    /// A column-major matrix of zeros. Like `vec!`, it panics or aborts if there is no memory for it.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let entries = vec![T::default(); rows.saturating_mul(columns)];
        Self {
            rows,
            columns,
            order: Order::ColumnMajor,
            entries,
        }
    }

    /// A column-major matrix with the entries `entry(row, column)`, allocated like [`zeros`](Self::zeros).
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for (index, value) in matrix.entries.iter_mut().enumerate() {
            *value = entry(index % rows, index / rows);
        }
        matrix
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The order of the entries in the slice.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The entries, in the matrix's order.
    pub fn as_slice(&self) -> &[T] {
        &self.entries
    }

    /// The entries, in the matrix's order.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// The entries, in the matrix's order.
    pub fn into_vec(self) -> Vec<T> {
        self.entries
    }

    fn at(&self, (row, column): (usize, usize)) -> usize {
        let Self { rows, columns, .. } = *self;
        assert!(
            row < rows && column < columns,
            "no entry ({row}, {column}) in {rows}×{columns}"
        );
        self.order.index((row, column), (rows, columns))
    }
}

/// Matrices are equal if their entries are, in whatever order they are stored.
impl<T: Scalar> PartialEq for Matrix<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut positions = (0..self.entries.len()).map(|at| (at % self.rows, at / self.rows));
        (self.rows, self.columns) == (other.rows, other.columns)
            && positions.all(|position| self[position] == other[position])
    }
}

impl<T: Scalar> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, position: (usize, usize)) -> &T {
        &self.entries[self.at(position)]
    }
}

impl<T: Scalar> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, position: (usize, usize)) -> &mut T {
        let at = self.at(position);
        &mut self.entries[at]
    }
}
