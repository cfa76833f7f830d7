//! The calls of cuBLAS.
//!
//! cudarc's own handle has no complex product, and panics if it is dropped after a failure.
#![allow(unsafe_code)]

use super::Error;
use super::device::{Address, Device};
use crate::base::entry::Entry;
use cudarc::cublas::result::{self, CublasError};
use cudarc::cublas::sys::cublasOperation_t::CUBLAS_OP_N;
use cudarc::cublas::sys::{self, cublasMath_t};
use cudarc::driver::CudaStream;
use std::sync::Arc;

fn failed(activity: &str) -> impl Fn(CublasError) -> Error {
    move |error| Error::Failed(format!("to {activity}: {:?}", error.0))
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
    handle: sys::cublasHandle_t,
    stream: Arc<CudaStream>,
}

// SAFETY: a handle belongs to a context and not to a thread, and each use binds that context.
unsafe impl Send for Blas {}

impl Blas {
    pub fn new(device: &Device, tf32: bool) -> Result<Self, Error> {
        // SAFETY: this loads NVIDIA's library, whose initialisers ask nothing of us.
        if !unsafe { sys::is_culib_present() } {
            return Err(Error::Library("cuBLAS (libcublas)"));
        }
        device.bind()?;
        let blas = Self {
            handle: result::create_handle().map_err(failed("start cuBLAS"))?,
            stream: device.stream.clone(),
        };
        let mode = match tf32 {
            true => cublasMath_t::CUBLAS_TF32_TENSOR_OP_MATH,
            false => cublasMath_t::CUBLAS_DEFAULT_MATH,
        };
        // SAFETY: the handle is live, and keeps its stream alive.
        unsafe {
            result::set_stream(blas.handle, blas.stream.cu_stream().cast())
                .and_then(|()| sys::cublasSetMathMode(blas.handle, mode).result())
        }
        .map_err(failed("set up cuBLAS"))?;
        Ok(blas)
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
        let beta = u8::from(product.add);
        macro_rules! gemm {
            ($routine:ident, $scalar:expr) => {
                // SAFETY: the caller's promise. In the default pointer mode α and β are on the
                // host, and are read before the call returns.
                unsafe {
                    sys::$routine(
                        self.handle,
                        CUBLAS_OP_N,
                        CUBLAS_OP_N,
                        n,
                        columns,
                        n,
                        &$scalar(1_u8.into()),
                        product.left as _,
                        n,
                        product.right as _,
                        n,
                        &$scalar(beta.into()),
                        product.target as _,
                        n,
                    )
                }
            };
        }
        let status = match (size_of::<T::Real>(), T::PARTS) {
            (4, 1) => gemm!(cublasSgemm_v2, |x: f32| x),
            (_, 1) => gemm!(cublasDgemm_v2, |x: f64| x),
            (4, _) => gemm!(cublasCgemm_v2, |x| sys::cuComplex { x, y: 0.0 }),
            _ => gemm!(cublasZgemm_v2, |x| sys::cuDoubleComplex { x, y: 0.0 }),
        };
        status.result().map_err(failed("multiply matrices"))
    }
}

impl Drop for Blas {
    fn drop(&mut self) {
        // A context that has failed cannot release the handle, and there is nobody to tell.
        let _ = self.stream.context().bind_to_thread();
        // SAFETY: the handle is live, and this is its last use.
        let _ = unsafe { result::destroy_handle(self.handle) };
    }
}
