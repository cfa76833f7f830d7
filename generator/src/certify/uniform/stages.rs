//! The error of a composition, from the range of each stage on the range of the last.
//!
//! Every stage is s ↦ s·q(s^P), and should bring s near 1. For the polar factor and the sign, s is
//! a singular value or the modulus of an eigenvalue, and P is 2. For an inverse root, s^P is an
//! eigenvalue of M, and s − 1 is the relative error of Z.

use super::maximum::{Estimate, maximum};
use super::path::Path;
use super::rounding::{self, Model};
use super::taylor_model::{self, product};
use crate::math::ball::{Ball, infinity, up};
use crate::math::interval::rounded;
use crate::math::number::Number;
use crate::scheme::program::{Composition, Iteration, binary_power};
use crate::scheme::{PRECISION, Scheme, expansion};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

/// Enough for a stage of degree 17 to be exact.
const TERMS: usize = 20;
/// The ends of a range are sharp to this many bits, as later stages magnify what is lost.
const SHARPNESS: u32 = 50;
const MOST_PIECES: usize = 4000;
/// A composition has diverged where s is larger.
const LARGEST: f64 = 1e150;

/// The least and the largest s.
pub type Range = [Float; 2];

/// The range times any factor within `roundings` units of 1.
fn stretched(range: &Range, roundings: usize, model: Option<&Model>) -> Range {
    let unit = Ball::of(PRECISION, 1).widened(&up(model.map_or(0.0, |model| model.unit)));
    let factor = (0..roundings).fold(unit.constant(1.0), |factor, _| factor * &unit);
    let ends = |end: &Float| (factor.clone() * &Ball::of(PRECISION, end)).real_ends();
    let ([low, _], [_, high]) = (ends(&range[0]), ends(&range[1]));
    [low, high]
}

/// The stages of one iteration, in exact arithmetic or in a model of rounding.
#[derive(Clone, Copy)]
pub struct Stages<'a> {
    pub iteration: Iteration,
    pub model: Option<&'a Model>,
}

impl Stages<'_> {
    /// The P of s·q(s^P).
    pub fn power(&self) -> usize {
        match self.iteration {
            Iteration::InverseRoot(degree) => degree,
            _ => 2,
        }
    }

    fn is_root(&self) -> bool {
        matches!(self.iteration, Iteration::InverseRoot(_))
    }

    /// The range of s on the domain. With rounding, X may have been normalised in the type, which
    /// rounds the norm and the quotient.
    pub fn start(&self, low: &Rational, high: &Rational) -> Range {
        let mut range = [rounded(PRECISION, low, Down), rounded(PRECISION, high, Up)];
        if !self.is_root() {
            return stretched(&range, 2, self.model);
        }
        range[0].root_round(self.power() as u32, Down);
        range[1].root_round(self.power() as u32, Up);
        range
    }

    /// The range on which a stage is evaluated. A rounded Y = s²·(1 + δ) is the exact one of a
    /// neighbouring s, which lies within ⅝·u of it.
    pub fn argument(&self, range: &Range) -> Range {
        let share = self.model.filter(|_| !self.is_root()).map(|model| Model {
            unit: 0.625 * model.unit,
            ..*model
        });
        stretched(range, 1, share.as_ref())
    }

    /// The range of the next s, from that of s·Q: the step back from the neighbouring s, and the
    /// last product. The P roundings of M·Q^P count as one of s.
    pub fn result(&self, range: &Range) -> Range {
        stretched(&self.argument(range), 1, self.model)
    }

    /// A bound of s times the rounding error of Q, on a ball.
    fn noise(&self, q: &Scheme<Ball>, s: &Ball) -> Float {
        let Some(model) = self.model else {
            return up(0);
        };
        let s = s.at_precision(rounding::BITS);
        let raised = |base: &Ball| binary_power(base, self.power(), |a, b| a * &b);
        let y = raised(&s);
        let Some(error) = model.error(q, &y, if self.is_root() { 0.0 } else { model.underflow })
        else {
            return infinity();
        };
        let value = taylor_model::run(q, vec![y], 1)
            .swap_remove(0)
            .widened(&error.largest());
        let is_in_range = if self.is_root() {
            // The margin of 2 is for the roundings of the powers themselves.
            let is_normal =
                |v: Ball| v.smallest() > 2.0 * model.smallest && v.largest() < model.largest / 2.0;
            let ends = [value.smallest(), value.largest()].map(|end| Ball::of(rounding::BITS, end));
            let next = [s.smallest(), s.largest()].map(|end| Ball::of(rounding::BITS, end));
            (ends.iter().zip(next))
                .all(|(q, s)| is_normal(raised(q)) && is_normal(raised(&(s * q))))
        } else {
            (value * &s).largest() < model.largest / 2.0
        };
        if !is_in_range {
            return infinity();
        }
        up(&(error * &s).largest() + &up(2.0 * model.underflow))
    }

    /// A model of s·q(s^P).
    fn run(&self, q: &Scheme<Ball>, s: Vec<Ball>) -> Vec<Ball> {
        let y = binary_power(&s, self.power(), |a, b| product(&a, &b, TERMS));
        product(&s, &taylor_model::run(q, y, TERMS), TERMS)
    }

    /// The range of s after the stage `q`; `None` if it may overflow.
    pub fn image(&self, q: &Scheme<Float>, range: &Range) -> Option<Range> {
        if self.model.is_some_and(|model| !model.holds(q)) {
            return None;
        }
        let [low, high] = self.argument(range).map(|end| Ball::of(PRECISION, end));
        let path = Path::Line(low, high);
        let (enclosed, coarse) = (
            taylor_model::enclosed(q),
            q.map(|c| Ball::of(rounding::BITS, c)),
        );
        let values = path
            .points(16)
            .map(|s| self.run(&enclosed, vec![s]).swap_remove(0));
        let mut values: Vec<_> = values.map(|value| value.centre().real().clone()).collect();
        values.sort_by(Float::total_cmp);
        let (least, most) = (&values[0], &values[values.len() - 1]);
        if !(*least > -LARGEST && *most < LARGEST) {
            return None;
        }
        let scale = (most.clone() - least).min(&least.as_abs());
        let slack = (scale >> SHARPNESS).max(&(most.clone().abs() >> 300u32));
        let largest = |sign: f64| {
            let found = maximum(-infinity(), MOST_PIECES, |piece, _| {
                let arc = path.arc(piece);
                let model = self.run(&enclosed, vec![arc.centre.clone(), arc.step.clone()]);
                let (top, place) = peak(&model, sign);
                let at_peak = self.noise(&coarse, &(place * &arc.step + &arc.centre));
                let [lower, _] = top.real_ends();
                let [_, upper] = top.widened(&self.noise(&coarse, &arc.ball(0))).real_ends();
                let lower = lower + &at_peak;
                (Estimate { lower, upper }, (at_peak >> 5u32).max(&slack))
            });
            Some(found.upper).filter(|upper| *upper < LARGEST)
        };
        Some(self.result(&[-largest(-1.0)?, largest(1.0)?]))
    }

    /// A bound of how far the stage's s is from that of exact arithmetic, if it was within `before`.
    fn deviation(&self, q: &Scheme<Float>, [range, image]: [&Range; 2], before: &Float) -> Float {
        let argument = self.argument(range);
        let ball = |end: &Float| Ball::of(PRECISION, end);
        let width = |range: &Range| ball(&range[1]) - &ball(&range[0]);
        let (path, coarse) = (
            Path::Line(ball(&argument[0]), ball(&argument[1])),
            q.map(|c| Ball::of(rounding::BITS, c)),
        );
        let noise = maximum(up(0), MOST_PIECES / 4, |piece, _| {
            let arc = path.arc(piece);
            let [lower, upper] = [&arc.centre, &arc.ball(0)].map(|s| self.noise(&coarse, s));
            (
                Estimate {
                    lower: lower.clone(),
                    upper,
                },
                lower,
            )
        });
        // By Markov's inequality, the slope is at most the squared degree times this ratio.
        let degree = up(&up(expansion::degree(q)) * &up(self.power()) + &up(1));
        let slope = up(&up(degree.square_ref()) * &(width(image) / &width(&argument)).largest());
        let shift = up(before + &distance(range, &argument));
        up(&up(&slope * &shift + &noise.upper) + &distance(image, &self.result(image)))
    }

    /// Bounds of |result − 1| for x from `low` to `high`, which for an inverse root is the relative
    /// error, and of the result's distance from that of exact arithmetic. `None` if the composition
    /// may diverge or leave the type's range.
    pub fn largest_errors(
        &self,
        composition: &Composition,
        low: &Rational,
        high: &Rational,
    ) -> Option<[Float; 2]> {
        let start = self.start(low, high);
        let (mut range, mut deviation) = (start.clone(), up(0));
        for q in &composition.stages {
            let image = self.image(q, &range)?;
            if self.model.is_some() {
                deviation = self.deviation(q, [&range, &image], &deviation);
            }
            range = image;
            // Z is s over the first s, and must be a normal number too.
            let overflows = |model: &Model| {
                range[1].clone() / &start[0] > model.largest / 4.0
                    || range[0].clone() / &start[1] < 4.0 * model.smallest
            };
            if self.is_root() && self.model.is_some_and(overflows) {
                return None;
            }
        }
        // Z and M are rounded apart, and no later stage sees that. Each stage rounds Z once, and
        // undoing the rounding of s takes a little more than another unit.
        let drift = if self.is_root() {
            2 * composition.stages.len() + 1
        } else {
            0
        };
        let last = stretched(&range, drift, self.model);
        let error = up(1 - &last[0]).max(&up(&last[1] - 1));
        Some([error, up(&deviation + &distance(&range, &last))])
    }
}

/// How far the ends of a range have been moved out.
fn distance(inner: &Range, outer: &Range) -> Float {
    up(&inner[0] - &outer[0]).max(&up(&outer[1] - &inner[1]))
}

/// An enclosure of the maximum of `sign` times a real model on [−1, 1], and a place near it.
fn peak(model: &[Ball], sign: f64) -> (Ball, Ball) {
    let (mut exact, distance) = taylor_model::split(model, PRECISION);
    let rest = taylor_model::weighted_norm(&exact, |k| usize::from(k > 2));
    let number = |value: f64| model[0].constant(value);
    exact.resize(3, number(0.0));
    let [c0, c1, c2] = [0, 1, 2].map(|k| number(sign) * &exact[k]);
    let (slope, bend) = (c1.centre().real(), c2.centre().real());
    let place = if *bend < 0 && slope.clone().abs() < bend.clone() * -2 {
        c1.clone() / &(number(-2.0) * &c2)
    } else {
        number(if *slope < 0 { -1.0 } else { 1.0 })
    };
    let top = (c2 * &place + &c1) * &place + &c0;
    (top.widened(&rest).widened(&distance), place)
}
