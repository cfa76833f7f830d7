//! What a user wants approximated: a function, a domain, and how the error counts.

use crate::certify::uniform::{analytic, error::Comparison};
use crate::error::Error;
use crate::math::expression::Expression;
use crate::math::{Domain, FloatType, Region};
use crate::scheme::program::{HIGHEST_ROOT, Iteration};

/// A function on a domain, for [`fit`](fn@crate::fit) and [`certify`](fn@crate::certify).
///
/// The error is absolute and the arithmetic exact, unless the methods here say otherwise.
///
/// ```
/// use matfun_gen::{Domain, FloatType, Goal};
///
/// let goal = Goal::new("sqrt(1+x)", Domain::disc("0.5")?)?.relative().scalar(FloatType::F32);
/// assert_eq!(goal.to_string(), "sqrt(1+x) on |x| ≤ 0.5");
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Goal {
    /// For an iteration, the function that it converges to on positive numbers.
    pub(crate) expression: Expression,
    pub(crate) iteration: Option<Iteration>,
    pub(crate) domain: Domain,
    pub(crate) relative: bool,
    pub(crate) scalar: Option<FloatType>,
    pub(crate) seed: u64,
}

fn malformed(reason: String) -> Error {
    Error::Malformed {
        what: "request",
        reason,
    }
}

impl Goal {
    /// The goal for an expression in `x`, or for `polar` or `sign`, whose interval holds the
    /// singular values or the moduli of the eigenvalues.
    ///
    /// An expression has numbers, `pi`, `e`, `+ - * / ^`, and the functions `exp`, `expm1`, `log`,
    /// `log1p`, `sqrt`, `erf`, `erfc`, and `sin`, `cos`, `tan` with their hyperbolic and inverse kin.
    ///
    /// Fails for a slip in the expression, for more than 1000 characters, 200 operations or 32
    /// levels of nesting, and for `polar` or `sign` on anything but a positive interval.
    ///
    /// ```
    /// use matfun_gen::{Domain, Goal};
    ///
    /// assert!(Goal::new("polar", Domain::interval("1e-3", "1")?).is_ok());
    /// assert!(Goal::new("2x", Domain::disc("1")?).is_err());
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn new(function: &str, domain: Domain) -> Result<Self, Error> {
        match function.trim() {
            "polar" => Self::of("1", Some(Iteration::Polar), domain),
            "sign" => Self::of("1", Some(Iteration::Sign), domain),
            "inverse-root" => Err(malformed("inverse-root needs its degree".into())),
            expression => Self::of(expression, None, domain),
        }
    }

    /// The goal for x^(−1/`degree`), by the coupled iteration.
    ///
    /// Fails unless the degree is from 1 to 16 and the domain is a positive interval.
    ///
    /// ```
    /// let goal = matfun_gen::Goal::inverse_root(4, matfun_gen::Domain::interval("1e-4", "1")?)?;
    /// assert_eq!(goal.to_string(), "x^(-1/4) on [1e-4, 1]");
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn inverse_root(degree: usize, domain: Domain) -> Result<Self, Error> {
        Error::check_range("the root's degree", degree, 1, HIGHEST_ROOT)?;
        Self::of(
            &format!("x^(-1/{degree})"),
            Some(Iteration::InverseRoot(degree)),
            domain,
        )
    }

    fn of(expression: &str, iteration: Option<Iteration>, domain: Domain) -> Result<Self, Error> {
        let is_positive = matches!(domain.region(), Region::Interval(low, _) if *low > 0);
        if let Some(iteration) = iteration.filter(|_| !is_positive) {
            let held = match iteration {
                Iteration::Polar => "singular values",
                Iteration::Sign => "moduli of the eigenvalues",
                Iteration::InverseRoot(_) => "eigenvalues",
            };
            return Err(malformed(format!(
                "{} is singular at 0 and needs an interval above 0 that holds the {held}, not {domain}",
                iteration.name()
            )));
        }
        Ok(Self {
            expression: expression.parse()?,
            iteration,
            domain,
            relative: false,
            scalar: None,
            seed: 0,
        })
    }

    /// Counts |p − f|/|f| as the error. The function must then have no zero in the domain.
    ///
    /// ```
    /// use matfun_gen::{Budget, Domain, Goal, fit};
    ///
    /// let goal = Goal::new("log(x)", Domain::interval("0.5", "2")?)?.relative();
    /// assert!(fit(&goal, Budget::Products(2)).unwrap_err().to_string().contains("zero at x = 1"));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    #[must_use]
    pub fn relative(mut self) -> Self {
        self.relative = true;
        self
    }

    /// Rounds the coefficients to this type, and allows for a model of its rounding errors.
    ///
    /// ```
    /// use matfun_gen::{Budget, Domain, FloatType, Goal, fit};
    ///
    /// let goal = Goal::new("exp(x)", Domain::disc("1")?)?.scalar(FloatType::F32);
    /// let constant = fit(&goal, Budget::Products(1))?.scheme().outputs[0][0];
    /// assert_eq!(f64::from(constant as f32), constant);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    #[must_use]
    pub fn scalar(mut self, scalar: FloatType) -> Self {
        self.scalar = Some(scalar);
        self
    }

    /// Seeds the random starts of a fit. The same seed gives the same scheme; the default is 0.
    ///
    /// ```
    /// use matfun_gen::{Budget, Domain, Goal, fit};
    ///
    /// let goal = Goal::new("exp(x)", Domain::disc("1")?)?.seed(7);
    /// assert_eq!(fit(&goal, Budget::Products(3))?.scheme(), fit(&goal, Budget::Products(3))?.scheme());
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The function as JSON names it.
    pub(crate) fn name(&self) -> &str {
        self.iteration
            .map_or(self.expression.text(), |iteration| iteration.name())
    }

    /// What schemes are compared with, once the function is proved analytic on the domain.
    pub(crate) fn comparison(&self) -> Result<Comparison, Error> {
        analytic::check(&self.expression, self.domain.region(), &self.domain)?;
        let comparison = Comparison::new(&self.expression, self.relative);
        if self.relative {
            analytic::check(comparison.expression(), self.domain.region(), &self.domain)?;
        }
        Ok(comparison)
    }
}

impl std::fmt::Display for Goal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = match self.iteration {
            Some(Iteration::InverseRoot(_)) => self.expression.text(),
            _ => self.name(),
        };
        write!(formatter, "{name} on {}", self.domain)
    }
}
