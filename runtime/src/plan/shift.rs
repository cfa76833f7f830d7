//! The shift of X by the mean of its eigenvalues.

use crate::backend::{Backend, LEFT, Steps, X};
use crate::scalar::Real;
use crate::simd::Vector;
use num_complex::Complex;
use num_traits::Float;

/// A shift is taken where it leaves at most this much of the norm. It costs a scalar exponential,
/// and it spoils the modes near zero that dominate a stiff problem.
pub const REMAINING_NORM: f64 = 0.7;
/// Below this a shift saves little, and undoing it would cancel the leading digits of exp(X) − I.
pub const LEAST_SHIFT: f64 = 0.5;
/// e^x is well in range up to this share of the x at which it overflows.
pub const SAFE_SHARE: f64 = 0.9;

#[inline(always)]
fn safe_exponent<R: Real>() -> R {
    R::of(SAFE_SHARE) * R::max_value().ln()
}

/// X ← X − μI with μ = trace(X) / n where the norm clearly falls. Returns μ, which is zero in the
/// other lanes, or `None` if it is zero in all.
#[inline(always)]
pub fn shift<B: Backend + ?Sized>(backend: &mut B, norm: B::Lanes) -> Option<Complex<B::Lanes>> {
    // After a negative shift exp(X) is larger than the result. It must not overflow first.
    shift_below(backend, norm, safe_exponent())
}

/// Like [`shift`], for a Hermitian X and a function that stays bounded.
#[inline(always)]
pub fn shift_freely<B: Backend + ?Sized>(backend: &mut B, norm: B::Lanes) -> Option<B::Lanes> {
    let zero = B::Lanes::zeros();
    let mean = shift_below(backend, norm, B::Real::infinity())?;
    // A diagonal may be real only to rounding.
    backend.add_identity(X, Complex::new(zero, mean.im));
    Some(mean.re)
}

/// A negative shift is taken only if the norm falls below `safe`.
#[inline(always)]
fn shift_below<B: Backend + ?Sized>(
    backend: &mut B,
    norm: B::Lanes,
    safe: B::Real,
) -> Option<Complex<B::Lanes>> {
    let zero = B::Lanes::zeros();
    let mean = backend.mean_diagonal(X);
    let size = mean.re.magnitude().plus(mean.im.magnitude());
    let least = norm.times(Vector::constant(1.0 - REMAINING_NORM));
    let least = least.larger(Vector::constant(LEAST_SHIFT));
    if least.if_below(size, size, zero).largest() == B::Real::ZERO {
        return None;
    }

    backend.copy(LEFT, X);
    backend.add_identity(LEFT, Complex::new(zero.minus(mean.re), zero.minus(mean.im)));
    let shifted = backend.norm(LEFT);
    let safe = B::Lanes::splat(safe);
    let real = mean
        .re
        .if_below(zero, shifted.if_below(safe, mean.re, zero), mean.re);
    let wanted = least.if_below(size, norm.times(Vector::constant(REMAINING_NORM)), zero);
    let taken = Complex::new(
        shifted.if_below(wanted, real, zero),
        shifted.if_below(wanted, mean.im, zero),
    );
    if taken.re.magnitude().plus(taken.im.magnitude()).largest() == B::Real::ZERO {
        return None;
    }
    backend.add_identity(X, Complex::new(zero.minus(taken.re), zero.minus(taken.im)));
    Some(taken)
}

/// X ← e^μ X.
#[inline(always)]
pub fn undo<B: Backend + ?Sized>(backend: &mut B, shift: Complex<B::Lanes>) {
    // e^μ may leave the range where the result does not, so a large one goes in two halves.
    let halves = shift.re.magnitude().largest() > safe_exponent();
    let share = B::Lanes::constant(if halves { 0.5 } else { 1.0 });
    let factor = exponential(Complex::new(shift.re.times(share), shift.im.times(share)));
    backend.scale_complex(X, factor);
    if halves {
        backend.scale_complex(X, factor);
    }
}

/// e^z in each lane.
#[inline(always)]
pub fn exponential<V: Vector>(z: Complex<V>) -> Complex<V> {
    let mut result = Complex::new(V::constant(1.0), V::zeros());
    for lane in 0..V::LANES {
        let (re, im) = (z.re.lanes()[lane], z.im.lanes()[lane]);
        if im != V::Real::ZERO {
            let value = Complex::new(re, im).exp();
            (result.re.lanes_mut()[lane], result.im.lanes_mut()[lane]) = (value.re, value.im);
        } else if re != V::Real::ZERO {
            result.re.lanes_mut()[lane] = re.exp();
        }
    }
    result
}
