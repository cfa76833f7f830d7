//! A copy of a stored matrix in compressed rows.

use super::compressed::Compressed;
use super::{Operator, PANEL, Properties, Rows};
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::sparse::Number;

/// Gives each entry of a matrix with its row and column. Repeats add up.
pub type Entries<'a, T> = &'a dyn Fn(&mut dyn FnMut(usize, usize, T));

/// The columns rise strictly in each row. The whole diagonal is stored, and no other zero.
pub struct Stored<T> {
    pub starts: Vec<usize>,
    pub columns: Vec<usize>,
    pub values: Vec<T>,
    pub properties: Properties,
}

impl<T: Number> Stored<T> {
    /// Its properties are left unknown.
    pub fn new(n: usize, entries: Entries<T>) -> Result<Self, Error> {
        let with_diagonal = |visit: &mut dyn FnMut(usize, usize, T)| {
            (0..n).for_each(|row| visit(row, row, T::zero()));
            entries(&mut |row, column, value| {
                if !value.is_zero() {
                    visit(row, column, value);
                }
            });
        };
        let mut ends = zeroed::<usize>(n + 1)?;
        with_diagonal(&mut |row, _, _| ends[row + 1] += 1);
        (0..n).for_each(|row| ends[row + 1] += ends[row]);
        let (mut columns, mut values) = (zeroed(ends[n])?, zeroed(ends[n])?);
        with_diagonal(&mut |row, column, value| {
            (columns[ends[row]], values[ends[row]]) = (column, value);
            ends[row] += 1;
        });

        let (mut starts, mut line, mut from, mut to) = (zeroed(n + 1)?, Vec::new(), 0, 0);
        for row in 0..n {
            line.clear();
            line.extend((from..ends[row]).map(|at| (columns[at], values[at])));
            line.sort_unstable_by_key(|entry| entry.0);
            for repeats in line.chunk_by(|a, b| a.0 == b.0) {
                columns[to] = repeats[0].0;
                values[to] = repeats.iter().fold(T::zero(), |sum, entry| sum + entry.1);
                to += 1;
            }
            (starts[row + 1], from) = (to, ends[row]);
        }
        columns.truncate(to);
        values.truncate(to);
        Ok(Self {
            starts,
            columns,
            values,
            properties: Properties::new(),
        })
    }

    pub fn transposed(&self) -> Result<Self, Error> {
        Self::new(self.size(), &|visit| {
            self.visit_entries(&mut |row, column, value| visit(column, row, value));
        })
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, T)> {
        (self.starts[row]..self.starts[row + 1]).map(|at| (self.columns[at], self.values[at]))
    }

    pub fn entry(&self, row: usize, column: usize) -> T {
        let start = self.starts[row];
        let found = self.columns[start..self.starts[row + 1]].binary_search(&column);
        found.map_or(T::zero(), |at| self.values[start + at])
    }

    pub fn survey(&self) -> Result<Properties, Error> {
        self.lines().survey()
    }

    fn lines(&self) -> Compressed<'_, T, usize> {
        Compressed {
            starts: &self.starts,
            counts: None,
            indices: &self.columns,
            values: &self.values,
        }
    }
}

impl<T: Number> Operator for Stored<T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.starts.len() - 1
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.multiply(0, x, y);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.lines().scatter(x, y, T::conjugated);
        true
    }

    fn properties(&self) -> Result<Properties, Error> {
        Ok(self.properties)
    }

    fn by_rows(&self) -> Option<&dyn Rows<T>> {
        Some(self)
    }

    fn stored_entries(&self) -> Option<usize> {
        Some(self.values.len())
    }

    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
        self.lines().visit(visit);
    }
}

impl<T: Number> Rows<T> for Stored<T> {
    fn multiply(&self, first: usize, x: &[T], y: &mut [T]) {
        self.lines().gather(first, x, y, |value| value);
    }

    fn multiply_panel(&self, first: usize, x: &[[T; PANEL]], y: &mut [[T; PANEL]]) {
        self.lines().gather_panel(first, x, y);
    }
}
