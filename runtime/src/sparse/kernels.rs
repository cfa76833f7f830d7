//! Passes over the local entries of vectors.

use super::Number;
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use faer::c64;

/// Independent partial sums, which the compiler keeps in vector registers.
const LANES: usize = 8;
/// Entries of a vector that one pass takes at a time, so that they stay in the nearest cache.
pub const CHUNK: usize = 512;

/// xᴴy. Chunks are added in double precision.
pub fn dot<T: Number>(x: &[T], y: &[T]) -> c64 {
    dispatch(Dot(x, y))
}

struct Dot<'a, T>(&'a [T], &'a [T]);

impl<T: Number> Kernel<f64> for Dot<'_, T> {
    type Output = c64;

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> c64 {
        let mut total = c64::ZERO;
        for (x, y) in self.0.chunks(CHUNK).zip(self.1.chunks(CHUNK)) {
            let ((x, x_rest), (y, y_rest)) = (x.as_chunks::<LANES>(), y.as_chunks::<LANES>());
            let mut sums = [T::zero(); LANES];
            for (x, y) in x.iter().zip(y) {
                for lane in 0..LANES {
                    sums[lane] += x[lane].conjugated() * y[lane];
                }
            }
            let rest = x_rest.iter().zip(y_rest).map(|(x, &y)| x.conjugated() * y);
            total += sums.into_iter().chain(rest).map(T::to_wide).sum::<c64>();
        }
        total
    }
}

/// xᴴx, which can leave the range.
#[inline(always)]
pub fn squares<T: Number>(x: &[T]) -> f64 {
    let ((x, rest), mut sums) = (x.as_chunks::<LANES>(), [0.0; LANES]);
    for x in x {
        (0..LANES).for_each(|lane| sums[lane] += x[lane].squared_size());
    }
    sums.iter().sum::<f64>() + rest.iter().map(|x| x.squared_size()).sum::<f64>()
}

/// y ← y + factor·x.
pub fn add<T: Number>(y: &mut [T], factor: c64, x: &[T]) {
    dispatch(Add(y, T::of_wide(factor), x));
}

struct Add<'a, T>(&'a mut [T], T, &'a [T]);

impl<T: Number> Kernel<f64> for Add<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        for (y, &x) in self.0.iter_mut().zip(self.2) {
            *y += self.1 * x;
        }
    }
}

/// y ← y + Σ factors_k·vectors_k.
pub fn combine<'a, T: Number>(
    y: &mut [T],
    factors: impl IntoIterator<Item = c64>,
    vectors: impl IntoIterator<Item = &'a [T]>,
) {
    (factors.into_iter().zip(vectors)).for_each(|(factor, x)| add(y, factor, x));
}

pub fn scale<T: Number>(x: &mut [T], factor: c64) {
    let factor = T::of_wide(factor);
    x.iter_mut().for_each(|x| *x *= factor);
}

/// x ← 2^exponent·x, for any exponent.
pub fn scale_by_power_of_two<T: Number>(x: &mut [T], exponent: i32) {
    crate::base::entry::scale_by_power_of_two(
        bytemuck::cast_slice_mut::<T, T::Working>(x),
        exponent,
    );
}

/// x ← x / norm, for any positive norm.
pub fn divide<T: Number>(x: &mut [T], norm: f64) {
    if (norm.recip() as f32).is_normal() {
        return scale(x, norm.recip().into());
    }
    x.iter_mut()
        .for_each(|x| *x = T::of_wide(x.to_wide() / norm));
}

pub fn first_not_finite<T: Number>(x: &[T]) -> Option<usize> {
    x.iter().position(|x| !x.to_wide().is_finite())
}

/// Bits that look independent for each index.
pub fn scramble(index: u64) -> u64 {
    let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(index)))
}

/// Puts up to eight columns side by side, with zeros for those that are missing.
pub fn interleave<T: Number>(columns: &[&[T]], rows: &mut [[T; super::operator::PANEL]]) {
    for (index, row) in rows.iter_mut().enumerate() {
        *row = core::array::from_fn(|lane| {
            columns.get(lane).map_or(T::zero(), |column| column[index])
        });
    }
}
