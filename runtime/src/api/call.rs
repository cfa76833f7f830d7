//! What the forms for one matrix share: from the caller's types to a route.

use super::matrix::staging::{Source, Target};
use super::{Input, Output, Scalar, Workspace};
use crate::backend::LEAST_SLOTS;
use crate::base::allocation::Allocation;
use crate::base::{Error, Report};
use crate::dispatch::{self, Compiled};
use crate::functions::{Entire, Family, Function, Spectral};
use crate::linalg::structure::transpose;
#[cfg(feature = "std")]
use crate::methods::wide::{self, CompiledWide};

impl<T: Scalar> Workspace<T> {
    #[inline]
    pub(super) fn one<A: Input<Scalar = T>>(
        &mut self,
        function: Entire,
        a: &A,
        result: &mut impl Output<Scalar = T>,
    ) -> Result<Report, Error> {
        let (task, a) = (self.options.task::<T>(function)?, Source::square(a)?);
        let mut result = Target::square(result, a.view().rows)?;
        let report = dispatch::single::<_, A::Allocation>(
            &task,
            a.view(),
            &mut [result.view()],
            &mut self.heap,
        )?;
        result.finish().map(|()| report)
    }

    #[inline]
    pub(super) fn two<A: Input<Scalar = T>>(
        &mut self,
        function: Entire,
        a: &A,
        first: &mut impl Output<Scalar = T>,
        second: &mut impl Output<Scalar = T>,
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
    pub(super) fn named<A: Input<Scalar = T>>(
        &mut self,
        function: Function,
        a: &A,
        result: &mut impl Output<Scalar = T>,
    ) -> Result<Report, Error> {
        match function.family()? {
            Family::Entire(entire) => self.one(entire, a, result),
            Family::Spectral(spectral) => self.spectral(spectral, a, result),
        }
    }

    #[inline]
    pub(super) fn spectral<A: Input<Scalar = T>>(
        &mut self,
        function: Spectral,
        a: &A,
        result: &mut impl Output<Scalar = T>,
    ) -> Result<Report, Error> {
        #[cfg(feature = "std")]
        {
            let settings = self.options.settings::<T>()?;
            if A::Allocation::IS_STACK
                && matches!(function, Spectral::Log | Spectral::Sqrt)
                && let Ok(report) = self.iterate(function, a, result)
            {
                return Ok(report);
            }
            let (value, report) =
                CompiledWide::spectral(&wide::load(a, &settings)?, function, &settings)?;
            wide::store(&value, result).map(|()| report)
        }
        #[cfg(not(feature = "std"))]
        self.iterate(function, a, result)
    }

    /// The logarithm or the square root, without the heap.
    fn iterate<A: Input<Scalar = T>>(
        &mut self,
        function: Spectral,
        a: &A,
        result: &mut impl Output<Scalar = T>,
    ) -> Result<Report, Error> {
        let log = match (function, self.options.ladders::<T>()?.log) {
            (Spectral::Log, []) => return Err(Error::Tables),
            (Spectral::Log, ladder) => Some(ladder),
            _ => None,
        };
        let source = Source::square(a)?;
        let (a, n) = (source.view(), source.view().rows);
        let mut result = Target::square(result, n)?;
        let view = result.view();
        let report = A::Allocation::with_memory(n, LEAST_SLOTS, &mut self.heap, |memory| {
            Compiled::iterate(log, a, view.entries, memory)
        })?;
        if view.order != a.order {
            transpose(view.entries, n);
        }
        result.finish().map(|()| report)
    }
}
