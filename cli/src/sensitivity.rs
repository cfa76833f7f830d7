//! Derivatives, condition numbers and checks, in place of the function itself.

use std::io::{self, Write};
use std::time::Instant;

use matfun::{Function, Options, Order, Report, ViewMut};

use crate::arguments::Arguments;
use crate::array::{AnyArray, Array, Entry, Shape};
use crate::compute::{ComputeError, explain, prepare, view};
use crate::device;
use crate::failure::{Failure, tell};
use crate::output::Destination;

enum Answer<T> {
    Derivative(Array<T>, Option<Report>),
    Condition(f64),
    Check(matfun::Check),
}

pub fn run<T: Entry>(
    input: Array<T>,
    function: Function,
    second: Option<AnyArray>,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    let (format, start) = (destination.format(input.shape)?, Instant::now());
    let answer = answer(input, function, second, arguments)?;
    if arguments.explain {
        if let Answer::Derivative(result, report @ Some(_)) = &answer {
            tell(explain(*report, result.shape, start));
        } else {
            tell(format_args!(
                "seconds: {:.6}",
                start.elapsed().as_secs_f64()
            ));
        }
    }
    match answer {
        Answer::Derivative(result, _) => destination.write(format, &result),
        Answer::Condition(number) => write_condition(number, destination),
        Answer::Check(check) => {
            let (residual, bound, error) =
                (check.residual(), check.bound(), check.backward_error());
            print(&format!(
                "residual: {residual:.2e}\nbound: {bound:.2e}\nbackward error: {error:.2e}"
            ))?;
            check.is_stable().then_some(()).ok_or(Failure::Check(check))
        }
    }
}

/// A bare number on standard output, and a 1×1 matrix in a file.
pub fn write_condition(number: f64, destination: Destination) -> Result<(), Failure> {
    if destination.is_standard_output() {
        return print(&format!("{number:e}"));
    }
    let shape = Shape::new(None, 1, 1).map_err(ComputeError::from)?;
    let (order, entries) = (Order::RowMajor, vec![number]);
    destination.write(
        destination.format(shape)?,
        &Array {
            shape,
            order,
            entries,
        },
    )
}

fn answer<T: Entry>(
    mut input: Array<T>,
    function: Function,
    second: Option<AnyArray>,
    arguments: &Arguments,
) -> Result<Answer<T>, ComputeError> {
    let ((options, _), request) = (prepare(&mut input, arguments)?, &arguments.sensitivity);
    if let (Some(ordinals), Some(e)) = (arguments.device.ordinals(), &second) {
        let arrays = [input, e.converted()?];
        let slope = device::differentiate(ordinals, options, function, arrays, request.adjoint)?;
        return Ok(Answer::Derivative(slope, None));
    }
    if let Some(e) = second.as_ref().filter(|_| request.direction.is_some())
        && input.shape.members.or(e.shape().members).is_some()
    {
        return differentiate_batch(&options, &input, function, &e.converted()?, request.adjoint);
    }
    let a = view(&input)?;
    let Some(second) = second else {
        let mut derivative = options.derivative(&a, function)?;
        let number = if request.exact {
            derivative.exact_condition()
        } else {
            derivative.condition()
        };
        return Ok(Answer::Condition(number?));
    };
    let second = second.converted::<T>()?;
    if request.check.is_some() {
        return Ok(Answer::Check(options.check(
            &a,
            function,
            &view(&second)?,
        )?));
    }
    differentiate(&options, &input, function, &second, request.adjoint)
}

fn differentiate<T: Entry>(
    options: &Options,
    a: &Array<T>,
    function: Function,
    e: &Array<T>,
    adjoint: bool,
) -> Result<Answer<T>, ComputeError> {
    let (shape, order, n) = (a.shape, e.order, a.shape.rows);
    let (a, e) = (view(a)?, view(e)?);
    let (entries, report) = if adjoint {
        (
            options.derivative(&a, function)?.adjoint(&e)?.into_vec(),
            None,
        )
    } else {
        let (mut value, mut slope) = (shape.zeros()?, shape.zeros()?);
        let report = options.workspace().frechet_into(
            &a,
            function,
            &e,
            &mut ViewMut::new(n, n, order, &mut value)?,
            &mut ViewMut::new(n, n, order, &mut slope)?,
        )?;
        (slope, Some(report))
    };
    Ok(Answer::Derivative(
        Array {
            shape,
            order,
            entries,
        },
        report,
    ))
}

/// Each member in its own direction.
fn differentiate_batch<T: Entry>(
    options: &Options,
    a: &Array<T>,
    function: Function,
    e: &Array<T>,
    adjoint: bool,
) -> Result<Answer<T>, ComputeError> {
    if a.shape != e.shape {
        return Err(ComputeError::Directions(a.shape.axes(), e.shape.axes()));
    }
    let (n, mut result) = (a.shape.rows, e.converted()?);
    let slopes = &mut result.entries;
    if adjoint {
        options.adjoint_batch(n, &a.entries, function, &e.entries, slopes)?;
    } else {
        let values = &mut a.shape.zeros()?;
        options.frechet_batch(n, &a.entries, function, &e.entries, values, slopes)?;
    }
    Ok(Answer::Derivative(result, None))
}

fn print(text: &str) -> Result<(), Failure> {
    writeln!(io::stdout(), "{text}")
        .map_err(|error| Failure::Write("standard output".into(), error))
}
