//! The published methods, each with the functions that it computes.

use matfun::{Error, Matrix, Method, Options, Order, Report};

use crate::relatives::{Exact, Relative};
use crate::square::{Square, Tested};

/// A function of one result, or φ₀ to φ₄.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Exp,
    Cos,
    Sin,
    Cosh,
    Unitary,
    Phi,
}

pub const METHODS: &[(Subject, Method)] = &[
    (Subject::Exp, Method::PadeExp),
    (Subject::Exp, Method::TaylorExp),
    (Subject::Exp, Method::HermiteExp),
    (Subject::Exp, Method::FewProductsExp),
    (Subject::Exp, Method::FewProductsExpByPowers),
    (Subject::Exp, Method::TaylorOnTheFly),
    (Subject::Cos, Method::PadeCosSin),
    (Subject::Cos, Method::TaylorCos),
    (Subject::Cos, Method::BernoulliCos),
    (Subject::Cos, Method::BernoulliCosLessScaled),
    (Subject::Cos, Method::BernoulliCosSettled),
    (Subject::Sin, Method::PadeCosSin),
    (Subject::Sin, Method::TaylorCos),
    (Subject::Cosh, Method::HermiteCosh),
    (Subject::Unitary, Method::ChebyshevUnitary),
    (Subject::Phi, Method::PadePhi),
];

impl Subject {
    pub fn oracle(self, a: &Square) -> Vec<Exact> {
        match self {
            Self::Exp => return vec![Exact::alone(crate::oracle::exp(a))],
            Self::Cos => Relative::Cos,
            Self::Sin => Relative::Sin,
            Self::Cosh => Relative::Cosh,
            Self::Unitary => Relative::Unitary(None),
            Self::Phi => Relative::Phi(4),
        }
        .oracle(a)
    }

    pub fn run<T: Tested<Complex: Tested>>(
        self,
        options: Options,
        a: &Square,
        order: Order,
    ) -> Result<(Vec<Square>, Report), Error> {
        let (n, a, mut workspace) = (a.n, a.to_matrix::<T>(order), options.workspace());
        let mut results = vec![a.clone(); if self == Self::Phi { 5 } else { 1 }];
        let report = match self {
            Self::Exp => workspace.exp_into(&a, &mut results[0]),
            Self::Cos => workspace.cos_into(&a, &mut results[0]),
            Self::Sin => workspace.sin_into(&a, &mut results[0]),
            Self::Cosh => workspace.cosh_into(&a, &mut results[0]),
            Self::Phi => workspace.phi_into(&a, &mut results),
            Self::Unitary => {
                let mut result = Matrix::zeros(n, n);
                let report = workspace.unitary_into(&a, None, &mut result)?;
                return Ok((vec![Square::from_matrix(&result)], report));
            }
        }?;
        Ok((results.iter().map(Square::from_matrix).collect(), report))
    }
}
