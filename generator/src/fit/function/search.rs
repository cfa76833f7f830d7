//! The search among schemes with one number of products, by successive halving.
//!
//! All candidates take a few steps, the better half goes on, and each round asks for a closer match
//! of the large coefficients. Later generations start from the best of the earlier ones.

use super::equations::{Candidate, Problem, Weighting};
use super::starts;
use super::target::Parity;
use crate::math::random::Random;
use rayon::prelude::*;

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

/// The share τ of each round.
const SHARES: [f64; 5] = [1.0, 0.1, 1e-2, 1e-4, 1e-6];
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
        problem.descend(
            candidate,
            &Weighting {
                level,
                share,
                grid: None,
            },
            10,
        );
        if !(candidate.score.is_finite() && (candidate.score.max(problem.lowest_level) / level - 1.0).abs() > 0.02) {
            return;
        }
    }
}

fn generation(problem: &Problem, mut candidates: Vec<Candidate>, mut level: f64) -> Vec<Candidate> {
    let steps = knob("STEPS", 10.0) as usize;
    for (round, share) in SHARES.into_iter().enumerate() {
        let share = share * knob("SHARE", 1.0);
        candidates.par_iter_mut().for_each(|candidate| {
            for _ in 0..(2 + round) {
                problem.descend(
                    candidate,
                    &Weighting {
                        level,
                        share,
                        grid: None,
                    },
                    steps,
                );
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
    let small = problem.products < 5;
    let generations = if problem.products < 4 {
        1
    } else if small {
        2
    } else {
        knob("GENS", 3.0) as usize
    };
    for number in 0..generations {
        let start = |index: usize| {
            let parity = if index % 2 == 0 {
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
        let candidates = (0..if small {
            24
        } else {
            knob("POP", 32.0) as usize
        })
            .map(start)
            .collect();
        let hoped = target.envelope[problem.degree + 1].max(1e-3 * target.envelope[problem.degree]);
        let level = elite
            .first()
            .map_or(hoped, |best| best.score.max(problem.lowest_level));
        let found = generation(problem, candidates, level);
        if knob("LOG", 0.0) > 0.0 && !small {
            let degree =
                |e: f64| target.envelope.iter().position(|&s| s <= e).unwrap_or(0) as i32 - 1;
            let all: Vec<_> = found
                .iter()
                .map(|c| {
                    format!(
                        "o{} d{} {:.1e} c{:.0}",
                        c.origin,
                        degree(c.error),
                        c.error,
                        problem.cancellation(c)
                    )
                })
                .collect();
            eprintln!("  K{} {}", problem.products, all.join(" | "));
        }
        elite.extend(found);
        ranked(&mut elite, ELITE);
        progress((number + 1) as f64 / generations as f64);
    }
    elite
}
