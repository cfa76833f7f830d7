//! The optional shift and balancing of the published methods: Ward's (1977) for exp, and Algorithm 1.2
//! of Hargreaves and Higham (2005) for cos and sin.

use crate::base::entry::{Entry, Real, convert};
use crate::base::memory::zeroed;
use crate::base::{Error, Shape};
use crate::linalg::estimate::one_norm;
use crate::scheme::balance::{even_out, undo};
use core::f64::consts::PI;
use num_complex::Complex64;

/// What turns a function of the preprocessed matrix into that of the caller's.
pub struct Preprocessing<R> {
    /// The result is multiplied by each. One factor e^μ could leave the range where the result does not.
    factors: [Complex64; 2],
    /// log₂ of the balancing's diagonal, or nothing.
    exponents: Vec<R>,
}

impl<R: Real> Preprocessing<R> {
    /// Shifts and balances a packed matrix, for exp or else for cos and sin.
    pub fn new<T: Entry<Real = R>>(a: &mut [T], shape: Shape, is_exp: bool) -> Result<Self, Error> {
        let (n, mut other) = (shape.n, zeroed(a.len())?);
        let mean: Complex64 = (0..n).map(|k| wide(a[shape.at(k, k)]) / n as f64).sum();
        let shift = |a: &mut [T], by: Complex64| {
            a.iter_mut()
                .step_by(n + 1)
                .for_each(|entry| *entry = convert(wide(*entry) - by));
        };
        let factors =
            if is_exp {
                // The rounded mean is both subtracted and put back.
                let mean = wide(convert::<_, T>(mean));
                shift(a, mean);
                [(mean / 2.0).exp(); 2]
            } else {
                let multiples = [0.0, (mean.re / PI).floor(), (mean.re / PI).ceil()].map(|q| {
                    other.copy_from_slice(a);
                    shift(&mut other, (q * PI).into());
                    (one_norm(&other, shape), q)
                });
                let (_, q) = multiples.into_iter().fold(multiples[0], |best, next| {
                    if next.0 < best.0 { next } else { best }
                });
                shift(a, (q * PI).into());
                [if q % 2.0 == 0.0 { 1.0 } else { -1.0 }, 1.0].map(Complex64::from)
            };

        let mut exponents = vec![R::ZERO; n];
        other.copy_from_slice(a);
        even_out(&mut other, shape, R::ONE, &mut exponents);
        if one_norm(&other, shape) < one_norm(a, shape) {
            a.copy_from_slice(&other);
        } else {
            exponents.clear();
        }
        Ok(Self { factors, exponents })
    }

    pub fn has_balanced(&self) -> bool {
        !self.exponents.is_empty()
    }

    pub fn undo<T: Entry<Real = R>>(&self, result: &mut [T], shape: Shape) {
        let multiply = |result: &mut [T], factor: Complex64| {
            result
                .iter_mut()
                .for_each(|entry| *entry = convert(wide(*entry) * factor));
        };
        multiply(result, self.factors[0]);
        undo(result, shape, &self.exponents);
        multiply(result, self.factors[1]);
    }
}

fn wide<T: Entry>(entry: T) -> Complex64 {
    convert(entry)
}
