//! f(T·A)·V and its relatives, for which A stays sparse.

mod operand;

use std::time::Instant;

use matfun::sparse::{Csr, Number, Report};
use matfun::{Complex, Function, Matrix, Options, Order};

use crate::arguments::{self, Arguments};
use crate::array::{AnyArray, Array, Entry, Shape};
use crate::compute::{ComputeError, fill_rows, multiply, options, view};
use crate::failure::{Failure, tell};
use crate::formats::{Operand, Role};
use crate::output::Destination;
use crate::{input, progress};
use operand::Rows;

/// What the files hold.
struct Inputs {
    a: Operand,
    direction: Option<Operand>,
    /// V, or without it the left factor of a change.
    v: AnyArray,
    /// The other factors: none, the right one, or both.
    factors: Vec<AnyArray>,
}

pub fn run(arguments: &Arguments, destination: Destination) -> Result<(), Failure> {
    let (request, a) = (&arguments.action, input::read_operand(&arguments.input)?);
    let role = Role::Vectors {
        rows: a.shape().rows,
    };
    let mut files = request
        .apply
        .iter()
        .chain(request.factors().into_iter().flatten());
    let first = files
        .next()
        .ok_or(Failure::Usage("give vectors with --apply".into()))?;
    let (v, mut labels, delimiter) = input::read_labelled(first, role)?;
    let factors = files.map(|path| input::read_labelled(path, role).map(|(factor, ..)| factor));
    let inputs = Inputs {
        a,
        v,
        factors: factors.collect::<Result<_, _>>()?,
        direction: (arguments
            .sensitivity
            .direction
            .as_deref()
            .map(input::read_operand))
        .transpose()?,
    };
    if request.apply.is_none() {
        labels = Default::default();
    }
    let destination = destination.after(delimiter, &labels);
    inputs.check_shapes()?;
    let members = arguments.several_times().map(<[f64]>::len);
    destination.format(inputs.v.shape().with_members(members))?;

    let is_complex = arguments.complex
        || arguments.function == arguments::Function::Unitary
        || request.poles.iter().flatten().any(|pole| pole.im != 0.0) && request.apply.is_none()
        || inputs
            .direction
            .iter()
            .chain([&inputs.a])
            .any(|operand| operand.kind().is_complex)
        || inputs
            .factors
            .iter()
            .chain([&inputs.v])
            .any(AnyArray::is_complex);
    match (inputs.a.kind().is_single, is_complex) {
        (true, false) => run_in::<f32>(inputs, arguments, destination),
        (false, false) => run_in::<f64>(inputs, arguments, destination),
        (true, true) => run_in::<Complex<f32>>(inputs, arguments, destination),
        (false, true) => run_in::<Complex<f64>>(inputs, arguments, destination),
    }
}

impl Inputs {
    /// It comes before any memory is taken for the rows that a sparse file's header states.
    fn check_shapes(&self) -> Result<(), ComputeError> {
        let (a, v) = (self.a.shape(), self.v.shape());
        let e = self.direction.as_ref().map_or(a, Operand::shape);
        let mut backwards = self.factors.iter().rev().map(AnyArray::shape);
        let [right, left] = [(); 2].map(|()| backwards.next().unwrap_or(v));
        let Shape { rows, columns, .. } = a;
        if [a, v, e, left, right]
            .iter()
            .any(|shape| shape.members.is_some())
        {
            return Err(ComputeError::NotOneMatrix);
        }
        if rows != columns {
            return Err(matfun::Error::NotSquare { rows, columns }.into());
        }
        if let Some(wrong) = [v, left].iter().find(|shape| shape.rows != rows) {
            return Err(ComputeError::Vectors(rows, wrong.rows, wrong.columns));
        }
        for pair in [[a, e], [left, right]] {
            let [expected, found] = pair.map(|shape| (shape.rows, shape.columns));
            if expected != found {
                return Err(matfun::Error::Shape { expected, found }.into());
            }
        }
        Ok(())
    }
}

fn run_in<T: Entry + Number>(
    inputs: Inputs,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    let (answer, reports, seconds) = compute::<T>(inputs, arguments)?;
    if arguments.explain {
        let total = |count: fn(&Report) -> u64| reports.iter().map(count).sum::<u64>();
        let mut methods = Vec::from_iter(reports.iter().map(Report::method));
        methods.dedup();
        tell(format_args!(
            "method: {}\nsteps: {}\nproducts: {}\nsolves: {}\nestimated error: {:.1e}\nseconds: {seconds:.6}",
            methods.join(", "),
            total(Report::steps),
            total(Report::products),
            total(Report::solves),
            reports
                .iter()
                .map(Report::error_estimate)
                .fold(0.0, f64::max)
        ));
    }
    match answer {
        Answer::Array(array) => destination.write(destination.format(array.shape)?, &array),
        Answer::Condition(number) => crate::sensitivity::write_condition(number, destination),
    }
}

enum Answer<T> {
    Array(Array<T>),
    Condition(f64),
}

/// With the report of each call, and the seconds that they took.
fn compute<T: Entry + Number>(
    inputs: Inputs,
    arguments: &Arguments,
) -> Result<(Answer<T>, Vec<Report>, f64), ComputeError> {
    let epsilon = if inputs.a.kind().is_single {
        f32::EPSILON.into()
    } else {
        f64::EPSILON
    };
    let (mut a, v) = (Rows::<T>::new(inputs.a)?, inputs.v.converted::<T>()?);
    let direction = inputs.direction.map(Rows::<T>::new).transpose()?;
    let factors = inputs
        .factors
        .into_iter()
        .map(|factor| factor.converted::<T>());
    let factors = factors.collect::<Result<Vec<_>, _>>()?;
    if arguments.function == arguments::Function::Unitary {
        a.turn(epsilon)?;
    }
    // These calls of the library take no time.
    if let Some(time) = arguments
        .time()
        .filter(|_| arguments.sensitivity.cond || !factors.is_empty())
    {
        multiply(&mut a.values, time)?;
    }
    let (a, start) = (a.operator()?, Instant::now());
    let job = Job {
        a,
        function: arguments.named().unwrap_or(Function::Exp),
        options: arguments
            .action
            .limit(options(arguments))
            .progress(progress::observe),
        arguments,
    };
    let (answer, reports) = progress::during(|| match &factors[..] {
        [right] => job.change(&v, right),
        [left, right] => {
            let (y, z) = (view(left)?, view(right)?);
            let ((_, change), report) =
                job.options
                    .frechet_action(&a, job.function, &y, &z, &view(&v)?)?;
            Ok((stack(v.shape, &[&change])?, vec![report]))
        }
        _ if arguments.sensitivity.cond => {
            let (number, report) = job.options.action_condition(&a, job.function, &view(&v)?)?;
            Ok((Answer::Condition(number), vec![report]))
        }
        _ => job.products(direction.as_ref(), &v),
    })?;
    Ok((answer, reports, start.elapsed().as_secs_f64()))
}

struct Job<'a, T> {
    a: Csr<'a, T, u32>,
    function: Function,
    options: Options,
    arguments: &'a Arguments,
}

type Answered<T> = Result<(Answer<T>, Vec<Report>), ComputeError>;

impl<T: Entry + Number> Job<'_, T> {
    /// f(T·A)·V or L(T·A, E)·V, at each time.
    fn products(&self, direction: Option<&Rows<T>>, v: &Array<T>) -> Answered<T> {
        let Self {
            a,
            function,
            options,
            arguments,
        } = self;
        let single = [arguments.time().unwrap_or(1.0)];
        let times = arguments.several_times().unwrap_or(&single);
        let members = arguments.several_times().map(|times| times.len() as u64);
        let shape = Shape::new(members, v.shape.rows as u64, v.shape.columns as u64)?;
        let (v, e) = (view(v)?, direction.map(Rows::operator).transpose()?);
        let each = |one: &dyn Fn(f64) -> Result<(Matrix<T>, Report), matfun::Error>| {
            times
                .iter()
                .map(|&time| one(time))
                .collect::<Result<(Vec<_>, Vec<_>), _>>()
        };
        let (results, reports) = match (e, &arguments.action.poles) {
            (Some(e), _) => each(&|time| options.derivative_action(a, *function, time, &e, &v)),
            (_, Some(poles)) => {
                each(&|time| options.action_with_poles(a, *function, time, poles, &v))
            }
            _ => (options.action_grid(a, *function, times, &v))
                .map(|(results, report)| (results, vec![report])),
        }?;
        Ok((stack(shape, &Vec::from_iter(&results))?, reports))
    }

    /// The derivative or the update for the change Y·Zᴴ.
    fn change(&self, y: &Array<T>, z: &Array<T>) -> Answered<T> {
        let Self {
            a,
            function,
            options,
            arguments,
        } = self;
        let (n, y, z) = (y.shape.rows as u64, view(y)?, view(z)?);
        let (factors, report) = match (&arguments.action.update, &arguments.action.poles) {
            (Some(_), _) => options.update(a, *function, &y, &z),
            (_, Some(poles)) => options.frechet_low_rank_with_poles(a, *function, poles, &y, &z),
            _ => options.frechet_low_rank(a, *function, &y, &z),
        }?;
        let answer = if arguments.action.diagonal {
            let (shape, order) = (Shape::new(None, n, 1)?, Order::RowMajor);
            Answer::Array(Array {
                shape,
                order,
                entries: factors.diagonal(),
            })
        } else {
            let shape = Shape::new(None, 2 * n, factors.left().columns() as u64)?;
            stack(shape, &[factors.left(), factors.right()])?
        };
        Ok((answer, vec![report]))
    }
}

/// Matrices of one size, each above the next.
fn stack<T: Entry>(shape: Shape, parts: &[&Matrix<T>]) -> Result<Answer<T>, ComputeError> {
    let (order, mut entries) = (Order::RowMajor, shape.zeros()?);
    let length = (shape.entries() / parts.len()).max(1);
    for (entries, part) in entries.chunks_mut(length).zip(parts) {
        fill_rows(entries, shape.columns, |row, column| part[(row, column)]);
    }
    Ok(Answer::Array(Array {
        shape,
        order,
        entries,
    }))
}
