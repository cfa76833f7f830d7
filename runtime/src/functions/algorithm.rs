//! What a function tells the routes about itself.

use super::doubt::{Probing, Run};
use crate::backend::probe::AnyProbe;
use crate::backend::{AnyBackend, MIDDLE_SLOTS, Slot, X};
use crate::base::entry::Entry;
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::scheme::Start;
use crate::scheme::range::Scaling;
use crate::scheme::select::Ladder;
use matfun_tables::Ladders;

/// A norm near 10³⁰⁰ asks for a thousand squarings, but most results overflow or vanish within a
/// few dozen. A recovery looks for that once in this many steps.
pub const CHECK_EVERY: u32 = 16;

/// The ladders that an algorithm chooses from: the first for few doublings, the second for many.
pub type LadderPair<R> = [Ladder<R>; 2];

#[derive(Clone, Copy)]
pub struct Profile {
    /// The slots that the algorithm works in.
    pub slots: usize,
    /// Where it leaves its results.
    pub results: &'static [Slot],
    /// The slots that its test of the results reads, if those are more.
    pub probed: Option<&'static [Slot]>,
    pub scaling: Scaling,
    pub probing: Probing,
    /// A time t, if the argument is t² times the caller's matrix.
    pub time: Option<f64>,
    /// Whether it takes its schemes from the tables.
    pub has_ladders: bool,
    /// Whether closed forms give the eigenvalues of its results for a triangular matrix.
    pub has_closed_forms: bool,
    /// Whether its argument is Hermitian but for rounding.
    pub is_hermitian: bool,
    /// Whether it solves linear systems, which not every backend can.
    pub solves: bool,
    /// Whether a result that two runs agree on stands after any number of squarings. Rounding may
    /// damp a rotation in every run, so that all agree on a wrong result.
    #[cfg_attr(
        not(feature = "alloc"),
        allow(dead_code, reason = "only the retry asks")
    )]
    pub outlasts_squaring: bool,
}

impl Profile {
    /// One result, by a scheme in X.
    pub const PLAIN: Self = Self {
        slots: MIDDLE_SLOTS,
        results: &[X],
        probed: None,
        scaling: Scaling { power: 2, bits: 1 },
        probing: Probing::AfterDoubling,
        time: None,
        has_ladders: true,
        has_closed_forms: false,
        is_hermitian: false,
        solves: false,
        outlasts_squaring: false,
    };
    /// The same by a scheme in X².
    pub const EVEN: Self = Self {
        scaling: Scaling { power: 4, bits: 1 },
        ..Self::PLAIN
    };
}

/// A function that schemes compute. Every method should be `#[inline(always)]`: a call of a known
/// function then names only its own tables, and `run` gets the instructions that its lanes need.
pub trait Algorithm: Copy {
    fn profile(self) -> Profile;

    /// An empty ladder is missing from the tables.
    fn ladders<R>(self, ladders: &Ladders<R>) -> LadderPair<R>;

    /// Turns the argument in X into the results. A complex `T` serves real entries too.
    fn run<T: Entry, V: Vector<Real = T::Real>>(
        self,
        ladders: LadderPair<T::Real>,
        backend: &mut AnyBackend<V>,
        start: Start<V>,
    ) -> Result<Report, Error>;

    /// 1 in the lanes whose results are in doubt, and 0 in the others. A result `is_exact` if closed
    /// forms gave its diagonal and the one beside it.
    #[inline(always)]
    fn doubts<V: Vector>(self, run: Run, probe: &mut AnyProbe<V>, _is_exact: bool) -> V {
        run.of_squaring(probe, self.profile().results[0])
    }

    /// How to compute a result in doubt again. The error of these ladders must fall with X.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn retry(self, ladders: &Ladders<f64>) -> (Self, LadderPair<f64>) {
        (self, self.ladders(ladders))
    }
}
