//! The identity checks, on our own results and on spoilt ones.

use fastrand::Rng;
use matfun::{Check, Function};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, oracle};

use crate::{ANALYTIC_EXP, evaluate, matrix};

for_each_scalar!(our_results_pass_and_spoilt_ones_do_not);

fn check<T: Tested>(a: &Square, function: Function, x: &Square) -> Check {
    matfun::check(&matrix::<T>(a), function, &matrix::<T>(x)).unwrap()
}

/// The bound allows √n roundoffs, as an entry gathers some n roundings of either sign.
fn our_results_pass_and_spoilt_ones_do_not<T: Tested>() {
    use Function::*;
    let mut rng = Rng::with_seed(1);
    for function in [Exp, Sin, Cos, Sinh, Cosh, Log, Sqrt, Root(3), Power(0.3)] {
        for family in Family::ALL {
            let (n, norm) = (rng.usize(2..=8), [1e-4, 1.0, 3.0][rng.usize(..3)]);
            let mut a = family.draw::<T>(n, norm, &mut rng);
            if let Log | Sqrt | Root(_) | Power(_) = function {
                a = oracle::exp(&a).rounded::<T>();
            }
            let x = evaluate::<T>(&a, function).unwrap();
            let found = check::<T>(&a, function, &x);
            assert!(
                found.is_stable(),
                "{function:?} of {family:?}, n = {n}: {found:?}"
            );
            let spoilt = check::<T>(&a, function, &x.shifted(T::UNIT_ROUNDOFF.powf(0.2).into()));
            assert!(
                !spoilt.is_stable(),
                "{function:?} of {family:?}, n = {n}: {spoilt:?}"
            );
        }
    }
}

#[test]
fn the_backward_error_recovers_a_planted_one() {
    let mut rng = Rng::with_seed(2);
    for function in [Function::Exp, Function::Log, Function::Sqrt, Function::Cos] {
        let a = Family::Dense
            .draw::<f64>(6, 2.0, &mut rng)
            .shifted(3.0.into());
        let error = Family::Dense.draw::<f64>(6, 1e-9 * a.norm(), &mut rng);
        let x = evaluate::<f64>(&a.map(|i, j, z| z + error.at(i, j)), function).unwrap();
        let found = check::<f64>(&a, function, &x).backward_error();
        assert!((1e-10..2e-9).contains(&found), "{function:?}: {found:e}");
    }
}

/// Parlett's recurrence for exp(T), with no care for close eigenvalues.
fn parlett(t: &Square) -> Square {
    let (n, mut f) = (t.n, t.map(|i, j, z| z.exp() * f64::from(i == j)));
    for (i, j) in (1..n).flat_map(|j| (0..j).rev().map(move |i| (i, j))) {
        let sum: Entry = (i..j)
            .map(|k| f.at(i, k) * t.at(k, j) - t.at(i, k + 1) * f.at(k + 1, j))
            .sum();
        f.entries[i * n + j] = sum / (t.at(i, i) - t.at(j, j));
    }
    f
}

/// The unitary Q of a Schur form of the Forsythe matrix, by orthogonalising its eigenvectors
/// (1, λ, λ², …). In turn they span what the divided differences of that vector do.
fn schur_vectors(values: &[Entry]) -> Square {
    let n = values.len();
    let (mut columns, mut difference) = (Vec::<Vec<Entry>>::new(), vec![Entry::ZERO; n]);
    for (k, &value) in values.iter().enumerate() {
        let mut next = vec![Entry::from(f64::from(k == 0)); n];
        (1..n).for_each(|i| next[i] = value * next[i - 1] + difference[i - 1]);
        difference = next.clone();
        for column in columns.iter().chain(&columns) {
            let share: Entry = column.iter().zip(&next).map(|(q, x)| q.conj() * x).sum();
            next.iter_mut()
                .zip(column)
                .for_each(|(x, q)| *x -= share * q);
        }
        let length = next.iter().map(Entry::norm_sqr).sum::<f64>().sqrt();
        columns.push(next.iter().map(|x| x / length).collect());
    }
    Square::from_fn(n, |i, j| columns[j][i])
}

/// Deadman and Higham (2016), Table III.
#[test]
fn the_forsythe_matrix_tells_scaling_and_squaring_from_parlett() {
    let (n, corner) = (10, f64::EPSILON.sqrt());
    let a = Square::from_fn(n, |i, j| {
        (f64::from(j == i + 1) + corner * f64::from(i == j + 9)).into()
    });
    let values = Vec::from_iter(
        (0..n)
            .map(|k| Entry::from_polar(corner.powf(0.1), std::f64::consts::TAU * k as f64 / 10.0)),
    );
    let q = schur_vectors(&values);
    let adjoint = q.adjoint();
    let t = adjoint
        .product(&a)
        .product(&q)
        .map(|i, j, z| z * f64::from(i <= j));
    let leave = |f: &Square| q.product(f).product(&adjoint);
    let of = |x: &Square| check::<Entry>(&a, Function::Exp, x);
    assert!(
        of(&leave(&oracle::exp(&t))).is_stable(),
        "the Schur form is not to blame"
    );

    let (squared, plain) = (
        of(&evaluate::<f64>(&a, Function::Exp).unwrap()),
        of(&leave(&parlett(&t))),
    );
    let blocked = of(&evaluate::<f64>(&a, ANALYTIC_EXP).unwrap());
    println!("scaling and squaring: {squared:?}\nParlett: {plain:?}\nSchur–Parlett: {blocked:?}");
    assert!(squared.residual() <= squared.bound() && squared.backward_error() < 1e-15);
    assert!(!plain.is_stable() && plain.backward_error() > 1e-13);
    assert!(blocked.is_stable());
}

#[test]
fn a_check_that_any_result_would_pass_says_so() {
    for rate in [25.0, 900.0] {
        let outcome = matfun::check(
            &[[-rate, rate], [rate, -rate]],
            Function::Exp,
            &[[0.0; 2]; 2],
        );
        assert_eq!(outcome, Err(matfun::Error::Inconclusive));
    }
}
