//! Upper bounds of reals that are not negative, in arithmetic that rounds to nearest.

use core::hint::black_box;
use core::ops::{Add, Mul};
use num_traits::Float;

/// u, the largest relative error of one rounding.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// η. An underflow errs by at most u·η, so one η covers all that go into an entry.
pub const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// A number that is at least the quantity meant. Infinity and NaN prove nothing, and fail every `<`.
#[derive(Clone, Copy)]
pub struct Bound(pub f64);

impl Bound {
    /// A bound of what gave this value after at most six roundings, of which none magnifies an underflow.
    #[inline(always)]
    pub fn above(rounded: f64) -> Self {
        Self(rounded * (1.0 + 8.0 * ROUNDOFF) + UNDERFLOW)
    }

    /// 1/(1 − self), the sum of its powers.
    #[inline]
    pub fn geometric_sum(self) -> Self {
        if self.0 < 1.0 {
            Self::above(1.0 / (1.0 - self.0))
        } else {
            Self(f64::INFINITY)
        }
    }

    /// The library's root is only a proposal. As rounding is monotone, the comparison proves it.
    #[inline]
    pub fn root(self) -> Self {
        let root = Self::above(Float::sqrt(self.0));
        if root.0 * root.0 > self.0 {
            root
        } else {
            Self(f64::INFINITY)
        }
    }

    /// The better of two bounds of one quantity.
    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(Float::min(self.0, other.0))
    }

    /// A bound of both quantities. It keeps NaN, whose bits are above those of every number.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        let bits = |bound: Self| bound.0.abs().to_bits();
        Self(f64::from_bits(bits(self).max(bits(other))))
    }
}

impl Add for Bound {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::above(self.0 + other.0)
    }
}

impl Mul for Bound {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::above(self.0 * other.0)
    }
}

/// Whether this thread rounds to nearest and keeps subnormal numbers. Code in another language may have changed that.
#[inline]
pub fn is_standard_arithmetic() -> bool {
    let (one, least) = (black_box(1.0), black_box(UNDERFLOW));
    let is_nearest = one + ROUNDOFF / 2.0 == 1.0 && one - ROUNDOFF / 4.0 == 1.0;
    is_nearest && black_box(least / 2.0) * 2.0 == UNDERFLOW
}
