//! The change of a direction between the caller's basis and that of the tridiagonal form.

use super::job::{Settings, even_exponent, largest};
use crate::base::Shape;
use crate::base::entry::{Real, scale_by_power_of_two};
use crate::linalg::large::multiply;
use crate::linalg::structure::for_each_in_lower;

pub struct Basis<'a, R: Real> {
    pub q: &'a [R],
    pub transposed: &'a mut [R],
    pub half: &'a mut [R],
    pub shape: Shape,
    pub settings: &'a Settings<R>,
}

impl<R: Real> Basis<'_, R> {
    /// Writes Qᵀ·E·Q, divided by 2 to the power that is returned.
    #[inline(never)]
    pub fn enter(&mut self, direction: &[R], e: &mut [R]) -> Option<i32> {
        let shape = self.shape;
        for_each_in_lower(shape.n, |i, j| {
            let (here, there) = (shape.at(i, j), shape.at(j, i));
            (self.transposed[here], self.transposed[there]) = (self.q[there], self.q[here]);
        });
        for (column, given) in e.chunks_mut(shape.stride).zip(direction.chunks(shape.n)) {
            column[..shape.n].copy_from_slice(given);
        }
        let size = largest(direction);
        let size = if size == R::ZERO {
            0
        } else {
            even_exponent(size)?
        };
        scale_by_power_of_two(e, -size);
        self.transform(e, true);
        Some(size)
    }

    /// Writes 2^exponent·Q·F·Qᵀ, unless that is not finite.
    #[inline(never)]
    pub fn leave(&mut self, f: &mut [R], exponent: i32, result: &mut [R]) -> Option<()> {
        self.transform(f, false);
        for (column, found) in result
            .chunks_mut(self.shape.n)
            .zip(f.chunks(self.shape.stride))
        {
            column.copy_from_slice(&found[..self.shape.n]);
        }
        scale_by_power_of_two(result, exponent);
        result.iter().all(|entry| entry.is_finite()).then_some(())
    }

    fn transform(&mut self, matrix: &mut [R], is_inward: bool) {
        let (shape, threads) = (self.shape, self.settings.threads.for_size(self.shape.n));
        let (left, right) = if is_inward {
            (&*self.transposed, self.q)
        } else {
            (self.q, &*self.transposed)
        };
        multiply(self.half, [left, matrix], shape, false, threads);
        multiply(matrix, [self.half, right], shape, false, threads);
    }
}
