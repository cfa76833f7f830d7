//! The exponential of a small matrix, as one piece of code on the emitted kernels.
//!
//! The method is that of [`exp`](super::exp), arranged so that no lane affects another. The
//! polynomial is Taylor's. Where the kernels reduce it by Cayley and Hamilton's theorem, a degree costs
//! only n operations, and all stays in registers. Elsewhere it takes more products than a scheme, but
//! fewer terms and no planning. The shift is a multiple of log 2, plus one of iπ, so a signed power of
//! two undoes it without rounding.
//!
//! The small entries cost only degrees. Interpolated at the n eigenvalues, the rest of the series is a
//! polynomial in X whose coefficients are its first n − 1 derivatives. So n − 2 more degrees keep each
//! entry's error small beside that of exp(|X|). Above 4×4 they are spared where the floor of the
//! [entries](crate::scheme::entries) allows.
#![allow(clippy::needless_range_loop)]

use super::doubt::{TAME_NORM, TAME_RESULT, harmless_norm};
use crate::backend::small::layout::Layout;
use crate::backend::small::matrix::{Algebra, BLOCK, Matrix};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::scheme::entries;
use crate::scheme::select::MOST_QUICK_SQUARINGS;
use crate::scheme::shift::{LEAST_SHIFT, REMAINING_NORM, safe_exponent, sparing_slow_modes};
use core::f64::consts::{FRAC_1_PI, LOG2_E};
use matfun_tables::kernels::{Arithmetic, Emitted, Kernels};
use num_complex::Complex;
use num_traits::Float;

/// One matrix takes the lowest of every so many degrees. Closer ones would cost more in wrong
/// predictions than they save.
const DEGREE_STEP: usize = 4;

/// X² to X⁴, and two sums.
#[cfg(feature = "std")]
pub const SPARE: usize = 5;

/// The thresholds of Taylor's polynomials, from degree 1.
#[derive(Clone, Copy)]
pub struct Taylor(&'static [f64]);

impl Taylor {
    /// `None` unless a degree covers all that the scaling leaves.
    #[inline(always)]
    pub fn new(thresholds: &'static [f64]) -> Option<Self> {
        let thresholds = thresholds.get(..f64::EXP.series.len() - 1)?;
        (thresholds[thresholds.len() - DEGREE_STEP] >= f64::EXP.reach).then_some(Self(thresholds))
    }

    /// The series of exp − 1, of the degree `least` or above, for a matrix with this ‖X²‖. It has
    /// `more` degrees than the bound in norm needs, which are fewer than the least.
    #[inline(always)]
    fn series<R: Real>(self, square_norm: R, [least, step, more]: [usize; 3]) -> &'static [R] {
        let (mut degree, all) = (least, R::EXP.series);
        while degree + step < all.len() && self.0[degree - 1 - more].powi(2) < square_norm.widen() {
            degree += step;
        }
        &all[..=degree]
    }

    /// The series for any matrix.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn top<R: Real>(self, n: usize) -> &'static [R] {
        self.series(R::EXP.reach * R::EXP.reach, [n, 1, n - 2])
    }
}

/// What became of the matrix in each lane.
pub struct Outcome<V> {
    /// 2^-s for s squarings.
    pub factor: V,
    /// ‖X²‖ after the scaling.
    pub square_norm: V,
    /// 0 if the result stands, 1 if it needs a look, and NaN or more if there is none.
    pub doubt: V,
}

#[inline(always)]
fn nearest_whole<V: Vector>(value: V) -> V {
    value
        .plus(V::splat(Real::ROUNDER))
        .minus(V::splat(Real::ROUNDER))
}

/// Shifts X in the lanes where that lowers its norm, and returns the factor that undoes it.
#[inline(always)]
fn shift<L: Layout<N>, const N: usize, const P: usize>(
    x: &mut Matrix<L, N, P>,
    norm: L::Lanes,
) -> Option<L::Lanes> {
    let (zero, one) = (L::Lanes::zeros(), L::Lanes::constant(1.0));
    let mean = Algebra::<L, N, P>::trace(x).times(Vector::constant(1.0 / N as f64));
    let least =
        (norm.times(Vector::constant(1.0 - REMAINING_NORM))).larger(Vector::constant(LEAST_SHIFT));
    let wanted = norm.times(Vector::constant(REMAINING_NORM));
    let wanted = least.if_below(Algebra::<L, N, P>::sizes(mean), wanted, zero);
    if wanted.sum() == L::Real::ZERO {
        return None;
    }

    let (mut shifted, mut multiples) = (*x, mean);
    for part in 0..P {
        let ([high, low], inverse) =
            [(L::Real::EXP.log_two, LOG2_E), (L::Real::EXP.pi, FRAC_1_PI)][part];
        multiples[part] = nearest_whole(mean[part].times(Vector::constant(inverse)));
        for piece in [high, low] {
            let diagonal = L::spread(multiples[part].times(Vector::splat(-piece)));
            Algebra::<L, N, P>::add_diagonal(&mut shifted, part, diagonal);
        }
    }
    // After a negative shift exp(X) is larger than the result, and it must not overflow first.
    let safe = L::Lanes::splat(safe_exponent());
    let wanted = mean[0].if_below(zero, wanted.if_below(safe, wanted, safe), wanted);
    let wanted = sparing_slow_modes(
        wanted,
        Complex::new(mean[0], if P == 2 { mean[P - 1] } else { zero }),
    );
    let is_kept = Algebra::<L, N, P>::norm(&shifted).if_below(wanted, zero, one);
    if L::Lanes::LANES == 1 && is_kept.largest() > L::Real::ZERO {
        return None;
    }
    for column in 0..N {
        x[column] = Algebra::<L, N, P>::where_active(is_kept, shifted[column], x[column]);
    }

    let mut factor = multiples[0].each(Real::two_to_the);
    if const { P == 2 } {
        let half = multiples[P - 1].times(Vector::constant(0.5));
        let parity = half.minus(nearest_whole(half)).magnitude();
        factor = zero.if_below(parity, zero.minus(factor), factor);
    }
    // Only these multiples are exact, and have a power of two in range.
    let most = L::Lanes::constant(f64::from(L::Real::MAX_EXPONENT - 2));
    let factor =
        Algebra::<L, N, P>::sizes(multiples).if_below(most, factor, Vector::splat(Float::nan()));
    Some(is_kept.if_below(one, factor, one))
}

/// Overwrites X with exp(X), or with exp(X) − I. Several lanes take the `top` series, so that none
/// depends on another. A size that is not reduced needs [`SPARE`] matrices.
#[inline(always)]
pub fn compute<L: Layout<N>, const N: usize, const P: usize>(
    x: &mut Matrix<L, N, P>,
    (taylor, top): (Taylor, &[L::Real]),
    minus_identity: bool,
    spare: &mut [Matrix<L, N, P>],
) -> Option<Outcome<L::Lanes>>
where
    Emitted: Kernels<N>,
{
    let (zero, one) = (L::Lanes::zeros(), L::Lanes::constant(1.0));
    let mut sums = Algebra::<L, N, P>::row_sums(x);
    let norm = L::largest_row(sums);
    // A triangular matrix has one of these zero.
    let corners = [(0, N - 1), (N - 1, 0)];
    let (mut sizes, mut signs) = ([zero; 2], [zero; 2]);
    for (index, (row, column)) in corners.into_iter().enumerate() {
        let entry = Algebra::<L, N, P>::entry(&x[column], row);
        (sizes[index], signs[index]) = (Algebra::<L, N, P>::sizes(entry), entry[0]);
    }
    let corner = sizes[0].times(sizes[1]);
    let unshift = shift::<L, N, P>(x, norm);
    if unshift.is_some() {
        sums = Algebra::<L, N, P>::row_sums(x);
    }

    let mut own;
    let (square, spare) = if const { Algebra::<L, N, P>::REDUCES } {
        own = *x;
        Algebra::<L, N, P>::multiply(
            x,
            x,
            #[inline(always)]
            |column, new| own[column] = new,
        );
        (&mut own, spare)
    } else {
        let (square, others) = spare.split_first_mut()?;
        Algebra::<L, N, P>::product(square, [x, x], false);
        (square, others)
    };
    let square_norm = Algebra::<L, N, P>::norm(square);
    let ratio = square_norm.times(Vector::splat(
        (L::Real::EXP.reach * L::Real::EXP.reach).recip(),
    ));
    let most = L::Lanes::splat(Real::power_of_two(2 * MOST_QUICK_SQUARINGS as i32));
    let (half, two) = (L::Lanes::constant(0.5), L::Lanes::constant(2.0));
    let (mut factor, mut doubt, mut squarings) = (one, zero, 0);
    // Where it is predicted, the branch lets the polynomial start before the norm is known.
    if L::Lanes::LANES > 1 || ratio.largest() >= L::Real::ONE {
        doubt = ratio.if_below(most, zero, two);
        let ratio = ratio.if_below(most, ratio.larger(half), half);
        factor = ratio.each(Real::halving_factor);
        squarings = (ratio.largest().exponent() >> 1) + 1;
    }
    let scaled_norm = square_norm.times(factor).times(factor);
    let (mut offset, mut active) = (L::Column::constant(1.0), factor);
    if const { Algebra::<L, N, P>::REDUCES } {
        doubt = Algebra::<L, N, P>::cancels(x, (sums, square_norm), factor).times_plus(two, doubt);
        let series = if const { L::Lanes::LANES > 1 } {
            top
        } else {
            taylor.series(
                scaled_norm.largest(),
                [N - 1 + DEGREE_STEP, DEGREE_STEP, N - 2],
            )
        };
        *x = Algebra::<L, N, P>::polynomial([x, square], factor, series)?;
        for _ in 0..squarings {
            Algebra::<L, N, P>::square([x, square], &mut offset, active);
            active = active.plus(active);
        }
    } else {
        const { assert!(BLOCK <= DEGREE_STEP) };
        // The first threshold is twice the tolerance.
        let enough = entries::enough::<L::Real>(taylor.0[0] * 0.5);
        let floor = Algebra::<L, N, P>::floor([x, square], factor.times(half), N);
        let degrees = match floor.least.largest() < floor.largest.largest() * enough {
            true => [2 * BLOCK, BLOCK, N - 2],
            false => [BLOCK, BLOCK, 0],
        };
        let series = taylor.series(scaled_norm.largest(), degrees);
        Algebra::<L, N, P>::polynomial_in_blocks(
            [x, square],
            spare.first_chunk_mut()?,
            factor,
            series,
        );
        for _ in 0..squarings {
            Algebra::<L, N, P>::start_square([x, square], &mut offset);
            Algebra::<L, N, P>::product(x, [square, square], true);
        }
    }
    if let Some(unshift) = unshift {
        *x = x.times([[L::spread(unshift); P]; N]);
        offset = offset.times(L::spread(unshift));
    }
    let identity = L::Column::constant(if minus_identity { 1.0 } else { 0.0 });
    Algebra::<L, N, P>::add_diagonal(x, 0, offset.minus(identity));

    // The tests of `Run`, for all lanes at once.
    let sums = Algebra::<L, N, P>::row_sums(x);
    doubt = L::sum_rows(sums).times_plus(zero, doubt);
    if squarings > 0 {
        doubt = zero
            .if_below(corner, zero, factor.if_below(one, one, zero))
            .larger(doubt);
    }
    let drifting = entries::drifting_squarings::<L::Real>() as i32;
    if squarings >= drifting {
        // A matrix of rates has no negative corner, so most others are spared the look.
        let mut may_drift =
            factor.if_below(Vector::splat(Real::power_of_two(1 - drifting)), one, zero);
        for corner in signs {
            may_drift = corner.if_below(zero, zero, may_drift);
        }
        doubt = may_drift.larger(doubt);
    }
    let is_large = L::Lanes::splat(harmless_norm(N)).if_below(norm, one, zero);
    if is_large.largest() > L::Real::ZERO {
        let share = if minus_identity { 0.0 } else { TAME_RESULT };
        let bound =
            Algebra::<L, N, P>::sizes(Algebra::<L, N, P>::trace(x)).times(Vector::constant(share));
        let bound = norm.if_below(Vector::constant(TAME_NORM), bound, zero);
        doubt = L::largest_row(sums)
            .if_below(bound, zero, is_large)
            .larger(doubt);
    }
    Some(Outcome {
        factor,
        square_norm: scaled_norm,
        doubt,
    })
}
