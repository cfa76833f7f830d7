//! The search among schemes with one number of products, by successive halving.
//!
//! All candidates take a few STEPS, the better half goes on, and each round asks for a closer match
//! of the large coefficients. Later generations start from the best of the earlier ones.

use super::equations::{Candidate, Problem};
use super::starts;
use super::target::Parity;
use crate::math::random::Random;
use rayon::prelude::*;

/// The share τ of each round.
const SHARES: [f64; 5] = [1.0, 0.1, 1e-2, 1e-4, 1e-6];
/// The steps of a descent, after which its penalties are brought up to date.
const STEPS: usize = 10;
/// The candidates that are kept.
const ELITE: usize = 4;

fn ranked(candidates: &mut Vec<Candidate>, kept: usize) {
    candidates.retain(|candidate| candidate.score.is_finite());
    candidates.sort_by(|a, b| a.score.total_cmp(&b.score));
    candidates.truncate(kept);
}

/// Descends at the level of the candidate's own error, until the two agree.
pub fn settle(problem: &Problem, candidate: &mut Candidate, share: f64, rounds: usize) {
    for _ in 0..rounds {
        let level = candidate.score.max(problem.lowest_level);
        problem.descend(candidate, &problem.weighting(level, share), STEPS);
        if !(candidate.score.is_finite()
            && (candidate.score.max(problem.lowest_level) / level - 1.0).abs() > 0.02)
        {
            return;
        }
    }
}

fn generation(problem: &Problem, mut candidates: Vec<Candidate>, mut level: f64) -> Vec<Candidate> {
    for (round, share) in SHARES.into_iter().enumerate() {
        candidates.par_iter_mut().for_each(|candidate| {
            for _ in 0..(2 + round) {
                problem.descend(candidate, &problem.weighting(level, share), STEPS);
            }
        });
        let kept = candidates.len().div_ceil(2).max(2);
        ranked(&mut candidates, kept);
        level = candidates
            .first()
            .map_or(level, |best| best.score.max(problem.lowest_level));
    }
    candidates
        .par_iter_mut()
        .for_each(|candidate| settle(problem, candidate, 1e-8, 8));
    candidates
}

/// The best schemes that are found, from `parents` with one product less.
pub fn best_candidates(
    problem: &Problem,
    parents: &[Candidate],
    random: &mut Random,
    progress: &mut dyn FnMut(f64),
) -> Vec<Candidate> {
    let (target, mut elite) = (problem.target, Vec::<Candidate>::new());
    let (generations, population) = match problem.products {
        ..4 => (1, 24),
        4 => (2, 24),
        _ => (3, 32),
    };
    for number in 0..generations {
        let start = |index: usize| {
            let parity = if index.is_multiple_of(2) {
                target.parity
            } else {
                Parity::Neither
            };
            match index % 3 {
                0 if !elite.is_empty() => starts::shaken(&elite[random.below(elite.len())], random),
                1 if !parents.is_empty() => {
                    starts::grown(&parents[random.below(parents.len())], random)
                }
                _ => starts::fresh(problem, parity, random),
            }
        };
        let candidates = (0..population).map(start).collect();
        let hoped = target.envelope[problem.degree + 1].max(1e-3 * target.envelope[problem.degree]);
        let level = elite
            .first()
            .map_or(hoped, |best| best.score.max(problem.lowest_level));
        elite.extend(generation(problem, candidates, level));
        ranked(&mut elite, ELITE);
        progress((number + 1) as f64 / generations as f64);
    }
    elite
}
