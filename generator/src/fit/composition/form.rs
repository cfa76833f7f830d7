//! The schemes of 0, 1, 2 and 3 products for any polynomial of degree 1, 2, 4 and 8.
//!
//! Each has coefficients to spare, its freedoms, which decide how much it loses to rounding.
//! Degree 8 is c·(W + D)(W − D) plus lower terms, where the quartic W is the square root of the
//! leading terms and the quadratic D that of what remains (after Sastre 2018). The freedom in the
//! constant of W keeps D real.

use crate::math::number::{Number, add_multiple};
use crate::math::series;
use crate::scheme::{Scheme, Step};

/// The number of freedoms, for each number of products.
pub const FREEDOMS: [usize; 4] = [0, 2, 5, 8];

/// A scheme under construction, with the polynomial of each basis element. All are monic.
struct Builder<T> {
    steps: Vec<Step<T>>,
    elements: Vec<Vec<T>>,
}

impl<T: Number> Builder<T> {
    /// The combination of the first `count` elements that has these leading terms.
    fn express(&self, polynomial: &[T], count: usize) -> Vec<T> {
        let zero = polynomial[0].constant(0.0);
        let (mut rest, mut list) = (polynomial.to_vec(), vec![zero.clone(); self.elements.len()]);
        for (c, element) in list.iter_mut().zip(&self.elements).take(count).rev() {
            *c = rest[element.len() - 1].clone();
            add_multiple(&mut rest, &(zero.clone() - c), element);
        }
        list
    }

    fn multiply(&mut self, left: Vec<T>, right: Vec<T>) {
        let length = (1 << self.steps.len()) + 1;
        let [first, second] = [&left, &right].map(|list| {
            let mut sum = vec![list[0].constant(0.0); length];
            list.iter()
                .zip(&self.elements)
                .for_each(|(c, element)| add_multiple(&mut sum, c, element));
            sum
        });
        self.elements
            .push(series::product(&first, &second, 2 * length - 1));
        self.steps.push(Step { left, right });
    }
}

/// The scheme for `q`, whose degree is 2^products, with these `freedoms`.
pub fn scheme<T: Number>(q: &[T], freedoms: &[T]) -> Scheme<T> {
    let number = |value: f64| q[0].constant(value);
    let degree = q.len() - 1;
    let monic: Vec<T> = q.iter().map(|c| c.clone() / &q[degree]).collect();
    let mut builder = Builder {
        steps: Vec::new(),
        elements: vec![vec![number(1.0)], vec![number(0.0), number(1.0)]],
    };
    let free = |index: usize| freedoms[index].clone();
    if degree >= 2 {
        builder.multiply(vec![free(0), number(1.0)], vec![free(1), number(1.0)]);
    }
    if degree >= 4 {
        // The cubic term of the second product must be that of q, or of W.
        let cubic = monic[degree - 1].clone() * &number(if degree == 8 { 0.5 } else { 1.0 });
        let other = cubic - &(number(2.0) * &builder.elements[2][1]) - &freedoms[2];
        builder.multiply(
            vec![free(3), free(2), number(1.0)],
            vec![free(4), other, number(1.0)],
        );
    }
    if degree == 8 {
        let mut w = vec![number(0.0); 5];
        w[4] = number(1.0);
        let excess = |w: &[T], k: usize| series::product(w, w, k + 1).swap_remove(k) - &monic[k];
        for k in (0..4).rev() {
            w[k] = excess(&w, k + 4) * &number(-0.5);
        }
        // With D = d₂·y² + d₁·y, the terms of degree 4 and 3 of W² − D² are then those of q.
        w[0].add_product(&(free(5) * &freedoms[5]), &number(0.5));
        let d = [
            number(0.0),
            excess(&w, 3) / &(free(5) * &number(2.0)),
            free(5),
        ];
        let [mut left, mut right] = [1.0, -1.0].map(|sign| {
            let mut factor = w.clone();
            add_multiple(&mut factor, &number(sign), &d);
            builder.express(&factor, 4)
        });
        // A constant moved out of a factor comes back through the last combination.
        left[0] = left[0].clone() + &freedoms[6];
        right[0] = right[0].clone() + &freedoms[7];
        builder.multiply(left, right);
    }
    let output = builder.express(q, builder.elements.len());
    Scheme {
        steps: builder.steps,
        outputs: vec![output],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;
    use crate::scheme::expansion;
    use rug::Rational;

    #[test]
    fn any_freedoms_give_the_polynomial_exactly() {
        let mut random = Random::new(1);
        for products in (0..4).cycle().take(20) {
            let mut list = |length| {
                (0..length)
                    .map(|_| Rational::new().constant(random.spread()))
                    .collect::<Vec<_>>()
            };
            let q = list((1 << products) + 1);
            let found = scheme(&q, &list(FREEDOMS[products]));
            assert_eq!(
                (found.steps.len(), &expansion::polynomials(&found)[0]),
                (products, &q)
            );
        }
    }
}
