//! Arrays of shape (…, rows, columns), worked on a part at a time.

use std::ops::Range;
use std::sync::LazyLock;
use std::thread::available_parallelism;

use matfun::{BatchError, Error, Order, Scalar, View, ViewMut};
use numpy::{
    Element, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyReadwriteArrayDyn, PyUntypedArray,
    PyUntypedArrayMethods,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{Tolerated, exception, first_refusal};
use crate::guard::{guarded, watch_signals};

/// The work for each core between two looks for Ctrl-C, as the sum of n³ over the matrices.
const WORK_OF_A_PART: usize = 1 << 22;
/// A matrix counts for at least this much.
const LEAST_WORK: usize = 64;
/// Up to this many entries, handing the GIL over would take longer than the work.
const MOST_WITH_THE_GIL: usize = 64;

pub type Array<'a, 'py> = &'a Bound<'py, PyUntypedArray>;

/// Evaluates the body with `T` as the type of the array's entries.
macro_rules! with_type_of {
    ($array:ident, $T:ident => $body:expr) => {
        $crate::stack::with_type_of!($array, $T in [f64, f32, matfun::Complex<f64>, matfun::Complex<f32>] => $body)
    };
    ($array:ident, $T:ident in [$($scalar:ty),*] => $body:expr) => {
        $(if $array.is_instance_of::<numpy::PyArrayDyn<$scalar>>() {
            type $T = $scalar;
            $body
        } else)* {
            Err(pyo3::exceptions::PyValueError::new_err("the array's type is not supported"))
        }
    };
}
pub(crate) use with_type_of;

fn typed<'a, 'py, T: Element>(array: Array<'a, 'py>) -> PyResult<&'a Bound<'py, PyArrayDyn<T>>> {
    match array.is_c_contiguous() {
        true => Ok(array.cast()?),
        false => Err(PyValueError::new_err("the array is not in C order")),
    }
}

pub fn read<'py, T: Element>(array: Array<'_, 'py>) -> PyResult<PyReadonlyArrayDyn<'py, T>> {
    Ok(typed(array)?.try_readonly()?)
}

pub fn write<'py, T: Element>(array: Array<'_, 'py>) -> PyResult<PyReadwriteArrayDyn<'py, T>> {
    Ok(typed(array)?.try_readwrite()?)
}

/// The shape of the first input.
#[derive(Clone, Copy)]
pub struct Stack<'a> {
    leading: &'a [usize],
    pub rows: usize,
    pub columns: usize,
    is_tolerated: Tolerated,
}

/// Some consecutive matrices of a stack.
pub struct Part {
    members: Range<usize>,
    count: usize,
}

impl Part {
    /// Their share of an array that has the same number of entries for each matrix.
    fn range(&self, length: usize) -> Range<usize> {
        let each = length / self.count;
        self.members.start * each..self.members.end * each
    }

    pub fn of<'e, T>(&self, entries: &'e [T]) -> &'e [T] {
        &entries[self.range(entries.len())]
    }

    pub fn of_mut<'e, T>(&self, entries: &'e mut [T]) -> &'e mut [T] {
        let range = self.range(entries.len());
        &mut entries[range]
    }
}

impl<'a> Stack<'a> {
    pub fn new(array: Array<'a, '_>) -> PyResult<Self> {
        match *array.shape() {
            [ref leading @ .., rows, columns] => Ok(Self {
                leading,
                rows,
                columns,
                is_tolerated: |_| false,
            }),
            _ => Err(PyValueError::new_err(
                "a matrix has at least two dimensions",
            )),
        }
    }

    pub fn square(array: Array<'a, '_>) -> PyResult<Self> {
        let stack @ Self { rows, columns, .. } = Self::new(array)?;
        (rows == columns)
            .then_some(stack)
            .ok_or_else(|| exception(Error::NotSquare { rows, columns }, &[]))
    }

    /// Goes on after members that fail in these ways. The work must leave NaN in their results.
    pub fn tolerating(self, is_tolerated: Tolerated) -> Self {
        Self {
            is_tolerated,
            ..self
        }
    }

    /// Takes the last of the leading axes as part of a member.
    pub fn in_pairs(self) -> Self {
        let leading = self
            .leading
            .split_last()
            .map_or(self.leading, |(_, rest)| rest);
        Self { leading, ..self }
    }

    pub fn without_gil<O: Send>(self, py: Python, work: impl FnOnce() -> O + Send) -> O {
        match self.leading.iter().product::<usize>() * self.rows * self.columns > MOST_WITH_THE_GIL
        {
            true => py.detach(work),
            false => work(),
        }
    }

    pub fn is_one_matrix(self) -> bool {
        self.leading.is_empty()
    }

    pub fn view<T: Scalar>(self, entries: &[T]) -> Result<View<'_, T>, Error> {
        View::new(self.rows, self.columns, Order::RowMajor, entries)
    }

    pub fn view_mut<T: Scalar>(self, entries: &mut [T]) -> Result<ViewMut<'_, T>, Error> {
        ViewMut::new(self.rows, self.columns, Order::RowMajor, entries)
    }

    /// Runs a call for batches on each part, without the GIL.
    pub fn in_parts(
        self,
        py: Python,
        work: &mut (dyn FnMut(Part) -> Result<(), BatchError> + Send),
    ) -> PyResult<()> {
        static CORES: LazyLock<usize> =
            LazyLock::new(|| available_parallelism().map_or(1, usize::from));
        let each = (self.rows * self.columns)
            .saturating_mul(self.rows.min(self.columns))
            .max(LEAST_WORK);
        let (count, cores) = (
            self.leading.iter().product(),
            if self.is_one_matrix() { 1 } else { *CORES },
        );
        let length = (WORK_OF_A_PART * cores / each).max(1);
        for first in (0..count).step_by(length) {
            let members = first..count.min(first + length);
            let work = || guarded(|| work(Part { members, count }));
            let outcome = self.without_gil(py, work);
            if let Some((index, error)) = first_refusal(outcome?, self.is_tolerated) {
                let member = index.map_or(Vec::new(), |index| self.place(first + index));
                return Err(exception(error, &member));
            }
            py.check_signals()?;
        }
        Ok(())
    }

    /// The same for a call that takes one matrix.
    pub fn one_by_one(
        self,
        py: Python,
        work: &mut (dyn FnMut(Part) -> Result<(), Error> + Send),
    ) -> PyResult<()> {
        self.in_parts(py, &mut |Part { members, count }| {
            members.enumerate().try_for_each(|(index, member)| {
                if index > 0 {
                    watch_signals();
                }
                let members = member..member + 1;
                match work(Part { members, count }) {
                    Err(error) if !(self.is_tolerated)(error) => {
                        Err(BatchError::Members(vec![(index, error)]))
                    }
                    _ => Ok(()),
                }
            })
        })
    }

    /// The indices of the matrix with this number.
    fn place(self, mut index: usize) -> Vec<usize> {
        let mut member = self.leading.to_vec();
        for place in member.iter_mut().rev() {
            (*place, index) = (index % *place, index / *place);
        }
        member
    }
}
