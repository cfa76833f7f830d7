//! Rust on arrays, with nothing but `core`.

use super::branches::Branches;
use super::printer::{Job, Printer, helper_of};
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
    /// The buffers are one array, so that each variable can be an index into it.
    fn place(&self, matrix: Matrix) -> String {
        match self.0.routine.buffers[matrix.0] {
            Some(_) => format!("m[{}]", self.0.buffer_of(matrix).to_uppercase()),
            None => self.0.name_of(matrix).to_owned(),
        }
    }

    fn combine(&self, out: &mut Text, target: Matrix, sum: &Sum) {
        let buffer = self.place(target);
        let terms = self.terms(sum, |matrix| format!("{}[i]", self.place(matrix)), None);
        if terms != [format!("{buffer}[i]")] {
            out.line("for i in 0..COUNT {");
            out.indented(|out| out.broken(&between(&format!("{buffer}[i] = "), terms, ";"), ""));
            out.line("}");
        }
        if let Some(weight) = &sum.identity {
            let arguments = [&format!("&mut {buffer}"), &self.expression(weight)];
            out.line(self.helper("add_identity", &arguments.map(String::as_str)) + ";");
        }
    }

    /// Assigns what the helper makes of the matrices and of more arguments.
    fn call(
        &self,
        out: &mut Text,
        target: &str,
        helper: &'static str,
        read: &[Matrix],
        more: &[&str],
    ) {
        let names = Vec::from_iter(read.iter().map(|&matrix| self.matrix(matrix)));
        let arguments = names.iter().map(String::as_str).chain(more.iter().copied());
        out.line(format!(
            "{target} = {};",
            self.helper(helper, &Vec::from_iter(arguments))
        ));
    }
}

impl Branches for Rust<'_> {
    const IF: [&'static str; 2] = ["if ", " {"];
    const ELSE: [&'static str; 2] = ["} else ", "} else {"];
    const END: &'static str = "}";

    fn set(&self, name: &str, value: &str, is_mutable: Option<bool>) -> String {
        let opening = is_mutable.map_or(
            "",
            |is_mutable| if is_mutable { "let mut " } else { "let " },
        );
        format!("{opening}{name} = {value};")
    }

    fn open_loop(&self, out: &mut Text, _: &str, most: &str, test: Option<&str>) {
        out.line(format!("for _ in 0..{most} {{"));
        if let Some(test) = test {
            out.indented(|out| out.line(format!("let true = {test} else {{ break }};")));
        }
    }
}

impl Printer for Rust<'_> {
    const COMMENT: &'static str = "//";

    fn job(&self) -> &Job<'_> {
        self.0
    }

    fn matrix(&self, matrix: Matrix) -> String {
        format!("&{}", self.place(matrix))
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
            _ if self.branches(out, statement) => {}
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let test = self.conjunction(comparisons);
                let value = format!("if {test} {{ {yes} }} else {{ {no} }};");
                out.broken(&[format!("let {name} ="), value], "");
            }
            Statement::Require(holds, failure) => {
                out.line(format!(
                    "require({}, Error::{failure:?})?;",
                    self.comparison(holds)
                ));
            }
            Statement::Combine(target, sum) => self.combine(out, *target, sum),
            &Statement::Multiply(product, target, [left, right]) => {
                let to = &self.place(target);
                match product {
                    Product::Added => {
                        self.call(out, to, "multiply_add", &[target, left, right], &[])
                    }
                    Product::Gram => self.call(out, to, "gram", &[left], &[]),
                    _ => self.call(out, to, "multiply", &[left, right], &[]),
                }
            }
            &Statement::Apply(map, target, source) => {
                self.call(out, &self.place(target), helper_of(map), &[source], &[])
            }
            Statement::FindUnits(holds) => {
                let call = self.helper("find_units", &[&self.matrix(ARGUMENT)]);
                let holds = self.comparison(holds);
                out.line(format!(
                    "let units = if {holds} {{ {call} }} else {{ [1.0; N] }};"
                ));
            }
            &Statement::ChangeUnits(target, is_undone) => {
                self.call(
                    out,
                    &self.place(target),
                    "change_units",
                    &[target],
                    &["&units", &is_undone.to_string()],
                );
            }
            Statement::Normalise(target, norm) => {
                self.call(
                    out,
                    &self.place(*target),
                    "normalise",
                    &[ARGUMENT],
                    &[&self.expression(norm)],
                );
            }
            &Statement::Square { e, offset, .. } => {
                let pair = format!("({}, {})", self.place(e), self.place(offset));
                self.call(out, &pair, "square", &[e, offset], &[]);
            }
            Statement::Halve { size, limit, bits } => {
                let fall = self.number(0.5_f64.powi(*bits as i32));
                let call = self.helper(
                    "halvings",
                    &[&self.expression(size), &self.number(*limit), &fall],
                );
                out.line(format!("let ({STEPS}, {SCALE}) = {call};"));
            }
            _ => {}
        }
    }
}
