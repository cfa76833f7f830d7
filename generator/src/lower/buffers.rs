//! Gives each matrix variable a buffer, which it shares with those that are never live beside it.
//!
//! A walk from the last statement to the first finds what is live where. A variable clashes with
//! all that is live after it is written, and a product also with its factors. Colouring the
//! variables in the order of their definition is optimal for straight-line code.

use super::expression::{Comparison, Expression, Matrix};
use super::routine::{Product, Routine, Statement};
use std::collections::BTreeSet;

type Live = BTreeSet<Matrix>;

/// The buffer of each variable. The arguments have none.
pub fn assign(routine: &Routine) -> Vec<Option<usize>> {
    let (variables, count) = (&routine.variables, routine.variables.len());
    let mut clashes = Clashes(vec![Live::new(); count]);
    let results = routine.results.iter().map(|result| result.1);
    clashes.before(&routine.statements, results.collect());
    let mut buffers = vec![None; count];
    for (index, others) in clashes.0.iter().enumerate() {
        if routine.arguments.contains(&Matrix(index)) {
            continue;
        }
        // A name that keeps its buffer is easier to follow.
        let namesakes = (0..index).filter(|&other| variables[other].name == variables[index].name);
        let mut choices = namesakes.filter_map(|other| buffers[other]).chain(0..count);
        let is_free = |buffer: &usize| others.iter().all(|other| buffers[other.0] != Some(*buffer));
        buffers[index] = choices.find(is_free);
    }
    buffers
}

/// For each variable, those with which it cannot share a buffer.
struct Clashes(Vec<Live>);

impl Clashes {
    fn write(&mut self, target: Matrix, live: &mut Live) {
        live.remove(&target);
        for &other in &*live {
            self.0[target.0].insert(other);
            self.0[other.0].insert(target);
        }
    }

    /// What is live before the statements, given what is live after them.
    fn before(&mut self, statements: &[Statement], mut live: Live) -> Live {
        let compared = |Comparison(left, _, right): &Comparison| {
            left.matrices().into_iter().chain(right.matrices())
        };
        for statement in statements.iter().rev() {
            match statement {
                Statement::Paragraph(_) | Statement::Comment(_) | Statement::MeasureSlope(..) => {}
                Statement::Let(_, value)
                | Statement::Start(_, value)
                | Statement::Update(_, value)
                | Statement::Halve { size: value, .. } => {
                    live.extend(value.matrices());
                }
                Statement::Pick(_, comparisons, values) => {
                    live.extend(comparisons.iter().flat_map(compared));
                    live.extend(values.iter().flat_map(Expression::matrices));
                }
                Statement::Provided(_, comparison, statements, values) => {
                    live.extend(values.iter().flat_map(Expression::matrices));
                    live = self.before(statements, live);
                    live.extend(compared(comparison));
                }
                Statement::Require(comparison, _) | Statement::FindUnits(comparison) => {
                    live.extend(compared(comparison));
                }
                Statement::Apply(_, target, source) => {
                    live.insert(*source);
                    self.write(*target, &mut live);
                }
                Statement::ChangeUnits(target, _) => live.extend([target]),
                Statement::Combine(target, sum) => {
                    self.write(*target, &mut live);
                    live.extend(sum.terms.iter().map(|(_, matrix)| matrix));
                }
                Statement::Multiply(product, target, factors) => {
                    live.extend(factors);
                    self.write(*target, &mut live);
                    live.extend((*product == Product::Added).then_some(target));
                }
                Statement::Normalise(target, _) => self.write(*target, &mut live),
                Statement::Square { e, offset, scratch } => {
                    live.extend([e, offset]);
                    self.write(*scratch, &mut live);
                }
                Statement::Choose(definitions, size, arms) => {
                    let each = arms.iter().map(|(_, arm)| self.before(arm, live.clone()));
                    live = each.flatten().chain(size.matrices()).collect();
                    live = self.before(definitions, live);
                }
                Statement::When(comparison, block) => {
                    live.extend(self.before(&block.statements, live.clone()));
                    live.extend(compared(comparison));
                }
                Statement::Repeat(block) | Statement::While { block, .. } => {
                    // The second walk sees what one round leaves for the next.
                    for _ in 0..2 {
                        live.extend(self.before(&block.statements, live.clone()));
                    }
                }
            }
        }
        live
    }
}
