//! The names of the methods.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use matfun::Method;

const METHODS: &[(&str, Method)] = &[
    ("taylor-on-the-fly", Method::TaylorOnTheFly),
    ("split-diagonal", Method::SplitDiagonal),
    ("split-oscillators", Method::SplitOscillators),
    ("taylor-action", Method::TaylorAction),
    ("leja-action", Method::LejaAction),
    ("imaginary-leja-action", Method::ImaginaryLejaAction),
    ("chebyshev-action", Method::ChebyshevAction),
    ("arnoldi", Method::Arnoldi),
    ("lanczos", Method::Lanczos),
    ("two-sided-lanczos", Method::TwoSidedLanczos),
    ("block-lanczos", Method::BlockLanczos),
    ("rational-krylov", Method::RationalKrylov),
    ("dense-action", Method::DenseAction),
    ("pade-exp", Method::PadeExp),
    ("taylor-exp", Method::TaylorExp),
    ("hermite-exp", Method::HermiteExp),
    ("few-products-exp", Method::FewProductsExp),
    ("few-products-exp-by-powers", Method::FewProductsExpByPowers),
    ("pade-cos-sin", Method::PadeCosSin),
    ("taylor-cos", Method::TaylorCos),
    ("bernoulli-cos", Method::BernoulliCos),
    ("bernoulli-cos-less-scaled", Method::BernoulliCosLessScaled),
    ("bernoulli-cos-settled", Method::BernoulliCosSettled),
    ("hermite-cosh", Method::HermiteCosh),
    ("chebyshev-unitary", Method::ChebyshevUnitary),
    ("pade-phi", Method::PadePhi),
    ("taylor-wave", Method::TaylorWave),
    ("joint-cos-sin", Method::JointCosSin),
    ("complex-step", Method::ComplexStep),
    ("contour-action", Method::ContourAction),
];

pub fn parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(METHODS.iter().map(|(name, _)| name)).try_map(|chosen| {
        let found = METHODS.iter().find(|(name, _)| *name == chosen);
        found.map(|&(_, method)| method).ok_or("no such method")
    })
}
