//! The least-squares problem of a scheme with a given number of products.
//!
//! Each coefficient of the error counts against the level ε that the fit hopes for. A coefficient
//! of the function far above ε cannot be matched that well in `f64`, so there the error counts only
//! against a share τ of the coefficient, and `polish` removes it afterwards. Further rows penalise
//! cancellation: each is a coefficient of the scheme times the size of its effect.

use super::basis::Basis;
use super::grid::{Grid, emphasised};
use super::target::{Parity, Target};
use crate::fit::solver::marquardt::{Residuals, minimise, norm};
use crate::scheme::shape::{Shape, Slot};
use crate::scheme::{PRECISION, Scheme, Step};
use rug::Float;

/// Terms that cancel to 1 part in this many count as much as the error.
pub const TOLERATED_CANCELLATION: f64 = 300.0;
/// The bound of the rounding error is about this many units times the cancellation.
pub const ROUNDINGS: f64 = 12.0;

/// Weights above this, and below its inverse, are too uneven to be ignored in the search.
const UNEVEN: f64 = 8.0;
/// Coefficients this far above the level are matched by the polish, and the others by `f64`.
pub const POLISHED_ABOVE: f64 = 1e9;

/// A scheme in the variable S_1, for the function without its constant, over `Problem::amplitude`.
#[derive(Clone)]
pub struct Candidate {
    pub scheme: Scheme<f64>,
    /// The powers that its shape allows.
    pub parity: Parity,
    pub damping: f64,
    /// The error that it has been seen to have, and the same with the penalty.
    pub error: f64,
    pub score: f64,
}

/// All the coefficients that keep this parity. The first product is always the square.
pub fn shape(products: usize, parity: Parity) -> Shape {
    let list = |length: usize, is_free: &dyn Fn(usize) -> bool| {
        (0..length)
            .map(|index| {
                if is_free(index) {
                    Slot::Free
                } else {
                    Slot::Zero
                }
            })
            .collect::<Vec<_>>()
    };
    let square = vec![Slot::Zero, Slot::One];
    let mut steps = vec![Step {
        left: square.clone(),
        right: square,
    }];
    for length in 3..products + 2 {
        let right = list(length, &|index| parity == Parity::Neither || index != 1);
        // An odd function is x times an even one.
        let is_last_odd = parity == Parity::Odd && length == products + 1;
        let left = if is_last_odd {
            list(length, &|index| index == 1)
        } else {
            right.clone()
        };
        steps.push(Step { left, right });
    }
    let output = list(products + 2, &|index| {
        parity != Parity::Odd || index < 2 || index == products + 1
    });
    Scheme {
        steps,
        outputs: vec![output],
    }
}

#[derive(Clone)]
pub struct Problem<'a> {
    pub target: &'a Target,
    pub products: usize,
    /// The degree that so many products can be hoped to match.
    pub degree: usize,
    /// The lowest level worth asking for: below it the polish would have more equations than the
    /// scheme can meet.
    pub lowest_level: f64,
    pub rate: f64,
    pub basis: Basis<f64>,
    /// The norm of the function in the basis, in the target's unit.
    pub amplitude: f64,
    wanted: Vec<f64>,
    /// The unit roundoff of the scalar type, or 0.
    roundoff: f64,
    /// The grid and its emphasis, if the weights of the points differ too much for the coefficients
    /// to stand for the error.
    uneven: Option<(Grid, Vec<f64>)>,
}

/// How the errors count.
#[derive(Clone, Copy)]
pub struct Weighting<'a> {
    /// ε, in the target's unit.
    pub level: f64,
    /// τ.
    pub share: f64,
    /// A grid with the emphasis of each value, if values count in place of coefficients.
    pub grid: Option<(&'a Grid, &'a [f64])>,
}

impl<'a> Problem<'a> {
    pub fn new(target: &'a Target, products: usize, relative: bool, roundoff: f64) -> Self {
        let reach = |products: usize| [1, 2, 4, 8, 14, 21, 28, 35, 42][products];
        let hoped = if target.parity == Parity::Even {
            2 * reach(products - 1)
        } else {
            reach(products)
        };
        let degree = hoped.min(target.degree()).max(2);
        let decay = Float::with_val(53, target.envelope[1] / target.envelope[degree]);
        let rate = decay.root(degree as u32 - 1).to_f64();
        // Past the degree, terms fall by the rate, and soon cannot matter.
        let (mut length, mut fallen) = (3 * hoped / 2 + 2, 1.0);
        while fallen < 1e5 && length <= 1 << products {
            (length, fallen) = (length + 1, fallen * rate);
        }
        let basis = Basis::new(
            &rate,
            target.is_interval,
            length.min((1 << products) + 1),
            1e-24,
        );
        let scaled = |(c, &unit): (&Float, &f64)| if c.is_zero() { 0.0 } else { c.to_f64() / unit };
        let mut wanted: Vec<_> = target
            .coefficients
            .iter()
            .zip(&basis.units)
            .map(scaled)
            .collect();
        wanted[0] = 0.0;
        let amplitude = norm(&wanted[..=degree.min(basis.length - 1)]);
        wanted.iter_mut().for_each(|c| *c /= amplitude);
        let grid =
            Some(Grid::new(target, basis.length, relative)).filter(|grid| grid.heaviest > UNEVEN);
        Self {
            uneven: grid.map(|grid| (grid.clone(), grid.even_emphasis())),
            target,
            products,
            degree,
            lowest_level: (target.envelope[degree * 5 / 6] / POLISHED_ABOVE).max(target.floor),
            rate,
            basis,
            amplitude,
            wanted,
            roundoff,
        }
    }

    /// The weighting of the search.
    pub fn weighting(&self, level: f64, share: f64) -> Weighting<'_> {
        let grid = self
            .uneven
            .as_ref()
            .map(|(grid, emphasis)| (grid, &emphasis[..]));
        Weighting { level, share, grid }
    }

    /// What is left of an error in coefficient k after the polish.
    pub fn kept_share(&self, k: usize, weighting: &Weighting) -> f64 {
        (weighting.level / (weighting.share * self.target.envelope[k])).min(1.0)
    }

    /// What turns each term of a series into the coefficient of the error that is left of it.
    fn row_factors(&self, weighting: &Weighting) -> Vec<f64> {
        let factor =
            |(k, unit): (usize, &f64)| self.amplitude * unit * self.kept_share(k, weighting);
        self.basis.units.iter().enumerate().map(factor).collect()
    }

    fn differences_by(&self, scheme: &Scheme<f64>, factors: &[f64]) -> Vec<f64> {
        let terms = self.basis.run(scheme).output.into_iter().zip(&self.wanted);
        emphasised(
            terms.map(|(found, wanted)| found - wanted).collect(),
            factors,
        )
    }

    /// The coefficients of the error as the polish will leave them, in the target's unit.
    pub fn differences(&self, scheme: &Scheme<f64>, weighting: &Weighting) -> Vec<f64> {
        self.differences_by(scheme, &self.row_factors(weighting))
    }

    /// The size of each free coefficient's effect on the domain, in the target's unit.
    fn effects(&self, scheme: &Scheme<f64>, shape: &Shape) -> Vec<f64> {
        let columns = self.basis.derivatives(scheme, shape);
        columns
            .iter()
            .map(|column| self.amplitude * self.basis.size(column))
            .collect()
    }

    /// The root of the sum of squares of all terms' effects.
    pub fn cancellation(&self, candidate: &Candidate) -> f64 {
        let shape = shape(self.products, candidate.parity);
        norm(&emphasised(
            shape.values(&candidate.scheme),
            &self.effects(&candidate.scheme, &shape),
        ))
    }

    /// The figure by which schemes are ranked.
    pub fn score(&self, error: f64, cancellation: f64) -> f64 {
        let excess = cancellation / TOLERATED_CANCELLATION;
        let score =
            error * (1.0 + excess * excess).sqrt() + ROUNDINGS * self.roundoff * cancellation;
        if score.is_nan() { f64::INFINITY } else { score }
    }

    /// Takes up to this many steps of Levenberg–Marquardt, and notes where they lead.
    pub fn descend(&self, candidate: &mut Candidate, weighting: &Weighting, steps: usize) {
        let shape = shape(self.products, candidate.parity);
        let scheme = self.basis.balanced(candidate.scheme.clone());
        let price = (1.0 / TOLERATED_CANCELLATION).max(ROUNDINGS * self.roundoff / weighting.level);
        let equations = Equations {
            problem: self,
            shape: &shape,
            weighting,
            factors: self.row_factors(weighting),
            penalties: self
                .effects(&scheme, &shape)
                .iter()
                .map(|effect| price * effect)
                .collect(),
        };
        let values = shape.values(&scheme);
        let mut damping = candidate.damping.clamp(1e-6, 1e6);
        let (values, _) = minimise(&equations, values, &mut damping, 0.0, steps);
        (candidate.scheme, candidate.damping) = (shape.fill(&values), damping);
        let differences = self.differences(&candidate.scheme, weighting);
        candidate.error = match weighting.grid {
            Some((grid, _)) => grid.largest(&grid.errors(&differences)),
            None => norm(&differences).max(self.target.envelope[self.basis.length]),
        };
        candidate.score = self.score(
            candidate.error.max(self.lowest_level / 4.0),
            self.cancellation(candidate),
        );
    }

    /// The scheme at full precision.
    pub fn precise(scheme: &Scheme<f64>) -> Scheme<Float> {
        scheme.map(|&c| Float::with_val(PRECISION, c))
    }
}

struct Equations<'a> {
    problem: &'a Problem<'a>,
    shape: &'a Shape,
    weighting: &'a Weighting<'a>,
    factors: Vec<f64>,
    penalties: Vec<f64>,
}

impl Equations<'_> {
    fn over_level(&self, mut rows: Vec<f64>) -> Vec<f64> {
        let inverse = 1.0 / self.weighting.level;
        rows.iter_mut().for_each(|row| *row *= inverse);
        rows
    }
}

impl Residuals<f64> for Equations<'_> {
    fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let differences = self
            .problem
            .differences_by(&self.shape.fill(values), &self.factors);
        let mut rows = self.over_level(match self.weighting.grid {
            Some((grid, emphasis)) => emphasised(grid.errors(&differences), emphasis),
            None => differences,
        });
        rows.extend(emphasised(values.to_vec(), &self.penalties));
        rows
    }

    fn jacobian(&self, values: &[f64]) -> Vec<Vec<f64>> {
        let columns = self
            .problem
            .basis
            .derivatives(&self.shape.fill(values), self.shape);
        let column = |(index, column): (usize, Vec<f64>)| {
            let column = emphasised(column, &self.factors);
            let mut rows = self.over_level(match self.weighting.grid {
                Some((grid, emphasis)) => emphasised(grid.values(&column), emphasis),
                None => column,
            });
            rows.extend((0..values.len()).map(|row| {
                if row == index {
                    self.penalties[row]
                } else {
                    0.0
                }
            }));
            rows
        };
        columns.into_iter().enumerate().map(column).collect()
    }
}
