//! The routes through the eigenvectors and the Cholesky factor, with floors and pseudoinverses.

use std::f64::consts::PI;

use fastrand::Rng;
use matfun::{Complex, Error, Function, Options, Order};
use matfun_tests::families::random_entry;
use matfun_tests::limits::{entrywise_error, structured_error};
use matfun_tests::oracle::eigen::Eigen;
use matfun_tests::square::{Entry, Square, Tested};

use crate::{assert_close, matrix};

/// The sine transform, which is orthogonal and full, with phases for a complex type.
pub fn basis<T: Tested>(n: usize) -> Square {
    Square::from_fn(n, |i, j| {
        let angle = ((i + 1) * (j + 1) % (2 * n + 2)) as f64 * PI / (n + 1) as f64;
        Entry::cis(f64::from(T::IS_COMPLEX) * i as f64)
            * angle.sin()
            * (2.0 / (n + 1) as f64).sqrt()
    })
}

fn composed(q: &Square, value: impl Fn(usize) -> Entry) -> Square {
    q.map(|_, j, z| z * value(j)).product(&q.adjoint())
}

fn hermitian(q: &Square, values: &[f64]) -> Square {
    let a = composed(q, |k| values[k].into());
    a.map(|i, j, z| (z + a.at(j, i).conj()) / 2.0)
}

/// The value and the derivative of g, whose slope is that of `slope` at a repeated eigenvalue.
fn check_cutoff<T: Tested>(
    options: Options,
    function: Function,
    values: &[f64],
    g: &dyn Fn(f64) -> [f64; 2],
) {
    let (q, mut rng) = (basis::<T>(values.len()), Rng::with_seed(1));
    let e = Square::from_fn(q.n, |_, _| random_entry::<T>(&mut rng)).rounded::<T>();
    let slopes = q
        .adjoint()
        .product(&e)
        .product(&q)
        .map(|i, j, z| match [values[i], values[j]] {
            [x, y] if x == y => z * g(x)[1],
            [x, y] => z * (g(x)[0] - g(y)[0]) / (x - y),
        });
    let exact = [
        composed(&q, |k| g(values[k])[0].into()),
        q.product(&slopes).product(&q.adjoint()),
    ];
    let (a, e) = (matrix::<T>(&hermitian(&q, values)), matrix::<T>(&e));
    let (value, slope) = options.frechet(&a, function, &e).unwrap();
    let mut member = a.clone();
    options
        .evaluate_batch(q.n, a.as_slice(), function, member.as_mut_slice())
        .unwrap();
    // The eigenvalues that count differ by 16 at most.
    for (found, exact) in [(value, &exact[0]), (member, &exact[0]), (slope, &exact[1])] {
        assert_close(
            Ok(Square::from_matrix(&found)),
            exact,
            16.0 * structured_error::<T>(0.0),
            function,
        );
    }
}

fn cutoffs<T: Tested>() {
    for n in [2, 3, 7, 40] {
        for (function, t) in [
            (Function::Log, 0.0),
            (Function::Sqrt, 0.5),
            (Function::Power(-0.25), -0.25),
            (Function::Power(-1.0), -1.0),
        ] {
            let f = |x: f64| {
                if t == 0.0 {
                    [x.ln(), x.recip()]
                } else {
                    [x.powf(t), t * x.powf(t - 1.0)]
                }
            };
            let values = |small: [f64; 2]| {
                Vec::from_iter(
                    [4.0, small[0], 4.0, small[1], 0.5]
                        .into_iter()
                        .cycle()
                        .take(n),
                )
            };
            let floored = |x: f64| if x < 0.25 { [f(0.25)[0], 0.0] } else { f(x) };
            check_cutoff::<T>(
                Options::new().floor(0.25),
                function,
                &values([0.0, -1.0]),
                &floored,
            );
            let pseudo = |x: f64| if x == 0.0 { [0.0; 2] } else { f(x) };
            check_cutoff::<T>(
                Options::new().pseudo(true),
                function,
                &values([0.0; 2]),
                &pseudo,
            );
        }
    }
}

#[test]
fn a_floor_and_pseudo_match_their_definitions() {
    cutoffs::<f32>();
    cutoffs::<f64>();
    cutoffs::<Complex<f32>>();
    cutoffs::<Complex<f64>>();
}

#[test]
fn pseudo_keeps_a_variable_in_small_units() {
    let a = [[1e8, 1e8, 0.0], [1e8, 1e8, 0.0], [0.0, 0.0, 1e-20]];
    let inverse = Options::new().pseudo(true).power(&a, -1.0).unwrap();
    assert!(
        (inverse[0][1] * 4e8 - 1.0_f64).abs() < 1e-14 && (inverse[2][2] / 1e20 - 1.0).abs() < 1e-14
    );
}

#[test]
fn a_cutoff_holds_at_the_ends_of_the_range() {
    for entry in [1e-300_f64, 1e308] {
        let (a, of_sum) = ([[entry; 2]; 2], entry.ln() + 2_f64.ln());
        for (options, of_zero) in [
            (Options::new().pseudo(true), 0.0),
            (Options::new().floor(entry), entry.ln()),
        ] {
            let log = options.log(&a).unwrap();
            assert!((log[0][0] + log[0][1] - of_sum).abs() < 1e-12, "{entry}");
            assert!((log[0][0] - log[0][1] - of_zero).abs() < 1e-12, "{entry}");
        }
    }
}

#[test]
fn a_cutoff_refuses_what_it_cannot_do() {
    let (floor, pseudo, a) = (
        Options::new().floor(1.0),
        Options::new().pseudo(true),
        [[0.25, 0.0], [0.0, -1.0]],
    );
    assert_eq!(
        floor.sqrt(&[[4.0, 1.0], [0.0, 4.0]]),
        Err(Error::NotHermitian { row: 1, column: 0 })
    );
    assert_eq!(pseudo.sqrt(&a), Err(Error::NegativeEigenvalue));
    assert_eq!(Options::new().floor(0.0).log(&a), Err(Error::Singular));
    for wrong in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            Options::new().floor(wrong).log(&a),
            Err(Error::Parameter(_))
        ));
    }
    assert!(matches!(
        floor.action(&a, Function::Log, 1.0, &[1.0, 1.0]),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        pseudo.check(&a, Function::Log, &a),
        Err(Error::Parameter(_))
    ));
    let roots = floor
        .evaluate_grid(&a, Function::Sqrt, &[1.0, 16.0])
        .unwrap();
    assert_eq!([roots[1][0][0], roots[1][1][1]], [2.0, 1.0]);
}

fn spectra<T: Tested>() {
    let mut rng = Rng::with_seed(2);
    for n in [1, 5, 13, 50, 131] {
        let mut draw =
            |value: &dyn Fn(f64) -> f64| Vec::from_iter((0..n).map(|_| value(rng.f64())));
        let clustered = draw(&|x| (3.0 * x).floor() - 1.0 + 1e-14 * x);
        for values in [
            draw(&|x| x - 0.5),
            draw(&|x| (4.0 * x).floor()),
            draw(&|x| (-40.0 * x).exp()),
            clustered,
        ] {
            let a = hermitian(&basis::<T>(n), &values);
            let (eigen, mut found) = (
                Options::new().eigen(&matrix::<T>(&a)).unwrap(),
                matrix::<T>(&a),
            );
            eigen.compose_into(eigen.values(), &mut found).unwrap();
            assert_close(
                Ok(Square::from_matrix(&found)),
                &a,
                structured_error::<T>(0.0),
                &values,
            );
            let signs = Vec::from_iter((0..n).map(|k| if k % 2 == 0 { 1.0 } else { -1.0 }));
            eigen.compose_into(&signs, &mut found).unwrap();
            let square = Square::from_matrix(&found).product(&Square::from_matrix(&found));
            assert_close(
                Ok(square),
                &Square::identity(n),
                structured_error::<T>(0.0),
                &values,
            );
        }
    }
}

#[test]
fn eigenvectors_are_orthonormal_and_give_the_matrix_back() {
    spectra::<f64>();
    spectra::<Complex<f64>>();
    assert_eq!(
        Options::new().eigen(&[[1.0, 2.0], [3.0, 1.0]]).unwrap_err(),
        Error::NotHermitian { row: 1, column: 0 }
    );
}

fn large_norms<T: Tested<Complex: Tested>>() {
    let (n, norm, mut rng) = (128, 1e6, Rng::with_seed(3));
    let (q, limit) = (basis::<T>(n), structured_error::<T>(0.0) * norm);
    let values = Vec::from_iter((0..n).map(|k| if k < 9 { rng.f64() } else { -norm * rng.f64() }));
    let (a, mut workspace) = (
        matrix::<T>(&hermitian(&q, &values)),
        Options::new().workspace(),
    );
    let functions = [
        (Function::Exp, f64::exp as fn(f64) -> f64),
        (Function::Cos, f64::cos),
        (Function::Sin, f64::sin),
        (Function::Tanh, f64::tanh),
    ];
    for (function, f) in functions {
        let mut found = a.clone();
        assert_eq!(
            workspace
                .evaluate_into(&a, function, &mut found)
                .unwrap()
                .scheme(),
            "eigenvalues"
        );
        assert_close(
            Ok(Square::from_matrix(&found)),
            &composed(&q, |k| f(values[k]).into()),
            limit,
            function,
        );
    }
    for order in [Order::RowMajor, Order::ColumnMajor] {
        let mut found = q.to_matrix::<T::Complex>(order);
        assert_eq!(
            workspace
                .unitary_into(&a, None, &mut found)
                .unwrap()
                .scheme(),
            "eigenvalues"
        );
        assert_close(
            Ok(Square::from_matrix(&found)),
            &composed(&q, |k| Entry::cis(-values[k])),
            limit,
            order,
        );
    }
}

#[test]
fn a_large_norm_takes_the_eigenvectors_unless_small_entries_count() {
    large_norms::<f64>();
    large_norms::<Complex<f64>>();
    for (function, link, is_taken) in [
        (Function::Cos, 1e4, true),
        (Function::Cos, 1.0, false),
        (Function::Exp, 1e4, false),
    ] {
        let chain = Square::from_fn(128, |i, j| {
            (*[-2e4, link].get(i.abs_diff(j)).unwrap_or(&0.0)).into()
        });
        let (a, mut workspace) = (matrix::<f64>(&chain), Options::new().workspace());
        let report = workspace
            .evaluate_into(&a, function, &mut a.clone())
            .unwrap();
        assert_eq!(
            report.scheme() == "eigenvalues",
            is_taken,
            "{function}, {link}"
        );
    }
}

/// D·X·Xᵀ·D for small whole numbers in X and powers of two in D, so the entries and the rank are exact.
fn covariance(n: usize, samples: usize, bits: i32, rng: &mut Rng) -> Square {
    let x = Vec::from_iter((0..n * samples).map(|_| f64::from(rng.i32(-99..100))));
    let units =
        Vec::from_iter((0..n).map(|k| 2_f64.powi((k * 7 % n) as i32 * bits / (n as i32 - 1))));
    let dot = |i: usize, j: usize| {
        (0..samples)
            .map(|k| x[i * samples + k] * x[j * samples + k])
            .sum::<f64>()
    };
    Square::from_fn(n, |i, j| (units[i] * dot(i, j) * units[j]).into())
}

/// W·A·W = I holds to the condition of A without its units, which is 400 here.
#[test]
fn a_chain_in_units_beyond_the_rounding_of_its_norm_is_whitened() {
    let (n, mut rng) = (70, Rng::with_seed(5));
    let units = Vec::from_iter((0..n).map(|_| 2_f64.powi(rng.i32(0..45))));
    let link = |i: usize, j: usize| [2.01, -1.0].get(i.abs_diff(j)).copied().unwrap_or(0.0);
    let a = Square::from_fn(n, |i, j| (units[i] * link(i, j) * units[j]).into());
    let w = crate::evaluate::<f64>(&a, Function::Power(-0.5)).unwrap();
    let limit = 400.0 * structured_error::<f64>(0.0);
    assert_close(
        Ok(w.product(&a).product(&w)),
        &Square::identity(n),
        limit,
        "whitened",
    );
}

#[test]
fn covariances_in_mixed_units_keep_each_column_without_eigenvectors() {
    let mut rng = Rng::with_seed(4);
    // The last two spans are beyond the tables.
    for (n, bits) in [(5, 8), (13, 8), (6, 22), (17, 30)] {
        for (samples, function) in [
            (3 * n, Function::Log),
            (3 * n, Function::Sqrt),
            (3 * n, Function::Power(-0.5)),
            (n / 2, Function::Sqrt),
        ] {
            let a = covariance(n, samples, bits, &mut rng);
            let eigen = Eigen::new(&a, &a.map(|_, _, z| z.norm().into()));
            let f = |z: &rug::Complex| match function {
                Function::Log => z.clone().ln(),
                Function::Sqrt => z.clone().sqrt(),
                _ => z.clone().sqrt().recip(),
            };
            let exact = eigen
                .with_values(&Vec::from_iter(eigen.values.iter().map(f)))
                .rounded();
            let mut found = matrix::<f64>(&a);
            let report =
                Options::new()
                    .workspace()
                    .evaluate_into(&matrix::<f64>(&a), function, &mut found);
            assert_eq!(
                report.unwrap().scheme(),
                "tridiagonal-fractions",
                "{n}, {samples}, {function}"
            );
            // The small variables of a singular matrix are sums of the others, which cancel.
            let limit = entrywise_error::<f64>() * if samples < n { 4.0 } else { 1.0 };
            for j in 0..n {
                let column = |x: &Square| x.map(|_, k, z| z * f64::from(k == j));
                let found = column(&Square::from_matrix(&found));
                assert_close(Ok(found), &column(&exact), limit, (function, samples, j));
            }
        }
    }
}
