//! Cases for schemes from `fit`: matrices with known singular values, held to the proved error.

use std::path::Path;

use matfun_gen::{Budget, Code, Domain, FloatType, Goal, Scalar, fit};
use matfun_tests::square::{Entry, Square, Tested, length};

use crate::case::{Case, NOT_FINITE, OUTSIDE_DOMAIN, Signature, Subject};

/// Rounding may add this much in `f64`, which is far below each proved error.
const ROUNDING: f64 = 1e-11;
/// The proof is for scalars. Rounding a matrix to `f32` also moves its polar factor, by u·κ with
/// κ = 1/0.02, and this is 10 times that.
const SINGLE_ROUNDING: f64 = 10.0 * f32::UNIT_ROUNDOFF / 0.02;

/// Just outside its domain, a matrix that passes the test may have this many times the proved error.
const NEAR_MISS: f64 = 3.0;

/// An orthogonal matrix: the reflection along a vector that depends on `salt`.
fn reflection(n: usize, salt: usize) -> Square {
    let v = Vec::from_iter((0..n).map(|i| ((3 * i + salt) % 7) as f64 - 2.5));
    let square: f64 = v.iter().map(|x| x * x).sum();
    Square::from_fn(n, |i, j| {
        (f64::from(i == j) - 2.0 * v[i] * v[j] / square).into()
    })
}

/// U·diag(values)·Vᵀ by rows, with V = U if it is to be symmetric.
fn with_values([rows, columns]: [usize; 2], values: &[f64], is_symmetric: bool) -> Vec<f64> {
    let (u, v) = (
        reflection(rows, 0),
        reflection(columns, usize::from(!is_symmetric)),
    );
    let entry = |i, j| {
        (values.iter().enumerate())
            .map(|(k, value)| u.at(i, k).re * value * v.at(j, k).re)
            .sum()
    };
    (0..rows * columns)
        .map(|index| entry(index / columns, index % columns))
        .collect()
}

/// The case for these values and their images, where the error in the 2-norm is at most `error`.
pub fn case(
    shape: [usize; 2],
    values: &[f64],
    images: &[f64],
    error: f64,
    is_symmetric: bool,
) -> Case {
    let limit = (error + ROUNDING) * (values.len() as f64).sqrt();
    Case {
        label: format!("{shape:?} with the values {values:?}"),
        shape,
        entries: with_values(shape, values, is_symmetric),
        answers: vec![(with_values(shape, images, is_symmetric), limit)],
        refusals: &[],
        aim: f64::INFINITY,
        units: Vec::new(),
        is_entrywise: false,
    }
}

/// Cases with one value outside the interval, from a hair to ten times, and the others at its ends.
/// Each must be refused, or be right to a few times the bound. `f` is `None` for the polar factor.
fn outside(
    [low, high]: [f64; 2],
    f: Option<fn(f64) -> f64>,
    error: impl Fn(&[f64]) -> f64,
) -> Vec<Case> {
    let factors = [1.00001, 1.001, 1.01, 1.03, 1.06, 1.1, 1.15, 1.3, 2.0, 10.0];
    let values = factors
        .iter()
        .flat_map(|factor| [high * factor, low / factor]);
    let case = |value| {
        let values = [low, value, high];
        let images = values.map(|x| f.map_or(1.0, |f| f(x)));
        Case {
            refusals: &[OUTSIDE_DOMAIN],
            ..case(
                [3; 2],
                &values,
                &images,
                NEAR_MISS * error(&images),
                f.is_some(),
            )
        }
    };
    values.map(case).collect()
}

/// Fits the goal and stores it. Returns a subject that must refuse a NaN, and the proved error.
fn subject(
    folder: &Path,
    name: &str,
    goal: Goal,
    products: usize,
    scalar: Scalar,
) -> (Subject, f64) {
    let found = fit(&goal, Budget::Products(products)).unwrap();
    let file = folder.join(name).with_extension("json");
    std::fs::write(&file, found.to_json()).unwrap();
    let error = found.error().unwrap();
    assert!(
        error < 0.05,
        "{name} is too rough to test anything: {error}"
    );
    let subject = Subject {
        name: name.to_owned(),
        scalar,
        signature: Signature::PLAIN,
        takes_all_sizes: true,
        is_rectangular: name.starts_with("polar"),
        request: Box::new(move |language| Code::scheme(&file, language)),
        cases: vec![Case::refused(
            "NaN",
            &Square::identity(3).times(f64::NAN),
            &[NOT_FINITE],
        )],
    };
    (subject, error)
}

/// The first two values have the moduli of the interval's ends.
fn hermitian(
    (mut subject, error): (Subject, f64),
    values: [f64; 5],
    f: fn(f64) -> f64,
    is_relative: bool,
) -> Subject {
    let limit = |images: &[f64]| match is_relative {
        true => error * images.iter().copied().fold(1.0, f64::max),
        false => error,
    };
    subject
        .cases
        .extend(outside([values[0].abs(), values[1]], Some(f), limit));
    for n in [1, 3, 5] {
        let images = Vec::from_iter(values[..n].iter().map(|&value| f(value)));
        subject
            .cases
            .push(case([n; 2], &values[..n], &images, limit(&images), true));
    }
    subject
}

/// A matrix of any size is refused.
fn bounded(mut subject: Subject) -> Subject {
    let far = reflection(3, 0).times(1e30);
    subject
        .cases
        .push(Case::refused("far outside", &far, &[OUTSIDE_DOMAIN]));
    subject
}

/// A sign or a root scales its argument, so only the spread of the eigenvalues counts.
fn scaled((subject, error): (Subject, f64), values: [f64; 5], f: fn(f64) -> f64) -> Subject {
    let (is_single, is_root) = (subject.scalar == Scalar::F32, f(4.0) != 1.0);
    let error = error + if is_single { 0.0 } else { ROUNDING };
    // Rounding the matrix alone moves its root by u·κ, which is no fault of the code.
    let rounding = if is_single {
        f32::UNIT_ROUNDOFF * values[1] / values[0].abs()
    } else {
        0.0
    };
    let mut subject = hermitian((subject, error + rounding), values, f, is_root);
    for scale in [1e-25, 0.4, 3.0, 10.0, 1e25] {
        let values = [values[2], values[3], values[4]].map(|value| value * scale);
        let images = values.map(f);
        let mut case = case([3; 2], &values, &images, 0.0, true);
        case.answers[0].1 = (error + rounding) * length(&images.map(Entry::from));
        subject.cases.push(case);
    }
    // Rounding does not touch a diagonal matrix, so these are held to the bound itself.
    let diagonal = |values: [f64; 3]| {
        Square::from_fn(3, |i, j| (f64::from(i == j) * values[i]).into()).rounded::<f32>()
    };
    let at_the_ends = (0..40).map(|step| {
        (
            values[0] * (1.0 - f64::from(step) / 100.0),
            values[1],
            &[OUTSIDE_DOMAIN][..],
        )
    });
    for (least, most, refusals) in
        at_the_ends.chain([(values[1] / 2.0, values[1] * 1.00001, &[][..])])
    {
        let a = diagonal([least, values[2], most]);
        let exact = a.map(|i, j, z| if i == j { f(z.re).into() } else { z });
        let case = Case::answered(
            &format!("diagonal from {least} to {most}"),
            &a,
            &exact,
            NEAR_MISS * error,
        );
        subject.cases.push(Case {
            refusals,
            is_entrywise: true,
            ..case
        });
    }
    if is_root { bounded(subject) } else { subject }
}

/// The same subject on D·A·Dᴴ for a diagonal D of phases, with complex entries.
pub fn turned(mut subject: Subject) -> Subject {
    let request = subject.request;
    subject.request = Box::new(move |language| request(language).complex());
    (subject.signature.is_complex, subject.takes_all_sizes) = (true, false);
    for case in &mut subject.cases {
        let columns = case.shape[1];
        let turn = |entries: &mut Vec<f64>| {
            let entry = |(k, &x): (usize, &f64)| {
                Entry::from_polar(1.0, (k / columns) as f64 - (k % columns) as f64) * x
            };
            *entries = entries
                .iter()
                .enumerate()
                .map(entry)
                .flat_map(|z| [z.re, z.im])
                .collect();
        };
        turn(&mut case.entries);
        case.answers
            .iter_mut()
            .for_each(|answer| turn(&mut answer.0));
    }
    subject
}

fn polar((mut subject, error): (Subject, f64)) -> Subject {
    let (huge, error) = match subject.scalar {
        Scalar::F32 => (1e30, error + SINGLE_ROUNDING),
        _ => (1e300, error),
    };
    for shape in [[3, 3], [5, 5], [7, 3], [3, 7], [1, 4], [4, 1]] {
        let rank = shape[0].min(shape[1]);
        // Their Frobenius norm is below 1.2, so the least stays above the interval's end of 0.02.
        let values = &[1.0, 0.025, 0.3, 0.1, 0.5][..rank];
        for scale in [1.0, 37.0, huge, 1.0 / huge] {
            let values = Vec::from_iter(values.iter().map(|value| value * scale));
            subject
                .cases
                .push(case(shape, &values, &[1.0; 5][..rank], error, false));
        }
    }
    for values in [[1.0, 0.5, 0.004], [1.0, 0.5, 0.0], [0.0; 3]] {
        subject.cases.push(Case {
            answers: Vec::new(),
            refusals: &[OUTSIDE_DOMAIN],
            ..case([3; 2], &values, &values, error, false)
        });
    }
    subject
}

/// Without the test of its domain, a polar factor keeps a singular value of 0.
fn unchecked((mut subject, error): (Subject, f64)) -> Subject {
    let request = subject.request;
    subject.request = Box::new(move |language| request(language).unchecked());
    let error = error
        + if subject.scalar == Scalar::F32 {
            SINGLE_ROUNDING
        } else {
            0.0
        };
    // At rank one the Frobenius norm is the largest singular value, which lands on the interval's end.
    subject
        .cases
        .push(case([3; 2], &[3.0, 0.0], &[1.0, 0.0], error, false));
    subject.cases.push(case([3; 2], &[0.0], &[0.0], 0.0, false));
    subject
}

/// For singular values near 1, which scaling by the Frobenius norm would take out of the interval.
fn unscaled((mut subject, error): (Subject, f64)) -> Subject {
    let request = subject.request;
    subject.request = Box::new(move |language| request(language).unscaled());
    subject.cases.extend(outside([0.9, 1.1], None, |_| error));
    for shape in [[3, 3], [5, 5], [7, 3], [3, 7]] {
        let rank = shape[0].min(shape[1]);
        let values = &[0.9, 1.1, 1.0, 0.95, 1.0][..rank];
        subject
            .cases
            .push(case(shape, values, &[1.0; 5][..rank], error, false));
    }
    subject
}

pub fn subjects(folder: &Path) -> Vec<Subject> {
    let interval = |low, high| Domain::interval(low, high).unwrap();
    let goal = |function, low, high| Goal::new(function, interval(low, high)).unwrap();
    let root = |degree| {
        Goal::inverse_root(degree, interval("0.01", "1"))
            .unwrap()
            .relative()
    };
    let double = |name, goal, products| subject(folder, name, goal, products, Scalar::F64);
    let single = |name, float_type| {
        let goal = goal("polar", "0.02", "1").scalar(float_type);
        subject(folder, name, goal, 15, Scalar::F32)
    };
    let positive = [0.01, 1.0, 0.3, 0.05, 0.7];
    let logarithm = |name| {
        bounded(hermitian(
            double(name, goal("log(x)", "1", "2"), 3),
            [1.0, 2.0, 1.3, 1.5, 1.9],
            f64::ln,
            false,
        ))
    };
    let single_root = subject(
        folder,
        "root_f32",
        root(2).scalar(FloatType::F32),
        14,
        Scalar::F32,
    );
    vec![
        logarithm("logarithm"),
        Subject {
            takes_all_sizes: false,
            ..bounded(hermitian(
                double("decay_near", goal("exp(-3*x)", "0.1", "2"), 3),
                [0.1, 2.0, 1.3, 0.5, 1.9],
                |x| (-3.0 * x).exp(),
                false,
            ))
        },
        turned(logarithm("logarithm_c64")),
        scaled(
            double("sign_of", goal("sign", "0.1", "2"), 12),
            [-0.1, 2.0, 0.5, -2.0, 0.7],
            f64::signum,
        ),
        scaled(double("root_2", root(2), 14), positive, |x| x.powf(-0.5)),
        scaled(double("root_3", root(3), 14), positive, |x| {
            x.cbrt().recip()
        }),
        Subject {
            takes_all_sizes: false,
            ..scaled(single_root, positive, |x| x.powf(-0.5))
        },
        turned(polar(double("polar_c64", goal("polar", "0.02", "1"), 12))),
        polar(double("polar_f64", goal("polar", "0.02", "1"), 12)),
        unscaled(double("polar_near", goal("polar", "0.9", "1.1"), 5)),
        unchecked(double("polar_bare_f64", goal("polar", "0.02", "1"), 12)),
        unchecked(single("polar_bare_f32", FloatType::F32)),
        unchecked(single("polar_bare_f16", FloatType::F16)),
        polar(single("polar_f32", FloatType::F32)),
        polar(single("polar_f16", FloatType::F16)),
    ]
}
