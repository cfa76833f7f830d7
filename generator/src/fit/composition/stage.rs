//! One stage: its polynomial, the scheme that loses least to rounding, and its coefficients in a type.
//!
//! Peaks of the polynomial leave room for the rounding error that the model allows at that place.
//! That is the whole margin, and nothing in it is chosen by hand.

use super::form::{self, FREEDOMS};
use super::remez::{Levelled, minimax};
use crate::certify::uniform::bounded::Rough;
use crate::certify::uniform::rounding::Model;
use crate::certify::uniform::stages::{Range, Stages};
use crate::math::number::{Number, dot, power};
use crate::math::{FloatType, random::Random, series};
use crate::scheme::{PRECISION, Scheme};
use rug::{Float, ops::Pow};

/// The points on each side of a peak at which its allowance is sought.
const NEIGHBOURS: usize = 16;
/// The least depth of a trough without a type: about the root of the rounding error in `f64`.
const SHALLOWEST: f64 = 1e-7;
/// The share of its range by which the last stage may have overshot in `f64`, with room to spare.
const OVERSHOOT: f64 = 1e-11;
/// Few libraries sum in f32 as the model does, so cancellation in a sum is shunned a little.
const SUM_SHARE: f64 = 0.05;

/// The design of stages for one iteration and type.
pub struct Designer<'a> {
    pub stages: Stages<'a>,
    pub scalar: Option<FloatType>,
    /// The model by which schemes are chosen: that of the type, or else of f64.
    pub guide: Model,
}

/// A stage with unrounded coefficients.
pub struct Draft {
    pub levelled: Levelled,
    pub scheme: Scheme<Float>,
    freedoms: Vec<f64>,
}

/// Whether the extremum with this index is a minimum other than the lower end.
pub fn is_trough(index: usize) -> bool {
    index > 0 && index.is_multiple_of(2)
}

pub fn value(q: &Scheme<f64>, y: f64) -> f64 {
    q.run([1.0, y], dot, |left, right| left * right).1[0]
}

/// The scheme in y, from one in y/`scale`. The first factors keep Y itself.
fn in_y<T: Number>(mut scheme: Scheme<T>, scale: &T) -> Scheme<T> {
    scheme.divide_uses(1, scale);
    if !scheme.steps.is_empty() {
        let inverse = scale.constant(1.0) / scale;
        scheme.divide_factors(0, &inverse, &inverse);
    }
    scheme
}

pub fn is_sum<T: Number>(list: &[T]) -> bool {
    list.iter().filter(|c| !c.vanishes()).count() > 1
}

/// Scales each factor that is a sum to about 1 at the largest, which suits the range of f16.
fn sized(mut scheme: Scheme<Float>, ys: &[Float]) -> Scheme<Float> {
    let one = Float::with_val(PRECISION, 1);
    for index in 0..scheme.steps.len() {
        let step = &scheme.steps[index];
        let [left, right] = [&step.left, &step.right].map(|list| {
            let at = |y: &Float| {
                dot(
                    list,
                    &scheme.run([one.clone(), y.clone()], dot, |l, r| l * r).0,
                )
            };
            let exponent = ys.iter().filter_map(|y| at(y).get_exp()).max();
            one.clone()
                << exponent
                    .filter(|_| is_sum(list))
                    .map_or(0, |exponent| exponent - 1)
        });
        scheme.divide_factors(index, &left, &right);
    }
    scheme
}

impl Designer<'_> {
    /// s times the rounding error of q at s.
    pub fn noise(&self, model: &Model, q: &Scheme<Rough>, s: f64) -> f64 {
        let error = model.error(q, &Rough::new(power(s, self.stages.power())), 0.0);
        error.map_or(f64::INFINITY, |error| s * error.largest())
    }

    /// How far rounding can carry the stage past each peak. It is not always at the peak itself
    /// that rounding carries it furthest.
    fn allowances(&self, draft: &Draft) -> Vec<f64> {
        let q = draft.scheme.map(Float::to_f64);
        let (rough, points) = (q.map(|&c| Rough::new(c)), &draft.levelled.points);
        let stage = |s: f64| s * value(&q, power(s, self.stages.power()));
        let allowance = |index: usize| {
            let peak = points[index].to_f64();
            let sides = [index.saturating_sub(1), (index + 1).min(points.len() - 1)];
            let near = |side: usize| {
                let reach = (points[side].to_f64() - peak) / 2.0;
                (0..=NEIGHBOURS).map(move |k| peak + reach * power(k as f64 / NEIGHBOURS as f64, 2))
            };
            let excess =
                |s: f64| self.noise(&self.guide, &rough, s) - (stage(s) - stage(peak)).abs();
            sides
                .into_iter()
                .flat_map(near)
                .map(excess)
                .fold(0.0, f64::max)
        };
        let mut allowances: Vec<_> = (0..points.len()).map(allowance).collect();
        // In a full matrix, rounding also turns the singular vectors, by about its size ν over the
        // depth d of a trough, while lifting the troughs costs about d. The sum is least at √ν.
        let depth = allowances.iter().copied().fold(0.0, f64::max).sqrt();
        let lift = depth - (1.0 - draft.levelled.error.to_f64());
        for k in (0..allowances.len()).filter(|&k| is_trough(k)) {
            allowances[k] = allowances[k].max(lift);
        }
        allowances
    }

    /// A power of two near the largest y, in units of which the freedoms are about 1.
    fn scale(&self, levelled: &Levelled) -> Float {
        let top = levelled.points[levelled.points.len() - 1].clone();
        let y = top.pow(self.stages.power() as u32) * 0.7_f64;
        Float::with_val(PRECISION, 1) << y.get_exp().unwrap_or(0)
    }

    /// The freedoms for which rounding adds least to the error, by a random descent.
    fn quietest(
        &self,
        levelled: &Levelled,
        start: Option<&[f64]>,
        tries: usize,
        random: &mut Random,
    ) -> Vec<f64> {
        let scale = self.scale(levelled);
        let q: Vec<_> = series::dilated(&levelled.q, &scale)
            .iter()
            .map(Float::to_f64)
            .collect();
        let points: Vec<_> = levelled.points.iter().map(Float::to_f64).collect();
        let model = Model {
            sum_unit: self.guide.sum_unit.max(SUM_SHARE * self.guide.unit),
            // The factors are scaled into the type's range afterwards.
            underflow: 0.0,
            largest: f64::MAX,
            ..self.guide
        };
        let cost = |freedoms: &[f64]| {
            let scheme = in_y(form::scheme(&q, freedoms), &scale.to_f64()).map(|&c| Rough::new(c));
            let noises: Vec<_> = points
                .iter()
                .map(|&s| self.noise(&model, &scheme, s))
                .collect();
            Some(dot(&noises, &levelled.weights))
                .filter(|cost| !cost.is_nan())
                .unwrap_or(f64::INFINITY)
        };
        let count = FREEDOMS[(q.len() - 1).ilog2() as usize];
        let descend = |mut best: Vec<f64>, tries: usize, random: &mut Random| {
            let mut least = cost(&best);
            for _ in 0..tries * count {
                let (mut trial, reach) = (best.clone(), power(0.5, random.below(12)));
                match random.below(8) {
                    // A factor without a constant is not rounded at all.
                    0 => trial[random.below(2)] = 0.0,
                    1..4 => trial[random.below(count)] += reach * random.signed(),
                    _ => (trial.iter_mut().filter(|c| **c != 0.0))
                        .for_each(|c| *c += 0.3 * reach * random.signed()),
                }
                let found = cost(&trial);
                if found < least {
                    (best, least) = (trial, found);
                }
            }
            (best, least)
        };
        if let Some(start) = start {
            return descend(start.to_vec(), tries, random).0;
        }
        let mut found: Vec<_> = (0..8)
            .map(|_| {
                descend(
                    (0..count).map(|_| 0.5 * random.signed()).collect(),
                    tries / 2,
                    random,
                )
            })
            .collect();
        found.sort_by(|a, b| a.1.total_cmp(&b.1));
        descend(found.swap_remove(0).0, 2 * tries, random).0
    }

    fn draft_of(&self, levelled: Levelled, freedoms: Vec<f64>) -> Draft {
        let scale = self.scale(&levelled);
        let precise: Vec<_> = freedoms.iter().map(|&c| scale.constant(c)).collect();
        let scheme = in_y(
            form::scheme(&series::dilated(&levelled.q, &scale), &precise),
            &scale,
        );
        let ys: Vec<_> = levelled
            .points
            .iter()
            .map(|s| s.clone().pow(self.stages.power() as u32))
            .collect();
        Draft {
            scheme: sized(scheme, &ys),
            levelled,
            freedoms,
        }
    }

    /// The polynomial of this degree with only the margins that keep it from diverging in `f64`.
    pub fn exact(&self, range: &Range, degree: usize) -> Option<Levelled> {
        let mut argument = self.stages.argument(range);
        argument[1] += (range[1].clone() - &range[0]) * OVERSHOOT;
        let levelled = |lift: f64| {
            let allowance = |k: usize| f64::from(is_trough(k)) * lift;
            let allowances: Vec<_> = (0..degree + 2).map(allowance).collect();
            minimax(&argument, self.stages.power(), degree, &allowances)
        };
        let plain = levelled(0.0)?;
        if plain.error < 1.0 - SHALLOWEST {
            Some(plain)
        } else {
            levelled(SHALLOWEST)
        }
    }

    /// The stage of this degree. The search for its scheme takes `tries` steps for each freedom.
    pub fn draft(
        &self,
        range: &Range,
        degree: usize,
        tries: usize,
        random: &mut Random,
    ) -> Option<Draft> {
        let levelled = self.exact(range, degree)?;
        let freedoms = self.quietest(&levelled, None, tries, random);
        let mut draft = self.draft_of(levelled, freedoms);
        // The margin changes the polynomial, and so the rounding errors, but less each time.
        for round in 0..if self.stages.model.is_some() { 2 } else { 0 } {
            let allowances = self.allowances(&draft);
            let levelled = minimax(
                &self.stages.argument(range),
                self.stages.power(),
                degree,
                &allowances,
            )?;
            let tries = if round == 0 { tries } else { tries / 4 };
            let freedoms = self.quietest(&levelled, Some(&draft.freedoms), tries, random);
            draft = self.draft_of(levelled, freedoms);
        }
        let is_finite = draft.scheme.coefficients().all(Float::is_finite);
        is_finite.then_some(draft)
    }
}
