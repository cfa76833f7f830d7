//! Reals of about 106 bits, as the unevaluated sum of two `f64` (Dekker 1971).

use crate::linalg::solve::Pivot;
use core::ops::{Add, AddAssign, Mul, Neg, Sub};
use num_complex::Complex;
use num_traits::Float;

/// The rounded value, and the rest.
#[derive(Clone, Copy, Default)]
pub struct DoubleDouble(pub f64, pub f64);

/// The rounded sum, and its error.
#[inline(always)]
pub fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let (sum, share) = (a + b, (a + b) - a);
    (sum, (a - (sum - share)) + (b - share))
}

impl From<f64> for DoubleDouble {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, low) = (exact_sum(self.0, other.0), exact_sum(self.1, other.1));
        let (sum, rest) = exact_sum(high.0, high.1 + low.0);
        let (sum, rest) = exact_sum(sum, rest + low.1);
        Self(sum, rest)
    }
}

impl AddAssign for DoubleDouble {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        let error = Float::mul_add(self.0, other.0, -product);
        let (sum, rest) = exact_sum(product, error + (self.0 * other.1 + self.1 * other.0));
        Self(sum, rest)
    }
}

/// The real and the imaginary part.
impl Pivot for [DoubleDouble; 2] {
    fn outweighs(self, other: Self) -> bool {
        rounded(self).outweighs(rounded(other))
    }

    /// The quotient in `f64`, and a correction from its remainder.
    fn divided_by(self, divisor: Self) -> Self {
        let quotient = |dividend| {
            let Complex { re, im } = rounded(dividend).divided_by(rounded(divisor));
            [re, im].map(DoubleDouble::from)
        };
        let first = quotient(self);
        let second = quotient(self.minus_product(first, divisor));
        [first[0] + second[0], first[1] + second[1]]
    }

    #[inline]
    fn minus_product(self, [a, b]: Self, [c, d]: Self) -> Self {
        if b.0 == 0.0 && d.0 == 0.0 {
            return [self[0] - a * c, self[1]];
        }
        [self[0] - (a * c - b * d), self[1] - (a * d + b * c)]
    }
}

fn rounded([re, im]: [DoubleDouble; 2]) -> Complex<f64> {
    Complex::new(re.0, im.0)
}
