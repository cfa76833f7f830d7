//! Fréchet derivatives, from the oracle's functions of [[A, E], [0, A]].

use fastrand::Rng;
use matfun::{Function, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::oracle::{self, blocks};
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits};

use crate::{ANALYTIC_EXP, assert_close, matrix};

for_each_scalar!(
    schemes_match_the_oracle,
    inverse_functions_match_the_oracle,
    adjoints_move_across_the_inner_product
);

/// Both the single call and the reusable map must give f(A) and the derivative.
fn assert_derivative<T: Tested>(
    a: &Square,
    function: Function,
    e: &Square,
    exact: &[Square; 2],
    limit: f64,
) {
    let (a, turned) = (matrix::<T>(a), e.to_matrix::<T>(Order::ColumnMajor));
    let (value, slope) = matfun::frechet(&a, function, &turned).unwrap();
    let mut map = matfun::derivative(&a, function).unwrap();
    map.apply(&a).unwrap();
    for pair in [
        [value, slope],
        [map.value().unwrap(), map.apply(&turned).unwrap()],
    ] {
        for (found, exact) in pair.iter().zip(exact) {
            assert_close(Ok(Square::from_matrix(found)), exact, limit, function);
        }
    }
}

fn schemes_match_the_oracle<T: Tested>() {
    let mut rng = Rng::with_seed(1);
    let cases = [
        (1, 2.0),
        (2, 1e-6),
        (3, 0.05),
        (4, 30.0),
        (5, 1.0),
        (9, 9.0),
    ];
    for (family, (n, norm)) in Family::ALL.into_iter().cycle().zip(cases.repeat(3)) {
        let (a, e) = (
            family.draw::<T>(n, norm, &mut rng),
            Family::Dense.draw::<T>(n, 1.0, &mut rng),
        );
        let check = |function, oracle: &dyn Fn(&Square) -> Square| {
            let limit = limits::derivative_error::<T>(norm);
            assert_derivative::<T>(&a, function, &e, &blocks::frechet(&a, &e, oracle), limit);
        };
        check(Function::Exp, &oracle::exp);
        check(Function::Expm1, &oracle::expm1);
        if n <= 5 {
            check(Function::Cos, &|a| blocks::cos_sin(a, false).remove(0));
            check(Function::Sin, &|a| blocks::cos_sin(a, false).remove(1));
            check(Function::Cosh, &|a| blocks::cos_sin(a, true).remove(0));
            check(Function::Sinh, &|a| blocks::cos_sin(a, true).remove(1));
            check(Function::Phi(2), &|a| blocks::phi(a, 2).remove(2));
        }
        let exact = blocks::frechet(&a, &e, &oracle::exp);
        let limit = limits::parlett_derivative_error::<T>(norm);
        assert_derivative::<T>(&a, ANALYTIC_EXP, &e, &exact, limit);
    }
}

/// Along A = exp(X + sD), log A moves by D and A^t like exp(tX + stD).
fn inverse_functions_match_the_oracle<T: Tested>() {
    let mut rng = Rng::with_seed(2);
    for family in Family::ALL {
        for n in [1, 2, 5, 10] {
            let (x, d) = (
                family.draw::<T>(n, 2.0, &mut rng),
                Family::Dense.draw::<T>(n, 1.0, &mut rng),
            );
            let ([a, e], limit) = (
                blocks::frechet(&x, &d, &oracle::exp),
                limits::inverse_error::<T>(n, 2.0),
            );
            for (function, t) in [
                (Function::Sqrt, 0.5),
                (Function::Power(-1.25), -1.25),
                (Function::Power(2.0), 2.0),
            ] {
                let exact = blocks::frechet(&x.times(t), &d.times(t), &oracle::exp);
                assert_derivative::<T>(&a, function, &e, &exact, limit);
            }
            assert_derivative::<T>(&a, Function::Log, &e, &[x, d], limit);
        }
    }
}

fn adjoints_move_across_the_inner_product<T: Tested>() {
    let mut rng = Rng::with_seed(3);
    let inner = |x: &Square, y: &Square| -> Entry {
        x.entries
            .iter()
            .zip(&y.entries)
            .map(|(x, y)| x.conj() * y)
            .sum()
    };
    let functions = [
        Function::Exp,
        Function::Sin,
        Function::Phi(10),
        Function::Log,
        Function::Sqrt,
        Function::Root(3),
        ANALYTIC_EXP,
    ];
    for (function, n) in functions
        .into_iter()
        .flat_map(|f| [(f, 3), (f, 12), (f, 50)])
    {
        let [a, e, g] = [(); 3].map(|()| Family::Dense.draw::<T>(n, 3.0, &mut rng));
        let mut map = matfun::derivative(&matrix::<T>(&a.shifted(4.0.into())), function).unwrap();
        let forward = Square::from_matrix(&map.apply(&matrix::<T>(&e)).unwrap());
        let backward = Square::from_matrix(&map.adjoint(&matrix::<T>(&g)).unwrap());
        let size = (inner(&g, &g) * inner(&forward, &forward)).norm().sqrt();
        let gap = (inner(&g, &forward) - inner(&backward, &e)).norm() / size;
        assert!(
            gap <= limits::derivative_error::<T>(7.0),
            "{function:?}, n = {n}: {gap:e}"
        );
    }
}

#[test]
fn the_sign_moves_only_across_the_half_planes() {
    let (a, e) = (
        Square::real([[-1.0, 0.0], [0.0, 3.0]]),
        Square::real([[5.0, 2.0], [6.0, 7.0]]),
    );
    let exact = [
        Square::real([[-1.0, 0.0], [0.0, 1.0]]),
        Square::real([[0.0, 1.0], [3.0, 0.0]]),
    ];
    assert_derivative::<f64>(&a, Function::Sign, &e, &exact, limits::error::<f64>(1.0));
}

/// With A² = 0 the value needs one product, but the derivative has the term A·E·A/6.
#[test]
fn a_vanishing_square_does_not_cut_the_derivative_short() {
    for size in [0.5, 1e3, 1e9] {
        let (a, e) = (
            Square::real([[0.0, size], [0.0, 0.0]]),
            Square::real([[0.0, 0.0], [1.0, 0.0]]),
        );
        let exact = [
            a.shifted(1.0.into()),
            Square::real([[size / 2.0, size * size / 6.0], [1.0, size / 2.0]]),
        ];
        assert_derivative::<f64>(&a, Function::Exp, &e, &exact, limits::error::<f64>(1.0));
    }
}

/// Just below θ, where the value's own threshold would leave the derivative many times too far off.
#[test]
fn derivatives_meet_a_loose_tolerance() {
    for tables in &matfun_tables::SHIPPED[..6] {
        let options = Options::new().tables(tables);
        for rung in tables.double.exp {
            assert!(0.0 < rung.beta && rung.beta < rung.theta);
            for x in [rung.beta, rung.theta]
                .into_iter()
                .flat_map(|x| [0.999 * x, -0.999 * x])
            {
                let (a, e) = ([[0.0, x], [x, 0.0]], [[0.0, 1.0], [1.0, 0.0]]);
                let error = (options.frechet(&a, Function::Exp, &e).unwrap().1[0][1] / x.cosh()
                    - 1.0)
                    .abs();
                assert!(
                    error <= limits::forward_error_at_tolerance::<f64>(x.abs(), tables.tolerance),
                    "{}: {error:e}",
                    rung.name
                );
            }
        }
    }
}

/// Large enough for the plan to estimate norms. A commuting direction has a closed form.
#[test]
fn large_derivatives_along_the_matrix_itself() {
    let a = Family::Dense.draw::<f64>(200, 40.0, &mut Rng::with_seed(4));
    let exp = Square::from_matrix(&matfun::exp(&matrix::<f64>(&a)).unwrap());
    let exact = [exp.clone(), a.product(&exp)];
    assert_derivative::<f64>(
        &a,
        Function::Exp,
        &a,
        &exact,
        limits::derivative_error::<f64>(40.0),
    );
}
