//! The named iterations for the sign and for roots.

use fastrand::Rng;
use matfun::{Error, Function, Matrix, Method, Options};
use matfun_tests::families::Family;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::{assert_close, matrix};

for_each_scalar!(
    schur_newton_undoes_the_exponential,
    the_iterations_find_the_sign
);

const NEWTON: Options = Options::new().method(Method::NewtonSign);
const SCHUR_NEWTON: Options = Options::new().method(Method::SchurNewton);

fn pade(degrees: &str) -> Options {
    Options::new().variant(Method::PadeSign, degrees)
}

fn by<T: Tested>(options: Options, a: &Square, function: Function) -> Result<Square, Error> {
    (options.evaluate(&matrix::<T>(a), function)).map(|x| Square::from_matrix(&x))
}

fn schur_newton_undoes_the_exponential<T: Tested>() {
    let mut rng = Rng::with_seed(1);
    for family in Family::ALL {
        for (n, norm) in [(1, 2.0), (3, 1e-3), (8, 3.0)] {
            let x = family.draw::<T>(n, norm, &mut rng);
            for degree in [1.0, -1.0, 2.0, -4.0, 3.0, -3.0, 12.0, 365.0] {
                let found = by::<T>(
                    SCHUR_NEWTON,
                    &oracle::exp(&x),
                    Function::Power(1.0 / degree),
                );
                // Up to four spare roots are undone by squarings.
                let limit = 16.0 * limits::inverse_error::<T>(n, 3.0);
                assert_close(
                    found,
                    &oracle::exp(&x.times(1.0 / degree)),
                    limit,
                    (family, degree),
                );
            }
        }
    }
}

/// With V = exp(X), the sign of V·D·V⁻¹ is V·sign(D)·V⁻¹.
fn the_iterations_find_the_sign<T: Tested>() {
    let mut rng = Rng::with_seed(2);
    for family in Family::ALL {
        let x = family.draw::<T>(6, 0.5, &mut rng);
        let [v, inverse] = [1.0, -1.0].map(|sign| oracle::exp(&x.times(sign)));
        let with = |values: [f64; 6]| {
            let diagonal = Square::from_fn(6, |i, j| (values[i] * f64::from(i == j)).into());
            v.product(&diagonal).product(&inverse)
        };
        let (wide, near) = (
            [-3.0, 0.5, 9.0, -0.7, 2.0, 1.0],
            [-1.1, 0.9, 1.0, -0.9, 1.1, 1.0],
        );
        let (exact, limit) = (
            with(wide.map(f64::signum)),
            limits::inverse_error::<T>(6, 3.0),
        );
        assert_close(
            by::<T>(NEWTON, &with(wide), Function::Sign),
            &exact,
            limit,
            family,
        );
        for (values, all) in [(wide, "0-1 1-1 1-2 2-2"), (near, "1-0 2-0 2-1 4-4")] {
            for degrees in all.split(' ') {
                let found = by::<T>(pade(degrees), &with(values), Function::Sign);
                assert_close(found, &exact, 16.0 * limit, (family, degrees));
            }
        }
    }
}

#[test]
fn the_iterations_name_the_cause_of_a_refusal() {
    let turn = [[0.0, 2.0], [-1.0, 0.0]];
    for options in [NEWTON, pade("1-1"), pade("0-1")] {
        assert_eq!(options.sign(&turn), Err(Error::ImaginaryEigenvalue));
        assert_eq!(options.sign(&[[1.0; 2]; 2]), Err(Error::Singular));
        assert!(options.sign(&Matrix::<f64>::zeros(0, 0)).is_ok());
        assert!(matches!(options.log(&turn), Err(Error::Parameter(_))));
    }
    for degrees in ["1-0", "0-2", "0-0", "5-5", "halley"] {
        assert!(matches!(
            pade(degrees).sign(&[[3.0]]),
            Err(Error::Parameter(_))
        ));
    }
    assert!(SCHUR_NEWTON.root(&Matrix::<f64>::zeros(0, 0), 3).is_ok());
    assert_eq!(
        SCHUR_NEWTON.root(&[[-1.0]], 3),
        Err(Error::NegativeEigenvalue)
    );
    assert_eq!(SCHUR_NEWTON.root(&[[0.0]], 3), Err(Error::Singular));
    assert!(matches!(
        SCHUR_NEWTON.power(&[[2.0]], 0.3),
        Err(Error::Parameter(_))
    ));
}

/// Its sign is I, and its inverse has entries of 10²⁷.
#[test]
fn a_matrix_far_from_normal_gets_its_sign_or_an_error() {
    let entry = |i: usize, j: usize| {
        f64::from(i == j) - 1.9 * f64::from(i == j + 1) - 0.1 * f64::from(j == i + 1)
    };
    let a = Square::from_fn(100, |i, j| entry(i, j).into());
    for options in [NEWTON, pade("1-1")] {
        let error =
            by::<f64>(options, &a, Function::Sign).map(|x| x.error_from(&Square::identity(100)));
        assert!(
            error.is_err() || error.is_ok_and(|error| error < 0.1),
            "{error:?}"
        );
    }
}
