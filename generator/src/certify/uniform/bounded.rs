//! The numbers in which rounding errors are bounded: balls for a proof, and rough ones for a search.

use crate::math::ball::Ball;
use crate::math::number::Number;
use std::ops::{Add, Div, Mul, Sub};

/// A number with a radius.
pub trait Bounded: Number {
    /// An upper bound of the modulus.
    fn size(&self) -> Self;
    /// An enclosure of all numbers within `distance`.
    fn within(&self, distance: &Self) -> Self;
    fn is_below(&self, limit: f64) -> bool;
}

impl Bounded for Ball {
    fn size(&self) -> Self {
        Ball::of(self.precision(), self.largest())
    }
    fn within(&self, distance: &Self) -> Self {
        self.clone().widened(&distance.largest())
    }
    fn is_below(&self, limit: f64) -> bool {
        self.largest() < limit
    }
}

/// A real centre and a radius in `f64`. It ignores its own rounding, so it is fast and proves nothing.
#[derive(Clone, Copy)]
pub struct Rough(f64, f64);

impl Rough {
    pub fn new(value: f64) -> Self {
        Self(value, 0.0)
    }

    pub fn largest(&self) -> f64 {
        self.0.abs() + self.1
    }
}

impl Add<&Self> for Rough {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub<&Self> for Rough {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        Self(self.0 - other.0, self.1 + other.1)
    }
}

impl Mul<&Self> for Rough {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        Self(
            self.0 * other.0,
            self.largest() * other.1 + self.1 * other.0.abs(),
        )
    }
}

impl Div<&Self> for Rough {
    type Output = Self;
    fn div(self, other: &Self) -> Self {
        let quotient = self.0 / other.0;
        Self(
            quotient,
            (self.1 + quotient.abs() * other.1) / (other.0.abs() - other.1).max(0.0),
        )
    }
}

impl Number for Rough {
    fn constant(&self, value: f64) -> Self {
        Self::new(value)
    }
    fn vanishes(&self) -> bool {
        self.largest() == 0.0
    }
    fn approximate(&self) -> f64 {
        self.0
    }
}

impl Bounded for Rough {
    fn size(&self) -> Self {
        Self::new(self.largest())
    }
    fn within(&self, distance: &Self) -> Self {
        Self(self.0, self.1 + distance.largest())
    }
    fn is_below(&self, limit: f64) -> bool {
        self.largest() < limit
    }
}
