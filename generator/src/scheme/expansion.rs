//! The polynomials that a scheme evaluates, and their derivatives by its coefficients.

use super::Scheme;
use super::shape::{Shape, Slot};
use crate::math::number::{Number, add_multiple};
use crate::math::series;

/// A scheme run on power series.
pub struct Expansion<T> {
    basis: Vec<Vec<T>>,
    factors: Vec<[Vec<T>; 2]>,
    pub outputs: Vec<Vec<T>>,
}

/// Σ coefficient·element, over lists of one length.
pub fn combination<T: Number>(coefficients: &[T], elements: &[Vec<T>]) -> Vec<T> {
    let mut sum = vec![coefficients[0].constant(0.0); elements[0].len()];
    for (coefficient, element) in coefficients.iter().zip(elements) {
        add_multiple(&mut sum, coefficient, element);
    }
    sum
}

fn monomial<T: Number>(like: &T, power: usize, terms: usize) -> Vec<T> {
    (0..terms)
        .map(|k| like.constant(f64::from(k == power)))
        .collect()
}

impl<T: Number> Expansion<T> {
    /// Expands to the first `terms` coefficients.
    pub fn new(scheme: &Scheme<T>, terms: usize) -> Self {
        let start = [0, 1].map(|power| monomial(&scheme.outputs[0][0], power, terms));
        let mut factors = Vec::new();
        let (basis, outputs) = scheme.run(start, combination, |left, right| {
            let product = series::product(&left, &right, terms);
            factors.push([left, right]);
            product
        });
        Self {
            basis,
            factors,
            outputs,
        }
    }

    /// The derivative of one output by each free coefficient of `shape`, in reverse mode.
    pub fn derivatives(&self, scheme: &Scheme<T>, shape: &Shape, output: usize) -> Vec<Vec<T>> {
        let terms = self.basis[0].len();
        let zero = vec![self.basis[0][0].constant(0.0); terms];
        let mut by_element: Vec<Vec<T>> = vec![zero.clone(); self.basis.len()];
        for (derivative, coefficient) in by_element.iter_mut().zip(&scheme.outputs[output]) {
            derivative[0] = coefficient.clone();
        }
        let mut columns = Vec::new();
        for (index, slots) in shape.outputs.iter().enumerate().rev() {
            for element in free_indices(slots).rev() {
                columns.push(
                    if index == output {
                        &self.basis[element]
                    } else {
                        &zero
                    }
                    .clone(),
                );
            }
        }
        for (index, step) in scheme.steps.iter().enumerate().rev() {
            let ([left, right], slots) = (&self.factors[index], &shape.steps[index]);
            for (list, slots, other) in [
                (&step.right, &slots.right, left),
                (&step.left, &slots.left, right),
            ] {
                let by_factor = series::product(other, &by_element[index + 2], terms);
                for element in free_indices(slots).rev() {
                    columns.push(series::product(&self.basis[element], &by_factor, terms));
                }
                for (derivative, coefficient) in by_element.iter_mut().zip(list) {
                    add_multiple(derivative, coefficient, &by_factor);
                }
            }
        }
        columns.reverse();
        columns
    }
}

fn free_indices(slots: &[Slot]) -> impl DoubleEndedIterator<Item = usize> {
    (0..slots.len()).filter(|&index| slots[index] == Slot::Free)
}

/// The highest degree that the steps allow each basis element and each output, up to `usize::MAX`.
pub fn degrees<T: Number>(scheme: &Scheme<T>) -> (Vec<usize>, Vec<usize>) {
    let highest = |list: &[T], degrees: &[usize]| {
        let used = list.iter().zip(degrees).filter(|(c, _)| !c.vanishes());
        used.map(|(_, &degree)| degree).max().unwrap_or(0)
    };
    scheme.run([0, 1], highest, usize::saturating_add)
}

/// The highest of them among the outputs.
pub fn degree<T: Number>(scheme: &Scheme<T>) -> usize {
    degrees(scheme).1.into_iter().max().unwrap_or(0)
}

/// The outputs as whole polynomials.
pub fn polynomials<T: Number>(scheme: &Scheme<T>) -> Vec<Vec<T>> {
    Expansion::new(scheme, degree(scheme) + 1).outputs
}
