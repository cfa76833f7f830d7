//! Huge pages for large matrices, which spare most page faults and address translations.

/// Asks the system to back fresh memory with huge pages. A refusal changes nothing.
pub fn prefer_huge<T>(_memory: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = _memory.as_mut_ptr().cast::<libc::c_void>();
        let skipped = (start as usize).wrapping_neg() % HUGE_PAGE;
        let length = size_of_val(_memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the pages lie within the slice, and this advice leaves their contents alone.
            unsafe { libc::madvise(start.byte_add(skipped), length, libc::MADV_HUGEPAGE) };
        }
    }
}
