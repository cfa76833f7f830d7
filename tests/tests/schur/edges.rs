//! Logarithms and roots at the edges of their domain, and of the range of the scalars.

use std::f64::consts::PI;

use fastrand::Rng;
use matfun::Function;
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::{assert_close, evaluate};

for_each_scalar!(semidefinite_matrices_have_roots);

/// A projector is its own root.
fn semidefinite_matrices_have_roots<T: Tested>() {
    let mut rng = Rng::with_seed(3);
    for n in 2..14 {
        let q = oracle::exp(&Family::SkewHermitian.draw::<T>(n, 6.0, &mut rng));
        let rank = rng.usize(0..n);
        let projector = Square::from_fn(n, |i, j| {
            (0..rank).map(|k| q.at(i, k) * q.at(j, k).conj()).sum()
        });
        let limit = limits::error::<T>(n as f64).sqrt();
        assert_close(
            evaluate::<T>(&projector, Function::Sqrt),
            &projector,
            limit,
            rank,
        );
    }
    let oblique = Square::real([[0.0, 2.0, 6.0], [0.0, 1.0, 3.0], [0.0, 0.0, 0.0]]);
    let full = Square::real([[2.0, 4.0, -2.0], [1.0, 2.0, -1.0], [3.0, 6.0, -3.0]]);
    for (a, function) in [
        (&oblique, Function::Sqrt),
        (&oblique, Function::Root(3)),
        (&full, Function::Sqrt),
    ] {
        assert_close(
            evaluate::<T>(a, function),
            a,
            limits::error::<T>(a.norm()),
            function,
        );
    }
    let ones = [[T::nearest(1.0.into()); 4]; 4];
    let root = matfun::sqrt(&ones).map(|x| Square::from_array(&x));
    assert_close(
        root,
        &Square::from_fn(4, |_, _| 0.5.into()),
        limits::error::<T>(1.0),
        "ones",
    );
}

#[test]
fn a_covariance_that_rounding_left_asymmetric_has_a_root() {
    let mut rng = Rng::with_seed(10);
    for _ in 0..20 {
        let samples: Vec<(f32, [f32; 6])> = (0..3)
            .map(|_| (rng.f32(), [(); 6].map(|()| rng.f32() - 0.5)))
            .collect();
        let entry = |i: usize, j: usize| {
            samples
                .iter()
                .map(|(weight, y)| y[i] * weight * y[j])
                .sum::<f32>()
        };
        let a = Square::from_fn(6, |i, j| f64::from(entry(i, j)).into());
        let root = evaluate::<f32>(&a, Function::Sqrt);
        assert_close(
            root.map(|x| x.product(&x)),
            &a,
            limits::error::<f32>(1.0),
            "covariance",
        );
    }
}

#[test]
fn negative_eigenvalues_of_complex_input_take_the_upper_side() {
    for a in [
        [[1.0, 2.0], [2.0, 1.0]],
        [[1.0, 4.0], [1.0, 1.0]],
        [[-1.0, 1.0], [0.0, 3.0]],
    ]
    .map(Square::real)
    {
        // The eigenvalues are −1 and 3, so f(A) interpolates there.
        let line = |low: Entry, high: Entry| {
            a.shifted(1.0.into())
                .map(|_, _, z| z * (high - low) / 4.0)
                .shifted(low)
        };
        let (log, root) = (
            line(Entry::I * PI, 3_f64.ln().into()),
            line(Entry::I, 3_f64.sqrt().into()),
        );
        for a in [a.clone(), a.map(|_, _, z| z.conj())] {
            assert_close(
                evaluate::<Entry>(&a, Function::Log),
                &log,
                limits::error::<f64>(1.0),
                &a,
            );
            assert_close(
                evaluate::<Entry>(&a, Function::Sqrt),
                &root,
                limits::error::<f64>(1.0),
                &a,
            );
        }
    }
}

#[test]
fn extreme_scales_and_couplings_keep_their_digits() {
    let limit = limits::error::<f64>(1.0);
    for scale in [1e-300, 1e-30, 1.0, 1e30, 1e300_f64] {
        let turn = Square::real([[0.0, -scale], [scale, 0.0]]);
        let log = Square::real([[scale.ln(), -PI / 2.0], [PI / 2.0, scale.ln()]]);
        assert_close(evaluate::<f64>(&turn, Function::Log), &log, limit, scale);
        let root = Square::real([[1.0, -1.0], [1.0, 1.0]]).times((scale / 2.0).sqrt());
        assert_close(evaluate::<f64>(&turn, Function::Sqrt), &root, limit, scale);
        let shear = Square::real([[1.0, scale], [0.0, 1.0]]);
        assert_close(
            evaluate::<f64>(&shear, Function::Log),
            &shear.shifted((-1.0).into()),
            limit,
            scale,
        );
    }
    // Graded, and far from singular in its own units.
    let graded = evaluate::<f64>(&Square::real([[1.0, 1e-30], [2e-30, 1e-20]]), Function::Log);
    assert!((graded.unwrap().at(1, 1).re - 1e-20_f64.ln()).abs() < 1e-13);
}

#[test]
fn badly_scaled_matrices_keep_their_digits() {
    let mut rng = Rng::with_seed(9);
    for n in [2, 4, 7] {
        let x = Family::Dense.draw::<f64>(n, 1.0, &mut rng);
        let scales: Vec<f64> = (0..n).map(|_| f64::from(rng.i32(-30..30)).exp2()).collect();
        let scaled = |a: &Square| a.map(|i, j, z| z * scales[i] / scales[j]);
        let (a, limit) = (
            scaled(&oracle::exp(&x)),
            limits::inverse_error::<f64>(n, 1.0),
        );
        assert_close(
            evaluate::<f64>(&a, Function::Log),
            &scaled(&x),
            4.0 * limit,
            &scales,
        );
        assert_close(
            evaluate::<f64>(&a, Function::Sqrt),
            &scaled(&oracle::exp(&x.times(0.5))),
            limit,
            &scales,
        );
    }
}

#[test]
fn entries_at_both_ends_of_the_range_give_a_root_or_an_error() {
    let z = matfun::Complex::new;
    let a = [
        [z(5e-324, -1e-200), z(5e-324, 0.0)],
        [z(1.7e308, 1.7e308), z(-700.0, 0.0)],
    ];
    match matfun::sqrt(&a) {
        Ok(root) => assert!((root[1][1].norm() / 700_f64.sqrt() - 1.0).abs() < 1e-6),
        Err(error) => assert!(matches!(
            error,
            matfun::Error::Overflow | matfun::Error::PrecisionLost
        )),
    }
}
