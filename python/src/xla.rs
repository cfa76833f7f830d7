//! The handlers that compiled JAX code calls on the CPU and on CUDA, through XLA's foreign function interface.
//!
//! The structures have the layout of version 0.3 of that interface, up to the last field that is read here.

use std::ffi::{CString, c_char, c_int, c_void};
use std::panic::catch_unwind;
use std::sync::Arc;
use std::{ptr, slice};

use matfun::{BatchError, Complex, Error, Options, cuda};
use pyo3::prelude::*;

use crate::any_order::Entry;
use crate::cuda::{Place, enqueue};
use crate::errors::{first_refusal, is_of_the_matrix};
use crate::operation::Operation;
use crate::request::checked_options;
use crate::subnormals::with_subnormals;

const VERSION: [c_int; 2] = [0, 3];
const METADATA: c_int = 1;
const INVALID_ARGUMENT: c_int = 3;
const RESOURCE_EXHAUSTED: c_int = 8;
const INTERNAL: c_int = 13;
const SCALAR: c_int = 3;
const STRING: c_int = 4;
const ALIGNMENT: usize = 16;
const F16: c_int = 10;
const F32: c_int = 11;
const F64: c_int = 12;
const C64: c_int = 15;
const BF16: c_int = 16;
const C128: c_int = 18;

/// The start of most structures.
#[repr(C)]
struct Head {
    size: usize,
    extension: *const Extension,
}

#[repr(C)]
struct Extension {
    size: usize,
    kind: c_int,
    next: *const Extension,
    /// Only in an extension of that kind.
    metadata: *mut Metadata,
}

#[repr(C)]
struct Metadata {
    size: usize,
    version: Version,
    traits: u32,
}

#[repr(C)]
struct Version {
    head: Head,
    numbers: [c_int; 2],
}

#[repr(C)]
struct Api {
    head: Head,
    version: Version,
    internal: *const c_void,
    create_error: unsafe extern "C" fn(*mut NewError) -> *mut c_void,
    _get_message: *const c_void,
    destroy_error: unsafe extern "C" fn(*mut OldError),
    _register: *const c_void,
    get_stream: Getter<usize>,
    _four_others: [*const c_void; 4],
    /// The size, the alignment and the address.
    allocate: Getter<[usize; 3]>,
    /// The size and the address.
    free: Getter<[usize; 2]>,
    _six_others: [*const c_void; 6],
    get_ordinal: Getter<i32>,
}

#[repr(C)]
struct OldError {
    head: Head,
    error: *mut c_void,
}

/// It gives an error, or null.
type Getter<T> = unsafe extern "C" fn(*mut Query<T>) -> *mut c_void;

#[repr(C)]
struct Query<T> {
    head: Head,
    context: *mut c_void,
    fields: T,
}

#[repr(C)]
struct NewError {
    head: Head,
    message: *const c_char,
    code: c_int,
}

#[repr(C)]
struct Frame {
    head: Head,
    api: *const Api,
    context: *mut c_void,
    stage: c_int,
    arguments: Buffers,
    results: Buffers,
    attributes: Attributes,
}

#[repr(C)]
struct Buffers {
    head: Head,
    count: i64,
    kinds: *const c_int,
    buffers: *const &'static Buffer,
}

#[repr(C)]
struct Buffer {
    head: Head,
    kind: c_int,
    data: *mut c_void,
    rank: i64,
    shape: *const i64,
}

#[repr(C)]
struct Attributes {
    head: Head,
    count: i64,
    kinds: *const c_int,
    names: *const &'static Text,
    values: *const *const c_void,
}

#[repr(C)]
struct Text {
    start: *const u8,
    length: usize,
}

#[repr(C)]
struct Number {
    kind: c_int,
    value: *const f64,
}

/// The addresses of the handlers for the CPU and for CUDA.
#[pyfunction]
pub fn xla_handlers() -> [usize; 2] {
    [handle::<false>, handle::<true>].map(|handler| handler as *const () as usize)
}

extern "C" fn handle<const IS_CUDA: bool>(frame: &Frame) -> *mut c_void {
    let extension = frame.head.extension;
    // SAFETY: an extension that is there starts with its kind, and one of this kind points to metadata.
    unsafe {
        if !extension.is_null() && (*extension).kind == METADATA {
            let metadata = &mut *(*extension).metadata;
            (metadata.version.numbers, metadata.traits) = (VERSION, 0);
            return ptr::null_mut();
        }
    }
    let (code, message) = match catch_unwind(|| with_subnormals(|| run(frame, IS_CUDA))) {
        Ok(Ok(())) => return ptr::null_mut(),
        Ok(Err(error)) => match error {
            cuda::Error::OutOfMemory { .. } | cuda::Error::Matrix(Error::OutOfMemory { .. }) => {
                (RESOURCE_EXHAUSTED, error.to_string())
            }
            cuda::Error::Matrix(_) | cuda::Error::Unsupported(_) => {
                (INVALID_ARGUMENT, error.to_string())
            }
            _ => (INTERNAL, error.to_string()),
        },
        Err(_) => (INTERNAL, "a fault in matfun itself".into()),
    };
    let message = CString::new(message).unwrap_or_default();
    let mut error = NewError {
        head: Head::of::<NewError>(),
        message: message.as_ptr(),
        code,
    };
    // SAFETY: a frame for execution has the table of functions, and this one copies the message.
    unsafe { ((*frame.api).create_error)(&mut error) }
}

/// # Safety
/// Unless `count` is 0, `start` points to that many items, which outlive the call of the handler.
unsafe fn list<'a, T>(start: *const T, count: usize) -> &'a [T] {
    match count {
        0 => &[],
        // SAFETY: the caller's promise.
        _ => unsafe { slice::from_raw_parts(start, count) },
    }
}

impl Head {
    fn of<T>() -> Self {
        Self {
            size: size_of::<T>(),
            extension: ptr::null(),
        }
    }
}

/// The addresses of the table of functions and of the context, which last for one call of a handler.
#[derive(Clone, Copy)]
struct Execution(usize, usize);

/// Some bytes of XLA's, and their address.
struct Lent(Execution, [usize; 2]);

impl Drop for Lent {
    fn drop(&mut self) {
        self.0.ask(|api| api.free, self.1);
    }
}

impl Execution {
    /// The fields as one of XLA's functions leaves them, unless it fails.
    fn ask<T>(self, function: fn(&Api) -> Getter<T>, fields: T) -> Option<T> {
        let (head, context) = (Head::of::<Query<T>>(), self.1 as *mut c_void);
        let mut query = Query {
            head,
            context,
            fields,
        };
        // SAFETY: a frame for execution has the table, and each argument has the layout that its function takes.
        unsafe {
            let api = &*(self.0 as *const Api);
            let (head, error) = (Head::of::<OldError>(), function(api)(&mut query));
            if !error.is_null() {
                (api.destroy_error)(&mut OldError { head, error });
            }
            error.is_null().then_some(query.fields)
        }
    }

    fn place(self) -> Option<Place> {
        let allocator: cuda::Allocator = Arc::new(move |bytes| {
            let [.., address] = self.ask(|api| api.allocate, [bytes, ALIGNMENT, 0])?;
            Some((address as u64, Box::new(Lent(self, [bytes, address]))))
        });
        let ordinal = self.ask(|api| api.get_ordinal, 0)? as usize;
        Some((ordinal, self.ask(|api| api.get_stream, 0)?, allocator))
    }
}

impl Attributes {
    fn find(&self, name: &str, kind: c_int) -> Option<*const c_void> {
        // SAFETY: the three lists have `count` items, and a name has its length.
        (0..self.count as usize).find_map(|k| unsafe {
            let Text { start, length } = **self.names.add(k);
            (*self.kinds.add(k) == kind && list(start, length) == name.as_bytes())
                .then(|| *self.values.add(k))
        })
    }

    fn text(&self, name: &str) -> Option<&str> {
        // SAFETY: an attribute of this kind is a text.
        let Text { start, length } = unsafe { self.find(name, STRING)?.cast::<Text>().read() };
        // SAFETY: a text has its length.
        str::from_utf8(unsafe { list(start, length) }).ok()
    }

    fn number(&self, name: &str) -> Option<f64> {
        // SAFETY: an attribute of this kind is a number, whose own kind says what it points to.
        unsafe {
            let number = self.find(name, SCALAR)?.cast::<Number>().read();
            (number.kind == F64).then(|| number.value.read_unaligned())
        }
    }
}

impl Buffers {
    fn all(&self) -> &[&Buffer] {
        // SAFETY: the list has `count` items, and buffers are the only kind that there is.
        unsafe { list(self.buffers, self.count as usize) }
    }
}

impl Buffer {
    fn shape(&self) -> &[i64] {
        // SAFETY: a buffer has a length for each dimension.
        unsafe { list(self.shape, self.rank as usize) }
    }
}

fn run(frame: &Frame, is_cuda: bool) -> Result<(), cuda::Error> {
    let misuse = Error::Parameter("matfun takes stacks of matrices of one shape and type").into();
    let (attributes, arguments) = (&frame.attributes, frame.arguments.all());
    let name = attributes.text("function").unwrap_or_default();
    let operation = Operation::new((name, attributes.number("parameter")))?;
    let threads = attributes.number("threads").unwrap_or(0.0) as usize;
    let options = checked_options(attributes.number("tolerance"), threads);
    let (&[out], [a, directions @ ..]) = (frame.results.all(), arguments) else {
        return Err(misuse);
    };
    let is_alike = |x: &&Buffer| x.kind == out.kind && x.shape() == out.shape();
    let sides = match *out.shape() {
        [.., rows, columns] if arguments.iter().all(is_alike) => [rows as usize, columns as usize],
        _ => return Err(misuse),
    };
    let (scalar, compute): (_, Option<unsafe fn(_, _, _, _, _, _) -> _>) = match out.kind {
        BF16 => ("bfloat16", None),
        F16 => ("float16", None),
        F32 => ("float32", Some(compute::<f32>)),
        F64 => ("float64", Some(compute::<f64>)),
        C64 => ("complex64", Some(compute::<Complex<f32>>)),
        C128 => ("complex128", Some(compute::<Complex<f64>>)),
        _ => return Err(misuse),
    };
    if is_cuda {
        let place = Execution(frame.api as usize, frame.context as usize).place();
        let place = place.ok_or(cuda::Error::Unsupported(
            "XLA gives this call no CUDA stream",
        ))?;
        let shape = Vec::from_iter(out.shape().iter().map(|&length| length as usize));
        let addresses = Vec::from_iter([&out].into_iter().chain(arguments).map(|x| x.data as u64));
        let request = (operation, options, attributes.number("tolerance"));
        // SAFETY: the buffers have this type and shape, and XLA keeps them for the work on its stream.
        return unsafe { enqueue(request, place, (scalar, &shape), &addresses) };
    }
    let compute = compute.ok_or(misuse)?;
    // SAFETY: the buffers have just been seen to have this type and one shape.
    let outcome = unsafe { compute(&options, operation, sides, a, directions, out) };
    first_refusal(outcome, is_of_the_matrix).map_or(Ok(()), |(_, error)| Err(error.into()))
}

/// # Safety
/// All the buffers hold `T`, and have one shape.
unsafe fn compute<T: Entry>(
    options: &Options,
    operation: Operation,
    sides: [usize; 2],
    a: &Buffer,
    directions: &[&Buffer],
    out: &Buffer,
) -> Result<(), BatchError> {
    let length @ 1.. = out.shape().iter().product::<i64>() as usize else {
        return Ok(());
    };
    // SAFETY: XLA's buffers are aligned and packed, and a result shares memory with no argument.
    let (entries, out) = unsafe {
        (
            |x: &Buffer| list(x.data.cast::<T>(), length),
            slice::from_raw_parts_mut(out.data.cast(), length),
        )
    };
    let directions: Vec<_> = directions.iter().map(|e| entries(e)).collect();
    operation.run(options, sides, entries(a), &directions, out)
}
