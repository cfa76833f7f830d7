//! Dense matrices as operators.

use super::survey::survey;
use super::{Operator, Properties};
use crate::api::Input;
use crate::api::matrix::size;
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use crate::base::{Error, Order};
use crate::sparse::number::{Arithmetic, Number};

impl<A: Input<Scalar: Number>> Operator for A {
    type Scalar = A::Scalar;

    fn size(&self) -> usize {
        self.dimensions().0
    }

    fn apply(&self, x: &[A::Scalar], y: &mut [A::Scalar]) {
        multiply(self, false, x, y, |value| value);
    }

    fn apply_adjoint(&self, x: &[A::Scalar], y: &mut [A::Scalar]) -> bool {
        multiply(self, true, x, y, Arithmetic::conjugated);
        true
    }

    fn properties(&self) -> Result<Properties, Error> {
        let (n, entry) = (size(self)?, |row, column| self.entry(row, column).to_wide());
        survey(
            n,
            |row| (0..n).map(move |column| (column, entry(row, column))),
            |row, column| Some(entry(row, column)),
        )
    }

    fn stored_entries(&self) -> Option<usize> {
        Some(self.size().saturating_mul(self.size()))
    }

    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, A::Scalar)) {
        for row in 0..self.size() {
            (0..self.size()).for_each(|column| visit(row, column, self.entry(row, column)));
        }
    }
}

/// y ← A·x or Aᵀ·x, with each entry changed, along the memory.
fn multiply<T: Number>(
    a: &(impl Input<Scalar = T> + ?Sized),
    transposed: bool,
    x: &[T],
    y: &mut [T],
    change: impl Fn(T) -> T,
) {
    y.fill(T::zero());
    match a.packed() {
        Some((order, entries)) => {
            let by_rows = (order == Order::RowMajor) != transposed;
            dispatch(Packed {
                entries,
                by_rows,
                x,
                y,
                change,
            });
        }
        None => {
            for (j, &x) in x.iter().enumerate() {
                for (i, y) in y.iter_mut().enumerate() {
                    *y += change(if transposed {
                        a.entry(j, i)
                    } else {
                        a.entry(i, j)
                    }) * x;
                }
            }
        }
    }
}

/// Independent partial sums, which fill two wide vectors.
const LANES: usize = 16;

struct Packed<'a, T, C> {
    entries: &'a [T],
    by_rows: bool,
    x: &'a [T],
    y: &'a mut [T],
    change: C,
}

impl<T: Number, C: Fn(T) -> T> Kernel<f64> for Packed<'_, T, C> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        let Self {
            entries,
            by_rows,
            x,
            y,
            change,
        } = self;
        for (index, line) in entries.chunks(x.len().max(1)).enumerate() {
            if !by_rows {
                for (y, &entry) in y.iter_mut().zip(line) {
                    *y += change(entry) * x[index];
                }
                continue;
            }
            let ((line, rest), (x, x_rest)) = (line.as_chunks::<LANES>(), x.as_chunks::<LANES>());
            let mut sums = [T::zero(); LANES];
            for (line, x) in line.iter().zip(x) {
                for lane in 0..LANES {
                    sums[lane] += change(line[lane]) * x[lane];
                }
            }
            for (&entry, &x) in rest.iter().zip(x_rest) {
                y[index] += change(entry) * x;
            }
            y[index] += sums.into_iter().fold(T::zero(), |sum, part| sum + part);
        }
    }
}
