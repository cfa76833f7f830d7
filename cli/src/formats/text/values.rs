//! From cells to numbers. Whether `1,234` has decimals or thousands, only the whole file can tell.

use matfun::Complex;

use super::cell::Cell;
use crate::array::push;
use crate::formats::ReadError;
use crate::formats::lines::quoted;

#[derive(Default)]
pub struct Values {
    entries: Vec<Complex<f64>>,
    pub is_complex: bool,
    /// The file's decimal mark, and the first line that shows it.
    mark: Option<(char, u64)>,
    /// For each number that reads both ways: its index, its mark and its other value.
    open: Vec<(usize, char, f64)>,
    /// The first such number with each mark, and its line.
    first_open: Vec<(char, u64, String)>,
}

impl Values {
    pub fn push(&mut self, cell: Cell, line: u64) -> Result<(), ReadError> {
        let is_real = cell.parts[1].is_none();
        self.is_complex |= !is_real;
        let mut value = [0.0; 2];
        for (value, part) in value.iter_mut().zip(cell.parts) {
            let Some(part) = part else { continue };
            let reading = part.map_err(|cause| ReadError::Line(line, cause))?;
            *value = reading.value;
            match (reading.mark, reading.otherwise, self.mark) {
                (Some(mark), Some(other), _) if is_real => {
                    push(&mut self.open, (self.entries.len(), mark, other))?;
                    if self.first_open.iter().all(|first| first.0 != mark) {
                        self.first_open.push((mark, line, cell.text.clone()));
                    }
                }
                (Some(mark), _, Some((known, first))) if mark != known => {
                    let cause = format!(
                        "{} has the decimal mark {mark:?}, but line {first} has {known:?}",
                        quoted(&cell.text)
                    );
                    return Err(ReadError::Line(line, cause));
                }
                (Some(mark), _, None) => self.mark = Some((mark, line)),
                _ => {}
            }
        }
        Ok(push(&mut self.entries, Complex::new(value[0], value[1]))?)
    }

    /// With `doubt_points`, as between semicolons, a point too needs proof that it is decimal.
    pub fn finish(mut self, doubt_points: bool) -> Result<Vec<Complex<f64>>, ReadError> {
        let doubtful = self
            .first_open
            .iter()
            .find(|first| first.0 == ',' || doubt_points);
        if let (None, Some((_, line, cell))) = (self.mark, doubtful) {
            let cause = format!(
                "{} may have decimals or thousands, and no other number tells: save with four decimals, or without separators",
                quoted(cell)
            );
            return Err(ReadError::Line(*line, cause));
        }
        for (index, mark, other) in self.open {
            if self.mark.is_some_and(|(decimal, _)| decimal != mark) {
                self.entries[index].re = other;
            }
        }
        Ok(self.entries)
    }
}
