//! Real logarithms at the negative axis, rotations and rigid motions, and real input with a complex result.

use std::f64::consts::PI;

use fastrand::Rng;
use matfun::{Complex, Error, Function, Options, Order, Workspace};
use matfun_tests::limits::structured_error;
use matfun_tests::oracle;
use matfun_tests::square::{Entry, Square, Tested};

use crate::hermitian::basis;
use crate::{assert_close, evaluate, matrix};

/// A skew matrix that turns its first planes by these angles.
fn generator(n: usize, angles: &[f64]) -> Square {
    let q = basis::<f64>(n);
    let lower = Square::from_fn(n, |i, j| {
        (f64::from(j % 2 == 0 && i == j + 1) * angles.get(j / 2).unwrap_or(&0.0)).into()
    });
    let half = q.product(&lower).product(&q.transposed());
    half.minus(&half.transposed())
}

fn rotations<T: Tested>() {
    let unit = T::UNIT_ROUNDOFF;
    for angle in [
        1e-3,
        1.0,
        3.0,
        PI - unit.sqrt(),
        PI - 3e3 * unit,
        PI - 3.0 * unit,
        PI,
    ] {
        for (n, angles) in [
            (2, &[angle][..]),
            (3, &[angle]),
            (4, &[angle, PI]),
            (7, &[angle, 2.5, angle]),
        ] {
            let exact = generator(n, angles);
            let a = oracle::exp(&exact).rounded::<T>();
            let (log, limit) = (
                evaluate::<T>(&a, Function::Log).unwrap(),
                structured_error::<T>(0.0),
            );
            assert_close(Ok(oracle::exp(&log)), &a, 2.0 * limit, (angle, n));
            assert_close(
                Ok(log.transposed().times(-1.0)),
                &log,
                limit,
                ("skew", angle, n),
            );
            let squares = |x: &Square| x.entries.iter().map(Entry::norm_sqr).sum::<f64>().sqrt();
            assert!(
                (squares(&log) - squares(&exact)).abs() < 8.0 * limit,
                "{angle}, {n}"
            );
        }
    }
}

#[test]
fn the_logarithm_of_a_rotation_is_skew_up_to_a_half_turn() {
    rotations::<f32>();
    rotations::<f64>();
}

#[test]
fn a_batch_of_rigid_motions_gives_their_twists() {
    for (side, angle) in [(2, 0.7), (2, 3.1), (3, 1e-9), (3, 2.0), (3, 3.13), (3, PI)] {
        let (n, turn) = (side + 1, generator(side, &[angle]));
        let twist = Square::from_fn(n, |i, j| match (i < side, j < side) {
            (true, true) => turn.at(i, j),
            (true, false) => (3.0 - 2.0 * i as f64).into(),
            _ => Entry::ZERO,
        });
        let motion = oracle::exp(&twist);
        let members = [
            motion.to_vec::<f64>(Order::RowMajor),
            motion.to_vec(Order::ColumnMajor),
        ]
        .concat();
        let mut logs = members.clone();
        Options::new()
            .evaluate_batch(n, &members, Function::Log, &mut logs)
            .unwrap();
        for (entries, order) in logs
            .chunks(n * n)
            .zip([Order::RowMajor, Order::ColumnMajor])
        {
            let (log, limit) = (
                Square::from_slice(n, order, entries),
                structured_error::<f64>(0.0),
            );
            assert_close(Ok(oracle::exp(&log)), &motion, limit, (side, angle));
            if angle < PI {
                assert_close(Ok(log), &twist, limit, (side, angle));
            }
        }
    }
}

#[test]
fn a_small_shear_is_not_taken_for_a_rotation() {
    let log = matfun::log(&[[1.0, 1e-20, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]).unwrap();
    assert_eq!([log[0][1], log[1][0]], [1e-20, 0.0]);
}

#[test]
fn negative_eigenvalues_in_pairs_have_a_real_logarithm() {
    for values in [
        &[-2.0, -2.0][..],
        &[-2.0, 3.0, -2.0],
        &[-1.0, -4.0, 0.5, -4.0, -1.0],
        &[-3.0, -3.0, 1.0, -3.0, -3.0],
    ] {
        let n = values.len();
        // S has ones on and above its diagonal, so all of this is exact.
        let s = Square::from_fn(n, |i, j| f64::from(i <= j).into());
        let inverse = Square::from_fn(n, |i, j| (f64::from(i == j) - f64::from(i + 1 == j)).into());
        let upper = s.map(|_, j, z| z * values[j]).product(&inverse);
        let q = basis::<f64>(n);
        for a in [q.product(&upper).product(&q.transposed()), upper] {
            let log = evaluate::<f64>(&a, Function::Log).unwrap();
            assert_close(
                Ok(oracle::exp(&log)),
                &a,
                4.0 * structured_error::<f64>(0.0),
                values,
            );
        }
    }
    let half_turn =
        [[-7.0_f64, 4.0, 4.0], [4.0, -1.0, 8.0], [4.0, 8.0, -1.0]].map(|row| row.map(|x| x / 9.0));
    assert!((matfun::log(&half_turn).unwrap()[2][1].abs() - PI / 3.0).abs() < 1e-15);
    assert_eq!(
        Options::new().real(false).log(&half_turn),
        Err(Error::NegativeEigenvalue)
    );
    assert!(matfun::frechet(&half_turn, Function::Log, &half_turn).is_err());
    for a in [
        [[-1.0, 1.0], [0.0, -1.0]],
        [[-1.0, 0.0], [0.0, -1.000001]],
        [[0.0, 1.0], [1.0, 0.0]],
    ] {
        assert_eq!(matfun::log(&a), Err(Error::NegativeEigenvalue));
    }
}

#[test]
fn the_parts_of_a_real_matrix_are_its_principal_value() {
    let (mut rng, mut complex) = (Rng::with_seed(1), 0);
    for n in [1, 2, 3, 6, 11] {
        for shift in [0.0, 4.0] {
            let log = Square::from_fn(n, |_, _| (rng.f64() - 0.5).into());
            let a = log.shifted(shift.into());
            let mut real = matrix::<f64>(&a);
            let imaginary = Workspace::new()
                .parts_into(&matrix::<f64>(&a), Function::Log, &mut real)
                .unwrap();
            assert_eq!(
                imaginary.is_none(),
                evaluate::<f64>(&a, Function::Log).is_ok()
            );
            complex += usize::from(imaginary.is_some());
            let found = Square::from_fn(n, |i, j| {
                Entry::new(real[(i, j)], imaginary.as_ref().map_or(0.0, |y| y[(i, j)]))
            });
            let limit = 8.0 * structured_error::<f64>(0.0);
            assert_close(Ok(oracle::exp(&found)), &a, limit, n);
            assert_close(
                evaluate::<Complex<f64>>(&a, Function::Log),
                &found,
                limit,
                n,
            );
        }
    }
    assert!(complex > 1);
}
