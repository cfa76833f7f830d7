//! Logarithms and roots at the edge of their domain, and in mixed units.

use super::*;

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
