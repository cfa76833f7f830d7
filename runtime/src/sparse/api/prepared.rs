//! A function of an operator that is applied again and again.

use crate::api::Options;
use crate::api::controls::Settings;
use crate::base::Error;
use crate::functions::{Function, check_time};
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::plan::{self, Kept, Request};
use crate::sparse::vectors::Block;
use crate::sparse::{Operator, Properties, Report, Vectors};
use core::ops::Deref;

/// The planner takes the work that it can keep to serve this many calls.
pub const REUSE: f64 = 32.0;

type Scalar<P> = <<P as Deref>::Target as Operator>::Scalar;

/// f(tA), with all that one product with it has in common with the next. See [`prepare`].
pub struct Prepared<P> {
    a: P,
    function: Function,
    time: f64,
    settings: Settings,
    properties: Properties,
    kept: Kept,
    report: Report,
}

/// Prepares f(tA) for many products, as the steps of an integrator are.
///
/// Each product has the routes, the accuracy and the errors of [`action`](crate::action). But the survey of A,
/// the choice of the route, its factorisations and a dense f(tA) are found once, by the first product that
/// needs them. The planner counts on some dozens of products. `a` is a reference to an operator, or a
/// pointer that owns one.
///
/// ```
/// let a = matfun::sparse::Csr::new(&[0, 2, 4], &[0, 1, 0, 1], &[-1.0, 1.0, 1.0, -1.0])?;
/// let mut step: matfun::sparse::Prepared<_> = matfun::prepare(&a, matfun::Function::Exp, 0.1)?;
/// let mut y = vec![1.0, 0.0];
/// for _ in 0..10 {
///     y = step.apply(&y)?;
/// }
/// assert!((y[0] - y[1] - (-2.0_f64).exp()).abs() < 1e-14 && step.report().error_estimate() < 1e-13);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn prepare<P: Deref<Target: Operator + Sized>>(
    a: P,
    function: Function,
    time: f64,
) -> Result<Prepared<P>, Error> {
    Options::new().prepare(a, function, time)
}

impl Options {
    /// [`prepare`] with these options.
    ///
    /// ```
    /// let mut step = matfun::Options::new().tolerance(1e-8).prepare(&[[4.0_f64]], matfun::Function::Sqrt, 1.0)?;
    /// assert!((step.apply(&[3.0])?[0] - 6.0).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn prepare<P: Deref<Target: Operator + Sized>>(
        &self,
        a: P,
        function: Function,
        time: f64,
    ) -> Result<Prepared<P>, Error> {
        check_time(time).and(function.family())?;
        let engine = self.engine(&*a)?;
        let (settings, properties, report) = (
            engine.settings,
            engine.properties,
            engine.report(Outcome::NONE),
        );
        drop(engine);
        Ok(Prepared {
            a,
            function,
            time,
            settings,
            properties,
            kept: Kept::default(),
            report,
        })
    }
}

impl<P: Deref<Target: Operator + Sized>> Prepared<P> {
    /// f(tA)·V, for one vector or a block.
    ///
    /// ```
    /// let mut step = matfun::prepare(&[[0.0_f64, 1.0], [0.0, 0.0]], matfun::Function::Exp, 2.0)?;
    /// assert!((step.apply(&[0.0, 1.0])?[0] - 2.0).abs() < 1e-14);
    /// assert!(step.report().error_estimate() < 1e-13);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn apply<V: Vectors<Scalar<P>> + ?Sized>(&mut self, v: &V) -> Result<V::Owned, Error> {
        self.run(false, v).map(V::of_block)
    }

    /// Σ φ_k(tA)·w_k over the columns of W, as [`phi_action`](crate::phi_action) gives it. The function must be exp.
    ///
    /// ```
    /// // y′ = −y + 1 from y = 0, after the time 2.
    /// let mut step = matfun::prepare(&[[-1.0]], matfun::Function::Exp, 2.0)?;
    /// let y = step.apply_phi(&matfun::Matrix::from_fn(1, 2, |_, k| 2.0 * k as f64))?;
    /// assert!((y[0] + (-2.0_f64).exp_m1()).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn apply_phi(
        &mut self,
        w: &(impl Vectors<Scalar<P>> + ?Sized),
    ) -> Result<Vec<Scalar<P>>, Error> {
        if !Request::new(self.function, &[]).is_exp() {
            return Err(Error::Parameter(
                "a sum of φ functions needs an operator that was prepared for exp",
            ));
        }
        Ok(self.run(true, w)?.entries)
    }

    /// What the last product did.
    pub fn report(&self) -> Report {
        self.report
    }

    fn run(
        &mut self,
        is_phi_sum: bool,
        v: &(impl Vectors<Scalar<P>> + ?Sized),
    ) -> Result<Block<Scalar<P>>, Error> {
        let (engine, times) = (
            Engine::new(&*self.a, self.settings, Some(self.properties), REUSE)?,
            [self.time],
        );
        let request = Request {
            is_phi_sum,
            ..Request::new(self.function, &times)
        };
        let (mut results, outcome) =
            plan::run(&engine, request, &|| engine.load(v, None), &mut self.kept)?;
        self.report = engine.report(outcome);
        Ok(results.swap_remove(0))
    }
}
