//! A result with its proof, for each matrix of a stack.

use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::any_order::Entry;
use crate::dense::borrow;
use crate::errors::tolerated;
use crate::request::{Named, Settings, request};
use crate::stack::{Array, Stack, read, with_type_of, write};

/// The radii, given and found, have the shape and the type of the matrices.
#[pyfunction]
pub fn enclose(
    py: Python,
    named: Named,
    a: Array,
    radii: Option<Array>,
    results: (Bound<PyUntypedArray>, Bound<PyUntypedArray>),
    settings: Settings,
    errors: &str,
) -> PyResult<()> {
    let (function, variation, options) = request(named, settings)?;
    let stack = Stack::square(a)?.tolerating(tolerated(errors, variation)?);
    let (has_radii, around) = (radii.is_some(), radii.unwrap_or(a));
    let (midpoint, radius) = (&results.0, &results.1);
    with_type_of!(a, T => {
        borrow!(a: T, around: T => midpoint: T, radius: T);
        stack.one_by_one(py, &mut |part| {
            let (a, around) = (stack.view(part.of(a))?, stack.view(part.of(around))?);
            let (midpoint, radius) = (part.of_mut(midpoint), part.of_mut(radius));
            let found = match has_radii {
                true => options.enclose_within(&a, &around, function),
                false => options.enclose(&a, function),
            };
            let found = found.inspect_err(|_| {
                midpoint.fill(<T as Entry>::NAN);
                radius.fill(<T as Entry>::NAN);
            })?;
            midpoint.copy_from_slice(found.midpoint.as_slice());
            radius.copy_from_slice(found.radius.as_slice());
            Ok(())
        })
    })
}
