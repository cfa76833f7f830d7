//! Sparse matrices in compressed rows.

use super::survey::survey;
use super::{Operator, PANEL, Properties, Rows};
use crate::base::Error;
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use crate::base::view::check_length;
use crate::sparse::Number;

/// A square sparse matrix in the caller's slices, in compressed rows.
///
/// Row i has the `values` from `starts[i]` up to `starts[i + 1]`, in the `columns` at the same
/// positions. `I` is any type of integer, and 32 bits are fastest. Columns may come in any order, and
/// repeats add up, but symmetry is found only if they rise strictly in each row.
///
/// ```
/// let swap = matfun::sparse::Csr::new(&[0, 1, 2], &[1, 0], &[1.0, 1.0])?;
/// let y = matfun::exp_action(&swap, 1.0, &[1.0, 0.0])?;
/// assert!((y[1] - 1.0_f64.sinh()).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Csr<'a, T, I = usize> {
    lines: Compressed<'a, T, I>,
    properties: Properties,
}

impl<'a, T: Number, I: Copy + Sync + TryInto<usize>> Csr<'a, T, I> {
    /// Checks the slices and finds the matrix's [`Properties`], for the cost of some ten products.
    /// Its size is one less than the number of starts.
    ///
    /// Fails if the starts fall, a length or a column is out of range, or a value is not finite.
    pub fn new(starts: &'a [I], columns: &'a [I], values: &'a [T]) -> Result<Self, Error> {
        let first = starts.first().map(|&start| index(start));
        if first != Some(0) || !starts.iter().map(|&start| index(start)).is_sorted() {
            return Err(Error::Parameter(
                "the starts of the rows must begin with 0 and never fall",
            ));
        }
        let n = starts.len() - 1;
        check_length(index(starts[n]), 1, columns.len())?;
        check_length(index(starts[n]), 1, values.len())?;
        if columns.iter().any(|&column| index(column) >= n) {
            return Err(Error::Parameter(
                "a column index is outside the square matrix",
            ));
        }
        let lines = Compressed {
            starts,
            counts: None,
            indices: columns,
            values,
        };
        let properties = lines.survey()?;
        Ok(Self { lines, properties })
    }
}

impl<T: Number, I: Copy + Sync + TryInto<usize>> Operator for Csr<'_, T, I> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.lines.starts.len() - 1
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.multiply(0, x, y);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.lines.scatter(x, y, T::conjugated);
        true
    }

    fn properties(&self) -> Result<Properties, Error> {
        Ok(self.properties)
    }

    fn by_rows(&self) -> Option<&dyn Rows<T>> {
        Some(self)
    }

    fn stored_entries(&self) -> Option<usize> {
        Some(self.lines.values.len())
    }

    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
        self.lines.visit(visit);
    }
}

impl<T: Number, I: Copy + Sync + TryInto<usize>> Rows<T> for Csr<'_, T, I> {
    fn multiply(&self, first: usize, x: &[T], y: &mut [T]) {
        self.lines.gather(first, x, y, |value| value);
    }

    fn multiply_panel(&self, first: usize, x: &[[T; PANEL]], y: &mut [[T; PANEL]]) {
        self.lines.gather_panel(first, x, y);
    }
}

/// The rows of a matrix M.
#[derive(Clone, Copy, Debug)]
pub struct Compressed<'a, T, I> {
    pub starts: &'a [I],
    /// The length of each row, if there are gaps between them.
    pub counts: Option<&'a [I]>,
    pub indices: &'a [I],
    pub values: &'a [T],
}

/// A negative one is out of every range.
#[inline(always)]
fn index(value: impl TryInto<usize>) -> usize {
    value.try_into().unwrap_or(usize::MAX)
}

impl<T: Number, I: Copy + TryInto<usize>> Compressed<'_, T, I> {
    #[inline(always)]
    fn row(&self, row: usize) -> (&[I], &[T]) {
        let start = index(self.starts[row]);
        let end = match self.counts {
            Some(counts) => start + index(counts[row]),
            None => index(self.starts[row + 1]),
        };
        (&self.indices[start..end], &self.values[start..end])
    }

    #[inline(always)]
    fn entries(&self, row: usize) -> impl Iterator<Item = (usize, T)> {
        let (indices, values) = self.row(row);
        indices
            .iter()
            .zip(values)
            .map(|(&at, &value)| (index(at), value))
    }

    /// The entries of M·x from `first` on, with each value changed.
    pub fn gather(&self, first: usize, x: &[T], y: &mut [T], change: impl Fn(T) -> T) {
        for (row, y) in (first..).zip(y) {
            let (indices, values) = self.row(row);
            let sum = |length: usize| {
                let terms = indices[..length].iter().zip(&values[..length]);
                terms.fold(T::zero(), |sum, (&at, &value)| {
                    sum + change(value) * x[index(at)]
                })
            };
            // The rows of common stencils are unrolled, as a loop this short costs as much as its terms.
            *y = match indices.len() {
                3 => sum(3),
                5 => sum(5),
                7 => sum(7),
                length => sum(length),
            };
        }
    }

    /// The rows of M·X from `first` on.
    pub fn gather_panel(&self, first: usize, x: &[[T; PANEL]], y: &mut [[T; PANEL]]) {
        let lines = self;
        dispatch(PanelProduct { lines, first, x, y });
    }

    pub fn visit(&self, visit: &mut dyn FnMut(usize, usize, T)) {
        for row in 0..self.starts.len() - 1 {
            (self.entries(row)).for_each(|(column, value)| visit(row, column, value));
        }
    }

    /// y ← Mᵀ·x, with each value changed.
    pub fn scatter(&self, x: &[T], y: &mut [T], change: impl Fn(T) -> T) {
        y.fill(T::zero());
        for (row, &x) in x.iter().enumerate() {
            self.entries(row)
                .for_each(|(at, value)| y[at] += change(value) * x);
        }
    }

    /// Those of M, which are also those of Mᵀ.
    pub fn survey(&self) -> Result<Properties, Error> {
        let n = self.starts.len() - 1;
        let sorted = (0..n).all(|row| self.entries(row).is_sorted_by(|a, b| a.0 < b.0));
        survey(
            n,
            |row| self.entries(row).map(|(at, value)| (at, value.to_wide())),
            |row, column| {
                let (indices, values) = sorted.then(|| self.row(row))?;
                let found = indices.binary_search_by_key(&column, |&at| index(at));
                Some(values[found.ok()?].to_wide())
            },
        )
    }
}

struct PanelProduct<'a, T, I> {
    lines: &'a Compressed<'a, T, I>,
    first: usize,
    x: &'a [[T; PANEL]],
    y: &'a mut [[T; PANEL]],
}

impl<T: Number, I: Copy + TryInto<usize>> Kernel<f64> for PanelProduct<'_, T, I> {
    type Output = ();

    #[inline(always)]
    fn run<S: InstructionSet<Real = f64>>(self) {
        for (row, y) in (self.first..).zip(self.y) {
            let ((indices, values), mut sums) = (self.lines.row(row), [T::zero(); PANEL]);
            for (&at, &value) in indices.iter().zip(values) {
                let x = &self.x[index(at)];
                for lane in 0..PANEL {
                    sums[lane] += value * x[lane];
                }
            }
            *y = sums;
        }
    }
}
