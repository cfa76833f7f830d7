//! Each refusal names its cause, for arrays and for matrices on the heap alike.

use fastrand::Rng;
use matfun::{BatchError, Error, Function, Matrix, Method, Options};
use matfun_tests::square::{Entry, Square, Tested};

use crate::{ANALYTIC_EXP, evaluate, matrix};

#[track_caller]
fn assert_refused<const N: usize>(rows: [[f64; N]; N], function: Function, error: Error) {
    assert_eq!(matfun::evaluate(&rows, function), Err(error));
    assert_eq!(evaluate::<f64>(&Square::real(rows), function), Err(error));
    assert_eq!(evaluate::<f32>(&Square::real(rows), function), Err(error));
}

#[test]
fn matrices_outside_the_domain() {
    for function in [
        Function::Log,
        Function::Power(-1.0),
        Function::Power(-0.3),
        Function::Sign,
    ] {
        assert_refused([[1.0, -1.0], [1.0, -1.0]], function, Error::Singular);
        assert_refused([[1.0; 3]; 3], function, Error::Singular);
        assert_refused(
            [[2.0, 1.0, 3.0], [1.0, 5.0, 6.0], [4.0, 3.0, 7.0]],
            function,
            Error::Singular,
        );
    }
    for function in [Function::Sqrt, Function::Root(3)] {
        assert_refused([[0.0, 1e-30], [0.0, 0.0]], function, Error::NoRoot);
        assert_refused([[1.0, -1.0], [1.0, -1.0]], function, Error::NoRoot);
        assert_refused(
            [[0.0, 1.0, 1.0], [0.0, 4.0, 1.0], [0.0, 0.0, 0.0]],
            function,
            Error::NoRoot,
        );
    }
    for function in [Function::Log, Function::Sqrt, Function::Power(1.5)] {
        // A half turn has a real logarithm, though no principal one.
        let last = if matches!(function, Function::Log) {
            -2.0
        } else {
            -1.0
        };
        assert_refused(
            [[-1.0, 0.0], [0.0, last]],
            function,
            Error::NegativeEigenvalue,
        );
        assert_refused(
            [[-2.0, 1.0], [1.0, -3.0]],
            function,
            Error::NegativeEigenvalue,
        );
        assert_refused(
            [[1.0, 2.0], [3.0, 4.0]],
            function,
            Error::NegativeEigenvalue,
        );
        assert_refused(
            [[1.0, f64::NAN], [3.0, 4.0]],
            function,
            Error::NotFinite { row: 0, column: 1 },
        );
    }
    assert!(
        Error::NegativeEigenvalue
            .to_string()
            .contains("complex input would work")
    );
    assert_refused(
        [[1.0, -5.0], [1.0, -1.0]],
        Function::Sign,
        Error::ImaginaryEigenvalue,
    );
    assert_refused(
        [[2.0, 1.0], [0.0, 2.0]],
        Function::Power(1e300),
        Error::Overflow,
    );
    assert_eq!(matfun::power(&[[1e30_f32]], 1.5), Err(Error::Overflow));
}

#[test]
fn arguments_out_of_range() {
    let is_refused = |function| {
        matches!(
            matfun::evaluate(&[[0.0, 1.0], [0.0, 0.0]], function),
            Err(Error::Parameter(_))
        )
    };
    assert!(
        [
            Function::Root(0),
            Function::Power(f64::NAN),
            Function::Phi(11)
        ]
        .into_iter()
        .all(is_refused)
    );
    assert!(
        is_refused(Function::Analytic(|z, _| z.inv()))
            && is_refused(Function::Analytic(|_, _| Entry::I))
    );
    let (a, wide) = ([[1.0, 0.0], [0.0, 0.0]], Matrix::<f64>::zeros(2, 3));
    assert_eq!(
        matfun::log(&wide),
        Err(Error::NotSquare {
            rows: 2,
            columns: 3
        })
    );
    for function in [Function::Exp, Function::Power(2.0)] {
        let shape = Error::Shape {
            expected: (2, 2),
            found: (2, 3),
        };
        assert_eq!(matfun::frechet(&a, function, &wide), Err(shape));
        assert_eq!(matfun::check(&a, function, &wide), Err(shape));
        let direction = [[0.0, 0.0], [f64::INFINITY, 0.0]];
        assert_eq!(
            matfun::frechet(&a, function, &direction),
            Err(Error::NotFinite { row: 1, column: 0 })
        );
        let other = Options::new().method(Method::TaylorOnTheFly);
        assert!(matches!(
            other.frechet(&a, function, &a),
            Err(Error::Parameter(_))
        ));
    }
    assert_eq!(
        matfun::frechet(&a, Function::Sqrt, &a),
        Err(Error::Singular)
    );
    assert_eq!(
        matfun::frechet(&[[800.0]], Function::Exp, &[[1.0]]),
        Err(Error::Overflow)
    );
    assert!(matches!(
        matfun::check(&a, Function::Sign, &a),
        Err(Error::Parameter(_))
    ));
}

/// Integers make exactly singular and defective matrices, and the scales reach both ends of the range.
#[test]
fn awkward_matrices_give_finite_results_or_errors() {
    fn run<T: Tested>(a: &Square, function: Function) -> bool {
        let is_finite = |x: &Matrix<T>| x.as_slice().iter().all(|z| z.to_entry().is_finite());
        let (a, case) = (matrix::<T>(a), format_args!("{function:?} of {a:?}"));
        let value = matfun::evaluate(&a, function);
        assert!(value.iter().all(is_finite), "{case}");
        assert!(
            matfun::frechet(&a, function, &a)
                .iter()
                .all(|(x, slope)| is_finite(x) && is_finite(slope)),
            "{case}"
        );
        assert!(
            !matfun::condition(&a, function).is_ok_and(f64::is_nan),
            "{case}"
        );
        if let Ok(check) = value
            .as_ref()
            .map_err(|&error| error)
            .and_then(|x| matfun::check(&a, function, x))
        {
            assert!(
                !(check.residual() + check.bound() + check.backward_error()).is_nan(),
                "{case}"
            );
        }
        value.is_ok()
    }
    let (mut rng, mut computed) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let scales = [1.0, 1.0, 1.0, 1e-310, 1e-150, 1e150, 8e307];
        let (scale, mixed) = (scales[rng.usize(..7)], rng.usize(..4) == 0);
        let a = Square::from_fn(rng.usize(0..6), |_, _| {
            Entry::from(
                f64::from(rng.i8(-1..=2)) * if mixed { scales[rng.usize(..7)] } else { scale },
            )
        });
        for function in [
            Function::Log,
            Function::Sqrt,
            Function::Power(-1.5),
            Function::Sign,
            Function::Sin,
            ANALYTIC_EXP,
        ] {
            computed +=
                usize::from(run::<f64>(&a, function)) + usize::from(run::<Entry>(&a, function));
        }
    }
    assert!(computed > 1500, "{computed}");
}

#[test]
fn a_batch_names_the_members_that_fail() {
    let members = [
        [4.0, 0.0, 0.0, 9.0],
        [0.0, 1.0, 0.0, 0.0],
        [1.0, 4.0, 0.0, 1.0],
        [-1.0, 0.0, 0.0, 1.0],
    ];
    for threads in [1, 2] {
        let mut roots = [[0.0_f64; 4]; 4];
        let outcome = Options::new().threads(threads).evaluate_batch(
            2,
            members.as_flattened(),
            Function::Sqrt,
            roots.as_flattened_mut(),
        );
        assert_eq!(
            outcome,
            Err(BatchError::Members(vec![
                (1, Error::NoRoot),
                (3, Error::NegativeEigenvalue)
            ]))
        );
        assert_eq!(
            [roots[0], roots[2]],
            [[2.0, 0.0, 0.0, 3.0], [1.0, 2.0, 0.0, 1.0]]
        );
        assert!(roots[1].iter().chain(&roots[3]).all(|entry| entry.is_nan()));
    }
}
