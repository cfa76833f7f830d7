//! Scalars, branches and loops, for the languages that work on one matrix at a time.

use super::printer::Printer;
use super::text::Text;
use crate::lower::routine::{STEPS, Statement};

pub trait Branches: Printer {
    /// What stands before and after the test of a branch.
    const IF: [&'static str; 2];
    /// What turns that into a further branch, the line that opens the last, and the one that ends all.
    const ELSE: [&'static str; 2];
    const END: &'static str;

    /// A scalar's first value, or with `None` a later one.
    fn set(&self, name: &str, value: &str, is_mutable: Option<bool>) -> String;
    /// The lines that open a loop of at most `most` rounds, each of which needs the test.
    fn open_loop(&self, out: &mut Text, counter: &str, most: &str, test: Option<&str>);

    fn open_if(&self, test: &str) -> String {
        format!("{}{test}{}", Self::IF[0], Self::IF[1])
    }

    /// Prints the statement if it is one of these, and says whether it was.
    fn branches(&self, out: &mut Text, statement: &Statement) -> bool {
        let set = |name, value, is_mutable| self.set(name, &self.expression(value), is_mutable);
        match statement {
            Statement::Let(name, value) => out.line(set(name, value, Some(false))),
            Statement::Start(name, value) => out.line(set(name, value, Some(true))),
            Statement::Update(name, value) => out.line(set(name, value, None)),
            Statement::Provided(name, holds, statements, [yes, no]) => {
                out.line(set(name, no, Some(true)));
                self.block(out, &self.open_if(&self.comparison(holds)), statements);
                out.indented(|out| out.line(set(name, yes, None)));
                out.line(Self::END);
            }
            Statement::Choose(.., arms) if arms.len() == 1 => self.statements(out, &arms[0].1),
            Statement::Choose(definitions, size, arms) => {
                self.statements(out, definitions);
                out.line(set("scaled", size, Some(false)));
                for (index, (limit, arm)) in arms.iter().enumerate() {
                    let test = self.open_if(&format!("scaled <= {}", self.number(*limit)));
                    let opening = match index {
                        0 => test,
                        _ if index + 1 == arms.len() => Self::ELSE[1].to_owned(),
                        _ => format!("{}{test}", Self::ELSE[0]),
                    };
                    self.block(out, &opening, arm);
                }
                out.line(Self::END);
            }
            Statement::When(holds, block) => {
                self.block(
                    out,
                    &self.open_if(&self.comparison(holds)),
                    &block.statements,
                );
                out.line(Self::END);
            }
            Statement::Repeat(block) => {
                self.open_loop(out, "step", STEPS, None);
                out.indented(|out| self.statements(out, &block.statements));
                out.line(Self::END);
            }
            Statement::While {
                scalar,
                limit,
                most,
                block,
            } => {
                let test = format!("{scalar} > {}", self.number(*limit));
                self.open_loop(out, block.name, &most.to_string(), Some(&test));
                out.indented(|out| self.statements(out, &block.statements));
                out.line(Self::END);
            }
            _ => return false,
        }
        true
    }
}
