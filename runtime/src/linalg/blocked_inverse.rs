//! The inverse of a real matrix in place, by Gauss–Jordan elimination with exchanges of rows.
//!
//! Once some columns are eliminated, they hold the transformation that did it. So the columns are
//! halved again and again, and each half is brought up to date with the other by one product.

use super::rectangular::add_product;
use crate::base::Threads;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{flat, flat_mut};
use core::ops::Range;
use num_traits::Float;

/// Up to this size a matrix is eliminated whole, and a larger one in panels of the second.
const LARGEST_WHOLE: usize = 32;
const PANEL: usize = 12;

struct Elimination<'a, V: Vector> {
    matrix: &'a mut [V],
    n: usize,
    exchanges: &'a mut [V::Real],
    rows: &'a mut [V::Real],
    threads: Threads,
}

/// The size is a multiple of the lanes, and `spare` is as long as the matrix. A zero pivot leaves
/// entries that are not finite.
#[inline(always)]
pub fn invert<V: Vector>(matrix: &mut [V], n: usize, spare: &mut [V], threads: Threads) {
    let (exchanges, rows) = flat_mut(spare).split_at_mut(n);
    let mut elimination = Elimination {
        matrix,
        n,
        exchanges,
        rows,
        threads,
    };
    if n <= LARGEST_WHOLE {
        elimination.panel(0..n);
    } else {
        elimination.by_halves(0..n);
    }
    let height = n / V::LANES;
    for k in (0..n).rev() {
        let other = elimination.exchange(k);
        if other != k {
            let (left, right) = elimination.matrix.split_at_mut(other * height);
            for (own, other) in left[k * height..][..height].iter_mut().zip(right) {
                core::mem::swap(own, other);
            }
        }
    }
}

impl<V: Vector> Elimination<'_, V> {
    #[inline(always)]
    fn exchange(&self, k: usize) -> usize {
        self.exchanges[k].widen() as i32 as usize
    }

    fn by_halves(&mut self, columns: Range<usize>) {
        if columns.len() <= PANEL {
            return self.panel(columns);
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(V::LANES);
        let halves = [columns.start..middle, middle..columns.end];
        for (done, other) in [(0, 1), (1, 0)] {
            self.by_halves(halves[done].clone());
            self.update(halves[done].clone(), halves[other].clone());
        }
    }

    fn update(&mut self, done: Range<usize>, other: Range<usize>) {
        let (n, depth) = (self.n, done.len());
        for (index, column) in other.clone().enumerate() {
            for k in done.clone() {
                let row = self.exchange(k);
                flat_mut(self.matrix).swap(column * n + k, column * n + row);
            }
            let entries = &mut flat_mut(self.matrix)[column * n..][done.clone()];
            self.rows[index * depth..][..depth].copy_from_slice(entries);
            entries.fill(V::Real::ZERO);
        }
        let [left, target] = (flat_mut(self.matrix))
            .get_disjoint_mut([done.start * n..done.end * n, other.start * n..other.end * n])
            .expect("the halves lie apart");
        add_product(
            target,
            [left, &self.rows[..depth * other.len()]],
            n,
            self.threads,
        );
    }

    #[inline(always)]
    fn panel(&mut self, columns: Range<usize>) {
        V::outlined(
            #[inline(always)]
            || {
                let (n, height) = (self.n, self.n / V::LANES);
                let panel = &mut self.matrix[columns.start * height..columns.end * height];
                let factors = &mut self.rows[..columns.len()];
                for (own, k) in columns.clone().enumerate() {
                    let (mut best, mut largest) = (k, V::Real::ZERO);
                    for (row, entry) in flat(panel)[own * n..][..n].iter().enumerate().skip(k) {
                        best = core::hint::select_unpredictable(entry.abs() > largest, row, best);
                        largest = entry.abs().larger(largest);
                    }
                    self.exchanges[k] = V::Real::of_integer(best as i32);
                    let entries = flat_mut(panel);
                    for (index, factor) in factors.iter_mut().enumerate() {
                        let column = &mut entries[index * n..][..n];
                        *factor = column[best];
                        column[best] = column[k];
                        column[k] = V::Real::ZERO;
                    }
                    entries[own * n + k] = -V::Real::ONE;
                    let scale = V::splat(-factors[own].recip());
                    let (before, rest) = panel.split_at_mut(own * height);
                    let (multipliers, after) = rest.split_at_mut(height);
                    for entry in multipliers.iter_mut() {
                        *entry = entry.times(scale);
                    }
                    for (columns, factors) in
                        [(after, &factors[own + 1..]), (before, &factors[..own])]
                    {
                        for (index, &factor) in factors.iter().enumerate() {
                            let column = &mut columns[index * height..][..height];
                            for (entry, multiplier) in column.iter_mut().zip(&*multipliers) {
                                *entry = multiplier.times_plus(V::splat(factor), *entry);
                            }
                        }
                    }
                }
            },
        )
    }
}
