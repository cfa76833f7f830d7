//! Polynomial and rational approximants, with exact coefficients.

use crate::error::Error;
use crate::math::{elimination::solve, series};
use rug::{Integer, Rational};

/// A quotient of polynomials, each listed from the constant up.
#[derive(Clone, Debug)]
pub struct Approximant {
    pub numerator: Vec<Rational>,
    pub denominator: Vec<Rational>,
}

impl Approximant {
    /// A polynomial as an approximant.
    pub fn polynomial(numerator: Vec<Rational>) -> Self {
        Self {
            numerator,
            denominator: vec![Rational::from(1)],
        }
    }

    /// The Padé approximant that matches all of `series` with a denominator of degree `below`.
    pub fn pade(series: &[Rational], below: usize) -> Result<Self, Error> {
        // The last `below` coefficients of q·series vanish.
        let above = series.len() - below;
        let term = |k: usize, j: usize| {
            k.checked_sub(j)
                .map_or_else(Rational::new, |i| series[i].clone())
        };
        let rows = (above..series.len()).map(|k| (1..=below).map(|j| term(k, j)).collect());
        let right = series[above..].iter().map(|c| -c.clone()).collect();
        let mut denominator = solve(rows.collect(), right)
            .ok_or(Error::no_threshold("the Padé approximant does not exist"))?;
        denominator.insert(0, Rational::from(1));
        Ok(Self {
            numerator: series::product(&denominator, series, above),
            denominator,
        })
    }

    /// The [m/m] Padé approximant of log(1 + x).
    pub fn log_pade(degree: usize) -> Self {
        // The denominator is a reversed Legendre polynomial: q_j = C(m, j)²/C(2m, j).
        let choose = |n: usize, j: usize| Integer::from(n).binomial(j as u32);
        let denominator: Vec<_> = (0..=degree)
            .map(|j| Rational::from((choose(degree, j).square(), choose(2 * degree, j))))
            .collect();
        let logarithm = series::logarithm(&[1, 1].map(Rational::from), degree + 1);
        Self {
            numerator: series::product(&denominator, &logarithm, degree + 1),
            denominator,
        }
    }

    /// The Taylor polynomial of exp.
    pub fn exp_taylor(degree: usize) -> Self {
        Self::exp_pade(degree, 0)
    }

    /// The [k/m] Padé approximant of exp, for k = `above` and m = `below`.
    pub fn exp_pade(above: usize, below: usize) -> Self {
        // p_j = p_{j−1}·(k − j + 1) / (j·(k + m − j + 1)), and q_{k,m}(x) = p_{m,k}(−x).
        let side = |degree: usize| {
            let mut coefficients = vec![Rational::from(1)];
            for j in 1..=degree {
                let ratio = Rational::from((degree - j + 1, j * (above + below - j + 1)));
                coefficients.push(ratio * &coefficients[j - 1]);
            }
            coefficients
        };
        Self {
            numerator: side(above),
            denominator: series::dilated(&side(below), &Rational::from(-1)),
        }
    }
}
