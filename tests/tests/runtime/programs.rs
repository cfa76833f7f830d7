//! Schemes of a caller, in tables and alone, that are long, have constant terms, solve, or repeat a stage.

use fastrand::Rng;
use matfun::tables::{Ladders, Rung, Scheme, Step, Tables};
use matfun::{Complex, Error, Function, Options, Order};
use matfun_tests::check::Call;
use matfun_tests::families::Family;
use matfun_tests::square::{Square, Tested};
use matfun_tests::sweep::{Route, Subject, answers};
use matfun_tests::{for_each_scalar, function, limits, oracle};

const SQUARE: Step<f64> = Step::new(&[0.0, 1.0], &[0.0, 1.0]);
/// θ of Taylor's polynomial of degree 18 (Al-Mohy and Higham 2011).
const TAYLOR_THETA: f64 = 1.09;

/// The list of this length with a constant term and one other weight.
fn list(length: usize, constant: f64, (term, weight): (usize, f64)) -> &'static [f64] {
    let mut list = vec![0.0; length];
    (list[0], list[term]) = (constant, weight);
    list.leak()
}

/// exp(scale·X) − I by Horner's rule at degree 18, after the square that every rung starts with.
fn horner(scale: f64) -> Scheme<f64> {
    let (mut steps, mut last) = (vec![SQUARE], (1, scale / 18.0));
    for degree in (1..18).rev() {
        let length = steps.len() + 2;
        let left = list(length, 0.0, (1, scale / f64::from(degree)));
        steps.push(Step::new(left, list(length, 1.0, last)));
        last = (length, 1.0);
    }
    let output = list(steps.len() + 2, 0.0, last);
    Scheme::new(steps.leak(), vec![output].leak())
}

/// The Padé approximant of degree 3, less I: (V − U)⁻¹·2U for its even part V and its odd part U.
fn pade() -> Scheme<f64> {
    const STEPS: [Step<f64>; 3] = [
        SQUARE,
        Step::new(&[0.0, 1.0, 0.0], &[60.0, 0.0, 1.0]),
        Step::solve(&[120.0, 0.0, 12.0, -1.0], &[0.0, 0.0, 0.0, 2.0]),
    ];
    Scheme::new(&STEPS, &[&[0.0, 0.0, 0.0, 0.0, 1.0]])
}

/// E ← E² + 2E, which doubles the argument of exp − I.
fn doubling(times: u32) -> &'static Scheme<f64> {
    Box::leak(Box::new(
        Scheme::new(&[SQUARE], &[&[0.0, 2.0, 1.0]]).repeated(times),
    ))
}

fn options(scheme: Scheme<f64>, theta: f64, order: u32) -> Options {
    let rungs = vec![Rung::new("custom", scheme, theta, theta / 2.0, order)].leak();
    let double = Ladders::EMPTY.with_exp(rungs);
    let tables = Tables::new(f64::EPSILON / 2.0, Ladders::EMPTY, double);
    Options::new().tables(Box::leak(Box::new(tables)))
}

fn programs() -> [Options; 3] {
    [
        options(horner(1.0), TAYLOR_THETA, 18),
        options(pade(), 1.4e-2, 6),
        options(horner(0.25).then(doubling(2)), 4.0 * TAYLOR_THETA, 18),
    ]
}

#[test]
fn any_program_gives_the_exponential_on_every_route() {
    let mut rng = Rng::with_seed(1);
    for (index, options) in programs().iter().enumerate() {
        for family in Family::ALL {
            for (n, norm) in [
                (1, 0.7),
                (2, 1e-3),
                (3, 9.0),
                (4, 1.0),
                (8, 3.0),
                (13, 20.0),
            ] {
                let (function, limit) = (function::Function::Exp, limits::error::<f64>(norm));
                let a = &family.draw::<f64>(n, norm, &mut rng);
                let call = Call {
                    function,
                    options,
                    a,
                };
                call.assert_close::<f64>(&oracle::exp(a), limit, (index, family));
                let a = &family.draw::<Complex<f64>>(n, norm, &mut rng);
                let call = Call {
                    function,
                    options,
                    a,
                };
                call.assert_close::<Complex<f64>>(&oracle::exp(a), limit, (index, family));
            }
        }
    }
}

#[test]
fn any_program_gives_the_derivative() {
    let mut rng = Rng::with_seed(2);
    for options in programs() {
        for n in [2, 5, 11] {
            let [a, e] = [(); 2].map(|()| Family::Dense.draw::<f64>(n, 3.0, &mut rng));
            let [_, exact] = oracle::blocks::frechet(&a, &e, &oracle::exp);
            let [a, e] = [a, e].map(|x| x.to_matrix::<f64>(Order::RowMajor));
            let (_, slope) = options.frechet(&a, Function::Exp, &e).unwrap();
            let error = Square::from_matrix(&slope).error_from(&exact);
            assert!(error < limits::derivative_error::<f64>(3.0), "{error:e}");
        }
    }
}

#[test]
fn the_report_counts_every_stage() {
    let (a, mut result) = ([[0.0, 4.0], [-4.0, 0.0]], [[0.0; 2]; 2]);
    let report = programs()[2].workspace().exp_into(&a, &mut result).unwrap();
    assert_eq!((report.squarings(), report.products()), (0, 18 + 2));
}

#[test]
fn a_malformed_program_is_refused() {
    static ENDLESS: Scheme<f64> = Scheme::new(&[SQUARE], &[&[0.0, 1.0, 0.0]]).then(&ENDLESS);
    const SHORT_FACTOR: [Step<f64>; 2] = [SQUARE, SQUARE];
    let malformed = [
        ENDLESS,
        pade().then(doubling(0)),
        pade().then(doubling(u32::MAX)),
        Scheme::new(&[], &[&[0.0, 1.0]]),
        Scheme::new(&[SQUARE], &[]),
        Scheme::new(&[SQUARE], &[&[0.0, 1.0]]),
        Scheme::new(&[SQUARE], &[&[0.0, 1.0, f64::NAN]]),
        Scheme::new(&SHORT_FACTOR, &[&[0.0, 1.0, 0.5, 0.0]]),
    ];
    for (index, scheme) in malformed.into_iter().enumerate() {
        let outcome = options(scheme, 1.0, 2).exp(&[[0.0, 1.0], [1.0, 0.0]]);
        assert_eq!(outcome, Err(Error::Tables), "{index}");
    }
}

for_each_scalar!(a_scheme_is_a_function_on_every_route);

fn a_scheme_is_a_function_on_every_route<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(3);
    for scheme in [horner(1.0), horner(0.25).then(doubling(2))] {
        let subject = Subject::Named(Function::Scheme(Box::leak(Box::new(scheme))));
        for family in Family::ALL {
            for n in [1, 3, 4, 9, 33] {
                let a = family.draw::<T>(n, 1.0, &mut rng);
                let (value, slope) = (oracle::expm1(&a), oracle::exp(&a).product(&a));
                for (route, answer) in answers::<T>(subject, &Options::new(), &a, Some(&a), false) {
                    let exact = if let Route::Derivative(_) = route {
                        &slope
                    } else {
                        &value
                    };
                    let error = answer.unwrap()[0].error_from(exact);
                    assert!(
                        error <= limits::derivative_error::<T>(1.0),
                        "{family:?}, n = {n}, {route:?}: {error:e}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_scheme_alone_takes_any_finite_matrix_and_reports_its_faults() {
    const LINEAR: Scheme<f64> = Scheme::new(&[], &[&[1.0, 0.5]]);
    const INVERSE: Scheme<f64> = Scheme::new(
        &[Step::solve(&[0.0, 1.0], &[1.0, 0.0])],
        &[&[0.0, 0.0, 1.0]],
    );
    const SHORT: Scheme<f64> = Scheme::new(&[SQUARE], &[&[0.0, 1.0]]);
    let of = |a: [[f64; 2]; 2], scheme| matfun::evaluate(&a, Function::Scheme(scheme));
    assert_eq!(
        of([[0.0, 1e300], [4.0, 2.0]], &LINEAR),
        Ok([[1.0, 5e299], [2.0, 2.0]])
    );
    assert_eq!(
        of([[0.0, 2.0], [4.0, 0.0]], &INVERSE),
        Ok([[0.0, 0.25], [0.5, 0.0]])
    );
    assert_eq!(of([[1.0; 2]; 2], &INVERSE), Err(Error::Overflow));
    assert_eq!(of([[1e10; 2]; 2], doubling(9)), Err(Error::Overflow));
    assert!(matches!(
        of([[1.0; 2]; 2], &SHORT),
        Err(Error::Parameter(_))
    ));
}
