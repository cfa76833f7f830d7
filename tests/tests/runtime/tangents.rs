//! tan and tanh on every route, against scalar values and the oracle's sine and cosine.

use std::f64::consts::{FRAC_PI_2, PI};

use fastrand::Rng;
use matfun::{Error, Function, Options};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::sweep::{Route, Subject, answers};
use matfun_tests::{for_each_scalar, limits, oracle};

for_each_scalar!(
    the_cosine_times_the_tangent_is_the_sine,
    tanh_of_a_huge_argument_is_the_sign,
    a_pole_at_half_the_angle_does_no_harm,
    a_pole_is_an_error
);

/// The values from every route that works in the precision of `T`.
fn values<T: Tested<Complex: Tested>>(
    function: Function,
    a: &Square,
) -> Vec<Result<Square, Error>> {
    let (subject, direction) = (Subject::Named(function), Square::identity(a.n));
    let all = answers::<T>(subject, &Options::new(), a, Some(&direction), false);
    all.into_iter()
        .filter(|(route, _)| {
            matches!(
                route,
                Route::Automatic(_) | Route::BesideDerivative("frechet")
            )
        })
        .map(|(_, answer)| answer.map(|mut results| results.remove(0)))
        .collect()
}

/// The matrix with the first eigenvalue along the vector of ones, and the second elsewhere.
fn with_eigenvalues(n: usize, along: f64, rest: f64) -> Square {
    Square::from_fn(n, |i, j| {
        (rest * f64::from(i == j) + (along - rest) / n as f64).into()
    })
}

fn the_cosine_times_the_tangent_is_the_sine<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(1);
    for family in Family::ALL {
        for (n, norm) in [(1, 1.0), (2, 1e-5), (3, 1.2), (4, 6.0), (9, 3.0), (33, 1.0)] {
            let a = family.draw::<T>(n, norm, &mut rng);
            for (function, hyperbolic) in [(Function::Tan, false), (Function::Tanh, true)] {
                let pair = oracle::blocks::cos_sin(&a, hyperbolic);
                for tangent in values::<T>(function, &a) {
                    let (cosine, tangent) = (&pair[0], tangent.unwrap());
                    let residual = cosine.product(&tangent).minus(&pair[1]).norm();
                    let size = cosine.norm() * tangent.norm();
                    let limit = limits::error::<T>(norm) * size * (1.0 + tangent.norm());
                    assert!(residual <= limit, "{function:?}, {family:?}, n = {n}");
                }
            }
        }
    }
}

fn tanh_of_a_huge_argument_is_the_sign<T: Tested<Complex: Tested>>() {
    for n in [2, 4, 16] {
        for size in [64.0, 1e3, 1e6, 1e12, T::LARGEST / 64.0] {
            let a = with_eigenvalues(n, size, -0.5 * size);
            for found in values::<T>(Function::Tanh, &a) {
                let error = found.unwrap().error_from(&with_eigenvalues(n, 1.0, -1.0));
                assert!(
                    error < limits::structured_error::<T>(0.0),
                    "{size:e}: {error:e}"
                );
            }
        }
    }
}

fn a_pole_at_half_the_angle_does_no_harm<T: Tested<Complex: Tested>>() {
    for angle in [PI, 2.0 * PI, 8.0 * PI, 64.0 * PI] {
        // The second block makes the cosine grow, so that the tangent itself is doubled.
        let a = Square::real([
            [0.0, angle, 0.0, 0.0],
            [angle, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, 300.0],
            [0.0, 0.0, -300.0, 0.0],
        ]);
        let a = a.rounded::<T>();
        let exact = a.map(|i, _, z| Entry::from(if i < 2 { z.re.tan() } else { z.re.tanh() }));
        for found in values::<T>(Function::Tan, &a) {
            let error = found.unwrap().error_from(&exact);
            assert!(error < limits::error::<T>(300.0), "{angle}: {error:e}");
        }
    }
}

fn a_pole_is_an_error<T: Tested<Complex: Tested>>() {
    for pole in [FRAC_PI_2, -3.0 * FRAC_PI_2, 101.0 * FRAC_PI_2] {
        let cases = [
            (Function::Tan, Square::real([[pole]])),
            (Function::Tan, Square::real([[pole, 1.0], [0.0, 0.25]])),
            (Function::Tan, with_eigenvalues(16, pole, 0.0)),
            (Function::Tanh, Square::real([[0.0, pole], [-pole, 0.0]])),
        ];
        for (function, a) in cases {
            for found in values::<T>(function, &a) {
                assert_eq!(
                    found,
                    Err(Error::Pole),
                    "{function:?} at {pole}, n = {}",
                    a.n
                );
            }
        }
    }
}

#[test]
fn the_derivative_along_the_argument_has_a_closed_form() {
    let mut rng = Rng::with_seed(2);
    for (function, sign) in [(Function::Tan, 1.0), (Function::Tanh, -1.0)] {
        for (n, norm) in [(2, 0.01), (3, 1.0), (12, 1.4)] {
            let a = Family::Dense.draw::<f64>(n, norm, &mut rng);
            let t = values::<f64>(function, &a).remove(0).unwrap();
            let exact = t.product(&t).times(sign).shifted(1.0.into()).product(&a);
            let subject = Subject::Named(function);
            for (route, answer) in answers::<f64>(subject, &Options::new(), &a, Some(&a), false) {
                if let Route::Derivative(_) = route {
                    let error = answer.unwrap()[0].error_from(&exact);
                    assert!(error < limits::derivative_error::<f64>(norm), "{error:e}");
                }
            }
        }
    }
}
