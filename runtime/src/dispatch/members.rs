//! The members of a batch: n×n matrices, row-major and back to back.

use crate::base::view::check_length;
use crate::base::{BatchError, Error, Order, View, ViewMut};
use alloc::vec::Vec;

/// The index and the error of each member that failed.
pub type Failures = Vec<(usize, Error)>;

/// Fails unless these lengths are those of whole members, and of `each` result for every one.
pub fn count(n: usize, members: usize, results: usize, each: usize) -> Result<usize, Error> {
    let length = n.saturating_mul(n);
    let count = if n == 0 { 0 } else { members.div_ceil(length) };
    check_length(count, length, members)?;
    check_length(members, each, results)?;
    Ok(count)
}

/// Each member with its one result, for n > 0.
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
