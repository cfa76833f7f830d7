//! The logarithm, roots, powers, the sign, and any function by name or by its derivatives.

use super::Options;
use super::forms::forms;
use crate::base::Error;
use crate::functions::{Function, Spectral};
#[cfg(feature = "std")]
use num_complex::Complex;

forms! {
    /// The principal logarithm: the X with exp(X) = A whose eigenvalues have imaginary parts in
    /// (−π, π]. A real matrix whose negative eigenvalues come in pairs has [another](Options::real).
    ///
    /// A positive definite matrix takes partial fractions of its tridiagonal form, at about 4n³
    /// operations, and another that is well conditioned takes products and inverses. The rest take
    /// inverse scaling and squaring on the Schur form (Al-Mohy, Higham and Relton 2013), at about
    /// 30n³. Real input takes real arithmetic. Arrays take their roots as [`sqrt`] does.
    ///
    /// # Errors
    /// [`Error::Singular`], [`Error::Defective`], for real input [`Error::NegativeEigenvalue`],
    /// [`Error::NoConvergence`], and those of [`exp`](crate::exp).
    ///
    /// ```
    /// let x = matfun::log(&[[0.0, -1.0], [1.0, 0.0]])?;
    /// assert!((x[1][0] - std::f64::consts::FRAC_PI_2).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    log() -> A::Owned, log_into(result) => spectral(Spectral::Log),
    "x.ln()"
}

forms! {
    /// The principal square root: the X with X² = A whose eigenvalues have arguments in
    /// (−π/2, π/2].
    ///
    /// A Hermitian matrix may be singular, and semidefinite only to rounding. As a rule it takes
    /// partial fractions of its tridiagonal form, at about 4n³ operations. Another matrix that is well
    /// conditioned takes the scaled Denman–Beavers iteration (Cheng, Higham, Kenney and Laub 2001).
    /// The rest take the Schur form and a blocked recurrence (Deadman, Higham and Ralha 2013), at
    /// about 28n³.
    ///
    /// Arrays up to 32×32 stay on the stack unless they need the Schur form. Without `std` all
    /// arrays take the iteration, which needs a regular matrix.
    ///
    /// # Errors
    /// [`Error::NoRoot`], [`Error::Defective`], for real input [`Error::NegativeEigenvalue`],
    /// [`Error::NoConvergence`], without `std` [`Error::Singular`], and those of [`exp`](crate::exp).
    ///
    /// ```
    /// let x = matfun::sqrt(&[[5.0_f64, 4.0], [4.0, 5.0]])?;
    /// assert!((x[0][0] - 2.0).abs() < 1e-14 && (x[0][1] - 1.0).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    sqrt() -> A::Owned, sqrt_into(result) => spectral(Spectral::Sqrt),
    "x.sqrt()"
}

#[cfg(feature = "std")]
forms! {
    /// The inverse of the principal square root, which whitens data with the covariance A.
    ///
    /// It is [`power`] with the exponent −½, by the methods of [`sqrt`] and at the same cost. In a
    /// batch or a derivative it is `Function::Power(-0.5)`.
    ///
    /// # Errors
    /// [`Error::Singular`], and those of [`sqrt`].
    ///
    /// ```
    /// let x = matfun::inverse_sqrt(&[[5.0_f64, 4.0], [4.0, 5.0]])?;
    /// assert!((3.0 * x[0][0] - 2.0).abs() < 1e-14 && (3.0 * x[0][1] + 1.0).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    inverse_sqrt() -> A::Owned, inverse_sqrt_into(result) => spectral(Spectral::INVERSE_SQRT),
    "x.sqrt().recip()"
}

#[cfg(feature = "std")]
forms! {
    /// [`sqrt`] and [`inverse_sqrt`] together, which share most of their work. The errors are those
    /// of the second.
    ///
    /// ```
    /// let (root, inverse) = matfun::sqrt_and_inverse(&[[5.0_f64, 4.0], [4.0, 5.0]])?;
    /// assert!((root[0][0] - 2.0).abs() < 1e-14 && (3.0 * inverse[0][0] - 2.0).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    sqrt_and_inverse() -> (A::Owned, A::Owned),
    sqrt_and_inverse_into(root, inverse) => both_roots(),
    "x.sqrt()"
}

#[cfg(feature = "std")]
forms! {
    /// The principal power A^t = exp(t·log A), for any real t.
    ///
    /// A whole exponent takes repeated squaring, of the inverse if it is negative. The fraction of
    /// any other takes [`log`] and [`exp`](crate::exp), at the cost of both.
    ///
    /// # Errors
    /// [`Error::Parameter`] unless t is finite, [`Error::Singular`] if t < 0, and unless t is whole
    /// those of [`sqrt`].
    ///
    /// ```
    /// let x = matfun::power(&[[1.0_f64, 2.0], [0.0, 1.0]], -2.5)?;
    /// assert!((x[0][1] + 5.0).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    power(exponent: f64 = "-0.3") -> A::Owned,
    power_into(result) => named(Function::Power(exponent)),
    "x.powf(-0.3)"
}

#[cfg(feature = "std")]
forms! {
    /// The principal root of this degree p: the X with X^p = A whose eigenvalues have arguments in
    /// (−π/p, π/p].
    ///
    /// The method, cost and errors are those of [`power`]. The degree 0 is an [`Error::Parameter`].
    ///
    /// ```
    /// let monthly = matfun::root(&[[0.9_f64, 0.1], [0.0, 1.0]], 12)?;
    /// assert!((monthly[0][0] + monthly[0][1] - 1.0).abs() < 1e-15);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    root(degree: u32 = "12") -> A::Owned, root_into(result) => named(Function::Root(degree)),
    "x.powf(1.0 / 12.0)"
}

#[cfg(feature = "std")]
forms! {
    /// The sign, A·(A²)^(−1/2): it maps each eigenvalue to the sign of its real part.
    ///
    /// The method is a sorted Schur form and one Sylvester equation (Higham 2008), at about 30n³
    /// operations.
    ///
    /// # Errors
    /// [`Error::Singular`], [`Error::ImaginaryEigenvalue`], [`Error::NoConvergence`], and those of
    /// [`exp`](crate::exp).
    ///
    /// ```
    /// assert_eq!(matfun::sign(&[[-1.0, 2.0], [0.0, 3.0]])?, [[-1.0, 1.0], [0.0, 1.0]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    sign() -> A::Owned, sign_into(result) => spectral(Spectral::Sign),
    "x.signum()"
}

#[cfg(feature = "std")]
forms! {
    /// f(A) for a function that is analytic around the eigenvalues. `derivatives(z, k)` is its k-th
    /// derivative at z.
    ///
    /// The method is Schur–Parlett (Davies and Higham 2003): eigenvalues within 0.1 of each other
    /// share a Taylor series, which must converge on all of them. It estimates its error, and tries
    /// wider and narrower clusters if that is large. It costs about 28n³ operations, and up to n⁴/3
    /// if all are close. Where no choice suits, it refuses, so prefer a function's own method.
    /// For a matrix that is Hermitian to rounding k is always 0.
    ///
    /// # Errors
    /// [`Error::Parameter`] if a derivative is not finite or a real matrix has no real result,
    /// [`Error::NoConvergence`], [`Error::PrecisionLost`], and those of [`exp`](crate::exp).
    ///
    /// ```
    /// // The derivatives of z·e^z are (z + k)·e^z.
    /// let x = matfun::analytic(&[[0.0_f64, 3.0], [0.0, 0.0]], |z, k| (z + k as f64) * z.exp())?;
    /// assert_eq!(x, [[0.0, 3.0], [0.0, 0.0]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    analytic(derivatives: impl Fn(Complex<f64>, usize) -> Complex<f64> = "|z, _| z.exp()")
        -> A::Owned,
    analytic_into(result) => spectral(Spectral::Analytic(&derivatives)),
    "x.exp()"
}

forms! {
    /// The function that `function` names, with its method, cost and errors.
    ///
    /// ```
    /// use matfun::Function;
    /// let x = matfun::evaluate(&[[0.0, 1.0], [0.0, 0.0]], Function::Phi(1))?;
    /// assert_eq!(x, [[1.0, 0.5], [0.0, 1.0]]);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    evaluate(function: Function = "matfun::Function::Cos") -> A::Owned,
    evaluate_into(result) => named(function),
    "x.cos()"
}
