//! The functions of an operator, in double precision.

use std::sync::Mutex;

use matfun::sparse::{self, Csr, Number, Operator, Report};
use matfun::{Complex, Error, Function, Matrix, Method, Options, Order, View};
use numpy::{Element, PyArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::dense::borrow;
use crate::errors::exception;
use crate::guard::{guarded, watch_signals};
use crate::operand::{Lent, OWN_FUNCTION, Operand, Owned, with_operator};
use crate::request::{Settings, options, request};
use crate::stack::{Array, Stack, read, with_type_of};

/// A function by its name and parameter, or by `derivatives(z, k)`.
#[derive(FromPyObject)]
pub enum Chosen {
    Named(String, Option<f64>),
    Own(Py<PyAny>),
}

/// The function, the tolerance with the threads, and the method.
#[derive(FromPyObject)]
pub struct Call(Chosen, Settings, Option<String>);

impl Call {
    fn parse(&self, py: Python) -> PyResult<(Function, Options, Option<Lent>)> {
        let mut options = options(self.1)?.progress(|_| watch_signals());
        if let Some(name) = &self.2 {
            let refusal = |error| PyValueError::new_err(format!("{error}, not {name}"));
            options = options.method(name.parse::<Method>().map_err(refusal)?);
        }
        Ok(match &self.0 {
            Chosen::Named(name, parameter) => {
                (request((name, *parameter), self.1)?.0, options, None)
            }
            Chosen::Own(derivatives) => (OWN_FUNCTION, options, Some(Lent::new(py, derivatives))),
        })
    }
}

/// The arrays of a result, each by columns, the real numbers that go with them, and what was done.
type Answer<T> = (Vec<Vec<T>>, Vec<f64>, Report);
type Converted<'py> = (
    Vec<Bound<'py, PyAny>>,
    Bound<'py, PyAny>,
    (&'static str, u64, u64, u64, f64),
);

fn finish<'py, T: Element>(
    py: Python<'py>,
    work: impl FnOnce() -> Result<Answer<T>, Error> + Send,
) -> PyResult<Converted<'py>> {
    let (arrays, reals, report) = py
        .detach(|| guarded(work))?
        .map_err(|error| exception(error, &[]))?;
    let arrays = arrays
        .into_iter()
        .map(|array| PyArray1::from_vec(py, array).into_any());
    let done = (
        report.method(),
        report.steps(),
        report.products(),
        report.solves(),
        report.error_estimate(),
    );
    Ok((
        arrays.collect(),
        PyArray1::from_vec(py, reals).into_any(),
        done,
    ))
}

struct Job<'a, T> {
    name: &'a str,
    function: Function,
    options: Options,
    times: &'a [f64],
    seed: u64,
    v: View<'a, T>,
    /// The gradient in the result.
    g: Option<View<'a, T>>,
    direction: Option<Csr<'a, T, i64>>,
}

impl<T: Number> Job<'_, T> {
    fn run(&self, a: &impl Operator<Scalar = T>) -> Result<Answer<T>, Error> {
        let Self {
            function,
            options,
            seed,
            ref v,
            ..
        } = *self;
        let time = self.times.first().copied().unwrap_or_default();
        Ok(match (self.name, &self.g, &self.direction) {
            (_, Some(g), _) => {
                let (found, report) = options.action_gradient(a, function, time, v, g)?;
                (
                    vec![found.vectors.into_vec(), found.entries],
                    vec![found.time],
                    report,
                )
            }
            (_, _, Some(e)) => {
                let (change, report) = options.derivative_action(a, function, time, e, v)?;
                (vec![change.into_vec()], vec![], report)
            }
            ("phi", ..) => {
                let (sum, report) = options.phi_action(a, time, v)?;
                (vec![sum], vec![], report)
            }
            ("normalised", ..) => {
                let ((unit, logarithm), report) =
                    options.normalised_action(a, function, time, v)?;
                (vec![unit], vec![logarithm], report)
            }
            ("trace", ..) => {
                let ((value, error), report) = options.trace(a, function, time, seed)?;
                (vec![vec![value]], vec![error], report)
            }
            ("diagonal", ..) => {
                let ((values, errors), report) = options.diagonal(a, function, time, seed)?;
                (vec![values], errors, report)
            }
            _ => {
                let (results, report) = options.action_grid(a, function, self.times, v)?;
                (
                    results.into_iter().map(Matrix::into_vec).collect(),
                    vec![],
                    report,
                )
            }
        })
    }
}

fn view<'a, T: Number>(array: Array, entries: &'a [T]) -> PyResult<View<'a, T>> {
    Stack::new(array)?
        .view(entries)
        .map_err(|error| exception(error, &[]))
}

/// `more` is empty, or holds the gradient in the result, or the starts, columns and values of a direction.
#[pyfunction]
pub fn on_operator<'py>(
    py: Python<'py>,
    job: (String, u64),
    call: Call,
    a: Operand,
    times: Vec<f64>,
    vectors: Array,
    more: Vec<Owned>,
) -> PyResult<Converted<'py>> {
    let ((function, options, _lent), size) = (call.parse(py)?, Stack::new(vectors)?.rows);
    with_type_of!(vectors, T in [f64, Complex<f64>] => {
        let (v, last) = (vectors, more.last().unwrap_or(vectors));
        borrow!(v: T, last: T =>);
        let indices = more.iter().take(more.len() / 3 * 2).map(read::<i64>).collect::<PyResult<Vec<_>>>()?;
        let direction = match &indices[..] {
            [starts, columns] => Some(Csr::new(starts.as_slice()?, columns.as_slice()?, last).map_err(|error| exception(error, &[]))?),
            _ => None,
        };
        let g = (more.len() == 1).then(|| view(&more[0], last)).transpose()?;
        let job = Job { name: &job.0, function, options, times: &times, seed: job.1, v: view(vectors, v)?, g, direction };
        with_operator!(a, size, T, make => finish(py, || job.run(&make()?)))
    })
}

trait Step<T>: Send {
    fn run(&mut self, v: View<T>, is_phi_sum: bool) -> Result<Answer<T>, Error>;
}

impl<A: Operator + Send> Step<A::Scalar> for sparse::Prepared<Box<A>> {
    fn run(&mut self, v: View<A::Scalar>, is_phi_sum: bool) -> Result<Answer<A::Scalar>, Error> {
        let y = if is_phi_sum {
            self.apply_phi(&v)?
        } else {
            self.apply(&v)?.into_vec()
        };
        Ok((vec![y], vec![], self.report()))
    }
}

/// It is a `Box<dyn Step<T>>`, for the type of the operator.
type AnyStep = Box<dyn std::any::Any + Send>;

#[pyclass(frozen)]
pub struct Prepared {
    step: Mutex<AnyStep>,
    call: Call,
    /// The arrays that the step reads. It is declared later, and so dropped later.
    _operand: Py<PyAny>,
}

#[pymethods]
impl Prepared {
    /// The operand must be a copy that nothing else can reach. `like` has the rows and the type of a vector.
    #[new]
    fn new(
        py: Python,
        call: Call,
        operand: Bound<PyAny>,
        time: f64,
        like: Array,
    ) -> PyResult<Self> {
        let ((function, options, _lent), size) = (call.parse(py)?, Stack::new(like)?.rows);
        let step = with_type_of!(like, T in [f64, Complex<f64>] => with_operator!(operand.extract::<Operand>()?, size, T, make => {
            let prepared = py.detach(|| guarded(|| options.prepare(Box::new(make()?), function, time)))?;
            let step: Box<dyn Step<T> + '_> = Box::new(prepared.map_err(|error| exception(error, &[]))?);
            // SAFETY: the step borrows only the entries of the operand's arrays. `_operand` keeps those alive for
            // longer, and no one else holds them, so they are neither written nor moved.
            let step: Box<dyn Step<T> + 'static> = unsafe { std::mem::transmute(step) };
            Ok(Box::new(step) as AnyStep)
        }))?;
        Ok(Self {
            step: Mutex::new(step),
            call,
            _operand: operand.unbind(),
        })
    }

    fn apply<'py>(
        &self,
        py: Python<'py>,
        vectors: Array,
        is_phi_sum: bool,
    ) -> PyResult<Converted<'py>> {
        let _lent = self.call.parse(py)?.2;
        let mut held = match self.step.try_lock() {
            Err(std::sync::TryLockError::WouldBlock) => {
                return Err(PyRuntimeError::new_err(
                    "a prepared function takes one product at a time",
                ));
            }
            Err(std::sync::TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Ok(held) => held,
        };
        with_type_of!(vectors, T in [f64, Complex<f64>] => {
            let step = held.downcast_mut::<Box<dyn Step<T>>>();
            let (step, v) = (step.ok_or_else(|| PyValueError::new_err("the vectors have another type than the operator"))?, vectors);
            borrow!(v: T =>);
            let v = view(vectors, v)?;
            finish(py, || step.run(v, is_phi_sum))
        })
    }
}
