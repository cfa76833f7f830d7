//! An operator at work: its products, counted against the budget, and its inner products.

use super::operator::multiply;
use super::tally::Tally;
use super::vectors::Block;
use super::{Number, Operator, Properties, Report, Vectors, kernels};
use crate::api::controls::Settings;
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::base::processor::prepare_products;
use faer::c64;
use std::rc::Rc;

/// Brings the square of any `f64` that overflows or underflows into range.
const RESCALING: i32 = 600;
/// The nanoseconds of a product: for the call, for each row with the passes over the vectors, and for
/// each stored entry. An operator that stores none is taken to have as many as a small stencil.
const PRODUCT_TIME: [f64; 3] = [40.0, 1.5, 0.5];
const ASSUMED_ENTRIES_IN_A_ROW: usize = 8;
/// The entries of a dense matrix need no indices, and so take this share of the time.
const DENSE_SHARE: f64 = 0.4;
/// The nanoseconds for each row, from which a product is dear.
const DEAR_PRODUCT: f64 = 128.0;

/// Every branch that follows from it is the same in all processes of a distributed operator.
pub struct Engine<'a, T> {
    pub operator: &'a dyn Operator<Scalar = T>,
    pub settings: Settings,
    pub properties: Properties,
    /// The entries of a vector in this process, and in all of them.
    pub n: usize,
    pub total: usize,
    pub tally: Rc<Tally>,
    /// The products with the caller's operator that one with this stands for, and their time.
    pub weight: u64,
    pub price: f64,
    /// The unit roundoff of the caller's scalar, which may be narrower than `T`.
    pub input_roundoff: f64,
}

/// The part of a report that a method knows.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub method: &'static str,
    pub steps: u64,
    pub error: f64,
    pub residual: Option<f64>,
}

impl Outcome {
    pub const NONE: Self = Self {
        method: "none",
        steps: 0,
        error: 0.0,
        residual: None,
    };

    /// The error of a result of this size, which is a part of a larger vector or what remains of one.
    pub fn magnified(&self, larger: f64, size: f64) -> f64 {
        match larger > size {
            true => self.error.max(f64::EPSILON) * (larger / size),
            false => self.error,
        }
    }

    /// Takes in that of another column.
    pub fn merge(&mut self, other: Self) {
        if other.steps > 0 {
            self.method = other.method;
        }
        self.steps += other.steps;
        self.error = self.error.max(other.error);
    }
}

impl<'a, T: Number> Engine<'a, T> {
    /// The properties are asked for unless they are `known`. See [`Tally::reuse`].
    pub fn new(
        operator: &'a dyn Operator<Scalar = T>,
        settings: Settings,
        known: Option<Properties>,
        reuse: f64,
    ) -> Result<Self, Error> {
        let tally = Tally::new(
            settings.controls.max_products,
            settings.controls.progress,
            reuse,
        );
        Self::with_tally((operator, known), settings, Rc::new(tally), T::ROUNDOFF)
    }

    pub fn with_tally(
        (operator, known): (&'a dyn Operator<Scalar = T>, Option<Properties>),
        settings: Settings,
        tally: Rc<Tally>,
        input_roundoff: f64,
    ) -> Result<Self, Error> {
        let mut total = [operator.size() as f64];
        operator.sum(&mut total);
        prepare_products(operator.size())?;
        let [call, row, entry] = PRODUCT_TIME;
        let assumed = total[0] * ASSUMED_ENTRIES_IN_A_ROW as f64;
        let entries = match operator.stored_entries() {
            Some(count) if count as f64 == total[0] * total[0] => DENSE_SHARE * count as f64,
            count => count.map_or(assumed, |count| count as f64),
        };
        let mut engine = Self {
            operator,
            settings,
            properties: Properties::new(),
            n: operator.size(),
            total: total[0] as usize,
            tally,
            weight: 1,
            price: call + T::SLOWNESS * (row * total[0] + entry * entries),
            input_roundoff,
        };
        engine.properties = match known {
            Some(properties) => properties,
            None => engine.agree(operator.properties().and_then(Properties::checked))?,
        };
        Ok(engine)
    }

    /// For an operator that is built on this one, and takes `weight` of its products for each of its own.
    pub fn derived<'b>(
        &self,
        operator: &'b dyn Operator<Scalar = T>,
        weight: u64,
    ) -> Result<Engine<'b, T>, Error> {
        Ok(Engine {
            weight: weight * self.weight,
            price: weight as f64 * self.price,
            ..Engine::with_tally(
                (operator, None),
                self.settings,
                self.tally.clone(),
                self.input_roundoff,
            )?
        })
    }

    /// Fails in every process if it fails in one, which would leave the others waiting.
    pub fn agree<R>(&self, local: Result<R, Error>) -> Result<R, Error> {
        let mut failures = [f64::from(local.is_err())];
        self.operator.sum(&mut failures);
        match local {
            Ok(_) if failures[0] > 0.0 => Err(Error::Parameter(
                "another process of the distributed operator failed",
            )),
            local => local,
        }
    }

    /// A checked copy of the caller's vectors, of which there must be `count` if that is given.
    pub fn load<V: Vectors<T> + ?Sized>(
        &self,
        vectors: &V,
        count: Option<usize>,
    ) -> Result<Block<T>, Error> {
        let block = self.agree(vectors.to_block().and_then(|block| {
            let found = (block.rows, block.count);
            let expected = (self.n, count.unwrap_or(block.count));
            if found != expected {
                return Err(Error::Shape { expected, found });
            }
            match kernels::first_not_finite(&block.entries) {
                Some(at) => Err(Error::NotFinite {
                    row: at % self.n,
                    column: at / self.n,
                }),
                None => Ok(block),
            }
        }))?;
        let allowed = (self.settings.controls.max_products).saturating_mul(block.count as u64);
        self.tally.budget.set(self.tally.budget.get().max(allowed));
        Ok(block)
    }

    pub fn check_range(&self, result: &[T]) -> Result<(), Error> {
        let mut faults = [f64::from(kernels::first_not_finite(result).is_some())];
        self.operator.sum(&mut faults);
        (faults[0] == 0.0).then_some(()).ok_or(Error::Overflow)
    }

    /// Fails unless there is room for this many more products.
    pub fn afford(&self, more: f64) -> Result<(), Error> {
        (self.tally).afford(more * self.weight as f64, more * self.price)
    }

    /// Whether a product takes longer than to orthogonalise against a large basis, as for a dense matrix.
    pub fn has_dear_products(&self) -> bool {
        self.price > T::SLOWNESS * DEAR_PRODUCT * self.total as f64
    }

    /// Books one product.
    pub fn count(&self) -> Result<(), Error> {
        self.tally.count(self.weight, self.price)
    }

    /// y ← A·x or Aᴴ·x. `false` if there is no adjoint.
    pub fn try_apply(&self, x: &[T], y: &mut [T], adjoint: bool) -> Result<bool, Error> {
        if !adjoint || self.properties.is_hermitian() {
            multiply(self.operator, self.settings.threads, x, y);
        } else if self.properties.is_skew_hermitian() {
            multiply(self.operator, self.settings.threads, x, y);
            kernels::scale(y, (-1.0).into());
        } else if !self.operator.apply_adjoint(x, y) {
            return Ok(false);
        }
        self.count().map(|()| true)
    }

    /// A·x or Aᴴ·x.
    pub fn apply(&self, x: &[T], adjoint: bool) -> Result<Vec<T>, Error> {
        let mut y = zeroed(self.n)?;
        let refusal = Error::Parameter("this needs the adjoint of the operator, which has none");
        self.try_apply(x, &mut y, adjoint)?
            .then_some(y)
            .ok_or(refusal)
    }

    /// A⁻¹·x or A⁻ᴴ·x.
    pub fn solve(&self, x: &[T], adjoint: bool) -> Result<Vec<T>, Error> {
        let mut y = zeroed(self.n)?;
        self.tally.solves.set(self.tally.solves.get() + 1);
        let solved = adjoint && self.operator.solve_adjoint(x, &mut y)
            || (!adjoint || self.properties.is_hermitian()) && self.operator.solve(x, &mut y);
        solved.then_some(y).ok_or(Error::Parameter(
            "extended Krylov needs an operator that solves with itself and with its adjoint",
        ))
    }

    /// vᴴx for each of the vectors.
    pub fn dots<'v>(&self, vectors: impl IntoIterator<Item = &'v [T]>, x: &[T]) -> Vec<c64> {
        let mut dots = Vec::from_iter(vectors.into_iter().map(|v| kernels::dot(v, x)));
        if !dots.is_empty() {
            self.operator.sum(bytemuck::cast_slice_mut(&mut dots));
        }
        dots
    }

    /// Gram–Schmidt, twice: takes multiples of `own` from x until it is orthogonal to `dual`, where
    /// dualᴴ·own = I. Adds the multiples to the `coordinates`.
    pub fn remove(&self, x: &mut [T], [own, dual]: [&[Vec<T>]; 2], coordinates: &mut [c64]) {
        (self.tally).spend(T::SLOWNESS * (own.len() * self.total) as f64);
        for _ in 0..2 {
            let parts = self.dots(dual.iter().map(Vec::as_slice), x);
            kernels::combine(
                x,
                parts.iter().map(|part| -part),
                own.iter().map(Vec::as_slice),
            );
            (coordinates.iter_mut().zip(parts)).for_each(|(total, part)| *total += part);
        }
    }

    /// The 2-norm of a vector. One that is not finite has come from the operator.
    pub fn norm(&self, x: &[T]) -> Result<f64, Error> {
        let mut squares = [kernels::squares(x)];
        self.operator.sum(&mut squares);
        self.root(squares[0], x)
    }

    /// The same, given the sum of the squares.
    pub fn root(&self, squares: f64, x: &[T]) -> Result<f64, Error> {
        if (f64::MIN_POSITIVE / f64::EPSILON..f64::MAX).contains(&squares) {
            return Ok(squares.sqrt());
        }
        let scale = f64::from(if squares < 1.0 { RESCALING } else { -RESCALING }).exp2();
        let mut squares = [x.iter().map(|x| (x.to_wide() * scale).norm_sqr()).sum()];
        self.operator.sum(&mut squares);
        match squares[0].sqrt() {
            root if !root.is_finite() => Err(Error::OperatorNotFinite),
            root if (root / scale).is_finite() => Ok(root / scale),
            _ => Err(Error::Overflow),
        }
    }

    /// Scales a vector other than zero to norm 1, and returns the norm that it had.
    pub fn normalise(&self, x: &mut [T]) -> Result<f64, Error> {
        let norm = self.norm(x)?;
        if norm > 0.0 {
            kernels::divide(x, norm);
        }
        Ok(norm)
    }

    /// An irregular unit vector, which is the same in every run and on any number of processes.
    pub fn probe(&self) -> Result<Vec<T>, Error> {
        let mut probe = zeroed(self.n)?;
        for (index, entry) in (self.operator.offset() as u64 + 1..).zip(&mut probe) {
            *entry = T::of_wide((kernels::scramble(index) as i64 as f64 / i64::MAX as f64).into());
        }
        self.normalise(&mut probe).map(|_| probe)
    }

    pub fn report(&self, outcome: Outcome) -> Report {
        Report {
            method: outcome.method,
            steps: outcome.steps,
            products: self.tally.products.get(),
            solves: self.tally.solves.get(),
            error_estimate: outcome.error,
            residual_estimate: outcome.residual,
        }
    }
}
