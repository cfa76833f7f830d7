//! Rungs for a disc, from the starting points that the search stored.

use crate::certify::{Draft, Reach, Rung, Threshold};
use crate::error::Error;
use crate::fit::optimiser::{Candidate, Optimiser};
use crate::fit::{optimiser::objective::Objective, solver, starts};
use crate::math::Tolerance;
use crate::scheme::{PRECISION, normal_form::normal_form};
use crate::targets::catalogue::Family;
use rug::Float;

/// Polishes a rough candidate, proves its θ and tests its rounding errors.
pub fn finish(
    family: &Family,
    objective: &Objective,
    candidate: &Candidate,
    tolerance: &Tolerance,
) -> Result<Rung, Error> {
    let order = candidate.order;
    let polished = solver::polish(&candidate.scheme, &objective.contact(order))
        .ok_or_else(|| Error::no_scheme(format!("Newton's method did not reach order {order}")))?;
    let scale = Float::with_val(PRECISION, objective.scale);
    let draft = Draft::new(normal_form(polished, &scale, &(scale.clone() / 2)), order);
    let thresholds = draft.polynomials.iter().enumerate().map(|(index, output)| {
        let error = (family.error)(index, output.clone());
        Threshold::certify(&*error, family.criterion, tolerance)
    });
    let mut theta = Reach::within(thresholds.collect::<Result<_, _>>()?);
    if let Some(cap) = family.cap {
        theta.cap(cap);
        draft.limit_rounding(&mut theta, None, tolerance);
    }
    draft.checked_rung(theta, None)
}

/// A start that was stored for this tolerance, or that reaches the cap as it is, is polished.
/// Otherwise the optimiser continues from each stored start.
pub fn rung(family: &Family, products: usize, tolerance: &Tolerance) -> Result<Rung, Error> {
    let objective = Objective::new(family, products);
    let (optimiser, unit) = (Optimiser::new(&objective), tolerance.to_f64());
    let stored = starts::built_in(family.name, products)?;
    let ready = stored.iter().filter(|start| {
        start.tolerance.value() == tolerance.value()
            || (family.cap).is_some_and(|cap| optimiser.theta(&start.candidate, unit) >= cap)
    });
    let mut rungs = ready.map(|start| finish(family, &objective, &start.candidate, tolerance));
    if let Some(rung) = rungs.find_map(Result::ok) {
        return Ok(rung);
    }
    let mut candidates = Vec::new();
    for start in stored {
        let moved = optimiser.follow(start.candidate.clone(), start.tolerance.to_f64(), unit);
        // Following can slide into a worse valley, so also settle where the start already is.
        let settled = optimiser.finish(start.candidate.clone(), unit);
        candidates.extend([optimiser.finish(moved, unit), settled, start.candidate]);
    }
    candidates.sort_by(|a, b| {
        optimiser
            .merit(b, unit)
            .total_cmp(&optimiser.merit(a, unit))
    });
    let mut rungs = candidates
        .iter()
        .map(|candidate| finish(family, &objective, candidate, tolerance));
    rungs.find_map(Result::ok).ok_or_else(|| {
        Error::no_scheme(format!(
            "no stored start leads to a stable one; run \
             `cargo xtask search {} --products {products} --tolerance {tolerance}`",
            family.name
        ))
    })
}
