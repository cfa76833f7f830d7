//! The backend of midpoints and radii. Each slot holds every result that its operations could give, in exact
//! arithmetic, from any *members* of their operands. `docs/reference/certificate.md` has the proof.
//!
//! A slot is a plane of radii, one of real parts and perhaps one of imaginary parts. A radius is that of a disc.
//! In double-double the midpoints are those of an [`Extended`], and the planes hold their high parts.

mod arithmetic;
mod bound;
mod passes;
mod store;

pub use bound::{Bound, ROUNDOFF, is_standard_arithmetic};
pub use passes::vectorised;
#[cfg(not(feature = "alloc"))]
pub use store::MOST_BALLS;
pub use store::{Balls, planes};
