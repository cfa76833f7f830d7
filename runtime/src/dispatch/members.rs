//! The members of a batch, row-major and back to back, and the one driver that takes them to threads.

use crate::base::view::check_length;
use crate::base::{BatchError, Error, Threads};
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
        let count = self.count();
        self.split(index, count)
    }

    /// The same for this `count` of members, which need not be square.
    fn split(self, index: usize, count: usize) -> [Self; 2] {
        let n = self.n;
        let at = |length: usize| length / count * index;
        let arguments = self.arguments.split_at(at(self.arguments.len()));
        let results = self.results.split_at_mut(at(self.results.len()));
        let directions = self.directions.split_at(at(self.directions.len()));
        let derivatives = self.derivatives.split_at_mut(at(self.derivatives.len()));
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

/// One function, for each member of a batch.
pub trait Work<T>: Sync {
    /// What a thread keeps from member to member.
    type Memory: Default;

    /// The members that a thread takes are a multiple of this.
    #[cfg(feature = "std")]
    fn grain(&self, _n: usize) -> usize {
        1
    }
    /// Does what it can with a member in each SIMD lane, and returns the others.
    fn in_lanes(&self, _members: Members<'_, T>) -> Option<Vec<usize>> {
        None
    }
    fn alone(
        &self,
        member: Members<'_, T>,
        threads: Threads,
        memory: &mut Self::Memory,
    ) -> Result<(), Error>;
    /// Marks the results of a member that failed.
    fn nan(&self) -> T;
}

/// Runs the work on `count` members, of which there is one at least. The first thread has the `memory`.
pub fn run<T: Copy + Send + Sync, W: Work<T, Memory: Send>>(
    work: &W,
    (mut members, count): (Members<'_, T>, usize),
    threads: Threads,
    memory: &mut W::Memory,
) -> Failures {
    #[cfg(feature = "std")]
    if threads.0 > 1 && count > work.grain(members.n) {
        let shares = [threads.0 / 2, threads.0 - threads.0 / 2];
        let cut = (count * shares[0] / threads.0)
            .max(1)
            .next_multiple_of(work.grain(members.n));
        let [low, high] = members.split(cut, count);
        let (mut failures, later) = rayon::join(
            || run(work, (low, cut), Threads(shares[0]), memory),
            || {
                run(
                    work,
                    (high, count - cut),
                    Threads(shares[1]),
                    &mut Default::default(),
                )
            },
        );
        failures.extend(later.into_iter().map(|(index, error)| (cut + index, error)));
        return failures;
    }
    let (declined, untried) = match work.in_lanes(members.borrow()) {
        Some(declined) => (declined, 0..0),
        None => (Vec::new(), 0..count),
    };
    // Divisions for each member would cost a tenth of an 8×8 exponential.
    let all = &mut members;
    let lengths = [
        all.arguments.len(),
        all.results.len(),
        all.directions.len(),
        all.derivatives.len(),
    ]
    .map(|length| length / count);
    let failure = |index: usize| {
        let [arguments, results, directions, derivatives] =
            lengths.map(|length| index * length..(index + 1) * length);
        let mut member = Members {
            n: all.n,
            arguments: &all.arguments[arguments],
            results: &mut all.results[results],
            directions: &all.directions[directions],
            derivatives: &mut all.derivatives[derivatives],
        };
        let error = work.alone(member.borrow(), threads, memory).err()?;
        member.results.fill(work.nan());
        member.derivatives.fill(work.nan());
        Some((index, error))
    };
    declined
        .into_iter()
        .chain(untried)
        .filter_map(failure)
        .collect()
}

/// The threads for a batch of this many multiplications in each product, if a thread needs the `least`.
pub fn threads_for(_threads: Threads, _work: usize, _least: usize) -> Threads {
    #[cfg(feature = "std")]
    if _work >= 2 * _least {
        return Threads(_threads.available());
    }
    Threads(1)
}

/// Fails unless these lengths are those of whole members, and of `each` result for every one.
pub fn count(n: usize, members: usize, results: usize, each: usize) -> Result<usize, Error> {
    let length = n.saturating_mul(n);
    let count = if n == 0 { 0 } else { members.div_ceil(length) };
    check_length(count, length, members)?;
    check_length(members, each, results)?;
    Ok(count)
}

pub fn outcome(failures: Failures) -> Result<(), BatchError> {
    match failures.is_empty() {
        true => Ok(()),
        false => Err(BatchError::Members(failures)),
    }
}
