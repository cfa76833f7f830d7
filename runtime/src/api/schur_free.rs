//! From the caller's types to the Schur-free routes to logarithms and roots.

use super::matrix::staging::{Source, Target};
use super::scalar::Working;
use super::{Input, Output, Scalar, Workspace};
use crate::base::allocation::Allocation;
use crate::base::memory::copied;
use crate::base::{Error, Report};
use crate::functions::{Family, Function, Spectral};
use crate::linalg::structure::transpose;
use crate::methods::schur_free::{Goal, Job};
use crate::methods::solvers::Solvers;

impl<T: Scalar> Workspace<T> {
    /// `None` if the matrix is declined. The direction has the size of the matrix.
    #[inline(always)]
    pub(super) fn schur_free<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        goal: Goal,
        a: &A,
        direction: Option<&(impl Input<Scalar = T> + ?Sized)>,
        first: &mut (impl Output<Scalar = T> + ?Sized),
        second: Option<&mut (impl Output<Scalar = T> + ?Sized)>,
    ) -> Result<Option<Report>, Error> {
        let settings = self
            .options
            .schur_free::<T>(matches!(goal, Goal::Power(_)))?;
        if self.options.log_ladder::<T>(true)?.is_empty() || self.options.cutoff.is_some() {
            return Ok(None);
        }
        let (a, direction) = (
            Source::square(a)?,
            direction.map(Source::square).transpose()?,
        );
        let (a, direction) = (a.view(), direction.as_ref().map(Source::view));
        let mut first = Target::square(first, a.rows)?;
        let mut second = second
            .map(|second| Target::square(second, a.rows))
            .transpose()?;
        let (value, mut other) = (first.view(), second.as_mut().map(Target::view));
        let mut job = Job {
            goal,
            n: a.rows,
            a: a.entries,
            direction: direction.map(|e| e.entries),
            results: [
                value.entries,
                other.as_mut().map_or(&mut [], |other| other.entries),
            ],
        };
        let mut turned;
        if let Some(e) = direction.filter(|e| e.order != a.order) {
            turned = copied(e.entries)?;
            transpose(&mut turned, a.rows);
            job.direction = Some(&turned);
        }
        let is_array = A::Allocation::IS_STACK;
        let Some(report) = Working::<T>::schur_free(&mut job, &settings, is_array, &mut self.spare)
        else {
            return Ok(None);
        };
        for result in [Some(value), other].into_iter().flatten() {
            if result.order != a.order {
                transpose(result.entries, a.rows);
            }
        }
        first.finish()?;
        second.map_or(Ok(()), Target::finish).map(|()| Some(report))
    }

    #[inline]
    pub(super) fn both_roots<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        a: &A,
        root: &mut (impl Output<Scalar = T> + ?Sized),
        inverse: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        if let Some(report) =
            self.schur_free(Goal::BothRoots, a, None::<&A>, root, Some(&mut *inverse))?
        {
            return Ok(report);
        }
        let second = self.on_schur_form(Spectral::INVERSE_SQRT, a, inverse)?;
        Ok(self
            .on_schur_form(Spectral::Sqrt, a, root)?
            .and_products(second.products()))
    }

    /// A function that no scheme computes, and its derivative.
    pub(super) fn spectral_pair(
        &mut self,
        a: &(impl Input<Scalar = T> + ?Sized),
        function: Function,
        direction: &(impl Input<Scalar = T> + ?Sized),
        value: &mut (impl Output<Scalar = T> + ?Sized),
        derivative: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Report, Error> {
        if let Some(goal) = goal_of(function)
            && let Some(report) =
                self.schur_free(goal, a, Some(direction), value, Some(&mut *derivative))?
        {
            return Ok(report);
        }
        (self.options.derivative(a, function)?).write_pair(direction, value, derivative)
    }
}

pub(super) fn goal_of(function: Function) -> Option<Goal> {
    match function.family() {
        Ok(Family::Spectral(spectral)) => Goal::of(spectral),
        _ => None,
    }
}
