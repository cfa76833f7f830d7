//! Bad input gives an error that names the cause, on every route.

use fastrand::Rng;
use matfun::{Error, Matrix, Options, Order, View, ViewMut, Workspace};
use matfun_tests::check::Call;
use matfun_tests::families::Family;
use matfun_tests::for_each_scalar;
use matfun_tests::function::Function;
use matfun_tests::square::{Entry, Square, Tested};

for_each_scalar!(
    a_bad_entry_is_located,
    overflow_is_reported,
    bad_tolerances_are_refused,
    extreme_entries_never_give_nan
);

const SIZES: [usize; 8] = [1, 2, 3, 4, 8, 9, 33, 170];

fn assert_refused<T: Tested>(options: &Options, a: &Square, is_expected: impl Fn(&Error) -> bool) {
    for &function in Function::ALL {
        for (route, answer) in (Call {
            function,
            options,
            a,
        })
        .answers::<T>()
        {
            let error = answer.err();
            assert!(
                error.as_ref().is_some_and(&is_expected),
                "{function:?}, n = {}, {route}: {error:?}",
                a.n
            );
        }
    }
}

fn a_bad_entry_is_located<T: Tested>() {
    let mut rng = Rng::with_seed(8);
    let mut values = vec![
        f64::NAN.into(),
        f64::INFINITY.into(),
        f64::NEG_INFINITY.into(),
    ];
    values.extend(T::IS_COMPLEX.then_some(Entry::new(1.0, f64::NAN)));
    for n in SIZES {
        for family in [Family::Dense, Family::Upper, Family::Diagonal] {
            for &value in &values {
                let place = (rng.usize(..n), rng.usize(..n));
                let a = family
                    .draw::<T>(n, 1.0, &mut rng)
                    .map(|i, j, z| if (i, j) == place { value } else { z });
                let is_located = |error: &Error| matches!(*error, Error::NotFinite { row, column } if (row, column) == place);
                assert_refused::<T>(&Options::new(), &a, is_located);
            }
        }
    }
}

fn overflow_is_reported<T: Tested>() {
    let is_overflow = |error: &Error| matches!(error, Error::Overflow);
    for n in SIZES {
        let ones = Square::from_fn(n, |_, _| 1.0.into());
        let just_over = Square::identity(n).times(T::LARGEST.ln() + 0.5);
        for a in [just_over, ones.with_norm(1e3), ones.times(T::LARGEST)] {
            assert_refused::<T>(&Options::new(), &a, is_overflow);
        }
    }
}

fn bad_tolerances_are_refused<T: Tested>() {
    for tolerance in [0.0, -1e-8, f64::NAN, f64::INFINITY] {
        for n in [2, 33] {
            let options = Options::new().tolerance(tolerance);
            assert_refused::<T>(&options, &Square::identity(n), |error| {
                matches!(error, Error::Tolerance { .. })
            });
        }
    }
}

fn extreme_entries_never_give_nan<T: Tested>() {
    let mut rng = Rng::with_seed(9);
    let subnormal = T::SMALLEST_NORMAL * T::UNIT_ROUNDOFF * 4.0;
    let sizes = [
        0.0,
        0.0,
        0.0,
        subnormal,
        T::SMALLEST_NORMAL,
        1.0,
        700.0,
        T::LARGEST.sqrt(),
        T::LARGEST,
    ];
    for n in [1, 2, 3, 4, 9].repeat(60) {
        let palette = [0; 3].map(|_| sizes[rng.usize(..sizes.len())]);
        let mut part = || palette[rng.usize(..3)] * if rng.bool() { 1.0 } else { -1.0 };
        let a = Square::from_fn(n, |_, _| Entry::new(part(), part())).rounded::<T>();
        for &function in Function::ALL {
            for (route, answer) in (Call {
                function,
                options: &Options::new(),
                a: &a,
            })
            .answers::<T>()
            {
                let is_sound = match &answer {
                    Ok(result) => result.entries.iter().all(|entry| entry.is_finite()),
                    Err(Error::PrecisionLost) => palette.iter().any(|&size| size > 1e18),
                    Err(error) => matches!(error, Error::Overflow),
                };
                assert!(is_sound, "{function:?} of {a:?}, {route}: {answer:?}");
            }
        }
    }
}

#[test]
fn shapes_must_fit() {
    for (rows, columns) in [(2, 3), (0, 1), (40, 1)] {
        let error = matfun::exp(&Matrix::<f64>::zeros(rows, columns)).unwrap_err();
        assert!(
            matches!(error, Error::NotSquare { rows: r, columns: c } if (r, c) == (rows, columns))
        );
        assert!(error.to_string().contains("square"), "{error}");
    }
    for (rows, columns) in [(2, 2), (3, 4), (9, 1)] {
        let outcome = Workspace::<f64>::new()
            .exp_into(&Matrix::zeros(3, 3), &mut Matrix::zeros(rows, columns));
        assert!(matches!(outcome, Err(Error::Shape { .. })), "{outcome:?}");
    }
}

#[test]
fn lengths_must_fit() {
    // The last product wraps round to 4.
    for (rows, columns) in [(1, 3), (2, 3), (usize::MAX / 2 + 3, 2)] {
        let mut entries = [0.0; 4];
        let errors = [
            Matrix::new(rows, columns, Order::RowMajor, entries.to_vec()).err(),
            View::new(rows, columns, Order::ColumnMajor, &entries).err(),
            ViewMut::new(rows, columns, Order::RowMajor, &mut entries).err(),
        ];
        assert!(
            errors
                .iter()
                .all(|error| matches!(error, Some(Error::Length { .. }))),
            "{errors:?}"
        );
    }
}
