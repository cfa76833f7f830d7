//! File formats: one module each, and the text reading that they share.

mod lines;
mod matrix_market;
mod npy;
mod number;
#[cfg(test)]
mod properties;
mod text;

use std::io::{self, Read, Write};
use std::path::Path;

use crate::array::{AnyArray, Array, Entry, SizeError};
pub use matrix_market::{Operand, read_operand};
pub use text::Labels;

/// The extensions that `Format::of_path` knows, for messages.
pub const EXTENSIONS: &str = ".mtx, .npy, .csv, .tsv or .txt";

#[derive(Clone, Copy, Debug)]
pub enum Format {
    MatrixMarket,
    Npy,
    /// A table, written with this delimiter. Reading finds its own.
    Text(u8),
}

/// What a file is read for. In a table it tells labels that are numbers from the data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Square,
    Vectors { rows: usize },
    AnyShape,
}

impl Role {
    /// The rows that go with this many columns, if that is known.
    fn rows(self, columns: usize) -> Option<usize> {
        match self {
            Self::Square => Some(columns),
            Self::Vectors { rows } => Some(rows),
            Self::AnyShape => None,
        }
    }
}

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

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mtx" => Some(Self::MatrixMarket),
            "npy" => Some(Self::Npy),
            "csv" => Some(Self::Text(b',')),
            "tsv" => Some(Self::Text(b'\t')),
            "txt" => Some(Self::Text(b' ')),
            _ => None,
        }
    }

    /// The format whose signature the bytes hold. It counts for more than a name.
    pub fn of_first_bytes(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(npy::MAGIC) {
            return Some(Self::Npy);
        }
        // Without the zeros of UTF-16.
        let letters = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        let text: String = letters
            .map(|byte| char::from(byte.to_ascii_lowercase()))
            .collect();
        text.contains("%matrixmarket").then_some(Self::MatrixMarket)
    }

    pub fn read(self, stream: impl Read, role: Role) -> Result<(AnyArray, Labels), ReadError> {
        Ok(match self {
            Self::MatrixMarket => (matrix_market::read(stream)?, Labels::default()),
            Self::Npy => (npy::read(stream)?, Labels::default()),
            Self::Text(_) => text::read(stream, role)?,
        })
    }

    pub fn write<T: Entry>(
        self,
        array: &Array<T>,
        labels: &Labels,
        stream: impl Write,
    ) -> io::Result<()> {
        match self {
            Self::MatrixMarket => matrix_market::write(array, stream),
            Self::Npy => npy::write(array, stream),
            Self::Text(delimiter) => text::write(array, labels, delimiter, stream),
        }
    }
}
