//! How a function of an operator changes with the operator.

use crate::api::Options;
use crate::base::Error;
use crate::functions::{Function, check_time};
use crate::sparse::krylov::low_rank::Change;
use crate::sparse::krylov::{action, condition};
use crate::sparse::rational::chosen;
use crate::sparse::{Gradient, LowRank, Operator, Report, Vectors, directional, gradient};

/// f(A)·V and the Fréchet derivative L_f(A, YZᴴ)·V, where Y and Z have the same few columns.
///
/// It projects onto the block Krylov space of V and Y (Kandolf and Relton 2017), and needs no
/// adjoint. A space of m vectors costs m products, O(m²n) and O(m³).
///
/// It has the [usual errors](crate::sparse#errors), those of [`frechet`](crate::frechet) where Ritz
/// values stay outside the domain, and [`Error::NoConvergence`] at [`Options::max_vectors`].
///
/// ```
/// let (a, square) = ([[1.0, 0.0], [0.0, 2.0]], matfun::Function::Power(2.0));
/// let (_, change) = matfun::frechet_action(&a, square, &[1.0, 0.0], &[0.0, 1.0], &[0.0_f64, 1.0])?;
/// assert!((change[0] - 3.0).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn frechet_action<
    A: Operator,
    F: Vectors<A::Scalar> + ?Sized,
    V: Vectors<A::Scalar> + ?Sized,
>(
    a: &A,
    function: Function,
    y: &F,
    z: &F,
    v: &V,
) -> Result<(V::Owned, V::Owned), Error> {
    Ok(Options::new().frechet_action(a, function, y, z, v)?.0)
}

/// The Fréchet derivative L_f(tA, E)·V, in the direction of any operator E.
///
/// It is the upper half of f([[tA, E], [0, tA]])·(0, V), with E scaled so that neither half drowns the
/// other. So it has the routes and the errors of [`action`](crate::action), at twice the size. If E has
/// low rank and A is not stiff, [`frechet_action`] is quicker.
///
/// ```
/// let (a, e) = ([[1.0, 0.0], [0.0, 2.0]], [[0.0, 1.0], [0.0, 0.0]]);
/// let change = matfun::derivative_action(&a, matfun::Function::Exp, 1.0, &e, &[0.0, 1.0])?;
/// assert!((change[0] - (2.0_f64.exp() - 1.0_f64.exp())).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn derivative_action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    time: f64,
    e: &impl Operator<Scalar = A::Scalar>,
    v: &V,
) -> Result<V::Owned, Error> {
    Ok(Options::new().derivative_action(a, function, time, e, v)?.0)
}

/// The Fréchet derivative L_f(A, YZᴴ) in factors, where Y and Z have the same few columns.
///
/// It projects onto the Krylov spaces of A with Y and of Aᴴ with Z (Kandolf, Koskela, Relton and
/// Schweitzer 2021). One space serves if A is Hermitian and Z lies in the span of Y. A
/// [`Method`](crate::Method) chooses two-sided, block or extended spaces instead. Spaces of m vectors
/// cost 2m products, O(m²n) and O(m³), and the factors have m columns. Where they converge slowly for a
/// stored matrix, rational spaces with poles of its own take their place.
///
/// It has the errors of [`frechet_action`], and [`Error::Parameter`] if there is no adjoint.
///
/// ```
/// let a = [[1.0, 0.0], [0.0, 4.0]];
/// let change = matfun::frechet_low_rank(&a, matfun::Function::Sqrt, &[1.0_f64, 1.0], &[1.0, 1.0])?;
/// assert!((change.diagonal()[1] - 0.25).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn frechet_low_rank<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    y: &F,
    z: &F,
) -> Result<LowRank<A::Scalar>, Error> {
    Ok(Options::new().frechet_low_rank(a, function, y, z)?.0)
}

/// f(A + BCᴴ) − f(A) in factors, where B and C have the same few columns.
///
/// It projects onto the Krylov spaces of A with B and of Aᴴ with C (Beckermann, Kressner and
/// Schweitzer 2018), and after m steps it is exact for polynomials of degree m. The cost and the errors
/// are those of [`frechet_low_rank`]. [`LowRank::diagonal`] gives the diagonal alone.
///
/// ```
/// // An edge joins two nodes.
/// let (b, c) = ([[1.0, 0.0], [0.0, 1.0]], [[0.0, 1.0], [1.0, 0.0]]);
/// let change = matfun::update(&[[0.0; 2]; 2], matfun::Function::Exp, &b, &c)?;
/// assert!((change.diagonal()[0] - (1.0_f64.cosh() - 1.0)).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn update<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    b: &F,
    c: &F,
) -> Result<LowRank<A::Scalar>, Error> {
    Ok(Options::new().update(a, function, b, c)?.0)
}

/// Estimates the relative condition number of f(A)·b in the 1-norm, for one vector b.
///
/// The estimate is of (2√n·‖K‖₂·‖A‖₁ + ‖f(A)‖₁·‖b‖₁) / ‖f(A)·b‖₁, where K maps E to L_f(A, E)·b. That
/// lies between the condition number and 6√n times it (Deadman 2015). It is 0 for b = 0, and infinite
/// if only f(A)·b is zero. It costs some twenty calls of [`action`](crate::action) at a loose tolerance,
/// and has the errors of [`frechet_low_rank`]. Every process of a distributed operator holds two
/// whole vectors.
///
/// ```
/// let condition = matfun::action_condition(&[[3.0]], matfun::Function::Exp, &[1.0])?;
/// assert!((condition - 7.0).abs() < 1e-3);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn action_condition<A: Operator>(
    a: &A,
    function: Function,
    b: &(impl Vectors<A::Scalar> + ?Sized),
) -> Result<f64, Error> {
    Ok(Options::new().action_condition(a, function, b)?.0)
}

/// The gradients of Re tr(Gᴴ·f(tA)·V) in V, in t, and in each stored entry of A.
///
/// G is the gradient of a loss in the result of [`action`](crate::action), and has the shape of V. For exp this runs the
/// recurrence of Chebyshev's series backwards, or solves with the partial fractions. For other functions
/// it takes [`frechet_low_rank`] for each column. It forms a dense matrix only where `action` would.
///
/// It has the errors of those two, and [`Error::Parameter`] if the operator is not stored.
///
/// ```
/// let gradient = matfun::action_gradient(&[[3.0_f64]], matfun::Function::Exp, 2.0, &[1.0], &[1.0])?;
/// let e = 6.0_f64.exp();
/// assert!((gradient.vectors[0] / e - 1.0).abs() < 1e-14 && (gradient.time / e - 3.0).abs() < 1e-13);
/// assert!((gradient.entries[0] / e - 2.0).abs() < 1e-13);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn action_gradient<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
    a: &A,
    function: Function,
    time: f64,
    v: &V,
    g: &V,
) -> Result<Gradient<V::Owned, A::Scalar>, Error> {
    Ok(Options::new().action_gradient(a, function, time, v, g)?.0)
}

type Reported<R> = Result<(R, Report), Error>;

/// f(A)·V and its derivative.
type Pair<V> = (V, V);

impl Options {
    /// [`action_gradient`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (gradient, _) = options.action_gradient(&[[4.0_f64]], matfun::Function::Sqrt, 1.0, &[1.0], &[1.0])?;
    /// assert!((gradient.entries[0] - 0.25).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn action_gradient<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        v: &V,
        g: &V,
    ) -> Reported<Gradient<V::Owned, A::Scalar>> {
        check_time(time)?;
        let engine = self.engine(a)?;
        let v = engine.load(v, None)?;
        let g = engine.load(g, Some(v.count))?;
        let (
            Gradient {
                vectors,
                time,
                entries,
            },
            outcome,
        ) = gradient::run(&engine, function, time, [&g, &v])?;
        Ok((
            Gradient {
                vectors: V::of_block(vectors),
                time,
                entries,
            },
            engine.report(outcome),
        ))
    }

    /// [`frechet_action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (a, first) = ([[0.0_f64, 0.0], [0.0, 1.0]], [1.0, 0.0]);
    /// let ((_, change), _) = options.frechet_action(&a, matfun::Function::Exp, &first, &first, &first)?;
    /// assert!((change[0] - 1.0).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn frechet_action<
        A: Operator,
        F: Vectors<A::Scalar> + ?Sized,
        V: Vectors<A::Scalar> + ?Sized,
    >(
        &self,
        a: &A,
        function: Function,
        y: &F,
        z: &F,
        v: &V,
    ) -> Result<(Pair<V::Owned>, Report), Error> {
        let engine = self.engine(a)?;
        let y = engine.load(y, None)?;
        let (z, v) = (engine.load(z, Some(y.count))?, engine.load(v, None)?);
        let (results, outcome) = action::derivative(&engine, function, [&y, &z], &v)?;
        Ok((results.map(V::of_block).into(), engine.report(outcome)))
    }

    /// [`derivative_action`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (change, _) = options.derivative_action(&[[2.0_f64]], matfun::Function::Sqrt, 2.0, &[[1.0]], &[1.0])?;
    /// assert!((change[0] - 0.25).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn derivative_action<A: Operator, V: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        time: f64,
        e: &impl Operator<Scalar = A::Scalar>,
        v: &V,
    ) -> Result<(V::Owned, Report), Error> {
        check_time(time)?;
        let engine = self.engine(a)?;
        let direction = engine.derived(e, 1)?;
        let (expected, found) = ((engine.n, engine.n), (direction.n, direction.n));
        engine.agree(
            (found == expected)
                .then_some(())
                .ok_or(Error::Shape { expected, found }),
        )?;
        let v = engine.load(v, None)?;
        let (result, outcome) = directional::run([&engine, &direction], function, time, &v)?;
        Ok((V::of_block(result), engine.report(outcome)))
    }

    /// [`frechet_low_rank`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (a, first) = ([[0.0_f64, 0.0], [0.0, 1.0]], [1.0, 0.0]);
    /// let (change, _) = options.frechet_low_rank(&a, matfun::Function::Sin, &first, &first)?;
    /// assert!((change.diagonal()[0] - 1.0).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn frechet_low_rank<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        y: &F,
        z: &F,
    ) -> Result<(LowRank<A::Scalar>, Report), Error> {
        self.low_rank(a, function, Change::Derivative, [y, z])
    }

    /// [`frechet_low_rank`] for a stored matrix, from rational Krylov spaces with these poles.
    ///
    /// The poles are taken in turn, as in [`action_with_poles`](Self::action_with_poles), whose errors
    /// it adds. The space of Aᴴ has their conjugates. Good poles give factors with far fewer columns.
    /// For a real matrix they must be real.
    ///
    /// ```
    /// use matfun::{Complex, Function, Matrix, Options};
    /// let a = Matrix::from_fn(200, 200, |i, j| if i == j { ((i + 1) * (i + 1)) as f64 } else { 0.0 });
    /// let (poles, ones) = ([-3.0, -200.0, -1e4].map(Complex::from), [1.0; 200]);
    /// let options = Options::new().tolerance(1e-8);
    /// let (change, _) = options.frechet_low_rank_with_poles(&a, Function::Sqrt, &poles, &ones, &ones)?;
    /// assert!((change.diagonal()[4] - 0.1).abs() < 1e-7 && change.left().columns() < 60);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[cfg(feature = "methods")]
    pub fn frechet_low_rank_with_poles<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        poles: &[num_complex::Complex<f64>],
        y: &F,
        z: &F,
    ) -> Result<(LowRank<A::Scalar>, Report), Error> {
        chosen::check(poles)?;
        let engine = self.engine(a)?;
        let y = engine.load(y, None)?;
        let z = engine.load(z, Some(y.count))?;
        let (factors, outcome) =
            chosen::with_poles(&engine, function, Change::Derivative, poles, [&y, &z])?;
        Ok((factors, engine.report(outcome)))
    }

    /// [`update`] with these options, and what it did.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let (a, first) = ([[0.0_f64, 0.0], [0.0, 1.0]], [1.0, 0.0]);
    /// let (change, _) = options.update(&a, matfun::Function::Sin, &first, &first)?;
    /// assert!((change.diagonal()[0] - 1.0_f64.sin()).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn update<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        b: &F,
        c: &F,
    ) -> Result<(LowRank<A::Scalar>, Report), Error> {
        self.low_rank(a, function, Change::Update, [b, c])
    }

    /// [`action_condition`] with these options, and what it did. It sets its own tolerance. The steps
    /// and the error estimate are those of the power method for ‖K‖₂.
    ///
    /// ```
    /// let options = matfun::Options::new().threads(1);
    /// let (condition, report) = options.action_condition(&[[3.0]], matfun::Function::Exp, &[1.0])?;
    /// assert!((condition - 7.0).abs() < 1e-3 && report.steps() > 0);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn action_condition<A: Operator>(
        &self,
        a: &A,
        function: Function,
        b: &(impl Vectors<A::Scalar> + ?Sized),
    ) -> Result<(f64, Report), Error> {
        let mut engine = self.engine(a)?;
        engine.settings.tolerance = condition::TOLERANCE;
        let b = engine.load(b, Some(1))?;
        let (estimate, outcome) = condition::run(&engine, function, b)?;
        Ok((estimate, engine.report(outcome)))
    }

    fn low_rank<A: Operator, F: Vectors<A::Scalar> + ?Sized>(
        &self,
        a: &A,
        function: Function,
        wanted: Change,
        [y, z]: [&F; 2],
    ) -> Result<(LowRank<A::Scalar>, Report), Error> {
        let engine = self.engine(a)?;
        let y = engine.load(y, None)?;
        let z = engine.load(z, Some(y.count))?;
        let (factors, outcome) = chosen::automatic(&engine, function, wanted, [&y, &z])?;
        Ok((factors, engine.report(outcome)))
    }
}
