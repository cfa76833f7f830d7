//! The φ functions.

use super::matrix::size;
use super::matrix::staging::{Source, Target};
use super::{Input, Options, Output, Scalar, Workspace};
use crate::base::{Error, Report, ViewMut};
use crate::dispatch;
use crate::functions::SchemeFunction;
use crate::functions::phi::HIGHEST_ORDER;

/// The first `COUNT` of φ₀(A) = exp(A), φ₁(A), …, where φ_j(A) = Σ A^k / (k + j)!.
///
/// The method is scaling and recovering (Al-Mohy and Liu 2025), with a polynomial for the last.
/// For φ₀ to φ_p it costs up to 5 + p products, and p + 1 for each doubling of a norm above 2.
///
/// # Errors
/// Those of [`exp`](crate::exp), and [`Error::Parameter`] unless `COUNT` is from 1 to 11.
///
/// ```
/// let [exp, phi1] = matfun::phi(&[[0.0, 1.0], [0.0, 0.0]])?;
/// assert_eq!((exp[0][1], phi1[0][1]), (1.0, 0.5));
/// # Ok::<(), matfun::Error>(())
/// ```
#[inline]
pub fn phi<A: Input + ?Sized, const COUNT: usize>(a: &A) -> Result<[A::Owned; COUNT], Error> {
    Options::new().phi(a)
}

impl Options {
    /// [`phi`] with these options.
    ///
    /// ```
    /// let [_, phi1] = matfun::Options::new().tolerance(1e-6).phi(&[[1.0]])?;
    /// assert!((phi1[0][0] - 1.0_f64.exp_m1()).abs() < 1e-5);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn phi<A: Input + ?Sized, const COUNT: usize>(
        &self,
        a: &A,
    ) -> Result<[A::Owned; COUNT], Error> {
        let mut blanks = [(); COUNT].map(|()| a.blank(size(a)?));
        if let Some(&error) = blanks.iter().find_map(|blank| blank.as_ref().err()) {
            return Err(error);
        }
        self.workspace()
            .phi_of_count(a, COUNT, blanks.iter_mut().flatten())?;
        Ok(blanks.map(|blank| blank.unwrap_or_else(|_| unreachable!("every blank was allocated"))))
    }
}

impl<T: Scalar> Workspace<T> {
    /// Writes φ_j of `a` to `results[j]`. See [`phi`].
    ///
    /// After an error their entries have no meaning.
    ///
    /// ```
    /// let mut results = [[[0.0]]; 3];
    /// matfun::Workspace::new().phi_into(&[[0.0]], &mut results)?;
    /// assert_eq!(results, [[[1.0]], [[1.0]], [[0.5]]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn phi_into<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        a: &A,
        results: &mut [impl Output<Scalar = T>],
    ) -> Result<Report, Error> {
        self.phi_of_count(a, results.len(), results.iter_mut())
    }

    #[inline(always)]
    fn phi_of_count<'a, A: Input<Scalar = T> + ?Sized, O: Output<Scalar = T> + 'a>(
        &mut self,
        a: &A,
        count: usize,
        results: impl Iterator<Item = &'a mut O>,
    ) -> Result<Report, Error> {
        let (task, a) = (
            self.options.task::<T>(SchemeFunction::first_phis(count)?)?,
            Source::square(a)?,
        );
        let mut targets = [const { None }; HIGHEST_ORDER + 1];
        for (target, result) in targets.iter_mut().zip(results) {
            *target = Some(Target::square(result, a.view().rows)?);
        }
        let views = &mut ViewMut::gather(targets.iter_mut().flatten().map(Target::view))[..count];
        let report = dispatch::single::<_, A::Allocation>(&task, a.view(), views, &mut self.heap)?;
        targets
            .into_iter()
            .flatten()
            .try_for_each(Target::finish)
            .map(|()| report)
    }
}
