//! The halvings that keep the powers of a huge argument within the range of the scalar.

use super::Start;
use super::select::Limits;
use crate::backend::{Backend, X};
use crate::base::entry::Real;
use crate::functions::Entire;

/// Halves X, of size n and this norm, as often as that takes. A balanced X comes with its `caution`.
#[inline]
pub fn start<R: Real>(
    function: Entire,
    backend: &mut impl Backend<Real = R, Lanes = R>,
    n: usize,
    norm: R,
    balancing_penalty: Option<R>,
) -> Start<R> {
    let (balanced, balancing_penalty) = (
        balancing_penalty.is_some(),
        balancing_penalty.unwrap_or(R::ONE),
    );
    let halvings = halvings(function, norm * balancing_penalty.sqrt(), n);
    if halvings > 0 {
        let bits = halvings * function.bits_of_halving();
        backend.scale(X, R::power_of_two(-(bits as i32)));
    }
    let limits = Limits {
        balancing_penalty,
        top_only: halvings > 0 || balanced,
        most_squarings: u32::MAX,
    };
    Start {
        norm,
        halvings,
        limits,
    }
}

/// How often to halve the argument so that the square of the scheme's variable is well in range.
pub fn halvings<R: Real>(function: Entire, norm: R, n: usize) -> u32 {
    let exponent = match norm.is_finite() {
        true => norm.exponent(),
        false => R::MAX_EXPONENT + n.ilog2() as i32 + 2,
    };
    let power = if function.squares_first() { 4 } else { 2 };
    ((exponent + 8 - R::MAX_EXPONENT / power).max(0) as u32).div_ceil(function.bits_of_halving())
}
