//! The sweep's problems with their exact results, for code that runs outside this process.

use fastrand::Rng;
use matfun::Function;

use super::problem::{Block, LARGEST_BY_SERIES, Problem};
use super::reference::{Domain, Reference};
use super::subject::Subject;
use super::{draw, families};
use crate::oracle::{self, blocks, eigen::number};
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

fn entries<T: Tested>() -> draw::Entries {
    draw::Entries {
        complex: T::IS_COMPLEX,
        digits: -T::UNIT_ROUNDOFF.log2() as i32,
        range: T::LARGEST.log2().round() as i32,
    }
}

/// A matrix that the scalar type holds exactly, for any function.
pub struct General {
    pub family: &'static str,
    pub a: Square,
    /// There are none outside the function's domain.
    pub values: Vec<Square>,
    /// Whether an eigenvalue is zero.
    pub is_singular: bool,
    /// Whether one is negative.
    pub is_on_cut: bool,
    /// A direction, and the derivative of the first value in it.
    pub slope: Option<[Square; 2]>,
    /// The change of a value, in the Frobenius norm, for a relative change of 1 in the matrix.
    pub sensitivity: f64,
    /// ‖A‖ over the distance within which the function changes its slope.
    pub curvature: f64,
    /// ‖√A‖²/‖A‖ over the most that a normal matrix has, for a function with a branch cut. It is at least 1.
    pub growth: f64,
}

/// The cases of one seed from all families, but for those that rounding takes across an edge of the domain.
pub fn general<T: Tested>(subject: Subject, seed: u64) -> Vec<General> {
    let mut rng = Rng::with_seed(seed);
    let blocks = [(); 2].map(|()| Block::new(families::draw(T::IS_COMPLEX, &mut rng)));
    let case = |_| {
        let mut problem = Some(draw::problem(&blocks, subject, entries::<T>(), &mut rng))
            .filter(|problem| problem.size() <= LARGEST)?;
        let (whole, is_exact) = problem.spread(&problem.core());
        let (family, a) = (problem.parts[0].block.member.family, whole.rounded::<T>());
        (a.norm() > 0.0 && length(&a.entries).is_finite()).then_some(())?;
        if !is_exact || a != whole {
            (a.n <= LARGEST_BY_SERIES).then_some(())?;
            // The oracle would take the eigenvalues of a block that is this much smaller for zeros.
            let least = length(&a.entries) * 1e-30;
            (subject.has_series()
                || a.entries
                    .iter()
                    .all(|z| z.l1_norm() == 0.0 || z.l1_norm() > least))
            .then_some(())?;
            problem = Problem::of_matrix(family, a.clone());
        }
        let reference = Reference::new(&problem, subject, &a);
        let domain = reference.domain(T::UNIT_ROUNDOFF, T::IS_COMPLEX);
        (domain != Domain::Unclear && (reference.is_sure() || !subject.has_series()))
            .then_some(())?;
        let core = problem.by_blocks(|_, i, j| number(((2 * i + 3 * j + i * j) % 7) as f64 - 2.5));
        let is_outside = domain == Domain::Outside;
        let growth = || {
            let root = Reference::new(&problem, Subject::Named(Function::Sqrt), &a)
                .values()
                .swap_remove(0);
            (length(&root.entries) / length(&a.entries).sqrt()).powi(2) / (a.n as f64).sqrt()
        };
        Some(General {
            growth: if subject.has_series() || is_outside {
                1.0
            } else {
                growth().max(1.0)
            },
            family,
            values: if is_outside {
                Vec::new()
            } else {
                reference.values()
            },
            is_on_cut: problem
                .eigen()
                .values
                .iter()
                .any(|z| reference.is_on_cut(z)),
            is_singular: domain == Domain::AtZero,
            slope: (domain == Domain::Inside)
                .then(|| [problem.spread(&core).0, reference.derivative(&core)]),
            sensitivity: if is_outside {
                f64::INFINITY
            } else {
                reference.sensitivity().to_f64()
            },
            curvature: reference.curvature().to_f64(),
            a,
        })
    };
    (0..TRIALS).filter_map(case).collect()
}

/// The cases of one seed for exp or a relative, from the families that need no balancing.
pub fn of_seed<T: Tested>(function: Function, seed: u64) -> Vec<Case> {
    let mut rng = Rng::with_seed(seed);
    let blocks = [(); 2].map(|()| {
        let mut members = std::iter::repeat_with(|| families::draw(false, &mut rng));
        let member = members.find(|member| !member.family.contains("mixed units"));
        Block::new(member.expect("the draws never end"))
    });
    let entries = entries::<T>();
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
