//! f(tA)·b by Arnoldi or Lanczos (Saad 1992), and L_f(A, YZᴴ)·B by block Arnoldi (Kandolf and Relton 2017).

use super::basis::{Basis, SpaceKind};
use super::converge::{Projection, converge};
use super::factors::expand;
use super::probes::{Probes, Region, Step};
use super::projected::Dense;
use super::small::{self, Small};
use super::{LARGEST_PROJECTION, capacity, check_method};
use crate::base::Error;
use crate::base::memory::copied;
use crate::dispatch::Method;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::vectors::Block;
use crate::sparse::{Number, dense, kernels};

/// Where nothing bounds an operator, its norm is taken to be this many times that of the longest image.
const NORM_MARGIN: f64 = 2.0;

struct Action<'a, T> {
    engine: &'a Engine<'a, T>,
    basis: Basis<'a, T>,
    times: &'a [f64],
    adjoint: bool,
    /// The largest size of the projection.
    limit: usize,
    has_probes: bool,
}

impl<T: Number> Projection for Action<'_, T> {
    fn step(&mut self) -> Result<bool, Error> {
        if self.basis.size() >= self.limit {
            return Ok(false);
        }
        self.basis.step().map(|()| true)
    }

    fn is_exact(&self) -> bool {
        self.basis.is_invariant()
    }

    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error> {
        let (h, b) = (self.basis.projection(), self.basis.start(0..1));
        let time = dense::projected_time(self.engine, dense.function, h.rows(), self.times);
        self.engine.tally.spend(time);
        if !self.adjoint {
            return dense.apply(&h, self.times, &b);
        }
        let mirrored = dense.apply(&small::conjugate(&h), self.times, &small::conjugate(&b))?;
        Ok(mirrored.iter().map(small::conjugate).collect())
    }

    fn input_norm(&self) -> f64 {
        small::norm(&self.basis.start(0..1))
    }

    fn has_probes(&self) -> bool {
        self.has_probes
    }

    fn unseen(&mut self, dense: &Dense, solution: &[Small], has_settled: bool) -> f64 {
        if !(self.has_probes && has_settled) {
            return 0.0;
        }
        let images = self.basis.images();
        let lengths = images
            .iter()
            .map(|image| image.iter().map(|z| z.l1_norm()).sum::<f64>());
        let region = Region::new(
            self.engine.properties,
            NORM_MARGIN * lengths.fold(0.0, f64::max),
        );
        let steps = images.iter().map(|coordinates| Step {
            pole: None,
            coordinates,
        });
        let approximations = (self.input_norm(), solution);
        Probes::new(region, 0.0, dense, self.times, T::ROUNDOFF).measure(
            dense,
            self.times,
            &Vec::from_iter(steps),
            approximations,
        )
    }
}

/// Replaces b by f(A)·b, or by f(A)ᴴ·b.
pub fn vector<T: Number>(
    engine: &Engine<T>,
    function: Function,
    adjoint: bool,
    b: &mut [T],
) -> Result<Outcome, Error> {
    let start = copied(b)?;
    at_times(engine, function, &[1.0], adjoint, &start, &mut [b])
}

/// Writes f(tA)·b or f(tA)ᴴ·b at each time, from one space.
fn at_times<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    adjoint: bool,
    b: &[T],
    results: &mut [&mut [T]],
) -> Result<Outcome, Error> {
    let (capacity, method) = (capacity(engine)?, engine.settings.method);
    let short = engine.properties.is_hermitian() && method != Some(Method::Arnoldi);
    let limit = capacity.max(LARGEST_PROJECTION);
    let (kind, limit) = match method {
        // The leftovers take half as much again.
        Some(Method::ExtendedKrylov) => (SpaceKind::Extended, (capacity * 2 / 3).saturating_sub(3)),
        // Then the process ends within the memory, if it stays orthogonal.
        _ if engine.total <= capacity => (SpaceKind::Full, capacity),
        // Vectors that stay orthogonal save steps, where a few eigenvalues stand out.
        None if short && engine.has_dear_products() && capacity >= LARGEST_PROJECTION => {
            (SpaceKind::Full, capacity)
        }
        // The eigenvalues of a Hermitian projection are much cheaper than a Schur form.
        _ => (
            SpaceKind::Window { short, capacity },
            if short {
                limit.saturating_mul(2)
            } else {
                limit
            },
        ),
    };
    let name = match kind {
        SpaceKind::Extended => "extended-krylov",
        _ if short => "lanczos",
        _ => "arnoldi",
    };
    let mut action = Action {
        engine,
        basis: Basis::new(engine, kind, adjoint, [b])?,
        times,
        adjoint,
        limit,
        has_probes: kind != SpaceKind::Extended && !adjoint,
    };
    let (solution, outcome) = converge(engine, Dense::new(engine, function)?, &mut action, name)?;

    let forgotten = action.basis.forgotten;
    for (result, weights) in results.iter_mut().zip(&solution) {
        result.fill(T::zero());
        let weights = small::column(weights, 0).skip(forgotten);
        kernels::combine(result, weights, action.basis.vectors());
    }
    drop(action);
    if forgotten > 0 {
        // The same steps give the forgotten vectors again, now that their weights are known.
        let mut again = Basis::new(engine, kind, adjoint, [b])?;
        while again.size() < forgotten && !again.is_invariant() {
            for (result, weights) in results.iter_mut().zip(&solution) {
                kernels::add(result, weights[(again.size(), 0)], again.next());
            }
            again.step()?;
        }
    }
    (results.iter()).try_for_each(|result| engine.check_range(result))?;
    Ok(outcome)
}

/// f(tA)·V at each time.
pub fn block<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    v: &Block<T>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    let (mut results, mut outcome) = (v.blanks(times.len())?, Outcome::NONE);
    for (index, b) in v.columns().enumerate() {
        // Several columns show how long the rest will take, so they may take twice as long.
        (engine.tally.begun).set(((index + 1) * v.count.min(2)) as f64 / v.count as f64);
        let mut targets = Vec::from_iter(results.iter_mut().map(|block| block.column_mut(index)));
        outcome.merge(at_times(engine, function, times, false, b, &mut targets)?);
    }
    Ok((results, outcome))
}

struct Derivative<'a, T> {
    /// Of [B, Y].
    basis: Basis<'a, T>,
    z: &'a Block<T>,
    columns: usize,
    capacity: usize,
}

impl<T: Number> Projection for Derivative<'_, T> {
    fn step(&mut self) -> Result<bool, Error> {
        if self.basis.needs() > self.capacity {
            return Ok(false);
        }
        self.basis.step().map(|()| true)
    }

    fn is_exact(&self) -> bool {
        self.basis.is_invariant()
    }

    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error> {
        let b = self.basis.start(0..self.columns);
        let y = self.basis.start(self.columns..self.columns + self.z.count);
        let direction = small::product(&y, &small::adjoint(&self.basis.project(self.z.columns())));
        let (value, derivative) = dense.frechet(&self.basis.projection(), &direction)?;
        Ok(vec![
            small::product(&value, &b),
            small::product(&derivative, &b),
        ])
    }

    fn input_norm(&self) -> f64 {
        small::norm(&self.basis.start(0..self.columns))
    }
}

/// f(A)·B and L_f(A, YZᴴ)·B.
pub fn derivative<T: Number>(
    engine: &Engine<T>,
    function: Function,
    [y, z]: [&Block<T>; 2],
    b: &Block<T>,
) -> Result<([Block<T>; 2], Outcome), Error> {
    let others = [
        Method::BlockLanczos,
        Method::ExtendedKrylov,
        #[cfg(feature = "methods")]
        Method::APrioriArnoldi,
    ];
    check_method(engine, &others)?;
    let (kind, name) = match engine.settings.method {
        Some(Method::ExtendedKrylov) => (SpaceKind::Extended, "extended-krylov"),
        _ if engine.properties.is_hermitian() => (SpaceKind::Full, "block-lanczos"),
        _ => (SpaceKind::Full, "block-arnoldi"),
    };
    // With B = 0 the results are zero, whatever Y is.
    let rank = if engine.norm(&b.entries)? == 0.0 {
        0
    } else {
        y.count
    };
    let start = b.columns().chain(y.columns().take(rank));
    let mut projection = Derivative {
        basis: Basis::new(engine, kind, false, start)?,
        z: if rank == 0 {
            &Block::zeros(engine.n, 0)?
        } else {
            z
        },
        columns: b.count,
        capacity: capacity(engine)?,
    };
    let dense = Dense::new(engine, function)?;
    let (solution, outcome) = match engine.settings.method {
        #[cfg(feature = "methods")]
        Some(Method::APrioriArnoldi) => {
            let size =
                engine.norm(&y.entries)? * engine.norm(&z.entries)? * engine.norm(&b.entries)?;
            super::a_priori::converge(engine, dense, &mut projection, size)
        }
        _ => converge(engine, dense, &mut projection, name),
    }?;
    let vectors = Vec::from_iter(projection.basis.vectors());
    let results = [
        expand(engine, &vectors, &solution[0])?,
        expand(engine, &vectors, &solution[1])?,
    ];
    Ok((results, outcome))
}
