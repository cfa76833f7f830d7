//! The polar factor by Newton and Schulz's steps, for a tall matrix that zero columns make square.
//!
//! The caller's I has zeros in those columns too. Each step raises a small singular value by 15/8 and lowers none, so
//! unlike a fitted stage it magnifies no rounding error.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::guards::Guards;
use super::routine::{ARGUMENT, Description, Failure, Map, Product, Routine, Statement};

/// The first three terms of M^(−1/2) at I. They take a distance d from I to less than d³.
pub const NEWTON_SCHULZ: [f64; 3] = [15.0 / 8.0, -10.0 / 8.0, 3.0 / 8.0];
/// From this distance, so many of those steps leave less than double-double resolves, also in a derivative.
pub const LAST_STEPS: (f64, usize) = (0.25, 5);
/// The bits of double-double.
pub const MOST_BITS: f64 = 106.0;

/// X ← X·q(M).
pub fn step(builder: &mut Builder, [x, m]: [Matrix; 2], q: [f64; 3]) {
    let m2 = builder.product("m2", m, m);
    let factor = Sum::of(q[2], m2).plus(q[1], m).plus_identity(q[0]);
    let next = builder.product("next", x, factor);
    builder.assign(x, next.into());
}

pub fn lower(mut builder: Builder) -> Routine {
    builder.is_scale_free = true;
    Guards::USUAL.finite_argument(&mut builder);
    let size = variable("norm_a") + Limit::SmallestNormal;
    builder.define("factor", Expression::from(1.0) / size);
    let x = builder.combination("x", Sum::of("factor", ARGUMENT));
    let m = builder.matrix("m");
    let form = |builder: &mut Builder| {
        let adjoint = builder.image("adjoint", Map::Adjoint, x);
        builder.push(Statement::Multiply(Product::Plain, m, [adjoint, x]));
    };
    form(&mut builder);
    builder.define("share", Expression::from(1.0) / Expression::Norm(m));
    builder.assign(x, Sum::of(variable("share").call("sqrt"), x));
    builder.assign(m, Sum::of("share", m));

    let most = (MOST_BITS / NEWTON_SCHULZ[0].log2()).ceil() as usize;
    builder.push(Statement::Start("gap", 1.0.into()));
    builder.iterate("raise", ("gap", LAST_STEPS.0, most), |builder| {
        step(builder, [x, m], NEWTON_SCHULZ);
        form(builder);
        let rest = builder.combination("rest", Sum::from(m).plus_identity(-1.0));
        builder.push(Statement::Update("gap", Expression::Norm(rest)));
    });
    let has_full_rank = variable("gap").is("<=", LAST_STEPS.0);
    builder.push(Statement::Require(has_full_rank, Failure::OutsideDomain));

    builder.paragraph("Each further step at least squares the error, also that of a derivative.");
    builder.push(Statement::Start("excess", 2.0.into()));
    builder.iterate("finish", ("excess", 1.0, LAST_STEPS.1), |builder| {
        step(builder, [x, m], NEWTON_SCHULZ);
        form(builder);
        builder.push(Statement::Update("gap", variable("gap") * "gap"));
        let excess = variable("gap") / Limit::Epsilon;
        builder.push(Statement::Update("excess", excess));
    });
    let description = Description {
        value: "the polar factor of A".to_owned(),
        ..Description::default()
    };
    builder.finish(&[("result", x)], description)
}
