//! Seeded matrices, one at a time and on every route.

use std::any::type_name;
use std::fmt::Debug;

use fastrand::Rng;
use matfun::Options;
use matfun_tests::families::Family;
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits};

use super::{assert_close, every_function};

for_each_scalar!(
    trigonometric,
    wave,
    phi,
    unitary,
    norms_across_every_threshold,
    badly_scaled
);

/// `norm` stands for the condition number.
fn compare<T: Tested<Complex: Tested>>(
    function: Relative,
    a: &Square,
    norm: f64,
    case: impl Debug,
) {
    let exact = function.oracle(a);
    for (route, answer) in function.answers::<T>(&Options::new(), a) {
        let case = (function, &case, a.n, norm, type_name::<T>(), route);
        assert_close(answer, &exact, limits::error::<T>(norm), case);
    }
}

fn compare_drawn<T: Tested<Complex: Tested>>(
    functions: &[Relative],
    families: &[Family],
    sizes: &[usize],
    norms: &[f64],
) {
    let mut rng = Rng::with_seed(1);
    for (&family, &n) in families
        .iter()
        .flat_map(|family| sizes.iter().map(move |n| (family, n)))
    {
        for &norm in norms {
            let a = family.draw::<T>(n, norm, &mut rng);
            functions
                .iter()
                .for_each(|&function| compare::<T>(function, &a, norm, family));
        }
    }
}

fn trigonometric<T: Tested<Complex: Tested>>() {
    let norms = [0.0, 1e-9, 0.7, 9.0, 70.0];
    compare_drawn::<T>(&Relative::TRIGONOMETRIC, &Family::ALL, &[1, 2, 3], &norms);
    compare_drawn::<T>(
        &Relative::TRIGONOMETRIC,
        &[Family::Dense, Family::Lower],
        &[0, 4, 5, 8, 9],
        &[2.0, 70.0],
    );
}

fn wave<T: Tested<Complex: Tested>>() {
    let times = [
        Relative::Wave(1.0),
        Relative::Wave(-0.5),
        Relative::Wave(0.0),
    ];
    compare_drawn::<T>(
        &times,
        &Family::ALL,
        &[1, 3],
        &[0.0, 1e-6, 3.0, 100.0, 2000.0],
    );
    compare_drawn::<T>(
        &times[..1],
        &[Family::Hermitian],
        &[0, 2, 7, 9],
        &[1.0, 3000.0],
    );
}

fn phi<T: Tested<Complex: Tested>>() {
    let norms = [0.0, 1e-9, 0.7, 9.0, 60.0];
    compare_drawn::<T>(
        &[Relative::Phi(1), Relative::Phi(4)],
        &Family::ALL,
        &[1, 3],
        &norms,
    );
    compare_drawn::<T>(
        &[Relative::Phi(10)],
        &[Family::Dense, Family::Markov],
        &[2, 3],
        &norms,
    );
    compare_drawn::<T>(&[Relative::Phi(4)], &[Family::Dense], &[0, 6, 9], &[20.0]);
}

fn unitary<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(2);
    for n in [0, 1, 2, 3, 4, 7, 9] {
        for (norm, centre) in [(1e-5, 0.0), (0.8, 0.0), (40.0, 0.0), (3.0, -500.0)] {
            let h = Family::Hermitian
                .draw::<T>(n, norm, &mut rng)
                .shifted(centre.into())
                .rounded::<T>();
            for bounds in [None, Some((centre - 1.01 * norm, centre + 1.5 * norm))] {
                compare::<T>(Relative::Unitary(bounds), &h, norm - centre, "shifted");
            }
        }
    }
}

fn norms_across_every_threshold<T: Tested<Complex: Tested>>() {
    let norms: Vec<f64> = (-45..18)
        .map(|step| (f64::from(step) / 3.0).exp2())
        .collect();
    compare_drawn::<T>(
        &Vec::from_iter(every_function()),
        &[Family::Hermitian],
        &[2],
        &norms,
    );
}

fn badly_scaled<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(3);
    let scale = |i: usize| (T::LARGEST.log2() / 12.0 * i as f64).round().exp2();
    let a = Family::Dense
        .draw::<T>(3, 3.0, &mut rng)
        .map(|i, j, z| z * scale(i) / scale(j));
    // The diagonal of a stiff triangular matrix must not suffer from its many doublings.
    let stiff = Square::real([[1.0, 2.0], [0.0, -3e6]]);
    for function in every_function().filter(|function| !matches!(function, Relative::Unitary(_))) {
        compare::<T>(function, &a, 3.0, "badly scaled");
    }
    for function in [
        Relative::Cos,
        Relative::Sin,
        Relative::SinCos,
        Relative::Phi(1),
    ] {
        compare::<T>(function, &stiff, 1.0, "stiff");
    }
}

#[test]
fn rounding_in_a_hermitian_matrix_is_accepted() {
    let h = [[1.0, 0.3], [0.3_f64.next_up(), -2.0]];
    let exact = Relative::Unitary(None).oracle(&Square::real(h));
    let u = matfun::unitary(&h, None).map(|u| vec![Square::from_array(&u)]);
    assert_close(u, &exact, limits::error::<f64>(2.0), "nearly symmetric");
}
