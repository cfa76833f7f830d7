//! Rungs for a segment, by Chebyshev economisation of schemes that were found for a disc.
//!
//! A scheme that matches r Taylor coefficients lies next to one that matches r Chebyshev
//! coefficients. The error of that one is about 2^-r times as large on the imaginary axis,
//! and 4^-r times on the positive one.

use crate::certify::{Draft, Reach, Rung, segment::Segment};
use crate::error::Error;
use crate::fit::optimiser::objective::Objective;
use crate::fit::solver::chebyshev::ChebyshevEquations;
use crate::fit::solver::marquardt::minimise;
use crate::fit::starts;
use crate::math::{Scalar, Tolerance, number::Number, series};
use crate::scheme::expansion::Expansion;
use crate::scheme::normal_form::normal_form;
use crate::scheme::shape::Shape;
use crate::scheme::{PRECISION, Scheme};
use crate::targets::catalogue::Family;
use rug::{Float, Rational};

/// The terms of the targets' series. Where a rung ends, the rest is far below any tolerance.
const TERMS: usize = 64;
/// The share of the tolerance that the estimate in `f64` may use.
const MARGIN: f64 = 0.995;
/// How many of the widest fits are certified and tested for rounding errors.
const FINALISTS: usize = 3;

/// A scheme whose error has no T_1 to T_order on the segment that ends at θ.
#[derive(Clone)]
struct Fit {
    scheme: Scheme<f64>,
    order: usize,
    theta: f64,
}

/// One family on one segment, in the optimiser's variable.
struct Problem<'a> {
    family: &'a Family,
    objective: Objective,
    targets: Vec<Vec<f64>>,
    segment: Segment,
    cap: f64,
    tolerance: &'a Tolerance,
}

impl Problem<'_> {
    fn solve(&self, from: &Fit, order: usize, theta: f64) -> Option<Fit> {
        let (shape, end) = (Shape::of(&from.scheme), theta / self.objective.scale);
        let equations = ChebyshevEquations::new(&shape, &self.targets, self.segment, &end, order);
        let (values, residual) =
            minimise(&equations, shape.values(&from.scheme), &mut 1e-3, 1e-13, 60);
        (residual < 1e-11).then(|| Fit {
            scheme: shape.fill(&values),
            order,
            theta,
        })
    }

    /// An estimate of the certificate's bound over the tolerance, once the equations hold exactly.
    fn excess(&self, fit: &Fit) -> f64 {
        let outputs = Expansion::new(&fit.scheme, self.targets[0].len()).outputs;
        let end = fit.theta / self.objective.scale;
        let magnitudes = |(output, target): (&Vec<f64>, &Vec<f64>)| {
            let error: Vec<_> = output.iter().zip(target).map(|(c, t)| c - t).collect();
            let mut list = self.segment.chebyshev(&error, &end);
            list[..=fit.order].fill(0.0);
            list[0] = self.segment.at_origin(&list);
            list.iter().map(|c| Float::with_val(53, c.abs())).collect()
        };
        let lists: Vec<_> = outputs.iter().zip(&self.targets).map(magnitudes).collect();
        self.segment.combine(&lists, fit.theta).to_f64() / self.tolerance.to_f64()
    }

    /// Moves the segment's end as far out as the tolerance and the cap allow.
    fn widen(&self, from: &Fit, order: usize) -> Option<Fit> {
        let (mut at, mut best) = (self.solve(from, order, from.theta)?, None);
        let (mut inside, mut outside) = (0.0_f64, f64::INFINITY);
        for _ in 0..200 {
            if self.excess(&at) <= MARGIN {
                (inside, best) = (at.theta, Some(at.clone()));
            } else {
                outside = at.theta;
            }
            at = loop {
                if inside >= self.cap || outside <= 1.0005 * inside {
                    return best;
                }
                let next = match (inside > 0.0, outside.is_finite()) {
                    (true, true) => (inside * outside).sqrt(),
                    (true, false) => (1.25 * inside).min(self.cap),
                    (false, _) => outside / 2.0,
                };
                match self.solve(&at, order, next) {
                    Some(moved) => break moved,
                    None if inside > 0.0 => outside = next,
                    None => return None,
                }
            };
        }
        best
    }

    /// Polishes a fit, proves its θ and tests its rounding errors.
    fn finish(&self, fit: &Fit) -> Option<Rung> {
        let precise = |c: &f64| Float::with_val(PRECISION, c);
        let (shape, scale) = (Shape::of(&fit.scheme), precise(&self.objective.scale));
        let exact = (self.family.targets)(TERMS);
        let targets = without_constants(&exact, self.objective.scale, |c| {
            Float::with_val(PRECISION, c)
        });
        let end = precise(&fit.theta) / &scale;
        let equations = ChebyshevEquations::new(&shape, &targets, self.segment, &end, fit.order);
        let goal = 1e-12 * self.tolerance.to_f64();
        let values = shape.values(&fit.scheme.map(precise));
        let (values, _) = minimise(&equations, values, &mut 1e-20, goal, 12);
        let scheme = normal_form(shape.fill(&values), &scale, &(scale.clone() / 2));
        let mut draft = Draft::new(scheme, 0);
        draft.name = format!("chebyshev-{}", fit.order);
        let bound = self.segment.bound(&draft.polynomials, &exact, fit.theta);
        let proved = bound <= *self.tolerance.value();
        let mut theta = proved.then(|| Reach::segment(fit.theta, TERMS, bound))?;
        theta.cap(self.cap);
        draft.limit_rounding(&mut theta, Some(self.segment), self.tolerance);
        draft.checked_rung(theta, Some(self.segment)).ok()
    }

    /// θ, discounted for the rounding error as the optimiser does.
    fn merit(&self, rung: &Rung) -> f64 {
        let error = rung.stability(Scalar::working(self.tolerance)).scalar_error;
        let theta = rung.theta.to_f64();
        theta / (error / theta).sqrt().sqrt().sqrt()
    }
}

/// The series in the variable x/`scale`, with 0 for their constants.
fn without_constants<T: Number>(
    targets: &[Vec<Rational>],
    scale: f64,
    convert: impl Fn(&Rational) -> T,
) -> Vec<Vec<T>> {
    let convert_one = |target: &Vec<Rational>| {
        let mut dilated = series::dilated(target, &target[0].constant(scale));
        dilated[0] = Rational::new();
        dilated.iter().map(&convert).collect()
    };
    targets.iter().map(convert_one).collect()
}

/// The best rung on `segment` that one of the family's stored starts leads to.
pub fn rung(
    family: &Family,
    segment: Segment,
    cap: f64,
    products: usize,
    tolerance: &Tolerance,
) -> Result<Rung, Error> {
    let objective = Objective::new(family, products);
    let problem = Problem {
        targets: without_constants(
            &(family.targets)(objective.terms()),
            objective.scale,
            Rational::to_f64,
        ),
        family,
        objective,
        segment,
        cap,
        tolerance,
    };
    let (objective, unit) = (&problem.objective, tolerance.to_f64());
    let mut fits = Vec::new();
    for start in starts::built_in(family.name, products)? {
        let (scheme, order) = (start.candidate.scheme, start.candidate.order);
        let theta = (objective.scale * objective.radius(&scheme, order, unit)).min(cap / 2.0);
        let mut at = Fit {
            scheme,
            order,
            theta,
        };
        for order in order..=objective.highest_order() {
            let Some(fit) = problem.widen(&at, order) else {
                break;
            };
            at = fit.clone();
            fits.push(fit);
        }
    }
    fits.sort_by(|a, b| b.theta.total_cmp(&a.theta));
    let rungs = fits.iter().filter_map(|fit| problem.finish(fit));
    rungs
        .take(FINALISTS)
        .max_by(|a, b| problem.merit(a).total_cmp(&problem.merit(b)))
        .ok_or_else(|| {
            Error::no_scheme(format!(
                "no stored start of {} with {products} products can be economised at {tolerance}",
                family.name
            ))
        })
}
