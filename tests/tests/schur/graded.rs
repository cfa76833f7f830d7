//! Matrices in mixed units or far from normal, on which an error that is small in the norm leaves no digit.

use fastrand::Rng;
use matfun::{Complex, Error, Function};
use matfun_tests::families::Family;
use matfun_tests::oracle::eigen::Eigen;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::sweep::chains::Chain;
use matfun_tests::sweep::{self, Subject};
use matfun_tests::{limits, oracle};

use crate::{ANALYTIC_EXP, assert_close, evaluate, matrix};

const RECIPROCAL: Function =
    Function::Analytic(|z, k| (1..=k).fold(z.inv(), |d, j| -d * j as f64 / z));

/// By the eigenvectors in MPFR.
fn exact(a: &Square, function: Function) -> Square {
    let eigen = Eigen::new(
        a,
        &a.map(|i, j, _| (a.at(i, i) * a.at(j, j)).norm().sqrt().into()),
    );
    let at = |z| Subject::Named(function).at(z, false).swap_remove(0);
    eigen
        .with_values(&Vec::from_iter(eigen.values.iter().map(at)))
        .rounded()
}

fn frechet<T: Tested>(a: &Square, function: Function, e: &Square) -> [Result<Square, Error>; 2] {
    let pair = matfun::frechet(&matrix::<T>(a), function, &matrix::<T>(e));
    [pair.clone().map(|pair| pair.0), pair.map(|pair| pair.1)]
        .map(|x| x.map(|x| Square::from_matrix(&x)))
}

/// Correlations of 0.6 between neighbours, and deviations from 10⁻⁹ to 1. It is symmetric to one rounding.
fn covariance(n: usize) -> Square {
    let unit = |k: usize| 10_f64.powf(9.0 * (k as f64 / (n - 1) as f64 - 1.0));
    Square::from_fn(n, |i, j| {
        (unit(i) * 0.6_f64.powi(i.abs_diff(j) as i32) * unit(j)).into()
    })
}

#[test]
fn the_derivative_of_the_logarithm_of_a_covariance_along_itself_is_the_identity() {
    for n in [3, 9, 20] {
        let c = covariance(n);
        let [_, slope] = frechet::<f64>(&c, Function::Log, &c);
        assert_close(
            slope,
            &Square::identity(n),
            limits::entrywise_error::<f64>(),
            n,
        );
    }
}

#[test]
fn the_gradient_of_the_log_determinant_is_the_inverse() {
    let c = covariance(9);
    let mut slope = matfun::derivative(&matrix::<f64>(&c), Function::Log).unwrap();
    let gradient = slope.adjoint(&matrix::<f64>(&Square::identity(9)));
    let (found, inverse) = (
        Square::from_matrix(&gradient.unwrap()),
        exact(&c, Function::Power(-1.0)),
    );
    let in_units = |x: &Square| x.map(|i, j, z| z * (c.at(i, i) * c.at(j, j)).sqrt());
    assert_close(
        Ok(in_units(&found)),
        &in_units(&inverse),
        limits::entrywise_error::<f64>(),
        "C⁻¹",
    );
}

#[test]
fn derivatives_and_own_functions_balance_like_values() {
    let (b, units) = (
        Square::real([[4.0, 1.0, 1.0], [1.0, 3.0, 1.0], [2.0, 1.0, 5.0]]),
        [14, 0, 28],
    );
    let scaled = |x: Square| x.map(|i, j, z| z * 2_f64.powi(units[i] - units[j]));
    let (a, limit) = (scaled(b.clone()), limits::structured_error::<f64>(0.0));
    for function in [
        Function::Log,
        Function::Sqrt,
        Function::Power(0.3),
        Function::Power(-2.0),
    ] {
        let [value, _] = frechet::<f64>(&a, function, &a);
        assert_close(value, &scaled(exact(&b, function)), limit, function);
    }
    let inverse = scaled(exact(&b, Function::Power(-1.0)));
    assert_close(evaluate::<f64>(&a, RECIPROCAL), &inverse, limit, "1/z");
}

#[test]
fn a_graded_matrix_need_not_be_symmetric() {
    let skewed = Square::real([
        [1.0, 0.5 + 5e-15, 2.5e7],
        [0.5, 1.0, 5e7],
        [2.5e7, 5e7, 1e16],
    ]);
    let rows = [-8.0, 8.0, -8.0 / 3.0, 8.0 / 3.0].map(|power| 10_f64.powf(power));
    let chain = Chain {
        n: 4,
        entries: [-1.0, 3.0, -1.0],
    }
    .matrix()
    .map(|i, _, z| z * rows[i]);
    let mut rng = Rng::with_seed(1);
    let precision =
        exact(&covariance(7), Function::Power(-1.0)).map(|_, _, z| z * (1.0 + 1e-13 * rng.f64()));
    let corner = evaluate::<f64>(&skewed, Function::Log).unwrap().at(1, 1).re;
    assert!((corner + 0.408).abs() < 1e-3, "{corner}");
    for a in [skewed, chain, precision] {
        for function in [
            Function::Log,
            Function::Sqrt,
            Function::Power(-0.5),
            Function::Root(3),
            Function::Power(-1.25),
        ] {
            let (limit, exact) = (limits::entrywise_error::<f64>(), exact(&a, function));
            assert_close(evaluate::<f64>(&a, function), &exact, limit, function);
            assert_close(evaluate::<Entry>(&a, function), &exact, limit, function);
        }
        let [_, slope] = frechet::<f64>(&a, Function::Log, &a);
        assert_close(
            slope,
            &Square::identity(a.n),
            limits::entrywise_error::<f64>(),
            "L(A, A)",
        );
    }
}

#[test]
fn an_own_function_of_scaled_rows_keeps_its_digits() {
    let mut rng = Rng::with_seed(4);
    for trial in 0..40 {
        let n = 3 + trial % 6;
        // A diagonal similarity makes the first kind symmetric, and no other.
        let (skew, decades, limit) = [(0.0, 14.0, 1e-13), (0.3, 7.0, 1e-12)][trial % 2];
        let b = Square::from_fn(n, |i, j| match i.abs_diff(j) {
            0 => 3.0.into(),
            1 => (-1.0).into(),
            _ => (skew * (rng.f64() - 0.5)).into(),
        });
        let rows = Vec::from_iter((0..n).map(|_| 10_f64.powf(-decades * rng.f64())));
        let a = b.map(|i, _, z| z * rows[i]);
        assert_close(
            evaluate::<f64>(&a, RECIPROCAL),
            &exact(&a, Function::Power(-1.0)),
            limit,
            trial,
        );
    }
}

#[test]
fn a_sign_is_refused_where_roundings_decide_the_side_of_an_eigenvalue() {
    let mut rng = Rng::with_seed(5);
    for n in (0..60).map(|trial| 2 + trial % 5) {
        let g = Square::from_fn(n, |_, _| Entry::new(rng.f64() - 0.5, rng.f64() - 0.5));
        let units = Vec::from_iter((0..n).map(|_| 10_f64.powf(16.0 * rng.f64() - 8.0)));
        let in_units = |x: Square| x.map(|i, j, z| z * units[i] * units[j]);
        let real = g.map(|_, _, z| z.re.into());
        let skew = in_units(real.minus(&real.transposed()));
        let turned = in_units(g.product(&g.adjoint())).map(|_, _, z| z * Entry::I);
        assert!(evaluate::<f64>(&skew, Function::Sign).is_err(), "{n}");
        assert!(evaluate::<Entry>(&turned, Function::Sign).is_err(), "{n}");
        // A real part of a millionth decides the side.
        let tilted = turned.map(|_, _, z| z * Entry::new(1.0, -1e-6));
        assert_close(
            evaluate::<Entry>(&tilted, Function::Sign),
            &Square::identity(n),
            1e-12,
            n,
        );
    }
}

#[test]
fn rows_and_columns_of_zeros_cost_a_root_no_digits() {
    // The companion matrix of (z − 1)(z − 2)…(z − 6), between a column and a row of zeros.
    let first = [21.0, -175.0, 735.0, -1624.0, 1764.0, -720.0];
    let b = Square::from_fn(6, |i, j| {
        if i == 0 {
            first[j]
        } else {
            f64::from(i == j + 1)
        }
        .into()
    });
    let bordered = |x: &Square| {
        Square::from_fn(8, |i, j| {
            x.at([5, 0, 1, 2, 3, 4, 5, 0][i], [0, 0, 1, 2, 3, 4, 5, 2][j])
                * f64::from(i < 7 && j > 0)
        })
    };
    for function in [Function::Sqrt, Function::Root(12), Function::Power(1.5)] {
        let (a, exact) = (bordered(&b), bordered(&exact(&b, function)));
        let limit = limits::entrywise_error::<f64>();
        assert_close(evaluate::<f64>(&a, function), &exact, limit, function);
        assert_close(
            evaluate::<f64>(&a.transposed(), function),
            &exact.transposed(),
            limit,
            function,
        );
    }
}

#[test]
fn an_own_function_of_convection_keeps_its_digits() {
    let chain = Chain {
        n: 40,
        entries: [19.0, -20.0, 1.0],
    };
    let limit = 40.0 * limits::structured_error::<f64>(0.0);
    assert_close(
        evaluate::<f64>(&chain.matrix(), ANALYTIC_EXP),
        &chain.exact(Function::Exp),
        limit,
        "exp",
    );
}

#[test]
fn an_own_function_needs_no_derivative_at_a_matrix_that_is_hermitian_to_rounding() {
    let mut rng = Rng::with_seed(2);
    let absolute = Function::Analytic(|z, k| if k == 0 { z.norm() } else { f64::NAN }.into());
    let entropy = Function::Analytic(|z, k| if k == 0 { z * z.ln() } else { f64::NAN.into() });
    for n in 3..20 {
        let q = oracle::exp(&Family::SkewHermitian.draw::<f64>(n, 6.0, &mut rng));
        let with = |values: &[f64]| q.map(|_, j, z| z * values[j]).product(&q.transposed());
        let repeated = Vec::from_iter((0..n).map(|_| [-2.0, -1.0, 1.0, 3.0][rng.usize(..4)]));
        let small = Vec::from_iter((0..n).map(|k| 0.5 * 10_f64.powf(-12.0 * k as f64 / n as f64)));
        let pairs = [
            (absolute, repeated, f64::abs as fn(f64) -> f64),
            (entropy, small, |x| x * x.ln()),
        ];
        for (function, values, f) in pairs {
            let exact = with(&Vec::from_iter(values.iter().copied().map(f)));
            let limit = 30.0 * limits::structured_error::<f64>(0.0);
            assert_close(evaluate::<f64>(&with(&values), function), &exact, limit, n);
        }
    }
}

#[test]
fn a_chain_whose_pseudospectrum_holds_zero_has_its_sign_root_and_logarithm() {
    let chain = Chain {
        n: 100,
        entries: [-1.9, 1.0, -0.1],
    };
    let (a, limit) = (chain.matrix(), limits::entrywise_error::<f64>());
    assert_close(
        evaluate::<f64>(&a, Function::Sign),
        &Square::identity(100),
        limit,
        "sign",
    );
    for function in [Function::Sqrt, Function::Log] {
        assert_close(
            evaluate::<f64>(&a, function),
            &chain.exact(function),
            limit,
            function,
        );
    }
}

#[test]
fn the_same_chain_in_a_dense_basis_is_refused() {
    let mut rng = Rng::with_seed(3);
    let v = Vec::from_iter((0..100).map(|_| rng.f64() - 0.5));
    let length: f64 = v.iter().map(|x| x * x).sum();
    let q = Square::identity(100).map(|i, j, z| z - 2.0 * v[i] * v[j] / length);
    let a = q
        .product(
            &Chain {
                n: 100,
                entries: [-1.9, 1.0, -0.1],
            }
            .matrix(),
        )
        .product(&q);
    for function in [Function::Sign, Function::Sqrt, Function::Log] {
        assert!(evaluate::<Entry>(&a, function).is_err(), "{function}");
    }
}

/// D₁·B·D₂ for a B with a strong diagonal of both signs, and units of up to so many powers of ten from 1.
fn in_unrelated_units(rng: &mut Rng, decades: f64) -> Square {
    let n = rng.usize(2..7);
    let units = Vec::from_iter((0..2 * n).map(|_| 10_f64.powf(decades * (2.0 * rng.f64() - 1.0))));
    Square::from_fn(n, |i, j| {
        let own = f64::from(i == j) * if rng.bool() { 4.0 } else { -4.0 };
        let entry = (own + rng.f64() - 0.5) * units[i] * units[n + j];
        f64::from(entry as f32).into()
    })
}

#[test]
fn an_eigenvalue_in_small_units_is_not_taken_for_noise() {
    let mut rng = Rng::with_seed(4);
    for trial in 0..300 {
        let a = in_unrelated_units(&mut rng, 3.0).map(|i, j, z| match i == j {
            true => z * Entry::new(1.0, 0.5),
            false => z,
        });
        let (root, limit) = (Function::Root(5), limits::entrywise_error::<Complex<f32>>());
        assert_close(
            evaluate::<Complex<f32>>(&a, root),
            &exact(&a, root),
            limit,
            trial,
        );
    }
    // Its eigenvalue near −10⁻⁴ leaves no real root.
    let a = Square::real([[3e4, 1.0, 2.0], [5.0, 1.0, 0.0], [1e-4, 2e-5, -1e-4]]);
    assert_eq!(
        evaluate::<f32>(&a, Function::Sqrt),
        Err(Error::NegativeEigenvalue)
    );
}

#[test]
fn a_callers_function_is_right_at_eigenvalues_far_below_the_norm() {
    let mut rng = Rng::with_seed(5);
    for trial in 0..300 {
        let a = in_unrelated_units(&mut rng, 3.5);
        let inverse = exact(&a, Function::Power(-1.0));
        assert_close(
            evaluate::<f64>(&a, RECIPROCAL),
            &inverse,
            2_f64.powi(-35),
            trial,
        );
    }
}

#[test]
fn a_callers_function_of_a_sparse_graded_matrix_is_right_or_refused() {
    let triangular = Square::real([
        [1.064, 0.4361, 0.0, -0.6691, 0.7997],
        [0.0, 8.734e-12, 0.0, 0.0, -1.184],
        [0.0, 0.0, 1.596, 0.0, 0.1785],
        [0.0, 0.0, 0.0, 8.146e-12, 0.1944],
        [0.0, 0.0, 0.0, 0.0, 1.073],
    ]);
    let companion = Square::real([
        [0.0, 0.0, 0.0, 1.0926972287396246e-8],
        [
            3383157.2547559966,
            22981004.123317245,
            -222832.5001355991,
            -15987775.693177037,
        ],
        [41130.92872666118, 0.0, 0.0, 0.0],
        [0.0, 0.056236631788162045, 0.0, 0.0],
    ]);
    for a in [
        companion.adjoint(),
        companion,
        triangular.adjoint(),
        triangular,
    ] {
        let inverse = evaluate::<f64>(&a, Function::Power(-1.0)).unwrap();
        match evaluate::<Entry>(&a, RECIPROCAL) {
            Err(Error::PrecisionLost) => {}
            found => assert_close(found, &inverse, 2_f64.powi(-35), "1/z"),
        }
    }
}

#[test]
fn a_matrix_that_its_zeros_make_singular_has_its_root() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..100 {
        let [a, b, c, d] = [(); 4].map(|()| Entry::new(1.0 + rng.f64(), 0.0));
        let arrow = [
            [6.0.into(), a, b],
            [c, Entry::ZERO, Entry::ZERO],
            [d, Entry::ZERO, Entry::ZERO],
        ];
        let arrow = Square::from_fn(3, |i, j| arrow[i][j]);
        let square = evaluate::<Entry>(&arrow, Function::Sqrt).map(|x| x.product(&x));
        assert_close(square, &arrow, limits::entrywise_error::<f64>(), "arrow");
    }
}

#[test]
fn a_power_above_one_keeps_its_digits_beside_tiny_eigenvalues() {
    for (small, exponent) in [(1e-4, 1.5), (1e-8, 2.25), (1e-12, 1.1), (1e-14, 1.5)] {
        let a = Square::real([
            [small, 0.9, 0.0],
            [0.0, 1.37 * small, -0.9],
            [0.0, 0.0, 0.9],
        ]);
        let (power, limit) = (Function::Power(exponent), limits::entrywise_error::<f64>());
        assert_close(evaluate::<f64>(&a, power), &exact(&a, power), limit, small);
    }
}

#[test]
fn a_whole_power_whose_products_cancel_is_exact() {
    // Its square is zero, so the powers of its sum with a multiple of I have a closed form.
    let n = Square::from_fn(3, |i, j| {
        (8001.0 * [1.0, 3.0, 2.0][i] * [5.0, -3.0, 2.0][j]).into()
    });
    let step = 2_f64.powi(-10);
    let exact = n.times(5.0 * step.powi(4)).shifted(step.powi(5).into());
    assert_close(
        evaluate::<f64>(&n.shifted(step.into()), Function::Power(5.0)),
        &exact,
        f64::EPSILON,
        5,
    );
    assert_eq!(evaluate::<f64>(&n, Function::Power(3.0)), Ok(n.times(0.0)));
}

#[test]
fn seeds_of_the_sweep_with_hard_cases() {
    let seeds = [
        // Roots of a padded matrix, and overscaled triangular ones.
        1335,
        1374,
        2046,
        3416,
        9000494,
        // A cosine whose doublings pass a hump that its result does not show.
        9000435,
        474955835069,
        241767944488,
        484259829173,
        484259829176,
        484259829195,
        484259829342,
        484259829602,
    ];
    let failures = Vec::from_iter(seeds.into_iter().flat_map(|seed| sweep::run(seed).failures));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
