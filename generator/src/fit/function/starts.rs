//! The schemes from which the search sets out.

use super::equations::{Candidate, Problem, shape};
use super::target::Parity;
use crate::math::random::Random;
use crate::scheme::{Scheme, Step, expansion, shape::Slot};

/// The scheme without the coefficients that its parity rules out.
fn candidate(scheme: &Scheme<f64>, parity: Parity) -> Candidate {
    let shape = shape(scheme.steps.len(), parity);
    Candidate {
        scheme: shape.fill(&shape.values(scheme)),
        parity,
        damping: 1.0,
        error: f64::INFINITY,
        score: f64::INFINITY,
    }
}

/// A random combination of the elements up to `top`, in a list of this length.
fn factor(top: usize, length: usize, random: &mut Random) -> Vec<f64> {
    let entry = |index: usize| match index {
        _ if index > top => 0.0,
        _ if index == top => 1.0,
        _ => random.signed(),
    };
    (0..length).map(entry).collect()
}

/// A random step over a basis of this length. Late elements are the likeliest to lead a factor.
fn step(length: usize, random: &mut Random) -> Step<f64> {
    let mut top = |tries: usize| {
        (0..tries)
            .map(|_| 1 + random.below(length - 1))
            .max()
            .unwrap_or(1)
    };
    let (left, right) = (top(4), top(1));
    Step {
        left: factor(left, length, random),
        right: factor(right, length, random),
    }
}

/// A random scheme whose degree is near the one hoped for.
pub fn fresh(problem: &Problem, parity: Parity, random: &mut Random) -> Candidate {
    let (products, shape) = (problem.products, shape(problem.products, parity));
    let draw = |random: &mut Random| {
        let mut steps: Vec<_> = (2..products + 2)
            .map(|length| step(length, random))
            .collect();
        if let (Parity::Odd, Some(last)) = (parity, steps.last_mut()) {
            last.right = factor(products, products + 1, random);
        }
        let output = (0..products + 2).map(|_| 0.3 * random.signed()).collect();
        let outputs = vec![output];
        let mut scheme = Scheme { steps, outputs };
        // A factor that the parity would empty takes the square in place of x.
        for (step, slots) in scheme.steps.iter_mut().zip(&shape.steps).skip(1) {
            for (list, slots) in [
                (&mut step.left, &slots.left),
                (&mut step.right, &slots.right),
            ] {
                if slots[1] == Slot::Zero && list[2] == 0.0 {
                    list[2] = 1.0;
                } else if slots[2] == Slot::Zero {
                    list[1] = 1.0;
                }
            }
        }
        candidate(&scheme, parity)
    };
    let wanted = problem.degree * (8 + random.below(9)) / 10;
    let draws = (0..12).map(|_| draw(random));
    let nearest = draws.min_by_key(|found| expansion::degree(&found.scheme).abs_diff(wanted));
    nearest.unwrap_or_else(|| draw(random))
}

/// The same polynomial with one more product, which nothing uses yet, anywhere after the square.
pub fn grown(parent: &Candidate, random: &mut Random) -> Candidate {
    let mut scheme = parent.scheme.clone();
    let places = scheme.steps.len() - usize::from(parent.parity == Parity::Odd);
    let place = 1 + random.below(places).max(random.below(places));
    for later in &mut scheme.steps[place..] {
        later.left.insert(place + 2, 0.0);
        later.right.insert(place + 2, 0.0);
    }
    scheme.outputs[0].insert(place + 2, 0.0);
    let mut new = step(place + 2, random);
    if parent.parity != Parity::Neither {
        for list in [&mut new.left, &mut new.right]
            .into_iter()
            .filter(|list| list[2] == 0.0)
        {
            list[2] = 1.0;
        }
    }
    scheme.steps.insert(place, new);
    candidate(&scheme, parent.parity)
}

/// A scheme near `parent`, far enough off to settle somewhere else.
pub fn shaken(parent: &Candidate, random: &mut Random) -> Candidate {
    let strength = [0.1, 0.3, 1.0][random.below(3)];
    let scheme = parent
        .scheme
        .map(|&c| c + strength * random.signed() * (c.abs() + 0.02));
    candidate(&scheme, parent.parity)
}
