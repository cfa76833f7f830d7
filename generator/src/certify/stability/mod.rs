//! The rounding-error test: how much a scheme cancels, and what rounding costs it.
//!
//! `docs/reference/schemes.md` gives its limits, under "The stability test".

mod matrix;
mod samples;

use crate::certify::segment::Segment;
use crate::math::Scalar;
use crate::math::number::{Number, dot};
use crate::scheme::{Scheme, expansion, paterson_stockmeyer};
use matrix::Matrix;
use rug::Float;
use std::fmt;

/// The most growth that passes.
const GROWTH_LIMIT: f64 = 16.0;
/// A scheme passes with this many times the errors of Paterson–Stockmeyer, counted as at least u.
const ERROR_LIMIT: f64 = 4.0;
const REFERENCE_BITS: u32 = 128;

/// What a scheme loses to rounding, measured on seeded arguments up to some radius.
///
/// Coefficients and arithmetic are rounded to one type, without fused operations, and compared
/// with the unrounded scheme in MPFR. Errors are the largest seen, in units of that type's u.
///
/// ```
/// let figures = matfun_gen::polynomial_scheme(&"1\n2\n3".parse()?, None)?.stability();
/// assert!(figures.growth == 1.0 && figures.matrix_error < 4.0);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stability {
    /// The scheme over its polynomial, both with absolute coefficients: 1 if nothing cancels.
    pub growth: f64,
    /// The error on real and complex scalars, relative to max(1, |p(x)|).
    pub scalar_error: f64,
    /// The same relative to |p(x)|, which says little where p has a zero nearby.
    pub pointwise_error: f64,
    /// The error in the 1-norm on non-normal matrices, relative to max(1, ‖p(X)‖).
    pub matrix_error: f64,
}

impl Stability {
    /// Measures `scheme`, constants included, for arguments up to `radius`.
    pub(crate) fn measure(scheme: &Scheme<Float>, radius: f64, scalar: Scalar) -> Self {
        Self::measure_on(scheme, None, radius, scalar)
    }

    /// The same on a `segment`, with normal matrices, if one is given.
    pub(crate) fn measure_on(
        scheme: &Scheme<Float>,
        segment: Option<Segment>,
        radius: f64,
        scalar: Scalar,
    ) -> Self {
        let [scalars, matrices] = match segment {
            Some(segment) => samples::on_segment(segment, radius),
            None => [samples::scalars(radius), samples::matrices(radius)],
        };
        let worst = |samples: &[Matrix<f64>]| match scalar {
            Scalar::F32 => errors(scheme, samples, Float::to_f32, 24),
            Scalar::F64 => errors(scheme, samples, Float::to_f64, 53),
        };
        let [scalar_error, pointwise_error] = worst(&scalars);
        let [matrix_error, _] = worst(&matrices);
        Self {
            growth: growth(scheme, radius),
            scalar_error,
            pointwise_error,
            matrix_error,
        }
    }

    /// The figures of a scheme that passes the rounding-error test, or else why it does not.
    pub(crate) fn check(
        scheme: &Scheme<Float>,
        radius: f64,
        scalar: Scalar,
    ) -> Result<Self, String> {
        Self::check_on(scheme, None, radius, scalar)
    }

    /// The same on a `segment`, if one is given.
    pub(crate) fn check_on(
        scheme: &Scheme<Float>,
        segment: Option<Segment>,
        radius: f64,
        scalar: Scalar,
    ) -> Result<Self, String> {
        let found = Self::measure_on(scheme, segment, radius, scalar);
        let within = |figure: f64, limit: f64, what: &str| {
            if figure <= limit {
                Ok(())
            } else {
                Err(format!(
                    "its {what} is {figure:.1e}, above the limit {limit:.1}"
                ))
            }
        };
        within(found.growth, GROWTH_LIMIT, "growth")?;
        let (mut scalar_error, mut matrix_error) = (1.0_f64, 1.0_f64);
        // Errors that would pass against any reference need none.
        if !(found.scalar_error <= ERROR_LIMIT && found.matrix_error <= ERROR_LIMIT) {
            for polynomial in expansion::polynomials(scheme) {
                let plain = Self::measure_on(
                    &paterson_stockmeyer::scheme(&polynomial),
                    segment,
                    radius,
                    scalar,
                );
                scalar_error = scalar_error.max(plain.scalar_error);
                matrix_error = matrix_error.max(plain.matrix_error);
            }
        }
        within(
            found.scalar_error,
            ERROR_LIMIT * scalar_error,
            "error on scalars",
        )?;
        within(
            found.matrix_error,
            ERROR_LIMIT * matrix_error,
            "error on matrices",
        )?;
        Ok(found)
    }
}

impl fmt::Display for Stability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "growth {:.2}, rounding error {:.1}u on scalars ({:.1}u pointwise) and {:.1}u on matrices",
            self.growth, self.scalar_error, self.pointwise_error, self.matrix_error
        )
    }
}

/// The larger number, or NaN if either is: a failed evaluation must not look accurate.
fn worse(a: f64, b: f64) -> f64 {
    if a >= b || a.is_nan() { a } else { b }
}

/// The constants are left out: they would hide the cancellation at a small radius.
fn growth(scheme: &Scheme<Float>, radius: f64) -> f64 {
    let radius = Float::with_val(REFERENCE_BITS, radius);
    let mut absolute = scheme.map(|c| c.clone().abs());
    absolute
        .outputs
        .iter_mut()
        .for_each(|output| output[0] = radius.constant(0.0));
    let (_, grown) = absolute.run(
        [radius.constant(1.0), radius.clone()],
        dot,
        |left, right| left * right,
    );
    let ratio = |(grown, polynomial): (Float, Vec<Float>)| {
        let plain = polynomial[1..]
            .iter()
            .rev()
            .fold(radius.constant(0.0), |sum, c| {
                (sum + &*c.as_abs()) * &radius
            });
        if grown.is_zero() {
            1.0
        } else {
            (grown / plain).to_f64()
        }
    };
    grown
        .into_iter()
        .zip(expansion::polynomials(scheme))
        .map(ratio)
        .fold(1.0, worse)
}

/// The largest errors relative to max(1, ‖p(X)‖) and to ‖p(X)‖, in a type of this many `bits`.
fn errors<T: Number>(
    scheme: &Scheme<Float>,
    samples: &[Matrix<f64>],
    round: fn(&Float) -> T,
    bits: u32,
) -> [f64; 2] {
    let (rounded, reference) = (
        scheme.map(round),
        scheme.map(|c| Float::with_val(REFERENCE_BITS, c)),
    );
    let mut worst = [0.0; 2];
    for sample in samples {
        let exact = sample.map(|&entry| Float::with_val(REFERENCE_BITS, entry));
        for (found, truth) in exact
            .map(round)
            .evaluate(&rounded)
            .iter()
            .zip(exact.evaluate(&reference))
        {
            let found = found.map(|entry| Float::with_val(REFERENCE_BITS, entry.approximate()));
            let (error, size) = (found.distance(&truth) * (1u64 << bits) as f64, truth.norm());
            worst = [
                worse(worst[0], error / size.max(1.0)),
                worse(worst[1], error / size.max(f64::MIN_POSITIVE)),
            ];
        }
    }
    worst
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;
    use crate::scheme::PRECISION;

    /// A scheme for a random quartic, with (X² + s·X)(a·X² + (b − a·s)·X) as its last product.
    fn quartic(random: &mut Random, shift: f64) -> (Vec<Float>, Scheme<Float>) {
        let polynomial: Vec<_> = (0..5)
            .map(|_| Float::with_val(PRECISION, 2.0 + random.signed()) / 7u32)
            .collect();
        let mut scheme = paterson_stockmeyer::scheme(&polynomial);
        let linear = polynomial[3].clone() - polynomial[4].clone() * shift;
        scheme.steps[1].left[1] += shift;
        scheme.outputs[0][2] -= linear.clone() * shift;
        scheme.steps[1].right[1] = linear;
        (polynomial, scheme)
    }

    #[test]
    fn the_check_rejects_a_cancelling_scheme_and_passes_its_plain_twin() {
        let mut random = Random::new(5);
        for case in 0..20 {
            let scalar = [Scalar::F32, Scalar::F64][case % 2];
            let shift = 300.0 + 100.0 * random.signed();
            let (polynomial, cancelling) = quartic(&mut random, shift);
            for (found, wanted) in expansion::polynomials(&cancelling)[0]
                .iter()
                .zip(&polynomial)
            {
                assert!((found.clone() - wanted).abs() < 1e-100);
            }
            let figures = Stability::measure(&cancelling, 1.0, scalar);
            assert!(
                figures.scalar_error > 1e3 && figures.matrix_error > 1e3,
                "{figures}"
            );
            assert!(
                Stability::check(&cancelling, 1.0, scalar)
                    .unwrap_err()
                    .contains("growth")
            );
            let plain = Stability::check(&quartic(&mut random, 0.0).1, 1.0, scalar).unwrap();
            assert!(
                plain.growth < 1.001 && (0.3..5.0).contains(&plain.scalar_error),
                "{plain}"
            );
        }
    }

    #[test]
    fn the_check_rejects_a_scheme_that_overflows_its_type() {
        let (_, mut scheme) = quartic(&mut Random::new(6), 0.0);
        let one = Float::with_val(PRECISION, 1);
        scheme.divide_factors(1, &(one.clone() >> 200u32), &one);
        assert!(Stability::check(&scheme, 1.0, Scalar::F64).is_ok());
        assert!(
            Stability::check(&scheme, 1.0, Scalar::F32)
                .unwrap_err()
                .contains("error on scalars")
        );
    }
}
