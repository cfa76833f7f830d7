//! Splitting a pass over threads.

use core::ops::Range;

/// Below this size, waking a second thread costs more than it saves.
#[cfg(feature = "std")]
const PARALLEL_FROM_SIZE: usize = 160;

/// How many threads to use, with 0 for all of rayon's current pool.
#[derive(Clone, Copy, Debug)]
pub struct Threads(pub usize);

impl Threads {
    /// The number for matrices of this size, never 0.
    pub fn for_size(self, n: usize) -> Self {
        #[cfg(feature = "std")]
        if n >= PARALLEL_FROM_SIZE {
            return Self(self.available().min(2 * n / PARALLEL_FROM_SIZE));
        }
        let _ = n;
        Self(1)
    }

    #[cfg(feature = "std")]
    pub fn available(self) -> usize {
        match self.0 {
            0 => rayon::current_num_threads(),
            1 => 1,
            asked => asked.min(rayon::current_num_threads()),
        }
    }

    /// A number that `for_size` gave.
    #[cfg(feature = "std")]
    pub fn for_faer(self) -> faer::Par {
        match self.0 {
            1 => faer::Par::Seq,
            count => faer::Par::rayon(count),
        }
    }

    /// Gives each thread one part of the range, cut at multiples of `grain`, and merges the results.
    #[inline]
    pub fn split<O: Send>(
        self,
        range: Range<usize>,
        grain: usize,
        work: &(impl Fn(Range<usize>) -> O + Sync),
        merge: fn(O, O) -> O,
    ) -> O {
        #[cfg(feature = "std")]
        if self.0 > 1 {
            let first = self.0 / 2;
            let middle = range.start + range.len() * first / self.0 / grain * grain;
            let (low, high) = rayon::join(
                || Self(first).split(range.start..middle, grain, work, merge),
                || Self(self.0 - first).split(middle..range.end, grain, work, merge),
            );
            return merge(low, high);
        }
        let _ = (grain, merge);
        work(range)
    }
}
