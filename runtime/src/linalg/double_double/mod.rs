//! Numbers of about 106 bits, and the products and inverses of their matrices.
//!
//! A matrix is a slice of columns. A complex one has those of its real part, and then those of its
//! imaginary part.

mod inverse;
mod number;
mod product;

pub use inverse::invert;
pub use number::{DoubleDouble, zeros};
#[cfg(feature = "std")]
pub use number::{Number, times};
pub use product::{add_product, terms};
