//! Closed intervals, with every operation rounded outward.

use super::number::Number;
use rug::float::Round::{self, Down, Up};
use rug::float::Special;
use rug::ops::{AddAssignRound, AssignRound, SubAssignRound};
use rug::{Float, Rational};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

/// `value` at `precision` bits, rounded once in the given direction.
pub fn rounded<T>(precision: u32, value: T, direction: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(precision, value, direction).0
}

/// A bound as 17 digits, rounded in the given direction.
pub fn short(value: &Float, direction: Round) -> String {
    value.to_string_radix_round(10, Some(17), direction)
}

/// An enclosure of a real number.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Float,
    high: Float,
}

impl Interval {
    /// The narrowest interval of `precision` bits around `value`.
    pub fn enclosing(value: &Rational, precision: u32) -> Self {
        Self {
            low: rounded(precision, value, Down),
            high: rounded(precision, value, Up),
        }
    }

    /// An upper bound of the absolute value.
    pub fn largest_magnitude(&self) -> Float {
        self.low.clone().abs().max(&self.high.as_abs())
    }

    /// A lower bound of the absolute value.
    pub fn smallest_magnitude(&self) -> Float {
        if self.contains_zero() {
            Float::new(self.low.prec())
        } else {
            self.low.clone().abs().min(&self.high.as_abs())
        }
    }

    /// The natural logarithm; the whole line unless the interval is positive.
    pub fn ln(mut self) -> Self {
        if self.low <= 0 {
            return self.whole_line();
        }
        self.low.ln_round(Down);
        self.high.ln_round(Up);
        self
    }

    fn contains_zero(&self) -> bool {
        self.low <= 0 && self.high >= 0
    }

    /// The ends nearer to and farther from zero, if both are finite and of one sign.
    fn ends(&self) -> Option<[&Float; 2]> {
        let (low, high) = (&self.low, &self.high);
        (low.is_finite() && high.is_finite() && !self.contains_zero()).then_some(if *low > 0 {
            [low, high]
        } else {
            [high, low]
        })
    }

    fn whole_line(&self) -> Self {
        Self {
            low: Float::with_val(self.low.prec(), Special::NegInfinity),
            high: Float::with_val(self.low.prec(), Special::Infinity),
        }
    }

    /// The range of an operation that takes its extremes at the corners.
    fn over_corners(&self, other: &Self, apply: impl Fn(&Float, &Float, Round) -> Float) -> Self {
        let corners = [
            (&self.low, &other.low),
            (&self.low, &other.high),
            (&self.high, &other.low),
            (&self.high, &other.high),
        ];
        if corners
            .iter()
            .any(|(a, b)| !a.is_finite() || !b.is_finite())
        {
            return self.whole_line();
        }
        let [low, lows @ ..] = corners.map(|(a, b)| apply(a, b, Down));
        let [high, highs @ ..] = corners.map(|(a, b)| apply(a, b, Up));
        Self {
            low: lows.iter().fold(low, Float::min),
            high: highs.iter().fold(high, Float::max),
        }
    }
}

impl Add<&Self> for Interval {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        self.low.add_assign_round(&other.low, Down);
        self.high.add_assign_round(&other.high, Up);
        self
    }
}

impl Sub<&Self> for Interval {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        self.low.sub_assign_round(&other.high, Down);
        self.high.sub_assign_round(&other.low, Up);
        self
    }
}

impl Mul<&Self> for Interval {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        // Away from zero the signs tell which corners are extreme, which saves six products of eight.
        if let (Some([near, far]), Some([other_near, other_far])) = (self.ends(), other.ends()) {
            let (mut low, mut high) = (near * other_near, far * other_far);
            if (*near < 0) != (*other_near < 0) {
                (low, high) = (high, low);
            }
            return Self {
                low: rounded(near.prec(), low, Down),
                high: rounded(near.prec(), high, Up),
            };
        }
        self.over_corners(other, |a, b, direction| rounded(a.prec(), a * b, direction))
    }
}

impl Div<&Self> for Interval {
    type Output = Self;
    fn div(self, other: &Self) -> Self {
        if other.contains_zero() {
            return self.whole_line();
        }
        self.over_corners(other, |a, b, direction| rounded(a.prec(), a / b, direction))
    }
}

impl Number for Interval {
    fn constant(&self, value: f64) -> Self {
        Self {
            low: rounded(self.low.prec(), value, Down),
            high: rounded(self.low.prec(), value, Up),
        }
    }
    fn vanishes(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }
    fn approximate(&self) -> f64 {
        self.low.to_f64().midpoint(self.high.to_f64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn coarse_intervals_enclose_exact_arithmetic() {
        fn formula<T: Number>([a, b, c, d]: [T; 4]) -> T {
            (a.clone() * &b - &c) * &(d.clone() - &b) / &(a + &d)
        }
        let mut random = Random::new(3);
        let mut narrow = 0;
        for _ in 0..2000 {
            let inputs = [(); 4].map(|()| Rational::from_f64(random.spread()).unwrap());
            let Interval { low, high } =
                formula(inputs.each_ref().map(|x| Interval::enclosing(x, 8)));
            let exact = formula(inputs);
            assert!(
                low <= exact && exact <= high,
                "{exact} is not in [{low}, {high}]"
            );
            narrow += usize::from(high - low < exact.abs() / 4u32);
        }
        assert!(narrow > 1500, "only {narrow} enclosures say anything");
    }
}
