//! The tests of a routine's argument and of its result.
//!
//! Standalone code has no wider arithmetic to turn to, so where the runtime would compute a result
//! again it can only refuse. It does so where digits are gone, and not where a few are lost.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::routine::{ARGUMENT, Failure, Product, Statement};
use crate::math::Scalar;

/// A norm of this many 1/ε is refused, as rounding the argument then moves an exponent or an angle
/// by 1/16. The limit also keeps A⁴ within the range of `f32`.
const LARGEST_NORM: f64 = 0.125;
/// Up to this norm cancellation leaves digits, and the commutator is not formed.
pub const HARMLESS_NORM: f64 = 64.0;
/// The same for up to three rows in `f64`, whose Jordan blocks are too short to cancel 53 bits.
const HARMLESS_TOTAL: f64 = 512.0;
/// Below this norm balancing saves too few squarings to pay for itself.
const BALANCED_FROM: f64 = 1024.0;
/// ‖AF − FA‖/‖F‖ may be this much, as a result that is about to lose its digits has far more…
const HARMLESS_RESIDUAL: f64 = 1.0 / 1024.0;
/// …and beyond that this many ε·‖A‖, as the squarings of a normal matrix let it grow too.
const ROUNDINGS: f64 = 512.0;

/// What the error of a result is small against.
#[derive(Clone, Copy)]
pub enum Yardstick {
    /// Its own norm, however small.
    Itself,
    /// Its norm plus 1, as near a zero of the function it is a difference of terms of size 1.
    AtLeastOne,
    /// That, for a function of √A. Its commutator with A is about ‖A‖^½ times that with the root.
    OfRoot,
}

#[derive(Clone, Copy)]
pub struct Guards {
    norm: fn(Matrix) -> Expression,
    pub harmless_norm: f64,
    balances: bool,
}

impl Guards {
    pub const USUAL: Self = Self {
        norm: Expression::Norm,
        harmless_norm: HARMLESS_NORM,
        balances: false,
    };

    /// For a small n×n matrix, where the tests take much of the time.
    pub fn quick(n: usize, scalar: Scalar) -> Self {
        let is_hardy = n <= 3 && scalar == Scalar::F64;
        Self {
            norm: Expression::Total,
            harmless_norm: if is_hardy {
                HARMLESS_TOTAL
            } else {
                HARMLESS_NORM
            },
            balances: false,
        }
    }

    pub fn finite_argument(self, builder: &mut Builder) {
        builder.define("norm_a", (self.norm)(ARGUMENT));
        let is_finite = variable("norm_a").is("<=", Limit::Largest);
        builder.push(Statement::Require(is_finite, Failure::NotFinite));
    }

    /// The same tests, for a function whose schemes keep small entries. It may balance its argument, as
    /// the change back then magnifies no truncation error. Those of a derivative are not kept.
    pub fn balancing(self, builder: &Builder) -> Self {
        let balances = !builder.is_differentiated && !builder.is_retried;
        Self { balances, ..self }
    }

    fn if_balanced(self, builder: &mut Builder, name: &'static str, change: Statement) {
        if self.balances {
            let is_large = variable("norm_a").is(">", BALANCED_FROM);
            builder.when(name, is_large, |builder| builder.push(change));
        }
    }

    /// The norm of the argument as it is worked on.
    fn size(self) -> Expression {
        variable(if self.balances { "norm_x" } else { "norm_a" })
    }

    /// For the functions that scale their argument. Returns a copy of it, which may be balanced.
    pub fn moderate_argument(self, builder: &mut Builder) -> Matrix {
        self.finite_argument(builder);
        let x = builder.combination("x", ARGUMENT.into());
        if self.balances {
            builder
                .paragraph("A large norm may come from mixed units, which powers of two even out.");
            let is_large = variable("norm_a").is(">", BALANCED_FROM);
            builder.push(Statement::FindUnits(is_large.clone()));
            self.if_balanced(builder, "balance", Statement::ChangeUnits(x, false));
            builder.pick("norm_x", is_large, [(self.norm)(x), "norm_a".into()]);
        }
        builder
            .comment("Beyond this norm, rounding the argument alone may change the first digit.");
        let is_moderate = (self.size() * Limit::Epsilon).is("<=", LARGEST_NORM);
        builder.push(Statement::Require(is_moderate, Failure::PrecisionLost));
        x
    }

    pub fn finite_result(self, builder: &mut Builder, result: Matrix) {
        let is_finite = (self.norm)(result).is("<=", Limit::Largest);
        builder.push(Statement::Require(is_finite, Failure::Overflow));
    }

    /// Refuses a result that overflows, or that is far from commuting with the argument.
    pub fn sound_result(self, builder: &mut Builder, result: Matrix, yardstick: Yardstick) {
        builder.paragraph(
            "Far from normal, products cancel and can leave no digit. Then the result no longer \
         commutes with a.",
        );
        builder.define("norm_f", (self.norm)(result));
        let is_finite = variable("norm_f").is("<=", Limit::Largest);
        builder.push(Statement::Require(is_finite, Failure::Overflow));
        builder.when(
            "check",
            self.size().is(">", self.harmless_norm),
            |builder| {
                let mut a = ARGUMENT;
                if self.balances {
                    a = builder.combination("balanced", a.into());
                    self.if_balanced(builder, "balance_again", Statement::ChangeUnits(a, false));
                }
                let floor = match yardstick {
                    Yardstick::Itself => Expression::from(Limit::SmallestNormal) / Limit::Epsilon,
                    Yardstick::AtLeastOne | Yardstick::OfRoot => 1.0.into(),
                };
                builder.define(
                    "inverse",
                    Expression::from(1.0) / (variable("norm_f") + floor),
                );
                let unit = builder.combination("unit", Sum::of("inverse", result));
                let residual = builder.product("residual", a, unit);
                builder.assign(unit, Sum::of(-1.0, unit));
                builder.push(Statement::Multiply(Product::Added, residual, [unit, a]));
                let rounding = Expression::from(ROUNDINGS) * Limit::Epsilon * self.size();
                let mut allowed = rounding + HARMLESS_RESIDUAL;
                if let Yardstick::OfRoot = yardstick {
                    allowed = allowed * self.size().call("sqrt");
                }
                builder.define("allowed", allowed);
                let commutes = (self.norm)(residual).is("<=", "allowed");
                builder.push(Statement::Require(commutes, Failure::PrecisionLost));
            },
        );
        if self.balances {
            self.if_balanced(
                builder,
                "restore_units",
                Statement::ChangeUnits(result, true),
            );
            let is_large = variable("norm_a").is(">", BALANCED_FROM);
            builder.pick("restored", is_large, [(self.norm)(result), "norm_f".into()]);
            let is_finite = variable("restored").is("<=", Limit::Largest);
            builder.push(Statement::Require(is_finite, Failure::Overflow));
        }
    }
}
