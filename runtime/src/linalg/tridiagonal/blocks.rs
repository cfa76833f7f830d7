//! The tridiagonal form of a packed matrix, with its reflections in blocks that products can apply.

use super::{Reduction, Tridiagonal};
use crate::base::simd::arena::{Arena, flat, flat_mut};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};

/// Q is the product of I − Y·Uᵀ, for each so many columns of Y and U.
pub const BLOCK: usize = 32;

pub struct Blocks<'a> {
    pub t: Tridiagonal<'a, f64>,
    pub y: &'a [f64],
    pub u: &'a [f64],
    pub stride: usize,
}

impl<'a> Blocks<'a> {
    pub fn bytes(n: usize) -> usize {
        (2 * n + 32) * (n + 8) * size_of::<f64>()
    }

    /// For a symmetric matrix whose norm is near 1.
    pub fn new(a: &[f64], n: usize, arena: Arena<'a>) -> Option<Self> {
        dispatch(Work(a, n, arena))
    }
}

struct Work<'a, 'b>(&'b [f64], usize, Arena<'a>);

impl<'a> Kernel<f64> for Work<'a, '_> {
    type Output = Option<Blocks<'a>>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> Self::Output {
        if const { I::Wide::LANES >= 8 } {
            self.on::<I::Eight>()
        } else {
            self.on::<I::Four>()
        }
    }
}

impl<'a> Work<'a, '_> {
    #[inline(always)]
    fn on<V: Vector<Real = f64>>(self) -> Option<Blocks<'a>> {
        let Self(a, n, mut arena) = self;
        let mut reduction = Reduction::<V>::new(n, &mut arena)?;
        let (stride, height) = (reduction.shape.stride, n.div_ceil(V::LANES));
        for (j, column) in a.chunks_exact(n).enumerate() {
            flat_mut(reduction.matrix)[j * stride..][j..n].copy_from_slice(&column[j..]);
        }
        let t = reduction.reduce(&mut arena)?;
        // A column of Y is τ·u under the earlier reflections of its block.
        let y = core::mem::take(&mut reduction.matrix);
        for (k, (y, u)) in y
            .chunks_exact_mut(height)
            .zip(reduction.reflectors.chunks_exact(height))
            .enumerate()
        {
            for (entry, part) in y.iter_mut().zip(u) {
                *entry = part.times(V::splat(reduction.factors[k]));
            }
            for earlier in (k / BLOCK * BLOCK..k).rev() {
                reduction.reflect(earlier, y);
            }
        }
        Some(Blocks {
            t,
            y: flat(y),
            u: flat(reduction.reflectors),
            stride,
        })
    }
}
