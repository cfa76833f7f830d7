//! The Fréchet derivative as a linear map, and condition numbers.

use super::matrix::check_size;
use super::wide::{self, Wide};
use super::{Input, Matrix, Options, Output, Scalar};
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Report};
use crate::functions::Function;
use crate::linalg::schur::Square;
use crate::methods::sensitivity::Linear;
use crate::methods::spectral::WideOptions;
use crate::methods::wide::CompiledWide;

/// The Fréchet derivative at A as a linear map, which does the work on A once.
///
/// The methods and errors are those of [`frechet`](crate::frechet()). It costs about as much as the function.
///
/// ```
/// // The gradient of trace(log A) is A⁻ᵀ.
/// let mut slope = matfun::derivative(&[[2.0_f64, 1.0], [0.0, 1.0]], matfun::Function::Log)?;
/// let gradient = slope.adjoint(&[[1.0, 0.0], [0.0, 1.0]])?;
/// assert!((gradient[1][0] + 0.5).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn derivative<A: Input + ?Sized>(
    a: &A,
    function: Function,
) -> Result<Derivative<A::Scalar>, Error> {
    Options::new().derivative(a, function)
}

/// An estimate of the relative condition number ‖K‖₁·‖A‖₁ / ‖f(A)‖₁, for the
/// [Kronecker form](Derivative::kronecker) K of the derivative.
///
/// The method is the block estimator of Higham and Tisseur (2000), at 8 to 20 derivatives. It errs
/// low, and seldom by a factor of 3. The number is 0 if A is zero, and otherwise infinite if f(A)
/// is. The errors are those of [`frechet`](crate::frechet()).
///
/// ```
/// let condition = matfun::condition(&[[20.0, 0.0], [0.0, 1.0]], matfun::Function::Exp)?;
/// assert!((condition - 20.0).abs() < 1e-10);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn condition<A: Input + ?Sized>(a: &A, function: Function) -> Result<f64, Error> {
    Options::new().condition(a, function)
}

impl Options {
    /// [`derivative`] with these options.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-6);
    /// let mut slope = options.derivative(&[[4.0_f64]], matfun::Function::Log)?;
    /// assert!((slope.apply(&[[1.0]])?[0][0] - 0.25).abs() < 1e-5);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn derivative<A: Input + ?Sized>(
        &self,
        a: &A,
        function: Function,
    ) -> Result<Derivative<A::Scalar>, Error> {
        let settings = self.wide::<A::Scalar>(|all| *all)?;
        let linear = CompiledWide::linearise(wide::load(a, &settings)?, function, &settings)?;
        Ok(Derivative { linear, settings })
    }

    /// [`condition`] with these options.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-3);
    /// assert!((options.condition(&[[3.0]], matfun::Function::Exp)? - 3.0).abs() < 0.1);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn condition<A: Input + ?Sized>(&self, a: &A, function: Function) -> Result<f64, Error> {
        self.derivative(a, function)?.condition()
    }
}

/// The Fréchet derivative of a function at one matrix A, from [`derivative`].
///
/// It keeps the products or the Schur form and the roots of A, in double precision. For the
/// exponential and its relatives a direction then costs two products for each of the function's.
///
/// ```
/// let mut derivative = matfun::derivative(&[[4.0_f64]], matfun::Function::Sqrt)?;
/// assert_eq!(derivative.apply(&[[1.0]])?, [[0.25]]);
/// assert_eq!(derivative.adjoint(&[[1.0]])?, [[0.25]]);
/// assert_eq!((derivative.value()?[(0, 0)], derivative.kronecker()?[(0, 0)]), (2.0, 0.25));
/// assert_eq!((derivative.condition()?, derivative.exact_condition()?), (0.5, 0.5));
/// # Ok::<(), matfun::Error>(())
/// ```
pub struct Derivative<T: Scalar> {
    linear: Linear<Wide<T>>,
    settings: WideOptions,
}

impl<T: Scalar> Derivative<T> {
    /// f(A). It fails if that overflows the scalar type.
    pub fn value(&self) -> Result<Matrix<T>, Error> {
        narrow(&self.linear.value)
    }

    /// L(A, E) for this direction E.
    ///
    /// # Errors
    /// [`Error::Shape`], [`Error::NotFinite`] and [`Error::Overflow`].
    pub fn apply<E: Input<Scalar = T> + ?Sized>(
        &mut self,
        direction: &E,
    ) -> Result<E::Owned, Error> {
        self.map(direction, false)
    }

    /// L*(A, G), with ⟨G, L(A, E)⟩ = ⟨L*(A, G), E⟩ for ⟨X, Y⟩ = trace(XᴴY). It turns a gradient with
    /// respect to f(A) into one with respect to A. The errors are those of [`apply`](Self::apply).
    pub fn adjoint<G: Input<Scalar = T> + ?Sized>(
        &mut self,
        gradient: &G,
    ) -> Result<G::Owned, Error> {
        self.map(gradient, true)
    }

    /// The n²×n² matrix K with K·vec(E) = vec(L(A, E)), where vec stacks columns. It costs n²
    /// directions, and may give [`Error::OutOfMemory`].
    pub fn kronecker(&mut self) -> Result<Matrix<T>, Error> {
        narrow(&CompiledWide::kronecker(&mut self.linear)?)
    }

    /// The estimate of [`condition`].
    pub fn condition(&mut self) -> Result<f64, Error> {
        CompiledWide::condition(&mut self.linear, false)
    }

    /// The number that [`condition`] estimates, from all n² columns of the Kronecker form.
    pub fn exact_condition(&mut self) -> Result<f64, Error> {
        CompiledWide::condition(&mut self.linear, true)
    }

    /// Writes both results of `frechet`.
    pub(super) fn write_pair(
        &mut self,
        direction: &(impl Input<Scalar = T> + ?Sized),
        value: &mut (impl Output<Scalar = T> + ?Sized),
        derivative: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        wide::store(&self.linear.value, value)?;
        wide::store(&self.image(direction, false)?, derivative)?;
        Ok(self.linear.report)
    }

    fn map<E: Input<Scalar = T> + ?Sized>(
        &mut self,
        e: &E,
        adjoint: bool,
    ) -> Result<E::Owned, Error> {
        let image = self.image(e, adjoint)?;
        let mut result = e.blank(image.n)?;
        wide::store(&image, &mut result).map(|()| result)
    }

    fn image(
        &mut self,
        e: &(impl Input<Scalar = T> + ?Sized),
        adjoint: bool,
    ) -> Result<Square<Wide<T>>, Error> {
        check_size(e, self.linear.value.n)?;
        CompiledWide::differentiate(&mut self.linear, &wide::load(e, &self.settings)?, adjoint)
    }
}

impl<T: Scalar> core::fmt::Debug for Derivative<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (f.debug_struct("Derivative")
            .field("n", &self.linear.value.n))
        .finish_non_exhaustive()
    }
}

fn narrow<T: Scalar>(matrix: &Square<Wide<T>>) -> Result<Matrix<T>, Error> {
    let entries = zeroed(matrix.entries.len())?;
    let mut result = Matrix::new(matrix.n, matrix.n, Order::ColumnMajor, entries)?;
    wide::store(matrix, &mut result).map(|()| result)
}
