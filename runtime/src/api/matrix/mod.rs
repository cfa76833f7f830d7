//! The matrix types that go in and come out.

mod array;
#[cfg(feature = "faer")]
mod faer;
#[cfg(feature = "half")]
mod half;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "ndarray")]
mod ndarray;
#[cfg(feature = "alloc")]
pub mod owned;
#[cfg(feature = "alloc")]
mod slices;
pub mod staging;

use super::Scalar;
use crate::base::allocation::Allocation;
use crate::base::{Error, Order};

/// A matrix that a function can take: `[[T; N]; N]` as an array of rows, [`View`](crate::View),
/// [`ViewMut`](crate::ViewMut) or [`Matrix`](crate::Matrix), and with their features the matrices
/// and views of nalgebra, ndarray and faer. The trait is sealed.
///
/// Entries that lie in one slice, in either order, are read in place. Others are copied once.
///
/// ```
/// fn propagator<A: matfun::Input>(a: &A) -> Result<A::Owned, matfun::Error> {
///     matfun::Options::new().tolerance(1e-8).exp(a)
/// }
/// assert_eq!(propagator(&[[0.0_f32]])?, [[1.0]]);
/// # Ok::<(), matfun::Error>(())
/// ```
pub trait Input: Sealed {
    /// The type of the entries.
    type Scalar: Scalar;
    /// The type of the result: the same type, or for a view a matrix in the same order.
    type Owned: Output<Scalar = Self::Scalar>;
    /// The same with complex entries.
    type Complex: Output<Scalar = <Self::Scalar as Scalar>::Complex>;

    /// The entries, if they lie in one slice with no gaps.
    #[doc(hidden)]
    fn packed(&self) -> Option<(Order, &[Self::Scalar])>;
    #[doc(hidden)]
    fn entry(&self, row: usize, column: usize) -> Self::Scalar;
    /// An n×n matrix for the result.
    #[doc(hidden)]
    fn blank(&self, n: usize) -> Result<Self::Owned, Error>;
    /// The same with the rows and columns of this one.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    fn blank_alike(&self) -> Result<Self::Owned, Error> {
        // The types of fixed size know their shape.
        self.blank(self.dimensions().0)
    }
    #[doc(hidden)]
    fn blank_complex(&self, n: usize) -> Result<Self::Complex, Error>;
}

/// A matrix that a result can be written to: `[[T; N]; N]`, [`ViewMut`](crate::ViewMut),
/// [`Matrix`](crate::Matrix), or a matrix or mutable view of nalgebra, ndarray or faer. The trait
/// is sealed.
///
/// ```
/// fn shear(result: &mut impl matfun::Output<Scalar = f64>) -> Result<(), matfun::Error> {
///     matfun::Workspace::new().exp_into(&[[0.0, 3.0], [0.0, 0.0]], result).map(drop)
/// }
/// let mut result = matfun::Matrix::zeros(2, 2);
/// shear(&mut result)?;
/// assert_eq!(result[(0, 1)], 3.0);
/// # Ok::<(), matfun::Error>(())
/// ```
pub trait Output: Sealed {
    /// The type of the entries.
    type Scalar: Scalar;

    #[doc(hidden)]
    fn packed_mut(&mut self) -> Option<(Order, &mut [Self::Scalar])>;
    #[doc(hidden)]
    fn set_entry(&mut self, row: usize, column: usize, value: Self::Scalar);
}

pub trait Sealed {
    type Allocation: Allocation;

    /// The rows and the columns.
    fn dimensions(&self) -> (usize, usize);
}

/// The size of a square matrix.
#[inline]
pub fn size(a: &(impl Sealed + ?Sized)) -> Result<usize, Error> {
    let (rows, columns) = a.dimensions();
    if rows == columns {
        Ok(rows)
    } else {
        Err(Error::NotSquare { rows, columns })
    }
}

/// Fails unless a second matrix is n×n.
#[inline]
pub fn check_size(a: &(impl Sealed + ?Sized), n: usize) -> Result<(), Error> {
    let (expected, found) = ((n, n), a.dimensions());
    (found == expected)
        .then_some(())
        .ok_or(Error::Shape { expected, found })
}
