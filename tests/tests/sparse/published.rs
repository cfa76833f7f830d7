//! The experiments of Caliari, Kandolf and Zivcovich (2018), section 5.1.

use matfun::sparse::Number;
use matfun::{Complex, Method, Options};
use matfun_tests::square::{Entry, Square, Tested, relative_error};
use matfun_tests::{limits, oracle};

use crate::problems::*;

/// Holds Taylor and Leja to their printed counts, and the automatic choice to the lesser.
/// Returns the error of the automatic choice.
fn check<T: Tested + Number>(
    a: &Sparse<T>,
    v: &[T],
    exact: &[Entry],
    leja: Method,
    printed: [u64; 2],
    limit: f64,
) -> f64 {
    let options = Options::new();
    let runs = [
        (options.method(Method::TaylorAction), printed[0]),
        (options.method(leja), printed[1]),
        (options, printed[1]),
    ];
    runs.map(|(options, printed)| {
        let (y, report) = options.exp_action(&a.csr(), 1.0, v).unwrap();
        println!(
            "{report}; error {:.1e}; in print {printed}",
            relative_error(&y, exact)
        );
        assert!(
            report.products() as f64 <= limits::PRODUCTS_FACTOR * printed as f64,
            "{report}, in print {printed}"
        );
        assert_close(&y, exact, limit, report);
        relative_error(&y, exact)
    })[2]
}

fn exact<T: Tested + Number>(a: &Sparse<T>, v: &[T]) -> Vec<Entry> {
    times(&oracle::exp(&Square::from_matrix(&a.dense())), v)
}

#[test]
fn advection_diffusion() {
    let hill = Vec::from_iter(
        (1..50)
            .map(|i| f64::from(i) / 50.0)
            .map(|x| 4.0 * x * (1.0 - x)),
    );
    let v = Vec::from_iter((0..49 * 49).map(|i| hill[i / 49] * hill[i % 49]));
    for (speed, printed) in [(0.0, [495, 460]), (0.5, [495, 456]), (1.0, [474, 420])] {
        let stencil = [25.0 + 25.0 * speed, -50.0, 25.0 - 25.0 * speed];
        // The two directions commute.
        let line = exact(&Sparse::tridiagonal(49, stencil), &hill);
        let exact = Vec::from_iter((0..49 * 49).map(|i| line[i / 49] * line[i % 49]));
        check(
            &plane(49, stencil),
            &v,
            &exact,
            Method::LejaAction,
            printed,
            limits::action_error::<f64>(200.0),
        );
    }
}

#[test]
fn periodic_advection() {
    let v = Vec::from_iter((1..=70).map(|i| (-5.0 * (f64::from(i) / 70.0 - 0.5).powi(2)).exp()));
    let limit = limits::newton_action_error::<f64>(140.0);
    let upwind = Sparse::new(70, |i| [((i + 69) % 70, 70.0), (i, -70.0)]);
    check(
        &upwind,
        &v,
        &exact(&upwind, &v),
        Method::LejaAction,
        [361, 324],
        limit,
    );
    let central = Sparse::new(70, |i| [((i + 69) % 70, -35.0), ((i + 1) % 70, 35.0)]);
    check(
        &central,
        &v,
        &exact(&central, &v),
        Method::ImaginaryLejaAction,
        [368, 297],
        limit,
    );
}

#[test]
fn schrodinger() {
    let a = Sparse::tridiagonal(
        69,
        [1.0, -2.0, 1.0].map(|weight| Complex::new(0.0, 1225.0 * weight)),
    );
    let v = Vec::from_iter(
        (-34..=34).map(|i| Complex::from((-10.0 * (f64::from(i) / 35.0).powi(2)).exp())),
    );
    let (exact, limit) = (exact(&a, &v), limits::newton_action_error::<f64>(4900.0));
    let automatic = check(
        &a,
        &v,
        &exact,
        Method::ImaginaryLejaAction,
        [13197, 10220],
        limit,
    );
    assert!(automatic < limits::SCHRODINGER_ERROR, "{automatic:e}");
    let (y, report) = Options::new()
        .method(Method::ImaginaryLejaAction)
        .exp_action(&a.csr(), 1.0, &v)
        .unwrap();
    assert_close(&y, &exact, limits::SCHRODINGER_ERROR, report);
}
