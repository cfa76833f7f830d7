//! What a call on an operator did, or has done so far.

use core::fmt;

/// The method, the work and the estimated error of one call.
///
/// ```
/// let (_, report) = matfun::Options::new().exp_action(&[[0.0, 1.0], [-2.0, 0.0]], 1.0, &[1.0, 0.0])?;
/// assert!(report.products() > report.steps() && report.solves() == 0);
/// assert!(report.error_estimate() < 1e-12 && report.residual_estimate().is_none());
/// assert!(report.to_string().contains(report.method()));
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Report {
    pub(super) method: &'static str,
    pub(super) steps: u64,
    pub(super) products: u64,
    pub(super) solves: u64,
    pub(super) error_estimate: f64,
    pub(super) residual_estimate: Option<f64>,
}

impl Report {
    /// The name of the method. Names may change between releases.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// The steps in time of a polynomial method, the steps of a Krylov method or the nodes on a contour, over all columns.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The products of the operator or its adjoint with one vector, those for estimates included.
    pub fn products(&self) -> u64 {
        self.products
    }

    /// The linear systems that were solved.
    pub fn solves(&self) -> u64 {
        self.solves
    }

    /// An estimate of the relative error in the 2-norm, of the worst column. It is not a bound.
    ///
    /// A polynomial method adds up the truncation and rounding errors of its steps, without their
    /// later growth. A Krylov method gives the largest of three: the change between its last two
    /// approximations, the error that an eigenvalue which it has not met could cause, and the effect of
    /// rounding its projection. The dense route gives the effect of rounding the entries of A and of f(tA).
    pub fn error_estimate(&self) -> f64 {
        self.error_estimate
    }

    /// A second estimate, from the residuals of the two Krylov spaces (Kandolf, Koskela, Relton and
    /// Schweitzer 2021). [`frechet_low_rank`](crate::frechet_low_rank) gives it where it builds two
    /// polynomial spaces, the direction has rank one, and f is exp or one of its relatives.
    pub fn residual_estimate(&self) -> Option<f64> {
        self.residual_estimate
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "method {}, {} steps, {} products, estimated error {:.1e}",
            self.method, self.steps, self.products, self.error_estimate
        )
    }
}
