//! What the kernels for small matrices promise beyond accuracy, and the batches of derivatives.

use fastrand::Rng;
use matfun::{BatchError, Error, Function, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits};

for_each_scalar!(
    no_member_depends_on_its_neighbours,
    a_batch_of_derivatives_is_that_of_each_member,
    adjoints_satisfy_their_identity,
    a_zero_row_stays_exact
);

const SIZES: [usize; 6] = [2, 3, 4, 5, 6, 8];
/// More than the widest group of lanes, and a prime.
const COUNT: usize = 37;

fn members<T: Tested>(n: usize, norms: &[f64], family: Option<Family>, seed: u64) -> Vec<Square> {
    let mut rng = Rng::with_seed(seed);
    let draws = Family::ALL.iter().cycle().zip(norms.iter().cycle());
    let draw =
        |(&each, &norm): (&Family, &f64)| family.unwrap_or(each).draw::<T>(n, norm, &mut rng);
    draws.take(COUNT).map(draw).collect()
}

fn packed<T: Tested>(members: &[Square]) -> Vec<T> {
    members
        .iter()
        .flat_map(|a| a.to_vec::<T>(Order::RowMajor))
        .collect()
}

fn unpacked<T: Tested>(n: usize, entries: &[T]) -> Vec<Square> {
    let square = |member| Square::from_slice(n, Order::RowMajor, member);
    entries.chunks(n * n).map(square).collect()
}

fn values<T: Tested>(function: Function, members: &[Square]) -> Vec<Square> {
    let (n, input) = (members[0].n, packed::<T>(members));
    let mut results = input.clone();
    Options::new()
        .evaluate_batch(n, &input, function, &mut results)
        .unwrap();
    unpacked(n, &results)
}

fn slopes<T: Tested>(function: Function, members: &[Square], directions: &[Square]) -> Vec<Square> {
    let (n, input, directions) = (members[0].n, packed::<T>(members), packed::<T>(directions));
    let (mut values, mut slopes) = (input.clone(), input.clone());
    let options = Options::new().threads(2);
    options
        .frechet_batch(n, &input, function, &directions, &mut values, &mut slopes)
        .unwrap();
    unpacked(n, &slopes)
}

fn no_member_depends_on_its_neighbours<T: Tested<Complex: Tested>>() {
    let (norms, options) = ([1e-12, 50.0, 0.0, 0.02, 7.0, 1e-4, 1.0], Options::new());
    for n in SIZES {
        let (all, directions) = (
            members::<T>(n, &norms, None, 1),
            members::<T>(n, &[1.0], None, 2),
        );
        for function in [
            Function::Exp,
            Function::Expm1,
            Function::Cos,
            Function::Sinh,
        ] {
            let together = (
                values::<T>(function, &all),
                slopes::<T>(function, &all, &directions),
            );
            for k in 0..COUNT {
                let (a, e) = (&all[k..=k], &directions[k..=k]);
                assert_eq!(
                    values::<T>(function, a)[0],
                    together.0[k],
                    "{function:?}, n = {n}, member {k}"
                );
                assert_eq!(
                    slopes::<T>(function, a, e)[0],
                    together.1[k],
                    "{function:?}, n = {n}, slope {k}"
                );
            }
        }
        let hermitian = members::<T>(n, &norms, Some(Family::Hermitian), 3);
        for (relative, all) in [
            (Relative::SinCos, &all),
            (Relative::SinhCosh, &all),
            (Relative::Wave(1.5), &all),
            (Relative::Phi(4), &all),
            (Relative::Unitary(None), &hermitian),
        ] {
            for (k, together) in relative
                .batch::<T>(&options, n, all)
                .into_iter()
                .enumerate()
            {
                let alone = relative.batch::<T>(&options, n, &all[k..=k]).remove(0);
                assert_eq!(
                    alone.unwrap(),
                    together.unwrap(),
                    "{relative:?}, n = {n}, member {k}"
                );
            }
        }
    }
}

fn a_batch_of_derivatives_is_that_of_each_member<T: Tested>() {
    for n in [1, 2, 3, 4, 7, 9] {
        let all = members::<T>(n, &[1e-6, 9.0, 0.0, 0.3, 2.0, 1.0, 4.0], None, 4);
        let directions = members::<T>(n, &[1.0], Some(Family::Dense), 5);
        for (k, slope) in slopes::<T>(Function::Exp, &all, &directions)
            .iter()
            .enumerate()
            .take(12)
        {
            // The derivative is the corner of the exponential of [A E; 0 A].
            let block = Square::from_fn(2 * n, |row, column| match (row / n, column / n) {
                (0, 1) => directions[k].at(row, column - n),
                (1, 0) => 0.0.into(),
                _ => all[k].at(row % n, column % n),
            });
            let whole = matfun_tests::oracle::exp(&block);
            let error =
                slope.error_from(&Square::from_fn(n, |row, column| whole.at(row, column + n)));
            assert!(
                error <= limits::derivative_error::<T>(all[k].norm()),
                "n = {n}, member {k}: {error:e}"
            );
        }
    }
}

/// ⟨L(A, E), G⟩ = ⟨E, L*(A, G)⟩.
fn adjoints_satisfy_their_identity<T: Tested>() {
    let inner = |x: &Square, y: &Square| -> matfun::Complex<f64> {
        x.entries
            .iter()
            .zip(&y.entries)
            .map(|(x, y)| x.conj() * y)
            .sum()
    };
    for (function, n) in [
        (Function::Exp, 3),
        (Function::Sin, 4),
        (Function::Exp, 6),
        (Function::Log, 3),
    ] {
        let draw = |seed| members::<T>(n, &[1.0], Some(Family::Dense), seed);
        let all = Vec::from_iter(draw(6).iter().map(|a| a.shifted(2.0.into()).rounded::<T>()));
        let (directions, gradients, input) = (draw(7), draw(8), packed::<T>(&all));
        let mut results = input.clone();
        Options::new()
            .adjoint_batch(n, &input, function, &packed::<T>(&gradients), &mut results)
            .unwrap();
        let (forward, backward) = (
            slopes::<T>(function, &all, &directions),
            unpacked(n, &results),
        );
        for k in 0..COUNT {
            let gap =
                (inner(&forward[k], &gradients[k]) - inner(&directions[k], &backward[k])).norm();
            let size =
                forward[k].norm() * gradients[k].norm() + backward[k].norm() * directions[k].norm();
            assert!(
                gap <= limits::derivative_error::<T>(3.0) * size,
                "{function:?}, member {k}: {gap:e}"
            );
        }
    }
}

/// The generator of a rigid motion or an affine map has one, and its exponential must end in (0, …, 0, 1).
fn a_zero_row_stays_exact<T: Tested>() {
    for n in SIZES {
        let last_is_zero =
            |a: &Square| a.map(|row, _, entry| if row == n - 1 { 0.0.into() } else { entry });
        let all = members::<T>(n, &[0.1, 1.0, 8.0, 30.0], Some(Family::SkewHermitian), 9);
        let all = Vec::from_iter(all.iter().map(last_is_zero));
        for (a, in_batch) in all.iter().zip(values::<T>(Function::Exp, &all)) {
            let alone =
                Square::from_matrix(&matfun::exp(&a.to_matrix::<T>(Order::RowMajor)).unwrap());
            for result in [alone, in_batch] {
                assert!(
                    (0..n - 1).all(|column| result.at(n - 1, column) == 0.0.into()),
                    "{result:?}"
                );
                let error = (result.at(n - 1, n - 1) - 1.0).norm();
                assert!(error <= limits::error::<T>(a.norm()), "{result:?}");
            }
        }
    }
}

#[test]
fn a_batch_of_derivatives_names_what_is_wrong() {
    let (options, a) = (Options::new(), [1.0_f64; 8]);
    let (mut e, mut values, mut slopes) = (a, a, a);
    let short = options.frechet_batch(2, &a, Function::Exp, &e[..4], &mut values, &mut slopes);
    assert!(matches!(short, Err(BatchError::Input(_))), "{short:?}");

    e[5] = f64::NAN;
    let expected = Err(BatchError::Members(vec![(
        1,
        Error::NotFinite { row: 0, column: 1 },
    )]));
    assert_eq!(
        options.frechet_batch(2, &a, Function::Exp, &e, &mut values, &mut slopes),
        expected
    );
    assert!(
        slopes[..4].iter().all(|slope| slope.is_finite())
            && slopes[4..].iter().all(|slope| slope.is_nan())
    );
    assert_eq!(
        options.adjoint_batch(2, &a, Function::Exp, &e, &mut slopes),
        expected
    );
}
