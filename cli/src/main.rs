//! The `matfun` command: arguments → input → compute → output.

mod apply;
mod arguments;
mod array;
mod compute;
mod device;
mod enclose;
mod failure;
mod formats;
mod input;
mod output;
mod progress;
mod sensitivity;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Function};
use array::{AnyArray, Array, Entry};
use failure::{Failure, tell};
use formats::{Format, Role};
use output::Destination;

fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.check().map_err(Failure::Usage)?;
    let destination = Destination::new(arguments.output.as_deref())?;
    if arguments.action.is_made() {
        return apply::run(arguments, destination);
    }
    let role = match arguments.function {
        Function::Polar => Role::AnyShape,
        _ => Role::Square,
    };
    let (mut input, labels, delimiter) = input::read_labelled(&arguments.input, role)?;
    let destination = destination.after(delimiter, &labels);
    let second = (arguments.sensitivity.file())
        .or(arguments.weight.as_deref())
        .map(input::read_square)
        .transpose()?;
    if arguments.complex || second.as_ref().is_some_and(AnyArray::is_complex) {
        input = input.into_complex().map_err(compute::ComputeError::from)?;
    }
    match input {
        AnyArray::Single(input) => run_on(input, second, arguments, destination),
        AnyArray::Double(input) => run_on(input, second, arguments, destination),
        AnyArray::ComplexSingle(input) => run_on(input, second, arguments, destination),
        AnyArray::ComplexDouble(input) => run_on(input, second, arguments, destination),
    }
}

fn run_on<T: Entry<Complex: Entry>>(
    input: Array<T>,
    second: Option<AnyArray>,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    if let Some(function) = arguments
        .named()
        .filter(|_| arguments.sensitivity.is_made())
    {
        return sensitivity::run(input, function, second, arguments, destination);
    }
    if let Some(function) = arguments.named().filter(|_| arguments.enclose) {
        return enclose::run(input, function, arguments, destination);
    }
    if let Some(weight) = second {
        let shape = compute::shape_of_gramian(&input, arguments)?;
        let format = destination.format(shape)?;
        let computed = compute::compute_gramian(&input, &weight, shape, arguments);
        return deliver(computed, format, arguments, destination);
    }
    if let Some(times) = arguments.several_times() {
        return run_at_times(&input, times, arguments, destination);
    }
    let format = destination.format(input.shape)?;
    if arguments.function == Function::Unitary {
        return deliver(
            compute::compute_unitary(input, arguments),
            format,
            arguments,
            destination,
        );
    }
    let computed = match (arguments.device.ordinals(), arguments.named()) {
        (Some(ordinals), Some(function)) => device::compute(ordinals, input, function, arguments),
        (Some(ordinals), None) => device::polar(ordinals, input, arguments),
        _ if arguments.function == Function::Polar => compute::compute_polar(input, arguments),
        _ => compute::compute(input, arguments),
    };
    deliver(computed, format, arguments, destination)
}

fn run_at_times<T: Entry<Complex: Entry>>(
    input: &Array<T>,
    times: &[f64],
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    let format = destination.format(input.shape.with_members(Some(times.len())))?;
    if arguments.function == Function::Unitary {
        let computed = compute::at_times(input, times, arguments, compute::compute_unitary);
        return deliver(computed, format, arguments, destination);
    }
    let computed = compute::at_times(input, times, arguments, compute::compute);
    deliver(computed, format, arguments, destination)
}

fn deliver<T: Entry>(
    computed: compute::Computed<T>,
    format: Format,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    let (result, explanation) = computed?;
    if arguments.explain {
        tell(explanation);
    }
    destination.write(format, &result)
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen enough, which deserves no message.
        Err(Failure::Write(_, error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::FAILURE
        }
        Err(failure) => {
            tell(format_args!("error: {failure}"));
            ExitCode::from(if matches!(failure, Failure::Usage(_)) {
                2
            } else {
                1
            })
        }
    }
}
