//! Straight-line code on the entries and columns of small matrices.
//!
//! A step that was taken before is not taken again, so a recursion may be written as it is defined.

/// A method of the kernels' trait `Arithmetic`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operation {
    Constant,
    Entry,
    Plus,
    Times,
    TimesPlus,
    TimesMinus,
    Weighted,
    Scaled,
    ScaledPlus,
    PlusAt,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    /// The result of the step with this index.
    Step(usize),
    Row(usize),
    Input(&'static str),
    /// An element of an array. Those of a matrix are its columns.
    Element(&'static str, usize),
}

#[derive(Clone, Default)]
pub struct Graph {
    /// In the order in which they run.
    pub steps: Vec<(Operation, Vec<Operand>)>,
    pub results: Vec<Operand>,
}

impl Graph {
    pub fn step(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let step = (operation, operands.to_vec());
        let known = self.steps.iter().position(|other| *other == step);
        Operand::Step(known.unwrap_or_else(|| {
            self.steps.push(step);
            self.steps.len() - 1
        }))
    }

    pub fn entry(&mut self, matrix: &'static str, row: usize, column: usize) -> Operand {
        let operands = [Operand::Element(matrix, column), Operand::Row(row)];
        self.step(Operation::Entry, &operands)
    }

    /// sum + column · entry, or the product alone if it is the first term.
    pub fn add_scaled(&mut self, sum: Option<Operand>, column: Operand, entry: Operand) -> Operand {
        match sum {
            Some(sum) => self.step(Operation::ScaledPlus, &[column, entry, sum]),
            None => self.step(Operation::Scaled, &[column, entry]),
        }
    }

    /// The additions, multiplications and fused multiply-adds, where a column has n entries.
    pub fn operations(&self, n: usize) -> usize {
        let count = |(operation, _): &(Operation, _)| match operation {
            Operation::Constant | Operation::Entry => 0,
            Operation::Scaled | Operation::ScaledPlus => n,
            _ => 1,
        };
        self.steps.iter().map(count).sum()
    }
}
