//! Closed discs in the complex plane, with every operation rounded outward.
//!
//! A result that is exact keeps the radius 0, so exact zeros can be told from small numbers.

use super::interval::rounded;
use super::number::Number;
use rug::float::Round::{Down, Nearest, Up};
use rug::float::{Constant, Special};
use rug::ops::{AddAssignRound, AssignRound, MulAssignRound, SubAssignRound};
use rug::{Complex, Float, Rational};
use std::cmp::Ordering::{self, Equal};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The bits of a radius, or of any other upper bound that need not be sharp.
pub const BOUND_BITS: u32 = 60;

/// `value` rounded up to a bound.
pub fn up<T>(value: T) -> Float
where
    Float: AssignRound<T, Round = rug::float::Round, Ordering = Ordering>,
{
    rounded(BOUND_BITS, value, Up)
}

/// The bound that says nothing.
pub fn infinity() -> Float {
    Float::with_val(BOUND_BITS, Special::Infinity)
}

/// |z|, rounded in the given direction.
fn modulus(z: &Complex, direction: rug::float::Round) -> Float {
    if z.imag().is_zero() {
        return rounded(BOUND_BITS, &*z.real().as_abs(), direction);
    }
    let [mut sum, other] = [z.real(), z.imag()].map(|part| {
        let mut square = rounded(BOUND_BITS, &*part.as_abs(), direction);
        square.square_round(direction);
        square
    });
    sum.add_assign_round(other, direction);
    sum.sqrt_round(direction);
    sum
}

/// An enclosure of a complex number. One that is not finite encloses every number.
#[derive(Clone, Debug)]
pub struct Ball {
    centre: Complex,
    radius: Float,
}

impl Ball {
    /// The ball about a `centre` that was rounded to nearest, as `rounding` tells, and that was
    /// within `radius` of the truth before.
    pub fn new(centre: Complex, rounding: (Ordering, Ordering), mut radius: Float) -> Self {
        if rounding != (Equal, Equal) {
            let exponent = centre.real().get_exp().max(centre.imag().get_exp());
            if let Some(exponent) = exponent {
                radius.add_assign_round(up(1) << (exponent - centre.prec().0 as i32), Up);
            }
            // This covers an underflow too.
            radius.next_up();
        }
        Self { centre, radius }
    }

    /// The narrowest ball of `precision` bits about a value that MPC rounds correctly.
    pub fn of<T>(precision: u32, value: T) -> Self
    where
        Complex: AssignRound<
                T,
                Round = (rug::float::Round, rug::float::Round),
                Ordering = (Ordering, Ordering),
            >,
    {
        let (centre, rounding) = Complex::with_val_round(precision, value, (Nearest, Nearest));
        Self::new(centre, rounding, up(0))
    }

    pub fn rational(precision: u32, value: &Rational) -> Self {
        Self::of(precision, value)
    }

    pub fn pi(precision: u32) -> Self {
        Self::of(precision, Constant::Pi)
    }

    /// The same enclosure with a centre of this many bits.
    pub fn at_precision(&self, precision: u32) -> Self {
        Self::of(precision, &self.centre).widened(&self.radius)
    }

    pub fn precision(&self) -> u32 {
        self.centre.prec().0
    }

    pub fn centre(&self) -> &Complex {
        &self.centre
    }

    pub fn radius(&self) -> &Float {
        &self.radius
    }

    /// The centre, as an exact number.
    pub fn midpoint(&self) -> Self {
        Self {
            centre: self.centre.clone(),
            radius: up(0),
        }
    }

    pub fn widened(mut self, extra: &Float) -> Self {
        self.radius.add_assign_round(extra, Up);
        self
    }

    pub fn is_finite(&self) -> bool {
        self.radius.is_finite() && self.centre.real().is_finite() && self.centre.imag().is_finite()
    }

    /// An upper bound of the modulus; never NaN.
    pub fn largest(&self) -> Float {
        if !self.is_finite() {
            return infinity();
        }
        up(&modulus(&self.centre, Up) + &self.radius)
    }

    /// A lower bound of the modulus; never NaN.
    pub fn smallest(&self) -> Float {
        let mut bound = modulus(&self.centre, Down);
        bound.sub_assign_round(&self.radius, Down);
        if self.is_finite() && bound > 0 {
            bound
        } else {
            up(0)
        }
    }

    /// Bounds of the real part, at the precision of the centre; never NaN.
    pub fn real_ends(&self) -> [Float; 2] {
        if !self.is_finite() {
            return [-infinity(), infinity()];
        }
        let (real, bits) = (self.centre.real(), self.precision());
        [
            rounded(bits, real - &self.radius, Down),
            rounded(bits, real + &self.radius, Up),
        ]
    }

    /// Whether the ball certainly holds 0.
    pub fn holds_zero(&self) -> bool {
        modulus(&self.centre, Up) <= self.radius
    }

    /// Whether a ball without 0 may hold a negative number.
    pub fn meets_negative_axis(&self) -> bool {
        *self.centre.real() < 0 && *self.centre.imag().as_abs() <= self.radius
    }

    fn conjugate(&self) -> Self {
        Self {
            centre: self.centre.clone().conj(),
            radius: self.radius.clone(),
        }
    }

    fn product(&self, other: &Self) -> Self {
        let mut radius = up(0);
        if !other.radius.is_zero() {
            radius = self.largest();
            radius.mul_assign_round(&other.radius, Up);
        }
        if !self.radius.is_zero() {
            radius.add_assign_round(&modulus(&other.centre, Up) * &self.radius, Up);
        }
        let (centre, rounding) = Complex::with_val_round(
            self.precision(),
            &self.centre * &other.centre,
            (Nearest, Nearest),
        );
        Self::new(centre, rounding, radius)
    }
}

impl Add<&Self> for Ball {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        let rounding = (self.centre).add_assign_round(&other.centre, (Nearest, Nearest));
        Self::new(self.centre, rounding, self.radius).widened(&other.radius)
    }
}

impl Sub<&Self> for Ball {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        let rounding = (self.centre).sub_assign_round(&other.centre, (Nearest, Nearest));
        Self::new(self.centre, rounding, self.radius).widened(&other.radius)
    }
}

impl Neg for Ball {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.centre = -self.centre;
        self
    }
}

impl Mul<&Self> for Ball {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        self.product(other)
    }
}

impl Div<&Self> for Ball {
    type Output = Self;
    fn div(self, other: &Self) -> Self {
        let least = other.smallest();
        if least.is_zero() {
            return self.widened(&infinity());
        }
        // MPC's own quotient can take very long if the parts differ much in size.
        let divisor = other.midpoint();
        let quotient = if divisor.centre.imag().is_zero() {
            Self::of(self.precision(), &self.centre / divisor.centre.real())
        } else {
            let norm = Self::of(self.precision(), divisor.centre.norm_ref());
            self.midpoint() * &divisor.conjugate() / &norm
        };
        // (a + α)/(b + β) − a/b = (α − β·a/b)/(b + β).
        let spread = up(&quotient.largest() * &other.radius + &self.radius);
        quotient.widened(&up(&spread / &least))
    }
}

impl Number for Ball {
    fn constant(&self, value: f64) -> Self {
        Self::of(self.precision(), value)
    }
    fn vanishes(&self) -> bool {
        self.radius.is_zero() && self.centre.is_zero()
    }
    fn approximate(&self) -> f64 {
        self.centre.real().to_f64()
    }
    fn add_product(&mut self, left: &Self, right: &Self) {
        if !right.vanishes() {
            *self = left.product(right) + &*self;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn coarse_balls_enclose_the_arithmetic_of_their_points() {
        fn formula<T: Number>([a, b, c, d]: [T; 4]) -> T {
            (a.clone() * &b - &c) * &(d.clone() - &b) / &(a + &d)
        }
        let (mut random, mut narrow) = (Random::new(3), 0);
        for case in 0..3000 {
            let (radius, share) = ([0.0, 1e-2][case % 2], [0.0, 1.0, 1.0][case % 3]);
            let centres = [(); 4].map(|()| (random.spread(), share * random.spread()));
            let ball = formula(centres.map(|centre| Ball::of(10, centre).widened(&up(radius))));
            let truth: Complex = formula(centres.map(|centre| {
                let turn = Complex::with_val(300, (0.0, 4.0 * random.signed())).exp();
                turn * radius + Complex::with_val(300, centre)
            }));
            let distance = Float::with_val(300, (truth.clone() - ball.centre()).abs_ref());
            assert!(distance <= *ball.radius(), "{truth} is not in {ball:?}");
            narrow += usize::from(ball.smallest() * 2u32 > ball.largest());
        }
        assert!(narrow > 2500, "only {narrow} enclosures say anything");
    }
}
