//! A user's polynomial as an approximant of exp.

use crate::certify::{Criterion, Threshold, exp_backward::ExpBackwardError};
use crate::error::Error;
use crate::math::{Polynomial, Tolerance, approximant::Approximant};
use rug::Rational;

/// The certified threshold, for h̃(θ) ≤ u·θ, of any polynomial that approximates exp.
///
/// Fails unless the constant is 1 and the next coefficient is within the tolerance of 1.
///
/// ```
/// let theta = matfun_gen::polynomial_threshold(&"1\n1\n1/2".parse()?, &"single".parse()?)?;
/// assert!(theta.admits(5.9e-4) && !theta.admits(6e-4));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn polynomial_threshold(
    polynomial: &Polynomial,
    tolerance: &Tolerance,
) -> Result<Threshold, Error> {
    let coefficients = polynomial.coefficients();
    let is_near_one = |c: &Rational| Rational::from(c - 1).abs() <= *tolerance.value();
    if coefficients[0] != 1 || !coefficients.get(1).is_some_and(is_near_one) {
        return Err(Error::no_threshold("an approximant of exp starts 1 + x"));
    }
    let series = ExpBackwardError(Approximant::polynomial(coefficients.to_vec()));
    Threshold::certify(&series, Criterion::Relative, tolerance)
}
