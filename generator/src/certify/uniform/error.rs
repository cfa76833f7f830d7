//! The largest error of a scheme against an expression, in exact arithmetic.
//!
//! On each piece of the path the error is a Taylor model. Cauchy's estimate bounds what the
//! function's series leaves out. Between two samples a distance h apart, a polynomial exceeds the
//! larger of them by at most h²/8 times its second derivative.

use super::maximum::{Estimate, maximum};
use super::path::{Arc, Path};
use super::taylor_model::{self, combination, weighted_norm};
use crate::error::Error;
use crate::math::ball::{BOUND_BITS, Ball, infinity, up};
use crate::math::expression::Expression;
use crate::math::interval::rounded;
use crate::math::number::Number;
use crate::scheme::{Scheme, expansion};
use rug::{Float, float::Round::Down};

/// The search ends when the two bounds agree to this many bits.
const SHARPNESS: u32 = 10;
/// An error this many bits below the function is not told from 0.
pub const FLOOR_BITS: u32 = 256;
const FEWEST_TERMS: usize = 12;
const MOST_TERMS: usize = 100;
const SAMPLE_BITS: u32 = 64;
const MOST_SAMPLES: f64 = 64.0;
/// About the most products of balls that a proof may take: a minute or so.
const MOST_WORK: usize = 100_000_000;

/// What a scheme p is compared with.
pub struct Comparison {
    /// f, or for the relative error 1/f.
    expression: Expression,
    relative: bool,
}

/// A model of an analytic function on an arc, whose remainder is at most `allowed`. `series` takes the centre,
/// the step and the number of terms.
pub(super) fn cauchy_model(
    series: impl Fn(&Ball, &Ball, usize) -> Option<Vec<Ball>>,
    arc: &Arc,
    allowed: &Float,
) -> Option<Vec<Ball>> {
    // With |f| ≤ M for |t| ≤ R, the terms from N on add at most 2M/R^N.
    let option = |doublings: u32| {
        let bound = series(&arc.ball(doublings), &arc.step, 1)?[0].largest() << 1u32;
        let bits = (bound.clone() / allowed).get_exp().unwrap_or(0).max(0) as usize;
        let terms = bits.div_ceil(doublings as usize).max(FEWEST_TERMS);
        Some((terms, bound, doublings))
    };
    let options = [2, 4, 7].into_iter().filter_map(option);
    let (terms, bound, doublings) = options.min_by_key(|option| option.0)?;
    if terms > MOST_TERMS {
        return None;
    }
    let mut model = series(&arc.centre, &arc.step, terms)?;
    model[0] = (model[0].clone()).widened(&(bound >> (doublings as usize * terms)));
    Some(model)
}

impl Comparison {
    pub fn new(function: &Expression, relative: bool) -> Self {
        let expression = if relative {
            function.reciprocal()
        } else {
            function.clone()
        };
        Self {
            expression,
            relative,
        }
    }

    /// The expression that must be analytic on the domain.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// What turns a difference from f into the error, on a ball.
    pub fn weight(&self, x: &Ball) -> Option<Ball> {
        if self.relative {
            self.expression.value(x).ok()
        } else {
            Some(x.constant(1.0))
        }
    }

    /// The error from models of p and of the expression.
    pub(super) fn error(&self, p: Vec<Ball>, other: Vec<Ball>, terms: usize) -> Vec<Ball> {
        let signs = [1.0, -1.0].map(|sign| p[0].constant(sign));
        if self.relative {
            let one = vec![signs[0].clone()];
            combination(&signs, &[taylor_model::product(&p, &other, terms), one])
        } else {
            combination(&signs, &[p, other])
        }
    }

    /// Bounds of the error on an arc. `approximant` takes the expression's model, and returns its own and the
    /// terms that the error keeps. `flat` holds all values of the expression there, if they hardly differ.
    pub(super) fn on_arc(
        &self,
        (arc, flat): (&Arc, Option<&Ball>),
        slack: &Float,
        approximant: impl Fn(&[Ball]) -> Option<(Vec<Ball>, usize)>,
    ) -> Option<Estimate> {
        let mut allowed = slack.clone() >> 3u32;
        if self.relative {
            allowed *= self.expression.value(&arc.centre).ok()?.largest();
        }
        let series =
            |centre: &Ball, step: &Ball, terms| self.expression.series(centre, step, terms).ok();
        let other = flat
            .map(|all| vec![all.clone()])
            .or_else(|| cauchy_model(series, arc, &allowed))?;
        let (p, terms) = approximant(&other)?;
        let (error, distance) = taylor_model::split(&self.error(p, other, terms), SAMPLE_BITS);
        let bend = weighted_norm(&error, |k| k * k.saturating_sub(1));
        let bend = up(&weighted_norm(&error, |k| k) * &arc.curvature() + &bend);
        let wanted = (bend.clone() / slack)
            .sqrt()
            .to_f64()
            .clamp(1.0, MOST_SAMPLES);
        let count = (wanted as usize).next_power_of_two();
        let (mut lower, mut upper) = (up(0), up(0));
        for index in 0..=count {
            let t = arc.t(&Ball::of(
                SAMPLE_BITS,
                (2 * index) as f64 / count as f64 - 1.0,
            ));
            let value = error
                .iter()
                .rev()
                .fold(t.constant(0.0), |sum, c| sum * &t + c);
            (lower, upper) = (lower.max(&value.smallest()), upper.max(&value.largest()));
        }
        let between = up(&bend / &up(2 * count * count));
        Some(Estimate {
            lower: rounded(BOUND_BITS, &lower - &distance, Down),
            upper: up(&up(&upper + &between) + &distance),
        })
    }

    /// Enclosures of the error and of the expression at points of `path`.
    fn samples(&self, scheme: &Scheme<Float>, path: &Path, count: usize) -> Vec<[Ball; 2]> {
        let scheme = taylor_model::enclosed(scheme);
        let sample = |x: Ball| {
            let other = self.expression.value(&x).ok()?;
            let mut error = self.error(
                taylor_model::run(&scheme, vec![x], 1),
                vec![other.clone()],
                1,
            );
            Some([error.swap_remove(0), other])
        };
        path.points(count).filter_map(sample).collect()
    }

    /// An error that the scheme is proved to reach at one of `count` + 1 points.
    pub fn sampled_error(&self, scheme: &Scheme<Float>, path: &Path, count: usize) -> Float {
        let samples = self.samples(scheme, path, count);
        (samples.iter()).fold(up(0), |most, [error, _]| most.max(&error.smallest()))
    }

    /// Bounds of the largest error of the first output on `path`. The expression is analytic there.
    pub fn largest_error(&self, scheme: &Scheme<Float>, path: &Path) -> Result<Estimate, Error> {
        let no_bound = |reason: &str| Error::NoBound {
            reason: reason.to_owned(),
        };
        let degree = expansion::degree(scheme).min(MOST_TERMS);
        let (mut seen, mut size) = (up(0), up(1) >> 1000u32);
        for [error, other] in self.samples(scheme, path, 96) {
            size = size.max(&if self.relative {
                up(1)
            } else {
                other.largest()
            });
            if error.largest() > 1e300 {
                return Err(no_bound("the scheme's error is above 1e300 in this domain"));
            }
            // Splitting cannot remove the radius that the error has at a point.
            size = size.max(&(error.radius().clone() << (FLOOR_BITS + 16)));
            seen = seen.max(&error.smallest());
        }
        let scheme = taylor_model::enclosed(scheme);
        let bits = -(seen.clone() / &size)
            .get_exp()
            .unwrap_or(-(FLOOR_BITS as i32));
        let terms = (bits.max(0) as usize / 3).clamp(FEWEST_TERMS, MOST_TERMS);
        let work = terms * (terms * (scheme.steps.len() + self.expression.size()) / 2 + 100)
            + terms * scheme.coefficients().filter(|c| !c.vanishes()).count();
        let found = maximum(seen, MOST_WORK / work, |piece, lower| {
            let slack = (lower.clone() >> SHARPNESS).max(&(size.clone() >> FLOOR_BITS));
            let arc = path.arc(piece);
            let estimate = self.on_arc((&arc, None), &slack, |other| {
                // A term of the scheme that is dropped must be as small as one of the function's.
                let bits = -(slack.clone() / weighted_norm(other, |_| 1))
                    .get_exp()
                    .unwrap_or(0);
                let terms = (bits.max(0) as usize / 4)
                    .min(degree + 1)
                    .clamp(other.len(), MOST_TERMS);
                let x = vec![arc.centre.clone(), arc.step.clone()];
                Some((taylor_model::run(&scheme, x, terms), terms))
            });
            let unknown = Estimate {
                lower: up(0),
                upper: infinity(),
            };
            (estimate.unwrap_or(unknown), slack)
        });
        if found.upper < 1e300 {
            Ok(found)
        } else {
            Err(no_bound(
                "the function or the scheme varies too fast in this domain",
            ))
        }
    }
}
