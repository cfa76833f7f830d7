//! Between matrices that follow each other in memory and matrices side by side in lanes.
//!
//! A square of vectors is transposed by log₂(lanes) perfect shuffles. A matrix that does not fill
//! whole vectors has a last square that overlaps the one before, or else is padded.

use super::{MOST_LANES, Vector};

/// `entries[position(i)]` ← the real `i` of each lane's matrix. Those start `step` reals apart.
#[inline(always)]
pub fn gather<V: Vector, const N: usize, const P: usize>(
    source: &[V::Real],
    step: usize,
    entries: &mut [V],
) {
    let (length, width) = (entries.len(), V::LANES.min(entries.len()));
    let source = &source[..(V::LANES - 1) * step + length];
    for square in 0..length.div_ceil(width) {
        let start = (square * width).min(length - width);
        let mut rows = [V::zeros(); MOST_LANES];
        for lane in 0..V::LANES {
            rows[lane] = V::read(&source[lane * step + start..][..width]);
        }
        let columns = transposed(rows);
        for index in 0..width {
            entries[position::<N, P>(start + index)] = columns[index];
        }
    }
}

/// The inverse of [`gather`].
#[inline(always)]
pub fn scatter<V: Vector, const N: usize, const P: usize>(
    entries: &[V],
    target: &mut [V::Real],
    step: usize,
) {
    let (length, width) = (entries.len(), V::LANES.min(entries.len()));
    let target = &mut target[..(V::LANES - 1) * step + length];
    for square in 0..length.div_ceil(width) {
        let start = (square * width).min(length - width);
        let mut columns = [V::zeros(); MOST_LANES];
        for index in 0..width {
            columns[index] = entries[position::<N, P>(start + index)];
        }
        let rows = transposed(columns);
        for lane in 0..V::LANES {
            rows[lane].write(&mut target[lane * step + start..][..width]);
        }
    }
}

/// In lanes, the `P` parts of a column of `N` entries lie apart.
#[inline(always)]
fn position<const N: usize, const P: usize>(index: usize) -> usize {
    index / (N * P) * (N * P) + index % P * N + index / P % N
}

#[inline(always)]
fn transposed<V: Vector>(mut rows: [V; MOST_LANES]) -> [V; MOST_LANES] {
    let half = V::LANES / 2;
    for _ in 0..V::LANES.ilog2() {
        let before = rows;
        for row in 0..half {
            [rows[2 * row], rows[2 * row + 1]] = before[row].interleave(before[half + row]);
        }
    }
    rows
}
