//! Linear maps, and the kinds that come with the crate.

mod closures;
mod compressed;
mod dense;
#[cfg(feature = "faer")]
mod faer_sparse;
mod properties;
mod stored;
mod survey;

pub use closures::MatrixFree;
pub use compressed::Csr;
pub use properties::{Ellipse, Properties};
pub use stored::{Entries, Stored};

use super::Number;
use crate::base::{Error, Threads};
use rayon::prelude::*;

/// With fewer rows for each, waking a thread costs more than it saves.
const ROWS_FOR_A_THREAD: usize = 1 << 14;

/// A square matrix A that is known by its products with vectors.
///
/// [`Csr`], [`MatrixFree`] and every dense [`Input`](crate::Input) are operators, and with the
/// feature `faer` so are its sparse matrices. Only `size` and `apply` are required.
///
/// Every slice has `size` entries, and `y` holds nothing of use on entry. An operator that fails
/// can write NaN, which ends the call with [`Error::OperatorNotFinite`].
///
/// A distributed operator holds some consecutive rows of every vector in each process, and
/// implements `offset` and `sum`. All processes then make the same call with the same options.
///
/// ```
/// use matfun::sparse::Operator;
///
/// struct Shift(usize);
/// impl Operator for Shift {
///     type Scalar = f64;
///     fn size(&self) -> usize {
///         self.0
///     }
///     fn apply(&self, x: &[f64], y: &mut [f64]) {
///         y[0] = 0.0;
///         y[1..].copy_from_slice(&x[..self.0 - 1]);
///     }
/// }
/// let y = matfun::exp_action(&Shift(3), 2.0, &[1.0, 0.0, 0.0])?;
/// assert!((y[2] - 2.0).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
#[allow(unused_variables)]
pub trait Operator {
    /// The type of the entries.
    type Scalar: Number;

    /// The number of entries of a vector in this process.
    fn size(&self) -> usize;

    /// y ← A·x.
    fn apply(&self, x: &[Self::Scalar], y: &mut [Self::Scalar]);

    /// y ← Aᴴ·x. The default returns `false`, for an operator that cannot. One whose properties say
    /// that it is Hermitian or skew-Hermitian need not.
    fn apply_adjoint(&self, x: &[Self::Scalar], y: &mut [Self::Scalar]) -> bool {
        false
    }

    /// y ← A⁻¹·x, for [`Method::ExtendedKrylov`](crate::Method). The default returns `false`.
    fn solve(&self, x: &[Self::Scalar], y: &mut [Self::Scalar]) -> bool {
        false
    }

    /// y ← A⁻ᴴ·x, likewise. A Hermitian operator need not.
    fn solve_adjoint(&self, x: &[Self::Scalar], y: &mut [Self::Scalar]) -> bool {
        false
    }

    /// What is known of the whole of A, by default nothing. An error ends the call.
    fn properties(&self) -> Result<Properties, Error> {
        Ok(Properties::new())
    }

    /// The index in a whole vector of the first entry in this process.
    fn offset(&self) -> usize {
        0
    }

    /// Replaces each number by its sum over all processes, with the same bits in each. Every inner
    /// product and norm is completed here.
    fn sum(&self, partial: &mut [f64]) {}

    #[doc(hidden)]
    fn by_rows(&self) -> Option<&dyn Rows<Self::Scalar>> {
        None
    }

    /// How many entries `visit_entries` gives, if the matrix is stored.
    #[doc(hidden)]
    fn stored_entries(&self) -> Option<usize> {
        None
    }

    /// Gives each stored entry with its row and column. Repeats add up.
    #[doc(hidden)]
    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, Self::Scalar)) {}
}

/// The columns of a block that share a pass over the matrix.
pub const PANEL: usize = 8;

/// A matrix that gives any part of a product, so that threads can share it.
pub trait Rows<T>: Sync {
    /// Writes the entries of A·x from `first` on.
    fn multiply(&self, first: usize, x: &[T], y: &mut [T]);

    /// The same for several columns at once, whose rows lie one after the other.
    fn multiply_panel(&self, first: usize, x: &[[T; PANEL]], y: &mut [[T; PANEL]]);
}

/// The length of each thread's part of a vector.
pub fn part_length(n: usize, threads: Threads) -> usize {
    match n / ROWS_FOR_A_THREAD {
        0 | 1 => n,
        most => n
            .div_ceil(most.min(threads.available()))
            .next_multiple_of(PANEL)
            .min(n),
    }
}

/// y ← A·x.
pub fn multiply<T: Number>(a: &dyn Operator<Scalar = T>, threads: Threads, x: &[T], y: &mut [T]) {
    let length = part_length(y.len(), threads);
    match a.by_rows() {
        Some(rows) if length < y.len() => (y.par_chunks_mut(length).enumerate())
            .for_each(|(part, y)| rows.multiply(part * length, x, y)),
        _ => a.apply(x, y),
    }
}
