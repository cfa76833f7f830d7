//! Schemes and tables as JSON, with numbers as decimal strings.

use crate::certify::{Proof, Rung, Stability, Threshold};
use crate::fit::Evaluation;
use crate::ladder::Ladders;
use crate::math::{Scalar, Tolerance, interval::short};
use crate::scheme::Scheme;
use rug::{Float, float::Round};
use serde_json::{Map, Value, json};

/// Rises when a field changes its meaning or goes.
const VERSION: u32 = 1;
/// Enough to confirm θ at the smallest tolerance.
const DIGITS: usize = 100;

fn decimals(list: &[Float]) -> Vec<String> {
    list.iter()
        .map(|c| c.to_string_radix(10, Some(DIGITS)))
        .collect()
}

pub(super) fn scheme_value(scheme: &Scheme<Float>) -> Value {
    let steps = scheme
        .steps
        .iter()
        .map(|step| json!({ "left": decimals(&step.left), "right": decimals(&step.right) }));
    json!({
        "version": VERSION,
        "products": scheme.steps.len(),
        "steps": steps.collect::<Value>(),
        "output": decimals(&scheme.outputs[0]),
        "outputs": scheme.outputs.iter().map(|output| decimals(output)).collect::<Vec<_>>(),
    })
}

pub(super) fn stability_value(figures: Stability) -> Value {
    json!({
        "growth": figures.growth,
        "scalar_error": figures.scalar_error,
        "pointwise_error": figures.pointwise_error,
        "matrix_error": figures.matrix_error,
    })
}

fn rung_value(rung: &Rung) -> Value {
    // Readers get the approximant itself, while the runtime's tables leave the constant out.
    let mut value = scheme_value(&rung.with_constant);
    value["name"] = json!(rung.name);
    value["order"] = json!(rung.order);
    value["theta"] = json!(rung.theta.to_string());
    value["beta"] = json!(short(&rung.theta.beta(), Round::Down));
    value["stability"] = json!({
        "f32": stability_value(rung.stability(Scalar::F32)),
        "f64": stability_value(rung.stability(Scalar::F64)),
    });
    value["capped"] = json!(rung.theta.capped);
    value["certificate"] = certificate_value(&rung.theta.proof);
    value
}

/// The data of the bound that limits θ, and under `others` those of any further bounds.
fn certificate_value(proof: &Proof) -> Value {
    let series = |threshold: &Threshold| {
        let majorant = &threshold.majorant;
        json!({
            "kind": "series",
            "holds_to": threshold.to_string(),
            "terms": majorant.terms(),
            "disc_radius": short(&majorant.disc.radius, Round::Down),
            "disc_bound": short(&majorant.disc.bound, Round::Up),
            "tail": short(&majorant.tail(threshold.lower()), Round::Up),
            "fails_at": short(threshold.upper(), Round::Up),
        })
    };
    match proof {
        Proof::Series(thresholds) => {
            let mut value = series(&thresholds[0]);
            value["others"] = thresholds[1..].iter().map(series).collect();
            value
        }
        Proof::Segment { end, terms, bound } => json!({
            "kind": "segment",
            "holds_to": short(&Float::with_val(53, end), Round::Down),
            "terms": terms,
            "error_bound": short(bound, Round::Up),
        }),
    }
}

impl Rung {
    /// The scheme of the whole approximant, constant included, with its certificate. Coefficients
    /// are decimal strings of 100 digits.
    ///
    /// ```
    /// let rung = matfun_gen::function_scheme("exp", 2, &"double".parse()?)?;
    /// assert!(rung.to_json().contains(r#""name": "taylor-4""#));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        format!("{:#}", rung_value(self))
    }
}

impl Evaluation {
    /// The scheme with its figures. A bare polynomial has no θ.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"1\n2\n3".parse()?, None)?;
    /// assert!(found.to_json().contains(r#""products": 1"#));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let mut value = scheme_value(&self.scheme);
        value["name"] = json!(self.name);
        value["radius"] = json!(short(&self.radius, Round::Nearest));
        value["stability"] = json!({ "f64": stability_value(self.stability) });
        value["fallback"] = json!(self.fallback);
        format!("{value:#}")
    }
}

/// All ladders of one tolerance.
pub fn tables(ladders: &Ladders, tolerance: &Tolerance) -> String {
    let log = ladders.log.iter().map(|pade| {
        json!({
            "theta": pade.theta.to_string(),
            "beta": pade.beta.to_string(),
            "nodes": decimals(&pade.nodes),
            "weights": decimals(&pade.weights),
        })
    });
    let log: Value = log.collect();
    let ladders: Map<_, _> = ladders
        .schemes
        .iter()
        .map(|ladder| {
            (
                ladder.function.name.clone(),
                ladder.rungs.iter().map(rung_value).collect(),
            )
        })
        .collect();
    let value = json!({ "version": VERSION, "tolerance": tolerance.value().to_string(), "ladders": ladders, "log": log });
    format!("{value:#}\n")
}
