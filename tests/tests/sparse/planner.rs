//! Problems on which the automatic choice could be slow, or refuse.

use fastrand::Rng;
use matfun::{Function, Matrix, Options};
use matfun_tests::square::Entry;

use crate::problems::*;

#[test]
fn a_kernel_matrix_takes_lanczos_for_one_vector_and_the_dense_function_for_many() {
    let (n, rng) = (700, &mut Rng::with_seed(1));
    let k = Matrix::from_fn(n, n, |i, j| {
        (-8.0 * (i.abs_diff(j) as f64 / n as f64).powi(2)).exp() + 0.1 * f64::from(i == j)
    });
    let z = random::<f64>(n, rng);
    let (y, report) = Options::new().action(&k, Function::Sqrt, 1.0, &z).unwrap();
    assert!(
        report.method() == "lanczos" && report.products() < 40,
        "{report}"
    );
    let square =
        Vec::from_iter((0..n).map(|i| Entry::from((0..n).map(|j| k[(i, j)] * z[j]).sum::<f64>())));
    assert_close(
        &matfun::action(&k, Function::Sqrt, 1.0, &y).unwrap(),
        &square,
        1e-11,
        report,
    );

    let (_, report) = Options::new()
        .action(&k, Function::Log, 1.0, &random_block::<f64>(n, 160, rng))
        .unwrap();
    assert!(
        report.method() == "dense" && report.products() < n as u64 + 100,
        "{report}"
    );
}

#[test]
fn a_root_takes_a_null_vector_to_zero_at_once() {
    let mut a = Sparse::tridiagonal(2500, [-0.37, 0.74, -0.37]);
    let last = a.values.len() - 1;
    (a.values[0], a.values[last]) = (0.37, 0.37);
    let (y, report) = Options::new()
        .action(&a.csr(), Function::Sqrt, 1.0, &vec![0.1; 2500])
        .unwrap();
    assert!(y.iter().all(|&y| y == 0.0) && report.products() == 0);

    // A small eigenvalue that the entries determine is no zero.
    let y = matfun::action(
        &[[1.0, 0.0], [0.0, 1e-40_f64]],
        Function::Sqrt,
        1.0,
        &[0.0, 1.0],
    )
    .unwrap();
    assert!((y[1] / 1e-20 - 1.0).abs() < 1e-15);
}

#[test]
fn the_half_derivative_is_the_binomial_series() {
    let (n, mut term) = (2000, 1.0);
    let a = Sparse::tridiagonal(n, [-1.0, 1.0, 0.0]);
    let v = Vec::from_iter((0..n).map(|i| f64::from(i == 0)));
    let exact = Vec::from_iter((1..=n).map(|k| {
        let next = term * (k as f64 - 1.5) / k as f64;
        Entry::from(core::mem::replace(&mut term, next))
    }));
    let (y, report) = Options::new()
        .action(&a.csr(), Function::Power(0.5), 1.0, &v)
        .unwrap();
    assert_close(&y, &exact, 1e-12, report);
    assert_eq!(report.method(), "rational-krylov");
}

#[test]
fn changes_of_an_inverse_root_find_their_own_poles() {
    let (n, root) = (3000, Function::Power(-0.5));
    let mut a = Sparse::tridiagonal(n, [-1.0, 2.0, -1.0]);
    let (first, v) = (
        Vec::from_iter((0..n).map(|i| f64::from(i == 0))),
        random::<f64>(n, &mut Rng::with_seed(2)),
    );
    let times_v = |factors: &matfun::sparse::LowRank<f64>| {
        let (left, right) = (factors.left(), factors.right());
        let parts = Vec::from_iter(
            (0..right.columns()).map(|k| (0..n).map(|i| right[(i, k)] * v[i]).sum::<f64>()),
        );
        Vec::from_iter((0..n).map(|i| {
            (0..)
                .zip(&parts)
                .map(|(k, part)| left[(i, k)] * part)
                .sum::<f64>()
        }))
    };
    let (slope, report) = Options::new()
        .frechet_low_rank(&a.csr(), root, &first, &first)
        .unwrap();
    // In the sine modes, the derivative has the divided differences −1/(√λ·√μ·(√λ + √μ)).
    let angle = std::f64::consts::PI / (n + 1) as f64;
    let modes = Vec::from_iter((1..=n).map(|k| {
        (
            2.0 * (k as f64 * angle / 2.0).sin(),
            (k as f64 * angle).sin().powi(2) * 2.0 / (n + 1) as f64,
        )
    }));
    let corner: f64 = modes
        .iter()
        .map(|(x, p)| {
            modes
                .iter()
                .map(|(y, q)| -p * q / (x * y * (x + y)))
                .sum::<f64>()
        })
        .sum();
    assert!(
        (slope.diagonal()[0] / corner - 1.0).abs() < 1e-9,
        "{report}"
    );

    let (change, report) = Options::new()
        .update(&a.csr(), root, &first, &first)
        .unwrap();
    let before = by_modes(|x| (-x).sqrt().recip().into(), &v);
    a.values[0] += 1.0;
    let after = matfun::action(&a.csr(), root, 1.0, &v).unwrap();
    let exact = Vec::from_iter(
        after
            .iter()
            .zip(before)
            .map(|(after, before)| after - before),
    );
    assert_close(&times_v(&change), &exact, 1e-6, report);
}
