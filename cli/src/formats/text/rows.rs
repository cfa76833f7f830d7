//! The rows of a table as text: without comments, and without the brackets of a literal.

use std::collections::VecDeque;
use std::io::Read;

use super::cell::FAILED_CELLS;
use super::displays;
use super::literal::Literal;
use super::split::Delimiter;
use crate::formats::ReadError;
use crate::formats::lines::{Line, Lines, quoted};

/// A quoted cell may hold this many line breaks.
const MOST_BREAKS: usize = 8;

pub struct Rows<R> {
    lines: Lines<R>,
    /// The delimiter, where the file states it.
    pub delimiter: Option<Delimiter>,
    ready: VecDeque<Line>,
    pub literal: Option<Literal>,
    has_rows: bool,
}

impl<R: Read> Rows<R> {
    pub fn new(stream: R) -> Self {
        Self {
            lines: Lines::new(stream),
            delimiter: None,
            ready: VecDeque::new(),
            literal: None,
            has_rows: false,
        }
    }

    pub fn code_page(&self) -> Option<&'static str> {
        self.lines.code_page()
    }

    pub fn next_row(&mut self) -> Result<Option<Line>, ReadError> {
        while self.ready.is_empty() {
            let Some(line) = self.lines.next_line()? else {
                return self
                    .literal
                    .as_ref()
                    .map_or(Ok(()), Literal::finish)
                    .map(|()| None);
            };
            self.take(line)?;
        }
        Ok(self.ready.pop_front())
    }

    fn take(&mut self, mut line: Line) -> Result<(), ReadError> {
        if line
            .text
            .contains(|c: char| c.is_control() && !c.is_whitespace())
        {
            return Err(line
                .error("this is not text, or is UTF-16 without a byte-order mark: save the matrix as .csv in UTF-8, .mtx, .npy, or .mat with -v7"));
        }
        if is_comment(&line.text) {
            return self.check_octave_header(&line);
        }
        if let Some(cause) = displays::fault(&line.text) {
            return Err(line.error(cause));
        }
        if !self.has_rows && displays::is_caption(&line.text) {
            return Ok(());
        }
        if let (false, Some(&[byte])) = (
            self.has_rows,
            line.text.strip_prefix("sep=").map(str::as_bytes),
        ) {
            self.delimiter = Some(Delimiter::Byte(byte));
            return Ok(());
        }
        match &self.literal {
            None => {
                self.literal = Literal::opened_by(&mut line)?;
                if self.literal.is_some() {
                    self.delimiter = Some(Delimiter::Blanks);
                }
            }
            Some(literal) if literal.is_closed() => {
                let cause = format!("{} follows the end of the matrix", quoted(&line.text));
                return Err(line.error(cause));
            }
            Some(_) => {}
        }
        self.has_rows = true;
        if let Some(literal) = &mut self.literal {
            self.ready.extend(literal.read(&line)?);
            return Ok(());
        }
        for _ in 0..MOST_BREAKS {
            let Some(rest) = has_open_quote(&line.text)
                .then(|| self.lines.next_line())
                .transpose()?
                .flatten()
            else {
                break;
            };
            line.text = format!("{} {}", line.text, rest.text);
        }
        if has_open_quote(&line.text) {
            return Err(line.error("a quotation mark is not closed"));
        }
        line.text.insert_str(0, &"\t".repeat(line.tabs));
        self.ready.push_back(line);
        Ok(())
    }

    /// Octave's other types are also rows of numbers, but not those of the matrix.
    fn check_octave_header(&self, line: &Line) -> Result<(), ReadError> {
        let is_other = |kind: &str| {
            ["sparse", "diagonal", "permutation", "range"]
                .iter()
                .any(|word| kind.contains(word))
        };
        if line.text.strip_prefix("# type:").is_some_and(is_other) {
            return Err(line.error(displays::NOT_FULL));
        }
        if line.text.starts_with("# ndims:") {
            return Err(line.error("this is not a plain matrix: save one of floating-point numbers in two dimensions, as double(A) gives"));
        }
        if self.has_rows && line.text.starts_with("# name:") {
            return Err(line.error("a second variable starts here: save one matrix to a file"));
        }
        Ok(())
    }
}

/// A failed cell must not pass for a comment.
fn is_comment(text: &str) -> bool {
    let text = text.trim_start_matches('"');
    ["#", "%", "//"].iter().any(|mark| text.starts_with(mark))
        && !FAILED_CELLS.iter().any(|cell| text.starts_with(cell))
}

/// Only a mark at the start of a cell opens a quotation; others may mean inches.
fn has_open_quote(text: &str) -> bool {
    let opens = |(at, _): (usize, &str)| {
        text[..at]
            .chars()
            .next_back()
            .is_none_or(|c| ",;|\t ".contains(c))
    };
    text.matches('"').count() % 2 == 1 && text.match_indices('"').any(opens)
}
