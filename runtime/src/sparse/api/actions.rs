//! Functions of an operator times vectors.

use crate::api::Options;
use crate::base::Error;
use crate::functions::{Function, check_time};
use crate::sparse::plan::{self, Request};
use crate::sparse::vectors::Block;
use crate::sparse::{Number, Operator, Report, Vectors, normalised};

/// exp(tA)·V, for one vector or a block.
///
/// This is [`action`] for exp. Unless the operator is small or very stiff, that takes a polynomial.
/// Where the operator's [properties](crate::sparse::Properties) put its field of values on a segment
/// or in a thin ellipse, this sums a Chebyshev series (Tal-Ezer and Kosloff 1984). Otherwise it
/// takes steps by interpolation at Leja–Hermite points (Caliari, Kandolf and Zivcovich 2018) or by
/// Taylor's polynomial (Al-Mohy and Higham 2011), with certified thresholds.
///
/// For B = A − μI with the best shift μ, a column costs about 5·‖tB‖ products in double precision,
/// ‖tB‖ if A is skew-Hermitian, and down to 9·√‖tB‖ if it is Hermitian. Beside the result it holds at
/// most five vectors. From four columns on, a stored matrix takes eight in each pass, with six vectors each.
///
/// If A is stored, and neither tA off its diagonal nor V has a negative entry, then the result has none,
/// and each entry down to 10⁻³⁰ of the largest has a small relative error. That may take uniformisation
/// or a product of resolvents (Pusa 2016), on a copy of A.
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
/// This is [`action_grid`] for exp. A polynomial steps outwards from 0, from each time to the next. Its
/// cost is that of the furthest times, and some ten products for each other time that is close to its
/// neighbour. The errors are those of [`exp_action`].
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
/// an operator with p more rows (Al-Mohy and Higham 2011), and has about its cost and its errors. For a
/// small or very stiff operator it is a sum of the terms of [`action`], which share their factorisations.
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

/// f(tA)·V, for one vector or a block.
///
/// It takes the route that it expects to be quickest, and goes on to another if that one is slow, fails
/// or has a poor error estimate.
///
/// | Route | Serves | Cost |
/// |---|---|---|
/// | the dense function | small operators | O(n³), and the logarithm of the norm |
/// | the polynomials of [`exp_action`] | exp, expm1, φ, cos, sin, cosh and sinh | products in proportion to ‖tA‖ or its root |
/// | Arnoldi's or Lanczos's method (Saad 1992) | all | m products, O(m³), and for Arnoldi O(m²n) |
/// | partial fractions | exp and φ of real symmetric stored matrices | one sparse factorisation and one solve, in eight SIMD lanes |
/// | rational Krylov (Ruhe 1984) | stored matrices, except for cos, sin, cosh, sinh and tan | a few sparse factorisations and 30 to 150 solves |
///
/// Beyond [`Options::max_vectors`] Arnoldi restarts (Eiermann and Ernst 2006), and both it and Lanczos
/// repeat their products in a second pass.
///
/// It has the [usual errors](crate::sparse#errors), those of the dense function, and
/// [`Error::NoConvergence`] if only a Krylov space applies and has taken 1024 steps, or 2048 of Lanczos.
/// More than 1024 vectors raise that limit.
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

/// f(tA)·V for each of the times, which may come in any order and with either sign.
///
/// It has the routes and the errors of [`action`]. One Krylov space serves all the times, and a rational
/// one for exp or φ those within a factor of 16.
///
/// ```
/// let a = [[0.0, 1.0], [1.0, 0.0]];
/// let path = matfun::action_grid(&a, matfun::Function::Cos, &[0.0, 1.0, 2.0], &[1.0, 0.0])?;
/// assert!((path[2][0] - 2.0_f64.cos()).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn action_grid<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    times: &[f64],
    v: &V,
) -> Result<Vec<V::Owned>, Error> {
    Ok(Options::new().action_grid(a, function, times, v)?.0)
}

/// f(tA)·v as a unit vector, and the natural logarithm of its length.
///
/// For exp the length may lie far outside the range of the scalars, as for a partition function or a
/// likelihood over a long time. It then takes steps that double in length, on A less the rate of growth.
/// A result of zero has the logarithm −∞. The other errors are those of [`action`].
///
/// ```
/// let a = [[1000.0_f64, 0.0], [0.0, 999.0]];
/// let (y, log_length) = matfun::normalised_action(&a, matfun::Function::Exp, 50.0, &[1.0, 1.0])?;
/// assert!((y[0] - 1.0).abs() < 1e-12 && (log_length - 50_000.0).abs() < 1e-9);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn normalised_action<A: Operator>(
    a: &A,
    function: Function,
    time: f64,
    v: &(impl Vectors<A::Scalar> + ?Sized),
) -> Result<Normalised<A::Scalar>, Error> {
    Ok(Options::new().normalised_action(a, function, time, v)?.0)
}

/// A unit vector and the logarithm of a length.
type Normalised<T> = (Vec<T>, f64);

impl Options {
    /// [`normalised_action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let ((y, log_length), _) = options.normalised_action(&[[-1.0_f64]], matfun::Function::Exp, 1e4, &[-1.0])?;
    /// assert!((y[0] + 1.0).abs() < 1e-7 && (log_length + 1e4).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn normalised_action<A: Operator>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        v: &(impl Vectors<A::Scalar> + ?Sized),
    ) -> Result<(Normalised<A::Scalar>, Report), Error> {
        check_time(time)?;
        let engine = self.engine(a)?;
        let (found, outcome) = normalised::run(&engine, function, time, engine.load(v, Some(1))?)?;
        Ok((found, engine.report(outcome)))
    }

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
        self.action_grid(a, Function::Exp, times, v)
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
        let times = [time];
        let request = Request {
            is_phi_sum: true,
            ..Request::new(Function::Exp, &times)
        };
        let (mut results, report) = self.plan(a, request, w)?;
        Ok((results.swap_remove(0).entries, report))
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
        let (mut results, report) = self.plan(a, Request::new(function, &[time]), v)?;
        Ok((V::of_block(results.swap_remove(0)), report))
    }

    /// [`action_grid`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (roots, _) = options.action_grid(&[[4.0_f64]], matfun::Function::Sqrt, &[1.0, 9.0], &[1.0])?;
    /// assert!((roots[1][0] - 6.0).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn action_grid<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        times: &[f64],
        v: &V,
    ) -> Result<(Vec<V::Owned>, Report), Error> {
        let (results, report) = self.plan(a, Request::new(function, times), v)?;
        Ok((results.into_iter().map(V::of_block).collect(), report))
    }

    /// [`action`] for a stored matrix, from the rational Krylov space with these poles.
    ///
    /// Each step solves with A − σI for the next pole σ, and after the last the list begins again. An
    /// infinite pole stands for a product with A. Each distinct pole costs one sparse factorisation. The
    /// space grows until the tolerance is met, or for [`krylov_steps`](Self::krylov_steps) steps.
    ///
    /// Beside the errors of `action`, it gives [`Error::Parameter`] if there is no pole, one is NaN or an
    /// eigenvalue, or the operator is not stored.
    ///
    /// ```
    /// use matfun::{Complex, Function, Matrix, Options};
    /// let a = Matrix::from_fn(100, 100, |i, j| if i == j { ((i + 1) * (i + 1)) as f64 } else { 0.0 });
    /// let poles = [-3.0, -100.0, -3000.0].map(Complex::from);
    /// let (y, report) = Options::new().action_with_poles(&a, Function::Sqrt, 1.0, &poles, &[1.0; 100])?;
    /// assert!((y[6] - 7.0).abs() < 1e-10 && report.steps() < 80);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[cfg(feature = "methods")]
    pub fn action_with_poles<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        poles: &[num_complex::Complex<f64>],
        v: &V,
    ) -> Result<(V::Owned, Report), Error> {
        crate::sparse::rational::chosen::check(poles)?;
        let times = [time];
        let request = Request {
            poles: Some(poles),
            ..Request::new(function, &times)
        };
        let (mut results, report) = self.plan(a, request, v)?;
        Ok((V::of_block(results.swap_remove(0)), report))
    }

    fn plan<T: Number>(
        &self,
        a: &dyn Operator<Scalar = T>,
        request: Request,
        v: &(impl Vectors<T> + ?Sized),
    ) -> Result<(Vec<Block<T>>, Report), Error> {
        request.times.iter().copied().try_for_each(check_time)?;
        let engine = self.engine(a)?;
        let (results, outcome) = plan::run(
            &engine,
            request,
            &|| engine.load(v, None),
            &mut Default::default(),
        )?;
        Ok((results, engine.report(outcome)))
    }
}
