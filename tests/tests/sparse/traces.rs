//! Estimates of traces and diagonals, against spectra that are known.

use std::f64::consts::PI;

use matfun::sparse::{MatrixFree, Number, Operator, Properties};
use matfun::{Error, Function, Matrix, Options};
use matfun_tests::for_each_scalar;
use matfun_tests::square::{Entry, Tested};

use crate::problems::*;

/// Σ f(λ) for the tridiagonal Toeplitz matrix with this diagonal and this product of its neighbours.
fn of_chain(n: usize, centre: f64, product: f64, f: impl Fn(f64) -> f64) -> f64 {
    (1..=n)
        .map(|k| f(centre + 2.0 * product.sqrt() * (k as f64 * PI / (n + 1) as f64).cos()))
        .sum()
}

#[test]
fn nineteen_errors_in_twenty_lie_within_two_standard_errors() {
    let n = 3000;
    for (entries, function, tolerance) in [
        ([-1.0, 2.05, -1.0], Function::Log, 3e-2),
        ([0.5, 0.0, 2.0], Function::Exp, 1e-2),
    ] {
        let f = |x: f64| {
            if matches!(function, Function::Log) {
                x.ln()
            } else {
                x.exp()
            }
        };
        let (a, exact) = (
            Sparse::tridiagonal(n, entries),
            of_chain(n, entries[1], entries[0] * entries[2], f),
        );
        let (csr, options) = (a.csr(), Options::new().tolerance(tolerance));
        let is_within = |&seed: &u64| {
            let ((value, error), _) = options.trace(&csr, function, 1.0, seed).unwrap();
            assert!(2.0 * error <= tolerance * value.abs());
            (value - exact).abs() <= 2.0 * error
        };
        let count = (0..200).filter(is_within).count();
        assert!((181..=198).contains(&count), "{function}: {count} of 200");
    }
}

for_each_scalar!(a_seed_repeats_for_stored_and_matrix_free_operators);

fn a_seed_repeats_for_stored_and_matrix_free_operators<T: Tested + Number>() {
    let (n, link) = (
        2000,
        if T::IS_COMPLEX {
            Entry::new(0.6, 0.8)
        } else {
            Entry::ONE
        },
    );
    let a = Sparse::tridiagonal(n, [link, 4.0.into(), link.conj()].map(T::nearest));
    let (csr, exact) = (a.csr(), of_chain(n, 4.0, 1.0, |x| (0.5 * x).sqrt()));
    let bare = MatrixFree::new(n, |x, y| csr.apply(x, y));
    let hermitian =
        MatrixFree::new(n, |x, y| csr.apply(x, y)).with_properties(Properties::new().hermitian());
    let options = Options::new().tolerance(5e-3);
    let run = |seed| {
        [
            options.trace(&csr, Function::Sqrt, 0.5, seed),
            options.trace(&bare, Function::Sqrt, 0.5, seed),
            options.trace(&hermitian, Function::Sqrt, 0.5, seed),
        ]
        .map(Result::unwrap)
    };
    let found = run(1);
    assert!(found == run(1) && found != run(2));
    for ((value, error), report) in found {
        assert!(
            (value.to_entry() - exact).norm() <= 4.0 * error && error <= 2.5e-3 * exact,
            "{report}"
        );
    }
    // The polynomial whose trace is known takes most of the variance.
    assert!(found[0].0.1 < found[2].0.1 / 10.0);
}

#[test]
fn a_dominant_subspace_is_taken_exactly() {
    // A ring with a hub, whose leading eigenvalue carries nearly all of the trace.
    let n = 900;
    let a = Matrix::from_fn(n, n, |i, j| {
        f64::from((i == 0) != (j == 0) || i.min(j) > 0 && [1, n - 2].contains(&i.abs_diff(j)))
    });
    let ring: f64 = (1..n - 1)
        .map(|k| (1.0 * (2.0 * PI * k as f64 / (n - 1) as f64).cos()).exp())
        .sum();
    let exact = ring + 2.0 * 0.5_f64.exp() * (0.5 * (n as f64).sqrt()).cosh();
    let ((value, error), report) = Options::new().trace(&a, Function::Exp, 0.5, 0).unwrap();
    assert!(
        (value - exact).abs() <= 4.0 * error && error <= 5e-4 * exact && report.steps() <= 64,
        "{value} for {exact}: {report}"
    );
}

#[test]
fn a_diagonal_has_an_honest_error_in_each_entry() {
    let n = 2000;
    let a = Sparse::tridiagonal(n, [1.0, 0.0, 1.0]);
    let ((found, errors), _) = Options::new()
        .tolerance(0.1)
        .diagonal(&a.csr(), Function::Exp, 1.0, 3)
        .unwrap();
    // Away from the ends each entry is I₀(2).
    let bessel = (1..20)
        .rev()
        .fold(1.0, |sum, k| 1.0 + sum / f64::from(k * k));
    let count = (20..n - 20)
        .filter(|&i| (found[i] - bessel).abs() <= 2.0 * errors[i])
        .count();
    assert!(
        (0.92..0.98).contains(&(count as f64 / (n - 40) as f64)),
        "{count}"
    );
}

#[test]
fn special_traces_are_exact_or_say_that_they_are_not() {
    assert_eq!(
        matfun::trace(&Matrix::<f64>::zeros(0, 0), Function::Exp, 1.0),
        Ok((0.0, 0.0))
    );
    let scaled = |n, entries| Sparse::tridiagonal(n, entries);
    let (value, error) =
        matfun::trace(&scaled(5000, [0.0, 3.0, 0.0]).csr(), Function::Log, 1.0).unwrap();
    assert!((value / (5000.0 * 3_f64.ln()) - 1.0).abs() < 1e-14 && error < 1e-9);
    for size in [1e-200, 1e200] {
        let (value, error) = matfun::trace(
            &scaled(500, [-size, 3.0 * size, -size]).csr(),
            Function::Log,
            1.0,
        )
        .unwrap();
        assert!((value - of_chain(500, 3.0, 1.0, |x| (x * size).ln())).abs() <= 4.0 * error);
    }
    // No relative tolerance can be met by a trace of zero.
    let (value, error) =
        matfun::trace(&scaled(70_000, [1.0, 0.0, 1.0]).csr(), Function::Sin, 1.0).unwrap();
    assert!(value.abs() <= 4.0 * error && error < 10.0);
    let indefinite = scaled(500, [1.0, 0.5, 1.0]);
    assert_eq!(
        matfun::trace(&indefinite.csr(), Function::Log, 1.0),
        Err(Error::NegativeEigenvalue)
    );
}
