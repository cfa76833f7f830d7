//! From a row of text to its cells.

use super::cell::{Cell, EMPTY};
use crate::array::MAX_DIMENSION;
use crate::formats::ReadError;
use crate::formats::lines::{Line, quoted};

/// The widest row: a label and the numbers.
pub const MOST_CELLS: usize = MAX_DIMENSION as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Blanks,
}

/// A row, without the empty cells at either end.
pub struct Cells {
    pub line: u64,
    /// The empty cells on the left.
    pub indent: usize,
    /// A row that is too wide is cut after one more than `MOST_CELLS`.
    pub cells: Vec<Cell>,
    /// Whether it reads like `2,5`, whose comma could as well be decimal.
    pub may_be_one_number: bool,
}

impl Cells {
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::Line(self.line, cause.into())
    }

    /// Whether it is numbers, perhaps after a label.
    pub fn is_data(&self) -> bool {
        self.cells[usize::from(self.cells.len() > 1)..]
            .iter()
            .all(|cell| cell.is_number)
    }

    pub fn has_numbers(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number)
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.text.clone()).collect()
    }

    /// Names the first cell that is no number, after `names` labels if there is such a cell.
    pub fn not_a_number(&self, names: usize) -> ReadError {
        let found = self.cells.iter().skip(names).find(|cell| !cell.is_number);
        match found.unwrap_or(&self.cells[0]).text.as_str() {
            "" => self.error(EMPTY),
            text => self.error(format!("{} is not a number", quoted(text))),
        }
    }

    /// The column after its last cell.
    pub fn end(&self) -> usize {
        self.indent + self.cells.len()
    }
}

impl Delimiter {
    /// The one that finds the most rows of data, and the sample as it splits that. Tabs and
    /// semicolons are never part of a number, so they win a tie. Between the others the count of
    /// numbers decides.
    pub fn of(sample: &[Line]) -> (Self, Vec<Cells>) {
        let merit = |(delimiter, rows): &(Self, Vec<Cells>)| {
            let fits = |cell: &Cell| cell.text.is_empty() || cell.is_number;
            let data = rows
                .iter()
                .filter(|row| row.cells.len() > 1 && row.cells[1..].iter().all(fits));
            let counts: Vec<_> = data
                .map(|row| row.cells.iter().filter(|cell| cell.is_number).count())
                .collect();
            (
                counts.len(),
                matches!(delimiter, Self::Byte(b';' | b'\t')),
                counts.iter().sum::<usize>(),
            )
        };
        let is_used = |&byte: &u8| sample.iter().any(|row| row.text.contains(char::from(byte)));
        let mut best = (Self::Blanks, Self::Blanks.split_all(sample));
        // Of equals, the last wins.
        for delimiter in [b'|', b',', b';', b'\t']
            .into_iter()
            .filter(is_used)
            .map(Self::Byte)
        {
            best = std::cmp::max_by_key(best, (delimiter, delimiter.split_all(sample)), merit);
        }
        best
    }

    pub fn split_all(self, rows: &[Line]) -> Vec<Cells> {
        rows.iter().filter_map(|row| self.split(row)).collect()
    }

    /// `None` if every cell is empty.
    pub fn split(self, row: &Line) -> Option<Cells> {
        let text = without_comment(&row.text);
        let mut cells = match self {
            Self::Byte(byte) => split_at_byte(text, byte),
            Self::Blanks => split_at_blanks(text),
        };
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let indent = cells.iter().take_while(|cell| cell.is_empty()).count();
        let may_be_one_number = cells.len() == 2
            && self == Self::Byte(b',')
            && !text.contains(['.', '"', ' '])
            && !cells[1].starts_with(['-', '+']);
        let cells = cells.into_iter().skip(indent).take(MOST_CELLS + 1);
        Some(Cells {
            line: row.number,
            indent,
            cells: cells.map(Cell::new).collect(),
            may_be_one_number,
        })
    }
}

/// A comment may follow a number.
fn without_comment(text: &str) -> &str {
    let start = text.find(" # ").or(text.find(" % "));
    match start.map(|start| text.split_at(start)) {
        Some((row, comment))
            if !comment.contains('"') && row.trim_end().ends_with(|c: char| c.is_ascii_digit()) =>
        {
            row
        }
        _ => text,
    }
}

fn split_at_byte(text: &str, byte: u8) -> Vec<String> {
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{feff}');
    let trimmed = |cell: &str| {
        let cell = cell.trim_matches(is_padding);
        // A space before the quotation mark hides it from the parser.
        cell.strip_prefix('"')
            .and_then(|cell| cell.strip_suffix('"'))
            .unwrap_or(cell)
            .to_owned()
    };
    if !text.contains('"') {
        return text.split(char::from(byte)).map(trimmed).collect();
    }
    // The parser would join `"a" 2` of `"a" 2,5` into one cell, and hide that spaces part this row.
    if after_quotation(text)
        .is_some_and(|rest| !rest.trim_start_matches(' ').starts_with(char::from(byte)))
    {
        return vec![text.to_owned()];
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(byte)
        .from_reader(text.as_bytes());
    match reader.records().next() {
        Some(Ok(record)) => record.iter().map(trimmed).collect(),
        _ => vec![text.to_owned()],
    }
}

/// What follows the quotation with which the text starts, if anything does.
fn after_quotation(text: &str) -> Option<&str> {
    let mut rest = text;
    while let Some(inside) = rest.strip_prefix('"') {
        rest = inside.split_once('"')?.1;
    }
    (text.starts_with('"') && !rest.is_empty()).then_some(rest)
}

/// Quotation marks and parentheses hold a cell together, and so does the sign in `1 + 2i`.
fn split_at_blanks(text: &str) -> Vec<String> {
    let (mut words, mut closing) = (vec![String::new()], None);
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let is_new = words.last().is_some_and(String::is_empty);
        let kept = match (closing, c) {
            (None, _) if c.is_whitespace() => {
                words.extend((!is_new).then(String::new));
                false
            }
            (None, '"' | '(') if is_new => {
                closing = Some(if c == '(' { ')' } else { c });
                c == '('
            }
            (Some('"'), '"') if characters.next_if_eq(&'"').is_some() => true,
            (Some(end), _) if c == end => {
                closing = None;
                c == ')'
            }
            _ => true,
        };
        words
            .last_mut()
            .into_iter()
            .filter(|_| kept)
            .for_each(|word| word.push(c));
    }
    let (mut cells, mut words) = (Vec::<String>::new(), words.into_iter().peekable());
    while let Some(word) = words.next() {
        let is_sign = ["+", "-", "\u{2212}"].contains(&word.as_str());
        // pandas pads after the sign.
        let is_open = is_sign || word.ends_with(['+', '-']) && word.contains('.');
        match (
            cells.last_mut(),
            words.next_if(|next| is_open && next.ends_with(['i', 'j'])),
        ) {
            (Some(real), Some(imaginary)) if is_sign => *real = format!("{real}{word}{imaginary}"),
            (_, next) => cells.push(word + &next.unwrap_or_default()),
        }
    }
    cells
}
