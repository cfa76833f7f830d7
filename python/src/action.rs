//! f(tA)·V for a dense, a sparse or a matrix-free A, in double precision.

use std::marker::PhantomData;

use matfun::sparse::{Csr, Number, Operator};
use matfun::{Complex, Error, Function, Options, Order, View};
use numpy::{Element, PyArray1, PyUntypedArray};
use pyo3::prelude::*;

use crate::dense::borrow;
use crate::errors::exception;
use crate::guard::{call_back, guarded, watch_signals};
use crate::request::{Named, Settings, function, options};
use crate::stack::{Array, Stack, read, with_type_of, write};

type Owned<'py> = Bound<'py, PyUntypedArray>;

#[derive(FromPyObject)]
pub enum Operand<'py> {
    Dense(Owned<'py>),
    /// The starts of the rows, the columns and the values.
    Compressed(Owned<'py>, Owned<'py>, Owned<'py>),
    /// `product(x, adjoint)` gives A·x or Aᴴ·x, or `None` if there is no adjoint.
    Product(Py<PyAny>),
}

struct Callable<T> {
    size: usize,
    product: Py<PyAny>,
    scalar: PhantomData<T>,
}

impl<T: Number + Element> Callable<T> {
    fn multiply(&self, x: &[T], y: &mut [T], adjoint: bool) -> bool {
        call_back(|py| {
            let image = self
                .product
                .bind(py)
                .call1((PyArray1::from_slice(py, x), adjoint))?;
            if !image.is_none() {
                y.copy_from_slice(read::<T>(image.cast()?)?.as_slice()?);
            }
            Ok(!image.is_none())
        })
    }
}

impl<T: Number + Element> Operator for Callable<T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.size
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.multiply(x, y, false);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.multiply(x, y, true)
    }
}

struct Job<'a, T> {
    options: Options,
    /// `None` for the sum of φ functions, which has one time and one column of results.
    function: Option<Function>,
    times: &'a [f64],
    v: View<'a, T>,
    /// For each time, the columns one after the other.
    out: &'a mut [T],
}

impl<T: Number + Element> Job<'_, T> {
    fn run<A: Operator<Scalar = T>>(
        self,
        py: Python,
        make: impl FnOnce() -> Result<A, Error> + Send,
    ) -> PyResult<()> {
        let work = || {
            let a = make()?;
            let Some(function) = self.function else {
                self.out
                    .copy_from_slice(&self.options.phi_action(&a, self.times[0], &self.v)?.0);
                return Ok(());
            };
            let (results, _) = self
                .options
                .action_grid(&a, function, self.times, &self.v)?;
            let entries = results.iter().flat_map(|result| result.as_slice());
            self.out
                .iter_mut()
                .zip(entries)
                .for_each(|(out, &entry)| *out = entry);
            Ok(())
        };
        py.detach(|| guarded(work))?
            .map_err(|error| exception(error, &[]))
    }
}

#[pyfunction]
pub fn action(
    py: Python,
    named: Option<Named>,
    a: Operand,
    times: Vec<f64>,
    v: Array,
    out: Array,
    settings: Settings,
) -> PyResult<()> {
    let (function, stack) = (named.map(function).transpose()?, Stack::new(v)?);
    let options = options(settings)?.progress(|_| watch_signals());
    with_type_of!(v, T in [f64, Complex<f64>] => {
        borrow!(v: T => out: T);
        let v = stack.view(v).map_err(|error| exception(error, &[]))?;
        let job = Job { options, function, times: &times, v, out };
        apply(py, a, stack.rows, job)
    })
}

fn apply<T: Number + Element>(py: Python, a: Operand, size: usize, job: Job<T>) -> PyResult<()> {
    match a {
        Operand::Dense(a) => {
            let a = read::<T>(&a)?;
            let a = a.as_slice()?;
            job.run(py, || View::new(size, size, Order::RowMajor, a))
        }
        Operand::Compressed(starts, columns, values) => {
            let (starts, columns, values) = (&starts, &columns, &values);
            with_type_of!(starts, I in [i32, i64] => {
                borrow!(starts: I, columns: I, values: T =>);
                job.run(py, || Csr::new(starts, columns, values))
            })
        }
        Operand::Product(product) => job.run(py, || {
            Ok(Callable {
                size,
                product,
                scalar: PhantomData,
            })
        }),
    }
}
