//! Each function that has an enclosure, in the precision of its argument and not rounded to `f64`.

use matfun::Function;
use rug::{Complex, Float};

use super::eigen::{modulus, quotient};
use super::{Precise, SMALLNESS, series};

/// Iterations that have not settled after this many steps never will.
const MOST_STEPS: usize = 200;

/// `None` if a root does not converge, as for an eigenvalue on the branch cut.
pub fn evaluate(function: Function, a: &Precise) -> Option<Precise> {
    let turned = |a: &Precise, sign: i32| times(a, &Complex::with_val(53, (0, sign)));
    let half_sum = |a: &Precise, sign: f64| {
        scaled(
            exp(a).plus(&scaled(exp(&scaled(a.clone(), -1.0)), sign)),
            0.5,
        )
    };
    let tanh = |a: &Precise| {
        let e = exp(&scaled(a.clone(), 2.0));
        inverse(&e.scalar(1.0).plus(&e)).times(&e.scalar(-1.0).plus(&e))
    };
    Some(match function {
        Function::Exp => exp(a),
        Function::Expm1 => a.scalar(-1.0).plus(&exp(a)),
        Function::Cosh => half_sum(a, 1.0),
        Function::Sinh => half_sum(a, -1.0),
        Function::Tanh => tanh(a),
        Function::Cos => half_sum(&turned(a, 1), 1.0),
        Function::Sin => turned(&half_sum(&turned(a, 1), -1.0), -1),
        Function::Tan => turned(&tanh(&turned(a, 1)), -1),
        Function::Phi(order) => phi(a, order),
        Function::Sqrt => sqrt(a)?,
        Function::Log => log(a)?,
        Function::Root(degree) => exp(&log(a)?.map(|part| *part /= degree)),
        Function::Power(exponent) => exp(&scaled(log(a)?, exponent)),
        other => panic!("{other} has no enclosure"),
    })
}

fn scaled(a: Precise, factor: f64) -> Precise {
    a.map(|part| *part *= factor)
}

fn times(a: &Precise, factor: &Complex) -> Precise {
    Precise::from_fn(a.n, a.bits(), |i, j| a.at(i, j) * factor)
}

fn exp(a: &Precise) -> Precise {
    let doublings = (a.norm().get_exp().unwrap_or(0) + SMALLNESS).max(0);
    let small = a.clone().map(|part| *part >>= doublings);
    (0..doublings).fold(series(&small), |exp, _| exp.times(&exp))
}

/// The last block in the first row of the exponential of A followed by a chain of identities.
fn phi(a: &Precise, order: usize) -> Precise {
    let n = a.n;
    let entry = |i, j| match i < n && j < n {
        true => a.at(i, j),
        false => Complex::with_val(53, u8::from(j == i + n)),
    };
    let whole = exp(&Precise::from_fn((order + 1) * n, a.bits(), entry));
    Precise::from_fn(n, a.bits(), |i, j| whole.at(i, order * n + j))
}

/// By Gauss and Jordan, with partial pivoting.
fn inverse(a: &Precise) -> Precise {
    let (n, one) = (a.n, a.scalar(1.0));
    let row = |i| {
        Vec::from_iter(
            (0..n)
                .map(|j| a.at(i, j))
                .chain((0..n).map(|j| one.at(i, j))),
        )
    };
    let mut rows = Vec::from_iter((0..n).map(row));
    for k in 0..n {
        let best = (k..n).max_by(|&i, &j| modulus(&rows[i][k]).total_cmp(&modulus(&rows[j][k])));
        rows.swap(k, best.unwrap_or(k));
        let pivot = Vec::from_iter(rows[k].iter().map(|z| quotient(z.clone(), &rows[k][k])));
        for row in rows.iter_mut().filter(|row| !row[k].is_zero()) {
            let factor = row[k].clone();
            for (entry, term) in row
                .iter_mut()
                .zip(&pivot)
                .skip(k)
                .filter(|pair| !pair.1.is_zero())
            {
                *entry -= term.clone() * &factor;
            }
        }
        rows[k] = pivot;
    }
    Precise::from_fn(n, a.bits(), |i, j| rows[i][n + j].clone())
}

/// By Denman and Beavers's iteration in product form, in which M tends to I. It is scaled while M is far from there.
fn sqrt(a: &Precise) -> Option<Precise> {
    let (mut m, mut root) = (a.clone(), a.clone());
    for step in 0..MOST_STEPS {
        let distance = m.scalar(-1.0).plus(&m).norm();
        let mut reciprocal = inverse(&m);
        if step < MOST_STEPS / 4 && distance > 1 {
            let shift = (reciprocal.norm().get_exp()? - m.norm().get_exp()?) / 4;
            m = m.map(|part| *part <<= 2 * shift);
            reciprocal = reciprocal.map(|part| *part >>= 2 * shift);
            root = root.map(|part| *part <<= shift);
        }
        root = scaled(root.times(&m.scalar(1.0).plus(&reciprocal)), 0.5);
        m = scaled(m.scalar(2.0).plus(&m).plus(&reciprocal), 0.25);
        if distance < Float::with_val(53, 1) >> (a.bits() / 2) {
            return Some(root);
        }
    }
    None
}

/// By roots until the matrix is near I, and then the series.
fn log(a: &Precise) -> Option<Precise> {
    let (mut root, mut roots) = (a.clone(), 0);
    while root.scalar(-1.0).plus(&root).norm() > 0.125 {
        (root, roots) = (sqrt(&root)?, roots + 1);
    }
    let x = root.scalar(-1.0).plus(&root);
    let (mut sum, mut power, mut k) = (x.scalar(0.0), x.clone(), 1);
    while power
        .exponent()
        .is_some_and(|exponent| exponent > -(a.bits() as i32))
    {
        sum = sum.plus(&power.clone().map(|part| *part /= k));
        (power, k) = (scaled(power.times(&x), -1.0), k + 1);
    }
    Some(sum.map(|part| *part <<= roots))
}
