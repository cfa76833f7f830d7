//! The matrices and views of nalgebra, ndarray and faer give what an array of rows gives.

use faer::Mat;
use matfun::{Complex, Error, Input, Order, Workspace};
use nalgebra::{DMatrix, Matrix3, Matrix4, SMatrix};
use ndarray::{Array2, ArrayRef2, ShapeBuilder, s};

fn entry(row: usize, column: usize) -> f64 {
    ((7 * row + 3 * column * column + 1) % 11) as f64 / 8.0 - 0.6
}

/// Compares with exp of the array whose entries `of` gives.
fn assert_exp<const N: usize>(
    of: impl Fn(usize, usize) -> f64,
    found: impl Fn(usize, usize) -> f64,
) {
    let array: [[f64; N]; N] = std::array::from_fn(|i| std::array::from_fn(|j| of(i, j)));
    for (i, row) in matfun::exp(&array).unwrap().iter().enumerate() {
        assert!(
            row.iter()
                .enumerate()
                .all(|(j, value)| (found(i, j) - value).abs() < 1e-13),
            "row {i}"
        );
    }
}

fn is_read_in_place(a: &impl Input) -> Option<Order> {
    a.packed().map(|(order, _)| order)
}

#[test]
fn nalgebra_types() {
    let (fixed, dynamic) = (Matrix4::from_fn(entry), DMatrix::from_fn(9, 9, entry));
    let (e, large): (Matrix4<f64>, DMatrix<f64>) =
        (matfun::exp(&fixed).unwrap(), matfun::exp(&dynamic).unwrap());
    assert_exp::<4>(entry, |i, j| e[(i, j)]);
    assert_exp::<9>(entry, |i, j| large[(i, j)]);
    let corner: Matrix3<f64> = matfun::exp(&dynamic.fixed_view::<3, 3>(1, 2)).unwrap();
    assert_exp::<3>(|i, j| entry(i + 1, j + 2), |i, j| corner[(i, j)]);

    let mut target = DMatrix::from_element(6, 6, 7.0);
    Workspace::new()
        .exp_into(&fixed, &mut target.view_mut((1, 1), (4, 4)))
        .unwrap();
    assert_exp::<4>(entry, |i, j| target[(i + 1, j + 1)]);
    assert_eq!((target[(0, 1)], target[(5, 4)]), (7.0, 7.0));
    let u: Matrix4<Complex<f64>> = matfun::unitary(&Matrix4::<f64>::identity(), None).unwrap();
    assert!((u[(2, 2)] - Complex::cis(-1.0)).norm() < 1e-15);

    assert_eq!(
        (
            is_read_in_place(&dynamic),
            is_read_in_place(&dynamic.view((0, 0), (3, 3)))
        ),
        (Some(Order::ColumnMajor), None)
    );
    assert_eq!(
        matfun::exp(&SMatrix::<f64, 2, 3>::zeros()),
        Err(Error::NotSquare {
            rows: 2,
            columns: 3
        })
    );
    assert!(
        matfun::exp(&DMatrix::<f64>::zeros(0, 0))
            .unwrap()
            .is_empty()
    );
}

#[test]
fn ndarray_types() {
    for (fortran, order) in [(false, Order::RowMajor), (true, Order::ColumnMajor)] {
        let a = Array2::from_shape_fn((9, 9).set_f(fortran), |(i, j)| entry(i, j));
        let e: Array2<f64> = matfun::exp(&a).unwrap();
        assert_exp::<9>(entry, |i, j| e[(i, j)]);
        assert_eq!(
            [is_read_in_place(&a), is_read_in_place(&e)],
            [Some(order); 2]
        );
        let reversed = matfun::exp(&a.slice(s![..;-1, ..])).unwrap();
        assert_exp::<9>(|i, j| entry(8 - i, j), |i, j| reversed[(i, j)]);

        let mut target = Array2::zeros((9, 9));
        Workspace::new()
            .exp_into(
                &a.slice(s![..;2, ..5]),
                &mut target.slice_mut(s![..5, ..;2]),
            )
            .unwrap();
        assert_exp::<5>(|i, j| entry(2 * i, j), |i, j| target[(i, 2 * j)]);
        let mut faulty = a.clone();
        faulty[(2, 5)] = f64::NAN;
        assert_eq!(
            matfun::log(&faulty.t()),
            Err(Error::NotFinite { row: 5, column: 2 })
        );
    }
}

#[test]
fn ndarray_references() {
    fn exp_twice(a: &ArrayRef2<f64>, target: &mut ArrayRef2<f64>) -> Array2<f64> {
        Workspace::new().exp_into(a, target).unwrap();
        matfun::frechet(a, matfun::Function::Exp, a).unwrap().0
    }
    let a = Array2::from_shape_fn((9, 9), |(i, j)| entry(i, j));
    let mut target = Array2::zeros((5, 5));
    let returned = exp_twice(&a.slice(s![..;2, ..5]), &mut target);
    for e in [returned, target] {
        assert_exp::<5>(|i, j| entry(2 * i, j), |i, j| e[(i, j)]);
    }
}

#[test]
fn faer_types() {
    let (a, padded) = (Mat::from_fn(8, 8, entry), Mat::from_fn(5, 5, entry));
    let (e, small): (Mat<f64>, Mat<f64>) =
        (matfun::exp(&a).unwrap(), matfun::exp(&padded).unwrap());
    assert_exp::<8>(entry, |i, j| e[(i, j)]);
    assert_exp::<5>(entry, |i, j| small[(i, j)]);
    assert_eq!(
        [a.as_ref(), a.transpose(), a.reverse_rows()].map(|view| is_read_in_place(&view)),
        [Some(Order::ColumnMajor), Some(Order::RowMajor), None]
    );

    let mut target = Mat::zeros(8, 8);
    Workspace::new()
        .exp_into(&a.reverse_rows(), &mut target.as_mut().transpose_mut())
        .unwrap();
    assert_exp::<8>(|i, j| entry(7 - i, j), |i, j| target[(j, i)]);
    assert_eq!(matfun::exp(&Mat::<f64>::zeros(0, 0)).unwrap().nrows(), 0);
}
