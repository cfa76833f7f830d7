//! Reals of about 106 bits, as the unevaluated sum of two `f64` (Dekker 1971).

use crate::base::Error;
use crate::base::memory::collected;
use crate::base::simd::Vector;
use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Mul, Neg, Sub};
use num_traits::Float;

/// The rounded value, and the rest.
#[derive(Clone, Copy, Default)]
pub struct DoubleDouble(pub f64, pub f64);

/// A real and an imaginary part.
pub type Number = [DoubleDouble; 2];

#[inline]
pub fn times([a, b]: Number, [c, d]: Number) -> Number {
    if b.0 == 0.0 && d.0 == 0.0 {
        return [a * c, b];
    }
    [a * c - b * d, a * d + b * c]
}

/// The rounded sum, and its error.
#[inline(always)]
pub fn exact_sum<V: Vector>(a: V, b: V) -> (V, V) {
    let sum = a.plus(b);
    let share = sum.minus(a);
    (sum, a.minus(sum.minus(share)).plus(b.minus(share)))
}

pub fn zeros(length: usize) -> Result<Vec<DoubleDouble>, Error> {
    collected(core::iter::repeat_n(DoubleDouble::default(), length))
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
