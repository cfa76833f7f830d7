//! exp on the negative axis as a product of resolvents (Pusa 2016), with a proved bound on its error.
//!
//! A sum of partial fractions would cancel. In the product each factor is right to rounding, so a
//! result far below 1 keeps its digits.

use crate::certify::axis::{self, Factor};
use crate::error::Error;
use crate::fit::remez::{Best, END, odds};
use crate::math::span::Span;
use crate::scheme::fraction::Fraction;
use rug::{Complex, Float, Rational};

/// Its error is below the tightest tolerance that the generator takes.
pub const HIGHEST_ORDER: usize = 80;

/// limit·Π (1 + Re(weight / (x − pole))).
pub struct Resolvents {
    pub order: usize,
    pub limit: Float,
    pub factors: Vec<Factor>,
    /// A bound of its distance from exp(x) for x ≤ 0.
    pub error: Float,
}

impl Resolvents {
    pub fn of_order(order: usize) -> Result<Self, Error> {
        Error::check_range("the order", order, 1, HIGHEST_ORDER)?;
        Self::first(|best| best.order() == order)
    }

    /// The lowest even order with this error. The odd one below has as many factors.
    pub fn within(tolerance: &Rational) -> Result<Self, Error> {
        Self::first(|best| best.order() % 2 == 0 && best.level.clone() * 1.125 <= *tolerance)
    }

    fn first(serves: impl Fn(&Best) -> bool) -> Result<Self, Error> {
        let failure =
            || Error::no_scheme("the approximation on the negative axis broke down".to_owned());
        let exp = |place: f64, bits: u32| {
            let value = if place < END {
                (-odds(place, bits)).exp()
            } else {
                Float::new(bits)
            };
            [value, Float::with_val(bits, 1)]
        };
        let best = Best::orders(&exp, HIGHEST_ORDER + 2)
            .find(serves)
            .ok_or_else(failure)?;
        let Fraction {
            scale: limit,
            zeros,
            mut poles,
        } = best.fraction(&Span::new("-inf", "0")?);
        poles.sort_by(|a, b| b.imag().total_cmp(a.imag()));
        // Each pair of poles takes a pair of zeros, and a real pole the real zero that is left.
        let (mut real, mut complex): (Vec<_>, Vec<_>) =
            zeros.into_iter().partition(|zero| zero.imag().is_zero());
        real.sort_by(|a, b| b.real().total_cmp(a.real()));
        complex.sort_by(|a, b| b.imag().total_cmp(a.imag()));
        let pairs = complex
            .into_iter()
            .map(|zero| vec![zero.clone(), zero.conj()]);
        let groups = pairs.chain(real.chunks(2).map(<[_]>::to_vec));
        let factor = |(pole, zeros): (Complex, Vec<Complex>)| {
            let one = Complex::with_val(limit.prec(), 1);
            let mut weight = zeros
                .iter()
                .fold(one, |all, zero| all * (pole.clone() - zero));
            if !pole.imag().is_zero() {
                weight = (weight / pole.imag()).mul_i(true);
            }
            Factor { pole, weight }
        };
        let factors = Vec::from_iter(poles.into_iter().zip(groups).map(factor));
        let error = axis::bound(&limit, &factors);
        let is_best = error <= best.level.clone() * 1.125;
        let order = best.order();
        is_best
            .then_some(Self {
                order,
                limit,
                factors,
                error,
            })
            .ok_or_else(failure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_at(found: &Resolvents, x: f64) -> Float {
        let factor = |factor: &Factor| {
            (factor.weight.clone() / (x - factor.pole.clone()))
                .real()
                .clone()
                + 1u32
        };
        let value = found
            .factors
            .iter()
            .fold(found.limit.clone(), |all, one| all * factor(one));
        (Float::with_val(value.prec(), x).exp() - value).abs()
    }

    /// The errors of the best approximations are those of Carpenter, Ruttan and Varga (1984).
    #[test]
    fn the_errors_are_the_known_least_ones_and_hold_between_the_samples() {
        for (order, known) in [
            (1, 6.683e-2),
            (2, 7.359e-3),
            (7, 1.087e-7),
            (14, 1.832e-14),
            (16, 2.125e-16),
        ] {
            let found = Resolvents::of_order(order).unwrap();
            let ratio = found.error.to_f64() / known;
            assert!((0.999..1.03).contains(&ratio), "{order}: {ratio}");
            for step in 0..2000 {
                assert!(
                    error_at(&found, -(f64::from(step) / 100.0).exp_m1().powi(2)) <= found.error
                );
            }
        }
    }

    #[test]
    fn a_changed_weight_shows_in_the_bound() {
        let mut found = Resolvents::of_order(8).unwrap();
        found.factors[1].weight *= 1.0 + 1e-6;
        assert!(axis::bound(&found.limit, &found.factors) >= error_at(&found, 0.0));
        assert!(error_at(&found, 0.0) > 10.0 * found.error);
    }
}
