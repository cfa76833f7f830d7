//! Whether a run in the working precision stands.

#[cfg(feature = "alloc")]
use super::task::{Task, prefers_dense};
use crate::base::entry::{Entry, Real, rough_root, size};
use crate::base::{Error, Report, Shape};
use crate::functions::doubt::Run;
#[cfg(feature = "alloc")]
use crate::functions::doubt::TAME_NORM;
#[cfg(feature = "alloc")]
use crate::functions::profile::{Probing, Profile};

/// Up to this size wider arithmetic is quick enough for slight doubts, such as that cancellation
/// has caused an overflow.
const LARGEST_CONFIRMED: usize = 64;

/// Results that are closer than this share have their first digit in common.
pub const AGREEMENT: f64 = 0.125;

/// A norm is out of proportion if it is this many times the sensitivity of every row.
#[cfg(feature = "alloc")]
const PROPORTION: f64 = 16.0;

/// How a run in the working precision went.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub run: Run,
    /// Whether the results are finite.
    pub fits: bool,
    /// Whether closed forms gave their eigenvalues.
    pub is_exact: bool,
}

impl Attempt {
    /// Whether the results must be computed again, for an argument with these norms before and after
    /// balancing. `probe` looks at those that fit.
    #[inline]
    pub fn is_in_doubt<R: Real>(
        &self,
        [norm, balanced]: [R; 2],
        probe: impl FnOnce() -> R,
    ) -> bool {
        let run = &self.run;
        let may_cancel = run.needs_probe(norm);
        // Exact eigenvalues spare a matrix the test of its length, where wider arithmetic is slow.
        let is_spared = self.is_exact && (run.n <= 2 || !R::IS_SINGLE && run.n > LARGEST_CONFIRMED);
        // Balancing may hide a sum that cancels, so it counts only there too.
        run.report.doubtful_solves > 0
            || run.may_have_no_digit(if run.n > LARGEST_CONFIRMED {
                balanced
            } else {
                norm
            }) && !is_spared
            || match self.fits {
                true => may_cancel && probe() > R::ZERO,
                false => may_cancel && (R::IS_SINGLE || run.n <= LARGEST_CONFIRMED),
            }
    }

    pub fn outcome(&self) -> Result<Report, Error> {
        self.fits.then_some(self.run.report).ok_or(Error::Overflow)
    }
}

/// How far a relative change of the entries by `share` may move the eigenvalue that belongs to this
/// row. No diagonal similarity changes it.
pub fn sensitivity_of_diagonal<T: Entry>(
    a: &[T],
    shape: Shape,
    row: usize,
    share: T::Real,
) -> T::Real {
    let root = |at: usize| rough_root(size(a[at]));
    let mean = |other| share * root(shape.at(row, other)) * root(shape.at(other, row));
    (0..shape.n).fold(T::Real::ZERO, |sum, other| sum + mean(other))
}

/// Whether a relative of exp is doubled far more often than the eigenvalues ask for, as that of a triangular
/// matrix may be. Its errors then follow the `norm`, and so does every probe, but its condition by entries does not.
#[cfg(feature = "alloc")]
#[inline]
pub fn is_overscaled<T: Entry>(profile: &Profile, a: &[T], n: usize, norm: T::Real) -> bool {
    let is_small =
        |row| sensitivity_of_diagonal(a, Shape::packed(n), row, Real::of(PROPORTION)) < norm;
    norm > Real::of(TAME_NORM)
        && profile.probing == Probing::AfterDoubling
        && profile.time.is_none()
        && (0..n).all(is_small)
}

/// Whether only the dense route can tell if a small kernel's result for `a` stands.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn needs_dense<T: Entry>(
    task: &Task<T>,
    a: &[T],
    n: usize,
    squarings: u32,
    has_direction: bool,
) -> bool {
    // No rung reaches further than 8.
    let norm = T::Real::power_of_two(squarings.min(64) as i32 + 3);
    prefers_dense(a, n, squarings, has_direction) || is_overscaled(&task.profile, a, n, norm)
}
