//! Checks of a result, ours or another library's.

use super::matrix::{check_size, size};
use super::{Input, Options, wide};
use crate::base::Error;
use crate::functions::Function;
use crate::methods::sensitivity::Check;
use crate::methods::sensitivity::identity::SLACK;
use crate::methods::wide::CompiledWide;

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
pub fn check<A: Input + ?Sized>(
    a: &A,
    function: Function,
    result: &(impl Input<Scalar = A::Scalar> + ?Sized),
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
    pub fn check<A: Input + ?Sized>(
        &self,
        a: &A,
        function: Function,
        result: &(impl Input<Scalar = A::Scalar> + ?Sized),
    ) -> Result<Check, Error> {
        self.check_uncut()?;
        let settings = self.wide::<A::Scalar>(|all| *all)?;
        check_size(result, size(a)?)?;
        let outcome = CompiledWide::check(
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
