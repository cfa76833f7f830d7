//! How far a scheme may be used, and the proof of it.

use crate::certify::Threshold;
use crate::math::interval::short;
use rug::{Float, float::Round};
use std::fmt;

/// The θ of a rung. The error bound is proved for every norm up to it.
///
/// It lies below the certified threshold where rounding errors would grow too large there.
/// It displays as 17 digits, rounded down.
#[derive(Clone, Debug)]
pub struct Reach {
    theta: Float,
    pub proof: Proof,
    /// Whether rounding, and not the tolerance, sets θ.
    pub capped: bool,
}

/// Why the error is within the tolerance.
#[derive(Clone, Debug)]
pub enum Proof {
    /// Majorants of error series, the tightest first.
    Series(Vec<Threshold>),
    /// A `bound` of the error on the segment that ends at `end`, from this many terms.
    Segment {
        end: f64,
        terms: usize,
        bound: Float,
    },
}

impl Reach {
    /// As far as all of these thresholds go.
    pub fn within(mut thresholds: Vec<Threshold>) -> Self {
        thresholds.sort_by(|a, b| a.lower().total_cmp(b.lower()));
        Self {
            theta: thresholds[0].lower().clone(),
            proof: Proof::Series(thresholds),
            capped: false,
        }
    }

    /// The segment that ends at `end`, on which the error is at most `bound`.
    pub fn segment(end: f64, terms: usize, bound: Float) -> Self {
        Self {
            theta: Float::with_val(f64::MANTISSA_DIGITS, end),
            proof: Proof::Segment { end, terms, bound },
            capped: false,
        }
    }

    /// Goes no further than `limit`.
    pub fn cap(&mut self, limit: f64) {
        if self.theta >= limit {
            (self.theta, self.capped) = (Float::with_val(f64::MANTISSA_DIGITS, limit), true);
        }
    }

    /// θ itself.
    pub fn lower(&self) -> &Float {
        &self.theta
    }

    /// β ≤ θ, up to which each error series h also has h̃′(β) ≤ tolerance. As ‖L_h(X, E)‖ is at
    /// most h̃′(‖X‖)·‖E‖, that bounds the error of the scheme's Fréchet derivative.
    ///
    /// It is zero where nothing is proved, as for a scheme that serves a segment only.
    pub fn beta(&self) -> Float {
        let nothing = || Float::new(f64::MANTISSA_DIGITS);
        let Proof::Series(thresholds) = &self.proof else {
            return nothing();
        };
        let reaches = thresholds.iter().map(Threshold::of_derivative);
        reaches.fold(self.theta.clone(), |least, reach| {
            let reach = reach.unwrap_or_else(nothing);
            if reach < least { reach } else { least }
        })
    }

    /// θ rounded toward zero.
    pub fn to_f64(&self) -> f64 {
        self.theta.to_f64_round(Round::Zero)
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&short(&self.theta, Round::Down))
    }
}
