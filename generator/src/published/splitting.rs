//! Modified squarings for exp(D + εB), from their order conditions (Bader, Blanes and Seydaoğlu).
//!
//! With s squarings, the 2^s factors of weight b = 2^-s act at the times ½ + Σ ±d_k/2, where d_k
//! is the distance between the two copies of X_(k−1) in X_k. The conditions are written in the d_k.

use super::PRECISION;
use crate::error::Error;
use crate::math::{elimination::solve, number::Number, series};
use rug::{Complex, Float};

const SEARCH_BITS: u32 = 127;
const STARTS: usize = 40;
const SEARCH_STEPS: usize = 20;

/// One step e^(a_(s+1)·D)·X_s·e^(a_(s+1)·D), with X_k = X_(k−1)·e^(a_k·D)·X_(k−1) and
/// X_0 = exp(2^-s·B + β·ad_D²(B) + γ·ad_D⁴(B)), that approximates exp(D + B).
#[derive(Clone, Debug)]
pub struct Splitting {
    /// Its kind and its number of squarings s.
    pub name: &'static str,
    /// The orders in the step size of the errors of first and of second degree in B.
    pub order: (usize, usize),
    /// a_1 to a_(s+1).
    pub steps: Vec<Complex>,
    /// β and γ, or nothing if both are zero.
    pub commutators: Vec<Float>,
}

/// Which of several roots to take.
enum Choice {
    /// The least leading error of first degree in B.
    LinearError,
    /// The least leading error of second degree in B.
    QuadraticError,
}

/// What decides a method. It is complex if it has order 4 in B² without commutators.
struct Conditions {
    name: &'static str,
    squarings: usize,
    commutators: usize,
    order: (usize, usize),
    choice: Choice,
}

const fn method(
    name: &'static str,
    squarings: usize,
    commutators: usize,
    order: (usize, usize),
) -> Conditions {
    Conditions {
        name,
        squarings,
        commutators,
        order,
        choice: Choice::LinearError,
    }
}

const METHODS: &[Conditions] = &[
    method("strang", 0, 0, (2, 2)),
    method("real-1", 1, 0, (4, 2)),
    method("real-2", 2, 0, (6, 2)),
    method("real-3", 3, 0, (8, 2)),
    method("real-4", 4, 0, (10, 2)),
    method("complex-2", 2, 0, (4, 4)),
    method("complex-3", 3, 0, (6, 4)),
    method("complex-4", 4, 0, (8, 4)),
    method("commutator-0", 0, 2, (6, 2)),
    method("commutator-1", 1, 2, (6, 4)),
    Conditions {
        choice: Choice::QuadraticError,
        ..method("commutator-2-tuned", 2, 2, (6, 4))
    },
    method("commutator-2", 2, 2, (8, 4)),
];

fn size(values: &[Complex]) -> f64 {
    values
        .iter()
        .map(|z| z.clone().norm().real().to_f64())
        .sum::<f64>()
        .sqrt()
}

/// ψ = (sinh(z/2)/(z/2)) / Π cosh(d_k·z/2), in z². The factor 2^-s·ψ(ad_D)·B would leave no error
/// of first degree in B, so each coefficient is a commutator's weight or an error.
fn correction(distances: &[Complex], terms: usize, precision: u32) -> Vec<Complex> {
    let exponential = series::floats(&series::exponential(2 * terms), precision);
    let part = |first: usize| -> Vec<Complex> {
        let halved = exponential.iter().skip(first).step_by(2).enumerate();
        halved
            .map(|(k, c)| Complex::with_val(precision, c) >> (2 * k as u32))
            .collect()
    };
    let cosh = part(0);
    distances.iter().fold(part(1), |rest, d| {
        series::quotient(&rest, &series::dilated(&cosh, &d.clone().square()), terms)
    })
}

/// The sum of the squared coefficients of [B, ad_D³(B)] and [ad_D(B), ad_D²(B)] in the error.
fn fifth_order_error(distances: &[Complex]) -> Complex {
    let zero = distances[0].constant(0.0);
    let psi = correction(distances, 2, zero.prec().0).swap_remove(1);
    let times = distances.iter().fold(vec![zero.clone()], |times, d| {
        let shifted = |sign: f64| times.iter().map(move |t| d.clone() * sign + t);
        shifted(-0.5).chain(shifted(0.5)).collect()
    });
    // A factor at time t is Σ f_k(t)·ad_D^k(B), where Σ f_k·z^k = ψ(z)·e^(tz).
    let second = |t: &Complex| t.clone().square() / 2u32 + &psi;
    let third = |t: &Complex| (t.clone().square() / 6u32 + &psi) * t;
    let (mut outer, mut inner) = (zero.clone(), zero.clone());
    for (index, late) in times.iter().enumerate() {
        for early in &times[..index] {
            outer += third(late) - third(early);
            inner += second(late) * early - second(early) * late;
        }
    }
    // For the exact flow the sums are integrals over −½ < early < late < ½, which give ±1/240.
    let (pairs, exact) = (times.len().pow(2) as u32, zero.constant(1.0) / 240u32);
    (outer / pairs - &exact).square() + (inner / pairs + &exact).square()
}

impl Conditions {
    fn residuals(&self, distances: &[Complex]) -> Vec<Complex> {
        let precision = distances[0].prec().0;
        let mut residuals =
            correction(distances, self.order.0 / 2, precision).split_off(1 + self.commutators);
        if self.order.1 == 4 {
            // [B, [D, B]] drops out if Σ b²·(late − early) over all pairs is 1/6.
            let weighted = distances
                .iter()
                .enumerate()
                .map(|(k, d)| d.clone() << k as u32);
            let sum = weighted.fold(distances[0].constant(0.0), |sum, d| sum + d);
            residuals.push(((sum * 3u32) >> self.squarings as u32) - 1u32);
        }
        if residuals.len() < distances.len() {
            // The spare freedom, along d_1 + 2·d_2 = constant, makes the next error stationary.
            let step = distances[0].constant(1.0) >> (precision / 3);
            let moved = |sign: f64| {
                fifth_order_error(&[
                    step.clone() * (2.0 * sign) + &distances[0],
                    step.clone() * -sign + &distances[1],
                ])
            };
            residuals.push((moved(1.0) - moved(-1.0)) / &step);
        }
        residuals
    }

    /// A root by Newton's method, if the steps shrink to half the precision.
    fn newton(&self, mut distances: Vec<Complex>) -> Option<Vec<Complex>> {
        for _ in 0..SEARCH_STEPS {
            let Some(first) = distances.first() else {
                return Some(distances);
            };
            let precision = first.prec().0;
            let (step, residuals) = (
                first.constant(1.0) >> (precision / 3),
                self.residuals(&distances),
            );
            let mut rows = vec![Vec::new(); residuals.len()];
            for k in 0..distances.len() {
                let mut moved = distances.clone();
                moved[k] += &step;
                for ((row, after), before) in
                    rows.iter_mut().zip(self.residuals(&moved)).zip(&residuals)
                {
                    row.push((after - before) / &step);
                }
            }
            let change = solve(rows, residuals)?;
            distances.iter_mut().zip(&change).for_each(|(d, c)| *d -= c);
            if size(&change) < (Float::with_val(53, 1) >> (precision / 2)).to_f64() {
                return Some(distances);
            }
        }
        None
    }

    /// Of the roots near Strang's equal distances, the one that `choice` prefers. Without
    /// commutators every step must lead forward, so that a dissipative D stays stable.
    fn derive(&self) -> Result<Splitting, Error> {
        let complex = self.order.1 == 4 && self.commutators == 0;
        // With commutators the inner steps may lead backward, so the roots lie farther out.
        let width = if self.commutators > 0 { 3.0 } else { 1.0 };
        let start = |attempt: usize| -> Vec<Complex> {
            // Weyl's sequences spread the starts evenly.
            let spread = |prime: f64| ((attempt + 1) as f64 * prime.sqrt()).fract() - 0.5;
            let primes = [(2.0, 3.0), (5.0, 7.0), (11.0, 13.0), (17.0, 19.0)];
            let distance = |(k, &(real, imaginary)): (usize, &(f64, f64))| {
                let offset = (
                    width * spread(real),
                    if complex { spread(imaginary) } else { 0.0 },
                );
                (Complex::with_val(SEARCH_BITS, offset) + (1u32 << k)) >> self.squarings as u32
            };
            primes[..self.squarings]
                .iter()
                .enumerate()
                .map(distance)
                .collect()
        };
        let forward = |distances: &Vec<Complex>| {
            let steps = steps(distances);
            let allowed = |a: &Complex| self.commutators > 0 || *a.real() > 0;
            steps.iter().all(allowed) && *steps[0].real() > 0 && *steps[self.squarings].real() > 0
        };
        let cost = |distances: &[Complex]| match self.choice {
            Choice::LinearError => {
                size(&correction(distances, self.order.0 / 2 + 1, SEARCH_BITS)[self.order.0 / 2..])
            }
            Choice::QuadraticError => size(&[fifth_order_error(distances)]),
        };
        let roots = (0..STARTS)
            .filter_map(|attempt| self.newton(start(attempt)))
            .filter(forward);
        let best = roots.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let mut distances = best
            .and_then(|root| {
                self.newton(
                    root.iter()
                        .map(|d| Complex::with_val(PRECISION, d))
                        .collect(),
                )
            })
            .ok_or_else(|| {
                Error::no_scheme(format!(
                    "the order conditions of {} have no root",
                    self.name
                ))
            })?;
        if distances.first().is_some_and(|d| *d.imag() < 0) {
            distances.iter_mut().for_each(Complex::conj_mut);
        }
        let weights = correction(&distances, 1 + self.commutators, PRECISION);
        Ok(Splitting {
            name: self.name,
            order: self.order,
            steps: steps(&distances),
            commutators: weights[1..]
                .iter()
                .map(|w| w.real().clone() >> self.squarings as u32)
                .collect(),
        })
    }
}

/// X_k spans d_1 + ... + d_k, and the outer steps share what is left of 1.
fn steps(distances: &[Complex]) -> Vec<Complex> {
    let (mut span, mut steps) = (Complex::new(PRECISION), Vec::new());
    for distance in distances {
        steps.push(distance.clone() - &span);
        span += distance;
    }
    steps.push((1u32 - span) / 2u32);
    steps
}

/// Every splitting method, to more than 75 digits. None depends on a tolerance.
pub fn splittings() -> Result<Vec<Splitting>, Error> {
    METHODS.iter().map(Conditions::derive).collect()
}
