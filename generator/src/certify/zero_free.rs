//! A disc in which a polynomial has no zero, by Graeffe's root squaring.

use crate::math::interval::{Interval, rounded};
use crate::math::{number::Number, series};
use rug::{Float, float::Round::Down};

/// The radius falls short of the nearest zero by a factor of at most (2·degree)^(2^-SQUARINGS).
const SQUARINGS: u32 = 12;
const RADIUS_BITS: u32 = 64;

/// A radius R such that the polynomial has no zero with |z| < R; infinite for a constant.
pub fn radius(polynomial: &[Interval]) -> Float {
    let mut squared = polynomial.to_vec();
    let mut best = dominance_radius(&squared);
    for squarings in 1..=SQUARINGS {
        // q(x²) = p(x)·p(−x) has the squares of the zeros of p.
        let mirrored = series::dilated(&squared, &squared[0].constant(-1.0));
        let even = series::product(&squared, &mirrored, 2 * squared.len() - 1);
        squared = even.into_iter().step_by(2).collect();
        let mut radius = dominance_radius(&squared);
        radius.root_round(1 << squarings, Down);
        best.max_mut(&radius);
    }
    best
}

/// ρ = ½·min |q_0/q_j|^(1/j). For |z| ≤ ρ the other terms sum to less than |q_0|·Σ 2^-j = |q_0|.
fn dominance_radius(polynomial: &[Interval]) -> Float {
    let constant = polynomial[0].smallest_magnitude();
    if constant.is_zero() {
        return Float::new(RADIUS_BITS);
    }
    let mut radius = Float::with_val(RADIUS_BITS, f64::INFINITY);
    for (power, coefficient) in (1..).zip(&polynomial[1..]) {
        let mut ratio = rounded(
            RADIUS_BITS,
            &constant / &coefficient.largest_magnitude(),
            Down,
        );
        ratio.root_round(power, Down);
        radius.min_mut(&ratio);
    }
    radius / 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;
    use rug::Rational;

    #[test]
    fn the_radius_is_just_inside_the_nearest_zero() {
        let mut random = Random::new(7);
        for pairs in 1..20 {
            let (mut polynomial, mut nearest) = (vec![Rational::from(1)], f64::INFINITY);
            for _ in 0..pairs {
                let (real, imaginary) = (random.spread(), random.spread());
                nearest = nearest.min(real.hypot(imaginary));
                let factor = [real * real + imaginary * imaginary, -2.0 * real, 1.0];
                let factor = factor.map(|c| Rational::from_f64(c).unwrap());
                polynomial = series::product(&polynomial, &factor, polynomial.len() + 2);
            }
            let enclosures: Vec<_> = polynomial
                .iter()
                .map(|c| Interval::enclosing(c, 512))
                .collect();
            let radius = radius(&enclosures);
            assert!(
                radius < nearest && radius > 0.998 * nearest,
                "{radius} for {nearest}"
            );
        }
    }
}
