//! The polar decomposition.

use super::scalar::{Storage, Working, nan};
use super::{Input, Options, Output, Scalar, Workspace};
use crate::base::entry::{Entry, is_finite};
use crate::base::processor::prepare_products;
use crate::base::view::check_length;
use crate::base::{BatchError, Error, Order, Report, Threads, View, ViewMut};
use crate::dispatch::members::{Members, Work};
use crate::methods::schur_free::polar::Tall;
use crate::methods::solvers::Solvers;

/// The unitary factor U of the polar decomposition A = U·H, for a matrix of any shape.
///
/// It has the shape of A, and is the nearest matrix with orthonormal columns, or if A is wide with
/// orthonormal rows. The semidefinite factor is H = UᴴA. If A is not of full rank, U is one of many.
///
/// The method is U = A·(AᴴA)^(−1/2), by [`inverse_sqrt`](crate::inverse_sqrt). An m×n matrix with
/// m ≥ n takes 3mn² + 4n³ operations for that, and at full precision 3mn² for a last correction. An
/// ill-conditioned one takes a damped step first for each factor of 8 in its condition number, and
/// fewer at a loose tolerance. Where a singular value decomposition is quicker, it takes that.
///
/// # Errors
/// [`Error::NotFinite`], [`Error::Tolerance`], [`Error::OutOfMemory`] and [`Error::NoConvergence`].
///
/// ```
/// let a = matfun::Matrix::new(1, 2, matfun::Order::RowMajor, vec![3.0_f64, 4.0])?;
/// let u = matfun::polar(&a)?;
/// assert!((u[(0, 0)] - 0.6).abs() < 1e-15 && (u[(0, 1)] - 0.8).abs() < 1e-15);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn polar<A: Input + ?Sized>(a: &A) -> Result<A::Owned, Error> {
    Options::new().polar(a)
}

impl Options {
    /// [`polar()`] with these options. The tolerance bounds the error of U's singular values, and
    /// the backward error.
    ///
    /// ```
    /// let u = matfun::Options::new().tolerance(1e-3).polar(&[[0.0_f32, -2.0], [5.0, 0.0]])?;
    /// assert!((u[0][1] + 1.0).abs() < 1e-3 && (u[1][0] - 1.0).abs() < 1e-3);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn polar<A: Input + ?Sized>(&self, a: &A) -> Result<A::Owned, Error> {
        let mut result = a.blank_alike()?;
        self.workspace().polar_into(a, &mut result).map(|_| result)
    }

    /// Like [`exp_batch`](Self::exp_batch), for [`polar()`] of matrices with these rows and columns.
    ///
    /// ```
    /// let mut directions = [0.0_f64; 4];
    /// matfun::Options::new().polar_batch(1, 2, &[3.0, 4.0, 0.0, -7.0], &mut directions)?;
    /// assert!((directions[0] - 0.6).abs() < 1e-15 && (directions[3] + 1.0).abs() < 1e-15);
    /// # Ok::<(), matfun::BatchError>(())
    /// ```
    pub fn polar_batch<T: Scalar>(
        &self,
        rows: usize,
        columns: usize,
        members: &[T],
        results: &mut [T],
    ) -> Result<(), BatchError> {
        self.workspace()
            .polar_batch_into(rows, columns, members, results)
    }
}

/// For members with this many columns.
#[derive(Clone, Copy)]
struct Polar(Options, usize);

impl<T: Scalar> Work<T> for Polar {
    type Memory = Workspace<T>;

    fn alone(
        &self,
        member: Members<'_, T>,
        threads: Threads,
        workspace: &mut Workspace<T>,
    ) -> Result<(), Error> {
        let (rows, Self(options, columns)) = (member.n, *self);
        let a = View::new(rows, columns, Order::RowMajor, member.arguments)?;
        let mut result = ViewMut::new(rows, columns, Order::RowMajor, member.results)?;
        workspace.options = options.threads(threads.0);
        workspace.polar_into(&a, &mut result).map(drop)
    }

    fn nan(&self) -> T {
        nan()
    }
}

impl<T: Scalar> Workspace<T> {
    /// [`Options::polar_batch`], with memory as in [`evaluate_batch_into`](Self::evaluate_batch_into).
    ///
    /// ```
    /// let mut signs = [0.0_f64; 2];
    /// matfun::Workspace::new().polar_batch_into(1, 1, &[3.0, -0.5], &mut signs)?;
    /// assert!((signs[0] - 1.0).abs() < 1e-15 && (signs[1] + 1.0).abs() < 1e-15);
    /// # Ok::<(), matfun::BatchError>(())
    /// ```
    pub fn polar_batch_into(
        &mut self,
        rows: usize,
        columns: usize,
        members: &[T],
        results: &mut [T],
    ) -> Result<(), BatchError> {
        self.options.schur_free::<T>(false)?;
        let length = rows.saturating_mul(columns);
        let count = if length == 0 {
            0
        } else {
            members.len().div_ceil(length)
        };
        check_length(count, length, members.len())?;
        check_length(count, length, results.len())?;
        let (all, work) = (
            Members::new(rows, members, results),
            members.len() * rows.min(columns),
        );
        self.batch_of(&Polar(self.options, columns), (all, count), work)
    }

    /// Writes [`polar()`] of `a`. After an error the entries written have no meaning.
    ///
    /// ```
    /// let mut u = [[0.0_f64; 2]; 2];
    /// matfun::Workspace::new().polar_into(&[[1.0, -1.0], [1.0, 1.0]], &mut u)?;
    /// assert!((u[1][0] - 0.5_f64.sqrt()).abs() < 1e-15);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn polar_into(
        &mut self,
        a: &(impl Input<Scalar = T> + ?Sized),
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        let settings = self.options.schur_free::<T>(false)?;
        let (expected @ (rows, columns), found) = (a.dimensions(), result.dimensions());
        if found != expected {
            return Err(Error::Shape { expected, found });
        }
        if rows == 0 || columns == 0 {
            return Ok(Report::EMPTY);
        }
        prepare_products(rows.max(columns))?;
        let is_sound = |entry: &T| is_finite(entry.to_working());
        if !a
            .packed()
            .is_some_and(|(_, entries)| entries.iter().all(is_sound))
        {
            let mut places =
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
            if let Some((row, column)) =
                places.find(|&(row, column)| !is_sound(&a.entry(row, column)))
            {
                return Err(Error::NotFinite { row, column });
            }
        }
        // The factor of the transpose is the transpose of the factor.
        let place = |i, j| if rows < columns { (j, i) } else { (i, j) };
        let tall = Tall {
            rows: rows.max(columns),
            columns: rows.min(columns),
            is_complex: Working::<T>::PARTS == 2,
            read: &|i, j| {
                let (row, column) = place(i, j);
                a.entry(row, column).to_working().to_complex()
            },
            write: &mut |i, j, value| {
                // No entry of a unitary matrix overflows.
                let ((row, column), entry) = (
                    place(i, j),
                    Storage::from_working(Entry::from_complex(value)),
                );
                result.set_entry(row, column, entry.unwrap_or_default());
            },
        };
        Working::<T>::polar(tall, &settings, &mut self.spare)
    }
}
