//! The published methods, each with the functions that it computes.

use std::fmt;

use matfun::{Error, Matrix, Method, Options, Order, Report};

use crate::relatives::{Exact, Relative};
use crate::square::{Square, Tested};

/// A function of one result, the wave pair, or φ₀ to φ₄.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Exp,
    Cos,
    Sin,
    Cosh,
    Unitary,
    Phi,
    /// At this time.
    Wave(f64),
}

/// A method, and its variant if it has one.
#[derive(Clone, Copy, PartialEq)]
pub struct Named(pub Method, pub Option<&'static str>);

impl Named {
    pub fn with(self, options: Options) -> Options {
        self.1
            .map_or(options.method(self.0), |name| options.variant(self.0, name))
    }
}

impl fmt::Debug for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)?;
        self.1.map_or(Ok(()), |name| write!(f, ", {name}"))
    }
}

const fn plain(subject: Subject, method: Method) -> (Subject, Named) {
    (subject, Named(method, None))
}

const fn variant(subject: Subject, method: Method, name: &'static str) -> (Subject, Named) {
    (subject, Named(method, Some(name)))
}

pub const METHODS: &[(Subject, Named)] = &[
    plain(Subject::Exp, Method::PadeExp),
    variant(Subject::Exp, Method::PadeExp, "preprocessed"),
    plain(Subject::Exp, Method::TaylorExp),
    variant(Subject::Exp, Method::TaylorExp, "preprocessed"),
    plain(Subject::Exp, Method::HermiteExp),
    variant(Subject::Exp, Method::HermiteExp, "preprocessed"),
    plain(Subject::Exp, Method::FewProductsExp),
    plain(Subject::Exp, Method::FewProductsExpByPowers),
    plain(Subject::Exp, Method::TaylorOnTheFly),
    plain(Subject::Cos, Method::PadeCosSin),
    variant(Subject::Cos, Method::PadeCosSin, "preprocessed"),
    plain(Subject::Cos, Method::TaylorCos),
    plain(Subject::Cos, Method::JointCosSin),
    plain(Subject::Cos, Method::BernoulliCos),
    variant(Subject::Cos, Method::BernoulliCos, "centred"),
    variant(Subject::Cos, Method::BernoulliCos, "even"),
    variant(Subject::Cos, Method::BernoulliCos, "tuned"),
    plain(Subject::Cos, Method::BernoulliCosLessScaled),
    variant(Subject::Cos, Method::BernoulliCosLessScaled, "centred"),
    variant(Subject::Cos, Method::BernoulliCosLessScaled, "even"),
    plain(Subject::Cos, Method::BernoulliCosSettled),
    variant(Subject::Cos, Method::BernoulliCosSettled, "centred"),
    variant(Subject::Cos, Method::BernoulliCosSettled, "even"),
    plain(Subject::Sin, Method::PadeCosSin),
    variant(Subject::Sin, Method::PadeCosSin, "preprocessed"),
    plain(Subject::Sin, Method::TaylorCos),
    plain(Subject::Sin, Method::JointCosSin),
    plain(Subject::Cosh, Method::HermiteCosh),
    plain(Subject::Wave(1.0), Method::TaylorWave),
    plain(Subject::Wave(1.0), Method::JointCosSin),
    plain(Subject::Unitary, Method::ChebyshevUnitary),
    plain(Subject::Phi, Method::PadePhi),
];

pub const SPLITTINGS: [&str; 12] = [
    "strang",
    "real-1",
    "real-2",
    "real-3",
    "real-4",
    "complex-2",
    "complex-3",
    "complex-4",
    "commutator-0",
    "commutator-1",
    "commutator-2-tuned",
    "commutator-2",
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
            Self::Wave(time) => Relative::Wave(time),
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
            Self::Wave(time) => {
                let mut second = a.clone();
                let report = workspace.wave_into(&a, time, &mut results[0], &mut second);
                results.push(second);
                report
            }
            Self::Unitary => {
                let mut result = Matrix::zeros(n, n);
                let report = workspace.unitary_into(&a, None, &mut result)?;
                return Ok((vec![Square::from_matrix(&result)], report));
            }
        }?;
        Ok((results.iter().map(Square::from_matrix).collect(), report))
    }
}
