//! The calls of cuBLAS.
#![allow(unsafe_code)]

use super::Error;
use super::device::{Address, Device};
use super::kernels::Shape;
use super::library::{self, Library};
use crate::base::entry::{Entry, Real};
use cudarc::driver::CudaStream;
use cudarc::driver::sys::CUstream;
use std::ffi::{c_int, c_void};
use std::sync::Arc;

const NOT_TRANSPOSED: c_int = 0;
const ADJOINT: c_int = 2;
const DEFAULT_MATH: c_int = 0;
const TF32_TENSOR_OP_MATH: c_int = 3;

type Handle = *mut c_void;
type Pointer = *const c_void;
type Create = unsafe extern "system" fn(*mut Handle) -> c_int;
type Destroy = unsafe extern "system" fn(Handle) -> c_int;
type Set<T> = unsafe extern "system" fn(Handle, T) -> c_int;
/// In the batched form each matrix has the stride of its members too, and their number comes last.
macro_rules! gemm {
    ($($stride:ty, $count:ty)?) => {
        // The handle, two transpositions, m, n and k; then α, A, B, β and C, each matrix with the stride of its columns.
        unsafe extern "system" fn(
            Handle, c_int, c_int, c_int, c_int, c_int,
            Pointer, Pointer, c_int, $($stride,)? Pointer, c_int, $($stride,)?
            Pointer, Pointer, c_int, $($stride, $count)?
        ) -> c_int
    };
}
type Gemm = gemm!();
type GemmBatched = gemm!(i64, c_int);

/// A real or complex factor on the host, aligned as `cuDoubleComplex` is.
#[repr(C, align(16))]
struct Factor<R>([R; 2]);

impl<R: Real> Factor<R> {
    fn new(value: bool) -> Self {
        Self([R::of_integer(value.into()), R::ZERO])
    }

    fn pointer(&self) -> Pointer {
        self.0.as_ptr().cast()
    }
}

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

/// target ← left · right or leftᴴ · right for each member, plus the target with `add`. All are by columns, and have
/// no gaps but between members.
#[derive(Clone, Copy)]
pub struct Product {
    /// That of the target.
    pub shape: Shape,
    /// The rows of the right factor.
    pub inner: usize,
    pub is_adjoint: bool,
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
    set_stream: Set<CUstream>,
    set_mode: Set<c_int>,
    /// For single and for double precision, each real and complex.
    products: [[(Gemm, GemmBatched); 2]; 2],
}

// SAFETY: a handle belongs to a context and not to a thread, and each use binds that context.
unsafe impl Send for Blas {}

impl Blas {
    pub fn new(device: &Device) -> Result<Self, Error> {
        let cublas = Library::find(library::Product::Cublas, device.platform()?)?;
        device.bind()?;
        // SAFETY: the types are those of cublas_api.h. The handle is live once it is created, and
        // keeps its stream alive.
        unsafe {
            let gemm = |letter: char| {
                let one = cublas.function(&format!("cublas{letter}gemm_v2"))?;
                let batched = cublas.function(&format!("cublas{letter}gemmStridedBatched"))?;
                Ok::<_, Error>((one, batched))
            };
            let products = [[gemm('S')?, gemm('C')?], [gemm('D')?, gemm('Z')?]];
            let create: Create = cublas.function("cublasCreate_v2")?;
            let destroy = cublas.function("cublasDestroy_v2")?;
            let set_stream: Set<CUstream> = cublas.function("cublasSetStream_v2")?;
            let set_mode: Set<c_int> = cublas.function("cublasSetMathMode")?;
            let mut handle = std::ptr::null_mut();
            check(create(&mut handle), "start cuBLAS")?;
            Ok(Self {
                handle,
                stream: device.stream.clone(),
                destroy,
                set_stream,
                set_mode,
                products,
            })
        }
    }

    /// For the products that follow. `device` is the one that made the handle.
    pub fn set(&self, device: &Device, tf32: bool) -> Result<(), Error> {
        let mode = [DEFAULT_MATH, TF32_TENSOR_OP_MATH][usize::from(tf32)];
        device.bind()?;
        // SAFETY: the handle and the stream are live.
        unsafe {
            check(
                (self.set_stream)(self.handle, device.raw()),
                "set up cuBLAS",
            )?;
            check((self.set_mode)(self.handle, mode), "set up cuBLAS")
        }
    }

    /// # Safety
    /// `device` is the one that the handle was last [set](Self::set) for, and holds the matrices. The target overlaps
    /// neither factor.
    pub unsafe fn multiply<T: Entry>(
        &self,
        device: &Device,
        product: Product,
    ) -> Result<(), Error> {
        device.bind()?;
        let (shape, plain) = (product.shape, NOT_TRANSPOSED);
        // cuBLAS refuses the negative number that a larger size becomes.
        let [m, n, k, count] =
            [shape.rows, shape.columns, product.inner, shape.count].map(|size| size as c_int);
        let (turn, lda) = [(plain, m), (ADJOINT, k)][usize::from(product.is_adjoint)];
        // With β = 0 cuBLAS does not read the target, which may be uninitialised.
        let factors = [true, product.add].map(Factor::<T::Real>::new);
        let [alpha, beta] = factors.each_ref().map(Factor::pointer);
        let [a, b, c] = [product.left, product.right, product.target].map(|at| at as Pointer);
        let (one, batched) = self.products[usize::from(!T::Real::IS_SINGLE)][T::PARTS - 1];
        let (handle, gap) = (self.handle, shape.stride as i64);
        // SAFETY: the caller's promise. In the default pointer mode α and β are on the host, and are
        // read before the call returns.
        #[rustfmt::skip]
        let status = unsafe {
            match count {
                1 => one(handle, turn, plain, m, n, k, alpha, a, lda, b, k, beta, c, m),
                _ => batched(handle, turn, plain, m, n, k, alpha, a, lda, gap, b, k, gap, beta, c, m, gap, count),
            }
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
