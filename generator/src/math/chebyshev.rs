//! Polynomials in the Chebyshev basis T_0, T_1, ... of [−1, 1].

use super::number::{Number, add_multiple};

/// The Chebyshev coefficients of (`centre` + `radius`·t)^k, for k from 0 to `count` − 1.
pub fn powers<T: Number>(count: usize, centre: &T, radius: &T) -> Vec<Vec<T>> {
    let half = radius.constant(0.5) * radius;
    let mut powers = vec![vec![radius.constant(1.0)]];
    for power in 1..count {
        let mut next = vec![radius.constant(0.0); power + 1];
        let terms = powers[power - 1].iter().enumerate();
        for (k, term) in terms.filter(|(_, term)| !term.vanishes()) {
            // 2t·T_k = T_{k+1} + T_{|k−1|}.
            next[k].add_product(centre, term);
            next[k + 1].add_product(&half, term);
            next[k.abs_diff(1)].add_product(&half, term);
        }
        powers.push(next);
    }
    powers
}

/// The Chebyshev coefficients of a polynomial, given those of its `powers`.
pub fn coefficients<T: Number>(polynomial: &[T], powers: &[Vec<T>]) -> Vec<T> {
    let mut sum = vec![polynomial[0].constant(0.0); polynomial.len()];
    for (coefficient, power) in polynomial.iter().zip(powers) {
        add_multiple(&mut sum, coefficient, power);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;

    #[test]
    fn both_bases_give_the_same_values() {
        let mut random = Random::new(4);
        let polynomial: Vec<f64> = (0..9).map(|_| random.signed()).collect();
        let converted = coefficients(&polynomial, &powers(9, &0.25, &0.75));
        for angle in (0..20).map(|_| 3.0 * random.signed()) {
            let x = 0.25 + 0.75 * angle.cos();
            let plain = polynomial.iter().rev().fold(0.0, |sum, c| sum * x + c);
            let terms = (0..).zip(&converted);
            let sum: f64 = terms.map(|(k, c)| c * (f64::from(k) * angle).cos()).sum();
            assert!((sum - plain).abs() < 1e-14, "{sum} against {plain}");
        }
    }
}
