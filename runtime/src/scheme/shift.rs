//! The shift of X by the mean of its eigenvalues.
//!
//! The scaling goes by ‖X²‖, which a shift may lower where it leaves ‖X‖ as it is: a multiple of I
//! plus a large nilpotent matrix is the extreme. So a shift that the norm does not call for gets a
//! second look once X² is formed.

use super::select::Limits;
use crate::backend::{Backend, LEFT, SQUARE, Shorthands, X};
use crate::base::entry::{Entry, Real};
use crate::base::simd::Vector;
use num_complex::Complex;
use num_traits::Float;

/// A shift is taken where it leaves at most this much of the norm. It costs a scalar exponential,
/// and it spoils the modes near zero that dominate a stiff problem.
pub const REMAINING_NORM: f64 = 0.7;
/// Below this a shift saves little, and undoing it would cancel the leading digits of exp(X) − I.
pub const LEAST_SHIFT: f64 = 0.5;
/// The same two for cos and sin. A shift makes either need the other, so it must save two doublings.
pub const REMAINING_ANGLE: f64 = 0.25;
pub const LEAST_ANGLE: f64 = 4.0;
/// Below this ‖X²‖ there are no squarings to save.
const LEAST_SQUARE: f64 = 8.0;
/// e^x is well in range up to this share of the x at which it overflows.
pub const SAFE_SHARE: f64 = 0.9;

#[inline(always)]
pub fn safe_exponent<R: Real>() -> R {
    R::of(SAFE_SHARE * core::f64::consts::LN_2 * f64::from(R::MAX_EXPONENT))
}

/// A shift to the right or along the imaginary axis is harmless up to this size.
const HARMLESS_SHIFT: f64 = 64.0;
/// A larger one must leave at most this share of itself.
const REMAINING_SHIFT: f64 = 0.9;

/// Lowers the norm that a shift of exp by this mean is `wanted` to leave, so that no eigenvalue is near zero.
/// Such a mode may dominate the result, and would get the error of an eigenvalue as large as the shift.
#[inline(always)]
pub fn sparing_slow_modes<V: Vector>(wanted: V, mean: Complex<V>) -> V {
    // The range of `f32` keeps its real shifts harmless, and small programs have no room for more.
    if const { V::Real::IS_SINGLE && !cfg!(feature = "alloc") } {
        return wanted;
    }
    let harm = (V::zeros().minus(mean.re).larger(V::zeros())).plus(mean.im.magnitude());
    let most = size(mean).times(V::constant(REMAINING_SHIFT));
    harm.if_below(
        V::constant(HARMLESS_SHIFT),
        wanted,
        wanted.if_below(most, wanted, most),
    )
}

/// The function whose addition formula undoes the shift.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Exp,
    /// exp(−iX) for a Hermitian X.
    Unitary,
    /// These shift only along the axis on which they oscillate. Along the other the formula cancels.
    Circular,
    Hyperbolic,
}

impl Purpose {
    /// The share of the norm that a shift may leave, and the least shift.
    #[inline(always)]
    fn thresholds<R: Real>(self) -> [R; 2] {
        match self {
            Self::Exp | Self::Unitary => [R::of(REMAINING_NORM), R::of(LEAST_SHIFT)],
            Self::Circular | Self::Hyperbolic => [R::of(REMAINING_ANGLE), R::of(LEAST_ANGLE)],
        }
    }

    /// The candidate for the shift.
    #[inline(always)]
    pub fn mean<B: Backend + ?Sized>(self, backend: &B) -> Complex<B::Lanes> {
        let (mean, zero) = (backend.mean_diagonal(X), B::Lanes::zeros());
        match self {
            Self::Exp => mean,
            Self::Unitary | Self::Circular => Complex::new(mean.re, zero),
            Self::Hyperbolic => Complex::new(zero, mean.im),
        }
    }

    /// After a negative shift exp(X) is larger than the result, and it must not overflow first. So
    /// such a shift has to bring X below this.
    #[inline(always)]
    fn safe_norm<R: Real>(self) -> R {
        if self == Self::Exp {
            safe_exponent()
        } else {
            R::infinity()
        }
    }
}

#[inline(always)]
pub fn size<V: Vector>(z: Complex<V>) -> V {
    z.re.magnitude().plus(z.im.magnitude())
}

#[inline(always)]
fn negated<V: Vector>(z: Complex<V>) -> Complex<V> {
    Complex::new(V::zeros().minus(z.re), V::zeros().minus(z.im))
}

/// A shifted X whose square is in its slot.
pub struct Squared<V> {
    /// Zero in the lanes that took none, and `None` if no lane did.
    pub shift: Option<Complex<V>>,
    /// The real part of the mean eigenvalue that is left.
    pub mean: V,
    pub square_norm: V,
    /// The products beyond the one square.
    pub products: u32,
}

/// Shifts X, which has this norm, if there is a purpose and it pays. Then forms X².
#[inline(always)]
pub fn and_square<B: Backend + ?Sized>(
    backend: &mut B,
    purpose: Option<Purpose>,
    norm: B::Lanes,
    limits: Limits<B::Real>,
) -> Squared<B::Lanes> {
    let zero = B::Lanes::zeros();
    let (mut mean, mut shift, mut products) = (Complex::new(zero, zero), None, 0);
    if let Some(purpose) = purpose {
        mean = purpose.mean(backend);
        shift = by_norm(backend, purpose, mean, norm);
    }
    backend.multiply(SQUARE, X, X, false);
    let mut square_norm = backend.norm(SQUARE);
    if let Some(purpose) = purpose
        && shift.is_none()
        && !limits.may_decline()
        && lowers_square(backend, purpose, mean, [norm, square_norm])
    {
        backend.add_identity(X, negated(mean));
        backend.multiply(SQUARE, X, X, false);
        (shift, square_norm, products) = (Some(mean), backend.norm(SQUARE), 1);
    }
    Squared {
        shift,
        mean: match shift {
            Some(shift) => mean.re.minus(shift.re),
            None => mean.re,
        },
        square_norm,
        products,
    }
}

/// X ← X − mean·I in the lanes where the norm clearly falls.
#[inline(always)]
pub fn by_norm<B: Backend + ?Sized>(
    backend: &mut B,
    purpose: Purpose,
    mean: Complex<B::Lanes>,
    norm: B::Lanes,
) -> Option<Complex<B::Lanes>> {
    let (zero, length, [remaining, least]) = (B::Lanes::zeros(), size(mean), purpose.thresholds());
    let least = (norm.times(Vector::splat(B::Real::ONE - remaining))).larger(Vector::splat(least));
    if least.if_below(length, length, zero).largest() == B::Real::ZERO {
        return None;
    }

    backend.copy(LEFT, X);
    backend.add_identity(LEFT, negated(mean));
    let (shifted, safe) = (backend.norm(LEFT), B::Lanes::splat(purpose.safe_norm()));
    let real = (mean.re).if_below(zero, shifted.if_below(safe, mean.re, zero), mean.re);
    // Where most modes die out, turning them would only spoil the slow ones that are left.
    let imaginary = real.minus(mean.re).if_below(safe, mean.im, zero);
    let mut wanted = least.if_below(length, norm.times(Vector::splat(remaining)), zero);
    if purpose == Purpose::Exp {
        wanted = sparing_slow_modes(wanted, mean);
    }
    let taken = Complex::new(
        shifted.if_below(wanted, real, zero),
        shifted.if_below(wanted, imaginary, zero),
    );
    if size(taken).largest() == B::Real::ZERO {
        return None;
    }
    backend.add_identity(X, negated(taken));
    Some(taken)
}

/// Whether (X − μI)² = X² − 2μX + μ²I is clearly smaller than X², for one matrix with these two norms.
#[inline(always)]
fn lowers_square<B: Backend + ?Sized>(
    backend: &mut B,
    purpose: Purpose,
    mean: Complex<B::Lanes>,
    [norm, square_norm]: [B::Lanes; 2],
) -> bool {
    let (shift, square_norm) = (
        Complex::new(mean.re.largest(), mean.im.largest()),
        square_norm.largest(),
    );
    let ([remaining, _], safe) = (
        purpose.thresholds::<B::Real>(),
        purpose.safe_norm::<B::Real>(),
    );
    let mut wanted = square_norm * (remaining * remaining);
    if shift.re < B::Real::ZERO {
        wanted = wanted.smaller(safe * safe);
    }
    if purpose == Purpose::Exp {
        let most = sparing_slow_modes(B::Lanes::splat(Float::infinity()), mean).largest();
        wanted = if most.is_finite() {
            wanted.smaller(most * most)
        } else {
            wanted
        };
    }
    let most_change = size(shift) * (size(shift) + norm.largest() * B::Real::of(2.0));
    if square_norm < B::Real::of(LEAST_SQUARE) || square_norm - most_change >= wanted {
        return false;
    }
    let lanes = |z: Complex<B::Real>| Complex::new(B::Lanes::splat(z.re), B::Lanes::splat(z.im));
    backend.copy(LEFT, X);
    backend.scale_complex(LEFT, lanes(shift * B::Real::of(-2.0)));
    backend.combine(&[LEFT, SQUARE], &[(LEFT, &[B::Real::ONE; 2])]);
    backend.add_identity(LEFT, lanes(shift * shift));
    backend.norm(LEFT).largest() < wanted
}

/// X ← e^μ X, for entries of type `T`.
#[inline(always)]
pub fn undo<T: Entry, B: Backend + ?Sized>(backend: &mut B, shift: Complex<B::Lanes>) {
    // e^μ may leave the range where the result does not, so a large one goes in two halves.
    let (safe, size, one) = (
        B::Lanes::splat(safe_exponent()),
        shift.re.magnitude(),
        B::Lanes::constant(1.0),
    );
    let share = safe.if_below(size, Vector::constant(0.5), one);
    let factor = exponential::<T, _>(Complex::new(shift.re.times(share), shift.im.times(share)));
    backend.scale_complex(X, factor);
    if size.largest() > safe_exponent() {
        let (re, im) = (
            safe.if_below(size, factor.re, one),
            safe.if_below(size, factor.im, Vector::zeros()),
        );
        backend.scale_complex(
            X,
            if B::Lanes::LANES > 1 {
                Complex::new(re, im)
            } else {
                factor
            },
        );
    }
}

/// e^z in each lane. If `T` is real, so is z.
#[inline(always)]
pub fn exponential<T: Entry, V: Vector>(z: Complex<V>) -> Complex<V> {
    let mut result = Complex::new(V::constant(1.0), V::zeros());
    for lane in 0..V::LANES {
        let (re, im) = (z.re.lanes()[lane], z.im.lanes()[lane]);
        if T::PARTS == 2 && im != V::Real::ZERO {
            let value = Complex::new(re, im).exp();
            (result.re.lanes_mut()[lane], result.im.lanes_mut()[lane]) = (value.re, value.im);
        } else if re != V::Real::ZERO {
            result.re.lanes_mut()[lane] = re.exp();
        }
    }
    result
}
