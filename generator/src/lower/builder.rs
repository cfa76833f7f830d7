//! Collects a routine's statements, and turns a scheme into combinations and products.

use super::buffers;
use super::expression::{Comparison, Expression, Matrix, Sum};
use super::routine::{
    ARGUMENT, Block, Description, Map, Product, Routine, Statement, Variable, flattened,
};
use crate::math::Scalar;
use crate::scheme::Scheme;
use rug::{Float, float::Round};

pub struct Builder {
    scalar: Scalar,
    variables: Vec<Variable>,
    statements: Vec<Statement>,
    pub arguments: Vec<Matrix>,
    pub is_complex: bool,
    pub is_scale_free: bool,
    /// Whether the routine is going to be [differentiated](super::derivative).
    pub is_differentiated: bool,
    /// Whether its caller takes a hard matrix to wider arithmetic, and balances it there.
    pub is_retried: bool,
    pub least_reach: Option<f64>,
    pub narrow_bits: Option<u32>,
}

impl Builder {
    pub fn new(scalar: Scalar) -> Self {
        let mut builder = Self {
            scalar,
            variables: Vec::new(),
            statements: Vec::new(),
            arguments: vec![ARGUMENT],
            is_complex: false,
            is_scale_free: false,
            is_differentiated: false,
            is_retried: false,
            least_reach: None,
            narrow_bits: None,
        };
        assert_eq!(builder.matrix("a"), ARGUMENT);
        builder
    }

    /// A builder with the variables of this routine, and no statement yet.
    pub fn beside(routine: &Routine) -> Self {
        Self {
            variables: routine.variables.clone(),
            arguments: routine.arguments.clone(),
            is_complex: routine.is_complex,
            least_reach: routine.least_reach,
            narrow_bits: routine.narrow_bits,
            ..Self::new(routine.scalar)
        }
    }

    pub fn finish(self, results: &[(&str, Matrix)], description: Description) -> Routine {
        let named = |&(name, matrix): &(&str, Matrix)| (name.to_owned(), matrix);
        let mut routine = Routine {
            description,
            scalar: self.scalar,
            variables: self.variables,
            statements: self.statements,
            arguments: self.arguments,
            results: results.iter().map(named).collect(),
            is_complex: self.is_complex,
            is_scale_free: self.is_scale_free,
            buffers: Vec::new(),
            least_reach: self.least_reach,
            narrow_bits: self.narrow_bits,
        };
        routine.buffers = buffers::assign(&routine);
        routine
    }

    pub fn scalar(&self) -> Scalar {
        self.scalar
    }

    /// A further argument.
    pub fn argument(&mut self, name: &str) -> Matrix {
        let matrix = self.matrix(name);
        self.arguments.push(matrix);
        matrix
    }

    /// The value as the routine's type holds it.
    pub fn rounded(&self, value: &Float, direction: Round) -> f64 {
        match self.scalar {
            Scalar::F32 => value.to_f32_round(direction).into(),
            Scalar::F64 => value.to_f64_round(direction),
        }
    }

    pub fn nearest(&self, value: f64) -> f64 {
        self.rounded(&Float::with_val(53, value), Round::Nearest)
    }

    /// The matrix products so far, outside of blocks.
    pub fn products(&self) -> usize {
        let is_product = |statement: &&Statement| matches!(statement, Statement::Multiply(..));
        self.statements.iter().filter(is_product).count()
    }

    pub fn push(&mut self, statement: Statement) {
        self.statements.push(statement);
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.push(Statement::Paragraph(text.into()));
    }

    pub fn comment(&mut self, text: impl Into<String>) {
        self.push(Statement::Comment(text.into()));
    }

    pub fn define(&mut self, name: &str, value: Expression) {
        self.push(Statement::Let(name.to_owned(), value));
    }

    /// A new variable, which has no value yet.
    pub fn matrix(&mut self, name: &str) -> Matrix {
        self.variables.push(Variable {
            name: name.to_owned(),
            is_rectangular: false,
        });
        Matrix(self.variables.len() - 1)
    }

    pub fn make_rectangular(&mut self, matrix: Matrix) {
        self.variables[matrix.0].is_rectangular = true;
    }

    pub fn assign(&mut self, target: Matrix, sum: Sum) {
        self.push(Statement::Combine(target, sum));
    }

    /// A new variable that holds the sum.
    pub fn combination(&mut self, name: &str, sum: Sum) -> Matrix {
        let target = self.matrix(name);
        self.assign(target, sum);
        target
    }

    /// Computes those of two factors that are not a matrix already.
    pub fn factors(&mut self, left: Sum, right: Sum) -> [Matrix; 2] {
        [("left", left), ("right", right)]
            .map(|(name, sum)| (sum.only_matrix()).unwrap_or_else(|| self.combination(name, sum)))
    }

    /// A new variable that holds the product.
    pub fn product(&mut self, name: &str, left: impl Into<Sum>, right: impl Into<Sum>) -> Matrix {
        let factors = self.factors(left.into(), right.into());
        let target = self.matrix(name);
        self.push(Statement::Multiply(Product::Plain, target, factors));
        target
    }

    /// The statements that `fill` adds, which stay out of the routine.
    pub fn apart(&mut self, fill: impl FnOnce(&mut Self)) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.statements);
        fill(self);
        std::mem::replace(&mut self.statements, outer)
    }

    /// A new variable that holds this function of the source.
    pub fn image(&mut self, name: &str, map: Map, source: Matrix) -> Matrix {
        let target = self.matrix(name);
        self.push(Statement::Apply(map, target, source));
        target
    }

    /// A new variable that holds the inverse. The elimination works on a copy.
    pub fn inverse(&mut self, name: &str, sum: impl Into<Sum>) -> Matrix {
        let source = self.combination("eliminated", sum.into());
        self.image(name, Map::Inverse, source)
    }

    /// Defines a scalar as the first value if the comparison holds, and else as the second.
    pub fn pick(&mut self, name: &'static str, holds: Comparison, values: [Expression; 2]) {
        self.push(Statement::Pick(name, vec![holds], values));
    }

    pub fn block(&mut self, name: &'static str, fill: impl FnOnce(&mut Self)) -> Block {
        let outside = self.variables.len();
        let statements = self.apart(fill);
        let (mut changed, mut updated, mut started) = (Vec::new(), Vec::new(), Vec::new());
        for statement in flattened(&statements) {
            changed.extend(
                statement
                    .flow()
                    .0
                    .iter()
                    .filter(|target| target.0 < outside),
            );
            match *statement {
                Statement::Start(name, _) => started.push(name),
                Statement::Update(name, _) if !started.contains(&name) => updated.push(name),
                _ => {}
            }
        }
        changed.sort();
        changed.dedup();
        updated.sort_unstable();
        updated.dedup();
        Block {
            name,
            changed,
            updated,
            statements,
        }
    }

    /// Runs a block while the scalar exceeds the limit, and at most `most` times.
    pub fn iterate(
        &mut self,
        name: &'static str,
        (scalar, limit, most): (&'static str, f64, usize),
        fill: impl FnOnce(&mut Self),
    ) {
        let block = self.block(name, fill);
        self.push(Statement::While {
            scalar,
            limit,
            most,
            block,
        });
    }

    pub fn when(&mut self, name: &'static str, holds: Comparison, fill: impl FnOnce(&mut Self)) {
        let block = self.block(name, fill);
        self.push(Statement::When(holds, block));
    }

    pub fn repeat(&mut self, name: &'static str, fill: impl FnOnce(&mut Self)) {
        let block = self.block(name, fill);
        self.push(Statement::Repeat(block));
    }

    /// Coefficients over I and the basis. The latest products are the smallest, so they come first.
    pub fn sum(&self, list: &[Float], basis: &[Matrix]) -> Sum {
        let weight = |coefficient| {
            let value = self.rounded(coefficient, Round::Nearest);
            (value != 0.0).then_some(Expression::Number(value))
        };
        let terms = list[1..].iter().zip(basis).rev();
        Sum {
            terms: terms
                .filter_map(|(coefficient, &matrix)| Some((weight(coefficient)?, matrix)))
                .collect(),
            identity: weight(&list[0]),
        }
    }

    /// Evaluates a scheme into `outputs`. `known` holds its variable, and the products of as many
    /// steps as are done.
    pub fn scheme(&mut self, scheme: &Scheme<Float>, known: &[Matrix], outputs: &[Matrix]) {
        let mut basis = known.to_vec();
        for (index, step) in scheme.steps.iter().enumerate().skip(known.len() - 1) {
            let (left, right) = (self.sum(&step.left, &basis), self.sum(&step.right, &basis));
            let is_last = index + 1 == scheme.steps.len();
            let is_added = is_last && scheme.outputs[0][index + 2] == 1;
            if let ([output], true, None) = (outputs, is_added, self.narrow_bits) {
                // Adding the product to the output saves a buffer and a pass.
                let factors = self.factors(left, right);
                self.assign(*output, self.sum(&scheme.outputs[0], &basis));
                return self.push(Statement::Multiply(Product::Added, *output, factors));
            }
            basis.push(self.product(&format!("p{}", index + 1), left, right));
        }
        for (list, output) in scheme.outputs.iter().zip(outputs) {
            self.assign(*output, self.sum(list, &basis));
        }
    }
}
