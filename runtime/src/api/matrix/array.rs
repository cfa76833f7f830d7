//! Arrays of rows.

use super::{Input, Output, Sealed};
use crate::api::Scalar;
use crate::base::allocation::Fixed;
use crate::base::{Error, Order};

impl<T: Scalar, const N: usize> Sealed for [[T; N]; N] {
    type Allocation = Fixed<N>;

    #[inline]
    fn dimensions(&self) -> (usize, usize) {
        (N, N)
    }
}

impl<T: Scalar, const N: usize> Input for [[T; N]; N] {
    type Scalar = T;
    type Owned = Self;
    type Complex = [[T::Complex; N]; N];

    #[inline]
    fn packed(&self) -> Option<(Order, &[T])> {
        Some((Order::RowMajor, self.as_flattened()))
    }

    fn entry(&self, row: usize, column: usize) -> T {
        self[row][column]
    }

    #[inline]
    fn blank(&self, _: usize) -> Result<Self, Error> {
        Ok([[T::default(); N]; N])
    }

    #[inline]
    fn blank_complex(&self, _: usize) -> Result<Self::Complex, Error> {
        Ok([[Default::default(); N]; N])
    }
}

impl<T: Scalar, const N: usize> Output for [[T; N]; N] {
    type Scalar = T;

    #[inline]
    fn packed_mut(&mut self) -> Option<(Order, &mut [T])> {
        Some((Order::RowMajor, self.as_flattened_mut()))
    }

    fn set_entry(&mut self, row: usize, column: usize, value: T) {
        self[row][column] = value;
    }
}
