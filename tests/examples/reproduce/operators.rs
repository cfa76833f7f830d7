//! The papers on large matrices. Where the authors draw random vectors, ours are other ones.

use fastrand::Rng;
use matfun::sparse::{LowRank, MatrixFree, Operator, Properties};
use matfun::{Function, Matrix, Method, Options, Order};
use matfun_tests::operators::{Sparse, plane};
use matfun_tests::oracle;
use matfun_tests::square::{Entry, Square, relative_error};

use crate::figure::{Figure, ROUNDING};

const POWER_STEPS: usize = 12;
const DRAWS: u64 = 8;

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
        ("Taylor", Method::TaylorAction, "42", "3.2e-14"),
        ("Leja–Hermite", Method::LejaAction, "42", "4.2e-14"),
        (
            "imaginary Leja",
            Method::ImaginaryLejaAction,
            "344",
            "4.5e-15",
        ),
    ];
    let figures = methods.map(|(name, method, products, error)| {
        let found = Options::new().method(method).exp_action(&a.csr(), 1.0, &v);
        let (y, report) = found.expect("a result");
        assert_eq!(format!("{}-action", report.method()), method.name());
        [
            Figure::at_most(
                format!("{name}: products"),
                products,
                report.products() as f64,
            ),
            Figure::within(
                ROUNDING,
                format!("{name}: error"),
                error,
                relative_error(&y, &exact),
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
        for bits in [11, 24, 53] {
            let tolerance = 2_f64.powi(-bits);
            let found = options.tolerance(tolerance).frechet_action(
                &a,
                Function::Exp,
                &y[..],
                &z[..],
                &b[..],
            );
            let ((_, change), report) = found.expect("a result");
            // Rounding, in the reference too, comes on top of the tolerance.
            let limit = tolerance.max(15.0 * f64::EPSILON);
            let error = relative_error(&change, &exact);
            figures.push(Figure::unprinted(
                format!("{rule}: error at 2^-{bits}"),
                limit,
                error,
            ));
            steps.extend((bits == 53).then_some(report.steps() as f64));
        }
    }
    figures.push(Figure::unprinted(
        "steps by changes at 2^-53",
        25.0,
        steps[1],
    ));
    figures.push(Figure::unprinted(
        "those over the a priori steps",
        1.0,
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

/// The estimate is too low only where three steps leave over half of the error. At this condition number
/// they leave 0.64 of it, until the convergence turns superlinear.
pub fn beckermann_2018() -> Vec<Figure> {
    let runs = Vec::from_iter((0..DRAWS).filter_map(errors_over_estimates));
    let too_low =
        |run: &Vec<[f64; 2]>| Vec::from_iter((0..run.len()).filter(|&step| run[step][1] > 1.0));
    let steps = Vec::from_iter(runs.iter().map(too_low));
    let counts = Vec::from_iter(steps.iter().map(Vec::len));
    let logarithms = Vec::from_iter(runs.iter().flatten().map(|ratios| ratios[0].ln().abs()));
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();

    let root_of_condition = (std::f64::consts::PI / 42.0).tan().recip();
    let left = ((root_of_condition - 1.0) / (root_of_condition + 1.0)).powi(3);
    let last = steps.iter().flatten().max().map_or(0, |step| step + 1);
    let is_early = runs.iter().all(|run| 2 * last <= run.len());
    let reason = format!(
        "the vectors are not printed, and ours give {counts:?}. All lie in the first {last} steps, where the condition number lets three steps leave {left:.2} of the error"
    );
    let least = counts.iter().min().map_or(f64::NAN, |&count| count as f64);
    vec![
        Figure::unprinted("mean factor between error and estimate", 2.0, mean),
        Figure::at_most("steps at which it is too low, at best", "4", least)
            .or_because(left > 0.5 && is_early, reason),
    ]
}

/// At each step the errors before and after three more, over the estimate. `None` if the root is not real.
fn errors_over_estimates(seed: u64) -> Option<Vec<[f64; 2]>> {
    let (a, rng, function) = (
        laplacian(20),
        &mut Rng::with_seed(seed),
        Function::Power(-0.5),
    );
    // The grid's spacing is 1/21, and the whole problem is scaled by its square.
    let dense = a.dense();
    let [b, c] = [(); 2].map(|()| Vec::from_iter(normal(400, rng).iter().map(|x| x / 21.0)));
    let changed = Matrix::from_fn(400, 400, |i, j| dense[(i, j)] + b[i] * c[j]);
    let [before, after] = [dense, changed].map(|a| matfun::evaluate(&a, function).ok());
    let (before, after) = (before?, after?);
    let exact = Matrix::from_fn(400, 400, |i, j| after[(i, j)] - before[(i, j)]);
    let after_steps = |steps| {
        let found = Options::new()
            .krylov_steps(steps)
            .update(&a.csr(), function, &b[..], &c[..]);
        whole(&found.expect("a result").0)
    };
    let is_above_rounding = |update: &Matrix<f64>| distance(update, &exact) > 1e-10;
    let all = Vec::from_iter((1..100).map(after_steps).take_while(is_above_rounding));
    let ratios = |run: &[Matrix<f64>]| {
        let estimate = distance(&run[3], &run[0]);
        [0, 3].map(|k| distance(&run[k], &exact) / estimate)
    };
    Some(all.windows(4).map(ratios).collect())
}
