//! Several times or several vectors in one call, which share their work.

use fastrand::Rng;
use matfun::sparse::Number;
use matfun::{Function, Matrix, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::problems::*;

for_each_scalar!(
    a_dense_grid_agrees_with_the_oracle,
    derivatives_in_any_direction_agree_with_the_oracle
);

fn a_dense_grid_agrees_with_the_oracle<T: Tested>() {
    let rng = &mut Rng::with_seed(1);
    let times = Vec::from_iter((-4..=20).map(|k| f64::from(k) / 8.0).chain([0.3, 1.0]));
    for family in Family::ALL {
        let a = family.draw::<T>(5, 2.0, rng);
        let found =
            matfun::evaluate_grid(&a.to_matrix::<T>(Order::RowMajor), Function::Exp, &times)
                .unwrap();
        for (&time, found) in times.iter().zip(&found) {
            let error = Square::from_matrix(found).error_from(&oracle::exp(&a.times(time)));
            assert!(
                error <= limits::action_error::<T>(2.0 * time.abs()),
                "{family:?} at {time}: {error:e}"
            );
        }
    }
}

fn derivatives_in_any_direction_agree_with_the_oracle<T: Tested + Number>() {
    let rng = &mut Rng::with_seed(2);
    for family in Family::ALL {
        let (a, e, v) = (
            family.draw::<T>(6, 3.0, rng),
            family.draw::<T>(6, 1e3, rng),
            random::<T>(6, rng),
        );
        let [_, exact] = oracle::blocks::frechet(&a.times(0.5), &e, &oracle::exp);
        let [a, e] = [a, e].map(|matrix| matrix.to_matrix::<T>(Order::RowMajor));
        let y = matfun::derivative_action(&a, Function::Exp, 0.5, &e, &v).unwrap();
        assert_close(
            &y,
            &times(&exact, &v),
            limits::action_error::<T>(1.5),
            family,
        );
    }
}

#[test]
fn the_times_of_a_stiff_problem_share_their_spaces() {
    let (n, rng) = (600, &mut Rng::with_seed(3));
    let (a, v) = (
        Sparse::tridiagonal(n, [1.0, -2.0, 1.0]),
        random::<f64>(n, rng),
    );
    let options = Options::new().method(Method::RationalKrylov);
    let times = [3e4, 0.0, 1e4, 2e4, 9e4, 5e4];
    let (found, all) = options
        .action_grid(&a.csr(), Function::Phi(1), &times, &v)
        .unwrap();
    let mut apart = 0;
    for (&time, y) in times.iter().zip(&found) {
        let phi = |x: f64| {
            if time == 0.0 {
                1.0
            } else {
                (time * x).exp_m1() / (time * x)
            }
        };
        assert_close(y, &by_modes(|x| phi(x).into(), &v), 1e-11, time);
        apart += options
            .action(&a.csr(), Function::Phi(1), time, &v)
            .unwrap()
            .1
            .solves();
    }
    assert!(2 * all.solves() < apart, "{all} against {apart} solves");
}

#[test]
fn columns_that_share_their_passes_keep_their_own_accuracy() {
    let (n, rng) = (900, &mut Rng::with_seed(4));
    let a = plane(30, [1.5, -2.0, 0.5]);
    for columns in [4, 8, 11] {
        let scale = |column: usize| [1.0, 1e-200, 0.0, 1e150][column % 4];
        let v = Matrix::from_fn(n, columns, |_, column| scale(column) * rng.f64());
        let block = matfun::exp_action(&a.csr(), 6.0, &v).unwrap();
        for column in 0..columns {
            let unit = if scale(column) == 0.0 {
                1.0
            } else {
                scale(column)
            };
            let [v, found] =
                [&v, &block].map(|block| Vec::from_iter((0..n).map(|i| block[(i, column)] / unit)));
            let alone = matfun::exp_action(&a.csr(), 6.0, &v).unwrap();
            let gap = (found.iter().zip(&alone)).fold(0.0, |most, (x, y)| (x - y).abs().max(most));
            assert!(gap <= 1e-13, "column {column} of {columns}: {gap:e}");
        }
    }
}
