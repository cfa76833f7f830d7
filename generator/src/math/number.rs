//! What the series and the solver ask of a number.

use rug::{Complex, Float, Rational};
use std::ops::{Add, Div, Mul, Sub};

/// A number with the four operations, exact or rounded.
pub trait Number:
    Clone
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    /// A finite `value` at the precision of `self`.
    fn constant(&self, value: f64) -> Self;

    /// Whether this is exactly zero.
    fn vanishes(&self) -> bool;

    /// An `f64` near the real part.
    fn approximate(&self) -> f64;

    /// Adds `left · right`.
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self = left.clone() * right + &*self;
    }
}

impl Number for f64 {
    fn constant(&self, value: f64) -> Self {
        value
    }
    fn vanishes(&self) -> bool {
        *self == 0.0
    }
    fn approximate(&self) -> f64 {
        *self
    }
}

impl Number for f32 {
    fn constant(&self, value: f64) -> Self {
        value as f32
    }
    fn vanishes(&self) -> bool {
        *self == 0.0
    }
    fn approximate(&self) -> f64 {
        f64::from(*self)
    }
}

impl Number for Float {
    fn constant(&self, value: f64) -> Self {
        Float::with_val(self.prec(), value)
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn approximate(&self) -> f64 {
        self.to_f64()
    }
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self += left * right;
    }
}

impl Number for Complex {
    fn constant(&self, value: f64) -> Self {
        Complex::with_val(self.prec(), value)
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn approximate(&self) -> f64 {
        self.real().to_f64()
    }
}

impl Number for Rational {
    fn constant(&self, value: f64) -> Self {
        Rational::from_f64(value).expect("constants are finite")
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn approximate(&self) -> f64 {
        self.to_f64()
    }
}

/// The inner product of two lists, neither empty.
pub fn dot<T: Number>(left: &[T], right: &[T]) -> T {
    // Four independent sums keep the processor's pipeline full.
    let mut sums = [(); 4].map(|()| left[0].constant(0.0));
    let length = left.len().min(right.len());
    let ((lefts, left_rest), (rights, right_rest)) = (
        left[..length].as_chunks::<4>(),
        right[..length].as_chunks::<4>(),
    );
    for (left, right) in lefts.iter().zip(rights) {
        for lane in 0..4 {
            sums[lane].add_product(&left[lane], &right[lane]);
        }
    }
    let [mut sum, second, third, fourth] = sums;
    for (a, b) in left_rest.iter().zip(right_rest) {
        sum.add_product(a, b);
    }
    (sum + &second) + &(third + &fourth)
}

/// base^exponent by repeated multiplication, which unlike `powi` is the same on every machine.
pub fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}

/// Adds `factor · source` to `target`, as far as both reach.
pub fn add_multiple<T: Number>(target: &mut [T], factor: &T, source: &[T]) {
    if !factor.vanishes() {
        for (entry, term) in target.iter_mut().zip(source) {
            entry.add_product(factor, term);
        }
    }
}
