//! faer's sparse matrices as operators. Only those in rows share a product between threads.

use super::compressed::Compressed;
use super::{Operator, PANEL, Properties, Rows};
use crate::base::Error;
use crate::sparse::Number;
use faer::Index;
use faer::sparse::{SparseColMat, SparseColMatRef, SparseRowMat, SparseRowMatRef};

/// The rows of the transpose.
fn columns<'a, I: Index, T>(a: SparseColMatRef<'a, I, T>) -> Compressed<'a, T, I> {
    let (_, _, starts, counts, indices) = a.symbolic().parts();
    Compressed {
        starts,
        counts,
        indices,
        values: a.val(),
    }
}

fn check_square(rows: usize, columns: usize) -> Result<(), Error> {
    (rows == columns)
        .then_some(())
        .ok_or(Error::NotSquare { rows, columns })
}

macro_rules! in_columns {
    ($($matrix:ty),*) => {$(
        impl<T: Number, I: Index + TryInto<usize>> Operator for $matrix {
            type Scalar = T;

            fn size(&self) -> usize {
                self.nrows()
            }

            fn apply(&self, x: &[T], y: &mut [T]) {
                columns(self.as_ref()).scatter(x, y, |value| value);
            }

            fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
                columns(self.as_ref()).gather(0, x, y, T::conjugated);
                true
            }

            fn properties(&self) -> Result<Properties, Error> {
                check_square(self.nrows(), self.ncols())?;
                columns(self.as_ref()).survey().map_err(|error| match error {
                    Error::NotFinite { row, column } => Error::NotFinite { row: column, column: row },
                    other => other,
                })
            }

            fn stored_entries(&self) -> Option<usize> {
                Some(columns(self.as_ref()).values.len())
            }

            fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
                columns(self.as_ref()).visit(&mut |column, row, value| visit(row, column, value));
            }
        }
    )*};
}
in_columns!(SparseColMat<I, T>, SparseColMatRef<'_, I, T>);

macro_rules! in_rows {
    ($($matrix:ty),*) => {$(
        impl<T: Number, I: Index + TryInto<usize>> Operator for $matrix {
            type Scalar = T;

            fn size(&self) -> usize {
                self.nrows()
            }

            fn apply(&self, x: &[T], y: &mut [T]) {
                self.multiply(0, x, y);
            }

            fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
                columns(self.transpose()).scatter(x, y, T::conjugated);
                true
            }

            fn properties(&self) -> Result<Properties, Error> {
                check_square(self.nrows(), self.ncols())?;
                columns(self.transpose()).survey()
            }

            fn by_rows(&self) -> Option<&dyn Rows<T>> {
                Some(self)
            }

            fn stored_entries(&self) -> Option<usize> {
                Some(columns(self.transpose()).values.len())
            }

            fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
                columns(self.transpose()).visit(visit);
            }
        }

        impl<T: Number, I: Index + TryInto<usize>> Rows<T> for $matrix {
            fn multiply(&self, first: usize, x: &[T], y: &mut [T]) {
                columns(self.transpose()).gather(first, x, y, |value| value);
            }

            fn multiply_panel(&self, first: usize, x: &[[T; PANEL]], y: &mut [[T; PANEL]]) {
                columns(self.transpose()).gather_panel(first, x, y);
            }
        }
    )*};
}
in_rows!(SparseRowMat<I, T>, SparseRowMatRef<'_, I, T>);
