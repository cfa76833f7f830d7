//! The names of rows and columns, which pass from a table to its result.

use super::cell::Cell;

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

#[derive(Debug, Default, PartialEq)]
pub struct Labels {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Whether the file was not Unicode, and so was taken for Windows-1252.
    pub is_guessed: bool,
}

impl Labels {
    pub(super) fn new(rows: &[String], columns: &[String]) -> Self {
        let plain = |labels: &[String]| {
            labels
                .iter()
                .map(|label| label.strip_prefix('\'').unwrap_or(label).to_owned())
                .collect()
        };
        Self {
            rows: plain(rows),
            columns: plain(columns),
            is_guessed: false,
        }
    }

    /// Whether a label has letters that another code page would have made different.
    pub fn is_doubtful(&self) -> bool {
        self.is_guessed
            && !self
                .rows
                .iter()
                .chain(&self.columns)
                .all(|label| label.is_ascii())
    }

    /// The cells for the rows and for the columns, or none where the labels do not fit. Results
    /// that stand one above the other repeat the rows' labels.
    pub(super) fn for_shape(&self, rows: usize, columns: usize) -> [Vec<String>; 2] {
        let cells = |labels: &[String], count| {
            labels
                .iter()
                .cycle()
                .take(count)
                .map(|label| as_text(label))
                .collect()
        };
        [
            cells(
                &self.rows,
                if rows.is_multiple_of(self.rows.len()) {
                    rows
                } else {
                    0
                },
            ),
            cells(
                &self.columns,
                if columns == self.columns.len() {
                    columns
                } else {
                    0
                },
            ),
        ]
    }
}

/// An apostrophe keeps a spreadsheet from making a formula, a number or a date of a label.
fn as_text(label: &str) -> String {
    let lower = label.to_lowercase();
    let is_date = MONTHS.iter().any(|month| lower.starts_with(month))
        && lower.ends_with(|c: char| c.is_ascii_digit());
    let is_value =
        is_date || Cell::new(label.into()).is_number || ["true", "false"].contains(&lower.as_str());
    if label.starts_with(char::is_alphabetic) && !is_value {
        label.to_owned()
    } else {
        format!("'{label}")
    }
}
