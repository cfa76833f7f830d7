//! Where the numbers of a table lie among its titles, labels and notes.

use super::split::Cells;
use crate::formats::ReadError;

const NO_NUMBERS: &str = "the file holds no numbers";

pub struct Layout {
    /// The columns at which every row of data starts and ends.
    start: usize,
    end: usize,
    /// Whether each row starts with a word.
    pub has_names: bool,
    /// The last row above the data, if it is as wide.
    pub header: Option<Cells>,
    pub first_line: u64,
    /// Between brackets there are no labels and no notes.
    pub is_literal: bool,
}

impl Layout {
    /// Finds the layout, and removes what precedes the data from the sample.
    pub fn take(sample: &mut Vec<Cells>) -> Result<Self, ReadError> {
        let span = |row: &Cells| (row.indent, row.end());
        let data: Vec<_> = sample.iter().filter(|row| row.is_data()).collect();
        let alike = |row: &Cells| {
            data.iter()
                .copied()
                .filter(|other| span(other) == span(row))
                .collect::<Vec<_>>()
        };
        let Some(rows) = data
            .iter()
            .map(|row| alike(row))
            .max_by_key(|rows| (rows.len(), rows[0].cells.len()))
        else {
            return Err(
                match sample
                    .iter()
                    .find(|row| row.has_numbers())
                    .or(sample.last())
                {
                    Some(row) => row.not_a_number(1),
                    None => ReadError::Content(NO_NUMBERS.into()),
                },
            );
        };
        // NA may be a name, as of a region, but not where it is all that a row has.
        let has_names = rows[0].cells.len() > 1
            && 2 * rows
                .iter()
                .filter(|row| !row.cells[0].is_number || row.cells[0].text == "NA")
                .count()
                > rows.len();
        let first = rows
            .iter()
            .find(|row| has_names || row.cells[0].is_number)
            .unwrap_or(&rows[0]);
        let (start, end) = span(first);
        let mut layout = Self {
            start,
            end,
            has_names,
            header: None,
            first_line: first.line,
            is_literal: false,
        };
        let count = sample
            .iter()
            .take_while(|row| !std::ptr::eq(*row, *first))
            .count();
        for row in sample.drain(..count) {
            layout.precede_by(row)?;
        }
        Ok(layout)
    }

    /// The same for a literal that starts on this line.
    pub fn take_literal(sample: &mut Vec<Cells>, line: u64) -> Result<Self, ReadError> {
        let titles = sample.iter().take_while(|row| row.line < line).count();
        if let Some(row) = (sample.drain(..titles)).find(|row| row.cells[0].is_number) {
            return Err(row.error("these numbers stand outside the brackets"));
        }
        let first = sample
            .first()
            .ok_or(ReadError::Content(NO_NUMBERS.into()))?;
        Ok(Self {
            start: 0,
            end: first.cells.len(),
            has_names: false,
            header: None,
            first_line: first.line,
            is_literal: true,
        })
    }

    /// A row above the data is a title or a header, unless it looks like data with a fault.
    fn precede_by(&mut self, row: Cells) -> Result<(), ReadError> {
        let (width, starts_with_number) = (self.width(), row.cells[0].is_number);

        let is_faulty = match row.cells.len() {
            _ if self.is_under_corner(&row) => false,
            length if length == width => starts_with_number || self.has_names && row.has_numbers(),
            length => starts_with_number && row.is_data() && length + 1 != width,
        };
        if is_faulty {
            self.check(&row)?;
            return Err(row.not_a_number(usize::from(self.has_names)));
        }
        // Units may follow the labels.
        let repeats = row.cells.len() > 2
            && row.cells[1..]
                .iter()
                .all(|cell| cell.text == row.cells[1].text);
        if !(repeats && self.header.is_some()) {
            self.header = [width, width - 1].contains(&row.cells.len()).then_some(row);
        }
        Ok(())
    }

    /// The cells in each row.
    pub fn width(&self) -> usize {
        self.end - self.start
    }

    /// Whether the row is one that lacks only its first cell.
    pub fn is_under_corner(&self, row: &Cells) -> bool {
        (row.indent, row.end()) == (self.start + 1, self.end)
    }

    /// The numbers in each row.
    pub fn numbers(&self) -> usize {
        self.width() - usize::from(self.has_names)
    }

    pub fn is_note(&self, row: &Cells) -> bool {
        let is_sentence = || {
            row.cells
                .iter()
                .flat_map(|cell| cell.text.split_whitespace())
                .nth(1)
                .is_some()
        };
        row.cells.len() != self.width()
            && !row.cells[0].is_number
            && (is_sentence() || !row.has_numbers())
            && !(self.has_names && row.is_data())
    }

    /// Refuses a row that does not fit among the data.
    pub fn check(&self, row: &Cells) -> Result<(), ReadError> {
        let (found, expected) = (row.cells.len(), self.width());
        if (row.indent, found) != (self.start, expected) {
            let line = self.first_line;
            return Err(row.error(match found == expected {
                true => format!("the row does not start in the same column as line {line}"),
                false => {
                    format!("the row has {found} filled cells, but line {line} has {expected}")
                }
            }));
        }

        if self.has_names
            && ["total", "totals", "grand total", "sum", "all"]
                .contains(&row.cells[0].text.to_lowercase().as_str())
        {
            return Err(
                row.error("totals are not part of a matrix: remove them, or rename the row")
            );
        }
        Ok(())
    }
}
