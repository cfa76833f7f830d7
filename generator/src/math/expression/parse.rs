//! The grammar of expressions, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//! atom    = number | "x" | "pi" | "e" | function "(" sum ")" | "(" sum ")"
//! ```

use super::{Expression, Node, Operation};
use crate::error::Error;
use crate::math::elementary::Elementary::{self, *};
use crate::math::literal;
use rug::Rational;
use std::str::FromStr;

const MOST_CHARACTERS: usize = 1000;
const MOST_NODES: usize = 200;
const MOST_NESTING: usize = 32;
/// A whole exponent up to this is a product, and so needs no positive base.
const LARGEST_POWER: u32 = 4096;

const FUNCTIONS: [(&str, Elementary); 20] = [
    ("exp", Exp),
    ("expm1", Expm1),
    ("log", Log),
    ("ln", Log),
    ("log1p", Log1p),
    ("sqrt", Sqrt),
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("asin", Asin),
    ("acos", Acos),
    ("atan", Atan),
    ("asinh", Asinh),
    ("acosh", Acosh),
    ("atanh", Atanh),
    ("erf", Erf),
    ("erfc", Erfc),
];

struct Parser<'a> {
    text: &'a str,
    /// The byte at which the next token starts.
    at: usize,
    /// The byte after the last token.
    end: usize,
    depth: usize,
    nodes: Vec<Node>,
}

/// The index of a node, or what is wrong.
type Parsed = Result<usize, String>;

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn advance(&mut self, bytes: usize) {
        self.end = self.at + bytes;
        self.at = self.text.len() - self.text[self.end..].trim_start().len();
    }

    fn take(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn column(&self) -> usize {
        self.text[..self.at].chars().count() + 1
    }

    fn expected(&self, what: &str) -> String {
        match self.rest().chars().next() {
            Some(found) => format!(
                "expected {what} at character {}, not {found:?}",
                self.column()
            ),
            None => format!("expected {what} at its end"),
        }
    }

    fn push(&mut self, start: usize, operation: Operation) -> Parsed {
        if self.nodes.len() == MOST_NODES {
            return Err(format!(
                "it has more than {MOST_NODES} numbers and operations"
            ));
        }
        let span = start..self.end;
        self.nodes.push(Node { operation, span });
        Ok(self.nodes.len() - 1)
    }

    fn sum(&mut self) -> Parsed {
        let (start, mut left) = (self.at, self.product()?);
        loop {
            let operation = if self.take("+") {
                Operation::Sum(left, self.product()?)
            } else if self.take("-") {
                Operation::Difference(left, self.product()?)
            } else {
                return Ok(left);
            };
            left = self.push(start, operation)?;
        }
    }

    fn product(&mut self) -> Parsed {
        let (start, mut left) = (self.at, self.signed()?);
        loop {
            let operation = if self.take("*") {
                Operation::Product(left, self.signed()?)
            } else if self.take("/") {
                Operation::Quotient(left, self.signed()?, 0)
            } else if self
                .rest()
                .starts_with(|c: char| c.is_alphanumeric() || c == '(')
            {
                return Err(self.expected("an operator such as `*`"));
            } else {
                return Ok(left);
            };
            left = self.push(start, operation)?;
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.depth > MOST_NESTING {
            return Err(format!("it is nested more than {MOST_NESTING} deep"));
        }
        self.depth += 1;
        let start = self.at;
        let node = if self.take("+") {
            self.signed()?
        } else if self.take("-") {
            let operand = self.signed()?;
            if let Operation::Number(value) = &mut self.nodes[operand].operation {
                *value *= -1;
                operand
            } else {
                let zero = self.push(start, Operation::Number(Rational::new()))?;
                self.push(start, Operation::Difference(zero, operand))?
            }
        } else {
            let base = self.atom()?;
            if self.take("^") || self.take("**") {
                let exponent = self.signed()?;
                self.power(start, base, exponent)?
            } else {
                base
            }
        };
        self.depth -= 1;
        Ok(node)
    }

    /// The value of a node that is plainly a whole number.
    fn whole(&self, node: usize) -> Option<i32> {
        match self.nodes[node].operation {
            Operation::Number(ref value) if value.is_integer() => value.numer().to_i32(),
            Operation::Sum(a, b) => self.whole(a)?.checked_add(self.whole(b)?),
            Operation::Difference(a, b) => self.whole(a)?.checked_sub(self.whole(b)?),
            Operation::Product(a, b) => self.whole(a)?.checked_mul(self.whole(b)?),
            Operation::Quotient(a, b, _) => {
                let (a, b) = (self.whole(a)?, self.whole(b)?);
                (a.checked_rem(b)? == 0).then(|| a / b)
            }
            Operation::Power(base, exponent) => self.whole(base)?.checked_pow(exponent),
            _ => None,
        }
    }

    fn power(&mut self, start: usize, base: usize, exponent: usize) -> Parsed {
        let Some(whole) = self.whole(exponent) else {
            let logarithm = self.push(start, Operation::Call(Log, base))?;
            let product = self.push(start, Operation::Product(exponent, logarithm))?;
            return self.push(start, Operation::Call(Exp, product));
        };
        if whole.unsigned_abs() > LARGEST_POWER {
            return Err(format!("the exponent {whole} is beyond ±{LARGEST_POWER}"));
        }
        // Inverting first keeps a pole simple, which makes it quicker to find.
        let base = if whole < 0 {
            let one = self.push(start, Operation::Number(Rational::from(1)))?;
            self.push(start, Operation::Quotient(one, base, 0))?
        } else {
            base
        };
        self.push(start, Operation::Power(base, whole.unsigned_abs()))
    }

    /// A square root that is a factor of the node.
    fn root_in(&self, node: usize) -> Option<usize> {
        match self.nodes[node].operation {
            Operation::Call(Sqrt, _) => Some(node),
            Operation::Product(a, b) => self.root_in(a).or_else(|| self.root_in(b)),
            Operation::Quotient(a, ..) => self.root_in(a),
            Operation::Difference(zero, b) if self.whole(zero) == Some(0) => self.root_in(b),
            _ => None,
        }
    }

    /// The square of the node, in which that root is never taken: it becomes 1, and its argument a factor.
    fn square(&mut self, start: usize, node: usize, root: usize) -> Parsed {
        let one = Operation::Number(Rational::from(1));
        match std::mem::replace(&mut self.nodes[root].operation, one) {
            Operation::Call(_, inner) if node == root => Ok(inner),
            Operation::Call(_, inner) => {
                let factor = self.push(start, Operation::Power(node, 2))?;
                self.push(start, Operation::Product(factor, inner))
            }
            _ => unreachable!("a root is a call"),
        }
    }

    fn bracketed(&mut self) -> Parsed {
        let inner = self.sum()?;
        self.take(")")
            .then_some(inner)
            .ok_or_else(|| self.expected("`)`"))
    }

    fn number(&mut self) -> Parsed {
        let (start, rest) = (self.at, self.rest());
        let digits = |text: &str| {
            text.bytes()
                .take_while(|c| c.is_ascii_digit() || *c == b'.')
                .count()
        };
        let mut length = digits(rest);
        if let Some(exponent) = rest[length..].strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits(unsigned) > 0 {
                length = rest.len() - unsigned.len() + digits(unsigned);
            }
        }
        let value = literal::parse(&rest[..length]).ok_or_else(|| {
            format!(
                "`{}` at character {} is not a number with an exponent up to {}",
                &rest[..length],
                self.column(),
                literal::LARGEST_EXPONENT
            )
        })?;
        self.advance(length);
        self.push(start, Operation::Number(value))
    }

    fn atom(&mut self) -> Parsed {
        let (start, column, text) = (self.at, self.column(), self.text);
        if self.take("(") {
            return self.bracketed();
        }
        if self
            .rest()
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            return self.number();
        }
        let length = self
            .rest()
            .bytes()
            .take_while(u8::is_ascii_alphanumeric)
            .count();
        if length == 0 {
            return Err(self.expected("a number, x, a function or `(`"));
        }
        self.advance(length);
        let operation = match &text[start..start + length] {
            "x" => Operation::X,
            "pi" => Operation::Pi,
            "e" => Operation::Call(Exp, self.push(start, Operation::Number(Rational::from(1)))?),
            name => {
                let found = FUNCTIONS.iter().find(|(known, _)| *known == name);
                let &(_, function) = found.ok_or_else(|| {
                    format!(
                        "unknown name `{name:.40}` at character {column}; the variable is x, the constants are \
                         pi and e, the functions are {}, and polar, sign and inverse-root stand alone",
                        FUNCTIONS.map(|(name, _)| name).join(", ")
                    )
                })?;
                if !self.take("(") {
                    return Err(self.expected(&format!("`(`, as in {name}(x),")));
                }
                let argument = self.bracketed()?;
                let root = self
                    .root_in(argument)
                    .filter(|_| matches!(function, Cos | Cosh));
                match root {
                    Some(root) => {
                        let square = self.square(start, argument, root)?;
                        Operation::Call(if function == Cos { CosRoot } else { CoshRoot }, square)
                    }
                    None => Operation::Call(function, argument),
                }
            }
        };
        self.push(start, operation)
    }
}

fn parse(text: &str) -> Result<Expression, String> {
    if text.chars().count() > MOST_CHARACTERS {
        return Err(format!("it is longer than {MOST_CHARACTERS} characters"));
    }
    let plain = |c: char| match c {
        '\u{2212}' => '-',
        '·' | '×' => '*',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    let text: String = text.trim().chars().map(plain).collect();
    let mut parser = Parser {
        text: &text,
        at: 0,
        end: 0,
        depth: 0,
        nodes: Vec::new(),
    };
    parser.sum()?;
    if !parser.rest().is_empty() {
        return Err(parser.expected("an operator or the end"));
    }
    let nodes = parser.nodes;
    let mut expression = Expression { text, nodes };
    expression.find_removable_singularities();
    Ok(expression)
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text).map_err(|reason| Error::Malformed {
            what: "expression",
            reason,
        })
    }
}
