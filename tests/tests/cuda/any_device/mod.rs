//! Results against the oracle, with the CPU's limits. The GPU kit and `cargo xtask test --gpu` run these
//! on a GPU.

mod batches;
mod buffers;
mod functions;
mod large;
mod sizes;
mod sure;
mod sweep;

use std::any::type_name;

use cudarc::driver::{CudaContext, DevicePtr};
use matfun::Function;
use matfun::cuda::{Gpu, Operation, Stack};
use matfun_tests::oracle;
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Square, Tested};

const FUNCTIONS: [Function; 5] = [
    Function::Exp,
    Function::Cos,
    Function::Sin,
    Function::Cosh,
    Function::Sinh,
];

/// The results of [`Gpu::enqueue`] for members with these rows and columns.
pub fn enqueued<T: matfun::Scalar>(
    gpu: &mut Gpu,
    operation: Operation,
    [rows, columns]: [usize; 2],
    members: &[T],
    directions: Option<&[T]>,
) -> Vec<T> {
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    let upload = |entries: &[T]| {
        stream
            .clone_htod(bytemuck::cast_slice::<T, u8>(entries))
            .unwrap()
    };
    let buffers = [members, directions.unwrap_or(members), members].map(upload);
    let [a, e, results] = buffers
        .each_ref()
        .map(|buffer| buffer.device_ptr(&stream).0);
    let stack = Stack {
        rows,
        columns,
        count: members.len() / (rows * columns),
        members: a,
        directions: directions.map(|_| e),
        results,
    };
    // SAFETY: the buffers hold the stack, in the one context.
    unsafe { gpu.enqueue::<T>(stream.cu_stream().cast(), None, operation, stack) }.unwrap();
    let bytes = stream.clone_dtoh(&buffers[2]).unwrap();
    Vec::from_iter(
        bytes
            .chunks(size_of::<T>())
            .map(bytemuck::pod_read_unaligned),
    )
}

/// Measures each function's error as the tests of the CPU do.
pub fn assert_close<T: Tested>(function: Function, a: &Square, result: &Square, limit: f64) {
    let of_relative = |relative: Relative| relative.oracle(a)[0].error_of(result);
    let error = match function {
        Function::Exp => result.error_from(&oracle::exp(a)),
        Function::Cos => of_relative(Relative::Cos),
        Function::Sin => of_relative(Relative::Sin),
        Function::Cosh => of_relative(Relative::Cosh),
        Function::Sinh => of_relative(Relative::Sinh),
        other => panic!("{other:?} has no oracle"),
    };
    assert!(
        error <= limit,
        "{function:?}, n = {}, norm {:e}, {}: {error:e} over {limit:e}",
        a.n,
        a.norm(),
        type_name::<T>(),
    );
}
