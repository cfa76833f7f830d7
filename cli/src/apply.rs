//! f(T·A)·V from products with A, which stays sparse if its file is.

use std::path::Path;
use std::time::Instant;

use matfun::sparse::{Csr, Number, Operator, Report};
use matfun::{Complex, Function, Order};

use crate::arguments::Arguments;
use crate::array::{AnyArray, Array, Entry, Shape};
use crate::compute::{ComputeError, multiply, options, view};
use crate::failure::{Failure, tell};
use crate::formats::{Format, Operand, Role, read_operand};
use crate::output::Destination;
use crate::{input, progress};

/// What to compute, and where it goes.
#[derive(Clone, Copy)]
struct Job<'a> {
    function: Function,
    arguments: &'a Arguments,
    destination: Destination<'a>,
}

pub fn run(
    vectors: &Path,
    function: Function,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    let a = input::with_stream(&arguments.input, |format, stream| match format {
        Format::MatrixMarket => read_operand(stream),
        _ => Ok(Operand::Dense(format.read(stream, Role::Square)?.0)),
    })?;
    let (rows, is_single, is_complex) = match &a {
        Operand::Dense(a) => (
            a.shape().rows,
            matches!(a, AnyArray::Single(_) | AnyArray::ComplexSingle(_)),
            a.is_complex(),
        ),
        Operand::Sparse(a) => (a.shape.rows, false, a.is_complex),
    };
    let (v, labels, format) = input::read_labelled(vectors, Role::Vectors { rows })?;
    let destination = destination.after(format, &labels);
    let job = Job {
        function,
        arguments,
        destination,
    };
    match (is_single, is_complex || v.is_complex() || arguments.complex) {
        (true, false) => job.run::<f32>(a, &v),
        (false, false) => job.run::<f64>(a, &v),
        (true, true) => job.run::<Complex<f32>>(a, &v),
        (false, true) => job.run::<Complex<f64>>(a, &v),
    }
}

impl Job<'_> {
    fn run<T: Entry + Number>(self, a: Operand, v: &AnyArray) -> Result<(), Failure> {
        let (result, report, seconds) = self.compute::<T>(a, v)?;
        if self.arguments.explain {
            tell(format_args!(
                "method: {}\nsteps: {}\nproducts: {}\nestimated error: {:.1e}\nseconds: {seconds:.6}",
                report.method(),
                report.steps(),
                report.products(),
                report.error_estimate()
            ));
        }
        match result {
            Answer::Product(array) => self
                .destination
                .write(self.destination.format(array.shape)?, &array),
            Answer::Condition(number) => {
                crate::sensitivity::write_condition(number, self.destination)
            }
        }
    }

    fn compute<T: Entry + Number>(self, a: Operand, v: &AnyArray) -> Answered<T> {
        let v = v.converted::<T>()?;
        // The condition number is that of f at T·A.
        let time = self
            .arguments
            .time
            .filter(|_| self.arguments.sensitivity.is_made());
        let scale = |entries: &mut [T]| time.map_or(Ok(()), |time| multiply(entries, time));
        match a {
            Operand::Dense(a) => {
                let mut a = a.converted::<T>()?;
                check_shapes(a.shape, v.shape)?;
                scale(&mut a.entries)?;
                self.answer(&view(&a)?, &v)
            }
            Operand::Sparse(a) => {
                check_shapes(a.shape, v.shape)?;
                let (starts, columns, mut values) = a.compress::<T>()?;
                scale(&mut values)?;
                self.answer(&Csr::new(&starts, &columns, &values)?, &v)
            }
        }
    }

    fn answer<T: Entry + Number>(self, a: &impl Operator<Scalar = T>, v: &Array<T>) -> Answered<T> {
        let Self {
            function,
            arguments,
            ..
        } = self;
        let mut options = options(arguments).progress(progress::observe);
        if let Some(products) = arguments.action.max_products {
            options = options.max_products(products);
        }
        if let Some(vectors) = arguments.action.max_vectors {
            options = options.max_vectors(vectors as usize);
        }
        let (shape, v, start) = (v.shape, view(v)?, Instant::now());
        let (answer, report) = progress::during(|| {
            if arguments.sensitivity.is_made() {
                let (number, report) = options.action_condition(a, function, &v)?;
                return Ok::<_, matfun::Error>((Answer::Condition(number), report));
            }
            let (result, report) =
                options.action(a, function, arguments.time.unwrap_or(1.0), &v)?;
            let (order, entries) = (Order::ColumnMajor, result.into_vec());
            Ok((
                Answer::Product(Array {
                    shape,
                    order,
                    entries,
                }),
                report,
            ))
        })?;
        Ok((answer, report, start.elapsed().as_secs_f64()))
    }
}

enum Answer<T> {
    Product(Array<T>),
    Condition(f64),
}

/// With the seconds that it took.
type Answered<T> = Result<(Answer<T>, Report, f64), ComputeError>;

/// It comes before any memory is taken for the rows that a sparse file's header states.
fn check_shapes(a: Shape, v: Shape) -> Result<(), ComputeError> {
    let Shape { rows, columns, .. } = a;
    match a.members.or(v.members) {
        Some(_) => Err(ComputeError::NotOneMatrix),
        None if rows != columns => Err(matfun::Error::NotSquare { rows, columns }.into()),
        None if v.rows != rows => Err(ComputeError::Vectors(rows, v.rows, v.columns)),
        None => Ok(()),
    }
}
