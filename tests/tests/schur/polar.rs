//! The unitary factor of the polar decomposition.

use fastrand::Rng;
use matfun::{Error, Matrix, Options};
use matfun_tests::families::Family;
use matfun_tests::square::{Square, Tested};
use matfun_tests::sweep::polar_fault;
use matfun_tests::{for_each_scalar, limits};
use rug::Float;

use super::assert_close;
use super::spectra::{BITS, Basis, geometric};

for_each_scalar!(
    the_factor_keeps_the_singular_vectors,
    any_rank_and_scale_has_a_factor
);

fn the_factor_keeps_the_singular_vectors<T: Tested>() {
    let rng = &mut Rng::with_seed(25);
    for (rows, columns) in [(1, 1), (1, 5), (2, 2), (7, 3), (3, 7), (12, 12), (20, 37)] {
        let (n, rank) = (rows.max(columns), rows.min(columns));
        let [left, right] = [rows, columns].map(|size| Basis::draw::<T>(size, rng));
        let with = |values: &[f64]| {
            left.between(&right, n, |i, j| {
                Float::with_val(BITS, if i == j && i < rank { values[i] } else { 0.0 })
            })
        };
        let exact = with(&vec![1.0; rank]);
        for condition in [1.0, 5.0, 300.0, 0.01 / T::UNIT_ROUNDOFF] {
            let a = with(&geometric(rank, condition)).rounded::<T>();
            for tolerance in [None, Some(1e-3)] {
                let case = (rows, columns, condition, tolerance);
                assert_eq!(
                    polar_fault::<T>(&a, (rows, columns), tolerance),
                    None,
                    "{case:?}"
                );
                let options =
                    tolerance.map_or(Options::new(), |value| Options::new().tolerance(value));
                let u = options.polar(&Matrix::from_fn(rows, columns, |i, j| {
                    T::nearest(a.at(i, j))
                }));
                let padded = |u: Matrix<T>| {
                    Square::from_fn(n, |i, j| {
                        if i < rows && j < columns {
                            u[(i, j)].to_entry()
                        } else {
                            0.0.into()
                        }
                    })
                };
                let limit = limits::polar_error::<T>(0.0) * condition + tolerance.unwrap_or(0.0);
                assert_close(u.map(padded), &exact, limit, case);
            }
        }
    }
}

fn any_rank_and_scale_has_a_factor<T: Tested>() {
    let rng = &mut Rng::with_seed(26);
    let dense = Family::Dense.draw::<T>(9, 1.0, rng);
    let mut all = vec![
        dense.times(0.0),
        dense.map(|_, _, _| 1.0.into()),
        dense.map(|i, j, z| z * f64::from(i != 2 && j != 1)),
        dense.map(|_, j, z| z * T::UNIT_ROUNDOFF.powf(j as f64 / 2.0)),
        dense.times(T::LARGEST),
        dense.times(T::SMALLEST_NORMAL / 64.0),
    ];
    all.extend(Family::ALL.map(|family| family.draw::<T>(9, 3.0, rng)));
    for (index, a) in all.iter().enumerate() {
        for shape in [(9, 9), (9, 4), (2, 9)] {
            assert_eq!(
                polar_fault::<T>(&a.rounded::<T>(), shape, None),
                None,
                "matrix {index}, {shape:?}"
            );
        }
    }
}

#[test]
fn a_loose_tolerance_takes_fewer_products() {
    let a = super::matrix::<f32>(&Family::Dense.draw::<f32>(40, 1.0, &mut Rng::with_seed(27)));
    let products = |options: Options| {
        options
            .workspace()
            .polar_into(&a, &mut a.clone())
            .unwrap()
            .products()
    };
    assert!(products(Options::new().tolerance(1e-3)) < products(Options::new()));
}

#[test]
fn bad_input_is_named() {
    let a = Matrix::from_fn(
        2,
        3,
        |i, j| if (i, j) == (1, 2) { f64::INFINITY } else { 1.0 },
    );
    assert_eq!(
        matfun::polar(&a).err(),
        Some(Error::NotFinite { row: 1, column: 2 })
    );
    let outcome = matfun::Workspace::new().polar_into(&a, &mut Matrix::zeros(3, 2));
    assert_eq!(
        outcome,
        Err(Error::Shape {
            expected: (2, 3),
            found: (3, 2)
        })
    );
    assert!(matches!(
        Options::new().tolerance(2.0).polar(&[[1.0]]),
        Err(Error::Tolerance { .. })
    ));
    let empty = matfun::polar(&Matrix::<f64>::zeros(0, 3)).unwrap();
    assert_eq!((empty.rows(), empty.columns()), (0, 3));
}

#[test]
fn other_crates_get_their_own_shape_back() {
    let entry = |i: usize, j: usize| [[0.0_f64, 2.0, 0.0], [-3.0, 0.0, 0.0]][i][j];
    let is_factor = |u: &dyn Fn(usize, usize) -> f64| {
        (0..6).all(|at| (u(at / 3, at % 3) - entry(at / 3, at % 3).clamp(-1.0, 1.0)).abs() < 1e-15)
    };
    let u = matfun::polar(&nalgebra::Matrix2x3::from_fn(entry)).unwrap();
    assert!(is_factor(&|i, j| u[(i, j)]));
    let u = matfun::polar(&ndarray::Array2::from_shape_fn((2, 3), |(i, j)| {
        entry(i, j)
    }))
    .unwrap();
    assert!(u.dim() == (2, 3) && is_factor(&|i, j| u[(i, j)]));
    let u = matfun::polar(&faer::Mat::from_fn(2, 3, entry)).unwrap();
    assert!(u.shape() == (2, 3) && is_factor(&|i, j| u[(i, j)]));
}
