//! The members of a batch in whole groups, with one member in each SIMD lane.
//!
//! The last few go through the same code, beside zeros. So a member's result depends neither on its
//! place nor on the length of the batch.

use super::Task;
use super::members::Members;
use crate::base::entry::Entry;
use crate::base::simd::MOST_LANES;
use alloc::vec;
use alloc::vec::Vec;

/// The size of every group divides this.
pub const GRAIN: usize = 2 * MOST_LANES;

pub struct Groups<'a, T: Entry> {
    pub task: &'a Task<T>,
    /// Their number is a multiple of [`GRAIN`].
    pub members: Members<'a, T>,
    /// The groups beyond this many members may be left out.
    pub wanted: usize,
    /// Takes the index of each member that must be computed again, alone.
    pub declined: &'a mut Vec<usize>,
}

/// Gives the members that were declined, or `None` if `solve` takes no group.
pub fn run<T: Entry>(
    task: &Task<T>,
    members: Members<'_, T>,
    solve: fn(Groups<'_, T>) -> Option<()>,
) -> Option<Vec<usize>> {
    let (count, mut declined) = (members.count(), Vec::new());
    let (done, wanted) = (count - count % GRAIN, count % GRAIN);
    let [members, rest] = members.split_at(done);
    // Without a member, a solver could not tell whether there are directions.
    if done > 0 {
        solve(Groups {
            task,
            members,
            wanted: done,
            declined: &mut declined,
        })?;
    }
    if wanted == 0 {
        return Some(declined);
    }

    let padded = |entries: &[T]| {
        let mut copy = vec![T::default(); entries.len() / wanted * GRAIN];
        copy[..entries.len()].copy_from_slice(entries);
        copy
    };
    let (mut results, mut derivatives) = (padded(rest.results), padded(rest.derivatives));
    let members = Members {
        n: rest.n,
        arguments: &padded(rest.arguments),
        results: &mut results,
        directions: &padded(rest.directions),
        derivatives: &mut derivatives,
    };
    let mut later = Vec::new();
    solve(Groups {
        task,
        members,
        wanted,
        declined: &mut later,
    })?;
    for (target, source) in [(rest.results, results), (rest.derivatives, derivatives)] {
        target.copy_from_slice(&source[..target.len()]);
    }
    declined.extend(
        later
            .iter()
            .filter(|&&index| index < wanted)
            .map(|index| done + index),
    );
    Some(declined)
}
