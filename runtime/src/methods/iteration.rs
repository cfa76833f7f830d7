//! The square root and the logarithm from products and inverses alone, for matrices on the stack.
//!
//! The root is the product form of the Denman–Beavers iteration, scaled by determinants, and the
//! logarithm is inverse scaling and squaring with it (Cheng, Higham, Kenney and Laub 2001).

use crate::backend::dense::{Dense, Kernels};
use crate::backend::{Backend, LEFT, RIGHT, SQUARE, Shorthands, Slot, X};
use crate::base::entry::{Entry, Real, reals_mut};
use crate::base::{Error, Memory, Report, Threads, View};
use crate::linalg::inverse::{self, Determinant};
use matfun_tables::LogPade;
use num_traits::Float;

/// M, which tends to I.
const PRODUCT: Slot = 2;
const INVERSE: Slot = 3;
const ARGUMENT: Slot = 4;

/// At a loose tolerance an approximant of the logarithm may reach further from 1 than this. But
/// towards zero the logarithm is so steep that it would magnify the backward error.
pub const FARTHEST_FROM_ONE: f64 = 0.75;

/// With the Schur form to fall back on, the iteration keeps only results that are as good.
const STRICT: bool = cfg!(feature = "std");

/// Writes what `work` makes of A, in the order of A. That returns the number of roots for a logarithm.
pub fn run<T: Entry>(
    a: View<'_, T>,
    result: &mut [T],
    memory: Memory<'_, T>,
    work: impl FnOnce(&mut Iteration<T>) -> Result<u32, Error>,
) -> Result<Report, Error> {
    a.check_finite()?;
    if a.rows == 0 {
        return Ok(Report::EMPTY);
    }
    let (mut dense, spare) = Dense::new(
        memory,
        Kernels {
            large: None,
            solve: None,
        },
        Threads(1),
    );
    dense.load(a.entries);
    let mut iteration = Iteration {
        dense,
        exchanges: reals_mut(spare),
        products: 0,
    };
    let roots = work(&mut iteration)?;
    iteration.dense.store(X, result)?;
    Ok(Report::new("denman-beavers", roots, iteration.products))
}

pub struct Iteration<'a, T: Entry> {
    dense: Dense<'a, T>,
    exchanges: &'a mut [T::Real],
    products: u32,
}

impl<T: Entry> Iteration<'_, T> {
    fn invert(&mut self) -> Option<Determinant<T::Real>> {
        inverse::invert(self.dense.slots[INVERSE], self.dense.shape, self.exchanges)
    }

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot) {
        self.dense.multiply(target, left, right, false);
        self.products += 1;
    }

    /// Leaves source − I in [`RIGHT`], and returns its norm.
    fn distance(&mut self, source: Slot) -> T::Real {
        self.dense.copy(RIGHT, source);
        self.dense.add_constant(RIGHT, -T::Real::ONE);
        self.dense.norm(RIGHT)
    }

    /// Replaces X by its root. From M = X, with g = |det M|^(1/n):
    /// X ← X·(I + g·M⁻¹) / 2√g and M ← I/2 + (M/g + g·M⁻¹)/4.
    pub fn sqrt(&mut self) -> Result<(), Error> {
        let (half, quarter, small) = (
            T::Real::of(0.5),
            T::Real::of(0.25),
            T::Real::epsilon().sqrt(),
        );
        let n = T::Real::of(self.dense.shape.n as f64);
        self.dense.copy(ARGUMENT, X);
        self.dense.copy(PRODUCT, X);
        // A step divides an outlying eigenvalue of M by 4, and then a few converge quadratically.
        for step in 0..8 - T::Real::epsilon().exponent() / 2 {
            let distance = self.distance(PRODUCT);
            self.dense.copy(INVERSE, PRODUCT);
            let determinant = match self.invert() {
                Some(determinant) if !determinant.is_negative => determinant,
                None if step == 0 => return Err(Error::Singular),
                // Only an eigenvalue on the negative axis leads to zero or below.
                _ if T::PARTS == 1 => return Err(Error::NegativeEigenvalue),
                _ => break,
            };
            let condition = self.dense.norm(PRODUCT) * self.dense.norm(INVERSE);
            if !determinant.bits.is_finite() || STRICT && condition * small > T::Real::ONE {
                break;
            }
            let mean = if distance < quarter {
                T::Real::ONE
            } else {
                (determinant.bits / n).exp2()
            };
            let share = half / mean.sqrt();
            self.dense.scale(INVERSE, mean);
            self.multiply(LEFT, X, INVERSE);
            self.dense.combine(&[X, LEFT], &[(X, &[share, share])]);
            if distance <= small {
                return self.check_residual();
            }
            self.dense.combine(
                &[PRODUCT, INVERSE],
                &[(PRODUCT, &[quarter / mean, quarter])],
            );
            self.dense.add_constant(PRODUCT, half);
        }
        Err(Error::NoConvergence)
    }

    /// The iteration never looks back at its argument, so it cannot mend an early error.
    fn check_residual(&mut self) -> Result<(), Error> {
        let (one, epsilon) = (T::Real::ONE, T::Real::epsilon());
        self.multiply(LEFT, X, X);
        self.dense
            .combine(&[LEFT, ARGUMENT], &[(LEFT, &[one, -one])]);
        let allowed = match STRICT {
            true => epsilon * T::Real::of(4.0 + self.dense.shape.n as f64),
            false => epsilon.sqrt(),
        };
        let close = self.dense.norm(LEFT) / self.dense.norm(ARGUMENT) <= allowed;
        close.then_some(()).ok_or(Error::NoConvergence)
    }

    /// Replaces X by its logarithm, and returns the number of roots.
    pub fn log(&mut self, ladder: &[LogPade<T::Real>]) -> Result<u32, Error> {
        // Each root doubles the error of subtracting I.
        let most_roots = if STRICT {
            6
        } else {
            -T::Real::epsilon().exponent() / 2
        };
        for roots in 0..=most_roots {
            self.distance(X);
            self.multiply(SQUARE, RIGHT, RIGHT);
            let alpha = self.dense.norm(SQUARE).sqrt();
            let Some(pade) = ladder
                .iter()
                .find(|pade| alpha <= pade.theta.min(T::Real::of(FARTHEST_FROM_ONE)))
            else {
                self.sqrt()?;
                continue;
            };
            self.dense.slots[PRODUCT].fill(T::default());
            for &(node, weight) in pade.terms {
                self.dense.combine(&[RIGHT], &[(INVERSE, &[node])]);
                self.dense.add_constant(INVERSE, T::Real::ONE);
                self.invert().ok_or(Error::NoConvergence)?;
                let weights = [T::Real::ONE, weight.times_power_of_two(roots)];
                self.dense
                    .combine(&[PRODUCT, INVERSE], &[(PRODUCT, &weights)]);
            }
            self.multiply(X, RIGHT, PRODUCT);
            return Ok(roots as u32);
        }
        Err(Error::NoConvergence)
    }
}
