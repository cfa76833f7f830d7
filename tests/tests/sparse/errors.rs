//! Ordinary input at the edges, and input that is refused.

use std::cell::Cell;

use matfun::sparse::{Csr, MatrixFree, Operator, Properties};
use matfun::{Error, Function, Matrix, Method, Options};

use crate::problems::Sparse;

const A: [[f64; 2]; 2] = [[2.0, 1.0], [0.0, 3.0]];
const V: [f64; 2] = [1.0, 1.0];

#[test]
fn zeros_and_empty_input_are_ordinary() {
    let zero = [0.0; 2];
    for function in [Function::Exp, Function::Log, Function::Cos] {
        let (y, report) = Options::new().action(&A, function, -1.0, &zero).unwrap();
        assert_eq!((y, report.products()), (zero.to_vec(), 0));
        assert_eq!(
            matfun::update(&A, function, &zero, &V).unwrap().diagonal(),
            zero
        );
        assert_eq!(
            matfun::frechet_low_rank(&A, function, &V, &zero)
                .unwrap()
                .diagonal(),
            zero
        );
        assert_eq!(
            matfun::frechet_action(&A, function, &V, &V, &zero)
                .unwrap()
                .1,
            zero
        );
        assert_eq!(
            matfun::frechet_action(&A, function, &zero, &V, &V)
                .unwrap()
                .1,
            zero
        );
        assert_eq!(matfun::action_condition(&A, function, &zero), Ok(0.0));
        let empty = Csr::<f64>::new(&[0], &[], &[]).unwrap();
        assert_eq!(
            matfun::action(&empty, function, 1.0, &[0.0; 0]),
            Ok(Vec::new())
        );
        assert_eq!(
            matfun::action(&A, function, 1.0, &Matrix::zeros(2, 0)),
            Ok(Matrix::zeros(2, 0))
        );
    }
    assert_eq!(matfun::exp_action(&A, 0.0, &V).unwrap(), V);
    assert_eq!(matfun::exp_action(&A, 1e-320, &V).unwrap(), V);
    assert_eq!(matfun::exp_action(&[[0.0; 2]; 2], 1e300, &V).unwrap(), V);
    assert_eq!(matfun::exp_action_grid(&A, &[], &V), Ok(Vec::new()));
}

#[track_caller]
fn assert_names<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn wrong_input_is_named() {
    let (expected, found) = ((2, 1), (3, 1));
    assert_eq!(
        matfun::exp_action(&A, 1.0, &[1.0; 3]),
        Err(Error::Shape { expected, found })
    );
    assert_names(
        matfun::exp_action(&Matrix::zeros(2, 3), 1.0, &V),
        "not square",
    );
    assert_eq!(
        matfun::exp_action(&A, 1.0, &[1.0, f64::NAN]),
        Err(Error::NotFinite { row: 1, column: 0 })
    );
    assert_names(
        matfun::exp_action(&[[f64::INFINITY]], 1.0, &[1.0]),
        "row 0, column 0",
    );
    assert_names(matfun::exp_action(&A, f64::NAN, &V), "time");
    assert_names(matfun::phi_action(&A, 1.0, &Matrix::zeros(2, 0)), "w_0");
    assert_names(
        matfun::update(
            &A,
            Function::Exp,
            &Matrix::zeros(2, 1),
            &Matrix::zeros(2, 2),
        ),
        "expected a 2×1",
    );
    assert_names(matfun::action(&A, Function::Root(0), 1.0, &V), "degree");
    assert_eq!(
        matfun::action(&A, Function::Log, -1.0, &V),
        Err(Error::NegativeEigenvalue)
    );
    assert_eq!(matfun::exp_action(&A, 300.0, &V), Err(Error::Overflow));
    assert_eq!(
        matfun::exp_action(&[[100.0_f32]], 1.0, &[1.0]),
        Err(Error::Overflow)
    );
    assert_names(
        Options::new()
            .max_vectors(3)
            .action(&A, Function::Cos, 1.0, &V),
        "4 vectors",
    );

    assert_names(Csr::<f64>::new(&[], &[], &[]), "starts");
    assert_names(Csr::new(&[0, 2, 1], &[0], &[1.0]), "starts");
    assert_names(Csr::new(&[0, 2], &[0], &[1.0]), "expected 2 entries");
    assert_names(Csr::new(&[0, 1], &[-1], &[1.0]), "column index");
    assert_names(Csr::new(&[0, 1, 1], &[1], &[f64::NAN]), "row 0, column 1");
}

#[test]
fn a_method_needs_what_it_uses() {
    let (bare, with) = (MatrixFree::new(2, |x, y| A.apply(x, y)), |method| {
        Options::new().method(method)
    });
    assert_names(matfun::update(&bare, Function::Exp, &V, &V), "adjoint");
    assert_names(with(Method::Lanczos).exp_action(&A, 1.0, &V), "Hermitian");
    assert_names(
        with(Method::ChebyshevAction).exp_action(&bare, 1.0, &V),
        "field of values",
    );
    assert_names(
        with(Method::ExtendedKrylov).action(&A, Function::Sqrt, 1.0, &V),
        "solves",
    );
    assert_names(
        with(Method::TaylorAction).action(&A, Function::Cos, 1.0, &V),
        "method",
    );
    assert_names(
        with(Method::SplitDiagonal).exp_action(&A, 1.0, &V),
        "method",
    );
    assert_names(with(Method::LejaAction).exp(&A), "method");
}

#[test]
fn wrong_properties_are_noticed() {
    let a = Sparse::tridiagonal(50, [10.0, -20.0, 10.0]);
    let (a, v) = (a.csr(), Vec::from_iter((0..50).map(|i| f64::from(i == 7))));
    let claiming = |known| MatrixFree::new(50, |x, y| a.apply(x, y)).with_properties(known);
    let narrow = Properties::new().hermitian().real_parts(-10.0..=0.0);
    assert_eq!(
        matfun::exp_action(&claiming(narrow), 1.0, &v),
        Err(Error::Spectrum)
    );
    assert_names(
        matfun::exp_action(&claiming(narrow.real_parts(1.0..=0.0)), 1.0, &v),
        "wrong order",
    );

    // Too small a norm only costs shorter steps.
    let small = Properties::new().shifted_norm((-20.0).into(), 2.0);
    let exact = crate::problems::by_modes(|x| (10.0 * x).exp().into(), &v);
    let found = matfun::exp_action(&claiming(small), 1.0, &v).unwrap();
    crate::problems::assert_close(
        &found,
        &exact,
        matfun_tests::limits::action_error::<f64>(40.0),
        "small",
    );
}

#[test]
fn nan_from_the_operator_ends_the_work_at_once() {
    let (a, v) = (Sparse::tridiagonal(200, [1.0, -2.0, 1.0]), [1.0; 200]);
    let a = a.csr();
    for method in [
        Method::TaylorAction,
        Method::ChebyshevAction,
        Method::Arnoldi,
    ] {
        for healthy in [0, 5, 40] {
            let calls = Cell::new(0);
            let failing = MatrixFree::new(200, |x, y| {
                a.apply(x, y);
                if calls.replace(calls.get() + 1) >= healthy {
                    y[3] = f64::NAN;
                }
            });
            let failing = failing.with_properties(a.properties().unwrap());
            let found = Options::new().method(method).exp_action(&failing, 1e4, &v);
            assert_eq!(found, Err(Error::OperatorNotFinite));
            assert!(
                calls.get() <= healthy + 8,
                "{method:?}: {} products",
                calls.get()
            );
        }
    }
}

#[test]
fn too_much_work_is_refused_before_it_starts() {
    for (size, options) in [
        (1e9, Options::new()),
        (1e300, Options::new()),
        (1e4, Options::new().max_products(1000)),
    ] {
        // Too large for the dense function, and without entries for a factorisation.
        let (a, v) = (
            Sparse::tridiagonal(5000, [-size, 0.0, size]),
            Vec::from_iter((0..5000).map(f64::from)),
        );
        let (a, calls) = (a.csr(), Cell::new(0));
        for known in [Properties::new(), a.properties().unwrap()] {
            let counting = MatrixFree::new(5000, |x, y| {
                calls.set(calls.get() + 1);
                a.apply(x, y);
            });
            let found = options
                .exp_action(&counting.with_properties(known), 1.0, &v)
                .map(|found| found.1);
            assert!(
                matches!(found, Err(Error::Budget { needed, budget }) if needed > budget),
                "{found:?}"
            );
            assert!(calls.get() < 100, "{} products", calls.get());
            calls.set(0);
        }
    }
}

#[test]
fn a_space_that_is_too_small_gives_no_result() {
    let a = Sparse::tridiagonal(500, [-1.0, 2.0, -1.0]);
    let (v, options) = (
        Vec::from_iter((0..500).map(f64::from)),
        Options::new().max_vectors(20),
    );
    assert_names(
        options.update(&a.csr(), Function::Log, &v, &v),
        "did not converge",
    );
    assert_names(
        options.frechet_action(&a.csr(), Function::Log, &v, &v, &v),
        "did not converge",
    );
    assert_names(
        options
            .max_products(50)
            .action(&a.csr(), Function::Log, 1.0, &v),
        "budget of 50",
    );
}
