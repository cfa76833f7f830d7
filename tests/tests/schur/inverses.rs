//! Logarithms, roots and powers, which undo the exponential.

use fastrand::Rng;
use matfun::{Function, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::{assert_close, evaluate, matrix};

for_each_scalar!(
    logarithms_and_powers_undo_the_exponential,
    arrays_need_no_schur_form
);

/// With A = exp(X) and ‖X‖ < π, log A = X and A^t = exp(tX).
fn logarithms_and_powers_undo_the_exponential<T: Tested>() {
    let mut rng = Rng::with_seed(1);
    for family in Family::ALL {
        for (n, norm) in [(1, 2.0), (2, 3.0), (3, 1e-3), (5, 3.0), (8, 0.5), (13, 3.0)] {
            let x = family.draw::<T>(n, norm, &mut rng);
            let (a, limit) = (oracle::exp(&x), limits::inverse_error::<T>(n, norm));
            assert_close(evaluate::<T>(&a, Function::Log), &x, limit, family);
            let by_columns = matfun::log(&a.to_matrix::<T>(Order::ColumnMajor));
            assert_close(
                by_columns.map(|x| Square::from_matrix(&x)),
                &x,
                limit,
                family,
            );
            let powers = [0.25, -0.75, 2.5, -2.0, 3.0, 0.0].map(|t| (Function::Power(t), t));
            for (function, t) in powers
                .into_iter()
                .chain([(Function::Sqrt, 0.5), (Function::Root(8), 0.125)])
            {
                let limit = limits::inverse_error::<T>(n, norm.max(1.0)) * t.abs().max(1.0);
                assert_close(
                    evaluate::<T>(&a, function),
                    &oracle::exp(&x.times(t)),
                    limit,
                    (family, function),
                );
            }
        }
    }
}

fn arrays_need_no_schur_form<T: Tested>() {
    fn of_size<T: Tested, const N: usize>(rng: &mut Rng) {
        for (family, norm) in Family::ALL
            .into_iter()
            .flat_map(|f| [(f, 1e-3), (f, 1.0), (f, 3.0)])
        {
            let x = family.draw::<T>(N, norm, rng);
            let (a, mut workspace) = (
                oracle::exp(&x).to_array::<T, N>(),
                Options::new().workspace(),
            );
            let (mut log, mut root) = (a, a.map(|row| row.map(|_| T::default())));
            let reports = [
                workspace.log_into(&a, &mut log),
                workspace.sqrt_into(&a, &mut root),
            ];
            let square = |rows: [[T; N]; N]| Ok(Square::from_array(&rows));
            assert_close(square(log), &x, limits::inverse_error::<T>(N, norm), family);
            assert_close(
                square(root),
                &oracle::exp(&x.times(0.5)),
                limits::inverse_error::<T>(N, norm.max(1.0)),
                family,
            );
            for report in reports {
                let on_the_stack = [
                    "denman-beavers",
                    "jacobi",
                    "rotation",
                    "triangular",
                    "tridiagonal-fractions",
                ];
                let scheme = report.unwrap().scheme();
                assert!(
                    on_the_stack.contains(&scheme)
                        || matches!(family, Family::Diagonal)
                        || norm > 1.0,
                    "{family:?}"
                );
            }
        }
    }
    let mut rng = Rng::with_seed(2);
    of_size::<T, 2>(&mut rng);
    of_size::<T, 6>(&mut rng);
}

#[test]
fn large_matrices_have_accurate_roots_and_logarithms() {
    fn of<T: Tested>(family: Family, n: usize) {
        let x = family.draw::<T>(n, 12.0, &mut Rng::with_seed(6));
        let (a, limit) = (
            evaluate::<T>(&x, Function::Exp).unwrap(),
            limits::error::<T>(n as f64),
        );
        let a = if let Family::Hermitian = family {
            a.map(|i, j, z| 0.5 * (z + a.at(j, i).conj()))
        } else {
            a
        };
        assert_close(evaluate::<T>(&a, Function::Log), &x, limit, family);
        assert_close(
            evaluate::<T>(&a, Function::Sqrt).map(|root| root.product(&root)),
            &a,
            limit,
            family,
        );
    }
    of::<f64>(Family::Dense, 260);
    of::<f64>(Family::Hermitian, 140);
    of::<Entry>(Family::Dense, 100);
}

#[test]
fn a_tolerance_bounds_the_backward_error_of_the_logarithm() {
    let x = Family::Dense.draw::<f64>(7, 3.0, &mut Rng::with_seed(7));
    let a = oracle::exp(&x);
    let error = |tolerance| {
        let log = Options::new()
            .tolerance(tolerance)
            .log(&matrix::<f64>(&a))
            .unwrap();
        oracle::exp(&Square::from_matrix(&log)).error_from(&a)
    };
    for tolerance in [1e-3, 1e-5, 1e-9] {
        assert!(error(tolerance) <= limits::log_backward_error::<f64>(3.0, tolerance));
    }
    assert!(
        error(1e-3) > limits::error::<f64>(3.0),
        "a loose tolerance saves work"
    );
}

/// The powers of a shift N keep their norm, so I + xN just below θ has nearly all the certified error.
#[test]
fn the_logarithm_uses_a_loose_tolerance_and_no_more() {
    for tables in &matfun_tables::SHIPPED[..4] {
        let mut most = 0.0_f64;
        for pade in tables.double.log {
            let x = 0.999 * pade.theta;
            let a =
                Square::from_fn(24, |i, j| (x * f64::from(j == i + 1)).into()).shifted(1.0.into());
            let log = Options::new()
                .tables(tables)
                .log(&matrix::<f64>(&a))
                .unwrap();
            let error = oracle::exp(&Square::from_matrix(&log)).minus(&a).one_norm();
            most = most.max(error / limits::log_backward_error::<f64>(x, tables.tolerance));
        }
        assert!(
            (0.5..=1.0).contains(&most),
            "{:e}: {most}",
            tables.tolerance
        );
    }
}

#[test]
fn a_large_matrix_near_the_identity_keeps_its_logarithm() {
    let (n, mut rng) = (200, Rng::with_seed(11));
    let change = Square::from_fn(n, |_, _| (f64::from(rng.i32(-512..=512)) / 65536.0).into());
    // The change has a 2-norm of 0.13, so 20 terms of the series suffice.
    let horner =
        |sum: Square, k: i32| change.product(&sum.times(-1.0).shifted(f64::from(k).recip().into()));
    let exact = (1..=20).rev().fold(change.times(0.0), horner);
    let found = evaluate::<f64>(&change.shifted(1.0.into()), Function::Log);
    assert_close(
        found,
        &exact,
        limits::inverse_error::<f64>(n, 1.0),
        "near I",
    );
}
