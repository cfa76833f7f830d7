//! Our own JSON, as `matfun-gen scheme` and `matfun-gen fit` write it.

use super::text::{MOST_PRODUCTS, coefficient, shown};
use crate::error::Error;
use crate::math::Domain;
use crate::scheme::program::{Composition, HIGHEST_ROOT, Iteration, Program};
use crate::scheme::{Scheme, Step};
use rug::Float;
use serde_json::Value;

const MOST_OUTPUTS: usize = 16;

/// The program that a JSON text holds. Its claims are read, and not proved.
pub fn parse(text: &str) -> Result<Program, Error> {
    parse_as("scheme", text, program)
}

pub(super) fn parse_as<T>(
    what: &'static str,
    text: &str,
    read: fn(&Value) -> Result<T, String>,
) -> Result<T, Error> {
    serde_json::from_str(text.trim_matches(['\u{feff}', '\u{1a}']))
        .map_err(|error| format!("it is not JSON: {error}"))
        .and_then(|value| read(&value))
        .map_err(|reason| Error::Malformed { what, reason })
}

pub(super) fn version_1(value: &Value) -> Result<(), String> {
    match optional(value, "version").map(digits).filter(|v| v != "1") {
        Some(version) => Err(format!(
            "its version is {}, and this release reads version 1",
            shown(&version)
        )),
        None => Ok(()),
    }
}

/// The value of a key that is there and not null.
pub(super) fn optional<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    value.get(key).filter(|found| !found.is_null())
}

/// Other writers give numbers bare, and we give them as strings.
pub(super) fn digits(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

fn list(value: &Value, length: usize, place: &str) -> Result<Vec<Float>, String> {
    let entries = value.as_array().filter(|entries| entries.len() == length);
    let entries = entries.ok_or_else(|| format!("{place} must list {length} coefficients"))?;
    let read = |entry| coefficient(&digits(entry)).map_err(|reason| format!("{place}: {reason}"));
    entries.iter().map(read).collect()
}

fn scheme(value: &Value) -> Result<Scheme<Float>, String> {
    let steps = value["steps"].as_array().ok_or("it has no list `steps`")?;
    let count = steps.len();
    if count > MOST_PRODUCTS {
        return Err(format!(
            "it has {count} steps, and the most is {MOST_PRODUCTS}"
        ));
    }
    if optional(value, "products").is_some_and(|products| digits(products) != count.to_string()) {
        return Err(format!("`products` is not {count}, the number of steps"));
    }
    let step = |(index, step): (usize, &Value)| {
        let factor = |side| {
            list(
                &step[side],
                index + 2,
                &format!("`{side}` of step {}", index + 1),
            )
        };
        Ok(Step {
            left: factor("left")?,
            right: factor("right")?,
        })
    };
    let steps = steps.iter().enumerate().map(step);
    let steps = steps.collect::<Result<_, String>>()?;
    let mut outputs = vec![list(&value["output"], count + 2, "`output`")?];
    let further = value["outputs"].as_array().map_or(&[][..], Vec::as_slice);
    if further.len() > MOST_OUTPUTS {
        return Err(format!("it has more than {MOST_OUTPUTS} outputs"));
    }
    for output in further.iter().skip(1) {
        outputs.push(list(output, count + 2, "each of `outputs`")?);
    }
    Ok(Scheme { steps, outputs })
}

fn composition(value: &Value) -> Result<Composition, String> {
    let iteration =
        match value["kind"].as_str() {
            Some("polar") => Iteration::Polar,
            Some("sign") => Iteration::Sign,
            Some("inverse-root") => {
                let degree = digits(&value["degree"]).parse().ok();
                let degree = degree.filter(|degree| (1..=HIGHEST_ROOT).contains(degree));
                Iteration::InverseRoot(degree.ok_or_else(|| {
                    format!("the root's `degree` must be from 1 to {HIGHEST_ROOT}")
                })?)
            }
            _ => return Err("the composition's `kind` must be polar, sign or inverse-root".into()),
        };
    let stages = value["stages"].as_array();
    let stages = stages.filter(|stages| (1..=MOST_PRODUCTS).contains(&stages.len()));
    let stages =
        stages.ok_or_else(|| format!("`stages` must list 1 to {MOST_PRODUCTS} schemes"))?;
    let stage =
        |(number, stage)| scheme(stage).map_err(|reason| format!("stage {number}: {reason}"));
    let stages: Vec<_> = (1..).zip(stages).map(stage).collect::<Result<_, _>>()?;
    if stages.iter().map(|stage| stage.steps.len()).sum::<usize>() > MOST_PRODUCTS {
        return Err(format!("its stages have more than {MOST_PRODUCTS} steps"));
    }
    Ok(Composition { iteration, stages })
}

fn domain(value: &Value) -> Result<Domain, String> {
    match (
        value["interval"].as_array().map(Vec::as_slice),
        optional(value, "disc"),
    ) {
        (Some([low, high]), None) => Domain::interval(&digits(low), &digits(high)),
        (None, Some(radius)) => Domain::disc(&digits(radius)),
        _ => return Err("`domain` must hold `interval` with two ends, or `disc`".into()),
    }
    .map_err(|error| error.to_string())
}

fn program(value: &Value) -> Result<Program, String> {
    version_1(value)?;
    if value.get("ladders").is_some() {
        return Err("it holds whole tables; give one scheme of `ladders`".into());
    }
    let mut program = Program::plain(scheme(value)?);
    program.composition = optional(value, "composition")
        .map(composition)
        .transpose()?;
    // Some users run the stages and others the steps, so a bound must hold for both.
    if (program.composition.as_ref()).is_some_and(|stages| stages.flat() != program.scheme) {
        return Err("its `composition` and its `steps` are not the same scheme".into());
    }
    program.function = optional(value, "function").map(digits);
    program.domain = optional(value, "domain").map(domain).transpose()?;
    program.relative = optional(value, "relative")
        .map_or(Some(false), Value::as_bool)
        .ok_or("`relative` must be true or false")?;
    program.scalar = optional(value, "scalar")
        .map(|name| digits(name).parse())
        .transpose()
        .map_err(|_| "`scalar` must be f16, bf16, f32 or f64")?;
    let bound = |found: Option<&Value>| {
        let bound = found.map(|error| coefficient(&digits(error))).transpose();
        match bound.map_err(|reason| format!("`error`: {reason}"))? {
            Some(error) if error < 0 => Err("`error` is negative".to_owned()),
            bound => Ok(bound),
        }
    };
    let bounds = optional(value, "bounds");
    program.error_in_type = bound(bounds.and_then(|bounds| optional(bounds, "with_rounding")))?;
    // With a type, the bound that allows for its rounding is the one that counts.
    program.error = match bounds.filter(|_| program.scalar.is_some()) {
        Some(_) => program.error_in_type.clone(),
        None => bound(optional(value, "error"))?,
    };
    Ok(program)
}
