//! exp and expm1 by scaling and squaring.
//!
//! The scheme gives E = exp(X/2^s) − I, and the squarings keep that form for each diagonal entry
//! until it decays. So a small X keeps its digits, and so does a decayed entry.

use super::builder::Builder;
use super::expression::{Matrix, Sum, variable};
use super::guards::{Guards, Yardstick};
use super::plan::{self, SHIFT, SquareNorm};
use super::remainder;
use super::routine::{Description, Map, Routine, Statement};
use crate::error::Error;
use crate::math::Tolerance;

/// A shift must leave at most this share of ‖A²‖, which is 0.7 of its root.
const REMAINING_SQUARE: f64 = 0.5;
/// The schemes of loose tolerances reach beyond this θ. Far to the left their value is a small sum
/// of large terms, so their scaling brings the mean eigenvalue above minus the second number.
const WIDE_THETA: f64 = 3.0;
const DEEPEST_MEAN: f64 = 1.25;

/// The diagonal matrix that makes a power of the exponential when it is added to E.
pub fn offset(builder: &mut Builder) -> Matrix {
    builder.combination("offset", Sum::default().plus_identity(1.0))
}

pub fn square(builder: &mut Builder, e: Matrix, offset: Matrix) {
    let scratch = builder.matrix("scratch");
    builder.push(Statement::Square { e, offset, scratch });
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exp {
    Plain,
    MinusOne,
    /// Of −i times the argument.
    Unitary,
}

/// `size` is that of the arrays, if the routine is compiled for one.
pub fn lower(
    mut builder: Builder,
    kind: Exp,
    tolerance: &Tolerance,
    size: Option<usize>,
) -> Result<Routine, Error> {
    let (minus_one, scalar) = (kind == Exp::MinusOne, builder.scalar());
    builder.is_complex |= kind == Exp::Unitary;
    // The characteristic polynomial is a list of real scalars, which have no derivative here.
    let is_plain = !builder.is_complex && !builder.is_differentiated;
    let small = size.filter(|n| is_plain && remainder::SIZES.contains(n));
    let guards = small.map_or(Guards::USUAL, |n| Guards::quick(n, scalar));
    let guards = guards.balancing(&builder);
    let mut x = guards.moderate_argument(&mut builder);
    if kind == Exp::Unitary {
        x = builder.image("turned", Map::Turn, x);
    }
    let x2 = plan::shifted(&mut builder, x, "x2", REMAINING_SQUARE, true);
    let powers = ([x, x2], SquareNorm::AfterShift(x2));
    let (e, products) = if let Some(n) = small {
        let e = remainder::at_scaled_argument(&mut builder, n, powers, tolerance)?;
        (e, [n - 1; 2])
    } else {
        let rungs = plan::rungs("exp", tolerance, scalar)?;
        let is_wide = rungs.iter().any(|rung| rung.theta() > WIDE_THETA);
        let (deepest, output) = (is_wide.then_some(DEEPEST_MEAN), ("e", "exp(x) - I"));
        let e = plan::at_scaled_argument(
            &mut builder,
            (&rungs, plan::Bound::Backward, tolerance),
            powers,
            deepest,
            output,
        );
        (e, plan::products(&rungs, 0))
    };

    builder.paragraph("Square e + offset once for each halving.");
    let offset = offset(&mut builder);
    builder.repeat("undo_halving", |builder| square(builder, e, offset));
    if minus_one {
        builder.comment("Taking I from the offset is exact. After a shift that has to wait.");
        builder.when("subtract_one", variable(SHIFT).is("==", 0.0), |builder| {
            builder.assign(offset, Sum::from(offset).plus_identity(-1.0));
        });
    }
    let f = builder.combination("f", Sum::from(e).plus(1.0, offset));

    builder
        .paragraph("exp(shift) may leave the range where f does not, and then goes in two parts.");
    builder.when("undo_shift", variable(SHIFT).is("!=", 0.0), |builder| {
        let is_large = variable(SHIFT).call("abs").is(">", "safe");
        let parts = [variable(SHIFT) * 0.5, 0.0.into()];
        builder.push(Statement::Pick("part", vec![is_large], parts));
        builder.define("first", variable("part").call("exp"));
        builder.define("second", (variable(SHIFT) - "part").call("exp"));
        builder.assign(f, Sum::of("first", f));
        let mut last = Sum::of("second", f);
        last.identity = minus_one.then_some((-1.0).into());
        builder.assign(f, last);
    });

    let (value, yardstick) = match kind {
        Exp::Plain => ("exp(A)", Yardstick::Itself),
        Exp::MinusOne => ("exp(A) - I", Yardstick::AtLeastOne),
        Exp::Unitary => (
            "exp(-iA), which is unitary for a Hermitian A",
            Yardstick::Itself,
        ),
    };
    guards.sound_result(&mut builder, f, yardstick);
    let description = Description {
        value: value.to_owned(),
        bound: format!(
            "Without rounding, the result belongs to A + E with norm(E) <= {:e} * norm(X), where \
             X is A after its shift, and after any change of units.",
            tolerance.to_f64()
        ),
        products,
        further_products: format!(
            "1 more for each halving, 1 for a shift, and 2 to check the result if norm(A) > {}",
            guards.harmless_norm
        ),
        outside: None,
    };
    Ok(builder.finish(&[("result", f)], description))
}
