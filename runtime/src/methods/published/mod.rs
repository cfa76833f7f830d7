//! The published algorithms. Each is a table and a rule for one driver.

mod driver;
mod norms;
mod preprocess;
mod rules;

use crate::dispatch::{Method, Variant};
use crate::functions::SchemeFunction;
use crate::functions::phi::Phi;
use crate::functions::trig::{Trig, TrigResults};
use crate::functions::unitary::{Formula, Unitary};
use matfun_tables::methods::*;
use rules::Rule;

pub use driver::run;

/// What a method does for one function.
#[derive(Clone, Copy)]
pub struct Recipe {
    name: &'static str,
    rows: &'static [Row],
    rule: Rule,
    /// Whether the scheme's X is the square of the argument.
    in_square: bool,
    /// Whether the rule goes by the ∞-norm, and not the 1-norm.
    by_rows: bool,
    /// Whether Horner's rule leaves out the products that cannot count.
    skips: bool,
    /// Whether the matrix is shifted and balanced first.
    preprocesses: bool,
}

/// `None` if the method does not compute the function.
pub fn recipe(
    method: Method,
    variant: Variant,
    function: SchemeFunction,
    tolerance: f64,
) -> Option<Recipe> {
    use Method::*;
    let plain = |name, rows: &'static [Row], rule| Recipe {
        name,
        rows: if variant == Variant::TopDegree {
            &rows[rows.len() - 1..]
        } else {
            rows
        },
        rule,
        in_square: false,
        by_rows: false,
        skips: false,
        preprocesses: variant == Variant::Preprocessed,
    };
    let even = |name, rows, rule| Recipe {
        in_square: true,
        ..plain(name, rows, rule)
    };
    let pade = |name, rows, rule| Recipe {
        by_rows: true,
        ..even(name, rows, rule)
    };
    let [pade_exp, few, joint, joint_wave] = match tolerance >= matfun_tables::SINGLE.tolerance {
        true => [
            PADE_EXP_SINGLE,
            FEW_PRODUCTS_EXP_SINGLE,
            JOINT_COS_SIN_SINGLE,
            JOINT_WAVE_SINGLE,
        ],
        false => [PADE_EXP, FEW_PRODUCTS_EXP, JOINT_COS_SIN, JOINT_WAVE],
    };
    let bernoulli = |name, rule| match variant {
        Variant::Centred => plain(name, BERNOULLI_COS_CENTRED, rule),
        Variant::Even => even(name, BERNOULLI_COS_EVEN, rule),
        Variant::Tuned => plain(name, BERNOULLI_COS, rule),
        _ => plain(name, BERNOULLI_COS_PLAIN, rule),
    };
    Some(match function {
        SchemeFunction::EXP => match method {
            PadeExp => plain("pade-exp", pade_exp, rules::by_norm),
            TaylorExp => plain("taylor-exp", TAYLOR_EXP, rules::by_leading_errors),
            HermiteExp => Recipe {
                skips: true,
                ..plain("hermite-exp", HERMITE_EXP, rules::by_norm)
            },
            FewProductsExp => plain("few-products-exp", few, rules::by_norm),
            FewProductsExpByPowers => {
                plain("few-products-exp-by-powers", few, rules::by_low_powers)
            }
            _ => return None,
        },
        SchemeFunction::Trig(Trig {
            wanted,
            hyperbolic: false,
        }) => match (method, wanted) {
            (PadeCosSin, TrigResults::Cosine) => {
                pade("pade-cos", PADE_COS, rules::cheapest_by_norm)
            }
            (PadeCosSin, _) => pade("pade-cos-sin", PADE_COS_SIN, rules::cheapest_by_argument),
            (JointCosSin, _) => even("joint-cos-sin", joint, rules::cheapest_by_argument),
            (TaylorCos, TrigResults::Cosine | TrigResults::Sine) => {
                even("taylor-cos", TAYLOR_COS, rules::by_top_powers)
            }
            (BernoulliCos, TrigResults::Cosine) => {
                bernoulli("bernoulli-cos", rules::by_each_degree)
            }
            (BernoulliCosLessScaled, TrigResults::Cosine) => {
                bernoulli("bernoulli-cos-less-scaled", rules::by_last_term)
            }
            (BernoulliCosSettled, TrigResults::Cosine) => {
                bernoulli("bernoulli-cos-settled", rules::by_settled_root)
            }
            _ => return None,
        },
        SchemeFunction::Trig(Trig {
            wanted: TrigResults::Cosine,
            hyperbolic: true,
        }) if method == HermiteCosh => even(
            "hermite-cosh",
            HERMITE_COSH,
            rules::cheapest_by_formed_powers,
        ),
        SchemeFunction::Wave(_) => match method {
            TaylorWave => plain("taylor-wave", TAYLOR_WAVE, rules::by_first_two_powers),
            JointCosSin => plain("joint-cos-sin", joint_wave, rules::cheapest_by_norm),
            _ => return None,
        },
        SchemeFunction::Unitary(Unitary { formula, .. }) if method == ChebyshevUnitary => {
            match formula {
                Formula::Real => even("chebyshev-cos-sin", CHEBYSHEV_COS_SIN, rules::by_argument),
                _ => plain("chebyshev-unitary", CHEBYSHEV_UNITARY, rules::by_norm),
            }
        }
        SchemeFunction::Phi(Phi { order, .. }) if method == PadePhi => {
            let mut orders = PADE_PHI.chunk_by(|row, next| row.degree < next.degree);
            plain("pade-phi", orders.nth(order - 1)?, rules::cheapest_for_phi)
        }
        _ => return None,
    })
}
