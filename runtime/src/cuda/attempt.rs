//! One group of members in one arithmetic: into the backend, through its algorithm, out again, and the verdict on each.
#![allow(unsafe_code)]

use super::backend::Group;
use super::definite::{DefiniteBackend, Goal, Precision};
use super::device::{Address, Argument};
use super::kernels::{Blocks, Facts, NULL, largest};
use super::probe;
use super::request::{Algorithm, Stack};
use super::survey::{Member, Selection};
use crate::backend::pair::{NoTape, Pair};
use crate::backend::{Backend, LEAST_SLOTS, LEFT, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::{Error, Report};
use crate::dispatch::{Attempt as First, Outcome, Task, retry};
use crate::functions::SchemeFunction;
use crate::functions::doubt::{Run, TAME_NORM, TAME_RESULT};
use crate::functions::profile::Probing;
use crate::scheme::range;
use matfun_tables::cuda::{AGREEMENT, LEAST_SHARE};

/// The norm must leave a run in wider arithmetic this many bits, as rounding may damp a rotation in both runs alike.
const LEAST_BITS: i32 = 10;
/// Half of such an argument is still clear of the first pole.
const LARGEST_SHARED_TANGENT: f64 = 2.0;
/// From this norm a wide argument is balanced.
const BALANCED_FROM: f64 = 1024.0;

/// What becomes of each member. [`Error::PrecisionLost`] stands for a doubt.
pub type Verdicts = Vec<Result<(), Error>>;

pub struct Attempt<'a, T: Entry> {
    pub group: Group<'a, T>,
    pub algorithm: Algorithm<T>,
    pub precision: Precision,
    pub stack: &'a Stack,
    pub stored_bits: u32,
    pub members: &'a [Member],
    pub selection: &'a Selection,
}

/// The slots of an algorithm, and as many again for a derivative.
pub fn slots<T: Entry>(algorithm: &Algorithm<T>) -> usize {
    match algorithm {
        Algorithm::Scheme(task) => task.profile.slots,
        Algorithm::Definite(_) => LEAST_SLOTS,
    }
}

/// Runs an algorithm on a group, or on its pairs if there are directions.
macro_rules! on_backend {
    ($attempt:ident, $backend:ident => $work:expr) => {
        if $attempt.stack.directions.is_some() {
            let $backend = &mut Pair {
                gap: slots(&$attempt.algorithm),
                inner: &mut $attempt.group,
                values: NoTape,
            };
            $work.map(Report::with_tangents)
        } else {
            let $backend = &mut $attempt.group;
            $work
        }
    };
}

impl<T: Entry> Attempt<'_, T> {
    /// In the working precision. Results of TF32 are not probed, as no residual of theirs is at the level of rounding.
    pub fn first(mut self, is_tf32: bool) -> Result<(Report, Verdicts), Error> {
        let (algorithm, precision, (n, norm)) = (self.algorithm, self.precision, self.size());
        // A tangent's way around the poles of one member may lead near those of another.
        let solves = matches!(algorithm, Algorithm::Scheme(task) if task.profile.solves);
        if solves && self.members.len() > 1 && norm > LARGEST_SHARED_TANGENT {
            return Err(Error::PrecisionLost);
        }
        self.load_arguments([NULL; 2], false);
        let report = on_backend!(self, backend => match algorithm {
            Algorithm::Definite(definite) => definite.run::<T, _>(backend, (n, norm), precision),
            Algorithm::Scheme(task) => plainly_scaled(&task, backend, n, norm),
        })?;
        let stored = self.store([NULL; 2], false);
        let fits = |facts: &Facts| facts[0] == 0.0;
        let Algorithm::Scheme(task) = algorithm else {
            let verdict = |facts| fits(facts).then_some(()).ok_or(Error::PrecisionLost);
            return Ok((report, stored.iter().map(verdict).collect()));
        };

        let run = Run::new(&task.profile, n, report);
        let norms = || self.members.iter().map(|member| T::Real::of(member.norm));
        let mut is_asked = Vec::from_iter(norms().map(|norm| !is_tf32 && run.needs_probe(norm)));
        if task.profile.probing == (Probing::ByNorm { may_be_tame: true })
            && norm <= TAME_NORM
            && is_asked.contains(&true)
        {
            let sizes = self.group.measure(X, None).into_iter();
            for ((asked, size), mean) in is_asked.iter_mut().zip(sizes).zip(self.group.means(X)) {
                let is_tame = size[0] < TAME_RESULT * n as f64 * (mean[0].abs() + mean[1].abs());
                *asked &= !is_tame;
            }
        }
        if is_asked.contains(&true) {
            self.load(LEFT, self.stack.members, [NULL; 2], false);
        }
        let doubts = probe::doubts(&self.group, LEFT, (task.function, run), &is_asked);
        let verdict = |((facts, norm), doubt): ((&Facts, T::Real), bool)| {
            let (fits, is_exact) = (fits(facts), false);
            let first = First {
                run,
                fits,
                is_exact,
            };
            match first.is_in_doubt([norm; 2], || Real::of_integer(doubt.into())) {
                true => Err(Error::PrecisionLost),
                false => first.outcome().map(drop),
            }
        };
        let verdicts = stored.iter().zip(norms()).zip(doubts).map(verdict);
        Ok((report, verdicts.collect()))
    }

    /// The columns, and the largest norm.
    fn size(&self) -> (usize, f64) {
        let norms = self.members.iter().map(|member| member.norm);
        (self.group.shape.columns, norms.fold(0.0, f64::max))
    }

    /// Whether the function keeps the signs and the sums of a matrix of rates.
    fn is_exponential(&self) -> bool {
        matches!(self.algorithm, Algorithm::Scheme(task) if task.profile.outlasts_squaring)
    }

    fn value(&self) -> Slot {
        match self.algorithm {
            Algorithm::Scheme(task) => task.last_result(),
            Algorithm::Definite(_) => X,
        }
    }

    /// `changes` are the addresses of the diagonals and the units, or null.
    fn load(&self, slot: Slot, matrices: Address, changes: [Address; 2], nudges: bool) {
        let (target, members) = (self.group.at(slot), self.selection.of(matrices));
        let arguments: [&dyn Argument; 4] = [&target, &members, &changes, &i32::from(nudges)];
        let kernel = ("matfun_load", Blocks::Entries);
        // SAFETY: the selection lies in the stack, and the group was made for it.
        unsafe { (self.group.kernels).launch(kernel, self.group.tall(), &arguments) }
    }

    fn load_arguments(&mut self, changes: [Address; 2], nudges: bool) {
        self.group.has_rates = self.members[0].has_rates;
        self.group.reset_offset();
        self.load(X, self.stack.members, changes, nudges);
        if let Some(directions) = self.stack.directions {
            self.load(X + slots(&self.algorithm), directions, [NULL; 2], false);
        }
    }

    /// The facts of `matfun_store`.
    fn store(&self, changes: [Address; 2], compares: bool) -> Vec<Facts> {
        let is_value = self.stack.directions.is_none();
        let slot = self.value() + if is_value { 0 } else { slots(&self.algorithm) };
        let keeps_signs =
            is_value && self.group.has_rates && self.is_exponential() && !self.has_zeros();
        let (members, source) = (self.selection.of(self.stack.results), self.group.at(slot));
        let [keeps_signs, compares] = [keeps_signs, compares].map(i32::from);
        let arguments: [&dyn Argument; 5] = [&members, &source, &changes, &keeps_signs, &compares];
        let kernel = ("matfun_store", Blocks::Columns);
        // SAFETY: as in `load`.
        unsafe { (self.group.kernels).ask(kernel, self.group.tall(), &arguments) }
    }

    /// Whether a result may be a difference of terms near 1.
    fn has_zeros(&self) -> bool {
        match self.algorithm {
            Algorithm::Scheme(task) => {
                !task.profile.outlasts_squaring || task.function == SchemeFunction::EXPM1
            }
            Algorithm::Definite(definite) => definite.goal == Goal::Log,
        }
    }
}

impl<T: Entry<Real = f64>> Attempt<'_, T> {
    /// In wider arithmetic, where a result stands if a run on a nudged argument agrees. So does an overflow, if it
    /// `is_final`.
    pub fn wide(mut self, is_final: bool) -> Result<(Report, Verdicts), Error> {
        let (algorithm, precision, (n, norm)) = (self.algorithm, self.precision, self.size());
        let (changes, spread) = match algorithm {
            Algorithm::Scheme(_) => self.prepare(norm > BALANCED_FROM),
            Algorithm::Definite(_) => ([NULL; 2], 0.0),
        };
        let mut run = |is_nudged: bool| {
            self.load_arguments(changes, is_nudged);
            let report = on_backend!(self, backend => match algorithm {
                Algorithm::Definite(definite) => definite.run::<T, _>(backend, (n, norm), precision),
                Algorithm::Scheme(task) => {
                    let is_lost = backend.norm(X) * precision.epsilon >= f64::power_of_two(-LEAST_BITS);
                    match is_lost && !(is_final && task.profile.outlasts_squaring) {
                        true => Err(Error::PrecisionLost),
                        false => retry::finely_scaled(&task, backend, n, spread),
                    }
                }
            })?;
            Ok::<_, Error>((report, self.store(changes, !is_nudged)))
        };
        let ((first, nudged), (report, stored)) = (run(true)?, run(false)?);

        let is_definite = matches!(algorithm, Algorithm::Definite(_));
        let values = (self.stack.directions).map(|_| self.group.measure(self.value(), None));
        let share = AGREEMENT.max(f64::power_of_two(2 - self.stored_bits as i32));
        let normal = match self.stored_bits {
            11 => f64::power_of_two(-14),
            53 => f64::MIN_POSITIVE,
            _ => f32::MIN_POSITIVE.into(),
        };
        let verdict = |(index, member): (usize, &Member)| {
            let [fault, size, gap, ..] = stored[index];
            // Near a zero of the function, or of its slope, the error is small beside the terms that cancel.
            let (mut least, length) = match is_definite {
                true => (1.0, member.norm),
                false => (member.norm.min(1.0), member.norm.max(1.0)),
            };
            least *= f64::from(self.has_zeros());
            if let Some(values) = &values {
                least = least.max(values[index][0]) * member.direction_norm / length;
            }
            match [fault, nudged[index][0]].map(|fault| fault != 0.0) {
                [true, true] if is_final => Err(Error::Overflow),
                [false, false] if gap <= share * size.max(LEAST_SHARE * least).max(normal) => {
                    Ok(())
                }
                _ => Err(Error::PrecisionLost),
            }
        };
        let verdicts = self.members.iter().enumerate().map(verdict).collect();
        Ok((report.and_products(first.products()), verdicts))
    }

    /// Finds the changes that ready the arguments, and the largest log₂ cond(D) of their balancing. That would
    /// magnify the errors of a direction.
    fn prepare(&self, is_large: bool) -> ([Address; 2], f64) {
        let [.., diagonals, units] = self.group.vectors;
        let (members, changes) = (self.selection.of(self.stack.members), [diagonals, units]);
        let balances = i32::from(is_large && self.stack.directions.is_none());
        let keeps_sums = i32::from(self.is_exponential());
        let arguments: [&dyn Argument; 4] = [&members, &changes, &keeps_sums, &balances];
        let kernel = ("matfun_prepare", Blocks::One);
        // SAFETY: as in `load`. A wide entry has room for two units.
        let facts = unsafe { (self.group.kernels).ask(kernel, self.group.shape, &arguments) };
        (changes, largest(&facts, 0))
    }
}

fn plainly_scaled<T: Entry>(
    task: &Task<T>,
    backend: &mut impl DefiniteBackend<Real = T::Real, Lanes = T::Real>,
    n: usize,
    norm: f64,
) -> Outcome {
    let start = range::start(task.profile.scaling, backend, n, Real::of(norm), None);
    task.run(backend, start)
}

#[test]
fn the_kernel_for_small_members_doubts_at_least_as_soon() {
    use matfun_tables::cuda as kernel;
    assert_eq!(
        kernel::HARMLESS_NORM,
        crate::functions::doubt::harmless_norm(3)
    );
    const { assert!(kernel::TAME_NORM <= TAME_NORM && kernel::TAME_RESULT <= TAME_RESULT) };
}
