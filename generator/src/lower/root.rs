//! The principal square root and its inverse, from inverses and products alone.
//!
//! Denman and Beavers's iteration takes Y to √X and Z to its inverse. Once G = ZY − I is small, the series
//! of (I + G)^(−1/2) ends it. No step mixes rows of different sizes, so a graded matrix keeps its digits.
//!
//! The iteration never looks back at X, so its error grows with the condition number. If the residual
//! R = X − Y² shows that, Newton's method adds the Δ with YΔ + ΔY = R. That comes from the iteration for
//! the sign of [[Y, R], [0, −Y]] (Roberts 1980). What is promised is the residual, which is tested.

use super::builder::Builder;
use super::expression::{Comparison, Expression, Limit, Matrix, Sum, variable};
use super::guards::Guards;
use super::routine::{ARGUMENT, Description, Failure, Product, Routine, Statement};
use crate::math::{Scalar, Tolerance};
use crate::scheme::{PRECISION, paterson_stockmeyer};
use rug::{Float, float::Round};

pub const OUTSIDE: &str = "an eigenvalue is zero or negative, or too near that";

/// The residual may be this many ε·‖Y‖², and is corrected from a quarter of that.
const ROUNDINGS: f64 = 16.0;
const CORRECTED_FROM: f64 = 0.25;
/// Far from normal ‖Y‖² dwarfs ‖X‖. It counts for at most this multiple.
const LARGEST_SQUARE: f64 = 256.0;
/// Each correction doubles the digits, so these mend a root that has an eighth of them.
const MOST_CORRECTIONS: usize = 3;
/// A step multiplies the angle between an eigenvalue m of ZY and the negative axis by (1 + 1/|m|)^½, which
/// is about 3 on average. It counts as the root of this plus the mean of 1/m, and all steps together must
/// stay below 1/ε.
const USUAL_GAIN: f64 = 8.0;
/// If relative changes of ε in the entries can move the determinant by this share, it may be zero.
const SINGULAR: f64 = 0.125;

/// The figures of the iteration for one type and tolerance.
#[derive(Clone, Copy)]
pub struct Roots {
    tolerance: f64,
    degree: usize,
    /// The largest ‖G‖ for the series.
    reach: f64,
    /// A correction is about this accurate.
    correction: f64,
    /// A condition number of 2^1024 takes 12 steps, and an eigenvalue at an angle δ from the negative
    /// axis up to log₂(1/δ).
    most_steps: usize,
}

/// share·tolerance to the power 1/`degree`, rounded down.
pub fn root_of(builder: &Builder, tolerance: &Tolerance, share: f64, degree: usize) -> f64 {
    let power = Float::with_val(128, tolerance.value()) * share;
    builder.rounded(&power.root(degree as u32), Round::Zero)
}

/// (‖inverse‖/‖matrix‖)^½, in an order that cannot overflow.
pub fn inverse_size([matrix, inverse]: [Expression; 2]) -> Expression {
    inverse.call("sqrt") / matrix.call("sqrt")
}

/// Defines a scaling μ, and the weights μ/2 and 1/(2μ) of a step of Newton's method.
fn weights(builder: &mut Builder, name: &str, scaling: Expression) -> [Expression; 2] {
    let [own, other] = ["own", "other"].map(|part| format!("{name}_{part}"));
    builder.define(name, scaling);
    builder.define(&own, Expression::from(0.5) * variable(name));
    builder.define(&other, Expression::from(0.5) / variable(name));
    [variable(&own), variable(&other)]
}

impl Roots {
    pub fn new(builder: &Builder, tolerance: &Tolerance) -> Self {
        let (degree, correction, most_steps) = match builder.scalar() {
            Scalar::F32 => (4, 2e-3, 14),
            Scalar::F64 => (6, 1e-6, 28),
        };
        Self {
            tolerance: tolerance.to_f64(),
            degree,
            // The derivative of the series then leaves out less than the tolerance, and its value far less.
            reach: root_of(builder, tolerance, 0.25, degree),
            correction: builder.nearest(correction),
            most_steps,
        }
    }

    /// Refuses an argument that is not finite, or singular to rounding. Returns its inverse.
    pub fn regular_argument(builder: &mut Builder) -> Matrix {
        builder.is_scale_free = true;
        Guards::USUAL.finite_argument(builder);
        builder.paragraph("Refuse a matrix that a rounding of its entries could make singular.");
        let inverse = builder.inverse("inverse", ARGUMENT);
        let change = Expression::Overlap([ARGUMENT, inverse]) * Limit::Epsilon;
        builder.push(Statement::Require(
            change.is("<=", SINGULAR),
            Failure::OutsideDomain,
        ));
        inverse
    }

    /// Returns √X. Defines `gap` and `excess`, which [`Self::require`] tests.
    pub fn sqrt(self, builder: &mut Builder, [x, inverse]: [Matrix; 2]) -> Matrix {
        builder
            .paragraph("y tends to sqrt(x) and z to its inverse. Each step evens out the norms.");
        builder.define("norm_x", Expression::Norm(x));
        let size = inverse_size(["norm_x".into(), Expression::Norm(inverse)]);
        let [own, other] = weights(builder, "first", size.call("sqrt"));
        let y = builder.combination("y", Sum::of(own.clone(), x).plus_identity(other.clone()));
        let z = builder.combination("z", Sum::of(other, inverse).plus_identity(own));
        let zy = builder.matrix("zy");
        let measure = |builder: &mut Builder| {
            builder.push(Statement::Multiply(Product::Plain, zy, [z, y]));
            Expression::Norm(builder.combination("g", Sum::from(zy).plus_identity(-1.0)))
        };
        let gap = measure(builder);
        builder.push(Statement::Start("gap", gap));
        builder.push(Statement::Start(
            "room",
            Expression::from(0.5) / Limit::Epsilon,
        ));
        let steps = ("gap", self.reach, self.most_steps);
        builder.iterate("root_step", steps, |builder| {
            let y_inverse = builder.inverse("y_inverse", y);
            let z_inverse = builder.inverse("z_inverse", z);
            let both = builder.product("zy_inverse", y_inverse, z_inverse);
            let size = inverse_size([zy, both].map(Expression::Norm));
            let [own, other] = weights(builder, "step", size.call("sqrt"));
            builder.assign(y, Sum::of(own.clone(), y).plus(other.clone(), z_inverse));
            builder.assign(z, Sum::of(own, z).plus(other, y_inverse));
            builder.comment(
                "A step that cancels lets rounding carry an eigenvalue across the negative axis.",
            );
            let gain = (Expression::Mean(both).call("abs") + USUAL_GAIN).call("sqrt");
            builder.push(Statement::Update("room", variable("room") / gain));
            builder.pick(
                "doubt",
                variable("room").is(">", 1.0),
                [0.0.into(), 1.0.into()],
            );
            let gap = measure(builder);
            builder.push(Statement::Update("gap", gap + "doubt"));
        });

        builder.paragraph("The series of (I + g)^(-1/2) - I takes y the rest of the way.");
        let mut series = vec![Float::with_val(PRECISION, 1)];
        for k in 1..=self.degree {
            series.push(-series[k - 1].clone() * (2 * k - 1) / (2 * k));
        }
        series[0] -= 1;
        let g = builder.combination("g", Sum::from(zy).plus_identity(-1.0));
        let rest = builder.matrix("rest");
        builder.scheme(&paterson_stockmeyer::scheme(&series), &[g], &[rest]);
        let root = builder.combination("root", y.into());
        builder.push(Statement::Multiply(Product::Added, root, [y, rest]));
        self.correct(builder, x, root);
        root
    }

    fn correct(self, builder: &mut Builder, x: Matrix, root: Matrix) {
        builder.paragraph("Correct the root while its residual is more than rounding explains.");
        builder.define("norm_root", Expression::Norm(root));
        let square = variable("norm_root") / "norm_x" * "norm_root";
        let is_moderate = square.clone().is("<", LARGEST_SQUARE);
        builder.pick(
            "growth_of_root",
            is_moderate,
            [square, LARGEST_SQUARE.into()],
        );
        let unit = Expression::from(ROUNDINGS) * Limit::Epsilon + builder.nearest(self.tolerance);
        builder.define("unit", unit);
        let residual = builder.matrix("residual");
        let measure = |builder: &mut Builder, names: [&'static str; 2]| {
            builder.push(Statement::Multiply(Product::Plain, residual, [root, root]));
            builder.assign(residual, Sum::from(x).plus(-1.0, residual));
            let mut share = Expression::Norm(residual) / "norm_x" / "growth_of_root";
            if builder.is_differentiated {
                builder.comment(
                    "The derivative may be off where the root is not, so its residual counts too.",
                );
                builder.push(Statement::MeasureSlope(names[0], residual));
                builder.push(Statement::MeasureSlope(names[1], root));
                share = share
                    + variable(names[0])
                        / "norm_root"
                        / (variable(names[1]) * 2.0 + Limit::SmallestNormal);
            }
            share / "unit"
        };
        let excess = measure(builder, ["defect", "norm_slope"]);
        builder.push(Statement::Start("excess", excess));
        builder.iterate(
            "correct",
            ("excess", CORRECTED_FROM, MOST_CORRECTIONS),
            |builder| {
                builder.comment("As sign tends to I, the residual tends to twice the correction.");
                let sign = builder.combination("signum", root.into());
                builder.push(Statement::Start("distance", 1.0.into()));
                builder.iterate(
                    "sign_step",
                    ("distance", self.correction, self.most_steps),
                    |builder| {
                        let inverse = builder.inverse("reciprocal", sign);
                        let size = inverse_size([sign, inverse].map(Expression::Norm));
                        let [own, other] = weights(builder, "turn", size);
                        let half = builder.product("divided", inverse, residual);
                        let both = builder.product("sandwich", half, inverse);
                        builder.assign(
                            residual,
                            Sum::of(own.clone(), residual).plus(other.clone(), both),
                        );
                        builder.assign(sign, Sum::of(own, sign).plus(other, inverse));
                        let left =
                            builder.combination("remaining", Sum::from(sign).plus_identity(-1.0));
                        builder.push(Statement::Update("distance", Expression::Norm(left)));
                    },
                );
                builder.assign(root, Sum::of(0.5, residual).plus(1.0, root));
                let excess = measure(builder, ["new_defect", "new_norm_slope"]);
                builder.comment("Only a principal root has the sign I.");
                builder.push(Statement::Update("excess", excess + "distance"));
            },
        );
    }

    /// The tests that the iteration has converged, and that its residual is small.
    pub fn require(self, builder: &mut Builder, [gap, excess]: [&str; 2]) {
        let [converges, is_close] = self.tests([gap, excess]);
        builder.push(Statement::Require(converges, Failure::OutsideDomain));
        builder.push(Statement::Require(is_close, Failure::PrecisionLost));
    }

    pub fn tests(self, [gap, excess]: [&str; 2]) -> [Comparison; 2] {
        [
            variable(gap).is("<=", self.reach),
            variable(excess).is("<=", 1.0),
        ]
    }

    /// What the tests ensure of the root Y of a matrix with this name.
    pub fn bound(self, matrix: &str) -> String {
        format!(
            "norm(Y^2 - {matrix}) <= ({ROUNDINGS} epsilon + {:e}) * min(norm(Y)^2, {LARGEST_SQUARE} \
             norm({matrix})) as computed, which the code tests",
            self.tolerance
        )
    }

    /// The products of a root that needs no step and no correction.
    pub fn products(self) -> usize {
        3 + self.degree / 2
    }
}

pub fn lower(mut builder: Builder, is_inverse: bool, tolerance: &Tolerance) -> Routine {
    let roots = Roots::new(&builder, tolerance);
    let inverse = Roots::regular_argument(&mut builder);
    let mut f = roots.sqrt(&mut builder, [ARGUMENT, inverse]);
    roots.require(&mut builder, ["gap", "excess"]);
    if is_inverse {
        f = builder.inverse("f", f);
    }
    Guards::USUAL.finite_result(&mut builder, f);
    let (value, inverses) = match is_inverse {
        true => (
            "the inverse of the principal square root Y of A",
            "2 inverses",
        ),
        false => ("the principal square root Y of A", "1 inverse"),
    };
    let description = Description {
        value: value.to_owned(),
        bound: format!("{}.", roots.bound("A")),
        products: [roots.products(); 2],
        further_products: format!(
            "{inverses}, and for each of about 3 steps 2 inverses and 2 products. A correction about \
             doubles that"
        ),
        outside: Some(OUTSIDE),
    };
    builder.finish(&[("result", f)], description)
}
