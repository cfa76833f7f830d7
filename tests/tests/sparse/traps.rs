//! Problems on which a method seems to have converged, or its projection is singular.

use matfun::sparse::{MatrixFree, Operator};
use matfun::{Complex, Error, Function, Method, Options, Order};
use matfun_tests::square::{Entry, Square};
use matfun_tests::{limits, oracle};

use crate::problems::*;

/// The automatic choice would take the dense function at these sizes.
fn every_choice(krylov: Method) -> [Options; 2] {
    [Options::new(), Options::new().method(krylov)]
}

#[test]
fn slow_convergence_is_not_taken_for_noise() {
    let a = Sparse::tridiagonal(30, [-1.0_f32, 2.0, -1.0]);
    let v = Vec::from_iter((0..30).map(|i| f64::from(i == 0)));
    let (narrow, exact) = (
        Vec::from_iter(v.iter().map(|&x| x as f32)),
        by_modes(|x| (-x).sqrt().into(), &v),
    );
    for options in every_choice(Method::Lanczos) {
        let (y, report) = options
            .action(&a.csr(), Function::Sqrt, 1.0, &narrow)
            .unwrap();
        assert_close(&y, &exact, 3e-6, report);
    }
}

#[test]
fn a_vector_near_an_eigenvector_keeps_its_digits() {
    let n = 200;
    let a = Sparse::tridiagonal(n, [-1.0, 2.0, -1.0]);
    let mode = |i: usize| ((i + 1) as f64 * 150.0 * std::f64::consts::PI / (n + 1) as f64).sin();
    for distance in [1e-6, 1e-8, 1e-10] {
        let v = Vec::from_iter((0..n).map(|i| mode(i) + distance));
        for options in every_choice(Method::Lanczos) {
            let (y, report) = options.action(&a.csr(), Function::Sqrt, 1.0, &v).unwrap();
            assert_close(
                &y,
                &by_modes(|x| (-x).sqrt().into(), &v),
                1e-13,
                (distance, report),
            );
        }
    }
}

#[test]
fn a_function_that_is_flat_on_the_first_ritz_values_does_not_stop_the_space() {
    // exp(−40x) is below rounding on all but the lowest eigenvalues.
    let steep = |z: Complex<f64>, k: usize| {
        f64::from(k == 0) + (-40_f64).powi(k as i32) * (-40.0 * z).exp()
    };
    let n = 300;
    let (a, v) = (
        Sparse::tridiagonal(n, [-1.0, 2.0, -1.0]),
        Vec::from_iter((0..n).map(|i| (i % 2) as f64 - 0.5)),
    );
    for options in every_choice(Method::Lanczos) {
        let (y, report) = options
            .action(&a.csr(), Function::Analytic(steep), 1.0, &v)
            .unwrap();
        assert_close(
            &y,
            &by_modes(|x| (1.0 + (40.0 * x).exp()).into(), &v),
            1e-12,
            report,
        );
    }
}

#[test]
fn a_cyclic_shift_has_an_inverse() {
    for n in [5, 3000] {
        let (a, v) = (
            Sparse::new(n, |i| [((i + 1) % n, 1.0)]),
            Vec::from_iter((0..n).map(|i| f64::from(i == 0))),
        );
        let y = matfun::action(&a.csr(), Function::Power(-1.0), 1.0, &v).unwrap();
        assert_close(
            &y,
            &Vec::from_iter((0..n).map(|i| Entry::from(f64::from(i == 1)))),
            1e-14,
            n,
        );
    }
}

#[test]
fn a_nilpotent_matrix_of_large_norm_costs_little() {
    for (n, norm) in [(2, 2000.0), (4000, 2000.0), (4000, 1e9)] {
        let a = Sparse::new(n, |i| (i % 2 == 0).then_some((i + 1, norm)));
        let (y, report) = Options::new()
            .exp_action(&a.csr(), 1.0, &vec![1.0; n])
            .unwrap();
        let exact = Vec::from_iter((0..n).map(|i| Entry::from(1.0 + norm * f64::from(i % 2 == 0))));
        assert_close(&y, &exact, 1e-14, report);
        assert!(report.products() < 200, "{report}");
    }
}

#[test]
fn a_rational_space_keeps_a_tiny_matrix() {
    let (a, v) = (Sparse::tridiagonal(40, [3e-15, 0.0, 1e-15]), vec![1.0; 40]);
    let options = Options::new().method(Method::RationalKrylov);
    let (y, report) = options.action(&a.csr(), Function::Expm1, 1.0, &v).unwrap();
    let exact = times(&Square::from_matrix(&a.dense()), &v);
    assert_close(&y, &exact, 1e-12, report);
}

#[test]
fn a_rational_space_does_not_damp_a_fast_oscillation_in_silence() {
    let options = Options::new().method(Method::RationalKrylov);
    for speed in [1e9_f64, 3e10, 1e11, 5e12] {
        let a = [[0.0, -speed, 0.0], [speed, 0.0, 0.0], [0.0; 3]];
        match options.exp_action(&a, 1.0, &[1.0, 0.0, 1.0]) {
            Ok((y, report)) => {
                let limit =
                    limits::ACTION_FACTOR * report.error_estimate().max(f64::EPSILON * speed);
                assert_close(&y, &wide(&[speed.cos(), speed.sin(), 1.0]), limit, report);
            }
            Err(error) => assert_eq!(error, Error::IllConditioned),
        }
    }
}

#[test]
fn a_high_phi_function_grows_from_a_small_start() {
    let a = Square::from_fn(4, |i, j| {
        [-50.0, 25.0, -25.0]
            .get((j + 1).wrapping_sub(i))
            .map_or(Entry::ZERO, Entry::from)
    });
    let (dense, v) = (
        a.to_matrix::<f32>(Order::RowMajor),
        [0.0_f32, -2.0, -2.0, 3.0],
    );
    let bare = MatrixFree::new(4, |x, y| dense.apply(x, y));
    let (y, report) = Options::new()
        .max_vectors(7)
        .action(&bare, Function::Phi(5), 1.0, &v)
        .unwrap();
    assert_close(
        &y,
        &times(&oracle::blocks::phi(&a, 5)[5], &v),
        limits::action_error::<f32>(100.0),
        report,
    );
}
