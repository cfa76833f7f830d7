//! Shapes: schemes whose coefficients are still unknown.
//!
//! No factor holds I. That loses no polynomial, since a constant in a factor can be moved into
//! the later combinations, and it spares the evaluation from cancelling constants.

use super::{Scheme, Step};
use crate::math::number::Number;

/// The place of one coefficient.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Zero,
    One,
    Free,
}

/// A scheme of slots.
pub type Shape = Scheme<Slot>;

/// For each step after X·X, the basis elements in its two factors (1 is X, 2 is X², ...).
pub type Pattern = Vec<[Vec<usize>; 2]>;

impl Shape {
    /// The shape of a pattern. Outputs use every element but I.
    pub(crate) fn new(pattern: &Pattern, outputs: usize) -> Self {
        let factor = |elements: &[usize], length: usize| {
            let mut slots = vec![Slot::Zero; length];
            for &element in elements {
                slots[element] = if elements.len() == 1 {
                    Slot::One
                } else {
                    Slot::Free
                };
            }
            slots
        };
        let square = [[vec![1], vec![1]]];
        let steps = (2..)
            .zip(square.iter().chain(pattern))
            .map(|(length, [left, right])| Step {
                left: factor(left, length),
                right: factor(right, length),
            });
        let mut output = vec![Slot::Free; pattern.len() + 3];
        output[0] = Slot::Zero;
        Scheme {
            steps: steps.collect(),
            outputs: vec![output; outputs],
        }
    }

    /// The shape that keeps the zeros of `scheme`, and its factors that are one basis element.
    pub(crate) fn of(scheme: &Scheme<f64>) -> Self {
        let mut shape = scheme.map(|&c| if c == 0.0 { Slot::Zero } else { Slot::Free });
        for (slots, step) in shape.steps.iter_mut().zip(&scheme.steps) {
            for (slots, list) in [
                (&mut slots.left, &step.left),
                (&mut slots.right, &step.right),
            ] {
                if let Some(element) = super::only_element(list).filter(|&only| list[only] == 1.0) {
                    slots[element] = Slot::One;
                }
            }
        }
        shape
    }

    /// The scheme with `values` in the free slots.
    pub(crate) fn fill<T: Number>(&self, values: &[T]) -> Scheme<T> {
        let mut next = 0;
        self.map(|slot| match slot {
            Slot::Zero => values[0].constant(0.0),
            Slot::One => values[0].constant(1.0),
            Slot::Free => {
                next += 1;
                values[next - 1].clone()
            }
        })
    }

    /// The coefficients that `scheme` has in the free slots.
    pub(crate) fn values<T: Clone>(&self, scheme: &Scheme<T>) -> Vec<T> {
        let pairs = self.coefficients().zip(scheme.coefficients());
        pairs
            .filter(|(slot, _)| **slot == Slot::Free)
            .map(|(_, value)| value.clone())
            .collect()
    }

    /// The number of free slots.
    pub(crate) fn unknowns(&self) -> usize {
        self.values(self).len()
    }
}
