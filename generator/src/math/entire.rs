//! The entire functions that approximants imitate: their series and their growth.

use crate::math::series;
use rug::{Float, Rational, float::Round::Up};

/// An entire function with rational Taylor coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EntireFunction {
    Exp,
    Cos,
    Sin,
    /// cosh √x.
    CoshRoot,
    /// cos √x.
    CosRoot,
    /// sin √x / √x.
    SincRoot,
}

impl EntireFunction {
    /// The first `terms` Taylor coefficients.
    pub fn series(self, terms: usize) -> Vec<Rational> {
        let alternate = |first| {
            let halved = series::exponential(2 * terms).into_iter().skip(first);
            series::dilated(&halved.step_by(2).collect::<Vec<_>>(), &Rational::from(-1))
        };
        let every_other = |first| {
            let signed = |(k, c): (usize, Rational)| match (k + 4 - first) % 4 {
                0 => c,
                2 => -c,
                _ => Rational::new(),
            };
            series::exponential(terms)
                .into_iter()
                .enumerate()
                .map(signed)
                .collect()
        };
        match self {
            Self::Exp => series::exponential(terms),
            Self::Cos => every_other(0),
            Self::Sin => every_other(1),
            Self::CoshRoot => series::exponential(2 * terms)
                .into_iter()
                .step_by(2)
                .collect(),
            Self::CosRoot => alternate(0),
            Self::SincRoot => alternate(1),
        }
    }

    /// An upper bound of the modulus for |z| ≤ `radius`.
    pub fn bound(self, radius: &Float) -> Float {
        let mut bound = radius.clone();
        if self.takes_root() {
            bound.sqrt_round(Up);
        }
        bound.exp_round(Up);
        bound
    }

    /// A radius well past any threshold of an approximant with this many coefficients.
    pub fn outer_radius(self, coefficients: usize) -> Float {
        let radius = Float::with_val(64, 4 * coefficients);
        if self.takes_root() {
            radius.square()
        } else {
            radius
        }
    }

    fn takes_root(self) -> bool {
        matches!(self, Self::CoshRoot | Self::CosRoot | Self::SincRoot)
    }
}
