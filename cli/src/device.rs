//! Where the work is done.

use matfun::cuda::{self, Gpu};
use matfun::{BatchError, Function, ViewMut};

use crate::arguments::Arguments;
use crate::array::{Array, Entry};
use crate::compute::{ComputeError, Computed, fill, prepare, view};

/// The options that choose a device.
#[derive(Debug, clap::Args)]
pub struct Choice {
    /// cpu, cuda, or CUDA devices that share each product, such as cuda:0,1
    #[arg(long, value_name = "DEVICE", default_value = "cpu", value_parser = parse)]
    device: Device,
}

impl Choice {
    /// `None` leaves the work to the CPU.
    pub fn ordinals(&self) -> Option<&[usize]> {
        match &self.device {
            Device::Cpu => None,
            Device::Cuda(ordinals) => Some(ordinals),
        }
    }
}

#[derive(Clone, Debug)]
enum Device {
    Cpu,
    Cuda(Vec<usize>),
}

fn parse(text: &str) -> Result<Device, &'static str> {
    let ordinals = match text {
        "cpu" => return Ok(Device::Cpu),
        "cuda" => Some("0"),
        _ => text.strip_prefix("cuda:"),
    };
    ordinals
        .and_then(|list| list.split(',').map(|word| word.parse().ok()).collect())
        .map(Device::Cuda)
        .ok_or("give cpu, cuda, or a list such as cuda:0,1")
}

impl From<cuda::Error> for ComputeError {
    fn from(error: cuda::Error) -> Self {
        match error {
            cuda::Error::Members(failures) => BatchError::Members(failures).into(),
            other => Self::Device(other),
        }
    }
}

pub fn compute<T: Entry>(
    ordinals: &[usize],
    mut input: Array<T>,
    function: Function,
    arguments: &Arguments,
) -> Computed<T> {
    let (options, n) = prepare(&mut input, arguments)?;
    let mut gpu = Gpu::new(ordinals)?.options(options);
    fill(input.shape, input.order, |entries| {
        if input.shape.members.is_some() {
            gpu.evaluate_batch(n, &input.entries, function, entries)?;
            return Ok(None);
        }
        let mut result = ViewMut::new(n, n, input.order, entries)?;
        Ok(Some(gpu.evaluate_into(
            &view(&input)?,
            function,
            &mut result,
        )?))
    })
}
