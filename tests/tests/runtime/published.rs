//! The published methods against the oracle, and against the product counts that their authors state.

use fastrand::Rng;
use matfun::{Complex, Error, Method, Options, Order, Report};
use matfun_tests::families::Family;
use matfun_tests::published::{METHODS, Subject};
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits};

for_each_scalar!(every_method_matches_the_oracle, bad_input);

fn every_method_matches_the_oracle<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(1);
    let sweep = (-30..13).map(|step| (Family::Hermitian, 2, (f64::from(step) / 2.0).exp2()));
    let others = [
        (Family::Dense, 0, 1.0),
        (Family::Dense, 1, 20.0),
        (Family::Dense, 3, 0.0),
        (Family::Dense, 9, 30.0),
    ];
    let families = Family::ALL.map(|family| (family, 3, 12.0));
    for (family, n, norm) in sweep.chain(others).chain(families) {
        let a = family.draw::<T>(n, norm, &mut rng);
        for group in METHODS.chunk_by(|first, second| first.0 == second.0) {
            let subject = group[0].0;
            if subject == Subject::Unitary && !matches!(family, Family::Hermitian) {
                continue;
            }
            let oracle = subject.oracle(&a);
            for &(_, method) in group {
                let order = if rng.bool() {
                    Order::RowMajor
                } else {
                    Order::ColumnMajor
                };
                let (results, _) = subject
                    .run::<T>(method.with(Options::new()), &a, order)
                    .unwrap();
                for (index, (result, exact)) in results.iter().zip(&oracle).enumerate() {
                    let error = result.minus(&exact.value).norm();
                    // The published sines promise an absolute error, and φ₀ is formed from φ₁.
                    let scale = match subject {
                        Subject::Sin => exact.scale.max(1.0),
                        Subject::Phi => {
                            exact
                                .scale
                                .max(if index == 0 { oracle[1].scale } else { 0.0 })
                        }
                        _ => exact.scale,
                    };
                    let limit = limits::error_of_published_method::<T>(norm) * scale;
                    assert!(
                        error <= limit,
                        "{subject:?} by {method:?}, {family:?} at {norm}: {error:e} over {limit:e}"
                    );
                }
            }
        }
    }
}

#[test]
fn pairs_batches_and_bounds_take_a_method_too() {
    let h = Family::Hermitian
        .draw::<f64>(3, 9.0, &mut Rng::with_seed(2))
        .shifted(40.0.into());
    for (function, method) in [
        (Relative::SinCos, Method::PadeCosSin),
        (Relative::SinCos, Method::JointCosSin),
        (Relative::Wave(-0.7), Method::JointCosSin),
        (Relative::Wave(3.0), Method::TaylorWave),
        (Relative::Phi(10), Method::PadePhi),
        (
            Relative::Unitary(Some((31.0, 49.0))),
            Method::ChebyshevUnitary,
        ),
    ] {
        let exact = function.oracle(&h);
        for (route, answer) in function.answers::<f64>(&Options::new().method(method), &h) {
            for (result, exact) in answer.unwrap().iter().zip(&exact) {
                let error = result.error_from(&exact.value);
                assert!(
                    error < limits::error_of_published_method::<f64>(49.0),
                    "{method:?}, {route}: {error:e}"
                );
            }
        }
    }
}

fn report(subject: Subject, method: Method, a: &Square) -> Report {
    subject
        .run::<Entry>(Options::new().method(method), a, Order::RowMajor)
        .unwrap()
        .1
}

/// The products for a Hermitian matrix whose powers have the norms of powers of `norm`.
fn products(subject: Subject, method: Method, norm: f64) -> u32 {
    let corner = Complex::from_polar(norm, 1.0);
    let a = Square::from_fn(2, |i, j| {
        [[0.0.into(), corner], [corner.conj(), 0.0.into()]][i][j]
    });
    report(subject, method, &a).products()
}

/// Bader, Blanes and Casas 2019, Table 3, each degree at a norm just under its θ.
#[test]
fn taylor_polynomials_take_the_published_products() {
    let paterson_stockmeyer = [2.5e-8, 3.3e-4, 9.0e-3, 8.9e-2, 0.29, 0.78];
    assert_eq!(
        paterson_stockmeyer.map(|norm| products(Subject::Exp, Method::HermiteExp, norm)),
        [1, 2, 3, 4, 5, 6]
    );
    let few = [2.5e-8, 3.3e-4, 4.9e-2, 0.29, 1.09, 1.1];
    for method in [Method::FewProductsExp, Method::FewProductsExpByPowers] {
        assert_eq!(
            few.map(|norm| products(Subject::Exp, method, norm)),
            [1, 2, 3, 4, 5, 6]
        );
    }
    // The mixed criterion of Ruiz and others, Table 2: degrees 2, 4, 6, 9, 12, 16, 20, 25 and 30.
    let mixed = [8.7e-6, 1.6e-3, 1.7e-2, 0.11, 0.32, 0.79, 1.43, 2.42, 3.53];
    assert_eq!(
        mixed.map(|norm| products(Subject::Exp, Method::TaylorExp, norm)),
        [1, 2, 3, 4, 5, 6, 7, 8, 9]
    );
}

/// Bader, Blanes, Casas and Seydaoğlu 2022, section 3.2. Padé's solve comes on top.
#[test]
fn the_unitary_examples_take_the_published_products() {
    let counts = |subject, method| [8.0, 0.1, 0.0025].map(|norm| products(subject, method, norm));
    assert_eq!(
        counts(Subject::Unitary, Method::ChebyshevUnitary),
        [7, 3, 2]
    );
    assert_eq!(counts(Subject::Exp, Method::FewProductsExp), [8, 4, 3]);
    assert_eq!(counts(Subject::Exp, Method::PadeExp), [7, 3, 2]);
}

/// Al-Mohy and Liu 2025: i + p + s(p + 1) and a solve, at the least over the printed θ for p = 4.
#[test]
fn phi_follows_the_published_cost_formula() {
    let thetas: [f64; 8] = [1.50e-4, 1.62e-2, 1.26e-1, 4.06e-1, 1.40, 2.69, 4.28, 6.09];
    for norm in [
        1e-4, 0.01, 0.1, 0.3, 1.0, 2.0, 4.0, 6.0, 7.0, 11.0, 30.0, 100.0,
    ] {
        let cost =
            |(i, theta): (u32, f64)| i + 4 + (norm / theta).log2().ceil().max(0.0) as u32 * 5;
        let least = (0..).zip(thetas).map(cost).min();
        assert_eq!(
            Some(products(Subject::Phi, Method::PadePhi, norm)),
            least,
            "{norm}"
        );
    }
}

/// Hargreaves and Higham 2005, Tables 2.2, 3.4 and 5.2.
#[test]
fn the_pade_cosine_scales_only_where_that_saves_work() {
    let counts =
        |subject| [0.9, 2.5, 4.6, 5.0, 7.0].map(|norm| products(subject, Method::PadeCosSin, norm));
    assert_eq!(counts(Subject::Cos), [4, 5, 6, 6, 7]);
    assert_eq!(counts(Subject::Sin), [5, 7, 9, 9, 10]);
}

#[test]
fn norms_of_powers_avoid_overscaling() {
    let corner = Square::real([[1.0, 1e8], [0.0, -1.0]]);
    assert_eq!(
        report(Subject::Exp, Method::FewProductsExp, &corner).squarings(),
        27
    );
    assert_eq!(
        report(Subject::Exp, Method::FewProductsExpByPowers, &corner).squarings(),
        3
    );
    assert_eq!(
        report(Subject::Exp, Method::TaylorExp, &corner).squarings(),
        0
    );
    // Degree 30 takes 9 products, but here its last powers vanish.
    let nilpotent = report(
        Subject::Exp,
        Method::HermiteExp,
        &Square::real([[0.0, 3.0], [0.0, 0.0]]),
    );
    assert_eq!(nilpotent.products(), 4);
}

fn bad_input<T: Tested<Complex: Tested>>() {
    let (ones, turn) = (
        Square::from_fn(2, |_, _| 1.0.into()),
        Square::real([[0.0, 1.0], [-1.0, 0.0]]),
    );
    for &(subject, method) in METHODS {
        let error = |subject: Subject, a: &Square| {
            subject
                .run::<T>(method.with(Options::new()), a, Order::RowMajor)
                .err()
        };
        assert_eq!(
            error(subject, &ones.times(f64::NAN)),
            Some(Error::NotFinite { row: 0, column: 0 })
        );
        let other = if subject == Subject::Cosh {
            Subject::Exp
        } else {
            Subject::Cosh
        };
        assert!(matches!(error(other, &ones), Some(Error::Parameter(_))));
        let growing = match subject {
            Subject::Cos | Subject::Sin => turn.clone(),
            Subject::Wave(_) => ones.times(-1.0),
            _ => ones.clone(),
        };
        for size in [1e6, T::LARGEST]
            .into_iter()
            .filter(|_| subject != Subject::Unitary)
        {
            assert_eq!(
                error(subject, &growing.times(size)),
                Some(Error::Overflow),
                "{method:?}"
            );
        }
    }
}
