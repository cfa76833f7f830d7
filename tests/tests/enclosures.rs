//! Enclosures against the MPFR oracle: that they hold, how wide they are, and when they are refused.

use fastrand::Rng;
use matfun::Function::{self, *};
use matfun::{Complex, Error, Matrix, Options};
use matfun_tables::enclosures::LADDERS;
use matfun_tests::families::Family;
use matfun_tests::oracle::{Precise, unrounded};
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::sweep::enclosures::{Trial, with_sizes_up_to};
use rug::Float;

const ENTIRE: [Function; 9] = [Exp, Expm1, Cos, Sin, Cosh, Sinh, Phi(1), Phi(3), Phi(10)];
const BY_RESIDUAL: [Function; 5] = [Log, Sqrt, Power(-0.5), Root(3), Power(-1.3)];

/// The midpoints and the radii, once the oracle has found them true.
#[track_caller]
fn checked<T: Tested>(trial: &Trial) -> [Square; 2] {
    let (rng, function) = (&mut Rng::with_seed(0), trial.function);
    let found = (trial.enclose::<T>(rng))
        .unwrap_or_else(|error| panic!("{function} of {:?}: {error}", trial.a));
    assert_eq!(trial.fault::<T>(&found, rng), None, "{function}");
    found
}

/// The largest radius over the largest entry.
fn width([midpoint, radius]: &[Square; 2]) -> f64 {
    let largest = |a: &Square| a.entries.iter().fold(0.0, |most, z| z.norm().max(most));
    largest(radius) / largest(midpoint)
}

fn gaussian(n: usize, rng: &mut Rng) -> Square {
    let mut normal =
        || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    Square::from_fn(n, |_, _| normal().into())
}

fn with_two_norm(a: &Square, norm: f64) -> Square {
    let values = faer::Mat::from_fn(a.n, a.n, |i, j| a.at(i, j).re).singular_values();
    a.times(norm / values.unwrap()[0])
}

#[test]
fn the_first_seeds_of_the_sweep_find_no_value_outside() {
    let mut answers = 0;
    for seed in 0..24 {
        let findings = with_sizes_up_to(6, seed);
        assert_eq!(findings.failures, [""; 0]);
        answers += findings.answers;
    }
    assert!(answers > 150, "{answers}");
}

/// It reads the stored schemes, so it also shows that they are the ones that the generator bounded.
#[test]
fn each_truncation_bound_holds_on_its_circle_and_exp_s_are_nearly_attained() {
    let number = |x: f64| rug::Complex::with_val(400, x);
    for (order, ladder) in LADDERS.iter().enumerate() {
        for rung in *ladder {
            let mut nearest = 0.0_f64;
            for (share, eighth) in [0.999, 0.3, 1e-3]
                .into_iter()
                .flat_map(|share| (0..=8).map(move |k| (share, k)))
            {
                let x = Entry::from_polar(
                    rung.reach.sqrt() * share,
                    f64::from(eighth) * std::f64::consts::FRAC_PI_8,
                );
                let a = Precise::new(&Square::from_fn(1, |_, _| x), 400);
                let sum = |list: &[f64], basis: &[rug::Complex]| {
                    (list.iter().zip(basis))
                        .fold(number(0.0), |sum, (&c, term)| sum + term.clone() * c)
                };
                let mut basis = vec![number(1.0), a.at(0, 0)];
                for step in rung.scheme.steps {
                    basis.push(sum(step.left, &basis) * sum(step.right, &basis));
                }
                let exact = unrounded::evaluate(Phi(order), &a).unwrap().at(0, 0)
                    * (1..=order as u32).product::<u32>();
                let error = Float::with_val(
                    53,
                    (sum(rung.scheme.outputs[0], &basis) + 1_u32 - exact).abs_ref(),
                );
                let bound = rung
                    .error
                    .iter()
                    .rev()
                    .fold(0.0, |sum, c| sum * x.norm() + c);
                nearest = nearest.max(error.to_f64() / bound);
            }
            assert!(
                nearest < 1.0 + 1e-14 && (order > 0 || nearest > 0.2),
                "φ_{order}: {nearest}"
            );
        }
    }
}

/// The scheme leaves 0 in the far corner of a chain, and no rounding touches it. Only the truncation term holds it.
#[test]
fn entries_beyond_the_degree_of_the_scheme_are_held() {
    let chain = Square::from_fn(12, |i, j| if j == i + 1 { 0.03125 } else { 0.0 }.into());
    let [midpoint, radius] = checked::<f64>(&Trial::new(Exp, chain));
    assert!(midpoint.at(0, 11).re == 0.0 && radius.at(0, 11).re < 1e-17);
}

/// The two paths to the corner cancel but for their rounding, and the series ends with X².
#[test]
fn the_rounding_of_a_product_that_cancels_is_held() {
    let (a, b) = (0.1, 0.7);
    let paths = Square::real([
        [0.0, a, b, 0.0],
        [0.0, 0.0, 0.0, 0.3],
        [0.0, 0.0, 0.0, -a * 0.3 / b],
        [0.0; 4],
    ]);
    for tolerance in [None, Some(1e-30)] {
        checked::<f64>(&Trial {
            tolerance,
            ..Trial::new(Exp, paths.clone())
        });
        checked::<Entry>(&Trial {
            tolerance,
            ..Trial::new(Exp, paths.map(|_, _, z| z * Entry::new(0.6, 0.8)))
        });
    }
}

#[test]
fn the_radii_of_exp_are_narrow() {
    let mut rng = Rng::with_seed(1);
    for n in [2, 4, 16, 33, 64] {
        let g = gaussian(n, &mut rng);
        let families = [
            g.minus(&g.transposed()),
            Family::Markov.draw::<f64>(n, 1.0, &mut rng),
            g,
        ];
        for (a, family) in families.iter().zip(["skew", "Markov", "Gaussian"]) {
            for (norm, limit) in [(1.0, 1e-12), (8.0, 1e-10), (100.0, 1e-8)] {
                let trial = Trial::new(Exp, with_two_norm(a, norm));
                let found = if n <= 16 {
                    checked::<f64>(&trial)
                } else {
                    trial.enclose::<f64>(&mut rng).unwrap()
                };
                assert!(
                    width(&found) <= limit,
                    "{family}, n = {n}, norm {norm}: {:e}",
                    width(&found)
                );
            }
        }
    }
}

/// In `f64` alone, about one in ten of them is wider.
#[test]
fn no_gaussian_matrix_of_norm_100_has_fewer_than_eight_digits() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..40 {
        let a =
            with_two_norm(&gaussian(64, &mut rng), 100.0).to_matrix::<f64>(matfun::Order::RowMajor);
        assert!(matfun::enclose(&a, Exp).unwrap().digits >= 8);
    }
}

#[test]
fn every_function_is_narrow_in_each_type_and_a_tight_request_reaches_the_last_digit() {
    fn in_type<T: Tested>(rng: &mut Rng) {
        let a = Family::Dense.draw::<T>(3, 2.0, rng);
        for function in ENTIRE.into_iter().chain([Tan, Tanh]).chain(BY_RESIDUAL) {
            let a = match function {
                Log | Sqrt | Root(_) | Power(_) => a.shifted(2.0.into()).rounded::<T>(),
                _ => a.times(0.5),
            };
            for (tolerance, limit) in [(None, 1e-12), (Some(1e-30), 0.0)] {
                if T::SMALLEST_NORMAL > 1e-5 && matches!(function, Phi(10)) {
                    continue;
                }
                let found = width(&checked::<T>(&Trial {
                    tolerance,
                    ..Trial::new(function, a.rounded::<T>())
                }));
                assert!(
                    found <= limit + 1.5 * T::UNIT_ROUNDOFF,
                    "{function}, {tolerance:?}: {found:e}"
                );
            }
        }
    }
    let rng = &mut Rng::with_seed(2);
    in_type::<f64>(rng);
    in_type::<Entry>(rng);
    in_type::<f32>(rng);
    in_type::<Complex<f32>>(rng);
    in_type::<half::f16>(rng);
    in_type::<half::bf16>(rng);
}

#[test]
fn radii_in_the_input_hold_the_corners_and_are_not_much_overstated() {
    let mut rng = Rng::with_seed(3);
    let a = Family::Dense
        .draw::<f64>(4, 1.0, &mut rng)
        .shifted(1.0.into());
    for function in ENTIRE[..8].iter().chain(&BY_RESIDUAL).chain(&[Tanh]) {
        let trial = Trial {
            radius: Some(a.map(|_, _, _| 1e-6.into())),
            ..Trial::new(*function, a.clone())
        };
        for found in [checked::<f64>(&trial), checked::<Entry>(&trial)] {
            assert!(width(&found) < 2e-4, "{function}: {:e}", width(&found));
        }
    }
    // A radius around a zero is a step of a walk.
    let zero = Square::real([[0.0; 2]; 2]);
    let trial = Trial {
        radius: Some(Square::real([[0.0, 0.5], [0.0, 0.0]])),
        ..Trial::new(Exp, zero)
    };
    let [_, radius] = checked::<f64>(&trial);
    assert!(radius.at(0, 1).re < 0.51 && radius.at(1, 0).re == 0.0);
}

#[test]
fn zeros_that_the_structure_proves_have_no_radius() {
    // Two cycles, of which one leads to the other, in an order that hides the blocks. The last state stands apart.
    let a = Square::real([
        [3.0, 0.0, 1.0, 0.0, 0.0],
        [0.0, 2.0, 0.5, 1.0, 0.0],
        [-1.0, 0.0, 4.0, 0.0, 0.0],
        [0.0, -0.3, 0.0, 2.5, 0.0],
        [0.0, 0.0, 0.0, 0.0, 1.0],
    ]);
    for function in ENTIRE[..8].iter().chain(&BY_RESIDUAL).chain(&[Tan, Tanh]) {
        let [_, radius] = checked::<f64>(&Trial::new(*function, a.clone()));
        let is_zero = |i: usize, j: usize| (i == 4) != (j == 4) || matches!((i, j), (0 | 2, 1 | 3));
        assert_eq!(
            radius,
            radius.map(|i, j, r| if is_zero(i, j) { 0.0 } else { r.re.max(1e-300) }.into()),
            "{function}"
        );
    }
    let identity = matfun::enclose(&[[0.0_f32; 2]; 2], Exp).unwrap();
    assert_eq!(
        (identity.midpoint, identity.radius, identity.digits),
        ([[1.0, 0.0], [0.0, 1.0]], [[0.0; 2]; 2], 17)
    );
    assert_eq!(
        matfun::enclose(&Matrix::<f64>::zeros(0, 0), Log)
            .unwrap()
            .radius
            .rows(),
        0
    );
}

#[test]
fn extreme_and_mixed_sizes_are_held() {
    let dense = Square::real([[0.3, -0.7], [0.9, 0.2]]);
    for function in ENTIRE {
        for size in [5e-324, 1e-310, 1e-160, 1e-20] {
            checked::<f64>(&Trial::new(function, dense.times(size)));
        }
    }
    for size in [1e-290, 1e300] {
        for function in [Log, Sqrt, Power(-0.5)] {
            assert!(
                width(&checked::<f64>(&Trial::new(function, dense.times(size)))) < 1e-11,
                "{function}"
            );
        }
    }
    for size in [-700.0, -745.0, -1e4, -1e300] {
        let [_, radius] =
            checked::<f64>(&Trial::new(Exp, Square::real([[size, 1.0], [1.0, size]])));
        assert!(radius.norm() < 1e-305, "{size}");
    }
    assert!(width(&checked::<f64>(&Trial::new(Exp, Square::real([[709.0]])))) < 1e-11);
    assert!(
        width(&checked::<f64>(&Trial::new(
            Exp,
            Square::real([[0.0, 1e300], [0.0, 0.0]])
        ))) < 1e-11
    );
    for function in [Exp, Sin, Log, Sqrt] {
        let [midpoint, radius] = checked::<f64>(&Trial::new(
            function,
            Square::real([[1.0, 1e40], [-1e-40, 2.0]]),
        ));
        assert!(
            (midpoint.entries.iter().zip(&radius.entries)).all(|(z, r)| r.re < 1e-12 * z.norm()),
            "{function}"
        );
    }
}

#[test]
fn roots_and_logarithms_take_definite_defective_and_far_from_normal_matrices() {
    let hilbert = Square::from_fn(10, |i, j| (1.0 / (i + j + 1) as f64).into());
    let covariance = Square::from_fn(4, |i, j| {
        (0.5_f64.powi(i.abs_diff(j) as i32) * 1e3_f64.powi((i + j) as i32)).into()
    });
    let jordan = Square::from_fn(4, |i, j| {
        [2.0, 30.0, 0.0, 0.0][(j + 4 - i) % 4] * Entry::from(f64::from(j >= i))
    });
    let turn = Square::real([[-1.0, -0.01], [0.01, -1.0]]);
    let skewed = Square::real([[31.0, -30.0], [30.0, -29.0]]);
    for a in [hilbert, covariance, jordan, turn, skewed] {
        for function in [Log, Sqrt, Power(-0.5)] {
            let found = width(&checked::<f64>(&Trial::new(function, a.clone())));
            assert!(found < 1e-3, "{function}, n = {}: {found:e}", a.n);
        }
    }
}

/// At this size the products are faer's, on threads. Each block of the direct sum is the same, which spares the oracle.
#[test]
fn a_large_matrix_holds_the_values_of_its_blocks() {
    let block = Family::Dense
        .draw::<Entry>(3, 3.0, &mut Rng::with_seed(4))
        .shifted(3.0.into());
    let whole = Square::from_fn(165, |i, j| {
        block.at(i / 55, j / 55) * f64::from(i % 55 == j % 55)
    });
    for function in [Exp, Tanh] {
        let found = Trial::new(function, whole.clone())
            .enclose::<Entry>(&mut Rng::with_seed(0))
            .unwrap();
        for copy in [0, 54] {
            let part = found
                .each_ref()
                .map(|a| Square::from_fn(3, |i, j| a.at(55 * i + copy, 55 * j + copy)));
            assert_eq!(
                Trial::new(function, block.clone()).fault::<Entry>(&part, &mut Rng::with_seed(0)),
                None
            );
        }
        assert!(
            width(&found) < 1e-6 && found[1].at(0, 1).re == 0.0,
            "{function}"
        );
    }
}

#[test]
fn what_cannot_be_proved_is_refused_with_its_cause() {
    let error = |a: [[f64; 2]; 2], function| matfun::enclose(&a, function).unwrap_err();
    assert_eq!(error([[0.0, -1e40], [1e40, 0.0]], Exp), Error::Unproved);
    assert_eq!(error([[1.0, 1.0], [1.0, 1.0]], Sqrt), Error::Singular);
    assert_eq!(error([[1.0, 1.0], [1.0, 1.0]], Log), Error::Singular);
    assert_eq!(error([[-1.0, 0.0], [0.0, 1.0]], Sqrt), Error::Unproved);
    // A half turn has a real logarithm, but no principal one.
    assert_eq!(error([[-1.0, 0.0], [0.0, -1.0]], Log), Error::Unproved);
    for size in [710.0, 1e4, 1e200] {
        assert_eq!(
            error([[size, 0.0], [0.0, 0.0]], Exp),
            Error::Overflow,
            "{size}"
        );
    }
    assert_eq!(
        matfun::enclose(&[[100.0_f32]], Exp).unwrap_err(),
        Error::Overflow
    );
    assert_eq!(
        error([[0.0, f64::NAN], [0.0, 0.0]], Exp),
        Error::NotFinite { row: 0, column: 1 }
    );
    assert!(matches!(error([[1.0; 2]; 2], Sign), Error::Parameter(_)));
    assert!(matches!(error([[1.0; 2]; 2], Phi(11)), Error::Parameter(_)));
    assert!(matches!(error([[1.0; 2]; 2], Root(0)), Error::Parameter(_)));

    let within = |a: f64, radius: f64, function| {
        matfun::enclose_within(&[[a]], &[[radius]], function).unwrap_err()
    };
    assert_eq!(within(1.0, 1.0, Log), Error::Unproved);
    assert_eq!(within(1.5, 0.1, Tan), Error::Unproved);
    for radius in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(within(1.0, radius, Exp), Error::Parameter(_)));
    }
    assert!(matches!(
        matfun::enclose_within(&[[Entry::ONE]], &[[Entry::I]], Exp),
        Err(Error::Parameter(_))
    ));
    assert!(matches!(
        matfun::enclose_within(&[[1.0]], &[[0.0; 2]; 2], Exp),
        Err(Error::Shape { .. })
    ));
    assert!(matches!(
        matfun::enclose(&Matrix::<f64>::zeros(2, 3), Exp),
        Err(Error::NotSquare { .. })
    ));
    for options in [
        Options::new().tolerance(0.0),
        Options::new().method(matfun::Method::PadeExp),
        Options::new().floor(1e-3),
    ] {
        assert!(matches!(
            options.enclose(&[[1.0]], Log),
            Err(Error::Parameter(_))
        ));
    }
}
