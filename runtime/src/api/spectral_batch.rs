//! Batches that the schemes' own lanes do not take: the other functions, and derivatives in 16 bits.

use super::scalar::nan;
use super::{Options, Scalar, Workspace};
use crate::base::{BatchError, Error, Order, Threads, View, ViewMut};
use crate::dispatch::members::{self, Members, Work};
use crate::functions::Function;

/// The least work for which another thread is woken, as the sum of n³ over its members.
const LEAST_SHARE: usize = 1 << 12;

/// Without directions, a second result is the inverse root.
struct ByName(Options, Function);

impl<T: Scalar> Workspace<T> {
    /// The caller has checked the lengths of the directions and of the second results.
    pub(super) fn spectral_batch(
        &mut self,
        function: Function,
        all: Members<'_, T>,
    ) -> Result<(), BatchError> {
        self.options.log_ladder::<T>(false)?;
        #[cfg(feature = "std")]
        self.options.check_automatic()?;
        #[cfg(feature = "std")]
        self.options.checked_cutoff()?;
        let count = members::count(all.n, all.arguments.len(), all.results.len(), 1)?;
        let work = all.arguments.len() * all.n;
        self.batch_of(&ByName(self.options, function), (all, count), work)
    }

    /// Each thread's workspace has the options that `work` gives it.
    pub(super) fn batch_of(
        &mut self,
        work: &impl Work<T, Memory = Self>,
        all: (Members<'_, T>, usize),
        multiplications: usize,
    ) -> Result<(), BatchError> {
        if all.1 == 0 {
            return Ok(());
        }
        let options = self.options;
        let threads = members::threads_for(
            Threads(options.thread_limit()),
            multiplications,
            LEAST_SHARE,
        );
        let failures = members::run(work, all, threads, self);
        self.options = options;
        members::outcome(failures)
    }
}

impl<T: Scalar> Work<T> for ByName {
    type Memory = Workspace<T>;

    #[cfg(feature = "std")]
    fn in_lanes(&self, members: Members<'_, T>) -> Option<Vec<usize>> {
        use crate::methods::schur_free::{Goal, Job};
        use bytemuck::{cast_slice, cast_slice_mut};
        let (Self(options, function), e) = (self, members.directions);
        let goal = match e.is_empty() && !members.derivatives.is_empty() {
            true => Goal::BothRoots,
            false => super::schur_free::goal_of(*function)?,
        };
        if !T::IS_WORKING
            || options.cutoff.is_some()
            || options.log_ladder::<T>(true).ok()?.is_empty()
        {
            return None;
        }
        let job = &mut Job::<T::Working> {
            goal,
            n: members.n,
            a: cast_slice(members.arguments),
            direction: (!e.is_empty()).then(|| cast_slice(e)),
            results: [members.results, members.derivatives].map(cast_slice_mut),
        };
        crate::methods::solvers::Solvers::side_by_side(job, &options.schur_free::<T>(false).ok()?)
    }

    fn alone(
        &self,
        member: Members<'_, T>,
        threads: Threads,
        workspace: &mut Workspace<T>,
    ) -> Result<(), Error> {
        let (Self(options, function), n, order) = (self, member.n, Order::RowMajor);
        let (a, e) = (&View::square(n, order, member.arguments), member.directions);
        let first = &mut ViewMut::square(n, order, member.results);
        workspace.options = options.threads(threads.0);
        match member.derivatives {
            [] => workspace.named(*function, a, first),
            #[cfg(feature = "std")]
            second if e.is_empty() => {
                workspace.both_roots(a, first, &mut ViewMut::square(n, order, second))
            }
            second => {
                let (e, second) = (
                    &View::square(n, order, e),
                    &mut ViewMut::square(n, order, second),
                );
                workspace.frechet_into(a, *function, e, first, second)
            }
        }
        .map(drop)
    }

    fn nan(&self) -> T {
        nan()
    }
}
