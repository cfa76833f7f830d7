//! What the Schur-free routes are asked for, and the few helpers that they share.

use crate::base::Threads;
use crate::base::entry::{Entry, Real, reals, reals_mut};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};
use crate::functions::Spectral;
use crate::linalg::closed_forms::Exponent;
use crate::scheme::select::Ladder;
use matfun_tables::roots::{LEVELS, Level};

#[derive(Clone, Copy)]
pub enum Goal {
    Log,
    Sqrt,
    InverseSqrt,
    BothRoots,
    /// Any other exponent that is not whole.
    Power(Exponent),
}

impl Goal {
    #[inline(always)]
    pub fn of(function: Spectral) -> Option<Self> {
        match function {
            Spectral::Log => Some(Self::Log),
            Spectral::Sqrt => Some(Self::Sqrt),
            Spectral::Power(Exponent { value: -0.5, .. }) => Some(Self::InverseSqrt),
            Spectral::Power(exponent) if exponent.value.fract() != 0.0 => {
                Some(Self::Power(exponent))
            }
            _ => None,
        }
    }
}

/// Packed n×n matrices, all in one order. For a batch, each slice holds one for every member.
pub struct Job<'a, T> {
    pub goal: Goal,
    pub n: usize,
    pub a: &'a [T],
    pub direction: Option<&'a [T]>,
    /// The value, and then the derivative, the inverse root or nothing.
    pub results: [&'a mut [T]; 2],
}

#[derive(Clone, Copy)]
pub struct Settings<R: Real> {
    pub tolerance: f64,
    pub threads: Threads,
    /// Whether a half turn has a logarithm.
    pub is_real: bool,
    /// For powers, with what [`needs`](crate::scheme::needs) found.
    pub exp: (Ladder<R>, usize),
}

impl<R: Real> Settings<R> {
    /// The tolerance, unless the type cannot resolve it.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.max(roundoff::<R>())
    }

    pub fn level(&self) -> &'static Level {
        let found = LEVELS
            .iter()
            .find(|level| level.tolerance <= self.tolerance());
        found.unwrap_or(&LEVELS[LEVELS.len() - 1])
    }
}

#[inline(always)]
pub fn roundoff<R: Real>() -> f64 {
    0.5 * R::epsilon().widen()
}

/// The even exponent of a power of two near a size. `None` near the ends of the range.
#[inline(always)]
pub fn even_exponent<R: Real>(size: R) -> Option<i32> {
    let exponent = size.exponent() & !1;
    (exponent.abs() < R::MAX_EXPONENT - R::DIGITS as i32).then_some(exponent)
}

/// The largest modulus. NaN does not count.
#[inline]
pub fn largest<R: Real>(entries: &[R]) -> R {
    let ((chunks, rest), zeros) = (entries.as_chunks::<8>(), Vector::zeros());
    let most = chunks
        .iter()
        .fold(zeros, |most, chunk| chunk.magnitude().larger(most));
    (rest.iter()).fold(most.largest(), |most, entry| entry.abs().larger(most))
}

/// Work on vectors of 32 bytes. Wider ones mostly hold padding, and pay only for large matrices of `f64`.
pub trait OnVectors<R> {
    type Output;
    fn run<V: Vector<Real = R>>(self) -> Self::Output;
}

/// With whether it is large.
struct Vectorised<W>(W, bool);

impl<R: Real, W: OnVectors<R>> Kernel<R> for Vectorised<W> {
    type Output = W::Output;

    #[inline(always)]
    fn run<I: InstructionSet<Real = R>>(self) -> W::Output {
        if const { R::IS_SINGLE } || const { I::Wide::LANES >= 8 } && self.1 {
            outlined::<I::Eight, W>(self.0)
        } else {
            outlined::<I::Four, W>(self.0)
        }
    }
}

#[inline(always)]
fn outlined<V: Vector, W: OnVectors<V::Real>>(work: W) -> W::Output {
    V::outlined(
        #[inline(always)]
        || work.run::<V>(),
    )
}

pub fn on_vectors<R: Real, W: OnVectors<R>>(work: W, is_large: bool) -> W::Output {
    dispatch(Vectorised(work, is_large))
}

impl<T: Entry> Job<'_, T> {
    #[inline(always)]
    pub fn as_real(&mut self) -> Job<'_, T::Real> {
        let [first, second] = &mut self.results;
        Job {
            goal: self.goal,
            n: self.n,
            a: reals(self.a),
            direction: self.direction.map(reals),
            results: [reals_mut(first), reals_mut(second)],
        }
    }
}
