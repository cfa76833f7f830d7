//! f(A) and its derivatives of any order, as the one operation of PyTorch, JAX and Numba.
//!
//! The derivative of order k is linear and symmetric in its k directions. As f([[X, E], [0, X]]) has L(X, E)
//! in its corner, each direction but one doubles the matrix, and the library's derivative takes the last
//! (Higham and Relton 2014). Nothing here touches Python.

use std::cell::Cell;
use std::thread::LocalKey;

use matfun::{
    BatchError, Complex, Error, Function, Options, Order, Scalar, View, ViewMut, Workspace,
};
use num_complex::ComplexFloat;

/// Up to this size the library works on the stack.
const LARGEST_ON_STACK: usize = 8;
/// A thread keeps this many bytes for each type. The system would otherwise take them back after each call, and
/// the page faults cost a middling matrix more than its products.
const MOST_KEPT: usize = 4 << 20;

type Kept<T> = LocalKey<Cell<Option<Box<Workspace<T>>>>>;

/// One of the four working types.
pub trait Entry: Scalar + ComplexFloat<Real: Into<f64>> {
    const NAN: Self;
    /// Two to this power and its inverse are both normal numbers.
    const RANGE: f64;
    const EPSILON: f64;
    const IS_COMPLEX: bool = size_of::<Self>() > size_of::<Self::Real>();

    fn times(self, factor: f64) -> Self;
    fn kept() -> &'static Kept<Self>;
}

macro_rules! entries {
    ($($scalar:ty: $real:ty = $nan:expr),*) => {$(
        impl Entry for $scalar {
            const NAN: Self = $nan;
            const RANGE: f64 = -<$real>::MIN_EXP as f64;
            const EPSILON: f64 = <$real>::EPSILON as f64;

            fn times(self, factor: f64) -> Self {
                self * factor as $real
            }

            fn kept() -> &'static Kept<Self> {
                thread_local!(static KEPT: Cell<Option<Box<Workspace<$scalar>>>> = const { Cell::new(None) });
                &KEPT
            }
        }
    )*};
}
entries!(
    f32: f32 = f32::NAN,
    f64: f64 = f64::NAN,
    Complex<f32>: f32 = Complex::new(f32::NAN, f32::NAN),
    Complex<f64>: f64 = Complex::new(f64::NAN, f64::NAN)
);

/// Lends a workspace for matrices of this size.
#[inline]
pub fn in_workspace<T: Entry, O>(
    options: &Options,
    n: usize,
    work: impl FnOnce(&mut Workspace<T>) -> O,
) -> O {
    if n <= LARGEST_ON_STACK {
        return work(&mut options.workspace());
    }
    let mut workspace = T::kept().take().unwrap_or_default();
    workspace.set_options(*options);
    let outcome = work(&mut workspace);
    T::kept().set((workspace.scalars() * size_of::<T>() <= MOST_KEPT).then_some(workspace));
    outcome
}

/// The outcome for one matrix, as that of a batch.
#[inline]
pub fn alone<T: Entry, O>(outcome: Result<O, Error>, out: &mut [T]) -> Result<O, BatchError> {
    outcome.map_err(|error| {
        out.fill(T::NAN);
        BatchError::Members(vec![(0, error)])
    })
}

/// The n×n matrices of each slice lie back to back. Without directions the results are the values. Those of
/// a member that fails are NaN.
pub fn derivative<T: Entry>(
    options: &Options,
    function: Function,
    n: usize,
    a: &[T],
    directions: &[&[T]],
    out: &mut [T],
) -> Result<(), BatchError> {
    // A batch of one would leave all SIMD lanes but one idle.
    let is_one = a.len() == n * n;
    let outcome = match *directions {
        [] if is_one => value(options, function, n, a, out),
        [] => return options.evaluate_batch(n, a, function, out),
        [e] if is_one => slope(options, function, n, a, e, out),
        [e] => return options.frechet_batch(n, a, function, e, &mut zeros(a.len())?, out),
        _ => return higher(options, function, n, a, directions, out),
    };
    alone(outcome, out)
}

pub fn zeros<T: Entry>(length: usize) -> Result<Vec<T>, Error> {
    let (mut entries, bytes) = (Vec::new(), length.saturating_mul(size_of::<T>()));
    (entries.try_reserve_exact(length)).map_err(|_| Error::OutOfMemory { bytes })?;
    entries.resize(length, T::zero());
    Ok(entries)
}

fn value<T: Entry>(
    options: &Options,
    function: Function,
    n: usize,
    a: &[T],
    out: &mut [T],
) -> Result<(), Error> {
    let a = View::new(n, n, Order::RowMajor, a)?;
    let mut out = ViewMut::new(n, n, Order::RowMajor, out)?;
    in_workspace(options, n, |workspace| {
        workspace.evaluate_into(&a, function, &mut out).map(drop)
    })
}

fn slope<T: Entry>(
    options: &Options,
    function: Function,
    n: usize,
    a: &[T],
    e: &[T],
    out: &mut [T],
) -> Result<(), Error> {
    let mut value = zeros(a.len())?;
    let [a, e] = [a, e].map(|entries| View::new(n, n, Order::RowMajor, entries));
    let [value, out] = [&mut value, out].map(|room| ViewMut::new(n, n, Order::RowMajor, room));
    in_workspace(options, n, |workspace| {
        (workspace.frechet_into(&a?, function, &e?, &mut value?, &mut out?)).map(drop)
    })
}

fn higher<T: Entry>(
    options: &Options,
    function: Function,
    n: usize,
    a: &[T],
    directions: &[&[T]],
    out: &mut [T],
) -> Result<(), BatchError> {
    let (last, doubling) = (directions[directions.len() - 1], directions.len() - 1);
    let blocks = 2_usize.saturating_pow(doubling as u32);
    let size = n.saturating_mul(blocks);
    let room = || zeros::<T>(size.saturating_mul(size));
    let (mut x, mut e, mut slopes) = (room()?, room()?, room()?);
    let place = |target: &mut [T], (row, column): (usize, usize), block: &[T], scale: f64| {
        for (at, entry) in block.iter().enumerate() {
            target[(row * n + at / n) * size + column * n + at % n] = entry.times(scale);
        }
    };
    let mut failures = Vec::new();
    for (index, out) in out.chunks_mut((n * n).max(1)).enumerate() {
        let member = index * n * n..(index + 1) * n * n;
        let a = &a[member.clone()];
        for block in 0..blocks {
            place(&mut x, (block, block), a, 1.0);
            place(&mut e, (block, block), &last[member.clone()], 1.0);
        }
        let mut scales = Vec::new();
        for (bit, direction) in directions[..doubling].iter().enumerate() {
            let direction = &direction[member.clone()];
            let scale = scale_of_direction(function, a, direction);
            for row in (0..blocks).filter(|row| row >> bit & 1 == 0) {
                place(&mut x, (row, row | 1 << bit), direction, scale);
            }
            scales.push(scale);
        }
        if let Err(error) = slope(options, function, size, &x, &e, &mut slopes) {
            out.fill(T::NAN);
            failures.push((index, error));
            continue;
        }
        for (at, entry) in out.iter_mut().enumerate() {
            let scaled = slopes[at / n * size + size - n + at % n];
            *entry = (scales.iter()).fold(scaled, |entry, scale| entry.times(scale.recip()));
        }
    }
    match failures.is_empty() {
        true => Ok(()),
        false => Err(BatchError::Members(failures)),
    }
}

/// The power of two that takes a direction to the distance over which the function changes. In a much
/// shorter one the truncation would drop the corner, and a much longer one would swamp A.
fn scale_of_direction<T: Entry>(function: Function, a: &[T], direction: &[T]) -> f64 {
    let largest = |entries: &[T]| (entries.iter().map(|x| x.abs().into())).fold(0.0, f64::max);
    let distance = match function {
        Function::Log
        | Function::Sqrt
        | Function::Power(_)
        | Function::Root(_)
        | Function::Sign => largest(a),
        _ => 1.0,
    };
    let exponent = (distance.log2() - largest(direction).log2()).floor();
    match exponent.is_finite() {
        true => exponent.clamp(-T::RANGE, T::RANGE).exp2(),
        false => 1.0,
    }
}
