//! Memory that each thread keeps for small matrices. Zeroing it on the stack would cost a tenth of
//! their time.

use super::Vector;
use crate::base::memory::PAIRED_SLOTS;
use core::cell::{Cell, UnsafeCell};

/// Every slot, with its tangent, of the largest of them, which are 8×8 and complex.
const BYTES: usize = PAIRED_SLOTS * 8 * 8 * 2 * size_of::<f64>();

#[repr(C, align(64))]
struct Store {
    bytes: UnsafeCell<[u8; BYTES]>,
    lent: Cell<bool>,
}

thread_local! {
    static STORE: Store = const { Store { bytes: UnsafeCell::new([0; BYTES]), lent: Cell::new(false) } };
}

/// The sole use of this thread's store. The pointer keeps it from leaving the thread.
pub struct Scratch(*const Store);

impl Scratch {
    /// `None` while it is lent.
    #[inline(always)]
    pub fn borrow() -> Option<Self> {
        STORE.with(|store| (!store.lent.replace(true)).then(|| Self(store)))
    }

    /// Vectors that hold whatever the last use left.
    #[inline(always)]
    pub fn vectors<V: Vector, const COUNT: usize>(&mut self) -> &mut [V; COUNT] {
        assert!(size_of::<[V; COUNT]>() <= BYTES && align_of::<V>() <= align_of::<Store>());
        // SAFETY: the store lives as long as the thread and is lent once. It is large enough and
        // aligned, and any bytes are a vector.
        unsafe { &mut *(*self.0).bytes.get().cast() }
    }
}

impl Drop for Scratch {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the store lives as long as the thread.
        unsafe { (*self.0).lent.set(false) }
    }
}
