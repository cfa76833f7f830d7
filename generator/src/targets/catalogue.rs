//! The functions that have ladders, each as one declarative entry, and the shipped tolerances.

use crate::certify::exp_backward::ExpBackwardError;
use crate::certify::forward::ForwardError;
use crate::certify::segment::Segment;
use crate::certify::{Criterion, ErrorSeries};
use crate::math::entire::EntireFunction::{CosRoot, SincRoot};
use crate::math::{approximant::Approximant, series};
use rug::Rational;

/// A function whose schemes the search finds, for a disc.
pub struct Family {
    pub name: &'static str,
    /// The first terms of the series that each output imitates. Schemes leave the constant, 1, out.
    pub targets: fn(usize) -> Vec<Vec<Rational>>,
    /// The error series of the output with this index, given with its constant.
    pub error: fn(usize, Vec<Rational>) -> Box<dyn ErrorSeries>,
    pub criterion: Criterion,
    /// The series that turns output − target into the error, to first order; 1 for a forward error.
    pub kernel: fn(usize) -> Vec<Rational>,
    /// The a and b with E(2x) = a·E(x)² + b·E(x), if the only output E has such a rule.
    pub doubling: Option<[f64; 2]>,
    /// The ladder has a rung for 1 to this many products.
    pub most_products: usize,
    /// The largest θ, if rounding errors are to limit it.
    pub cap: Option<f64>,
}

/// At Y = 20 the terms of cos √Y sum to cosh √20 = 44 in modulus, and rounding errors follow that.
const ROOT_CAP: f64 = 20.0;
/// The same for e^(−iy), whose terms sum to e^y.
const UNITARY_CAP: f64 = 4.5;
/// Lower than `ROOT_CAP`, as sin H is H times its output, and the norm of exp(−iH) never grows to
/// hide that rounding error.
const UNITARY_ROOT_CAP: f64 = 10.0;

pub const EXP: Family = Family {
    name: "exp",
    targets: |terms| vec![series::exponential(terms)],
    error: |_, output| Box::new(ExpBackwardError(Approximant::polynomial(output))),
    criterion: Criterion::Relative,
    kernel: |terms| series::dilated(&series::exponential(terms), &Rational::from(-1)),
    doubling: Some([1.0, 2.0]),
    most_products: 5,
    cap: None,
};

const COS: Family = Family {
    name: "cos",
    targets: |terms| vec![CosRoot.series(terms)],
    error: |_, output| Box::new(ForwardError::polynomial(CosRoot, output)),
    criterion: Criterion::Absolute,
    kernel: |_| vec![Rational::from(1)],
    doubling: None,
    most_products: 4,
    cap: Some(ROOT_CAP),
};

const SINC: Family = Family {
    name: "sinc",
    targets: |terms| vec![SincRoot.series(terms)],
    error: |_, output| Box::new(ForwardError::polynomial(SincRoot, output)),
    ..COS
};

const WAVE: Family = Family {
    name: "wave",
    targets: |terms| vec![CosRoot.series(terms), SincRoot.series(terms)],
    error: |index, output| Box::new(ForwardError::polynomial([CosRoot, SincRoot][index], output)),
    most_products: 5,
    ..COS
};

/// What `cargo xtask search` can look for.
pub const FAMILIES: &[&Family] = &[&EXP, &COS, &SINC, &WAVE];

/// One field of the emitted `Ladders`.
pub struct Field {
    pub name: &'static str,
    /// What the outputs are and what θ promises, for the emitted documentation.
    pub meaning: &'static str,
    /// What `matfun-gen scheme` says of the outputs, whose variable is always X.
    pub legend: &'static str,
    pub source: Source,
}

/// Where a field's schemes come from.
#[derive(Clone, Copy)]
pub enum Source {
    /// The stored starts of a family.
    Searched(&'static Family),
    /// The same, economised on a segment of at most this θ.
    Economised {
        family: &'static Family,
        segment: Segment,
        cap: f64,
    },
    /// Those of exp, continued to φ_1, ..., φ_highest.
    Phi { highest: usize },
}

impl Field {
    /// Whether it holds a list of ladders, whose schemes are the same at every tolerance.
    pub fn is_indexed(&self) -> bool {
        matches!(self.source, Source::Phi { .. })
    }
}

pub const UNITARY_LEGEND: &str = "exp X ≈ I + output, for X = −iH";

pub const FIELDS: &[Field] = &[
    Field {
        name: "exp",
        meaning: "The output is p(X) − I, where p(X) = exp(X + E) and ‖E‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.",
        legend: "exp X ≈ I + output",
        source: Source::Searched(&EXP),
    },
    Field {
        name: "cos",
        meaning: "In Y = X², the output is cos √Y − I within the tolerance for ‖Y‖ ≤ θ. At −Y it is cosh √Y − I.",
        legend: "cos √X ≈ I + output",
        source: Source::Searched(&COS),
    },
    Field {
        name: "sinc",
        meaning: "In Y = X², the output is sin √Y / √Y − I within the tolerance for ‖Y‖ ≤ θ.",
        legend: "sin √X / √X ≈ I + output",
        source: Source::Searched(&SINC),
    },
    Field {
        name: "wave",
        meaning: "The outputs are cos √Y − I and sin √Y / √Y − I, each within the tolerance for ‖Y‖ ≤ θ.",
        legend: "cos √X ≈ I + output 1, and sin √X / √X ≈ I + output 2",
        source: Source::Searched(&WAVE),
    },
    Field {
        name: "unitary",
        meaning: "In X = −iH, the output is p(X) − I, where |p(−iy) − exp(−iy)| ≤ tolerance for real |y| ≤ θ.",
        legend: UNITARY_LEGEND,
        source: Source::Economised {
            family: &EXP,
            segment: Segment::Imaginary,
            cap: UNITARY_CAP,
        },
    },
    Field {
        name: "unitary_wave",
        meaning: "The outputs of `wave`, with |first error| + √Y·|second error| ≤ tolerance for real Y from 0 to θ.",
        legend: "cos √X ≈ I + output 1, and sin √X / √X ≈ I + output 2, for X = H²",
        source: Source::Economised {
            family: &WAVE,
            segment: Segment::Positive,
            cap: UNITARY_ROOT_CAP,
        },
    },
    Field {
        name: "phi",
        meaning: "Entry p − 1 has the output p!·φ_p(X) − I within the tolerance for ‖X‖ ≤ θ. The exponential \
                  that it implies has a backward error of at most tolerance·min(‖X‖^p, ‖X‖).",
        legend: "p!·φ_p(X) ≈ I + output",
        source: Source::Phi { highest: 10 },
    },
];

/// The highest degree of the logarithm's approximants. Beyond it a square root, which costs about
/// as much as one degree, always saves several.
pub const LOG_DEGREES: usize = 8;
/// What the field `log` holds, for the emitted documentation.
pub const LOG_MEANING: &str = "Entry m − 1 is the [m/m] Padé approximant of log(I + X).";

/// The tables in `generated/`, the loosest first: a module for each of these tolerances.
pub const SHIPPED_TOLERANCES: &[&str] = &[
    "bfloat16", "half", "2^-16", "single", "2^-32", "2^-43", "double",
];
