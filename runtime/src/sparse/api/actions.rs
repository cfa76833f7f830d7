//! Functions of an operator times vectors.

use crate::api::Options;
use crate::base::Error;
use crate::functions::{Function, check_time};
use crate::sparse::{Operator, Report, Vectors, exp, krylov};

/// exp(tA)·V, for one vector or a block, without forming exp(tA).
///
/// Where the operator's [properties](crate::sparse::Properties) put its field of values on a segment
/// or in a thin rectangle, this sums a Chebyshev series (Tal-Ezer and Kosloff 1984). Otherwise it
/// takes steps by interpolation at Leja–Hermite points (Caliari, Kandolf and Zivcovich 2018) or by
/// Taylor's polynomial (Al-Mohy and Higham 2011), with certified thresholds.
///
/// For B = A − μI with the best shift μ, a column costs about 5·‖tB‖ products in double precision,
/// ‖tB‖ if A is skew-Hermitian, and down to 9·√‖tB‖ if it is Hermitian. Beside the result it holds at
/// most five vectors.
///
/// It has the [usual errors](crate::sparse#errors), and [`Error::Spectrum`] for wrong bounds.
///
/// ```
/// let a = matfun::sparse::Csr::new(&[0, 2, 3], &[0, 1, 1], &[-1.0, 1.0, -1.0])?;
/// let y = matfun::exp_action(&a, 2.0, &[0.0, 1.0])?;
/// assert!((y[0] - 2.0 * (-2.0_f64).exp()).abs() < 1e-15);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn exp_action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    time: f64,
    v: &V,
) -> Result<V::Owned, Error> {
    Ok(Options::new().exp_action(a, time, v)?.0)
}

/// exp(tA)·V for each of the times, which may come in any order and with either sign.
///
/// It steps outwards from 0 by the methods of [`exp_action`], from each time to the next, and
/// estimates norms only once. The cost is that of the furthest times, and some ten products for each
/// other time that is close to its neighbour. The errors are those of `exp_action`.
///
/// ```
/// let path = matfun::exp_action_grid(&[[0.0, -1.0], [1.0, 0.0]], &[0.5, 1.0, -1.0], &[1.0, 0.0])?;
/// assert!((path[2][1] + 1.0_f64.sin()).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn exp_action_grid<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    times: &[f64],
    v: &V,
) -> Result<Vec<V::Owned>, Error> {
    Ok(Options::new().exp_action_grid(a, times, v)?.0)
}

/// Σ φ_k(tA)·w_k over the columns w_0, ..., w_p of W, where φ_0 = exp.
///
/// An exponential integrator puts its factors t^k into the columns. The sum is one [`exp_action`] of
/// an operator with p more rows (Al-Mohy and Higham 2011), and has about its cost and its errors.
/// The tolerance is relative to the largest column.
///
/// ```
/// // y′ = −y + 1 from y = 0, after the time 2.
/// let w = matfun::Matrix::from_fn(1, 2, |_, k| 2.0 * k as f64);
/// let y = matfun::phi_action(&[[-1.0]], 2.0, &w)?;
/// assert!((y[0] + (-2.0_f64).exp_m1()).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn phi_action<A: Operator>(
    a: &A,
    time: f64,
    w: &(impl Vectors<A::Scalar> + ?Sized),
) -> Result<Vec<A::Scalar>, Error> {
    Ok(Options::new().phi_action(a, time, w)?.0)
}

/// f(tA)·V, for one vector or a block, without forming f(tA).
///
/// For exp this is [`exp_action`]. Other functions are projected onto a Krylov space of each column by
/// Arnoldi's method, or Lanczos's for a Hermitian operator (Saad 1992), until the result stops changing.
/// m steps cost m products, O(m³) for the projection, and for Arnoldi O(m²n). Beyond
/// [`Options::max_vectors`] Arnoldi restarts (Eiermann and Ernst 2006), and both repeat their products
/// in a second pass.
///
/// It has the [usual errors](crate::sparse#errors), those of the dense function where Ritz values stay
/// outside its domain, and [`Error::NoConvergence`] after 1024 steps, or 2048 of Lanczos. More than
/// 1024 vectors raise that limit.
///
/// ```
/// let y = matfun::action(&[[5.0, 4.0], [4.0, 5.0]], matfun::Function::Sqrt, 1.0, &[1.0_f64, 0.0])?;
/// assert!((y[0] - 2.0).abs() < 1e-14 && (y[1] - 1.0).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    time: f64,
    v: &V,
) -> Result<V::Owned, Error> {
    Ok(Options::new().action(a, function, time, v)?.0)
}

impl Options {
    /// [`exp_action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (y, report) = options.exp_action(&[[0.0, -1.0], [1.0, 0.0]], 2.0, &[1.0, 0.0])?;
    /// assert!((y[1] - 2.0_f64.sin()).abs() < 1e-7 && report.products() < 20);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn exp_action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        time: f64,
        v: &V,
    ) -> Result<(V::Owned, Report), Error> {
        self.action(a, Function::Exp, time, v)
    }

    /// [`exp_action_grid`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (path, _) = options.exp_action_grid(&[[-1.0]], &[1.0, 2.0], &[1.0])?;
    /// assert!((path[1][0] - (-2.0_f64).exp()).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn exp_action_grid<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        times: &[f64],
        v: &V,
    ) -> Result<(Vec<V::Owned>, Report), Error> {
        times.iter().copied().try_for_each(check_time)?;
        let mut engine = self.engine(a)?;
        let v = engine.load(v, None)?;
        let (results, outcome) = exp::run(&engine, times, v)?;
        Ok((
            results.into_iter().map(V::of_block).collect(),
            engine.report(outcome),
        ))
    }

    /// [`phi_action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let w = matfun::Matrix::from_fn(1, 2, |_, k| k as f64);
    /// let (y, _) = options.phi_action(&[[1.0]], 1.0, &w)?;
    /// assert!((y[0] - 1.0_f64.exp_m1()).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn phi_action<A: Operator>(
        &self,
        a: &A,
        time: f64,
        w: &(impl Vectors<A::Scalar> + ?Sized),
    ) -> Result<(Vec<A::Scalar>, Report), Error> {
        check_time(time)?;
        let mut engine = self.engine(a)?;
        let w = engine.load(w, None)?;
        let (result, outcome) = exp::phi::run(&engine, time, w)?;
        Ok((result, engine.report(outcome)))
    }

    /// [`action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (y, _) = options.action(&[[0.0, 1.0], [1.0, 0.0]], matfun::Function::Cos, 2.0, &[1.0, 0.0])?;
    /// assert!((y[0] - 2.0_f64.cos()).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        v: &V,
    ) -> Result<(V::Owned, Report), Error> {
        check_time(time)?;
        let mut engine = self.engine(a)?;
        let mut v = engine.load(v, None)?;
        let is_exp = matches!(function, Function::Exp | Function::Phi(0));
        let outcome = if is_exp && exp::is_polynomial(engine.settings.method) {
            let (mut results, outcome) = exp::run(&engine, &[time], v)?;
            v = results.swap_remove(0);
            outcome
        } else {
            krylov::action::block(&engine, function, time, &mut v)?
        };
        Ok((V::of_block(v), engine.report(outcome)))
    }
}
