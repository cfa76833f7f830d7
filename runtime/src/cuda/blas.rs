//! The calls of cuBLAS.
#![allow(unsafe_code)]

use super::Error;
use super::device::{Address, Device};
use super::library::{self, Library};
use crate::base::entry::{Entry, Real};
use cudarc::driver::CudaStream;
use cudarc::driver::sys::CUstream;
use std::ffi::{c_int, c_void};
use std::sync::Arc;

const NOT_TRANSPOSED: c_int = 0;
const DEFAULT_MATH: c_int = 0;
const TF32_TENSOR_OP_MATH: c_int = 3;

type Handle = *mut c_void;
type Create = unsafe extern "system" fn(*mut Handle) -> c_int;
type Destroy = unsafe extern "system" fn(Handle) -> c_int;
type Set<T> = unsafe extern "system" fn(Handle, T) -> c_int;
type Gemm = unsafe extern "system" fn(
    handle: Handle,
    transpose_a: c_int,
    transpose_b: c_int,
    m: c_int,
    n: c_int,
    k: c_int,
    alpha: *const c_void,
    a: *const c_void,
    stride_a: c_int,
    b: *const c_void,
    stride_b: c_int,
    beta: *const c_void,
    c: *mut c_void,
    stride_c: c_int,
) -> c_int;

/// A real or complex factor on the host, aligned as `cuDoubleComplex` is.
#[repr(C, align(16))]
struct Factor<R>([R; 2]);

fn check(status: c_int, activity: &str) -> Result<(), Error> {
    let name = match status {
        0 => return Ok(()),
        1 => "NOT_INITIALIZED",
        3 => "ALLOC_FAILED",
        7 => "INVALID_VALUE",
        8 => "ARCH_MISMATCH",
        13 => "EXECUTION_FAILED",
        14 => "INTERNAL_ERROR",
        15 => "NOT_SUPPORTED",
        _ => &status.to_string(),
    };
    Err(Error::Failed(format!(
        "to {activity}: CUBLAS_STATUS_{name}"
    )))
}

/// target ← left · right, or with `add` target ← target + left · right. The left factor is n×n,
/// and the others are n×`columns`. All are by columns and without gaps.
#[derive(Clone, Copy)]
pub struct Product {
    pub n: usize,
    pub columns: usize,
    pub target: Address,
    pub left: Address,
    pub right: Address,
    pub add: bool,
}

#[derive(Debug)]
pub struct Blas {
    handle: Handle,
    stream: Arc<CudaStream>,
    destroy: Destroy,
    /// For single and for double precision, each real and complex.
    products: [[Gemm; 2]; 2],
}

// SAFETY: a handle belongs to a context and not to a thread, and each use binds that context.
unsafe impl Send for Blas {}

impl Blas {
    pub fn new(device: &Device, tf32: bool) -> Result<Self, Error> {
        let cublas = Library::find(library::Product::Cublas, device.platform()?)?;
        let mode = if tf32 {
            TF32_TENSOR_OP_MATH
        } else {
            DEFAULT_MATH
        };
        device.bind()?;
        // SAFETY: the types are those of cublas_api.h. The handle is live once it is created, and
        // keeps its stream alive.
        unsafe {
            let gemm = |letter: char| cublas.function(&format!("cublas{letter}gemm_v2"));
            let products = [[gemm('S')?, gemm('C')?], [gemm('D')?, gemm('Z')?]];
            let create: Create = cublas.function("cublasCreate_v2")?;
            let destroy = cublas.function("cublasDestroy_v2")?;
            let set_stream: Set<CUstream> = cublas.function("cublasSetStream_v2")?;
            let set_mode: Set<c_int> = cublas.function("cublasSetMathMode")?;
            let mut handle = std::ptr::null_mut();
            check(create(&mut handle), "start cuBLAS")?;
            let blas = Self {
                handle,
                stream: device.stream.clone(),
                destroy,
                products,
            };
            check(set_stream(handle, blas.stream.cu_stream()), "set up cuBLAS")?;
            check(set_mode(handle, mode), "set up cuBLAS").map(|()| blas)
        }
    }

    /// # Safety
    /// `device` is the one that made the handle, and holds the matrices. The target overlaps
    /// neither factor, and n fits in an `i32`.
    pub unsafe fn multiply<T: Entry>(
        &self,
        device: &Device,
        product: Product,
    ) -> Result<(), Error> {
        device.bind()?;
        let (n, columns) = (product.n as i32, product.columns as i32);
        // With β = 0 cuBLAS does not read the target, which may be uninitialised.
        let [alpha, beta] =
            [1, product.add.into()].map(|x| Factor([T::Real::of_integer(x), T::Real::ZERO]));
        let gemm = self.products[usize::from(!T::Real::IS_SINGLE)][T::PARTS - 1];
        // SAFETY: the caller's promise. In the default pointer mode α and β are on the host, and are
        // read before the call returns.
        let status = unsafe {
            gemm(
                self.handle,
                NOT_TRANSPOSED,
                NOT_TRANSPOSED,
                n,
                columns,
                n,
                alpha.0.as_ptr().cast(),
                product.left as _,
                n,
                product.right as _,
                n,
                beta.0.as_ptr().cast(),
                product.target as _,
                n,
            )
        };
        check(status, "multiply matrices")
    }
}

impl Drop for Blas {
    fn drop(&mut self) {
        // A context that has failed cannot release the handle, and there is nobody to tell.
        let _ = self.stream.context().bind_to_thread();
        // SAFETY: the handle is live, and this is its last use.
        unsafe { (self.destroy)(self.handle) };
    }
}
