//! A real symmetric matrix as Q·T·Qᵀ with T tridiagonal, and the way back from f(T) to Q·f(T)·Qᵀ.
//!
//! Q is a product of reflections I − τ·u·uᵀ. Each changes a symmetric matrix by −u·wᵀ − w·uᵀ, where w
//! follows from the product of the matrix and u. One pass over the lower triangle makes the change for
//! one reflection and forms the product for the next, in both directions.
#![allow(clippy::needless_range_loop)]

mod blocks;
mod factored;
mod resolvents;
mod spectrum;

pub use blocks::{BLOCK, Blocks};
pub use factored::Remainders;
pub use resolvents::{Numerator, Resolvents};
pub use spectrum::Tridiagonal;

use crate::base::Shape;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{Arena, flat, flat_mut};
use num_traits::Float;

/// The columns that a pass takes together. It divides the lanes of a vector.
const WIDTH: usize = 4;

pub struct Reduction<'a, V: Vector> {
    pub shape: Shape,
    /// The lower triangle of the matrix that is being transformed. The squares of one vector's side
    /// on its diagonal are kept whole.
    pub matrix: &'a mut [V],
    /// Each u in a column, and its τ.
    reflectors: &'a mut [V],
    factors: &'a mut [V::Real],
    /// w, the two halves of a product, and zeros.
    vectors: &'a mut [V],
}

impl<'a, V: Vector> Reduction<'a, V> {
    /// With a matrix of zeros.
    #[inline(always)]
    pub fn new(n: usize, arena: &mut Arena<'a>) -> Option<Self> {
        let height = n.div_ceil(V::LANES);
        Some(Self {
            shape: Shape {
                n,
                stride: height * V::LANES,
            },
            matrix: arena.take(height * n.next_multiple_of(WIDTH))?,
            reflectors: arena.take(height * n)?,
            factors: arena.take(n)?,
            vectors: arena.take(4 * height)?,
        })
    }

    /// Readies the lower triangle for the passes. Their errors are relative to the norm, so this
    /// subtracts the mean of the diagonal where that is exact, and returns it.
    #[inline(always)]
    fn prepare(&mut self) -> V::Real {
        let (shape, matrix, half) = (self.shape, flat_mut(self.matrix), V::Real::of(0.5));
        let mut sum = V::Real::ZERO;
        for j in 0..shape.n {
            sum = sum + matrix[shape.at(j, j)];
            for i in j / V::LANES * V::LANES..j {
                matrix[shape.at(i, j)] = matrix[shape.at(j, i)];
            }
        }
        let mean = sum / V::Real::of(shape.n as f64);
        if !(0..shape.n).all(|j| (matrix[shape.at(j, j)] - mean).abs() < half * mean.abs()) {
            return V::Real::ZERO;
        }
        (0..shape.n).for_each(|j| matrix[shape.at(j, j)] = matrix[shape.at(j, j)] - mean);
        mean
    }

    /// Reduces the matrix, whose norm is near 1. Entries whose squares underflow count as zero.
    #[inline(always)]
    pub fn reduce(&mut self, arena: &mut Arena<'a>) -> Option<Tridiagonal<'a, V::Real>> {
        let (n, height, centre) = (self.shape.n, self.vectors.len() / 4, self.prepare());
        let (diagonal, below) = (arena.take(n)?, arena.take(n)?);
        let (w, rest) = self.vectors.split_at_mut(height);
        let (product, zeros) = rest.split_at_mut(2 * height);
        let (mut last, mut places) = (&*zeros, V::zeros());
        for lane in 0..V::LANES {
            places.lanes_mut()[lane] = V::Real::of(lane as f64);
        }
        for (k, u) in self.reflectors.chunks_exact_mut(height).enumerate() {
            let (column, first) = (&self.matrix[k * height..][..height], k / V::LANES);
            let factors = [V::splat(-flat(w)[k]), V::splat(-flat(last)[k])];
            let mut tail = V::zeros();
            for row in first..height {
                u[row] =
                    last[row].times_plus(factors[0], w[row].times_plus(factors[1], column[row]));
                let start = V::constant((k + 2) as f64 - (row * V::LANES) as f64);
                let part = places.if_below(start, V::zeros(), u[row]);
                tail = part.times_plus(part, tail);
            }
            diagonal[k] = flat(u)[k];
            if k + 1 == n {
                break;
            }
            let lead;
            (below[k], lead, self.factors[k]) = reflection(flat(u)[k + 1], tail.sum());
            for row in first..height.min(first + 2) {
                let at = V::constant((k + 1) as f64 - (row * V::LANES) as f64);
                let kept = places.if_below(at.plus(V::constant(1.0)), V::splat(lead), u[row]);
                u[row] = places.if_below(at, V::zeros(), kept);
            }
            let start = ((k + 1) / V::LANES, (k + 1) / WIDTH * WIDTH);
            pass(self.matrix, start, [last, w, u], product, self.factors[k]);
            w.copy_from_slice(&product[..height]);
            last = u;
        }
        Some(Tridiagonal {
            centre,
            diagonal,
            below,
            pivots: &[],
        })
    }

    /// Replaces the lower triangle F by that of Q·F·Qᵀ − c·I, and returns c.
    #[inline(always)]
    pub fn restore(&mut self) -> V::Real {
        let (height, centre) = (self.vectors.len() / 4, self.prepare());
        let (w, rest) = self.vectors.split_at_mut(height);
        let (product, zeros) = rest.split_at_mut(2 * height);
        let mut last = &*zeros;
        for (k, u) in self.reflectors.chunks_exact(height).enumerate().rev() {
            if self.factors[k] != V::Real::ZERO {
                pass(
                    self.matrix,
                    (k / V::LANES, 0),
                    [last, w, u],
                    product,
                    self.factors[k],
                );
                w.copy_from_slice(&product[..height]);
                last = u;
            }
        }
        pass(
            self.matrix,
            (0, 0),
            [last, w, zeros],
            product,
            V::Real::ZERO,
        );
        centre
    }

    /// x ← Q·x, or Qᵀ·x.
    #[inline(always)]
    pub fn apply(&self, x: &mut [V], is_transposed: bool) {
        V::outlined(
            #[inline(always)]
            || {
                for step in 0..self.shape.n {
                    self.reflect(
                        if is_transposed {
                            step
                        } else {
                            self.shape.n - 1 - step
                        },
                        x,
                    );
                }
            },
        )
    }

    #[inline(always)]
    fn reflect(&self, k: usize, x: &mut [V]) {
        let (first, height) = (k / V::LANES, x.len());
        let (u, x) = (
            &self.reflectors[k * height..][first..height],
            &mut x[first..],
        );
        let share = V::splat(-self.factors[k] * dot(u, x));
        for (entry, &part) in x.iter_mut().zip(u) {
            *entry = part.times_plus(share, *entry);
        }
    }

    /// Writes Q to a matrix of zeros with this shape.
    #[inline(always)]
    pub fn form_q(&self, q: &mut [V]) {
        /// So many columns stay in the cache while the reflections pass by.
        const BLOCK: usize = 16;
        let (shape, height) = (self.shape, self.vectors.len() / 4);
        (0..shape.n).for_each(|j| flat_mut(q)[shape.at(j, j)] = V::Real::ONE);
        for (block, columns) in q.chunks_mut(BLOCK * height).enumerate() {
            for k in (0..shape.n.min((block + 1) * BLOCK)).rev() {
                for column in columns.chunks_exact_mut(height) {
                    self.reflect(k, column);
                }
            }
        }
    }
}

/// For a vector with this first entry and these squares of the others: what the first becomes, that of u, and τ.
#[inline(always)]
fn reflection<R: Real>(head: R, tail: R) -> (R, R, R) {
    if tail > negligible_square() {
        let norm = (tail + head * head).sqrt().copysign(head);
        (-norm, head + norm, (norm * (head + norm)).recip())
    } else {
        (head, R::ZERO, R::ZERO)
    }
}

/// A sum of squares up to this may have lost digits by underflow.
#[inline(always)]
pub fn negligible_square<R: Real>() -> R {
    R::min_positive_value() / R::epsilon()
}

#[inline(always)]
pub fn dot<V: Vector>(left: &[V], right: &[V]) -> V::Real {
    let ((pairs, rest), mut sums) = (left.as_chunks::<2>(), [V::zeros(); 2]);
    for (left, right) in pairs.iter().zip(right.as_chunks::<2>().0) {
        sums = left.times_plus(*right, sums);
    }
    if let [last] = rest {
        sums[0] = last.times_plus(right[left.len() - 1], sums[0]);
    }
    sums.sum()
}

/// Subtracts v·wᵀ + w·vᵀ from the matrix, from a vector of rows and a column on. Then it leaves the w
/// for u and its `factor` in the first half of `product`. Above those rows u and v are zero or do not matter.
#[inline(always)]
fn pass<V: Vector>(
    matrix: &mut [V],
    (first_row, first_column): (usize, usize),
    [v, w, u]: [&[V]; 3],
    product: &mut [V],
    factor: V::Real,
) {
    V::outlined(
        #[inline(always)]
        || {
            let height = u.len();
            product.fill(V::zeros());
            let (down, across) = product.split_at_mut(height);
            let (v, w, across) = (&v[..height], &w[..height], &mut across[..height]);
            for j in (first_column..matrix.len() / height).step_by(WIDTH) {
                let (first, rest) = matrix[j * height..].split_at_mut(height);
                let (second, rest) = rest.split_at_mut(height);
                let (third, rest) = rest.split_at_mut(height);
                let columns = [first, second, third, &mut rest[..height]];
                let (mut own, mut sums) = ([[V::zeros(); 3]; WIDTH], [V::zeros(); WIDTH]);
                let parts = [
                    &flat(v)[j..][..WIDTH],
                    &flat(w)[j..][..WIDTH],
                    &flat(u)[j..][..WIDTH],
                ];
                for c in 0..WIDTH {
                    own[c] = [
                        V::splat(-parts[0][c]),
                        V::splat(-parts[1][c]),
                        V::splat(parts[2][c]),
                    ];
                }
                let square = j / V::LANES;
                if square < first_row {
                    for row in first_row..height {
                        for c in 0..WIDTH {
                            columns[c][row] = v[row].times_plus(own[c][1], columns[c][row]);
                            sums[c] = columns[c][row].times_plus(u[row], sums[c]);
                        }
                    }
                } else {
                    // The square on the diagonal is whole, so it has no mirror image to count.
                    for c in 0..WIDTH {
                        let entry = w[square].times_plus(own[c][0], columns[c][square]);
                        columns[c][square] = v[square].times_plus(own[c][1], entry);
                        down[square] = columns[c][square].times_plus(own[c][2], down[square]);
                    }
                    if square + 1 == height {
                        continue;
                    }
                    for row in square + 1..height {
                        let (mut sum, [v, w, u]) = (down[row], [v[row], w[row], u[row]]);
                        for c in 0..WIDTH {
                            let entry =
                                v.times_plus(own[c][1], w.times_plus(own[c][0], columns[c][row]));
                            columns[c][row] = entry;
                            sum = entry.times_plus(own[c][2], sum);
                            sums[c] = entry.times_plus(u, sums[c]);
                        }
                        down[row] = sum;
                    }
                }
                let across = &mut flat_mut(across)[j..][..WIDTH];
                for c in 0..WIDTH {
                    across[c] = sums[c].sum();
                }
            }
            // w = p − (τ/2)·(pᵀu)·u, with p = τ·A·u.
            let mut along = V::zeros();
            for row in 0..height {
                down[row] = down[row].plus(across[row]).times(V::splat(factor));
                along = down[row].times_plus(u[row], along);
            }
            let share = V::splat(V::Real::of(-0.5) * factor * along.sum());
            for row in 0..height {
                down[row] = u[row].times_plus(share, down[row]);
            }
        },
    )
}
