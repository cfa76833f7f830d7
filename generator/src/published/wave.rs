//! Taylor polynomials of cos √X and sin √X / √X, under three measures of error.

use super::{Entry, Request};
use crate::certify::wave::{WaveBackwardError, WaveRelativeError};
use crate::certify::{Criterion, ErrorSeries, Threshold, forward::ForwardError};
use crate::error::Error;
use crate::math::entire::EntireFunction;

fn certified(
    function: EntireFunction,
    error: &dyn ErrorSeries,
    row: &Request,
) -> Result<Entry, Error> {
    let theta = Threshold::certify(error, Criterion::Absolute, row.tolerance)?;
    Ok(Entry::polynomial(theta, function.series(row.degree + 1)))
}

/// ‖f(X) − P(X)‖ ≤ u (Seydaoğlu, Bader, Blanes and Casas).
pub fn absolute(function: EntireFunction, row: &Request) -> Result<Entry, Error> {
    let error = ForwardError::polynomial(function, function.series(row.degree + 1));
    certified(function, &error, row)
}

/// ‖I − f(X)⁻¹·P(X)‖ ≤ u (Tung, Ibáñez, Defez and Sastre).
pub fn forward(function: EntireFunction, row: &Request) -> Result<Entry, Error> {
    certified(function, &WaveRelativeError(function, row.degree), row)
}

/// P(X) = f(X + E) with ‖E‖ ≤ u (Tung, Ibáñez, Defez and Sastre).
pub fn backward(function: EntireFunction, row: &Request) -> Result<Entry, Error> {
    certified(function, &WaveBackwardError(function, row.degree), row)
}
