//! F = exp(A) and W = ∫ exp(sA)·Q·exp(sAᴴ) ds over s from 0 to 1, by doubling both (Van Loan 1978).
//!
//! At a short time h, W is h·Σ L^k(Q)/(k + 1)! for L(T) = hA·T + T·hAᴴ. Each squaring of F then comes
//! with W ← W + F·W·Fᴴ. Every term is formed as P + Pᴴ, so W is exactly Hermitian. An entry of W is made
//! of two walks in the graph of A, and h is short enough for the longest.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::guards::{Guards, HARMLESS_NORM, Yardstick};
use super::routine::{Description, Failure, Map, Routine, SCALE, Statement};
use super::{exp, plan};
use crate::error::Error;
use crate::math::Tolerance;

/// Q may differ from its adjoint by this many ε·‖Q‖, as a product B·Bᴴ does.
const ROUNDINGS: f64 = 64.0;
/// The length of a walk at the short time. It keeps ‖L‖ ≤ 1, and lies within θ at every tolerance.
const SHORT_WALK: f64 = 0.5;

/// P + Pᴴ. A weighted sum could be fused, and then round an entry and its mirror image differently.
fn with_adjoint(builder: &mut Builder, product: Matrix) -> Matrix {
    let mirror = builder.image("mirror", Map::Adjoint, product);
    builder.combination("both", Sum::from(product).plus(1.0, mirror))
}

/// Tests Q, and returns its Hermitian part.
fn noise(builder: &mut Builder, q: Matrix) -> Matrix {
    builder.paragraph("q must be Hermitian, but for rounding.");
    builder.define("norm_q", Expression::Norm(q));
    let is_finite = variable("norm_q").is("<=", Limit::Largest);
    builder.push(Statement::Require(is_finite, Failure::NotFinite));
    let mirror = builder.image("mirror", Map::Adjoint, q);
    let skew = builder.combination("skew", Sum::from(q).plus(-1.0, mirror));
    let allowed = Expression::from(ROUNDINGS) * Limit::Epsilon * "norm_q";
    let is_hermitian = Expression::Norm(skew).is("<=", allowed);
    builder.push(Statement::Require(is_hermitian, Failure::OutsideDomain));
    builder.combination("noise", Sum::of(0.5, q).plus(0.5, mirror))
}

pub fn lower(mut builder: Builder, tolerance: &Tolerance) -> Result<Routine, Error> {
    let rungs = plan::rungs("exp", tolerance, builder.scalar())?;
    let rung = &rungs[rungs.len() - 1];
    let q = builder.argument("q");
    let x = Guards::USUAL.moderate_argument(&mut builder);
    let noise = noise(&mut builder, q);

    builder.paragraph("Halve the time until the walks in the graph of x are short.");
    builder.least_reach = Some(SHORT_WALK);
    builder.push(Statement::Halve {
        size: Expression::WalkLength(x),
        limit: SHORT_WALK,
        bits: 1,
    });
    builder.assign(x, Sum::of(SCALE, x));
    builder.assign(noise, Sum::of(SCALE, noise));

    // With this many terms the rest is below 2/(terms + 1)!.
    let (mut terms, mut rest) = (1_usize, 1.0);
    while rest > tolerance.to_f64() {
        terms += 1;
        rest /= (terms + 1) as f64;
    }
    builder.paragraph("Horner's rule sums the series of w at that time.");
    let w = builder.combination("w", noise.into());
    builder.push(Statement::Start("order", (terms as f64).into()));
    builder.iterate("add_term", ("order", 1.0, terms), |builder| {
        let product = builder.product("product", x, w);
        let both = with_adjoint(builder, product);
        builder.define("weight", Expression::from(1.0) / "order");
        builder.assign(w, Sum::of("weight", both).plus(1.0, noise));
        builder.push(Statement::Update("order", variable("order") - 1.0));
    });

    builder.paragraph(format!("e = exp(x) - I, by the scheme {}.", rung.name()));
    let (x2, e) = (builder.product("x2", x, x), builder.matrix("e"));
    builder.scheme(&rung.scheme, &[x, x2], &[e]);

    builder.paragraph("Double the time: w gains f w f^H, and f = e + offset is squared.");
    let offset = exp::offset(&mut builder);
    builder.repeat("undo_halving", |builder| {
        let power = builder.combination("power", Sum::from(e).plus(1.0, offset));
        let half = builder.product("moved", power, w);
        let mirror = builder.image("mirror", Map::Adjoint, half);
        let product = builder.product("product", power, mirror);
        let both = with_adjoint(builder, product);
        builder.assign(w, Sum::of(0.5, both).plus(1.0, w));
        exp::square(builder, e, offset);
    });
    let f = builder.combination("f", Sum::from(e).plus(1.0, offset));

    Guards::USUAL.finite_result(&mut builder, w);
    Guards::USUAL.sound_result(&mut builder, f, Yardstick::Itself);
    let description = Description {
        value: "exp(A), and the integral of exp(sA) Q exp(sA^H) over s from 0 to 1. For a time t, \
                pass t A and t Q"
            .to_owned(),
        bound: format!(
            "Without rounding, the exponential belongs to A + E with norm(E) <= {0:e} * norm(A). At \
             the shortest time h, no entry of the integral is off by more than {0:e} * h * max|Q|.",
            tolerance.to_f64()
        ),
        products: [rung.scheme.steps.len() + terms - 1; 2],
        further_products: format!(
            "3 more for each halving, and 2 to check the result if norm(A) > {HARMLESS_NORM}"
        ),
        outside: Some("Q is not Hermitian"),
    };
    Ok(builder.finish(&[("transition", f), ("integral", w)], description))
}
