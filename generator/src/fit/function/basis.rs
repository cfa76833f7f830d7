//! Schemes run on series in a basis that decays as the function's coefficients do.
//!
//! With a rate ρ ≥ 1, the basis is S_0 = 1 and S_k = 2·T_k(t)/ρ^k on an interval, or S_k = t^k/ρ^k on
//! a disc. A good scheme in the variable S_1 has coefficients near 1, and `f64` holds each term of
//! its series to full relative accuracy, however small the error is. On an interval,
//! S_i·S_j = S_(i+j) + S_(j−i)/ρ^(2i) for 0 < i < j, and S_i² = S_(2i) + 2/ρ^(2i).

use crate::math::number::{Number, add_multiple, dot};
use crate::scheme::Scheme;
use crate::scheme::shape::{Shape, Slot};

#[derive(Clone)]
pub struct Basis<T> {
    /// Series are cut to this length.
    pub length: usize,
    /// ρ^(−2i), as far as it matters; empty on a disc.
    folds: Vec<T>,
    /// The coefficient of T_k or t^k in each S_k.
    pub units: Vec<T>,
}

/// A scheme run on series.
pub struct Run<T> {
    pub elements: Vec<Vec<T>>,
    pub factors: Vec<[Vec<T>; 2]>,
    pub output: Vec<T>,
}

fn add_series<T: Number>(sum: &mut Vec<T>, factor: &T, series: &[T]) {
    if !factor.vanishes() {
        sum.resize(sum.len().max(series.len()), factor.constant(0.0));
        add_multiple(sum, factor, series);
    }
}

fn combination<T: Number>(list: &[T], elements: &[Vec<T>]) -> Vec<T> {
    let mut sum = vec![list[0].constant(0.0)];
    list.iter()
        .zip(elements)
        .for_each(|(c, element)| add_series(&mut sum, c, element));
    sum
}

impl<T: Number> Basis<T> {
    /// The basis of this `rate`. Terms that are smaller than `negligible` are left out of products.
    pub fn new(rate: &T, is_interval: bool, length: usize, negligible: f64) -> Self {
        let (mut units, mut folds, mut power) = (Vec::new(), Vec::new(), rate.constant(1.0));
        for k in 0..length {
            let square = power.clone() * &power;
            if is_interval && square.approximate() >= negligible {
                folds.push(square);
            }
            units.push(rate.constant(if is_interval && k > 0 { 2.0 } else { 1.0 }) * &power);
            power = power / rate;
        }
        Self {
            length,
            folds,
            units,
        }
    }

    pub fn product(&self, left: &[T], right: &[T]) -> Vec<T> {
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        let mut result = vec![left[0].constant(0.0); self.length.min(left.len() + right.len() - 1)];
        for (i, c) in short.iter().enumerate() {
            add_multiple(&mut result[i..], c, long);
        }
        for (i, fold) in self.folds.iter().enumerate().take(short.len()).skip(1) {
            // Each of these two meets S_i·S_i once, which gives its constant twice.
            add_multiple(&mut result, &(short[i].clone() * fold), &long[i..]);
            add_multiple(&mut result, &(long[i].clone() * fold), &short[i..]);
        }
        result
    }

    pub fn run(&self, scheme: &Scheme<T>) -> Run<T> {
        let [zero, one] = [0.0, 1.0].map(|value| self.units[0].constant(value));
        let mut factors = Vec::new();
        let start = [vec![one.clone()], vec![zero.clone(), one]];
        let (elements, mut outputs) = scheme.run(start, combination, |left, right| {
            let product = self.product(&left, &right);
            factors.push([left, right]);
            product
        });
        let mut output = outputs.swap_remove(0);
        output.resize(self.length, zero);
        Run {
            elements,
            factors,
            output,
        }
    }
}

impl Basis<f64> {
    /// The derivative of the output by each free coefficient of `shape`, in reverse mode.
    pub fn derivatives(&self, scheme: &Scheme<f64>, shape: &Shape) -> Vec<Vec<f64>> {
        let run = self.run(scheme);
        let mut adjoints: Vec<_> = scheme.outputs[0].iter().map(|&c| vec![c]).collect();
        let mut columns = Vec::new();
        let mut add_columns = |slots: &[Slot], adjoint: &[f64]| {
            for index in (0..slots.len())
                .rev()
                .filter(|&index| slots[index] == Slot::Free)
            {
                let mut column = self.product(&run.elements[index], adjoint);
                column.resize(self.length, 0.0);
                columns.push(column);
            }
        };
        add_columns(&shape.outputs[0], &[1.0]);
        for (index, (step, slots)) in scheme.steps.iter().zip(&shape.steps).enumerate().rev() {
            let [left, right] = &run.factors[index];
            for (list, slots, other) in [
                (&step.right, &slots.right, left),
                (&step.left, &slots.left, right),
            ] {
                let by_factor = self.product(other, &adjoints[index + 2]);
                add_columns(slots, &by_factor);
                for (adjoint, c) in adjoints.iter_mut().zip(list) {
                    add_series(adjoint, c, &by_factor);
                }
            }
        }
        columns.reverse();
        columns
    }

    /// The same polynomial, with each factor of norm 1.
    pub fn balanced(&self, mut scheme: Scheme<f64>) -> Scheme<f64> {
        let run = self.run(&scheme);
        for (index, factors) in run.factors.iter().enumerate().skip(1) {
            let [left, right] = factors.each_ref().map(|factor| dot(factor, factor).sqrt());
            if left.is_normal() && right.is_normal() {
                scheme.divide_factors(index, &left, &right);
            }
        }
        scheme
    }

    /// About the size of a series on the domain.
    pub fn size(&self, series: &[f64]) -> f64 {
        let terms: Vec<_> = series
            .iter()
            .zip(&self.units)
            .map(|(c, unit)| c * unit)
            .collect();
        dot(&terms, &terms).sqrt()
    }
}
