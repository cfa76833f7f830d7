//! A rational Krylov space of one vector (Ruhe 1984), and the approximation of f(tA)·b from it.
//!
//! The projection is that of a *base* operator. For most functions that is A. For exp and φ it is
//! B = (A − σI)⁻¹ at the first pole (Moret and Novati 2004), whose roundings are relative to the slow
//! eigenvalues, so that a stiff problem loses no digit to its norm.

use super::lu::Wide;
use super::poles::{Pole, Poles};
use super::resolvents::Resolvents;
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::linalg::schur::{Schur, Square};
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::exp::relatives;
use crate::sparse::krylov::basis::DEPENDENT;
use crate::sparse::krylov::converge::{Projection, converge};
use crate::sparse::krylov::probes::{Probes, Region, Step};
use crate::sparse::krylov::projected::Dense;
use crate::sparse::krylov::small::{self, Small};
use crate::sparse::operator::Stored;
use crate::sparse::{dense, kernels};
use faer::c64;

/// An eigenvalue of B within this many roundings of zero stands for one of A that has long decayed.
const VANISHED: f64 = 64.0 * f64::EPSILON;
/// A Ritz value of tA that lies further than this beyond the spectrum is spurious.
const SPURIOUS: f64 = 16.0;

/// What a space is built for. The times are positive.
pub struct Task<'a, W> {
    pub engine: &'a Engine<'a, W>,
    pub a: &'a Stored<W>,
    pub region: Region,
    pub dense: Dense,
    pub times: &'a [f64],
    /// The most basis vectors.
    pub limit: usize,
}

struct Space<'a, W> {
    task: &'a Task<'a, W>,
    resolvents: &'a mut Resolvents<W>,
    poles: Poles,
    base: Pole,
    probes: Probes,
    start: f64,
    vectors: Vec<Vec<W>>,
    /// The pole and the coordinates of each step.
    steps: Vec<(Pole, Vec<c64>)>,
    /// The columns of the projection, as far as they are not zero.
    columns: Vec<Vec<c64>>,
    /// The base operator times the last vector.
    image: Vec<W>,
    /// The earlier images that the space does not hold, by index. They give each new row.
    outside: Vec<(usize, Vec<W>)>,
    is_invariant: bool,
    inexactness: f64,
}

/// f(tA)·b at each time, for a b other than zero.
pub fn run<W: Wide>(
    task: &Task<W>,
    resolvents: &mut Resolvents<W>,
    poles: Poles,
    b: &[W],
) -> Result<(Vec<Vec<W>>, Outcome), Error> {
    let (engine, mut first) = (task.engine, copied(b)?);
    let (base, origin) = match &poles {
        Poles::Automatic(ladder) => (ladder.base(), ladder.origin),
        Poles::Given(_) => (None, 0.0),
    };
    let mut space = Space {
        task,
        resolvents,
        poles,
        base,
        probes: Probes::new(task.region, origin, &task.dense, task.times, W::ROUNDOFF),
        start: engine.normalise(&mut first)?,
        vectors: Vec::new(),
        steps: Vec::new(),
        columns: Vec::new(),
        image: Vec::new(),
        outside: Vec::new(),
        is_invariant: false,
        inexactness: 0.0,
    };
    space.append(first)?;
    let (solution, mut outcome) = converge(engine, task.dense, &mut space, "rational-krylov")?;
    outcome.steps = space.vectors.len() as u64;
    let expand = |y: &Small| {
        let mut result = zeroed(engine.n)?;
        kernels::combine(
            &mut result,
            small::column(y, 0),
            space.vectors.iter().map(Vec::as_slice),
        );
        engine.check_range(&result).map(|()| result)
    };
    Ok((
        solution.iter().map(expand).collect::<Result<_, _>>()?,
        outcome,
    ))
}

impl<W: Wide> Space<'_, W> {
    /// A or (A − pole·I)⁻¹ times the last vector.
    fn map(&mut self, pole: Pole) -> Result<Vec<W>, Error> {
        let (task, last) = (self.task, &self.vectors[self.vectors.len() - 1]);
        let Some(pole) = pole else {
            return task.engine.apply(last, false);
        };
        let solved = self.resolvents.solve((task.engine, task.a), pole, last);
        let (x, error) = solved.map_err(|error| match (error, &self.poles) {
            (Error::Singular, Poles::Given(_)) => super::job::POLE_ON_EIGENVALUE,
            (Error::Singular, _) => Error::IllConditioned,
            (other, _) => other,
        })?;
        // Another pole only proposes a direction.
        if Some(pole) == self.base {
            self.inexactness = self.inexactness.max(error);
        }
        Ok(x)
    }

    /// Adds a unit vector that is orthogonal to the others, with its row and column of the projection.
    fn append(&mut self, vector: Vec<W>) -> Result<(), Error> {
        let engine = self.task.engine;
        let parts = engine.dots(self.outside.iter().map(|(_, image)| &image[..]), &vector);
        for ((index, _), part) in self.outside.iter().zip(parts) {
            self.columns[*index].push(part.conj());
        }
        self.vectors.push(vector);
        self.image = self.map(self.base)?;
        (self.columns).push(engine.dots(self.vectors.iter().map(Vec::as_slice), &self.image));
        Ok(())
    }

    /// The coordinates of x, whose last is the norm of the new direction that x becomes.
    /// `None` if there is none.
    fn orthogonalise(&self, x: &mut [W]) -> Result<Option<Vec<c64>>, Error> {
        let (engine, mut coordinates) = (self.task.engine, vec![c64::ZERO; self.vectors.len()]);
        let before = engine.norm(x)?;
        engine.remove(x, [&self.vectors; 2], &mut coordinates);
        let after = engine.normalise(x)?;
        coordinates.push(after.into());
        let is_new = after > DEPENDENT * W::ROUNDOFF * before && self.vectors.len() < engine.n;
        Ok(is_new.then_some(coordinates))
    }

    fn projection(&self) -> Small {
        let h = small::of_columns(self.vectors.len(), &self.columns);
        match self.task.engine.properties.is_hermitian() {
            true => small::hermitian_from_upper(&h),
            false => h,
        }
    }

    /// f(t·(σI + H⁻¹))·b. The Schur form of H keeps the errors of the inverse within each eigenvalue.
    fn solve_inverted(&self, dense: &Dense, pole: c64, b: &Small) -> Result<Vec<Small>, Error> {
        let (task, h) = (self.task, dense.disturbed(&self.projection()));
        let Schur {
            mut t,
            q,
            hermitian,
        } = Schur::new(&small::square(&h, dense.threads)?)?;
        let longest = task.times.iter().copied().fold(0.0, f64::max);
        let (floor, edge) = (
            VANISHED * t.largest(),
            task.region.real[1] + SPURIOUS / longest,
        );
        // A small eigenvalue is a difference of large entries, whose rounding may swallow their disturbance.
        let turn = c64::new(0.0, dense.noise() * t.largest() * f64::from(!hermitian));
        for k in 0..t.n {
            t[(k, k)] += turn;
            if t[(k, k)].norm() <= floor {
                t[(k, k)] = (-floor).into();
                continue;
            }
            let value = pole + t[(k, k)].finv();
            // Rounding alone may have damped a fast oscillation. Letting it live shows its weight.
            let doubt = floor / t[(k, k)].norm_sqr();
            if dense.has_noise() && value.re.abs() < doubt && doubt * longest > 1.0 {
                t[(k, k)] = (c64::new(0.0, value.im) - pole).finv();
            } else if value.re > edge {
                t[(k, k)] =
                    (c64::new(2.0 * edge.min(0.0) - value.re.abs(), value.im) - pole).finv();
            }
        }
        let q = small::of_square(&q);
        if hermitian {
            let values = Vec::from_iter((0..t.n).map(|k| pole.re + t[(k, k)].re.recip()));
            return dense.by_eigenvalues(&q, &values, task.times, b);
        }
        let mut inverse = Small::zeros(t.n, t.n);
        for j in 0..t.n {
            inverse[(j, j)] = c64::ONE;
            for k in (0..=j).rev() {
                let entry = inverse[(k, j)].fdiv(t[(k, k)]);
                inverse[(k, j)] = entry;
                (0..k).for_each(|i| inverse[(i, j)] -= t[(i, k)] * entry);
            }
            inverse[(j, j)] += pole;
        }
        let mut complex = *dense;
        complex.real = false;
        let parts = complex.apply_as_it_stands(
            &inverse,
            task.times,
            &small::product(&small::adjoint(&q), b),
        )?;
        Ok(parts.iter().map(|part| small::product(&q, part)).collect())
    }

    /// A lower bound of the moduli of the Ritz values of A.
    fn least_ritz_value(&self) -> f64 {
        let inverse =
            small::square(&self.projection(), self.task.dense.threads).and_then(Square::inverse);
        inverse.map_or(0.0, |inverse| inverse.norm().recip())
    }
}

impl<W: Wide> Projection for Space<'_, W> {
    fn step(&mut self) -> Result<bool, Error> {
        if self.vectors.len() >= self.task.limit {
            return Ok(false);
        }
        let (pole, last) = (self.poles.next(), self.vectors.len() - 1);
        if pole != self.base {
            let mut x = self.map(pole)?;
            // Only the base operator can tell that the space is invariant.
            if let Some(coordinates) = self.orthogonalise(&mut x)? {
                if !self.task.engine.properties.is_hermitian() {
                    self.outside.push((last, core::mem::take(&mut self.image)));
                }
                self.steps.push((pole, coordinates));
                return self.append(x).map(|()| true);
            }
        }
        let mut x = core::mem::take(&mut self.image);
        match self.orthogonalise(&mut x)? {
            Some(coordinates) => {
                self.columns[last].clone_from(&coordinates);
                self.steps.push((self.base, coordinates));
                self.append(x)?;
            }
            None => self.is_invariant = true,
        }
        Ok(true)
    }

    fn is_exact(&self) -> bool {
        self.is_invariant
    }

    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error> {
        let (engine, times, size) = (self.task.engine, self.task.times, self.vectors.len());
        let b = small::of_columns(size, &[vec![self.start.into()]]);
        let time = dense::projected_time(engine, dense.function, size, times);
        let is_complex = self.base.is_some() && !engine.properties.is_hermitian();
        let slowness = match is_complex {
            // A stiff projection takes many squarings.
            true if relatives::serves(dense.function) => 16.0,
            true => 3.0,
            false => 1.0,
        };
        engine.tally.spend(slowness * time);
        match self.base {
            None => dense.apply(&self.projection(), times, &b),
            Some(pole) => self.solve_inverted(dense, pole, &b),
        }
    }

    fn input_norm(&self) -> f64 {
        self.start
    }

    fn has_probes(&self) -> bool {
        true
    }

    fn unseen(&mut self, dense: &Dense, solution: &[Small], _: bool) -> f64 {
        let steps = self.steps.iter().map(|(pole, coordinates)| Step {
            pole: *pole,
            coordinates,
        });
        let gap = (self.probes).measure(
            dense,
            self.task.times,
            &Vec::from_iter(steps),
            (self.start, solution),
        );
        let least = if self.base.is_none() {
            self.least_ritz_value()
        } else {
            0.0
        };
        if let Poles::Automatic(ladder) = &mut self.poles {
            ladder.update(&self.probes, least);
        }
        gap
    }

    fn inexactness(&self) -> f64 {
        self.inexactness
    }
}
