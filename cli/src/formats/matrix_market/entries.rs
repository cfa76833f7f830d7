//! The body of a Matrix Market file: its size line, then its stored entries one by one.

use std::io::Read;

use matfun::Complex;

use super::header::{Banner, Field, Layout, Symmetry};
use crate::array::{MAX_ENTRIES, Shape};
use crate::formats::lines::{Line, Lines, quoted};
use crate::formats::number::{parse_count, parse_real};
use crate::formats::sparse::Stored;
use crate::formats::{ReadError, Request};

pub struct Entries<R> {
    pub banner: Banner,
    pub shape: Shape,
    lines: Lines<R>,
    expected: u64,
}

impl<R: Read> Entries<R> {
    /// Reads as far as the size line.
    pub fn new(stream: R, request: Request) -> Result<Self, ReadError> {
        let missing = |what: &str| ReadError::Content(format!("the file ends before its {what}"));
        let mut lines = Lines::new(stream);
        let banner = Banner::parse(
            &lines
                .next_line()?
                .ok_or_else(|| missing("Matrix Market banner"))?,
        )?;
        let line = next_data_line(&mut lines)?.ok_or_else(|| missing("size line"))?;
        let (shape, expected) =
            parse_sizes(banner, request, &line.text).map_err(|cause| line.error(cause))?;
        Ok(Self {
            banner,
            shape,
            lines,
            expected,
        })
    }

    /// Hands each entry to `visit`, and checks that the file holds as many as it states.
    pub fn for_each(
        mut self,
        mut visit: impl FnMut(Stored) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let expected = self.expected;
        let (shape, symmetry) = (self.shape, self.banner.symmetry);
        let mut array_positions = (0..shape.columns).flat_map(|column| {
            (symmetry.first_stored_row(column)..shape.rows).map(move |row| (row, column))
        });
        for found in 0..expected {
            let line =
                next_data_line(&mut self.lines)?.ok_or(ReadError::Truncated { found, expected })?;
            let position = match self.banner.layout {
                Layout::Array => array_positions.next(),
                Layout::Coordinate => None,
            };
            visit(
                self.parse_entry(&line, position)
                    .map_err(|cause| line.error(cause))?,
            )?;
        }
        match next_data_line(&mut self.lines)? {
            Some(line) => Err(line.error(format!(
                "more than the {expected} entries that the header states"
            ))),
            None => Ok(()),
        }
    }

    /// Parses an entry. Where the layout implies no `position`, the line starts with it.
    fn parse_entry(&self, line: &Line, position: Option<(usize, usize)>) -> Result<Stored, String> {
        let indices = match position {
            Some(_) => 0,
            None => self.banner.axes,
        };
        let words = numbers(&line.text, indices + self.banner.field as usize)?;
        let (row, column) = match position {
            Some(position) => position,
            None if indices == 1 => (parse_index("row", words[0], self.shape.rows)?, 0),
            None => (
                parse_index("row", words[0], self.shape.rows)?,
                parse_index("column", words[1], self.shape.columns)?,
            ),
        };
        let part = |which: usize| parse_real(words[indices + which]);
        let value = match self.banner.field {
            Field::Pattern => Complex::new(1.0, 0.0),
            Field::Real => Complex::new(part(0)?, 0.0),
            Field::Complex => Complex::new(part(0)?, part(1)?),
        };
        if row == column
            && self
                .banner
                .symmetry
                .mirror(value)
                .is_some_and(|mirror| mirror != value)
        {
            return Err(match self.banner.symmetry {
                Symmetry::Skew => "the diagonal of a skew-symmetric matrix must be zero".into(),
                _ => "the diagonal of a Hermitian matrix must be real".into(),
            });
        }
        Ok(Stored {
            line: line.number,
            row,
            column,
            value,
        })
    }
}

fn next_data_line(lines: &mut Lines<impl Read>) -> Result<Option<Line>, ReadError> {
    loop {
        match lines.next_line()? {
            Some(line) if line.text.starts_with(['%', '#']) => {}
            other => return Ok(other),
        }
    }
}

/// The `count` words of a line, up to a comment.
fn numbers(text: &str, count: usize) -> Result<Vec<&str>, String> {
    let words: Vec<&str> = text
        .split_whitespace()
        .take_while(|word| !word.starts_with('%'))
        .collect();
    if words.len() == count {
        return Ok(words);
    }
    let noun = if count == 1 {
        "number"
    } else {
        "numbers, separated by spaces,"
    };
    Err(format!(
        "expected {count} {noun} but found {}",
        quoted(text)
    ))
}

/// The shape, and how many entries the file stores.
fn parse_sizes(banner: Banner, request: Request, text: &str) -> Result<(Shape, u64), String> {
    let is_sparse = banner.layout == Layout::Coordinate;
    let words = numbers(text, banner.axes + usize::from(is_sparse))?;
    let (rows, columns) = match banner.axes {
        1 => (parse_count(words[0])?, 1),
        _ => (parse_count(words[0])?, parse_count(words[1])?),
    };
    let shape = match is_sparse {
        true => request.sparse_shape(rows, columns)?,
        false => Shape::new(None, rows, columns).map_err(|error| error.to_string())?,
    };
    if banner.symmetry != Symmetry::General && rows != columns {
        return Err(format!(
            "a {rows}×{columns} matrix is not square, so it has no symmetry"
        ));
    }
    let stored_in = |column| (shape.rows - banner.symmetry.first_stored_row(column)) as u64;
    let stored = match banner.layout {
        Layout::Array => (0..shape.columns).map(stored_in).sum(),
        Layout::Coordinate => parse_count(words[banner.axes])?,
    };
    if stored > MAX_ENTRIES {
        return Err(format!(
            "{stored} entries are over the limit of {MAX_ENTRIES}"
        ));
    }
    Ok((shape, stored))
}

fn parse_index(axis: &str, word: &str, length: usize) -> Result<usize, String> {
    let index = parse_count(word)?;
    if (1..=length as u64).contains(&index) {
        return Ok(index as usize - 1);
    }
    Err(format!(
        "{axis} {index} is outside 1 to {length} (Matrix Market counts from 1)"
    ))
}
