//! Schur–Parlett where its first choice of clusters loses digits.

use matfun::Function;
use matfun_tests::square::{Entry, Square};
use matfun_tests::{limits, oracle};

use crate::{ANALYTIC_EXP, assert_close, evaluate};

/// Eigenvalues in even steps from `first`, with this coupling above the diagonal.
fn chain(n: usize, first: f64, step: f64, coupling: f64) -> Square {
    Square::from_fn(n, |i, j| {
        (f64::from(i == j) * (first + step * i as f64) + f64::from(i < j) * coupling).into()
    })
}

#[test]
fn a_chain_of_gaps_just_over_the_first_choice_loses_no_digits() {
    for (n, step, coupling) in [
        (6, 0.11, 1.0),
        (12, 0.11, 1.0),
        (20, 0.15, 3.0),
        (9, 0.5, 50.0),
    ] {
        let a = chain(n, 0.0, step, coupling);
        assert_close(
            evaluate::<f64>(&a, ANALYTIC_EXP),
            &oracle::exp(&a),
            limits::parlett_error::<f64>(1.0),
            (step, coupling),
        );
    }
}

#[test]
fn a_cluster_too_wide_for_its_series_is_split() {
    // The terms of exp(200iz) grow to e²⁰ over this cluster, and cancel.
    let rate = Entry::new(0.0, 200.0);
    let a = chain(5, 0.0, 0.05, 0.01);
    let found = matfun::analytic(&crate::matrix::<Entry>(&a), |z, k| {
        rate.powu(k as u32) * (rate * z).exp()
    });
    assert_close(
        found.map(|x| Square::from_matrix(&x)),
        &oracle::exp(&a.map(|_, _, z| rate * z)),
        limits::parlett_error::<f64>(40.0),
        rate,
    );
}

#[test]
fn no_series_reaches_across_a_jump() {
    let sign = Function::Analytic(|z, k| (z.re.signum() * f64::from(k == 0)).into());
    for (first, step) in [(-0.04, 0.06), (-0.3, 0.2)] {
        let a = chain(4, first, step, 1.0);
        assert_close(
            evaluate::<f64>(&a, sign),
            &evaluate::<f64>(&a, Function::Sign).unwrap(),
            limits::parlett_error::<f64>(1.0),
            step,
        );
    }
}

#[test]
fn a_cluster_around_a_pole_is_split() {
    let reciprocal = Function::Analytic(|z, k| (1..=k).fold(z.inv(), |d, j| -d * j as f64 / z));
    assert_close(
        evaluate::<f64>(&Square::real([[0.05, 1.0], [0.0, -0.01]]), reciprocal),
        &Square::real([[20.0, 2000.0], [0.0, -100.0]]),
        limits::error::<f64>(1.0),
        "1/z",
    );
}

#[test]
fn a_derivative_is_refused_where_neither_series_nor_gaps_give_its_digits() {
    let inverse =
        Function::Analytic(|z, k| (1..=k).fold(z.finv(), |d, j| -d * j as f64 * z.finv()));
    let e = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 10.0]];
    let a = |scale: f64| {
        [[1.0, 0.1, 0.1], [0.0, 1.0 + 1e-9, 0.1], [0.0, 0.0, 1.2]].map(|row| row.map(|x| scale * x))
    };
    let exact = matfun::frechet(&a(1.0), Function::Power(-1.0), &e)
        .unwrap()
        .1;
    let found = matfun::frechet(&a(1.0), inverse, &e).unwrap().1;
    let mut pairs = found.as_flattened().iter().zip(exact.as_flattened());
    assert!(pairs.all(|(found, exact)| (found - exact).abs() < 1e-12));
    // At this scale the second derivative of 1/z underflows, so no series spans the close pair.
    let refusal = matfun::frechet(&a(1e123), inverse, &e).err();
    assert_eq!(refusal, Some(matfun::Error::PrecisionLost));
}
