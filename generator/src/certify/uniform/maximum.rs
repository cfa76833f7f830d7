//! The maximum of a function on [0, 1], by branch and bound.

use crate::math::ball::{Ball, infinity, up};
use crate::scheme::PRECISION;
use rayon::prelude::*;
use rug::Float;

/// The search starts from 2 to this power pieces.
const FIRST_DEPTH: u32 = 4;
/// Deep enough for an interval whose ends differ by 2^200.
const LAST_DEPTH: u32 = 260;

/// A part of [0, 1], halved `depth` times.
pub struct Piece {
    middle: Float,
    depth: u32,
}

impl Piece {
    pub fn middle(&self) -> Ball {
        Ball::of(PRECISION, &self.middle)
    }

    pub fn half_width(&self) -> Float {
        up(1) >> (self.depth + 1)
    }

    fn halves(&self) -> [Self; 2] {
        let quarter = self.half_width() >> 1u32;
        [
            self.middle.clone() - &quarter,
            self.middle.clone() + &quarter,
        ]
        .map(|middle| Self {
            middle,
            depth: self.depth + 1,
        })
    }
}

/// Two numbers between which a maximum lies.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub lower: Float,
    pub upper: Float,
}

/// The maximum, from an `estimate` for each piece. That gets the largest lower bound so far, which
/// starts as `lower`, and also returns by how much the piece's upper bound may exceed the largest.
///
/// After about `most_pieces` the bounds are returned as they are, which is still proved.
pub fn maximum(
    mut lower: Float,
    most_pieces: usize,
    estimate: impl Fn(&Piece, &Float) -> (Estimate, Float) + Sync,
) -> Estimate {
    let whole = Piece {
        middle: Float::with_val(PRECISION, 0.5),
        depth: 0,
    };
    let mut pieces = (0..FIRST_DEPTH).fold(vec![whole], |pieces, _| {
        pieces.iter().flat_map(Piece::halves).collect()
    });
    let (mut upper, mut spent) = (-infinity(), 0);
    while !pieces.is_empty() {
        let found: Vec<_> = pieces
            .par_iter()
            .map(|piece| estimate(piece, &lower))
            .collect();
        for (estimate, _) in &found {
            if estimate.lower > lower {
                lower = estimate.lower.clone();
            }
        }
        let is_open = |(estimate, slack): &(Estimate, Float)| {
            !estimate.upper.is_finite()
                || Float::with_val(PRECISION, &estimate.upper - &lower) > *slack
        };
        spent += pieces.len();
        let open = found.iter().filter(|found| is_open(found)).count();
        let goes_on =
            spent + 2 * open <= most_pieces && pieces[0].depth < LAST_DEPTH && lower < infinity();
        let mut next = Vec::new();
        for (piece, found) in pieces.iter().zip(found) {
            if goes_on && is_open(&found) {
                next.extend(piece.halves());
            } else if found.0.upper.is_nan() {
                upper = infinity();
            } else if found.0.upper > upper {
                upper = found.0.upper;
            }
        }
        pieces = next;
    }
    Estimate { lower, upper }
}
