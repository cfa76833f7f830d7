//! A caller's own function of a Hermitian matrix, which needs only its values at the eigenvalues.

use matfun::{Complex, Error, Options};
use numpy::{Element, PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::any_order::{Entry, zeros};
use crate::guard::guarded;
use crate::request::{Settings, options};
use crate::small::joined;
use crate::stack::{Array, Stack, read, with_type_of};

/// The rounding of the eigenvalues may change the result by this share. Beyond it the library has to judge.
const MOST_CHANGE: f64 = 1.0 / 1024.0;
/// A smaller share of a real matrix's function that is imaginary is taken for rounding, as in SciPy.
const IMAGINARY: f64 = 1e6 * f64::EPSILON;

/// f(A) for one matrix, from one call of `func`. `None` leaves the matrix to the usual way, which names any fault.
#[pyfunction]
pub fn of_hermitian<'py>(
    func: &Bound<'py, PyAny>,
    a: Array<'_, 'py>,
    settings: Settings,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (options, stack) = (options(settings)?, Stack::square(a)?);
    with_type_of!(a, T => of_type::<T>(func, read::<T>(a)?.as_slice()?, stack, &options))
}

fn of_type<'py, T: Entry + Element>(
    func: &Bound<'py, PyAny>,
    a: &[T],
    stack: Stack,
    options: &Options,
) -> PyResult<Option<Bound<'py, PyAny>>>
where
    Complex<T::Real>: Element,
{
    let (py, n) = (func.py(), stack.rows);
    let Ok(eigen) = stack.without_gil(py, || guarded(|| options.eigen(&stack.view(a)?)))? else {
        return Ok(None);
    };
    let step = f64::EPSILON * length(eigen.values().iter().copied());
    let points = [0.0, step]
        .into_iter()
        .flat_map(|step| eigen.values().iter().map(move |x| Complex::from(x + step)));
    let found = func.call1((PyArray1::from_iter(py, points),))?;
    let values: Vec<Complex<f64>> = if let Ok(values) = found.cast::<PyArray1<Complex<f64>>>() {
        values.to_vec().unwrap_or_default()
    } else if let Ok(values) = found.cast::<PyArray1<f64>>() {
        values
            .to_vec()
            .unwrap_or_default()
            .into_iter()
            .map(Complex::from)
            .collect()
    } else {
        Vec::new()
    };
    if values.len() != 2 * n || n == 0 {
        return Ok(None);
    }
    let (values, moved) = values.split_at(n);
    let size = length(values.iter().map(|z| z.l1_norm()));
    if !(values.iter().zip(moved)).all(|(z, moved)| (z - moved).l1_norm() <= MOST_CHANGE * size) {
        return Ok(None);
    }
    let negligible = if T::IS_COMPLEX {
        0.0
    } else {
        IMAGINARY * size / n as f64
    };
    let is_real = values.iter().all(|z| z.im.abs() <= negligible);
    let compose = |part: fn(&Complex<f64>) -> f64| -> Result<Vec<T>, Error> {
        let mut entries = zeros(n * n)?;
        eigen.compose_into(
            &Vec::from_iter(values.iter().map(part)),
            &mut stack.view_mut(&mut entries)?,
        )?;
        Ok(entries)
    };
    let both = || {
        Ok::<_, Error>((
            compose(|z| z.re)?,
            (!is_real).then(|| compose(|z| z.im)).transpose()?,
        ))
    };
    Ok(match stack.without_gil(py, || guarded(both))? {
        Ok((real, None)) => {
            let result: Bound<PyArray2<T>> = PyArray1::from_vec(py, real).reshape([n, n])?;
            Some(result.into_any())
        }
        Ok((real, Some(imaginary))) => Some(joined(py, n, &real, &imaginary)?),
        Err(_) => None,
    })
}

fn length(moduli: impl Iterator<Item = f64>) -> f64 {
    moduli.fold(0.0, f64::hypot)
}
