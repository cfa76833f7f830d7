//! The series that end the iterations for roots and logarithms, and where they may be cut.
//!
//! The moduli of their coefficients fall. So if ‖X^k‖ ≤ θ^k for every k above the degree d, the rest
//! is at most |c_(d+1)|·θ^(d+1) / (1 − θ).

use rug::Rational;
use rug::ops::Pow;

/// The powers that Paterson and Stockmeyer's method forms, and the degree, in order of cost.
const CUTS: [(usize, usize); 16] = [
    (1, 1),
    (2, 2),
    (2, 4),
    (3, 3),
    (3, 6),
    (3, 9),
    (4, 8),
    (4, 12),
    (4, 16),
    (4, 20),
    (4, 24),
    (4, 28),
    (4, 32),
    (4, 36),
    (4, 40),
    (4, 48),
];
/// θ has this many significant bits.
const BITS: u32 = 12;

#[derive(Clone, Copy)]
pub enum Series {
    /// (1 + x)^(−1/2).
    InverseSqrt,
    /// artanh(√x) / √x.
    Artanh,
}

pub struct Cut {
    pub powers: usize,
    pub degree: usize,
    pub theta: f64,
}

impl Series {
    pub fn coefficient(self, k: usize) -> Rational {
        let factor = |j: usize| Rational::from((1 - 2 * j as i64, 2 * j as i64));
        match self {
            Self::InverseSqrt => (1..=k).map(factor).product(),
            Self::Artanh => Rational::from((1, 2 * k + 1)),
        }
    }

    /// For a rest of at most half of 2^−bits, in exact arithmetic.
    pub fn cuts(self, bits: u32) -> Vec<Cut> {
        let cut = |(powers, degree): (usize, usize)| {
            let next = self.coefficient(degree + 1).abs() << (bits + 1);
            let holds =
                |theta: &Rational| theta.clone().pow(degree as u32 + 1) * &next + theta <= 1;
            let mut theta = Rational::from(1);
            while !holds(&theta) {
                theta >>= 1;
            }
            let leading = theta.clone();
            for bit in 1..BITS {
                let larger = (leading.clone() >> bit) + &theta;
                if holds(&larger) {
                    theta = larger;
                }
            }
            Cut {
                powers,
                degree,
                theta: theta.to_f64(),
            }
        };
        CUTS.map(cut).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Float;

    #[test]
    fn a_cut_series_meets_its_tolerance_at_theta_and_not_far_beyond() {
        for (series, side) in [(Series::InverseSqrt, -1.0), (Series::Artanh, 1.0)] {
            for Cut { degree, theta, .. } in series.cuts(53) {
                let x = Float::with_val(200, side * theta);
                let exact = match series {
                    Series::InverseSqrt => (x.clone() + 1u32).recip_sqrt(),
                    Series::Artanh => x.clone().sqrt().atanh() / x.clone().sqrt(),
                };
                let sum = (0..=degree)
                    .rev()
                    .fold(Float::new(200), |sum, k| sum * &x + series.coefficient(k));
                let rest = (exact - sum).abs() << 54_u32;
                assert!(0.9 < rest && rest <= 1, "degree {degree}: {rest}");
            }
        }
    }
}
