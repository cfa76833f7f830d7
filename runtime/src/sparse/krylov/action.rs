//! f(tA)·b by Arnoldi or Lanczos (Saad 1992), and L_f(A, YZᴴ)·B by block Arnoldi (Kandolf and Relton 2017).

use super::basis::{Basis, SpaceKind};
use super::converge::{Projection, converge};
use super::factors::expand;
use super::small::{self, Dense, Small};
use super::{LARGEST_PROJECTION, capacity, check_method};
use crate::base::Error;
use crate::dispatch::Method;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::vectors::Block;
use crate::sparse::{Number, kernels};

struct Action<'a, T> {
    basis: Basis<'a, T>,
    time: f64,
    adjoint: bool,
    /// The largest size of the projection.
    limit: usize,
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
        let h = small::scaled(&self.basis.projection(), self.time.into());
        let f = match self.adjoint {
            true => small::adjoint(&dense.evaluate(&small::adjoint(&h))?),
            false => dense.evaluate(&h)?,
        };
        Ok(vec![small::product(&f, &self.basis.start(0..1))])
    }

    fn input_norm(&self) -> f64 {
        small::norm(&self.basis.start(0..1))
    }
}

/// Replaces b by f(tA)·b, or by f(tA)ᴴ·b.
pub fn vector<T: Number>(
    engine: &Engine<T>,
    function: Function,
    time: f64,
    adjoint: bool,
    b: &mut [T],
) -> Result<Outcome, Error> {
    let (capacity, method) = (capacity(engine)?, engine.settings.method);
    let short = engine.properties.is_hermitian() && method != Some(Method::Arnoldi);
    let limit = capacity.max(LARGEST_PROJECTION);
    let (kind, limit) = match method {
        // The leftovers take half as much again.
        Some(Method::ExtendedKrylov) => (SpaceKind::Extended, (capacity * 2 / 3).saturating_sub(3)),
        // Then the process ends within the memory, if it stays orthogonal.
        _ if engine.total <= capacity => (SpaceKind::Full, capacity),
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
    let (dense, basis) = (
        Dense::new(engine, function)?,
        Basis::new(engine, kind, adjoint, [&*b])?,
    );
    let mut action = Action {
        basis,
        time,
        adjoint,
        limit,
    };
    let (solution, outcome) = converge(engine, dense, &mut action, name)?;

    let (mut weights, forgotten) = (small::column(&solution[0], 0), action.basis.forgotten);
    let start = (forgotten > 0).then(|| b.to_vec());
    b.fill(T::zero());
    kernels::combine(
        b,
        small::column(&solution[0], 0).skip(forgotten),
        action.basis.vectors(),
    );
    drop(action);
    if let Some(start) = start {
        // The same steps give the forgotten vectors again, now that their weights are known.
        let mut again = Basis::new(engine, kind, adjoint, [&start[..]])?;
        while again.size() < forgotten && !again.is_invariant() {
            kernels::add(b, weights.next().unwrap_or_default(), again.next());
            again.step()?;
        }
    }
    engine.check_range(b).map(|()| outcome)
}

/// Replaces V by f(tA)·V.
pub fn block<T: Number>(
    engine: &Engine<T>,
    function: Function,
    time: f64,
    v: &mut Block<T>,
) -> Result<Outcome, Error> {
    check_method(engine, &[Method::ExtendedKrylov])?;
    let mut outcome = Outcome::NONE;
    for column in 0..v.count {
        outcome.merge(vector(engine, function, time, false, v.column_mut(column))?);
    }
    Ok(outcome)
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
    check_method(engine, &[Method::BlockLanczos, Method::ExtendedKrylov])?;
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
    let (solution, outcome) = converge(engine, dense, &mut projection, name)?;
    let vectors = Vec::from_iter(projection.basis.vectors());
    let results = [
        expand(engine, &vectors, &solution[0])?,
        expand(engine, &vectors, &solution[1])?,
    ];
    Ok((results, outcome))
}
