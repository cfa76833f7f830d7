//! The vectors that go in and come out.

use super::Number;
use crate::api::{Input, Matrix};
use crate::base::memory::{copied, zeroed};
use crate::base::{Error, Order};

/// One vector as a slice, an array or a `Vec`, or several as the columns of any [`Input`]. The
/// trait is sealed.
///
/// ```
/// let a = [[0.0_f64, 1.0], [0.0, 0.0]];
/// let one: Vec<f64> = matfun::exp_action(&a, 2.0, &vec![0.0, 1.0])?;
/// let block = matfun::exp_action(&a, 2.0, &matfun::Matrix::from_fn(2, 3, |i, _| i as f64))?;
/// assert!((one[0] - 2.0).abs() < 1e-14 && (block[(0, 2)] - 2.0).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub trait Vectors<T: Number> {
    /// The type of a result of the same shape: a `Vec`, or a column-major [`Matrix`].
    type Owned;

    #[doc(hidden)]
    fn to_block(&self) -> Result<Block<T>, Error>;
    #[doc(hidden)]
    fn of_block(block: Block<T>) -> Self::Owned;
}

/// Columns, one after the other.
pub struct Block<T> {
    pub rows: usize,
    pub count: usize,
    pub entries: Vec<T>,
}

impl<T: Number> Block<T> {
    pub fn zeros(rows: usize, count: usize) -> Result<Self, Error> {
        let entries = zeroed(rows.saturating_mul(count))?;
        Ok(Self {
            rows,
            count,
            entries,
        })
    }

    /// A copy of one column.
    pub fn of(column: &[T]) -> Result<Self, Error> {
        let (rows, entries) = (column.len(), copied(column)?);
        Ok(Self {
            rows,
            count: 1,
            entries,
        })
    }

    pub fn copy(&self) -> Result<Self, Error> {
        let entries = copied(&self.entries)?;
        Ok(Self { entries, ..*self })
    }

    /// This many blocks of zeros of the same shape.
    pub fn blanks(&self, count: usize) -> Result<Vec<Self>, Error> {
        (0..count)
            .map(|_| Self::zeros(self.rows, self.count))
            .collect()
    }

    pub fn column(&self, index: usize) -> &[T] {
        &self.entries[index * self.rows..][..self.rows]
    }

    pub fn column_mut(&mut self, index: usize) -> &mut [T] {
        &mut self.entries[index * self.rows..][..self.rows]
    }

    pub fn columns(&self) -> impl Iterator<Item = &[T]> {
        (0..self.count).map(|index| self.column(index))
    }

    /// As many as there are columns, even if they are empty.
    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let (rows, mut rest) = (self.rows, &mut self.entries[..]);
        (0..self.count).map(move |_| rest.split_off_mut(..rows).unwrap_or_default())
    }

    pub fn into_matrix(self) -> Matrix<T> {
        Matrix::new(self.rows, self.count, Order::ColumnMajor, self.entries)
            .unwrap_or_else(|_| unreachable!("a block has rows · count entries"))
    }
}

macro_rules! single {
    ($($vector:ty $(where $length:ident)?),*) => {$(
        impl<T: Number $(, const $length: usize)?> Vectors<T> for $vector {
            type Owned = Vec<T>;

            fn to_block(&self) -> Result<Block<T>, Error> {
                Block::of(&self[..])
            }

            fn of_block(block: Block<T>) -> Vec<T> {
                block.entries
            }
        }
    )*};
}
single!([T], Vec<T>, [T; N] where N);

impl<T: Number, A: Input<Scalar = T> + ?Sized> Vectors<T> for A {
    type Owned = Matrix<T>;

    fn to_block(&self) -> Result<Block<T>, Error> {
        let (rows, count) = self.dimensions();
        let mut block = Block::zeros(rows, count)?;
        for (index, column) in block.columns_mut().enumerate() {
            (column.iter_mut().enumerate())
                .for_each(|(row, entry)| *entry = self.entry(row, index));
        }
        Ok(block)
    }

    fn of_block(block: Block<T>) -> Matrix<T> {
        block.into_matrix()
    }
}
