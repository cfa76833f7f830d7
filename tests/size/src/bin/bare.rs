//! One exp of a 3×3 `f32` array, for a microcontroller or for WebAssembly.

#![no_std]
#![no_main]

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Replaces the matrix by its exponential, and tells whether that worked.
#[unsafe(no_mangle)]
pub extern "C" fn _start(a: &mut [[f32; 3]; 3], _tolerance: &f64) -> bool {
    #[cfg(feature = "tolerance")]
    let result = matfun::Options::new().tolerance(*_tolerance).exp(&*a);
    #[cfg(not(feature = "tolerance"))]
    let result = matfun::exp(&*a);
    result.map(|result| *a = result).is_ok()
}
