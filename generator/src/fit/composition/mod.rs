//! Compositions for the polar factor, the sign and inverse roots.
//!
//! Each stage is the minimax fit to 1 on the range that the last one leaves. All that counts of a
//! range is the ratio of its ends, so the best stages for a budget are the best for a smaller one
//! and one more, and dynamic programming chooses the degrees.

mod coefficients;
mod form;
mod remez;
mod stage;

use crate::certify::uniform::error::{Comparison, FLOOR_BITS};
use crate::certify::uniform::rounding::Model;
use crate::certify::uniform::stages::{Range, Stages};
use crate::error::Error;
use crate::math::{FloatType, Region, random::Random};
use crate::scheme::PRECISION;
use crate::scheme::program::{Composition, Iteration, Program};
use crate::targets::bounds::{certified, error_scale};
use crate::targets::{Approximation, Goal};
use rayon::prelude::*;
use remez::Levelled;
use rug::Float;
use stage::Designer;

/// The steps of the search for a stage's scheme, while degrees are chosen and afterwards.
const ROUGH_TRIES: usize = 16;
const FINAL_TRIES: usize = 160;
/// A stage's polynomial has up to this many products, which give the degree 8.
const MOST_STAGE_PRODUCTS: usize = 3;

/// The degrees of q in some stages, with the range that they should leave.
#[derive(Clone)]
struct Plan {
    degrees: Vec<usize>,
    range: Range,
}

impl Plan {
    fn ratio(&self) -> Float {
        self.range[0].clone() / &self.range[1]
    }

    fn error(&self) -> Float {
        (self.range[1].clone() - &self.range[0]) / (self.range[1].clone() + &self.range[0])
    }

    /// The plan with one more stage, if that can be designed and brings the ends closer.
    fn then(&self, designer: &Designer, degree: usize, seed: u64) -> Option<Self> {
        // A range that is narrower still would leave an error below the floor.
        let width = self.error().get_exp().map_or(u32::MAX, i32::unsigned_abs);
        if width.saturating_mul(degree as u32 + 1) > FLOOR_BITS && degree > 1 {
            return None;
        }
        let error = match designer.stages.model {
            Some(_) => {
                designer
                    .draft(&self.range, degree, ROUGH_TRIES, &mut Random::new(seed))?
                    .levelled
                    .error
            }
            None => designer.exact(&self.range, degree)?.error,
        };
        let next = Self {
            degrees: [&self.degrees[..], &[degree]].concat(),
            range: designer.stages.result(&[1 - error.clone(), error + 1]),
        };
        (next.range[0] > 0 && (self.degrees.is_empty() || next.ratio() > self.ratio()))
            .then_some(next)
    }
}

/// The stages of a plan, each on the range that is proved of the last.
fn built(designer: &Designer, start: &Range, degrees: &[usize], seed: u64) -> Option<Program> {
    let (mut range, mut random, mut stages) = (start.clone(), Random::new(seed), Vec::new());
    for (index, &degree) in degrees.iter().enumerate() {
        let is_last = index + 1 == degrees.len();
        let draft = designer.draft(&range, degree, FINAL_TRIES, &mut random)?;
        let q = coefficients::rounded(designer, &draft, is_last, &mut random)?;
        if !is_last {
            range = designer
                .stages
                .image(&q, &range)
                .filter(|range| range[0] > 0)?;
        }
        stages.push(q);
    }
    let iteration = designer.stages.iteration;
    Some(Program::composed(Composition { iteration, stages }))
}

/// Stages of degree 5 for the polar factor, from 2^-`bits` up, with the margins of bf16. Each is scaled so that its
/// range and its image end at 1, so a caller can start at any. It comes with the lower end of its range.
pub fn quintics(bits: u32) -> Result<Vec<(f64, [f64; 3])>, Error> {
    /// From here Newton and Schulz's own step leaves less than the margins do.
    const NEARLY_ONE: f64 = 0.85;
    let (scalar, one) = (Some(FloatType::Bf16), Float::with_val(PRECISION, 1));
    let (guide, iteration) = (Model::new(scalar, true), Iteration::Polar);
    let model = Some(&guide);
    let designer = Designer {
        stages: Stages { iteration, model },
        scalar,
        guide,
    };
    let (mut low, mut random, mut stages) = (one.clone() >> bits, Random::new(0), Vec::new());
    while low < NEARLY_ONE {
        let stalled = || Error::no_scheme("a stage of degree 5 gains nothing in bf16".into());
        let draft = designer.draft(&[low.clone(), one.clone()], 2, ROUGH_TRIES, &mut random);
        let Levelled { q, error, .. } = draft.ok_or_else(stalled)?.levelled;
        let [least, most] = designer.stages.result(&[1 - error.clone(), error + 1]);
        let scaled = |k: usize| (q[k].clone() / &most).to_f64();
        stages.push((low.to_f64(), [0, 1, 2].map(scaled)));
        let next = Some(least / most).filter(|next| *next > low);
        low = next.ok_or_else(stalled)?;
    }
    Ok(stages)
}

/// The products that each stage takes beside those of q, and those that the whole does without.
fn overheads(iteration: Iteration) -> (usize, usize) {
    match iteration {
        Iteration::Polar | Iteration::Sign => (2, 0),
        Iteration::InverseRoot(degree) => {
            // Z·Q is not needed in the first stage, nor M·Q^P in the last.
            let each = (degree.ilog2() + degree.count_ones()) as usize + 1;
            (each, each)
        }
    }
}

/// The best composition with at most so many `products`, or the first that meets the `tolerance`.
pub fn fit(
    goal: &Goal,
    comparison: &Comparison,
    iteration: Iteration,
    products: usize,
    tolerance: Option<f64>,
    progress: &mut dyn FnMut(&str),
) -> Result<Approximation, Error> {
    let Region::Interval(low, high) = goal.domain.region() else {
        return Err(Error::no_scheme("a composition needs an interval".into()));
    };
    let guide = Model::new(goal.scalar, true);
    let model = goal.scalar.map(|_| &guide);
    let designer = Designer {
        stages: Stages { iteration, model },
        scalar: goal.scalar,
        guide,
    };
    let (each, saved) = overheads(iteration);
    Error::check_range(
        "the number of products",
        products,
        each - saved,
        usize::max(products, 64),
    )?;
    let (start, scale) = (designer.stages.start(low, high), error_scale(goal, low));
    if let Some(tolerance) = tolerance {
        let floor = model.map_or((scale.clone() >> (FLOOR_BITS - 16)).to_f64(), |model| {
            model.unit * scale.to_f64()
        });
        if tolerance < floor {
            let name = goal.scalar.map_or("the proof", |scalar| scalar.name());
            return Err(Error::out_of_reach(
                tolerance,
                &format!("{name} does not resolve errors below {floor:.1e}"),
            ));
        }
    }
    let prove = |plan: &Plan| {
        let program = built(&designer, &start, &plan.degrees, goal.seed)?;
        let found = certified(&program, goal, comparison).ok()?;
        Some((found.program.error.clone()?, found))
    };
    // The best plan for each cost, and those that were better than all cheaper ones.
    let mut plans = vec![Some(Plan {
        degrees: Vec::new(),
        range: start.clone(),
    })];
    let (mut records, mut stalled) = (Vec::<Plan>::new(), 0);
    for cost in 1..=products + saved {
        let extend = |own: usize| {
            plans[cost.checked_sub(own + each)?]
                .as_ref()?
                .then(&designer, 1 << own, goal.seed)
        };
        let options: Vec<_> = (0..=MOST_STAGE_PRODUCTS)
            .into_par_iter()
            .filter_map(extend)
            .collect();
        plans.push(
            options
                .into_iter()
                .max_by(|a, b| a.ratio().total_cmp(&b.ratio())),
        );
        let is_record = |plan: &&Plan| {
            (records.last()).is_none_or(|last| {
                plan.error() < last.error() * 0.98_f64 || plan.ratio() > last.ratio() * 1.02_f64
            })
        };
        let Some(plan) = plans[cost].as_ref().filter(is_record) else {
            stalled += 1;
            if stalled > each + MOST_STAGE_PRODUCTS {
                break;
            }
            continue;
        };
        let error = plan.error() * &scale;
        progress(&format!(
            "{} products: the error is about {:.1e}",
            cost - saved,
            error.to_f64()
        ));
        // The estimate is rough in a type, so a near miss is worth the proof.
        let slack = if model.is_some() { 1.3 } else { 1.0 };
        if let Some(tolerance) = tolerance.filter(|&tolerance| error <= slack * tolerance)
            && let Some((_, found)) = prove(plan).filter(|(error, _)| *error <= tolerance)
        {
            return Ok(found);
        }
        records.push(plan.clone());
        stalled = 0;
        if plan.error() < Float::with_val(53, 1) >> (FLOOR_BITS / 2) && tolerance.is_none() {
            break;
        }
    }
    let (error, found) = records.iter().rev().take(3).find_map(prove).ok_or_else(|| {
        let name = goal.scalar.map_or("f64", |scalar| scalar.name());
        Error::no_scheme(format!("no stage stays within the range and precision of {name} on {}; scale the matrix toward 1, or take a wider type", goal.domain))
    })?;
    match tolerance {
        Some(tolerance) if error > tolerance => {
            let (error, count) = (error.to_f64(), found.program.scheme.steps.len());
            Err(Error::out_of_reach(
                tolerance,
                &format!("the least error found is {error:.2e}, with {count} products"),
            ))
        }
        _ => Ok(found),
    }
}
