//! [`Matrix`] and the views as inputs and outputs.

use super::{Input, Output, Sealed};
use crate::api::{Matrix, Scalar};
use crate::base::allocation::AnySize;
use crate::base::memory::zeroed;
use crate::base::view::check_length;
use crate::base::{Error, Order, View, ViewMut};

impl<'a, T: Scalar> View<'a, T> {
    /// Fails unless there are `rows · columns` entries.
    pub fn new(rows: usize, columns: usize, order: Order, entries: &'a [T]) -> Result<Self, Error> {
        check_length(rows, columns, entries.len())?;
        Ok(Self {
            rows,
            columns,
            order,
            entries,
        })
    }
}

impl<'a, T: Scalar> ViewMut<'a, T> {
    /// Fails unless there are `rows · columns` entries.
    pub fn new(
        rows: usize,
        columns: usize,
        order: Order,
        entries: &'a mut [T],
    ) -> Result<Self, Error> {
        check_length(rows, columns, entries.len())?;
        Ok(Self {
            rows,
            columns,
            order,
            entries,
        })
    }
}

macro_rules! sealed {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Sealed for $matrix {
            type Allocation = AnySize;

            #[inline]
            fn dimensions(&self) -> (usize, usize) {
                (self.rows, self.columns)
            }
        }
    )*};
}
sealed!(Matrix<T>, View<'_, T>, ViewMut<'_, T>);

macro_rules! input {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Input for $matrix {
            type Scalar = T;
            type Owned = Matrix<T>;
            type Complex = Matrix<T::Complex>;

            #[inline]
            fn packed(&self) -> Option<(Order, &[T])> {
                Some((self.order, &self.entries))
            }

            fn entry(&self, row: usize, column: usize) -> T {
                self.entries[self.order.index((row, column), self.dimensions())]
            }

            fn blank(&self, n: usize) -> Result<Self::Owned, Error> {
                Matrix::new(n, n, self.order, zeroed(n * n)?)
            }

            #[cfg(feature = "std")]
            fn blank_alike(&self) -> Result<Self::Owned, Error> {
                Matrix::new(self.rows, self.columns, self.order, zeroed(self.entries.len())?)
            }

            fn blank_complex(&self, n: usize) -> Result<Self::Complex, Error> {
                Matrix::new(n, n, self.order, zeroed(n * n)?)
            }
        }
    )*};
}
input!(Matrix<T>, View<'_, T>, ViewMut<'_, T>);

macro_rules! output {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Output for $matrix {
            type Scalar = T;

            #[inline]
            fn packed_mut(&mut self) -> Option<(Order, &mut [T])> {
                Some((self.order, &mut self.entries))
            }

            fn set_entry(&mut self, row: usize, column: usize, value: T) {
                let at = self.order.index((row, column), self.dimensions());
                self.entries[at] = value;
            }
        }
    )*};
}
output!(Matrix<T>, ViewMut<'_, T>);
