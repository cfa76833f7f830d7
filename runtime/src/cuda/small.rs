//! Members up to 16×16: one launch of the printed routine, and one more in wider arithmetic for those that it leaves.
#![allow(unsafe_code)]

use super::device::{Address, Argument, Grid};
use super::kernels::NULL;
use super::request::{Algorithm, Request, Stack};
use super::{Error, Gpu};
use crate::base::entry::{Entry, Real};
use matfun_tables::cuda::BATCH;

/// Up to this size a thread holds a whole real exponential in its registers.
const LARGEST_IN_THREAD: usize = 3;
const THREADS: usize = 128;
/// The second launch seldom has work, so it takes only enough blocks to fill a device.
const MOST_RETRY_BLOCKS: usize = 4096;
/// From this tolerance the routines for single precision serve double too, with the rounding of their coefficients.
const LOOSE: f64 = 1.0 / (1 << 20) as f64;

/// Launches the routine for all members, or with `retries` for those whose results are NaN. It does not wait.
///
/// # Safety
/// The stack lies on the first device, has the request's type, and holds from 1 to 2³¹ − 1 members of a size from 1 to
/// 16. `statuses` is null, or has room for an `i32` for each.
pub unsafe fn launch<T: Entry>(
    gpu: &mut Gpu,
    (request, stack): (&Request<T>, &Stack),
    (routine, retries): (usize, bool),
    statuses: Address,
) -> Result<(), Error> {
    let (n, count, is_derivative) = (stack.rows, stack.count, stack.directions.is_some());
    let mut macros = request.macros(match (retries, T::Real::IS_SINGLE) {
        (false, _) => T::Real::DIGITS,
        (true, true) => f64::MANTISSA_DIGITS,
        (true, false) => 2 * f64::MANTISSA_DIGITS,
    });
    let mut define = |name, value: usize| macros += &format!("#define MATFUN_{name} {value}\n");
    define("FUNCTION", routine);
    define("DERIVATIVE", is_derivative.into());
    let floor = match request.algorithm {
        Algorithm::Definite(definite) => definite.floor.unwrap_or(0.0),
        Algorithm::Scheme(_) => 0.0,
    };
    define("FLOOR", (floor > 0.0).into());
    if request.tolerance >= LOOSE && !T::Real::IS_SINGLE && !retries {
        define("ROUTINE_BITS", f32::MANTISSA_DIGITS as usize);
    }
    let (blocks, threads) = if retries {
        define("RETRY", 1);
        (count.min(MOST_RETRY_BLOCKS), n * n)
    } else if (2..=LARGEST_IN_THREAD).contains(&n)
        && routine == 0
        && T::PARTS == 1
        && !is_derivative
    {
        define("SIZE", n);
        (count.div_ceil(THREADS), THREADS)
    } else {
        (count, n * n)
    };
    let module = gpu.module(macros, BATCH)?;
    let (blocks, threads) = (blocks as u32, threads as u32);
    let (directions, count, n) = (stack.directions.unwrap_or(NULL), count as u64, n as i32);
    let arguments: [&dyn Argument; 7] = [
        &stack.members,
        &directions,
        &stack.results,
        &statuses,
        &count,
        &n,
        &floor,
    ];
    // SAFETY: the caller's promise; the arguments and the grid are as the kernel declares.
    unsafe {
        gpu.devices[0].launch(
            (&module, "matfun_batch"),
            Grid { blocks, threads },
            &arguments,
        )
    }
}
