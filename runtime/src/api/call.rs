//! What the forms for one matrix share: from the caller's types to a route.

use super::matrix::staging::{Source, Target};
use super::{Input, Output, Scalar, Workspace};
use crate::base::{Error, Report};
use crate::dispatch;
use crate::functions::{Family, Function, SchemeFunction, Spectral};
#[cfg(feature = "std")]
use crate::methods::schur_free::Goal;
use crate::methods::solvers::Problem;
#[cfg(feature = "methods")]
use crate::methods::spectral::iterations;
#[cfg(feature = "std")]
use matfun_tables::Ladders;

impl<T: Scalar> Workspace<T> {
    #[inline(always)]
    pub(super) fn one<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        function: SchemeFunction,
        a: &A,
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        let (task, a) = (self.options.task::<T>(function)?, Source::square(a)?);
        let mut result = Target::square(result, a.view().rows)?;
        #[cfg(feature = "std")]
        if let Some((parts, report)) = self.options.by_eigenvectors::<A>(function, a.view())?
            && crate::methods::wide::store(&parts[0], &mut result.view()).is_ok()
        {
            return result.finish().map(|()| report);
        }
        let report = dispatch::single::<_, A::Allocation>(
            &task,
            a.view(),
            &mut [result.view()],
            &mut self.heap,
        )?;
        result.finish().map(|()| report)
    }

    #[inline(always)]
    pub(super) fn two<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        function: SchemeFunction,
        a: &A,
        first: &mut (impl Output<Scalar = T> + ?Sized),
        second: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        let (task, a) = (self.options.task::<T>(function)?, Source::square(a)?);
        let n = a.view().rows;
        let (mut first, mut second) = (Target::square(first, n)?, Target::square(second, n)?);
        let results = &mut [first.view(), second.view()];
        let report =
            dispatch::single::<_, A::Allocation>(&task, a.view(), results, &mut self.heap)?;
        first.finish().and(second.finish()).map(|()| report)
    }

    #[inline]
    pub(super) fn named<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        function: Function,
        a: &A,
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        match function.family()? {
            Family::Scheme(function) => self.one(function, a, result),
            Family::Spectral(spectral) => self.spectral(spectral, a, result),
        }
    }

    #[inline(always)]
    pub(super) fn spectral<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        function: Spectral,
        a: &A,
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        #[cfg(feature = "methods")]
        if let Some((choice, automatic)) = self.options.split_method() {
            automatic.check_uncut()?;
            let settings = automatic.wide::<T>(|all| *all)?;
            let a = super::wide::load(a, &settings)?;
            let (value, report) = iterations::evaluate(choice, &a, function, &settings)?;
            return super::wide::store(&value, result).map(|()| report);
        }
        #[cfg(feature = "std")]
        if let Some(goal) = Goal::of(function)
            && let Some(report) =
                self.schur_free(goal, a, None::<&A>, result, None::<&mut A::Owned>)?
        {
            return Ok(report);
        }
        self.on_schur_form(function, a, result)
    }

    #[inline(always)]
    pub(super) fn on_schur_form<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        function: Spectral,
        a: &A,
        result: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        #[cfg(feature = "std")]
        let options = self.options.wide::<T>(
            #[inline(always)]
            |ladders| Ladders::EMPTY.with_log(ladders.log).with_exp(ladders.exp),
        )?;
        let log = self
            .options
            .log_ladder::<T>(matches!(function, Spectral::Log))?;
        let a = Source::square(a)?;
        let mut result = Target::square(result, a.view().rows)?;
        let problem = Problem::<_, A::Allocation> {
            function,
            log,
            #[cfg(feature = "std")]
            options,
            a: a.view(),
            result: result.view(),
            heap: &mut self.heap,
            allocation: core::marker::PhantomData,
        };
        let report = problem.solve()?;
        result.finish().map(|()| report)
    }
}
