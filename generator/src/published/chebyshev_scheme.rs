//! The Chebyshev polynomials of exp(−iH) of Bader, Blanes, Casas and Seydaoğlu, at any tolerance.
//!
//! In X = −iH their coefficients are real. Unlike those of a ladder, their constant is not 1.

use super::table_threshold;
use crate::certify::{Draft, Reach, Rung, segment::Segment};
use crate::error::Error;
use crate::fit::polynomial_scheme;
use crate::math::{Polynomial, Tolerance, chebyshev, number::add_multiple, series};
use crate::scheme::PRECISION;
use rug::{Float, Rational};

/// The function's name, which is also that of its table of thresholds.
pub const NAME: &str = "unitary-chebyshev";
/// The degrees that 1 to 5 products reach.
const DEGREES: [usize; 5] = [2, 4, 8, 12, 18];
pub const TERMS: usize = 96;

/// The Chebyshev series of exp on the imaginary segment of this θ, cut after `degree`.
pub fn truncated(target: &[Rational], degree: usize, theta: f64) -> Vec<Rational> {
    let powers = Segment::Imaginary.powers(TERMS, &Float::with_val(PRECISION, theta));
    let precise = series::floats(target, PRECISION);
    let mut rest = chebyshev::coefficients(&precise, &powers);
    let mut polynomial = vec![Rational::new(); degree + 1];
    for k in (0..=degree).rev() {
        let coefficient = rest[k].clone() / &powers[k][k];
        polynomial[k] = coefficient.to_rational().unwrap_or_default();
        add_multiple(&mut rest, &-coefficient, &powers[k]);
    }
    polynomial
}

/// The scheme with this many products, on the segment that the Bessel coefficients allow.
pub fn rung(products: usize, tolerance: &Tolerance) -> Result<Rung, Error> {
    Error::check_range("the number of products", products, 1, DEGREES.len())?;
    let (degree, targets) = (DEGREES[products - 1], [series::exponential(TERMS)]);
    let theta = table_threshold(NAME, degree, None, tolerance)?.to_f64();
    let polynomial = Polynomial::new(truncated(&targets[0], degree, theta));
    let mut scheme = polynomial_scheme(&polynomial, Some(products))?.scheme;
    scheme.outputs[0][0] -= 1;
    let mut draft = Draft::new(scheme, 0);
    draft.name = format!("chebyshev-{degree}");
    let bound = Segment::Imaginary.bound(&draft.polynomials, &targets, theta);
    if bound > *tolerance.value() {
        return Err(Error::no_threshold(
            "the scheme misses the Chebyshev polynomial",
        ));
    }
    draft.checked_rung(
        Reach::segment(theta, TERMS, bound),
        Some(Segment::Imaginary),
    )
}
