//! cos √A and sin √A / √A, with no square root.
//!
//! With E = cos √Y − I, S = sin √Y / √Y and T = Y·S, the step from Y to 4Y is E ← 2E + E² − S·T,
//! S ← (E + I)·S and T ← 4T·(E + I). In this order of the factors a rounding error that returns to E
//! has met only S·T, which is bounded.

use super::builder::Builder;
use super::expression::Sum;
use super::guards::{Guards, HARMLESS_NORM, Yardstick};
use super::routine::{Description, Routine};
use super::{plan, trig};
use crate::error::Error;
use crate::math::Tolerance;

pub fn lower(mut builder: Builder, tolerance: &Tolerance) -> Result<Routine, Error> {
    let rungs = plan::rungs("wave", tolerance, builder.scalar())?;
    let argument = Guards::USUAL.moderate_argument(&mut builder);
    let y = builder.combination("y", argument.into());
    let [e, q] = trig::at_scaled_square(&mut builder, &rungs, y, false);

    builder.paragraph("Undo each halving of the angle, with s = q + I and t = y s.");
    let s = builder.combination("s", Sum::from(q).plus_identity(1.0));
    let t = builder.product("t", y, s);
    builder.repeat("undo_halving", |builder| {
        let (st, es) = (builder.product("st", s, t), builder.product("es", e, s));
        builder.assign(s, Sum::from(es).plus(1.0, s));
        let te = builder.product("te", t, e);
        builder.assign(t, Sum::of(4.0, te).plus(4.0, t));
        let e2 = builder.product("e2", e, e);
        builder.assign(e, Sum::from(e2).plus(-1.0, st).plus(2.0, e));
    });
    let f = builder.combination("f", Sum::from(e).plus_identity(1.0));

    Guards::USUAL.finite_result(&mut builder, s);
    Guards::USUAL.sound_result(&mut builder, f, Yardstick::OfRoot);
    let description = Description {
        value: "cos(sqrt(A)) and sin(sqrt(A))/sqrt(A). For a time t, pass t^2 A and multiply the \
                second by t"
            .to_owned(),
        bound: format!(
            "Without rounding, both are within {:e} * max(1, norm(Y) / theta) at the scaled argument \
             Y. Undoing a halving of the angle doubles that error.",
            tolerance.to_f64()
        ),
        products: plan::products(&rungs, 1),
        further_products: format!(
            "4 more for each halving, and 2 to check the result if norm(A) > {HARMLESS_NORM}"
        ),
        outside: None,
    };
    Ok(builder.finish(&[("cosine", f), ("sinc", s)], description))
}
