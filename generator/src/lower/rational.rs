//! A fitted rational function, in its [form of resolvents](crate::scheme::resolvents).

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::fitted::in_range;
use super::guards::Guards;
use super::plain_text;
use super::routine::{ARGUMENT, Description, Failure, Routine, Statement};
use crate::error::Error;
use crate::math::Scalar;
use crate::scheme::Step;
use crate::scheme::fraction::RationalFit;
use crate::scheme::resolvents::Solving;
use rug::{Float, float::Round};

/// As in the runtime: the mean eigenvalue may grow to this, and the doublings stop where they would magnify
/// an error of ε beyond 1 over the second number.
const MOST_GROWTH: f64 = 16.0;
const SPARE: f64 = 16.0;
/// On a half-line the test resolves eigenvalues up to its shift over this many ε.
const RESOLVED: f64 = 512.0;

/// The output of the steps, in a new variable.
fn evaluate(builder: &mut Builder, form: &Solving, name: &str) -> Result<Matrix, Error> {
    for coefficient in form.scheme.coefficients() {
        in_range(builder, coefficient, "the coefficient")?;
    }
    let mut basis = vec![ARGUMENT];
    for (number, (step, &solves)) in (1..).zip(form.scheme.steps.iter().zip(&form.solves)) {
        let [left, right] = [&step.left, &step.right].map(|list| builder.sum(list, &basis));
        let name = &format!("{name}{number}");
        basis.push(
            match (solves, right.terms.is_empty(), right.identity.clone()) {
                (false, ..) => builder.product(name, left, right),
                (true, true, Some(weight)) => {
                    let inverse = builder.inverse(name, left);
                    builder.assign(inverse, Sum::of(weight, inverse));
                    inverse
                }
                (true, ..) => {
                    let inverse = builder.inverse("inverse", left);
                    builder.product(name, inverse, right)
                }
            },
        );
    }
    let output = builder.sum(&form.scheme.outputs[0], &basis);
    Ok(builder.combination(name, output))
}

/// Doubles the degree of a Chebyshev polynomial, which stays within 1 on the span. A vector could not
/// resolve the scales of a stiff matrix. Returns the most products.
fn test_argument(builder: &mut Builder, fit: &RationalFit) -> Result<usize, Error> {
    let (map, doublings) = fit.test_of_the_span();
    builder.paragraph(
        "An eigenvalue outside the domain makes the trace of a Chebyshev polynomial grow.",
    );
    if let Some(step) = map.scheme.steps.first() {
        let shift = builder.nearest(step.right[0].to_f64().abs() / RESOLVED);
        let is_resolved = (variable("norm_a") * Limit::Epsilon).is("<=", shift);
        builder.push(Statement::Require(is_resolved, Failure::OutsideDomain));
    }
    let test = evaluate(builder, &map, "test")?;
    // A domain far from 0 magnifies rounding errors before the first doubling does.
    let gain = builder.nearest(SPARE * (1.0 + map.scheme.outputs[0][0].to_f64().abs()));
    builder.push(Statement::Start(
        "room",
        Expression::from(1.0) / (Expression::from(gain) * Limit::Epsilon),
    ));
    builder.iterate(
        "double_degree",
        ("room", 1.0, doublings as usize),
        |builder| {
            let square = builder.product("square", test, test);
            builder.assign(test, Sum::of(2.0, square).plus_identity(-1.0));
            builder.push(Statement::Update("room", variable("room") * 0.25));
        },
    );
    let stays = Expression::Mean(test).call("abs").is("<=", MOST_GROWTH);
    builder.push(Statement::Require(stays, Failure::OutsideDomain));
    Ok(doublings as usize)
}

pub fn lower(
    mut builder: Builder,
    fit: &RationalFit,
    tests_domain: bool,
) -> Result<Routine, Error> {
    Guards::USUAL.finite_argument(&mut builder);
    let test = tests_domain
        .then(|| test_argument(&mut builder, fit))
        .transpose()?;
    builder.paragraph(
        "A product of factors, each for one or two poles, in resolvents at real shifts.",
    );
    let form = fit.form();
    let f = evaluate(&mut builder, &form, "r")?;
    Guards::USUAL.finite_result(&mut builder, f);

    let rounding = match builder.scalar() {
        Scalar::F32 => fit.sampled_rounding(0.0_f32),
        Scalar::F64 => fit.sampled_rounding(0.0_f64),
    };
    let is_resolvent = |step: &&Step<Float>| step.right[1..].iter().all(Float::is_zero);
    let products = form.solves.len() - form.scheme.steps.iter().filter(is_resolvent).count();
    let inverses = form.solves.iter().filter(|&&solves| solves).count();
    let description = Description {
        value: format!(
            "a rational function of A with {} poles, for f(x) = {}",
            fit.fraction.order(),
            plain_text(&fit.function)
        ),
        bound: format!(
            "By the scheme's file, the {} error in the 2-norm is at most {} in exact arithmetic, if A is Hermitian \
             and its eigenvalues lie in [{}]. {} Rounding in {} adds {rounding:.1e} on samples of diagonal \
             matrices, and a full one loses more.",
            if fit.relative { "relative" } else { "absolute" },
            fit.error.to_string_radix_round(10, Some(3), Round::Up),
            fit.span
                .texts
                .each_ref()
                .map(|text| plain_text(text))
                .join(", "),
            if tests_domain {
                "The code tests the eigenvalues."
            } else {
                "The code does not test that."
            },
            builder.scalar().name(),
        ),
        products: [products; 2],
        further_products: format!("{inverses} inverses")
            + &test.map_or(String::new(), |most| {
                format!(", and up to {most} products to test the domain")
            }),
        outside: None,
    };
    Ok(builder.finish(&[("result", f)], description))
}
