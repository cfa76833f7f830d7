//! The errors of the shipped tables with their coefficients as rounded, for `docs/reference/certificate.md`.

use crate::certify::uniform::{analytic, error::Comparison, path::Path};
use crate::error::Error;
use crate::ladder::{self, Ladders};
use crate::math::ball::{Ball, up};
use crate::math::interval::short;
use crate::math::{Domain, FloatType, Scalar, Tolerance};
use crate::published::LogPade;
use crate::scheme::{PRECISION, Scheme, Step};
use crate::targets::bounds::in_type;
use crate::targets::catalogue::SHIPPED_TOLERANCES;
use rug::{Float, float::Round::Up};

/// Where in the disc of radius θ, or of √θ, a table holds.
#[derive(Clone, Copy)]
enum Place {
    Disc,
    RealAxis,
    ImaginaryAxis,
}

/// The largest error of `scheme` against `function`, up to this radius.
fn error(
    scheme: &Scheme<Float>,
    function: &str,
    relative: bool,
    radius: &Float,
    place: Place,
) -> Result<Float, Error> {
    let disc = Domain::disc(&short(radius, Up))?;
    let comparison = Comparison::new(&function.parse()?, relative);
    analytic::check(comparison.expression(), disc.region(), &disc)?;
    // The other half of each axis mirrors this one.
    let end = |point| Path::Line(Ball::of(PRECISION, 0), Ball::of(PRECISION, point));
    let zero = Float::new(PRECISION);
    let path = match place {
        Place::Disc => Path::of(disc.region()),
        Place::RealAxis => end((radius, &zero)),
        Place::ImaginaryAxis => end((&zero, radius)),
    };
    Ok(comparison.largest_error(scheme, &path)?.upper)
}

/// The scheme in x, from one in x².
fn of_square(mut scheme: Scheme<Float>) -> Scheme<Float> {
    let factors = scheme
        .steps
        .iter_mut()
        .flat_map(|step| [&mut step.left, &mut step.right]);
    factors
        .chain(&mut scheme.outputs)
        .for_each(|list| list.insert(1, Float::new(PRECISION)));
    let x = [0, 1].map(|c| Float::with_val(PRECISION, c)).to_vec();
    scheme.steps.insert(
        0,
        Step {
            left: x.clone(),
            right: x,
        },
    );
    scheme
}

/// p!·φ_p, with whole coefficients.
fn phi(p: u64) -> String {
    let ratio = |k: u64| (k + 1..=p).product::<u64>();
    let terms: String = (0..p).map(|k| format!(" - {}*x^{k}", ratio(k))).collect();
    format!("({}*exp(x){terms})/x^{p}", ratio(0))
}

/// The error of one output, as its row of the table counts it.
fn output_error(
    name: &str,
    scheme: Scheme<Float>,
    index: usize,
    theta: &Float,
) -> Result<Float, Error> {
    let wave = ["cos(x)", "sin(x)/x"][index + usize::from(name == "sinc")];
    let root = up(theta.sqrt_ref());
    match (name, name.strip_prefix("phi-").and_then(|p| p.parse().ok())) {
        (_, Some(p)) => error(&scheme, &phi(p), false, theta, Place::Disc),
        ("exp", _) => Ok(up(
            &error(&scheme, "exp(x)", true, theta, Place::Disc)? / theta
        )),
        ("unitary", _) => error(&scheme, "exp(x)", false, theta, Place::ImaginaryAxis),
        ("unitary-wave", _) => error(&of_square(scheme), wave, false, &root, Place::RealAxis),
        ("cos" | "sinc" | "wave", _) => error(&of_square(scheme), wave, false, &root, Place::Disc),
        _ => Err(Error::no_scheme(format!(
            "the table {name} has no expression to be compared with"
        ))),
    }
}

/// The backward error over θ. The approximant is rational, so it is part of the function, and the scheme is 0.
fn log_error(pade: &LogPade, float_type: FloatType) -> Result<Float, Error> {
    let exact = |c: &Float| {
        float_type
            .round(c)
            .and_then(|c| c.to_rational())
            .unwrap_or_default()
    };
    let term = |(node, weight)| format!(" + {}*x/(1 + {}*x)", exact(weight), exact(node));
    let terms: String = pade.nodes.iter().zip(&pade.weights).map(term).collect();
    let zero = Scheme {
        steps: Vec::new(),
        outputs: vec![vec![Float::new(PRECISION); 2]],
    };
    let theta = pade.theta.lower();
    Ok(up(&error(
        &zero,
        &format!("expm1({terms}) - x"),
        false,
        theta,
        Place::Disc,
    )? / theta))
}

/// The largest error in each ladder.
fn column(ladders: &Ladders, float_type: FloatType) -> Result<Vec<(String, Float)>, Error> {
    let mut rows = Vec::new();
    for ladder in &ladders.schemes {
        let (name, mut worst) = (&ladder.function.name, up(0));
        for rung in &ladder.rungs {
            let rounded = in_type(&rung.scheme, float_type)?;
            for (index, output) in rounded.outputs.iter().enumerate() {
                let mut scheme = rounded.clone();
                scheme.outputs = vec![output.clone()];
                scheme.outputs[0][0] += 1;
                worst = worst.max(&output_error(name, scheme, index, rung.theta.lower())?);
            }
        }
        rows.push((name.clone(), worst));
    }
    let mut errors = ladders.log.iter().map(|pade| log_error(pade, float_type));
    let worst = errors.try_fold(up(0), |worst, error| error.map(|error| worst.max(&error)))?;
    rows.push(("log".to_owned(), worst));
    Ok(rows)
}

/// A Markdown table with a row for each function, in units of each tolerance.
pub fn table(tolerances: &[String], progress: &mut dyn FnMut(&str)) -> Result<String, Error> {
    let mut names: Vec<_> = tolerances.iter().map(String::as_str).collect();
    if names.is_empty() {
        names.extend(SHIPPED_TOLERANCES);
    }
    let mut lines = vec!["| Table |".to_owned(), "|---|".to_owned()];
    for name in names {
        let tolerance: Tolerance = name.parse()?;
        let float_type: FloatType = Scalar::working(&tolerance).name().parse()?;
        progress(&format!("{tolerance}, in {float_type}"));
        lines[0] += &format!(" {tolerance}, {float_type} |");
        lines[1] += "---|";
        for (index, (function, error)) in
            (2..).zip(column(&ladder::derive(&tolerance)?, float_type)?)
        {
            if index == lines.len() {
                lines.push(format!("| `{function}` |"));
            }
            let hundredths = up(&up(&error / tolerance.value()) * 100u32).ceil();
            lines[index] += &format!(" {:.2} |", hundredths.to_f64() / 100.0);
        }
    }
    Ok(lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::published::log_pade;

    /// Where θ is sharp and rounding is far below the tolerance, the two certificates must agree.
    #[test]
    fn unrounded_tables_have_the_error_that_their_thresholds_promise() {
        let tolerance: Tolerance = "single".parse().unwrap();
        let is_near = |error: Float| (0.7..1.01).contains(&(error / tolerance.value()).to_f64());
        for name in ["exp", "cos", "sinc", "unitary", "phi-7"] {
            let rung = ladder::function_scheme(name, 2, &tolerance).unwrap();
            let error = output_error(name, rung.with_constant.clone(), 0, rung.theta.lower());
            assert!(is_near(error.unwrap()), "{name}");
        }
        let pade = log_pade::derive(3, &tolerance).unwrap();
        assert!(is_near(log_error(&pade, FloatType::F64).unwrap()));
    }
}
