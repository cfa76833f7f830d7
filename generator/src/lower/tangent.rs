//! tan and tanh as C⁻¹·S, for a caller that takes every argument near a pole to wider arithmetic.
//!
//! The pair is doubled as in [`trig`]. Once C grows, it would drown the eigenvalues that do not. Only the quotient
//! counts, so from then on each step first divides the pair by C + w·S, which leaves I − w·U and U.

use super::builder::Builder;
use super::expression::{Expression::Norm, Sum, variable};
use super::guards::Guards;
use super::routine::{Description, Routine, Statement};
use super::{plan, trig};
use crate::error::Error;
use crate::math::Tolerance;

/// ‖C − I‖ is below this for a normal matrix of up to 16 rows, while no eigenvalue has grown.
const MODERATE: f64 = 8.0;
/// The choices of w. Their poles lie apart, and at no simple multiple of π.
const WEIGHTS: [f64; 2] = [0.5, -0.375];
/// Above this ‖U‖ the second is tried.
const NEAR_POLE: f64 = 64.0;

pub fn lower(
    mut builder: Builder,
    is_hyperbolic: bool,
    tolerance: &Tolerance,
) -> Result<Routine, Error> {
    let rungs = plan::rungs("wave", tolerance, builder.scalar())?;
    let x = Guards::USUAL.moderate_argument(&mut builder);
    let y = builder.product("y", x, x);
    let [e, s] = trig::at_scaled_argument(&mut builder, &rungs, [x, y], is_hyperbolic);
    let quotient = |builder: &mut Builder, name, divisor: Sum| {
        let inverse = builder.inverse("inverse", divisor.plus(1.0, e).plus_identity(1.0));
        builder.product(name, inverse, s)
    };

    builder.paragraph("Undo each halving. Once the cosine has grown, divide the pair first.");
    builder.push(Statement::Start("growth", 0.0.into()));
    builder.repeat("undo_halving", |builder| {
        let has_grown = (Norm(e) + "growth").is(">", MODERATE);
        builder.when("divide", has_grown, |builder| {
            builder.push(Statement::Update("growth", (2.0 * MODERATE).into()));
            builder.push(Statement::Start("weight", WEIGHTS[0].into()));
            let u = quotient(builder, "u", Sum::of(WEIGHTS[0], s));
            builder.when("step_aside", Norm(u).is(">", NEAR_POLE), |builder| {
                let other = quotient(builder, "other", Sum::of(WEIGHTS[1], s));
                builder.when("take_other", Norm(other).is("<", Norm(u)), |builder| {
                    builder.push(Statement::Update("weight", WEIGHTS[1].into()));
                    builder.assign(u, other.into());
                });
            });
            builder.assign(s, u.into());
            builder.assign(e, Sum::of(-variable("weight"), u));
        });
        [trig::double, trig::double_hyperbolic][usize::from(is_hyperbolic)](builder, e, s);
    });
    let f = quotient(&mut builder, "f", Sum::default());
    Guards::USUAL.finite_result(&mut builder, f);
    let description = Description {
        value: ["tan(A)", "tanh(A)"][usize::from(is_hyperbolic)].to_owned(),
        ..Description::default()
    };
    Ok(builder.finish(&[("result", f)], description))
}
