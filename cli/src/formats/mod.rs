//! File formats: one module each, and what they share.

mod axes;
mod contents;
mod error;
mod lines;
mod mat;
mod matrix_market;
mod npy;
mod npz;
mod number;
mod packing;
#[cfg(test)]
mod properties;
mod request;
mod sparse;
mod text;

use std::io::{self, Read, Write};
use std::path::Path;

use crate::array::{Array, Entry};
pub use contents::Contents;
pub use error::ReadError;
pub use request::{Request, Role};
pub use sparse::Operand;
pub use text::Labels;

/// The extensions that `Format::of_path` knows, for messages.
pub const EXTENSIONS: &str = ".mtx, .npy, .csv, .tsv or .txt";
/// The bytes in which a format's signature is looked for.
const HEAD: u64 = 1024;

/// A format that is written as well as read.
#[derive(Clone, Copy, Debug)]
pub enum Format {
    MatrixMarket,
    Npy,
    /// A table, written with this delimiter. Reading finds its own.
    Text(u8),
}

/// Reads a file of any format. Its signature counts for more than the format that its name suggests.
pub fn read(
    mut stream: impl Read,
    suggested: Option<Format>,
    request: Request,
) -> Result<Contents, ReadError> {
    let head = head_of(&mut stream)?;
    if !head.starts_with(packing::GZIP) {
        return read_unpacked(&head, &mut stream, suggested, request);
    }
    let packed = whole(&mut head.chain(stream))?;
    let mut stream = packing::gunzip(&packed)?;
    read_unpacked(&head_of(&mut stream)?, &mut stream, suggested, request)
}

fn read_unpacked(
    head: &[u8],
    rest: &mut dyn Read,
    suggested: Option<Format>,
    request: Request,
) -> Result<Contents, ReadError> {
    let mut stream = head.chain(rest);
    if let Some(cause) = packing::refusal(head).or(mat::refusal(head)) {
        return Err(ReadError::of(cause));
    }
    if npz::has_signature(head) {
        return Ok(npz::read(&whole(&mut stream)?, request)?.into());
    }
    if mat::has_signature(head) {
        return Ok(mat::read(&whole(&mut stream)?, request)?.into());
    }
    if request.variable.is_some() {
        return Err(ReadError::of(
            "only .npz and .mat files have variables to name after a colon",
        ));
    }
    match Format::of_first_bytes(head).or(suggested) {
        Some(Format::MatrixMarket) => Ok(matrix_market::read(stream, request)?.into()),
        Some(Format::Npy) => Ok(Operand::Dense(npy::read(stream)?).into()),
        Some(Format::Text(delimiter)) => text::read(stream, request.role, delimiter),
        None => text::read(stream, request.role, b','),
    }
}

fn head_of(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    whole(&mut stream.take(HEAD))
}

fn whole(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).map(|_| bytes)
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

    fn of_first_bytes(bytes: &[u8]) -> Option<Self> {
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
