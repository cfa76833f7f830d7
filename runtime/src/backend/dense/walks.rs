//! What the graph of X says of the small entries of its functions. See
//! [`entries`](crate::scheme::entries).

use super::Dense;
use crate::backend::{Backend, Floor, LEFT, Slot, Walks, X, most_steps};
use crate::base::entry::{Entry, Real, reals_mut, rough_root, size};
use crate::base::simd::{HAS_VECTORS, Vector};
use crate::linalg::passes;
use crate::linalg::structure::{Structure, is_metzler};

impl<T: Entry> Dense<'_, T> {
    #[inline(always)]
    fn size_at(&self, slot: Slot, row: usize, column: usize) -> T::Real {
        size(self.slots[slot][self.shape.at(row, column)])
    }

    /// See [`Hints::floor`](crate::backend::Hints::floor).
    pub(super) fn find_floor(
        &mut self,
        [slot, square, x]: [Slot; 3],
        weight: T::Real,
        enough: T::Real,
    ) -> Floor<T::Real> {
        let (n, zero) = (self.shape.n, T::Real::ZERO);
        let extremes = |columns| {
            let powers = [&*self.slots[slot], self.slots[square]];
            passes::extremes(powers, weight, self.shape, columns)
        };
        let [mut least, largest] = extremes(0..n);
        let enough = enough * largest;
        // Without vectors a closer look is not worth its code.
        if least >= enough || !HAS_VECTORS {
            return Floor { least, largest };
        }

        least = enough;
        let (mut has_zeros, mut has_fill, mut terms_left) = (false, false, n * n);
        for column in (0..n).filter(|&column| extremes(column..column + 1)[0] < enough) {
            let rows = match self.structure {
                Structure::Upper => 0..column + 1,
                Structure::Lower => column..n,
                _ => 0..n,
            };
            for row in rows {
                let own = self.size_at(slot, row, column);
                let bound = own + weight * self.size_at(square, row, column);
                if bound >= enough {
                    continue;
                }
                if bound == zero {
                    has_zeros |= row != column || slot != x;
                    continue;
                }
                has_fill |= own == zero && row != column;
                // The square may be small only as its terms cancel.
                let (mut sum, mut inner) = (own, 0);
                while sum < enough && inner < n.min(terms_left) {
                    let step = self.size_at(slot, row, inner) * self.size_at(x, inner, column);
                    (sum, inner) = (sum + weight * step, inner + 1);
                }
                (least, terms_left) = (least.smaller(sum.larger(bound)), terms_left - inner);
            }
            if has_zeros && (has_fill || slot != x) {
                break;
            }
        }
        if has_zeros && (has_fill || slot != x || !self.is_transitive(x)) {
            least = zero;
        }
        Floor { least, largest }
    }

    /// Whether one step leads wherever two do, so that the powers of X keep its zeros.
    fn is_transitive(&mut self, slot: Slot) -> bool {
        let (shape, zero) = (self.shape, T::default());
        let Ok([x, scratch]) = self.slots.get_disjoint_mut([slot, LEFT]) else {
            return false;
        };
        let words = &mut bytemuck::cast_slice_mut::<T, u32>(scratch)[..shape.n];
        let columns = || x.chunks(shape.stride).map(|column| &column[..shape.n]);
        // Each word is the pattern of some rows of a column, with the diagonal.
        let is_transitive = (0..shape.n).step_by(32).all(|first| {
            for (index, (word, column)) in words.iter_mut().zip(columns()).enumerate() {
                let rows = (first..).zip(&column[first..]).take(32);
                *word = rows.fold(0, |word, (row, entry)| {
                    word | u32::from(*entry != zero || row == index) << (row - first)
                });
            }
            columns().zip(&*words).all(|(column, &own)| {
                let steps = column.iter().zip(&*words);
                own == steps.fold(own, |all, (entry, &word)| {
                    all | if *entry != zero { word } else { 0 }
                })
            })
        });
        words.fill(0);
        is_transitive
    }

    /// See [`Hints::walks`](crate::backend::Hints::walks).
    pub(super) fn find_walks(&mut self, square_norm: T::Real) -> Walks<T::Real> {
        let (n, zero) = (self.shape.n, T::Real::ZERO);
        self.is_metzler = is_metzler(self.slots[X], self.shape);
        // Without vectors a sharp bound is not worth its code.
        if const { !HAS_VECTORS } {
            let weight = if self.is_metzler { 3.0 } else { 1.0 };
            return Walks {
                steps: n - 1,
                returns: self.norm(X) * Real::of(weight),
            };
        }
        // The column sums of |X|, and from them those of |X|².
        let (scratch, mut norms) = (core::mem::take(&mut self.slots[LEFT]), [zero; 2]);
        let (sums, mut decay) = (&mut reals_mut(scratch)[..n], zero);
        for (power, norm) in norms.iter_mut().enumerate() {
            for column in 0..n {
                let mut sum = zero;
                for (row, &before) in sums.iter().enumerate() {
                    let entry = self.size_at(X, row, column);
                    sum = sum + if power == 0 { entry } else { entry * before };
                }
                if power == 0 {
                    sums[column] = sum;
                }
                *norm = sum.larger(*norm);
                decay = decay.larger(-self.slots[X][self.shape.at(column, column)].to_complex().re);
            }
        }
        self.slots[LEFT] = scratch;

        let radius = rough_root(norms[1]);
        Walks {
            steps: most_steps(n, norms[0], radius),
            returns: match self.is_metzler {
                true => rough_root(square_norm) + decay + decay,
                false => radius,
            },
        }
    }
}
