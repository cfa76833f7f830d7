//! The names of rows and columns, which pass from a table to its result.

use super::cell::Cell;

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
/// A spreadsheet splits at one of these, which its locale chooses whatever the file has.
const SEPARATORS: [char; 3] = [',', ';', '\t'];

#[derive(Debug, Default, PartialEq)]
pub struct Labels {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// The code page that the file was taken to have, unless it was Unicode.
    pub code_page: Option<&'static str>,
}

impl Labels {
    pub(super) fn new(rows: &[String], columns: &[String]) -> Self {
        let plain = |labels: &[String]| labels.iter().map(|label| as_given(label)).collect();
        Self {
            rows: plain(rows),
            columns: plain(columns),
            code_page: None,
        }
    }

    /// The code page, if a label has letters that another would have made different.
    pub fn doubtful_code_page(&self) -> Option<&'static str> {
        let mut labels = self.rows.iter().chain(&self.columns);
        self.code_page
            .filter(|_| !labels.all(|label| label.is_ascii()))
    }

    /// The cells for the rows and for the columns, or none where the labels do not fit. Results
    /// that stand one above the other repeat the rows' labels.
    pub(super) fn for_shape(&self, rows: usize, columns: usize, delimiter: u8) -> [Vec<String>; 2] {
        let cells = |labels: &[String], count| {
            labels
                .iter()
                .cycle()
                .take(count)
                .map(|label| as_text(label, delimiter))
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
///
/// One that splits at another separator than the `delimiter` ignores quotation marks in the middle of
/// what it takes for a cell. So a formula after such a separator gets an apostrophe too.
fn as_text(label: &str, delimiter: u8) -> String {
    let lower = label.to_lowercase();
    let is_date = MONTHS.iter().any(|month| lower.starts_with(month))
        && lower.ends_with(|c: char| c.is_ascii_digit());
    let is_value =
        is_date || Cell::new(label.into()).is_number || ["true", "false"].contains(&lower.as_str());
    let needs_mark = is_value || !label.starts_with(char::is_alphabetic);
    let mut cell = String::from(if needs_mark { "'" } else { "" });
    for (at, letter) in label.char_indices() {
        cell.push(letter);
        let rest = &label[at + letter.len_utf8()..];
        // An apostrophe of the label's own must outlast reading.
        if SEPARATORS.contains(&letter)
            && is_formula(rest)
            && (letter != char::from(delimiter) || rest.starts_with('\''))
        {
            cell.push('\'');
        }
    }
    cell
}

/// Undoes [`as_text`].
fn as_given(cell: &str) -> String {
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    let is_mark = |at: usize| {
        cell[at..].starts_with('\'') && cell[..at].ends_with(SEPARATORS) && is_formula(&cell[at..])
    };
    let letters = cell.char_indices().filter(|&(at, _)| !is_mark(at));
    letters.map(|(_, letter)| letter).collect()
}

fn is_formula(text: &str) -> bool {
    (text.trim_start_matches(['\'', '"', ' '])).starts_with(['=', '+', '-', '@'])
}
