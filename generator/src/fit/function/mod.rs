//! Fits a scheme to an expression, with one more product at a time.

mod basis;
mod blocks;
mod equations;
mod finish;
mod grid;
mod search;
mod starts;
mod target;

use super::budget::out_of_reach;
use crate::certify::uniform::{error::Comparison, rounding::Model};
use crate::error::Error;
use crate::math::random::Random;
use crate::scheme::program::Program;
use crate::targets::{Approximation, Goal, bounds::certified};
use equations::{Candidate, Problem};
use finish::Proposal;
use grid::Grid;
use rayon::prelude::*;
use std::ops::RangeInclusive;
use target::Target;

pub const MOST_PRODUCTS: usize = 40;
/// With fewer products the blocks reach every polynomial, and with more the search takes too long.
const SEARCHED: RangeInclusive<usize> = 3..=8;
/// The candidates of each search that are finished.
const FINISHED: usize = 2;
/// Another product must lower the error to this share.
const WORTHWHILE: f64 = 0.97;

struct Climb<'a> {
    goal: &'a Goal,
    comparison: &'a Comparison,
    target: &'a Target,
    roundoff: f64,
    random: Random,
    /// The best candidates of the last search, and the rate and amplitude of its problem.
    parents: (Vec<Candidate>, f64, f64),
}

impl Climb<'_> {
    /// The best scheme that the search finds with this many products.
    fn searched(&mut self, products: usize, progress: &mut dyn FnMut(&str)) -> Option<Proposal> {
        let problem = Problem::new(self.target, products, self.roundoff);
        let (mut parents, rate, amplitude) = std::mem::take(&mut self.parents);
        for Candidate { scheme, .. } in &mut parents {
            // The variable S_1 changes with the rate, and the first step stays its square.
            let ratio = problem.rate / rate;
            scheme.divide_uses(1, &ratio.recip());
            scheme.divide_factors(0, &ratio, &ratio);
            scheme.outputs[0]
                .iter_mut()
                .for_each(|c| *c *= amplitude / problem.amplitude);
        }
        let found = search::best_candidates(&problem, &parents, &mut self.random, &mut |share| {
            progress(&format!(
                "{products} products: {:.0}% of the search is done",
                100.0 * share
            ));
        });
        let finish = |candidate: &Candidate| {
            finish::proposal(&problem, candidate, self.goal.relative)
        };
        let proposals: Vec<_> = found.par_iter().take(FINISHED).map(finish).collect();
        self.parents = (found, problem.rate, problem.amplitude);
        proposals
            .into_iter()
            .min_by(|a, b| a.score.total_cmp(&b.score))
    }

    fn certified(&self, proposal: &Proposal) -> Result<Approximation, Error> {
        certified(
            &Program::plain(proposal.scheme.clone()),
            self.goal,
            self.comparison,
        )
    }
}

/// The bound that a fit is judged by.
fn promise(found: &Approximation) -> f64 {
    (found.program.error.as_ref()).map_or(f64::INFINITY, |error| {
        error.to_f64_round(rug::float::Round::Up)
    })
}

/// The best scheme with at most so many `products`, or the first that meets the `tolerance`.
pub fn fit(
    goal: &Goal,
    comparison: &Comparison,
    products: usize,
    tolerance: Option<f64>,
    progress: &mut dyn FnMut(&str),
) -> Result<Approximation, Error> {
    let target = &Target::new(goal)?;
    let roundoff = goal
        .scalar
        .map_or(0.0, |scalar| Model::new(Some(scalar), true).unit);
    let largest = target.moduli.iter().copied().fold(0.0, f64::max);
    let to_user = if goal.relative {
        largest.recip()
    } else {
        target.unit.to_f64()
    };
    // No polynomial of a degree has an error below half of a later coefficient.
    let least_error = |degree: usize| target.envelope[degree + 1] * to_user / 2.0;
    let (floor, rounding) = (4.0 * target.floor * to_user, roundoff * largest * to_user);
    if let Some(tolerance) = tolerance {
        let least = least_error(blocks::degree(MOST_PRODUCTS));
        if let Some(scalar) = goal.scalar.filter(|_| tolerance < rounding) {
            return Err(out_of_reach(
                tolerance,
                &format!("rounding the result to {scalar} alone costs {rounding:.1e}"),
            ));
        } else if tolerance < floor {
            return Err(out_of_reach(
                tolerance,
                &format!("errors below {floor:.1e} are not told from 0"),
            ));
        } else if tolerance < least {
            return Err(out_of_reach(
                tolerance,
                &format!("{MOST_PRODUCTS} products leave an error above {least:.1e}"),
            ));
        }
    }
    let wanted = tolerance.unwrap_or_else(|| {
        least_error(blocks::degree(products)) * 2.0 * Grid::new(target, 2, goal.relative).heaviest
    });
    // The search is skipped where even its highest degree would not do.
    let searches = least_error(1 << SEARCHED.end()) <= wanted.max(floor).max(rounding);
    let mut climb = Climb {
        goal,
        comparison,
        target,
        roundoff,
        random: Random::new(goal.seed),
        parents: Default::default(),
    };
    let mut best: Option<Approximation> = None;
    let (mut unproved, mut refusal) = (Vec::<Proposal>::new(), None);
    for count in 0..=products {
        let degree = blocks::degree(count);
        let is_last = count == products || degree >= target.degree();
        let is_needed = match tolerance {
            Some(tolerance) => least_error(degree) <= tolerance,
            None => is_last || count <= *SEARCHED.end() || least_error(degree) < 100.0 * rounding,
        };
        let mut proposals = Vec::new();
        if is_needed || is_last {
            proposals.push(blocks::proposal(target, count, goal.relative, roundoff));
        }
        if searches && SEARCHED.contains(&count) && degree < target.degree() {
            proposals.extend(climb.searched(count, progress));
        }
        proposals.retain(|proposal| proposal.score.is_finite());
        let least = proposals
            .iter()
            .map(|proposal| proposal.error)
            .fold(f64::INFINITY, f64::min);
        if least.is_finite() {
            progress(&format!("{count} products: the error is about {least:.1e}"));
        }
        // Where rounding is all that is left, more products cannot help.
        let is_last = is_last || least <= floor.max(rounding / 8.0);
        unproved.extend(proposals);
        unproved.sort_by(|a, b| a.score.total_cmp(&b.score));
        for proposal in std::mem::take(&mut unproved) {
            // Estimates of rounding are rough, so in a type each near miss is proved and compared.
            let bar = best.as_ref().map_or(f64::INFINITY, promise) * WORTHWHILE;
            let is_due = match tolerance {
                Some(tolerance) => proposal.error <= tolerance || is_last && best.is_none(),
                None => is_last || proposal.error < 30.0 * rounding,
            };
            let may_win = if goal.scalar.is_some() {
                proposal.error < bar
            } else {
                best.is_none() || tolerance.is_some()
            };
            if !is_due {
                unproved.push(proposal);
            } else if may_win {
                match climb.certified(&proposal) {
                    Ok(found)
                        if tolerance.is_some_and(|tolerance| promise(&found) <= tolerance) =>
                    {
                        return Ok(found);
                    }
                    Ok(found) if promise(&found) < bar => best = Some(found),
                    Ok(_) => {}
                    Err(error) => refusal = refusal.or(Some(error)),
                }
            }
        }
        if is_last {
            break;
        }
    }
    match (best, tolerance) {
        (Some(found), None) => Ok(found),
        (Some(found), Some(tolerance)) => {
            let (error, count) = (promise(&found), found.program.scheme.steps.len());
            Err(out_of_reach(
                tolerance,
                &format!("the least error found is {error:.2e}, with {count} products"),
            ))
        }
        (None, _) => Err(refusal.unwrap_or_else(|| {
            let name = goal.scalar.map_or("f64", |scalar| scalar.name());
            Error::no_scheme(format!("every scheme that was found may overflow {name}"))
        })),
    }
}
