//! Computes on CUDA devices.

use matfun::cuda::{self, Gpu};
use matfun::{BatchError, Function, ViewMut};

use crate::arguments::Arguments;
use crate::array::{Array, Entry};
use crate::compute::{ComputeError, Computed, fill, prepare, view};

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
