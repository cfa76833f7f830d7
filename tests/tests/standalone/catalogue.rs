//! Cases for exp and its relatives: the sweep's, and matrices that have misled other code.

use matfun::Function;
use matfun_gen::{Code, Scalar};
use matfun_tests::square::{Square, Tested, length};
use matfun_tests::sweep::cases::{self, by_series};
use matfun_tests::sweep::entries;

use crate::case::{Case, NOT_FINITE, OVERFLOW, PRECISION_LOST, Signature, Subject};

const FUNCTIONS: [(&str, Function); 8] = [
    ("exp", Function::Exp),
    ("expm1", Function::Expm1),
    ("cos", Function::Cos),
    ("sin", Function::Sin),
    ("cosh", Function::Cosh),
    ("sinh", Function::Sinh),
    ("phi-1", Function::Phi(1)),
    ("phi-3", Function::Phi(3)),
];
/// For each function and type. `MATFUN_SEEDS` asks for a longer search.
const SEEDS: u64 = 16;
/// The limit, in units of u·κ.
const ROUNDINGS: f64 = 10.0;
/// Squaring is not stable far from normal, and emitted code has no wider arithmetic to turn to.
/// Above this norm such a matrix must only keep a digit or be refused, and the limit is an aim.
const MODERATE_NORM: f64 = 100.0;
/// Above that norm a normal matrix may be refused, but only if the limit is looser than this.
const FEW_DIGITS: f64 = 0.01;

pub fn seeds() -> u64 {
    std::env::var("MATFUN_SEEDS").map_or(SEEDS, |text| text.parse().unwrap())
}

pub fn subjects() -> Vec<Subject> {
    let seeds = seeds();
    let mut all = Vec::new();
    for (name, function) in FUNCTIONS {
        for scalar in [Scalar::F32, Scalar::F64] {
            let first = all.len() as u64 * 1_000_000;
            let cases = match scalar {
                Scalar::F32 => cases_of::<f32>(function, first..first + seeds),
                _ => cases_of::<f64>(function, first..first + seeds),
            };
            all.push(Subject {
                name: format!("{}_{scalar:?}", name.replace('-', "_")).to_lowercase(),
                scalar,
                signature: Signature::PLAIN,
                is_rectangular: false,
                takes_all_sizes: true,
                request: Box::new(move |language| Code::function(name, language)),
                cases,
            });
        }
    }
    all.push(at_a_loose_tolerance());
    all
}

fn cases_of<T: Tested>(function: Function, seeds: std::ops::Range<u64>) -> Vec<Case> {
    let first = seeds.start;
    let drawn = seeds.flat_map(|seed| cases::of_seed::<T>(function, seed));
    let drawn = drawn.filter_map(|case| of_the_sweep::<T>(function, case));
    drawn
        .chain(every_scheme::<T>(function))
        .chain(known_traps::<T>(function))
        .chain(small_entries::<T>(function))
        .chain(slow_modes::<T>(function))
        .chain(mixed_units::<T>(function, first))
        .collect()
}

fn of_the_sweep<T: Tested>(function: Function, case: cases::Case) -> Option<Case> {
    let (a, norm) = (&case.a, case.a.norm());
    let label = format!(
        "{}, norm {norm:.1e}, κ = {:.1e}",
        case.family, case.condition
    );
    let is_normal = *a == a.transposed() || *a == a.transposed().times(-1.0);
    if !case
        .exact
        .entries
        .iter()
        .all(|z| z.l1_norm() < T::LARGEST / 1e4)
    {
        // Close to the end of the range a norm may overflow where the entries do not.
        let is_sure = case.size / 4.0 > T::LARGEST && (is_normal || norm <= MODERATE_NORM);
        return is_sure.then(|| Case::refused(&label, a, &[OVERFLOW, PRECISION_LOST]));
    }
    let limit = ROUNDINGS * T::UNIT_ROUNDOFF * case.condition;
    let strict = Case::answered(&label, a, &case.exact, limit * case.size);
    if norm <= MODERATE_NORM && limit < 1.0 {
        return Some(strict);
    }
    let is_too_large = length(&a.entries) * a.n as f64 * T::UNIT_ROUNDOFF > 1.0 / 16.0;
    let may_be_refused = is_too_large || limit > FEW_DIGITS;
    // The recovery of φ_p from p = 2 cancels where e^z is large and turns fast.
    let is_stable = is_normal && !matches!(function, Function::Phi(2..));
    let allowed = match limit {
        1.0.. => f64::INFINITY,
        _ if is_stable => limit * case.size,
        _ => limit.max(0.5) * case.size,
    };
    Some(Case {
        refusals: if is_stable && !may_be_refused {
            &[]
        } else {
            &[OVERFLOW, PRECISION_LOST]
        },
        aim: if may_be_refused {
            f64::INFINITY
        } else {
            limit * case.size
        },
        ..Case::answered(&label, a, &case.exact, allowed)
    })
}

/// A case that is held to 10·u times `condition`, which is about its condition number or less.
fn known<T: Tested>(function: Function, label: &str, a: Square, condition: f64) -> Case {
    let a = a.rounded::<T>();
    let exact = by_series(function, &a);
    let limit = ROUNDINGS * T::UNIT_ROUNDOFF * condition * length(&exact.entries);
    Case::answered(label, &a, &exact, limit)
}

/// Norms close enough together to meet each scheme near its threshold, at sizes that take the
/// characteristic polynomial and the ladder. The eigenvalues are 1, −½ and ¼ times the norm.
fn every_scheme<T: Tested>(function: Function) -> Vec<Case> {
    let norms = (-30..-12)
        .step_by(2)
        .map(f64::from)
        .chain((-24..6).map(|k| f64::from(k) / 2.0));
    let case = |n, norm: f64| {
        let a = Square::from_fn(n, |i, j| {
            match [i, j] {
                [0, 0] => 1.0,
                [1, 1] | [2, 2] => -0.125,
                [1, 2] | [2, 1] => 0.375,
                _ => 0.0,
            }
            .into()
        });
        known::<T>(
            function,
            &format!("norm {norm:.1e}"),
            a.times(norm),
            norm.max(1.0),
        )
    };
    norms
        .flat_map(|power| [3, 5].map(|n| case(n, power.exp2())))
        .collect()
}

/// Chains of births and deaths, and Van Loan's block for three integrators.
fn small_entries<T: Tested>(function: Function) -> Vec<Case> {
    let chain = |n| {
        entries::generator(&Square::from_fn(n, |i, j| {
            (f64::from(i.abs_diff(j) == 1) * (1 + j) as f64).into()
        }))
    };
    let steps = [
        (0, 1, -1.0),
        (1, 2, -1.0),
        (2, 5, 1.0),
        (5, 4, 1.0),
        (4, 3, 1.0),
    ];
    let block = Square::from_fn(6, |i, j| {
        steps
            .iter()
            .find(|step| (step.0, step.1) == (i, j))
            .map_or(0.0, |step| step.2)
            .into()
    });
    let case = |a: &Square, time: f64| {
        let a = a.times(time).rounded::<T>();
        let x = entries::precise(&a);
        let exact = match function {
            Function::Exp => entries::exp(&x).rounded(),
            Function::Expm1 => entries::exp(&x).plus(&x.scalar(-1.0)).rounded(),
            Function::Phi(1) => {
                entries::corner([&x, &x.scalar(1.0), &x.scalar(0.0), &x.scalar(0.0)], true)
            }
            _ => return None,
        };
        Some(Case {
            is_entrywise: true,
            ..Case::answered(
                &format!("small entries at t = {time}"),
                &a,
                &exact,
                entries::limit::<T>(),
            )
        })
    };
    let matrices = [chain(3), chain(4), chain(5), chain(8), block];
    Vec::from_iter(
        matrices
            .iter()
            .flat_map(|a| [2e-4, 0.002, 0.05, 0.7].map(|time| case(a, time)))
            .flatten(),
    )
}

/// Stiff triangular matrices, whose last row decays at the rate 1 and whose others decay far faster.
/// The exact result comes from Parlett's formula for two rows.
fn slow_modes<T: Tested>(function: Function) -> Vec<Case> {
    let f = match function {
        Function::Exp => f64::exp,
        Function::Expm1 => f64::exp_m1,
        _ => return Vec::new(),
    };
    let case = |n: usize, fast: f64, coupling: f64| {
        let entries = |[first, corner, last]: [f64; 3]| {
            Square::from_fn(n, |i, j| match [i + 1 == n, j + 1 == n] {
                [true, true] => last.into(),
                [false, true] => corner.into(),
                _ => (f64::from(i == j) * first).into(),
            })
        };
        let corner = coupling * (f(-1.0) - f(-fast)) / (fast - 1.0);
        let exact = entries([f(-fast), corner, f(-1.0)]);
        let limit = ROUNDINGS * T::UNIT_ROUNDOFF * length(&exact.entries);
        let label = format!("slow mode beside {fast:e}");
        Case::answered(&label, &entries([-fast, coupling, -1.0]), &exact, limit)
    };
    let each = |n| {
        [(3001.0, 0.0), (300_007.0, 0.0), (70_001.0, 5e4)]
            .map(|(fast, coupling)| case(n, fast, coupling))
    };
    (2..=5).flat_map(each).collect()
}

/// Matrices of small integers whose variables have units that differ by up to 2⁴⁸. The error counts in
/// those units, so the limit is that of the integers. The functions that do not balance may refuse.
fn mixed_units<T: Tested>(function: Function, seed: u64) -> Vec<Case> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let case = |_| {
        let (n, spread, time) = (
            rng.usize(2..=6),
            rng.i32(4..=24),
            [0.125, 1.0, 4.0][rng.usize(..3)],
        );
        let exponents = Vec::from_iter((0..n).map(|_| rng.i32(-spread..=spread)));
        let unit = |i: usize, j: usize| 2_f64.powi(exponents[i] - exponents[j]);
        let is_chain = rng.bool();
        let mut entry = |i: usize, j: usize| {
            f64::from(rng.i32(1..4) * [-1, 1][rng.usize(..2)])
                * f64::from(!is_chain || i.abs_diff(j) < 2)
        };
        let b = Square::from_fn(n, |i, j| (time * entry(i, j)).into());
        let exact = by_series(function, &b);
        let limit =
            ROUNDINGS * T::UNIT_ROUNDOFF * (1.0 + b.norm()) * length(&exact.entries).max(1.0);
        let [a, exact] = [b, exact].map(|x| x.map(|i, j, z| z * unit(i, j)));
        let balances = matches!(function, Function::Exp | Function::Expm1 | Function::Phi(_));
        Case {
            units: (0..n * n).map(|k| unit(k / n, k % n)).collect(),
            refusals: if balances { &[] } else { &[PRECISION_LOST] },
            ..Case::answered(&format!("units 2^{exponents:?}"), &a, &exact, limit)
        }
    };
    (0..2 * seeds()).map(case).collect()
}

fn known_traps<T: Tested>(function: Function) -> Vec<Case> {
    let known = |label, a, condition| known::<T>(function, label, a, condition);
    let with_entry = |entry| Square::real([[1.0, 2.0, 0.0], [entry, 0.0, 1.0], [1.0, 0.0, 3.0]]);
    let markov = Square::real([[-3.0, 2.0, 1.0], [1.0, -1.5, 0.5], [4.0, 4.0, -8.0]]);
    let flip = |size| Square::real([[0.0, size], [size, 0.0]]);
    let turn = |angle: f64| Square::real([[0.0, angle], [-angle, 0.0]]);
    let edge = T::LARGEST.ln();
    let mut cases = vec![
        Case::refused("NaN", &with_entry(f64::NAN), &[NOT_FINITE]),
        Case::refused("infinity", &with_entry(f64::NEG_INFINITY), &[NOT_FINITE]),
        Case::refused(
            "no digit",
            &markov.times(8.0 / T::UNIT_ROUNDOFF),
            &[PRECISION_LOST],
        ),
        Case::refused(
            "huge",
            &markov.times(T::LARGEST / 64.0).rounded::<T>(),
            &[PRECISION_LOST],
        ),
        known("zero", markov.times(0.0), 1.0),
        known(
            "tiny",
            markov.times(T::SMALLEST_NORMAL.sqrt() / 1024.0),
            1.0,
        ),
        known("one row", Square::real([[-2.5]]), 2.5),
    ];
    let is_circular = matches!(function, Function::Cos | Function::Sin);
    let growing = if is_circular {
        turn(2.0 * edge)
    } else {
        flip(2.0 * edge)
    };
    cases.push(Case::refused(
        "overflow",
        &growing.rounded::<T>(),
        &[OVERFLOW],
    ));
    let nilpotent = Square::real([[1.0, -1.0], [1.0, -1.0]]);
    match function {
        Function::Exp => cases.extend([
            known(
                "shifted nilpotent",
                nilpotent.times(1e4).shifted(1.0.into()),
                1e4,
            ),
            known("decayed", markov.shifted((-40.0).into()), 40.0),
            known(
                "shift below the range",
                flip(0.3 * edge).shifted((-1.2 * edge).into()),
                edge,
            ),
            known("rotation", turn(7.73).shifted((-2.92).into()), 8.0),
            known("long time", markov.times(4096.0), 4096.0),
        ]),
        Function::Cos => cases.extend([
            known("peak", flip(64.0 * std::f64::consts::PI), 1.0),
            known("shifted", Square::real([[1872.0, 1.0], [2.0, 1872.0]]), 1.0),
        ]),
        Function::Sin => cases.push(known("many doublings", flip(17157.0), 17157.0)),
        Function::Cosh => cases.push(known("peak", turn(64.0 * std::f64::consts::PI), 1.0)),
        Function::Phi(1) => {
            let near_the_edge = Square::real([[edge + 2.0, 1.0], [0.0, 1.0]]);
            cases.push(known("the exponential overflows", near_the_edge, edge));
        }
        _ => {}
    }
    // This has a Jordan block of size 3, and its scale keeps the products from cancelling exactly.
    let jordan = Square::real([[2.0, 2.0, -2.0], [5.0, 1.0, -3.0], [1.0, 5.0, -3.0]]);
    let cancelling = jordan.times(3.7 / T::UNIT_ROUNDOFF.cbrt()).rounded::<T>();
    cases.push(Case::refused(
        "cancellation",
        &cancelling,
        &[OVERFLOW, PRECISION_LOST],
    ));
    cases
}

/// Here truncation outweighs rounding, so this holds each threshold to the bound itself.
fn at_a_loose_tolerance() -> Subject {
    let loosen = |mut case: Case| {
        case.answers[0].1 *= 1e-9 / ROUNDINGS / f64::UNIT_ROUNDOFF;
        case
    };
    Subject {
        name: "exp_loose".to_owned(),
        scalar: Scalar::F64,
        signature: Signature::PLAIN,
        is_rectangular: false,
        takes_all_sizes: true,
        request: Box::new(|language| {
            Code::function("exp", language).tolerance("1e-9".parse().unwrap())
        }),
        cases: every_scheme::<f64>(Function::Exp)
            .into_iter()
            .map(loosen)
            .collect(),
    }
}
