//! The host device, which stands in for NVIDIA's libraries in this process.
//!
//! So the tests go through all of the runtime and cudarc, and run the kernels on the CPU.

pub mod libraries;

use std::ffi::{CStr, c_char};
use std::sync::OnceLock;

use libloading::Library;
use matfun::cuda::Gpu;

/// What this thread's devices have done, and the faults that they are to have.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Counts {
    pub uploads: u64,
    pub uploaded_bytes: u64,
    /// Those of more than eight doubles.
    pub large_downloads: u64,
    pub downloaded_bytes: u64,
    pub peer_copies: u64,
    pub copies_through_host: u64,
    pub launches: u64,
    /// The columns of products that each device has formed.
    pub columns: [u64; 2],
    pub tf32_products: u64,
    pub half_products: u64,
    pub live_bytes: u64,
    /// How often the host has waited for a stream.
    pub waits: u64,
    pub allocations: u64,
    pub batched_calls: u64,
    /// In all those calls.
    pub batched_products: u64,
    pub blas_handles: u64,
    pub compilations: u64,
    /// Also the size that a device reports, unless it is zero.
    pub memory_limit: u64,
    /// Counts down with each copy, launch and product. The one that reaches zero fails.
    pub failing_operation: u64,
}

/// Once they are loaded, the runtime finds them by their names before any on the library path.
fn loaded() -> &'static Library {
    static LOADED: OnceLock<[Library; 3]> = OnceLock::new();
    let load = || {
        let folder = libraries::build();
        // SAFETY: these are our own libraries, whose initialisers ask nothing of us.
        libraries::LIBRARIES.map(|name| unsafe { Library::new(folder.join(name)) }.unwrap())
    };
    &LOADED.get_or_init(load)[0]
}

/// It has no cache, as the user's own must not get the host device's kernels.
pub fn gpu(ordinals: &[usize]) -> Gpu {
    loaded();
    Gpu::new(ordinals).unwrap().cache(None)
}

/// The host device, or where `MATFUN_TEST_GPU` is set a device of the driver on the library path.
pub fn any_gpu(ordinals: &[usize]) -> Gpu {
    match std::env::var_os("MATFUN_TEST_GPU") {
        Some(_) => Gpu::new(ordinals).unwrap_or_else(|error| panic!("no GPU to test: {error}")),
        None => gpu(ordinals),
    }
}

/// `full` on a GPU, unless `MATFUN_TEST_GPU` is `small`.
pub fn sized<T>(small: T, full: T) -> T {
    match std::env::var_os("MATFUN_TEST_GPU") {
        Some(sizes) if sizes != "small" => full,
        _ => small,
    }
}

/// Does `work` from these counts, and returns the counts after it.
pub fn counted<R>(start: Counts, work: impl FnOnce() -> R) -> (R, Counts) {
    // SAFETY: driver.cpp declares it so. It gives this thread's counts, with the same layout.
    let counts = unsafe {
        loaded()
            .get::<extern "C" fn() -> *mut Counts>("host_counts")
            .unwrap()()
    };
    // SAFETY: only this thread reaches them, and no reference to them exists.
    unsafe { counts.write(start) };
    let result = work();
    // SAFETY: likewise.
    (result, unsafe { counts.replace(Counts::default()) })
}

/// What this thread last gave NVRTC.
pub fn last_source() -> String {
    // SAFETY: compiler.cpp declares it so, and the text lasts until this thread compiles again.
    unsafe {
        let source = loaded().get::<extern "C" fn() -> *const c_char>("host_last_source");
        CStr::from_ptr(source.unwrap()()).to_str().unwrap().into()
    }
}
