//! Hands matfun a stream and buffers of this crate's own cudarc.

use std::sync::Arc;

use cudarc::driver::{CudaSlice, CudaStream};
use matfun::Function;
use matfun::cuda::{Error, Gpu};

pub fn exponentials(
    stream: Arc<CudaStream>,
    members: &CudaSlice<f64>,
    results: &mut CudaSlice<f64>,
) -> Result<(), Error> {
    Gpu::on_streams(&[stream])?.evaluate_batch_on_device(4, members, Function::Exp, results)
}
