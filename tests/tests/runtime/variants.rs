//! The optional forms of the published methods, and the complex step.

use std::f64::consts::PI;

use fastrand::Rng;
use matfun::{Error, Function, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::published::{SPLITTINGS, Subject};
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

for_each_scalar!(each_splitting_meets_the_tolerance);

fn each_splitting_meets_the_tolerance<T: Tested<Complex: Tested>>() {
    let (mut rng, n, tolerance) = (Rng::with_seed(1), 6, 1e-4);
    let oscillators = Square::from_fn(n, |i, j| match i.abs_diff(j) == n / 2 {
        true if i < j => 1.0.into(),
        true => (-25.0 * (j * j) as f64).into(),
        false => 0.0.into(),
    });
    for (method, d) in [
        (
            Method::SplitDiagonal,
            Family::Diagonal.draw::<T>(n, 10.0, &mut rng),
        ),
        (Method::SplitDiagonal, Square::identity(n).times(-10.0)),
        (Method::SplitOscillators, oscillators),
    ] {
        let b = Family::Dense.draw::<T>(n, 0.1, &mut rng);
        let a = d.map(|i, j, z| z + b.at(i, j)).rounded::<T>();
        let exact = oracle::exp(&a);
        for name in SPLITTINGS {
            let options = Options::new().variant(method, name).tolerance(tolerance);
            let (results, report) = Subject::Exp.run::<T>(options, &a, Order::RowMajor).unwrap();
            let error = results[0].error_from(&exact);
            assert!(report.scheme().ends_with(name), "{report}");
            assert!(
                error < limits::error_at_tolerance::<T>(10.0, tolerance),
                "{method:?}, {report}: {error:e}"
            );
        }
    }
}

#[test]
fn a_splitting_that_cannot_meet_the_tolerance_is_refused() {
    let strang = Options::new().variant(Method::SplitDiagonal, "strang");
    let is_refused =
        |outcome| matches!(outcome, Err(Error::Parameter(why)) if why.contains("cannot meet"));
    assert!(is_refused(strang.exp(&[[1.0, 0.1], [0.1, -2.0]])));
    assert!(is_refused(
        strang.tolerance(1e-3).exp(&[[1.0, 9.0], [9.0, -2.0]])
    ));
}

#[test]
fn a_name_that_the_method_lacks_is_refused() {
    let is_refused =
        |error| matches!(error, Some(Error::Parameter(why)) if why.contains("variant"));
    for (method, name) in [
        (Method::PadeExp, "even"),
        (Method::SplitDiagonal, ""),
        (Method::TaylorAction, "preprocessed"),
    ] {
        let options = Options::new().variant(method, name);
        assert!(is_refused(options.exp(&[[1.0]]).err()));
        assert!(is_refused(options.exp_action(&[[1.0]], 1.0, &[1.0]).err()));
    }
    let step = Options::new().variant(Method::ComplexStep, "even");
    assert!(is_refused(
        step.frechet(&[[1.0]], Function::Exp, &[[1.0]]).err()
    ));
    assert!(step.method(Method::PadeExp).exp(&[[1.0]]).is_ok());
}

#[test]
fn preprocessing_saves_the_scaling_of_a_shifted_and_graded_matrix() {
    let graded = Square::real([[0.5, 1e6, 0.0], [1e-6, -0.5, 1e6], [0.0, -1e-6, 0.25]]);
    for (subject, method, shift) in [
        (Subject::Exp, Method::PadeExp, -300.0),
        (Subject::Exp, Method::TaylorExp, 300.0),
        (Subject::Exp, Method::HermiteExp, 40.0),
        (Subject::Cos, Method::PadeCosSin, 11.0 * PI),
        (Subject::Sin, Method::PadeCosSin, -11.0 * PI),
    ] {
        let a = graded.shifted(shift.into());
        for order in [Order::RowMajor, Order::ColumnMajor] {
            let options = Options::new().variant(method, "preprocessed");
            let (results, report) = subject.run::<f64>(options, &a, order).unwrap();
            let error = subject.oracle(&a)[0].error_of(&results[0]);
            assert!(
                report.squarings() <= 1 && error < limits::error::<f64>(shift.abs()),
                "{report}: {error:e}"
            );
        }
    }
}

#[test]
fn preprocessing_is_dropped_where_it_loses_the_result() {
    let options = Options::new().variant(Method::PadeExp, "preprocessed");
    // The shifted exponential overflows, and the balanced chain is cut at too low a degree.
    let chain = Square::from_fn(30, |i, j| (1e4 * f64::from(j == i + 1)).into());
    for a in [Square::real([[0.0, 1.0], [0.0, -2000.0]]), chain] {
        let (results, report) = Subject::Exp
            .run::<f64>(options, &a, Order::RowMajor)
            .unwrap();
        assert!(
            report.squarings() > 0
                && results[0].error_from(&oracle::exp(&a)) < limits::error::<f64>(1e4)
        );
    }
}

#[test]
fn the_complex_step_matches_the_oracle_at_any_size_of_direction() {
    let (rng, options) = (
        &mut Rng::with_seed(2),
        Options::new().method(Method::ComplexStep),
    );
    for (family, norm) in Family::ALL
        .into_iter()
        .zip([0.0, 1e-9, 0.3, 5.0, 20.0].into_iter().cycle())
    {
        let (a, e) = (
            family.draw::<f64>(4, norm, rng),
            Family::Dense.draw::<f64>(4, 1.0, rng),
        );
        for (function, subject) in [
            (Function::Exp, Subject::Exp),
            (Function::Cos, Subject::Cos),
            (Function::Sin, Subject::Sin),
        ] {
            let exact =
                oracle::blocks::frechet(&a, &e, &|x| subject.oracle(x).swap_remove(0).value);
            for size in [2_f64.powi(-900), 1.0, 2_f64.powi(900)] {
                let (a, e) = (
                    a.to_matrix::<f64>(Order::RowMajor),
                    e.times(size).to_matrix(Order::ColumnMajor),
                );
                let (value, slope) = options.frechet(&a, function, &e).unwrap();
                let found = [
                    Square::from_matrix(&value),
                    Square::from_matrix(&slope).times(size.recip()),
                ];
                for (found, exact) in found.iter().zip(&exact) {
                    let (error, limit) = (
                        found.minus(exact).norm(),
                        limits::error_of_published_method::<f64>(norm),
                    );
                    assert!(
                        error <= limit * exact.norm(),
                        "{function:?}, {family:?}: {error:e}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_complex_step_refuses_what_it_cannot_do() {
    let (options, one) = (Options::new().method(Method::ComplexStep), [[1.0]]);
    let complex = [[matfun::Complex::from(1.0)]];
    assert!(matches!(
        options.frechet(&complex, Function::Exp, &complex),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        options.frechet(&one, Function::Log, &one),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(options.exp(&one), Err(Error::Parameter(_))));
    assert!(
        options
            .frechet_batch(1, &[1.0], Function::Exp, &[1.0], &mut [0.0], &mut [0.0])
            .is_err()
    );
    assert_eq!(
        options.frechet(&[[-700.0]], Function::Exp, &one),
        Err(Error::PrecisionLost)
    );
    assert_eq!(
        options.frechet(&[[100.0_f32]], Function::Exp, &[[1.0]]),
        Err(Error::Overflow)
    );
    assert_eq!(
        options.frechet(&one, Function::Exp, &[[f64::NAN]]),
        Err(Error::NotFinite { row: 0, column: 0 })
    );
}
