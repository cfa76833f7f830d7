//! The inverse in place, by Gauss–Jordan elimination with exchanges of rows.
//!
//! Eliminated columns hold the transformation that eliminated them. So the columns are halved again
//! and again, and one product brings each half up to date with the other. Pivots are compared as they
//! would be in the equilibrated matrix, so that the units of the rows do not choose them.

use super::number::{DoubleDouble, Number, times};
use super::product::{add_product, terms};
use crate::base::Team;
use crate::base::entry::Real;
use crate::linalg::equilibrate::equilibrate;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;

/// With fewer columns, a product is too short to share.
const LEAST_SHARED: usize = 32;

struct Elimination<'a> {
    matrix: &'a mut [DoubleDouble],
    n: usize,
    /// For each row, log₂ of the weight of its entries as pivots.
    weights: Vec<i32>,
    exchanges: Vec<usize>,
    spare: &'a mut [DoubleDouble],
    team: Team,
}

/// `spare` is as long as the matrix. A zero pivot leaves entries that are not finite.
pub fn invert(matrix: &mut [DoubleDouble], n: usize, spare: &mut [DoubleDouble], team: Team) {
    let Some([weights, _]) = equilibrate(n, &|i, j| size(entry(matrix, n, j * n + i))) else {
        return matrix.fill(f64::NAN.into());
    };
    let mut elimination = Elimination {
        matrix,
        n,
        weights,
        exchanges: Vec::new(),
        spare,
        team,
    };
    elimination.by_halves(0..n);
    for (k, &other) in elimination.exchanges.iter().enumerate().rev() {
        for part in elimination.matrix.chunks_mut(n * n) {
            (0..n).for_each(|row| part.swap(k * n + row, other * n + row));
        }
    }
}

impl Elimination<'_> {
    fn by_halves(&mut self, columns: Range<usize>) {
        if columns.len() == 1 {
            return self.eliminate(columns.start);
        }
        let middle = columns.start + columns.len() / 2;
        let halves = [columns.start..middle, middle..columns.end];
        for (done, other) in [(0, 1), (1, 0)] {
            self.by_halves(halves[done].clone());
            self.update(halves[done].clone(), halves[other].clone());
        }
    }

    fn eliminate(&mut self, k: usize) {
        let n = self.n;
        let weighted = |row: usize| {
            size(entry(self.matrix, n, k * n + row)).times_power_of_two(self.weights[row])
        };
        let best = (k..n)
            .rev()
            .max_by(|&i, &j| weighted(i).total_cmp(&weighted(j)));
        let best = best.unwrap_or(k);
        self.exchanges.push(best);
        self.weights.swap(k, best);
        let [re, im] = reciprocal(entry(self.matrix, n, k * n + best));
        for (part, value) in self.matrix.chunks_mut(n * n).zip([-1.0, 0.0]) {
            part[k * n + best] = part[k * n + k];
            part[k * n + k] = value.into();
        }
        for at in k * n..(k + 1) * n {
            let product = times(entry(self.matrix, n, at), [-re, -im]);
            (self.matrix.chunks_mut(n * n).zip(product)).for_each(|(part, value)| part[at] = value);
        }
    }

    fn update(&mut self, done: Range<usize>, other: Range<usize>) {
        let (n, depth) = (self.n, done.len());
        for (part, rows) in (self.matrix.chunks_mut(n * n)).zip(self.spare.chunks_mut(n * n)) {
            let columns = part[other.start * n..other.end * n].chunks_mut(n);
            for (column, moved) in columns.zip(rows.chunks_mut(depth)) {
                done.clone().for_each(|k| column.swap(k, self.exchanges[k]));
                (moved.iter_mut().zip(&mut column[done.clone()]))
                    .for_each(|(to, from)| *to = take(from));
            }
        }
        let team = if depth < LEAST_SHARED {
            Team::ALONE
        } else {
            self.team
        };
        let of = |part: usize, columns: &Range<usize>| {
            (part * n + columns.start) * n..(part * n + columns.end) * n
        };
        for &([to, i, j], sign) in terms(self.matrix.len() / (n * n)) {
            let [target, left] = (self.matrix.get_disjoint_mut([of(to, &other), of(i, &done)]))
                .expect("the halves lie apart");
            add_product(target, n, sign, [left, &self.spare[j * n * n..]], team);
        }
    }
}

fn entry(matrix: &[DoubleDouble], n: usize, at: usize) -> Number {
    [
        matrix[at],
        matrix.get(n * n + at).copied().unwrap_or_default(),
    ]
}

fn size([re, im]: Number) -> f64 {
    num_traits::Float::abs(re.0) + num_traits::Float::abs(im.0)
}

/// The reciprocal in `f64`, and one step of Newton's method.
fn reciprocal(z: Number) -> Number {
    let rounded = num_complex::Complex::new(z[0].0, z[1].0);
    let first = rounded.conj() / rounded.norm() / rounded.norm();
    let first = [first.re, first.im].map(DoubleDouble::from);
    let [re, im] = times(z, first);
    let step = times(first, [DoubleDouble::from(1.0) - re, -im]);
    [first[0] + step[0], first[1] + step[1]]
}
