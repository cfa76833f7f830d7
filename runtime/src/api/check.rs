//! Checks of a result, ours or another library's.

use crate::matrix::{check_size, size};
use crate::route::wide::{self, WideRoutes};
use crate::{Error, Function, Input, Options};

/// A stable method may commit a few roundings where the bound counts one.
const SLACK: f64 = 10.0;

/// Tests whether `result` behaves like a stably computed f(A), by an identity that it must satisfy
/// (Deadman and Higham 2016).
///
/// | Function | Identity for the result X |
/// |---|---|
/// | `Log` | exp(X) = A |
/// | `Sqrt`, `Root(p)` | X^p = A |
/// | `Exp` | X·exp(−A) = I |
/// | `Power(t)` | X·A^(1−t) = A |
/// | `Sin`, `Cos` | sin²A + cos²A = I |
/// | `Sinh`, `Cosh` | cosh²A − sinh²A = I |
///
/// Passing is necessary, not sufficient: another branch of a logarithm or a root passes too. The
/// cost is a few dozen derivatives, and at most a few hundred.
///
/// # Errors
/// Those of [`frechet`](crate::frechet), and [`Error::Parameter`] for any other function.
/// [`Error::Inconclusive`] if any result would pass or the identity overflows, as for exp of a stiff
/// matrix.
///
/// ```
/// use matfun::{Function, check};
/// let a = [[1.0, 2.0], [-3.0, 4.0]];
/// let mut x = matfun::exp(&a)?;
/// assert!(check(&a, Function::Exp, &x)?.is_stable());
/// x[0][0] *= 1.0 + 1e-10;
/// assert!(!check(&a, Function::Exp, &x)?.is_stable());
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn check<A: Input>(
    a: &A,
    function: Function,
    result: &impl Input<Scalar = A::Scalar>,
) -> Result<Check, Error> {
    Options::new().check(a, function, result)
}

impl Options {
    /// [`check()`] with these options. The tolerance is the backward error to allow.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-3);
    /// assert!(options.check(&[[4.0]], matfun::Function::Sqrt, &[[2.001]])?.is_stable());
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn check<A: Input>(
        &self,
        a: &A,
        function: Function,
        result: &impl Input<Scalar = A::Scalar>,
    ) -> Result<Check, Error> {
        let settings = self.settings::<A::Scalar>()?;
        check_size(result, size(a)?)?;
        let outcome = WideRoutes::check(
            wide::load(a, &settings)?,
            function,
            wide::load(result, &settings)?,
            &settings,
        );
        match outcome {
            // Even a result of zero has a residual of only 1.
            Ok(check) if SLACK * check.bound >= 1.0 => Err(Error::Inconclusive),
            Err(Error::Overflow) => Err(Error::Inconclusive),
            _ => outcome,
        }
    }
}

/// What [`check()`] found. All three figures are relative, in the 1-norm.
///
/// ```
/// let check = matfun::check(&[[4.0]], matfun::Function::Sqrt, &[[2.001]])?;
/// assert!(check.residual() > 1e-4 && check.bound() < 1e-14);
/// assert!(check.backward_error() > 1e-4 && !check.is_stable());
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Check {
    pub(crate) residual: f64,
    pub(crate) bound: f64,
    pub(crate) backward_error: f64,
}

impl Check {
    /// How far the identity is from holding.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// An estimate of the largest residual that errors in the arguments and in rounding the results
    /// can cause, if each is within the larger of the tolerance and √n unit roundoffs.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// An estimate of the smallest such errors that explain the residual, to first order. It errs
    /// low for an ill-conditioned matrix.
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// Whether the residual is at most ten times the bound.
    pub fn is_stable(&self) -> bool {
        self.residual <= SLACK * self.bound
    }
}
