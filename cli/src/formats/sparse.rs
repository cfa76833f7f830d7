//! A sparse matrix of any format, as a list of its entries.

use matfun::{Complex, Order};

use super::{ReadError, Request};
use crate::array::{AnyArray, Array, Entry, Kind, Shape, SizeError, push};

/// A matrix in the form that its file has.
pub enum Operand {
    Dense(AnyArray),
    Sparse(Sparse),
}

/// An entry as the file stores it, with its position counted from 0.
#[derive(Clone, Copy)]
pub struct Stored {
    /// 0 in a file that is not text.
    pub line: u64,
    pub row: usize,
    pub column: usize,
    pub value: Complex<f64>,
}

pub struct Sparse {
    shape: Shape,
    kind: Kind,
    /// Once finished, in the order of the rows and with each position once.
    entries: Vec<Stored>,
}

/// The starts of the rows, the columns and the values. The limits on a file let them fit.
pub type Compressed<T> = (Vec<u32>, Vec<u32>, Vec<T>);

impl Operand {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Dense(a) => a.shape(),
            Self::Sparse(a) => a.shape,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Dense(a) => a.kind(),
            Self::Sparse(a) => a.kind,
        }
    }

    pub fn into_dense(self) -> Result<AnyArray, SizeError> {
        let a = match self {
            Self::Dense(a) => return Ok(a),
            Self::Sparse(a) => a,
        };
        Ok(match (a.kind.is_single, a.kind.is_complex) {
            (true, false) => AnyArray::Single(a.dense()?),
            (false, false) => AnyArray::Double(a.dense()?),
            (true, true) => AnyArray::ComplexSingle(a.dense()?),
            (false, true) => AnyArray::ComplexDouble(a.dense()?),
        })
    }
}

impl Stored {
    /// Adds the value to an earlier one in the same position.
    pub fn added_to(&self, earlier: Complex<f64>) -> Result<Complex<f64>, ReadError> {
        let (sum, cause) = (
            earlier + self.value,
            "the sum of the repeated entries overflows",
        );
        match self.line {
            _ if sum.is_finite() || !(earlier.is_finite() && self.value.is_finite()) => Ok(sum),
            0 => Err(ReadError::of(cause)),
            line => Err(ReadError::Line(line, cause.into())),
        }
    }
}

impl Sparse {
    /// The entries lie within the shape.
    pub(super) fn new(shape: Shape, kind: Kind, entries: Vec<Stored>) -> Self {
        Self {
            shape,
            kind,
            entries,
        }
    }

    pub(super) fn empty(request: Request, size: [u64; 2], kind: Kind) -> Result<Self, ReadError> {
        let shape = request.sparse_shape(size[0], size[1]);
        Ok(Self::new(shape.map_err(ReadError::of)?, kind, Vec::new()))
    }

    pub(super) fn add(&mut self, at: [usize; 2], value: Complex<f64>) -> Result<(), ReadError> {
        let [row, column] = at;
        if row >= self.shape.rows || column >= self.shape.columns {
            return Err(ReadError::damaged("an index lies outside the matrix"));
        }
        let entry = Stored {
            line: 0,
            row,
            column,
            value,
        };
        Ok(push(&mut self.entries, entry)?)
    }

    /// Sorts the entries, and sums those that are repeated.
    pub(super) fn finish(mut self) -> Result<Operand, ReadError> {
        (self.entries).sort_unstable_by_key(|entry| (entry.row, entry.column, entry.line));
        let mut outcome = Ok(());
        self.entries.dedup_by(|repeat, first| {
            let is_repeat = (repeat.row, repeat.column) == (first.row, first.column);
            if is_repeat && outcome.is_ok() {
                outcome = repeat.added_to(first.value).map(|sum| first.value = sum);
            }
            is_repeat
        });
        outcome.map(|()| Operand::Sparse(self))
    }

    fn dense<T: Entry>(self) -> Result<Array<T>, SizeError> {
        let (shape, order, mut entries) = (self.shape, Order::RowMajor, self.shape.zeros()?);
        for entry in self.entries {
            entries[entry.row * shape.columns + entry.column] = T::narrow(entry.value);
        }
        Ok(Array {
            shape,
            order,
            entries,
        })
    }

    pub fn compress<T: Entry>(self) -> Result<Compressed<T>, SizeError> {
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        let mut entries = self.entries.into_iter().peekable();
        for row in 0..self.shape.rows {
            while let Some(entry) = entries.next_if(|entry| entry.row == row) {
                push(&mut columns, entry.column as u32)?;
                push(&mut values, T::narrow(entry.value))?;
            }
            push(&mut starts, columns.len() as u32)?;
        }
        Ok((starts, columns, values))
    }
}

/// A stored number as an index.
pub fn index(number: f64) -> Result<usize, ReadError> {
    match number >= 0.0 && number.fract() == 0.0 {
        true => Ok(number as usize),
        false => Err(ReadError::damaged(format!("{number} is not an index"))),
    }
}

/// Hands `visit` each row or column of a compressed matrix with each place that it has in the lists
/// of indices and values, which are at least `length` long.
pub fn for_each_compressed(
    starts: &[f64],
    (lines, length): (usize, usize),
    mut visit: impl FnMut(usize, usize) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let fault = || ReadError::damaged("the starts of its rows or columns do not fit its entries");
    if starts.len() != lines + 1 || starts[0] != 0.0 {
        return Err(fault());
    }
    for (line, ends) in starts.windows(2).enumerate() {
        let (start, end) = (index(ends[0])?, index(ends[1])?);
        if start > end || end > length {
            return Err(fault());
        }
        (start..end).try_for_each(|place| visit(line, place))?;
    }
    Ok(())
}
