//! The Matrix Market exchange format (Boisvert, Pozo and Remington 1996), to and from dense arrays,
//! and to sparse ones.

mod entries;
mod header;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::io::{self, Read, Write};

use matfun::{Complex, Order};

use super::sparse::{Operand, Sparse, Stored};
use super::{ReadError, Request};
use crate::array::{AnyArray, Array, Entry, Kind, push};
use entries::Entries;
use header::{Field, Layout, Symmetry};

pub fn read(stream: impl Read, request: Request) -> Result<Operand, ReadError> {
    let source = Entries::new(stream, request)?;
    Ok(match (source.banner.layout, source.banner.field) {
        (Layout::Coordinate, _) if request.stays_sparse => sparse(source)?,
        (_, Field::Complex) => Operand::Dense(AnyArray::ComplexDouble(assemble(source)?)),
        _ => Operand::Dense(AnyArray::Double(assemble(source)?)),
    })
}

fn sparse(source: Entries<impl Read>) -> Result<Operand, ReadError> {
    let (banner, shape) = (source.banner, source.shape);
    let mut entries = listed(source)?;
    for index in 0..entries.len() {
        let mut mirror = entries[index];
        (mirror.row, mirror.column) = (mirror.column, mirror.row);
        let value = banner.symmetry.mirror(mirror.value);
        if let Some(value) = value.filter(|_| mirror.row != mirror.column) {
            push(&mut entries, Stored { value, ..mirror })?;
        }
    }
    let kind = Kind {
        is_single: false,
        is_complex: banner.field == Field::Complex,
    };
    Sparse::new(shape, kind, entries).finish()
}

/// Builds the dense matrix, but only once the file has proved to hold what its header states.
fn assemble<T: Entry>(source: Entries<impl Read>) -> Result<Array<T>, ReadError> {
    let (banner, shape, order) = (source.banner, source.shape, Order::ColumnMajor);
    if (banner.layout, banner.symmetry) == (Layout::Array, Symmetry::General) {
        let mut entries = Vec::new();
        source.for_each(|entry| Ok(push(&mut entries, T::narrow(entry.value))?))?;
        return Ok(Array {
            shape,
            order,
            entries,
        });
    }

    let stored = listed(source)?;
    let mut entries = shape.zeros::<T>()?;
    for entry @ &Stored { row, column, .. } in &stored {
        let sum = entry.added_to(entries[column * shape.rows + row].widen())?;
        if let Some(mirror) = banner.symmetry.mirror(sum) {
            entries[row * shape.rows + column] = T::narrow(mirror);
        }
        entries[column * shape.rows + row] = T::narrow(sum);
    }
    Ok(Array {
        shape,
        order,
        entries,
    })
}

/// The entries that the file stores.
fn listed(source: Entries<impl Read>) -> Result<Vec<Stored>, ReadError> {
    let (symmetry, mut stored) = (source.banner.symmetry, Vec::new());
    source.for_each(|entry| Ok(push(&mut stored, entry)?))?;
    if symmetry != Symmetry::General {
        refuse_both_of_a_pair(&stored)?;
    }
    Ok(stored)
}

/// A symmetric file that lists both (i, j) and (j, i) may mean one value or their sum.
fn refuse_both_of_a_pair(stored: &[Stored]) -> Result<(), ReadError> {
    let upper: HashMap<_, _> = (stored.iter().filter(|entry| entry.row < entry.column))
        .map(|entry| ((entry.column, entry.row), entry.line))
        .collect();
    for entry in stored {
        if let Some(other) = upper.get(&(entry.row, entry.column)) {
            let cause = format!(
                "line {other} already implies this entry: list one triangle, or declare the matrix general"
            );
            return Err(ReadError::Line(entry.line, cause));
        }
    }
    Ok(())
}

/// Writes a plain matrix with the fewest digits that read back to the same double-precision value.
pub fn write<T: Entry>(matrix: &Array<T>, mut stream: impl Write) -> io::Result<()> {
    let (rows, columns) = (matrix.shape.rows, matrix.shape.columns);
    let field = if T::HAS_IMAGINARY_PART {
        "complex"
    } else {
        "real"
    };
    writeln!(
        stream,
        "%%MatrixMarket matrix array {field} general\n{rows} {columns}"
    )?;
    for column in 0..columns {
        for row in 0..rows {
            let Complex { re, im } = matrix.entry(row, column).widen();
            if T::HAS_IMAGINARY_PART {
                writeln!(stream, "{re:?} {im:?}")?;
            } else {
                writeln!(stream, "{re:?}")?;
            }
        }
    }
    Ok(())
}
