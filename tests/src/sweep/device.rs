//! Puts the sweep's problems to a CUDA device, in place of the routes of the CPU.

use std::cell::RefCell;

use matfun::cuda::{self, Gpu};
use matfun::{Complex, Error, Function, Matrix, Options, Order};

use super::subject::Subject;
use crate::square::{Square, Tested};

/// The device may refuse a Hermitian matrix only if its least eigenvalue is within so many roundings of zero.
const NEAR_ZERO: f64 = 1024.0;
/// A batch has multiples of the matrix, of which the second shares its group.
const MULTIPLES: [f64; 4] = [1.0, 2.5, 0.0, 0.125];

thread_local! {
    /// With the most rows that it is given.
    static DEVICE: RefCell<Option<(Gpu, usize)>> = const { RefCell::new(None) };
}

/// While `work` runs, this thread's sweep asks the device, and leaves out the matrices of more rows.
pub fn on_device<R>(gpu: Gpu, rows: usize, work: impl FnOnce() -> R) -> R {
    DEVICE.set(Some((gpu, rows)));
    let found = work();
    DEVICE.set(None);
    found
}

pub(super) fn is_asked() -> bool {
    DEVICE.with_borrow(Option::is_some)
}

/// `None` without a device, and `Some(None)` for too many rows.
fn with_device<R>(
    options: &Options,
    n: usize,
    work: impl FnOnce(&mut Gpu) -> R,
) -> Option<Option<R>> {
    let (gpu, rows) = DEVICE.take()?;
    let mut gpu = gpu.options(*options);
    let found = (n <= rows).then(|| work(&mut gpu));
    DEVICE.set(Some((gpu, rows)));
    Some(found)
}

/// The error of the first member, if it has one.
fn of_first(outcome: Result<(), cuda::Error>) -> Result<(), Error> {
    match outcome {
        Ok(()) => Ok(()),
        Err(cuda::Error::Matrix(error)) => Err(error),
        Err(cuda::Error::Members(failures)) if failures[0].0 == 0 => Err(failures[0].1),
        Err(cuda::Error::Members(_)) => Ok(()),
        Err(other) => panic!("{other}"),
    }
}

fn is_clearly_definite<T: Tested>(a: &Square) -> bool {
    let eigen = Options::new().eigen(&a.to_matrix::<Complex<f64>>(Order::RowMajor));
    eigen.is_ok_and(|eigen| {
        let largest = eigen.values().iter().fold(0.0, |most, x| x.abs().max(most));
        (eigen.values().iter()).all(|&x| x > NEAR_ZERO * T::UNIT_ROUNDOFF * largest)
    })
}

/// The value alone, the value in a batch, and the derivative in a batch. Each is `None` if the device need not give it.
pub(super) fn answers<T: Tested>(
    subject: Subject,
    options: &Options,
    a: &Square,
    direction: Option<&Square>,
) -> Option<[Option<Result<Square, Error>>; 3]> {
    let ask = |gpu: &mut Gpu| {
        let function = match subject {
            Subject::Named(Function::Analytic(_) | Function::Sign) | Subject::Other(_) => {
                return Default::default();
            }
            Subject::Named(function) => function,
        };
        let (n, mut result) = (a.n, a.to_matrix::<T>(Order::ColumnMajor));
        let alone = of_first(
            gpu.evaluate_into(&result.clone(), function, &mut result)
                .map(drop),
        );
        let members = MULTIPLES
            .map(|x| a.times(x).to_vec::<T>(Order::RowMajor))
            .concat();
        let mut in_batch = |e: Option<&Square>| {
            let mut results = members.clone();
            let outcome = match e.map(|e| e.to_vec::<T>(Order::RowMajor).repeat(MULTIPLES.len())) {
                Some(e) => gpu.derivative_batch(n, &members, function, &e, &mut results),
                None => gpu.evaluate_batch(n, &members, function, &mut results),
            };
            of_first(outcome).map(|()| Square::from_slice(n, Order::RowMajor, &results))
        };
        let answers = [
            Some(alone.map(|()| Square::from_matrix(&result))),
            Some(in_batch(None)),
            direction.map(|e| in_batch(Some(e))),
        ];
        let takes_any = subject.has_scheme() || matches!(function, Function::Scheme(_));
        let may_refuse = !takes_any && !is_clearly_definite::<T>(a);
        answers.map(|answer| answer.filter(|answer| answer.is_ok() || !may_refuse))
    };
    with_device(options, a.n, ask).map(Option::unwrap_or_default)
}

/// The polar factor of a matrix by columns. `None` leaves it to the CPU, as the device takes only a full rank.
pub(super) fn polar<T: Tested>(
    options: &Options,
    a: &Matrix<T>,
) -> Option<Result<Matrix<T>, Error>> {
    let (rows, columns, mut u) = (a.rows(), a.columns(), a.as_slice().to_vec());
    let outcome = with_device(options, rows.max(columns), |gpu| {
        of_first(gpu.polar_batch(columns, rows, a.as_slice(), &mut u))
    })??;
    let Err(error) = outcome else {
        return Some(Matrix::new(rows, columns, Order::ColumnMajor, u));
    };
    let at = |k: usize, j: usize| a[[(k, j), (j, k)][usize::from(rows < columns)]].to_entry();
    let dot = |i, j| {
        (0..rows.max(columns))
            .map(|k| at(k, i).conj() * at(k, j))
            .sum()
    };
    is_clearly_definite::<f64>(&Square::from_fn(rows.min(columns), dot)).then_some(Err(error))
}
