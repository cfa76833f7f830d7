//! Logarithms, roots and powers of positive definite matrices, and the polar factor, from products alone.
//!
//! Each step multiplies by a polynomial T = q(M), where M tends to I. For the sign, which applies a floor, M is X², for the polar factor XᴴX,
//! and for the root Z·X, where X ← X·T tends to √A and Z ← T·Z to its inverse (Higham 1997). The generator's stages
//! raise small eigenvalues of M fast, and Newton and Schulz's step ends the work. No lower bound is needed: if M is
//! not near I after the stages, they run again. A negative eigenvalue makes M diverge.

use crate::backend::pair::{NoTape, Pair};
use crate::backend::{FullBackend, Shorthands, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::{Error, Report};
use crate::functions::exp::Exp;
use crate::scheme::range::{self, Scaling};
use crate::scheme::select::Normal;
use matfun_tables::DOUBLE;
use matfun_tables::cuda::{NEWTON_SCHULZ, SINGULAR, STAGES};

const M: Slot = 1;
const FACTOR: Slot = 2;
const NEXT: Slot = 3;
const Z: Slot = 4;
/// Two more for the series of the logarithm, and for the argument beside its sign.
const SPARE: [Slot; 2] = [5, 6];

/// The stages may magnify the rounding errors this many times beyond 1 before they give up.
pub const MOST_NOISE: f64 = 1024.0;
/// A root stands if its condition number times ε is below this.
const MOST_LOSS: f64 = 1.0 / 64.0;
/// Roots are taken until the variable of the logarithm's series is below this.
const SERIES_REACH: f64 = 0.25;
/// A power may rise by this many bits from the middle of the spectrum.
const MOST_RISE: f64 = 512.0;
/// Eigenvalues that span the range of `f64` take 11 roots.
const MOST_ROOTS: i32 = 16;

const NAME: &str = "newton-schulz";
const NOT_DEFINITE: Error = Error::Parameter(
    "an eigenvalue is negative, but CUDA takes logarithms, roots and powers only of positive definite matrices; a floor would raise it",
);

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Log,
    /// The exponent, and the degree if it is that of a root.
    Power(f64, Option<u32>),
    Polar,
}

#[derive(Clone, Copy)]
pub struct Definite {
    pub goal: Goal,
    pub floor: Option<f64>,
}

/// What the arithmetic is, and what is asked of it.
#[derive(Clone, Copy)]
pub struct Precision {
    pub epsilon: f64,
    pub tolerance: f64,
    /// That of the working precision, if this arithmetic is wider.
    pub working_epsilon: Option<f64>,
    /// [`MOST_NOISE`], or less where the range of the type is short.
    pub most_noise: f64,
    /// The first pass through the stages is for singular values down to this. Most matrices need no second one.
    pub first_guess: f64,
}

/// What these algorithms need beside. X may have more rows than columns.
pub trait DefiniteBackend: FullBackend {
    /// As [`multiply`](crate::backend::Backend::multiply), for a tall left factor. If it `is_adjoint` the right
    /// one is tall too, and else the target is.
    fn multiply_tall(&mut self, slots: [Slot; 3], is_adjoint: bool, add: bool);
    /// ‖D·matrix·D‖, where D² is the diagonal in the slot `units`.
    fn norm_in_units(&self, matrix: Slot, units: Slot) -> f64;
}

impl<B: DefiniteBackend> DefiniteBackend for Pair<'_, B, NoTape> {
    fn multiply_tall(&mut self, [target, left, right]: [Slot; 3], is_adjoint: bool, add: bool) {
        let gap = self.gap;
        for (slots, add) in [
            ([target + gap, left + gap, right], add),
            ([target + gap, left, right + gap], true),
            ([target, left, right], add),
        ] {
            self.inner.multiply_tall(slots, is_adjoint, add);
        }
    }

    fn norm_in_units(&self, matrix: Slot, units: Slot) -> f64 {
        self.inner.norm_in_units(matrix, units)
    }
}

impl Goal {
    /// The k of an exponent ±2^-k, which takes only square roots.
    pub fn roots(self) -> Option<i32> {
        let Self::Power(exponent, _) = self else {
            return None;
        };
        (1..=MOST_ROOTS).find(|&k| exponent.abs() == f64::power_of_two(-k))
    }

    /// Whether it takes the exponential of a logarithm, which magnifies the errors of that.
    pub fn needs_wide(self) -> bool {
        matches!(self, Self::Power(..)) && self.roots().is_none()
    }
}

impl Definite {
    /// Replaces X, which has n columns and this norm, by the result. [`Error::PrecisionLost`] asks for more bits.
    pub fn run<T: Entry, B: DefiniteBackend<Real = T::Real, Lanes = T::Real>>(
        self,
        backend: &mut B,
        (n, norm): (usize, f64),
        precision: Precision,
    ) -> Result<Report, Error> {
        let mut work = Work {
            backend,
            n,
            precision,
            products: 0,
        };
        // A = 2^bits·X.
        let size = norm.max(self.floor.unwrap_or(0.0));
        let mut bits = size.exponent().min(T::Real::MAX_EXPONENT) & !1;
        work.scale_by(X, 2.0, -f64::from(bits));
        let mut floor = self.floor.map(|floor| floor.times_power_of_two(-bits));
        if let Some(floor) = floor.take_if(|_| precision.working_epsilon.is_some()) {
            work.raise_to(floor)?;
        }

        if self.goal == Goal::Polar {
            work.converge(Kind::Polar, precision.first_guess)?;
            return Ok(Report::new(NAME, 0, work.products));
        }
        let (least, mut roots) = (work.root(precision.first_guess), 1);
        // The working precision serves only where the floor holds nothing.
        if floor.is_some_and(|floor| !least.is_ok_and(|least| least >= floor)) {
            return Err(Error::PrecisionLost);
        }
        least?;
        if self.floor.is_none_or(|floor| floor == 0.0) {
            work.check_regular()?;
        }
        if let Some(wanted) = self.goal.roots() {
            (roots..wanted).try_for_each(|_| work.next_root())?;
            roots = wanted;
        } else {
            // A power of two brings the spectrum around 1, or for a steep power the end that dominates it.
            let [high, low] = [work.norm(X).log2(), -work.norm(Z).log2()];
            let center = match self.goal {
                Goal::Power(p, _) if p.abs() * (high - low) > MOST_RISE => {
                    [high, low][usize::from(p < 0.0)]
                }
                _ => (high + low) / 2.0,
            };
            let center = center.clamp(-512.0, 512.0).round();
            work.scale_by(X, 2.0, -center);
            work.scale_by(Z, 2.0, center);
            (bits, roots) = (bits + 2 * center as i32, work.log()?);
        }
        if let Goal::Power(exponent, degree) = self.goal {
            if self.goal.needs_wide() {
                work.exp::<T>(exponent);
                // The factor that follows would not bring back what has left the range.
                if bits != 0 && !(work.norm(X) * precision.epsilon).is_normal() {
                    return Err(Error::Parameter("the exponent is too large for CUDA"));
                }
            } else if exponent < 0.0 {
                work.backend.take(X, Z);
            }
            // The rounding of 1/degree must not meet a large exponent.
            let degree = degree.and_then(|degree| i32::try_from(degree).ok());
            let (whole, rest) = degree.map_or((0, bits), |degree| (bits / degree, bits % degree));
            work.scale_by(X, f64::power_of_two(rest / 2), 2.0 * exponent);
            work.scale_by(X, f64::power_of_two(rest % 2), exponent);
            work.scale_by(X, 2.0, whole.into());
        } else {
            let constant = f64::from(bits) * std::f64::consts::LN_2;
            work.backend.add_constant(X, Real::of(constant));
        }
        Ok(Report::new(NAME, roots as u32, work.products))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Root,
    /// It leaves out the eigenvalues that are zero to rounding.
    Sign,
    Polar,
}

struct Work<'a, B> {
    backend: &'a mut B,
    n: usize,
    precision: Precision,
    products: u32,
}

impl<R: Real, B: DefiniteBackend<Real = R, Lanes = R>> Work<'_, B> {
    fn norm(&self, slot: Slot) -> f64 {
        self.backend.norm(slot).widen()
    }

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        self.backend.multiply(target, left, right, add);
        self.products += 1;
    }

    fn combine<const N: usize>(&mut self, target: Slot, sources: [Slot; N], weights: [f64; N]) {
        (self.backend).combine(&sources, &[(target, &weights.map(R::of))]);
    }

    /// Multiplies by base^exponent, which may be out of range where the product is not.
    fn scale_by(&mut self, slot: Slot, base: f64, exponent: f64) {
        let whole = R::of(base.powf(exponent));
        if !whole.is_normal() {
            let half = R::of(base.powf(exponent / 2.0));
            (0..2).for_each(|_| self.backend.scale(slot, half));
        } else if whole != R::ONE {
            self.backend.scale(slot, whole);
        }
    }

    fn form(&mut self, kind: Kind) {
        match kind {
            Kind::Polar => self.backend.multiply_tall([M, X, X], true, false),
            Kind::Root => self.backend.multiply(M, Z, X, false),
            Kind::Sign => self.backend.multiply(M, X, X, false),
        }
        self.products += 1;
    }

    /// Takes a step with q at M/size, and the factor that makes up for that size.
    fn step(&mut self, kind: Kind, q: [f64; 3], size: f64) {
        let q = q.map(|weight| weight / size.sqrt());
        // Its square may leave the range of f16.
        if size != 1.0 {
            self.combine(M, [M], [size.recip()]);
        }
        self.multiply(FACTOR, M, M, false);
        self.combine(FACTOR, [M, FACTOR], [q[1], q[2]]);
        self.backend.add_constant(FACTOR, R::of(q[0]));
        self.backend.multiply_tall([NEXT, X, FACTOR], false, false);
        self.backend.take(X, NEXT);
        self.products += 1;
        if kind == Kind::Root {
            self.multiply(NEXT, FACTOR, Z, false);
            self.backend.take(Z, NEXT);
        }
    }

    /// Brings M to I. `least` is a guess of the root of its least eigenvalue over its norm.
    fn converge(&mut self, kind: Kind, mut least: f64) -> Result<(), Error> {
        self.form(kind);
        let (mut size, mut gain, mut last) = (self.norm(M), 1.0, f64::INFINITY);
        if size == 0.0 {
            return (kind == Kind::Sign)
                .then_some(())
                .ok_or(Error::PrecisionLost);
        }
        // A derivative converges one order more slowly.
        let order = if self.backend.differentiates() { 2 } else { 3 };
        // Between close eigenvalues it grows by the slope of each stage before it cancels, which costs up to 400 roundings.
        // So where there are no bits to spare the last stage, which is flat, takes the place of the others.
        let is_tight = self.backend.differentiates() && self.precision.working_epsilon.is_none();
        let flat = STAGES.last().filter(|_| is_tight);
        loop {
            let first = STAGES.iter().rposition(|stage| stage.0 <= least);
            let stages = STAGES[first.unwrap_or(0)..].iter();
            let stages = stages.map(|stage| flat.unwrap_or(stage).1);
            for q in stages.filter(|_| last.is_infinite()).chain([NEWTON_SCHULZ]) {
                self.step(kind, q, std::mem::replace(&mut size, 1.0));
                self.form(kind);
                gain *= q[0];
            }
            self.backend.copy(FACTOR, M);
            self.backend.add_constant(FACTOR, R::MINUS_ONE);
            let distance = self.norm(FACTOR);
            if distance.powi(order) <= self.precision.tolerance {
                self.step(kind, NEWTON_SCHULZ, 1.0);
                return Ok(());
            }
            let noise = self.precision.epsilon * gain.powi(if kind == Kind::Root { 2 } else { 1 });
            if distance < 0.5 * last.min(1.0) {
                last = distance;
            } else if distance.is_nan() || distance > 2.0 * (self.n as f64).sqrt() + 2.0 {
                let is_negative = kind == Kind::Root && noise < MOST_LOSS;
                return Err([Error::PrecisionLost, NOT_DEFINITE][usize::from(is_negative)]);
            } else if last.is_infinite() && noise <= self.precision.most_noise {
                least = 0.0;
            } else if kind == Kind::Sign {
                for _ in 0..3 {
                    self.step(kind, NEWTON_SCHULZ, 1.0);
                    self.form(kind);
                }
                return Ok(());
            } else {
                return Err(Error::PrecisionLost);
            }
        }
    }

    /// X ← max(X, floor) = floor·I + B·(I + sign B)/2, for B = X − floor·I.
    fn raise_to(&mut self, floor: f64) -> Result<(), Error> {
        self.backend.add_constant(X, R::of(-floor));
        self.backend.copy(SPARE[0], X);
        // The errors of the sign are beside the norm, and the floor may be far below that.
        let tolerance = std::mem::replace(&mut self.precision.tolerance, self.precision.epsilon);
        self.converge(Kind::Sign, 0.0)?;
        self.precision.tolerance = tolerance;
        self.multiply(NEXT, SPARE[0], X, false);
        self.combine(X, [SPARE[0], NEXT], [0.5; 2]);
        self.backend.add_constant(X, R::of(floor));
        Ok(())
    }

    /// X ← √X and Z ← its inverse. Returns a lower bound of the eigenvalues that X had.
    fn root(&mut self, guess: f64) -> Result<f64, Error> {
        self.combine(Z, [X], [0.0]);
        self.backend.add_constant(Z, R::ONE);
        self.converge(Kind::Root, guess)?;
        let (root, inverse) = (self.norm(X), self.norm(Z));
        ((root * inverse).powi(2) * self.precision.epsilon <= MOST_LOSS)
            .then_some(inverse.powi(-2))
            .ok_or(Error::PrecisionLost)
    }

    /// After a root. A matrix that a rounding of its entries could make singular counts as that, whatever its units.
    /// In the working precision `root` has refused it already.
    fn check_regular(&mut self) -> Result<(), Error> {
        let Some(epsilon) = self.precision.working_epsilon else {
            return Ok(());
        };
        self.multiply(M, X, X, false);
        self.multiply(NEXT, Z, Z, false);
        (self.backend.norm_in_units(NEXT, M) * epsilon <= SINGULAR)
            .then_some(())
            .ok_or(Error::Singular)
    }

    fn next_root(&mut self) -> Result<(), Error> {
        let condition = self.norm(X) * self.norm(Z);
        self.root(condition.sqrt().recip()).map(drop)
    }

    /// X ← 2·log X, for X and its inverse Z. After more roots that is a multiple of the series of
    /// arsinh S for S = (X − Z)/2. Returns the number of roots with the one that gave X.
    fn log(&mut self) -> Result<i32, Error> {
        let powers = [M, FACTOR, NEXT, Z];
        let [mut sum, mut other] = SPARE;
        for roots in 1..=MOST_ROOTS {
            self.combine(sum, [X, Z], [0.5, -0.5]);
            self.multiply(M, sum, sum, false);
            let size = self.norm(M);
            if size > SERIES_REACH {
                self.next_root()?;
                continue;
            }
            self.backend.take(X, sum);
            for pair in powers.windows(2) {
                self.multiply(pair[1], pair[0], M, false);
            }
            // Paterson and Stockmeyer's rule in S⁸, with a term to spare for a derivative.
            let terms = self.precision.tolerance.ln() / size.ln() + 1.0;
            let blocks = (terms / 4.0).ceil().max(1.0) as usize;
            let mut weights = vec![f64::power_of_two(roots)];
            for k in (1..4 * blocks as u32).map(f64::from) {
                let ratio = (2.0 * k - 1.0).powi(2) / (2.0 * k * (2.0 * k + 1.0));
                weights.push(-ratio * weights[weights.len() - 1]);
            }
            for (index, block) in weights.chunks(4).rev().enumerate() {
                self.combine(other, [M, FACTOR, NEXT], [block[1], block[2], block[3]]);
                self.backend.add_constant(other, R::of(block[0]));
                if index > 0 {
                    self.multiply(other, sum, Z, true);
                }
                (sum, other) = (other, sum);
            }
            self.multiply(NEXT, X, sum, false);
            self.backend.take(X, NEXT);
            return Ok(roots);
        }
        Err(Error::PrecisionLost)
    }

    /// X ← exp(exponent·X), with halvings to spare, as the error in X counts as it stands.
    fn exp<T: Entry<Real = R>>(&mut self, exponent: f64) {
        self.backend.scale(X, R::of(exponent));
        let (scaling, norm) = (Scaling { power: 2, bits: 1 }, self.backend.norm(X));
        let start = range::start(
            scaling,
            self.backend,
            self.n,
            norm,
            Some(R::constant(4096.0)),
        );
        let (ladder, normal) = (R::ladders(&DOUBLE).exp, Some(Normal { radius: None }));
        let minus_identity = false;
        let report = Exp { minus_identity }.compute::<T, B>(ladder, self.backend, start, normal);
        self.products += report.products();
    }
}
