//! The trigonometric and hyperbolic functions on balls, from exponentials and an inverse.

use super::exponential::exponential;
use super::slots::HELD;
use crate::backend::balls::{Balls, Bound};
use crate::backend::{Backend, LEFT, RIGHT, Shorthands, X};
use crate::base::Error;
use crate::base::entry::Entry;
use crate::functions::Function;
use crate::linalg::large::Large;
use num_complex::Complex64;

/// Whether the function turns its argument by i, and so needs complex balls.
#[inline]
pub fn is_circular(function: Function) -> bool {
    matches!(function, Function::Cos | Function::Sin | Function::Tan)
}

/// X ← f(X), for cos, sin, tan, cosh, sinh or tanh. With `is_real`, only the real part of the result counts.
pub fn relative<T: Entry<Real = f64>>(
    balls: &mut Balls<T>,
    function: Function,
    is_real: bool,
    large: Large<T>,
) -> Result<(), Error> {
    let is_even = matches!(function, Function::Cos | Function::Cosh);
    // exp − I keeps the digits of a small odd function.
    let (sign, shift) = if is_even { (1.0, 0.0) } else { (-1.0, -1.0) };
    if is_circular(function) {
        balls.scale_complex(X, Complex64::I);
    }
    if matches!(function, Function::Tan | Function::Tanh) {
        // tanh X = (E + 2I)⁻¹·E for E = exp(2X) − I, whose overflow is not that of the result.
        balls.scale(X, 2.0);
        exponential(balls, 0, shift).or(Err(Error::Unproved))?;
        balls.copy(HELD, X);
        balls.add_constant(X, 2.0);
        invert(balls, large);
        balls.multiply(LEFT, X, HELD, false);
        balls.take(X, LEFT);
    } else if is_real && is_circular(function) {
        exponential(balls, 0, shift)?;
    } else {
        balls.combine(&[X], &[(HELD, &[-1.0])]);
        exponential(balls, 0, shift)?;
        // On balls, this exchanges the two.
        balls.take(X, HELD);
        exponential(balls, 0, shift)?;
        balls.combine(&[HELD, X], &[(X, &[0.5, 0.5 * sign])]);
    }
    if is_circular(function) && !is_even {
        balls.scale_complex(X, -Complex64::I);
    }
    Ok(())
}

/// X ← X⁻¹. For any G with D = I − G·X below 1 in norm, that is G + D·G + D²·(I − D)⁻¹·G. Else the radii are infinite.
pub fn invert<T: Entry<Real = f64>>(balls: &mut Balls<T>, large: Large<T>) {
    balls.guess_inverse(RIGHT, X, large);
    balls.multiply(LEFT, RIGHT, X, false);
    balls.scale(LEFT, -1.0);
    balls.add_constant(LEFT, 1.0);
    let [defect, guess] = [LEFT, RIGHT].map(|slot| Bound(balls.norm(slot)));
    balls.copy(X, RIGHT);
    balls.multiply(X, LEFT, RIGHT, true);
    balls.widen(X, defect * defect * defect.geometric_sum() * guess);
    balls.confine(X);
}
