//! The gradients of Re tr(Gᴴ·f(tA)·V).
//!
//! That in V is f(tAᴴ)·G. The others follow from L = L_f(tAᴴ, G·Vᴴ) at the stored entries of A: that in A
//! is t·L, and that in t is Re tr(Lᴴ·A). Every route has L as a short sum of products of vectors.

use super::affine::Affine;
use super::engine::{Engine, Outcome};
use super::exp::adjoint::Adjoint;
use super::krylov::low_rank::Change;
use super::operator::PANEL;
use super::plan::{self, Kept, Request};
use super::rational::chosen;
use super::vectors::Block;
use super::{Number, fractions, kernels};
use crate::api::{Matrix, Options};
use crate::base::memory::{collected, copied, zeroed};
use crate::base::{Error, Order};
use crate::functions::Function;
use core::iter::repeat_n;
use faer::c64;

/// What [`action_gradient`](crate::action_gradient) gives.
///
/// ```
/// use matfun::{Function, action_gradient, sparse::Gradient};
/// let Gradient { vectors, time, entries, .. } = action_gradient(&[[4.0_f64]], Function::Sqrt, 1.0, &[1.0], &[1.0])?;
/// assert!((vectors[0] - 2.0).abs() < 1e-14 && (time - 1.0).abs() < 1e-14 && (entries[0] - 0.25).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gradient<V, T> {
    /// The gradient in V, with its shape.
    pub vectors: V,
    /// The gradient in t.
    pub time: f64,
    /// The gradient in each stored entry of A, in the order of its values. A dense matrix goes by rows.
    pub entries: Vec<T>,
}

type Found<T> = (Gradient<Block<T>, T>, Outcome);

/// The entries of L, as its terms come in.
struct Sampled<'a, T> {
    engine: &'a Engine<'a, T>,
    entries: Vec<T>,
    panels: [Vec<[T; PANEL]>; 2],
}

impl<T: Number> Sampled<'_, T> {
    /// Adds factor·Σ left·rightᴴ, for a panel of terms at most.
    fn add(&mut self, factor: f64, left: &[&[T]], right: &[&[T]]) -> Result<(), Error> {
        for (panel, columns) in self.panels.iter_mut().zip([left, right]) {
            if panel.is_empty() {
                *panel = collected(repeat_n([T::zero(); PANEL], self.engine.n))?;
            }
            kernels::interleave(columns, panel);
        }
        let ([left, right], mut sums) = (&self.panels, self.entries.iter_mut());
        self.engine.operator.visit_entries(&mut |row, column, _| {
            let terms: [T; PANEL] =
                core::array::from_fn(|k| left[row][k] * right[column][k].conjugated());
            let halves: [T; PANEL / 2] = core::array::from_fn(|k| terms[k] + terms[k + PANEL / 2]);
            if let Some(sum) = sums.next() {
                *sum += halves
                    .into_iter()
                    .fold(T::zero(), |sum, half| sum + half)
                    .times_real(factor);
            }
        });
        Ok(())
    }

    fn by_chebyshev(
        &mut self,
        series: &mut Adjoint<T>,
        [g, v]: [&Block<T>; 2],
    ) -> Result<(Block<T>, Outcome), Error> {
        let mut vectors = g.copy()?;
        for (result, v) in vectors.columns_mut().zip(v.columns()) {
            let mut g = copied(result)?;
            series.run(&mut g, v, &mut |factor, left, right| {
                self.add(factor, left, right)
            })?;
            result.copy_from_slice(&g);
        }
        Ok((vectors, series.outcome))
    }

    fn by_dense(
        &mut self,
        function: Function,
        time: f64,
        [g, v]: [&Block<T>; 2],
    ) -> Result<(), Error> {
        let (engine, n) = (self.engine, self.engine.n);
        let [mut a, mut e] = [zeroed::<T>(n * n)?, zeroed::<T>(n * n)?];
        (engine.operator).visit_entries(&mut |row, column, value| {
            a[row * n + column] += value.conjugated().times_real(time)
        });
        for (g, v) in g.columns().zip(v.columns()) {
            (e.chunks_mut(n).zip(v))
                .for_each(|(column, v)| kernels::add(column, v.to_wide().conj(), g));
        }
        let [a, e] = [a, e].map(|entries| Matrix::new(n, n, Order::ColumnMajor, entries));
        let (_, whole) = Options::new()
            .real(false)
            .threads(engine.settings.threads.0)
            .frechet(&a?, function, &e?)?;
        self.entries.clear();
        (engine.operator)
            .visit_entries(&mut |row, column, _| self.entries.push(whole[(row, column)]));
        Ok(())
    }

    fn by_spaces(
        &mut self,
        function: Function,
        factor: f64,
        [g, v]: [&Block<T>; 2],
    ) -> Result<Outcome, Error> {
        let (engine, mut outcome) = (self.engine, Outcome::NONE);
        let argument = Affine {
            engine,
            adjoint: true,
            factor,
            shift: 0.0,
        };
        let mut scaled = engine.derived(&argument, 1)?;
        scaled.settings.method = None;
        for (g, v) in g.columns().zip(v.columns()) {
            let (factors, own) = chosen::automatic(
                &scaled,
                function,
                Change::Derivative,
                [&Block::of(g)?, &Block::of(v)?],
            )?;
            let (left, right): (Vec<_>, Vec<_>) = factors.columns().unzip();
            (left.chunks(PANEL).zip(right.chunks(PANEL)))
                .try_for_each(|(left, right)| self.add(1.0, left, right))?;
            outcome.merge(own);
        }
        Ok(outcome)
    }

    /// Fills in the entries, by the route that suits the action of the adjoint. Returns that action.
    fn find(
        &mut self,
        function: Function,
        time: f64,
        [g, v]: [&Block<T>; 2],
    ) -> Result<(Block<T>, Outcome), Error> {
        let (engine, times) = (self.engine, [time]);
        let request = Request::new(function, &times);
        let mut series = (request.is_exp() && engine.settings.method.is_none())
            .then(|| Adjoint::new(engine, time))
            .transpose()?;
        let cost = series
            .as_ref()
            .and_then(Adjoint::products)
            .map(|products| products * engine.price * v.count as f64);
        let mut by_series = |sampled: &mut Self| {
            engine.tally.begin_route(f64::INFINITY);
            let found = cost
                .and(series.take())
                .and_then(|mut series| sampled.by_chebyshev(&mut series, [g, v]).ok());
            found.is_none().then(|| sampled.entries.fill(T::zero()));
            found
        };
        if cost.is_some_and(|cost| cost <= plan::least_other_time(engine, request, v.count))
            && let Some(found) = by_series(self)
        {
            return Ok(found);
        }

        let (mirror, mut kept) = (
            Affine {
                engine,
                adjoint: true,
                factor: 1.0,
                shift: 0.0,
            },
            Kept::default(),
        );
        let adjoint = if engine.properties.is_hermitian() {
            engine
        } else {
            &engine.derived(&mirror, 1)?
        };
        let (mut vectors, mut outcome) = plan::run(adjoint, request, &|| g.copy(), &mut kept)?;
        match (outcome.method, &mut kept.fractions) {
            (fractions::METHOD, Some(fractions)) if T::IS_REAL && request.is_exp() => {
                for (g, v) in g.columns().zip(v.columns()) {
                    let mut sums = self.entries.iter_mut();
                    fractions.derivative(engine, [g, v], &mut |term| {
                        sums.next()
                            .into_iter()
                            .for_each(|sum| *sum += T::of_wide(term.into()))
                    })?;
                }
            }
            ("dense", _) => self.by_dense(function, time, [g, v])?,
            ("chebyshev" | "taylor" | "leja" | "imaginary-leja" | "uniformisation", _)
                if by_series(self).is_some() => {}
            _ => outcome.merge(self.by_spaces(function, time, [g, v])?),
        }
        Ok((vectors.swap_remove(0), outcome))
    }
}

pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    time: f64,
    blocks: [&Block<T>; 2],
) -> Result<Found<T>, Error> {
    let count = (engine.operator.stored_entries()).ok_or(Error::Parameter(
        "a gradient in the entries needs a stored matrix",
    ))?;
    let mut sampled = Sampled {
        engine,
        entries: zeroed(count)?,
        panels: Default::default(),
    };
    let (vectors, outcome) = sampled.find(function, time, blocks)?;
    let (mut entries, mut slope) = (sampled.entries, 0.0);
    let mut found = entries.iter();
    engine.operator.visit_entries(&mut |_, _, value| {
        slope += found
            .next()
            .map_or(0.0, |entry| (entry.to_wide().conj() * value.to_wide()).re);
    });
    kernels::scale(&mut entries, c64::from(time));
    engine.check_range(&entries)?;
    Ok((
        Gradient {
            vectors,
            time: slope,
            entries,
        },
        outcome,
    ))
}
