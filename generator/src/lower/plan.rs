//! What exp and its relatives do before their scheme: the shift, the scaling and the choice of rung.
//!
//! A rung's θ bounds its error whenever ‖X^k‖ ≤ ‖X‖·α^(k−1) with α ≤ θ. α = ‖X²‖^½ always
//! qualifies, and every scheme forms X² first. So the code compares ‖X²‖ with θ², and takes no root.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::routine::{Product, SCALE, Statement};
use crate::certify::Rung;
use crate::error::Error;
use crate::ladder;
use crate::math::{Scalar, Tolerance};
use rug::{Float, Rational, float::Round};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The scalar by which X was shifted, which is zero if it was not.
pub const SHIFT: &str = "shift";
/// Below this ‖A²‖ a shift saves nothing, and undoing it would cancel the digits of exp(A) − I.
const LEAST_SQUARE: f64 = 2.0;
/// e^x is far within range up to this x, for each bit of the type's range: about ¾ of ln 2.
const SAFE_PER_BIT: f64 = 0.5;

/// The error of a small entry may be the tolerance over its power by this share, or over 2 to minus the
/// second number if that is less.
const SLACK_SHARE: f64 = 0.375;
const MOST_SLACK_BITS: f64 = 14.0;
/// A scheme with θ ≥ 1 has an order of 7 or more, so at half the norm its error is this much smaller.
const GAIN_OF_A_HALVING: f64 = 128.0;

/// The rungs that the type can tell apart. A build script may ask for many sizes and languages, so
/// each ladder is derived once in a run.
pub fn rungs(function: &str, tolerance: &Tolerance, scalar: Scalar) -> Result<Vec<Rung>, Error> {
    static KNOWN: Mutex<BTreeMap<(String, Rational), Vec<Rung>>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (function.to_owned(), tolerance.value().clone());
    let stored = known().get(&key).cloned();
    let mut rungs = stored.map_or_else(|| ladder::rungs(function, tolerance), Ok)?;
    known().insert(key, rungs.clone());
    rungs.retain(|rung| scalar.holds(rung.theta()));
    if rungs.is_empty() {
        return Err(Error::no_scheme(format!(
            "at the tolerance {tolerance} every threshold underflows in {}",
            scalar.name()
        )));
    }
    Ok(rungs)
}

/// The matrix products of the first and the last rung, and `more`.
pub fn products(rungs: &[Rung], more: usize) -> [usize; 2] {
    [0, rungs.len() - 1].map(|index| rungs[index].scheme.steps.len() + more)
}

/// Up to this x, e^x and e^-x are far within the type's range.
fn safe_exponent() -> Expression {
    Expression::from(SAFE_PER_BIT) * Limit::MaxExponent
}

/// Shifts X, and returns its square. The shift is the mean eigenvalue, if that leaves at most the
/// share `remaining` of ‖A²‖. The square decides because the scaling goes by it: a multiple of I
/// plus a large nilpotent matrix keeps its norm under the shift, but loses all of its square.
pub fn shifted(
    builder: &mut Builder,
    x: Matrix,
    square: &str,
    remaining: f64,
    grows: bool,
) -> Matrix {
    builder.paragraph(
        "Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow \
         modes of a stiff problem.",
    );
    let x2 = builder.product(square, x, x);
    builder.define("before", Expression::Norm(x2));
    if grows {
        builder.define("safe", safe_exponent());
    }
    let decision = builder.apart(|builder| {
        builder.define("center", Expression::Mean(x));
        let trial = Sum::from(x2).plus(-(Expression::from(2.0) * "center"), x);
        let trial =
            builder.combination("trial", trial.plus_identity(variable("center") * "center"));
        builder.define("after", Expression::Norm(trial));
        let mut pays = vec![variable("after").is("<", Expression::from(remaining) * "before")];
        if grows {
            builder.comment(
                "After a negative shift exp(x) exceeds the result, and must not overflow.",
            );
            let is_negative = vec![variable("center").is("<", 0.0)];
            let rooms = [variable("safe") * "safe", variable("before")];
            builder.push(Statement::Pick("room", is_negative, rooms));
            pays.push(variable("after").is("<", "room"));
        }
        builder.push(Statement::Pick(
            "chosen",
            pays,
            ["center".into(), 0.0.into()],
        ));
    });
    let is_large = variable("before").is(">", LEAST_SQUARE);
    builder.push(Statement::Provided(
        SHIFT,
        is_large,
        decision,
        ["chosen".into(), 0.0.into()],
    ));
    builder.when("take_shift", variable(SHIFT).is("!=", 0.0), |builder| {
        builder.assign(x, Sum::from(x).plus_identity(-variable(SHIFT)));
        builder.push(Statement::Multiply(Product::Plain, x2, [x, x]));
    });
    x2
}

/// Where the norm of the scheme's squared variable comes from.
#[derive(Clone, Copy)]
pub enum SquareNorm {
    Of(Matrix),
    /// [`shifted`] has measured it, unless it then took the shift.
    AfterShift(Matrix),
}

impl SquareNorm {
    fn define(self, builder: &mut Builder, name: &'static str) {
        match self {
            Self::Of(x2) => builder.define(name, Expression::Norm(x2)),
            Self::AfterShift(x2) => {
                let is_shifted = vec![variable(SHIFT).is("!=", 0.0)];
                builder.push(Statement::Pick(
                    name,
                    is_shifted,
                    [Expression::Norm(x2), "before".into()],
                ));
            }
        }
    }
}

/// Defines `square_norm` as ‖X²‖, or as the square of the larger norm as which the small entries need X
/// to be scaled. The rules are those of the runtime, with steps in place of its fractional powers.
fn for_entries(
    builder: &mut Builder,
    ([x, x2], norm): ([Matrix; 2], SquareNorm),
    bound: Bound,
    tolerance: &Tolerance,
) {
    builder.paragraph(
        "An entry that is d steps away in the graph of x starts at the power d. So if some entries are far \
         below the others, take a longer scheme, or scale as if the norm were the length of the walks.",
    );
    norm.define(builder, "in_norm");
    let mut share = Expression::Evenness([x, x2]);
    if bound == Bound::Forward {
        builder.define("extent_x", Expression::Norm(x));
        share = share * "extent_x" / (variable("extent_x") + 1.0);
    }
    builder.define("share", share);
    let enough = (tolerance.to_f64().log2() * SLACK_SHARE)
        .ceil()
        .max(-MOST_SLACK_BITS)
        .exp2();
    let longer = [Expression::from(4.0) * "in_norm" + 1.0, "in_norm".into()];
    builder.push(Statement::Pick(
        "longer",
        vec![variable("share").is("<", enough)],
        longer,
    ));
    let walks = builder.apart(|builder| builder.define("walk", Expression::WalkLength(x)));
    let is_uneven = variable("share").is("<", enough / GAIN_OF_A_HALVING);
    builder.push(Statement::Provided(
        "square_norm",
        is_uneven,
        walks,
        [variable("walk") * "walk", "longer".into()],
    ));
}

/// How far a function scales its argument.
pub struct Scaling {
    /// The scheme's variable is this power of the argument.
    pub degree: u32,
    /// Rounding errors keep the variable's α below this, whatever θ is.
    pub widest: f64,
    /// The mean eigenvalue is brought to the right of minus this.
    pub deepest_mean: Option<f64>,
}

/// The norm up to which a rung serves. That of a derivative is a little lower, where it is certified.
pub fn reach(builder: &Builder, rung: &Rung) -> f64 {
    match builder.is_differentiated && rung.beta() > 0.0 {
        true => rung.beta(),
        false => rung.theta(),
    }
}

pub fn squared_reach(builder: &Builder, theta: f64, scaling: &Scaling) -> f64 {
    let theta = Float::with_val(128, theta.min(scaling.widest));
    builder.rounded(&theta.square(), Round::Zero)
}

/// Defines the scale that brings the scheme's variable X within θ, and leaves X as it is.
/// Without a `norm`, `square_norm` is defined already.
pub fn halve(
    builder: &mut Builder,
    theta: f64,
    (x, norm): (Matrix, Option<SquareNorm>),
    scaling: &Scaling,
) {
    let limit = squared_reach(builder, theta, scaling);
    let reach = limit.powf(0.5 / f64::from(scaling.degree));
    builder.least_reach = Some(reach.min(scaling.deepest_mean.unwrap_or(reach)));
    if let Some(norm) = norm {
        norm.define(builder, "square_norm");
    }
    let mut size = variable("square_norm");
    if let Some(deepest) = scaling.deepest_mean {
        builder.comment(format!(
            "Far to the left the value is a small sum of large terms, so also bring the mean \
             eigenvalue above -{deepest}."
        ));
        let weight = builder.nearest(-reach / deepest);
        builder.define("depth", Expression::from(weight) * Expression::Mean(x));
        let deep = variable("depth") * "depth";
        let is_deep = vec![
            variable("depth").is(">", 0.0),
            deep.clone().is(">", size.clone()),
        ];
        builder.push(Statement::Pick("extent", is_deep, [deep, size]));
        size = variable("extent");
    }
    let bits = 2 * scaling.degree;
    builder.push(Statement::Halve { size, limit, bits });
}

/// The kind of error that the thresholds of a ladder bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    Backward,
    /// It may be ‖X‖/θ times the tolerance, so a rung with θ < 1 also needs ‖X‖ ≤ θ.
    Forward,
}

/// Evaluates the cheapest rung that covers the scaled variable. `factor` is what scaled it.
pub fn evaluate(
    builder: &mut Builder,
    (rungs, bound): (&[Rung], Bound),
    scaling: &Scaling,
    (known, factor): ([Matrix; 2], &'static str),
    outputs: &[Matrix],
) {
    let mut arms = Vec::new();
    // A short scheme that is right for X need not be right for its derivative.
    let first = if builder.is_differentiated {
        rungs.len() - 1
    } else {
        0
    };
    for rung in &rungs[first..] {
        let arm = builder.apart(|builder| {
            let (name, theta) = (rung.name(), rung.theta());
            builder.comment(format!(
                "The scheme {name}, proved up to theta = {theta:?}."
            ));
            builder.scheme(&rung.scheme, &known, outputs);
        });
        arms.push((squared_reach(builder, rung.theta(), scaling), arm));
    }
    let size = variable("square_norm") * factor * factor;
    if bound == Bound::Backward {
        return builder.push(Statement::Choose(Vec::new(), size, arms));
    }
    let definitions = builder.apart(|builder| {
        builder.comment(
            "A small square does not make the odd powers as small, so the norm counts too.",
        );
        builder.define("own_norm", Expression::Norm(known[0]));
        let own = variable("own_norm") * "own_norm";
        let is_small = vec![variable("own_norm").is("<", 1.0)];
        builder.push(Statement::Pick("least_size", is_small, [own, 1.0.into()]));
        let is_larger = vec![variable("least_size").is(">", size.clone())];
        let sizes = ["least_size".into(), size];
        builder.push(Statement::Pick("needed", is_larger, sizes));
    });
    builder.push(Statement::Choose(definitions, variable("needed"), arms));
}

/// Scales X and its square, and returns the output of the cheapest rung that covers them.
pub fn at_scaled_argument(
    builder: &mut Builder,
    (rungs, bound, tolerance): (&[Rung], Bound, &Tolerance),
    ([x, x2], norm): ([Matrix; 2], SquareNorm),
    deepest_mean: Option<f64>,
    (output, meaning): (&str, &str),
) -> Matrix {
    let scaling = Scaling {
        degree: 1,
        widest: f64::INFINITY,
        deepest_mean,
    };
    for_entries(builder, ([x, x2], norm), bound, tolerance);
    builder.paragraph("Halve x until the norm of its square is at most theta^2.");
    let theta = reach(builder, &rungs[rungs.len() - 1]);
    halve(builder, theta, (x, None), &scaling);
    builder.assign(x, Sum::of(SCALE, x));
    builder.assign(x2, Sum::of(variable(SCALE) * SCALE, x2));
    builder.paragraph(format!("{output} = {meaning}."));
    let output = builder.matrix(output);
    evaluate(
        builder,
        (rungs, bound),
        &scaling,
        ([x, x2], SCALE),
        &[output],
    );
    output
}
