//! Computes on CUDA devices.

use matfun::cuda::{self, Gpu};
use matfun::{BatchError, Function, Options, Order, ViewMut};

use crate::arguments::Arguments;
use crate::array::{Array, Entry, Shape};
use crate::compute::{ComputeError, Computed, fill, fill_rows, multiply, options, prepare, view};

impl From<cuda::Error> for ComputeError {
    fn from(error: cuda::Error) -> Self {
        match error {
            cuda::Error::Members(failures) => BatchError::Members(failures).into(),
            other => Self::Device(other),
        }
    }
}

pub fn compute<T: Entry>(
    ordinals: &[usize],
    mut input: Array<T>,
    function: Function,
    arguments: &Arguments,
) -> Computed<T> {
    let (options, n) = prepare(&mut input, arguments)?;
    let mut gpu = Gpu::new(ordinals)?.options(options);
    fill(input.shape, input.order, |entries| {
        if input.shape.members.is_some() {
            gpu.evaluate_batch(n, &input.entries, function, entries)?;
            return Ok(None);
        }
        let mut result = ViewMut::new(n, n, input.order, entries)?;
        Ok(Some(gpu.evaluate_into(
            &view(&input)?,
            function,
            &mut result,
        )?))
    })
}

pub fn polar<T: Entry>(
    ordinals: &[usize],
    mut input: Array<T>,
    arguments: &Arguments,
) -> Computed<T> {
    if let Some(time) = arguments.time() {
        multiply(&mut input.entries, time)?;
    }
    let (shape, a) = (input.shape, by_rows(input)?);
    let mut gpu = Gpu::new(ordinals)?.options(options(arguments));
    fill(shape, Order::RowMajor, |entries| {
        named(
            shape,
            gpu.polar_batch(shape.rows, shape.columns, &a, entries),
        )
        .map(|()| None)
    })
}

/// The derivative at A in the direction E, or its adjoint L(A, Eᴴ)ᴴ.
pub fn differentiate<T: Entry>(
    ordinals: &[usize],
    options: Options,
    function: Function,
    [a, e]: [Array<T>; 2],
    is_adjoint: bool,
) -> Result<Array<T>, ComputeError> {
    if a.shape != e.shape {
        return Err(ComputeError::Directions(a.shape.axes(), e.shape.axes()));
    }
    let (shape, n, a, e) = (a.shape, a.shape.rows, by_rows(a)?, by_rows(e)?);
    // An entry that is not finite must keep the place by which the error names it.
    let turns = is_adjoint && e.iter().all(|entry| entry.widen().is_finite());
    let turned = |mut entries: Vec<T>| {
        for member in entries.chunks_mut((n * n).max(1)).filter(|_| turns) {
            (0..n).for_each(|i| (0..i).for_each(|j| member.swap(i * n + j, j * n + i)));
            member
                .iter_mut()
                .for_each(|z| *z = T::narrow(z.widen().conj()));
        }
        entries
    };
    let (mut gpu, mut slopes) = (Gpu::new(ordinals)?.options(options), shape.zeros()?);
    named(
        shape,
        gpu.derivative_batch(n, &a, function, &turned(e), &mut slopes),
    )?;
    let (order, entries) = (Order::RowMajor, turned(slopes));
    Ok(Array {
        shape,
        order,
        entries,
    })
}

/// The members of a batch are by rows already.
fn by_rows<T: Entry>(array: Array<T>) -> Result<Vec<T>, ComputeError> {
    if array.order == Order::RowMajor {
        return Ok(array.entries);
    }
    let mut entries = array.shape.zeros()?;
    fill_rows(&mut entries, array.shape.columns, |row, column| {
        array.entry(row, column)
    });
    Ok(entries)
}

/// One matrix goes as a batch, but its error names no member.
fn named(shape: Shape, outcome: Result<(), cuda::Error>) -> Result<(), ComputeError> {
    match outcome {
        Err(cuda::Error::Members(failures)) if shape.members.is_none() => Err(failures[0].1.into()),
        other => Ok(other?),
    }
}
