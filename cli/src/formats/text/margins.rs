//! Whether the first row and column of a table are labels, which may be numbers too.

use std::collections::BTreeSet;

use super::Labels;
use super::layout::Layout;
use super::split::Cells;
use crate::formats::{ReadError, Role};

/// What is known of the edges of a table once all its rows are read.
pub struct Margins {
    /// The text of the first row's numbers, and of each row's first cell.
    pub first_row: Vec<String>,
    pub first_column: Vec<String>,
    /// Whether every row reads like `2,5`.
    pub may_be_one_column: bool,
}

/// The labels, and how many rows and columns of the numbers are among them.
type Found = (Labels, [usize; 2]);

impl Margins {
    pub fn labels(&self, layout: &Layout, role: Role) -> Result<Found, ReadError> {
        match &layout.header {
            Some(header) => self.under_header(header, layout, role),
            None if layout.is_literal => Ok(Found::default()),
            None => Ok(self.without_header(layout, role)),
        }
    }

    /// pandas heads its columns with 0, 1, 2, ..., which shows as a row too many.
    fn without_header(&self, layout: &Layout, role: Role) -> Found {
        let (rows, columns) = (self.first_column.len(), layout.numbers());
        let top = role
            .rows(columns)
            .is_some_and(|fitting| rows == fitting + 1)
            && rows > 1
            && self.first_row[0] == "0"
            && counts(&self.first_row)
            && (columns > 1 || role != Role::Square);
        let names = &self.first_column[usize::from(top)..];
        let labels = Labels::new(
            if layout.has_names { names } else { &[] },
            if top { &self.first_row } else { &[] },
        );
        (labels, [usize::from(top), 0])
    }

    fn under_header(
        &self,
        header: &Cells,
        layout: &Layout,
        role: Role,
    ) -> Result<Found, ReadError> {
        let (rows, columns, heads) = (self.first_column.len(), layout.numbers(), header.texts());
        let is_short = heads.len() + 1 == layout.width();
        let names = &heads[usize::from(!is_short)..];
        let mirrors = names == self.first_column;
        let left = if layout.has_names {
            if !mirrors && BTreeSet::from_iter(names) == BTreeSet::from_iter(&self.first_column) {
                return Err(header.error("the columns are not in the order of the rows"));
            }
            false
        } else {
            let (has_corner, fits) = (
                layout.is_under_corner(header),
                Some(rows) == role.rows(columns),
            );
            // Any column of vectors may happen to count, so there only a short header makes it labels.
            let is_spare = match role {
                Role::Square => !fits && (is_short || columns == rows + 1),
                Role::Vectors { .. } | Role::AnyShape => is_short,
            };
            let is_index = counts(&self.first_column);
            let left = has_corner || is_spare && (is_index || mirrors);
            if self.may_be_one_column && is_short && !has_corner && is_spare {
                let cause = "the comma may be decimal, or may part two columns: write a decimal point, or remove the line above";
                return Err(ReadError::Line(layout.first_line, cause.into()));
            }
            // What is left to tell is whether the header is a row of data with a fault.
            let is_numeric = !mirrors && header.cells.iter().all(|cell| cell.is_number);
            if is_numeric && has_corner && !(counts(&heads) && is_index && rows > 1) {
                return Err(header.error(
                    "the first cell is empty: write 0 if that is meant, or use words as labels",
                ));
            }
            if is_numeric && is_short && !has_corner {
                layout.check(header)?;
            }
            // Numbers after a word are labels only if they are several and differ.
            let are_several = BTreeSet::from_iter(names).len() == names.len().max(2);
            let are_labels =
                (mirrors || left && (is_short || counts(&heads[1..]))) && (is_short || are_several);
            if header.is_data() && !fits && !are_labels {
                return Err(header.not_a_number(0));
            }
            left
        };
        let corner = heads.len().checked_sub(columns - usize::from(left));
        let labels = Labels::new(
            if layout.has_names || left {
                &self.first_column
            } else {
                &[]
            },
            corner.map_or(&[], |corner| &heads[corner..]),
        );
        Ok((labels, [0, usize::from(left)]))
    }
}

/// Whether they are whole numbers that rise by one.
pub fn counts(cells: &[String]) -> bool {
    let numbers: Option<Vec<u32>> = cells.iter().map(|cell| cell.parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers
            .windows(2)
            .all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    })
}
