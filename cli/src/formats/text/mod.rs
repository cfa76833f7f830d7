//! Tables of numbers as spreadsheets, MATLAB, Octave, R and NumPy save or print them.
//!
//! Lines become rows (`rows`, `displays`, `literal`), rows become cells (`split`, `cell`), a sample shows where
//! the table lies (`layout`), and its cells become numbers (`values`) and labels (`margins`).

mod cell;
mod displays;
mod labels;
mod layout;
mod literal;
mod margins;
mod names;
mod rows;
mod split;
#[cfg(test)]
mod tests;
mod values;
mod write;

use std::io::Read;

use matfun::Order;

use super::lines::quoted;
use super::{Contents, Operand, ReadError, Role};
use crate::array::{AnyArray, Array, MAX_DIMENSION, Shape, push};
pub use labels::Labels;
use layout::Layout;
use margins::Margins;
use names::Names;
use rows::Rows;
use split::{Cells, Delimiter, MOST_CELLS};
use values::Values;
pub use write::write;

/// The rows from which the delimiter and the layout are told.
const SAMPLE: usize = 64;
/// A sample ends early once it holds this many bytes and a few rows.
const SAMPLE_BYTES: usize = 1 << 20;

const TWO_COLUMNS: &str = "rows such as 1,5 were read as two columns; if the comma is decimal, write a point, and if not, name the columns in a first line";

/// `written_with` is the delimiter for the result.
pub fn read(stream: impl Read, role: Role, written_with: u8) -> Result<Contents, ReadError> {
    let (mut rows, mut sample, mut bytes) = (Rows::new(stream), Vec::new(), 0);
    let mut is_whole = false;
    while !is_whole && sample.len() < if bytes < SAMPLE_BYTES { SAMPLE } else { 8 } {
        let row = rows.next_row()?;
        is_whole = row.is_none();
        bytes += row.as_ref().map_or(0, |row| row.text.len());
        sample.extend(row);
    }
    let (delimiter, mut sample) = match rows.delimiter {
        Some(stated) => (stated, stated.split_all(&sample)),
        None => Delimiter::of(&sample),
    };
    let names = (delimiter == Delimiter::Blanks && rows.literal.is_none())
        .then(|| Names::join(&mut sample, role, is_whole))
        .flatten();
    let layout = match &rows.literal {
        Some(literal) => Layout::take_literal(&mut sample, literal.first_line)?,
        None => Layout::take(&mut sample)?,
    };

    let mut table = Table {
        layout: &layout,
        values: Values::default(),
        margins: Margins {
            first_row: Vec::new(),
            first_column: Vec::new(),
            may_be_one_column: true,
        },
        note: None,
    };
    sample
        .into_iter()
        .try_for_each(|cells| table.append(cells))?;
    while let Some(row) = rows.next_row()? {
        if let Some(mut cells) = delimiter.split(&row) {
            names.iter().for_each(|names| names.join_in(&mut cells));
            table.append(cells)?;
        }
    }
    let (mut labels, [top, left]) = table.margins.labels(&layout, role)?;
    labels.code_page = rows.code_page();

    let (stored, is_complex) = (layout.numbers(), table.values.is_complex);
    let mut shape = Shape::new(
        None,
        (table.margins.first_column.len() - top) as u64,
        (stored - left) as u64,
    )?;
    // One list is a vector, as an array of one dimension is.
    let is_flat = rows.literal.is_some_and(|literal| !literal.has_nested);
    if is_flat && shape.rows == 1 && role == (Role::Vectors { rows: stored }) {
        (shape.rows, shape.columns) = (stored, 1);
    }
    let mut entries = table.values.finish(delimiter == Delimiter::Byte(b';'))?;
    if role == Role::Square && shape.rows != shape.columns {
        let cause = format!(
            "the matrix that starts here is {}×{}, not square",
            shape.rows, shape.columns
        );
        return Err(ReadError::Line(layout.first_line, cause));
    }
    let mut places = 0..;
    entries.retain(|_| {
        places
            .next()
            .is_some_and(|at| at / stored >= top && at % stored >= left)
    });
    let array = AnyArray::ComplexDouble(Array {
        shape,
        order: Order::RowMajor,
        entries,
    });
    let is_doubtful = table.margins.may_be_one_column
        && role != Role::Square
        && shape.columns == 2
        && labels.columns.is_empty();
    Ok(Contents {
        operand: Operand::Dense(match is_complex {
            true => array,
            false => AnyArray::Double(array.converted()?),
        }),
        labels,
        delimiter: Some(written_with),
        note: is_doubtful.then_some(TWO_COLUMNS),
    })
}

struct Table<'a> {
    layout: &'a Layout,
    values: Values,
    margins: Margins,
    /// A row of words, which is a footnote unless numbers follow.
    note: Option<Cells>,
}

impl Table<'_> {
    fn append(&mut self, row: Cells) -> Result<(), ReadError> {
        if !self.layout.is_literal && self.layout.is_note(&row) {
            self.note.get_or_insert(row);
            return Ok(());
        }
        if let Some(note) = &self.note {
            let cause = format!(
                "{} stands between rows of numbers",
                quoted(&note.texts().join(" "))
            );
            return Err(note.error(cause));
        }
        if row.cells.len() > MOST_CELLS {
            return Err(row.error(format!(
                "the row is over the limit of {MAX_DIMENSION} columns"
            )));
        }
        self.layout.check(&row)?;
        let (margins, names) = (&mut self.margins, usize::from(self.layout.has_names));
        if margins.first_column.is_empty() {
            margins.first_row = row.texts().split_off(names);
        }
        margins.may_be_one_column &= row.may_be_one_number;
        push(&mut margins.first_column, row.cells[0].text.clone())?;
        // The first row and column may yet turn out to be labels.
        Shape::new(
            None,
            margins.first_column.len() as u64 - 1,
            self.layout.numbers() as u64 - 1,
        )?;
        let mut numbers = row.cells.into_iter().skip(names);
        numbers.try_for_each(|cell| self.values.push(cell, row.line))
    }
}
