//! The papers on large matrices. Where the authors draw random vectors, ours are other ones.

use fastrand::Rng;
use matfun::sparse::{LowRank, MatrixFree, Operator, Properties};
use matfun::{Function, Matrix, Method, Options, Order};
use matfun_tests::operators::{Sparse, plane};
use matfun_tests::oracle;
use matfun_tests::square::{Entry, Square, relative_error};

use crate::figure::{Figure, number};

const POWER_STEPS: usize = 12;

/// Normal entries, by the method of Box and Muller.
fn normal(n: usize, rng: &mut Rng) -> Vec<f64> {
    let entry =
        |_| (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    (0..n).map(entry).collect()
}

fn norm(entries: impl Iterator<Item = f64>) -> f64 {
    entries.map(|x| x * x).sum::<f64>().sqrt()
}

fn unit(n: usize, rng: &mut Rng) -> Vec<f64> {
    let v = normal(n, rng);
    let length = norm(v.iter().copied());
    v.iter().map(|x| x / length).collect()
}

fn outer(y: &[f64], z: &[f64]) -> Matrix<f64> {
    Matrix::from_fn(y.len(), z.len(), |i, j| y[i] * z[j])
}

fn times(a: &Matrix<f64>, v: &[f64]) -> Vec<f64> {
    let mut image = v.to_vec();
    a.apply(v, &mut image);
    image
}

fn whole(factors: &LowRank<f64>) -> Matrix<f64> {
    let (left, right) = (factors.left(), factors.right());
    Matrix::from_fn(left.rows(), right.rows(), |i, j| {
        (0..left.columns())
            .map(|k| left[(i, k)] * right[(j, k)])
            .sum()
    })
}

/// In the 2-norm, by the power method.
fn distance(a: &Matrix<f64>, b: &Matrix<f64>) -> f64 {
    let gap = Matrix::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)] - b[(i, j)]);
    let (mut x, mut square) = (unit(a.rows(), &mut Rng::with_seed(0)), 0.0);
    for _ in 0..POWER_STEPS {
        gap.apply_adjoint(&times(&gap, &x), &mut x);
        square = norm(x.iter().copied());
        x.iter_mut().for_each(|entry| *entry /= square);
    }
    square.sqrt()
}

/// Minus the Laplacian on a grid of unit spacing, with this many inner points on a side.
fn laplacian(side: usize) -> Sparse<f64> {
    plane(side, [-1.0, 2.0, -1.0])
}

pub fn caliari_2018() -> Vec<Figure> {
    let a = Sparse::new(20, |i| {
        (i..20).map(move |j| (j, if i == j { -1.0 } else { -4.0 }))
    });
    let v = Vec::from_iter((1..=20).map(|j| f64::from(j).cos()));
    let exact = oracle::exp(&Square::from_matrix(&a.dense())).to_matrix(Order::RowMajor);
    let exact = Vec::from_iter(times(&exact, &v).into_iter().map(Entry::from));
    let methods = [
        (
            "Taylor",
            Options::new().method(Method::TaylorAction),
            "3.2e-14",
        ),
        (
            "Leja–Hermite",
            Options::new().method(Method::LejaAction),
            "4.2e-14",
        ),
        ("automatic", Options::new(), "3.2e-14"),
    ];
    let figures = methods.map(|(name, options, error)| {
        let (y, report) = options.exp_action(&a.csr(), 1.0, &v).expect("a result");
        let ours = relative_error(&y, &exact);
        [
            Figure::at_most(
                format!("{name}: products ({})", report.method()),
                "42",
                report.products() as f64,
            ),
            Figure::at_most(format!("{name}: error"), error, ours).or_because(
                ours < 2.0 * number(error),
                "these are rounding errors, of the same size",
            ),
        ]
    });
    figures.into_iter().flatten().collect()
}

/// The paper plots errors that are close to each tolerance. On a matrix of its own, full accuracy takes
/// at most 25 steps, and the a priori bound asks for more steps than are needed.
pub fn kandolf_2017() -> Vec<Figure> {
    // Grcar's matrix has a 2-norm of 3.24.
    let entry =
        |i: usize, j: usize| (f64::from((i..i + 4).contains(&j)) - f64::from(i == j + 1)) / 3.24;
    let (a, rng) = (Matrix::from_fn(100, 100, entry), &mut Rng::with_seed(1));
    let [y, z, b] = [(); 3].map(|()| normal(100, rng));
    let (_, slope) = matfun::frechet(&a, Function::Exp, &outer(&y, &z)).expect("a result");
    let exact = Vec::from_iter(times(&slope, &b).into_iter().map(Entry::from));
    let (mut figures, mut steps) = (Vec::new(), Vec::new());
    for (rule, options) in [
        ("a priori", Options::new().method(Method::APrioriArnoldi)),
        ("by changes", Options::new()),
    ] {
        for (bits, printed) in [(11, "4.9e-4"), (24, "6.0e-8"), (53, "1.1e-16")] {
            let found = options.tolerance(2_f64.powi(-bits)).frechet_action(
                &a,
                Function::Exp,
                &y[..],
                &z[..],
                &b[..],
            );
            let ((_, change), report) = found.expect("a result");
            let (what, error) = (
                format!("{rule}: error at 2^-{bits}"),
                relative_error(&change, &exact),
            );
            if bits < 53 {
                figures.push(Figure::at_most(what, printed, error));
            } else {
                // Rounding, in the reference too, comes on top of this tolerance.
                figures.push(Figure::within(30.0, what, printed, error));
                steps.push(report.steps() as f64);
            }
        }
    }
    figures.push(Figure::at_most("steps by changes at 2^-53", "25", steps[1]));
    figures.push(Figure::at_most(
        "those over the a priori steps",
        "1",
        steps[1] / steps[0],
    ));
    figures
}

pub fn kandolf_2021() -> Vec<Figure> {
    let (a, rng, function) = (laplacian(32), &mut Rng::with_seed(1), Function::Power(-0.5));
    let (csr, [y, z]) = (a.csr(), [(); 2].map(|()| unit(1024, rng)));
    let (_, exact) = matfun::frechet(&a.dense(), function, &outer(&y, &z)).expect("a result");
    let inverse = matfun::power(&a.dense(), -1.0).expect("a result");
    let operator = MatrixFree::new(1024, |x, y| csr.apply(x, y))
        .with_solve(|x, y| inverse.apply(x, y))
        .with_properties(Properties::new().hermitian());
    let methods = [
        ("Lanczos: steps", Method::Lanczos, 1, "86"),
        ("block Lanczos: steps", Method::BlockLanczos, 1, "74"),
        ("extended Krylov: vectors", Method::ExtendedKrylov, 2, "26"),
    ];
    let figure = |(what, method, width, printed): (_, _, usize, _)| {
        let misses = |&steps: &usize| {
            let found = Options::new()
                .method(method)
                .krylov_steps(steps)
                .frechet_low_rank(&operator, function, &y[..], &z[..]);
            distance(&whole(&found.expect("a result").0), &exact) > 1e-8
        };
        let steps = 1 + Vec::from_iter(1..160 / width / width).partition_point(misses);
        Figure::within(1.2, what, printed, (steps * width) as f64)
    };
    methods.map(figure).into()
}

pub fn beckermann_2018() -> Vec<Figure> {
    let (a, rng, function) = (laplacian(20), &mut Rng::with_seed(1), Function::Power(-0.5));
    // With longer vectors the update gives A a negative eigenvalue.
    let (dense, [b, c]) = (a.dense(), [(); 2].map(|()| unit(400, rng)));
    let changed = Matrix::from_fn(400, 400, |i, j| dense[(i, j)] + b[i] * c[j]);
    let [before, after] =
        [dense, changed].map(|a| matfun::evaluate(&a, function).expect("a result"));
    let exact = Matrix::from_fn(400, 400, |i, j| after[(i, j)] - before[(i, j)]);
    let after_steps = |steps| {
        let found = Options::new()
            .krylov_steps(steps)
            .update(&a.csr(), function, &b[..], &c[..]);
        whole(&found.expect("a result").0)
    };
    let is_above_rounding = |update: &Matrix<f64>| distance(update, &exact) > 1e-10;
    let all = Vec::from_iter((1..100).map(after_steps).take_while(is_above_rounding));
    // The errors before and after the three steps, each over the estimate.
    let ratios = all
        .windows(4)
        .map(|run| [0, 3].map(|k| distance(&run[k], &exact) / distance(&run[3], &run[0])));
    let (before, after): (Vec<_>, Vec<_>) = ratios.map(<(_, _)>::from).unzip();
    let (worst, count) = (
        after.iter().copied().fold(0.0, f64::max),
        after.iter().filter(|&&ratio| ratio > 1.0).count(),
    );
    let mean = (before.iter().map(|ratio| ratio.ln()).sum::<f64>() / before.len() as f64).exp();
    let reason = format!(
        "the count depends on the vectors, which are not printed. The estimate is at most {worst:.1} times too low"
    );
    vec![
        Figure::within(2.0, "error over estimate, geometric mean", "1", mean),
        Figure::at_most(
            format!("steps of {} at which it is too low", after.len()),
            "4",
            count as f64,
        )
        .or_because(worst < 4.0, reason),
    ]
}
