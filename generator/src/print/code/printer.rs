//! What the printers share: the walk over statements, and formulas in the usual notation.

use super::text::{self, Text};
use crate::lower::expression::{Comparison, Expression, Limit, Matrix, Sum};
use crate::lower::routine::{Failure, Map, Routine, Statement};
use crate::math::Scalar;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// The routine that is printed, and what its frame has to supply.
pub struct Job<'a> {
    pub routine: &'a Routine,
    pub name: &'a str,
    pub size: Option<usize>,
    /// The helpers and constants that the body has used so far. Compilers warn of any other.
    pub used: RefCell<BTreeSet<&'static str>>,
    /// Likewise the matrices of compiled code.
    pub named: RefCell<BTreeSet<Matrix>>,
}

impl Job<'_> {
    pub fn uses(&self, helper: &'static str) -> &'static str {
        self.used.borrow_mut().insert(helper);
        helper
    }

    pub fn name_of(&self, matrix: Matrix) -> &str {
        &self.routine.variables[matrix.0].name
    }

    /// The variable's name in compiled code. One that lives in several buffers has a name for each.
    pub fn alias_of(&self, matrix: Matrix) -> String {
        let (name, buffers) = (self.name_of(matrix), &self.routine.buffers);
        let mut homes = Vec::new();
        for index in (0..=matrix.0).filter(|&index| self.name_of(Matrix(index)) == name) {
            homes.extend(Some(buffers[index]).filter(|buffer| !homes.contains(buffer)));
        }
        match homes.iter().position(|&home| home == buffers[matrix.0]) {
            Some(place @ 1..) => format!("{name}_{}", place + 1),
            _ => name.to_owned(),
        }
    }

    /// For each buffer, the names under which the body has used it.
    pub fn aliases(&self) -> Vec<Vec<String>> {
        let mut all = vec![Vec::new(); self.routine.buffer_count()];
        for &matrix in &*self.named.borrow() {
            let alias = self.alias_of(matrix);
            if let Some(buffer) =
                self.routine.buffers[matrix.0].filter(|&buffer| !all[buffer].contains(&alias))
            {
                all[buffer].push(alias);
            }
        }
        all
    }

    /// The same name, which the frame will then declare.
    pub fn buffer_of(&self, matrix: Matrix) -> String {
        self.named.borrow_mut().insert(matrix);
        self.alias_of(matrix)
    }

    /// The numbers that make up an entry of compiled code.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.routine.is_complex)
    }

    pub fn is_single(&self) -> bool {
        self.routine.scalar == Scalar::F32
    }

    /// The shortest decimal that reads back as the value. It has a point or an exponent.
    pub fn decimal(&self, value: f64) -> String {
        match self.is_single() {
            true => format!("{:?}", value as f32),
            false => format!("{value:?}"),
        }
    }
}

/// What a failure says, in the languages that have messages.
pub fn message(routine: &Routine, failure: Failure) -> &'static str {
    match failure {
        Failure::NotFinite => "an entry of the matrix, or its norm, is not finite",
        Failure::Overflow => "the result, or a step on the way to it, overflows",
        Failure::PrecisionLost => match routine.least_reach {
            Some(_) => "the matrix is so large that rounding may leave no digit",
            None => "the matrix is so ill-conditioned that the bound is missed",
        },
        Failure::OutsideDomain => (routine.description.outside)
            .unwrap_or("the matrix is outside the domain of the scheme"),
    }
}

/// The frame's helper for a function of one matrix.
pub fn helper_of(map: Map) -> &'static str {
    match map {
        Map::Inverse => "invert",
        Map::Adjoint => "adjoint",
        Map::Turn => "turn",
    }
}

/// One language. It prints each kind of statement, and gets formulas and comments for free.
pub trait Printer {
    /// What starts a line comment.
    const COMMENT: &'static str;

    fn job(&self) -> &Job<'_>;
    fn limit(&self, limit: Limit) -> String;
    /// A call of one of the frame's helpers.
    fn helper(&self, name: &'static str, arguments: &[&str]) -> String;
    /// Any statement but a comment.
    fn statement(&self, out: &mut Text, statement: &Statement);

    fn number(&self, value: f64) -> String {
        self.job().decimal(value)
    }

    fn function(&self, name: &'static str, argument: &str) -> String {
        format!("{name}({argument})")
    }

    /// A matrix as the argument of a helper.
    fn matrix(&self, matrix: Matrix) -> String {
        self.job().name_of(matrix).to_owned()
    }

    fn statements(&self, out: &mut Text, statements: &[Statement]) {
        for statement in statements {
            let (Statement::Paragraph(words) | Statement::Comment(words)) = statement else {
                self.statement(out, statement);
                continue;
            };
            if matches!(statement, Statement::Paragraph(_)) {
                out.blank();
            }
            for line in text::comment(Self::COMMENT, words, out.depth) {
                out.line(line);
            }
        }
    }

    /// The statements, indented below their opening line.
    fn block(&self, out: &mut Text, opening: &str, statements: &[Statement]) {
        out.line(opening);
        out.indented(|out| self.statements(out, statements));
    }

    fn expression(&self, expression: &Expression) -> String {
        self.operand(expression, 0)
    }

    /// In brackets, if its operator binds less tightly than `least`.
    fn operand(&self, expression: &Expression, least: u8) -> String {
        match expression {
            Expression::Number(value) => self.number(*value),
            Expression::Variable(name) => name.clone(),
            Expression::Limit(limit) => self.limit(*limit),
            Expression::Norm(matrix) => self.helper("norm", &[&self.matrix(*matrix)]),
            Expression::Total(matrix) => self.helper("total", &[&self.matrix(*matrix)]),
            Expression::Trace(matrix) => self.helper("trace", &[&self.matrix(*matrix)]),
            Expression::Mean(matrix) => self.helper("mean", &[&self.matrix(*matrix)]),
            Expression::Evenness([x, x2]) => {
                self.helper("evenness", &[&self.matrix(*x), &self.matrix(*x2)])
            }
            Expression::Overlap([x, y]) => {
                self.helper("overlap", &[&self.matrix(*x), &self.matrix(*y)])
            }
            Expression::WalkLength(matrix) => self.helper("walk_length", &[&self.matrix(*matrix)]),
            Expression::Growth(matrix, scalars, degree) => {
                let [center, slope, memory] = scalars.each_ref().map(|one| self.expression(one));
                let (matrix, degree) = (self.matrix(*matrix), degree.to_string());
                self.helper("growth", &[&matrix, &center, &slope, &memory, &degree])
            }
            Expression::Call(name, inner) => self.function(name, &self.expression(inner)),
            Expression::Negative(inner) => format!("-{}", self.operand(inner, 2)),
            Expression::Binary(left, sign, right) => {
                let rank = u8::from(matches!(sign, '*' | '/'));
                let (left, right) = (self.operand(left, rank), self.operand(right, rank + 1));
                match rank < least {
                    true => format!("({left} {sign} {right})"),
                    false => format!("{left} {sign} {right}"),
                }
            }
        }
    }

    fn comparison(&self, Comparison(left, relation, right): &Comparison) -> String {
        format!(
            "{} {relation} {}",
            self.expression(left),
            self.expression(right)
        )
    }

    fn conjunction(&self, comparisons: &[Comparison]) -> String {
        Vec::from_iter(comparisons.iter().map(|one| self.comparison(one))).join(" && ")
    }

    /// Whether the weight is negative, and its modulus unless that is 1.
    fn signed(&self, weight: &Expression) -> (bool, Option<String>) {
        match weight {
            Expression::Number(value) => {
                let size = value.abs();
                (*value < 0.0, (size != 1.0).then(|| self.number(size)))
            }
            Expression::Negative(inner) => (true, Some(self.operand(inner, 1))),
            _ => (false, Some(self.operand(weight, 1))),
        }
    }

    /// The terms of a sum, each but the last followed by the next one's sign. `entry` names a
    /// matrix, and `identity` names I. Without that, the multiple of I is left out.
    fn terms(
        &self,
        sum: &Sum,
        entry: impl Fn(Matrix) -> String,
        identity: Option<&str>,
    ) -> Vec<String> {
        let named = sum
            .terms
            .iter()
            .map(|(weight, matrix)| (weight, entry(*matrix)));
        let constant = sum.identity.as_ref().zip(identity.map(str::to_owned));
        let mut pieces: Vec<String> = Vec::new();
        for (weight, name) in named.chain(constant) {
            let (is_negative, size) = self.signed(weight);
            let mut term = size.map_or(name.clone(), |size| format!("{size} * {name}"));
            match pieces.last_mut() {
                Some(last) => *last += if is_negative { " -" } else { " +" },
                None if is_negative => term.insert(0, '-'),
                None => {}
            }
            pieces.push(term);
        }
        if pieces.is_empty() {
            let zero = self.number(0.0);
            pieces.push(identity.map_or(zero.clone(), |name| format!("{zero} * {name}")));
        }
        pieces
    }

    /// `+= c` or `-= c`, for a multiple of I.
    fn increment(&self, weight: &Expression) -> String {
        let (is_negative, size) = self.signed(weight);
        let size = size.unwrap_or_else(|| self.number(1.0));
        format!("{}= {size}", if is_negative { '-' } else { '+' })
    }

    /// The terms of a sum of whole matrices, for the languages that have them.
    fn whole_terms(&self, sum: &Sum) -> Vec<String> {
        if sum.identity.is_some() || sum.terms.is_empty() {
            self.job().uses("identity");
        }
        self.terms(sum, |matrix| self.matrix(matrix), Some("identity"))
    }
}
