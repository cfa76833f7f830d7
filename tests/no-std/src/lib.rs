//! A static library with its own panic handler and no allocator; `prove` builds and runs it.
//!
//! If the runtime linked std, there would be two panic handlers. If it linked alloc unasked, there
//! would be no global allocator. Either stops the build.

#![no_std]

#[cfg(feature = "alloc")]
mod allocating;
#[path = "../../../runtime/examples/control/discretise.rs"]
mod discretise;

use matfun::{Complex, Function};

#[cfg(feature = "panic-handler")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

/// Replaces a 3×3 matrix by its exponential, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn exp_3x3(a: &mut [[f64; 3]; 3]) -> bool {
    matfun::exp(&*a).map(|result| *a = result).is_ok()
}

/// Replaces a complex 2×2 matrix A by exp(A) − I, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn expm1_2x2(a: &mut [[Complex<f32>; 2]; 2]) -> bool {
    matfun::expm1(&*a).map(|result| *a = result).is_ok()
}

/// Replaces a 3×3 matrix by its logarithm, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn log_3x3(a: &mut [[f64; 3]; 3]) -> bool {
    matfun::log(&*a).map(|result| *a = result).is_ok()
}

/// Replaces a 2×2 matrix by its square root, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn sqrt_2x2(a: &mut [[f32; 2]; 2]) -> bool {
    matfun::sqrt(&*a).map(|result| *a = result).is_ok()
}

/// Replaces A and Q by the transition and the noise of a step, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn gramian_2x2(a: &mut [[f32; 2]; 2], q: &mut [[f32; 2]; 2], step: f32) -> bool {
    (matfun::gramian(&*a, &*q, step.into()).map(|results| (*a, *q) = results)).is_ok()
}

/// Replaces a 2×2 matrix and its radii by an enclosure of exp, cos or φ₁₀, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn enclose_2x2(
    which: usize,
    a: &mut [[f64; 2]; 2],
    radius: &mut [[f64; 2]; 2],
) -> bool {
    let function = [Function::Exp, Function::Cos, Function::Phi(10)][which % 3];
    let found = matfun::enclose_within(&*a, &*radius, function);
    found
        .map(|found| (*a, *radius) = (found.midpoint, found.radius))
        .is_ok()
}

/// Replaces A and b by those of the sampled system, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn discretise_2x2(a: &mut [[f32; 2]; 2], b: &mut [f32; 2], period: f32) -> bool {
    let system = discretise::discretise(*a, *b, period);
    system
        .map(|system| (*a, *b) = (system.state, system.input))
        .is_ok()
}
