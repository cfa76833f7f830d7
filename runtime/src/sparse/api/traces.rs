//! The trace and the diagonal of a function of an operator.

use super::prepared::REUSE;
use crate::api::Options;
use crate::base::Error;
use crate::functions::{Function, check_time};
use crate::sparse::engine::Engine;
use crate::sparse::number::Arithmetic;
use crate::sparse::trace::{self, Wanted};
use crate::sparse::{Number, Operator, Report};

/// The tolerance unless one is given. Each further digit takes a hundred times the probes.
const DEFAULT_TOLERANCE: f64 = 1e-3;
/// The products with the probes are this much more accurate than the estimate.
const ACTION_SHARE: f64 = 1.0 / 256.0;

/// An estimate and its standard error.
type Estimate<T> = (T, f64);
type Estimates<T> = (Vec<T>, Vec<f64>);

/// Estimates the trace of f(tA), and gives its standard error. With `Function::Log` that is log det A.
///
/// It averages zᴴ·f(tA)·z over vectors of random signs (Hutchinson 1989), eight at a time, until two standard
/// errors are within the tolerance times the result. That is 10⁻³ unless [`Options::tolerance`] sets it. About
/// 19 errors in 20 are within two standard errors.
///
/// For a Hermitian operator it takes Gauss's quadrature by Lanczos's method (Ubaru, Chen and Saad 2017), and for
/// others [`action`](crate::action). To lower the variance it subtracts a polynomial whose trace a stored matrix
/// shows, and takes the dominant subspace exactly (Meyer, Musco, Musco and Woodruff 2021). Where the probes would
/// be as many as the rows, it takes the unit vectors. A tolerance that needs over 65,536 probes is not
/// pursued, as for a trace of zero: the standard error then says what 256 have reached.
///
/// It has the errors of `action`.
///
/// ```
/// let a = matfun::Matrix::from_fn(300, 300, |i, j| [2.0, -1.0].get(i.abs_diff(j)).copied().unwrap_or(0.0));
/// let (log_det, standard_error) = matfun::trace(&a, matfun::Function::Log, 1.0)?;
/// assert!((log_det - 301.0_f64.ln()).abs() <= 4.0 * standard_error && standard_error < 3e-3);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn trace<A: Operator>(
    a: &A,
    function: Function,
    time: f64,
) -> Result<Estimate<A::Scalar>, Error> {
    Ok(Options::new().trace(a, function, time, 0)?.0)
}

/// Estimates the diagonal of f(tA), and gives the standard error of each entry.
///
/// It works like [`trace`](trace()), and the tolerance holds for the 2-norms of the diagonal and of the errors.
/// The errors of single entries do not cancel, so it needs far more probes.
///
/// ```
/// let (diagonal, errors) = matfun::diagonal(&[[0.0, 1.0], [1.0, 0.0]], matfun::Function::Exp, 2.0)?;
/// assert!((diagonal[0] - 2.0_f64.cosh()).abs() < 1e-13 && errors[0] < 1e-13);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn diagonal<A: Operator>(
    a: &A,
    function: Function,
    time: f64,
) -> Result<Estimates<A::Scalar>, Error> {
    Ok(Options::new().diagonal(a, function, time, 0)?.0)
}

impl Options {
    /// [`trace`](trace()) with these options, and what it did. The steps are the probes. A seed gives the same probes in
    /// every run, and on any number of processes.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-2);
    /// let ((log_det, _), _) = options.trace(&[[2.0, 1.0], [1.0, 2.0]], matfun::Function::Log, 1.0, 7)?;
    /// assert!((log_det - 3.0_f64.ln()).abs() < 1e-13);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn trace<A: Operator>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        seed: u64,
    ) -> Result<(Estimate<A::Scalar>, Report), Error> {
        let ((values, errors), report) = self.estimate(a, (function, time), Wanted::Trace, seed)?;
        Ok(((values[0], errors[0]), report))
    }

    /// [`diagonal`] with these options, a seed, and what it did.
    ///
    /// ```
    /// let ((roots, _), _) = matfun::Options::new().diagonal(&[[9.0_f64]], matfun::Function::Sqrt, 1.0, 7)?;
    /// assert!((roots[0] - 3.0).abs() < 1e-13);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn diagonal<A: Operator>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        seed: u64,
    ) -> Result<(Estimates<A::Scalar>, Report), Error> {
        self.estimate(a, (function, time), Wanted::Diagonal, seed)
    }

    fn estimate<T: Number>(
        &self,
        a: &dyn Operator<Scalar = T>,
        (function, time): (Function, f64),
        wanted: Wanted,
        seed: u64,
    ) -> Result<(Estimates<T>, Report), Error> {
        check_time(time)
            .and(function.family())
            .and(self.settings::<T>())?;
        let tolerance = self.given_tolerance().unwrap_or(DEFAULT_TOLERANCE);
        let settings = self
            .tolerance((ACTION_SHARE * tolerance).max(T::ROUNDOFF))
            .settings::<T>()?;
        let engine = Engine::new(a, settings, None, REUSE.sqrt())?;
        let found = trace::run(
            &engine,
            trace::Job {
                function,
                time,
                wanted,
                tolerance,
                seed,
            },
        )?;
        let values = Vec::from_iter(found.values.into_iter().map(Arithmetic::of_wide));
        engine.check_range(&values)?;
        Ok(((values, found.errors), engine.report(found.outcome)))
    }
}
