//! The condition number of f(A)·b.

use fastrand::Rng;
use matfun::sparse::Number;
use matfun::{Function, Matrix, Order};
use matfun_tests::families::Family;
use matfun_tests::limits;
use matfun_tests::square::{Entry, Square, Tested};

use crate::problems::*;

/// Deadman's (2015) Algorithm 3.1, from all n² dense derivatives.
fn exact_condition(a: &Square, function: Function, b: &[Entry]) -> f64 {
    let mut derivative =
        matfun::derivative(&a.to_matrix::<Entry>(Order::RowMajor), function).unwrap();
    let (n, value) = (a.n, Square::from_matrix(&derivative.value().unwrap()));
    let columns = Vec::from_iter((0..n * n).map(|at| {
        let unit = Matrix::from_fn(n, n, |i, j| Entry::from(f64::from(i * n + j == at)));
        times(&Square::from_matrix(&derivative.apply(&unit).unwrap()), b)
    }));
    // The 1-norm of a high power of K·Kᴴ gives its largest eigenvalue.
    let mut gram = Square::from_fn(n, |i, j| columns.iter().map(|k| k[i] * k[j].conj()).sum());
    let mut slope = 1.0;
    for squarings in 1..20 {
        slope *= gram.norm().powf(0.5_f64.powi(squarings));
        let unit = gram.with_norm(1.0);
        gram = unit.product(&unit);
    }
    let sum = |v: &[Entry]| v.iter().map(|entry| entry.norm()).sum::<f64>();
    (2.0 * (n as f64).sqrt() * slope * a.norm() + value.norm() * sum(b)) / sum(&times(&value, b))
}

fn condition_ratios<T: Tested + Number>(n: usize, rng: &mut Rng) -> Vec<f64> {
    let mut ratios = Vec::new();
    for family in Family::ALL {
        for (function, norm, shift) in [
            (Function::Exp, 10.0, 0.0),
            (Function::Sin, 4.0, 0.0),
            (Function::Log, 1.0, 1.25),
            (Function::Root(3), 1.0, 1.25),
        ] {
            let a = family
                .draw::<T>(n, norm, rng)
                .shifted(shift.into())
                .rounded::<T>();
            let b = random::<T>(n, rng);
            let estimate =
                matfun::action_condition(&a.to_matrix::<T>(Order::RowMajor), function, &b).unwrap();
            ratios.push(estimate / exact_condition(&a, function, &wide(&b)));
        }
    }
    ratios
}

#[test]
fn condition_estimates_are_near_the_exact_formula() {
    let rng = &mut Rng::with_seed(5);
    let ratios = [
        condition_ratios::<f64>(4, rng),
        condition_ratios::<f32>(8, rng),
        condition_ratios::<Entry>(10, rng),
        condition_ratios::<f64>(20, rng),
    ]
    .concat();
    let ends = [f64::min, f64::max].map(|pick| ratios.iter().copied().fold(1.0, pick));
    println!("{} cases, estimate / exact in {ends:.3?}", ratios.len());
    for (case, ratio) in ratios.iter().enumerate() {
        assert!(
            ratio.max(1.0 / ratio) <= limits::ACTION_CONDITION_FACTOR,
            "case {case}: {ratio}"
        );
    }
}
