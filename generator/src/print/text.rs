//! Schemes and splittings as the command prints them.

use crate::published::{row::line, splitting::Splitting};
use crate::scheme::Scheme;
use rug::Float;

/// The steps as formulas in I, X and the products P1, P2, ...
pub fn formulas(scheme: &Scheme<Float>) -> String {
    let sum = |coefficients: &[Float]| {
        let names = ["I".to_owned(), "X".to_owned()]
            .into_iter()
            .chain((1..).map(|k| format!("P{k}")));
        let terms = coefficients.iter().zip(names).filter(|(c, _)| !c.is_zero());
        let terms: Vec<_> = terms
            .map(|(c, name)| {
                if *c == 1 {
                    name
                } else {
                    format!("{c:.17}·{name}")
                }
            })
            .collect();
        if terms.is_empty() {
            "0".to_owned()
        } else {
            terms.join(" + ").replace("+ -", "- ")
        }
    };
    let steps = (1..)
        .zip(&scheme.steps)
        .map(|(k, step)| format!("P{k} = ({})·({})", sum(&step.left), sum(&step.right)));
    let outputs = (1..)
        .zip(&scheme.outputs)
        .map(|(k, output)| match scheme.outputs.len() {
            1 => format!("output = {}", sum(output)),
            _ => format!("output {k} = {}", sum(output)),
        });
    steps.chain(outputs).collect::<Vec<_>>().join("\n")
}

/// Each method's name and order, with its steps and the weights of its commutators below.
pub fn splittings(methods: &[Splitting]) -> String {
    let mut lines = Vec::new();
    for method in methods {
        let steps = &method.steps;
        lines.push(format!("{} order {:?}", method.name, method.order));
        lines.push(line("  real", steps.iter().map(|a| a.real())));
        if steps.iter().any(|a| !a.imag().is_zero()) {
            lines.push(line("  imaginary", steps.iter().map(|a| a.imag())));
        }
        if !method.commutators.is_empty() {
            lines.push(line("  commutators", &method.commutators));
        }
    }
    lines.join("\n")
}
