//! [`Matrix`] and the views as inputs and outputs.

use super::home::AnySize;
use super::{Input, Output, Sealed};
use crate::memory::zeroed;
use crate::{Error, Matrix, Order, Scalar, View, ViewMut};

macro_rules! sealed {
    ($($matrix:ty),*) => {$(
        impl<T: Scalar> Sealed for $matrix {
            type Home = AnySize;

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
