//! Leja–Hermite interpolation against Caliari, Kandolf and Zivcovich (2018), and against exp.

use super::{PRECISION, assert_printed, assert_row, bits};
use crate::published::{Interpolant, PointAxis, Request, leja, table_entry};
use rug::{Complex, Float};

/// Newton's form with the complex divided differences restored.
fn evaluate(found: &Interpolant, unit: &Complex, x: &Complex) -> Complex {
    let (mut sum, mut basis) = (Complex::new(PRECISION), Complex::with_val(PRECISION, 1));
    for (k, &point) in found.points.iter().enumerate() {
        let mut difference = Complex::with_val(PRECISION, &found.differences[k]);
        if unit.real().is_zero() && point > 0.0 {
            difference += unit.clone() * point * &found.differences[k + 1];
        }
        sum += difference * &basis;
        basis *= x.clone() - unit.clone() * point;
    }
    sum
}

fn checked(axis: PointAxis, exponent: u32) -> Vec<Interpolant> {
    let unit = Complex::with_val(
        PRECISION,
        if axis == PointAxis::Real {
            (1, 0)
        } else {
            (0, 1)
        },
    );
    let derive = |degree| {
        let request = Request {
            degree,
            order: None,
            parameter: None,
            tolerance: &bits(exponent),
        };
        leja::derive(axis, &request).unwrap()
    };
    let table: Vec<_> = (5..=55).step_by(5).map(derive).collect();
    for found in &table {
        let error = |x: Complex| -> Float {
            (evaluate(found, &unit, &x) / x.exp())
                .ln()
                .abs()
                .into_real_imag()
                .0
        };
        assert_eq!(
            found.points.iter().filter(|z| **z == 0.0).count(),
            found.contact + 1
        );
        assert!(
            found
                .points
                .iter()
                .all(|&point| error(unit.clone() * point) < 1e-100)
        );
        for direction in [(1, 0), (-1, 0), (0, 1)] {
            let x = Complex::with_val(PRECISION, direction) * found.theta.lower();
            assert!(error(x) << exponent <= *found.theta.lower());
        }
    }
    table
}

#[test]
fn real_points_agree_with_print() {
    let table = checked(PointAxis::Real, 53);
    assert_row(
        0..,
        "2.4e-3 1.4e-1 6.4e-1 1.4 2.4 3.5 4.8 6.1 7.4 8.64 9.9",
        |k| table[k].theta.to_f64(),
    );
    let contacts: Vec<_> = table.iter().map(|found| found.contact).collect();
    assert_eq!(contacts, [5, 10, 15, 20, 19, 30, 29, 29, 41, 41, 55]);
    for (order, printed) in [(0, "8.78"), (37, "8.84")] {
        assert_printed(
            table_entry("exp-leja", 50, Some(order), &bits(53))
                .unwrap()
                .theta
                .lower(),
            printed,
        );
    }
}

#[test]
fn conjugate_points_agree_with_print() {
    let table = checked(PointAxis::Imaginary, 53);
    assert_row(
        0..,
        "2.4e-3 1.3e-1 5.9e-1 1.4 2.3 3.5 4.5 5.6 7.1 8.17 9.9",
        |k| table[k].theta.to_f64(),
    );
    let contacts: Vec<_> = table.iter().map(|found| found.contact).collect();
    assert_eq!(contacts, [5, 6, 11, 20, 19, 30, 29, 30, 41, 42, 55]);
    // Degree 15 is printed as 5.2e-1, which is safe but short of the fixed point.
    assert_row(
        (5..).step_by(5),
        "1.9e-3 1.2e-1 5.338e-1 1.2 2.0 3.0 4.0 5.1 6.1 7.3 8.4",
        |degree| {
            table_entry("exp-leja-complex", degree, Some(degree % 2), &bits(53))
                .unwrap()
                .theta
                .to_f64()
        },
    );
}

#[test]
fn the_extreme_tolerances_keep_their_promise() {
    for (axis, exponent) in [(PointAxis::Real, 8), (PointAxis::Imaginary, 113)] {
        assert!(checked(axis, exponent).is_sorted_by_key(|found| found.theta.to_f64()));
    }
}
