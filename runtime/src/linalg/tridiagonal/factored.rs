//! The tridiagonal form of a semidefinite matrix as B·Bᵀ, from its Cholesky factor L.
//!
//! Reflections from both sides make L bidiagonal (Golub and Kahan 1965). Those from the left are Q. Their errors
//! are relative to the rows of L, and so to the square roots of the sizes that a reduction of A itself would meet.
#![allow(clippy::needless_range_loop)]

use super::{Reduction, Tridiagonal, WIDTH, dot, reflection};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{Arena, flat, flat_mut};
use num_traits::Float;

/// A pivot must be this many epsilons of its uncertainty.
const LEAST_PIVOT: f64 = 2048.0;

/// What elimination leaves of each diagonal entry, which is zero for a pivot.
pub struct Remainders<'a, R> {
    pub values: &'a [R],
    /// How far each moves if the entries of A change independently by their own units.
    pub uncertainties: &'a [R],
    pub rank: usize,
}

impl<'a, V: Vector> Reduction<'a, V> {
    /// Writes L for `scale`·A to a matrix of zeros. Each pivot is the largest that is clear of rounding.
    #[inline(always)]
    pub fn factor(
        &mut self,
        a: &[V::Real],
        scale: V::Real,
        arena: &mut Arena<'a>,
    ) -> Option<Remainders<'a, V::Real>> {
        let (n, height, zero) = (self.shape.n, self.vectors.len() / 4, V::Real::ZERO);
        let (left, noise) = (arena.take::<V>(height)?, arena.take::<V>(height)?);
        let (is_free, sum) = (arena.take::<V>(height)?, arena.take::<V>(height)?);
        for k in 0..n {
            (flat_mut(left)[k], flat_mut(is_free)[k]) = (a[k * n + k] * scale, Real::ONE);
        }
        noise.copy_from_slice(left);
        let (least, mut first) = (V::Real::epsilon() * V::Real::of(LEAST_PIVOT), 0);
        for rank in 0.. {
            let (mut pivot, mut place) = (zero, n);
            for k in first * V::LANES..n {
                if flat(left)[k] > pivot && flat(left)[k] > least * flat(noise)[k] {
                    (pivot, place) = (flat(left)[k], k);
                }
            }
            if place == n {
                return Some(Remainders {
                    values: flat(left),
                    uncertainties: flat(noise),
                    rank,
                });
            }
            for row in first..height {
                sum[row] = V::read(&a[place * n..][row * V::LANES..n]).times(V::splat(scale));
            }
            for group in self
                .matrix
                .chunks_exact(WIDTH * height)
                .take(rank.div_ceil(WIDTH))
            {
                let (mut factors, mut columns) = ([V::zeros(); WIDTH], [group; WIDTH]);
                for c in 0..WIDTH {
                    columns[c] = &group[c * height..][..height];
                    factors[c] = V::splat(-flat(columns[c])[place]);
                }
                for row in first..height {
                    for c in 0..WIDTH {
                        sum[row] = columns[c][row].times_plus(factors[c], sum[row]);
                    }
                }
            }
            let (root, growth) = (V::splat(pivot.sqrt()), V::splat(flat(noise)[place] / pivot));
            flat_mut(sum)[place] = pivot;
            for row in first..height {
                let entry = sum[row].times(is_free[row]).quotient(root);
                self.matrix[rank * height + row] = entry;
                left[row] = entry.times_plus(V::zeros().minus(entry), left[row]);
                noise[row] = entry.times(entry).times_plus(growth, noise[row]);
            }
            (flat_mut(left)[place], flat_mut(is_free)[place]) = (zero, zero);
            while first < height && is_free[first].largest() == zero {
                first += 1;
            }
        }
        None
    }

    /// Reduces L, which has this many columns, and leaves zeros. T has as many rows.
    ///
    /// A step changes column j by −sⱼ·u − tⱼ·y. The next pass does that, and forms the products for the next step.
    #[inline(always)]
    pub fn reduce_factor(
        &mut self,
        rank: usize,
        arena: &mut Arena<'a>,
    ) -> Option<Tridiagonal<'a, V::Real>> {
        let (height, zero, width) = (
            self.vectors.len() / 4,
            V::Real::ZERO,
            rank.next_multiple_of(WIDTH),
        );
        let (diagonal, below, pivots) = (arena.take(rank)?, arena.take(rank)?, arena.take(rank)?);
        let (shares, row) = (
            arena.take::<[V::Real; 2]>(width)?,
            arena.take::<V::Real>(width)?,
        );
        let (mut y, mut next) = (arena.take::<V>(height)?, arena.take::<V>(height)?);
        let (mut last, mut beside, mut carried) = (&*arena.take::<V>(height)?, zero, zero);
        for (k, u) in self
            .reflectors
            .chunks_exact_mut(height)
            .enumerate()
            .take(rank)
        {
            let (first, column) = (k / V::LANES, &mut self.matrix[k * height..][..height]);
            let [s, t] = core::mem::replace(&mut shares[k], [zero; 2]);
            for i in first..height {
                u[i] = y[i].times_plus(V::splat(t), last[i].times_plus(V::splat(s), column[i]));
            }
            column.fill(V::zeros());
            let head = flat(u)[k];
            flat_mut(u)[first * V::LANES..=k].fill(zero);
            let (own, lead, factor) = reflection(head, dot(&u[first..], &u[first..]));
            (flat_mut(u)[k], self.factors[k]) = (lead, factor);

            next.fill(V::zeros());
            let (start, end) = (
                (k + 1) / WIDTH * WIDTH,
                if k + 1 < rank { width } else { 0 },
            );
            for j in (start..end).step_by(WIDTH) {
                let group = &mut self.matrix[j * height..][..WIDTH * height];
                pass(
                    group,
                    k,
                    [last, y, u],
                    factor,
                    (&mut shares[j..], &mut row[j..]),
                    next,
                );
            }
            // The reflection from the right, which clears the row beyond its first entry.
            let previous = core::mem::replace(&mut beside, zero);
            if let [head, rest @ ..] = &mut row[k + 1..rank] {
                let (entry, lead, factor) =
                    reflection(*head, rest.iter().fold(zero, |sum, &x| sum + x * x));
                let (extra, mut along) = (V::splat(lead - *head), zero);
                (*head, beside) = (lead, entry);
                for (share, &v) in shares[k + 1..].iter_mut().zip(&row[k + 1..rank]) {
                    (along, share[1]) = (along + share[0] * v, -factor * v);
                }
                for i in first..height {
                    let sum = self.matrix[(k + 1) * height + i].times_plus(extra, next[i]);
                    next[i] = u[i].times_plus(V::splat(along), sum);
                }
            }
            core::mem::swap(&mut y, &mut next);
            last = u;
            // The pivots of B·Bᵀ, by a recurrence that only adds.
            carried = own
                * own
                * if k == 0 {
                    Real::ONE
                } else {
                    carried / pivots[k - 1]
                };
            (diagonal[k], pivots[k]) = (own * own + beside * beside, carried + beside * beside);
            if k > 0 {
                below[k - 1] = previous * own;
            }
        }
        Some(Tridiagonal {
            centre: zero,
            diagonal,
            below,
            pivots,
        })
    }
}

/// Brings some columns up to date, and finds their −s for u, and their entries in row k after that reflection.
/// It adds the columns times those entries to `sum`.
#[inline(always)]
fn pass<V: Vector>(
    group: &mut [V],
    k: usize,
    [last, y, u]: [&[V]; 3],
    factor: V::Real,
    (shares, row): (&mut [[V::Real; 2]], &mut [V::Real]),
    sum: &mut [V],
) {
    let (first, height) = (k / V::LANES, u.len());
    let (last, y, sum) = (&last[..height], &y[..height], &mut sum[..height]);
    let (a, rest) = group.split_at_mut(height);
    let (b, rest) = rest.split_at_mut(height);
    let (c, rest) = rest.split_at_mut(height);
    let columns = [a, b, c, &mut rest[..height]];
    let (mut own, mut dots) = ([[V::zeros(); 2]; WIDTH], [V::zeros(); WIDTH]);
    for c in 0..WIDTH {
        own[c] = [V::splat(shares[c][0]), V::splat(shares[c][1])];
    }
    for i in first..height {
        for c in 0..WIDTH {
            columns[c][i] =
                y[i].times_plus(own[c][1], last[i].times_plus(own[c][0], columns[c][i]));
            dots[c] = columns[c][i].times_plus(u[i], dots[c]);
        }
    }
    for c in 0..WIDTH {
        shares[c][0] = -factor * dots[c].sum();
        row[c] = flat(columns[c])[k] + shares[c][0] * flat(u)[k];
        dots[c] = V::splat(row[c]);
    }
    for i in first..height {
        for c in 0..WIDTH {
            sum[i] = columns[c][i].times_plus(dots[c], sum[i]);
        }
    }
}
