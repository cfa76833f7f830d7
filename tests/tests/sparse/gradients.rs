//! The gradients of an action, against the dense Fréchet derivative.

use fastrand::Rng;
use matfun::sparse::{MatrixFree, Number};
use matfun::{Error, Function, Matrix, Method, Options, Order};
use matfun_tests::for_each_scalar;
use matfun_tests::square::{Entry, Square, Tested};

use crate::problems::*;

for_each_scalar!(every_route_gives_the_dense_gradient);

fn every_route_gives_the_dense_gradient<T: Tested + Number>() {
    let (rng, turn) = (
        &mut Rng::with_seed(1),
        if T::IS_COMPLEX {
            Entry::new(0.6, 0.8)
        } else {
            Entry::ONE
        },
    );
    let (automatic, named) = (Options::new().max_vectors(200), |method| {
        Options::new().method(method)
    });
    for (n, entries, function, time, options) in [
        (6, [1.5, -2.0, 0.5], Function::Exp, 30.0, Options::new()),
        (120, [1.0, -2.0, 1.0], Function::Exp, 3.0, automatic),
        (120, [1.5, -2.0, 0.5], Function::Exp, -2.0, automatic),
        (
            120,
            [1.5, -2.0, 0.5],
            Function::Exp,
            30.0,
            automatic.max_memory(100_000),
        ),
        (120, [1.0, 0.0, -1.0], Function::Exp, 10.0, automatic),
        (120, [1.5, -2.0, 0.5], Function::Exp, 0.0, automatic),
        (120, [0.0, 1.5, 0.0], Function::Exp, 1.0, automatic),
        (
            120,
            [1.0, -2.0, 1.0],
            Function::Exp,
            2000.0,
            if T::IS_COMPLEX {
                automatic
            } else {
                named(Method::PartialFractions)
            },
        ),
        (
            120,
            [1.1, -2.0, 0.9],
            Function::Exp,
            300.0,
            named(Method::RationalKrylov),
        ),
        (
            120,
            [-1.0, 3.0, -1.0],
            Function::Sqrt,
            2.0,
            automatic.max_vectors(118),
        ),
        (120, [-1.2, 3.0, -0.8], Function::Log, 1.0, automatic),
    ] {
        let entries = [
            turn * entries[0],
            entries[1].into(),
            turn.conj() * entries[2],
        ]
        .map(T::nearest);
        let a = Sparse::tridiagonal(n, entries);
        let whole = Square::from_fn(n, |i, j| {
            entries
                .get((j + 1).wrapping_sub(i))
                .map_or(Entry::ZERO, |entry| entry.to_entry())
        });
        let [v, g] = [(); 2].map(|()| random_block::<T>(n, 2, rng));
        let [argument, direction] = [whole.adjoint().times(time), outer(&g, &v)]
            .map(|x| x.to_matrix::<Entry>(Order::RowMajor));
        let (value, slope) = matfun::frechet(&argument, function, &direction).unwrap();
        let [value, slope] = [&value, &slope].map(Square::from_matrix);

        let (found, report) = options
            .action_gradient(&a.csr(), function, time, &v, &g)
            .unwrap_or_else(|error| panic!("{function} at {time}: {error}"));
        let (limit, case) = (
            2000.0 * T::UNIT_ROUNDOFF * (1.0 + time.abs()),
            (function, time, report),
        );
        let of_vectors = Vec::from_iter(g.as_slice().chunks(n).flat_map(|g| times(&value, g)));
        assert_close(found.vectors.as_slice(), &of_vectors, limit, case);
        let places = || {
            (0..n).flat_map(|i| {
                a.columns[a.starts[i] as usize..a.starts[i + 1] as usize]
                    .iter()
                    .map(move |&j| (i, j as usize))
            })
        };
        let of_time =
            Vec::from_iter(places().map(|(i, j)| (slope.at(i, j).conj() * whole.at(i, j)).re));
        assert!(
            (found.time - of_time.iter().sum::<f64>()).abs()
                <= limit * of_time.iter().map(|x| x.abs()).sum::<f64>(),
            "{case:?}"
        );
        if time != 0.0 {
            assert_close(
                &found.entries,
                &Vec::from_iter(places().map(|(i, j)| slope.at(i, j) * time)),
                limit,
                case,
            );
        }
    }
}

#[test]
fn a_gradient_of_exp_takes_two_series_and_needs_the_entries() {
    let (n, rng) = (20_000, &mut Rng::with_seed(2));
    let (a, [v, g]) = (
        Sparse::tridiagonal(n, [1.5, -2.0, 0.5]),
        [(); 2].map(|()| random::<f64>(n, rng)),
    );
    let (_, once) = Options::new().exp_action(&a.csr(), 20.0, &v).unwrap();
    let (_, report) = Options::new()
        .action_gradient(&a.csr(), Function::Exp, 20.0, &v, &g)
        .unwrap();
    assert!(
        report.products() <= 2 * once.products() + 4,
        "{report} after {once}"
    );

    let bare = MatrixFree::new(1, |x: &[f64], y| y.copy_from_slice(x));
    assert!(matches!(
        matfun::action_gradient(&bare, Function::Exp, 1.0, &[1.0], &[1.0]),
        Err(Error::Parameter(_))
    ));
    let [v, g] = [1, 2].map(|columns| Matrix::zeros(1, columns));
    assert!(matches!(
        matfun::action_gradient(&[[1.0]], Function::Exp, 1.0, &v, &g),
        Err(Error::Shape { .. })
    ));
}
