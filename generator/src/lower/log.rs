//! The principal logarithm by inverse scaling and squaring.
//!
//! log A = log c·I + 2^s·log X for X = (A/c)^(1/2^s), and log X = 2·artanh S for S = (X − I)(X + I)⁻¹. The
//! series of artanh is one in S², which takes one inverse where Padé's partial fractions take seven.

use super::builder::Builder;
use super::expression::{Expression, Matrix, Sum, variable};
use super::guards::Guards;
use super::root::{OUTSIDE, Roots, inverse_size, root_of};
use super::routine::{ARGUMENT, Description, Failure, Product, Routine, Statement};
use crate::math::{Scalar, Tolerance};
use crate::scheme::{PRECISION, paterson_stockmeyer};
use rug::Float;

/// Within this distance of 1 the center c counts as 1, as log c would cancel the digits of a small result.
const NEAR_ONE: f64 = 0.25;
/// Eigenvalues that span the range of `f64` take 11 roots. The others are for matrices far from normal.
const MOST_ROOTS: usize = 20;

/// Sets S and its square, and returns the norm of that.
fn cayley(builder: &mut Builder, x: Matrix, [s, s2]: [Matrix; 2]) -> Expression {
    let below = builder.inverse("below", Sum::from(x).plus_identity(1.0));
    let above = builder.combination("above", Sum::from(x).plus_identity(-1.0));
    builder.push(Statement::Multiply(Product::Plain, s, [above, below]));
    builder.push(Statement::Multiply(Product::Plain, s2, [s, s]));
    Expression::Norm(s2)
}

pub fn lower(mut builder: Builder, tolerance: &Tolerance) -> Routine {
    let roots = Roots::new(&builder, tolerance);
    let degree = if builder.scalar() == Scalar::F32 {
        6
    } else {
        12
    };
    // The derivative of the series leaves out less than 2·‖S²‖^(degree + 1), and its value far less.
    let reach = root_of(&builder, tolerance, 0.5, degree + 1).min(0.5);
    let inverse = Roots::regular_argument(&mut builder);

    builder.paragraph("Divide by the center of the spectrum, unless that is near 1.");
    builder.define(
        "middle",
        inverse_size([Expression::Norm(inverse), "norm_a".into()]),
    );
    let is_near = (variable("middle") - 1.0).call("abs").is("<", NEAR_ONE);
    builder.pick("center", is_near, [1.0.into(), "middle".into()]);
    builder.define("factor", Expression::from(1.0) / "center");
    let x = builder.combination("x", Sum::of("factor", ARGUMENT));

    builder.paragraph("Take roots until s = (x - I)/(x + I) has a small square.");
    let powers = ["s", "s2"].map(|name| builder.matrix(name));
    let size = cayley(&mut builder, x, powers);
    builder.push(Statement::Start("extent", size));
    for (name, value) in [("weight", 2.0), ("last_gap", 0.0), ("last_excess", 0.0)] {
        builder.push(Statement::Start(name, value.into()));
    }
    builder.iterate("take_root", ("extent", reach, MOST_ROOTS), |builder| {
        let inverse = builder.inverse("x_inverse", x);
        let root = roots.sqrt(builder, [x, inverse]);
        builder.paragraph("A root that fails ends the loop.");
        builder.assign(x, root.into());
        let values = [cayley(builder, x, powers), 0.0.into()];
        builder.push(Statement::Pick(
            "next",
            roots.tests(["gap", "excess"]).into(),
            values,
        ));
        builder.push(Statement::Update("extent", "next".into()));
        builder.push(Statement::Update("weight", variable("weight") * 2.0));
        builder.push(Statement::Update("last_gap", "gap".into()));
        builder.push(Statement::Update("last_excess", "excess".into()));
    });
    roots.require(&mut builder, ["last_gap", "last_excess"]);
    builder.push(Statement::Require(
        variable("extent").is("<=", reach),
        Failure::OutsideDomain,
    ));

    builder.paragraph("log(x) = 2 artanh(s), whose series is s times one in s2.");
    let coefficient = |k: usize| Float::with_val(PRECISION, u8::from(k > 0)) / (2 * k + 1);
    let scheme = paterson_stockmeyer::scheme(&Vec::from_iter((0..=degree).map(coefficient)));
    let [s, s2] = powers;
    let series = builder.matrix("series");
    builder.scheme(&scheme, &[s2], &[series]);
    let f = builder.product("f", s, series);
    builder.define("shift", variable("center").call("log"));
    builder.assign(
        f,
        Sum::of("weight", f)
            .plus("weight", s)
            .plus_identity("shift"),
    );

    Guards::USUAL.finite_result(&mut builder, f);
    let description = Description {
        value: "the principal logarithm of A".to_owned(),
        bound: format!(
            "Without rounding, the series is within {:e} * norm(S) of artanh(S). Each square root Y \
             of an X on the way has {}.",
            tolerance.to_f64(),
            roots.bound("X")
        ),
        products: [scheme.steps.len() + 3; 2],
        further_products: format!(
            "2 inverses, and for each square root about {} products and 6 inverses",
            roots.products() + 6
        ),
        outside: Some(OUTSIDE),
    };
    builder.finish(&[("result", f)], description)
}
