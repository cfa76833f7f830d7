//! The 1-norms of the powers of a matrix, by which the rules choose.

use crate::backend::dense::Dense;
use crate::backend::{LEFT, RIGHT, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::linalg::estimate::{Power, SCRATCH, one_norm};
use num_traits::Float;

/// An estimate resolves a norm down to rounding. Below that it starts again, at most this often.
const MOST_ROUNDS: usize = 40;

/// The 1-norm with true moduli, as the published rules have it.
pub fn norm<T: Entry>(dense: &Dense<T>, slot: Slot) -> f64 {
    one_norm(dense.slots[slot], dense.shape)
}

/// An estimate of ‖X^k‖^(1/k), given ‖X‖.
pub fn root<T: Entry>(dense: &mut Dense<T>, norm: f64, k: u32) -> f64 {
    let (shape, mut bound) = (dense.shape, norm);
    let Ok([matrix, left, right]) = dense.slots.get_disjoint_mut([X, LEFT, RIGHT]) else {
        return bound;
    };
    for _ in 0..MOST_ROUNDS {
        let norm = T::Real::of(bound);
        if k == 1 || shape.n < SCRATCH || !(norm * T::Real::epsilon()).is_normal() {
            break;
        }
        let power = Power {
            matrix,
            shape,
            norm,
            exponent: k,
            factor: None,
        };
        let Some(ratio) = power.estimate(T::Real::ONE, [left, right]) else {
            break;
        };
        bound *= ratio.widen().powf(f64::from(k).recip());
        if ratio > T::Real::epsilon() {
            break;
        }
    }
    bound
}
