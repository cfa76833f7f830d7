//! The real sets on which a rational function is fitted: an interval, or a half-line.

use super::domain::{Domain, Region, infinite_sign, malformed, number};
use crate::error::Error;
use rug::{Float, Rational};
use std::fmt;

/// The numbers origin + direction·t, for t from 0 to the width.
#[derive(Clone, Debug)]
pub struct Span {
    pub origin: Rational,
    /// 1 or −1.
    pub direction: i32,
    /// A half-line has none.
    pub width: Option<Rational>,
    /// The lower and the upper end, as they were written.
    pub texts: [String; 2],
}

/// Where a span ends.
#[derive(Clone, Debug)]
pub enum End {
    /// The span lies on this side of the number.
    At(Rational, i32),
    /// It runs from the number to infinity, in this direction.
    Beyond(Rational, i32),
}

impl Span {
    pub fn new(low: &str, high: &str) -> Result<Self, Error> {
        let (direction, (origin, text)) = match [low, high].map(infinite_sign) {
            [None, Some(1)] => (1, number(low)?),
            [Some(-1), None] => (-1, number(high)?),
            [None, None] => {
                let domain = Domain::interval(low, high)?;
                let (Region::Interval(low, high), [from, to]) = (domain.region(), domain.texts())
                else {
                    unreachable!("an interval has two ends");
                };
                return Ok(Self {
                    origin: low.clone(),
                    direction: 1,
                    width: Some(high.clone() - low),
                    texts: [from.clone(), to.clone()],
                });
            }
            _ => return Err(malformed("a half-line is A,inf or -inf,B".to_owned())),
        };
        Ok(Self {
            origin,
            direction,
            width: None,
            texts: if direction > 0 {
                [text, "inf".into()]
            } else {
                ["-inf".into(), text]
            },
        })
    }

    /// That at the origin, and the other.
    pub fn ends(&self) -> [End; 2] {
        let far = match &self.width {
            Some(width) => End::At(self.origin.clone() + width, -1),
            None => End::Beyond(self.origin.clone(), self.direction),
        };
        [End::At(self.origin.clone(), self.direction), far]
    }

    /// The width, or for a half-line a length on which its origin can be told from its neighbours.
    pub fn length(&self) -> Rational {
        (self.width.clone()).unwrap_or_else(|| self.origin.clone().abs().max(1.into()))
    }

    /// The point with these odds, which run from 0 at the origin to infinity at the other end. It is a
    /// Möbius map, so a rational function of the odds is one of the same type in x.
    pub fn point<T>(&self, odds: T) -> T
    where
        T: Clone
            + std::ops::Add<Float, Output = T>
            + std::ops::Mul<Float, Output = T>
            + std::ops::Div<Output = T>,
    {
        let precise = |value: &Rational| Float::with_val(EXACT_BITS, value);
        let share = match self.width {
            Some(_) => odds.clone() / (odds + precise(&1.into())),
            None => odds,
        };
        share * (precise(&self.length()) * self.direction) + precise(&self.origin)
    }
}

/// More than any fit works with.
const EXACT_BITS: u32 = 2048;

impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}]", self.texts.join(", "))
    }
}
