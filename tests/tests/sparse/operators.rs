//! Every kind of operator stands for the same matrix.

use std::sync::{Barrier, Mutex};

use faer::sparse::{SparseColMat, SparseRowMat, Triplet};
use fastrand::Rng;
use matfun::sparse::{Csr, Operator, Properties};
use matfun::{Error, Function, Matrix, Order};
use matfun_tests::families::Family;
use matfun_tests::square::{Entry, Square};
use matfun_tests::{limits, oracle};

use crate::problems::*;

fn check(operator: &impl Operator<Scalar = Entry>, a: &Square, case: &str) {
    let v = random::<Entry>(a.n, &mut Rng::with_seed(1));
    let limit = limits::action_error::<f64>(a.norm());
    assert_close(
        &matfun::exp_action(operator, 1.0, &v).unwrap(),
        &times(&oracle::exp(a), &v),
        limit,
        case,
    );
    let mut image = v.clone();
    assert!(operator.apply_adjoint(&v, &mut image));
    assert_close(&image, &times(&a.adjoint(), &v), limit, case);
}

#[test]
fn stored_matrices_agree() {
    let rng = &mut Rng::with_seed(2);
    for family in [
        Family::Dense,
        Family::Upper,
        Family::Hermitian,
        Family::SkewHermitian,
    ] {
        let a = family.draw::<Entry>(7, 3.0, rng);
        let row = |i| {
            Vec::from_iter(
                (0..7)
                    .map(|j| (j, a.at(i, j)))
                    .filter(|entry| entry.1 != Entry::ZERO),
            )
        };
        let sparse = Sparse::new(7, row);
        check(&sparse.csr(), &a, "rows");
        let properties = sparse.csr().properties().unwrap();
        assert_eq!(
            properties.is_hermitian(),
            matches!(family, Family::Hermitian)
        );
        assert_eq!(
            properties.is_skew_hermitian(),
            matches!(family, Family::SkewHermitian)
        );

        let halves = |i| {
            row(i)
                .into_iter()
                .flat_map(|(j, value)| [(j, value / 2.0); 2])
        };
        check(&Sparse::new(7, halves).csr(), &a, "repeats");
        check(&a.to_matrix::<Entry>(Order::RowMajor), &a, "row-major");
        check(
            &a.to_matrix::<Entry>(Order::ColumnMajor),
            &a,
            "column-major",
        );
        check(&faer::Mat::from_fn(7, 7, |i, j| a.at(i, j)), &a, "padded");

        let triplets = (0..7).flat_map(|i| {
            row(i)
                .into_iter()
                .map(move |(j, value)| Triplet::new(i, j, value))
        });
        let triplets = Vec::from_iter(triplets);
        let columns = SparseColMat::<usize, _>::try_new_from_triplets(7, 7, &triplets).unwrap();
        let rows = SparseRowMat::<usize, _>::try_new_from_triplets(7, 7, &triplets).unwrap();
        check(&columns, &a, "faer columns");
        check(&rows, &a, "faer rows");
        check(&columns.transpose(), &a.transposed(), "faer view");
    }
}

/// What the threads that stand for two processes share.
struct Exchange {
    parts: [Mutex<Vec<f64>>; 2],
    barrier: Barrier,
}

/// Some rows of a matrix.
struct Part<'a> {
    a: Csr<'a, f64, u32>,
    rows: std::ops::Range<usize>,
    rank: usize,
    exchange: &'a Exchange,
}

impl Part<'_> {
    fn through(&self, x: &[f64], y: &mut [f64], product: impl Fn(&[f64], &mut [f64])) {
        let (mut whole, mut image) = (vec![0.0; self.a.size()], vec![0.0; self.a.size()]);
        whole[self.rows.clone()].copy_from_slice(x);
        self.sum(&mut whole);
        product(&whole, &mut image);
        y.copy_from_slice(&image[self.rows.clone()]);
    }
}

impl Operator for Part<'_> {
    type Scalar = f64;

    fn size(&self) -> usize {
        self.rows.len()
    }
    fn apply(&self, x: &[f64], y: &mut [f64]) {
        self.through(x, y, |x, y| self.a.apply(x, y));
    }
    fn apply_adjoint(&self, x: &[f64], y: &mut [f64]) -> bool {
        self.through(x, y, |x, y| assert!(self.a.apply_adjoint(x, y)));
        true
    }
    fn properties(&self) -> Result<Properties, Error> {
        Ok(Properties::new())
    }
    fn offset(&self) -> usize {
        self.rows.start
    }
    fn sum(&self, partial: &mut [f64]) {
        *self.exchange.parts[self.rank].lock().unwrap() = partial.to_vec();
        self.exchange.barrier.wait();
        let parts = self
            .exchange
            .parts
            .each_ref()
            .map(|part| part.lock().unwrap().clone());
        (partial.iter_mut().enumerate()).for_each(|(k, sum)| *sum = parts[0][k] + parts[1][k]);
        self.exchange.barrier.wait();
    }
}

/// The local rows of each function's result.
fn everything(a: &impl Operator<Scalar = f64>, y: &[f64], z: &[f64]) -> [Vec<f64>; 6] {
    let w = Matrix::from_fn(y.len(), 2, |i, k| [y, z][k][i]);
    [
        matfun::exp_action(a, -3.0, y).unwrap(),
        matfun::phi_action(a, -1.0, &w).unwrap(),
        matfun::action(a, Function::Sqrt, 1.0, y).unwrap(),
        matfun::frechet_action(a, Function::Cos, y, z, z).unwrap().1,
        matfun::update(a, Function::Cos, y, z).unwrap().diagonal(),
        vec![matfun::action_condition(a, Function::Cos, y).unwrap(); y.len()],
    ]
}

#[test]
fn a_distributed_operator_gives_the_serial_results() {
    let (a, rng) = (
        Sparse::tridiagonal(30, [-1.0, 4.0, -0.5]),
        &mut Rng::with_seed(3),
    );
    let (y, z) = (random::<f64>(30, rng), random::<f64>(30, rng));
    let serial = everything(&a.csr(), &y, &z);
    for cut in [0, 11] {
        let exchange = &Exchange {
            parts: Default::default(),
            barrier: Barrier::new(2),
        };
        let work = |rank: usize| {
            let rows = [0..cut, cut..30][rank].clone();
            let part = Part {
                a: a.csr(),
                rows: rows.clone(),
                rank,
                exchange,
            };
            // One process alone has a vector of the wrong length.
            let refusal = matfun::exp_action(&part, 1.0, &vec![1.0; rows.len() + rank]);
            (
                refusal.is_err(),
                everything(&part, &y[rows.clone()], &z[rows]),
            )
        };
        let (first, second) = std::thread::scope(|scope| {
            let other = scope.spawn(|| work(1));
            (work(0), other.join().unwrap())
        });
        assert!(first.0 && second.0);
        for (index, exact) in serial.iter().enumerate() {
            // The condition number reads a change of 1/256.
            let limit = limits::krylov_error::<f64>(if index == 5 { 256.0 } else { 16.0 });
            assert_close(
                &[&first.1[index][..], &second.1[index]].concat(),
                &wide(exact),
                limit,
                (cut, index),
            );
        }
    }
}
