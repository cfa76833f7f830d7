//! The caller's options, for work in double precision.

use crate::base::{Error, Report, Threads};
use crate::dispatch::{Compiled, Task};
use crate::functions::SchemeFunction;
use crate::linalg::schur::{Field, Square};
use matfun_tables::Ladders;

/// A larger estimate of the relative error is not trusted to leave a digit.
pub const MOST_ERROR: f64 = 1.0 / 1024.0;
/// A caller's function has no wider arithmetic, so up to this relative error its result stands as it is.
pub const HARMLESS_ERROR: f64 = 1.0 / (1_u64 << 36) as f64;

pub type Computed<T> = Result<(Square<T>, Report), Error>;
/// With an estimate of the relative error.
pub type Estimated<T> = Result<(Square<T>, Report, f64), Error>;

/// What becomes of the small eigenvalues of a Hermitian matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cutoff {
    Floor(f64),
    Pseudo,
}

#[derive(Clone, Copy)]
pub struct WideOptions {
    /// Only those that the work needs, so that the others are not linked.
    pub ladders: Ladders<f64>,
    /// What [`needs`](crate::scheme::needs) found for them.
    pub general_slots: usize,
    pub tolerance: f64,
    /// The unit roundoff of the caller's scalar.
    pub roundoff: f64,
    pub threads: Threads,
    pub cutoff: Option<Cutoff>,
    /// Whether a real logarithm will do where there is no principal one.
    pub is_real: bool,
}

impl WideOptions {
    /// The rounding of the entries that may pass for an exact zero or an exact tie. Half precision
    /// is so coarse that it would take the digits of ordinary matrices.
    pub fn entry_rounding(&self) -> f64 {
        self.roundoff.min(0.5 * f64::from(f32::EPSILON))
    }

    /// The relative error of an entry, for the test of an eigenvalue at the edge of the domain. It is
    /// `lenient` where that leads to a result, and not to a refusal.
    pub fn entry_error(&self, lenient: bool) -> f64 {
        self.entry_rounding() * if lenient { 8.0 } else { 2.0 }
    }

    /// The same for a product that cancels. A root takes a matrix for singular if that can make it so.
    pub fn product_error(&self) -> f64 {
        32.0 * self.entry_rounding()
    }

    /// Forming a matrix, as by an exponential, may split a repeated eigenvalue by this share of the largest.
    pub fn split(&self) -> f64 {
        (1024.0 * f64::EPSILON).max(48.0 * self.entry_rounding())
    }

    /// The relative error that a result may have where the condition number is 1.
    pub fn precision(&self) -> f64 {
        self.roundoff.max(self.tolerance)
    }

    #[inline(always)]
    pub fn task<T: Field + Compiled>(&self, function: SchemeFunction) -> Result<Task<T>, Error> {
        let ladders = function.ladders(&self.ladders);
        Task::new(
            function,
            ladders,
            self.general_slots,
            self.tolerance,
            self.threads,
        )
    }
}
