//! The exponential with its Gramian, for each matrix of a stack.

use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::any_order::Entry;
use crate::dense::borrow;
use crate::errors::tolerated;
use crate::request::{Settings, Variation::Principal, options};
use crate::stack::{Array, Stack, read, with_type_of, write};

/// There is a time for each matrix.
#[pyfunction]
pub fn gramian(
    py: Python,
    a: Array,
    q: Array,
    times: Array,
    results: (Bound<PyUntypedArray>, Bound<PyUntypedArray>),
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (options, exp, integral) = (options(settings)?, &results.0, &results.1);
    let stack = Stack::square(a)?.tolerating(tolerated(errors, Principal)?);
    with_type_of!(a, T => {
        borrow!(a: T, q: T, times: f64 => exp: T, integral: T);
        let mut workspace = options.workspace();
        stack.one_by_one(py, &mut |part| {
            let (a, q) = (stack.view(part.of(a))?, stack.view(part.of(q))?);
            let (exp, integral) = (part.of_mut(exp), part.of_mut(integral));
            let (mut first, mut second) = (stack.view_mut(exp)?, stack.view_mut(integral)?);
            let outcome = workspace.gramian_into(&a, &q, part.of(times)[0], &mut first, &mut second);
            if outcome.is_err() {
                exp.fill(<T as Entry>::NAN);
                integral.fill(<T as Entry>::NAN);
            }
            outcome.map(drop)
        })
    })
}
