//! A smooth model of a scheme's rounding error, for the optimiser to descend on.
//!
//! Each term of each combination commits a relative error of u, which reaches the output times
//! the output's derivative by that combination. The errors add like independent ones.

use crate::scheme::Scheme;
use std::iter::zip;

type Complex = [f64; 2];

/// Points of the upper unit half circle. Real coefficients make the lower half its mirror image.
const DIRECTIONS: [Complex; 4] = [[0.8, 0.6], [0.0, 1.0], [-0.8, 0.6], [-1.0, 0.0]];

fn times([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

fn squared_modulus([real, imaginary]: Complex) -> f64 {
    real * real + imaginary * imaginary
}

fn plus_multiple(sum: Complex, factor: f64, term: Complex) -> Complex {
    [sum[0] + factor * term[0], sum[1] + factor * term[1]]
}

fn combination(list: &[f64], basis: &[Complex]) -> Complex {
    zip(list, basis).fold([0.0; 2], |sum, (&c, &element)| {
        plus_multiple(sum, c, element)
    })
}

/// What each coefficient adds to the error on the circle of `radius`, in units of u·max(1, |output|).
pub fn contributions(scheme: &Scheme<f64>, radius: f64) -> Vec<f64> {
    let mut variances = scheme.map(|_| 0.0);
    for direction in DIRECTIONS {
        let mut factors = Vec::new();
        let start = [[1.0, 0.0], direction.map(|part| part * radius)];
        let (basis, outputs) = scheme.run(start, combination, |left, right| {
            factors.push([left, right]);
            times(left, right)
        });
        for (index, output) in outputs.into_iter().enumerate() {
            let weight = 1.0 / squared_modulus(output).max(1.0) / DIRECTIONS.len() as f64;
            let mut by_element = vec![[0.0; 2]; basis.len()];
            let visit =
                |list: &[f64], variances: &mut [f64], by_list, by_element: &mut [Complex]| {
                    for (element, &c) in list.iter().enumerate() {
                        variances[element] +=
                            weight * squared_modulus(times(by_list, basis[element]));
                        by_element[element] = plus_multiple(by_element[element], c, by_list);
                    }
                };
            visit(
                &scheme.outputs[index],
                &mut variances.outputs[index],
                [1.0, 0.0],
                &mut by_element,
            );
            for (index, step) in scheme.steps.iter().enumerate().rev() {
                let [by_right, by_left] =
                    factors[index].map(|factor| times(factor, by_element[index + 2]));
                visit(
                    &step.left,
                    &mut variances.steps[index].left,
                    by_left,
                    &mut by_element,
                );
                visit(
                    &step.right,
                    &mut variances.steps[index].right,
                    by_right,
                    &mut by_element,
                );
            }
        }
    }
    zip(scheme.coefficients(), variances.coefficients())
        .map(|(c, variance)| c * variance.sqrt())
        .collect()
}
