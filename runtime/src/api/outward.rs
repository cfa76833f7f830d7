//! Balls in `f64` as balls of the caller's type, rounded outward.

use super::Scalar;
use super::scalar::{RealOf, Storage, Working};
use crate::backend::balls::{Bound, vectorised};
use crate::base::entry::{Entry, Real, is_finite, reals};
use crate::base::{Error, ViewMut};
use num_complex::Complex64;

/// Writes midpoints and radii that `S` holds exactly, from planes of radii and of parts. Returns the proved digits.
#[inline]
pub fn store<S: Scalar>(
    [sizes, re, im]: [&[f64]; 3],
    [midpoints, radii]: &mut [ViewMut<Working<S>>; 2],
) -> Result<u32, Error> {
    let (mut widest, mut largest) = (Bound(0.0), Bound(0.0));
    let (targets, balls) = (
        midpoints.entries.iter_mut().zip(&mut *radii.entries),
        re.iter().zip(im).zip(sizes),
    );
    for ((midpoint, radius), ((&re, &im), &size)) in targets.zip(balls) {
        (*midpoint, *radius) =
            narrowed::<S>(Complex64::new(re, im), size).ok_or(Error::Overflow)?;
    }
    vectorised(
        #[inline(always)]
        || {
            reals(radii.entries)
                .iter()
                .for_each(|part| widest = widest.and(Bound(part.widen())));
            reals(midpoints.entries)
                .iter()
                .for_each(|part| largest = largest.and(Bound(part.widen())));
        },
    );
    let tenfold = core::iter::successors(Some(widest), |&radius| Some(radius * Bound(10.0)));
    let powers = tenfold.skip(1).take(MOST_DIGITS as usize);
    Ok(powers
        .take_while(|radius| widest.0 == 0.0 || radius.0 <= largest.0)
        .count() as u32)
}

/// These tell any two `f64` apart.
pub const MOST_DIGITS: u32 = 17;

#[inline(always)]
pub fn widened<T: Entry>(entry: T) -> Complex64 {
    let value = entry.to_complex();
    Complex64::new(value.re.widen(), value.im.widen())
}

/// A ball of the caller's type that holds this one, or for a real type its real part. `None` if it overflows.
#[inline(always)]
fn narrowed<S: Scalar>(value: Complex64, radius: f64) -> Option<(Working<S>, Working<S>)> {
    let nearest = |z: Complex64| {
        let entry = Entry::from_complex(num_complex::Complex::new(Real::of(z.re), Real::of(z.im)));
        let entry = <S as Storage>::from_working(entry)?.to_working();
        (!RealOf::<S>::IS_SINGLE || is_finite(entry)).then_some(entry)
    };
    let value = if Working::<S>::PARTS == 1 {
        value.re.into()
    } else {
        value
    };
    let midpoint = nearest(value)?;
    if !RealOf::<S>::IS_SINGLE || radius == 0.0 && widened(midpoint) == value {
        return Some((midpoint, nearest(radius.into())?));
    }
    let needed = Bound::above(radius + (widened(midpoint) - value).l1_norm()).0;
    let mut excess = (needed * S::TABLES.tolerance).max(f32::from_bits(1).into());
    loop {
        let radius = nearest((needed + excess).into())?;
        if widened(radius).re >= needed {
            return Some((midpoint, radius));
        }
        excess *= 2.0;
    }
}
