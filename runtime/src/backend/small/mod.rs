//! Small matrices of a fixed size, on the emitted kernels.

pub mod layout;
pub mod matrix;
#[cfg(feature = "alloc")]
pub mod probe;
#[cfg(feature = "alloc")]
mod slots;

#[cfg(feature = "alloc")]
pub use slots::Small;
