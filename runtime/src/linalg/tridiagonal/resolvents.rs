//! Sums of weight·(T + shift·I)⁻¹ for a tridiagonal T, with one term in each lane.
//!
//! Every T + shift·I is definite, and so has the factors L·D·Lᵀ with multipliers l. Its inverse G has
//! gᵢᵢ = 1/dᵢ + lᵢ²·gᵢ₊₁,ᵢ₊₁, and gⱼᵢ = −lᵢ·gⱼ,ᵢ₊₁ below the diagonal. Neither that nor a sum with
//! positive weights ever cancels.

use super::{Tridiagonal, negligible_square};
use crate::base::Shape;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{Arena, flat_mut};
use num_traits::Float;

/// Entries fall fast away from the diagonal. After this many columns the tiny ones are set to zero,
/// as some processors are slow on subnormal numbers.
const FLUSH_EVERY: usize = 8;

/// What stands above x + shift in each term, beside its weight.
#[derive(Clone, Copy)]
pub enum Numerator<R> {
    One,
    /// x minus this.
    Linear(R),
}

pub struct Resolvents<'a, V: Vector> {
    t: &'a Tridiagonal<'a, V::Real>,
    shifts: &'a [V],
    weights: &'a [V],
    /// −l and 1/d of each term, row after row.
    factors: &'a [[V; 2]],
    /// For known pivots, how far each d exceeds that pivot and the shift.
    excesses: &'a [V],
}

impl<'a, V: Vector> Resolvents<'a, V> {
    /// The shifts and the weights come with a factor for all.
    #[inline(always)]
    pub fn new(
        t: &'a Tridiagonal<'a, V::Real>,
        (listed_shifts, shift_unit): (&[f64], f64),
        (listed_weights, weight_unit): (&[f64], f64),
        arena: &mut Arena<'a>,
    ) -> Option<Self> {
        let groups = listed_shifts.len().div_ceil(V::LANES);
        let (shifts, weights) = (arena.take::<V>(groups)?, arena.take::<V>(groups)?);
        // A lane that is left over has no weight, and any shift that is safe.
        shifts[groups - 1] = V::constant(shift_unit);
        for (shift, listed) in flat_mut(shifts).iter_mut().zip(listed_shifts) {
            *shift = V::Real::of(listed * shift_unit);
        }
        for (weight, listed) in flat_mut(weights).iter_mut().zip(listed_weights) {
            *weight = V::Real::of(listed * weight_unit);
        }
        let factors = arena.take::<[V; 2]>(groups * t.diagonal.len())?;
        let excesses = arena.take::<V>(groups * t.pivots.len())?;
        let (mut last, mut above): (&[[V; 2]], _) = (&[], V::zeros());
        for (i, row) in factors.chunks_exact_mut(groups).enumerate() {
            let (entry, below) = (V::splat(t.diagonal[i] + t.centre), V::splat(t.below[i]));
            for g in 0..groups {
                let own = match t.pivots.get(i) {
                    None if i == 0 => entry,
                    None => last[g][0].times_plus(above, entry),
                    Some(&pivot) if i == 0 => V::splat(pivot),
                    // The stationary qd transform (Rutishauser 1954), which only adds.
                    Some(&pivot) => {
                        let share = excesses[(i - 1) * groups + g]
                            .plus(shifts[g])
                            .times(last[g][1]);
                        excesses[i * groups + g] =
                            share.times(V::splat(t.below[i - 1] / t.pivots[i - 1]).times(above));
                        excesses[i * groups + g].plus(V::splat(pivot))
                    }
                };
                let reciprocal = V::constant(1.0).quotient(own.plus(shifts[g]));
                row[g] = [V::zeros().minus(below).times(reciprocal), reciprocal];
            }
            (last, above) = (row, below);
        }
        Some(Self {
            t,
            shifts,
            weights,
            factors,
            excesses,
        })
    }

    /// The weights of the inverses, as (x − z)/(x + shift) = 1 − (shift + z)/(x + shift).
    #[inline(always)]
    fn weight_of_inverse(&self, group: usize, numerator: Numerator<V::Real>) -> V {
        match numerator {
            Numerator::One => self.weights[group],
            Numerator::Linear(z) => V::splat(-z)
                .minus(self.shifts[group])
                .times(self.weights[group]),
        }
    }

    /// Writes the lower triangle of the sum.
    #[inline(always)]
    pub fn sum(
        &self,
        numerator: Numerator<V::Real>,
        target: &mut [V::Real],
        shape: Shape,
        mut arena: Arena,
    ) -> Option<()> {
        let (t, groups, tiny) = (
            self.t,
            self.shifts.len(),
            V::splat(negligible_square::<V::Real>().sqrt()),
        );
        // One column of each weighted inverse, with a row of zeros below it.
        let column = arena.take::<V>(groups * (shape.n + 1))?;
        for i in (0..shape.n).rev() {
            let factors = &self.factors[i * groups..][..groups];
            let (own, lower) = column[i * groups..].split_at_mut(groups);
            let mut sum = V::zeros();
            for g in 0..groups {
                let [multiplier, reciprocal] = factors[g];
                let carried = multiplier.times(multiplier).times(lower[g]);
                own[g] = self
                    .weight_of_inverse(g, numerator)
                    .times_plus(reciprocal, carried);
                sum = sum.plus(match numerator {
                    Numerator::One => own[g],
                    // d − shift − z is formed without the shift, which would cancel.
                    Numerator::Linear(z) => {
                        let mut rest = V::splat(t.diagonal[i] + (t.centre - z));
                        if let Some(&pivot) = t.pivots.get(i) {
                            rest = self.excesses[i * groups + g].plus(V::splat(pivot - z));
                        } else if i > 0 {
                            rest = self.factors[(i - 1) * groups + g][0]
                                .times_plus(V::splat(t.below[i - 1]), rest);
                        }
                        self.weights[g].times(rest).times_plus(reciprocal, carried)
                    }
                });
            }
            target[shape.at(i, i)] = sum.sum();
            let entries = &mut target[shape.at(0, i)..][i + 1..shape.n];
            for (entry, terms) in entries.iter_mut().zip(lower.chunks_exact_mut(groups)) {
                let mut sum = V::zeros();
                for (term, factor) in terms.iter_mut().zip(factors) {
                    *term = term.times(factor[0]);
                    sum = sum.plus(*term);
                }
                *entry = sum.sum();
            }
            if i % FLUSH_EVERY == FLUSH_EVERY - 1 {
                for term in lower {
                    *term = term.magnitude().if_below(
                        tiny.times(V::splat(V::Real::epsilon())),
                        V::zeros(),
                        *term,
                    );
                }
            }
        }
        Some(())
    }

    /// Writes the lower triangle of Σ weight·(T·(T + shift·I)⁻¹)², which is flat at an eigenvalue
    /// of zero. The second factor removes the rounding errors that the first leaves in the null space.
    #[inline(always)]
    pub fn sum_of_squares(
        &self,
        target: &mut [V::Real],
        shape: Shape,
        mut arena: Arena,
    ) -> Option<()> {
        let (n, groups) = (shape.n, self.shifts.len());
        let (column, solved) = (
            arena.take::<V>(groups * n)?,
            arena.take::<V>(groups * (n + 1))?,
        );
        for j in 0..n {
            column.fill(V::zeros());
            column[j * groups..][..groups].fill(V::constant(1.0));
            for _ in 0..2 {
                solved[..groups].copy_from_slice(&column[..groups]);
                for at in groups..n * groups {
                    solved[at] =
                        self.factors[at - groups][0].times_plus(solved[at - groups], column[at]);
                }
                for at in (0..n * groups).rev() {
                    let [multiplier, reciprocal] = self.factors[at];
                    solved[at] =
                        multiplier.times_plus(solved[at + groups], solved[at].times(reciprocal));
                }
                for (column, solved) in column
                    .chunks_exact_mut(groups)
                    .zip(solved.chunks_exact(groups))
                {
                    for g in 0..groups {
                        column[g] = column[g].minus(self.shifts[g].times(solved[g]));
                    }
                }
            }
            for i in j..n {
                target[shape.at(i, j)] = super::dot(self.weights, &column[i * groups..][..groups]);
            }
        }
        Some(())
    }

    /// Writes the derivative of the sum in a direction, which is −Σ weight·G·E·G.
    #[inline(always)]
    pub fn differentiate(
        &self,
        numerator: Numerator<V::Real>,
        direction: &[V::Real],
        target: &mut [V::Real],
        shape: Shape,
        mut arena: Arena,
    ) -> Option<()> {
        let (n, groups) = (shape.n, self.shifts.len());
        // Between two columns of zeros.
        let (columns, factors) = (arena.take::<V>(n * (n + 2))?, arena.take::<[V; 2]>(n + 1)?);
        target.fill(V::Real::ZERO);
        for g in 0..groups {
            // Entry i + 1 belongs to row i, and the first is zero.
            for i in 0..n {
                factors[i + 1] = self.factors[i * groups + g];
            }
            for j in 0..n {
                let (last, column) = columns[j * n..][..2 * n].split_at_mut(n);
                let (direction, across, mut solved) =
                    (&direction[shape.at(0, j)..][..n], factors[j][0], V::zeros());
                for i in 0..n {
                    solved = factors[i][0].times_plus(solved, V::splat(direction[i]));
                    column[i] = across.times_plus(last[i], solved);
                }
            }
            let weight = self.weight_of_inverse(g, numerator);
            for j in (0..n).rev() {
                let (column, next) = columns[(j + 1) * n..][..2 * n].split_at_mut(n);
                let (target, mut solved) = (&mut target[shape.at(0, j)..][..n], V::zeros());
                let (across, scale) = (factors[j + 1][0], factors[j + 1][1].times(weight));
                for i in (0..n).rev() {
                    let [multiplier, reciprocal] = factors[i + 1];
                    solved =
                        multiplier.times_plus(solved, column[i].times(reciprocal.times(scale)));
                    column[i] = across.times_plus(next[i], solved);
                    target[i] = target[i] - column[i].sum();
                }
            }
        }
        Some(())
    }
}
