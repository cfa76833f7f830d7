//! The example `control` and some functions with known values, for a Cortex-M4 and for WebAssembly.

#![no_std]
#![no_main]

#[path = "../../../../runtime/examples/control/discretise.rs"]
mod discretise;

use core::f64::consts::{E, FRAC_PI_2};
use core::hint::black_box;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(100)
}

// Turns on the floating-point unit.
#[cfg(target_arch = "arm")]
core::arch::global_asm!(
    ".global reset",
    ".thumb_func",
    "reset: ldr r0, =0xe000ed88",
    "ldr r1, =0xf00000",
    "str r1, [r0]",
    "dsb",
    "isb",
    "b _start",
);

/// Hands the status to the emulator, by semihosting's extended exit.
#[cfg(target_arch = "arm")]
fn exit(status: u32) -> ! {
    let block = [0x20026, status];
    // SAFETY: the call only reads the block, and does not return.
    unsafe { core::arch::asm!("bkpt 0xab", in("r0") 0x20, in("r1") &block, options(noreturn)) }
}

#[cfg(target_family = "wasm")]
fn exit(status: u32) -> ! {
    #[link(wasm_import_module = "process")]
    unsafe extern "C" {
        safe fn exit(status: u32) -> !;
    }
    exit(status)
}

fn is_near<const N: usize>(found: [[f64; N]; N], exact: [[f64; N]; N]) -> bool {
    let mut pairs = found.as_flattened().iter().zip(exact.as_flattened());
    pairs.all(|(x, y)| (x - y).abs() < 1e-14)
}

/// After one second the load's speed is 1 − (cos 5 + sin 5 / 5)/e.
fn motor() -> Result<bool, matfun::Error> {
    let a = [[0.0, 0.0, 0.0], [0.0, 0.0, 1.0], [26.0, -26.0, -2.0]];
    let system = discretise::discretise(black_box(a), [1.0, 0.0, 0.0], 0.25)?;
    let mut x = [0.0; 3];
    for _ in 0..4 {
        x = [0, 1, 2]
            .map(|i| system.input[i] + (0..3).map(|j| system.state[i][j] * x[j]).sum::<f32>());
    }
    Ok((x[2] - 0.966_200_2).abs() < 1e-5)
}

fn checks() -> Result<[bool; 5], matfun::Error> {
    let turn = black_box([
        [0.0, -FRAC_PI_2, 0.0],
        [FRAC_PI_2, 0.0, 0.0],
        [0.0, 0.0, 1.0],
    ]);
    let turned = black_box([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, E]]);
    let square = black_box([[3.0, 5.0], [-5.0, 8.0]]);
    Ok([
        motor()?,
        is_near(matfun::exp(&turn)?, turned),
        is_near(matfun::log(&turned)?, turn),
        is_near(matfun::sqrt(&square)?, [[2.0, 1.0], [-1.0, 3.0]]),
        matfun::exp(&black_box([[f32::NAN]])).is_err(),
    ])
}

/// Exits with 0, or with the number of the first check that fails.
#[unsafe(no_mangle)]
pub extern "C" fn _start() -> ! {
    let failure = checks().map_or(Some(98), |all| all.iter().position(|passed| !passed));
    exit(failure.map_or(0, |index| index as u32 + 1))
}
