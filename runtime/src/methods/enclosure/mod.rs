//! Results with a proof: a midpoint and a radius for each entry. `docs/reference/certificate.md` has the proof.

mod attempts;
mod exponential;
mod relatives;
#[cfg(feature = "std")]
mod residual;
mod slots;

pub use attempts::{Request, slots};
pub use relatives::is_circular;
#[cfg(feature = "std")]
pub use residual::Oracle;
pub use slots::{BEST, INPUT, with_planes};
