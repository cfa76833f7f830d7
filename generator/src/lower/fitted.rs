//! A fitted or stored scheme: its steps as they stand, or the stages of its composition.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum};
use super::guards::Guards;
use super::routine::{ARGUMENT, Description, Product, Routine, Statement};
use super::{domain, plain_text};
use crate::error::Error;
use crate::math::{FloatType, Region, Scalar};
use crate::scheme::program::{Composition, Iteration, Program, binary_power};
use rug::{Float, float::Round};

/// Rounding may leave the normalised matrix this many ε too long, and steep stages magnify any excess.
const NORMALISING_ROUNDINGS: f64 = 2.0;
/// Scaled by the Frobenius norm, at most (B/A)² singular values can lie in [A, B]. This is the least B/A.
const NARROWEST: u32 = 10;

fn malformed(reason: String) -> Error {
    let what = "scheme";
    Error::Malformed { what, reason }
}

/// What the code does besides the scheme's steps.
#[derive(Clone, Copy)]
pub struct Care {
    /// A composition first scales its argument into its domain.
    pub normalises: bool,
    /// The code refuses a matrix outside the domain, if the scheme's file states one.
    pub tests_domain: bool,
}

pub fn lower(mut builder: Builder, program: &Program, mut care: Care) -> Result<Routine, Error> {
    let scalar = builder.scalar();
    care.tests_domain &= domain::can_test(program);
    if program.composition.is_none() && program.function.as_deref() == Some(Iteration::Polar.name())
    {
        return Err(malformed(
            "a polar factor needs stages, to know where the transposes go; give it as triples a, b, c".into(),
        ));
    }
    if builder.is_differentiated && program.composition.is_some() {
        let reason = "a composition has no --derivative, as its error swings so fast that the slope may have no digit";
        return Err(Error::Malformed {
            what: "request",
            reason: reason.into(),
        });
    }
    builder.narrow_bits = program
        .scalar
        .map(|fitted| fitted.bits())
        .filter(|&bits| bits < f32::MANTISSA_DIGITS);
    for coefficient in program.scheme.coefficients() {
        in_range(&builder, coefficient, "the coefficient")?;
    }
    Guards::USUAL.finite_argument(&mut builder);
    let result = match &program.composition {
        None => {
            let known = match care.tests_domain {
                true => domain::test_argument(&mut builder, program),
                false => vec![ARGUMENT],
            };
            builder
                .paragraph("Each step multiplies two combinations of I, a and earlier products.");
            let f = builder.matrix("f");
            builder.scheme(&program.scheme, &known, &[f]);
            f
        }
        Some(composition) => composed(&mut builder, (program, composition), care)?,
    };
    builder.paragraph("Outside its domain the polynomial grows fast.");
    Guards::USUAL.finite_result(&mut builder, result);
    let steps = program.scheme.steps.len();
    let further_products = match builder.products().saturating_sub(steps) {
        _ if !care.tests_domain => String::new(),
        0 => "and products with a vector to test the domain".to_owned(),
        more => format!("and to test the domain {more} more, and products with a vector"),
    };
    let description = Description {
        value: value(program),
        bound: bound(program, scalar, care),
        products: [steps; 2],
        further_products,
        outside: None,
    };
    Ok(builder.finish(&[("result", result)], description))
}

/// The stages of a composition, and the test of their result.
fn composed(
    builder: &mut Builder,
    (program, composition): (&Program, &Composition),
    care: Care,
) -> Result<Matrix, Error> {
    let iteration = composition.iteration;
    let is_scaled = iteration == Iteration::Polar && care.normalises;
    let scaled = (care.normalises && iteration != Iteration::Polar)
        .then(|| domain::scaled_argument(builder, program, iteration))
        .flatten();
    let x = scaled.unwrap_or(ARGUMENT);
    let (f, unit) = if let Iteration::InverseRoot(degree) = iteration {
        inverse_root(builder, (composition, degree), x, care.tests_domain)
    } else {
        let (square, x) = match iteration {
            Iteration::Sign => (Product::Plain, x),
            _ if is_scaled => (Product::Gram, normalised(builder, program)?),
            _ => {
                builder.make_rectangular(ARGUMENT);
                (Product::Gram, ARGUMENT)
            }
        };
        let f = odd_stages(builder, composition, x);
        if !care.tests_domain {
            return Ok(f);
        }
        builder.paragraph("One more y shows how far the stages have come.");
        let y = builder.matrix("y");
        builder.push(Statement::Multiply(square, y, [f, f]));
        (f, y)
    };
    if care.tests_domain {
        builder
            .comment("Within the domain that is as near I as the bound says, and no vector grows.");
        domain::test_result(builder, (program, iteration), [x, f, unit], !is_scaled);
    }
    if let (Some(_), Iteration::InverseRoot(_)) = (scaled, iteration) {
        builder.assign(f, Sum::of(domain::ROOT_OF_SCALE, f));
    }
    Ok(f)
}

/// Refuses a number that the type would turn into infinity, or rob of its digits.
pub(super) fn in_range(builder: &Builder, number: &Float, what: &str) -> Result<(), Error> {
    let scalar = builder.scalar();
    let rounded = builder.rounded(number, Round::Nearest);
    let is_normal = match scalar {
        Scalar::F32 => (rounded as f32).is_normal(),
        Scalar::F64 => rounded.is_normal(),
    };
    if is_normal || *number == rounded {
        return Ok(());
    }
    let (number, name) = (number.to_string_radix(10, Some(3)), scalar.name());
    Err(malformed(format!(
        "{what} {number} is outside the range of {name}"
    )))
}

/// The argument, scaled so that no singular value exceeds the end of the interval.
fn normalised(builder: &mut Builder, program: &Program) -> Result<Matrix, Error> {
    // Published coefficients come with no interval, and are meant for singular values up to 1.
    let high = match program.domain.as_ref().map(|domain| domain.region()) {
        Some(Region::Interval(_, high) | Region::Disc(high)) => Float::with_val(128, high),
        None => Float::with_val(128, 1),
    };
    if high <= 0 {
        return Err(malformed(
            "the interval of the singular values must end above 0".into(),
        ));
    }
    if let Some(Region::Interval(low, _)) = program.domain.as_ref().map(|domain| domain.region())
        && high.clone() / NARROWEST < *low
    {
        return Err(Error::Malformed {
            what: "request",
            reason: "the interval is so narrow that scaling by the Frobenius norm would take most \
                     matrices out of it; give --unscaled, or fit a wider one"
                .into(),
        });
    }
    in_range(builder, &high, "the interval's end")?;
    builder.paragraph("No singular value exceeds the Frobenius norm. The margin is for rounding.");
    let margin = Expression::from(1.0) + Expression::from(NORMALISING_ROUNDINGS) * Limit::Epsilon;
    let norm = Expression::from(builder.rounded(&high, Round::Zero)) / margin;
    let x = builder.matrix("x");
    builder.push(Statement::Normalise(x, norm));
    builder.make_rectangular(ARGUMENT);
    builder.make_rectangular(x);
    Ok(x)
}

/// X ← X·q(X²) for each stage, or for the polar factor X ← X·q(XᴴX).
fn odd_stages(builder: &mut Builder, composition: &Composition, mut x: Matrix) -> Matrix {
    let is_polar = composition.iteration == Iteration::Polar;
    let (square, product, meaning) = match is_polar {
        true => (
            Product::Gram,
            Product::Rectangular,
            "the smaller Gram matrix",
        ),
        false => (Product::Plain, Product::Plain, "the square"),
    };
    for (number, stage) in (1..).zip(&composition.stages) {
        builder.paragraph(format!(
            "Stage {number} multiplies by a polynomial q in {meaning} y."
        ));
        let [y, q] = ["y", "q"].map(|name| builder.matrix(name));
        builder.push(Statement::Multiply(square, y, [x, x]));
        builder.scheme(stage, &[y], &[q]);
        let next = builder.matrix("x");
        builder.push(Statement::Multiply(product, next, [x, q]));
        if is_polar {
            builder.make_rectangular(next);
        }
        x = next;
    }
    x
}

/// The coupled iteration, in which M = A·Z^P tends to I. Returns Z and M, which lags by a stage
/// unless `needs_m`.
fn inverse_root(
    builder: &mut Builder,
    (composition, degree): (&Composition, usize),
    x: Matrix,
    needs_m: bool,
) -> (Matrix, Matrix) {
    let (mut m, mut root) = (x, None);
    for (number, stage) in (1..).zip(&composition.stages) {
        builder.paragraph(match root {
            None => format!("Stage 1 takes a polynomial z in a, so that m = a z^{degree} nears I."),
            Some(_) => format!("Stage {number} multiplies z by a polynomial q in m."),
        });
        let q = builder.matrix(if root.is_none() { "z" } else { "q" });
        builder.scheme(stage, &[m], &[q]);
        root = Some(root.map_or(q, |root| builder.product("z", root, q)));
        if needs_m || number < composition.stages.len() {
            let power = binary_power(&q, degree, |left, right| {
                builder.product("power", left, right)
            });
            m = builder.product("m", m, power);
        }
    }
    (root.unwrap_or(m), m)
}

fn iteration(program: &Program) -> Option<Iteration> {
    Some(program.composition.as_ref()?.iteration)
}

fn value(program: &Program) -> String {
    match (iteration(program), &program.function) {
        (Some(Iteration::Polar), _) => "the polar factor U V^H of A = U S V^H".to_owned(),
        (Some(Iteration::Sign), _) => "sign(A)".to_owned(),
        (Some(Iteration::InverseRoot(degree)), _) => format!("A^(-1/{degree})"),
        (None, Some(function)) => format!("a polynomial in A for f(x) = {}", plain_text(function)),
        (None, None) if program.scheme.outputs.len() > 1 => {
            "the first of the scheme's polynomials in A".to_owned()
        }
        (None, None) => "the scheme's polynomial in A".to_owned(),
    }
}

/// The file's claim, with the matrices for which it holds.
fn bound(program: &Program, scalar: Scalar, care: Care) -> String {
    let Some(domain) = &program.domain else {
        return "The scheme's file states none.".to_owned();
    };
    let ends = Vec::from_iter(domain.texts().iter().map(|text| plain_text(text))).join(", ");
    let matrices = match (domain.region(), iteration(program)) {
        (Region::Disc(_), _) => format!("A has a 2-norm of at most {ends}"),
        (_, Some(Iteration::Polar)) if !care.normalises => {
            format!("the singular values of A lie in [{ends}]")
        }
        (_, Some(Iteration::Polar)) => format!(
            "the singular values lie in [{ends}] once A is scaled to the Frobenius norm at the \
             upper end"
        ),
        (_, Some(Iteration::Sign)) => {
            format!("A is Hermitian and the moduli of its eigenvalues lie in [{ends}]")
        }
        _ => format!("A is Hermitian and its eigenvalues lie in [{ends}]"),
    };
    let scaling = match iteration(program) {
        Some(Iteration::Sign | Iteration::InverseRoot(_)) if care.normalises => {
            " Any other A is scaled so that its largest row sum is the upper end, and the bound is that of the scaled A."
        }
        _ => "",
    };
    let test = match care.tests_domain {
        true => format!(
            "The code refuses a matrix that a test with one vector finds outside. Just outside, it may pass \
             one with a few times that error plus {} epsilon.",
            domain::ROUNDINGS[1]
        ),
        false => "The code does not test that.".to_owned(),
    };
    let fitted = program.scalar.unwrap_or(FloatType::F64);
    let Some(error) = domain::stated_error(program, scalar) else {
        return format!(
            "The scheme's file states none for {0}; fit or certify it with --scalar {0}. The scheme \
             is meant for the case that {matrices}.{scaling} {test}",
            scalar.name()
        );
    };
    format!(
        "By the scheme's file, the {} error in the 2-norm is at most {} if {matrices}.{scaling} {test} The \
         bound allows for rounding in {fitted} on a diagonal matrix, and a full one loses more.",
        if program.relative {
            "relative"
        } else {
            "absolute"
        },
        error.to_string_radix_round(10, Some(3), Round::Up),
    )
}
