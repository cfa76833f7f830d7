//! The function as a series: in Chebyshev polynomials on an interval, and in powers on a disc.
//!
//! The variable t runs over [−1, 1] or the unit disc, and x = centre + radius·t.

use crate::certify::uniform::error::FLOOR_BITS;
use crate::error::Error;
use crate::math::ball::Ball;
use crate::math::{Region, fourier};
use crate::scheme::PRECISION;
use crate::targets::Goal;
use rayon::prelude::*;
use rug::{Complex, Float};

/// The terms of the series, and the steps in which the angle of t goes from 0 to π.
pub const TERMS: usize = 2048;
/// The function lies within 2 to this power and its inverse, so that `f64` can steer the fit.
const LARGEST_EXPONENT: i32 = 500;
/// A function whose last coefficients are above this share of the largest is not resolved.
const UNRESOLVED: f64 = 0.05;

/// Which powers a function has, leaving aside 1 and x, which cost no product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parity {
    Even,
    Odd,
    Neither,
}

pub struct Target {
    pub is_interval: bool,
    pub centre: Float,
    pub radius: Float,
    /// The largest coefficient but the constant. All figures below are in this unit.
    pub unit: Float,
    pub coefficients: Vec<Float>,
    /// The largest coefficient from each on, the constant apart, and at least `floor`.
    pub envelope: Vec<f64>,
    /// The error that is not told from 0.
    pub floor: f64,
    /// |f| at each angle.
    pub moduli: Vec<f64>,
    /// The cosine and sine of each angle of the whole circle.
    pub turns: Vec<[f64; 2]>,
    pub parity: Parity,
}

impl Target {
    pub fn new(goal: &Goal) -> Result<Self, Error> {
        let precise = |value| Float::with_val(PRECISION, value);
        let (is_interval, centre, radius) = match goal.domain.region() {
            Region::Interval(a, b) => (
                true,
                precise((a.clone() + b) / 2u32),
                precise((b.clone() - a) / 2u32),
            ),
            Region::Disc(radius) => (false, Float::new(PRECISION), precise(radius.clone())),
        };
        let roots = fourier::roots_of_unity(2 * TERMS, PRECISION);
        let value = |root: &Complex| {
            let t = if is_interval {
                Complex::with_val(PRECISION, root.real())
            } else {
                root.clone()
            };
            // The ball reaches 0 from a point that only rounding has moved off it.
            let x = Ball::of(PRECISION, t * &radius + &centre)
                .widened(&(radius.clone() >> (PRECISION - 16)));
            goal.expression.value(&x).ok()
        };
        let out_of_range = || {
            Error::no_scheme(format!(
                "the function's size in this domain must lie between 2^-{LARGEST_EXPONENT} and 2^{LARGEST_EXPONENT}"
            ))
        };
        let values: Option<Vec<_>> = roots[..=TERMS].par_iter().map(value).collect();
        let values = values.ok_or_else(out_of_range)?;
        // An expression that cancels is known to fewer bits than its size suggests.
        let doubt = values
            .iter()
            .map(Ball::radius)
            .fold(Float::new(53), Float::max)
            << 32u32;
        let mut values: Vec<_> = values.iter().map(|value| value.centre().clone()).collect();
        let moduli: Vec<_> = values
            .iter()
            .map(|value| Float::with_val(53, value.abs_ref()))
            .collect();
        let largest = moduli.iter().fold(Float::new(53), Float::max);
        let is_extreme = |size: &Float| size.get_exp().unwrap_or(0).abs() > LARGEST_EXPONENT;
        if is_extreme(&largest) && largest > doubt || goal.relative && moduli.iter().any(is_extreme)
        {
            return Err(out_of_range());
        }
        // The transform turns the wrong way, which the conjugates make up for.
        let mirrored: Vec<_> = values[1..TERMS].iter().rev().cloned().collect();
        values.iter_mut().for_each(Complex::conj_mut);
        values.extend(mirrored);
        let sums = fourier::transform(values, &roots)
            .into_iter()
            .take(TERMS)
            .enumerate();
        let count = |k: usize| {
            if is_interval && k > 0 {
                TERMS
            } else {
                2 * TERMS
            }
        };
        let mut coefficients: Vec<_> = sums
            .map(|(k, sum)| sum.into_real_imag().0 / count(k))
            .collect();

        let floor = largest.max(&(Float::with_val(53, 1) >> LARGEST_EXPONENT)) >> FLOOR_BITS;
        let floor = floor.max(&doubt);
        let unit = (coefficients[1..].iter()).fold(floor.clone(), |most, c| most.max(&c.as_abs()));
        let floor = (floor / &unit).to_f64();
        for c in &mut coefficients {
            *c /= &unit;
            if *c.as_abs() < floor / 1e6 {
                *c = Float::new(PRECISION);
            }
        }
        let mut envelope = vec![floor; TERMS + 1];
        for k in (0..TERMS).rev() {
            envelope[k] = envelope[k + 1].max(if k > 0 {
                coefficients[k].to_f64().abs()
            } else {
                0.0
            });
        }
        if envelope[3 * TERMS / 4] > UNRESOLVED.max(floor) {
            return Err(Error::no_scheme(format!(
                "the function varies too fast in this domain: its series has not begun to fall at degree {}",
                3 * TERMS / 4
            )));
        }
        let lacks = |first: usize| coefficients[first..].iter().step_by(2).all(Float::is_zero);
        let parity = match (lacks(3), lacks(2)) {
            (true, _) => Parity::Even,
            (_, true) => Parity::Odd,
            _ => Parity::Neither,
        };
        Ok(Self {
            is_interval,
            centre,
            radius,
            coefficients,
            envelope,
            floor,
            moduli: moduli
                .into_iter()
                .map(|modulus| (modulus / &unit).to_f64())
                .collect(),
            turns: roots
                .iter()
                .map(|root| [root.real().to_f64(), root.imag().to_f64()])
                .collect(),
            unit,
            parity,
        })
    }

    /// The last term that is told from 0.
    pub fn degree(&self) -> usize {
        self.envelope
            .iter()
            .rposition(|&size| size > self.floor)
            .unwrap_or(0)
    }
}
