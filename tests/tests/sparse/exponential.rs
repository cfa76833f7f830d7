//! exp(tA)·V and sums of φ functions, against MPFR and closed forms.

use fastrand::Rng;
use matfun::sparse::{MatrixFree, Number, Operator, Properties};
use matfun::{Matrix, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::problems::*;

for_each_scalar!(
    every_method_agrees_with_the_oracle,
    sums_of_phi_agree_with_the_oracle
);

fn every_method_agrees_with_the_oracle<T: Tested + Number>() {
    let rng = &mut Rng::with_seed(1);
    for family in Family::ALL {
        for (n, norm, time) in [
            (1, 3.0, 1.0),
            (5, 1e-4, -1.0),
            (7, 1.0, 0.5),
            (9, 30.0, 1.0),
            (6, 4.0, -4.0),
        ] {
            let (a, v) = (family.draw::<T>(n, norm, rng), random::<T>(n, rng));
            let (exact, size) = (
                times(&oracle::exp(&a.times(time)), &v),
                norm * f64::abs(time),
            );
            let a = a.to_matrix::<T>(Order::RowMajor);
            let (newton, case) = (limits::newton_action_error::<T>(size), (family, n, norm));
            assert_close(
                &matfun::exp_action(&a, time, &v).unwrap(),
                &exact,
                newton,
                case,
            );
            let bare = MatrixFree::new(n, |x, y| a.apply(x, y));
            assert_close(
                &matfun::exp_action(&bare, time, &v).unwrap(),
                &exact,
                newton,
                ("bare", case),
            );
            for (method, limit) in [
                (Method::TaylorAction, newton),
                (Method::LejaAction, newton),
                (Method::ImaginaryLejaAction, newton),
                (Method::ChebyshevAction, limits::action_error::<T>(size)),
                (Method::Arnoldi, limits::krylov_error::<T>(size)),
            ] {
                let (y, report) = Options::new()
                    .method(method)
                    .exp_action(&a, time, &v)
                    .unwrap();
                assert_close(&y, &exact, limit, (method, case));
                let estimated =
                    limits::ESTIMATE_FACTOR * report.error_estimate() + limits::error::<T>(size);
                assert_close(&y, &exact, estimated, (report, case));
            }
        }
    }
}

fn sums_of_phi_agree_with_the_oracle<T: Tested + Number>() {
    let rng = &mut Rng::with_seed(2);
    for family in [
        Family::Dense,
        Family::Markov,
        Family::Hermitian,
        Family::ShiftedDown,
    ] {
        for (order, norm, time) in [
            (0, 2.0, 1.0),
            (1, 0.01, 1.0),
            (2, 1.0, 0.0),
            (3, 20.0, 1.0),
            (4, 2.0, -2.0),
        ] {
            let (a, w) = (
                family.draw::<T>(4, norm, rng),
                random_block::<T>(4, order + 1, rng),
            );
            let mut exact = vec![Entry::ZERO; 4];
            for (phi, w) in oracle::blocks::phi(&a.times(time), order)
                .iter()
                .zip(w.as_slice().chunks(4))
            {
                exact
                    .iter_mut()
                    .zip(times(phi, w))
                    .for_each(|(sum, term)| *sum += term);
            }
            let found =
                matfun::phi_action(&a.to_matrix::<T>(Order::ColumnMajor), time, &w).unwrap();
            let limit = limits::newton_action_error::<T>(2.0 + norm * f64::abs(time));
            assert_close(&found, &exact, limit, (family, order));
        }
    }
}

#[test]
fn a_stiff_heat_equation_costs_the_root_of_its_norm() {
    let (a, v) = (
        Sparse::tridiagonal(400, [1.0, -2.0, 1.0]),
        random::<f64>(400, &mut Rng::with_seed(3)),
    );
    let (a, time) = (a.csr(), 1e4);
    let exact = by_modes(|x| (time * x).exp().into(), &v);
    let (y, report) = Options::new().exp_action(&a, time, &v).unwrap();
    assert_close(&y, &exact, limits::error::<f64>(4.0 * time), report);
    assert!(report.products() < 30 * 200, "{report}");

    let known = Properties::new().hermitian();
    let unbounded = MatrixFree::new(400, |x, y| a.apply(x, y)).with_properties(known);
    let (y, report) = Options::new().exp_action(&unbounded, time, &v).unwrap();
    assert_close(&y, &exact, limits::error::<f64>(4.0 * time), report);
    assert!(
        report.method() == "chebyshev" && report.products() < 10_000,
        "{report}"
    );

    let w = Matrix::from_fn(400, 2, |i, k| k as f64 * v[i]);
    let (y, report) = Options::new().phi_action(&a, time, &w).unwrap();
    let exact = by_modes(|x| ((time * x).exp_m1() / (time * x)).into(), &v);
    assert_close(&y, &exact, limits::action_error::<f64>(4.0 * time), report);
    assert!(report.products() < 10_000, "{report}");
}

#[test]
fn loose_bounds_of_a_hub_are_tightened() {
    // A star with k leaves has the eigenvalues ±√k, and Gershgorin's bound k.
    let leaves = 2500;
    let a = Sparse::new(leaves + 1, |i| {
        (if i == 0 { 1..leaves + 1 } else { 0..1 }).map(|j| (j, 1.0))
    });
    let v = Vec::from_iter((0..=leaves).map(|i| f64::from(i == 0)));
    let (y, report) = Options::new().exp_action(&a.csr(), 1.0, &v).unwrap();
    let exact = Vec::from_iter((0..=leaves).map(|i| {
        if i == 0 {
            50_f64.cosh()
        } else {
            50_f64.sinh() / 50.0
        }
    }));
    assert_close(&y, &wide(&exact), limits::action_error::<f64>(50.0), report);
    assert!(report.products() < 300, "{report}");
}

#[test]
fn norms_of_powers_spare_a_nonnormal_matrix_its_steps() {
    let (y, report) = Options::new()
        .exp_action(&[[1.0, 1e12], [0.0, -1.0]], 1.0, &[0.0, 1.0])
        .unwrap();
    let exact = [1e12 * 1_f64.sinh(), (-1_f64).exp()];
    assert_close(
        &y,
        &wide(&exact),
        limits::newton_action_error::<f64>(60.0),
        report,
    );
    assert!(report.products() < 1000, "{report}");
}

#[test]
fn a_grid_gives_each_time_for_each_column() {
    let a = Sparse::tridiagonal(50, [1.0, -2.0, 1.0]);
    let (v, grid) = (
        random_block::<f64>(50, 3, &mut Rng::with_seed(4)),
        [30.0, -1.0, 0.0, 2.0, 2.0, -0.25, 1e-9],
    );
    for options in [Options::new(), Options::new().method(Method::LejaAction)] {
        let (results, _) = options.exp_action_grid(&a.csr(), &grid, &v).unwrap();
        assert_eq!(results.len(), grid.len());
        for (time, result) in grid.into_iter().zip(results) {
            for (found, v) in result.as_slice().chunks(50).zip(v.as_slice().chunks(50)) {
                let exact = by_modes(|x| (time * x).exp().into(), v);
                assert_close(
                    found,
                    &exact,
                    limits::action_error::<f64>(4.0 * time.abs()),
                    time,
                );
            }
        }
    }
}

#[test]
fn a_looser_tolerance_saves_products_and_is_met() {
    let (a, v) = (
        Sparse::tridiagonal(60, [1.0, -2.0, 1.0]),
        random::<f64>(60, &mut Rng::with_seed(5)),
    );
    let exact = by_modes(|x| (20.0 * x).exp().into(), &v);
    for method in [
        Method::TaylorAction,
        Method::LejaAction,
        Method::ChebyshevAction,
        Method::Lanczos,
    ] {
        let products = [1e-3, 1e-7, 1e-13].map(|tolerance| {
            let options = Options::new().method(method).tolerance(tolerance);
            let (y, report) = options.exp_action(&a.csr(), 20.0, &v).unwrap();
            assert_close(
                &y,
                &exact,
                limits::error_at_tolerance::<f64>(80.0, tolerance),
                report,
            );
            report.products()
        });
        assert!(
            products[0] < products[1] && products[1] < products[2],
            "{method:?}: {products:?}"
        );
    }
}

#[test]
fn extreme_sizes_stay_in_range() {
    let a = [[-800.0, 800.0], [800.0, -800.0]];
    for options in [Options::new(), Options::new().method(Method::TaylorAction)] {
        for size in [1e-300, 1.0, 1e300] {
            let (y, _) = options.exp_action(&a, 1.0, &[size, 0.0]).unwrap();
            assert_close(
                &y,
                &wide(&[size / 2.0; 2]),
                limits::action_error::<f64>(1600.0),
                size,
            );
        }
    }
    let y = matfun::exp_action(&[[1000.0]], 1.0, &[1e-300]).unwrap();
    let exact = 500_f64.exp() * 1e-300 * 500_f64.exp();
    assert_close(&y, &wide(&[exact]), limits::error::<f64>(1000.0), "growth");
    assert_eq!(
        matfun::exp_action(&[[-1e9, 1.0], [0.0, -1e9]], 1.0, &[1.0, 1.0]).unwrap(),
        [0.0; 2]
    );
}

#[test]
fn threads_change_nothing_but_rounding() {
    let (a, v) = (
        plane(200, [1.5, -2.0, 0.5]),
        random::<f64>(40_000, &mut Rng::with_seed(6)),
    );
    for method in [Method::LejaAction, Method::Arnoldi] {
        let run = |threads| {
            Options::new()
                .method(method)
                .threads(threads)
                .exp_action(&a.csr(), 0.5, &v)
                .unwrap()
                .0
        };
        assert_close(&run(2), &wide(&run(1)), limits::error::<f64>(4.0), method);
    }
}

#[test]
fn progress_moves_within_one_long_step() {
    static SHARES: std::sync::Mutex<Vec<f64>> = std::sync::Mutex::new(Vec::new());
    let options = Options::new()
        .method(Method::ChebyshevAction)
        .progress(|progress| SHARES.lock().unwrap().extend(progress.share));
    let (_, report) = options
        .exp_action(&[[0.0, -1.0], [1.0, 0.0]], 1000.0, &[1.0, 0.0])
        .unwrap();
    let shares = SHARES.lock().unwrap();
    assert!(report.steps() == 1 && shares.is_sorted(), "{report}");
    assert!((shares[shares.len() / 2] - 0.5).abs() < 0.01 && shares[shares.len() - 1] > 0.99);
}

/// The power method starts with little of one edge among many rows, and so may underrate it.
#[test]
fn one_fast_edge_among_many_rows_is_not_missed() {
    const N: usize = 40_000;
    for (speed, has_adjoint) in [1.2, 1.5, 2.0, 4.0]
        .into_iter()
        .flat_map(|speed| [(speed, false), (speed, true)])
    {
        // Every pair of rows turns at speed 1, and the second faster.
        let turn = move |sign: f64| {
            move |x: &[f64], y: &mut [f64]| {
                for (pair, (x, y)) in x.chunks(2).zip(y.chunks_mut(2)).enumerate() {
                    let speed = sign * if pair == 1 { speed } else { 1.0 };
                    (y[0], y[1]) = (-speed * x[1], speed * x[0]);
                }
            }
        };
        let a = MatrixFree::new(N, turn(1.0));
        let a = if has_adjoint {
            a.with_adjoint(turn(-1.0))
        } else {
            a
        };
        let (time, v) = (100.0, Vec::from_iter((0..N).map(|k| f64::from(k == 2))));
        let (found, angle) = (matfun::exp_action(&a, time, &v).unwrap(), time * speed);
        let error = (found[2] - angle.cos()).hypot(found[3] - angle.sin());
        assert!(
            error <= limits::newton_action_error::<f64>(angle),
            "{speed}, {has_adjoint}: {error:e}"
        );
    }
}
