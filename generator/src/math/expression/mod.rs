//! A user's function of x, and enclosures of its Taylor coefficients.

mod germ;
mod parse;
#[cfg(test)]
mod tests;

use super::ball::Ball;
use super::elementary::{self, Elementary, Obstacle, Series};
use super::number::Number;
use rug::Rational;
use std::ops::Range;

/// The most powers of x that all quotients together may cancel at 0.
const MOST_CANCELLED: usize = 16;
/// The product of the primes up to `MOST_CANCELLED`. With x this multiple of the series' variable,
/// x^k/k! has a finite binary expansion, so coefficients that cancel at 0 come out as exact zeros.
const EXACT_STEP: f64 = 30030.0;
const EXACT_BITS: u32 = 1024;

/// One operation, on the results of earlier ones.
#[derive(Clone, Debug)]
enum Operation {
    Number(Rational),
    Pi,
    X,
    Sum(usize, usize),
    Difference(usize, usize),
    Product(usize, usize),
    /// The last field is the power of x that divides both operands.
    Quotient(usize, usize, usize),
    Power(usize, u32),
    Call(Elementary, usize),
}

#[derive(Clone, Debug)]
struct Node {
    operation: Operation,
    /// The bytes of the text that it stands for.
    span: Range<usize>,
}

/// An expression in x. Its last node is its value.
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    nodes: Vec<Node>,
}

/// The operation that is not proved analytic, and why.
#[derive(Clone, Debug)]
pub struct Fault {
    /// Operations are counted in the order in which they are evaluated.
    pub node: usize,
    pub obstacle: Obstacle,
}

impl Expression {
    /// The text, on one line. It holds only what the grammar knows.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of its operations.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// 1 over this expression. A fault of that last quotient has no text.
    pub fn reciprocal(&self) -> Self {
        let (mut result, count) = (self.clone(), self.nodes.len());
        let operations = [
            Operation::Number(Rational::from(1)),
            Operation::Quotient(count, count - 1, 0),
        ];
        (result.nodes).extend(operations.map(|operation| Node {
            operation,
            span: 0..0,
        }));
        result
    }

    /// The root of degree 2^`count` of this expression times the sign, which must be positive.
    pub fn halved_power(&self, sign: i32, count: u32) -> Self {
        let (mut result, next) = (self.clone(), self.nodes.len());
        let operations = [
            Operation::Number(sign.into()),
            Operation::Product(next - 1, next),
            Operation::Call(Elementary::Log, next + 1),
            Operation::Number(Rational::from(1) >> count),
            Operation::Product(next + 2, next + 3),
            Operation::Call(Elementary::Exp, next + 4),
        ];
        let span = 0..self.text.len();
        (result.nodes).extend(operations.map(|operation| Node {
            operation,
            span: span.clone(),
        }));
        result
    }

    pub fn is_reciprocal(&self) -> bool {
        self.nodes.last().is_some_and(|node| node.span.is_empty())
    }

    /// The part of the text that is at fault, and whether a zero there is a pole.
    pub fn culprit(&self, fault: &Fault) -> (&str, bool) {
        let node = &self.nodes[fault.node];
        let divides = matches!(
            node.operation,
            Operation::Quotient(..) | Operation::Call(Elementary::Tan | Elementary::Tanh, _)
        );
        (&self.text[node.span.clone()], divides)
    }

    /// The operations up to the one that is at fault.
    pub fn up_to(&self, fault: &Fault) -> Self {
        let mut part = self.clone();
        part.nodes.truncate(fault.node + 1);
        part
    }

    /// An enclosure of the value on `x`, where that proves the expression analytic.
    pub fn value(&self, x: &Ball) -> Result<Ball, Fault> {
        Ok(self.series(x, &x.constant(1.0), 1)?.swap_remove(0))
    }

    /// The first `terms` coefficients of f(c + `step`·t), for every c in `centre`.
    pub fn series(&self, centre: &Ball, step: &Ball, terms: usize) -> Result<Vec<Ball>, Fault> {
        let cancelled = |node: &Node| match node.operation {
            Operation::Quotient(_, _, power) if centre.holds_zero() => power,
            _ => 0,
        };
        let x = line(
            centre,
            step,
            terms + self.nodes.iter().map(cancelled).sum::<usize>(),
        );
        let mut values = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let value = node.operation.series(&x, &values);
            values.push(value.map_err(|obstacle| Fault {
                node: index,
                obstacle,
            })?);
        }
        let mut result = values.pop().unwrap_or_default();
        result.truncate(terms);
        Ok(result)
    }

    /// Finds the quotients such as sin(x)/x, whose operands vanish together at 0.
    fn find_removable_singularities(&mut self) {
        let zero = Ball::of(EXACT_BITS, 0);
        let x = line(&zero, &zero.constant(EXACT_STEP), MOST_CANCELLED + 1);
        let (mut values, mut left) = (Vec::<Vec<Ball>>::new(), MOST_CANCELLED);
        for node in &mut self.nodes {
            if let Operation::Quotient(numerator, denominator, power) = &mut node.operation {
                let zeros =
                    |index: usize| values[index].iter().take_while(|c| c.vanishes()).count();
                if zeros(*denominator) <= zeros(*numerator).min(left) {
                    *power = zeros(*denominator);
                    left -= *power;
                }
            }
            match node.operation.series(&x, &values) {
                Ok(value) => values.push(value),
                Err(_) => return,
            }
        }
    }
}

fn line(centre: &Ball, step: &Ball, terms: usize) -> Vec<Ball> {
    let mut x = vec![centre.clone(), step.clone()];
    x.resize(terms, centre.constant(0.0));
    x
}

impl Operation {
    fn series(&self, x: &[Ball], values: &[Vec<Ball>]) -> Series {
        let bits = x[0].precision();
        let pairs = |a: usize, b: usize| values[a].iter().cloned().zip(&values[b]);
        let result = match *self {
            Self::Number(ref value) => elementary::constant(x, Ball::rational(bits, value)),
            Self::Pi => elementary::constant(x, Ball::pi(bits)),
            Self::X => x.to_vec(),
            Self::Sum(a, b) => pairs(a, b).map(|(a, b)| a + b).collect(),
            Self::Difference(a, b) => pairs(a, b).map(|(a, b)| a - b).collect(),
            Self::Product(a, b) => elementary::product(&values[a], &values[b]),
            Self::Quotient(a, b, power) => {
                // If x^m divides g, coefficient k of g/x^m at c is a mean of coefficient k + m of g
                // between 0 and c. A ball that holds 0 holds that segment.
                let power = if x[0].holds_zero() { power } else { 0 };
                elementary::quotient(&values[a][power..], &values[b][power..])?
            }
            Self::Power(base, exponent) => {
                let mut power = elementary::constant(&values[base], x[0].constant(1.0));
                for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
                    power = elementary::product(&power, &power);
                    if exponent >> bit & 1 == 1 {
                        power = elementary::product(&power, &values[base]);
                    }
                }
                power
            }
            Self::Call(function, argument) => function.of(&values[argument])?,
        };
        (result[0].is_finite())
            .then_some(result)
            .ok_or(Obstacle::Size)
    }
}
