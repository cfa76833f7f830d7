//! The tests that a matrix lies in the domain of a fitted scheme.
//!
//! Each asks whether the eigenvalues of some matrix lie in a disc or an interval. A power of a
//! disc's variable, or a Chebyshev polynomial of an interval's, is at most 1 there and grows fast
//! outside. It is applied to one vector, so a normal matrix that lies inside is never refused.
//!
//! A plain scheme tests its argument at twice its own degree. Beyond the domain its error then grows
//! about as the root of the test's polynomial, which makes up for a vector that holds little of the
//! eigenvector. A composition has far too high a degree for that, so it tests its result.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::routine::{ARGUMENT, Failure, Product, Statement};
use crate::math::{FloatType, Region, Scalar};
use crate::scheme::program::{Iteration, Program, binary_power};
use crate::scheme::{Step, expansion};
use rug::{Float, float::Round};

/// The vector may grow by this factor. A numerical range within the disc allows 2.
const MOST_GROWTH: f64 = 3.0;
/// At this power an eigenvalue at twice the radius outgrows the limit 20,000 times.
const POWER: usize = 16;
/// A scheme's degree counts as no less and no more than these. No fit reaches the second.
const DEGREES: [usize; 2] = [16, 512];
/// Terms of this size leave a rounding error that the test of the highest degree cannot see, even in `f32`.
const MOST_CANCELLATION: f64 = 64.0;
/// A residual may exceed its bound by this many ε: in a type of 16 bits, whose sums are taken in `f32`, and
/// in any other.
pub const ROUNDINGS: [f64; 2] = [2.0, 256.0];
/// An inverse root's residual is a product of matrices near I, which rounds far less. It gets the first of
/// these, and the second for each row, until that is as many.
const ROUNDINGS_OF_A_ROOT: [f64; 2] = [8.0, 0.25];
/// A norm that exceeds the upper end by no more than this share is scaled to it. That moves the lower end
/// by as much, and the error there by under 1%.
const MARGIN: f64 = 1.0 / 4096.0;
/// The scalar by which the inverse root of the scaled argument is multiplied.
pub const ROOT_OF_SCALE: &str = "root_of_scale";

/// Whether the scheme's file says enough for a test.
pub fn can_test(program: &Program) -> bool {
    program.domain.is_some() && (program.composition.is_none() || program.error.is_some())
}

fn require(builder: &mut Builder, name: &str, growth: Expression) {
    builder.define(name, growth);
    let stays = variable(name).is("<=", MOST_GROWTH * MOST_GROWTH);
    builder.push(Statement::Require(stays, Failure::OutsideDomain));
}

fn in_disc(
    builder: &mut Builder,
    name: &str,
    x: Matrix,
    center: f64,
    radius: Expression,
    degree: usize,
) {
    let scalars = [center.into(), Expression::from(1.0) / radius, 0.0.into()];
    require(builder, name, Expression::Growth(x, scalars.into(), degree));
}

fn chebyshev(builder: &Builder, x: Matrix, [low, high]: [f64; 2], degree: usize) -> Expression {
    let scalars = [(low + high) / 2.0, 4.0 / (high - low), 1.0];
    Expression::Growth(
        x,
        scalars.map(|value| builder.nearest(value).into()).into(),
        degree,
    )
}

fn in_interval(builder: &mut Builder, name: &str, x: Matrix, ends: [f64; 2], degree: usize) {
    require(builder, name, chebyshev(builder, x, ends, degree));
}

fn ends(region: &Region) -> [f64; 2] {
    match region {
        Region::Interval(low, high) => [low.to_f64(), high.to_f64()],
        Region::Disc(radius) => [0.0, radius.to_f64()],
    }
}

/// The file's bound with rounding, if it holds in the type of the code.
pub fn stated_error(program: &Program, scalar: Scalar) -> Option<&Float> {
    let is_narrow = program
        .scalar
        .is_some_and(|fitted| fitted != FloatType::F64);
    (program.error_in_type.as_ref()).filter(|_| scalar == Scalar::F64 || is_narrow)
}

/// The argument of a sign or an inverse root, scaled so that its norm is the upper end of the interval. The
/// norm may be far above the spectrum, so a matrix that seems to lie in the interval stays as it is.
pub fn scaled_argument(
    builder: &mut Builder,
    program: &Program,
    iteration: Iteration,
) -> Option<Matrix> {
    let Region::Interval(_, high) = program.domain.as_ref()?.region() else {
        return None;
    };
    let high = builder.rounded(&Float::with_val(128, high), Round::Zero);
    builder.paragraph(
        "Scale the norm to the upper end, unless that could take eigenvalues out at the lower one.",
    );
    // Chebyshev's polynomial of the interval that ends at `high` lets no vector grow if no eigenvalue is above.
    let low = if iteration == Iteration::Sign {
        -high
    } else {
        0.0
    };
    let is_large = variable("norm_a").is(">", builder.nearest(high * (1.0 + MARGIN)));
    let probe = builder.apart(|builder| {
        builder.define("beyond", chebyshev(builder, ARGUMENT, [low, high], POWER));
        builder.pick(
            "moved",
            variable("beyond").is("<=", 1.0 + MARGIN),
            [0.0.into(), "norm_a".into()],
        );
    });
    builder.push(Statement::Provided(
        "extent",
        is_large,
        probe,
        ["moved".into(), "norm_a".into()],
    ));
    let degree = if let Iteration::InverseRoot(degree) = iteration {
        degree
    } else {
        1
    };
    // The roundings of the power below must not carry an eigenvalue past the end.
    let margin =
        Expression::from(1.0) + Expression::from(2.0 * degree as f64 + 2.0) * Limit::Epsilon;
    let is_moved = variable("extent").is(">", Limit::SmallestNormal);
    builder.pick(
        "ratio",
        is_moved,
        [
            Expression::from(high) / margin / "extent",
            Expression::from(1.0),
        ],
    );
    if degree == 1 {
        if iteration != Iteration::Sign {
            builder.define(ROOT_OF_SCALE, "ratio".into());
        }
        return Some(builder.combination("x", Sum::of("ratio", ARGUMENT)));
    }
    let power = |name: &str| binary_power(&variable(name), degree, |left, right| left * right);
    builder.comment(
        "A step of Newton's method gives the root the digits that the logarithm has lost.",
    );
    builder.define(
        "rough",
        (variable("ratio").call("log") / degree as f64).call("exp"),
    );
    let step = (variable("ratio") / power("rough") - 1.0) / degree as f64;
    builder.define(ROOT_OF_SCALE, variable("rough") + variable("rough") * step);
    builder.define("factor", power(ROOT_OF_SCALE));
    Some(builder.combination("x", Sum::of("factor", ARGUMENT)))
}

/// The interval's Chebyshev polynomial of degree 2, over I, X and the scheme's first product, unless it cancels.
fn second_chebyshev(step: &Step<Float>, [low, high]: [f64; 2]) -> Option<[f64; 3]> {
    let [[l0, l1], [r0, r1]] =
        [&step.left, &step.right].map(|list| [0, 1].map(|k| list[k].to_f64()));
    let (center, bend) = (low.midpoint(high), 8.0 / ((high - low) * (high - low)));
    let product = bend / (l1 * r1);
    let list = [
        bend * center * center - 1.0 - product * l0 * r0,
        -2.0 * bend * center - product * (l0 * r1 + l1 * r0),
        product,
    ];
    let reach = low.abs().max(high.abs());
    let sizes = [
        1.0,
        reach,
        (l0.abs() + l1.abs() * reach) * (r0.abs() + r1.abs() * reach),
    ];
    let terms: f64 = list.iter().zip(sizes).map(|(c, size)| c.abs() * size).sum();
    let is_in_range = |c: &f64| *c == 0.0 || (*c as f32).is_normal();
    (terms <= MOST_CANCELLATION && list.iter().all(is_in_range)).then_some(list)
}

/// The test of a plain scheme. Returns the argument, with the scheme's first product if it has formed that.
pub fn test_argument(builder: &mut Builder, program: &Program) -> Vec<Matrix> {
    let mut known = vec![ARGUMENT];
    let Some(region) = program.domain.as_ref().map(|domain| domain.region()) else {
        return known;
    };
    builder.paragraph("An eigenvalue outside the domain makes a vector grow.");
    let degree = 2 * expansion::degree(&program.scheme).clamp(DEGREES[0], DEGREES[1]);
    let [low, high] = ends(region);
    // A sign that was certified without stages has the moduli of its eigenvalues in the interval.
    let is_sign = program.function.as_deref() == Some(Iteration::Sign.name());
    match region {
        Region::Disc(_) => {
            let radius = builder.nearest(high).into();
            in_disc(builder, "grown", ARGUMENT, 0.0, radius, degree);
        }
        Region::Interval(..) if is_sign => {
            let square = builder.product("a2", ARGUMENT, ARGUMENT);
            in_interval(builder, "grown", square, [low * low, high * high], degree);
        }
        Region::Interval(..) => {
            let first = program
                .scheme
                .steps
                .first()
                .filter(|_| builder.narrow_bits.is_none());
            let Some((step, list)) =
                first.and_then(|step| Some((step, second_chebyshev(step, [low, high])?)))
            else {
                in_interval(builder, "grown", ARGUMENT, [low, high], degree);
                return known;
            };
            builder.comment("With the first product, each step on the vector adds two degrees.");
            let [left, right] = [&step.left, &step.right].map(|list| builder.sum(list, &known));
            known.push(builder.product("p1", left, right));
            let sum = builder.sum(&list.map(|c| Float::with_val(53, c)), &known);
            let doubled = builder.combination("chebyshev", sum);
            in_interval(builder, "grown", doubled, [-1.0, 1.0], degree / 2);
        }
    }
    known
}

/// The test of a composition's result `f` for `x`. `unit` is the matrix that the stages bring near I: the
/// Gram matrix or the square of `f`, or A·Z^P. `may_exceed` is false if the argument was scaled to
/// lie below the upper end.
pub fn test_result(
    builder: &mut Builder,
    (program, iteration): (&Program, Iteration),
    [x, f, unit]: [Matrix; 3],
    may_exceed: bool,
) {
    let stated = stated_error(program, builder.scalar());
    let (Some(domain), Some(error)) = (&program.domain, stated.or(program.error.as_ref())) else {
        return;
    };
    let ([low, high], error) = (ends(domain.region()), error.to_f64());
    let (power, error) = match iteration {
        Iteration::InverseRoot(degree) if program.relative => (degree as f64, error),
        // The absolute bound is the relative one times the largest value.
        Iteration::InverseRoot(degree) => (degree as f64, error * low.powf(1.0 / degree as f64)),
        _ => (2.0, error),
    };
    let mut roundings = Expression::from(ROUNDINGS[usize::from(builder.narrow_bits.is_none())]);
    if let (Iteration::InverseRoot(_), Some(_), None) = (iteration, stated, builder.narrow_bits) {
        let [least, each] = ROUNDINGS_OF_A_ROOT;
        builder.define("by_size", Expression::WalkLength(unit) * each + least);
        let is_less = variable("by_size").is("<", roundings.clone());
        builder.pick("roundings", is_less, ["by_size".into(), roundings]);
        roundings = variable("roundings");
    }
    // Few digits keep the file independent of the machine's libm.
    let short = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    let spread = builder.nearest(short((power * error.ln_1p()).exp_m1()));
    let radius = Expression::from(spread) + roundings * Limit::Epsilon;
    in_disc(builder, "grown", unit, 1.0, radius, POWER);
    if !may_exceed {
        return;
    }

    builder.paragraph("Beyond the upper end a stage may flip a sign, which that test cannot see.");
    if let Iteration::InverseRoot(_) = iteration {
        // A·Z has the eigenvalues x^(1 − 1/P), and a flipped one lies as far to the left.
        let image = builder.product("image", x, f);
        let top = short(high.powf(1.0 - 1.0 / power) * (1.0 + error));
        return in_interval(
            builder,
            "flipped",
            image,
            [-top / 16.0, top * 1.0625],
            POWER,
        );
    }
    // F − A/high has singular values up to 1 + error, and a flipped one is 2 − error or more.
    let weight = builder.nearest(-1.0 / high);
    let gap = builder.combination("gap", Sum::from(f).plus(weight, x));
    let radius = 1.125 * (1.0 + error);
    if iteration == Iteration::Sign {
        let radius = builder.nearest(radius).into();
        return in_disc(builder, "flipped", gap, 0.0, radius, 2 * POWER);
    }
    builder.make_rectangular(gap);
    let gram = builder.matrix("y");
    builder.push(Statement::Multiply(Product::Gram, gram, [gap, gap]));
    let radius = builder.nearest(radius * radius).into();
    in_disc(builder, "flipped", gram, 0.0, radius, POWER);
}
