//! The error series as a linear function of a scheme's outputs, in `f64`.
//!
//! To first order the error is kernel·(output − target): for exp's backward error the kernel is
//! e^-x, and for a forward error it is 1. That guides the optimiser; the certificate is apart.

use super::noise;
use crate::certify::Criterion;
use crate::fit::solver;
use crate::math::{number::power, series};
use crate::scheme::{Scheme, expansion::Expansion, forms::Form};
use crate::targets::catalogue::Family;
use rug::Rational;

/// A family's problem for one number of products, in the variable y = x/scale.
pub struct Objective {
    pub scale: f64,
    pub products: usize,
    exact: Vec<Vec<Rational>>,
    pub targets: Vec<Vec<f64>>,
    kernel: Vec<f64>,
    criterion: Criterion,
}

impl Objective {
    pub fn new(family: &Family, products: usize) -> Self {
        let terms = (1 << products) + 16;
        let scale = solver::natural_scale(&(family.targets)(Form::general(products).order + 1)[0]);
        let dilated = |series: &Vec<Rational>| series::dilated(series, &scale);
        let rounded = |series: &Vec<Rational>| series.iter().map(Rational::to_f64).collect();
        let exact: Vec<_> = (family.targets)(terms).iter().map(dilated).collect();
        Self {
            scale: scale.to_f64(),
            products,
            targets: exact.iter().map(rounded).collect(),
            exact,
            kernel: rounded(&dilated(&(family.kernel)(terms))),
            criterion: family.criterion,
        }
    }

    pub fn terms(&self) -> usize {
        self.targets[0].len()
    }

    /// The most contact to expect. A second output brings k + 1 more coefficients, but some
    /// combination of the two does without the last product, which halves its degree.
    pub fn highest_order(&self) -> usize {
        let (k, alone) = (self.products, Form::general(self.products).order);
        match self.targets.len() {
            1 => alone,
            _ => (alone + k).div_ceil(2).min((1 << (k - 1)) + 1),
        }
    }

    /// The model of the rounding error, turned so that it includes the side where the series alternates.
    pub fn noise(&self, scheme: &Scheme<f64>, radius: f64) -> Vec<f64> {
        noise::contributions(scheme, radius.copysign(self.targets[0][1]))
    }

    /// The exact targets, up to and including the power `order`.
    pub fn contact(&self, order: usize) -> Vec<Vec<Rational>> {
        self.exact
            .iter()
            .map(|target| target[..=order].to_vec())
            .collect()
    }

    /// The size of the targets' coefficient of this power.
    pub fn size(&self, power: usize) -> f64 {
        self.targets
            .iter()
            .map(|target| target[power].abs())
            .fold(0.0, f64::max)
    }

    /// Keeps a series up to `order`, and multiplies the rest by the kernel. The terms that
    /// must vanish are thus kept apart, where their rounding errors cannot drown the others.
    pub fn split(&self, mut series: Vec<f64>, order: usize) -> Vec<f64> {
        let rest = series.split_off(order + 1);
        series.extend(series::product(&rest, &self.kernel, rest.len()));
        series
    }

    /// For each output, its split difference from the target.
    pub fn errors(&self, scheme: &Scheme<f64>, order: usize) -> Vec<Vec<f64>> {
        let outputs = Expansion::new(scheme, self.terms()).outputs;
        let error = |(output, target): (&Vec<f64>, &Vec<f64>)| {
            self.split(
                output.iter().zip(target).map(|(c, t)| c - t).collect(),
                order,
            )
        };
        outputs.iter().zip(&self.targets).map(error).collect()
    }

    /// The error that the criterion allows at y = `radius`.
    pub fn allowance(&self, radius: f64, tolerance: f64) -> f64 {
        let (x, (below_one, above_one)) = (radius * self.scale, self.criterion.powers());
        tolerance * power(x, if x <= 1.0 { below_one } else { above_one } as usize)
    }

    /// An estimate of θ/scale, given that the contact up to `order` will be made exact.
    pub fn radius(&self, scheme: &Scheme<f64>, order: usize, tolerance: f64) -> f64 {
        let errors = self.errors(scheme, order);
        let (mut inside, mut outside) = (1e-60_f64, 16.0);
        for _ in 0..50 {
            let middle = (inside * outside).sqrt();
            let sum = |error: &Vec<f64>| {
                error[order + 1..]
                    .iter()
                    .rev()
                    .fold(0.0, |sum, c| sum * middle + c.abs())
            };
            let majorant = errors.iter().map(sum).sum::<f64>() * power(middle, order + 1);
            if majorant <= self.allowance(middle, tolerance) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        inside
    }
}
