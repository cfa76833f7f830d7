//! Finds the coefficients that make a shape evaluate given series, one for each output.

pub mod chebyshev;
pub mod least_norm;
pub mod marquardt;
pub mod taylor;

use crate::math::{random::Random, series};
use crate::scheme::{PRECISION, Scheme, shape::Shape};
use rug::{Float, Rational};
use taylor::TaylorEquations;

/// The power of two by which to dilate x so that the first and last terms of a series, the
/// constant apart, are about equal. The solver's unknowns are then near 1.
pub fn natural_scale(target: &[Rational]) -> Rational {
    let last = series::degree(target);
    let first = (1..last).find(|&power| !target[power].is_zero());
    first.map_or(Rational::from(1), |first| {
        let ratio = Float::with_val(64, &target[first]) / &target[last];
        let exponent = ratio.abs().log2() / (last - first) as u32;
        Rational::from(1) << exponent.to_i32_saturating().unwrap_or(0)
    })
}

/// One try from a random start: a scheme whose outputs begin like `targets`, the constants apart.
pub fn solve(shape: &Shape, targets: &[Vec<Rational>], random: &mut Random) -> Option<Scheme<f64>> {
    let equations = TaylorEquations::new(shape, targets, Rational::to_f64);
    let start = (0..shape.unknowns()).map(|_| random.spread()).collect();
    let (values, residual) = marquardt::minimise(&equations, start, &mut 1.0, 1e-13, 400);
    (residual < 1e-12).then(|| shape.fill(&values))
}

/// The solution next to `start`, to 100 digits, by Newton's method with steps of least norm.
pub fn polish(start: &Scheme<f64>, targets: &[Vec<Rational>]) -> Option<Scheme<Float>> {
    let shape = Shape::of(start);
    let equations = TaylorEquations::new(&shape, targets, |c| Float::with_val(PRECISION, c));
    let values = shape.values(&start.map(|&c| Float::with_val(PRECISION, c)));
    if values.is_empty() {
        return None;
    }
    let (values, residual) = marquardt::minimise(&equations, values, &mut 1e-20, 1e-100, 30);
    (residual < 1e-100).then(|| shape.fill(&values))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::{expansion, forms::Form};

    /// Solves and polishes, then expands again and compares.
    fn assert_solves(form: &Form, targets: &[Vec<Rational>]) {
        let scale = natural_scale(&targets[0]);
        let targets: Vec<_> = targets
            .iter()
            .map(|target| series::dilated(target, &scale))
            .collect();
        let (shape, mut random) = (form.shape(targets.len()), Random::new(1));
        let scheme = (0..400)
            .find_map(|_| polish(&solve(&shape, &targets, &mut random)?, &targets))
            .unwrap_or_else(|| panic!("no solution for {form:?}"));
        for (output, target) in expansion::polynomials(&scheme).iter().zip(&targets) {
            assert!(output.len() >= target.len(), "{form:?}");
            for (found, wanted) in output.iter().zip(target).skip(1) {
                assert!((found.clone() - wanted).abs() < 1e-95, "{form:?}");
            }
        }
    }

    #[test]
    fn every_form_reaches_its_order_for_exp() {
        for (form, products, order) in [
            (Form::powers(3).horner(3, 6), 4, 9),
            (Form::sastre_4s(2), 3, 8),
            (Form::sastre_4s(3), 4, 12),
            (Form::sastre_4s(4).horner(4, 4), 6, 20),
            (Form::sastre_6s(4), 6, 24),
            (Form::bader_18(), 5, 18),
            (Form::sastre_nested(2), 4, 15),
            (Form::sastre_nested(3), 5, 21),
            (Form::general(4), 4, 15),
        ] {
            assert_eq!((form.products(), form.order), (products, order));
            assert_solves(&form, &[series::exponential(order + 1)]);
        }
    }

    #[test]
    fn cos_and_sin_share_their_products() {
        // In z = x², three products give cos x to order 6 and (sin x)/x to order 4.
        let exp = series::exponential(14);
        let half = |start: usize, terms: usize| {
            let every_other: Vec<_> = exp[start..]
                .iter()
                .step_by(2)
                .take(terms)
                .cloned()
                .collect();
            series::dilated(&every_other, &Rational::from(-1))
        };
        assert_solves(&Form::general(3), &[half(0, 7), half(1, 5)]);
    }

    #[test]
    fn an_impossible_target_has_no_solution() {
        let (shape, mut random) = (Form::general(2).shape(1), Random::new(1));
        assert!((0..5).all(|_| solve(&shape, &[series::exponential(6)], &mut random).is_none()));
    }
}
