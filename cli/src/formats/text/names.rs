//! Labels of several words in a table whose cells only spaces part, as R prints `State 1`.
//!
//! A word of a label may be a number, so words are joined only on evidence: the header repeats the
//! rows' labels, or the numbers would not fit the table's role as they stand.

use std::collections::BTreeSet;

use super::cell::Cell;
use super::margins::counts;
use super::split::Cells;
use crate::formats::Role;

/// How the rows of a table end.
pub struct Names {
    /// The numbers after the label.
    numbers: usize,
    /// Those, and the one with which a label such as `State 1` ends.
    trailing: usize,
}

impl Names {
    /// Joins the labels in the sample, which `is_whole` if no row follows it. Returns how to treat
    /// those that do.
    pub fn join(sample: &mut [Cells], role: Role, is_whole: bool) -> Option<Self> {
        let end = sample.iter().rposition(|row| trailing_numbers(row) > 0)? + 1;
        let sample = &mut sample[..end];
        if is_whole && (0..end - 1).any(|header| join_mirrored(&mut sample[header..])) {
            return None;
        }
        let trailing = trailing_numbers(&sample[end - 1]);
        let is_alike = |row: &&Cells| trailing_numbers(row) == trailing && !row.cells[0].is_number;
        let count = sample.iter().rev().take_while(is_alike).count();
        let (above, rows) = sample.split_at_mut(end - count);
        // The count of rows, or a name for each column, may show that every number is data.
        let is_all_data = match role {
            Role::Square => is_whole && count == trailing,
            _ => {
                (above.last()).is_some_and(|row| row.cells.len() == trailing && !row.has_numbers())
            }
        };
        let is_numbered = !is_all_data && trailing > 1 && are_numbered(rows, trailing);
        let numbers = trailing - usize::from(is_numbered);
        // Without a count to check, a first row that stands out may be a title.
        let skipped = match role.rows(numbers).filter(|_| is_whole) {
            Some(fitting) if fitting != count => return None,
            Some(_) => 0,
            None => 1,
        };
        (rows.iter().skip(skipped)).find(|row| row.cells.len() > numbers + 1)?;
        let names = Self { numbers, trailing };
        rows.iter_mut().for_each(|row| names.join_in(row));
        if let Some(header) = above.last_mut().filter(|row| !row.cells[0].is_number) {
            group(header, numbers);
        }
        Some(names)
    }

    pub fn join_in(&self, row: &mut Cells) {
        if trailing_numbers(row) == self.trailing && row.cells.len() > self.trailing {
            join_label(row, self.numbers);
        }
    }
}

fn trailing_numbers(row: &Cells) -> usize {
    let from_end = row.cells.iter().rev();
    from_end.take_while(|cell| cell.is_number).count()
}

fn joined(cells: &[Cell]) -> String {
    Vec::from_iter(cells.iter().map(|cell| cell.text.as_str())).join(" ")
}

/// Makes one cell of all but the last `numbers`.
fn join_label(row: &mut Cells, numbers: usize) {
    let words = ..row.cells.len() - numbers;
    let label = Cell::new(joined(&row.cells[words]));
    row.cells.splice(words, [label]);
}

/// Joins the labels if the first row ends with those of the square table below it.
fn join_mirrored(table: &mut [Cells]) -> bool {
    let [header, rows @ ..] = table else {
        return false;
    };
    let n = rows.len();
    if (rows.iter()).any(|row| row.cells.len() <= n || trailing_numbers(row) < n) {
        return false;
    }
    let labels = Vec::from_iter(rows.iter().map(|row| &row.cells[..row.cells.len() - n]));
    let words = Vec::from_iter(
        labels
            .iter()
            .copied()
            .flatten()
            .map(|cell| cell.text.clone()),
    );
    let is_mirrored = words.len() > n
        && header.texts().ends_with(&words)
        && (labels.iter()).all(|label| label.iter().any(|cell| !cell.is_number))
        && BTreeSet::from_iter(labels.iter().map(|label| joined(label))).len() == n;
    if is_mirrored {
        header.cells = labels
            .iter()
            .map(|label| Cell::new(joined(label)))
            .collect();
        rows.iter_mut().for_each(|row| join_label(row, n));
    }
    is_mirrored
}

/// Whether all rows start with the same words, and then with a number that counts them.
fn are_numbered(rows: &[Cells], trailing: usize) -> bool {
    let parts = rows.iter().map(|row| {
        let (words, numbers) = row.cells.split_at(row.cells.len() - trailing);
        (joined(words), numbers[0].text.clone())
    });
    let (stems, numbers): (BTreeSet<_>, Vec<_>) = parts.unzip();
    rows.len() > 1 && stems.len() == 1 && counts(&numbers)
}

/// Joins a header such as `To 1 To 2`, which has a label of the same stem for each column.
fn group(header: &mut Cells, columns: usize) {
    let width = header.cells.len() / columns;
    if width > 1 && header.cells.len().is_multiple_of(columns) {
        let labels = header.cells.chunks(width);
        if (labels.clone()).all(|label| label[0].text == header.cells[0].text) {
            header.cells = labels.map(|label| Cell::new(joined(label))).collect();
        }
    }
}
