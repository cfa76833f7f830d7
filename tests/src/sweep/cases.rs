//! The sweep's problems with their exact results, for code that runs outside this process.

use fastrand::Rng;
use matfun::Function;

use super::problem::{Block, LARGEST_BY_SERIES};
use super::reference::Reference;
use super::subject::Subject;
use super::{draw, families};
use crate::oracle::{self, blocks};
use crate::square::{Square, Tested, length};

/// The draws of scale, shift and disguise for one seed's pair of matrices.
const TRIALS: usize = 4;
/// Larger problems cost the oracle more than they tell.
const LARGEST: usize = 33;

/// A real matrix that the scalar type holds exactly.
pub struct Case {
    pub family: &'static str,
    pub a: Square,
    /// The function of `a`, which is infinite where `f64` overflows.
    pub exact: Square,
    /// The Frobenius norm against which an error counts.
    pub size: f64,
    /// The relative condition number in the Frobenius norm, or 1 if that is larger.
    pub condition: f64,
}

/// The cases of one seed for exp or a relative, from the families that need no balancing.
pub fn of_seed<T: Tested>(function: Function, seed: u64) -> Vec<Case> {
    let mut rng = Rng::with_seed(seed);
    let blocks = [(); 2].map(|()| {
        let mut members = std::iter::repeat_with(|| families::draw(false, &mut rng));
        let member = members.find(|member| !member.family.contains("mixed units"));
        Block::new(member.expect("the draws never end"))
    });
    let entries = draw::Entries {
        complex: false,
        digits: -T::UNIT_ROUNDOFF.log2() as i32,
        range: T::LARGEST.log2().round() as i32,
    };
    let subject = Subject::Named(function);
    let case = |_| {
        let problem = Some(draw::problem(&blocks, subject, entries, &mut rng))
            .filter(|problem| problem.size() <= LARGEST)?;
        let (whole, is_exact) = problem.spread(&problem.core());
        let (a, reference) = (
            whole.rounded::<T>(),
            Reference::new(&problem, subject, &whole),
        );
        let exact = match is_exact && a == whole && reference.is_sure() {
            true => reference.values().swap_remove(0),
            false if a.n <= LARGEST_BY_SERIES => by_series(function, &a),
            false => return None,
        };
        // Results that underflow keep only their absolute accuracy.
        let size = length(&exact.entries).max(T::SMALLEST_NORMAL * a.n as f64);
        Some(Case {
            size,
            family: problem.parts[0].block.member.family,
            condition: (reference.sensitivity() / size).to_f64().max(1.0),
            a,
            exact,
        })
    };
    (0..TRIALS).filter_map(case).collect()
}

/// The value for any matrix, such as one that rounding has parted from its known eigenvectors.
pub fn by_series(function: Function, a: &Square) -> Square {
    match function {
        Function::Exp => oracle::exp(a),
        Function::Expm1 => oracle::expm1(a),
        Function::Cos => blocks::cos_sin(a, false).swap_remove(0),
        Function::Sin => blocks::cos_sin(a, false).swap_remove(1),
        Function::Cosh => blocks::cos_sin(a, true).swap_remove(0),
        Function::Sinh => blocks::cos_sin(a, true).swap_remove(1),
        Function::Phi(order) => blocks::phi(a, order).swap_remove(order),
        other => panic!("{other:?} is no relative of exp"),
    }
}
