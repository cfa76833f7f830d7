//! Paterson and Stockmeyer's method (1973), whose coefficients are the polynomial's own.

use super::{Scheme, Step};
use crate::math::{number::Number, series};

/// The scheme for `polynomial`, with the block size that needs the fewest products.
pub fn scheme<T: Number>(polynomial: &[T]) -> Scheme<T> {
    together(&[polynomial], cheapest_block(&[polynomial]))
}

/// The largest of the block sizes that need the fewest products.
pub fn cheapest_block<T: Number>(polynomials: &[&[T]]) -> usize {
    let degrees = || {
        polynomials
            .iter()
            .map(|polynomial| series::degree(polynomial).max(1))
    };
    let products = |&s: &usize| s + degrees().map(|degree| degree.div_ceil(s)).sum::<usize>();
    (1..=degrees().max().unwrap_or(1))
        .rev()
        .min_by_key(products)
        .unwrap_or(1)
}

/// One output for each polynomial, from the shared powers X to X^`block`.
pub fn together<T: Number>(polynomials: &[&[T]], block: usize) -> Scheme<T> {
    let [zero, one] = [0.0, 1.0].map(|value| polynomials[0][0].constant(value));
    let element = |index: usize, length: usize| {
        let mut list = vec![zero.clone(); length];
        list[index] = one.clone();
        list
    };
    let mut steps: Vec<_> = (1..block)
        .map(|power| Step {
            left: element(1, power + 1),
            right: element(power, power + 1),
        })
        .collect();
    let mut outputs = Vec::new();
    for polynomial in polynomials {
        // Horner's rule in X^s, on blocks of the powers X to X^s.
        let mut sum = vec![zero.clone(); steps.len() + 2];
        for index in (0..series::degree(polynomial).max(1).div_ceil(block)).rev() {
            let coefficients = polynomial.iter().skip(index * block + 1).take(block);
            for (entry, coefficient) in sum[1..].iter_mut().zip(coefficients) {
                *entry = coefficient.clone();
            }
            if index > 0 {
                let length = sum.len();
                steps.push(Step {
                    left: element(block, length),
                    right: sum,
                });
                sum = element(length, length + 1);
            }
        }
        sum[0] = polynomial[0].clone();
        outputs.push(sum);
    }
    for output in &mut outputs {
        output.resize(steps.len() + 2, zero.clone());
    }
    Scheme { steps, outputs }
}
