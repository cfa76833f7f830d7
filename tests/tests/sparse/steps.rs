//! Prepared functions, partial fractions, and lengths outside the range.

use fastrand::Rng;
use matfun::sparse::{MatrixFree, Number, Operator};
use matfun::{Error, Function, Matrix, Method, Options, Order};
use matfun_tests::for_each_scalar;
use matfun_tests::square::{Entry, Square, Tested};

use crate::problems::*;

const SECOND_DIFFERENCE: [f64; 3] = [1.0, -2.0, 1.0];

/// φ_k(x) for x ≤ 0.
fn phi(order: usize, x: f64) -> f64 {
    let inverse_factorial = |k: usize| (1..=k).fold(1.0, |all, j| all / j as f64);
    match x > -4.0 {
        true => (0..60)
            .map(|k| x.powi(k) * inverse_factorial(k as usize + order))
            .sum(),
        false => (0..order).fold(x.exp(), |value, k| (value - inverse_factorial(k)) / x),
    }
}

for_each_scalar!(partial_fractions_follow_the_modes_at_any_norm);

fn partial_fractions_follow_the_modes_at_any_norm<T: Tested + Number>() {
    let (rng, options) = (
        &mut Rng::with_seed(1),
        Options::new().method(Method::PartialFractions),
    );
    for (n, time, sign) in [
        (1, 0.5, 1.0),
        (2, 3.0, -1.0),
        (90, 1e-6, 1.0),
        (300, 2e3, -1.0),
        (2000, 1e5, 1.0),
    ] {
        let a = Sparse::tridiagonal(n, SECOND_DIFFERENCE.map(|x| T::nearest((sign * x).into())));
        let v = Vec::from_iter(random::<T>(n, rng).into_iter().map(|x| x + T::one()));
        for order in 0..4 {
            let (y, report) = options
                .action(&a.csr(), Function::Phi(order), sign * time, &v)
                .unwrap();
            let [re, im] = [|z: &Entry| z.re, |z: &Entry| z.im].map(|part| {
                by_modes(
                    |x| phi(order, time * x).into(),
                    &Vec::from_iter(wide(&v).iter().map(part)),
                )
            });
            let exact = Vec::from_iter(re.iter().zip(im).map(|(re, im)| re + im * Entry::I));
            assert_close(
                &y,
                &exact,
                (2.0 * report.error_estimate()).min(1e-11 + T::UNIT_ROUNDOFF),
                (n, order, report),
            );
        }
    }
}

#[test]
fn partial_fractions_refuse_growth_and_other_matrices() {
    let (options, v) = (Options::new().method(Method::PartialFractions), [1.0; 40]);
    let run = |entries, function, time| {
        options
            .action(&Sparse::tridiagonal(40, entries).csr(), function, time, &v)
            .map(drop)
    };
    assert_eq!(
        run(SECOND_DIFFERENCE, Function::Exp, -1.0),
        Err(Error::NoConvergence)
    );
    assert!(matches!(
        run([1.0, -3.0, 2.0], Function::Exp, 1.0),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        run(SECOND_DIFFERENCE, Function::Cos, 1.0),
        Err(Error::Parameter(_))
    ));

    // The discs of the fourth difference reach far to the right of its spectrum.
    let second = Square::from_fn(40, |i, j| {
        SECOND_DIFFERENCE
            .get((j + 1).wrapping_sub(i))
            .map_or(0.0, |&x| x)
            .into()
    });
    let fourth = second.product(&second).to_matrix::<f64>(Order::RowMajor);
    let (y, report) = options.action(&fourth, Function::Exp, -50.0, &v).unwrap();
    assert_close(
        &y,
        &by_modes(|x| (-50.0 * x * x).exp().into(), &v),
        1e-12,
        report,
    );
}

#[test]
fn prepared_steps_keep_their_factors_and_their_digits() {
    let (n, time) = (2000, 4000.0);
    let a = Sparse::tridiagonal(n, SECOND_DIFFERENCE);
    let (csr, start) = (a.csr(), random::<f64>(n, &mut Rng::with_seed(2)));
    let (mut step, mut y) = (
        matfun::prepare(&csr, Function::Exp, time).unwrap(),
        start.clone(),
    );
    let mut estimate = 0.0;
    for _ in 0..50 {
        y = step.apply(&y).unwrap();
        estimate += step.report().error_estimate();
        assert_eq!(
            (step.report().method(), step.report().solves()),
            ("partial-fractions", 8)
        );
    }
    // That is below what one rounding of each entry of A could do.
    assert!(
        estimate < 50.0 * 4.0 * time * f64::EPSILON / 2.0,
        "{estimate:e}"
    );
    assert_close(
        &y,
        &by_modes(|x| (50.0 * time * x).exp().into(), &start),
        estimate,
        step.report(),
    );

    let sum = step
        .apply_phi(&Matrix::from_fn(n, 3, |i, _| start[i]))
        .unwrap();
    let exact = by_modes(
        |x| (0..3).map(|k| phi(k, time * x)).sum::<f64>().into(),
        &start,
    );
    assert_close(&sum, &exact, 1e-11, step.report());
    assert_eq!(step.report().solves(), 8);
}

#[test]
fn a_prepared_step_keeps_the_small_entries_of_amounts() {
    let a = Sparse::tridiagonal(400, SECOND_DIFFERENCE);
    let (csr, start) = (
        a.csr(),
        Vec::from_iter((0..400).map(|i| (-f64::from(i) / 8.0).exp())),
    );
    let y = matfun::prepare(&csr, Function::Exp, 200.0)
        .unwrap()
        .apply(&start)
        .unwrap();
    let dense = Options::new()
        .method(Method::DenseAction)
        .exp_action(&csr, 200.0, &start)
        .unwrap()
        .0;
    assert!(
        dense[399] < 1e-19
            && y.iter()
                .zip(dense)
                .all(|(y, exact)| (y / exact - 1.0).abs() < 1e-9)
    );
}

#[test]
fn every_function_and_operator_can_be_prepared() {
    let rng = &mut Rng::with_seed(3);
    for n in [30, 500] {
        let a = Sparse::tridiagonal(n, [-1.2, 2.5, -0.8]);
        let csr = a.csr();
        let bare = MatrixFree::new(n, |x, y| csr.apply(x, y));
        for (function, time) in [
            (Function::Exp, -3.0),
            (Function::Sqrt, 1.0),
            (Function::Cos, 9.0),
            (Function::Phi(2), -1e5),
        ] {
            let mut stored = matfun::prepare(&csr, function, time).unwrap();
            let mut free = matfun::prepare(&bare, function, time).unwrap();
            for columns in [1, 1, 5, 1] {
                let v = random_block::<f64>(n, columns, rng);
                let exact = wide(matfun::action(&csr, function, time, &v).unwrap().as_slice());
                assert_close(
                    stored.apply(&v).unwrap().as_slice(),
                    &exact,
                    1e-10,
                    stored.report(),
                );
                assert_close(
                    free.apply(&v).unwrap().as_slice(),
                    &exact,
                    1e-10,
                    free.report(),
                );
            }
            assert!(matches!(stored.apply(&[1.0; 3]), Err(Error::Shape { .. })));
            assert_eq!(
                stored.apply_phi(&vec![1.0; n]).is_ok(),
                matches!(function, Function::Exp)
            );
        }
    }
    assert!(matfun::prepare(&[[1.0]], Function::Exp, f64::NAN).is_err());
}

#[test]
fn a_normalised_action_finds_the_leading_mode_far_outside_the_range() {
    for (n, centre, time) in [
        (20, 3.0, 1e4),
        (300, 3.0, 1e7),
        (300, -9.0, 1e7),
        (20, 3.0, 1e15),
    ] {
        let (a, angle) = (
            Sparse::tridiagonal(n, [1.0, centre, 1.0]),
            std::f64::consts::PI / (n + 1) as f64,
        );
        let mode = Vec::from_iter(
            (1..=n).map(|i| Entry::from((i as f64 * angle).sin() * (2.0 / (n + 1) as f64).sqrt())),
        );
        let exact = time * (centre + 2.0 * angle.cos()) + mode.iter().sum::<Entry>().re.ln();
        match matfun::normalised_action(&a.csr(), Function::Exp, time, &vec![1.0; n]) {
            Ok((y, logarithm)) => {
                assert_close(&y, &mode, 1e-9, (n, time));
                assert!(
                    (logarithm / exact - 1.0).abs() < 1e-13,
                    "{logarithm} for {exact}"
                );
            }
            Err(error) => panic!("{error} at {time}"),
        }
    }
    let (y, logarithm) =
        matfun::normalised_action(&[[4.0_f32]], Function::Sqrt, 1.0, &[-3.0]).unwrap();
    assert!(y == [-1.0] && (logarithm - 6_f64.ln()).abs() < 1e-6);
    assert_eq!(
        matfun::normalised_action(&[[4.0]], Function::Exp, 1e9, &[0.0]),
        Ok((vec![0.0], f64::NEG_INFINITY))
    );
}
