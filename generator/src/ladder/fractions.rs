//! Partial fractions Σ weight / (x + shift) for x^(−1/2) and log(x) / (x − 1), on [1/end, end].
//!
//! Both are Markov functions, f(x) = ∫ dμ(s) / (x + s) over s ≥ 0. The rational function with m poles
//! that interpolates one at 2m nodes z is a Gauss rule for μ, so its shifts and weights are positive.
//! With B(x) = Π (√x − √z) / (√x + √z) and η = max |B|, its relative error is at most 4η / (1 − η)²,
//! whatever μ is. Zolotarev's nodes make η least, and |B| then takes that value at both ends.

use crate::error::Error;
use crate::math::series;
use rug::Float;

const PRECISION: u32 = 512;
/// For the search of an interval, which needs only the leading digits of η.
const ROUGH_PRECISION: u32 = 96;
/// Multiples of four, so that they fill vectors.
const TERMS: [usize; 10] = [4, 8, 12, 16, 20, 24, 32, 40, 48, 64];
/// A ladder stops at this end. Beyond it, rounding in `f64` leaves the small eigenvalues few digits.
const FARTHEST_END: f64 = 262_144.0;
/// The error of the derivative is some times that of the value, so the tolerance is divided by 2 to this power.
pub const SPARE_BITS: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub enum Markov {
    InverseSqrt,
    /// log(x) / (x − 1).
    LogSlope,
}

pub struct Fractions {
    pub end: f64,
    /// The bound on the relative error, before the coefficients are rounded.
    pub error: Float,
    pub shifts: Vec<Float>,
    pub weights: Vec<Float>,
}

impl Markov {
    fn at(self, x: &Float) -> Float {
        match self {
            Self::InverseSqrt => x.clone().recip_sqrt(),
            Self::LogSlope => x.clone().ln() / (x.clone() - 1u32),
        }
    }
}

/// The widest interval for each number of terms, at a relative error of 2^−bits.
pub fn ladder(function: Markov, bits: u32) -> Result<Vec<Fractions>, Error> {
    let mut rungs = Vec::<Fractions>::new();
    for terms in TERMS {
        if rungs.last().is_none_or(|last| last.end < FARTHEST_END) {
            rungs.push(interpolant(
                function,
                terms,
                widest(terms, bits + SPARE_BITS),
            )?);
        }
    }
    Ok(rungs)
}

fn widest(terms: usize, bits: u32) -> f64 {
    let end_of = |logarithm: f64| Float::with_val(24, logarithm).exp2().to_f64();
    let (mut low, mut high) = (0.0, 32.0_f64);
    for _ in 0..14 {
        let middle = high.midpoint(low);
        let roots = node_roots(2 * terms, end_of(middle), ROUGH_PRECISION);
        *if bound(&roots) << bits <= 1 {
            &mut low
        } else {
            &mut high
        } = middle;
    }
    end_of(low)
}

/// Zolotarev's nodes on [1/end, 1]: values of Jacobi's dn, by the arithmetic-geometric mean.
fn node_roots(count: usize, end: f64, precision: u32) -> Vec<Float> {
    let least = Float::with_val(precision, end).recip();
    let (mut mean, mut other, mut ratios) =
        (Float::with_val(precision, 1), least.clone(), Vec::new());
    while (mean.clone() - &other) << (precision - 8) > mean {
        ratios.push((mean.clone() - &other) / (mean.clone() + &other));
        (mean, other) = ((mean.clone() + &other) / 2u32, (mean * other).sqrt());
    }
    let node = |index: usize| {
        let share = Float::with_val(precision, 2 * index + 1) / (4 * count);
        let start = (share * Float::with_val(precision, rug::float::Constant::Pi)) << ratios.len();
        let descend =
            |angle: Float, ratio: &Float| ((angle.clone().sin() * ratio).asin() + angle) / 2u32;
        let angle = ratios.iter().rev().fold(start, descend);
        angle.clone().cos().hypot(&(angle.sin() * &least))
    };
    (0..count).map(node).collect()
}

/// 4η / (1 − η)².
fn bound(roots: &[Float]) -> Float {
    let factor = |root: &Float| (1u32 - root.clone()) / (root.clone() + 1u32);
    let eta = (roots.iter().map(factor)).fold(Float::with_val(PRECISION, 1), |all, one| all * one);
    eta.clone() * 4u32 / (1u32 - eta).square()
}

fn interpolant(function: Markov, terms: usize, end: f64) -> Result<Fractions, Error> {
    let number = |value: f64| Float::with_val(PRECISION, value);
    let roots = node_roots(2 * terms, end, PRECISION);
    let nodes = Vec::from_iter(roots.iter().map(|root| root.clone().square() * end));
    // Thiele's continued fraction for 1/f, multiplied out from its tail.
    let mut differences = Vec::from_iter(nodes.iter().map(|z| function.at(z).recip()));
    for k in 0..nodes.len() {
        for later in k + 1..nodes.len() {
            differences[later] =
                (nodes[later].clone() - &nodes[k]) / (differences[later].clone() - &differences[k]);
        }
    }
    let (mut below, mut above) = (vec![number(1.0)], vec![number(0.0)]);
    for (node, difference) in nodes.iter().zip(&differences).rev() {
        let mut next = series::product(&above, &[-node.clone(), number(1.0)], terms + 1);
        (next.iter_mut().zip(&below)).for_each(|(sum, c)| *sum += c.clone() * difference);
        (below, above) = (next, below);
    }
    let poles = negative_roots(below.clone());
    let residue = |pole| divide(&above, pole).1 / divide(&divide(&below, pole).0, pole).1;
    let fractions = Fractions {
        end,
        error: bound(&roots),
        weights: poles.iter().map(residue).collect(),
        shifts: poles.into_iter().map(|pole| -pole).collect(),
    };
    // The bound holds for the exact interpolant, so see that this is the one.
    let is_sound = (fractions.shifts.iter().chain(&fractions.weights)).all(|c| *c > 0)
        && (nodes.iter()).all(|z| fractions.error_at(function, z) << 40 < fractions.error);
    let failure = || Error::no_scheme(format!("the interpolation with {terms} poles broke down"));
    is_sound.then_some(fractions).ok_or_else(failure)
}

impl Fractions {
    fn error_at(&self, function: Markov, x: &Float) -> Float {
        let terms = self.shifts.iter().zip(&self.weights);
        let sum = terms.fold(Float::new(PRECISION), |sum, (shift, weight)| {
            sum + weight / (x.clone() + shift)
        });
        (sum / function.at(x) - 1u32).abs()
    }
}

/// The quotient by x − point, and the remainder, which is the value there.
fn divide(polynomial: &[Float], point: &Float) -> (Vec<Float>, Float) {
    let (mut quotient, mut value) = (polynomial[1..].to_vec(), Float::new(PRECISION));
    for (k, c) in polynomial.iter().enumerate().rev() {
        value = value * point + c;
        if k > 0 {
            quotient[k - 1] = value.clone();
        }
    }
    (quotient, value)
}

/// From the right of all roots, Newton's method falls to the nearest one.
fn negative_roots(mut polynomial: Vec<Float>) -> Vec<Float> {
    let (mut roots, mut x) = (Vec::new(), Float::new(PRECISION));
    while polynomial.len() > 1 {
        for _ in 0..PRECISION {
            let (quotient, value) = divide(&polynomial, &x);
            let step = value / divide(&quotient, &x).1;
            x -= &step;
            if step.abs() << (PRECISION / 2) < x.clone().abs() {
                break;
            }
        }
        polynomial = divide(&polynomial, &x).0;
        roots.push(x.clone());
    }
    roots
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::ops::Pow;

    #[test]
    fn the_bound_holds_between_the_nodes_and_is_sharp_for_the_root() {
        for (function, terms, bits) in [(Markov::InverseSqrt, 8, 28), (Markov::LogSlope, 20, 57)] {
            let fractions = interpolant(function, terms, widest(terms, bits)).unwrap();
            let point = |k: i32| {
                Float::with_val(PRECISION, fractions.end).pow(f64::from(2 * k - 999) / 999.0)
            };
            let errors = (0..1000).map(|k| fractions.error_at(function, &point(k)));
            let worst = errors.max_by(Float::total_cmp).unwrap();
            assert!(worst <= fractions.error && fractions.error.clone() << bits <= 1);
            assert!(worst * 8 > fractions.error, "{function:?}");
        }
    }
}
