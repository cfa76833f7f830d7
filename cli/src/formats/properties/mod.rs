//! Seeded property tests of every format.

mod containers;
mod samples;
mod written;

use super::{Format, ReadError, Request};
use crate::array::AnyArray;

fn dense<'a>(
    bytes: &[u8],
    suggested: Option<Format>,
    request: impl Into<Request<'a>>,
) -> Result<AnyArray, ReadError> {
    let contents = super::read(bytes, suggested, request.into())?;
    Ok(contents.operand.into_dense()?)
}
