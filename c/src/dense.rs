//! The functions of dense matrices. A shape is [n, n, count].

use std::any::Any;
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ops::RangeInclusive;

use matfun::{
    BatchError, Complex, Error, Function, Options, Order, Scalar, View, ViewMut, Workspace,
};

use crate::arrays::{In, Out, fill_with_nan};
use crate::call::{Call, Outcome, stop_unless_zero};

type Shape = [usize; 3];
pub type Derivatives =
    unsafe extern "C" fn(*mut c_void, &Complex<f64>, usize, &mut Complex<f64>) -> c_int;

#[inline(never)]
pub fn evaluate<T: Scalar>(
    call: &mut Call,
    function: Function,
    shape @ [n, _, count]: Shape,
    a: In<T>,
    result: Out<T>,
) -> Outcome {
    let (a, result) = (
        call.arrays.input(a, shape)?,
        call.arrays.output(result, shape)?,
    );
    if count != 1 {
        return call.options.evaluate_batch(n, a, function, result);
    }
    // A batch of one would leave all SIMD lanes but one idle.
    let (a, mut out) = (
        View::new(n, n, Order::RowMajor, a)?,
        ViewMut::new(n, n, Order::RowMajor, result)?,
    );
    let mut work =
        |workspace: &mut Workspace<T>| workspace.evaluate_into(&a, function, &mut out).map(drop);
    let outcome = match !call.has_options && KEPT_SIZES.contains(&n) {
        true => with_kept_workspace(&mut work),
        false => work(&mut call.options.workspace()),
    };
    outcome.map_err(|error| {
        fill_with_nan(result);
        BatchError::Members(vec![(0, error)])
    })
}

/// New memory took a tenth of an exp at n = 32, and with its page faults two thirds at 128. Smaller
/// matrices use the stack, and larger ones would hold too much and may use threads.
const KEPT_SIZES: RangeInclusive<usize> = 9..=128;

/// Each thread keeps the workspace of its last call.
fn with_kept_workspace<T: Scalar, R>(work: impl FnOnce(&mut Workspace<T>) -> R) -> R {
    thread_local! {
        static KEPT: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
    }
    let kept = (KEPT.try_with(Cell::take).ok().flatten()).and_then(|kept| kept.downcast().ok());
    let mut workspace = kept.unwrap_or_else(|| Box::new(Options::new().threads(1).workspace()));
    let outcome = work(&mut workspace);
    _ = KEPT.try_with(|kept| kept.set(Some(workspace)));
    outcome
}

/// For a batch that puts the two results of each member side by side.
pub fn pair<T: Scalar>(
    call: &mut Call,
    shape @ [n, ..]: Shape,
    a: In<T>,
    [first, second]: [Out<T>; 2],
    batch: impl FnOnce(&Options, usize, &[T], &mut [T]) -> Outcome,
) -> Outcome {
    let a = call.arrays.input(a, shape)?;
    let (first, second) = (
        call.arrays.output(first, shape)?,
        call.arrays.output(second, shape)?,
    );
    let (mut both, bytes) = (Vec::new(), 2 * size_of_val(a));
    (both.try_reserve_exact(2 * a.len())).map_err(|_| Error::OutOfMemory { bytes })?;
    both.resize(2 * a.len(), T::default());
    let outcome = batch(&call.options, n, a, &mut both);
    if !a.is_empty() && !matches!(outcome, Err(BatchError::Input(_))) {
        let results = first.chunks_mut(n * n).zip(second.chunks_mut(n * n));
        (results.flat_map(<[_; 2]>::from).zip(both.chunks(n * n)))
            .for_each(|(result, found)| result.copy_from_slice(found));
    }
    outcome
}

pub fn sqrt_and_inverse<T: Scalar>(
    call: &mut Call,
    shape: Shape,
    a: In<T>,
    [root, inverse]: [Out<T>; 2],
) -> Outcome {
    let a = call.arrays.input(a, shape)?;
    let (root, inverse) = (
        call.arrays.output(root, shape)?,
        call.arrays.output(inverse, shape)?,
    );
    call.options
        .sqrt_and_inverse_batch(shape[0], a, root, inverse)
}

pub fn phis<T: Scalar>(
    call: &mut Call,
    shape @ [n, _, count]: Shape,
    a: In<T>,
    orders: usize,
    results: Out<T>,
) -> Outcome {
    let a = call.arrays.input(a, shape)?;
    let results = call
        .arrays
        .output(results, [n, n, count.saturating_mul(orders)])?;
    call.options.phi_batch(n, a, orders, results)
}

pub fn unitary<T: Scalar>(
    call: &mut Call,
    shape: Shape,
    h: In<T>,
    result: Out<T::Complex>,
) -> Outcome {
    let (h, result) = (
        call.arrays.input(h, shape)?,
        call.arrays.output(result, shape)?,
    );
    call.options.unitary_batch(shape[0], h, None, result)
}

pub fn polar<T: Scalar>(
    call: &mut Call,
    shape @ [rows, columns, _]: Shape,
    a: In<T>,
    u: Out<T>,
) -> Outcome {
    let (a, u) = (call.arrays.input(a, shape)?, call.arrays.output(u, shape)?);
    call.options.polar_batch(rows, columns, a, u)
}

pub fn frechet<T: Scalar>(
    call: &mut Call,
    function: Function,
    shape: Shape,
    [a, e]: [In<T>; 2],
    [value, derivative]: [Out<T>; 2],
) -> Outcome {
    let (a, e) = (call.arrays.input(a, shape)?, call.arrays.input(e, shape)?);
    let (value, derivative) = (
        call.arrays.output(value, shape)?,
        call.arrays.output(derivative, shape)?,
    );
    call.options
        .frechet_batch(shape[0], a, function, e, value, derivative)
}

pub fn adjoint<T: Scalar>(
    call: &mut Call,
    function: Function,
    shape: Shape,
    [a, g]: [In<T>; 2],
    result: Out<T>,
) -> Outcome {
    let (a, g) = (call.arrays.input(a, shape)?, call.arrays.input(g, shape)?);
    let result = call.arrays.output(result, shape)?;
    call.options.adjoint_batch(shape[0], a, function, g, result)
}

pub fn condition<T: Scalar>(
    call: &mut Call,
    function: Function,
    layout: c_int,
    shape @ [n, _, count]: Shape,
    a: In<T>,
    result: Out<f64>,
) -> Outcome {
    let (order, a) = (order(layout)?, call.arrays.input(a, shape)?);
    let result = call.arrays.output(result, [count, 1, 1])?;
    one_by_one(count, |k| {
        result[k] = f64::NAN;
        let a = View::new(n, n, order, &a[k * n * n..][..n * n])?;
        call.options
            .condition(&a, function)
            .map(|found| result[k] = found)
    })
}

pub fn gramian<T: Scalar>(
    call: &mut Call,
    layout: c_int,
    shape @ [n, _, count]: Shape,
    [a, q]: [In<T>; 2],
    time: f64,
    [exp, integral]: [Out<T>; 2],
) -> Outcome {
    let (a, q) = (call.arrays.input(a, shape)?, call.arrays.input(q, shape)?);
    let (exp, integral) = (
        call.arrays.output(exp, shape)?,
        call.arrays.output(integral, shape)?,
    );
    let (order, mut workspace) = (order(layout)?, call.options.workspace());
    one_by_one(count.min(a.len()), |k| {
        let member = k * n * n..(k + 1) * n * n;
        let [a, q] = [a, q].map(|all| View::new(n, n, order, &all[member.clone()]));
        let (exp, integral) = (&mut exp[member.clone()], &mut integral[member]);
        let (mut first, mut second) = (
            ViewMut::new(n, n, order, exp)?,
            ViewMut::new(n, n, order, integral)?,
        );
        let outcome = workspace.gramian_into(&a?, &q?, time, &mut first, &mut second);
        outcome
            .map(drop)
            .inspect_err(|_| [exp, integral].into_iter().for_each(fill_with_nan))
    })
}

pub fn analytic<T: Scalar>(
    call: &mut Call,
    (derivatives, context): (Option<Derivatives>, *mut c_void),
    shape @ [n, _, count]: Shape,
    a: In<T>,
    result: Out<T>,
) -> Outcome {
    let derivatives = derivatives.ok_or(Error::Parameter("the callback is NULL"))?;
    let derivative = |z, order| {
        let mut value = Complex::ZERO;
        // SAFETY: the caller's promise is a function of this signature, which takes this context.
        stop_unless_zero(unsafe { derivatives(context, &z, order, &mut value) });
        value
    };
    let (a, result) = (
        call.arrays.input(a, shape)?,
        call.arrays.output(result, shape)?,
    );
    let mut workspace = call.options.workspace();
    one_by_one(count.min(a.len()), |k| {
        let (a, result) = (&a[k * n * n..][..n * n], &mut result[k * n * n..][..n * n]);
        let (a, mut out) = (
            View::new(n, n, Order::RowMajor, a)?,
            ViewMut::new(n, n, Order::RowMajor, result)?,
        );
        let outcome = workspace.analytic_into(&a, derivative, &mut out);
        outcome.map(drop).inspect_err(|_| fill_with_nan(result))
    })
}

/// The numbers are those of CBLAS.
fn order(layout: c_int) -> Result<Order, Error> {
    match layout {
        101 => Ok(Order::RowMajor),
        102 => Ok(Order::ColumnMajor),
        _ => Err(Error::Parameter(
            "the layout must be MATFUN_BY_ROWS or MATFUN_BY_COLUMNS",
        )),
    }
}

pub fn one_by_one(count: usize, mut work: impl FnMut(usize) -> Result<(), Error>) -> Outcome {
    let failures: Vec<_> = (0..count)
        .filter_map(|k| Some((k, work(k).err()?)))
        .collect();
    match failures.is_empty() {
        true => Ok(()),
        false => Err(BatchError::Members(failures)),
    }
}
