//! A dense function at several times.

use super::matrix::size;
use super::scalar::{Storage, Working};
use super::{Input, Matrix, Options, Output, Scalar, Workspace};
use crate::base::entry::{Entry, Real, convert, is_finite};
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Shape, Threads};
use crate::functions::{Function, SchemeFunction, check_time};
use crate::linalg::large::{Best, multiply_packed};
use crate::linalg::rectangular::add_product;
use crate::linalg::structure::is_metzler;
use bytemuck::{cast_slice, cast_slice_mut};
use core::iter::successors;
use faer::c64;
use num_traits::Float;

/// A product stands if its norm is at least that of typical factors, over this. The errors of the
/// factors then grow by no more.
const CANCELLATION: f64 = 4.0;
/// Times that differ by this share are equal, as forming t·A rounds as much.
const SAME_TIME: f64 = 2.0 * f64::EPSILON;
/// From so many times on, and up to this ‖tB‖, the powers of B are shared. There are then at most about
/// 60 of them, and their sum and its weights stay far within the range of `f32`.
const FEWEST_TIMES: usize = 48;
const MOST_JUMPS: f64 = 16.0;
/// So many results are formed in one product, which stays in the cache.
const TIMES_IN_A_PASS: usize = 16;

/// f(tA) for each of the times, which may come in any order and with either sign.
///
/// The times share their work where an identity allows it. On a grid of k equal steps exp takes about
/// 2√k exponentials, and one product for each other time. A product that cancels is replaced by
/// an exponential, so no error builds up along the grid. If no entry of tA off the diagonal is negative,
/// many short times share the powers of A, however they are spaced. The logarithm, roots, powers and the sign are
/// computed once for each sign of t. The other functions are computed at each time.
///
/// It has the errors of [`evaluate`](crate::evaluate()), and [`Error::Parameter`] for a time that is
/// not finite.
///
/// ```
/// let turns = matfun::evaluate_grid(&[[0.0, -1.0], [1.0, 0.0]], matfun::Function::Exp, &[1.0, 2.0, 5.0])?;
/// assert!((turns[1][1][0] - 2.0_f64.sin()).abs() < 1e-15);
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn evaluate_grid<A: Input + ?Sized>(
    a: &A,
    function: Function,
    times: &[f64],
) -> Result<Vec<A::Owned>, Error> {
    Options::new().evaluate_grid(a, function, times)
}

impl Options {
    /// [`evaluate_grid`] with these options.
    ///
    /// ```
    /// let options = matfun::Options::new().tolerance(1e-8);
    /// let roots = options.evaluate_grid(&[[4.0_f64]], matfun::Function::Sqrt, &[1.0, 9.0])?;
    /// assert!((roots[1][0][0] - 6.0).abs() < 1e-7);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn evaluate_grid<A: Input + ?Sized>(
        &self,
        a: &A,
        function: Function,
        times: &[f64],
    ) -> Result<Vec<A::Owned>, Error> {
        let n = size(a)?;
        let blanks = times.iter().map(|_| a.blank(n));
        let mut results = blanks.collect::<Result<Vec<_>, _>>()?;
        // As f(Aᵀ) = f(A)ᵀ, results that lie by rows are those of the transpose, entry for entry.
        let packing = results.first_mut().and_then(Output::packed_mut);
        let is_transposed = packing.is_some_and(|packing| packing.0 == Order::RowMajor);
        let mut copy = blank::<A::Scalar>(n)?;
        for (row, column) in (0..n * n).map(|at| (at % n, at / n)) {
            let entry = a.entry(row, column);
            if !is_finite(entry.to_working()) {
                return Err(Error::NotFinite { row, column });
            }
            copy[if is_transposed {
                (column, row)
            } else {
                (row, column)
            }] = entry;
        }
        for_each_time(self, &copy, function, times, &mut |index, value| {
            if let Some((_, entries)) = results[index].packed_mut() {
                return entries.copy_from_slice(value.as_slice());
            }
            for (row, column) in (0..n * n).map(|at| (at % n, at / n)) {
                results[index].set_entry(row, column, value[(row, column)]);
            }
        })?;
        Ok(results)
    }
}

/// Hands f(tA) to `visit` with the index of each time, in some order. All matrices are column-major.
pub fn for_each_time<T: Scalar>(
    options: &Options,
    a: &Matrix<T>,
    function: Function,
    times: &[f64],
    visit: &mut dyn FnMut(usize, &Matrix<T>),
) -> Result<(), Error> {
    times.iter().copied().try_for_each(check_time)?;
    function.family()?;
    let mut grid = Grid {
        workspace: options.workspace(),
        a,
        function,
        times,
        visit,
    };
    let order = outwards(times);
    for ray in order.chunk_by(|&a, &b| sign(times[a]) == sign(times[b])) {
        match function {
            // A product would round 16-bit entries twice.
            Function::Exp | Function::Phi(0) if T::IS_WORKING => {
                let done = grid.by_powers(ray)?;
                if done < ray.len() {
                    grid.by_products(&ray[done..])?;
                }
            }
            _ => grid.by_scaling(ray)?,
        }
    }
    Ok(())
}

/// The indices of the negative times, the zeros and the positive times, each away from zero.
pub fn outwards(times: &[f64]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..times.len());
    order.sort_by_key(|&index| (sign(times[index]), times[index].abs().to_bits()));
    order
}

fn sign(time: f64) -> i8 {
    i8::from(time > 0.0) - i8::from(time < 0.0)
}

fn working<T: Scalar>(entries: &[T]) -> &[Working<T>] {
    cast_slice(entries)
}

fn blank<T: Scalar>(n: usize) -> Result<Matrix<T>, Error> {
    Matrix::new(n, n, Order::ColumnMajor, zeroed(n.saturating_mul(n))?)
}

/// factor·A + shift·I.
fn affine<T: Scalar>(a: &Matrix<T>, factor: f64, shift: f64) -> Result<Matrix<T>, Error> {
    let mut result = blank(a.rows())?;
    for (at, (target, entry)) in (result.as_mut_slice().iter_mut().zip(a.as_slice())).enumerate() {
        let mut value = convert::<_, c64>(entry.to_working()) * factor;
        if at % (a.rows() + 1) == 0 {
            value += shift;
        }
        let rounded = Some(convert::<_, Working<T>>(value)).filter(|&value| is_finite(value));
        *target = rounded.and_then(T::from_working).ok_or(Error::Overflow)?;
    }
    Ok(result)
}

/// The Frobenius norm. It is zero or infinite for entries near the ends of the range.
fn norm<T: Scalar>(a: &Matrix<T>) -> f64 {
    let square = |entry: &T| convert::<_, c64>(entry.to_working()).norm_sqr();
    a.as_slice().iter().map(square).sum::<f64>().sqrt()
}

struct Grid<'a, T: Scalar> {
    workspace: Workspace<T>,
    a: &'a Matrix<T>,
    function: Function,
    times: &'a [f64],
    visit: &'a mut dyn FnMut(usize, &Matrix<T>),
}

impl<T: Scalar> Grid<'_, T> {
    fn at(&mut self, time: f64) -> Result<Matrix<T>, Error> {
        let mut result = blank(self.a.rows())?;
        (self.workspace).evaluate_into(&affine(self.a, time, 0.0)?, self.function, &mut result)?;
        Ok(result)
    }

    /// f(rX) = factor·f(X) + shift·I for r > 0, where there is such a law.
    fn by_scaling(&mut self, ray: &[usize]) -> Result<(), Error> {
        // Nearest to 1, the logarithm gains least that it could lose again.
        let distance = |time: &f64| time.abs().ln().abs();
        let times = ray.iter().map(|&index| self.times[index]);
        let base = (times.min_by(|a, b| distance(a).total_cmp(&distance(b)))).unwrap_or(1.0);
        let known = self.at(base)?;
        for &index in ray {
            let (time, ratio) = (self.times[index], self.times[index] / base);
            let law = match self.function {
                _ if time == base => {
                    (self.visit)(index, &known);
                    continue;
                }
                _ if !T::IS_WORKING || !ratio.is_normal() => None,
                _ if self.workspace.options.cutoff.is_some() => None,
                Function::Log => Some((1.0, ratio.ln())),
                Function::Sqrt => Some((ratio.sqrt(), 0.0)),
                Function::Root(degree) => Some((ratio.powf(f64::from(degree).recip()), 0.0)),
                Function::Power(exponent) => Some((ratio.powf(exponent), 0.0)),
                Function::Sign => Some((1.0, 0.0)),
                _ => None,
            };
            let scaled = law.and_then(|(factor, shift)| {
                let result = affine(&known, factor, shift).ok()?;
                let least = norm(&known) * factor / CANCELLATION;
                (is_in_range::<T>(norm(&known)) && least.is_normal() && norm(&result) >= least)
                    .then_some(result)
            });
            let result = scaled.map_or_else(|| self.at(time), Ok)?;
            (self.visit)(index, &result);
        }
        Ok(())
    }

    /// exp(tA) = e^(−σt)·Σ (t/T)^k·(TB)^k / k!, where B = A + σI has no negative entry and T is the longest
    /// of the short times. Nothing cancels, and a term costs each time n² operations. Returns how many of
    /// the first times it has served.
    fn by_powers(&mut self, ray: &[usize]) -> Result<usize, Error> {
        let (n, times, options) = (self.a.rows(), self.times, self.workspace.options);
        if ray.len() < FEWEST_TIMES
            || n == 0
            || options.task::<T>(SchemeFunction::EXP)?.method.is_some()
        {
            return Ok(0);
        }
        let (a, threads) = (
            affine(self.a, f64::from(sign(times[ray[0]])), 0.0)?,
            Threads(options.thread_limit()),
        );
        let real = |entry: &T| convert::<_, f64>(entry.to_working());
        let shift = (a.as_slice().iter().step_by(n + 1))
            .fold(f64::MIN, |most, entry| most.max(-real(entry)));
        let sums = a
            .as_slice()
            .chunks(n)
            .map(|column| column.iter().map(real).sum::<f64>() + shift);
        let rate = sums.fold(shift.abs(), f64::max);
        let ray = &ray[..ray.partition_point(|&index| times[index].abs() * rate <= MOST_JUMPS)];
        if ray.len() < FEWEST_TIMES
            || times[ray[0]] == 0.0
            || !is_metzler(working(a.as_slice()), Shape::packed(n))
        {
            return Ok(0);
        }

        let longest = times[ray[ray.len() - 1]].abs();
        let step = affine(&affine(&a, 1.0, shift)?, longest, 0.0)?;
        let mut terms = affine(&a, 0.0, 1.0)?.into_vec();
        let (mut sum, mut product) = (Vec::from_iter(terms.iter().map(real)), blank::<T>(n)?);
        let (share, mut is_done) = (<Working<T> as Entry>::Real::epsilon().widen() / 16.0, false);
        // A term that is negligible in every entry at T is so at each shorter time, as are all after it.
        while !is_done {
            let count = terms.len() / (n * n);
            if count == ray.len() {
                return Ok(0);
            }
            let factors = [step.as_slice(), &terms[terms.len() - n * n..]].map(working);
            multiply_packed(
                &Best,
                n,
                cast_slice_mut(product.as_mut_slice()),
                factors,
                threads,
            );
            let term = affine(&product, (count as f64).recip(), 0.0)?;
            is_done = (sum.iter_mut().zip(term.as_slice())).fold(true, |is_done, (sum, entry)| {
                *sum += real(entry);
                is_done && real(entry) <= share * *sum
            });
            terms.extend_from_slice(term.as_slice());
        }

        let (count, mut sums) = (
            terms.len() / (n * n),
            zeroed::<Working<T>>(TIMES_IN_A_PASS * n * n)?,
        );
        for pass in ray.chunks(TIMES_IN_A_PASS) {
            let weights = pass.iter().flat_map(|&index| {
                let (time, ratio) = (times[index].abs(), times[index].abs() / longest);
                successors(Some((-shift * time).exp()), move |weight| {
                    Some(weight * ratio)
                })
                .take(count)
            });
            let (weights, sums) = (
                Vec::from_iter(weights.map(convert)),
                &mut sums[..pass.len() * n * n],
            );
            sums.fill(Default::default());
            add_product(sums, [working(&terms), &weights], n * n, threads);
            for (&index, sum) in pass.iter().zip(sums.chunks(n * n)) {
                product.as_mut_slice().copy_from_slice(cast_slice(sum));
                (self.visit)(index, &product);
            }
        }
        Ok(ray.len())
    }

    /// exp(tA) = exp(sA)·exp((t − s)A), where s is the first time of a run of about √k. The second
    /// factor is computed where several runs use it, or is a result already.
    fn by_products(&mut self, ray: &[usize]) -> Result<(), Error> {
        let times = self.times;
        let runs = Vec::from_iter(ray.chunks(ray.len().isqrt().max(2)));
        let gap = |run: &[usize], place: usize| times[run[place]] - times[run[0]];
        let mut steps = Vec::from_iter(runs[0].iter().map(|_| None::<(f64, Matrix<T>)>));
        for (number, run) in runs.iter().enumerate() {
            let first = self.at(times[run[0]])?;
            (self.visit)(run[0], &first);
            for (place, &index) in run.iter().enumerate().skip(1) {
                let (time, step) = (times[index], gap(run, place));
                let is_step = |other: f64| (other - step).abs() <= SAME_TIME * time.abs();
                let is_known = steps[place].as_ref().is_some_and(|known| is_step(known.0));
                let next = runs.get(number + 1).filter(|next| place < next.len());
                let recurs = next.is_some_and(|next| {
                    (gap(next, place) - step).abs() <= SAME_TIME * times[next[place]].abs()
                });
                if recurs && !is_known {
                    steps[place] = Some((step, self.at(step)?));
                }
                let second = match &steps[place] {
                    Some((known, second)) if is_step(*known) => Some(second),
                    _ => Some(&first).filter(|_| is_step(times[run[0]])),
                };
                let product = second.map(|second| self.product(&first, second));
                let result = (product.transpose()?.flatten()).map_or_else(|| self.at(time), Ok)?;
                (self.visit)(index, &result);
            }
        }
        Ok(())
    }

    /// `None` if it cancels or nears the ends of the range.
    fn product(&self, left: &Matrix<T>, right: &Matrix<T>) -> Result<Option<Matrix<T>>, Error> {
        let (n, threads) = (left.rows(), Threads(self.workspace.options.thread_limit()));
        let mut result = blank::<T>(n)?;
        let sides = [left, right].map(|side| working(side.as_slice()));
        if n > 0 {
            multiply_packed(
                &Best,
                n,
                cast_slice_mut(result.as_mut_slice()),
                sides,
                threads,
            );
        }
        let sizes = [left, right, &result].map(norm);
        let is_sound = sizes.into_iter().all(is_in_range::<T>)
            && sizes[0] * sizes[1] <= CANCELLATION * (n as f64).sqrt() * sizes[2];
        Ok(is_sound.then_some(result))
    }
}

/// Whether a matrix of this norm is far from overflow and from the loss of digits to underflow.
fn is_in_range<T: Scalar>(norm: f64) -> bool {
    let limit = f64::from(<Working<T> as Entry>::Real::MAX_EXPONENT / 2).exp2();
    (limit.recip()..limit).contains(&norm)
}
