//! Jordan blocks at the edge of a domain, which rounding hides, in exact integer matrices.

use fastrand::Rng;
use matfun::{Complex, Error, Function, Matrix};
use matfun_tests::square::Square;

use crate::assert_close;

/// An integer matrix with a Jordan block of this size at `value`, and the eigenvalues 2, 3, ….
fn hidden(rng: &mut Rng, n: usize, size: usize, value: f64) -> Matrix<f64> {
    let mut a = Matrix::from_fn(n, n, |i, j| match i == j {
        true if i < size => value,
        true => (i + 2 - size) as f64,
        false => f64::from(j == i + 1 && j < size),
    });
    for step in 0..3 * n {
        let (i, sign) = (step % n, if rng.bool() { 1.0 } else { -1.0 });
        let j = (i + rng.usize(1..n)) % n;
        (0..n).for_each(|k| a[(i, k)] += sign * a[(j, k)]);
        (0..n).for_each(|k| a[(k, j)] -= sign * a[(k, i)]);
    }
    a
}

/// The same under a diagonal similarity with Gaussian integers, times `factor`.
fn complex(a: &Matrix<f64>, factor: Complex<f64>) -> Matrix<Complex<f64>> {
    let turn = |i: usize, j: usize| Complex::new(1.0, 1.0).powi((i % 3) as i32 - (j % 3) as i32);
    Matrix::from_fn(a.rows(), a.rows(), |i, j| factor * turn(i, j) * a[(i, j)])
}

/// The claim must hold for each of 500 draws with a block of each size.
#[track_caller]
fn assert_always(sizes: &[usize], value: f64, holds: impl Fn(&Matrix<f64>) -> bool) {
    let mut rng = Rng::with_seed(1);
    for &size in sizes {
        for _ in 0..500 {
            let n = rng.usize(size + 1..size + 6);
            let a = hidden(&mut rng, n, size, value);
            assert!(holds(&a), "a block of size {size} in {a:?}");
        }
    }
}

/// Whether `x` is the principal root, whose eigenvalue on the imaginary axis lies above zero.
fn is_root(x: &Matrix<Complex<f64>>, a: &Matrix<Complex<f64>>) -> bool {
    let (n, largest) = (
        a.rows(),
        a.as_slice().iter().fold(0.0, |most, z| z.norm().max(most)),
    );
    let square = |i, j| (0..n).map(|k| x[(i, k)] * x[(k, j)]).sum::<Complex<f64>>();
    let close = |at: usize| (square(at % n, at / n) - a[(at % n, at / n)]).norm() <= 1e-9 * largest;
    (0..n * n).all(close) && (0..n).map(|k| x[(k, k)].im).sum::<f64>() > -1e-3
}

#[test]
fn a_zero_is_singular_and_with_a_block_has_no_root() {
    assert_always(&[1, 2, 3, 4, 6], 0.0, |a| {
        let errors = [
            matfun::log(a).err(),
            matfun::sign(&complex(a, Complex::I)).err(),
        ];
        errors == [Some(Error::Singular); 2]
    });
    assert_always(&[2, 3, 4, 6], 0.0, |a| {
        let errors = [
            matfun::sqrt(a).err(),
            matfun::root(&complex(a, Complex::ONE), 3).err(),
        ];
        errors == [Some(Error::NoRoot); 2]
    });
}

#[test]
fn a_simple_zero_has_a_real_root_on_whichever_side_rounding_puts_it() {
    assert_always(&[1], 0.0, |a| {
        matfun::sqrt(a)
            .is_ok_and(|x| is_root(&complex(&x, Complex::ONE), &complex(a, Complex::ONE)))
    });
}

#[test]
fn on_the_cut_a_root_is_right_or_refused() {
    assert_always(&[1], -1.0, |a| {
        let a = complex(a, Complex::ONE);
        matfun::sqrt(&a).is_ok_and(|x| is_root(&x, &a))
    });
    assert_always(&[2, 3, 4, 6], -1.0, |a| {
        let refused = matches!(
            matfun::log(a),
            Err(Error::Defective | Error::NegativeEigenvalue)
        );
        let a = complex(a, Complex::ONE);
        refused
            && matfun::sqrt(&a).map_or_else(|error| error == Error::Defective, |x| is_root(&x, &a))
    });
}

#[test]
fn a_block_on_the_imaginary_axis_has_no_sign() {
    assert_always(&[1, 2, 3, 4, 6], 1.0, |a| {
        let mut a = complex(a, Complex::ONE);
        (0..a.rows()).for_each(|k| a[(k, k)] += Complex::new(-1.0, 2.0));
        matfun::sign(&a) == Err(Error::ImaginaryEigenvalue)
    });
}

#[test]
fn a_block_near_the_edge_but_inside_is_never_refused() {
    let mut rng = Rng::with_seed(2);
    for size in (1..=4).cycle().take(400) {
        let a = hidden(&mut rng, size + 3, size, 0.125);
        for function in [
            Function::Log,
            Function::Sqrt,
            Function::Sign,
            Function::Power(-1.0),
        ] {
            assert_eq!(
                matfun::evaluate(&a, function).err(),
                None,
                "{function:?} of {a:?}"
            );
        }
    }
}

#[test]
fn many_equal_eigenvalues_without_a_block_are_not_taken_for_one() {
    let mut rng = Rng::with_seed(3);
    for n in [4, 8, 20, 60, 150, 300].into_iter().cycle().take(24) {
        // U·Vᵀ with V near U has `rank` eigenvalues to the right of the others, which are zero.
        let rank = rng.usize(1..n / 2);
        let u = Matrix::from_fn(n, rank, |_, _| rng.f64() - 0.5);
        let v = Matrix::from_fn(n, rank, |i, j| u[(i, j)] + 0.1 * (rng.f64() - 0.5));
        let a = Matrix::from_fn(n, n, |i, j| (0..rank).map(|k| u[(i, k)] * v[(j, k)]).sum());
        let root = matfun::sqrt(&a).map(|x| complex(&x, Complex::ONE));
        let mut a = complex(&a, Complex::ONE);
        assert_eq!(root.map(|x| is_root(&x, &a)), Ok(true), "n = {n}");
        (0..n).for_each(|k| a[(k, k)] -= 1.0);
        assert_eq!(
            matfun::sqrt(&a).map(|x| is_root(&x, &a)),
            Ok(true),
            "n = {n}"
        );
    }
}

/// Rounding scatters the eigenvalues of the block as far as zero, and no digit of the first answer is right.
#[test]
fn a_long_block_with_large_links_gets_a_digit_or_a_refusal() {
    const RECIPROCAL: Function =
        Function::Analytic(|z, k| (1..=k).fold(z.inv(), |d, j| -d * j as f64 / z));
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        // N is nilpotent, so the binomial series of I + c·N ends.
        let (n, link) = (rng.usize(4..9), 2_f64.powi(rng.i32(4..12)));
        let step = Square::from_matrix(&hidden(&mut rng, n, n, 0.0)).times(link);
        let a = step.shifted(1.0.into());
        for (function, exponent) in [(Function::Sqrt, 0.5), (RECIPROCAL, -1.0)] {
            let (mut exact, mut term) = (Square::identity(n), Square::identity(n));
            for k in (1..n).map(|k| k as f64) {
                term = term.product(&step).times((exponent + 1.0 - k) / k);
                exact = exact.minus(&term.times(-1.0));
            }
            if let Ok(found) = crate::evaluate::<f64>(&a, function) {
                assert_close(Ok(found), &exact, 0.1, format!("{function:?} of {a:?}"));
            }
        }
    }
}
