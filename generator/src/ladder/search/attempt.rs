//! One seeded attempt: from nothing to an optimised scheme.
//!
//! High orders are out of reach of random starts. So an attempt solves for a modest order, in Bader's shape,
//! one of Sastre's or the general form, or squares a scheme with one product fewer. It optimises at a loose
//! tolerance, where the landscape is gentle, and then tightens it. The merit is θ/(noise/θ)^(1/8), where noise
//! is a smooth model of the rounding error. Last the contact is made exact, and its order raised while each step
//! costs under 0.5% of the merit.

use crate::fit::optimiser::{Candidate, Optimiser};
use crate::fit::{optimiser::objective::Objective, solver};
use crate::math::random::Random;
use crate::scheme::{Step, forms::Form};
use crate::targets::catalogue::Family;

/// Random starts of the solver in one attempt.
const STARTS: usize = 12;
/// The highest order that random starts reach often enough.
const EASY_ORDER: usize = 19;

/// How the attempt with this seed set out, and its result unless no start converged.
pub fn attempt(
    family: &Family,
    objective: &Objective,
    tolerance: f64,
    seed: u64,
) -> (String, Option<Candidate>) {
    let mut random = Random::new(seed);
    let loose = 1.0 / (1u64 << (8 + 4 * random.below(6))) as f64;
    let (method, start) = match family.doubling {
        Some(doubling) if objective.products >= 4 && random.below(6) == 0 => {
            let half = Objective::new(family, objective.products - 1);
            let (method, start) = solved(&half, &mut random);
            let start = start.map(|start| Optimiser::new(&half).climb(start, loose));
            let ratio = objective.scale / half.scale / 2.0;
            (
                format!("doubled {method}"),
                start.map(|start| doubled(start, doubling, ratio)),
            )
        }
        _ => solved(objective, &mut random),
    };
    let optimiser = Optimiser::new(objective);
    let optimise = |start| {
        let rough = optimiser.follow(optimiser.climb(start, loose), loose, tolerance);
        optimiser.finish(rough, tolerance)
    };
    (method, start.map(optimise))
}

/// A solution of a random form at a random order.
fn solved(objective: &Objective, random: &mut Random) -> (String, Option<Candidate>) {
    let forms = Form::of_products(objective.products);
    let form = &forms[random.below(forms.len())];
    let least = Optimiser::new(objective).least_order();
    let most = form.order.min(EASY_ORDER).min(objective.highest_order());
    let order = least + random.below(most.saturating_sub(least) + 1);
    let (shape, targets) = (
        form.shape(objective.targets.len()),
        objective.contact(order),
    );
    let scheme = (0..STARTS).find_map(|_| solver::solve(&shape, &targets, random));
    (
        format!("{} of order {order}", form.name),
        scheme.map(|scheme| Candidate { scheme, order }),
    )
}

/// The scheme at `ratio` times its argument, followed by the step E ← a·E² + b·E.
fn doubled(mut half: Candidate, [a, b]: [f64; 2], ratio: f64) -> Candidate {
    let scheme = &mut half.scheme;
    scheme.divide_uses(1, &ratio.recip());
    scheme.divide_factors(0, &ratio, &ratio);
    scheme.divide_factors(1, &(ratio * ratio), &1.0);
    let inner = scheme.outputs[0].clone();
    scheme.outputs[0] = inner.iter().map(|c| b * c).chain([a]).collect();
    scheme.steps.push(Step {
        left: inner.clone(),
        right: inner,
    });
    half
}
