//! A scheme with a proved θ that passed the rounding-error test.

use crate::certify::{Reach, Stability, segment::Segment};
use crate::error::Error;
use crate::math::{Scalar, Tolerance, series};
use crate::scheme::{Scheme, expansion};
use rug::{Float, Rational, float::Round};
use std::fmt;

/// A capped θ is lowered until the measured rounding errors are at most this many u.
const ROUNDING_LIMIT: f64 = 20.0;
/// A scheme that is not accurate after this many reductions of θ never will be.
const MOST_REDUCTIONS: usize = 12;

/// A scheme with its certificate and its rounding errors. It displays as a summary.
///
/// ```
/// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
/// assert!(rung.to_string().starts_with("taylor-8: θ = 4.991"));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rung {
    pub(crate) name: String,
    /// The scheme of the approximant minus I, as the runtime's tables hold it.
    pub(crate) scheme: Scheme<Float>,
    pub(crate) theta: Reach,
    pub(crate) order: usize,
    /// The scheme with the constant term.
    pub(crate) with_constant: Scheme<Float>,
    single: Stability,
    double: Stability,
}

/// A scheme whose θ is not yet proved. Each output is an approximant minus I.
#[derive(Clone)]
pub struct Draft {
    pub name: String,
    scheme: Scheme<Float>,
    order: usize,
    with_constant: Scheme<Float>,
    /// The approximants, exactly.
    pub polynomials: Vec<Vec<Rational>>,
}

impl Draft {
    /// A draft that is named for its `order` of contact.
    pub fn new(scheme: Scheme<Float>, order: usize) -> Self {
        let mut with_constant = scheme.clone();
        with_constant
            .outputs
            .iter_mut()
            .for_each(|output| output[0] += 1);
        let polynomials: Vec<Vec<Rational>> =
            expansion::polynomials(&with_constant.map(|c| c.to_rational().unwrap_or_default()));
        let is_taylor = polynomials.iter().all(|p| series::degree(p) <= order);
        Self {
            name: format!("{}-{order}", if is_taylor { "taylor" } else { "order" }),
            scheme,
            order,
            with_constant,
            polynomials,
        }
    }

    /// Lowers θ until rounding costs little in the coarsest type that can meet the tolerance.
    pub fn limit_rounding(
        &self,
        theta: &mut Reach,
        segment: Option<Segment>,
        tolerance: &Tolerance,
    ) {
        let scalar = Scalar::working(tolerance);
        for _ in 0..MOST_REDUCTIONS {
            let figures =
                Stability::measure_on(&self.with_constant, segment, theta.to_f64(), scalar);
            let room = ROUNDING_LIMIT / figures.scalar_error.max(figures.matrix_error);
            if room >= 1.0 {
                return;
            }
            theta.cap(theta.to_f64() * room.sqrt().sqrt().clamp(0.5, 0.98));
        }
    }

    /// Whether the scheme passes the rounding-error test on a disc.
    pub fn is_stable(&self, radius: f64) -> bool {
        Stability::check(&self.with_constant, radius, Scalar::F64).is_ok()
    }

    /// The rung for a disc, which shrinks until the scheme passes the rounding-error test.
    pub fn checked_rung_or_lower(&self, mut theta: Reach) -> Result<Rung, Error> {
        for _ in 0..MOST_REDUCTIONS {
            match self.checked_rung(theta.clone(), None) {
                Ok(rung) => return Ok(rung),
                Err(_) => theta.cap(0.85 * theta.to_f64()),
            }
        }
        self.checked_rung(theta, None)
    }

    /// The rung, if it passes the rounding-error test on the disc of radius θ or on the `segment`.
    pub fn checked_rung(&self, theta: Reach, segment: Option<Segment>) -> Result<Rung, Error> {
        let check = |scalar| {
            Stability::check_on(&self.with_constant, segment, theta.to_f64(), scalar)
                .map_err(|reason| Error::no_scheme(format!("unstable, as {reason}")))
        };
        Ok(Rung {
            single: check(Scalar::F32)?,
            double: check(Scalar::F64)?,
            name: self.name.clone(),
            scheme: self.scheme.clone(),
            theta,
            order: self.order,
            with_constant: self.with_constant.clone(),
        })
    }
}

impl Rung {
    /// `taylor-8` for a Taylor polynomial, `order-15` for a polynomial that only begins like one,
    /// and `chebyshev-15` for one that begins like a Chebyshev series.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert_eq!(rung.name(), "taylor-8");
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The scheme of the whole approximant, constant included, rounded to nearest.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert!(rung.scheme().steps.len() == 3 && rung.scheme().outputs[0][0] == 1.0);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn scheme(&self) -> Scheme<f64> {
        self.with_constant.map(Float::to_f64)
    }

    /// θ rounded toward zero. The error bound is proved for every norm up to it. It lies below the
    /// certified threshold where rounding errors would grow too large there.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert!((0.0499..0.05).contains(&rung.theta()));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn theta(&self) -> f64 {
        self.theta.to_f64()
    }

    /// The same for the Fréchet derivative. It is at most θ, and zero where nothing is proved.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert!(0.0 < rung.beta() && rung.beta() < rung.theta());
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn beta(&self) -> f64 {
        self.theta.beta().to_f64_round(Round::Zero)
    }

    /// The last power up to which it agrees with the Taylor series, to 100 digits.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert_eq!(rung.order(), 8);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn order(&self) -> usize {
        self.order
    }

    /// What evaluating the scheme in this type costs, for norms up to θ.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 3, &"double".parse()?)?;
    /// assert!(rung.stability(matfun_gen::Scalar::F64).scalar_error < 2.0);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn stability(&self, scalar: Scalar) -> Stability {
        match scalar {
            Scalar::F32 => self.single,
            Scalar::F64 => self.double,
        }
    }
}

impl fmt::Display for Rung {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}: θ = {}\nin f32: {}\nin f64: {}",
            self.name, self.theta, self.single, self.double
        )
    }
}
