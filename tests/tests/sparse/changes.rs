//! Derivatives and updates of low rank.

use std::f64::consts::E;

use fastrand::Rng;
use matfun::sparse::{MatrixFree, Number, Operator};
use matfun::{Function, Matrix, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested, length};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::problems::*;

for_each_scalar!(
    derivatives_agree_with_the_oracle,
    every_space_gives_the_dense_change
);

fn derivatives_agree_with_the_oracle<T: Tested + Number>() {
    let rng = &mut Rng::with_seed(1);
    for (family, rank) in Family::ALL.into_iter().zip([1, 2].into_iter().cycle()) {
        let (a, b) = (family.draw::<T>(6, 2.0, rng), random::<T>(6, rng));
        let [y, z] = [(); 2].map(|()| random_block::<T>(6, rank, rng));
        let [value, exact] = oracle::blocks::frechet(&a, &outer(&y, &z), &oracle::exp);
        let (a, limit) = (
            a.to_matrix::<T>(Order::ColumnMajor),
            limits::krylov_error::<T>(2.0),
        );
        let factors = matfun::frechet_low_rank(&a, Function::Exp, &y, &z).unwrap();
        assert_close(&whole(&factors).entries, &exact.entries, limit, family);
        let found = matfun::frechet_action(&a, Function::Exp, &y, &z, &b).unwrap();
        assert_close(&found.0, &times(&value, &b), limit, family);
        assert_close(&found.1, &times(&exact, &b), limit, family);
    }
}

/// f(A + BCᴴ) − f(A), by dense functions in double precision.
fn dense_update<T: Tested>(a: &Square, function: Function, b: &Matrix<T>, c: &Matrix<T>) -> Square {
    let f = |a: &Square| {
        Square::from_matrix(
            &matfun::evaluate(&a.to_matrix::<Entry>(Order::RowMajor), function).unwrap(),
        )
    };
    let (before, change) = (f(a), outer(b, c));
    f(&a.map(|i, j, entry| entry + change.at(i, j))).minus(&before)
}

/// The same as the corner of f([[A, E], [0, A + E]]), which does not cancel where E is small.
fn dense_corner(a: &Square, function: Function, e: &Square) -> Square {
    let n = a.n;
    let whole = Matrix::from_fn(2 * n, 2 * n, |i, j| match (i / n, j / n) {
        (0, 0) => a.at(i, j),
        (0, _) => e.at(i, j - n),
        (_, 0) => Entry::ZERO,
        _ => a.at(i - n, j - n) + e.at(i - n, j - n),
    });
    let whole = matfun::evaluate(&whole, function).unwrap();
    Square::from_fn(n, |i, j| whole[(i, n + j)])
}

fn every_space_gives_the_dense_change<T: Tested + Number>() {
    let (n, rng, limit) = (90, &mut Rng::with_seed(2), limits::krylov_error::<T>(6.0));
    let twist = if T::IS_COMPLEX { 0.3 } else { 0.0 };
    let [y, z] = [(); 2].map(|()| {
        Matrix::from_fn(n, 1, |_, _| {
            T::nearest(random::<T>(1, rng)[0].to_entry() * 0.125)
        })
    });
    let b = random::<T>(n, rng);
    for (above, special) in [
        (Entry::new(-1.0, twist), Method::BlockLanczos),
        (Entry::from(-0.5), Method::Arnoldi),
    ] {
        let sparse = Sparse::tridiagonal(
            n,
            [Entry::new(-1.0, -twist), 4.0.into(), above].map(T::nearest),
        );
        let (csr, dense) = (sparse.csr(), Square::from_matrix(&sparse.dense()));
        let inverse = matfun::power(&sparse.dense(), -1.0).unwrap();
        let a = MatrixFree::new(n, |x, y| csr.apply(x, y))
            .with_adjoint(|x, y| assert!(csr.apply_adjoint(x, y)))
            .with_solve(|x, y| inverse.apply(x, y))
            .with_solve_adjoint(|x, y| assert!(inverse.apply_adjoint(x, y)))
            .with_properties(csr.properties().unwrap());
        for (function, z) in [
            (Function::Exp, &z),
            (Function::Sqrt, &z),
            (Function::Log, &y),
        ] {
            let slope_towards = |z: &Matrix<T>| {
                let [point, direction] =
                    [&dense, &outer(&y, z)].map(|a| a.to_matrix::<Entry>(Order::RowMajor));
                Square::from_matrix(&matfun::frechet(&point, function, &direction).unwrap().1)
            };
            let slope = slope_towards(z);
            let change = dense_corner(&dense, function, &outer(&y, z));
            let plain = Options::new();
            for options in [
                plain,
                plain.method(special),
                plain.method(Method::ExtendedKrylov),
            ] {
                let (factors, report) = options.frechet_low_rank(&a, function, &y, z).unwrap();
                assert_close(
                    &whole(&factors).entries,
                    &slope.entries,
                    limit,
                    (function, report),
                );
                let ((_, found), report) = options.frechet_action(&a, function, &y, z, &b).unwrap();
                assert_close(&found, &times(&slope, &b), limit, (function, report));
                let (factors, report) = options.update(&a, function, &y, z).unwrap();
                assert_close(
                    &whole(&factors).entries,
                    &change.entries,
                    limit,
                    (function, report),
                );
                let diagonal = Vec::from_iter((0..n).map(|i| change.at(i, i)));
                assert_close(&factors.diagonal(), &diagonal, limit, (function, report));
            }

            // Unrelated vectors may break down, and then Arnoldi answers. Close ones must not.
            let close = Matrix::from_fn(n, 1, |i, _| {
                T::nearest(y[(i, 0)].to_entry() + z[(i, 0)].to_entry() / 64.0)
            });
            let [_, report] = [z, &close].map(|z| {
                let options = plain.method(Method::TwoSidedLanczos);
                let (factors, report) = options.frechet_low_rank(&a, function, &y, z).unwrap();
                let limit = limits::two_sided_error::<T>();
                assert_close(
                    &whole(&factors).entries,
                    &slope_towards(z).entries,
                    limit,
                    (function, report),
                );
                report
            });
            assert!(
                report.method() == "two-sided-lanczos" || T::UNIT_ROUNDOFF > 1e-10,
                "{report}"
            );
        }
    }
}

#[test]
fn arnoldi_takes_over_after_a_breakdown() {
    let (a, options) = (
        [[1.0, 0.0], [0.0, 2.0]],
        Options::new().method(Method::TwoSidedLanczos),
    );
    let (factors, report) = options
        .frechet_low_rank(&a, Function::Exp, &[1.0, 0.0], &[0.0, 1.0])
        .unwrap();
    assert_close(
        &whole(&factors).entries,
        &wide(&[0.0, E * E - E, 0.0, 0.0]),
        limits::error::<f64>(2.0),
        report,
    );
}

/// Beckermann, Kressner and Schweitzer (2018), Theorem 3.2.
#[test]
fn m_steps_update_a_polynomial_of_degree_m_exactly() {
    let rng = &mut Rng::with_seed(3);
    for (family, rank) in [
        (Family::Dense, 1),
        (Family::Dense, 2),
        (Family::Hermitian, 1),
    ] {
        let a = family.draw::<Entry>(40, 20.0, rng);
        let b = random_block::<Entry>(40, rank, rng);
        let c = if matches!(family, Family::Hermitian) {
            b.clone()
        } else {
            random_block(40, rank, rng)
        };
        for degree in 2..8 {
            let function = Function::Power(degree as f64);
            let exact = dense_update(&a, function, &b, &c);
            let [short, enough] = [degree - 1, degree].map(|steps| {
                let options = Options::new().krylov_steps(steps);
                let (factors, _) = options
                    .update(&a.to_matrix::<Entry>(Order::RowMajor), function, &b, &c)
                    .unwrap();
                assert_eq!(factors.right().columns(), steps * rank);
                whole(&factors).error_from(&exact)
            });
            let limit = limits::error::<f64>(degree as f64);
            println!(
                "{family:?}, rank {rank}, degree {degree}: {enough:.1e}, a step less {short:.1e}"
            );
            assert!(
                enough <= limit && short > 1e3 * limit,
                "{family:?}, {degree}: {enough:e}, {short:e}"
            );
        }
    }
}

/// Kandolf, Koskela, Relton and Schweitzer (2021), Example 2 and Theorem 1. The Frobenius norm is at
/// least their 2-norm.
#[test]
fn the_derivative_of_the_heat_equation_obeys_its_bound() {
    let (a, rho, rng) = (
        Sparse::tridiagonal(100, [10.0, -20.0, 10.0]),
        10.0,
        &mut Rng::with_seed(4),
    );
    let [y, z] = [(); 2].map(|()| random_block::<f64>(100, 1, rng));
    let direction = outer(&y, &z).to_matrix::<f64>(Order::RowMajor);
    let exact = Square::from_matrix(
        &matfun::frechet(&a.dense(), Function::Exp, &direction)
            .unwrap()
            .1,
    );
    let sizes = length(&wide(y.as_slice())) * length(&wide(z.as_slice()));
    for steps in 7..=38 {
        let (factors, report) = Options::new()
            .krylov_steps(steps)
            .frechet_low_rank(&a.csr(), Function::Exp, &y, &z)
            .unwrap();
        let (m, relative) = (steps as f64, whole(&factors).error_from(&exact));
        let bound = match m < 2.0 * rho {
            true => 10.0 * (4.0 * rho / m).powi(2) * (-m * m / (5.0 * rho)).exp(),
            false => 40.0 / rho * (-rho).exp() * (E * rho / m).powf(m),
        };
        let (error, residual) = (
            relative * length(&exact.entries) / sizes,
            report.residual_estimate().unwrap(),
        );
        println!(
            "{steps}: {error:.1e}, bound {bound:.1e}; relative {relative:.1e}, estimates {:.1e}, {residual:.1e}",
            report.error_estimate()
        );
        assert!(error <= bound, "{steps} steps: {error:e} over {bound:e}");
        for estimate in [report.error_estimate(), residual] {
            assert!(
                relative <= limits::ESTIMATE_FACTOR * estimate + limits::error::<f64>(40.0),
                "{steps} steps: {estimate:e}"
            );
        }
    }
}
