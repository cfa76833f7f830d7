//! Dense matrices as operators.

use super::survey::survey;
use super::{Operator, Properties};
use crate::api::Input;
use crate::api::matrix::size;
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
    let n = x.len().max(1);
    y.fill(T::zero());
    match a.packed() {
        Some((order, entries)) if (order == Order::RowMajor) != transposed => {
            for (y, row) in y.iter_mut().zip(entries.chunks(n)) {
                *y = (row.iter().zip(x)).fold(T::zero(), |sum, (&a, &x)| sum + change(a) * x);
            }
        }
        Some((_, entries)) => {
            for (&x, column) in x.iter().zip(entries.chunks(n)) {
                (y.iter_mut().zip(column)).for_each(|(y, &a)| *y += change(a) * x);
            }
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
