//! The Chebyshev series of exp(−iH) (Bader, Blanes, Casas and Seydaoğlu).

use super::{Entry, Request};
use crate::certify::{Criterion, Threshold, bessel_tail::BesselTail};
use crate::error::Error;

/// The largest θ with 2·Σ |J_k(θ)| ≤ u over k > m.
pub fn entry(row: &Request) -> Result<Entry, Error> {
    let criterion = Criterion::RisingUpTo(row.degree as u32 + 1);
    let theta = Threshold::certify(&BesselTail(row.degree), criterion, row.tolerance)?;
    Ok(Entry::polynomial(theta, Vec::new()))
}
