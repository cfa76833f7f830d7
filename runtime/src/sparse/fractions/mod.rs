//! exp and φ of a real symmetric stored matrix, by the partial fractions of the best rational
//! approximation on the negative axis (Cody, Meinardus and Varga 1969).
//!
//! exp(x) ≈ limit + Σ Re(r / (x − θ)), and dividing each r by θᵏ gives φ_k (Schmelzer and Trefethen 2007).
//! So a whole sum of φ functions is one solve with each of the eight θI − tA, whatever the norm is.

mod factors;

use super::Number;
use super::engine::{Engine, Outcome};
use super::operator::Stored;
use super::rates::{ordering, row_sums};
use super::vectors::Block;
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};
use crate::functions::Function;
use factors::{Factors, Lanes, Pattern, SHIFTS, Shifted, read};
use faer::c64;
use matfun_tables::fractions::{ERROR, LIMIT, TERMS};

/// The nanoseconds of the analysis for each entry of A, of the factorisation for each multiplication, and
/// of it or a solve for each entry of L and each row.
const ANALYSIS_TIME: f64 = 50.0;
const MULTIPLICATION_TIME: f64 = 2.0;
const FACTOR_TIME: [f64; 2] = [50.0, 60.0];
const SOLVE_TIME: [f64; 2] = [8.0, 15.0];
/// Where the discs reach further right than this, the eigenvalues of tA are shown to stay left of it.
/// For φ the approximation is moved there in any case, as its error is steepest at its right end.
const RIGHT_END: f64 = 1.0;

/// So many coupled rows add one rounding to a solve.
const COUPLED_ROWS: f64 = 8.0;

const NOT_SERVED: Error =
    Error::Parameter("partial fractions give exp and φ, of a real symmetric matrix that is stored");

/// The order of the φ function, which is 0 for exp.
fn order(function: Function) -> Option<usize> {
    match function {
        Function::Exp => Some(0),
        Function::Phi(order) => Some(order),
        _ => None,
    }
}

/// The least time at which the route is worth a look. `None` if it does not apply.
pub fn first_estimate<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    columns: usize,
) -> Option<f64> {
    let entries = order(function).and(engine.operator.stored_entries())? as f64;
    let n = engine.n as f64;
    let time = time_of(
        engine,
        [entries / 2.0, entries * entries / n / 8.0],
        columns,
    );
    let analysis = ANALYSIS_TIME * entries / engine.tally.reuse;
    (engine.properties.is_hermitian()).then_some(analysis + time * times.len() as f64)
}

/// Of one time, for factors with so many entries and multiplications.
fn time_of<T: Number>(
    engine: &Engine<T>,
    [entries, multiplications]: [f64; 2],
    columns: usize,
) -> f64 {
    let pass = |[entry, row]: [f64; 2]| entry * entries + row * engine.n as f64;
    let solves = (columns * if T::IS_REAL { 1 } else { 2 }) as f64;
    (MULTIPLICATION_TIME * multiplications + pass(FACTOR_TIME)) / engine.tally.reuse
        + solves * pass(SOLVE_TIME)
}

/// The matrix in an order that fills in little, and the factors of the last time.
pub struct Fractions {
    a: Stored<f64>,
    rows: Vec<usize>,
    sums: Vec<f64>,
    /// The sign for which A is a matrix of rates in which nothing grows.
    sign_of_rates: Option<f64>,
    pattern: Pattern,
    held: Option<Held>,
    x: Vec<Lanes>,
    /// Of the last run: the rows whose roundings add up in a solve, and the most by which the terms of an
    /// entry exceed their sum.
    coupled: f64,
    cancellation: f64,
}

struct Held {
    time: f64,
    /// The approximation is e^shift·r(x − shift).
    shift: f64,
    factors: Factors,
}

impl Fractions {
    pub fn new<T: Number>(engine: &Engine<T>) -> Result<Self, Error> {
        let (n, mut is_real) = (engine.n, engine.properties.is_hermitian());
        (engine.operator).visit_entries(&mut |_, _, value| is_real &= value.to_wide().im == 0.0);
        if !is_real || engine.operator.stored_entries().is_none() || u32::try_from(n).is_err() {
            return Err(NOT_SERVED);
        }
        let a = Stored::new(n, &|visit| {
            (engine.operator)
                .visit_entries(&mut |row, column, value| visit(row, column, value.to_wide().re));
        })?;
        engine
            .tally
            .spend(ANALYSIS_TIME * a.values.len() as f64 / engine.tally.reuse);
        let (rows, work) = ordering::by_degree(&a, &vec![Some(0); n])?;
        // Even to count the entries of factors that are nearly dense would take long.
        let time = MULTIPLICATION_TIME * work / 2.0 / engine.tally.reuse;
        engine.tally.afford(time / engine.price, time)?;
        let a = ordering::reordered(&a, &rows)?;
        let sums = row_sums(&a, engine.input_roundoff);
        let holds_rates = |&sign: &f64| {
            let is_right = |row: usize| {
                a.row(row)
                    .all(|entry| entry.0 == row || sign * entry.1 >= 0.0)
            };
            (0..n).all(|row| sign * sums[row] <= 0.0 && is_right(row))
        };
        Ok(Self {
            sign_of_rates: [1.0, -1.0].into_iter().find(holds_rates),
            pattern: Pattern::count(&a)?,
            a,
            rows,
            sums,
            held: None,
            x: Vec::new(),
            coupled: 1.0,
            cancellation: 0.0,
        })
    }

    /// f(tA)·V at each time, or with `is_sum` the sum of φ_k(tA)·v_k.
    pub fn run<T: Number>(
        &mut self,
        engine: &Engine<T>,
        (function, is_sum): (Function, bool),
        times: &[f64],
        v: &Block<T>,
    ) -> Result<(Vec<Block<T>>, Outcome), Error> {
        let (order, width) = (
            order(function).ok_or(NOT_SERVED)?,
            if is_sum { v.count } else { 1 },
        );
        let work = [
            self.pattern.entries() as f64,
            self.pattern.multiplications(),
        ];
        let (cost, limit) = (
            time_of(engine, work, v.count / width),
            engine.settings.controls.max_memory,
        );
        let needed = (self.pattern.entries() + 6 * engine.n).saturating_mul(size_of::<Lanes>() + 4);
        if needed > limit {
            return Err(Error::MemoryLimit { needed, limit });
        }
        let whole = cost * times.len() as f64;
        engine.tally.afford(whole / engine.price, whole)?;
        let mut results = Block::zeros(v.rows, v.count / width)?.blanks(times.len())?;
        let (mut error, mut parts) = (0.0_f64, zeroed::<f64>(width * engine.n)?);
        (self.coupled, self.cancellation) = (1.0, 0.0);
        for (result, &time) in results.iter_mut().zip(times) {
            let (shift, of_matrix) = self.factorise(engine, time, order + width > 1)?;
            let terms = Vec::from_iter((order..order + width).map(|k| Term::new(k, shift)));
            // A solve couples about √‖tA‖ rows, whose roundings all go one way where the rows are alike.
            let norm = engine
                .properties
                .norm_bound()
                .map_or(0.0, |norm| norm * time.abs());
            let rows = 1.0 + norm.sqrt().min(engine.n as f64) / COUPLED_ROWS;
            self.coupled = self.coupled.max(rows);
            for (y, w) in result.columns_mut().zip(v.entries.chunks(width * engine.n)) {
                for unit in &[c64::ONE, c64::I][..if T::IS_REAL { 1 } else { 2 }] {
                    self.gather(w, *unit, &mut parts);
                    self.solve(&terms, &mut parts);
                    for (&row, &part) in self.rows.iter().zip(&parts) {
                        y[row] += T::of_wide(unit * part);
                    }
                    (engine.tally.solves).set(engine.tally.solves.get() + SHIFTS as u64);
                }
                engine.check_range(y)?;
                let size = engine.norm(y)?.max(f64::MIN_POSITIVE);
                let errors = terms.iter().zip(w.chunks(engine.n)).map(|(term, w)| {
                    Ok((term.error + rows * term.rounding) * (engine.norm(w)? / size))
                });
                error = error.max(of_matrix + errors.sum::<Result<f64, Error>>()?);
            }
            engine
                .tally
                .count((cost / engine.price).ceil() as u64, cost)?;
        }
        let steps = (times.len() * v.count / width) as u64;
        Ok((
            results,
            Outcome {
                method: METHOD,
                steps,
                error: error + T::ROUNDOFF,
                residual: None,
            },
        ))
    }

    /// The relative error of the entries of the last run, from the bound that its error in norm gives. The
    /// roundings of coupled rows stay where they arise, so they follow the terms of each entry.
    pub fn error_of_entries(&self, by_norm: f64) -> f64 {
        let own = self.coupled * self.cancellation * f64::EPSILON;
        by_norm.min(own.max(by_norm / self.coupled))
    }

    /// Holds the factors for this time. Returns their shift, and the relative error that they cause.
    fn factorise<T: Number>(
        &mut self,
        engine: &Engine<T>,
        time: f64,
        is_phi: bool,
    ) -> Result<(f64, f64), Error> {
        let [low, high] = engine
            .properties
            .real
            .ok_or(Error::Overflow)?
            .map(|end| time * end);
        let has_rates = self.sign_of_rates == Some(time.signum());
        let right = low
            .max(high)
            .min(if has_rates { 0.0 } else { f64::INFINITY });
        let shift = if is_phi {
            RIGHT_END
        } else {
            right.min(RIGHT_END)
        };
        let error = f64::EPSILON
            * if has_rates {
                shift.abs()
            } else {
                low.abs().max(high.abs())
            };
        // The other routes lose no digit to the norm.
        let allowed = engine.settings.tolerance.max(f64::EPSILON.powf(0.75));
        if !(high - low).is_finite() || error > allowed && engine.settings.method.is_none() {
            return Err(Error::NoConvergence);
        }
        if self
            .held
            .as_ref()
            .is_none_or(|held| (held.time, held.shift) != (time, shift))
        {
            self.held = None;
            self.pattern.fill(&self.a)?;
            let at = |shifts| {
                let sums = has_rates.then_some(&self.sums[..]);
                Factors::new(
                    &self.pattern,
                    Shifted {
                        a: &self.a,
                        sums,
                        step: time,
                        shifts: Lanes::of(shifts),
                    },
                )
            };
            if right > shift && !at([shift.into(); SHIFTS])?.is_definite() {
                return Err(Error::NoConvergence);
            }
            let factors = at(TERMS.map(|[[re, im], _]| c64::new(re + shift, im)))?;
            (self.held, self.x) = (
                Some(Held {
                    time,
                    shift,
                    factors,
                }),
                Lanes::zeros(engine.n)?,
            );
        }
        Ok((shift, error))
    }

    /// The parts of these columns along a unit, in the order of the factors.
    fn gather<T: Number>(&self, columns: &[T], unit: c64, parts: &mut [f64]) {
        let n = self.rows.len();
        for (parts, column) in parts.chunks_mut(n).zip(columns.chunks(n)) {
            (parts.iter_mut().zip(&self.rows))
                .for_each(|(part, &row)| *part = (column[row].to_wide() * unit.conj()).re);
        }
    }

    /// Replaces the first of the columns by the sum of the terms times them.
    fn solve(&mut self, terms: &[Term], columns: &mut [f64]) {
        dispatch(Spread(terms, columns, &mut self.x));
        (self.held.iter()).for_each(|held| held.factors.solve(&self.pattern, &mut self.x));
        for (y, x) in columns.iter_mut().zip(&self.x) {
            *y = terms[0].constant * *y + x.0[0].iter().sum::<f64>();
            let sizes: [f64; SHIFTS] = core::array::from_fn(|k| x.0[0][k].abs() + x.0[1][k].abs());
            self.cancellation = self.cancellation.max(sizes.iter().sum::<f64>() / y.abs());
        }
    }

    /// After a run of exp on a real g, visits each entry of L(tA, g·vᵀ) that the operator stores.
    pub fn derivative<T: Number>(
        &mut self,
        engine: &Engine<T>,
        [g, v]: [&[T]; 2],
        visit: &mut dyn FnMut(f64),
    ) -> Result<(), Error> {
        let shift = self.held.as_ref().map_or(0.0, |held| held.shift);
        let ones = Term {
            weights: Lanes::of([c64::ONE; SHIFTS]),
            constant: 0.0,
            error: 0.0,
            rounding: 0.0,
        };
        let (mut parts, mut places) = (zeroed::<f64>(engine.n)?, zeroed::<usize>(engine.n)?);
        (0..)
            .zip(&self.rows)
            .for_each(|(place, &row)| places[row] = place);
        self.gather(g, c64::ONE, &mut parts);
        self.solve(&[Term::new(0, shift)], &mut parts);
        let left = core::mem::replace(&mut self.x, Lanes::zeros(engine.n)?);
        self.gather(v, c64::ONE, &mut parts);
        self.solve(&[ones], &mut parts);
        engine.operator.visit_entries(&mut |row, column, _| {
            let ([a, b], [c, d]) = (&left[places[row]].0, &self.x[places[column]].0);
            visit((0..SHIFTS).map(|k| a[k] * c[k] - b[k] * d[k]).sum());
        });
        Ok(())
    }
}

pub const METHOD: &str = "partial-fractions";

/// φ_k(x) ≈ constant + Σ Re(weight / (θ − x)), for x up to the shift.
struct Term {
    weights: Lanes,
    constant: f64,
    /// Of the approximation.
    error: f64,
    /// What one rounding of each solve adds to it.
    rounding: f64,
}

impl Term {
    fn new(order: usize, shift: f64) -> Self {
        let poles = TERMS.map(|[[re, im], _]| c64::new(re + shift, im));
        let mut weights = TERMS.map(|[_, [re, im]]| c64::new(-re, -im) * shift.exp());
        let (mut error, mut at_zero) = (ERROR * shift.exp(), 1.0);
        for k in 1..=order {
            weights = core::array::from_fn(|lane| weights[lane] / poles[lane]);
            // The error is a divided difference of that of exp. It is largest near 0, where it has a sign.
            at_zero /= k as f64;
            let found: f64 = (weights.iter().zip(&poles))
                .map(|(weight, pole)| (weight / pole).re)
                .sum();
            error = error.max((found - at_zero).abs());
        }
        let terms: f64 = (weights.iter().zip(&poles))
            .map(|(weight, pole)| weight.norm() / pole.norm())
            .sum();
        Self {
            weights: Lanes::of(weights),
            constant: if order == 0 { LIMIT * shift.exp() } else { 0.0 },
            error,
            rounding: f64::EPSILON * terms,
        }
    }
}

/// x ← Σ weights·column, over the terms and their columns.
struct Spread<'a>(&'a [Term], &'a [f64], &'a mut [Lanes]);

impl Kernel<f64> for Spread<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        let (Self(terms, columns, x), zero) = (self, Lanes::default());
        for row in 0..x.len() {
            let mut sum = read::<I>(&zero);
            for (k, term) in terms.iter().enumerate() {
                let (weights, entry) = (
                    read::<I>(&term.weights),
                    Vector::splat(columns[k * x.len() + row]),
                );
                (sum.0, sum.1) = (
                    weights.0.times_plus(entry, sum.0),
                    weights.1.times_plus(entry, sum.1),
                );
            }
            sum.write(&mut x[row]);
        }
    }
}
