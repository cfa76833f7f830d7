// Emitted by `cargo xtask regen` in table format 1. Do not edit.

//! Certified thresholds and evaluation schemes for matfun.
//!
//! Only what `matfun::tables` shows is stable.
#![no_std]
#![deny(missing_docs)]
#![allow(clippy::approx_constant)]
mod bfloat16;
mod half;
mod bits_16;
mod single;
mod bits_32;
mod bits_43;
mod double;
pub mod kernels;
#[cfg(feature = "methods")]
pub mod methods;
pub mod enclosures;
#[cfg(feature = "cuda")]
pub mod cuda;
pub mod fractions;
pub mod resolvents;
pub mod roots;
mod shared;
mod splittings;
pub use splittings::{SPLITTINGS, Splitting};
pub use double::TABLES as DOUBLE;
pub use single::TABLES as SINGLE;

/// The tables of every shipped tolerance, the loosest first.
pub const SHIPPED: &[&Tables] = &[
    &bfloat16::TABLES,
    &half::TABLES,
    &bits_16::TABLES,
    &single::TABLES,
    &bits_32::TABLES,
    &bits_43::TABLES,
    &double::TABLES,
];

/// The version of the table format. Modules of this and every earlier version compile.
pub const FORMAT_VERSION: u32 = 1;

/// One product, or one solve, of two linear combinations of I, X and the earlier steps.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<R: 'static> {
    /// The left factor: k + 2 coefficients in step k, counted from 0.
    pub left: &'static [R],
    /// The right factor, likewise.
    pub right: &'static [R],
    /// Whether the step appends left⁻¹·right in place of left·right.
    pub solves: bool,
}

impl<R> Step<R> {
    /// The step that appends left·right.
    pub const fn new(left: &'static [R], right: &'static [R]) -> Self {
        Self { left, right, solves: false }
    }
    /// The step that appends left⁻¹·right.
    pub const fn solve(left: &'static [R], right: &'static [R]) -> Self {
        Self { left, right, solves: true }
    }
}

/// A program that starts from the basis I, X and appends one matrix a step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Scheme<R: 'static> {
    /// The products and solves, in order.
    pub steps: &'static [Step<R>],
    /// The results, each with `steps.len() + 2` coefficients.
    pub outputs: &'static [&'static [R]],
    /// How often this stage runs, each time with the first output as the new X.
    pub repeats: u32,
    /// The stage that follows, with the first output as its X.
    pub next: Option<&'static Scheme<R>>,
}

impl<R> Scheme<R> {
    /// A scheme of one stage, which runs once.
    pub const fn new(
        steps: &'static [Step<R>],
        outputs: &'static [&'static [R]],
    ) -> Self {
        Self {
            steps,
            outputs,
            repeats: 1,
            next: None,
        }
    }
    /// Sets how often this stage runs.
    #[must_use]
    pub const fn repeated(mut self, times: u32) -> Self {
        self.repeats = times;
        self
    }
    /// Sets the stage that follows this one.
    #[must_use]
    pub const fn then(mut self, next: &'static Self) -> Self {
        self.next = Some(next);
        self
    }
}

/// A scheme and the norms for which it meets the tolerance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rung<R: 'static> {
    /// A short name for reports.
    pub name: &'static str,
    /// The scheme. Its first step is X·X.
    pub scheme: Scheme<R>,
    /// A norm up to which the unrounded scheme is certified, rounded toward zero.
    pub theta: R,
    /// The same for its Fréchet derivative, whose error is then at most tolerance·‖E‖ in the
    /// direction E. It is at most θ, and zero where nothing is certified.
    pub beta: R,
    /// The error series vanishes, to 100 digits, up to and including this power.
    pub order: u32,
    series: &'static [&'static [R]],
}

impl<R> Rung<R> {
    /// A rung from its parts.
    pub const fn new(
        name: &'static str,
        scheme: Scheme<R>,
        theta: R,
        beta: R,
        order: u32,
    ) -> Self {
        Self {
            name,
            scheme,
            theta,
            beta,
            order,
            series: &[],
        }
    }
    /// Each output in powers of X, for the [kernels]. Only some shipped rungs have them.
    #[doc(hidden)]
    pub const fn series(&self) -> &'static [&'static [R]] {
        self.series
    }
    const fn with_series(mut self, series: &'static [&'static [R]]) -> Self {
        if cfg!(feature = "series") {
            self.series = series;
        }
        self
    }
}

/// r(X) = Σ weight·(I + node·X)⁻¹·X, which equals log(I + X + ΔX).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LogPade<R: 'static> {
    /// The node and the weight of each term.
    pub terms: &'static [(R, R)],
    /// ‖ΔX‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
    pub theta: R,
    /// For ‖X‖ ≤ β its Fréchet derivative is exact for a direction within tolerance·‖E‖ of E.
    pub beta: R,
}

impl<R> LogPade<R> {
    /// An approximant from its parts.
    pub const fn new(terms: &'static [(R, R)], theta: R, beta: R) -> Self {
        Self { terms, theta, beta }
    }
}

/// p(x) = Σ weight_k·(x − z_0)···(x − z_(k−1)) / k!, which interpolates exp at z_0 to z_m.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Leja {
    /// The point z_k and the weight of each term.
    pub terms: &'static [(f64, f64)],
    /// Whether the points stand for i·z_k. Then each y > 0 is followed by −y, and in the
    /// term between them the factor of y is x alone, so that all is real.
    pub imaginary: bool,
    /// The error series vanishes up to and including this power.
    pub order: u32,
    /// p(X) = exp(X + E) with ‖E‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
    pub theta: f64,
}

impl Leja {
    /// An interpolant from its parts.
    pub const fn new(
        terms: &'static [(f64, f64)],
        imaginary: bool,
        order: u32,
        theta: f64,
    ) -> Self {
        Self {
            terms,
            imaginary,
            order,
            theta,
        }
    }
}

/// For each function, its rungs for 1, 2, ... products, with θ rising.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ladders<R: 'static> {
    /// The output is p(X) − I, where p(X) = exp(X + E) and ‖E‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
    pub exp: &'static [Rung<R>],
    /// In Y = X², the output is cos √Y − I within the tolerance for ‖Y‖ ≤ θ. At −Y it is cosh √Y − I.
    pub cos: &'static [Rung<R>],
    /// In Y = X², the output is sin √Y / √Y − I within the tolerance for ‖Y‖ ≤ θ.
    pub sinc: &'static [Rung<R>],
    /// The outputs are cos √Y − I and sin √Y / √Y − I, each within the tolerance for ‖Y‖ ≤ θ.
    pub wave: &'static [Rung<R>],
    /// In X = −iH, the output is p(X) − I, where |p(−iy) − exp(−iy)| ≤ tolerance for real |y| ≤ θ.
    pub unitary: &'static [Rung<R>],
    /// The outputs of `wave`, with |first error| + √Y·|second error| ≤ tolerance for real Y from 0 to θ.
    pub unitary_wave: &'static [Rung<R>],
    /// Entry p − 1 has the output p!·φ_p(X) − I within the tolerance for ‖X‖ ≤ θ. The exponential that it implies has a backward error of at most tolerance·min(‖X‖^p, ‖X‖).
    pub phi: &'static [&'static [Rung<R>]],
    /// Entry m − 1 is the [m/m] Padé approximant of log(I + X).
    pub log: &'static [LogPade<R>],
}

impl<R> Ladders<R> {
    /// No rung for any function.
    pub const EMPTY: Self = Self {
        exp: &[],
        cos: &[],
        sinc: &[],
        wave: &[],
        unitary: &[],
        unitary_wave: &[],
        phi: &[],
        log: &[],
    };
    /// Replaces the logarithm's approximants.
    #[must_use]
    pub const fn with_log(mut self, approximants: &'static [LogPade<R>]) -> Self {
        self.log = approximants;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_exp(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.exp = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_cos(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.cos = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_sinc(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.sinc = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_wave(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.wave = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_unitary(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.unitary = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_unitary_wave(mut self, rungs: &'static [Rung<R>]) -> Self {
        self.unitary_wave = rungs;
        self
    }
    /// Replaces this function's ladder.
    #[must_use]
    pub const fn with_phi(mut self, rungs: &'static [&'static [Rung<R>]]) -> Self {
        self.phi = rungs;
        self
    }
}

/// Everything that the runtime needs for one tolerance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tables {
    /// The tolerance that the thresholds are certified for, rounded up.
    pub tolerance: f64,
    /// The ladders, rounded to `f32`.
    pub single: Ladders<f32>,
    /// The ladders, rounded to `f64`.
    pub double: Ladders<f64>,
    /// For exp(X)·v. Entry m − 1 is θ of Taylor's polynomial of degree m, as for [`Leja`].
    pub taylor: &'static [f64],
    /// For exp(X)·v.
    pub leja: &'static [Leja],
}

impl Tables {
    /// Tables from their parts.
    pub const fn new(
        tolerance: f64,
        single: Ladders<f32>,
        double: Ladders<f64>,
    ) -> Self {
        Self {
            tolerance,
            single,
            double,
            taylor: &[],
            leja: &[],
        }
    }
    /// Replaces the polynomials for exp(X)·v.
    #[must_use]
    pub const fn with_action(
        self,
        taylor: &'static [f64],
        leja: &'static [Leja],
    ) -> Self {
        Self { taylor, leja, ..self }
    }
}
