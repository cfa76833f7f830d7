//! A routine as CUDA over whole matrices, for the team of threads that `print/cuda/team.cuh` defines.

use super::branches::Branches;
use super::printer::{Job, Printer, helper_of};
use super::text::{Text, between};
use crate::lower::expression::{Limit, Matrix};
use crate::lower::routine::{Product, Routine, SCALE, STEPS, Statement};
use std::collections::BTreeSet;

struct Team<'a>(&'a Job<'a>);

/// The function of this name, for a square matrix with one result and perhaps its derivative. It says whether they
/// have passed the routine's tests.
pub fn function(name: &str, routine: &Routine) -> String {
    let job = &Job {
        routine,
        name,
        size: None,
        used: Default::default(),
        named: Default::default(),
    };
    let (printer, lines) = (Team(job), Vec::new());
    let mut body = Text { lines, depth: 1 };
    printer.statements(&mut body, &routine.statements);
    for (output, (_, result)) in ["value", "derivative"].iter().zip(&routine.results) {
        body.line(format!("{output} = {};", printer.matrix(*result)));
    }
    let named = job.named.take().into_iter();
    let locals = named.filter(|matrix| !routine.arguments.contains(matrix));
    let locals = BTreeSet::from_iter(locals.map(|matrix| job.name_of(matrix)));
    let [direction, derivative] = match routine.results.len() {
        1 => [""; 2],
        _ => ["d_a", "derivative"],
    };
    format!(
        "// {}.\n__device__ inline bool {name}(const Team &team, const Matrix &a, const Matrix &{direction}, \
         Matrix &value, Matrix &{derivative}) {{\n    const Matrix identity = team.identity();\n    Matrix {};\n{}\n    return true;\n}}\n",
        routine.description.value,
        Vec::from_iter(locals).join(", "),
        body.lines.join("\n")
    )
}

impl Branches for Team<'_> {
    const IF: [&'static str; 2] = ["if (", ") {"];
    const ELSE: [&'static str; 2] = ["} else ", "} else {"];
    const END: &'static str = "}";

    fn set(&self, name: &str, value: &str, is_mutable: Option<bool>) -> String {
        let kind = is_mutable.map_or("", |is_mutable| match is_mutable {
            true => "real ",
            false => "const real ",
        });
        format!("{kind}{name} = {value};")
    }

    fn open_loop(&self, out: &mut Text, counter: &str, most: &str, test: Option<&str>) {
        let test = test.map_or(String::new(), |test| format!(" && {test}"));
        out.line("#pragma unroll 1");
        out.line(format!(
            "for (int {counter} = 0; {counter} < {most}{test}; ++{counter}) {{"
        ));
    }
}

impl Printer for Team<'_> {
    const COMMENT: &'static str = "//";

    fn job(&self) -> &Job<'_> {
        self.0
    }

    fn number(&self, value: f64) -> String {
        self.0.decimal(value) + if self.0.is_single() { "f" } else { "" }
    }

    fn matrix(&self, matrix: Matrix) -> String {
        self.0.named.borrow_mut().insert(matrix);
        self.0.name_of(matrix).to_owned()
    }

    fn limit(&self, limit: Limit) -> String {
        String::from(match limit {
            Limit::Epsilon => "EPSILON",
            Limit::SmallestNormal => "SMALLEST_NORMAL",
            Limit::Largest => "LARGEST",
            Limit::MaxExponent => "MAX_EXPONENT",
        })
    }

    fn function(&self, name: &'static str, argument: &str) -> String {
        format!("{}({argument})", if name == "abs" { "fabs" } else { name })
    }

    fn helper(&self, name: &'static str, arguments: &[&str]) -> String {
        format!("team.{name}({})", arguments.join(", "))
    }

    fn statement(&self, out: &mut Text, statement: &Statement) {
        let call = |name, matrices: &[Matrix]| {
            let names = Vec::from_iter(matrices.iter().map(|&matrix| self.matrix(matrix)));
            self.helper(name, &[&names.join(", ")])
        };
        match statement {
            Statement::Choose(definitions, size, arms) => {
                let size = size.clone().call("team.for_scheme");
                self.branches(
                    out,
                    &Statement::Choose(definitions.clone(), size, arms.clone()),
                );
            }
            _ if self.branches(out, statement) => {}
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let value = format!("{} ? {yes} : {no}", self.conjunction(comparisons));
                out.fitted(&self.set(name, &value, Some(false)), "");
            }
            Statement::Require(holds, _) => {
                out.line(format!("if (!({})) return false;", self.comparison(holds)));
            }
            Statement::Combine(target, sum) => {
                let start = format!("{} = ", self.matrix(*target));
                out.broken(&between(&start, self.whole_terms(sum), ";"), "");
            }
            Statement::Multiply(product, target, factors) => {
                let (target, value) = (self.matrix(*target), call("product", factors));
                out.line(match product {
                    Product::Added => format!("{target} = {target} + {value};"),
                    _ => format!("{target} = {value};"),
                });
            }
            &Statement::Apply(map, target, source) => {
                let value = call(helper_of(map), &[source]);
                out.line(format!("{} = {value};", self.matrix(target)));
            }
            &Statement::Square { e, offset, .. } => out.line(call("square", &[e, offset]) + ";"),
            Statement::Halve { size, limit, bits } => {
                let [limit, fall] = [*limit, 0.5_f64.powi(*bits as i32)].map(|x| self.number(x));
                let steps = self.helper("halvings", &[&self.expression(size), &limit, &fall]);
                out.line(format!("const int {STEPS} = {steps};"));
                out.line(format!("const real {SCALE} = ldexp(real(1), -{STEPS});"));
            }
            _ => unreachable!("no function of the kernel has this statement"),
        }
    }
}
