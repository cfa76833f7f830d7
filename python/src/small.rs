//! A short way for one small matrix, where converting and borrowing would take longer than the function.

use matfun::{BatchError, Complex, Function, Matrix, Options, Order, View, ViewMut};
use numpy::{Element, PyArray1, PyArray2, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::any_order::{Entry, alone, derivative, in_workspace};
use crate::errors::tolerated;
use crate::guard::guarded;
use crate::request::{Named, Settings, Variation, options, request};

const LARGEST: usize = 16;
/// Up to this size a batch has a matrix in each SIMD lane.
const LARGEST_IN_LANES: usize = 6;

/// Returns the imaginary part, if a real matrix has a principal value with one.
///
/// SciPy promises that exp of a matrix is the same alone as in a stack, where small ones take another kernel.
pub fn of_one<T: Entry>(
    options: &Options,
    (function, variation): (Function, Variation),
    n: usize,
    a: &[T],
    out: &mut [T],
) -> Result<Option<Matrix<T>>, BatchError> {
    match function {
        Function::Exp if n <= LARGEST_IN_LANES => options.evaluate_batch(n, a, function, out)?,
        Function::Log | Function::Sqrt | Function::Power(_) | Function::Root(_)
            if variation != Variation::Real =>
        {
            let outcome = in_workspace(options, n, |workspace| {
                let (a, real) = (
                    View::new(n, n, Order::RowMajor, a),
                    ViewMut::new(n, n, Order::RowMajor, out),
                );
                workspace.parts_into(&a?, function, &mut real?)
            });
            return alone(outcome, out);
        }
        _ => derivative(options, function, n, a, &[], out)?,
    }
    Ok(None)
}

/// X + iY.
pub fn joined<'py, T: Entry>(
    py: Python<'py>,
    n: usize,
    x: &[T],
    y: &[T],
) -> PyResult<Bound<'py, PyAny>>
where
    Complex<T::Real>: Element,
{
    let entries = x
        .iter()
        .zip(y)
        .map(|(x, y)| Complex::new(x.re() - y.im(), x.im() + y.re()));
    Ok(PyArray1::from_iter(py, entries).reshape([n, n])?.into_any())
}

/// f(A), if A is a plain array of a working type in C order, and has a result. Otherwise the usual way
/// converts it, or names the fault.
#[pyfunction]
pub fn evaluate_small<'py>(
    named: Named,
    a: &Bound<'py, PyAny>,
    settings: Settings,
    errors: &str,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    tolerated(errors, Variation::Principal)?;
    let Ok(a) = a.cast_exact::<PyUntypedArray>() else {
        return Ok(None);
    };
    if !matches!(*a.shape(), [n @ 1..=LARGEST, columns] if n == columns) || !a.is_c_contiguous() {
        return Ok(None);
    }
    if named.0 == "unitary" {
        let options = options(settings)?;
        return guarded(|| {
            unitary::<Complex<f64>>(a, &options).or_else(|| unitary::<Complex<f32>>(a, &options))
        });
    }
    let (function, variation, options) = request(named, settings)?;
    let function = (function, variation);
    guarded(|| {
        (of_type::<f64>(a, function, &options))
            .or_else(|| of_type::<Complex<f64>>(a, function, &options))
            .or_else(|| of_type::<f32>(a, function, &options))
            .or_else(|| of_type::<Complex<f32>>(a, function, &options))
    })
}

fn of_type<'py, T: Entry + Element>(
    a: &Bound<'py, PyUntypedArray>,
    function: (Function, Variation),
    options: &Options,
) -> Option<Bound<'py, PyAny>>
where
    Complex<T::Real>: Element,
{
    let py = a.py();
    on_entries::<T>(a, |n, entries, room| {
        let imaginary = of_one(options, function, n, entries, room).ok()?;
        imaginary
            .map(|part| joined(py, n, room, part.as_slice()))
            .transpose()
            .ok()
    })
}

fn unitary<'py, T: Entry<Complex = T> + Element>(
    h: &Bound<'py, PyUntypedArray>,
    options: &Options,
) -> Option<Bound<'py, PyAny>> {
    on_entries::<T>(h, |n, entries, room| {
        let (h, mut result) = (
            View::new(n, n, Order::RowMajor, entries).ok()?,
            ViewMut::new(n, n, Order::RowMajor, room).ok()?,
        );
        in_workspace(options, n, |workspace| {
            workspace.unitary_into(&h, None, &mut result)
        })
        .ok()
        .map(|_| None)
    })
}

/// `work` fills a new array, or returns another in its place.
fn on_entries<'py, T: Element>(
    a: &Bound<'py, PyUntypedArray>,
    work: impl FnOnce(usize, &[T], &mut [T]) -> Option<Option<Bound<'py, PyAny>>>,
) -> Option<Bound<'py, PyAny>> {
    let (a, n) = (a.cast::<PyArray2<T>>().ok()?, a.shape()[0]);
    if !a.data().is_aligned() {
        return None;
    }
    let result = PyArray2::<T>::zeros(a.py(), [n, n], false);
    // SAFETY: no Python runs while A is read, as the GIL is held, and nothing else knows the result.
    let (entries, room) = unsafe { (a.as_slice().ok()?, result.as_slice_mut().ok()?) };
    Some(work(n, entries, room)?.unwrap_or(result.into_any()))
}
