//! The calls of cuBLAS.
#![allow(unsafe_code)]

use super::Error;
use super::device::{Address, Device};
use super::kernels::Shape;
use super::library::{self, Library};
use crate::base::entry::{Entry, Real};
use cudarc::driver::CudaStream;
use cudarc::driver::sys::CUstream;
use matfun_tables::cuda::HALF_SCALE;
use std::ffi::{c_int, c_void};
use std::sync::Arc;

const NOT_TRANSPOSED: c_int = 0;
const ADJOINT: c_int = 2;
/// The mode in which a sum that is split among blocks is not rounded to f16 on the way.
const DISALLOW_REDUCED_PRECISION_REDUCTION: c_int = 16;
const DEFAULT_ALGORITHM: c_int = -1;
/// `cudaDataType`, for single and for double precision, each real and complex.
const TYPES: [[c_int; 2]; 2] = [[0, 4], [1, 5]];
const REAL_F16: c_int = 2;
/// `cublasComputeType_t`, for single and for double precision.
const SUMS: [c_int; 2] = [68, 70];
const SUMS_OF_TF32: c_int = 77;

type Handle = *mut c_void;
type Pointer = *const c_void;
type Create = unsafe extern "system" fn(*mut Handle) -> c_int;
type Destroy = unsafe extern "system" fn(Handle) -> c_int;
type Set<T> = unsafe extern "system" fn(Handle, T) -> c_int;
/// In the batched form each matrix has the stride of its members too, and their number follows.
macro_rules! gemm {
    ($($stride:ty, $count:ty)?) => {
        // The handle, two transpositions, m, n and k; then α, A, B, β and C, each matrix with its type and the stride
        // of its columns; then the type of the sums, and the algorithm.
        unsafe extern "system" fn(
            Handle, c_int, c_int, c_int, c_int, c_int,
            Pointer, Pointer, c_int, c_int, $($stride,)? Pointer, c_int, c_int, $($stride,)?
            Pointer, Pointer, c_int, c_int, $($stride, $count,)? c_int, c_int
        ) -> c_int
    };
}
type Gemm = gemm!();
type GemmBatched = gemm!(i64, c_int);

/// What the products of single precision take. Both short kinds have 11 bits, and are summed in `f32`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factors {
    Full,
    Tf32,
    /// The matrices are real and held in f16, and X times [`HALF_SCALE`].
    Half,
}

/// A real or complex multiple on the host, aligned as `cuDoubleComplex` is.
#[repr(C, align(16))]
struct Multiple<R>([R; 2]);

impl<R: Real> Multiple<R> {
    fn new(value: f64) -> Self {
        Self([R::of(value), R::ZERO])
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

/// target ← left · right for each member, plus the target with `add`. All are by columns, and have no gaps but between
/// members.
#[derive(Clone, Copy)]
pub struct Product {
    /// That of the target.
    pub shape: Shape,
    /// The terms of each sum.
    pub inner: usize,
    /// Whether each factor stands for its adjoint.
    pub adjoints: [bool; 2],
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
    products: (Gemm, GemmBatched),
    factors: Factors,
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
            let one = cublas.function("cublasGemmEx")?;
            let products = (one, cublas.function("cublasGemmStridedBatchedEx")?);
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
                set_stream,
                products,
                factors: Factors::Full,
            };
            let status = set_mode(handle, DISALLOW_REDUCED_PRECISION_REDUCTION);
            check(status, "set up cuBLAS").map(|()| blas)
        }
    }

    /// For the products that follow. `device` is the one that made the handle.
    pub fn set(&mut self, device: &Device, factors: Factors) -> Result<(), Error> {
        self.factors = factors;
        device.bind()?;
        // SAFETY: the handle and the stream are live.
        let status = unsafe { (self.set_stream)(self.handle, device.raw()) };
        check(status, "set up cuBLAS")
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
        let (shape, adjoints) = (product.shape, product.adjoints);
        // cuBLAS refuses the negative number that a larger size becomes.
        let [m, n, k, count] =
            [shape.rows, shape.columns, product.inner, shape.count].map(|size| size as c_int);
        let (op_a, lda) = [(NOT_TRANSPOSED, m), (ADJOINT, k)][usize::from(adjoints[0])];
        let (op_b, ldb) = [(NOT_TRANSPOSED, k), (ADJOINT, n)][usize::from(adjoints[1])];
        let precision = usize::from(!T::Real::IS_SINGLE);
        let (t, sums) = match self.factors {
            Factors::Full => (TYPES[precision][T::PARTS - 1], SUMS[precision]),
            Factors::Tf32 => (TYPES[0][T::PARTS - 1], SUMS_OF_TF32),
            Factors::Half => (REAL_F16, SUMS[0]),
        };
        let alpha = match self.factors == Factors::Half && adjoints.contains(&true) {
            true => HALF_SCALE.powi(-2),
            false => 1.0,
        };
        // With β = 0 cuBLAS does not read the target, which may be uninitialised.
        let multiples = [alpha, product.add.into()].map(Multiple::<T::Real>::new);
        let [alpha, beta] = multiples.each_ref().map(Multiple::pointer);
        let [a, b, c] = [product.left, product.right, product.target].map(|at| at as Pointer);
        let ((one, batched), how) = (self.products, DEFAULT_ALGORITHM);
        let (handle, gap) = (self.handle, shape.stride as i64);
        // SAFETY: the caller's promise. In the default pointer mode α and β are on the host, and are
        // read before the call returns.
        #[rustfmt::skip]
        let status = unsafe {
            match count {
                1 => one(handle, op_a, op_b, m, n, k, alpha, a, t, lda, b, t, ldb, beta, c, t, m, sums, how),
                _ => batched(handle, op_a, op_b, m, n, k, alpha, a, t, lda, gap, b, t, ldb, gap, beta, c, t, m, gap, count, sums, how),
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
