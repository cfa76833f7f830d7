//! The eigendecomposition of a Hermitian matrix, for functions of the caller's own.

use super::matrix::check_size;
use super::scalar::Working;
use super::wide::{self, Wide};
use super::{Input, Options, Output, Scalar};
use crate::base::allocation::Allocation;
use crate::base::view::check_length;
use crate::base::{Error, Threads, View};
use crate::functions::SchemeFunction;
use crate::linalg::schur::Schur;
use crate::methods::eigenvectors;
use crate::methods::spectral::{WideOptions, hermitian_part};
use crate::methods::wide::CompiledWide;
use matfun_tables::Ladders;

/// A Hermitian A as V·Λ·Vᴴ, in double precision. It gives V·f(Λ)·Vᴴ for any f, smooth or not, and its derivative.
///
/// ```
/// // |A| for the eigenvalues 3 and −1, and its derivative.
/// let eigen = matfun::Options::new().eigen(&[[1.0_f64, 2.0], [2.0, 1.0]])?;
/// let (x, mut result) = (eigen.values(), [[0.0; 2]; 2]);
/// eigen.compose_into(&[x[0].abs(), x[1].abs()], &mut result)?;
/// assert!((result[0][0] - 2.0).abs() < 1e-15 && (result[0][1] - 1.0).abs() < 1e-15);
/// let slope = |i: usize, j: usize| (x[i] + x[j]) / (x[i].abs() + x[j].abs());
/// eigen.weigh_into(&[[1.0, 0.0], [0.0, -1.0]], slope, &mut result)?;
/// assert!((result[0][0] - 0.5).abs() < 1e-15);
/// # Ok::<(), matfun::Error>(())
/// ```
pub struct Eigen<T: Scalar> {
    form: Schur<Wide<T>>,
    values: Vec<f64>,
    settings: WideOptions,
}

impl Options {
    /// The eigendecomposition of a matrix that is Hermitian to rounding, in the units of each row and column.
    ///
    /// The method is divide and conquer on the tridiagonal form (Cuppen 1981), at about 5n³ operations.
    /// Jacobi's rotations keep the small eigenvalues of a graded matrix.
    ///
    /// # Errors
    /// [`Error::NotHermitian`], and those of [`exp`](crate::exp).
    ///
    /// ```
    /// let eigen: matfun::Eigen<f64> = matfun::Options::new().eigen(&[[2.0, 1.0], [1.0, 2.0]])?;
    /// assert!((eigen.values().iter().product::<f64>() - 3.0).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn eigen<A: Input + ?Sized>(&self, a: &A) -> Result<Eigen<A::Scalar>, Error> {
        let settings = self.wide::<A::Scalar>(|_| Ladders::EMPTY)?;
        let form = CompiledWide::schur(&hermitian_part(wide::load(a, &settings)?, &settings)?)?;
        let values = Vec::from_iter(form.real_diagonal());
        Ok(Eigen {
            form,
            values,
            settings,
        })
    }

    /// See [`eigenvectors::evaluate`]. A program with only small arrays does not link it.
    #[inline(always)]
    pub(super) fn by_eigenvectors<A: Input + ?Sized>(
        &self,
        function: SchemeFunction,
        a: View<'_, Working<A::Scalar>>,
    ) -> eigenvectors::Parts<Wide<A::Scalar>> {
        match A::Allocation::MAY_BE_LARGE
            && a.rows >= eigenvectors::LEAST_SIZE
            && self.check_automatic().is_ok()
        {
            true => eigenvectors::evaluate(function, a, Threads(self.thread_limit())),
            false => Ok(None),
        }
    }
}

impl<T: Scalar> Eigen<T> {
    /// The eigenvalues, in no particular order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Writes the matrix with the same eigenvectors and these eigenvalues.
    ///
    /// # Errors
    /// [`Error::Length`], [`Error::Shape`], and [`Error::Overflow`] if the result is not finite.
    pub fn compose_into(
        &self,
        values: &[f64],
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<(), Error> {
        check_length(self.values.len(), 1, values.len())?;
        let values = Vec::from_iter(values.iter().map(|&value| value.into()));
        wide::store(&self.form.compose(&values)?, result)
    }

    /// Writes V·(W ∘ VᴴEV)·Vᴴ. With the slopes of f between the eigenvalues i and j as the weights W, that is the
    /// derivative of f in the direction E.
    ///
    /// # Errors
    /// [`Error::Shape`], [`Error::NotFinite`], and [`Error::Overflow`] if the result is not finite.
    pub fn weigh_into(
        &self,
        direction: &(impl Input<Scalar = T> + ?Sized),
        weight: impl Fn(usize, usize) -> f64,
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<(), Error> {
        check_size(direction, self.values.len())?;
        let e = wide::load(direction, &self.settings)?;
        wide::store(
            &self.form.weigh(&e, &|i, j, entry| entry * weight(i, j))?,
            result,
        )
    }
}

impl<T: Scalar> core::fmt::Debug for Eigen<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (f.debug_struct("Eigen").field("values", &self.values)).finish_non_exhaustive()
    }
}
