//! C99 with loops or with CBLAS, and the same as CUDA device functions.

use super::branches::Branches;
use super::printer::{Job, Printer, helper_of};
use super::text::{Text, between};
use crate::lower::expression::{Limit, Matrix, Sum};
use crate::lower::routine::{ARGUMENT, Product, SCALE, STEPS, Statement};

pub struct C<'a> {
    pub job: &'a Job<'a>,
    pub is_cuda: bool,
}

/// Up to this size the buffers can live in registers, if every loop over them is unrolled.
const LARGEST_UNROLLED: usize = 4;

/// What stands before a loop over entries.
pub fn unroll(job: &Job) -> &'static str {
    match job.size {
        Some(..=LARGEST_UNROLLED) => "MATFUN_UNROLL ",
        _ => "",
    }
}

impl C<'_> {
    fn real(&self) -> &'static str {
        if self.job.is_single() {
            "float"
        } else {
            "double"
        }
    }

    fn combine(&self, out: &mut Text, target: Matrix, sum: &Sum) {
        let (parts, unroll) = (self.job.parts(), unroll(self.job));
        let (index, count, stride) = match self.job.size {
            Some(n) => (
                "int",
                (parts * n * n).to_string(),
                (parts * (n + 1)).to_string(),
            ),
            None if self.job.routine.variables[target.0].is_rectangular => {
                ("size_t", "entries".into(), String::new())
            }
            None => ("size_t", "count".into(), self.job.uses("diagonal").into()),
        };
        let buffer = self.matrix(target);
        let terms = self.terms(sum, |matrix| format!("{}[i]", self.matrix(matrix)), None);
        if terms != [format!("{buffer}[i]")] {
            let opening = format!("{unroll}for ({index} i = 0; i < {count}; ++i)");
            let body = between(&format!("{buffer}[i] = "), terms, ";");
            let line = format!("{opening} {}", body.join(" "));
            if out.fits(&line) {
                out.line(line);
            } else {
                out.line(opening);
                out.indented(|out| out.broken(&body, ""));
            }
        }
        if let Some(weight) = &sum.identity {
            let change = self.increment(weight);
            out.line(format!(
                "{unroll}for ({index} i = 0; i < {count}; i += {stride}) {buffer}[i] {change};"
            ));
        }
    }

    fn call(&self, out: &mut Text, helper: &'static str, matrices: &[Matrix], more: &[&str]) {
        let names = Vec::from_iter(matrices.iter().map(|&matrix| self.matrix(matrix)));
        let arguments = names.iter().map(String::as_str).chain(more.iter().copied());
        out.line(self.helper(helper, &Vec::from_iter(arguments)) + ";");
    }
}

impl Branches for C<'_> {
    const IF: [&'static str; 2] = ["if (", ") {"];
    const ELSE: [&'static str; 2] = ["} else ", "} else {"];
    const END: &'static str = "}";

    fn set(&self, name: &str, value: &str, is_mutable: Option<bool>) -> String {
        match is_mutable {
            Some(false) => format!("const {} {name} = {value};", self.real()),
            Some(true) => format!("{} {name} = {value};", self.real()),
            None => format!("{name} = {value};"),
        }
    }

    fn open_loop(&self, out: &mut Text, counter: &str, most: &str, test: Option<&str>) {
        let test = test.map_or(String::new(), |test| format!(" && {test}"));
        out.line(format!(
            "for (int {counter} = 0; {counter} < {most}{test}; ++{counter}) {{"
        ));
    }
}

impl Printer for C<'_> {
    const COMMENT: &'static str = "//";

    fn job(&self) -> &Job<'_> {
        self.job
    }

    fn number(&self, value: f64) -> String {
        self.job.decimal(value) + if self.job.is_single() { "f" } else { "" }
    }

    fn matrix(&self, matrix: Matrix) -> String {
        self.job.buffer_of(matrix)
    }

    fn limit(&self, limit: Limit) -> String {
        let (name, single, double) = match limit {
            Limit::Epsilon => ("EPSILON", f32::EPSILON, f64::EPSILON),
            Limit::SmallestNormal => ("MIN", f32::MIN_POSITIVE, f64::MIN_POSITIVE),
            Limit::Largest => ("MAX", f32::MAX, f64::MAX),
            Limit::MaxExponent => ("MAX_EXP", f32::MAX_EXP as f32, f64::MAX_EXP.into()),
        };
        // NVRTC has no <float.h>.
        match (self.is_cuda, self.job.is_single()) {
            (true, true) => self.number(single.into()),
            (true, false) => self.number(double),
            (false, true) => format!("FLT_{name}"),
            (false, false) => format!("DBL_{name}"),
        }
    }

    fn function(&self, name: &'static str, argument: &str) -> String {
        let name = if name == "abs" { "fabs" } else { name };
        format!(
            "{name}{}({argument})",
            if self.job.is_single() { "f" } else { "" }
        )
    }

    fn helper(&self, name: &'static str, arguments: &[&str]) -> String {
        let is_square = matches!(name, "multiply" | "multiply_add");
        let sizes = match self.job.size {
            Some(_) => "",
            None if name == "growth" => "size, vectors, ",
            None if self.job.routine.is_rectangular() && !is_square => "height, width, ",
            None => "size, ",
        };
        format!(
            "{}_{}({sizes}{})",
            self.job.name,
            self.job.uses(name),
            arguments.join(", ")
        )
    }

    fn statement(&self, out: &mut Text, statement: &Statement) {
        let real = self.real();
        match statement {
            _ if self.branches(out, statement) => {}
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let test = self.conjunction(comparisons);
                out.broken(
                    &[
                        format!("const {real} {name} ="),
                        format!("{test} ? {yes} : {no};"),
                    ],
                    "",
                );
            }
            Statement::Require(holds, failure) => {
                out.fitted(
                    &format!(
                        "if (!({})) return {};",
                        self.comparison(holds),
                        *failure as u8
                    ),
                    "",
                );
            }
            Statement::Combine(target, sum) => self.combine(out, *target, sum),
            &Statement::Multiply(product, target, [left, right]) => match product {
                Product::Added => self.call(out, "multiply_add", &[target, left, right], &[]),
                Product::Gram => self.call(out, "gram", &[target, left], &[]),
                Product::Rectangular if self.job.size.is_none() => {
                    self.call(out, "apply", &[target, left, right], &[]);
                }
                _ => self.call(out, "multiply", &[target, left, right], &[]),
            },
            &Statement::Apply(map, target, source) => {
                self.call(out, helper_of(map), &[target, source], &[])
            }
            Statement::FindUnits(holds) => {
                let call = self.helper("find_units", &["units", &self.matrix(ARGUMENT)]);
                out.line(format!("if ({}) {call};", self.comparison(holds)));
            }
            &Statement::ChangeUnits(target, is_undone) => {
                self.call(
                    out,
                    "change_units",
                    &[target],
                    &["units", if is_undone { "1" } else { "0" }],
                );
            }
            Statement::Normalise(target, norm) => {
                self.call(
                    out,
                    "normalise",
                    &[*target, ARGUMENT],
                    &[&self.expression(norm)],
                );
            }
            &Statement::Square { e, offset, scratch } => {
                self.call(out, "square", &[e, offset, scratch], &[]);
            }
            Statement::Halve { size, limit, bits } => {
                let (size, limit) = (self.expression(size), self.number(*limit));
                let [one, half, fall] =
                    [0, 1, *bits].map(|bits| self.number(0.5_f64.powi(bits as i32)));
                out.line(format!("int {STEPS} = 0;"));
                out.line(format!("{real} {SCALE} = {one};"));
                out.line(format!(
                    "for ({real} rest = {size}; rest > {limit}; rest *= {fall}) {{"
                ));
                out.indented(|out| {
                    out.line(format!("{SCALE} *= {half};"));
                    out.line(format!("++{STEPS};"));
                });
                out.line("}");
            }
            _ => {}
        }
    }
}
