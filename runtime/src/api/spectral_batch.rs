//! Batches that the schemes' own lanes do not take: the other functions, and derivatives in 16 bits.

use super::scalar::fill_with_nan;
use super::{Options, Scalar, Workspace};
use crate::base::{BatchError, Error, Order, View, ViewMut};
use crate::dispatch::members::{self, Failures};
use crate::functions::Function;
use alloc::vec::Vec;

/// The least work for which another thread is woken, as the sum of n³ over its members.
#[cfg(feature = "std")]
const LEAST_SHARE: usize = 1 << 12;

/// Some members of a batch, from the one with index `first`.
struct Part<'a, T> {
    function: Function,
    n: usize,
    first: usize,
    inputs: [&'a [T]; 2],
    results: [&'a mut [T]; 2],
}

impl Options {
    /// The inputs are the members and their directions, if any. The second results are the
    /// derivatives, or without directions the inverse roots, if any. The caller has checked the
    /// lengths of those.
    pub(super) fn spectral_batch<T: Scalar>(
        &self,
        function: Function,
        n: usize,
        inputs: [&[T]; 2],
        results: [&mut [T]; 2],
    ) -> Result<(), BatchError> {
        self.log_ladder::<T>(false)?;
        #[cfg(feature = "std")]
        self.check_automatic()?;
        if members::count(n, inputs[0].len(), results[0].len(), 1)? == 0 {
            return Ok(());
        }
        let whole = Part {
            function,
            n,
            first: 0,
            inputs,
            results,
        };
        #[cfg(feature = "std")]
        if inputs[0].len() * n >= 2 * LEAST_SHARE {
            return members::outcome(whole.split(self, self.available_threads()));
        }
        members::outcome(whole.compute(self))
    }
}

impl<T: Scalar> Part<'_, T> {
    #[cfg(feature = "std")]
    fn split(self, options: &Options, threads: usize) -> Failures {
        let (length, count) = (self.n * self.n, self.inputs[0].len() / (self.n * self.n));
        if threads == 1 || count == 1 {
            return self.compute(&options.threads(threads));
        }
        let cut = (count * (threads / 2) / threads).max(1);
        let [a, e] = self
            .inputs
            .map(|all| all.split_at(all.len().min(cut * length)));
        let [first, second] = self
            .results
            .map(|all| all.split_at_mut(all.len().min(cut * length)));
        let low = Part {
            inputs: [a.0, e.0],
            results: [first.0, second.0],
            ..self
        };
        let high = Part {
            first: self.first + cut,
            inputs: [a.1, e.1],
            results: [first.1, second.1],
            ..self
        };
        let (mut failures, later) = rayon::join(
            || low.split(options, threads / 2),
            || high.split(options, threads - threads / 2),
        );
        failures.extend(later);
        failures
    }

    fn compute(mut self, options: &Options) -> Failures {
        let (length, mut workspace) = (self.n * self.n, options.workspace());
        let declined = self.side_by_side(options);
        let all = 0..if declined.is_some() {
            0
        } else {
            self.inputs[0].len() / length
        };
        let failure = |index: usize| {
            let own = |all: usize| (index * length).min(all)..((index + 1) * length).min(all);
            let inputs = self.inputs.map(|all| &all[own(all.len())]);
            let [first, second] = self.results.each_mut().map(|all| {
                let own = own(all.len());
                &mut all[own]
            });
            let error = member(
                &mut workspace,
                self.function,
                self.n,
                inputs,
                [first, second],
            )
            .err()?;
            [first, second].into_iter().for_each(fill_with_nan);
            Some((self.first + index, error))
        };
        declined
            .into_iter()
            .flatten()
            .chain(all)
            .filter_map(failure)
            .collect()
    }

    /// Does the smallest members in SIMD lanes, and returns those that are left.
    #[cfg(feature = "std")]
    fn side_by_side(&mut self, options: &Options) -> Option<Vec<usize>> {
        use crate::methods::shortcut::{Goal, Job};
        use bytemuck::{cast_slice, cast_slice_mut};
        let [a, e] = self.inputs;
        let goal = match e.is_empty() && !self.results[1].is_empty() {
            true => Goal::BothRoots,
            false => super::shortcut::goal_of(self.function)?,
        };
        if !T::IS_WORKING || options.log_ladder::<T>(true).ok()?.is_empty() {
            return None;
        }
        crate::methods::solvers::Solvers::side_by_side(&mut Job::<T::Working> {
            goal,
            n: self.n,
            a: cast_slice(a),
            direction: (!e.is_empty()).then(|| cast_slice(e)),
            results: self.results.each_mut().map(|all| cast_slice_mut(all)),
        })
    }

    #[cfg(not(feature = "std"))]
    fn side_by_side(&mut self, _: &Options) -> Option<Vec<usize>> {
        None
    }
}

fn member<T: Scalar>(
    workspace: &mut Workspace<T>,
    function: Function,
    n: usize,
    [a, e]: [&[T]; 2],
    [first, second]: [&mut [T]; 2],
) -> Result<(), Error> {
    let (a, first) = (
        &View::square(n, Order::RowMajor, a),
        &mut ViewMut::square(n, Order::RowMajor, first),
    );
    match second {
        [] => workspace.named(function, a, first),
        #[cfg(feature = "std")]
        _ if e.is_empty() => {
            workspace.both_roots(a, first, &mut ViewMut::square(n, a.order, second))
        }
        _ => {
            let (e, second) = (
                &View::square(n, a.order, e),
                &mut ViewMut::square(n, a.order, second),
            );
            workspace.frechet_into(a, function, e, first, second)
        }
    }
    .map(drop)
}
