//! Structured matrices that defeat a heuristic, each with a value that is known without the runtime.

use fastrand::Rng;
use matfun::{Complex, Error, Function, Method, Options, Order};
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{limits, oracle, sweep};

/// The seeds of the sweep that run with the tests.
const SEEDS: std::ops::Range<u64> = 0..48;

fn evaluate<T: Tested>(options: Options, a: &Square, function: Function) -> Result<Square, Error> {
    let result = options.evaluate(&a.to_matrix::<T>(Order::RowMajor), function);
    result.map(|x| Square::from_matrix(&x))
}

/// The error must be within the sweep's limit for this condition number.
#[track_caller]
fn check<T: Tested>(a: &Square, function: Function, exact: &Square, condition: f64) {
    let found = evaluate::<T>(Options::new(), a, function).unwrap();
    let (error, limit) = (
        found.error_from(exact),
        limits::structured_error::<T>(0.0) * condition,
    );
    assert!(
        error <= limit,
        "{function:?}, n = {}: {error:e} > {limit:e}",
        a.n
    );
}

/// rest·I + (along − rest)·P, where P projects on eᵢ − eⱼ.
fn edge(n: usize, [i, j]: [usize; 2], rest: f64, along: f64) -> Square {
    let weight = |k| f64::from(k == i) - f64::from(k == j);
    Square::from_fn(n, |r, c| {
        (rest * f64::from(r == c) + (along - rest) * weight(r) * weight(c) / 2.0).into()
    })
}

fn gaussian_like(n: usize, columns: usize, rng: &mut Rng) -> Square {
    Square::from_fn(n, |_, j| {
        (f64::from(j < columns) * (rng.f64() + rng.f64() - 1.0)).into()
    })
}

#[test]
fn a_slice_of_the_sweep_finds_nothing() {
    let run = |seed| sweep::with_chains_up_to(65, seed);
    let half = |first| Vec::from_iter(SEEDS.skip(first).step_by(2).map(run));
    let findings = std::thread::scope(|scope| {
        let odd = scope.spawn(|| half(1));
        Vec::from_iter(half(0).into_iter().chain(odd.join().unwrap()))
    });
    let failures = Vec::from_iter(findings.iter().flat_map(|found| found.failures.clone()));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(findings.iter().map(|found| found.answers).sum::<usize>() > 100 * SEEDS.count());
}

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
fn real_data_keeps_its_negative_eigenvalues_on_the_upper_branch() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..40 {
        let roots = Vec::from_iter((0..6).map(|k| -0.1 * (f64::from(k) + 1.0 + 0.5 * rng.f64())));
        let mut coefficients = vec![1.0];
        for root in &roots {
            coefficients.push(0.0);
            (1..coefficients.len())
                .rev()
                .for_each(|k| coefficients[k] -= root * coefficients[k - 1]);
        }
        let a = Square::from_fn(6, |i, j| {
            if i == 0 {
                -coefficients[j + 1]
            } else {
                f64::from(i == j + 1)
            }
            .into()
        });
        // log A = log(−A) + iπ·I, whose first term is real.
        let log = evaluate::<Complex<f64>>(Options::new(), &a, Function::Log).unwrap();
        let turn = Square::identity(6).times(std::f64::consts::PI);
        assert!(log.map(|_, _, z| z.im.into()).error_from(&turn) < 1e-9);
    }
}

#[test]
fn a_unitary_matrix_with_a_repeated_minus_one_has_a_unitary_root() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..40 {
        let g = Square::from_fn(4, |_, _| Entry::new(rng.f64() - 0.5, rng.f64() - 0.5));
        let q = oracle::exp(&g.minus(&g.adjoint()).times(3.0));
        let with = |values: [Entry; 4]| q.map(|_, j, z| z * values[j]).product(&q.adjoint());
        let a = with([-Entry::ONE, -Entry::ONE, Entry::I, Entry::ONE]);
        check::<Complex<f32>>(
            &a,
            Function::Sqrt,
            &with([Entry::I, Entry::I, Entry::I.sqrt(), Entry::ONE]),
            1.0,
        );
    }
}

#[test]
fn the_root_of_a_fourier_matrix_is_unitary() {
    for n in [24, 30, 64] {
        // Whole turns are left in the angle, so the entries are off by hundreds of roundings.
        let angle = |i, j| -std::f64::consts::TAU * (i * j) as f64 / n as f64;
        let a = Square::from_fn(n, |i, j| {
            Entry::from_polar((n as f64).sqrt().recip(), angle(i, j))
        });
        let root = evaluate::<Complex<f64>>(Options::new(), &a, Function::Sqrt).unwrap();
        assert!(
            root.product(&root.adjoint())
                .error_from(&Square::identity(n))
                < 1e-12
        );
    }
}

#[test]
fn the_jitter_of_a_kernel_matrix_is_not_taken_for_noise() {
    for (n, jitter) in [(30, 2e-6), (100, 1e-5)] {
        let kernel = |i: usize, j| (-(i.abs_diff(j) as f64 / n as f64).powi(2)).exp().into();
        let a = Square::from_fn(n, kernel)
            .shifted(jitter.into())
            .rounded::<f32>();
        for function in [Function::Log, Function::Root(12)] {
            check::<f32>(
                &a,
                function,
                &evaluate::<f64>(Options::new(), &a, function).unwrap(),
                1.0,
            );
        }
    }
}

#[test]
fn a_product_of_singular_covariances_has_a_root() {
    fn distance<T: Tested>(n: usize, ranks: [usize; 2], rng: &mut Rng) {
        let [x, y] = ranks.map(|rank| gaussian_like(n, rank, rng));
        let [first, second] = [&x, &y].map(|x| x.product(&x.adjoint()).rounded::<T>());
        let root = evaluate::<T>(Options::new(), &first.product(&second), Function::Sqrt).unwrap();
        // The trace of the root is the sum of the singular values of XᵀY.
        let cross = x.adjoint().product(&y);
        let moduli = evaluate::<f64>(
            Options::new(),
            &cross.product(&cross.adjoint()),
            Function::Sqrt,
        )
        .unwrap();
        let [found, exact] = [root, moduli].map(|a| (0..n).map(|k| a.at(k, k).re).sum::<f64>());
        assert!(
            (found / exact - 1.0).abs() < 4.0 * T::UNIT_ROUNDOFF.sqrt(),
            "n = {n}, ranks {ranks:?}"
        );
    }
    let rng = &mut Rng::with_seed(4);
    for (n, trials) in [(4, 200), (8, 100), (24, 20), (64, 6), (128, 2)] {
        for _ in 0..trials {
            let rank = rng.usize(1..n);
            let ranks = [rank, if rng.bool() { rank } else { rng.usize(1..=n) }];
            distance::<f64>(n, ranks, rng);
            distance::<f32>(n, ranks, rng);
        }
    }
}

#[test]
fn an_eigenvalue_that_is_zero_to_rounding_counts_as_zero() {
    let projector = Square::real([[18.0, 9.0, 17.0, 20.0]; 4]).times(1.0 / 64.0);
    check::<f64>(&projector, Function::Root(12), &projector, 1.0);
    check::<f32>(&projector, Function::Root(12), &projector, 1.0);

    let rng = &mut Rng::with_seed(5);
    for n in [3, 8, 40] {
        let x = gaussian_like(n, n - 1, rng);
        let log = evaluate::<f32>(Options::new(), &x.product(&x.adjoint()), Function::Log);
        assert_eq!(log.err(), Some(Error::Singular));
    }
}

#[test]
fn the_order_of_mixed_units_does_not_matter() {
    let units = [1e-9, 1e-9, 1.0];
    let a = Square::from_fn(3, |i, j| {
        ((1.0 + f64::from(i == j)) * units[i] * units[j]).into()
    });
    // The small block decouples to first order, and leaves its Schur complement [[3, 1], [1, 3]]/2·10⁻¹⁸.
    let (two, link) = (2_f64.ln(), 1e-9 / 2.0 * -1e-18_f64.ln());
    let small = 1e-18_f64.ln() + two / 2.0;
    let exact = Square::real([
        [small, two / 2.0, link],
        [two / 2.0, small, link],
        [link, link, two],
    ]);
    let reversed = |a: &Square| a.map(|i, j, _| a.at(2 - i, 2 - j));
    check::<f64>(&a, Function::Log, &exact, 1.0);
    check::<f64>(&reversed(&a), Function::Log, &reversed(&exact), 1.0);

    let inverse = Square::real([[-2e14, 1.0], [1.5e14, -0.5]]);
    check::<f64>(
        &Square::real([[1e-14, 2e-14], [3.0, 4.0]]),
        Function::Power(-1.0),
        &inverse,
        1.0,
    );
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

#[test]
fn a_large_mean_does_not_turn_the_variances_into_noise() {
    let rng = &mut Rng::with_seed(5);
    for n in [9, 50] {
        for _ in 0..8 {
            // Second moments of data near 100, with one entry off its mirror image by a rounding.
            let noise = gaussian_like(n, n, rng);
            let x = Square::from_fn(n, |i, j| noise.at(i, j) * 2.5 + 100.0);
            let moments = x.product(&x.adjoint()).rounded::<f32>();
            let a = Square::from_fn(n, |i, j| match (i, j) {
                (0, 1) => f64::from((moments.at(1, 0).re as f32).next_up()).into(),
                _ => moments.at(i, j),
            });
            let root = evaluate::<f32>(Options::new(), &a, Function::Sqrt).unwrap();
            let residual = root.product(&root).error_from(&a);
            assert!(
                residual <= limits::structured_error::<f32>(0.0),
                "n = {n}: {residual:e}"
            );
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
fn a_root_of_low_rank_with_many_equal_columns_is_found() {
    let (n, rng) = (160, &mut Rng::with_seed(4));
    // Its eigenvalues −3 ± 4i have the roots 1 ± 2i.
    let root = Square::real([[1.0, 2.0, 1.0], [-2.0, 1.0, 0.0], [0.0, 0.0, 3.0]]);
    let padded = Square::from_fn(n, |i, j| {
        if i.max(j) < 3 {
            root.at(i, j)
        } else {
            Entry::ZERO
        }
    });
    for _ in 0..6 {
        let v = Vec::from_iter((0..n).map(|_| f64::from(2 * rng.i32(-4..4) + 1)));
        let length: f64 = v.iter().map(|x| x * x).sum();
        let mirror = Square::from_fn(n, |i, j| {
            (f64::from(i == j) - 2.0 * v[i] * v[j] / length).into()
        });
        let exact = mirror.product(&padded).product(&mirror);
        check::<f32>(&exact.product(&exact), Function::Sqrt, &exact, 4.0);
    }
}

/// Each found a fault that no shorter example shows: a cosine whose largest eigenvalue is at a peak, a
/// Ritz value on the wrong side of a cut, and a subnormal direction.
#[test]
fn seeds_that_found_faults_find_none() {
    for seed in [900_806, 900_651, 3336] {
        assert_eq!(sweep::run(seed).failures, [""; 0]);
    }
}
