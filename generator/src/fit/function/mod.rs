//! Fits a scheme to an expression, with one more product at a time.

mod basis;
mod blocks;
mod equations;
mod finish;
mod grid;
mod search;
mod starts;
mod target;

use crate::certify::uniform::{error::Comparison, rounding::Model};
use crate::error::Error;
use crate::math::random::Random;
use crate::scheme::program::Program;
use crate::targets::{Approximation, Goal, bounds::certified};
use equations::{Candidate, Problem};
use finish::Proposal;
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
/// Within this factor of the unit roundoff, a scheme with more products may well be worse.
const NEAR_ROUNDING: f64 = 100.0;
/// A tolerance of this share of the function's size must hold in f64. A finer one is taken to be
/// meant for wider arithmetic, as a sound scheme's bound on rounding may be 10⁴ roundoffs.
const WITHIN_F64: f64 = 1e-11;
const REMEDY: &str = "try --scalar f64, a narrower domain or an absolute error";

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
        let problem = Problem::new(self.target, products, self.goal.relative, self.roundoff);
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
        let finish =
            |candidate: &Candidate| finish::proposal(&problem, candidate, self.goal.relative);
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

/// Whether a relative fit meets the tolerance, and in f64 too where that should be enough.
pub fn meets(found: &Approximation, tolerance: f64) -> bool {
    let rounded = found.error_with_rounding().unwrap_or(f64::INFINITY);
    promise(found) <= tolerance && (tolerance < WITHIN_F64 || rounded <= tolerance)
}

/// Refuses a fit whose relative error may be 1 or more in its type, which 0 would match.
fn with_a_digit(found: Approximation, goal: &Goal) -> Result<Approximation, Error> {
    let error = found.error_with_rounding().unwrap_or(f64::INFINITY);
    if !goal.relative || error < 1.0 {
        return Ok(found);
    }
    let name = goal.scalar.map_or("f64", |scalar| scalar.name());
    Err(Error::no_scheme(format!(
        "the fit breaks down: in {name} the best scheme found may have a relative error of \
         {error:.1e}, so no digit is right; {REMEDY}"
    )))
}

/// What no scheme can beat, in the units of the user's error.
struct Limits<'a> {
    target: &'a Target,
    /// What turns an error in the target's unit into at most the user's.
    to_user: f64,
    /// The error that is not told from 0.
    floor: f64,
    /// What rounding the result to the scalar type costs, or 0.
    rounding: f64,
    /// The function's size, which is 1 for a relative error.
    size: f64,
}

impl<'a> Limits<'a> {
    fn new(target: &'a Target, relative: bool, roundoff: f64) -> Self {
        let largest = target.moduli.iter().copied().fold(0.0, f64::max);
        let to_user = if relative {
            largest.recip()
        } else {
            target.unit.to_f64()
        };
        Self {
            target,
            to_user,
            floor: 4.0 * target.floor * to_user,
            rounding: roundoff * largest * to_user,
            size: largest * to_user,
        }
    }

    /// No polynomial of a degree has an error below half of a later coefficient.
    fn least_error(&self, degree: usize) -> f64 {
        self.target.envelope[degree + 1] * self.to_user / 2.0
    }

    /// Whether a scheme that meets the tolerance also does so in f64, where f64 should be enough.
    /// Fails if rounding alone exceeds it, as more products would only cancel more.
    fn meets_in_f64(&self, found: &Approximation, tolerance: f64) -> Result<bool, Error> {
        let Some((_, bounds)) = &found.proved else {
            return Ok(false);
        };
        if tolerance < WITHIN_F64 * self.size || bounds.with_rounding <= tolerance {
            return Ok(true);
        }
        if bounds.rounding < tolerance {
            return Ok(false);
        }
        let why = format!(
            "{} products meet it in exact arithmetic, but rounding in f64 may cost {:.1e}; {REMEDY}",
            found.program.scheme.steps.len(),
            bounds.rounding.to_f64()
        );
        Err(Error::out_of_reach(tolerance, &why))
    }

    /// Refuses at once what no search could find.
    fn check(&self, tolerance: f64, goal: &Goal) -> Result<(), Error> {
        let (floor, rounding, least) = (
            self.floor,
            self.rounding,
            self.least_error(blocks::degree(MOST_PRODUCTS)),
        );
        let why = match goal.scalar {
            Some(scalar) if tolerance < rounding / 2.0 => {
                format!("rounding the result to {scalar} alone costs up to {rounding:.1e}")
            }
            _ if tolerance < floor => format!("errors below {floor:.1e} are not told from 0"),
            _ if tolerance < least => {
                format!("{MOST_PRODUCTS} products leave an error above {least:.1e}")
            }
            _ => return Ok(()),
        };
        Err(Error::out_of_reach(tolerance, &why))
    }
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
    let limits = Limits::new(target, goal.relative, roundoff);
    if let Some(tolerance) = tolerance {
        limits.check(tolerance, goal)?;
    }
    // The search is skipped where even its highest degree could not match the blocks.
    let searched_degree = 1 << SEARCHED.end();
    let searches = match tolerance {
        Some(tolerance) => limits.least_error(searched_degree) <= tolerance,
        None => goal.scalar.is_some() || blocks::degree(products) < searched_degree / 2,
    };
    let mut climb = Climb {
        goal,
        comparison,
        target,
        roundoff,
        random: Random::new(goal.seed),
        parents: Default::default(),
    };
    let (mut best, mut refusal) = (None::<Approximation>, None);
    let mut waiting = Vec::<Proposal>::new();
    for count in 0..=products {
        let degree = blocks::degree(count);
        let is_last = count == products || degree >= target.degree();
        let blocks_may_do = match tolerance {
            Some(tolerance) => limits.least_error(degree) <= tolerance,
            None => {
                count <= *SEARCHED.end()
                    || limits.least_error(degree) < NEAR_ROUNDING * limits.rounding
            }
        };
        let mut proposals = Vec::new();
        if blocks_may_do || is_last {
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
        let is_last = is_last || least <= limits.floor.max(limits.rounding);
        waiting.extend(proposals);
        waiting.sort_by(|a, b| a.score.total_cmp(&b.score));
        for proposal in std::mem::take(&mut waiting) {
            let bar = best.as_ref().map_or(f64::INFINITY, promise) * WORTHWHILE;
            let is_due = match tolerance {
                Some(tolerance) => proposal.error <= tolerance,
                None => proposal.error < NEAR_ROUNDING * limits.rounding,
            };
            // Without a type the best score wins. With one, only the proofs can tell.
            let may_win = best.is_none()
                || goal.scalar.is_some() && proposal.error < bar
                || tolerance.is_some() && is_due;
            if !(is_due || is_last) {
                waiting.push(proposal);
            } else if may_win {
                match climb.certified(&proposal) {
                    Ok(found)
                        if tolerance.is_some_and(|tolerance| promise(&found) <= tolerance) =>
                    {
                        if limits.meets_in_f64(&found, tolerance.unwrap_or_default())? {
                            return Ok(found);
                        }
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
        (Some(found), None) => with_a_digit(found, goal),
        (Some(found), Some(tolerance)) => {
            let (error, count) = (promise(&found), found.program.scheme.steps.len());
            Err(Error::out_of_reach(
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
