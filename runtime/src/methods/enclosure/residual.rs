//! Roots, logarithms and powers on balls. The plain functions propose a result, and its residual proves it.
//!
//! A root Z of A is off by E, where Z·E + E·Z = A − Z² − E². A P ⪰ 0 with Z·P + P·Zᴴ near I, and the same for Zᴴ,
//! bounds the inverse of that map. It also shows that the eigenvalues of Z lie to the right, so that the root is the
//! principal one. Z need be neither normal nor diagonalisable. A logarithm L is proved by the root exp(L/2).

use super::exponential::{divide, exponential};
use super::relatives::invert;
use super::slots::HELD;
use crate::backend::balls::{Balls, Bound};
use crate::backend::{Backend, LEFT, RIGHT, SQUARE, Shorthands, Slot, X};
use crate::base::Error;
use crate::base::entry::{Entry, Real};
use crate::base::memory::collected;
use crate::functions::Function;
use crate::linalg::large::Large;

const ARGUMENT: Slot = HELD;
const GUESS: Slot = HELD + 1;
const ROOT: Slot = HELD + 2;
pub const SLOTS: usize = ROOT + 1;
/// Slots that are free between exponentials.
const GRAMIAN: Slot = SQUARE;
const INVERSE: Slot = SQUARE + 1;
const ADJOINT: Slot = SQUARE + 2;

/// Each of Newton's steps gains the digits that the plain derivative has.
const REFINEMENTS: usize = 2;
/// The scaled iteration for the sign takes about 10 steps, unless an eigenvalue is close to the imaginary axis.
const MOST_STEPS: usize = 60;
/// It ends where a step is below this, as the next is then about its square.
const SETTLED: f64 = 1e-3;

/// What the layers above compute for packed matrices.
pub trait Oracle<T> {
    /// f(A), or with a direction its derivative. Nothing is assumed of the answer.
    fn propose(
        &self,
        function: Function,
        a: &[T],
        direction: Option<&[T]>,
    ) -> Result<Vec<T>, Error>;
    /// At least the largest sum of moduli in a column of cos A, for every A within these radii.
    fn cosine_norm(&self, a: &[T], radii: &[T]) -> Result<Bound, Error>;
}

pub struct Prover<'a, 'm, T: Entry> {
    pub balls: &'a mut Balls<'m, T>,
    pub oracle: &'a dyn Oracle<T>,
    pub large: Large<T>,
}

impl<T: Entry<Real = f64>> Prover<'_, '_, T> {
    /// X ← f(X), for the logarithm, a root or a power.
    pub fn evaluate(&mut self, function: Function) -> Result<(), Error> {
        match function {
            Function::Sqrt | Function::Root(2) | Function::Power(0.5) => {
                return self.prove(Function::Sqrt);
            }
            Function::Power(-0.5) => {
                return self
                    .prove(Function::Sqrt)
                    .map(|()| invert(self.balls, self.large));
            }
            _ => self.prove(Function::Log)?,
        }
        match function {
            Function::Root(degree) => divide(self.balls, X, degree),
            Function::Power(exponent) => self.balls.scale(X, exponent),
            _ => return Ok(()),
        }
        exponential(self.balls, 0, 0.0)
    }

    /// X ← its square root or its logarithm.
    fn prove(&mut self, function: Function) -> Result<(), Error> {
        let is_log = matches!(function, Function::Log);
        self.balls.take(ARGUMENT, X);
        let a = self.midpoint(ARGUMENT)?;
        self.load(GUESS, &self.oracle.propose(function, &a, None)?);
        self.form_residual(is_log)?;
        for _ in 0..if self.balls.is_wide() { REFINEMENTS } else { 0 } {
            self.load(
                X,
                &self
                    .oracle
                    .propose(function, &a, Some(&self.midpoint(X)?))?,
            );
            self.balls.combine(&[GUESS, X], &[(GUESS, &[1.0, 1.0])]);
            self.form_residual(is_log)?;
        }
        let residual = self.spectral_norm(X);
        let kappa = self.gramian_norms()?;
        let first = Bound(2.0) * kappa * residual;
        let is_proved = (first * kappa).0 < 0.25 && (!is_log || self.is_near_principal()?);
        let error = kappa * (residual + first * first);
        self.balls.take(X, GUESS);
        // 9 exceeds 2√2·π.
        self.balls.widen(
            X,
            if is_log {
                Bound(9.0) * kappa * error
            } else {
                error
            },
        );
        self.balls.confine(X);
        is_proved.then_some(()).ok_or(Error::Unproved)
    }

    /// Makes the guess a point, forms the root Z that it stands for, and leaves A − Z² in X.
    fn form_residual(&mut self, is_log: bool) -> Result<(), Error> {
        self.balls.confine(GUESS);
        self.balls.radii(GUESS).fill(0.0);
        self.balls
            .combine(&[GUESS], &[(X, &[if is_log { 0.5 } else { 1.0 }])]);
        if is_log {
            exponential(self.balls, 0, 0.0).or(Err(Error::Unproved))?;
        }
        self.balls.take(ROOT, X);
        self.balls.multiply(X, ROOT, ROOT, false);
        self.balls.combine(&[ARGUMENT, X], &[(X, &[1.0, -1.0])]);
        Ok(())
    }

    /// κ, which bounds the 2-norms of ∫ exp(−tZ)·exp(−tZᴴ) dt over t > 0, and of the same for Zᴴ.
    fn gramian_norms(&mut self) -> Result<Bound, Error> {
        let mut kappa = Bound(0.0);
        for _ in 0..2 {
            // As a product G·Gᴴ, P is semidefinite whatever G is.
            self.guess_gramian();
            let factor = self
                .oracle
                .propose(Function::Sqrt, &self.midpoint(GRAMIAN)?, None);
            self.load(LEFT, &factor.or(Err(Error::Unproved))?);
            self.balls.adjoint(RIGHT, LEFT);
            self.balls.multiply(GRAMIAN, LEFT, RIGHT, false);
            self.balls.multiply(X, ROOT, GRAMIAN, false);
            self.add_adjoint(X, 1.0);
            self.balls.add_constant(X, -1.0);
            kappa = kappa.and(self.spectral_norm(GRAMIAN) * self.spectral_norm(X).geometric_sum());
            self.balls.adjoint(X, ROOT);
            self.balls.take(ROOT, X);
        }
        Ok(kappa)
    }

    /// A Hermitian midpoint near the P of Z·P + P·Zᴴ = I, by Newton's iteration for the sign (Roberts 1980).
    fn guess_gramian(&mut self) {
        let balls = &mut *self.balls;
        balls.copy(X, ROOT);
        balls.combine(&[ROOT], &[(GRAMIAN, &[0.0])]);
        balls.add_constant(GRAMIAN, 0.5);
        for _ in 0..MOST_STEPS {
            balls.guess_inverse(INVERSE, X, self.large);
            let [forward, backward] = [X, INVERSE].map(|slot| balls.extent(slot)[1]);
            let scale = backward.sqrt() / forward.sqrt();
            balls.combine(
                &[X, INVERSE],
                &[
                    (LEFT, &[scale, -1.0 / scale]),
                    (X, &[scale / 2.0, 0.5 / scale]),
                ],
            );
            let step = balls.extent(LEFT)[1];
            balls.scale(INVERSE, 1.0 / scale);
            balls.scale(GRAMIAN, scale / 2.0);
            balls.adjoint(ADJOINT, INVERSE);
            balls.multiply(LEFT, INVERSE, GRAMIAN, false);
            balls.multiply(GRAMIAN, LEFT, ADJOINT, true);
            if step < SETTLED || !step.is_finite() {
                break;
            }
        }
        self.add_adjoint(GRAMIAN, 1.0);
        self.balls.scale(GRAMIAN, 0.5);
    }

    /// Whether each eigenvalue of the guess L has |Im| < 3π. That is so if ‖L − Lᴴ‖₂ < 18 (Bendixson), or else if
    /// ‖cos 4L‖ < 2⁵³, as |cos z| ≥ sinh |Im z| and sinh 12π > 2⁵³.
    fn is_near_principal(&mut self) -> Result<bool, Error> {
        self.balls.copy(X, GUESS);
        self.add_adjoint(X, -1.0);
        if self.spectral_norm(X).0 < 18.0 {
            return Ok(true);
        }
        self.balls.combine(&[GUESS], &[(X, &[4.0])]);
        let radii = (0..self.balls.n * self.balls.n)
            .map(|at| T::from_complex(self.balls.get(X, at).1.into()));
        let norm = self
            .oracle
            .cosine_norm(&self.midpoint(X)?, &collected(radii)?);
        Ok(norm.is_ok_and(|norm| norm.0 < f64::power_of_two(53)))
    }

    fn add_adjoint(&mut self, slot: Slot, sign: f64) {
        self.balls.adjoint(ADJOINT, slot);
        self.balls
            .combine(&[slot, ADJOINT], &[(slot, &[1.0, sign])]);
    }

    /// The 2-norm of a member is at most its Frobenius norm, and at most the larger of its 1-norm and its adjoint's.
    fn spectral_norm(&mut self, slot: Slot) -> Bound {
        self.balls.adjoint(ADJOINT, slot);
        let [radii, midpoints] = self.balls.frobenius(slot);
        (radii + midpoints).or(Bound(self.balls.norm(slot)).and(Bound(self.balls.norm(ADJOINT))))
    }

    fn midpoint(&self, slot: Slot) -> Result<Vec<T>, Error> {
        self.balls.extent(slot)[1]
            .is_finite()
            .then_some(())
            .ok_or(Error::Unproved)?;
        collected(
            (0..self.balls.n * self.balls.n).map(|at| T::from_complex(self.balls.get(slot, at).0)),
        )
    }

    fn load(&mut self, slot: Slot, point: &[T]) {
        self.balls
            .load(slot, point.iter().map(|entry| entry.to_complex()));
        self.balls.radii(slot).fill(0.0);
    }
}
