//! The propagator of a Hermitian matrix.

use super::matrix::size;
use super::matrix::staging::{Source, Target};
use super::{Input, Options, Output, Scalar, Workspace};
use crate::base::{Error, Report, ViewMut};
use crate::dispatch::unitary::{function, run};
use bytemuck::cast_slice_mut;
use core::ops::RangeInclusive;

/// exp(−iH) for a Hermitian H, whose eigenvalues may be known to lie in `spectrum`.
///
/// The method is a Chebyshev polynomial of few products, with scaling and squaring (Bader, Blanes,
/// Casas and Seydaoğlu 2022). It takes fewer products than [`exp`](crate::exp), and from n = 48
/// each costs half. A real H takes real arithmetic. Bounds can save more products. Without them, a
/// large H of large norm goes through its eigenvectors.
///
/// # Errors
/// Those of [`exp`](crate::exp). [`Error::NotHermitian`] if H differs from its adjoint by more than
/// rounding, and [`Error::Spectrum`] if wrong bounds left the result short of unitary.
///
/// ```
/// let u = matfun::unitary(&[[0.0_f64, 0.5], [0.5, 0.0]], None)?;
/// assert!((u[0][1].im + 0.5_f64.sin()).abs() < 1e-15);
/// # Ok::<(), matfun::Error>(())
/// ```
#[inline]
pub fn unitary<A: Input + ?Sized>(
    h: &A,
    spectrum: Option<RangeInclusive<f64>>,
) -> Result<A::Complex, Error> {
    Options::new().unitary(h, spectrum)
}

impl Options {
    /// [`unitary`] with these options.
    ///
    /// ```
    /// let h = [[0.0_f64, 0.5], [0.5, 0.0]];
    /// let u = matfun::Options::new().tolerance(1e-6).unitary(&h, Some(-0.5..=0.5))?;
    /// assert!((u[0][0].re - 0.5_f64.cos()).abs() < 1e-5);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[inline]
    pub fn unitary<A: Input + ?Sized>(
        &self,
        h: &A,
        spectrum: Option<RangeInclusive<f64>>,
    ) -> Result<A::Complex, Error> {
        let mut result = h.blank_complex(size(h)?)?;
        self.workspace().unitary_into(h, spectrum, &mut result)?;
        Ok(result)
    }
}

impl<T: Scalar> Workspace<T> {
    /// Writes [`unitary`] of `h` to `result`.
    ///
    /// After an error the entries of `result` have no meaning.
    ///
    /// ```
    /// let mut u = [[matfun::Complex::ZERO]];
    /// matfun::Workspace::new().unitary_into(&[[0.5_f64]], None, &mut u)?;
    /// assert!((u[0][0] - matfun::Complex::cis(-0.5)).norm() < 1e-15);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[inline]
    pub fn unitary_into<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        h: &A,
        spectrum: Option<RangeInclusive<f64>>,
        result: &mut (impl Output<Scalar = T::Complex> + ?Sized),
    ) -> Result<Report, Error> {
        let (n, h) = (size(h)?, Source::square(h)?);
        let task = self
            .options
            .task::<T>(function::<T::Working>(n, spectrum)?)?;
        let mut result = Target::square(result, n)?;
        let view = result.view();
        #[cfg(feature = "std")]
        if let Some((parts, report)) = self.options.by_eigenvectors::<A>(task.function, h.view())? {
            use crate::base::entry::{Entry, convert};
            for (at, entry) in view.entries.iter_mut().enumerate() {
                // Both parts are Hermitian, so a row is the conjugate of a column.
                let [cos, sin] = [0, 1].map(|k| match view.order {
                    crate::base::Order::ColumnMajor => parts[k].entries[at].to_complex(),
                    crate::base::Order::RowMajor => parts[k].entries[at].to_complex().conj(),
                });
                *entry = convert(cos + sin * num_complex::Complex::I);
            }
            return result.finish().map(|()| report);
        }
        let parts = ViewMut::square(n, view.order, cast_slice_mut(view.entries));
        let report = run::<_, A::Allocation>(&task, h.view(), parts, &mut self.heap)?;
        result.finish().map(|()| report)
    }
}
