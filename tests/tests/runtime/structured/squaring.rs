//! Matrices on which scaling and squaring, or its plan, may lose digits.

use matfun_tests::sweep;

use super::*;

#[test]
fn one_edge_does_not_hide_from_the_norm_estimate() {
    let rng = &mut Rng::with_seed(1);
    for (n, weight) in [(4, 20_000.0_f64), (48, 10.0), (64, 10.0), (200, 3.0)] {
        for first in [2].into_iter().chain((0..6).map(|_| rng.usize(..n - 1))) {
            let of = |rest, along| edge(n, [first, first + 1], rest, along);
            let a = of(0.0, -weight);
            check::<f64>(&a, Function::Exp, &of(1.0, (-weight).exp()), weight);
            check::<f32>(&a, Function::Cos, &of(1.0, weight.cos()), weight);
            check::<f64>(
                &a,
                Function::Phi(1),
                &of(1.0, (-weight).exp_m1() / -weight),
                weight,
            );
            check::<f64>(&of(1.0, 1.5), Function::Log, &of(0.0, 1.5_f64.ln()), 4.0);
            let published =
                evaluate::<f64>(Options::new().method(Method::TaylorExp), &a, Function::Exp);
            assert!(published.unwrap().error_from(&of(1.0, (-weight).exp())) < 1e-14 * weight);
        }
    }
}

#[test]
fn fast_modes_that_turn_and_die_out_leave_the_slow_ones_their_digits() {
    let slow = Square::from_fn(2, |i, j| Entry::new(i as f64 - j as f64, 0.3 + j as f64));
    let of = |slow: &Square, fast: Entry| {
        Square::from_fn(24, |i, j| match i.abs_diff(j) {
            _ if i < 2 && j < 2 => slow.at(i, j),
            0 => fast,
            1 if i.min(j) >= 2 => fast * 0.1,
            _ => Entry::ZERO,
        })
    };
    let (a, exact) = (
        of(&slow, Entry::new(-1e6, 2e6)),
        of(&oracle::exp(&slow), Entry::ZERO),
    );
    check::<Entry>(&a, Function::Exp, &exact, 4.0);
}

#[test]
fn a_nilpotent_matrix_with_only_long_cycles_gets_a_digit_or_an_error() {
    let pattern = [
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [-1.0, 0.0, 0.0, 1.0],
        [0.0, 1.0, 0.0, 0.0],
    ];
    for size in [1024.0, 32_768.0, 131_072.0, 163_840.0, 1e6] {
        let a = Square::real(pattern).times(size);
        let series = [3.0, 2.0, 1.0].iter().fold(Square::identity(4), |sum, k| {
            a.product(&sum).times(1.0 / k).shifted(Entry::ONE)
        });
        match evaluate::<f64>(Options::new(), &a, Function::Exp) {
            Ok(found) => assert!(found.error_from(&series) < 0.125, "{size}"),
            Err(error) => assert!(
                error == Error::PrecisionLost && size > 1024.0,
                "{size}: {error}"
            ),
        }
    }
}

#[test]
fn doubling_an_angle_loses_no_more_than_its_condition() {
    let swap = Square::real([[0.0, 1.0], [1.0, 0.0]]);
    check::<f64>(
        &swap.times(1_098_066.0),
        Function::Sin,
        &swap.times(1_098_066_f64.sin()),
        1_098_066.0,
    );
    check::<f32>(
        &swap.times(17_157.0),
        Function::Sin,
        &swap.times(17_157_f64.sin()),
        17_157.0,
    );

    let (angle, tolerance) = (17_157.0_f64, 2_f64.powi(-24));
    let found = Options::new()
        .tolerance(tolerance)
        .unitary(&[[0.0, angle], [angle, 0.0]], None)
        .unwrap();
    assert!((found[0][1] - Complex::new(0.0, -angle.sin())).norm() <= tolerance * angle);

    // At a peak of the cosine the condition number is 1, however many doublings there are.
    let peak = 4096.0 * std::f64::consts::TAU;
    check::<f64>(&swap.times(peak), Function::Cos, &Square::identity(2), 1.0);
}

#[test]
fn a_shift_is_taken_where_it_lowers_the_square() {
    let a = Square::real([[1e6, -1e6], [1e6, -1e6]]).shifted(Entry::ONE);
    check::<f64>(&a, Function::Exp, &a.times(1_f64.exp()), 1.0);

    let (root, coupling) = (2_f64.sqrt(), Square::real([[0.0, 1.0], [2.0, 0.0]]));
    let exact = (coupling.times(-1872_f64.sin() * root.sin() / root))
        .shifted((1872_f64.cos() * root.cos()).into());
    check::<f64>(&coupling.shifted(1872.0.into()), Function::Cos, &exact, 1.0);

    let a = Square::real([[-2.92, 7.73], [-7.73, -2.92]]).rounded::<f32>();
    check::<f32>(&a, Function::Exp, &oracle::exp(&a), 1.0);
}

#[test]
fn results_keep_their_digits_at_the_ends_of_the_range() {
    let (large, small) = (356_f64.exp() / 712.0 * 356_f64.exp(), 1_f64.exp_m1());
    let found = matfun::evaluate(&[[712.0, 1.0], [0.0, 1.0]], Function::Phi(1)).unwrap();
    for (found, exact) in [
        (found[0][0], large),
        (found[0][1], large / 711.0),
        (found[1][1], small),
    ] {
        assert!((found / exact - 1.0_f64).abs() < limits::structured_error::<f64>(0.0) * 712.0);
    }

    let z = Entry::new(50.0, 400.0);
    let taylor = (0..10)
        .rev()
        .fold(Entry::ZERO, |sum, k| sum * z / f64::from(k + 1) + 1.0);
    let scalar = |z| Square::from_fn(1, |_, _| z);
    check::<Complex<f64>>(
        &scalar(z),
        Function::Phi(10),
        &scalar((z.exp() - taylor) / z.powi(10)),
        z.norm(),
    );

    assert_eq!(matfun::root(&[[64.0]], 3), Ok([[4.0]]));
    check::<f64>(
        &scalar(1e300.into()),
        Function::Root(3),
        &scalar(1e100.into()),
        1.0,
    );
    let (tiny, root) = (2_f64.powi(-535), Square::real([[2.0, 1.0], [-1.0, 3.0]]));
    check::<f64>(
        &root.product(&root).times(tiny).times(tiny),
        Function::Sqrt,
        &root.times(tiny),
        1.0,
    );
}

#[test]
fn a_result_without_a_digit_is_mended_or_refused() {
    let generator = Square::real([[-3.0, 2.0, 1.0], [1.0, -1.5, 0.5], [4.0, 4.0, -8.0]]);
    let stationary = Square::real([[10.0, 20.0, 2.5]; 3]).times(1.0 / 32.5);
    check::<f64>(
        &generator.times(2_f64.powi(56)),
        Function::Exp,
        &stationary,
        100.0,
    );
    check::<f32>(
        &generator.times(2_f64.powi(56)),
        Function::Exp,
        &stationary,
        1.0,
    );
    // The sums of a generator are kept at any time. With other signs there are none to keep.
    let longest = generator.times(2_f64.powi(200));
    check::<f64>(&longest, Function::Exp, &stationary, 100.0);
    let too_long = longest.map(|i, j, z| if (i + j) % 2 == 1 { -z } else { z });
    for function in [Function::Exp, Function::Cos] {
        assert_eq!(
            evaluate::<f64>(Options::new(), &too_long, function).err(),
            Some(Error::PrecisionLost)
        );
    }

    let unbalanced = Square::real([[1.0, 1e20], [1e-20, -2.0]]);
    let pade = evaluate::<f64>(
        Options::new().method(Method::PadeExp),
        &unbalanced,
        Function::Exp,
    );
    assert_eq!(pade.err(), Some(Error::PrecisionLost));
    let exact = oracle::exp(&Square::real([[1.0, 1.0], [1.0, -2.0]]));
    check::<f64>(
        &unbalanced,
        Function::Exp,
        &exact.map(|i, j, z| z * 1e20_f64.powi(j as i32 - i as i32)),
        1.0,
    );
}

#[test]
fn a_zero_block_does_not_take_a_small_pivot_for_noise() {
    // λ·I + N with N² = 0, whose cube root is ∛λ·(I + N/(3λ)).
    let (value, size) = (15.0_f64 / 16384.0, 0.09375);
    let padded = |diagonal: f64, weight: f64| {
        Square::real([
            [diagonal - weight, weight, 0.0],
            [-weight, diagonal + weight, 0.0],
            [0.0; 3],
        ])
    };
    let exact = padded(value.cbrt(), value.cbrt() * size / (3.0 * value));
    check::<f32>(&padded(value, size), Function::Root(3), &exact, 1.0);
}

#[test]
fn a_small_square_does_not_hide_the_odd_powers() {
    // Cycles with one weak link. The 2×2 one is a slow oscillator, and the square of the other is two of them.
    let phi = [1, 2, 6].map(|order| (2, Function::Phi(order)));
    let trigonometric = [Function::Cos, Function::Sin, Function::Cosh].map(|f| (4, f));
    for (n, function) in phi.into_iter().chain(trigonometric) {
        for link in (2..=14).map(|k| 0.1_f64.powi(k)) {
            let cycle = Square::from_fn(n, |i, j| match (i, j) {
                (i, 0) if i == n - 1 => (-link).into(),
                _ => f64::from(j == i + 1).into(),
            });
            let exact = sweep::cases::by_series(function, &cycle);
            for size in [n, 20] {
                let copies = |block: &Square| {
                    Square::from_fn(size, |i, j| {
                        block.at(i % n, j % n) * f64::from(i / n == j / n)
                    })
                };
                check::<f64>(&copies(&cycle), function, &copies(&exact), 1.0);
                check::<f32>(&copies(&cycle), function, &copies(&exact), 1.0);
            }
        }
    }
}

/// Double-double leaves a huge nilpotent block no digit, and two of its runs agree roughly by chance.
#[test]
fn a_chance_agreement_is_no_answer() {
    let failures = sweep::run(900_477).failures;
    let wrong = failures.iter().find(|text| !text.contains("PrecisionLost"));
    assert_eq!(wrong, None);
}

#[test]
fn an_eigenvalue_that_zeros_pin_is_not_moved_by_the_doublings() {
    // The rows sum to zero and the last is empty. So tanh A = I − 1·e₃ᵀ, whatever the rates are.
    let rates = Square::real([
        [262_144.0, -1.0, -262_143.0],
        [-4096.0, 4112.0, -16.0],
        [0.0; 3],
    ]);
    let exact = Square::from_fn(3, |i, j| (f64::from(i == j) - f64::from(j == 2)).into());
    check::<f64>(&rates.times(8.0), Function::Tanh, &exact, 4.0);
    check::<f64>(
        &rates.times(8.0).transposed(),
        Function::Tanh,
        &exact.transposed(),
        4.0,
    );

    // A star is singular by its pattern. Its square is −25 times a projector.
    let star = Square::real([[0.0, 3.0, 4.0], [-3.0, 0.0, 0.0], [-4.0, 0.0, 0.0]]);
    let (angle, projector) = (5e5_f64, star.product(&star).times(-1.0 / 25.0));
    let (even, odd) = (angle.sin() / angle - 1.0, (1.0 - angle.cos()) / angle / 5.0);
    let exact = (projector.times(even).minus(&star.times(-odd))).shifted(Entry::ONE);
    check::<f64>(&star.times(1e5), Function::Phi(1), &exact, 4.0);
}

#[test]
fn a_shift_spares_a_slow_mode_beside_many_fast_ones() {
    for rate in [150.0, 400.0, 896.0] {
        let link =
            |i: usize, j: usize| f64::from(i < 4 && j < 4 && i != j) * [1.0, -1.0][(i + j) % 2];
        let a = Square::from_fn(6, |i, j| {
            (link(i, j) - rate * f64::from(i == j && i < 4)).into()
        });
        let exact = Square::from_fn(6, |i, j| f64::from(i == j && i >= 4).into());
        check::<f64>(&a, Function::Exp, &exact, 2.0);
    }
}

#[test]
fn sums_that_cancel_are_not_imposed_on_a_matrix_of_rates() {
    for time in [1.0, 1.1, 1.7] {
        let entries = [-2.078125, 6080.0, 6080.0, -59768832.0];
        let a = Square::from_fn(2, |i, j| (time * entries[2 * i + j]).into());
        check::<f64>(&a, Function::Exp, &oracle::exp(&a), 5.0);
    }
}
