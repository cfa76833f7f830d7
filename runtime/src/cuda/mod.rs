//! Functions of matrices, their derivatives and the polar factor on NVIDIA GPUs.
//!
//! **This module has not yet run on a GPU.** Its kernels are compiled with NVIDIA's compilers, and
//! it is tested on a stand-in for the driver that runs them on the CPU.
//!
//! Start from a [`Gpu`]. The driver, NVRTC and cuBLAS are loaded when they are first needed. Streams
//! and device buffers are those of the crate [`cudarc`], which is re-exported here.
//!
//! The feature `cuda` sets cudarc's version and way of linking. With the feature `cudarc` in its place,
//! your own dependency on cudarc sets them.

mod attempt;
mod backend;
mod batch;
mod blas;
mod cache;
mod compiler;
mod definite;
mod device;
mod error;
mod groups;
mod kernels;
mod library;
mod probe;
mod request;
mod single;
mod small;
mod split;
mod survey;
mod variant;

#[doc(no_inline)]
pub use cudarc;
pub use device::Allocator;
pub use error::Error;
pub use request::{Operation, Stack};
#[doc(hidden)]
pub use variant::Variant;

use crate::api::Options;
use blas::{Blas, Factors};
use cudarc::driver::{CudaStream, DevicePtr, DevicePtrMut};
use device::{Address, Device, Module};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

/// The members of a part fill at most this fraction of the device's memory, and with their slots an eighth. Any device
/// takes some hundred microseconds to read that much, so the waits between parts cost little.
const PARTS_OF_MEMORY: usize = 128;

/// One or more devices, each with a stream, and the kernels compiled for them so far.
///
/// The first device holds the data. The others each take a share of the columns of every product
/// of a large matrix. The first call for a scalar type compiles its kernels or loads them from the
/// [cache](Self::cache), and so does the first small batch for a function, so keep a `Gpu` for many calls.
///
/// These examples need a GPU, so they are compiled but not run.
///
/// ```no_run
/// use matfun::{Function, Options, cuda::Gpu};
///
/// let mut gpu = Gpu::new(&[0])?.options(Options::new().tolerance(1e-3)).tf32(true);
/// let (a, mut result) = ([[0.0_f32, 3.0], [0.0, 0.0]], [[0.0; 2]; 2]);
/// gpu.evaluate_into(&a, Function::Exp, &mut result)?;
/// assert_eq!(result, gpu.evaluate(&a, Function::Exp)?);
///
/// let mut cosines = [0.0_f32; 2];
/// gpu.evaluate_batch(1, &[0.0, 1.0], Function::Cos, &mut cosines)?;
/// assert_eq!(cosines[0], 1.0);
/// # Ok::<(), matfun::cuda::Error>(())
/// ```
///
/// With your own stream and buffers:
///
/// ```no_run
/// use matfun::cuda::{Gpu, cudarc};
/// use matfun::{Function, Order};
///
/// let stream = cudarc::driver::CudaContext::new(0)?.default_stream();
/// let (a, mut result) = (stream.clone_htod(&[0.0, 3.0, 0.0, 0.0])?, stream.alloc_zeros(4)?);
/// let mut gpu = Gpu::on_streams(&[stream.clone()])?;
/// gpu.evaluate_on_device::<f64>(2, Order::RowMajor, &a, Function::Exp, &mut result)?;
/// assert_eq!(stream.clone_dtoh(&result)?, [1.0, 3.0, 0.0, 1.0]);
/// gpu.evaluate_batch_on_device(1, &a, Function::Exp, &mut result)?;
/// assert_eq!(stream.clone_dtoh(&result)?[0], 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Gpu {
    /// One for each device, from the first large matrix on.
    handles: Vec<Blas>,
    /// At least one.
    devices: Vec<Device>,
    /// The kernels on the first device, by the macros before their template.
    modules: HashMap<String, Module>,
    cache: Option<PathBuf>,
    options: Options,
    tf32: bool,
    variant: Variant,
}

impl Gpu {
    /// Opens these devices, counting from 0, each with a new stream.
    ///
    /// Gives [`Error::Library`] without a driver, and [`Error::NoDevice`] without such a device.
    pub fn new(ordinals: &[usize]) -> Result<Self, Error> {
        let streams = ordinals.iter().map(|&ordinal| Device::open(ordinal));
        Self::on_streams(&streams.collect::<Result<Vec<_>, _>>()?)
    }

    /// Works on the caller's streams, of which there must be at least one.
    pub fn on_streams(streams: &[Arc<CudaStream>]) -> Result<Self, Error> {
        if streams.is_empty() {
            return Err(Error::Unsupported("at least one CUDA device is needed"));
        }
        Ok(Self {
            handles: Vec::new(),
            devices: streams.iter().cloned().map(Device::new).collect(),
            modules: HashMap::new(),
            cache: cache::usual_folder(),
            options: Options::new(),
            tf32: false,
            variant: Variant::Usual,
        })
    }

    /// Takes the tolerance, the tables and the floor from these options. Their threads play no part, and a
    /// method makes every call give [`Error::Unsupported`].
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Lets cuBLAS round the factors of single-precision products above 16×16 to TF32, whose unit
    /// roundoff is 2⁻¹¹. It is off unless asked for. Logarithms, roots and powers never use it, and results that do are
    /// not tested. The polar factor of real entries then tries f16 first, which has as many bits.
    #[must_use]
    pub fn tf32(self, tf32: bool) -> Self {
        Self { tf32, ..self }
    }

    /// For the GPU kit, and no part of the stable interface.
    #[doc(hidden)]
    pub fn set_variant(&mut self, variant: Variant) {
        self.variant = variant;
    }

    /// Keeps compiled kernels in this folder for later processes, or with `None` nowhere.
    ///
    /// The default is `matfun` in the user's cache folder. Processes may share a folder, a damaged file
    /// is replaced, and a folder that cannot be written only costs the time to compile.
    ///
    /// ```no_run
    /// let gpu = matfun::cuda::Gpu::new(&[0])?.cache(Some("kernels".into()));
    /// # Ok::<(), matfun::cuda::Error>(())
    /// ```
    #[must_use]
    pub fn cache(self, cache: Option<PathBuf>) -> Self {
        Self { cache, ..self }
    }

    /// Loads a template after its macros, the first time that they are seen. No two templates take
    /// the same macros.
    fn module(&mut self, macros: String, template: &str) -> Result<Module, Error> {
        if let Some(module) = self.modules.get(&macros) {
            return Ok(module.clone());
        }
        let module =
            self.devices[0].compile(&(macros.clone() + template), self.cache.as_deref())?;
        self.modules.insert(macros, module.clone());
        Ok(module)
    }

    /// Gives each device its handle of cuBLAS, unless it has one, and sets its stream and its factors.
    fn start_blas(&mut self, factors: Factors) -> Result<(), Error> {
        if self.handles.is_empty() {
            for other in &self.devices[1..] {
                other.connect(&self.devices[0])?;
                self.devices[0].connect(other)?;
            }
            let handles = self.devices.iter().map(Blas::new);
            self.handles = handles.collect::<Result<_, _>>()?;
        }
        (self.handles.iter_mut().zip(&self.devices))
            .try_for_each(|(blas, device)| blas.set(device, factors))
    }

    /// For members of these bytes.
    fn members_in_part(&self, bytes: usize) -> Result<usize, Error> {
        let room = self.devices[0].total_memory()? / PARTS_OF_MEMORY;
        Ok((room / bytes).clamp(1, i32::MAX as usize))
    }

    /// Does `work` with the addresses of the caller's buffers, in order with their own streams.
    fn with_buffers<T, R>(
        &mut self,
        input: &impl DevicePtr<T>,
        output: &mut impl DevicePtrMut<T>,
        work: impl FnOnce(&mut Self, Address, Address) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let stream = self.devices[0].stream.clone();
        let theirs = [input.stream(), output.stream()].map(|other| Device::new(other.clone()));
        let context = stream.context().cu_ctx();
        if (theirs.iter()).any(|other| other.stream.context().cu_ctx() != context) {
            return Err(Error::Unsupported(
                "device buffers must be in the context of the first stream",
            ));
        }
        // cudarc's guards order streams only where the buffer's own `CudaContext` has made one, so
        // they would miss a buffer of the default stream.
        let (input, _reading) = input.device_ptr(&stream);
        let (output, _writing) = output.device_ptr_mut(&stream);
        (theirs.iter()).try_for_each(|other| self.devices[0].wait_for(other))?;
        let outcome = work(self, input, output);
        let ordered = (theirs.iter()).try_for_each(|other| other.wait_for(&self.devices[0]));
        outcome.and_then(|result| ordered.map(|()| result))
    }
}
