//! The scalars of a routine, and its linear combinations of matrices.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A matrix variable, by its place in the routine's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Matrix(pub usize);

/// A property of the type in which the routine runs. Python learns it only from its argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    /// The distance from 1 to the next number, which is twice the unit roundoff.
    Epsilon,
    SmallestNormal,
    Largest,
    /// Finite numbers are below 2 to this power.
    MaxExponent,
}

/// A real number, of which there is one for each matrix of a batch.
#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// A value that the scalar type holds exactly.
    Number(f64),
    Variable(String),
    Limit(Limit),
    /// The largest sum of moduli in a row. Any norm that a vector norm induces would serve.
    Norm(Matrix),
    /// The sum of all moduli. It is a rougher norm, and quicker for a small matrix.
    Total(Matrix),
    Trace(Matrix),
    /// The real part of the mean of the diagonal, and so of the eigenvalues.
    Mean(Matrix),
    /// The least entry of |X|·(2 + ‖X‖) + |X²| over the largest, for X and its square.
    Evenness([Matrix; 2]),
    /// The trace of |X|·|Y|. For Y = X⁻¹ it is the condition of det X under relative changes of the
    /// entries, which no scaling of rows or columns changes.
    Overlap([Matrix; 2]),
    /// n − 1 + ‖X‖.
    WalkLength(Matrix),
    /// ‖v_d‖²/‖v_0‖² for a fixed vector v_0, where v_(k+1) = slope·(X − center)·v_k − memory·v_(k−1)
    /// and v_1 is divided by 1 + memory. The scalars are the center, the slope and the memory. A
    /// memory of 0 gives powers, and one of 1 Chebyshev's polynomials.
    Growth(Matrix, Box<[Self; 3]>, usize),
    /// `abs`, `sqrt`, `log`, `exp`, `cos` or `sin`.
    Call(&'static str, Box<Self>),
    Negative(Box<Self>),
    /// With `+`, `-`, `*` or `/`.
    Binary(Box<Self>, char, Box<Self>),
}

/// Two scalars, with `<`, `<=`, `>`, `==` or `!=` between them. Only the last holds for a NaN.
#[derive(Clone, Debug)]
pub struct Comparison(pub Expression, pub &'static str, pub Expression);

impl Expression {
    pub fn call(self, function: &'static str) -> Self {
        Self::Call(function, Box::new(self))
    }

    pub fn is(self, relation: &'static str, other: impl Into<Self>) -> Comparison {
        Comparison(self, relation, other.into())
    }

    /// The matrices whose entries it reads.
    pub fn matrices(&self) -> Vec<Matrix> {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Limit(_) => Vec::new(),
            Self::Norm(matrix)
            | Self::Total(matrix)
            | Self::Trace(matrix)
            | Self::Mean(matrix)
            | Self::Growth(matrix, ..)
            | Self::WalkLength(matrix) => {
                vec![*matrix]
            }
            Self::Evenness(factors) | Self::Overlap(factors) => factors.to_vec(),
            Self::Call(_, inner) | Self::Negative(inner) => inner.matrices(),
            Self::Binary(left, _, right) => [left.matrices(), right.matrices()].concat(),
        }
    }
}

/// The scalar variable of this name.
pub fn variable(name: &str) -> Expression {
    Expression::Variable(name.to_owned())
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<Limit> for Expression {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<&'static str> for Expression {
    fn from(name: &'static str) -> Self {
        variable(name)
    }
}

impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        Self::Negative(Box::new(self))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:literal),*) => {$(
        impl<T: Into<Self>> $name<T> for Expression {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                Self::Binary(Box::new(self), $sign, Box::new(other.into()))
            }
        }
    )*};
}
operators!(Add add '+', Sub sub '-', Mul mul '*', Div div '/');

/// A linear combination, which is summed in this order, with the multiple of I last.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub terms: Vec<(Expression, Matrix)>,
    pub identity: Option<Expression>,
}

impl Sum {
    pub fn of(weight: impl Into<Expression>, matrix: Matrix) -> Self {
        Self::default().plus(weight, matrix)
    }

    pub fn plus(mut self, weight: impl Into<Expression>, matrix: Matrix) -> Self {
        self.terms.push((weight.into(), matrix));
        self
    }

    pub fn plus_identity(mut self, weight: impl Into<Expression>) -> Self {
        self.identity = Some(weight.into());
        self
    }

    /// The matrix that it equals, if there is nothing to compute.
    pub fn only_matrix(&self) -> Option<Matrix> {
        match (&self.terms[..], &self.identity) {
            ([(Expression::Number(1.0), matrix)], None) => Some(*matrix),
            _ => None,
        }
    }
}

impl From<Matrix> for Sum {
    fn from(matrix: Matrix) -> Self {
        Self::of(1.0, matrix)
    }
}
