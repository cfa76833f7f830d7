//! Splitting and the table-free exponential against the oracle.

use fastrand::Rng;
use matfun::{Error, Method, Options, Order, Report};
use matfun_tests::check::Call;
use matfun_tests::families::Family;
use matfun_tests::function::Function;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

for_each_scalar!(
    on_the_fly_meets_each_tolerance,
    splitting_meets_each_tolerance,
    bad_input
);

fn run<T: Tested>(options: Options, a: &Square) -> (Square, Report) {
    let a = a.to_matrix::<T>(Order::RowMajor);
    let mut result = a.clone();
    let report = options.workspace().exp_into(&a, &mut result).unwrap();
    (Square::from_matrix(&result), report)
}

fn on_the_fly_meets_each_tolerance<T: Tested>() {
    let mut rng = Rng::with_seed(1);
    for family in Family::ALL {
        for (n, norm) in [
            (0, 1.0),
            (1, 30.0),
            (2, 0.0),
            (3, 1e-3),
            (5, 2.0),
            (9, 60.0),
        ] {
            let a = family.draw::<T>(n, norm, &mut rng);
            let exact = oracle::exp(&a);
            for tolerance in [1e-3, 3e-7, 1e-30] {
                let options = &Options::new()
                    .method(Method::TaylorOnTheFly)
                    .tolerance(tolerance);
                let call = Call {
                    function: Function::Exp,
                    options,
                    a: &a,
                };
                call.assert_close::<T>(
                    &exact,
                    limits::error_at_tolerance::<T>(norm, tolerance),
                    family,
                );
            }
        }
    }
}

#[test]
fn on_the_fly_pays_for_tolerance_and_not_for_a_large_corner() {
    let products = |tolerance, a: &Square| {
        run::<f64>(
            Options::new()
                .method(Method::TaylorOnTheFly)
                .tolerance(tolerance),
            a,
        )
        .1
    };
    let a = Family::Dense.draw::<f64>(8, 20.0, &mut Rng::with_seed(2));
    assert!(
        [1e-3, 1e-15, 1e-100]
            .map(|tolerance| products(tolerance, &a).products())
            .is_sorted_by(|a, b| a < b)
    );
    assert_eq!(
        products(1e-16, &Square::real([[1.0, 1e17], [0.0, -1.0]])).squarings(),
        0
    );
}

fn splitting_meets_each_tolerance<T: Tested>() {
    let (mut rng, n) = (Rng::with_seed(3), 8);
    let diagonal = Family::Diagonal.draw::<T>(n, 40.0, &mut rng);
    let oscillators = Square::from_fn(n, |i, j| match i.abs_diff(j) == n / 2 {
        true if i < j => 1.0.into(),
        true => (-100.0 * (j * j) as f64).into(),
        false => 0.0.into(),
    });
    for (method, d) in [
        (Method::SplitDiagonal, diagonal),
        (Method::SplitOscillators, oscillators),
    ] {
        let mut split = 0;
        for size in [0.0, 1e-6, 1e-3, 0.1, 10.0] {
            let b = Family::Dense.draw::<T>(n, size, &mut rng);
            let a = d.map(|i, j, z| z + b.at(i, j)).rounded::<T>();
            let exact = oracle::exp(&a);
            for tolerance in [1e-3, 1e-6, 1e-10] {
                let options = Options::new().method(method).tolerance(tolerance);
                let call = Call {
                    function: Function::Exp,
                    options: &options,
                    a: &a,
                };
                call.assert_close::<T>(
                    &exact,
                    limits::error_at_tolerance::<T>(40.0, tolerance),
                    (method, size, tolerance),
                );
                let is_split = run::<T>(options, &a).1.scheme().starts_with("splitting");
                assert!(!(is_split && size == 10.0 && tolerance < 1e-6));
                split += usize::from(is_split);
            }
        }
        assert!(split >= 6, "{method:?} split only {split} times");
    }
}

/// Section 6.1 of Bader, Blanes and Seydaoğlu, at ε = 10⁻³.
#[test]
fn splitting_beats_pade_on_rotations() {
    let b = Square::from_fn(101, |i, j| {
        ((i as f64 - j as f64) / (i + j + 2) as f64).into()
    });
    let largest_sum = b.transposed().one_norm();
    let a = b.times(25e-3 / largest_sum).map(|i, j, z| {
        if i == j {
            Entry::new(0.0, i as f64 / 2.0 - 25.0)
        } else {
            z
        }
    });
    let (result, report) = run::<Entry>(
        Options::new().method(Method::SplitDiagonal).tolerance(1e-6),
        &a,
    );
    // The best Padé approximant there takes 3 products and a solve, and reaches a norm of 2.48.
    let pade = 3.0 + 4.0 / 3.0 + (25.0f64 / 2.48).log2().ceil();
    let error = result.error_from(&run::<Entry>(Options::new(), &a).0);
    println!("{report}, error {error:e}");
    assert!(report.scheme().starts_with("splitting") && f64::from(report.products()) < pade);
    assert!(error < 1e-6);
}

fn bad_input<T: Tested>() {
    let ones = Square::from_fn(2, |_, _| 1.0.into());
    for method in [
        Method::TaylorOnTheFly,
        Method::SplitDiagonal,
        Method::SplitOscillators,
    ] {
        let options = Options::new().method(method);
        let exp = |a: &Square| options.exp(&a.to_matrix::<T>(Order::RowMajor)).err();
        assert_eq!(
            exp(&ones.times(f64::NAN)),
            Some(Error::NotFinite { row: 0, column: 0 })
        );
        assert_eq!(exp(&ones.times(1e4)), Some(Error::Overflow));
        assert_eq!(exp(&ones.times(T::LARGEST)), Some(Error::Overflow));
        assert!(matches!(
            options.cos(&ones.to_array::<T, 2>()),
            Err(Error::Parameter(_))
        ));
        assert!(matches!(
            options.tolerance(0.0).exp(&ones.to_array::<T, 2>()),
            Err(Error::Tolerance { .. })
        ));
    }
    let odd = Options::new()
        .method(Method::SplitOscillators)
        .exp(&Square::identity(3).to_array::<T, 3>());
    assert!(matches!(odd, Err(Error::Parameter(_))));
}

/// With faer's global setting disabled, any call that would take it in place of ours panics.
#[test]
fn solves_take_the_threads_of_the_options() {
    faer::disable_global_parallelism();
    let n = 200;
    let a = matfun::Matrix::from_fn(n, n, |_, _| 3.0 / n as f64);
    for (method, function, slope) in [
        (Method::PadeExp, matfun::Function::Exp, 3_f64.exp_m1()),
        (Method::PadeCosSin, matfun::Function::Sin, 3_f64.sin()),
    ] {
        let options = Options::new().method(method).threads(1);
        let result = options.evaluate(&a, function).unwrap();
        assert!(
            (result[(0, 1)] * n as f64 - slope).abs() < 1e-11,
            "{method:?}"
        );
    }
}
