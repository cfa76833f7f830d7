//! Paterson and Stockmeyer's method in the basis of the domain, for any number of products.
//!
//! The polynomial is Σ B_j·T_j(y), where y = T_s and each block B_j combines T_0 to T_(s−1), and
//! Clenshaw's recurrence sums it. On a disc, powers and Horner's rule take their place.

use super::equations::ROUNDINGS;
use super::finish::{Proposal, in_x};
use super::grid::{Grid, emphasised};
use super::target::Target;
use crate::math::least_squares::DampedFactors;
use crate::math::number::{Number, add_multiple};
use crate::scheme::{PRECISION, Scheme, Step, paterson_stockmeyer};
use rug::Float;

/// About the most operations that levelling the error may take.
const MOST_WORK: usize = 300_000_000;
const MOST_ROUNDS: usize = 40;

/// The block size s and the degree that this many products reach.
fn layout(products: usize) -> (usize, usize) {
    let size = products / 2 + 1;
    (size, size * (products + 2 - size))
}

pub fn degree(products: usize) -> usize {
    layout(products).1
}

/// The scheme for Σ series_k·T_k(t), whose degree is a multiple of `size`.
fn clenshaw(mut series: Vec<Float>, size: usize) -> Scheme<Float> {
    let number = |value: f64| Float::with_val(PRECISION, value);
    let count = (series.len() - 1) / size;
    // A value is its list of coefficients over the whole basis.
    let element = |index: usize| {
        (0..size + count)
            .map(|k| number(f64::from(k == index)))
            .collect::<Vec<_>>()
    };
    let mut steps: Vec<Step<Float>> = Vec::new();
    // 2·left·right − last, which is the step of both recurrences.
    let mut recur = |left: &[Float], right: &[Float], last: &[Float], factor: f64| {
        let length = steps.len() + 2;
        let (left, right) = (left[..length].to_vec(), right[..length].to_vec());
        steps.push(Step { left, right });
        let mut next: Vec<_> = last.iter().map(|c| -c.clone()).collect();
        next[length] += factor;
        next
    };
    let mut terms = vec![element(0), element(1)];
    for k in 2..=size {
        terms.push(recur(
            &terms[k / 2],
            &terms[k.div_ceil(2)],
            &terms[k % 2],
            2.0,
        ));
    }
    // 2·T_i·T_(js) = T_(js+i) + T_(js−i) gives the blocks from the top down.
    let mut blocks = vec![element(size + count); count];
    for (j, block) in blocks.iter_mut().enumerate().rev() {
        for i in (0..size).rev() {
            let mut c = series[j * size + i].clone();
            if i > 0 && j > 0 {
                series[j * size - i] -= &c;
                c *= 2;
            }
            add_multiple(block, &c, &terms[i]);
        }
    }
    // The top block is a constant, so its step needs no product.
    let (mut last, mut current) = (element(size + count), element(size + count));
    current[0] = series[count * size].clone();
    for (j, mut block) in blocks.into_iter().enumerate().rev() {
        let factor = if j == 0 { 1.0 } else { 2.0 };
        if j + 1 == count {
            add_multiple(&mut block, &(number(factor) * &current[0]), &terms[size]);
        } else {
            add_multiple(
                &mut block,
                &number(1.0),
                &recur(&terms[size], &current, &last, factor),
            );
        }
        (last, current) = (current, block);
    }
    Scheme {
        steps,
        outputs: vec![current],
    }
}

/// The changes to the function's first coefficients that level the error, and that error.
fn levelled(grid: &Grid, length: usize) -> (Vec<f64>, f64) {
    let rest = grid.errors(&[]);
    let mut best = (vec![0.0; length], grid.largest(&rest));
    let mut emphasis = grid.even_emphasis();
    let rounds = (MOST_WORK / (rest.len() * length * length)).clamp(1, MOST_ROUNDS);
    for _ in 0..if best.1 > 0.0 { rounds } else { 0 } {
        let term = |k: usize| {
            (0..=k)
                .map(|index| -f64::from(index == k))
                .collect::<Vec<_>>()
        };
        let columns: Vec<_> = (0..length)
            .map(|k| emphasised(grid.values(&term(k)), &emphasis))
            .collect();
        let changes = DampedFactors::new(&columns, &vec![1e-30; length])
            .solve(&emphasised(rest.clone(), &emphasis));
        let errors = grid.errors(&changes);
        grid.shift_emphasis(&mut emphasis, &errors);
        if grid.largest(&errors) < best.1 {
            best = (changes, grid.largest(&errors));
        }
    }
    best
}

/// The polynomial of the highest degree that this method reaches with so many products.
pub fn proposal(target: &Target, products: usize, relative: bool, roundoff: f64) -> Proposal {
    let (size, degree) = layout(products);
    let grid = Grid::new(target, degree + 1, relative);
    let (changes, error) = levelled(&grid, degree + 1);
    let series: Vec<_> = target
        .coefficients
        .iter()
        .zip(changes)
        .map(|(c, change)| c.clone() + change)
        .collect();
    let scheme = if target.is_interval {
        clenshaw(series, size)
    } else {
        paterson_stockmeyer::together(&[&series], size)
    };
    Proposal {
        scheme: in_x(scheme, &target.radius.constant(1.0), target),
        error: error * grid.scale,
        score: (error + ROUNDINGS * roundoff * grid.heaviest) * grid.scale,
    }
}
