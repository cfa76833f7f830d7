//! Reference values from power series in MPFR, rounded once to double precision.
//!
//! The oracle shares no code and no constant with the runtime or the generator. exp is a `series` at
//! a small multiple of A, squared. Its relatives are blocks of an exponential, and any function can
//! come from an eigendecomposition.

pub mod blocks;
pub mod eigen;
mod matrix;
pub mod unrounded;

use crate::square::Square;
pub use matrix::Precise;

/// The precision for a matrix of norm 1, before the allowance for doublings.
const BITS: u32 = 96;
/// The series are summed where the norm is under 2^-SMALLNESS.
const SMALLNESS: i32 = 6;

pub fn exp(a: &Square) -> Square {
    precise_exp(a, BITS).rounded()
}

/// The parts of each entry, row by row, to about this many bits.
pub fn exp_in_full(a: &Square, bits: u32) -> Vec<[rug::Float; 2]> {
    precise_exp(a, bits).entries
}

pub fn expm1(a: &Square) -> Square {
    let exp = precise_exp(a, BITS);
    exp.scalar(-1.0).plus(&exp).rounded()
}

fn precise_exp(a: &Square, bits: u32) -> Precise {
    let (x, doublings) = reduced(a, bits);
    (0..doublings).fold(series(&x), |exp, _| exp.times(&exp))
}

/// A/2^s and s. The precision covers the errors that s doublings magnify, and the digits that
/// cancel when I is taken from a function of a tiny A.
fn reduced(a: &Square, bits: u32) -> (Precise, u32) {
    let size_bits = a.n.next_power_of_two().ilog2() as i32;
    let largest = Precise::new(a, bits).exponent().unwrap_or(0);
    let doublings = (largest + 1 + size_bits + SMALLNESS).max(0).unsigned_abs();
    let bits = bits + 2 * doublings + largest.min(0).unsigned_abs();
    (
        Precise::new(a, bits).map(|part| *part >>= doublings),
        doublings,
    )
}

/// Σ X^k / k!, for ‖X‖ well under 1.
fn series(x: &Precise) -> Precise {
    let (mut sum, mut term) = (x.scalar(1.0), x.scalar(1.0));
    let mut k = 0_u32;
    while term
        .exponent()
        .is_some_and(|exponent| exponent > -(x.bits() as i32))
    {
        k += 1;
        term = term.times(x).map(|part| *part /= k);
        sum = sum.plus(&term);
    }
    sum
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use rug::Float;

    use super::*;
    use crate::families::Family;
    use crate::square::Entry;

    #[test]
    fn scalars_and_rotations_match_the_functions_of_mpfr() {
        for x in [1e-200, 1e-9, -0.3, 1.0, 37.5, -700.0] {
            let rounded = |function: fn(Float) -> Float| function(Float::with_val(53, x)).to_f64();
            let (cos, sin) = (rounded(Float::cos), rounded(Float::sin));
            assert_eq!(
                exp(&Square::real([[x]])),
                Square::real([[rounded(Float::exp)]])
            );
            assert_eq!(
                expm1(&Square::real([[x]])),
                Square::real([[rounded(Float::exp_m1)]])
            );
            assert_eq!(
                exp(&Square::real([[0.0, -x], [x, 0.0]])),
                Square::real([[cos, -sin], [sin, cos]])
            );
            assert_eq!(
                exp(&Square::from_fn(1, |_, _| Entry::new(0.0, x))).entries,
                [Entry::new(cos, sin)]
            );
        }
    }

    #[test]
    fn more_precision_changes_nothing() {
        let mut rng = Rng::with_seed(1);
        for family in Family::ALL {
            for norm in [1e-20, 1.0, 500.0] {
                let a = family.draw::<Entry>(6, norm, &mut rng);
                let error = exp(&a).error_from(&precise_exp(&a, 4 * BITS).rounded());
                assert!(error < 1e-25, "{family:?} at norm {norm}: {error}");
            }
        }
    }
}
