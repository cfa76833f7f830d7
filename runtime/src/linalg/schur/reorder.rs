//! Reordering a Schur form, by exchanges of neighbouring blocks (Bai and Demmel 1993).

use super::rotation::Rotation;
use super::{Field, Schur, blocks, sylvester};
use crate::base::Error;
use core::ops::Range;

/// The most rows of two blocks.
const MOST: usize = 4;
/// An exchange may leave this many roundings below the blocks.
const ROUNDINGS: f64 = 10.0;

impl<T: Field> Schur<T> {
    /// Sorts the eigenvalues, stably, by a key for each row. The rows of a block share theirs.
    pub fn sort<K: Ord>(&mut self, keys: &mut [K]) -> Result<(), Error> {
        for block in Vec::from_iter(blocks::ranges(&self.t)) {
            let place = keys[..block.start].partition_point(|key| *key <= keys[block.start]);
            keys[place..block.end].rotate_right(block.len());
            if !self.raise(block, place) {
                return Err(Error::NoConvergence);
            }
        }
        Ok(())
    }

    /// Moves a block up to a row at which another starts. It stops on the way, with `false`, if
    /// an exchange would not be stable.
    pub(super) fn raise(&mut self, block: Range<usize>, row: usize) -> bool {
        let mut at = block.start;
        while at > row {
            let above = blocks::size_before(&self.t, at);
            at -= above;
            if !self.exchange(at, above, block.len()) {
                return false;
            }
        }
        true
    }

    /// With A·X − X·B = C for the blocks [[A, C], [0, B]], the columns of [−X; I] span the
    /// invariant subspace of B. Rotations bring them to the front.
    fn exchange(&mut self, at: usize, upper: usize, lower: usize) -> bool {
        let size = upper + lower;
        let mut local = [[T::zero(); MOST]; MOST];
        for (column, entries) in local[..size].iter_mut().enumerate() {
            for (row, entry) in entries[..size].iter_mut().enumerate() {
                *entry = self.t[(at + row, at + column)];
            }
        }
        let (first, last) = (local[0][0], local[size - 1][size - 1]);
        let mut basis = [[T::zero(); MOST]; 2];
        if size == 2 {
            basis[0][..2].copy_from_slice(&[local[1][0], last - first]);
        } else {
            let part = |row, column| sylvester::corner(&local, row, column);
            let sides = [part(0, 0), part(upper, upper)];
            let x = sylvester::solve_blocks(sides, -1.0, part(0, upper), (upper, lower));
            for (column, entries) in basis[..lower].iter_mut().enumerate() {
                (entries[0], entries[1]) = (-x[column][0], -x[column][1]);
                entries[upper..].fill(T::zero());
                entries[upper + column] = T::one();
            }
        }

        let largest = (local.as_flattened().iter()).fold(0.0, |most, z| z.magnitude().max(most));
        let mut rotations = [None; MOST];
        let planes = (0..lower).flat_map(|j| (j..j + upper).rev().map(move |row| (j, row)));
        for (slot, (column, row)) in rotations.iter_mut().zip(planes) {
            let rotation = Rotation::toward(basis[column][row], basis[column][row + 1]);
            rotation.on_rows(basis.as_flattened_mut(), MOST, row);
            rotation.on_rows(local.as_flattened_mut(), MOST, row);
            rotation.on_columns(local.as_flattened_mut(), MOST, row, MOST);
            *slot = Some((rotation, row));
        }
        let mut left_over = local[..lower]
            .iter()
            .flat_map(|column| &column[lower..size]);
        if size > 2 && !left_over.all(|z| z.magnitude() <= ROUNDINGS * f64::EPSILON * largest) {
            return false;
        }

        for (rotation, row) in rotations.into_iter().flatten() {
            self.rotate(rotation, at + row, at..at + size);
        }
        for column in at..at + lower {
            self.t.column_mut(column)[at + lower..at + size].fill(T::zero());
        }
        for (start, rows, value) in [(at, lower, last), (at + lower, upper, first)] {
            match rows {
                1 => self.t[(start, start)] = value,
                _ => self.standardise(start),
            }
        }
        true
    }
}
