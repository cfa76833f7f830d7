//! One group of members in one arithmetic: into the backend, through its algorithm, out again, and the verdict on each.
#![allow(unsafe_code)]

use super::backend::Group;
use super::definite::{DefiniteBackend, Goal, Precision};
use super::device::{Address, Argument};
use super::kernels::{Blocks, Facts, NULL, largest};
use super::probe;
use super::request::{Algorithm, Stack};
use super::survey::{Member, Selection};
use crate::backend::extended::Extended;
use crate::backend::pair::{NoTape, Pair};
use crate::backend::{Backend, LEAST_SLOTS, LEFT, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::{Error, Report, Team};
use crate::dispatch::{Attempt as First, Outcome, Task, retry};
use crate::functions::SchemeFunction;
use crate::functions::doubt::Run;
use crate::scheme::range;
use matfun_tables::cuda::{AGREEMENT, BALANCED_FROM, HALF_SCALE, LEAST_SHARE};
use num_complex::Complex64;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The norm must leave a run in wider arithmetic this many bits, as rounding may damp a rotation in both runs alike.
const LEAST_BITS: i32 = 10;
/// Half of such an argument is still clear of the first pole.
const LARGEST_SHARED_TANGENT: f64 = 2.0;
/// A nudge of so many ε exceeds the rounding errors of a run.
const NUDGE: f64 = 64.0;

/// What becomes of each member. [`Error::PrecisionLost`] stands for a doubt.
pub type Verdicts = Vec<Result<(), Error>>;

pub struct Attempt<'a, T: Entry> {
    pub group: Group<'a, T>,
    pub algorithm: Algorithm<T>,
    pub precision: Precision,
    /// Whether the slots hold f16.
    pub is_half: bool,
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
        self.group.closed = self.members[0].closed;
        self.load_arguments([NULL; 2], 0.0);
        // The load has scaled it.
        let norm = if self.is_half { 1.0 } else { norm };
        let report = on_backend!(self, backend => match algorithm {
            Algorithm::Definite(definite) => definite.run::<T, _>(backend, (n, norm), precision),
            Algorithm::Scheme(task) => plainly_scaled(&task, backend, n, norm),
        })?;
        if self.group.closed.is_some() && self.group.kept_squarings.is_none() {
            return Err(Error::PrecisionLost);
        }
        let stored = self.store([NULL; 2], false);
        let fits = |facts: &Facts| facts[0] == 0.0;
        let Algorithm::Scheme(task) = algorithm else {
            let verdict = |facts| fits(facts).then_some(()).ok_or(Error::PrecisionLost);
            return Ok((report, stored.iter().map(verdict).collect()));
        };

        let run = Run::new(&task.profile, n, report);
        let norms = || self.members.iter().map(|member| T::Real::of(member.norm));
        let mut is_asked = Vec::from_iter(norms().map(|norm| !is_tf32 && run.needs_probe(norm)));
        if is_asked.contains(&true) {
            // The test reads only the mean eigenvalue of a result, which a 1×1 matrix holds.
            let mut one = Extended::new(1, 2, 1, Team::ALONE)?;
            let facts = self
                .group
                .measure(X, None)
                .into_iter()
                .zip(self.group.means(X));
            for (asked, (size, mean)) in is_asked.iter_mut().zip(facts) {
                one.load(X, &[Complex64::new(mean[0], mean[1])]);
                *asked &= !run.is_tame(&one, norm, size[0]);
            }
        }
        if is_asked.contains(&true) {
            self.load(LEFT, self.stack.members, [NULL; 2], 0.0);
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
    fn load(&self, slot: Slot, matrices: Address, changes: [Address; 2], nudge: f64) {
        let (target, members) = (self.group.at(slot), self.selection.of(matrices));
        // In f16 the largest entry of XᴴX then lies between 2⁻¹⁰ and the longer side over 16.
        let entries = self.members.iter().map(|member| member.largest_entry);
        let half = HALF_SCALE / (4.0 * entries.fold(0.0, f64::max));
        let bits: i32 = if self.is_half { half.exponent() } else { 0 };
        let arguments: [&dyn Argument; 5] = [&target, &members, &changes, &bits, &nudge];
        let kernel = ("matfun_load", Blocks::Entries);
        // SAFETY: the selection lies in the stack, and the group was made for it.
        unsafe { (self.group.kernels).launch(kernel, self.group.whole, &arguments) }
    }

    fn load_arguments(&mut self, changes: [Address; 2], nudge: f64) {
        self.group.has_rates = self.members[0].has_rates;
        self.group.reset_offset();
        self.load(X, self.stack.members, changes, nudge);
        if let Some(directions) = self.stack.directions {
            self.load(X + slots(&self.algorithm), directions, [NULL; 2], 0.0);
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
        unsafe { (self.group.kernels).ask(kernel, self.group.whole, &arguments) }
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
    /// In wider arithmetic, where a result stands if runs on nudged arguments confirm it. So does an overflow, if it
    /// `is_final`.
    pub fn wide(mut self, is_final: bool) -> Result<(Report, Verdicts), Error> {
        let (algorithm, precision, (n, norm)) = (self.algorithm, self.precision, self.size());
        let (changes, spread) = match algorithm {
            Algorithm::Scheme(_) => self.prepare(norm > BALANCED_FROM),
            Algorithm::Definite(_) => ([NULL; 2], 0.0),
        };
        let (members, stored_bits, has_zeros) = (self.members, self.stored_bits, self.has_zeros());
        // `f64` leaves every disagreement to double-double. Nor does the condition excuse one where the sums are kept.
        let is_strict =
            precision.epsilon >= f64::EPSILON || members[0].has_rates && self.is_exponential();
        let mut run = |nudge: f64| {
            self.load_arguments(changes, nudge);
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
            let needs_values = nudge == 0.0 && self.stack.directions.is_some();
            let values = needs_values.then(|| self.group.measure(self.value(), None));
            Ok::<_, Error>((report, self.store(changes, nudge != 0.0), values))
        };
        let (report, stored, values) = run(0.0)?;
        // Each nudge is run once for the whole group, when a member first asks for it.
        let runs = RefCell::new((run, BTreeMap::new()));
        let nudged = |nudge: f64, index: usize| {
            let (run, known) = &mut *runs.borrow_mut();
            let outcome = known.entry(nudge.to_bits()).or_insert_with(|| run(nudge));
            outcome
                .as_ref()
                .map(|found| found.1[index])
                .map_err(|error| *error)
        };

        let is_definite = matches!(algorithm, Algorithm::Definite(_));
        let rounding = f64::power_of_two(2 - stored_bits as i32);
        let normal = match stored_bits {
            11 => f64::power_of_two(-14),
            53 => f64::MIN_POSITIVE,
            _ => f32::MIN_POSITIVE.into(),
        };
        let verdict = |(index, member): (usize, &Member)| {
            let [fault, size, ..] = stored[index];
            // Near a zero of the function, or of its slope, the error is small beside the terms that cancel.
            let (mut least, length) = match is_definite {
                true => (1.0, member.norm),
                false => (member.norm.min(1.0), member.norm.max(1.0)),
            };
            least *= f64::from(has_zeros);
            if let Some(values) = &values {
                least = least.max(values[index][0]) * member.direction_norm / length;
            }
            let size = size.max(LEAST_SHARE * least).max(normal);
            // The results stay on the device. A pair with their size and their distance stands for each.
            let pair = |fault: f64, gap: f64| {
                vec![
                    Complex64::from([1.0, f64::NAN][usize::from(fault != 0.0)]),
                    gap.into(),
                ]
            };
            let other = |nudge: f64| {
                let [other_fault, _, gap, ..] = nudged(nudge, index)?;
                Ok::<_, Error>((
                    other_fault,
                    if gap <= rounding * size {
                        0.0
                    } else {
                        gap / size
                    },
                ))
            };
            if is_strict {
                let (other_fault, gap) = other(NUDGE * precision.epsilon)?;
                let agrees = other_fault == fault && (fault != 0.0 || gap <= AGREEMENT);
                agrees.then_some(()).ok_or(Error::PrecisionLost)?;
            } else {
                retry::confirm(&[pair(fault, 0.0)], 1, &|nudge, results| {
                    let (fault, gap) = other(nudge)?;
                    results[0] = pair(fault, gap);
                    Ok(report)
                })?;
            }
            match fault == 0.0 {
                true => Ok(()),
                false => Err([Error::PrecisionLost, Error::Overflow][usize::from(is_final)]),
            }
        };
        let verdicts = members.iter().enumerate().map(verdict).collect();
        // A run that fails cannot say for which member.
        let mut others = runs.into_inner().1.into_values();
        let report = others.try_fold(report, |all, other| {
            other.map(|other| all.and_products(other.0.products()))
        })?;
        Ok((report, verdicts))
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
    use crate::functions::doubt::{TAME_NORM, TAME_RESULT};
    use matfun_tables::cuda as kernel;
    assert_eq!(
        kernel::HARMLESS_NORM,
        crate::functions::doubt::harmless_norm(3)
    );
    const { assert!(kernel::TAME_NORM <= TAME_NORM && kernel::TAME_RESULT <= TAME_RESULT) };
}
