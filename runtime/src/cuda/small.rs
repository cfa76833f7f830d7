//! Members up to 16×16: one launch of the printed routine, and one more in wider arithmetic for those that it leaves.
#![allow(unsafe_code)]

use super::definite::{Definite, Goal};
use super::device::{Address, Argument, Grid};
use super::kernels::NULL;
use super::request::{Algorithm, LARGEST_SMALL, Request, Stack};
use super::{Error, Gpu, Variant};
use crate::base::entry::{Entry, Real};
use matfun_tables::cuda::BATCH;

/// The second launch seldom has work, so it takes only enough blocks to fill a device.
const MOST_RETRY_BLOCKS: usize = 4096;
/// From this tolerance the routines for single precision serve double too, with the rounding of their coefficients.
const LOOSE: f64 = 1.0 / (1 << 20) as f64;

/// The routine that takes this stack, if one does.
pub fn routine<T: Entry>(gpu: &Gpu, request: &Request<T>, stack: &Stack) -> Option<usize> {
    let fits = stack.rows.max(stack.columns) <= LARGEST_SMALL;
    (request.routine).filter(|_| fits && gpu.variant != Variant::SmallByCublas)
}

/// Launches the routine for all members, or with `retries` for those whose results are NaN. It does not wait.
///
/// # Safety
/// The stack lies on the first device, has the request's type, and holds from 1 to 2³¹ − 1 members with sides from 1 to
/// 16. `statuses` is null, or has room for an `i32` for each.
pub unsafe fn launch<T: Entry>(
    gpu: &mut Gpu,
    (request, stack): (&Request<T>, &Stack),
    (routine, retries): (usize, bool),
    statuses: Address,
) -> Result<(), Error> {
    let (n, count, is_derivative) = (
        stack.rows.max(stack.columns),
        stack.count,
        stack.directions.is_some(),
    );
    let mut macros = request.macros(match (retries, T::Real::IS_SINGLE) {
        (false, _) => T::Real::DIGITS,
        (true, true) => f64::MANTISSA_DIGITS,
        (true, false) => 2 * f64::MANTISSA_DIGITS,
    });
    let mut define = |name, value: i32| macros += &format!("#define MATFUN_{name} {value}\n");
    define("FUNCTION", routine as i32);
    define("DERIVATIVE", is_derivative.into());
    let (mut floor, mut exponent, mut rest) = (0.0, 0.0, 0.0);
    if let Algorithm::Definite(Definite { goal, floor: given }) = request.algorithm {
        floor = given.unwrap_or(0.0);
        if let Goal::Power(power, degree) = goal {
            let lack = |degree: f64| (-power).mul_add(degree, 1.0) / degree;
            (exponent, rest) = (power, degree.map_or(0.0, |degree| lack(degree.into())));
            define("ROOTS", goal.roots().unwrap_or(0) * power.signum() as i32);
        }
    }
    define("FLOOR", (floor > 0.0).into());
    if request.tolerance >= LOOSE && !T::Real::IS_SINGLE && !retries {
        define("ROUTINE_BITS", f32::MANTISSA_DIGITS as i32);
    }
    // Up to the first size a thread holds a whole real exponential in its registers, and a block has so many.
    let (largest_in_thread, threads) = match gpu.variant {
        Variant::FourRowsInThread => (4, 128),
        Variant::MemberInBlock => (1, 128),
        Variant::ShortBlocks => (3, 32),
        Variant::LongBlocks => (3, 256),
        _ => (3, 128),
    };
    let (blocks, threads) = if retries {
        define("RETRY", 1);
        (count.min(MOST_RETRY_BLOCKS), n * n)
    } else if (2..=largest_in_thread).contains(&n)
        && routine == 0
        && T::PARTS == 1
        && !is_derivative
    {
        define("SIZE", n as i32);
        (count.div_ceil(threads), threads)
    } else {
        if gpu.variant == Variant::CompiledSize {
            define("ROWS", stack.rows as i32);
        }
        (count, n * n)
    };
    let module = gpu.module(macros, BATCH)?;
    let (blocks, threads) = (blocks as u32, threads as u32);
    let (directions, count) = (stack.directions.unwrap_or(NULL), count as u64);
    let arguments: [&dyn Argument; 10] = [
        &stack.members,
        &directions,
        &stack.results,
        &statuses,
        &count,
        &(stack.rows as i32),
        &(stack.columns as i32),
        &floor,
        &exponent,
        &rest,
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
