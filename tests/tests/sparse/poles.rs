//! Quadrature on a contour, and derivatives from the caller's poles.

use fastrand::Rng;
use matfun::{Complex, Error, Function, Matrix, Method, Options};
use matfun_tests::limits;
use matfun_tests::square::{Entry, Square, relative_error};

use crate::problems::*;

const CONTOUR: Options = Options::new().method(Method::ContourAction);

#[test]
fn the_contour_gives_the_functions_of_a_second_difference() {
    let (a, v) = (
        Sparse::tridiagonal(200, [1.0, -2.0, 1.0]),
        random::<f64>(200, &mut Rng::with_seed(1)),
    );
    let cases = [
        (Function::Exp, 300.0, f64::exp as fn(f64) -> f64),
        (Function::Cos, -20.0, f64::cos),
        (Function::Phi(1), 5.0, |x| x.exp_m1() / x),
        (Function::Sqrt, -1.0, f64::sqrt),
        (Function::Log, -1e6, f64::ln),
        (Function::Power(-0.5), -1e-3, |x| x.powf(-0.5)),
        (Function::Root(3), -8.0, f64::cbrt),
    ];
    for (function, time, f) in cases {
        let (y, report) = CONTOUR.action(&a.csr(), function, time, &v).unwrap();
        let error = relative_error(&y, &by_modes(|x| f(time * x).into(), &v));
        assert!(
            error < limits::krylov_error::<f64>(time.abs().min(300.0) + 4.0),
            "{function:?}: {error:e}; {report}"
        );
        assert!(
            report.method() == "contour" && report.error_estimate() < 1e-10,
            "{report}"
        );
    }
}

/// Hale, Higham and Trefethen prove the rate exp(−2π²N/(log κ + 6)) for N solves with a real matrix.
#[test]
fn the_nodes_of_the_conformal_map_grow_with_the_logarithm_of_the_condition_number() {
    let options = Options::new()
        .method(Method::ConformalAction)
        .tolerance(1e-10);
    for decades in [0, 2, 6, 12] {
        let eigenvalue = |i: usize| 10_f64.powf(f64::from(decades) * i as f64 / 29.0 - 3.0);
        let (a, v) = (Sparse::new(30, |i| [(i, eigenvalue(i))]), [1.0; 30]);
        for (function, f) in [
            (Function::Log, f64::ln as fn(f64) -> f64),
            (Function::Sqrt, f64::sqrt),
            (Function::Power(-0.3), |x| x.powf(-0.3)),
        ] {
            let (y, report) = options.action(&a.csr(), function, 1.0, &v[..]).unwrap();
            let exact = Vec::from_iter((0..30).map(|i| f(eigenvalue(i)).into()));
            assert_close(&y, &exact, 1e-10, report);
            // The rate has a constant of about 10. The nodes double, once more to confirm the sum, and half of them are conjugates.
            let solves = (f64::from(decades) * 10_f64.ln() + 9.0) * 1e11_f64.ln() / 19.7;
            assert!(report.steps() as f64 <= 8.0 * solves, "{decades}: {report}");
            assert_eq!(report.method(), "conformal");
        }
    }
    let refusal = |a: [[f64; 2]; 2], f| options.action(&a, f, 1.0, &[1.0, 1.0]).is_err();
    assert!(refusal([[4.0, 0.0], [0.0, -1.0]], Function::Sqrt));
    assert!(refusal([[4.0, 0.0], [0.0, 1.0]], Function::Exp));
}

#[test]
fn the_contour_takes_complex_and_defective_matrices() {
    let a = Matrix::from_fn(6, 6, |i, j| {
        Complex::new(3.0, 1.0) * f64::from(i == j) + f64::from(j == i + 1)
    });
    let v = random::<Entry>(6, &mut Rng::with_seed(2));
    for function in [Function::Exp, Function::Sin, Function::Log, Function::Sqrt] {
        let exact = times(
            &Square::from_matrix(&matfun::evaluate(&a, function).unwrap()),
            &v,
        );
        let (y, report) = CONTOUR.action(&a, function, 1.0, &v).unwrap();
        assert_close(&y, &exact, limits::krylov_error::<f64>(4.0), report);
    }
}

#[test]
fn an_eigenvalue_outside_the_contour_is_refused() {
    let error =
        |a: [[f64; 2]; 2], function| CONTOUR.action(&a, function, 1.0, &[1.0, 1.0]).unwrap_err();
    let outside = error([[4.0, 0.0], [0.0, -1.0]], Function::Sqrt);
    assert!(matches!(outside, Error::Parameter(why) if why.contains("positive real axis")));
    assert_eq!(
        error([[4.0, 0.0], [0.0, 0.0]], Function::Log),
        Error::Singular
    );
    assert!(matches!(
        error([[1.0, 0.0], [0.0, 2.0]], Function::Tan),
        Error::Parameter(_)
    ));
}

#[test]
fn the_contour_owns_up_to_an_eigenvalue_that_may_be_zero() {
    // The Laplacian of one edge, whose zero eigenvalue has become 6·10⁻⁸ by rounding.
    let a = [[1.0_f32.next_up(), -1.0], [-1.0, 1.0]];
    let (y, report) = CONTOUR
        .action(&a, Function::Sqrt, 1.0, &[1.0, 0.0])
        .unwrap();
    let error = f64::from(y[0]) - 0.5_f64.sqrt();
    assert!(
        error.abs() <= report.error_estimate(),
        "{error:e}; {report}"
    );
    let refusal = CONTOUR.action(&a, Function::Root(12), 1.0, &[1.0, 0.0]);
    assert_eq!(refusal.unwrap_err(), Error::IllConditioned);
}

/// With the pole 15.5, A − σI is singular to rounding though every eigenvalue is 0.
#[test]
fn poles_give_the_derivative_even_where_every_solve_gives_one_vector() {
    let shift = Matrix::from_fn(60, 60, |i, j| 30.0 * f64::from(j == i + 1));
    let y = Matrix::from_fn(60, 1, |i, _| (i as f64 + 1.0).cos());
    let z = Matrix::from_fn(60, 1, |i, _| f64::from(i == 0));
    let direction = Matrix::from_fn(60, 60, |i, j| y[(i, 0)] * z[(j, 0)]);
    let exact = Square::from_matrix(
        &matfun::frechet(&shift, Function::Exp, &direction)
            .unwrap()
            .1,
    );
    for poles in [
        &[15.5, f64::INFINITY][..],
        &[15.5],
        &[-12.0, 60.0],
        &[100.0],
    ] {
        let poles = Vec::from_iter(poles.iter().map(Complex::from));
        let found =
            Options::new().frechet_low_rank_with_poles(&shift, Function::Exp, &poles, &y, &z);
        let (factors, report) = found.unwrap();
        let error = whole(&factors).error_from(&exact);
        assert!(
            error
                < limits::krylov_error::<f64>(30.0)
                    .max(limits::ESTIMATE_FACTOR * report.error_estimate()),
            "{poles:?}: {error:e}; {report}"
        );
        assert!(error < f64::EPSILON.sqrt(), "{poles:?}: {error:e}");
    }
}

/// The ellipse passes far to the right of the eigenvalues 0 and 144, and exp turns some 250 times on it.
#[test]
fn a_wide_contour_gives_no_wrong_answer() {
    let (column, row) = (
        [3.0, -3.0, 0.0, 3.0, 3.0, 4.0],
        [48.0, -24.0, -12.0, -24.0, 0.0, 0.0],
    );
    let a = Matrix::from_fn(6, 6, |i, j| column[i] * row[j]);
    let outcome = CONTOUR.exp_action(&a, 1.0, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    assert_eq!(outcome.err(), Some(Error::IllConditioned));
}
