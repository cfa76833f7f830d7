//! The slots that follow those of a scheme, and the memory for them all.

use crate::backend::Slot;
use crate::base::Error;
use crate::base::allocation::Allocation;

/// The caller's matrix.
pub const INPUT: Slot = 7;
/// The narrowest ball so far, for each entry of the result.
pub const BEST: Slot = 8;
/// What a function keeps while an exponential is formed.
pub const HELD: Slot = 9;

type Work<'a> = &'a mut dyn FnMut(&mut [f64], &mut [f64]) -> Result<(), Error>;

/// Lends one plane of zeros and the others. Each starts a cache line, and no two the same set of the cache.
#[cfg(feature = "alloc")]
#[inline]
pub fn with_planes<K: Allocation>(n: usize, count: usize, work: Work) -> Result<(), Error> {
    let stride = (n * n).next_multiple_of(16) + 8;
    let mut memory = crate::base::memory::zeroed::<f64>(stride.saturating_mul(count + 1))?;
    let start = (memory.as_ptr() as usize).wrapping_neg() % 64 / size_of::<f64>();
    let (first, rest) = memory[start..][..count * stride].split_at_mut(stride);
    work(first, rest)
}

/// The same on the stack, in the least of three frames that has the room.
#[cfg(not(feature = "alloc"))]
#[inline]
pub fn with_planes<K: Allocation>(n: usize, count: usize, work: Work) -> Result<(), Error> {
    use crate::backend::balls::{MOST_BALLS, planes};
    const EXP: usize = planes(BEST + 1, 1) + 1;
    const COS: usize = planes(HELD + 1, 2) + 1;
    const MOST: usize = planes(MOST_BALLS, 2) + 1;
    let split = &mut |memory: &mut [f64]| {
        let (first, rest) = memory[..count * n * n].split_at_mut(n * n);
        work(first, rest)
    };
    match count {
        ..=EXP => K::with_planes::<EXP>(split),
        _ if count <= COS => K::with_planes::<COS>(split),
        _ => K::with_planes::<MOST>(split),
    }
}
