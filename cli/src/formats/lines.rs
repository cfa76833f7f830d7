//! Text as numbered lines, whatever its byte-order mark and line ends.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::ReadError;

/// The longest line, in bytes. It keeps a file that is not text from filling the memory.
const MAX_LINE: usize = 1 << 24;
/// The most characters of a file that a message repeats.
const MAX_QUOTED: usize = 60;

/// A line that is not blank, trimmed.
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
    /// The tabs that were trimmed from its start, which may be empty cells.
    pub tabs: usize,
}

impl Line {
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::Line(self.number, cause.into())
    }
}

pub struct Lines<R> {
    decoded: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    number: u64,
    /// Whether some line was not Unicode.
    pub is_legacy: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(stream: R) -> Self {
        let decoder = DecodeReaderBytesBuilder::new()
            .utf8_passthru(true)
            .strip_bom(true)
            .build(stream);
        Self {
            decoded: BufReader::new(decoder),
            number: 0,
            is_legacy: false,
        }
    }

    /// The next line that is not blank.
    ///
    /// A line that is not Unicode is taken for Windows-1252, as Excel saves it. Digits are the same in any
    /// code page, and detectors take labels such as °C and µg for Chinese.
    pub fn next_line(&mut self) -> Result<Option<Line>, ReadError> {
        while !self.decoded.fill_buf()?.is_empty() {
            self.number += 1;
            let bytes = self.bytes_to_line_end()?;
            let text = str::from_utf8(&bytes).map(Cow::from).unwrap_or_else(|_| {
                self.is_legacy = true;
                encoding_rs::WINDOWS_1252
                    .decode_without_bom_handling(&bytes)
                    .0
            });
            let tabs = text
                .chars()
                .take_while(|c| c.is_whitespace())
                .filter(|&c| c == '\t')
                .count();
            // DOS programs end a file with Ctrl-Z.
            let text =
                text.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}' || c == '\u{feff}');
            if !text.is_empty() {
                return Ok(Some(Line {
                    number: self.number,
                    text: text.to_owned(),
                    tabs,
                }));
            }
        }
        Ok(None)
    }

    /// Reads past the next LF, CR LF or CR.
    fn bytes_to_line_end(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.decoded.fill_buf()?;
            let length = buffer
                .iter()
                .take_while(|byte| !matches!(byte, b'\n' | b'\r'))
                .count();
            let line_end = buffer.get(length).copied();
            bytes.extend_from_slice(&buffer[..length]);
            if bytes.len() > MAX_LINE {
                return Err(ReadError::Line(
                    self.number,
                    format!("longer than the limit of {MAX_LINE} bytes"),
                ));
            }
            self.decoded
                .consume(length + usize::from(line_end.is_some()));
            if line_end == Some(b'\r') && self.decoded.fill_buf()?.first() == Some(&b'\n') {
                self.decoded.consume(1);
            }
            if line_end.is_some() || length == 0 {
                return Ok(bytes);
            }
        }
    }
}

/// A piece of a file as a message shows it: short, and without control characters.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MAX_QUOTED).collect();
    let ellipsis = if shown.len() < text.len() { "…" } else { "" };
    format!("{shown:?}{ellipsis}")
}
