//! f(tA)·V from f(tA) itself, for an operator that is small or whose norm is very large.

use super::engine::{Engine, Outcome};
use super::krylov::projected::has_edge_at_zero;
use super::vectors::Block;
use super::{Number, kernels};
use crate::api::times::for_each_time;
use crate::api::{Matrix, Options};
use crate::base::memory::zeroed;
use crate::base::{Error, Order};
use crate::functions::{Family, Function};
use crate::linalg::estimate::irregular;
use crate::linalg::schur::Field;
use faer::c64;

/// The nanoseconds of a call, and of a product, a Hermitian eigendecomposition and a Schur form with
/// their functions, over n³ and over n².
const CALL_TIME: f64 = 3000.0;
const PRODUCT_TIME: [f64; 2] = [0.07, 3.0];
const EIGEN_TIME: [f64; 2] = [0.6, 100.0];
const SCHUR_TIME: [f64; 2] = [3.0, 300.0];
/// The products of exp before its squarings.
const SCHEME_PRODUCTS: f64 = 6.0;
/// The most matrices that the route and a dense function hold.
pub const MATRICES: usize = 20;

/// The time of f at these times, for a matrix of this size with the operator's symmetry and norm.
pub fn time<T: Number>(engine: &Engine<T>, function: Function, n: usize, times: &[f64]) -> f64 {
    let count = times.len() as f64;
    let longest = times
        .iter()
        .fold(0.0_f64, |most, time| most.max(time.abs()));
    let norm = (engine.properties.norm_bound()).map_or(0.0, |norm| (norm * longest).min(f64::MAX));
    let products = SCHEME_PRODUCTS + norm.max(1.0).log2();
    let (unit, units) = match (function, function.family()) {
        (Function::Analytic(_), _) => (SCHUR_TIME, count),
        (_, Ok(Family::Spectral(_))) if engine.properties.is_hermitian() => (EIGEN_TIME, 1.0),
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

pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    v: &Block<T>,
) -> Result<Found<T>, Error> {
    let (n, first) = (engine.total, engine.operator.offset());
    let inside = first.checked_add(engine.n).is_some_and(|end| end <= n);
    engine.agree(inside.then_some(()).ok_or(Error::Parameter(
        "the operator's offset lies outside the whole vector",
    )))?;
    let (a, whole) = (gather_matrix(engine)?, gather(engine, v)?);
    let job = Job {
        options: Options::new().threads(engine.settings.threads.0),
        function,
        times,
        v: &whole,
    };
    // The spectral functions work in double precision too, but decide on zero eigenvalues by the input's.
    let products = if const { T::ROUNDOFF > f64::EPSILON } && has_edge_at_zero(function) {
        job.run::<T>(&a)
    } else {
        job.run_in_double(T::IS_REAL, &a)
    }?;
    let mut results = v.blanks(times.len())?;
    for (result, product) in results.iter_mut().zip(&products.values) {
        for (column, whole) in result.columns_mut().zip(product.columns()) {
            (column.iter_mut().zip(&whole[first..])).for_each(|(to, &from)| *to = T::of_wide(from));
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

/// The terms of a product with f(tA) may be this many times √n larger than their sum.
const CANCELLED: f64 = 1024.0;

/// Every process gets all the rows.
fn gather<T: Number>(engine: &Engine<T>, local: &Block<T>) -> Result<Block<c64>, Error> {
    let mut whole = engine.agree(Block::<c64>::zeros(engine.total, local.count))?;
    for (whole, local) in whole.columns_mut().zip(local.columns()) {
        let rows = whole[engine.operator.offset()..].iter_mut();
        rows.zip(local).for_each(|(to, from)| *to = from.to_wide());
    }
    engine
        .operator
        .sum(bytemuck::cast_slice_mut(&mut whole.entries));
    Ok(whole)
}

/// A times the identity, which counts as n products even where the entries are at hand.
fn gather_matrix<T: Number>(engine: &Engine<T>) -> Result<Block<c64>, Error> {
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
    v: &'a Block<c64>,
}

/// With the relative errors of the worst column.
struct Products {
    values: Vec<Block<c64>>,
    /// The change if each entry of A is rounded otherwise, which also changes every rounding on the way.
    sensitivity: f64,
    /// The effect of rounding the entries of f(tA).
    cancellation: f64,
}

impl Job<'_> {
    /// It is not generic, so that a debug build compiles it once.
    #[cfg_attr(not(debug_assertions), inline)]
    fn run_in_double(&self, is_real: bool, a: &Block<c64>) -> Result<Products, Error> {
        match is_real {
            true => self.run::<f64>(a),
            false => self.run::<c64>(a),
        }
    }

    fn run<T: Number>(&self, a: &Block<c64>) -> Result<Products, Error> {
        let (n, v) = (a.rows, self.v);
        let matrix = |noise: f64| {
            let mut entries = zeroed::<T>(n * n)?;
            for (at, (entry, exact)) in entries.iter_mut().zip(&a.entries).enumerate() {
                let (i, j) = (at % n, at / n);
                *entry =
                    T::of_wide(exact * (1.0 + noise * irregular::<f64>(i.max(j) as u64, i.min(j))));
            }
            Matrix::new(n, n, Order::ColumnMajor, entries)
        };
        let mut found = Products {
            values: v.blanks(self.times.len())?,
            sensitivity: 0.0,
            cancellation: 0.0,
        };
        let least = f64::MIN_POSITIVE;
        for_each_time(
            &self.options,
            &matrix(0.0)?,
            self.function,
            self.times,
            &mut |index, f| {
                let sizes = Vec::from_iter(f.as_slice().chunks(n).map(length));
                for (y, x) in found.values[index].columns_mut().zip(v.columns()) {
                    multiply(f, x, y);
                    // Entries of f(tA) may have underflowed.
                    let terms = sizes
                        .iter()
                        .zip(x)
                        .map(|(size, x)| (size + least) * x.norm());
                    let error = T::ROUNDOFF * terms.fold(0.0, f64::hypot) / length(y).max(least);
                    found.cancellation = found.cancellation.max(error);
                }
            },
        )?;
        let (other, mut change) = (matrix(4.0 * T::ROUNDOFF)?, zeroed::<c64>(n)?);
        // The disturbed matrix may lie outside the domain, which tells nothing.
        _ = for_each_time(
            &self.options,
            &other,
            self.function,
            self.times,
            &mut |index, f| {
                for (y, x) in found.values[index].columns().zip(v.columns()) {
                    multiply(f, x, &mut change);
                    kernels::add(&mut change, -c64::ONE, y);
                    found.sensitivity = found
                        .sensitivity
                        .max(length(&change) / length(y).max(least));
                }
            },
        );
        Ok(found)
    }
}

/// y ← F·x.
fn multiply<T: Number>(f: &Matrix<T>, x: &[c64], y: &mut [c64]) {
    y.fill(c64::ZERO);
    for (column, x) in f.as_slice().chunks(x.len()).zip(x) {
        (y.iter_mut().zip(column)).for_each(|(y, entry)| *y += entry.to_wide() * x);
    }
}

/// The 2-norm, for any size.
fn length<T: Number>(x: &[T]) -> f64 {
    let largest = (x.iter()).fold(f64::MIN_POSITIVE, |most, x| {
        most.max(x.to_wide().magnitude())
    });
    largest
        * x.iter()
            .map(|x| (x.to_wide() / largest).norm_sqr())
            .sum::<f64>()
            .sqrt()
}
