//! The form is checked against its definition, on the matrices that stall QR iterations.

use super::*;
use crate::base::Threads;
use core::cell::Cell;

/// Residuals are at most this many times ε·√n·‖A‖ in each entry.
const LIMIT: f64 = 12.0;

struct Random(Cell<u64>);

impl Random {
    /// From −reach to reach.
    fn integer(&self, reach: u64) -> f64 {
        let state =
            (self.0.get().wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        self.0.set(state);
        ((state >> 33) % (2 * reach + 1)) as f64 - reach as f64
    }

    fn matrix<T: Field>(&self, n: usize, reach: u64) -> Square<T> {
        matrix(n, |_, _| {
            T::from_complex(c64::new(self.integer(reach), self.integer(reach)))
        })
    }
}

fn matrix<T: Field>(n: usize, entry: impl Fn(usize, usize) -> T) -> Square<T> {
    Square::from_fn(n, Threads(1), entry).unwrap()
}

fn assert_is_form<T: Field>(form: &Schur<T>, a: &Square<T>) {
    let (t, limit) = (&form.t, LIMIT * f64::EPSILON * (a.n as f64).sqrt());
    let case = &a.entries[..a.entries.len().min(64)];
    for block in blocks::ranges(t) {
        let mut below = block
            .clone()
            .flat_map(|column| &t.column(column)[block.end..]);
        assert!(below.all(T::is_zero), "{case:?}");
        if block.len() == 2 {
            let entry = |i, j| t[(block.start + i, block.start + j)].to_complex().re;
            assert!(T::IS_REAL && entry(0, 0) == entry(1, 1), "{case:?}");
            assert!(entry(0, 1).signum() == -entry(1, 0).signum(), "{case:?}");
        }
    }
    let mut residual = a.times(&form.q).unwrap();
    residual.add_product(-1.0, &form.q, t);
    let mut gram = form.q.adjoint().unwrap().times(&form.q).unwrap();
    gram.shift(-T::one());
    assert_eq!(residual.check_range(), Ok(()), "{case:?}");
    assert!(
        residual.largest() <= limit * a.norm(),
        "n = {}: {case:?}",
        a.n
    );
    assert!(gram.largest() <= limit, "n = {}: {case:?}", a.n);
}

fn decomposed<T: Field>(a: &Square<T>) -> Schur<T> {
    if a.n <= 24 {
        assert_is_form(&Schur::widened(a).unwrap(), a);
    }
    let form = Schur::new(a).unwrap_or_else(|error| panic!("{error}: {:?}", a.entries));
    assert_is_form(&form, a);
    form
}

fn hard_matrices<T: Field>() {
    for n in (1..=24).chain([75, 76, 77, 130]) {
        let of = |entry: &dyn Fn(usize, usize) -> f64| matrix::<T>(n, |i, j| entry(i, j).into());
        let one = f64::from;
        let cycle = decomposed(&of(&|i, j| one(i == (j + 1) % n)));
        assert!(blocks::eigenvalues(&cycle.t).all(|z| (z.norm() - 1.0).abs() < 1e-13));
        decomposed(&of(&|i, j| one(j == (i + 1) % n)));
        for above in [1.0, -1.0, 2.0, 1e-9] {
            decomposed(&of(&|i, j| one(i == j + 1) + above * one(j == i + 1)));
        }
        // Exchanges of two rows with weak links between them defeat the usual shifts.
        for link in [1e-3, 1e-9, 1e-15] {
            decomposed(&of(&|i, j| {
                one(i == j ^ 1) + link * one(i % 2 == 0 && i == (j + 1) % n)
            }));
        }
        let mirror = of(&|i, j| one(i == j) - 2.0 / n as f64);
        for value in [0.0, 1.0] {
            let jordan = of(&|i, j| one(i == j + 1) + value * one(i == j));
            decomposed(&jordan);
            decomposed(&mirror.times(&jordan).unwrap().times(&mirror).unwrap());
        }
        decomposed(&of(&|i, _| i as f64));
    }
}

#[test]
fn cycles_tridiagonals_and_jordan_blocks_converge() {
    hard_matrices::<f64>();
    hard_matrices::<c64>();
}

#[test]
fn small_integer_matrices_converge() {
    let random = Random(Cell::new(1));
    for index in 0..100_000 {
        let (n, reach) = (2 + index % 7, 1 + index as u64 / 7 % 3);
        let real = random.matrix::<f64>(n, reach);
        decomposed(&real);
        match index % 4 {
            0 => drop(decomposed(&random.matrix::<c64>(n, reach))),
            1 => drop(decomposed(&matrix(n, |i, j| c64::from(real[(i, j)])))),
            _ => {}
        }
    }
}

fn sorting<T: Field>() {
    let random = Random(Cell::new(2));
    for (n, exponent) in [(5, 0), (9, -1000), (9, 980), (40, 0), (100, 0), (210, 0)] {
        let mut a = random.matrix::<T>(n, 1000);
        a.scale_by_power_of_two(exponent);
        let mut form = decomposed(&a);
        let signs = |t: &Square<T>| Vec::from_iter((0..n).map(|k| t[(k, k)].to_complex().re > 0.0));
        let mut keys = signs(&form.t);
        form.sort(&mut keys).unwrap();
        assert_is_form(&form, &a);
        assert!(keys.is_sorted() && signs(&form.t) == keys);
    }
}

#[test]
fn forms_of_any_size_and_scale_can_be_sorted() {
    sorting::<f64>();
    sorting::<c64>();
}

fn sylvester_residuals<T: Field>() {
    let random = Random(Cell::new(3));
    for (n, sign) in [(1, 1.0), (2, -1.0), (7, 1.0), (9, -1.0), (61, 1.0)] {
        let [a, b] = [(); 2].map(|()| decomposed(&random.matrix::<T>(n, 1000)).t);
        let mut c = random.matrix::<T>(n, 1000);
        let mut x = c.copy().unwrap();
        sylvester::solve([a.view(), b.view()], sign, x.view_mut(), faer::Par::Seq);
        c.add_product(-1.0, &a, &x);
        c.add_product(-sign, &x, &b);
        assert_eq!(c.check_range(), Ok(()));
        assert!(c.norm() <= 2.0 * f64::EPSILON * (a.norm() + b.norm()) * x.norm());
    }
}

#[test]
fn sylvester_equations_are_solved_stably() {
    sylvester_residuals::<f64>();
    sylvester_residuals::<c64>();
}
