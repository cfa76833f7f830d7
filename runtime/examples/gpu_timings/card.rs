//! What the device does without matfun: its copies, its products and its pool of memory.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use libloading::Library;
use matfun::cuda::cudarc::driver::{DevicePtr, DeviceRepr, sys};

use crate::cases::Scalar;
use crate::clock::{Clock, Outcome};

type Handle = *mut c_void;
#[rustfmt::skip]
type Gemm<R> = unsafe extern "system" fn(
    Handle, c_int, c_int, c_int, c_int, c_int,
    &R, u64, c_int, c_int, u64, c_int, c_int, &R, u64, c_int, c_int, c_int, c_int,
) -> c_int;

/// Seconds for one copy of these entries within the device.
pub fn copy<T: DeviceRepr>(clock: &Clock, entries: &[T]) -> Outcome<f64> {
    let stream = &clock.stream;
    let (source, mut target) = (stream.clone_htod(entries)?, stream.clone_htod(entries)?);
    clock.on_device(|| Ok(stream.memcpy_dtod(&source, &mut target)?))
}

/// Seconds for cuBLAS to square this n×n matrix, with sums of the type `R`.
pub fn product<R: From<f32>>(
    clock: &Clock,
    (n, entries): (usize, &[impl DeviceRepr]),
    scalar: Scalar,
) -> Outcome<f64> {
    let stream = &clock.stream;
    let buffers = [stream.clone_htod(entries)?, stream.clone_htod(entries)?];
    let [a, c] = buffers.each_ref().map(|buffer| buffer.device_ptr(stream).0);
    let (n, one, zero) = (n as c_int, R::from(1.0), R::from(0.0));
    // `cudaDataType` and `cublasComputeType_t`.
    let (t, sums) = [(0, 68), (1, 70), (0, 77), (2, 68)][scalar as usize];
    let check = |status: c_int| match status {
        0 => Ok(()),
        _ => Err(format!("cuBLAS failed with status {status}")),
    };
    // SAFETY: the types are those of cublas_api.h, and both buffers hold n² entries.
    unsafe {
        // cudarc's own loader does not know version 13. The first that starts suits the driver.
        let mut handle = null_mut();
        let starts = |cublas: &Library| {
            let create =
                cublas.get::<unsafe extern "system" fn(&mut Handle) -> c_int>("cublasCreate_v2");
            create.is_ok_and(|create| create(&mut handle) == 0)
        };
        let names = [
            "libcublas.so.13",
            "libcublas.so.12",
            "cublas64_13.dll",
            "cublas64_12.dll",
        ];
        let cublas = names
            .into_iter()
            .flat_map(|name| Library::new(name))
            .find(starts);
        let cublas = Box::leak(Box::new(cublas.ok_or("cannot start cuBLAS 12 or 13")?));
        type Set<T> = unsafe extern "system" fn(Handle, T) -> c_int;
        check(cublas.get::<Set<_>>("cublasSetStream_v2")?(
            handle,
            stream.cu_stream(),
        ))?;
        // No partial sum is rounded to f16, as in matfun's own products.
        check(cublas.get::<Set<c_int>>("cublasSetMathMode")?(handle, 16))?;
        let gemm = cublas.get::<Gemm<R>>("cublasGemmEx")?;
        clock.on_device(|| {
            Ok(check(gemm(
                handle, 0, 0, n, n, n, &one, a, t, n, a, t, n, &zero, c, t, n, sums, -1,
            ))?)
        })
    }
}

/// Says whether this process's pool keeps freed memory, as the allocators of PyTorch, JAX and CuPy do. By
/// default it returns it to the system at each wait.
pub fn keep_freed_memory(clock: &Clock, keeps: bool) -> Outcome<()> {
    let (mut pool, mut bytes) = (null_mut(), if keeps { u64::MAX } else { 0 });
    let threshold = sys::CUmemPool_attribute::CU_MEMPOOL_ATTR_RELEASE_THRESHOLD;
    // SAFETY: the pool is the device's own, and this attribute is a 64-bit count.
    unsafe {
        sys::cuDeviceGetMemPool(&mut pool, clock.stream.context().cu_device()).result()?;
        Ok(sys::cuMemPoolSetAttribute(pool, threshold, (&raw mut bytes).cast()).result()?)
    }
}
