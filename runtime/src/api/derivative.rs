//! Fréchet derivatives and condition numbers.

use super::matrix::staging::{Source, Target};
use super::matrix::{check_size, size};
use super::{Input, Matrix, Options, Output, Scalar, Workspace};
use crate::backend::dense::TapeMode;
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Report};
use crate::dispatch::Compiled;
use crate::functions::{Family, Function};
use crate::linalg::schur::Square;
use crate::linalg::structure::transpose;
use crate::methods::sensitivity::Linear;
use crate::methods::spectral::WideOptions;
use crate::methods::wide::{self, CompiledWide, Wide};

/// f(A) and the Fréchet derivative L(A, E), the part of f(A + E) − f(A) that is linear in E.
///
/// The exponential and its relatives are differentiated step by step (Al-Mohy and Higham 2009), at
/// three times their products and with thresholds of their own. The logarithm follows Al-Mohy,
/// Higham and Relton (2013), and the square root X solves X·L + L·X = E. Any other function is
/// taken of [[A, E], [0, A]]. For many directions or for adjoints, use [`derivative`].
///
/// # Errors
/// Those of the function, [`Error::Shape`] and [`Error::NotFinite`] for the direction, and
/// [`Error::Singular`] for a root or a fractional power of a singular matrix.
///
/// ```
/// use matfun::Function;
/// let (a, e) = ([[4.0, 0.0], [0.0, 9.0]], [[0.0, 5.0], [0.0, 0.0]]);
/// let (root, slope) = matfun::frechet(&a, Function::Sqrt, &e)?;
/// assert_eq!((root[1][1], slope[0][1]), (3.0, 1.0));
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn frechet<A: Input>(
    a: &A,
    function: Function,
    direction: &impl Input<Scalar = A::Scalar>,
) -> Result<(A::Owned, A::Owned), Error> {
    Options::new().frechet(a, function, direction)
}

/// The Fréchet derivative at A as a linear map, which does the work on A once.
///
/// The methods and errors are those of [`frechet`]. It costs about as much as the function.
///
/// ```
/// // The gradient of trace(log A) is A⁻ᵀ.
/// let mut slope = matfun::derivative(&[[2.0_f64, 1.0], [0.0, 1.0]], matfun::Function::Log)?;
/// let gradient = slope.adjoint(&[[1.0, 0.0], [0.0, 1.0]])?;
/// assert!((gradient[1][0] + 0.5).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn derivative<A: Input>(a: &A, function: Function) -> Result<Derivative<A::Scalar>, Error> {
    Options::new().derivative(a, function)
}

/// An estimate of the relative condition number ‖K‖₁·‖A‖₁ / ‖f(A)‖₁, for the
/// [Kronecker form](Derivative::kronecker) K of the derivative.
///
/// The method is the block estimator of Higham and Tisseur (2000), at 8 to 20 derivatives. It errs
/// low, and seldom by a factor of 3. The number is 0 if A is zero, and otherwise infinite if f(A)
/// is. The errors are those of [`frechet`].
///
/// ```
/// let condition = matfun::condition(&[[20.0, 0.0], [0.0, 1.0]], matfun::Function::Exp)?;
/// assert!((condition - 20.0).abs() < 1e-10);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn condition<A: Input>(a: &A, function: Function) -> Result<f64, Error> {
    Options::new().condition(a, function)
}

impl Options {
    /// [`frechet`] with these options.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-6);
    /// let (_, slope) = options.frechet(&[[1.0]], matfun::Function::Sin, &[[1.0]])?;
    /// assert!((slope[0][0] - 1.0_f64.cos()).abs() < 1e-5);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn frechet<A: Input>(
        &self,
        a: &A,
        function: Function,
        direction: &impl Input<Scalar = A::Scalar>,
    ) -> Result<(A::Owned, A::Owned), Error> {
        let (mut value, mut derivative) = (a.blank(size(a)?)?, a.blank(size(a)?)?);
        (self.workspace()).frechet_into(a, function, direction, &mut value, &mut derivative)?;
        Ok((value, derivative))
    }

    /// [`derivative`] with these options.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-6);
    /// let mut slope = options.derivative(&[[4.0_f64]], matfun::Function::Log)?;
    /// assert!((slope.apply(&[[1.0]])?[0][0] - 0.25).abs() < 1e-5);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn derivative<A: Input>(
        &self,
        a: &A,
        function: Function,
    ) -> Result<Derivative<A::Scalar>, Error> {
        let settings = self.settings::<A::Scalar>()?;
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
    pub fn condition<A: Input>(&self, a: &A, function: Function) -> Result<f64, Error> {
        self.derivative(a, function)?.condition()
    }
}

impl<T: Scalar> Workspace<T> {
    /// Writes both results of [`frechet`]. The exponential and its relatives take twice their
    /// usual memory from the workspace.
    ///
    /// After an error the entries of the results have no meaning.
    ///
    /// ```
    /// let (mut workspace, mut value, mut slope) = (matfun::Workspace::new(), [[0.0]], [[0.0]]);
    /// workspace.frechet_into(&[[0.0]], matfun::Function::Exp, &[[3.0]], &mut value, &mut slope)?;
    /// assert_eq!((value, slope), ([[1.0]], [[3.0]]));
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn frechet_into(
        &mut self,
        a: &impl Input<Scalar = T>,
        function: Function,
        direction: &impl Input<Scalar = T>,
        value: &mut impl Output<Scalar = T>,
        derivative: &mut impl Output<Scalar = T>,
    ) -> Result<Report, Error> {
        let n = size(a)?;
        check_size(direction, n)?;
        let Family::Entire(entire) = function.family()? else {
            let mut map = self.options.derivative(a, function)?;
            wide::store(&map.linear.value, value)?;
            wide::store(&map.image(direction, false)?, derivative)?;
            return Ok(map.linear.report);
        };
        self.options.check_automatic()?;
        let (task, a, e) = (
            self.options.task::<T>(entire)?,
            Source::square(a)?,
            Source::square(direction)?,
        );
        let (a, mut e, mut turned) = (a.view(), e.view(), Vec::new());
        if e.order != a.order {
            turned.extend_from_slice(e.entries);
            transpose(&mut turned, n);
            (e.order, e.entries) = (a.order, &turned);
        }
        let (mut value, mut derivative) =
            (Target::square(value, n)?, Target::square(derivative, n)?);
        let results = &mut [value.view(), derivative.view()];
        let report = Compiled::pair(&task, [a, e], results, TapeMode::Off, &mut self.heap)?;
        for result in results.iter_mut().filter(|result| result.order != a.order) {
            transpose(result.entries, n);
        }
        value.finish().and(derivative.finish()).map(|()| report)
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
    pub fn apply<E: Input<Scalar = T>>(&mut self, direction: &E) -> Result<E::Owned, Error> {
        self.map(direction, false)
    }

    /// L*(A, G), with ⟨G, L(A, E)⟩ = ⟨L*(A, G), E⟩ for ⟨X, Y⟩ = trace(XᴴY). It turns a gradient with
    /// respect to f(A) into one with respect to A. The errors are those of [`apply`](Self::apply).
    pub fn adjoint<G: Input<Scalar = T>>(&mut self, gradient: &G) -> Result<G::Owned, Error> {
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

    fn map<E: Input<Scalar = T>>(&mut self, e: &E, adjoint: bool) -> Result<E::Owned, Error> {
        let image = self.image(e, adjoint)?;
        let mut result = e.blank(image.n)?;
        wide::store(&image, &mut result).map(|()| result)
    }

    fn image(
        &mut self,
        e: &impl Input<Scalar = T>,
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
