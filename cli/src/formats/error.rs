//! Why a file is refused.

use std::io;

use crate::array::SizeError;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Size(#[from] SizeError),
    /// A fault in a line of text. Lines count from 1, as in an editor.
    #[error("line {0}: {1}")]
    Line(u64, String),
    #[error("{0}")]
    Content(String),
    #[error("the file ends after {found} of the {expected} entries that its header states")]
    Truncated { found: u64, expected: u64 },
}

impl ReadError {
    pub fn of(cause: impl Into<String>) -> Self {
        Self::Content(cause.into())
    }

    pub fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::of(format!("the file is damaged or cut short: {cause}"))
    }
}
