//! The calls of the driver: one stream, its memory and its kernels.
#![allow(unsafe_code)]

use super::Error;
use super::compiler::Compiler;
use super::library::{self, OLDEST, Platform, Version};
use bytemuck::Pod;
use cudarc::driver::sys::{self, CUresult};
use cudarc::driver::{CudaContext, CudaModule, CudaStream, DriverError, result};
use cudarc::nvrtc::Ptx;
use std::any::Any;
use std::ffi::c_void;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// An address in a device's memory.
pub type Address = u64;

/// `CUmemAccessDesc` for reading and writing by a device. cudarc's fields differ between its versions.
#[repr(C)]
struct Access {
    kind: i32,
    device: sys::CUdevice,
    flags: i32,
}

fn failed(activity: &str) -> impl Fn(DriverError) -> Error {
    move |error| Error::Failed(format!("to {activity}: {:?}", error.0))
}

/// The newest CUDA that the driver serves, which must be there.
fn driver_version() -> Result<Version, Error> {
    let mut number = 0;
    // SAFETY: it only writes the number.
    unsafe { sys::cuDriverGetVersion(&mut number).result() }.map_err(failed("query the driver"))?;
    let (major, minor) = (number / 1000, number % 1000 / 10);
    match (Version { major, minor }) {
        version if major >= OLDEST => Ok(version),
        version => Err(Error::Version(format!(
            "the NVIDIA driver is for CUDA {version}, but one for CUDA {OLDEST} or later is needed"
        ))),
    }
}

/// Lends a number of bytes on the device, for [`Gpu::enqueue`](super::Gpu::enqueue), or gives `None` if it has no room.
///
/// It gives an address that is a multiple of 16, and an owner that is dropped once all the work on that memory is on the
/// stream. So only later work of the same stream may get the memory next.
///
/// ```
/// use std::sync::Arc;
/// let nothing_to_lend: matfun::cuda::Allocator = Arc::new(|_bytes| None);
/// ```
pub type Allocator = Arc<dyn Fn(usize) -> Option<(u64, Box<dyn Any>)> + Send + Sync>;

/// What another library lends for one call.
#[derive(Clone)]
pub struct Borrowed {
    /// A `CUstream`.
    pub stream: usize,
    pub allocator: Option<Allocator>,
}

impl fmt::Debug for Borrowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the stream {:#x}", self.stream)
    }
}

/// Memory that is freed in the order of its device's stream.
pub struct Memory {
    pub address: Address,
    _owner: Box<dyn Any>,
}

/// An allocation of the driver's.
struct Allocation {
    address: Address,
    owner: Device,
}

impl Drop for Allocation {
    fn drop(&mut self) {
        let (owner, context) = (&self.owner, self.owner.stream.context());
        context.record_err(context.bind_to_thread());
        // SAFETY: the address is live, and came from the matching call on this stream.
        context.record_err(unsafe {
            match context.has_async_alloc() {
                true => result::free_async(self.address, owner.raw()),
                false => result::stream::synchronize(owner.raw())
                    .and_then(|()| result::free_sync(self.address)),
            }
        });
    }
}

/// The compiled kernels of one source.
pub type Module = Arc<CudaModule>;

/// The numbers of blocks and of threads in each.
#[derive(Clone, Copy)]
pub struct Grid {
    pub blocks: u32,
    pub threads: u32,
}

/// A value that a kernel takes.
pub trait Argument {}
impl<T: Pod> Argument for T {}

#[derive(Clone, Debug)]
pub struct Device {
    pub stream: Arc<CudaStream>,
    /// It takes the place of the stream and its pool.
    pub borrowed: Option<Borrowed>,
}

impl Device {
    /// A new stream on a device's primary context.
    pub fn open(ordinal: usize) -> Result<Arc<CudaStream>, Error> {
        library::require_driver()?;
        driver_version()?;
        let devices = match CudaContext::device_count() {
            Err(DriverError(CUresult::CUDA_ERROR_NO_DEVICE)) => 0,
            count => count.map_err(failed("start the driver"))? as usize,
        };
        if ordinal >= devices {
            return Err(Error::NoDevice { ordinal, devices });
        }
        let context = CudaContext::new(ordinal).map_err(failed("open the device"))?;
        // With its events cudarc would now wait for the whole device, which ruins any capture of a graph on it.
        // SAFETY: they order only buffers that cudarc allocates through this value, and there will be none.
        unsafe { context.disable_event_tracking() };
        context.new_stream().map_err(failed("open the device"))
    }

    pub fn new(stream: Arc<CudaStream>) -> Self {
        let borrowed = None;
        Self { stream, borrowed }
    }

    /// The stream that gets the work.
    pub fn raw(&self) -> sys::CUstream {
        (self.borrowed.as_ref())
            .map_or(self.stream.cu_stream(), |lent| lent.stream as sys::CUstream)
    }

    /// Makes this device the one that the thread's next calls mean.
    pub fn bind(&self) -> Result<(), Error> {
        (self.stream.context().bind_to_thread()).map_err(failed("select the device"))
    }

    /// Loads the device's own code, or failing that PTX.
    pub fn compile(&self, source: &str, cache: Option<&Path>) -> Result<Module, Error> {
        let platform = self.platform()?;
        let compiler = Compiler::new(platform, cache)?;
        let load = |image| self.stream.context().load_module(Ptx::from_binary(image));
        if let Some(Ok(module)) = compiler.binary(source)?.map(load) {
            return Ok(module);
        }
        load(compiler.ptx(source)?).map_err(|error| match error.0 {
            CUresult::CUDA_ERROR_UNSUPPORTED_PTX_VERSION => Error::Version(format!(
                "the driver, which is for CUDA {}, cannot load what NVRTC {} compiles: update the driver, or use an NVRTC of its version",
                platform.driver,
                compiler.version()
            )),
            _ => failed("load the kernels")(error),
        })
    }

    pub fn platform(&self) -> Result<Platform, Error> {
        let capability = self.stream.context().compute_capability();
        Ok(Platform {
            driver: driver_version()?,
            capability: capability.map_err(failed("query the device"))?,
        })
    }

    /// In bytes.
    pub fn total_memory(&self) -> Result<usize, Error> {
        (self.stream.context().total_mem()).map_err(failed("query the device"))
    }

    /// Lets this device reach the other's memory, where the hardware allows it. Where it does not, or
    /// the driver refuses, copies between them still work, but the driver passes them through the host.
    pub fn connect(&self, other: &Self) -> Result<(), Error> {
        self.bind()?;
        let (device, theirs) = (self.stream.context().cu_device(), other.stream.context());
        let (mut is_possible, mut pool) = (0, std::ptr::null_mut());
        let access = Access {
            kind: 1,
            device,
            flags: 3,
        };
        // SAFETY: both contexts are live, and each pointer is to a value of the declared layout.
        unsafe {
            let _ = sys::cuDeviceCanAccessPeer(&mut is_possible, device, theirs.cu_device());
            if is_possible != 0 {
                let _ = sys::cuCtxEnablePeerAccess(theirs.cu_ctx(), 0);
                // That does not cover memory from a pool, which is what streams allocate.
                if (sys::cuDeviceGetMemPool(&mut pool, theirs.cu_device()).result()).is_ok() {
                    let _ = sys::cuMemPoolSetAccess(pool, std::ptr::from_ref(&access).cast(), 1);
                }
            }
        }
        Ok(())
    }

    /// Room for `count` values, which is not initialised. The count is not zero.
    pub fn allocate<T>(&self, count: usize) -> Result<Memory, Error> {
        let bytes = count.saturating_mul(size_of::<T>());
        if let Some(allocator) = self
            .borrowed
            .as_ref()
            .and_then(|lent| lent.allocator.as_ref())
        {
            let (address, _owner) = allocator(bytes).ok_or(Error::OutOfMemory { bytes })?;
            return Ok(Memory { address, _owner });
        }
        self.bind()?;
        // SAFETY: the stream is live. Any bytes are valid, and the host sees them only as plain data.
        let address = unsafe {
            match self.stream.context().has_async_alloc() {
                true => result::malloc_async(self.raw(), bytes),
                false => result::malloc_sync(bytes),
            }
        };
        let address = address.map_err(|error| match error.0 {
            CUresult::CUDA_ERROR_OUT_OF_MEMORY => Error::OutOfMemory { bytes },
            _ => failed("allocate memory")(error),
        })?;
        let owner = self.clone();
        let _owner = Box::new(Allocation { address, owner });
        Ok(Memory { address, _owner })
    }

    /// # Safety
    /// `target` has these bytes on this device.
    pub unsafe fn clear(&self, target: Address, bytes: usize) -> Result<(), Error> {
        self.bind()?;
        // SAFETY: the caller's promise.
        unsafe { result::memset_d8_async(target, 0, bytes, self.raw()) }
            .map_err(failed("clear a buffer"))
    }

    /// # Safety
    /// `target` has room for `source` on this device.
    pub unsafe fn upload<T: Pod>(&self, target: Address, source: &[T]) -> Result<(), Error> {
        self.bind()?;
        // SAFETY: the caller's promise, and `source` stays borrowed until the copy has ended.
        unsafe { result::memcpy_htod_async(target, source, self.raw()) }
            .map_err(failed("copy to the device"))?;
        self.finish()
    }

    /// # Safety
    /// `source` holds as many values as `target`, on this device.
    pub unsafe fn download<T: Pod>(&self, target: &mut [T], source: Address) -> Result<(), Error> {
        self.bind()?;
        // SAFETY: the caller's promise, and `target` stays borrowed until the copy has ended.
        unsafe { result::memcpy_dtoh_async(target, source, self.raw()) }
            .map_err(failed("copy from the device"))?;
        self.finish()
    }

    /// Copies within or between devices, in the order of this one's stream.
    ///
    /// # Safety
    /// Each address has `bytes` bytes on its device, and the two ranges are disjoint.
    pub unsafe fn copy(
        &self,
        (to, target): (&Self, Address),
        (from, source): (&Self, Address),
        bytes: usize,
    ) -> Result<(), Error> {
        self.bind()?;
        let [to, from] = [to, from].map(|device| device.stream.context().cu_ctx());
        let stream = self.raw();
        // SAFETY: the caller's promise.
        unsafe {
            if to == from {
                result::memcpy_dtod_async(target, source, bytes, stream)
            } else {
                result::memcpy_peer_async(to, target, from, source, bytes, stream)
            }
        }
        .map_err(failed("copy between buffers"))
    }

    /// # Safety
    /// The arguments have the types of the kernel's parameters, the grid is as the kernel asks, and
    /// each address has on this device all that the kernel reaches through it.
    pub unsafe fn launch(
        &self,
        (module, kernel): (&Module, &str),
        Grid { blocks, threads }: Grid,
        arguments: &[&dyn Argument],
    ) -> Result<(), Error> {
        self.bind()?;
        let function = (module.load_function(kernel)).map_err(failed("find a kernel"))?;
        let mut pointers: Vec<*mut c_void> = (arguments.iter())
            .map(|&argument| std::ptr::from_ref(argument).cast_mut().cast())
            .collect();
        let (function, stream) = (function.cu_function(), self.raw());
        let (blocks, threads) = ((blocks, 1, 1), (threads, 1, 1));
        // SAFETY: the caller's promise. The driver only reads the arguments, before it returns.
        unsafe { result::launch_kernel(function, blocks, threads, 0, stream, &mut pointers) }
            .map_err(failed("launch a kernel"))
    }

    /// Holds this stream's later work until the other has done what it has been given so far.
    pub fn wait_for(&self, other: &Self) -> Result<(), Error> {
        let order = || {
            other.stream.context().bind_to_thread()?;
            let event = result::event::create(sys::CUevent_flags::CU_EVENT_DISABLE_TIMING)?;
            // SAFETY: both streams are live, and the driver keeps an event that a stream waits for.
            unsafe {
                let ordered = result::event::record(event, other.raw()).and_then(|()| {
                    self.stream.context().bind_to_thread()?;
                    let flags = sys::CUevent_wait_flags::CU_EVENT_WAIT_DEFAULT;
                    result::stream::wait_event(self.raw(), event, flags)
                });
                ordered.and(result::event::destroy(event))
            }
        };
        order().map_err(failed("order two streams"))
    }

    /// A wait would ruin the capture of a graph, with an error that does not say why.
    pub fn check_may_wait(&self) -> Result<(), Error> {
        self.bind()?;
        // SAFETY: the stream is live.
        match unsafe { result::stream::is_capturing(self.raw()) }
            .map_err(failed("query a stream"))?
        {
            sys::CUstreamCaptureStatus::CU_STREAM_CAPTURE_STATUS_NONE => Ok(()),
            _ => Err(Error::Unsupported(
                "a CUDA graph can capture only matrices up to 16×16, without a fitted scheme or custom tables",
            )),
        }
    }

    /// Returns when the stream is idle.
    pub fn finish(&self) -> Result<(), Error> {
        self.bind()?;
        // SAFETY: the stream is live.
        unsafe { result::stream::synchronize(self.raw()) }.map_err(failed("finish its work"))
    }
}
