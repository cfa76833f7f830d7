//! Series in Bernoulli polynomials (Defez, Ibáñez, Alonso and Alonso-Jordá).
//!
//! For |τ| < 2π, e^(τy) = (e^τ − 1)/τ·Σ B_n(y)·τ^n/n!. With τ = t and y = x/t that is exp. With
//! τ = it its parts are cos and sin, and y = x/t + ½ centres them, so that they are even and odd.

use super::tuning::{Estimate, boundary};
use super::{Entry, PRECISION, Parameter, Request};
use crate::certify::{Criterion, Threshold, forward::ForwardError};
use crate::error::Error;
use crate::math::entire::EntireFunction;
use crate::math::polynomial::HIGHEST_DEGREE;
use crate::math::series::{self, floats, rationals};
use rug::{Complex, Float, Rational};

/// Θ is greatest in the limit t → 0, which is Taylor's polynomial. The chosen t keeps this share.
const SHARE: f64 = 0.99;

/// A function and its expansion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bernoulli {
    /// exp, in B_n(x/t).
    Exp,
    /// cos, in B_n(x/t).
    Cos,
    /// sin, in B_n(x/t).
    Sin,
    /// cos, in B_n(x/t + ½) with even n.
    CentredCos,
    /// sin, in B_n(x/t + ½) with odd n.
    CentredSin,
}

impl Bernoulli {
    fn centred(self) -> bool {
        matches!(self, Self::CentredCos | Self::CentredSin)
    }

    pub fn authors_t(self) -> f64 {
        if self.centred() { 2.0 } else { 1.0 }
    }

    fn function(self) -> EntireFunction {
        match self {
            Self::Exp => EntireFunction::Exp,
            Self::Cos | Self::CentredCos => EntireFunction::Cos,
            Self::Sin | Self::CentredSin => EntireFunction::Sin,
        }
    }

    /// B_j/j!, or B_j(½)/j! if centred, for j ≤ `last`.
    pub fn numbers(self, last: usize) -> Vec<Float> {
        let exponential = series::exponential(last + 2);
        let shift = Rational::from((u32::from(self.centred()), 2));
        let numbers = series::quotient(
            &series::dilated(&exponential, &shift),
            &exponential[1..],
            last + 1,
        );
        floats(&numbers, PRECISION)
    }

    /// The coefficient of (τx/t)^k/k! is a partial sum of Σ numbers_j·τ^j over the whole sum.
    pub fn polynomial(self, numbers: &[Float], t: f64) -> Vec<Float> {
        let unit = Complex::with_val(PRECISION, if self == Self::Exp { (1, 0) } else { (0, 1) });
        let tau = unit.clone() * t;
        let half = tau.clone() / 2u32;
        let mut term = half.clone().sinh() / &half;
        if !self.centred() {
            term *= half.exp();
        }
        let (mut sum, mut sums) = (Complex::new(PRECISION), Vec::new());
        for number in numbers {
            sum += term.clone() * number;
            sums.push(sum.clone());
            term *= &tau;
        }
        let mut taylor = Complex::with_val(PRECISION, 1);
        let coefficient = |(k, sum): (usize, Complex)| {
            let (real, imaginary) = (sum * &taylor).into_real_imag();
            taylor = taylor.clone() * &unit / (k as u32 + 1);
            if self.function() == EntireFunction::Sin {
                imaginary
            } else {
                real
            }
        };
        sums.into_iter()
            .rev()
            .enumerate()
            .map(coefficient)
            .collect()
    }
}

/// The series is summed as far as the order, and cut after the degree.
pub fn entry(expansion: Bernoulli, row: &Request) -> Result<Entry, Error> {
    let last = row.order.unwrap_or(row.degree);
    Error::check_range("the order", last, row.degree, HIGHEST_DEGREE)?;
    let numbers = expansion.numbers(last);
    let polynomial = |t| expansion.polynomial(&numbers, t)[..=row.degree].to_vec();
    let t = match row.parameter {
        None => tuned(expansion, row, &polynomial),
        Some(&Parameter::T(t)) if 0.0 < t && t < std::f64::consts::TAU => t,
        Some(_) => {
            return Err(Request::refusal(
                "this table's parameter is t, which lies between 0 and 2π",
            ));
        }
    };
    let error = ForwardError::polynomial(expansion.function(), rationals(&polynomial(t)));
    let theta = Threshold::certify(&error, Criterion::Absolute, row.tolerance)?;
    Ok(Entry::rational(theta, error.1).with("t", [Float::with_val(53, t)]))
}

/// The authors' t, lowered until Θ is within 1% of its supremum.
fn tuned(expansion: Bernoulli, row: &Request, polynomial: &dyn Fn(f64) -> Vec<Float>) -> f64 {
    let target = floats(&expansion.function().series(2 * row.degree + 24), PRECISION);
    let estimate = |polynomial: &[Float]| {
        let mut error = target.clone();
        error
            .iter_mut()
            .zip(polynomial)
            .for_each(|(term, c)| *term -= c);
        Estimate::new(&error, Criterion::Absolute, row.tolerance)
    };
    let goal = SHARE * estimate(&target[..=row.degree]).theta();
    let holds = |t| estimate(&polynomial(t)).holds(goal);
    match expansion.authors_t() {
        t if holds(t) => t,
        t => boundary(1e-80, t, holds),
    }
}
