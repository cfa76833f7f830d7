//! The operation of PyTorch and JAX for arrays on a CUDA device, which come as addresses with a stream.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use half::{bf16, f16};
use matfun::cuda::{self, Allocator, Error, Gpu, Stack};
use matfun::{Complex, Options};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::guard::{call_back, guarded};
use crate::operation::Operation;
use crate::request::{Named, Settings, options, refusal};

/// A tolerance from here up allows TF32, whose ε this is.
const TF32_TOLERANCE: f64 = 1.0 / 1024.0;

/// The devices that no thread is using, with their ordinals. They hold the compiled kernels.
static IDLE: Mutex<Vec<(usize, Gpu)>> = Mutex::new(Vec::new());

/// The ordinal of a device, one of its streams, and the framework's memory on it.
pub type Place = (usize, usize, Allocator);

/// Puts the work on the stream. `addresses` are those of the results, the arguments and each direction.
///
/// # Safety
/// Each holds an array of this shape and of the type with this name, on the device and for as long as the stream needs
/// it. The results overlap no other.
pub unsafe fn enqueue(
    (operation, options, tolerance): (Operation, Options, Option<f64>),
    (ordinal, stream, allocator): Place,
    (scalar, shape): (&str, &[usize]),
    addresses: &[u64],
) -> Result<(), Error> {
    let (operation, options) = match operation {
        Operation::Function(function, variation) => {
            (cuda::Operation::Function(function), variation.of(options))
        }
        Operation::Polar => (cuda::Operation::Polar, options),
        Operation::Turn => return Err(Error::Unsupported("CUDA has no such operation")),
    };
    let enqueue = match scalar {
        "bfloat16" => Gpu::enqueue::<bf16>,
        "float16" => Gpu::enqueue::<f16>,
        "float32" => Gpu::enqueue::<f32>,
        "float64" => Gpu::enqueue::<f64>,
        "complex64" => Gpu::enqueue::<Complex<f32>>,
        "complex128" => Gpu::enqueue::<Complex<f64>>,
        _ => return Err(Error::Unsupported("CUDA has no such type of entry")),
    };
    let &[ref leading @ .., rows, columns] = shape else {
        return Err(Error::Unsupported("matfun takes stacks of matrices"));
    };
    let (results, members, directions) = match *addresses {
        [results, members] => (results, members, None),
        [results, members, directions] => (results, members, Some(directions)),
        _ => return Err(Error::Unsupported("CUDA offers only first derivatives")),
    };
    let stack = Stack {
        rows,
        columns,
        count: leading.iter().product(),
        members,
        directions,
        results,
    };

    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let found = {
        let mut idle = idle();
        let place = idle.iter().rposition(|device| device.0 == ordinal);
        place.map(|place| idle.remove(place).1)
    };
    let gpu = found.map_or_else(|| Gpu::new(&[ordinal]), Ok)?;
    let tf32 = tolerance.is_some_and(|tolerance| tolerance >= TF32_TOLERANCE);
    let mut gpu = gpu.options(options).tf32(tf32);
    let stream = stream as *mut c_void;
    // SAFETY: the caller's promise. The frameworks work in the device's primary context, as a `Gpu` does.
    let work = || unsafe { enqueue(&mut gpu, stream, Some(allocator), operation, stack) };
    // The allocator's exception must not unload the kernels, as a captured graph may hold them.
    let outcome = catch_unwind(AssertUnwindSafe(work));
    idle().push((ordinal, gpu));
    outcome.unwrap_or_else(|exception| resume_unwind(exception))
}

/// [`enqueue`], for a caller in the package that keeps its promise. `allocate` takes a number of bytes, and gives an
/// address with its owner, or raises.
#[pyfunction]
pub fn on_cuda(
    py: Python,
    named: Named,
    settings: Settings,
    place: (usize, usize, Py<PyAny>),
    kind: (String, Vec<usize>),
    addresses: Vec<u64>,
) -> PyResult<()> {
    let ((ordinal, stream, allocate), (scalar, shape)) = (place, kind);
    let operation = Operation::new(named).map_err(|error| refusal(error, named))?;
    let request = (operation, options(settings)?, settings.0);
    let allocator: Allocator = Arc::new(move |bytes| {
        let (address, owner): (u64, Py<PyAny>) =
            call_back(|py| allocate.call1(py, (bytes,))?.extract(py));
        Some((address, Box::new(owner)))
    });
    let place = (ordinal, stream, allocator);
    // SAFETY: the caller's promise.
    let work = || unsafe { enqueue(request, place, (&scalar, &shape), &addresses) };
    py.detach(|| guarded(work))?.map_err(|error| match error {
        Error::Matrix(error) => exception(error, &[]),
        Error::Unsupported(limit) => PyValueError::new_err(limit),
        Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    })
}
