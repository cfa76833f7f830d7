//! Text as numbered lines, whatever its byte-order mark and line ends.

use std::io::{BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::ReadError;

/// The longest line, in bytes. It keeps a file that is not text from filling the memory.
const MAX_LINE: usize = 1 << 24;
/// The most characters of a file that a message repeats.
const MAX_QUOTED: usize = 60;
/// The detector favours the code page of this country, Windows-1252, as a few letters tell it little.
const WESTERN: &[u8] = b"de";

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
    detector: Box<EncodingDetector>,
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
            detector: Box::new(EncodingDetector::new(Iso2022JpDetection::Deny)),
        }
    }

    /// The name of the code page that the lines were taken to have, unless they were Unicode.
    pub fn code_page(&self) -> Option<&'static str> {
        let encoding = self.detector.guess(Some(WESTERN), Utf8Detection::Allow);
        Some(encoding.name()).filter(|&name| name != "UTF-8")
    }

    /// The next line that is not blank.
    pub fn next_line(&mut self) -> Result<Option<Line>, ReadError> {
        while !self.decoded.fill_buf()?.is_empty() {
            self.number += 1;
            let bytes = self.bytes_to_line_end()?;
            // Digits are the same in any code page, and the detector is slow.
            if !bytes.is_ascii() {
                self.detector.feed(&bytes, false);
                self.detector.feed(b"\n", false);
            }
            let encoding = self.detector.guess(Some(WESTERN), Utf8Detection::Allow);
            let text = encoding.decode_without_bom_handling(&bytes).0;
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
