//! Matrices in slices that the caller owns.

use super::Error;
use super::entry::{Entry, is_finite};

/// The most results of one call, which are φ₀ to φ₁₀.
pub const MOST_RESULTS: usize = 11;

/// How the entries of a matrix follow each other in a slice.
///
/// ```
/// use matfun::{Matrix, Order};
/// let a = Matrix::new(2, 2, Order::ColumnMajor, vec![1.0, 2.0, 3.0, 4.0])?;
/// assert_eq!(a[(1, 0)], 2.0);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Row after row, as in C and NumPy.
    RowMajor,
    /// Column after column, as in Fortran and MATLAB.
    ColumnMajor,
}

impl Order {
    /// The order of entries with these steps down and across, if there are some and no gaps.
    #[cfg(any(feature = "faer", feature = "nalgebra", feature = "ndarray"))]
    #[inline]
    pub(crate) fn of_strides(
        (rows, columns): (usize, usize),
        strides: (isize, isize),
    ) -> Option<Self> {
        match strides {
            _ if rows == 0 || columns == 0 => None,
            (1, across) if across == rows as isize => Some(Self::ColumnMajor),
            (down, 1) if down == columns as isize => Some(Self::RowMajor),
            _ => None,
        }
    }

    /// Where an entry lies in the slice.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn index(
        self,
        (row, column): (usize, usize),
        (rows, columns): (usize, usize),
    ) -> usize {
        match self {
            Self::RowMajor => row * columns + column,
            Self::ColumnMajor => column * rows + row,
        }
    }

    /// The row and column of the entry at `index` in a matrix of size `n`.
    pub(crate) fn position(self, index: usize, n: usize) -> (usize, usize) {
        match self {
            Self::RowMajor => (index / n, index % n),
            Self::ColumnMajor => (index % n, index / n),
        }
    }
}

/// A borrowed matrix.
///
/// ```
/// use matfun::{Order, View};
/// let a = View::new(2, 2, Order::RowMajor, &[0.0, 3.0, 0.0, 0.0])?;
/// assert_eq!(matfun::exp(&a)?.as_slice(), [1.0, 3.0, 0.0, 1.0]);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct View<'a, T> {
    pub(crate) rows: usize,
    #[cfg(feature = "alloc")]
    pub(crate) columns: usize,
    pub(crate) order: Order,
    pub(crate) entries: &'a [T],
}

/// A borrowed matrix that a result can be written to.
///
/// ```
/// use matfun::{Order, ViewMut, Workspace};
/// let mut entries = [0.0; 4];
/// let mut result = ViewMut::new(2, 2, Order::ColumnMajor, &mut entries)?;
/// Workspace::new().exp_into(&[[0.0, 3.0], [0.0, 0.0]], &mut result)?;
/// assert_eq!(entries, [1.0, 0.0, 3.0, 1.0]);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Debug)]
pub struct ViewMut<'a, T> {
    #[cfg(feature = "alloc")]
    pub(crate) rows: usize,
    #[cfg(feature = "alloc")]
    pub(crate) columns: usize,
    pub(crate) order: Order,
    pub(crate) entries: &'a mut [T],
}

impl<'a, T> View<'a, T> {
    #[inline]
    pub(crate) fn square(n: usize, order: Order, entries: &'a [T]) -> Self {
        Self {
            rows: n,
            #[cfg(feature = "alloc")]
            columns: n,
            order,
            entries,
        }
    }
}

impl<T: Entry> View<'_, T> {
    /// Names the first entry of a square matrix that is not finite.
    pub(crate) fn check_finite(&self) -> Result<(), Error> {
        let Some(index) = self.entries.iter().position(|&entry| !is_finite(entry)) else {
            return Ok(());
        };
        let (row, column) = self.order.position(index, self.rows);
        Err(Error::NotFinite { row, column })
    }
}

impl<'a, T> ViewMut<'a, T> {
    #[inline]
    pub(crate) fn square(n: usize, order: Order, entries: &'a mut [T]) -> Self {
        debug_assert!(entries.len() >= n * n);
        Self {
            #[cfg(feature = "alloc")]
            rows: n,
            #[cfg(feature = "alloc")]
            columns: n,
            order,
            entries,
        }
    }

    /// Puts a function's results in an array, and empty views after them.
    pub(crate) fn gather(mut views: impl Iterator<Item = Self>) -> [Self; MOST_RESULTS] {
        let empty = || Self::square(0, Order::RowMajor, &mut []);
        core::array::from_fn(|_| views.next().unwrap_or_else(empty))
    }
}

#[cfg(feature = "alloc")]
pub fn check_length(rows: usize, columns: usize, found: usize) -> Result<(), Error> {
    let expected = rows.saturating_mul(columns);
    if expected == found {
        Ok(())
    } else {
        Err(Error::Length { expected, found })
    }
}
