//! nalgebra's matrices and views. Those of a fixed size need no allocator.

use super::{Input, Output, Sealed};
use crate::api::Scalar;
use crate::base::allocation::{Allocation, Fixed};
use crate::base::{Error, Order};
use nalgebra::allocator::Allocator;
use nalgebra::{Const, DefaultAllocator, Dim, Matrix, OMatrix, RawStorage, RawStorageMut};

/// Where a matrix with this many rows is worked on.
pub trait Rows: Dim {
    type Allocation: Allocation;
}

impl<const N: usize> Rows for Const<N> {
    type Allocation = Fixed<N>;
}

#[cfg(feature = "alloc")]
impl Rows for nalgebra::Dyn {
    type Allocation = crate::base::allocation::AnySize;
}

impl<T: Scalar, R: Rows, C: Dim, S: RawStorage<T, R, C>> Sealed for Matrix<T, R, C, S> {
    type Allocation = R::Allocation;

    #[inline]
    fn dimensions(&self) -> (usize, usize) {
        self.shape()
    }
}

/// A view gives a matrix that owns its entries.
///
/// ```
/// let a = nalgebra::Matrix2::new(0.0, 3.0, 0.0, 0.0);
/// assert_eq!(matfun::exp(&a)?, nalgebra::Matrix2::new(1.0, 3.0, 0.0, 1.0));
/// # Ok::<(), matfun::Error>(())
/// ```
impl<T: Scalar, R: Rows, C: Dim, S: RawStorage<T, R, C>> Input for Matrix<T, R, C, S>
where
    DefaultAllocator: Allocator<R, C>,
{
    type Scalar = T;
    type Owned = OMatrix<T, R, C>;
    type Complex = OMatrix<T::Complex, R, C>;

    #[inline]
    fn packed(&self) -> Option<(Order, &[T])> {
        let start = self.as_ptr();
        // SAFETY: the borrowed matrix has exactly these entries, with no gap.
        #[allow(unsafe_code)]
        packing(self).map(|order| {
            (order, unsafe {
                core::slice::from_raw_parts(start, self.len())
            })
        })
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[(row, column)]
    }

    #[inline]
    fn blank(&self, _: usize) -> Result<Self::Owned, Error> {
        let (rows, columns) = self.shape_generic();
        Ok(OMatrix::from_element_generic(rows, columns, T::default()))
    }

    #[inline]
    fn blank_complex(&self, _: usize) -> Result<Self::Complex, Error> {
        let (rows, columns) = self.shape_generic();
        Ok(OMatrix::from_element_generic(
            rows,
            columns,
            Default::default(),
        ))
    }
}

impl<T: Scalar, R: Rows, C: Dim, S: RawStorageMut<T, R, C>> Output for Matrix<T, R, C, S> {
    type Scalar = T;

    #[inline]
    fn packed_mut(&mut self) -> Option<(Order, &mut [T])> {
        let (order, length) = (packing(self)?, self.len());
        // SAFETY: as for `packed`, and the borrow is exclusive.
        #[allow(unsafe_code)]
        Some((order, unsafe {
            core::slice::from_raw_parts_mut(self.as_mut_ptr(), length)
        }))
    }

    fn set_entry(&mut self, row: usize, column: usize, value: T) {
        self[(row, column)] = value;
    }
}

#[inline]
fn packing<T, R: Dim, C: Dim, S: RawStorage<T, R, C>>(
    matrix: &Matrix<T, R, C, S>,
) -> Option<Order> {
    let (down, across) = matrix.strides();
    Order::of_strides(matrix.shape(), (down as isize, across as isize))
}
