//! A rational function by its zeros and poles, with what is claimed of it.

use crate::math::number::Number;
use crate::math::span::Span;
use rug::{Complex, Float};

/// Its form of resolvents takes up to two steps a pole, and the runtime a buffer a step.
pub const MOST_POLES: usize = 32;

/// scale·Π (x − zero)/(x − pole), with as many zeros as poles. None lies below the real axis, and one
/// above it stands for its mirror image too.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub scale: Float,
    pub zeros: Vec<Complex>,
    pub poles: Vec<Complex>,
}

/// The roots with their mirror images.
pub fn with_mirrors(roots: &[Complex]) -> Vec<Complex> {
    let mirrors = roots.iter().filter(|root| !root.imag().is_zero());
    roots
        .iter()
        .cloned()
        .chain(mirrors.map(|root| root.clone().conj()))
        .collect()
}

impl Fraction {
    pub fn order(&self) -> usize {
        with_mirrors(&self.poles).len()
    }

    /// The first `terms` coefficients in t at x = `centre` + `step`·t, in any arithmetic.
    pub fn series<T: Number>(
        &self,
        number: impl Fn(&Complex) -> T,
        [centre, step]: [&T; 2],
        terms: usize,
    ) -> Vec<T> {
        let mut all = vec![centre.constant(0.0); terms];
        all[0] = number(&Complex::with_val(self.scale.prec(), &self.scale));
        for (zero, pole) in with_mirrors(&self.zeros)
            .iter()
            .zip(&with_mirrors(&self.poles))
        {
            let [above, below] = [zero, pole].map(|root| centre.clone() - &number(root));
            let (inverse, mut carried) = (centre.constant(1.0) / &below, centre.constant(0.0));
            for coefficient in &mut all {
                let next = (above.clone() * coefficient + &carried) * &inverse;
                carried = (std::mem::replace(coefficient, next.clone()) - &next) * step;
            }
        }
        all
    }

    pub fn value(&self, x: &Float) -> Float {
        let x = Complex::with_val(x.prec(), x);
        self.series(Complex::clone, [&x, &x], 1)[0].real().clone()
    }
}

/// A rational function that was fitted to an expression on a span, with its proved error.
///
/// [`fit_rational`](crate::fit_rational) returns one, and it is parsed from its JSON. It displays as a summary.
///
/// ```
/// let found = matfun_gen::fit_rational("exp(-x)", ["0", "inf"], 2, false)?;
/// let again: matfun_gen::RationalFit = found.to_json().parse()?;
/// assert!(again.to_string().starts_with("exp(-x) on [0, inf]: 2 poles"));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalFit {
    pub(crate) fraction: Fraction,
    pub(crate) function: String,
    pub(crate) span: Span,
    pub(crate) relative: bool,
    /// From a file it is the file's word.
    pub(crate) error: Float,
    /// What Remez's exchange shows that no function of this type beats.
    pub(crate) least: Option<Float>,
}

impl RationalFit {
    /// The bound of the error in exact arithmetic, rounded up. For one that was read it is the file's word.
    ///
    /// ```
    /// let error = matfun_gen::fit_rational("exp(-x)", ["0", "inf"], 2, false)?.error();
    /// assert!((7.35e-3..7.45e-3).contains(&error));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn error(&self) -> f64 {
        self.error.to_f64_round(rug::float::Round::Up)
    }
}
