//! The curves on which an error takes its maximum.

use super::maximum::Piece;
use crate::math::ball::{Ball, up};
use crate::math::{Region, number::Number};
use crate::scheme::PRECISION;
use rug::Float;

/// A curve, with a parameter from 0 to 1.
pub enum Path {
    /// The straight line between two points.
    Line(Ball, Ball),
    /// The upper half of the circle of this radius. An error that is analytic in the disc is
    /// largest on the circle, and with real coefficients the lower half mirrors the upper.
    HalfCircle(Ball),
}

/// The image of a piece, as `centre` + `step`·t for some complex t with |t| ≤ 1.
pub struct Arc {
    pub centre: Ball,
    pub step: Ball,
    /// Half the angle through which it turns, unless it is straight.
    turn: Option<Ball>,
}

/// exp(i·`angle`), for a real angle.
fn turned(angle: &Ball) -> Ball {
    let imaginary = angle.centre().clone().mul_i(false);
    Ball::of(angle.precision(), imaginary.exp_ref()).widened(angle.radius())
}

impl Path {
    pub fn of(region: &Region) -> Self {
        let ball = |value| Ball::rational(PRECISION, value);
        match region {
            Region::Interval(low, high) => Self::Line(ball(low), ball(high)),
            Region::Disc(radius) => Self::HalfCircle(ball(radius)),
        }
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Self::Line(a, b) if a.centre().imag().is_zero() && b.centre().imag().is_zero())
    }

    pub fn point(&self, parameter: &Ball) -> Ball {
        match self {
            Self::Line(from, to) => (to.clone() - from) * parameter + from,
            Self::HalfCircle(radius) => turned(&(Ball::pi(PRECISION) * parameter)) * radius,
        }
    }

    /// `count` + 1 points, both ends included. On a line they crowd at the ends, as errors do.
    pub fn points(&self, count: usize) -> impl Iterator<Item = Ball> {
        (0..=count).map(move |index| {
            let share = index as f64 / count as f64;
            let parameter = match self {
                Self::Line(..) => share * share * (3.0 - 2.0 * share),
                Self::HalfCircle(_) => share,
            };
            self.point(&Ball::of(PRECISION, parameter.min(1.0)))
        })
    }

    /// The points of the angles π·j/`count`: on a line, Chebyshev's.
    pub(super) fn by_angle(&self, count: usize) -> impl Iterator<Item = Ball> {
        (0..=count).map(move |index| {
            let share = Ball::of(PRECISION, index) / &Ball::of(PRECISION, count);
            let Self::Line(..) = self else {
                return self.point(&share);
            };
            let angle = Ball::pi(PRECISION) * &share;
            let cosine = Ball::of(PRECISION, angle.centre().cos_ref()).widened(angle.radius());
            self.point(&((angle.constant(1.0) - &cosine) * &angle.constant(0.5)))
        })
    }

    pub(super) fn arc(&self, piece: &Piece) -> Arc {
        let (centre, half) = (
            self.point(&piece.middle()),
            Ball::of(PRECISION, piece.half_width()),
        );
        let (step, turn) = match self {
            Self::Line(from, to) => ((to.clone() - from) * &half, None),
            Self::HalfCircle(_) => {
                let turn = Ball::pi(PRECISION) * &half;
                (centre.clone() * &turn, Some(turn))
            }
        };
        Arc { centre, step, turn }
    }
}

impl Arc {
    /// The ball of all points with |t| ≤ 2^`doublings`.
    pub fn ball(&self, doublings: u32) -> Ball {
        self.centre
            .clone()
            .widened(&(self.step.largest() << doublings))
    }

    /// t at the `place` from −1 to 1 along the arc. It moves with speed 1.
    pub fn t(&self, place: &Ball) -> Ball {
        self.turn.as_ref().map_or(place.clone(), |turn| {
            let turn = turn.at_precision(place.precision());
            (turned(&(turn.clone() * place)) - &place.constant(1.0)) / &turn
        })
    }

    /// A bound of the second derivative of t by the place.
    pub fn curvature(&self) -> Float {
        self.turn.as_ref().map_or(up(0), Ball::largest)
    }
}
