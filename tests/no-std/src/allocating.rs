//! What the feature `alloc` adds, on the allocator of the C library.

use core::alloc::{GlobalAlloc, Layout};
use core::slice::{from_raw_parts, from_raw_parts_mut};

use matfun::{Error, Function, Options, Order, View};

struct Malloc;

unsafe extern "C" {
    fn aligned_alloc(alignment: usize, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}

// SAFETY: the C library gives blocks of this size and alignment, or null.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { aligned_alloc(layout.align(), layout.pad_to_align().size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { free(block) }
    }
}

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

/// Writes exp(A), the derivative of tanh along A, and cos(A) as a batch of one. Tells whether that worked.
///
/// # Safety
/// `a` holds n² entries, and `results` has room for 3n².
#[unsafe(no_mangle)]
pub unsafe extern "C" fn any_size(n: usize, a: *const f64, results: *mut f64) -> bool {
    // SAFETY: the caller promises these lengths.
    let (a, results) = unsafe {
        (
            from_raw_parts(a, n * n),
            from_raw_parts_mut(results, 3 * n * n),
        )
    };
    let (matrices, batch) = results.split_at_mut(2 * n * n);
    let mut compute = || -> Result<(), Error> {
        let a = View::new(n, n, Order::RowMajor, a)?;
        matrices[..n * n].copy_from_slice(matfun::exp(&a)?.as_slice());
        matrices[n * n..].copy_from_slice(matfun::frechet(&a, Function::Tanh, &a)?.1.as_slice());
        Ok(())
    };
    compute().is_ok()
        && Options::new()
            .evaluate_batch(n, a, Function::Cos, batch)
            .is_ok()
}
