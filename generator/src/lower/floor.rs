//! max(A, floor) for a Hermitian A, from products alone.
//!
//! It is floor·I + B·(I + sign B)/2 for B = A − floor·I. The stages of a composition raise the small eigenvalues of the
//! sign until its square is near I. One that is zero to rounding stays short of ±1, which does no harm beside B.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::guards::Guards;
use super::routine::{ARGUMENT, Description, Product, Routine, Statement};

/// The first three terms of M^(−1/2) at I. They take a distance d from I to less than d³.
const NEWTON_SCHULZ: [f64; 3] = [15.0 / 8.0, -10.0 / 8.0, 3.0 / 8.0];
/// From this distance, so many of those steps leave less than double-double resolves, also in a derivative.
const LAST_STEPS: (f64, usize) = (0.25, 5);
/// The bits of double-double.
const MOST_BITS: f64 = 106.0;

/// S ← S·q(S²).
fn step(builder: &mut Builder, s: Matrix, q: [f64; 3]) {
    let s2 = builder.product("s2", s, s);
    let s4 = builder.product("s4", s2, s2);
    let factor = Sum::of(q[2], s4).plus(q[1], s2).plus_identity(q[0]);
    let next = builder.product("next", s, factor);
    builder.assign(s, next.into());
}

/// The caller defines the scalar with the name `floor`.
pub fn lower(mut builder: Builder, floor: &str, stages: &[[f64; 3]]) -> Routine {
    Guards::USUAL.finite_argument(&mut builder);
    let b = builder.combination("b", Sum::from(ARGUMENT).plus_identity(-variable(floor)));
    let size = Expression::Norm(b) + Limit::SmallestNormal;
    builder.define("factor", Expression::from(1.0) / size);
    let s = builder.combination("s", Sum::of("factor", b));

    let stages = [stages, &[NEWTON_SCHULZ]].concat();
    let gain: f64 = stages.iter().map(|q| q[0].log2()).sum();
    let most = (MOST_BITS / gain).ceil() as usize;
    builder.push(Statement::Start("gap", 1.0.into()));
    builder.iterate("pass", ("gap", LAST_STEPS.0, most), |builder| {
        stages.iter().for_each(|&q| step(builder, s, q));
        let square = builder.product("s2", s, s);
        builder.assign(square, Sum::from(square).plus_identity(-1.0));
        builder.push(Statement::Update("gap", Expression::Norm(square)));
    });
    builder.define("always", 1.0.into());
    builder.iterate("finish", ("always", 0.0, LAST_STEPS.1), |builder| {
        step(builder, s, NEWTON_SCHULZ);
    });

    let f = builder.combination("f", b.into());
    builder.push(Statement::Multiply(Product::Added, f, [b, s]));
    builder.assign(f, Sum::of(0.5, f).plus_identity(variable(floor)));
    let description = Description {
        value: "A, with its smaller eigenvalues raised to the floor".to_owned(),
        ..Description::default()
    };
    builder.finish(&[("result", f)], description)
}
