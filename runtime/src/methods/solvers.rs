//! The list of solvers for the functions that no scheme computes.

use super::iteration;
#[cfg(feature = "std")]
use super::named::NamedSolvers;
#[cfg(feature = "std")]
use super::schur_free::{self, Job, Settings, polar};
#[cfg(feature = "std")]
use super::spectral::WideOptions;
#[cfg(feature = "std")]
use super::wide::{self, CompiledWide};
use crate::base::allocation::Allocation;
#[cfg(feature = "std")]
use crate::base::memory::Spare;
use crate::base::memory::{Heap, LEAST_SLOTS};
use crate::base::{Error, Memory, Report, View, ViewMut};
#[cfg(feature = "std")]
use crate::dispatch::NamedSolver;
#[cfg(feature = "std")]
use crate::dispatch::solver::{Solver, first_that_applies};
use crate::dispatch::{Compiled, once};
use crate::functions::Spectral;
use crate::linalg::structure::transpose;
use core::marker::PhantomData;
use matfun_tables::LogPade;
use num_complex::Complex;

type Outcome = Result<Report, Error>;

pub struct Problem<'a, T: Solvers, A> {
    pub function: Spectral<'a>,
    /// The approximants of the logarithm in the working precision, if that is the function.
    pub log: &'a [LogPade<T::Real>],
    #[cfg(feature = "std")]
    pub options: WideOptions,
    pub a: View<'a, T>,
    pub result: ViewMut<'a, T>,
    pub heap: &'a mut Heap<T>,
    pub allocation: PhantomData<A>,
}

impl<T: Solvers, A: Allocation> Problem<'_, T, A> {
    #[inline(always)]
    pub fn solve(mut self) -> Outcome {
        #[cfg(feature = "std")]
        return first_that_applies!(self: Iteration => self.by_schur_form());
        #[cfg(not(feature = "std"))]
        self.iterate()
    }

    #[inline(always)]
    fn iterate(&mut self) -> Outcome {
        let (a, result) = (self.a, &mut *self.result.entries);
        let ladder = matches!(self.function, Spectral::Log).then_some(self.log);
        if ladder.is_some_and(<[_]>::is_empty) {
            return Err(Error::Tables);
        }
        let report = A::with_memory(a.rows, LEAST_SLOTS, self.heap, |memory| {
            T::iterate(ladder, a, result, memory)
        })?;
        if self.result.order != a.order {
            transpose(self.result.entries, a.rows);
        }
        Ok(report)
    }

    #[cfg(feature = "std")]
    fn by_schur_form(&mut self) -> Outcome {
        let a = wide::load(self.a, self.options.threads)?;
        let (value, report) = CompiledWide::spectral(&a, self.function, &self.options)?;
        wide::store(&value, &mut self.result).map(|()| report)
    }
}

/// Small arrays use the iteration, because it does not allocate.
#[cfg(feature = "std")]
struct Iteration;

#[cfg(feature = "std")]
impl<T: Solvers, A: Allocation> Solver<Problem<'_, T, A>> for Iteration {
    type Answer = Outcome;

    #[inline(always)]
    fn applies(problem: &Problem<T, A>) -> bool {
        A::IS_STACK
            && matches!(problem.function, Spectral::Log | Spectral::Sqrt)
            && problem.options.cutoff.is_none()
    }

    #[inline(always)]
    fn solve(problem: &mut Problem<T, A>) -> Option<Outcome> {
        problem.iterate().ok().map(Ok)
    }
}

/// The wider type has the Schur form, in the builds that have one.
#[cfg(feature = "std")]
pub trait HasWide: Compiled + crate::base::entry::Entry<Wide: CompiledWide> {}
#[cfg(not(feature = "std"))]
pub trait HasWide: Compiled {}

/// The entries of this layer for one scalar, which are compiled like those of [`Compiled`].
pub trait Solvers: HasWide {
    fn iterate(
        ladder: Option<&[LogPade<Self::Real>]>,
        a: View<'_, Self>,
        result: &mut [Self],
        memory: Memory<'_, Self>,
    ) -> Outcome;
    #[cfg(feature = "std")]
    fn named(solvers: &NamedSolvers) -> NamedSolver<Self>;
    #[cfg(feature = "std")]
    fn schur_free(
        job: &mut Job<Self>,
        settings: &Settings<Self::Real>,
        is_array: bool,
        spare: &mut Spare<Self::Real>,
    ) -> Option<Report>;
    #[cfg(feature = "std")]
    fn side_by_side(job: &mut Job<Self>, settings: &Settings<Self::Real>) -> Option<Vec<usize>>;
    #[cfg(feature = "std")]
    fn polar(
        a: polar::Tall<Self::Real>,
        settings: &Settings<Self::Real>,
        spare: &mut Spare<Self::Real>,
    ) -> Outcome;
}

macro_rules! compile {
    ($($scalar:ty => $field:tt),*) => {$(
        impl HasWide for $scalar {}

        impl Solvers for $scalar {
            once! {
                fn iterate(
                    ladder: Option<&[LogPade<Self::Real>]>,
                    a: View<'_, Self>,
                    result: &mut [Self],
                    memory: Memory<'_, Self>,
                ) -> Outcome {
                    iteration::run(ladder, a, result, memory)
                }
            }

            #[cfg(feature = "std")]
            once! {
                fn schur_free(
                    job: &mut Job<Self>,
                    settings: &Settings<Self::Real>,
                    is_array: bool,
                    spare: &mut Spare<Self::Real>,
                ) -> Option<Report> {
                    schur_free::run(job, settings, is_array, spare)
                }

                fn side_by_side(job: &mut Job<Self>, settings: &Settings<Self::Real>) -> Option<Vec<usize>> {
                    schur_free::side_by_side(job, settings)
                }

                fn polar(a: polar::Tall<Self::Real>, settings: &Settings<Self::Real>, spare: &mut Spare<Self::Real>) -> Outcome {
                    polar::run(a, settings, &mut spare.reserve)
                }
            }

            #[cfg(feature = "std")]
            #[inline(always)]
            fn named(solvers: &NamedSolvers) -> NamedSolver<Self> {
                solvers.$field
            }
        }
    )*};
}
compile!(f32 => 0, f64 => 1, Complex<f32> => 2, Complex<f64> => 3);
