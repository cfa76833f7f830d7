//! Condition numbers and the Kronecker form.

use fastrand::Rng;
use matfun::Function;
use matfun_tests::families::Family;
use matfun_tests::limits;
use matfun_tests::oracle::{self, blocks};
use matfun_tests::square::{Entry, Square, Tested};

use crate::{assert_close, matrix};

#[test]
fn the_kronecker_form_and_its_norm_match_the_oracle() {
    let (n, a) = (
        4,
        Family::Dense.draw::<Entry>(4, 3.0, &mut Rng::with_seed(1)),
    );
    let unit = |k| Square::from_fn(n, |i, j| f64::from(i + j * n == k).into());
    let columns = Vec::from_iter((0..n * n).map(|k| blocks::frechet(&a, &unit(k), &oracle::exp)));
    let exact = Square::from_fn(n * n, |i, k| columns[k][1].at(i % n, i / n));
    let mut map = matfun::derivative(&matrix::<Entry>(&a), Function::Exp).unwrap();
    let limit = limits::derivative_error::<f64>(3.0);
    assert_close(
        map.kronecker().map(|k| Square::from_matrix(&k)),
        &exact,
        limit,
        "K",
    );
    let condition = exact.one_norm() * a.one_norm() / columns[0][0].one_norm();
    assert!((map.exact_condition().unwrap() / condition - 1.0).abs() <= limit);
}

#[test]
fn estimates_are_within_a_factor_of_three() {
    fn ratio<T: Tested>(family: Family, function: Function, rng: &mut Rng) -> f64 {
        let x = family.draw::<T>(rng.usize(4..=10), 0.1 + 2.9 * rng.f64(), rng);
        let a = match function {
            Function::Exp | Function::Cos | Function::Phi(_) => matrix::<T>(&x.times(5.0)),
            _ => matfun::exp(&matrix::<T>(&x)).unwrap(),
        };
        let exact = matfun::derivative(&a, function)
            .unwrap()
            .exact_condition()
            .unwrap();
        matfun::condition(&a, function).unwrap() / exact
    }
    let (mut rng, mut ratios) = (Rng::with_seed(2), Vec::new());
    for function in [
        Function::Exp,
        Function::Cos,
        Function::Phi(1),
        Function::Log,
        Function::Sqrt,
        Function::Root(3),
    ] {
        for family in Family::ALL.repeat(5) {
            ratios.extend([
                ratio::<f64>(family, function, &mut rng),
                ratio::<Entry>(family, function, &mut rng),
            ]);
        }
    }
    ratios.sort_by(f64::total_cmp);
    let (least, most) = (ratios[0], ratios[ratios.len() - 1]);
    println!(
        "{} estimates, from {least} to {most} times the exact number",
        ratios.len()
    );
    assert!(least >= 1.0 / limits::CONDITION_FACTOR && most <= 1.0 + 1e-10);
}

#[test]
fn scale_does_not_change_the_condition_of_a_power() {
    for scale in [1e-200, 1.0, 1e200] {
        let a = Square::identity(5).map(|i, _, z| z * scale * if i == 2 { 1.0 } else { 100.0 });
        let condition = matfun::condition(&matrix::<f64>(&a), Function::Sqrt).unwrap();
        assert!((condition - 5.0).abs() < 1e-13, "{condition}");
        let condition = matfun::condition(&matrix::<f64>(&a), Function::Power(-1.5)).unwrap();
        assert!((condition / 150.0 - 1.0).abs() < 1e-12, "{condition}");
    }
    assert_eq!(
        matfun::condition(&[[1.0]], Function::Log),
        Ok(f64::INFINITY)
    );
    assert_eq!(matfun::condition(&[[0.0]], Function::Sin), Ok(0.0));
}
