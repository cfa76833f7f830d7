//! Python on batches of any array library, in a form that can be differentiated and traced.
//!
//! Each scalar is an array of shape (…, 1, 1). The matrices of a batch may disagree on a branch, so
//! a block becomes a function that the frame applies under a mask.

use super::printer::{Job, Printer, helper_of};
use super::text::{Text, between, words};
use crate::lower::expression::{Comparison, Expression, Limit, Sum};
use crate::lower::routine::{ARGUMENT, Block, Failure, Map, Product, SCALE, STEPS, Statement};

pub struct Python<'a> {
    pub job: &'a Job<'a>,
    /// The mask of the matrices for which the present block counts.
    pub mask: Option<&'static str>,
}

impl Python<'_> {
    fn assign(&self, out: &mut Text, target: &str, pieces: Vec<String>) {
        let line = format!("{target} = {}", pieces.join(" "));
        if out.fits(&line) {
            return out.line(line);
        }
        out.broken(&between(&format!("{target} = ("), pieces, ")"), "");
    }

    /// Has the frame sum the terms in single precision.
    fn combine_widely(&self, out: &mut Text, target: &str, sum: &Sum) {
        let pair = |weight, name| format!("({}, {name}),", self.expression(weight));
        let mut pairs = Vec::from_iter(
            sum.terms
                .iter()
                .map(|(weight, matrix)| pair(weight, self.job.name_of(*matrix))),
        );
        let zero = Expression::Number(0.0);
        let constant = sum.identity.as_ref().or(pairs.is_empty().then_some(&zero));
        pairs.extend(constant.map(|weight| pair(weight, self.job.uses("identity"))));
        pairs.last_mut().map(String::pop);
        let opening = format!("{target} = _{}(xp, ", self.job.uses("combine"));
        out.broken(&between(&opening, pairs, ")"), "");
    }

    /// Defines the block as a function of what it changes, and has `helper` apply that.
    fn masked(&self, out: &mut Text, helper: &'static str, first: &[&str], block: &Block) {
        let matrices = block.changed.iter().map(|&matrix| self.job.name_of(matrix));
        let names = Vec::from_iter(block.updated.iter().copied().chain(matrices));
        let state = match names[..] {
            [only] => format!("({only},)"),
            _ => names.join(", "),
        };
        let mut parameters = Vec::from_iter(names.iter().map(|name| format!("{name}: Array,")));
        parameters.last_mut().map(String::pop);
        let opening = format!("def {}(", block.name);
        if !out
            .lines
            .last()
            .is_some_and(|last| last.trim_start().starts_with('#'))
        {
            out.blank();
        }
        out.broken(&between(&opening, parameters, ") -> State:"), "");
        out.indented(|out| {
            self.statements(out, &block.statements);
            match out.fits(&format!("return {state}")) {
                true => out.line(format!("return {state}")),
                false => out.broken(&between("return (", words(&state), ")"), ""),
            }
        });
        out.blank();
        let call = self.helper(helper, &[first, &[block.name], &names].concat());
        if out.fits(&format!("{state} = _{helper}(xp,")) {
            return out.fitted(&format!("{state} = {call}"), "");
        }
        out.fitted(&format!("({state}) = {call}"), "");
    }
}

impl Printer for Python<'_> {
    const COMMENT: &'static str = "#";

    fn job(&self) -> &Job<'_> {
        self.job
    }

    fn limit(&self, limit: Limit) -> String {
        let name = match limit {
            Limit::Epsilon => "epsilon",
            Limit::SmallestNormal => "tiny",
            Limit::Largest => "largest",
            Limit::MaxExponent => "max_exponent",
        };
        self.job.uses(name).to_owned()
    }

    fn function(&self, name: &'static str, argument: &str) -> String {
        format!("xp.{name}({argument})")
    }

    fn helper(&self, name: &'static str, arguments: &[&str]) -> String {
        format!("_{}(xp, {})", self.job.uses(name), arguments.join(", "))
    }

    fn conjunction(&self, comparisons: &[Comparison]) -> String {
        match comparisons {
            [only] => self.comparison(only),
            _ => Vec::from_iter(
                comparisons
                    .iter()
                    .map(|one| format!("({})", self.comparison(one))),
            )
            .join(" & "),
        }
    }

    fn statement(&self, out: &mut Text, statement: &Statement) {
        let name_of = |matrix| self.job.name_of(matrix);
        match statement {
            Statement::Paragraph(_) | Statement::Comment(_) | Statement::MeasureSlope(..) => {}
            Statement::Let(name, value) => self.assign(out, name, words(&self.expression(value))),
            Statement::Start(name, value) if value.matrices().is_empty() => {
                out.line(format!(
                    "{name} = xp.zeros_like(norm_a) + {}",
                    self.expression(value)
                ));
            }
            Statement::Start(name, value) | Statement::Update(name, value) => {
                self.assign(out, name, words(&self.expression(value)));
            }
            Statement::Pick(name, comparisons, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                let test = self.conjunction(comparisons);
                // Two plain numbers would give the library's default type, and not the argument's.
                let is_plain = matches!(values, [Expression::Number(_), Expression::Number(_)]);
                let no = if is_plain {
                    format!("xp.zeros_like(norm_a) + {no}")
                } else {
                    no
                };
                out.fitted(&format!("{name} = xp.where({test}, {yes}, {no})"), "");
            }
            Statement::Provided(name, holds, statements, values) => {
                let [yes, no] = values.each_ref().map(|value| self.expression(value));
                self.statements(out, statements);
                out.line(format!(
                    "{name} = xp.where({}, {yes}, {no})",
                    self.comparison(holds)
                ));
            }
            Statement::Require(holds, failure) => {
                let mask = self.mask.map_or(String::new(), |mask| format!("{mask} & "));
                let fails = format!("{mask}~({})", self.comparison(holds));
                let call = self.helper(
                    "refuse",
                    &["failed", &fails, &format!("_{}", constant(*failure))],
                );
                out.fitted(&format!("failed = {call}"), "");
            }
            Statement::Combine(target, sum) if self.job.routine.narrow_bits.is_some() => {
                self.combine_widely(out, name_of(*target), sum)
            }
            Statement::Combine(target, sum) => {
                self.assign(out, name_of(*target), self.whole_terms(sum))
            }
            &Statement::Multiply(product, target, factors) => {
                let (target, [left, right]) = (name_of(target), factors.map(name_of));
                let value = match product {
                    Product::Plain | Product::Rectangular => format!("{left} @ {right}"),
                    Product::Added => format!("{target} + {left} @ {right}"),
                    Product::Gram => self.helper("gram", &[left]),
                };
                out.line(format!("{target} = {value}"));
            }
            &Statement::Apply(map, target, source) => {
                let value = match map {
                    Map::Turn => format!("-1j * {}", name_of(source)),
                    _ => self.helper(helper_of(map), &[name_of(source)]),
                };
                out.line(format!("{} = {value}", name_of(target)));
            }
            Statement::FindUnits(holds) => {
                let call = self.helper("find_units", &[name_of(ARGUMENT), &self.comparison(holds)]);
                out.line(format!("units = {call}"));
            }
            &Statement::ChangeUnits(target, is_undone) => {
                let name = name_of(target);
                out.line(format!(
                    "{name} = {name} {} units",
                    if is_undone { '/' } else { '*' }
                ));
            }
            Statement::Normalise(target, norm) => {
                let call = self.helper("normalise", &[name_of(ARGUMENT), &self.expression(norm)]);
                out.line(format!("{} = {call}", name_of(*target)));
            }
            &Statement::Square { e, offset, .. } => {
                let names = [e, offset].map(name_of);
                out.line(format!(
                    "{} = {}",
                    names.join(", "),
                    self.helper("square", &names)
                ));
            }
            Statement::Halve { size, limit, bits } => {
                let ratio = format!("{} / {}", self.operand(size, 1), self.number(*limit));
                out.line(format!(
                    "{STEPS} = {}",
                    self.helper("halvings", &[&ratio, &bits.to_string()])
                ));
                out.line(format!("{SCALE} = 2.0**-{STEPS}"));
            }
            // A trace cannot choose. Nor would a short scheme that is right for X be right for its derivative.
            Statement::Choose(.., arms) => self.statements(out, &arms[arms.len() - 1].1),
            Statement::When(holds, block) if block.changed.is_empty() => {
                out.line(format!("{} = {}", block.name, self.comparison(holds)));
                let (job, mask) = (self.job, Some(block.name));
                let opening = format!("if {} is not False:", self.helper("any", &[block.name]));
                Self { job, mask }.block(out, &opening, &block.statements);
            }
            Statement::When(holds, block) => {
                self.masked(out, "when", &[&self.comparison(holds)], block)
            }
            Statement::Repeat(block) => self.masked(out, "repeat", &[STEPS, "most_steps"], block),
            Statement::While {
                scalar,
                limit,
                most,
                block,
            } => {
                // The frame tests the first part of the state.
                let mut block = block.clone();
                block.updated.sort_by_key(|name| name != scalar);
                self.masked(
                    out,
                    "iterate",
                    &[&self.number(*limit), &most.to_string()],
                    &block,
                );
            }
        }
    }
}

fn constant(failure: Failure) -> &'static str {
    match failure {
        Failure::NotFinite => "NOT_FINITE",
        Failure::Overflow => "OVERFLOW",
        Failure::PrecisionLost => "PRECISION_LOST",
        Failure::OutsideDomain => "OUTSIDE_DOMAIN",
    }
}
