//! From a candidate of the search to a scheme in x: levels its error, and polishes it.

use super::basis::Basis;
use super::equations::{Candidate, POLISHED_ABOVE, Problem, Weighting, shape};
use super::grid::Grid;
use super::search::settle;
use super::target::Target;
use crate::fit::solver::marquardt::norm;
use crate::math::least_squares::DampedFactors;
use crate::math::number::Number;
use crate::scheme::{PRECISION, Scheme};
use rug::Float;

/// The shares τ by which a candidate is brought to where Newton's method can finish.
const SHARES: [f64; 4] = [1e-9, 1e-10, 1e-11, 1e-12];
const LAWSON_ROUNDS: usize = 16;
/// The times that a polish that fails is tried again, at a higher level.
const RETRIES: usize = 4;
const NEWTON_STEPS: usize = 30;

/// A scheme in x, with estimates in the units of the user's error.
#[derive(Clone)]
pub struct Proposal {
    pub scheme: Scheme<Float>,
    pub error: f64,
    /// The figure by which proposals are ranked.
    pub score: f64,
}

/// Lawson's iteration toward the least largest error. Returns the level that it worked at.
fn level_error(problem: &Problem, candidate: &mut Candidate, grid: &Grid, share: f64) -> f64 {
    let (level, mut emphasis) = (
        candidate.score.max(problem.lowest_level),
        grid.even_emphasis(),
    );
    let (mut current, mut best) = (candidate.clone(), f64::INFINITY);
    for round in 0..=LAWSON_ROUNDS {
        let weighting = Weighting {
            level,
            share,
            grid: Some((grid, &emphasis)),
        };
        problem.descend(&mut current, &weighting, [0, 10, 3][round.min(2)]);
        if current.score < best {
            (*candidate, best) = (current.clone(), current.score);
        }
        let errors = grid.errors(&problem.differences(&current.scheme, &weighting));
        if round > 0 {
            grid.shift_emphasis(&mut emphasis, &errors);
        }
    }
    level
}

/// The coefficients by which a scheme exceeds the function, whose constant is left out.
fn differences(problem: &Problem, basis: &Basis<Float>, scheme: &Scheme<Float>) -> Vec<f64> {
    let terms = basis
        .run(scheme)
        .output
        .into_iter()
        .zip(&basis.units)
        .enumerate();
    let difference = |(k, (term, unit)): (usize, (Float, &Float))| {
        let found = term * unit * problem.amplitude;
        if k == 0 {
            found
        } else {
            found - &problem.target.coefficients[k]
        }
        .to_f64()
    };
    terms.map(difference).collect()
}

/// Matches the large coefficients at full precision, by the smallest change. The Jacobian stays in
/// `f64`, so each step gains some eight digits.
fn polish(
    problem: &Problem,
    basis: &Basis<Float>,
    candidate: &Candidate,
    weighting: &Weighting,
) -> Scheme<Float> {
    let (envelope, shape) = (
        &problem.target.envelope,
        shape(problem.products, candidate.parity),
    );
    let mut scheme = Problem::precise(&candidate.scheme);
    if problem.kept_share(0, weighting) == 1.0 {
        return scheme;
    }
    let rows = (0..problem.basis.length)
        .take_while(|&k| envelope[k] > POLISHED_ABOVE * weighting.level)
        .count();
    let wanted = problem.differences(&candidate.scheme, weighting);
    let scaled = |column: Vec<f64>| -> Vec<f64> {
        (0..rows)
            .map(|k| column[k] * problem.basis.units[k] * problem.amplitude / envelope[k])
            .collect()
    };
    let columns: Vec<_> = problem
        .basis
        .derivatives(&candidate.scheme, &shape)
        .into_iter()
        .map(scaled)
        .collect();
    let factors = DampedFactors::new(&columns, &vec![1e-9; columns.len()]);
    let mut values = shape.values(&scheme);
    for _ in 0..NEWTON_STEPS {
        let found = differences(problem, basis, &scheme);
        let missed: Vec<_> = (0..rows).map(|k| found[k] - wanted[k]).collect();
        if !(1e-5 * weighting.level..1.0).contains(&norm(&missed)) {
            break;
        }
        let relative: Vec<_> = missed
            .iter()
            .zip(envelope)
            .map(|(missed, size)| missed / size)
            .collect();
        values
            .iter_mut()
            .zip(factors.solve(&relative))
            .for_each(|(value, change)| *value -= change);
        scheme = shape.fill(&values);
    }
    scheme
}

/// The scheme in x, from one in `slope`·t, in which each factor is about 1 in size on the domain.
pub fn in_x(mut scheme: Scheme<Float>, slope: &Float, target: &Target) -> Scheme<Float> {
    let slope = slope.clone() / &target.radius;
    let factors = scheme
        .steps
        .iter_mut()
        .flat_map(|step| [&mut step.left, &mut step.right]);
    for list in factors.chain(&mut scheme.outputs) {
        list[1] *= &slope;
        let shift = list[1].clone() * &target.centre;
        list[0] -= shift;
    }
    scheme.outputs[0]
        .iter_mut()
        .for_each(|c| *c *= &target.unit);
    scheme
}

/// Scales each factor to a size near 1 on the domain, so that narrow types hold it, and so that its
/// last coefficient is a power of two.
fn normalised(mut scheme: Scheme<Float>, sizes: &[[f64; 2]]) -> Scheme<Float> {
    for (index, sizes) in sizes.iter().enumerate() {
        let step = &scheme.steps[index];
        let [left, right] =
            [(&step.left, sizes[0]), (&step.right, sizes[1])].map(|(list, size)| {
                let one = list[0].constant(1.0);
                let last = list.iter().rfind(|c| !c.is_zero()).unwrap_or(&one);
                let exponent = (one.constant(size) / last).get_exp().unwrap_or(0);
                last.clone() << if exponent.abs() <= 1 { 0 } else { exponent }
            });
        scheme.divide_factors(index, &left, &right);
    }
    scheme
}

/// The finished scheme. Where the polish fails, the level was too low for the scheme to match the
/// large coefficients exactly.
pub fn proposal(problem: &Problem, candidate: &Candidate, relative: bool) -> Proposal {
    let mut problem = problem.clone();
    let (mut best, mut failed_at) = attempt(&problem, candidate.clone(), relative);
    for _ in 0..RETRIES {
        let Some(level) = failed_at else { break };
        let matched = problem
            .target
            .envelope
            .iter()
            .take_while(|&&size| size > level)
            .count();
        problem.lowest_level = (1e2 * level).max(problem.target.envelope[matched * 6 / 7]);
        let start = Candidate {
            score: problem.lowest_level,
            ..candidate.clone()
        };
        let next;
        (next, failed_at) = attempt(&problem, start, relative);
        if next.score < best.score {
            best = next;
        }
    }
    best
}

/// The finished scheme, and the level if it falls far short of that.
fn attempt(problem: &Problem, mut candidate: Candidate, relative: bool) -> (Proposal, Option<f64>) {
    let target = problem.target;
    for share in SHARES {
        settle(problem, &mut candidate, share, 5);
    }
    let share = SHARES[SHARES.len() - 1];
    let level = level_error(
        problem,
        &mut candidate,
        &Grid::new(target, problem.basis.length, relative),
        share,
    );
    let (rate, length) = (
        Float::with_val(PRECISION, problem.rate),
        (1 << problem.products) + 1,
    );
    let basis = Basis::new(&rate, target.is_interval, length, 0.0);
    let mut scheme = polish(
        problem,
        &basis,
        &candidate,
        &Weighting {
            level,
            share,
            grid: None,
        },
    );

    let grid = Grid::new(target, length, relative);
    let error = grid.largest(&grid.errors(&differences(problem, &basis, &scheme)));
    let score = problem.score(error, problem.cancellation(&candidate));
    let sizes = problem.basis.run(&candidate.scheme).factors;
    let sizes: Vec<_> = sizes
        .iter()
        .map(|factors| factors.each_ref().map(|factor| problem.basis.size(factor)))
        .collect();
    scheme.outputs[0]
        .iter_mut()
        .for_each(|c| *c *= problem.amplitude);
    scheme.outputs[0][0] += &target.coefficients[0];
    let proposal = Proposal {
        scheme: normalised(in_x(scheme, &basis.units[1], target), &sizes),
        error: error * grid.scale,
        score: score * grid.scale,
    };
    (
        proposal,
        (error > 30.0 * candidate.error.max(level)).then_some(level),
    )
}
