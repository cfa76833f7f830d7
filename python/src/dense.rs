//! The functions of dense matrices. Each writes into arrays that the caller has allocated.

use matfun::{Complex, Error, Scalar};
use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::any_order::{alone, in_workspace, zeros};
use crate::errors::{exception, is_of_the_matrix, is_out_of_range, tolerated};
use crate::guard::{call_back, guarded};
use crate::operation::Operation;
use crate::request::{Named, Settings, Variation::Principal, options, refusal, request, split};
use crate::small::{joined, of_one};
use crate::stack::{Array, Stack, read, with_type_of, write};

/// Names the entries of inputs and of outputs, for as long as the enclosing block lasts.
macro_rules! borrow {
    ($($input:ident: $from:ty),* => $($output:ident: $to:ty),*) => {
        $(let $input = read::<$from>($input)?;
        let $input = $input.as_slice()?;)*
        $(let mut $output = write::<$to>($output)?;
        let $output = $output.as_slice_mut()?;)*
    };
}
pub(crate) use borrow;

/// If one real matrix has a complex result, that is returned in place of being written.
#[pyfunction]
pub fn evaluate<'py>(
    py: Python<'py>,
    named: Named,
    a: Array,
    out: Array,
    settings: Settings,
    errors: &str,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (function, variation, options) = request(named, settings)?;
    let stack = Stack::square(a)?.tolerating(tolerated(errors, variation)?);
    with_type_of!(a, T => {
        borrow!(a: T => out: T);
        let (n, mut imaginary) = (stack.rows, None);
        stack.in_parts(py, &mut |part| match stack.is_one_matrix() {
            true => of_one(&options, (function, variation), n, a, out).map(|part| imaginary = part),
            false => options.evaluate_batch(n, part.of(a), function, part.of_mut(out)),
        })?;
        imaginary.map(|part| joined(py, n, out, part.as_slice())).transpose()
    })
}

/// The derivative in these directions, or without any the value. A member that is out of range is NaN, and
/// so is one outside the function's domain unless that is to be checked.
#[pyfunction]
pub fn any_order(
    py: Python,
    named: Named,
    a: Array,
    directions: Vec<Bound<PyUntypedArray>>,
    out: Array,
    settings: Settings,
    checks_domain: bool,
) -> PyResult<()> {
    let operation = Operation::new(named).map_err(|error| refusal(error, named))?;
    let (options, stack) = (options(settings)?, Stack::new(a)?);
    let stack = if matches!(operation, Operation::Turn) {
        stack.in_pairs()
    } else {
        stack
    };
    let stack = stack.tolerating(if checks_domain {
        is_out_of_range
    } else {
        is_of_the_matrix
    });
    with_type_of!(a, T => {
        borrow!(a: T => out: T);
        let borrowed = (directions.iter().map(read::<T>)).collect::<PyResult<Vec<_>>>()?;
        let directions = (borrowed.iter().map(|e| e.as_slice())).collect::<Result<Vec<_>, _>>()?;
        stack.in_parts(py, &mut |part| {
            let directions: Vec<_> = directions.iter().map(|e| part.of(e)).collect();
            let (a, out) = (part.of(a), part.of_mut(out));
            operation.run(&options, [stack.rows, stack.columns], a, &directions, out)
        })
    })
}

/// For the functions with several results, which lie side by side for each matrix.
#[pyfunction]
pub fn several(
    py: Python,
    named: Named,
    a: Array,
    out: Array,
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (name, variation) = split(named.0);
    let variation = variation.map_err(|error| refusal(error, named))?;
    let (named, options) = ((name, named.1), variation.of(options(settings)?));
    let stack = Stack::square(a)?.tolerating(tolerated(errors, variation)?);
    let n = stack.rows;
    with_type_of!(a, T => {
        borrow!(a: T => out: T);
        stack.in_parts(py, &mut |part| {
            let (a, out) = (part.of(a), part.of_mut(out));
            match named {
                ("sin_cos", _) => options.sin_cos_batch(n, a, out),
                ("sinh_cosh", _) => options.sinh_cosh_batch(n, a, out),
                ("wave", Some(time)) => options.wave_batch(n, a, time, out),
                ("phi", Some(order)) => options.phi_batch(n, a, order as usize + 1, out),
                ("sqrt_and_inverse", _) => {
                    let (mut roots, mut inverses) = (zeros(a.len())?, zeros(a.len())?);
                    let outcome = options.sqrt_and_inverse_batch(n, a, &mut roots, &mut inverses);
                    let length = (n * n).max(1);
                    let pairs = roots.chunks(length).zip(inverses.chunks(length));
                    let results = out.chunks_mut(length).zip(pairs.flat_map(<[_; 2]>::from));
                    results.for_each(|(out, result)| out.copy_from_slice(result));
                    outcome
                }
                _ => Err(Error::Parameter("this function has only one result").into()),
            }
        })
    })
}

#[pyfunction]
pub fn unitary(
    py: Python,
    spectrum: Option<(f64, f64)>,
    h: Array,
    out: Array,
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (options, stack) = (
        options(settings)?,
        Stack::square(h)?.tolerating(tolerated(errors, Principal)?),
    );
    with_type_of!(h, T => {
        borrow!(h: T => out: <T as Scalar>::Complex);
        stack.in_parts(py, &mut |part| {
            let spectrum = spectrum.map(|(low, high)| low..=high);
            let (n, h, out) = (stack.rows, part.of(h), part.of_mut(out));
            if !stack.is_one_matrix() {
                return options.unitary_batch(n, h, spectrum, out);
            }
            let outcome = in_workspace(&options, n, |workspace| {
                workspace.unitary_into(&stack.view(h)?, spectrum, &mut stack.view_mut(out)?)
            });
            alone(outcome, out).map(drop)
        })
    })
}

/// The values and the derivatives, or without a place for the values the adjoints.
#[pyfunction]
pub fn derivative(
    py: Python,
    named: Named,
    a: Array,
    e: Array,
    results: (Option<Bound<PyUntypedArray>>, Bound<PyUntypedArray>),
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (function, _, options) = request(named, settings)?;
    let stack = Stack::square(a)?.tolerating(tolerated(errors, Principal)?);
    let (n, values, out) = (stack.rows, results.0.as_ref(), &results.1);
    with_type_of!(a, T => {
        borrow!(a: T, e: T => out: T);
        let Some(values) = values else {
            return stack.in_parts(py, &mut |part| {
                options.adjoint_batch(n, part.of(a), function, part.of(e), part.of_mut(out))
            });
        };
        borrow!(=> values: T);
        stack.in_parts(py, &mut |part| {
            let (values, out) = (part.of_mut(values), part.of_mut(out));
            options.frechet_batch(n, part.of(a), function, part.of(e), values, out)
        })
    })
}

#[pyfunction]
pub fn polar(py: Python, a: Array, out: Array, settings: Settings, errors: &str) -> PyResult<()> {
    let (options, stack) = (
        options(settings)?,
        Stack::new(a)?.tolerating(tolerated(errors, Principal)?),
    );
    with_type_of!(a, T => {
        borrow!(a: T => out: T);
        stack.in_parts(py, &mut |part| {
            options.polar_batch(stack.rows, stack.columns, part.of(a), part.of_mut(out))
        })
    })
}

/// In double precision, like the two below. Here and in the next, a member that fails is left as it is.
#[pyfunction]
pub fn condition(
    py: Python,
    named: Named,
    a: Array,
    out: Array,
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (function, _, options) = request(named, settings)?;
    let stack = Stack::square(a)?.tolerating(tolerated(errors, Principal)?);
    with_type_of!(a, T in [f64, Complex<f64>] => {
        borrow!(a: T => out: f64);
        stack.one_by_one(py, &mut |part| {
            part.of_mut(out)[0] = options.condition(&stack.view(part.of(a))?, function)?;
            Ok(())
        })
    })
}

/// The Kronecker form of the derivative, or its transpose.
#[pyfunction]
pub fn kronecker(
    py: Python,
    named: Named,
    a: Array,
    out: Array,
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (function, _, options) = request(named, settings)?;
    let stack = Stack::square(a)?.tolerating(tolerated(errors, Principal)?);
    with_type_of!(a, T in [f64, Complex<f64>] => {
        borrow!(a: T => out: T);
        stack.one_by_one(py, &mut |part| {
            let form = options.derivative(&stack.view(part.of(a))?, function)?.kronecker()?;
            part.of_mut(out).copy_from_slice(form.as_slice());
            Ok(())
        })
    })
}

/// For one complex matrix. `derivatives(z, k)` is the k-th derivative at z.
#[pyfunction]
pub fn analytic(
    py: Python,
    derivatives: Py<PyAny>,
    a: Array,
    out: Array,
    settings: Settings,
) -> PyResult<()> {
    let (options, stack) = (options(settings)?, Stack::square(a)?);
    borrow!(a: Complex<f64> => out: Complex<f64>);
    let derivative = |z, order| call_back(|py| derivatives.call1(py, (z, order))?.extract(py));
    let work = || {
        let (a, mut out) = (stack.view(a)?, stack.view_mut(out)?);
        (options.workspace().analytic_into(&a, derivative, &mut out)).map(drop)
    };
    py.detach(|| guarded(work))?
        .map_err(|error| exception(error, &[]))
}
