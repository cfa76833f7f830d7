//! The sign, and functions that the caller defines or names.

use fastrand::Rng;
use matfun::Function;
use matfun_tests::families::Family;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits, oracle};

use crate::{ANALYTIC_EXP, assert_close, evaluate};

for_each_scalar!(signs_split_the_spectrum, named_functions_match_the_oracle);

fn signs_split_the_spectrum<T: Tested>() {
    let mut rng = Rng::with_seed(4);
    for n in 1..14 {
        let y = Family::Dense.draw::<T>(n, 1.0, &mut rng);
        let similar = |a: &Square| {
            oracle::exp(&y)
                .product(a)
                .product(&oracle::exp(&y.times(-1.0)))
        };
        let cut = rng.usize(0..=n);
        let signs = Square::identity(n).map(|i, _, z| if i < cut { z } else { -z });
        let blocks = Family::Dense.draw::<T>(n, 0.8, &mut rng);
        let a = blocks.map(|i, j, z| z * f64::from((i < cut) == (j < cut)) + signs.at(i, j));
        assert_close(
            evaluate::<T>(&similar(&a), Function::Sign),
            &similar(&signs),
            limits::inverse_error::<T>(n, 1.0),
            cut,
        );
    }
    let hermitian = evaluate::<T>(&Square::real([[3.0, 4.0], [4.0, -3.0]]), Function::Sign);
    assert_close(
        hermitian,
        &Square::real([[0.6, 0.8], [0.8, -0.6]]),
        limits::error::<T>(0.0),
        "reflection",
    );
}

fn named_functions_match_the_oracle<T: Tested>() {
    let mut rng = Rng::with_seed(5);
    // The even derivatives vanish at the centre of a nilpotent block.
    let sine = Function::Analytic(|z, k| [z.sin(), z.cos(), -z.sin(), -z.cos()][k % 4]);
    for family in Family::ALL {
        for (n, norm) in [(1, 1.0), (3, 0.01), (6, 1.0), (9, 6.0)] {
            let (a, limit) = (
                family.draw::<T>(n, norm, &mut rng),
                limits::parlett_error::<T>(norm),
            );
            assert_close(
                evaluate::<T>(&a, ANALYTIC_EXP),
                &oracle::exp(&a),
                limit,
                family,
            );
            if n < 9 {
                let (sin, phi) = (
                    &oracle::blocks::cos_sin(&a, false)[1],
                    &oracle::blocks::phi(&a, 2)[2],
                );
                assert_close(evaluate::<T>(&a, sine), sin, limit, family);
                assert_close(
                    evaluate::<T>(&a, Function::Phi(2)),
                    phi,
                    limits::error::<T>(norm),
                    family,
                );
            }
        }
    }
}
