//! Rungs for p!·φ_p, whose schemes are those of exp, continued from p = 0.
//!
//! The coefficients 1/((p + 1)···(p + k)) are smooth in p, so Newton's method can follow a
//! solution of the contact equations. The schemes do not depend on the tolerance.

use crate::certify::phi::{self, PhiBackwardError, PhiForwardError};
use crate::certify::{Criterion, Draft, Reach, Rung, Threshold};
use crate::error::Error;
use crate::fit::optimiser::Candidate;
use crate::fit::optimiser::objective::Objective;
use crate::fit::solver::marquardt::minimise;
use crate::fit::solver::taylor::TaylorEquations;
use crate::fit::{solver, starts};
use crate::math::{Tolerance, number::Number, random::Random, series};
use crate::scheme::{PRECISION, Scheme, forms::Form, normal_form::normal_form, shape::Shape};
use crate::targets::catalogue::EXP;
use rug::{Float, Rational};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The continuation takes this many steps from one p to the next.
const STEPS: usize = 4;
/// The random starts for each order up to `EASY_ORDER`; above it they seldom converge.
const STARTS: usize = 12;
const EASY_ORDER: usize = 15;

/// The equations for p!·φ_p in the variable x/`scale`, up to `order`.
fn contact(p: Rational, scale: f64, order: usize) -> [Vec<Rational>; 1] {
    [series::dilated(
        &phi::series(&p, order + 1),
        &p.constant(scale),
    )]
}

/// Follows a scheme of exp to this p, unless the solution leaves the real numbers on the way.
fn follow(start: &Scheme<f64>, scale: f64, p: usize, order: usize) -> Option<Scheme<f64>> {
    let shape = Shape::of(start);
    let mut values = shape.values(start);
    for step in 1..=p * STEPS {
        let targets = contact((step, STEPS).into(), scale, order);
        let equations = TaylorEquations::new(&shape, &targets, Rational::to_f64);
        let (moved, residual) = minimise(&equations, values, &mut 1.0, 1e-13, 200);
        values = (residual < 1e-11).then_some(moved)?;
    }
    Some(shape.fill(&values))
}

/// The stable scheme of the highest order that continuation, or else a few random starts, find.
fn solved(p: usize, products: usize) -> Result<Draft, Error> {
    let lost = || Error::no_scheme(format!("none with {products} products is stable for φ_{p}"));
    let (scale, form) = (
        Objective::new(&EXP, products).scale,
        Form::general(products),
    );
    let stored = starts::built_in(EXP.name, products)?;
    let Candidate { scheme, order } = &stored.first().ok_or_else(lost)?.candidate;
    let (shape, mut random) = (form.shape(1), Random::new(1));
    let of_order = |order: usize| {
        let targets = contact(p.into(), scale, order);
        let tries = if order <= EASY_ORDER { STARTS } else { 0 };
        let others = (0..tries).filter_map(|_| solver::solve(&shape, &targets, &mut random));
        follow(scheme, scale, p, order)
            .into_iter()
            .chain(others)
            .find_map(|rough| {
                let scale = Float::with_val(PRECISION, scale);
                let polished = solver::polish(&rough, &targets)?;
                let draft = Draft::new(normal_form(polished, &scale, &(scale.clone() / 2)), order);
                // About the θ of this order in single precision.
                draft.is_stable(order as f64 / 5.0).then_some(draft)
            })
    };
    (2 * products..=form.order.min(order + 1))
        .rev()
        .find_map(of_order)
        .ok_or_else(lost)
}

/// The scheme, derived once in a run however many tolerances ask for it.
fn draft(p: usize, products: usize) -> Result<Draft, Error> {
    static KNOWN: Mutex<BTreeMap<(usize, usize), Draft>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(draft) = known().get(&(p, products)) {
        return Ok(draft.clone());
    }
    let draft = solved(p, products)?;
    known().insert((p, products), draft.clone());
    Ok(draft)
}

/// The rung whose θ bounds the backward error of exp(x) ≈ Σ_{k<p} x^k/k! + x^p·q(x)/p!.
///
/// That criterion lets q itself be wrong by p! times the tolerance, so q's forward error is bounded too.
pub fn rung(p: usize, products: usize, tolerance: &Tolerance) -> Result<Rung, Error> {
    let draft = draft(p, products)?;
    let backward = PhiBackwardError::new(p, &draft.polynomials[0]);
    let forward = PhiForwardError(p, &draft.polynomials[0]);
    let mut theta = Reach::within(vec![
        Threshold::certify(&backward, Criterion::Phi(p as u32), tolerance)?,
        Threshold::certify(&forward, Criterion::Absolute, tolerance)?,
    ]);
    draft.limit_rounding(&mut theta, None, tolerance);
    draft.checked_rung_or_lower(theta)
}
