//! The matrix functions, each written once over the backend trait.

pub mod doubt;
pub mod exp;
pub mod named;
pub mod phi;
pub mod trig;
pub mod unitary;
mod wave;

use crate::backend::{Backend, KEPT, LEAST_SLOTS, SECOND, Slot, X};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::scheme::Start;
use crate::scheme::select::Ladder;
use exp::Exp;
use matfun_tables::Ladders;
#[cfg(feature = "std")]
pub use named::Derivatives;
pub use named::{Family, Function, Spectral};
use trig::{Trig, TrigResults};
use unitary::{Formula, Unitary};

/// A norm near 10³⁰⁰ asks for a thousand squarings, but most results overflow or vanish within a
/// few dozen. A recovery looks for that once in this many steps.
pub const CHECK_EVERY: u32 = 16;

/// A function with no singularity, which schemes compute.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Entire {
    Exp {
        minus_identity: bool,
    },
    Trig {
        wanted: TrigResults,
        hyperbolic: bool,
    },
    Wave {
        time: f64,
    },
    /// φ₀ to φ_order, or that last one `alone`. Then the others may overflow.
    Phi {
        order: usize,
        alone: bool,
    },
    Unitary(Unitary),
}

impl Entire {
    pub const EXP: Self = Self::Exp {
        minus_identity: false,
    };

    #[inline]
    pub fn trig(wanted: TrigResults, hyperbolic: bool) -> Self {
        Self::Trig { wanted, hyperbolic }
    }

    pub fn wave(time: f64) -> Result<Self, Error> {
        check_time(time).map(|()| Self::Wave { time })
    }

    #[inline]
    pub fn phi(order: usize, alone: bool) -> Result<Self, Error> {
        match order {
            0 => Ok(Self::EXP),
            1..=phi::HIGHEST_ORDER => Ok(Self::Phi { order, alone }),
            _ => Err(Error::Parameter(
                "the order of a φ function must be from 0 to 10",
            )),
        }
    }

    /// This many φ functions, from φ₀.
    #[inline]
    pub fn first_phis(count: usize) -> Result<Self, Error> {
        let refusal =
            Error::Parameter("the count of φ functions must be from 1 to 11, for orders up to 10");
        Self::phi(count.wrapping_sub(1), false).map_err(|_| refusal)
    }

    /// The slots that the algorithm works in.
    #[inline]
    pub fn slots(self) -> usize {
        match self {
            Self::Exp { .. } => LEAST_SLOTS,
            Self::Phi { order, .. } => (phi::slot(order) + 1).max(KEPT + 1),
            _ => SECOND + 1,
        }
    }

    /// The number of results.
    #[inline]
    pub fn results(self) -> usize {
        match self {
            Self::Trig {
                wanted: TrigResults::Both,
                ..
            }
            | Self::Wave { .. } => 2,
            Self::Unitary(Unitary {
                formula: Formula::Real,
                ..
            }) => 2,
            Self::Phi {
                order,
                alone: false,
            } => order + 1,
            _ => 1,
        }
    }

    /// The results as the caller sees them, with the parts of a complex one joined.
    #[cfg(feature = "std")]
    pub fn matrices(self) -> usize {
        match self {
            Self::Unitary(_) => 1,
            _ => self.results(),
        }
    }

    /// Where the algorithm leaves a result.
    #[inline]
    pub fn result(self, index: usize) -> Slot {
        match self {
            Self::Phi { order, alone } => phi::slot(if alone { order } else { index }),
            Self::Trig {
                wanted: TrigResults::Sine | TrigResults::Both,
                ..
            } => [KEPT, X][index],
            Self::Wave { .. } => [X, SECOND][index],
            _ => [X, KEPT][index],
        }
    }

    /// The ladders that the algorithm may choose from. An empty one is missing from the tables.
    #[inline]
    pub fn ladders<R>(self, ladders: &Ladders<R>) -> [Ladder<R>; 2] {
        match self {
            Self::Exp { .. } => [ladders.exp; 2],
            Self::Trig { wanted, .. } => [wanted.ladder(ladders), ladders.wave],
            Self::Wave { .. } => [ladders.wave; 2],
            Self::Phi { order, .. } => [ladders.phi.get(order - 1).copied().unwrap_or_default(); 2],
            Self::Unitary(_) => [ladders.unitary, ladders.unitary_wave],
        }
    }

    #[inline]
    pub fn check_ladders<R: 'static>(self, ladders: &Ladders<R>) -> Result<(), Error> {
        let missing = self.ladders(ladders).iter().any(|ladder| ladder.is_empty());
        if missing { Err(Error::Tables) } else { Ok(()) }
    }

    /// Whether the scheme's variable is the square of the argument.
    pub fn squares_first(self) -> bool {
        matches!(self, Self::Trig { .. } | Self::Unitary(_))
    }

    /// A squaring undoes a division of the argument by 2 to this power.
    pub fn bits_of_halving(self) -> u32 {
        if let Self::Wave { .. } = self { 2 } else { 1 }
    }

    /// Turns the caller's matrix into the argument, and says whether they differ.
    #[inline(always)]
    pub fn prepare<B: Backend + ?Sized>(self, backend: &mut B) -> bool {
        let Self::Wave { time } = self else {
            return false;
        };
        // t² alone may be out of range.
        backend.scale(X, Vector::constant(time));
        backend.scale(X, Vector::constant(time));
        true
    }

    /// What [`prepare`](Self::prepare) makes of a norm.
    #[inline(always)]
    pub fn prepared_norm<R: Real>(self, norm: R) -> R {
        match self {
            Self::Wave { time } => norm * R::of(time.abs()) * R::of(time.abs()),
            _ => norm,
        }
    }

    /// Runs the algorithm, which is compiled once for all backends with these lanes.
    #[inline(always)]
    pub fn run<R: Real, V: Vector<Real = R>>(
        self,
        ladders: &Ladders<R>,
        backend: &mut dyn Backend<Real = R, Lanes = V>,
        start: Start<V>,
    ) -> Report {
        let [ladder, together] = self.ladders(ladders);
        match self {
            Self::Exp { minus_identity } => Exp {
                ladder,
                minus_identity,
                normal: false,
            }
            .outlined(backend, start, None),
            Self::Trig { wanted, hyperbolic } => Trig {
                ladder,
                together,
                wanted,
                hyperbolic,
                normal: false,
            }
            .run(backend, start, None),
            Self::Wave { time } => wave::run(ladder, R::of(time), backend, start),
            Self::Phi { order, .. } => phi::run(ladder, order, backend, start),
            Self::Unitary(unitary) => unitary.run([ladder, together], backend, start),
        }
    }
}

pub fn check_time(time: f64) -> Result<(), Error> {
    let refusal = Error::Parameter("the time must be finite");
    time.is_finite().then_some(()).ok_or(refusal)
}

/// The body of an algorithm, as one function with the instructions that its lanes need.
macro_rules! algorithm {
    ($lanes:ty, $($body:tt)*) => {
        <$lanes>::outlined(#[inline(always)] move || { $($body)* })
    };
}
use algorithm;
