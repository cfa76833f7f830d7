//! f(tA)·V for the other functions.

use fastrand::Rng;
use matfun::sparse::{MatrixFree, Number, Operator};
use matfun::{Error, Function, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::problems::*;

for_each_scalar!(waves_agree_with_the_oracle, restarts_change_no_result);

fn waves_agree_with_the_oracle<T: Tested + Number>() {
    let rng = &mut Rng::with_seed(1);
    for family in Family::ALL {
        let (a, v) = (family.draw::<T>(8, 3.0, rng), random::<T>(8, rng));
        for (function, exact) in [Function::Cos, Function::Sin]
            .into_iter()
            .zip(oracle::blocks::cos_sin(&a.times(-0.5), false))
        {
            let y = matfun::action(&a.to_matrix::<T>(Order::RowMajor), function, -0.5, &v).unwrap();
            assert_close(
                &y,
                &times(&exact, &v),
                limits::krylov_error::<T>(1.5),
                (family, function),
            );
        }
    }
}

fn restarts_change_no_result<T: Tested + Number>() {
    let v = random::<T>(120, &mut Rng::with_seed(2));
    let skew = if T::IS_COMPLEX { 0.3 } else { 0.0 };
    for (above, method) in [
        (Entry::new(-1.0, skew), Method::Lanczos),
        (Entry::new(-0.5, 0.0), Method::Arnoldi),
    ] {
        let a = Sparse::tridiagonal(
            120,
            [Entry::new(-1.0, -skew), 3.0.into(), above].map(T::nearest),
        );
        for function in [
            Function::Sqrt,
            Function::Log,
            Function::Power(-1.0),
            Function::Phi(2),
        ] {
            let dense = Square::from_matrix(&matfun::evaluate(&a.dense(), function).unwrap());
            let products = [200, 100, 5].map(|vectors| {
                let (y, report) = Options::new()
                    .method(method)
                    .max_vectors(vectors)
                    .action(&a.csr(), function, 1.0, &v)
                    .unwrap();
                assert_close(
                    &y,
                    &times(&dense, &v),
                    limits::krylov_error::<T>(5.0),
                    (function, report),
                );
                report.products()
            });
            assert!(
                products[0] < 100 && products[2] > products[0],
                "{function:?}: {products:?}"
            );
        }
    }
}

#[test]
fn solves_shorten_an_ill_conditioned_root() {
    let (a, v) = (
        Sparse::tridiagonal(300, [-1.0, 2.0, -1.0]),
        random::<f64>(300, &mut Rng::with_seed(3)),
    );
    let (csr, inverse) = (a.csr(), matfun::power(&a.dense(), -1.0).unwrap());
    let solving = MatrixFree::new(300, |x, y| csr.apply(x, y))
        .with_solve(|x, y| inverse.apply(x, y))
        .with_properties(csr.properties().unwrap());
    let exact = by_modes(|x| (-x).powf(-0.5).into(), &v);
    let [plain, extended] = [Method::Lanczos, Method::ExtendedKrylov].map(|method| {
        let (y, report) = Options::new()
            .method(method)
            .action(&solving, Function::Power(-0.5), 1.0, &v)
            .unwrap();
        // The condition number of A is 4n²/π².
        assert_close(&y, &exact, limits::error::<f64>(4e4), report);
        report
    });
    assert!(
        2 * extended.products() < plain.products() && extended.solves() > 0,
        "{plain}; {extended}"
    );
}

#[test]
fn zeros_from_underflow_are_not_taken_for_the_result() {
    let (a, v) = (
        Sparse::tridiagonal(200, [1.0, -2.0, 1.0]),
        random::<f64>(200, &mut Rng::with_seed(4)),
    );
    let (y, report) = Options::new()
        .method(Method::Lanczos)
        .exp_action(&a.csr(), 1e5, &v)
        .unwrap();
    assert_close(
        &y,
        &by_modes(|x| (1e5 * x).exp().into(), &v),
        limits::error::<f64>(4e5),
        report,
    );
}

#[test]
fn a_function_that_is_flat_on_the_first_ritz_values_goes_on() {
    let unit = |at| Vec::from_iter((0..200).map(|i| f64::from(i == at)));
    let (heat, v) = (Sparse::tridiagonal(200, [1.0, -2.0, 1.0]), unit(100));
    let y = matfun::action(&heat.csr(), Function::Expm1, 1000.0, &v).unwrap();
    let exact = by_modes(|x| (1000.0 * x).exp_m1().into(), &v);
    assert_close(&y, &exact, limits::error::<f64>(4000.0), "heat");

    let decay = Sparse::tridiagonal(200, [50.0, -50.0, 0.0]);
    // One negative eigenvalue, which the space meets at its eighth step.
    let impurity = Sparse::new(200, |i| {
        let on = if i == 7 { -1.0 } else { 2.2 };
        [(i.wrapping_sub(1), 1.0), (i, on), (i + 1, 1.0)]
    });
    let v = unit(0);
    for (a, function) in [(decay, Function::Expm1), (impurity, Function::Sign)] {
        let dense = Square::from_matrix(&matfun::evaluate(&a.dense(), function).unwrap());
        let alone = matfun::action(&a.csr(), function, 1.0, &v).unwrap();
        let beside = matfun::frechet_action(&a.csr(), function, &v, &v, &v).unwrap();
        for y in [alone, beside.0] {
            let limit = limits::error::<f64>(100.0);
            assert_close(&y, &times(&dense, &v), limit, function);
        }
    }
}

/// cos A = I − A²/2 for a multiple A of the shift of three entries.
#[test]
fn far_from_normality_a_result_is_as_good_as_its_estimate_or_refused() {
    let mut refused = 0;
    for size in (0..24).map(|k| 2_f64.powi(k)) {
        let a = [[0.0, size, 0.0], [0.0, 0.0, size], [0.0; 3]];
        match Options::new()
            .method(Method::Arnoldi)
            .action(&a, Function::Cos, 1.0, &[1.0; 3])
        {
            Ok((y, report)) => {
                let limit = limits::ESTIMATE_FACTOR * report.error_estimate();
                let exact = wide(&[1.0 - size * size / 2.0, 1.0, 1.0]);
                assert_close(&y, &exact, limit.min(1e-3), (size, report));
            }
            Err(error) => {
                let is_named = matches!(error, Error::IllConditioned | Error::Overflow);
                assert!(is_named && size > 100.0, "{size}: {error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0);
}

#[test]
fn an_invariant_space_ends_the_process() {
    let a = Sparse::new(5000, |i| [(i, [4.0, 9.0][i % 2])]);
    let (y, report) = Options::new()
        .action(&a.csr(), Function::Sqrt, 1.0, &vec![1.0; 5000])
        .unwrap();
    let exact = Vec::from_iter((0..5000).map(|i| [2.0, 3.0][i % 2]));
    assert_close(&y, &wide(&exact), limits::krylov_error::<f64>(1.0), report);
    assert!(report.products() <= 6, "{report}");
}
