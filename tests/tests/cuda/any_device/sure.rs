//! Results that the working precision or a plan by norms would get wrong, against closed forms.

use matfun::cuda::{self, Gpu};
use matfun::{Error, Function, Order};
use matfun_tests::square::{Square, Tested};
use matfun_tests::sweep::entries;

use crate::host::any_gpu;

/// Alone, and in a batch beside a zero.
fn both_ways<T: Tested>(
    gpu: &mut Gpu,
    function: Function,
    a: &Square,
) -> [Result<Square, Error>; 2] {
    let refusal = |error| match error {
        cuda::Error::Matrix(error) => error,
        cuda::Error::Members(failures) if failures.len() == 1 => failures[0].1,
        other => panic!("{other}"),
    };
    let alone = gpu.evaluate(&a.to_matrix::<T>(Order::RowMajor), function);
    let members = [a.clone(), a.times(0.0)]
        .map(|a| a.to_vec::<T>(Order::RowMajor))
        .concat();
    let mut results = members.clone();
    let outcome = gpu.evaluate_batch(a.n, &members, function, &mut results);
    [
        alone.map(|result| Square::from_matrix(&result)),
        outcome.map(|()| Square::from_slice(a.n, Order::RowMajor, &results)),
    ]
    .map(|found| found.map_err(refusal))
}

fn assert_entries<T: Tested>(gpu: &mut Gpu, a: &Square, exact: &Square) {
    for found in both_ways::<T>(gpu, Function::Exp, a) {
        let floor = T::SMALLEST_NORMAL / T::UNIT_ROUNDOFF;
        let error = entries::worst(&found.unwrap(), exact, exact, floor);
        assert!(error <= entries::limit::<T>(), "n = {}: {error:e}", a.n);
    }
}

#[test]
fn small_entries_and_the_sums_of_a_stiff_generator_are_kept() {
    fn check<T: Tested>() {
        let mut gpu = any_gpu(&[0]);
        for n in [3, 12, 20] {
            // Poisson's probabilities.
            let t = 1.0_f64 / 128.0;
            let births = Square::from_fn(n, |i, j| {
                (t * (f64::from(j == i + 1) - f64::from(i == j))).into()
            });
            let poisson = |k: usize| (1..=k).fold((-t).exp(), |term, k| term * t / k as f64);
            let exact = Square::from_fn(n, |i, j| j.checked_sub(i).map_or(0.0, poisson).into());
            assert_entries::<T>(&mut gpu, &births, &exact);

            // A cycle ends up in each state for a time that is inverse to its rate.
            let rate = |i: usize| 1e11 * (1.0 + i as f64) / 3.0;
            let rates = Square::from_fn(n, |i, j| (rate(i) * f64::from(j == (i + 1) % n)).into());
            let (rates, total) = (
                rates.rounded::<T>(),
                (0..n).map(|i| rate(i).recip()).sum::<f64>(),
            );
            let exact = Square::from_fn(n, |_, j| (rate(j).recip() / total).into());
            assert_entries::<T>(&mut gpu, &entries::generator(&rates), &exact);
        }
    }
    check::<f32>();
    check::<f64>();
}

#[test]
fn mixed_units_keep_every_entry() {
    let mut gpu = any_gpu(&[0]);
    for n in [4, 18] {
        // exp(J) = I + (eⁿ − 1)/n·J for the J of ones.
        let units = |i: usize, j: usize| 2_f64.powi(40 * (i % 4) as i32 - 40 * (j % 4) as i32);
        let a = Square::from_fn(n, |i, j| units(i, j).into());
        let weight = (n as f64).exp_m1() / n as f64;
        let exact = a.map(|i, j, z| z * weight + f64::from(i == j));
        assert_entries::<f64>(&mut gpu, &a, &exact);
    }
}

#[test]
fn a_long_rotation_is_right_or_refused() {
    fn check<T: Tested>(angle: f64, has_digits: bool) {
        let (a, (sin, cos)) = (Square::real([[0.0, angle], [-angle, 0.0]]), angle.sin_cos());
        for found in both_ways::<T>(&mut any_gpu(&[0]), Function::Exp, &a) {
            let error =
                found.map(|found| found.error_from(&Square::real([[cos, sin], [-sin, cos]])));
            match has_digits {
                true => assert!(
                    error.unwrap() < 4096.0 * T::UNIT_ROUNDOFF,
                    "{angle:e}: {error:?}"
                ),
                false => assert_eq!(error, Err(Error::PrecisionLost)),
            }
        }
    }
    // The working precision leaves no digit of any.
    check::<f32>(2_f64.powi(26), true);
    check::<f64>(2_f64.powi(52), true);
    check::<f64>(2_f64.powi(102), false);
}

/// Two runs in double-double differ here by far more than a rounding, but the condition explains that.
#[test]
fn a_disagreement_that_the_condition_explains_is_no_refusal() {
    let angle = 2_f64.powi(64);
    let (a, (sin, cos)) = (Square::real([[0.0, angle], [-angle, 0.0]]), angle.sin_cos());
    for found in both_ways::<f64>(&mut any_gpu(&[0]), Function::Exp, &a) {
        let error = found
            .unwrap()
            .error_from(&Square::real([[cos, sin], [-sin, cos]]));
        assert!(error < 1e-5, "{error:e}");
    }
}
