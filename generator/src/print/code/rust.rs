//! Rust on arrays, with nothing but `core`.

use super::printer::{Job, Printer};
use super::text::{Text, between};
use crate::lower::expression::{Limit, Matrix, Sum};
use crate::lower::routine::{ARGUMENT, Product, SCALE, STEPS, Statement};
use rug::{Float, float::Constant};

pub struct Rust<'a>(pub &'a Job<'a>);

/// The scalar functions reduce their argument to at most this, with room for rounding.
const WIDEST_REDUCED: f64 = 0.875;

/// `core` has no exp, cos or sin, so the frame sums their series. These are its constants: the
/// degree at which the rest is below an eighth of a rounding, and ln 2 and π/2 each in two parts.
/// The first part has half the bits, so that its multiples are exact.
pub fn scalar_constants(job: &Job) -> (usize, [[String; 2]; 2]) {
    let bits = if job.is_single() {
        f32::MANTISSA_DIGITS
    } else {
        f64::MANTISSA_DIGITS
    };
    let (mut degree, mut rest) = (0, WIDEST_REDUCED);
    while rest > 0.5_f64.powi(bits as i32 + 3) {
        degree += 1;
        rest *= WIDEST_REDUCED / (degree + 1) as f64;
    }
    let constants = [
        Float::with_val(200, Constant::Log2),
        Float::with_val(200, Constant::Pi) >> 1,
    ];
    let parts = constants.map(|constant: Float| {
        let high = Float::with_val(bits / 2, &constant);
        [high.to_f64(), (constant - high).to_f64()].map(|part| job.decimal(part))
    });
    (degree, parts)
}

impl Rust<'_> {
    fn note(&self, target: Matrix) -> String {
        format!(" // {}", self.0.name_of(target))
    }

    fn combine(&self, out: &mut Text, target: Matrix, sum: &Sum) {
        let buffer = self.0.buffer_of(target);
        let terms = self.terms(
            sum,
            |matrix| format!("{}[i]", self.0.buffer_of(matrix)),
            None,
        );
        if terms != [format!("{buffer}[i]")] {
            out.line("for i in 0..N * N {");
            let end = format!(";{}", self.note(target));
            out.indented(|out| out.broken(&between(&format!("{buffer}[i] = "), terms, &end), ""));
            out.line("}");
        }
        if let Some(weight) = &sum.identity {
            let arguments = [&format!("&mut {buffer}"), &self.expression(weight)];
            out.line(self.helper("add_identity", &arguments.map(String::as_str)) + ";");
        }
    }

    /// The helper changes the first matrices, and reads the others.
    fn call(&self, out: &mut Text, helper: &'static str, changed: &[Matrix], read: &[Matrix]) {
        let targets = changed
            .iter()
            .map(|&matrix| format!("&mut {}", self.0.buffer_of(matrix)));
        let names = Vec::from_iter(targets.chain(read.iter().map(|&matrix| self.matrix(matrix))));
        let call = self.helper(helper, &Vec::from_iter(names.iter().map(String::as_str)));
        out.line(format!("{call};{}", self.note(changed[0])));
    }
}

impl Printer for Rust<'_> {
    const COMMENT: &'static str = "//";

    fn job(&self) -> &Job<'_> {
        self.0
    }

    fn matrix(&self, matrix: Matrix) -> String {
        format!("&{}", self.0.buffer_of(matrix))
    }

    fn limit(&self, limit: Limit) -> String {
        let real = self.0.routine.scalar.name();
        match limit {
            Limit::Epsilon => format!("{real}::EPSILON"),
            Limit::SmallestNormal => format!("{real}::MIN_POSITIVE"),
            Limit::Largest => format!("{real}::MAX"),
            Limit::MaxExponent => format!("({real}::MAX_EXP as {real})"),
        }
    }

    fn function(&self, name: &'static str, argument: &str) -> String {
        match name {
            "abs" => format!("{}::abs({argument})", self.0.routine.scalar.name()),
            "cos" => self.helper("cos_sin", &[argument]) + ".0",
            "sin" => self.helper("cos_sin", &[argument]) + ".1",
            _ => self.helper(name, &[argument]),
        }
    }

    fn helper(&self, name: &'static str, arguments: &[&str]) -> String {
        format!("{}({})", self.0.uses(name), arguments.join(", "))
    }

    fn statement(&self, out: &mut Text, statement: &Statement) {
        match statement {
            Statement::Paragraph(_) | Statement::Comment(_) => {}
            Statement::Let(name, value) => {
                out.line(format!("let {name} = {};", self.expression(value)))
            }
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let test = self.conjunction(comparisons);
                let value = format!("if {test} {{ {yes} }} else {{ {no} }};");
                out.broken(&[format!("let {name} ="), value], "");
            }
            Statement::Provided(name, holds, statements, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                out.line(format!("let mut {name} = {no};"));
                self.block(
                    out,
                    &format!("if {} {{", self.comparison(holds)),
                    statements,
                );
                out.indented(|out| out.line(format!("{name} = {yes};")));
                out.line("}");
            }
            Statement::Require(holds, failure) => {
                out.line(format!(
                    "require({}, Error::{failure:?})?;",
                    self.comparison(holds)
                ));
            }
            Statement::Combine(target, sum) => self.combine(out, *target, sum),
            &Statement::Multiply(product, target, factors) => match product {
                Product::Added => self.call(out, "multiply_add", &[target], &factors),
                Product::Gram => self.call(out, "gram", &[target], &factors[..1]),
                _ => self.call(out, "multiply", &[target], &factors),
            },
            Statement::Normalise(target, norm) => {
                let (to, from) = (
                    format!("&mut {}", self.0.buffer_of(*target)),
                    self.matrix(ARGUMENT),
                );
                let call = self.helper("normalise", &[&to, &from, &self.expression(norm)]);
                out.line(format!("{call};{}", self.note(*target)));
            }
            &Statement::Square { e, offset, scratch } => {
                self.call(out, "square", &[e, offset, scratch], &[])
            }
            Statement::Halve { size, limit, bits } => {
                let fall = self.number(0.5_f64.powi(*bits as i32));
                let call = self.helper(
                    "halvings",
                    &[&self.expression(size), &self.number(*limit), &fall],
                );
                out.line(format!("let ({STEPS}, {SCALE}) = {call};"));
            }
            Statement::Choose(.., arms) if arms.len() == 1 => self.statements(out, &arms[0].1),
            Statement::Choose(definitions, size, arms) => {
                self.statements(out, definitions);
                out.line(format!("let scaled = {};", self.expression(size)));
                for (index, (limit, arm)) in arms.iter().enumerate() {
                    let test = format!("if scaled <= {} {{", self.number(*limit));
                    let opening = match index {
                        0 => test,
                        _ if index + 1 == arms.len() => "} else {".to_owned(),
                        _ => format!("}} else {test}"),
                    };
                    self.block(out, &opening, arm);
                }
                out.line("}");
            }
            Statement::When(holds, block) => {
                self.block(
                    out,
                    &format!("if {} {{", self.comparison(holds)),
                    &block.statements,
                );
                out.line("}");
            }
            Statement::Repeat(block) => {
                self.block(out, &format!("for _ in 0..{STEPS} {{"), &block.statements);
                out.line("}");
            }
        }
    }
}
