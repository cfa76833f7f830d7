//! faer's dense matrices and views.
#![allow(unsafe_code)]

use super::{Input, Output, Sealed};
use crate::api::Scalar;
use crate::base::allocation::AnySize;
use crate::base::{Error, Order};
use faer::{Mat, MatMut, MatRef};

macro_rules! input {
    ($($(#[$documentation:meta])* $matrix:ty),*) => {$(
        impl<T: Scalar> Sealed for $matrix {
            type Allocation = AnySize;

            fn dimensions(&self) -> (usize, usize) {
                self.shape()
            }
        }

        $(#[$documentation])*
        impl<T: Scalar> Input for $matrix {
            type Scalar = T;
            type Owned = Mat<T>;
            type Complex = Mat<T::Complex>;

            fn packed(&self) -> Option<(Order, &[T])> {
                let (order, length) = packing(self.as_ref())?;
                // SAFETY: the borrowed matrix has exactly these entries, with no gap.
                Some((order, unsafe { core::slice::from_raw_parts(self.as_ptr(), length) }))
            }

            fn entry(&self, row: usize, column: usize) -> T {
                self[(row, column)]
            }

            fn blank(&self, n: usize) -> Result<Self::Owned, Error> {
                zeros((n, n))
            }

            fn blank_alike(&self) -> Result<Self::Owned, Error> {
                zeros(self.shape())
            }

            fn blank_complex(&self, n: usize) -> Result<Self::Complex, Error> {
                zeros((n, n))
            }
        }
    )*};
}
input!(
    /// ```
    /// let a = faer::mat![[0.0, 3.0], [0.0, 0.0]];
    /// assert_eq!(matfun::exp(&a)?, faer::mat![[1.0, 3.0], [0.0, 1.0]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    Mat<T>,
    MatRef<'_, T>,
    MatMut<'_, T>
);

macro_rules! output {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Output for $matrix {
            type Scalar = T;

            fn packed_mut(&mut self) -> Option<(Order, &mut [T])> {
                let (order, length) = packing(self.as_ref())?;
                // SAFETY: as for `packed`, and the borrow is exclusive.
                Some((order, unsafe { core::slice::from_raw_parts_mut(self.as_ptr_mut(), length) }))
            }

            fn set_entry(&mut self, row: usize, column: usize, value: T) {
                self[(row, column)] = value;
            }
        }
    )*};
}
output!(Mat<T>, MatMut<'_, T>);

fn packing<T>(matrix: MatRef<'_, T>) -> Option<(Order, usize)> {
    let order = Order::of_strides(matrix.shape(), (matrix.row_stride(), matrix.col_stride()))?;
    matrix
        .as_ptr()
        .is_aligned()
        .then(|| (order, matrix.nrows() * matrix.ncols()))
}

fn zeros<T: Scalar>((rows, columns): (usize, usize)) -> Result<Mat<T>, Error> {
    let (mut matrix, bytes) = (
        Mat::new(),
        rows.saturating_mul(columns).saturating_mul(size_of::<T>()),
    );
    matrix
        .try_reserve(rows, columns)
        .map_err(|_| Error::OutOfMemory { bytes })?;
    matrix.resize_with(rows, columns, |_, _| T::default());
    Ok(matrix)
}
