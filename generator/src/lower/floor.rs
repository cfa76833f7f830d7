//! max(A, floor) for a Hermitian A, from products alone.
//!
//! It is floor·I + B·(I + sign B)/2 for B = A − floor·I. The stages of a composition raise the small eigenvalues of the
//! sign until its square is near I. One that is zero to rounding stays short of ±1, which does no harm beside B.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::guards::Guards;
use super::polar::{self, LAST_STEPS, MOST_BITS, NEWTON_SCHULZ};
use super::routine::{ARGUMENT, Description, Product, Routine, Statement};

/// S ← S·q(S²).
fn step(builder: &mut Builder, s: Matrix, q: [f64; 3]) {
    let s2 = builder.product("s2", s, s);
    polar::step(builder, [s, s2], q);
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
