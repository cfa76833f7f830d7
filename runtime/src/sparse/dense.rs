//! f(tA)·V from f(tA) itself, for an operator that is small or whose norm is very large.

use super::engine::{Engine, Outcome};
use super::krylov::projected::{Dense, has_edge_at_zero};
use super::krylov::small::{self, Small};
use super::number::Arithmetic;
use super::vectors::Block;
use super::{Number, kernels};
use crate::api::times::for_each_time;
use crate::api::{Matrix, Options};
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Threads};
use crate::functions::{Family, Function};
use crate::linalg::estimate::irregular;
use crate::linalg::rectangular::add_product;
use crate::linalg::schur::{Field, length};
use bytemuck::{cast_slice, cast_slice_mut};
use faer::c64;

/// The nanoseconds of a call, and of a product, a root or a logarithm of a Hermitian matrix and of another,
/// and the eigenvectors of a projection, over n³ and over n².
const CALL_TIME: f64 = 3000.0;
const PRODUCT_TIME: [f64; 2] = [0.03, 2.0];
const HERMITIAN_TIME: [f64; 2] = [0.15, 20.0];
const SCHUR_TIME: [f64; 2] = [0.7, 200.0];
const EIGEN_TIME: [f64; 2] = [0.6, 100.0];
/// The nanoseconds for each entry of a matrix that is read from memory.
const READING_TIME: f64 = 0.25;
/// The products of exp before its squarings.
const SCHEME_PRODUCTS: f64 = 6.0;
/// An operator that states no norm comes to this route only if that is large.
const UNKNOWN_NORM: f64 = 1e6;
/// The most matrices that the route and a dense function hold.
pub const MATRICES: usize = 20;

/// The time of f at these times, for a matrix of this size with the operator's symmetry and norm.
pub fn time<T: Number>(engine: &Engine<T>, function: Function, n: usize, times: &[f64]) -> f64 {
    let count = times.len() as f64;
    let longest = times
        .iter()
        .fold(0.0_f64, |most, time| most.max(time.abs()));
    let norm = (engine.properties.norm_bound())
        .map_or(UNKNOWN_NORM, |norm| (norm * longest).min(f64::MAX));
    let products = SCHEME_PRODUCTS + norm.max(1.0).log2();
    let (unit, units) = match (function, function.family()) {
        (Function::Analytic(_), _) => (SCHUR_TIME, count),
        (_, Ok(Family::Spectral(_))) if engine.properties.is_hermitian() => (HERMITIAN_TIME, 1.0),
        (_, Ok(Family::Spectral(_))) => (SCHUR_TIME, 1.0),
        (Function::Exp, _) => (
            PRODUCT_TIME,
            products * count.min(2.0 * count.sqrt()) + count,
        ),
        (Function::Phi(order), _) => (PRODUCT_TIME, products * (order + 1) as f64 * count),
        _ => (PRODUCT_TIME, 2.0 * products * count),
    };
    CALL_TIME * count + units * of_size::<T>(unit, n)
}

/// The same for a projection, which if it is Hermitian goes through its eigenvalues.
pub fn projected_time<T: Number>(
    engine: &Engine<T>,
    function: Function,
    n: usize,
    times: &[f64],
) -> f64 {
    match engine.properties.is_hermitian() {
        true => of_size::<T>(EIGEN_TIME, n) + CALL_TIME * (n * times.len()) as f64 / 8.0,
        false => time(engine, function, n, times),
    }
}

/// The time of the two products with the vectors. Each reads its matrix once.
pub fn product_time<T: Number>(n: usize, columns: usize) -> f64 {
    2.0 * T::SLOWNESS * (READING_TIME + PRODUCT_TIME[0] * columns as f64) * (n as f64).powi(2)
}

fn of_size<T: Number>([cubic, square]: [f64; 2], n: usize) -> f64 {
    T::SLOWNESS * (cubic * n as f64 + square) * (n as f64).powi(2)
}

pub struct Found<T> {
    pub results: Vec<Block<T>>,
    pub outcome: Outcome,
    /// Whether the error is that of the problem's condition. Otherwise f(tA)·V has cancelled, and a
    /// method that never forms f(tA) may do better.
    pub is_inherent: bool,
}

/// f(tA), and the same for entries that are rounded otherwise, if that has a value.
pub struct Formed(Value, Option<Value>);

/// A matrix in double precision by columns, with the length of each. Like the vectors of this route, it
/// holds the parts of its entries: one for real input, and else two.
struct Value {
    parts: Vec<f64>,
    lengths: Vec<f64>,
}

/// With one time, the matrices are `kept` if calls are to follow.
pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    v: &Block<T>,
    kept: &mut Option<Formed>,
) -> Result<Found<T>, Error> {
    let (n, first) = (engine.total, engine.operator.offset());
    let inside = first.checked_add(engine.n).is_some_and(|end| end <= n);
    engine.agree(inside.then_some(()).ok_or(Error::Parameter(
        "the operator's offset lies outside the whole vector",
    )))?;
    // The spectral functions work in double precision too, but decide on zero eigenvalues by the input's.
    let is_narrow = const { T::ROUNDOFF > f64::EPSILON } && has_edge_at_zero(function);
    let whole = gather(engine, v)?;
    let mut products = Products {
        n,
        roundoff: if is_narrow {
            T::ROUNDOFF
        } else {
            f64::ROUNDOFF
        },
        threads: engine.settings.threads.for_size(n),
        values: whole.blanks(times.len())?,
        v: whole,
        sensitivity: 0.0,
        cancellation: 0.0,
    };
    if let Some(Formed(value, other)) = kept {
        products.take(0, value);
        other
            .iter()
            .try_for_each(|other| products.compare(0, other))?;
    } else {
        let job = Job {
            options: Options::new()
                .threads(engine.settings.threads.0)
                .real(false),
            function,
            times,
            a: gather_matrix(engine)?,
        };
        let form = |noise: f64, visit: Visit| match is_narrow {
            true => job.run::<T>(noise, visit),
            false => job.run_in_double(T::IS_REAL, noise, visit),
        };
        let keeps = engine.tally.reuse > 1.0 && times.len() == 1;
        form(0.0, &mut |index, value| {
            products.take(index, &value);
            *kept = keeps.then_some(Formed(value, None));
            Ok(())
        })?;
        // The disturbed matrix may lie outside the domain, which tells nothing.
        _ = form(4.0 * products.roundoff, &mut |index, other| {
            products.compare(index, &other)?;
            if let Some(kept) = kept {
                kept.1 = Some(other);
            }
            Ok(())
        });
    }
    let mut results = v.blanks(times.len())?;
    for (result, product) in results.iter_mut().zip(&products.values) {
        for (column, whole) in result.columns_mut().zip(product.columns()) {
            let rows = whole.chunks(parts::<T>()).skip(first);
            (column.iter_mut().zip(rows)).for_each(|(to, from)| *to = T::of_wide(number(from)));
        }
        engine.check_range(&result.entries)?;
    }
    let outcome = Outcome {
        method: "dense",
        steps: 1,
        error: T::ROUNDOFF + products.sensitivity.max(products.cancellation),
        residual: None,
    };
    Ok(Found {
        results,
        outcome,
        is_inherent: products.cancellation <= CANCELLED * T::ROUNDOFF * (n as f64).sqrt(),
    })
}

/// L_f(tA, E)·V from the dense derivative, for operators that one process holds.
pub fn derivative<T: Number>(
    [a, e]: [&Engine<T>; 2],
    function: Function,
    time: f64,
    v: &Block<T>,
) -> Result<(Block<T>, Outcome), Error> {
    let widened = |block: Block<f64>, factor: f64| {
        let entry = |i: usize, j| number(&block.column(j)[parts::<T>() * i..][..parts::<T>()]);
        Small::from_fn(a.n, block.count, |i, j| entry(i, j) * factor)
    };
    let (h, direction) = (
        widened(gather_matrix(a)?, time),
        widened(gather_matrix(e)?, 1.0),
    );
    let (dense, vectors) = (Dense::new(a, function)?, widened(gather(a, v)?, 1.0));
    let apply = |dense: Dense| Ok(small::product(&dense.frechet(&h, &direction)?.1, &vectors));
    let (y, mut result) = (apply(dense)?, Block::zeros(a.n, v.count)?);
    let other: Result<_, Error> = apply(dense.with_noise(4.0 * T::ROUNDOFF));
    let change = |other| small::norm(&small::plus(&y, -1.0, &other)) / small::norm(&y);
    (result.entries.iter_mut().zip(y.as_slice())).for_each(|(to, &from)| *to = T::of_wide(from));
    let outcome = Outcome {
        method: "dense",
        steps: 1,
        error: T::ROUNDOFF.max(other.map_or(1.0, change)),
        residual: None,
    };
    a.check_range(&result.entries).map(|()| (result, outcome))
}

/// The terms of a product with f(tA) may be this many times √n larger than their sum.
const CANCELLED: f64 = 1024.0;

fn parts<T: Number>() -> usize {
    if T::IS_REAL { 1 } else { 2 }
}

fn number(parts: &[f64]) -> c64 {
    c64::new(parts[0], parts.get(1).copied().unwrap_or(0.0))
}

fn widen<T: Number>(entries: &[T], target: &mut [f64]) {
    for (to, from) in target.chunks_mut(parts::<T>()).zip(entries) {
        to.copy_from_slice(&[from.to_wide().re, from.to_wide().im][..parts::<T>()]);
    }
}

/// Every process gets all the rows.
fn gather<T: Number>(engine: &Engine<T>, local: &Block<T>) -> Result<Block<f64>, Error> {
    let mut whole = engine.agree(Block::zeros(parts::<T>() * engine.total, local.count))?;
    for (whole, local) in whole.columns_mut().zip(local.columns()) {
        widen(local, &mut whole[parts::<T>() * engine.operator.offset()..]);
    }
    engine.operator.sum(&mut whole.entries);
    Ok(whole)
}

/// A times the identity, which counts as n products even where the entries are at hand.
fn gather_matrix<T: Number>(engine: &Engine<T>) -> Result<Block<f64>, Error> {
    let (operator, n) = (engine.operator, engine.n);
    let mut a = engine.agree(Block::<T>::zeros(n, engine.total))?;
    if operator.stored_entries().is_some() {
        engine.tally.count(engine.weight * n as u64, 0.0)?;
        operator.visit_entries(&mut |row, column, value| a.entries[column * n + row] += value);
        return gather(engine, &a);
    }
    let mut unit = zeroed::<T>(n)?;
    for (index, column) in a.columns_mut().enumerate() {
        for (row, entry) in (operator.offset()..).zip(&mut unit) {
            *entry = if row == index { T::one() } else { T::zero() };
        }
        engine.try_apply(&unit, column, false)?;
        engine.norm(column)?;
    }
    gather(engine, &a)
}

struct Job<'a> {
    options: Options,
    function: Function,
    times: &'a [f64],
    a: Block<f64>,
}

/// Takes the value at the time with this index.
type Visit<'a> = &'a mut dyn FnMut(usize, Value) -> Result<(), Error>;

impl Job<'_> {
    /// It is not generic, so that a debug build compiles it once.
    #[cfg_attr(not(debug_assertions), inline)]
    fn run_in_double(&self, is_real: bool, noise: f64, visit: Visit) -> Result<(), Error> {
        match is_real {
            true => self.run::<f64>(noise, visit),
            false => self.run::<c64>(noise, visit),
        }
    }

    /// Each entry of A changes by up to the share `noise`, and its mirror image alike.
    fn run<T: Number>(&self, noise: f64, visit: Visit) -> Result<(), Error> {
        let (n, mut outcome) = (self.a.count, Ok(()));
        let mut entries = zeroed::<T>(n * n)?;
        for (j, (column, exact)) in entries.chunks_mut(n).zip(self.a.columns()).enumerate() {
            for (i, (entry, exact)) in column
                .iter_mut()
                .zip(exact.chunks(parts::<T>()))
                .enumerate()
            {
                *entry = T::of_wide(
                    number(exact) * (1.0 + noise * irregular::<f64>(i.max(j) as u64, i.min(j))),
                );
            }
        }
        let a = Matrix::new(n, n, Order::ColumnMajor, entries)?;
        for_each_time(
            &self.options,
            &a,
            self.function,
            self.times,
            &mut |index, f| {
                outcome = outcome.and_then(|()| {
                    let mut parts = zeroed(self.a.entries.len())?;
                    widen(f.as_slice(), &mut parts);
                    let lengths = Vec::from_iter(parts.chunks(self.a.rows).map(length));
                    visit(index, Value { parts, lengths })
                });
            },
        )?;
        outcome
    }
}

/// With the relative errors of the worst column.
struct Products {
    n: usize,
    roundoff: f64,
    threads: Threads,
    v: Block<f64>,
    values: Vec<Block<f64>>,
    /// The change if each entry of A is rounded otherwise, which also changes every rounding on the way.
    sensitivity: f64,
    /// The effect of rounding the entries of f(tA).
    cancellation: f64,
}

impl Products {
    #[cfg_attr(not(debug_assertions), inline)]
    fn take(&mut self, index: usize, f: &Value) {
        let (mut y, least) = (
            core::mem::take(&mut self.values[index].entries),
            f64::MIN_POSITIVE,
        );
        self.add_product(&mut y, f);
        self.values[index].entries = y;
        for (y, x) in self.values[index].columns().zip(self.v.columns()) {
            // Entries of f(tA) may have underflowed.
            let terms = f.lengths.iter().zip(x.chunks(x.len() / self.n));
            let terms = Vec::from_iter(terms.map(|(size, x)| (size + least) * number(x).modulus()));
            self.cancellation =
                (self.cancellation).max(self.roundoff * length(&terms) / length(y).max(least));
        }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn compare(&mut self, index: usize, f: &Value) -> Result<(), Error> {
        let mut changes = Block::zeros(self.v.rows, self.v.count)?;
        self.add_product(&mut changes.entries, f);
        kernels::add(&mut changes.entries, -c64::ONE, &self.values[index].entries);
        for (change, y) in changes.columns().zip(self.values[index].columns()) {
            self.sensitivity =
                (self.sensitivity).max(length(change) / length(y).max(f64::MIN_POSITIVE));
        }
        Ok(())
    }

    /// Y ← Y + F·V.
    #[cfg_attr(not(debug_assertions), inline)]
    fn add_product(&self, y: &mut [f64], f: &Value) {
        let factors = [&f.parts[..], &self.v.entries];
        match self.v.rows == self.n {
            true => add_product(y, factors, self.n, self.threads),
            false => add_product::<c64>(
                cast_slice_mut(y),
                factors.map(cast_slice),
                self.n,
                self.threads,
            ),
        }
    }
}
