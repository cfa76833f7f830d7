//! The degree and the scaling, from estimates of the terms of the backward error.
//!
//! Sizes are held as binary logarithms, and the estimator works on normalised copies of the powers
//! in double precision, so no tolerance is too small.

use super::NumberSystem;
use crate::base::{Error, Shape};
use crate::linalg::estimate::{Power, SCRATCH, one_norm};
use num_complex::Complex;

/// The scaled spectral radius is at most 2 to this power. More would cancel in the polynomial.
const LOG_RADIUS: f64 = 1.75;
/// The scaling keeps this many bits, so that it is exact in every arithmetic.
const SCALING_BITS: u32 = 16;
const MOST_POLYNOMIAL_PRODUCTS: usize = 400;

#[derive(Clone, Copy)]
pub struct Plan {
    pub degree: usize,
    /// The highest power that the polynomial's evaluation uses. It divides the degree.
    pub block: usize,
    /// The scaling is 2^high + 2^low.
    pub high: u32,
    pub low: Option<u32>,
}

impl Plan {
    /// The highest degree that costs this many products, with no scaling.
    fn of_cost(products: usize) -> Self {
        let block = products.div_ceil(2) + 1;
        Self {
            degree: (products + 2 - block) * block,
            block,
            high: 0,
            low: None,
        }
    }

    /// The least scaling that is at least 2^logarithm.
    fn scaled_by(self, logarithm: f64) -> Self {
        let (high, excess) = (logarithm.max(0.0) as u32, logarithm.max(0.0).fract().exp2());
        let lows = (high.saturating_sub(SCALING_BITS)..high).map(Some);
        let mut candidates = [None]
            .into_iter()
            .chain(lows)
            .map(|low| Self { high, low, ..self });
        candidates
            .find(|plan| plan.divisor() >= excess)
            .unwrap_or(Self {
                high: high + 1,
                low: None,
                ..self
            })
    }

    /// The scaling over 2^high.
    pub fn divisor(self) -> f64 {
        1.0 + self
            .low
            .map_or(0.0, |low| (-f64::from(self.high - low)).exp2())
    }

    pub fn squarings(self) -> u32 {
        self.high + u32::from(self.low.is_some())
    }
}

/// One power of B, as `entries` · 2^`exponent` with entries near 1.
struct Normalised<N> {
    entries: Vec<N>,
    exponent: i32,
    approximate: Vec<Complex<f64>>,
    /// The 1-norm of the entries.
    norm: f64,
}

/// B, B², …
pub struct Powers<'a, A: NumberSystem> {
    arithmetic: &'a A,
    n: usize,
    powers: Vec<Normalised<A::Number>>,
}

impl<'a, A: NumberSystem> Powers<'a, A> {
    pub fn new(arithmetic: &'a A, n: usize, b: Vec<A::Number>) -> Self {
        let mut powers = Self {
            arithmetic,
            n,
            powers: Vec::new(),
        };
        powers.push(b, 0);
        powers
    }

    fn push(&mut self, mut entries: Vec<A::Number>, exponent: i32) {
        let arithmetic = self.arithmetic;
        let excess = entries
            .iter()
            .filter_map(|entry| arithmetic.exponent(entry))
            .max()
            .unwrap_or(0);
        entries
            .iter_mut()
            .for_each(|entry| *entry = arithmetic.scaled(entry, 1.0, -excess));
        let approximate: Vec<_> = entries
            .iter()
            .map(|entry| arithmetic.approximate(entry))
            .collect();
        let norm = one_norm(&approximate, Shape::packed(self.n));
        self.powers.push(Normalised {
            entries,
            exponent: exponent + excess,
            approximate,
            norm,
        });
    }

    pub fn count(&self) -> usize {
        self.powers.len()
    }

    pub fn log_norm(&self, power: usize) -> f64 {
        self.powers[power - 1].norm.log2() + f64::from(self.powers[power - 1].exponent)
    }

    /// The powers of B over the plan's scaling.
    pub fn scaled(&self, plan: Plan) -> Vec<Vec<A::Number>> {
        let (arithmetic, zero) = (self.arithmetic, self.arithmetic.number(0.0));
        let mut factor = arithmetic.number(1.0);
        let scale = |(power, k): (&Normalised<A::Number>, i32)| {
            factor = arithmetic.scaled(&factor, plan.divisor(), 0);
            let exponent = power.exponent - k * plan.high as i32;
            let entries = power
                .entries
                .iter()
                .map(|entry| arithmetic.times_plus(entry, &factor, &zero));
            entries
                .map(|entry| arithmetic.scaled(&entry, 1.0, exponent))
                .collect()
        };
        self.powers.iter().zip(1..).map(scale).collect()
    }

    /// The least scaling for this cost, once the powers that it needs are there.
    fn extend(&mut self, products: usize) -> Result<Plan, Error> {
        let plan = Plan::of_cost(products);
        while self.count() < plan.block {
            let (first, last) = (&self.powers[0], &self.powers[self.count() - 1]);
            let next = self
                .arithmetic
                .product(self.n, &first.entries, &last.entries)?;
            self.push(next, first.exponent + last.exponent);
        }
        let roots = (1..=plan.block).map(|power| self.log_norm(power) / power as f64);
        Ok(plan.scaled_by(roots.fold(f64::INFINITY, f64::min) - LOG_RADIUS))
    }

    /// Raises the degree until the backward error is below 2^`log_error`. Then it trades squarings
    /// for degree while that costs nothing.
    pub fn plan(&mut self, log_error: f64) -> Result<Plan, Error> {
        let mut products = 2;
        let mut plan = self.extend(products)?;
        while !self.accepts(plan, log_error) {
            products += 1;
            if products > MOST_POLYNOMIAL_PRODUCTS {
                return Err(Error::NoConvergence);
            }
            plan = self.extend(products)?;
        }
        while let Some(high) = plan.squarings().checked_sub(1) {
            let fewer = Plan {
                high,
                low: None,
                ..plan
            };
            let longer = Plan {
                degree: Plan::of_cost(products + 1).degree,
                ..fewer
            };
            let radius = self.log_norm(plan.block) / plan.block as f64 - f64::from(high);
            if radius > LOG_RADIUS + 1.0 {
                break;
            } else if self.accepts(fewer, log_error) {
                plan = fewer;
            } else if self.accepts(longer, log_error) {
                products += 1;
                plan = Plan {
                    block: self.extend(products)?.block,
                    ..longer
                };
            } else {
                break;
            }
        }
        Ok(plan)
    }

    /// Sums the error's series in blocks, until one falls and so bounds the rest.
    fn accepts(&self, plan: Plan, log_error: f64) -> bool {
        let log_scaling = f64::from(plan.high) + plan.divisor().log2();
        let (log_limit, first) = ((log_error - log_scaling).min(0.0), plan.degree / plan.block);
        let (mut sum, mut previous) = (0.0, None);
        for repeats in first..2 * first {
            let term = self.term(plan, repeats, log_scaling, log_limit);
            sum += term;
            if sum >= 1.0 {
                return false;
            }
            if previous.is_some_and(|previous| term <= previous) && sum + term < 1.0 {
                return true;
            }
            previous = Some(term);
        }
        false
    }

    /// ‖(X^z)^j · Σ b_(jz+i) X^i‖ / 2^`log_limit` over i from 1 to z, for X = B/s, z = `block` and
    /// j = `repeats`. Up to twice the degree m, b_k = (−1)^(k−m−1) / ((k−m−1)!·m!·k).
    fn term(&self, plan: Plan, repeats: usize, log_scaling: f64, log_limit: f64) -> f64 {
        let (shape, top) = (Shape::packed(self.n), &self.powers[plan.block - 1]);
        if top.norm == 0.0 {
            return 0.0;
        }
        let log_factorial = |k: usize| (2..=k).map(|factor| (factor as f64).log2()).sum::<f64>();
        let log_weight = |i: usize| {
            let k = repeats * plan.block + i;
            let log_power = f64::from(self.powers[i - 1].exponent) - k as f64 * log_scaling;
            log_power
                - log_factorial(k - plan.degree - 1)
                - log_factorial(plan.degree)
                - (k as f64).log2()
        };
        let log_weights: Vec<f64> = (1..=plan.block).map(log_weight).collect();
        let largest = log_weights.iter().copied().fold(f64::MIN, f64::max);
        let mut sum = vec![Complex::ZERO; shape.len()];
        for ((power, log_weight), sign) in self
            .powers
            .iter()
            .zip(log_weights)
            .zip([1.0, -1.0].iter().cycle())
        {
            let weight = sign * (log_weight - largest).exp2();
            sum.iter_mut()
                .zip(&power.approximate)
                .for_each(|(total, entry)| *total += entry * weight);
        }
        let size = (largest + repeats as f64 * self.log_norm(plan.block) - log_limit).exp2();
        let power = Power {
            matrix: &top.approximate,
            shape,
            norm: top.norm,
            exponent: repeats as u32,
            factor: Some(&sum),
        };
        estimate(&power, size.recip()).map_or(f64::INFINITY, |norm| norm * size)
    }
}

/// Not generic, so that the estimator is compiled once.
fn estimate(power: &Power<'_, Complex<f64>>, useful: f64) -> Option<f64> {
    let mut blocks = [(); 2].map(|()| vec![Complex::ZERO; SCRATCH * power.shape.n]);
    power.estimate(useful, blocks.each_mut().map(Vec::as_mut_slice))
}
