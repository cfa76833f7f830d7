//! Solves with A − σI that are right to rounding, however stiff A is.
//!
//! Forming A − σI and factorising it moves a slow eigenvalue by a rounding of the fastest. Refinement
//! with residuals in twice the precision takes that back, and its corrections measure what remains.

use super::lu::{Analysis, Wide};
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use crate::sparse::engine::Engine;
use crate::sparse::kernels;
use crate::sparse::number::Arithmetic;
use crate::sparse::operator::Stored;
use faer::c64;
use faer::sparse::linalg::lu::NumericLu;

/// Each must gain a digit, so this many reach any precision.
const MOST_REFINEMENTS: usize = 16;
const LEAST_GAIN: f64 = 8.0;
/// A residual takes as long as this many products.
const RESIDUAL_PRODUCTS: f64 = 4.0;

struct Factors<W> {
    pole: c64,
    lu: NumericLu<usize, W>,
}

/// The factorisations that are held, with the oldest first.
pub struct Resolvents<W> {
    pub analysis: Analysis,
    held: Vec<Factors<W>>,
    /// How many fit in memory.
    pub slots: usize,
}

impl<W: Wide> Resolvents<W> {
    pub fn new(analysis: Analysis) -> Self {
        Self {
            analysis,
            held: Vec::new(),
            slots: 1,
        }
    }

    pub fn clear(&mut self) {
        self.held.clear();
    }

    /// The time of a solve with one refinement.
    pub fn step_time(&self, engine: &Engine<W>) -> f64 {
        2.0 * self.analysis.solve_time::<W>() + RESIDUAL_PRODUCTS * engine.price
    }

    /// (A − pole·I)⁻¹·b and its relative error. [`Error::Singular`] if that has no digit.
    pub fn solve(
        &mut self,
        (engine, a): (&Engine<W>, &Stored<W>),
        pole: c64,
        b: &[W],
    ) -> Result<(Vec<W>, f64), Error> {
        let factors = match self.held.iter().position(|held| held.pole == pole) {
            Some(place) => self.held.remove(place),
            None => {
                self.held
                    .drain(..(self.held.len() + 1).saturating_sub(self.slots));
                engine
                    .tally
                    .spend(self.analysis.factor_time::<W>() / engine.tally.reuse);
                let threads = engine.settings.threads.for_size(engine.n.isqrt());
                let lu = self.analysis.factorise(a, pole, threads.for_faer())?;
                Factors { pole, lu }
            }
        };
        self.held.push(factors);
        let solve = |x: &mut [W]| {
            engine.tally.solves.set(engine.tally.solves.get() + 1);
            engine.tally.spend(self.analysis.solve_time::<W>());
            self.analysis.solve(&self.held[self.held.len() - 1].lu, x)?;
            engine.norm(x).map_err(|_| Error::Singular)
        };
        let (mut x, mut correction) = (copied(b)?, zeroed(b.len())?);
        let (size, mut earlier) = (solve(&mut x)?, 1.0);
        for _ in 0..MOST_REFINEMENTS {
            engine.tally.count(1, RESIDUAL_PRODUCTS * engine.price)?;
            dispatch(Residual {
                a,
                pole,
                b,
                x: &x,
                residual: &mut correction,
            });
            let change = solve(&mut correction)? / size.max(f64::MIN_POSITIVE);
            kernels::add(&mut x, c64::ONE, &correction);
            // The errors fall by a constant factor.
            let remaining = change * (change / earlier);
            if remaining <= W::ROUNDOFF || change <= 2.0 * W::ROUNDOFF {
                return Ok((x, 0.0));
            }
            if change * LEAST_GAIN > earlier {
                return (change * LEAST_GAIN < 1.0)
                    .then_some((x, change))
                    .ok_or(Error::Singular);
            }
            earlier = change;
        }
        Ok((x, earlier))
    }
}

/// b − (A − pole·I)·x, as if it were summed in twice the precision (Ogita, Rump and Oishi 2005).
struct Residual<'a, W> {
    a: &'a Stored<W>,
    pole: c64,
    b: &'a [W],
    x: &'a [W],
    residual: &'a mut [W],
}

/// A sum and its accumulated roundings.
#[derive(Clone, Copy)]
struct Compensated(f64, f64);

impl Compensated {
    #[inline(always)]
    fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let sum = self.0 + product;
        let share = sum - self.0;
        self.1 += (self.0 - (sum - share)) + (product - share) + a.mul_add(b, -product);
        self.0 = sum;
    }
}

#[inline(always)]
fn add_product<W: Wide>([re, im]: &mut [Compensated; 2], a: c64, b: c64) {
    re.add_product(a.re, b.re);
    if !<W as Arithmetic>::IS_REAL {
        re.add_product(-a.im, b.im);
        im.add_product(a.re, b.im);
        im.add_product(a.im, b.re);
    }
}

impl<W: Wide> Kernel<f64> for Residual<'_, W> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        let a = self.a;
        for (row, residual) in self.residual.iter_mut().enumerate() {
            let b = self.b[row].to_wide();
            let mut sums = [Compensated(b.re, 0.0), Compensated(b.im, 0.0)];
            add_product::<W>(&mut sums, self.pole, self.x[row].to_wide());
            for at in a.starts[row]..a.starts[row + 1] {
                add_product::<W>(
                    &mut sums,
                    -a.values[at].to_wide(),
                    self.x[a.columns[at]].to_wide(),
                );
            }
            *residual = W::of_wide(c64::new(sums[0].0 + sums[0].1, sums[1].0 + sums[1].1));
        }
    }
}
