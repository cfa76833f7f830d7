//! A matrix in brackets: `[1 2; 3 4]`, or with one pair for each row as in Python.

use super::cell::parts;
use crate::formats::ReadError;
use crate::formats::lines::Line;

const OPERATORS: [char; 6] = ['*', '/', '+', '-', '^', '\\'];
const ARITHMETIC: &str = "the matrix is part of an expression: save its value";
const COLUMNS: &str =
    "in Julia these lists are columns, and elsewhere rows: write the matrix as [1 2; 3 4]";
/// The Python functions that only make an array of their argument.
const CONSTRUCTORS: [&str; 5] = ["array", "asarray", "mat", "matrix", "tensor"];

#[derive(Default)]
pub struct Literal {
    pub first_line: u64,
    /// Whether it has brackets within brackets.
    pub has_nested: bool,
    /// Whether it is a constructor's argument, whose rows may run over several lines.
    is_python: bool,
    depth: usize,
    /// Whether a list with commas has just closed, and nothing has parted it from the next.
    is_after_list: bool,
    /// The row so far, without leading space, and the line on which it starts.
    row: String,
    line: u64,
}

/// Where the bracket is, if the line opens a literal such as `A = [` or `array([[`.
fn start(text: &str) -> Option<usize> {
    let (before, after) = text.split_once('[')?;
    let inside = after.split(']').next().unwrap_or_default();
    // R prints its indices as [1,] and [,1].
    let is_index = after.contains(']') && (inside.ends_with(',') || inside.starts_with(','));
    // A title may have a unit or a tag in brackets.
    let is_word = inside.trim_start().starts_with(char::is_alphabetic) && !inside.contains(';');
    let is_call = before.contains('=') || before.trim_end().ends_with(['(', '*', '-']);
    ((before.is_empty() || is_call) && !is_index && !is_word).then_some(before.len())
}

impl Literal {
    /// If the line opens a literal, cuts what precedes its bracket.
    pub fn opened_by(line: &mut Line) -> Result<Option<Self>, ReadError> {
        let is_continued = line.text.ends_with("...") && line.text.contains('=');
        let Some(start) = start(&line.text) else {
            return match is_continued && !line.text.ends_with("= ...") {
                true => Err(line.error(ARITHMETIC)),
                false => Ok(None),
            };
        };
        let before = line.text[..start].to_lowercase();
        let call = before.rsplit('=').next().unwrap_or_default().trim();
        let is_python = (call.strip_suffix('('))
            .filter(|path| !path.contains('('))
            .and_then(|path| path.rsplit('.').next())
            .is_some_and(|name| CONSTRUCTORS.contains(&name));
        if before.contains(OPERATORS) || !(call.is_empty() || is_python) {
            return Err(line.error(ARITHMETIC));
        }
        line.text.drain(..start);
        Ok(Some(Self {
            first_line: line.number,
            is_python,
            ..Self::default()
        }))
    }

    pub fn is_closed(&self) -> bool {
        self.depth == 0
    }

    /// For the end of the file.
    pub fn finish(&self) -> Result<(), ReadError> {
        match self.is_closed() {
            true => Ok(()),
            false => Err(ReadError::Line(self.line, "a bracket is not closed".into())),
        }
    }

    /// The rows that end in this line.
    pub fn read(&mut self, line: &Line) -> Result<Vec<Line>, ReadError> {
        let (mut rows, text) = (
            Vec::new(),
            line.text.split(['%', '#']).next().unwrap_or_default(),
        );
        let mut characters = text.chars().chain(['\n']);
        for c in characters.by_ref() {
            if self.row.is_empty() {
                self.line = line.number;
            }
            // NumPy pads a complex number inside, and wraps long rows.
            let is_nested = self.depth > 1 || self.is_python;
            self.has_nested |= self.depth > 1;
            if c == '[' && self.is_after_list {
                return Err(line.error(COLUMNS));
            }
            self.is_after_list = match c {
                ']' => self.depth > 1 && self.row.contains(','),
                _ => self.is_after_list && c != '\n' && c.is_whitespace(),
            };
            match c {
                '[' => self.depth += 1,
                ']' | ';' | '\n' if c != '\n' || !is_nested => {
                    let text = std::mem::take(&mut self.row);
                    let text = match is_nested {
                        true => text.split(',').map(join_parts).collect(),
                        false => text.replace(',', " "),
                    };
                    if !text.is_empty() {
                        rows.push(Line {
                            number: self.line,
                            text,
                            tabs: 0,
                        });
                    }
                    self.depth -= usize::from(c == ']');
                    if self.depth == 0 {
                        break;
                    }
                }
                _ if c == ',' || c.is_whitespace() => {
                    self.row.extend((!self.row.is_empty()).then_some(c))
                }
                _ => self.row.push(c),
            }
        }
        let rest: String = characters.filter(|c| !c.is_whitespace()).collect();
        let rest = rest.trim_end_matches([';', ')']);
        let is_keyword = rest.starts_with(',') && !rest.contains(')') && !rest.contains(OPERATORS);
        if rest.is_empty() || is_keyword {
            Ok(rows)
        } else {
            Err(line.error(ARITHMETIC))
        }
    }
}

/// Closes the gap in `1. +2.j`, and starts each cell with a space.
fn join_parts(cells: &str) -> String {
    let mut joined = String::new();
    for word in cells.split_whitespace() {
        let is_imaginary =
            word.starts_with(['+', '-']) && word.ends_with('j') && parts(word).0.is_none();
        if !is_imaginary || joined.is_empty() || joined.ends_with('j') {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    joined
}
