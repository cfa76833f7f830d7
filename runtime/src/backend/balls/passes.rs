//! The passes over whole matrices of balls. A *plane* is a packed real matrix.

use super::bound::{Bound, UNDERFLOW};
use crate::backend::Slot;
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};

/// Runs plain loops on the best instruction set. The closure must be `#[inline(always)]`.
#[inline(always)]
pub fn vectorised<O>(work: impl FnOnce() -> O) -> O {
    struct Loops<F>(F);
    impl<O, F: FnOnce() -> O> Kernel<f64> for Loops<F> {
        type Output = O;

        #[inline(always)]
        fn run<I: InstructionSet<Real = f64>>(self) -> O {
            (self.0)()
        }
    }
    dispatch(Loops(work))
}

/// At least |re + i·im| but for three roundings, and at most 9% more. By convexity it is enough
/// that this holds on the axes and on the diagonal, where it needs a weight of √2 − 1.
#[inline(always)]
pub fn modulus(is_complex: bool, re: f64, im: f64) -> f64 {
    let (re, im) = (re.abs(), im.abs());
    let (large, small) = if re > im { (re, im) } else { (im, re) };
    if is_complex {
        large + 0.42 * small + UNDERFLOW
    } else {
        re
    }
}

/// Σ term(value), in an order that suits vectors.
#[inline(always)]
pub fn sum(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let (chunks, rest) = values.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for chunk in chunks {
        for lane in 0..16 {
            sums[lane] += term(chunk[lane]);
        }
    }
    let mut total = 0.0;
    for &value in rest {
        total += term(value);
    }
    let quarter = |k: usize| (sums[k] + sums[k + 8]) + (sums[k + 4] + sums[k + 12]);
    total + ((quarter(0) + quarter(2)) + (quarter(1) + quarter(3)))
}

/// The largest modulus, or NaN if there is one.
#[inline]
pub fn largest(values: &[f64]) -> Bound {
    vectorised(
        #[inline(always)]
        || {
            let mut most = 0;
            for value in values {
                most = value.abs().to_bits().max(most);
            }
            Bound(f64::from_bits(most))
        },
    )
}

/// Up to three linear combinations, in one pass that reads each entry before it writes it.
pub struct Combination<'a, 'm, const IS_COMPLEX: bool, const SUMS: usize> {
    pub slots: &'a mut [&'m mut [f64]],
    /// The entries of a plane, and the distance to the next.
    pub layout: (usize, usize),
    pub sources: &'a [Slot],
    pub targets: [Slot; 3],
    /// For each source and sum: the coefficient, and the weights of the source's radius and of its size in the radius.
    pub weights: &'a [[[f64; 3]; 3]],
}

impl<const IS_COMPLEX: bool, const SUMS: usize> Kernel<f64>
    for Combination<'_, '_, IS_COMPLEX, SUMS>
{
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        if IS_COMPLEX || I::REGISTERS <= 16 {
            self.on::<I::Wide>()
        } else {
            self.on::<[I::Wide; 2]>()
        }
    }
}

impl<const IS_COMPLEX: bool, const SUMS: usize> Combination<'_, '_, IS_COMPLEX, SUMS> {
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "an iterator may not be inlined")]
    fn on<V: Vector<Real = f64>>(self) {
        let (length, stride) = self.layout;
        let mut start = 0;
        while start < length {
            let mut sums = [[V::splat(UNDERFLOW), V::zeros(), V::zeros()]; SUMS];
            for index in 0..self.sources.len() {
                let source = &*self.slots[self.sources[index]];
                let radius = V::read(&source[start..length]);
                let re = V::read(&source[stride..][start..length]);
                let (mut im, mut size) = (V::zeros(), re.magnitude());
                if IS_COMPLEX {
                    im = V::read(&source[2 * stride..][start..length]);
                    size = size.plus(im.magnitude());
                }
                for k in 0..SUMS {
                    let [factor, of_radius, of_size] = self.weights[index][k];
                    let spread = radius.times_plus(V::splat(of_radius), sums[k][0]);
                    sums[k][0] = size.times_plus(V::splat(of_size), spread);
                    sums[k][1] = re.times_plus(V::splat(factor), sums[k][1]);
                    sums[k][2] = im.times_plus(V::splat(factor), sums[k][2]);
                }
            }
            for k in 0..SUMS {
                for plane in 0..2 + usize::from(IS_COMPLEX) {
                    sums[k][plane]
                        .write(&mut self.slots[self.targets[k]][plane * stride..][start..length]);
                }
            }
            start += V::LANES;
        }
    }
}
