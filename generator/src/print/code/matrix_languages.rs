//! Julia, and MATLAB or Octave. They write whole matrices, branches and loops almost alike.

use super::branches::Branches;
use super::printer::{Job, Printer, helper_of, message};
use super::text::{Text, between};
use crate::lower::expression::{Comparison, Limit};
use crate::lower::routine::{ARGUMENT, Failure, Map, Product, SCALE, STEPS, Statement};

pub struct MatrixLanguage<'a, const IS_JULIA: bool>(pub &'a Job<'a>);
pub type Julia<'a> = MatrixLanguage<'a, true>;
pub type Matlab<'a> = MatrixLanguage<'a, false>;

impl<const IS_JULIA: bool> MatrixLanguage<'_, IS_JULIA> {
    const STOP: &'static str = if IS_JULIA { "" } else { ";" };

    fn assign(&self, out: &mut Text, target: &str, value: &str) {
        out.line(format!("{target} = {value}{}", Self::STOP));
    }

    fn assign_pair(&self, out: &mut Text, [first, second]: [&str; 2], value: &str) {
        match IS_JULIA {
            true => self.assign(out, &format!("{first}, {second}"), value),
            false => self.assign(out, &format!("[{first}, {second}]"), value),
        }
    }

    fn require(&self, out: &mut Text, holds: &Comparison, failure: Failure) {
        let (holds, name, message) = (
            self.comparison(holds),
            self.0.name,
            message(self.0.routine, failure),
        );
        if IS_JULIA {
            let kind = match failure {
                Failure::NotFinite => "ArgumentError",
                Failure::Overflow => "OverflowError",
                Failure::PrecisionLost => "ErrorException",
                Failure::OutsideDomain => "DomainError",
            };
            return out.broken(
                &[
                    format!("{holds} ||"),
                    format!("throw({kind}(\"{message}\"))"),
                ],
                "",
            );
        }
        out.line(format!("if ~({holds})"));
        let pieces = [
            format!("error('{name}:{failure:?}',"),
            format!("'{message}');"),
        ];
        out.indented(|out| out.broken(&pieces, " ..."));
        out.line("end");
    }
}

impl<const IS_JULIA: bool> Branches for MatrixLanguage<'_, IS_JULIA> {
    const IF: [&'static str; 2] = ["if ", ""];
    const ELSE: [&'static str; 2] = ["else", "else"];
    const END: &'static str = "end";

    fn set(&self, name: &str, value: &str, _: Option<bool>) -> String {
        format!("{name} = {value}{}", Self::STOP)
    }

    fn open_loop(&self, out: &mut Text, counter: &str, most: &str, test: Option<&str>) {
        out.line(match IS_JULIA {
            true => format!("for _ in 1:{most}"),
            false => format!("for {counter} = 1:{most}"),
        });
        out.indented(|out| match test {
            Some(test) if IS_JULIA => out.line(format!("{test} || break")),
            Some(test) => out.line(format!("if ~({test}), break, end")),
            None => {}
        });
    }
}

impl<const IS_JULIA: bool> Printer for MatrixLanguage<'_, IS_JULIA> {
    const COMMENT: &'static str = if IS_JULIA { "#" } else { "%" };

    fn job(&self) -> &Job<'_> {
        self.0
    }

    fn number(&self, value: f64) -> String {
        let decimal = self.0.decimal(value);
        // In Julia a Float64 would widen the matrices. In MATLAB single precision wins.
        match IS_JULIA && self.0.is_single() {
            true if decimal.contains('e') => decimal.replace('e', "f"),
            true => decimal + "f0",
            false => decimal,
        }
    }

    fn limit(&self, limit: Limit) -> String {
        let real = match (IS_JULIA, self.0.is_single()) {
            (true, true) => "Float32",
            (true, false) => "Float64",
            (false, true) => "'single'",
            (false, false) => "'double'",
        };
        let float = if IS_JULIA { "float" } else { "real" };
        match limit {
            Limit::Epsilon => format!("eps({real})"),
            Limit::SmallestNormal => format!("{float}min({real})"),
            Limit::Largest => format!("{float}max({real})"),
            Limit::MaxExponent => format!("log2({float}max({real}))"),
        }
    }

    /// Julia's helpers land in the module that includes the file, so they carry its name.
    fn helper(&self, name: &'static str, arguments: &[&str]) -> String {
        let prefix = if IS_JULIA { self.0.name } else { "local" };
        format!("{prefix}_{}({})", self.0.uses(name), arguments.join(", "))
    }

    fn comparison(&self, Comparison(left, relation, right): &Comparison) -> String {
        let relation = if *relation == "!=" && !IS_JULIA {
            "~="
        } else {
            relation
        };
        format!(
            "{} {relation} {}",
            self.expression(left),
            self.expression(right)
        )
    }

    fn statement(&self, out: &mut Text, statement: &Statement) {
        let name_of = |matrix| self.0.name_of(matrix);
        match statement {
            _ if self.branches(out, statement) => {}
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let test = self.conjunction(comparisons);
                if IS_JULIA {
                    return self.assign(out, name, &format!("{test} ? {yes} : {no}"));
                }
                for (opening, value) in [(format!("if {test}"), yes), ("else".to_owned(), no)] {
                    out.line(opening);
                    out.indented(|out| self.assign(out, name, &value));
                }
                out.line("end");
            }
            Statement::Require(holds, failure) => self.require(out, holds, *failure),
            Statement::Combine(target, sum) => {
                // Julia's `@.` would save passes, but make the first call four times as slow.
                let opening = format!("{} = ", name_of(*target));
                let pieces = between(&opening, self.whole_terms(sum), Self::STOP);
                out.broken(&pieces, if IS_JULIA { "" } else { " ..." });
            }
            &Statement::Multiply(product, target, factors) => {
                let (target, [left, right]) = (name_of(target), factors.map(name_of));
                let value = match product {
                    Product::Plain | Product::Rectangular => format!("{left} * {right}"),
                    Product::Added => format!("{target} + {left} * {right}"),
                    Product::Gram => format!("{left}' * {right}"),
                };
                self.assign(out, target, &value);
            }
            &Statement::Apply(map, target, source) => {
                let value = match map {
                    Map::Inverse => self.helper(helper_of(map), &[name_of(source)]),
                    Map::Adjoint if IS_JULIA => format!("copy({}')", name_of(source)),
                    Map::Adjoint => format!("{}'", name_of(source)),
                    Map::Turn => format!(
                        "-1{} * {}",
                        if IS_JULIA { "im" } else { "i" },
                        name_of(source)
                    ),
                };
                self.assign(out, name_of(target), &value);
            }
            Statement::FindUnits(holds) => {
                let call = self.helper("find_units", &[name_of(ARGUMENT), &self.comparison(holds)]);
                self.assign(out, "units", &call);
            }
            &Statement::ChangeUnits(target, is_undone) => {
                let name = name_of(target);
                self.assign(
                    out,
                    name,
                    &format!("{name} .{} units", if is_undone { '/' } else { '*' }),
                );
            }
            Statement::Normalise(target, norm) => {
                let call = self.helper("normalise", &[name_of(ARGUMENT), &self.expression(norm)]);
                self.assign(out, name_of(*target), &call);
            }
            &Statement::Square { e, offset, .. } => {
                let names = [e, offset].map(name_of);
                self.assign_pair(out, names, &self.helper("square", &names));
            }
            Statement::Halve { size, limit, bits } => {
                let fall = self.number(0.5_f64.powi(*bits as i32));
                let call = self.helper(
                    "halvings",
                    &[&self.expression(size), &self.number(*limit), &fall],
                );
                self.assign_pair(out, [STEPS, SCALE], &call);
            }
            _ => {}
        }
    }
}
