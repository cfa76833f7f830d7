//! Fixes the scale of each factor, which the equations leave open.

use super::{Scheme, only_element};
use crate::math::number::Number;
use rug::Float;

/// The same polynomials in the variable `scale`·x, written for cheap and accurate evaluation.
///
/// A factor of one element gets the coefficient 1. In any other, the term that is largest at
/// `radius` (in the new variable) gets an exact power of two, which keeps the basis near 1 in size.
/// The last product enters the first output with coefficient 1 where a factor can absorb the rest.
pub fn normal_form(mut scheme: Scheme<Float>, scale: &Float, radius: &Float) -> Scheme<Float> {
    scheme.divide_uses(1, scale);
    let one = scale.constant(1.0);
    let mut sizes = vec![one.clone(), radius.clone()];
    for index in 0..scheme.steps.len() {
        let step = &scheme.steps[index];
        let [left, right] = [&step.left, &step.right].map(|list| {
            let term = |element: usize| list[element].clone().abs() * &sizes[element];
            let largest = (1..list.len())
                .max_by(|&a, &b| term(a).total_cmp(&term(b)))
                .unwrap_or(1);
            let exponent = match only_element(list) {
                Some(_) => 0,
                None => sizes[largest].get_exp().unwrap_or(0),
            };
            let divisor = if list[largest].is_zero() {
                one.clone()
            } else {
                list[largest].clone() << exponent
            };
            let size = (1..list.len())
                .map(term)
                .fold(one.constant(0.0), |sum, term| sum + term);
            (size / &*divisor.as_abs(), divisor)
        });
        sizes.push(left.0 * right.0);
        scheme.divide_factors(index, &left.1, &right.1);
    }
    if let Some(last) = scheme.steps.len().checked_sub(1) {
        let lead = scheme.outputs[0][last + 2].clone();
        if only_element(&scheme.steps[last].right).is_none() && !lead.is_zero() {
            scheme.steps[last]
                .right
                .iter_mut()
                .for_each(|c| *c *= &lead);
            scheme.divide_uses(last + 2, &lead);
        }
    }
    scheme
}
