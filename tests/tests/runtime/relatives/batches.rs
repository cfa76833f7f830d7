//! Batches of mixed members, and of one large member.

use std::any::type_name;

use fastrand::Rng;
use matfun::{Error, Options};
use matfun_tests::families::Family;
use matfun_tests::relatives::Exact;
use matfun_tests::square::{Entry, Square, Tested};
use matfun_tests::{for_each_scalar, limits};

use super::{assert_close, every_function};

for_each_scalar!(mixed_batches, large_hermitian);

fn mixed_batches<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(4);
    for n in [2, 3, 4, 5] {
        let norms = [1e-7, 70.0, 0.0, 0.3, 20.0, 5.0, 1.0];
        let distinct = norms.map(|norm| Family::Hermitian.draw::<T>(n, norm, &mut rng));
        let mut members: Vec<_> = distinct.iter().cycle().take(35).cloned().collect();
        members[9].entries[1] = f64::NAN.into();
        for function in every_function() {
            let exact = distinct.each_ref().map(|a| function.oracle(a));
            for (index, answer) in function
                .batch::<T>(&Options::new(), n, &members)
                .into_iter()
                .enumerate()
            {
                if index == 9 {
                    assert_eq!(answer, Err(Error::NotFinite { row: 0, column: 1 }));
                } else {
                    let limit = limits::error::<T>(norms[index % 7]);
                    assert_close(answer, &exact[index % 7], limit, (function, n, index));
                }
            }
        }
    }
}

/// Q·diag(blocks)·Q for a reflector Q, large enough for half products, faer and the estimator.
fn large_hermitian<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(5);
    for (n, norm) in [(64, 30.0), (256, 0.5), (256, 30.0)] {
        // With two-digit entries the reflected matrix is exact in every scalar type.
        let block = Family::Hermitian.draw::<T>(2, norm, &mut rng);
        let block =
            block.map(|_, _, z| Entry::new((z.re * 16.0).round(), (z.im * 16.0).round()) / 16.0);
        let spread = |block: &Square| {
            let sparse = Square::from_fn(n, |i, j| {
                if i / 2 == j / 2 {
                    block.at(i % 2, j % 2)
                } else {
                    0.0.into()
                }
            });
            let reflect = |m: Square| {
                let sums: Vec<Entry> = m
                    .entries
                    .chunks(n)
                    .map(|row| row.iter().step_by(3).take(16).sum())
                    .collect();
                m.map(|i, j, z| {
                    if j % 3 == 0 && j < 48 {
                        z - sums[i] / 8.0
                    } else {
                        z
                    }
                })
                .transposed()
            };
            reflect(reflect(sparse))
        };
        for function in every_function() {
            let exact = function.oracle(&block).into_iter();
            let exact: Vec<_> = exact
                .map(|e| Exact {
                    value: spread(&e.value),
                    scale: 4.0 * e.scale,
                })
                .collect();
            let answer = function
                .batch::<T>(&Options::new(), n, &[spread(&block)])
                .remove(0);
            assert_close(
                answer,
                &exact,
                limits::error::<T>(norm),
                (function, n, norm, type_name::<T>()),
            );
        }
    }
}
