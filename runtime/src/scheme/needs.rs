//! Whether the evaluator can walk custom tables, and what it needs for that.
//!
//! A scheme is *plain* if it is one stage of at most five products, has no constant terms, and adds
//! its last product to a single output as it is. All the generator's rungs are. They take no more
//! slots than their function does, and only they run in the small kernels and on a GPU.

use super::evaluate::{slots, stages};
use crate::backend::BASIS;
use crate::base::Error;
use crate::base::entry::Real;
use matfun_tables::{Ladders, LogPade, Rung, Scheme};

/// A chain of more stages, counted with their repeats, is taken for one that never ends.
const MOST_STAGES: u32 = 1024;

/// The most slots of any scheme that is not plain, or 0 if all are.
pub fn general_slots<R: Real>(ladders: &Ladders<R>) -> Result<usize, Error> {
    let sound = |pade: &LogPade<R>| pade.theta < R::ONE && !pade.terms.is_empty();
    let singles = [ladders.exp, ladders.cos, ladders.sinc, ladders.unitary];
    let singles = singles
        .into_iter()
        .chain(ladders.phi.iter().copied())
        .flatten();
    let pairs = [ladders.wave, ladders.unitary_wave].into_iter().flatten();
    let mut most = 0;
    for (rung, outputs) in singles
        .map(|rung| (rung, 1))
        .chain(pairs.map(|rung| (rung, 2)))
    {
        if !is_well_formed(rung, outputs) {
            return Err(Error::Tables);
        }
        if !is_plain(&rung.scheme) {
            most = most.max(slots(&rung.scheme));
        }
    }
    ladders
        .log
        .iter()
        .all(sound)
        .then_some(most)
        .ok_or(Error::Tables)
}

fn is_well_formed<R: Real>(Rung { scheme, theta, .. }: &Rung<R>, outputs: usize) -> bool {
    let square = [R::ZERO, R::ONE];
    (*theta * *theta).is_normal()
        && (scheme.steps.first())
            .is_some_and(|step| !step.solves && step.left == square && step.right == square)
        && is_walkable(scheme, outputs)
}

/// Whether the scheme ends, in this many outputs, and each of its lists fits the basis.
pub fn is_walkable<R: Real>(scheme: &Scheme<R>, outputs: usize) -> bool {
    let sum =
        |list: &[R], terms: usize| list.len() == terms + 2 && list.iter().all(|c| c.is_finite());
    let mut runs = 0_u32;
    stages(scheme).all(|stage| {
        runs = runs.saturating_add(stage.repeats);
        (1..=MOST_STAGES).contains(&stage.repeats)
            && runs <= MOST_STAGES
            && (stage.steps.iter().enumerate())
                .all(|(index, step)| sum(step.left, index) && sum(step.right, index))
            && stage.outputs.len() == if stage.next.is_some() { 1 } else { outputs }
            && stage
                .outputs
                .iter()
                .all(|output| sum(output, stage.steps.len()))
    })
}

fn is_plain<R: Real>(scheme: &Scheme<R>) -> bool {
    let (products, factors) = (
        scheme.steps.len(),
        scheme.steps.iter().flat_map(|step| [step.left, step.right]),
    );
    products <= BASIS.len()
        && scheme.repeats == 1
        && scheme.next.is_none()
        && !scheme.steps.iter().any(|step| step.solves)
        && factors
            .chain(scheme.outputs.iter().copied())
            .all(|list| list[0] == R::ZERO)
        && (products == 1 || scheme.outputs.len() > 1 || scheme.outputs[0][products + 1] == R::ONE)
}
