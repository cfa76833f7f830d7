//! One experiment on accuracy from each paper on dense matrices.
//!
//! Where the authors draw random matrices, ours are other ones of the kind. Where they take a whole
//! toolbox, we take twelve of its matrices.

use fastrand::Rng;
use matfun::{Function, Method, Options, Order};
use matfun_tests::families::Family;
use matfun_tests::published::Subject;
use matfun_tests::square::{Entry, Square};
use matfun_tests::{hadamard, oracle};

use crate::figure::{Figure, ROUNDING};

const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// A method counts as forward stable if its errors stay within this many times cond(A)·u.
const STABLE: f64 = 20.0;
/// A share of wins may differ by this factor on another set of matrices.
const SHARE: f64 = 1.5;

/// The matrices of Hilbert, Lehmer, Frank, Grcar, Forsythe, Parter, Lotkin, Redheffer, Pei and Fiedler,
/// min(i, j) and triw.
fn gallery(n: usize) -> [Square; 12] {
    let entries: [fn(f64, f64, f64) -> f64; 12] = [
        |i, j, _| 1.0 / (i + j - 1.0),
        |i, j, _| i.min(j) / i.max(j),
        |i, j, n| f64::from(j >= i - 1.0) * (n + 1.0 - i.max(j)),
        |i, j, _| f64::from((i..i + 4.0).contains(&j)) - f64::from(i == j + 1.0),
        |i, j, n| f64::from(j == i + 1.0) + f64::from(i - j == n - 1.0) * f64::EPSILON.sqrt(),
        |i, j, _| 1.0 / (i - j + 0.5),
        |i, j, _| if i == 1.0 { 1.0 } else { 1.0 / (i + j - 1.0) },
        |i, j, _| f64::from(j == 1.0 || j % i == 0.0),
        |i, j, _| 1.0 + f64::from(i == j),
        |i, j, _| (i - j).abs(),
        |i, j, _| i.min(j),
        |i, j, _| f64::from(i == j) - f64::from(i < j),
    ];
    entries.map(|entry| {
        Square::from_fn(n, |i, j| {
            entry(i as f64 + 1.0, j as f64 + 1.0, n as f64).into()
        })
    })
}

fn by(method: Method) -> Options {
    Options::new().method(method)
}

fn relative(found: &Square, exact: &Square) -> f64 {
    found.minus(exact).one_norm() / exact.one_norm()
}

fn with_exact(subject: Subject, a: Square) -> (Square, Square) {
    let exact = subject.oracle(&a).pop().expect("a result").value;
    (a, exact)
}

/// The error of the subject's last result, and the products.
fn run(subject: Subject, options: Options, (a, exact): &(Square, Square)) -> (f64, f64) {
    let found = subject.run::<f64>(options, a, Order::RowMajor);
    let (results, report) = found.expect("a result");
    (
        relative(&results[results.len() - 1], exact),
        report.products().into(),
    )
}

fn evaluate(options: Options, function: Function, a: &Square) -> Square {
    let found = options.evaluate(&a.to_matrix::<f64>(Order::RowMajor), function);
    Square::from_matrix(&found.expect("a result"))
}

fn stability(options: Options, function: Function, set: &[(Square, Square)]) -> Vec<Figure> {
    let excess = set.iter().map(|(a, exact)| {
        let condition = matfun::condition(&a.to_matrix::<f64>(Order::RowMajor), function);
        relative(&evaluate(options, function, a), exact)
            / (condition.expect("a number").max(1.0) * ROUNDOFF)
    });
    vec![Figure::unprinted(
        "worst error over cond(A)·u",
        STABLE,
        excess.fold(0.0, f64::max),
    )]
}

/// The per cent of the pairs in which the first error is the smaller, and the geometric mean of their ratios.
fn compare(pairs: impl ExactSizeIterator<Item = [f64; 2]>) -> (f64, f64) {
    let (count, mut wins, mut logarithms) = (pairs.len() as f64, 0.0, 0.0);
    for [own, other] in pairs.map(|pair| pair.map(|error| error.max(ROUNDOFF / 16.0))) {
        wins += f64::from(own < other);
        logarithms += (own / other).ln();
    }
    (100.0 * wins / count, (logarithms / count).exp())
}

fn wins(subject: Subject, rivals: [Options; 2], set: &[(Square, Square)]) -> (f64, f64) {
    compare(
        set.iter()
            .map(|case| rivals.map(|options| run(subject, options, case).0)),
    )
}

/// Twenty Hadamard matrices whose 1-norms rise evenly over about this range.
fn transformed(
    subject: Subject,
    largest_block: usize,
    [low, high]: [f64; 2],
) -> Vec<(Square, Square)> {
    // The 1-norm is about this many times the bound on the eigenvalues.
    let (rng, spread) = (&mut Rng::with_seed(1), 5.2);
    let radius = |index: i32| (low + (high - low) * f64::from(index) / 19.0) / spread;
    Vec::from_iter((0..20).map(|index| hadamard::draw(subject, largest_block, radius(index), rng)))
}

pub fn higham_2005() -> Vec<Figure> {
    let set = gallery(8).map(|a| with_exact(Subject::Exp, a));
    stability(by(Method::PadeExp), Function::Exp, &set)
}

pub fn hargreaves_2005() -> Vec<Figure> {
    let set = gallery(10).map(|a| with_exact(Subject::Cos, a));
    stability(by(Method::PadeCosSin), Function::Cos, &set)
}

/// Below a norm of π, the logarithm of exp X is X.
pub fn al_mohy_2013() -> Vec<Figure> {
    let set = gallery(10)
        .map(|x| x.with_norm(3.0))
        .map(|x| (oracle::exp(&x), x));
    stability(Options::new(), Function::Log, &set)
}

pub fn bader_2019() -> Vec<Figure> {
    let overscaled = (0..9).map(|k| Square::real([[1.0, 10_f64.powi(k)], [0.0, -1.0]]));
    let set = Vec::from_iter(
        overscaled
            .chain(gallery(16))
            .map(|a| with_exact(Subject::Exp, a)),
    );
    stability(by(Method::FewProductsExp), Function::Exp, &set)
}

pub fn ruiz_2016() -> Vec<Figure> {
    let triw = Square::from_fn(20, |i, j| {
        (f64::from(i == j) + 4.1 * f64::from(i < j)).into()
    });
    let (error, products) = run(
        Subject::Exp,
        by(Method::TaylorExp),
        &with_exact(Subject::Exp, triw),
    );
    vec![
        Figure::within(ROUNDING, "triw(20, 4.1): error", "1.8163e-16", error),
        Figure::count("triw(20, 4.1): products", 10, products as u32),
    ]
}

pub fn sastre_2011() -> Vec<Figure> {
    let set = Vec::from_iter(
        [8, 16]
            .into_iter()
            .flat_map(gallery)
            .map(|a| with_exact(Subject::Exp, a)),
    );
    let (share, _) = wins(
        Subject::Exp,
        [by(Method::HermiteExp), by(Method::PadeExp)],
        &set,
    );
    vec![Figure::within(
        SHARE,
        "% with a smaller error than Padé's",
        "77.36",
        share,
    )]
}

pub fn alonso_2017() -> Vec<Figure> {
    let set = transformed(Subject::Cos, 1, [2.5, 25.06]);
    let (_, ratio) = wins(
        Subject::Cos,
        [by(Method::TaylorCos), by(Method::PadeCosSin)],
        &set,
    );
    vec![Figure::unprinted(
        "error over Padé's, geometric mean",
        1.0,
        ratio,
    )]
}

pub fn defez_2019() -> Vec<Figure> {
    let set = transformed(Subject::Cos, 1, [2.18, 132.62]);
    let centred = Options::new().variant(Method::BernoulliCos, "centred");
    let figure = |(series, options, printed)| {
        let (share, ratio) = wins(Subject::Cos, [options, by(Method::PadeCosSin)], &set);
        let reason = format!(
            "the paper's Padé method is a later one than ours, and the errors differ by only a factor of {ratio:.1}"
        );
        Figure::within(
            SHARE,
            format!("({series}): % with a smaller error than Padé's"),
            printed,
            share,
        )
        .or_because(ratio < 2.0, reason)
    };
    [
        (6, by(Method::BernoulliCos), "76.83"),
        (8, centred, "73.75"),
    ]
    .map(figure)
    .into()
}

pub fn defez_2022() -> Vec<Figure> {
    let set = transformed(Subject::Cosh, 1, [2.32, 220.04]);
    let cosh = Function::Analytic(|z, k| if k % 2 == 0 { z.cosh() } else { z.sinh() });
    let hermite = |case| run(Subject::Cosh, by(Method::HermiteCosh), case);
    let other = |(a, exact): &(Square, Square)| relative(&evaluate(Options::new(), cosh, a), exact);
    let (share, ratio) = compare(set.iter().map(|case| [hermite(case).0, other(case)]));
    let products = set.iter().map(|case| hermite(case).1).sum::<f64>() * 100.0 / set.len() as f64;
    let reason = format!(
        "our Schur form makes use of the symmetry, and the series still has {ratio:.2} of its error"
    );
    vec![
        Figure::within(1.1, "products for 100 matrices", "971", products),
        Figure::within(SHARE, "% with a smaller error than by Schur", "100", share)
            .or_because(ratio < 1.0, reason),
    ]
}

pub fn seydaoglu_2021() -> Vec<Figure> {
    let rng = &mut Rng::with_seed(1);
    let mut errors = Vec::from_iter((0..50).map(|k| {
        let a = Family::Dense.draw::<f64>(8, 10_f64.powf(-4.0 + 0.14 * f64::from(k)), rng);
        run(
            Subject::Cos,
            by(Method::JointCosSin),
            &with_exact(Subject::Cos, a),
        )
        .0
    }));
    errors.sort_by(f64::total_cmp);
    vec![Figure::at_most(
        "error of nine in ten random matrices",
        "1.0e-12",
        errors[44],
    )]
}

/// The Hessenberg matrix of 30 steps of Arnoldi's method, from a vector of ones.
pub fn al_mohy_2025() -> Vec<Figure> {
    let (a, mut basis) = (
        crate::sensitivity::gr_30_30(1.0).dense(),
        vec![vec![1.0 / 30.0; 900]],
    );
    let mut h = [[0.0; 30]; 31];
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    for j in 0..30 {
        let mut w = Vec::from_iter(a.as_slice().chunks(900).map(|row| dot(row, &basis[j])));
        for (row, q) in h.iter_mut().zip(&basis) {
            row[j] = dot(q, &w);
            w.iter_mut().zip(q).for_each(|(w, q)| *w -= row[j] * q);
        }
        h[j + 1][j] = dot(&w, &w).sqrt();
        basis.push(w.iter().map(|w| w / h[j + 1][j]).collect());
    }
    let case = with_exact(Subject::Phi, Square::from_fn(30, |i, j| h[i][j].into()));
    let (error, products) = run(Subject::Phi, by(Method::PadePhi), &case);
    vec![
        Figure::within(ROUNDING, "φ₄: error", "8.2e-15", error),
        Figure::digits(
            "φ₄: products, with 4/3 for the solve",
            "17.3",
            products + 4.0 / 3.0,
        ),
    ]
}

/// The lattice of 4² masses keeps its energy over the times from 0 to 10.
pub fn tung_2020() -> Vec<Figure> {
    let a = Square::from_fn(4, |i, j| {
        (2.0 * f64::from(i == j) - f64::from(i.abs_diff(j) == 1)).into()
    });
    let rng = &mut Rng::with_seed(1);
    let [x, v] = [(); 2].map(|()| Square::from_fn(4, |_, _| (0.4 * rng.f64() - 0.2).into()));
    let energy = |x: &Square, v: &Square| {
        let twice = v
            .transposed()
            .product(v)
            .minus(&x.transposed().product(&a).product(x).times(-1.0));
        (0..4).map(|k| twice.at(k, k).re).sum::<f64>()
    };
    let drift = (1..=100).map(|step| {
        let found = Subject::Wave(f64::from(step) / 10.0).run::<f64>(
            by(Method::TaylorWave),
            &a,
            Order::RowMajor,
        );
        let [cos, sinc] = &found.expect("a result").0[..] else {
            unreachable!("the pair has two results")
        };
        let moved = cos.product(&x).minus(&sinc.product(&v).times(-1.0));
        let velocity = cos.product(&v).minus(&sinc.product(&a).product(&x));
        (energy(&moved, &velocity) / energy(&x, &v) - 1.0).abs()
    });
    vec![Figure::unprinted(
        "relative change of the energy",
        1e-13,
        drift.fold(0.0, f64::max),
    )]
}

/// The Rosen–Zener model by 100 steps of the midpoint rule, beside Padé's approximants.
pub fn bader_2022() -> Vec<Figure> {
    let (step, mut evolutions, mut costs) =
        (0.08, [(); 2].map(|()| Square::identity(20)), [0.0; 2]);
    for index in 0..100 {
        let t = -4.0 + step * (f64::from(index) + 0.5);
        let pulse = Entry::from_polar(2.0 * step / t.cosh(), 5.0 * t);
        let h = Square::from_fn(20, |i, j| {
            match (i / 10, j / 10, (i % 10).abs_diff(j % 10)) {
                (0, 1, 0) | (1, 0, 0) => pulse.re.into(),
                (0, 1, 1) => Entry::new(0.0, pulse.im),
                (1, 0, 1) => Entry::new(0.0, -pulse.im),
                _ => 0.0.into(),
            }
        });
        let turned = h.map(|_, _, z| z * Entry::new(0.0, -1.0));
        let runs = [
            (Subject::Unitary, Method::ChebyshevUnitary, h, 0.0),
            (Subject::Exp, Method::PadeExp, turned, 4.0 / 3.0),
        ];
        for (k, (subject, method, a, solve)) in runs.into_iter().enumerate() {
            let (u, report) = subject
                .run::<Entry>(by(method), &a, Order::RowMajor)
                .expect("a result");
            evolutions[k] = u[0].product(&evolutions[k]);
            costs[k] += f64::from(report.products()) + solve;
        }
    }
    vec![
        Figure::unprinted(
            "distance between the two evolutions",
            1e-13,
            relative(&evolutions[0], &evolutions[1]),
        ),
        Figure::unprinted("products over Padé's", 1.0, costs[0] / costs[1]),
    ]
}
