//! Bad input gives an error that names the cause, on every route.

use matfun::{Error, Matrix, Options};
use matfun_tests::for_each_scalar;
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Square, Tested};

use super::every_function;

for_each_scalar!(bad_input);

fn bad_input<T: Tested<Complex: Tested>>() {
    let refused = |function: Relative, a: &Square, error: Error| {
        for (route, answer) in function.answers::<T>(&Options::new(), a) {
            assert_eq!(answer, Err(error), "{function:?}, n = {}, {route}", a.n);
        }
    };
    for n in [2, 3, 9] {
        let ones = Square::from_fn(n, |_, _| 1.0.into());
        let with = |value: f64| ones.map(|i, j, z| if (i, j) == (1, 0) { value.into() } else { z });
        for function in every_function() {
            refused(
                function,
                &with(f64::INFINITY),
                Error::NotFinite { row: 1, column: 0 },
            );
        }
        for size in [1e3, T::LARGEST] {
            for function in [
                Relative::Cosh,
                Relative::Sinh,
                Relative::SinhCosh,
                Relative::Phi(1),
            ] {
                refused(function, &ones.times(size), Error::Overflow);
            }
        }
        refused(Relative::Wave(1e4), &ones.times(-1.0), Error::Overflow);
        refused(
            Relative::Wave(f64::NAN),
            &ones,
            Error::Parameter("the time must be finite"),
        );
        refused(
            Relative::Unitary(None),
            &with(1.001),
            Error::NotHermitian { row: 1, column: 0 },
        );
        refused(
            Relative::Unitary(Some((-0.1, 0.1))),
            &ones.times(5.0),
            Error::Spectrum,
        );
    }
    let (wide, square) = (Matrix::<T>::zeros(2, 3), Matrix::<T>::zeros(2, 2));
    let not_square = Some(Error::NotSquare {
        rows: 2,
        columns: 3,
    });
    assert_eq!(matfun::sin_cos(&wide).err(), not_square);
    assert_eq!(matfun::phi::<_, 2>(&wide).err(), not_square);
    assert_eq!(matfun::unitary(&wide, None).err(), not_square);
    assert!(matches!(
        matfun::unitary(&square, Some(1.0..=0.0)),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        matfun::phi::<_, 12>(&square),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        matfun::phi::<_, 0>(&square),
        Err(Error::Parameter(_))
    ));
}
