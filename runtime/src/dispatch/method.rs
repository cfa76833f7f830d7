//! The names of the methods that a caller may choose.

use crate::base::Error;

/// Makes the type, its list and its names from one text.
macro_rules! methods {
    ($(#[$outer:meta])* pub enum Method {
        $($(#[doc = $documentation:literal])* $(#[cfg($feature:meta)])? $variant:ident = $name:literal,)*
    }) => {
        $(#[$outer])*
        pub enum Method {
            $($(#[doc = $documentation])* $(#[cfg($feature)])? $variant,)*
        }

        impl Method {
            /// Every method of this build. Each prints as its [name](Self::name), and parses from it.
            pub const ALL: &[Self] = &[$($(#[cfg($feature)])? Self::$variant,)*];

            /// Its name, such as `pade-exp`.
            pub const fn name(self) -> &'static str {
                match self {
                    $($(#[cfg($feature)])? Self::$variant => $name,)*
                }
            }
        }
    };
}

methods! {
    /// A method for [`Options::method`](crate::Options::method), in place of the automatic choice.
    ///
    /// Each computes the functions that its description names, and refuses the others. Unlike the
    /// automatic choice, each allocates on every call.
    ///
    /// The feature `methods` adds the published algorithms, for comparisons. They keep their authors'
    /// degrees and rules, and `Options::variant` reaches their optional forms. [`Report::products`](crate::Report::products)
    /// leaves out the linear solve of a Padé approximant. Where a method leaves no correct digit, as on a badly
    /// scaled matrix, it gives [`Error::PrecisionLost`](crate::Error::PrecisionLost).
    ///
    /// ```
    /// use matfun::{Method, Options};
    /// let options = Options::new().method(Method::TaylorOnTheFly).tolerance(1e-20);
    /// let e = options.exp(&[[0.0, 1.0], [1.0, 0.0]])?;
    /// assert!((e[0][0] - 1.0_f64.cosh()).abs() < 1e-15);
    /// assert_eq!(Method::RationalKrylov.to_string(), "rational-krylov");
    /// assert_eq!("taylor-on-the-fly".parse(), Ok(Method::TaylorOnTheFly));
    /// assert!(Method::ALL.iter().all(|method| method.name().parse() == Ok(*method)));
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Method {
        /// exp at any tolerance between 0 and 1, with no table. The Taylor degree and a scaling by
        /// 2^p + 2^q come from an estimate of the backward error for the matrix at hand (Caliari and
        /// Zivcovich 2019).
        TaylorOnTheFly = "taylor-on-the-fly",
        /// exp(D + B), where D is the diagonal of the matrix and the rest, B, is small beside it.
        ///
        /// It uses splitting and modified squaring (Bader, Blanes and Seydaoğlu 2015), with the
        /// splitting and the squarings that a bound on the error makes cheapest. Where the automatic
        /// choice is cheaper still, it takes that. It pays at loose tolerances.
        SplitDiagonal = "split-diagonal",
        /// The same for D = [[0, I], [−Ω², 0]] with diagonal Ω², which is read from the lower left
        /// block of the matrix. The size must be even.
        SplitOscillators = "split-oscillators",
        /// exp(tA)·V for an [operator](crate::sparse), by Taylor's polynomial (Al-Mohy and Higham 2011).
        TaylorAction = "taylor-action",
        /// The same by interpolation at real Leja–Hermite points (Caliari, Kandolf and Zivcovich 2018).
        LejaAction = "leja-action",
        /// The same at conjugate pairs of imaginary points.
        ImaginaryLejaAction = "imaginary-leja-action",
        /// The same by a Chebyshev series, for an operator that is Hermitian or skew-Hermitian or that
        /// bounds its field of values.
        ChebyshevAction = "chebyshev-action",
        /// Any function of an operator, by Arnoldi's method.
        Arnoldi = "arnoldi",
        /// Any function of a Hermitian operator, by Lanczos's method.
        Lanczos = "lanczos",
        /// Derivatives and updates for a Hermitian operator, from one space for both factors of the change.
        BlockLanczos = "block-lanczos",
        /// [`frechet_low_rank`](crate::frechet_low_rank) in a direction of rank one, from biorthogonal bases.
        /// After a breakdown Arnoldi's method takes over.
        TwoSidedLanczos = "two-sided-lanczos",
        /// Actions, derivatives and updates from the powers of both A and A⁻¹, for an operator that solves.
        /// It takes far fewer steps for roots and logarithms of ill-conditioned matrices.
        ExtendedKrylov = "extended-krylov",
        /// exp by Padé approximants of degree up to 13 (Higham 2005).
        #[cfg(feature = "methods")]
        PadeExp = "pade-exp",
        /// exp by Taylor polynomials of degree up to 30, chosen from estimates of the first two terms
        /// of the error (Ruiz, Sastre, Ibáñez and Defez 2016).
        #[cfg(feature = "methods")]
        TaylorExp = "taylor-exp",
        /// exp by Hermite series, without the products that rounding would hide (Sastre, Ibáñez,
        /// Defez and Ruiz 2011).
        #[cfg(feature = "methods")]
        HermiteExp = "hermite-exp",
        /// exp by Taylor polynomials of degree up to 18 in five products, scaled by ‖A‖ (Bader,
        /// Blanes and Casas 2019).
        #[cfg(feature = "methods")]
        FewProductsExp = "few-products-exp",
        /// The same, scaled by norms of powers.
        #[cfg(feature = "methods")]
        FewProductsExpByPowers = "few-products-exp-by-powers",
        /// cos, sin or both by Padé approximants (Hargreaves and Higham 2005).
        #[cfg(feature = "methods")]
        PadeCosSin = "pade-cos-sin",
        /// cos by Taylor polynomials, or sin as cos(A − π/2), which loses the digits of a small A
        /// (Alonso, Ibáñez, Sastre, Peinado and Defez 2017).
        #[cfg(feature = "methods")]
        TaylorCos = "taylor-cos",
        /// cos by Bernoulli series, each degree m judged by ‖A^m‖ (Defez, Ibáñez, Alonso and
        /// Alonso-Jordá).
        #[cfg(feature = "methods")]
        BernoulliCos = "bernoulli-cos",
        /// The same, with less scaling where the last term allows it.
        #[cfg(feature = "methods")]
        BernoulliCosLessScaled = "bernoulli-cos-less-scaled",
        /// The same, with one estimate of the spectral radius for all degrees.
        #[cfg(feature = "methods")]
        BernoulliCosSettled = "bernoulli-cos-settled",
        /// cosh by Hermite series (Defez, Ibáñez, Peinado, Alonso-Jordá and Alonso).
        #[cfg(feature = "methods")]
        HermiteCosh = "hermite-cosh",
        /// exp(−iH) by Chebyshev series, for a real H in real arithmetic (Bader, Blanes, Casas and
        /// Seydaoğlu 2022).
        #[cfg(feature = "methods")]
        ChebyshevUnitary = "chebyshev-unitary",
        /// φ₀ to φ_p by Padé approximants (Al-Mohy and Liu 2025).
        #[cfg(feature = "methods")]
        PadePhi = "pade-phi",
        /// The action of any function of an operator, by forming f(tA) itself.
        DenseAction = "dense-action",
        /// The action of a function of a stored matrix, from solves with its sparse factorisations at a few
        /// shifts. Its cost hardly grows with the norm.
        RationalKrylov = "rational-krylov",
        /// exp and φ of a real symmetric stored matrix, from one solve with each of eight shifts. No
        /// eigenvalue of tA may exceed 1.
        PartialFractions = "partial-fractions",
        /// [`frechet_action`](crate::frechet_action) of exp, φ and their relatives by block Arnoldi, until an a
        /// priori bound meets the tolerance (Kandolf and Relton 2017). The operator must bound its field of values.
        #[cfg(feature = "methods")]
        APrioriArnoldi = "a-priori-arnoldi",
        /// [`wave`](crate::wave) by Taylor polynomials (Tung, Ibáñez, Defez and Sastre 2020).
        #[cfg(feature = "methods")]
        TaylorWave = "taylor-wave",
        /// cos, sin, both, or [`wave`](crate::wave), by polynomials that share their products (Seydaoğlu,
        /// Bader, Blanes and Casas 2021).
        #[cfg(feature = "methods")]
        JointCosSin = "joint-cos-sin",
        /// [`frechet`](crate::frechet()) of exp, cos or sin of a real matrix, as Im f(A + ihE)/h (Higham and
        /// Al-Mohy 2010). It refuses an exponential below 1e-272, whose imaginary part would underflow.
        #[cfg(feature = "methods")]
        ComplexStep = "complex-step",
        /// The action of a function of a stored matrix, by the trapezium rule on Cauchy's integral (Higham and
        /// Al-Mohy 2010). Logarithms and powers need eigenvalues near the positive real axis. It does not
        /// take tan, tanh, sign or a caller's own function.
        #[cfg(feature = "methods")]
        ContourAction = "contour-action",
        /// The same for logarithms and powers, on the contour of a conformal map (Hale, Higham and Trefethen
        /// 2008). The nodes grow with the logarithm of the condition number.
        #[cfg(feature = "methods")]
        ConformalAction = "conformal-action",
        /// [`sign`](crate::sign) by Newton's iteration, scaled by norms (Higham and Al-Mohy 2010).
        #[cfg(feature = "methods")]
        NewtonSign = "newton-sign",
        /// The same by a Padé iteration. The variant `ℓ-m` has these degrees, up to 4 and with ℓ ≥ m − 1. The
        /// default `1-1` is Halley's iteration, and `1-0` that of Newton and Schulz. With ℓ > m it needs ‖I − A²‖ < 1.
        #[cfg(feature = "methods")]
        PadeSign = "pade-sign",
        /// A^(1/p) of a regular matrix for a whole p of either sign, by square roots of the Schur form and the
        /// inverse Newton iteration (Guo and Higham 2006).
        #[cfg(feature = "methods")]
        SchurNewton = "schur-newton",
    }
}

impl Method {
    pub(crate) const WRONG_FUNCTION: Error =
        Error::Parameter("the method that was chosen does not compute this function");

    #[cfg(feature = "methods")]
    pub(crate) fn is_quadrature(self) -> bool {
        matches!(self, Self::ContourAction | Self::ConformalAction)
    }
}

impl core::fmt::Display for Method {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.name())
    }
}

impl core::str::FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|method| method.name() == text);
        found
            .copied()
            .ok_or(Error::Parameter("no method has this name"))
    }
}

/// A method, in one of its forms.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub method: Method,
    pub variant: Variant,
}

/// An optional form of a method.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    not(feature = "methods"),
    allow(dead_code, reason = "most are forms of the published methods")
)]
pub enum Variant {
    Plain,
    /// With the shift and the balancing.
    Preprocessed,
    /// The other Bernoulli series.
    Centred,
    Even,
    Tuned,
    /// One splitting, by its place among them all.
    Splitting(u8),
    /// Of the numerator and the denominator of a Padé iteration.
    Degrees([u8; 2]),
    /// Always the highest degree, as the lower ones do not serve a derivative.
    TopDegree,
    Unknown,
}

impl Variant {
    pub const UNKNOWN: Error =
        Error::Parameter("the method that was chosen has no variant of this name");
}
