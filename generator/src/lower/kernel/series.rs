//! The series that the reduction evaluates, and the other constants of the kernels for exp.

use super::reduction::Reduction;
use super::{Kernel, Work};
use crate::certify::{Rung, Threshold};
use crate::math::{Scalar, Tolerance, series};
use crate::scheme::expansion;
use rug::Float;
use rug::float::{Constant, Round};

const PRECISION: u32 = 256;
/// Horner's rule rounds in proportion to Σ |c_k|·θ^k, each term times its [`spread`]. Up to this sum
/// it loses no more than the schemes do that reach as far.
const MOST_GROWTH: f64 = 80.0;
/// The limit of Σ |c_k|·θ^k for exp, whose value may be as small as the sum is large. Its shift by the
/// trace leaves no cluster away from zero.
const MOST_GROWTH_OF_EXP: f64 = 12.0;
/// A tail is dropped if it is this share of what rounding the first coefficient may change.
const NEGLIGIBLE: f64 = 1.0 / 16.0;
/// The series of exp has so many degrees to spare, as the runtime does not try every one.
const SPARE_DEGREES: usize = 3;

/// The bits of the significand, and those of the largest exponent.
fn bits(scalar: Scalar) -> (u32, u32) {
    match scalar {
        Scalar::F32 => (f32::MANTISSA_DIGITS, f32::MAX_EXP.ilog2()),
        Scalar::F64 => (f64::MANTISSA_DIGITS, f64::MAX_EXP.ilog2()),
    }
}

/// The outputs of a rung in powers of X, if the reduction of this kernel is cheaper than the scheme
/// and as accurate. They are the scheme's own polynomials, so its certificate holds for them.
pub fn of_rung(
    rung: &Rung,
    (size, reduction): (usize, &Reduction),
    scalar: Scalar,
    tolerance: &Tolerance,
) -> Option<Vec<Vec<Float>>> {
    let (theta, roundoff) = (rung.theta.to_f64(), 0.5_f64.powi(bits(scalar).0 as i32));
    let mut outputs = expansion::polynomials(&rung.scheme);
    for output in &mut outputs {
        output.resize(output.len().max(size), Float::new(PRECISION));
        let terms = (0..)
            .zip(&*output)
            .map(|(k, c)| c.to_f64().abs() * theta.powi(k));
        let mut terms = Vec::from_iter(terms);
        let growth = (0..).zip(&terms).map(|(k, term)| term * spread(k, size));
        if growth.sum::<f64>() > MOST_GROWTH.max(tolerance.value().to_f64() / roundoff) {
            return None;
        }
        let mut room = NEGLIGIBLE * roundoff * terms[1];
        while terms.len() > size && terms[terms.len() - 1] <= room {
            room -= terms.pop()?;
        }
        output.truncate(terms.len());
    }
    let degree = outputs.iter().map(Vec::len).max()? - 1;
    let [by_scheme, by_reduction] = Work::new(&rung.scheme, degree).counts(size, reduction);
    (by_reduction * outputs.len() < by_scheme).then_some(outputs)
}

/// By how much the terms of x^k, reduced to a degree below `size`, can exceed it. That is worst where
/// the eigenvalues cluster at θ, as the remainder is then Σ C(k, j)·θ^(k−j)·(x − θ)^j over j < `size`.
fn spread(k: usize, size: usize) -> f64 {
    if k < size {
        return 1.0;
    }
    let (mut term, mut sum) = (1.0, 0.0);
    for j in 0..size {
        sum += term;
        term *= 2.0 * (k - j) as f64 / (j + 1) as f64;
    }
    sum
}

pub struct Exp {
    /// The scaling brings α below this. It has few bits, so that its square is exact.
    pub reach: Float,
    /// The degree whose threshold covers it at the tightest tolerance.
    pub degree: usize,
}

impl Exp {
    /// `taylor` has the thresholds at the tightest tolerance, by degree from 1. A degree costs far
    /// less than a squaring at every size, so only rounding limits it.
    pub fn new(taylor: &[Threshold]) -> Self {
        let degree = taylor.partition_point(|theta| theta.to_f64().exp() <= MOST_GROWTH_OF_EXP);
        let reach = Float::with_val_round(6, taylor[degree - 1].lower(), Round::Zero).0;
        Self { reach, degree }
    }

    /// The coefficients of exp − 1.
    pub fn series(&self) -> Vec<Float> {
        let mut exact = series::exponential(self.degree + SPARE_DEGREES + 1);
        exact[0] -= 1;
        series::floats(&exact, PRECISION)
    }

    /// The kernel of each size. `top` is the last rung of exp at the tightest tolerance.
    pub fn kernels(&self, top: &Rung) -> Vec<Kernel> {
        let work = Work::new(&top.scheme, self.degree);
        super::SIZES.map(|size| Kernel::new(size, work)).into()
    }
}

/// A constant as a sum of two. The product of the first with any exponent is exact (Cody and Waite).
pub fn split(constant: Constant, scalar: Scalar) -> [Float; 2] {
    let (exact, (digits, exponent)) = (Float::with_val(PRECISION, constant), bits(scalar));
    let high = Float::with_val(digits - exponent, &exact);
    let low = exact - &high;
    [high, low]
}
