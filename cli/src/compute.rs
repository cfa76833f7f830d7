//! Applies the chosen function to a matrix or a batch.

use std::time::Instant;

use matfun::{BatchError, Options, Order, Report, View, ViewMut};

use crate::arguments::{Arguments, Function};
use crate::array::{AnyArray, Array, Entry, Shape, SizeError};

/// How many failed members of a batch a message describes.
const MEMBERS_SHOWN: usize = 20;

#[derive(Debug, thiserror::Error)]
pub enum ComputeError {
    #[error(transparent)]
    Size(#[from] SizeError),
    #[error("multiplying the input by --time {0:e} overflows")]
    Time(f64),
    #[error("{}{}", .0, hint(.0))]
    Library(#[from] matfun::Error),
    #[error(
        "--apply, --cond, --check, --enclose, gramian and several times take one matrix, not a batch"
    )]
    NotOneMatrix,
    #[error("the direction has the shape {1:?}, but needs that of A, {0:?}")]
    Directions(Vec<u64>, Vec<u64>),
    #[error("A has {0} rows, but V is {1}×{2}: give each vector as a column")]
    Vectors(usize, usize, usize),
    #[error("the members of the batch are {0}×{1}, not square")]
    MembersNotSquare(usize, usize),
    #[error("{}", describe_batch(.0))]
    Batch(#[from] BatchError),
    #[error(transparent)]
    Device(matfun::cuda::Error),
}

/// The result, and the lines that `--explain` prints.
pub type Computed<T> = Result<(Array<T>, String), ComputeError>;

/// Several results of one matrix stand one above the other.
pub fn compute<T: Entry>(mut input: Array<T>, arguments: &Arguments) -> Computed<T> {
    let (options, n) = prepare(&mut input, arguments)?;
    let count = arguments.results();
    let shape = input.shape.with_rows(n * count);
    let order = if count == 1 {
        input.order
    } else {
        Order::RowMajor
    };
    fill(shape, order, |mut entries| {
        if shape.members.is_some() {
            arguments.batch(&options, n, &input.entries, entries)?;
            return Ok(None);
        }
        let next = |_| {
            ViewMut::new(
                n,
                n,
                order,
                entries.split_off_mut(..n * n).unwrap_or_default(),
            )
        };
        let mut results = (0..count).map(next).collect::<Result<Vec<_>, _>>()?;
        Ok(Some(arguments.single(
            &mut options.workspace(),
            &view(&input)?,
            &mut results,
        )?))
    })
}

/// exp(−iA), which is complex for any input.
pub fn compute_unitary<T: Entry<Complex: Entry>>(
    mut input: Array<T>,
    arguments: &Arguments,
) -> Computed<T::Complex> {
    let (options, n) = prepare(&mut input, arguments)?;
    let (shape, order, time) = (input.shape, input.order, arguments.time().unwrap_or(1.0));
    let spectrum = (arguments
        .spectrum
        .map(|(low, high)| (time * low, time * high)))
    .map(|(first, second)| first.min(second)..=first.max(second));
    fill(shape, order, |entries| {
        if shape.members.is_some() {
            options.unitary_batch(n, &input.entries, spectrum, entries)?;
            return Ok(None);
        }
        let (h, mut result) = (view(&input)?, ViewMut::new(n, n, order, entries)?);
        Ok(Some(options.workspace().unitary_into(
            &h,
            spectrum,
            &mut result,
        )?))
    })
}

/// Two results, one above the other, for each time.
pub fn shape_of_gramian<T: Entry>(
    a: &Array<T>,
    arguments: &Arguments,
) -> Result<Shape, ComputeError> {
    let members = arguments.several_times().map(|times| times.len() as u64);
    Ok(Shape::new(
        members,
        2 * a.shape.rows as u64,
        a.shape.columns as u64,
    )?)
}

pub fn compute_gramian<T: Entry>(
    a: &Array<T>,
    weight: &AnyArray,
    shape: Shape,
    arguments: &Arguments,
) -> Computed<T> {
    let (weight, one_time) = (weight.converted::<T>()?, [arguments.time().unwrap_or(1.0)]);
    let (n, a, q) = (a.shape.rows, view(a)?, view(&weight)?);
    fill(shape, Order::RowMajor, |mut entries| {
        let (mut workspace, mut report) = (options(arguments).workspace(), None);
        for &time in arguments.several_times().unwrap_or(&one_time) {
            let [exp, integral] = [(); 2].map(|()| {
                let part = entries.split_off_mut(..n * n).unwrap_or_default();
                ViewMut::new(n, n, Order::RowMajor, part)
            });
            report = Some(workspace.gramian_into(&a, &q, time, &mut exp?, &mut integral?)?);
        }
        Ok(report.filter(|_| shape.members.is_none()))
    })
}

/// The unitary factor, which has the shape of the input.
pub fn compute_polar<T: Entry>(mut input: Array<T>, arguments: &Arguments) -> Computed<T> {
    if let Some(time) = arguments.time() {
        multiply(&mut input.entries, time)?;
    }
    let (
        Shape {
            members,
            rows,
            columns,
            ..
        },
        order,
    ) = (input.shape, input.order);
    let mut workspace = options(arguments).workspace();
    let mut factor = |a: &[T], u: &mut [T]| {
        workspace.polar_into(
            &View::new(rows, columns, order, a)?,
            &mut ViewMut::new(rows, columns, order, u)?,
        )
    };
    fill(input.shape, order, |entries| {
        if members.is_none() {
            return Ok(Some(factor(&input.entries, entries)?));
        }
        let length = (rows * columns).max(1);
        let pairs = input.entries.chunks(length).zip(entries.chunks_mut(length));
        let failure = |(index, (a, u))| Some((index, factor(a, u).err()?));
        match Vec::from_iter(pairs.enumerate().filter_map(failure)) {
            failures if failures.is_empty() => Ok(None),
            failures => Err(BatchError::Members(failures).into()),
        }
    })
}

/// A batch with a member for each time. `one` computes the functions that the library has no grid for.
pub fn at_times<T: Entry, U: Entry>(
    input: &Array<T>,
    times: &[f64],
    arguments: &Arguments,
    one: fn(Array<T>, &Arguments) -> Computed<U>,
) -> Computed<U> {
    let (a, n) = (view(input)?, input.shape.rows);
    let [count, rows, columns] =
        [times.len(), n * arguments.results(), input.shape.columns].map(|size| size as u64);
    let shape = Shape::new(Some(count), rows, columns)?;
    fill(shape, Order::RowMajor, |entries| {
        let members = entries.chunks_mut((shape.rows * shape.columns).max(1));
        if let Some(function) = arguments.named() {
            let results = options(arguments).evaluate_grid(&a, function, times)?;
            for (member, result) in members.zip(results) {
                fill_rows(member, n, |row, column| {
                    U::narrow(result[(row, column)].widen())
                });
            }
            return Ok(None);
        }
        let single = arguments.clone().at(1.0);
        for (member, &time) in members.zip(times) {
            let (result, _) = one(input.converted()?, &single.clone().at(time))?;
            fill_rows(member, n, |row, column| result.entry(row, column));
        }
        Ok(None)
    })
}

/// Writes a row-major matrix with this many columns.
pub fn fill_rows<T>(entries: &mut [T], columns: usize, entry: impl Fn(usize, usize) -> T) {
    for (at, target) in entries.iter_mut().enumerate() {
        *target = entry(at / columns, at % columns);
    }
}

/// Times the `work` that fills a new array. A batch has no report.
pub fn fill<T: Entry>(
    shape: Shape,
    order: Order,
    work: impl FnOnce(&mut [T]) -> Result<Option<Report>, ComputeError>,
) -> Computed<T> {
    let mut entries = shape.zeros()?;
    let start = Instant::now();
    let report = work(&mut entries)?;
    Ok((
        Array {
            shape,
            order,
            entries,
        },
        explain(report, shape, start),
    ))
}

pub fn view<T: Entry>(array: &Array<T>) -> Result<View<'_, T>, ComputeError> {
    match array.shape {
        Shape {
            members: None,
            rows,
            columns,
            ..
        } => Ok(View::new(rows, columns, array.order, &array.entries)?),
        _ => Err(ComputeError::NotOneMatrix),
    }
}

/// Applies `--time`, and returns the options and the size.
pub fn prepare<T: Entry>(
    input: &mut Array<T>,
    arguments: &Arguments,
) -> Result<(Options, usize), ComputeError> {
    let Shape {
        members,
        rows,
        columns,
        ..
    } = input.shape;
    match members {
        _ if rows == columns => {}
        Some(_) => return Err(ComputeError::MembersNotSquare(rows, columns)),
        None => return Err(matfun::Error::NotSquare { rows, columns }.into()),
    }
    if let Some(time) = arguments
        .time()
        .filter(|_| arguments.function != Function::Wave)
    {
        multiply(&mut input.entries, time)?;
    }
    Ok((options(arguments), rows))
}

pub fn options(arguments: &Arguments) -> Options {
    let options = Options::new()
        .threads(arguments.threads)
        .pseudo(arguments.pseudo);
    let options = arguments
        .floor
        .map_or(options, |floor| options.floor(floor));
    let options = match (arguments.method, &arguments.variant) {
        (Some(method), Some(name)) => options.variant(method, name),
        (Some(method), None) => options.method(method),
        (None, _) => options,
    };
    arguments
        .tolerance
        .map_or(options, |tolerance| options.tolerance(tolerance))
}

pub fn explain(report: Option<Report>, shape: Shape, start: Instant) -> String {
    let method = match report {
        Some(report) => {
            let (scheme, squarings, products) =
                (report.scheme(), report.squarings(), report.products());
            format!("scheme: {scheme}\nsquarings: {squarings}\nproducts: {products}")
        }
        None => format!("members: {}", shape.members.unwrap_or(1)),
    };
    format!("{method}\nseconds: {:.6}", start.elapsed().as_secs_f64())
}

pub fn multiply<T: Entry>(entries: &mut [T], time: f64) -> Result<(), ComputeError> {
    // Entries that are not finite stay as they are, for the library to name.
    for entry in entries.iter_mut().filter(|entry| entry.widen().is_finite()) {
        *entry = T::narrow(entry.widen() * time);
        if !entry.widen().is_finite() {
            return Err(ComputeError::Time(time));
        }
    }
    Ok(())
}

fn hint(error: &matfun::Error) -> &'static str {
    match error {
        matfun::Error::NegativeEigenvalue => " (add --complex)",
        matfun::Error::Budget { .. } => " (--max-products raises the budget)",
        matfun::Error::MemoryLimit { .. } => " (--max-memory raises the limit)",
        _ => "",
    }
}

fn describe_batch(error: &BatchError) -> String {
    let BatchError::Members(failures) = error else {
        return error.to_string();
    };
    let mut message = format!(
        "{} of the batch's members failed (counting from 0):",
        failures.len()
    );
    for (index, error) in failures.iter().take(MEMBERS_SHOWN) {
        message += &format!("\n  member {index}: {error}");
    }
    if failures.len() > MEMBERS_SHOWN {
        message += &format!("\n  and {} more", failures.len() - MEMBERS_SHOWN);
    }
    message
}
