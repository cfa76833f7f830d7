//! ndarray's two-dimensional arrays and views.

use super::{Input, Output, Sealed};
use crate::api::Scalar;
use crate::base::allocation::AnySize;
use crate::base::memory::zeroed;
use crate::base::{Error, Order};
use ndarray::{Array2, ArrayBase, ArrayRef2, Data, DataMut, Ix2, ShapeBuilder};

/// Implements the traits for a type with the parameters of a reader and those of a writer.
macro_rules! matrix {
    ($(#[$docs:meta])* $array:ty, [$($reader:tt)*], [$($writer:tt)*]) => {
        impl<T: Scalar, $($reader)*> Sealed for $array {
            type Allocation = AnySize;

            fn dimensions(&self) -> (usize, usize) {
                self.dim()
            }
        }

        $(#[$docs])*
        impl<T: Scalar, $($reader)*> Input for $array {
            type Scalar = T;
            type Owned = Array2<T>;
            type Complex = Array2<T::Complex>;

            fn packed(&self) -> Option<(Order, &[T])> {
                packing(self).zip(self.as_slice_memory_order())
            }

            fn entry(&self, row: usize, column: usize) -> T {
                self[(row, column)]
            }

            fn blank(&self, n: usize) -> Result<Self::Owned, Error> {
                zeros((n, n), packing(self))
            }

            fn blank_alike(&self) -> Result<Self::Owned, Error> {
                zeros(self.dim(), packing(self))
            }

            fn blank_complex(&self, n: usize) -> Result<Self::Complex, Error> {
                zeros((n, n), packing(self))
            }
        }

        impl<T: Scalar, $($writer)*> Output for $array {
            type Scalar = T;

            fn packed_mut(&mut self) -> Option<(Order, &mut [T])> {
                // A shared array may change its layout when it is first borrowed for writing.
                self.view_mut();
                packing(self).zip(self.as_slice_memory_order_mut())
            }

            fn set_entry(&mut self, row: usize, column: usize, value: T) {
                self[(row, column)] = value;
            }
        }
    };
}

matrix! {
    /// The result is an [`Array2`] in the same order.
    ///
    /// ```
    /// let a = ndarray::array![[0.0, 3.0], [0.0, 0.0]];
    /// assert_eq!(matfun::exp(&a.t())?, ndarray::array![[1.0, 0.0], [3.0, 1.0]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    ArrayBase<S, Ix2>, [S: Data<Elem = T>], [S: DataMut<Elem = T>]
}

matrix! {
    /// The type by which a function takes any array or view.
    ArrayRef2<T>, [], []
}

fn packing<T>(array: &ArrayRef2<T>) -> Option<Order> {
    Order::of_strides(array.dim(), (array.strides()[0], array.strides()[1]))
}

fn zeros<T: Scalar>(
    (rows, columns): (usize, usize),
    order: Option<Order>,
) -> Result<Array2<T>, Error> {
    let (shape, length) = (
        (rows, columns).set_f(order == Some(Order::ColumnMajor)),
        rows.saturating_mul(columns),
    );
    Array2::from_shape_vec(shape, zeroed(length)?).map_err(|_| Error::OutOfMemory { bytes: length })
}
