//! Relative forward and backward errors of the Taylor polynomials of cos √x and sin √x / √x.
//!
//! Either function f, and f′ too, is a product of factors 1 − z/z_j with every z_j > 0. So on a
//! disc |z| ≤ R short of the first zero the modulus is least at z = R.

use super::{Disc, ErrorSeries, absolute_value, enclosures};
use crate::math::interval::{Interval, rounded};
use crate::math::number::{Number, dot};
use crate::math::{entire::EntireFunction, series};
use rug::float::Round::{Down, Up};
use rug::{Float, Rational};

/// The first zeros of f and f′ lie below this, and the second ones, from (3π/2)² on, above it.
const ONE_ZERO: f64 = 21.0;
/// A disc ends where |f| or |f′| has fallen to 2^-MARGIN_BITS of its value at 0.
const MARGIN_BITS: u32 = 10;
/// After this many terms, each term at |z| ≤ ONE_ZERO + 1 is less than half the one before.
const SUMMED: usize = 24;
/// Each coefficient costs a convolution, and near the disc's edge more terms gain little.
const MOST_TERMS: usize = 256;

/// The series h with P(X) = f(X)·(I − h(X)), for the Taylor polynomial P of this degree.
pub struct WaveRelativeError(pub EntireFunction, pub usize);

/// The series h with P(X) = f(X + h(X)), for the Taylor polynomial P of this degree.
pub struct WaveBackwardError(pub EntireFunction, pub usize);

fn derivative(series: &[Rational]) -> Vec<Rational> {
    (1u32..)
        .zip(&series[1..])
        .map(|(k, c)| Rational::from(c * k))
        .collect()
}

/// An upper bound of the whole absolute series: the last term, doubled, covers those cut.
fn most(series: &[Rational], radius: &Float) -> Float {
    let mut padded = series.to_vec();
    padded[series.len() - 1] *= 2;
    absolute_value(&padded, radius)
}

/// A lower bound of the modulus on the disc, if that ends before the first zero with a margin.
fn least(series: &[Rational], radius: &Float) -> Option<Float> {
    let scaled = series::dilated(series, &radius.to_rational()?);
    let sum = scaled.iter().sum::<Rational>() / &series[0];
    let ratio = sum - (scaled[scaled.len() - 1].clone() / &series[0]).abs();
    (ratio >= Rational::from(1) >> MARGIN_BITS)
        .then(|| rounded(64, (ratio * &series[0]).abs(), Down))
}

/// The series of f − P.
fn remainder(function: EntireFunction, degree: usize, terms: usize) -> Vec<Rational> {
    let mut series = function.series(terms);
    series[..terms.min(degree + 1)].fill(Rational::new());
    series
}

/// The widest disc, by bisection, for which `bound` finds a bound.
fn widest(bound: impl Fn(&Float) -> Option<Float>) -> Option<Disc> {
    let (mut inside, mut outside, mut disc) = (0.0, ONE_ZERO, None);
    for _ in 0..20 {
        let middle = f64::midpoint(inside, outside);
        let radius = Float::with_val(64, middle);
        match bound(&radius) {
            Some(bound) => (inside, disc) = (middle, Some(Disc { radius, bound })),
            None => outside = middle,
        }
    }
    disc
}

impl ErrorSeries for WaveRelativeError {
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let [above, below] = [remainder(self.0, self.1, terms), self.0.series(terms)]
            .map(|side| enclosures(&side, precision));
        series::quotient(&above, &below, terms)
    }

    fn disc(&self, _precision: u32) -> Option<Disc> {
        let function = self.0.series(SUMMED);
        let error = remainder(self.0, self.1, self.1 + SUMMED);
        widest(|radius| {
            Some(rounded(
                64,
                &most(&error, radius) / &least(&function, radius)?,
                Up,
            ))
        })
    }

    fn most_terms(&self) -> usize {
        MOST_TERMS
    }
}

impl ErrorSeries for WaveBackwardError {
    /// f solves 4y·f″ + ν·f′ + f = 0 with ν = −1/f′(0). For y = x + h, w = y′ and G = f′(y),
    /// G·w = P′ and 4y·G′ + ν·P′ + P·w = 0, whose k-th coefficients are linear in G_k and w_k.
    fn coefficients(&self, terms: usize, precision: u32) -> Vec<Interval> {
        let &Self(function, degree) = self;
        let exact = function.series(degree + 1);
        let (taylor, slope) = (
            enclosures(&exact, precision),
            enclosures(&derivative(&exact), precision),
        );
        let number = |k: usize| taylor[0].constant(k as f64);
        // w and y are stored from the highest coefficient down, as the convolutions read them.
        let (mut g, mut w, mut y) = (vec![slope[0].clone()], vec![number(1)], vec![number(1)]);
        let mut g_slope = Vec::new();
        let mut error = vec![number(0); 2];
        for k in 1..terms - 1 {
            let slope_k = slope.get(k).cloned().unwrap_or_else(|| number(0));
            let mut first = slope_k.clone();
            let mut second = slope_k.clone() / &g[0] - &dot(&taylor[1..], &w);
            let (mut g_k, mut w_k) = (slope_k, number(0));
            if k >= degree {
                if k > 1 {
                    first = first - &dot(&g[1..], &w);
                    second = second - &(dot(&g_slope, &y) * &number(4));
                }
                let weight = number(4 * k);
                w_k = (second - &(weight.clone() * &first)) / &(number(1) - &(weight * &g[0]));
                g_k = first - &(w_k.clone() * &g[0]);
            }
            error.push(w_k.clone() / &number(k + 1));
            y.insert(0, error[k + 1].clone());
            w.insert(0, w_k);
            g_slope.push(g_k.clone() * &number(k));
            g.push(g_k);
        }
        error
    }

    /// Let |f′| ≥ a and |f − P| ≤ e for |z| ≤ R, and |f″| ≤ b for |z| ≤ R + 1. If δ = 2e/a ≤ 1 and
    /// b·δ < a, Rouché's theorem gives f(z + h) = P(z) exactly one root with |h| < δ.
    fn disc(&self, _precision: u32) -> Option<Disc> {
        let slope = derivative(&self.0.series(SUMMED + 2));
        let curvature = derivative(&slope);
        let error = remainder(self.0, self.1, self.1 + SUMMED);
        widest(|radius| {
            let least_slope = least(&slope, radius)?;
            let bound = rounded(64, &most(&error, radius) / &least_slope, Up) * 2u32;
            let wider = rounded(64, radius + 1, Up);
            let bend = rounded(64, &bound * &most(&curvature, &wider), Up);
            (bound <= 1 && bend < least_slope).then_some(bound)
        })
    }

    fn most_terms(&self) -> usize {
        MOST_TERMS
    }
}
