//! A matrix in brackets: `[1 2; 3 4]`, or with one pair for each row as in Python.

use super::cell::parts;
use crate::formats::ReadError;
use crate::formats::lines::Line;

const OPERATORS: [char; 6] = ['*', '/', '+', '-', '^', '\\'];
const ARITHMETIC: &str = "the matrix is part of an expression: save its value";

#[derive(Default)]
pub struct Literal {
    depth: usize,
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
    let is_word = inside.trim_start().starts_with(char::is_alphabetic);
    let is_call = before.contains('=') || before.trim_end().ends_with(['(', '*', '-']);
    ((before.is_empty() || is_call) && !is_index && !is_word).then_some(before.len())
}

impl Literal {
    /// If the line opens a literal, cuts what precedes its bracket.
    pub fn opened_by(line: &mut Line) -> Result<Option<Self>, ReadError> {
        let Some(start) = start(&line.text) else {
            return Ok(None);
        };
        if line.text[..start].contains(OPERATORS) {
            return Err(line.error(ARITHMETIC));
        }
        line.text.drain(..start);
        Ok(Some(Self::default()))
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
            let is_nested = self.depth > 1;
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
