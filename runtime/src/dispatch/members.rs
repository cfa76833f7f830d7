//! The members of a batch: n×n matrices, row-major and back to back.

use crate::base::view::check_length;
use crate::base::{BatchError, Error};
#[cfg(feature = "cudarc")]
use crate::base::{Order, View, ViewMut};
use alloc::vec::Vec;

/// The index and the error of each member that failed.
pub type Failures = Vec<(usize, Error)>;

/// Some members with their results, which lie side by side if there are several.
pub struct Members<'a, T> {
    pub n: usize,
    pub arguments: &'a [T],
    pub results: &'a mut [T],
    /// One for each member or none, like the derivatives.
    pub directions: &'a [T],
    pub derivatives: &'a mut [T],
}

impl<'a, T> Members<'a, T> {
    pub fn new(n: usize, arguments: &'a [T], results: &'a mut [T]) -> Self {
        Self {
            n,
            arguments,
            results,
            directions: &[],
            derivatives: &mut [],
        }
    }

    /// For n > 0, like the methods below.
    pub fn count(&self) -> usize {
        self.arguments.len() / (self.n * self.n)
    }

    /// The members before this index and the others. There must be one.
    pub fn split_at(self, index: usize) -> [Self; 2] {
        let (n, count) = (self.n, self.count());
        let at = |length: usize| length / count * index;
        let arguments = self.arguments.split_at(index * n * n);
        let results = self.results.split_at_mut(at(self.results.len()));
        let directions = self.directions.split_at(at(self.directions.len()));
        let derivatives = self.derivatives.split_at_mut(directions.0.len());
        let part = |arguments, results, directions, derivatives| Self {
            n,
            arguments,
            results,
            directions,
            derivatives,
        };
        [
            part(arguments.0, results.0, directions.0, derivatives.0),
            part(arguments.1, results.1, directions.1, derivatives.1),
        ]
    }

    pub fn borrow(&mut self) -> Members<'_, T> {
        Members {
            results: self.results,
            derivatives: self.derivatives,
            ..*self
        }
    }
}

/// Fails unless these lengths are those of whole members, and of `each` result for every one.
pub fn count(n: usize, members: usize, results: usize, each: usize) -> Result<usize, Error> {
    let length = n.saturating_mul(n);
    let count = if n == 0 { 0 } else { members.div_ceil(length) };
    check_length(count, length, members)?;
    check_length(members, each, results)?;
    Ok(count)
}

/// Each member with its one result, for n > 0.
#[cfg(feature = "cudarc")]
pub fn views<'a, T>(
    n: usize,
    members: &'a [T],
    results: &'a mut [T],
) -> impl Iterator<Item = (View<'a, T>, ViewMut<'a, T>)> {
    let members = (members.chunks(n * n)).map(move |a| View::square(n, Order::RowMajor, a));
    let results = (results.chunks_mut(n * n)).map(move |x| ViewMut::square(n, Order::RowMajor, x));
    members.zip(results)
}

pub fn outcome(failures: Failures) -> Result<(), BatchError> {
    match failures.is_empty() {
        true => Ok(()),
        false => Err(BatchError::Members(failures)),
    }
}
