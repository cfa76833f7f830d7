//! Cases for logarithms and roots, for functions of several matrices, for complex entries and for derivatives.

use matfun::{Complex, Function};
use matfun_gen::{Code, Scalar};
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Entry, Square, Tested, length};
use matfun_tests::sweep::cases::{self, General};
use matfun_tests::sweep::{self, entries};

use crate::case::{
    Case, NOT_FINITE, OUTSIDE_DOMAIN, OVERFLOW, PRECISION_LOST, Signature, Subject, parts,
};
use crate::catalogue::seeds;

/// The limit, in units of u·κ. It is the sweep's.
const ROUNDINGS: f64 = 30.0;
/// A case may be refused only if its limit is looser than this, or it is near the ends of the range.
const FEW_DIGITS: f64 = 1e-3;
/// As in the catalogue, a larger matrix that is far from normal need only keep a digit.
const MODERATE_NORM: f64 = 100.0;
/// The stated bound of a root grows with ‖√A‖²/‖A‖ up to this, and beyond it the code may refuse.
const MOST_GROWTH: f64 = 256.0;
const ANY_CAUSE: &[u8] = &[OVERFLOW, PRECISION_LOST, OUTSIDE_DOMAIN];

fn subject<T: Tested>(
    function: &'static str,
    [arguments, results]: [usize; 2],
    is_derivative: bool,
    cases: Vec<Case>,
) -> Subject {
    let scalar = if T::UNIT_ROUNDOFF > 1e-10 {
        Scalar::F32
    } else {
        Scalar::F64
    };
    let kind = format!("{scalar:?}").replace('F', if T::IS_COMPLEX { "c" } else { "f" });
    let prefix = if is_derivative { "d_" } else { "" };
    Subject {
        name: format!("{prefix}{}_{kind}", function.replace('-', "_")),
        scalar,
        signature: Signature {
            arguments,
            results,
            is_complex: T::IS_COMPLEX,
        },
        is_rectangular: false,
        takes_all_sizes: false,
        request: Box::new(move |language| {
            let code = Code::function(function, language);
            let code = if T::IS_COMPLEX { code.complex() } else { code };
            if is_derivative {
                code.derivative()
            } else {
                code
            }
        }),
        cases,
    }
}

fn case<T: Tested>(
    label: &str,
    arguments: &[&Square],
    answers: &[(&Square, f64)],
    refusals: &'static [u8],
) -> Case {
    let answer = |&(exact, limit): &(&Square, f64)| (parts(exact, T::IS_COMPLEX), limit);
    Case {
        entries: arguments
            .iter()
            .flat_map(|a| parts(a, T::IS_COMPLEX))
            .collect(),
        answers: answers.iter().map(answer).collect(),
        ..Case::refused(label, arguments[0], refusals)
    }
}

fn of_the_sweep<T: Tested>(
    subject: sweep::Subject,
    is_derivative: bool,
    drawn: General,
) -> Option<Case> {
    let (a, norm) = (&drawn.a, length(&drawn.a.entries));
    let direction = drawn.slope.as_ref().map_or(a, |[direction, _]| direction);
    let arguments = &[a, direction][..1 + usize::from(is_derivative)];
    let label = format!("{}, norm {norm:.1e}", drawn.family);
    if drawn.values.is_empty() || drawn.is_singular {
        return Some(case::<T>(&label, arguments, &[], ANY_CAUSE));
    }
    let size = drawn
        .values
        .iter()
        .map(|value| length(&value.entries))
        .fold(T::SMALLEST_NORMAL * a.n as f64, f64::max);
    let condition = (drawn.sensitivity / size).max(1.0);
    let is_normal = *a == a.adjoint() || *a == a.adjoint().times(-1.0);
    let is_stable = !subject.has_series() || is_normal || norm <= MODERATE_NORM;
    let mut share = ROUNDINGS * T::UNIT_ROUNDOFF * condition * drawn.growth.min(MOST_GROWTH);
    let limit = |share: f64, size: f64| match share {
        1.0.. => f64::INFINITY,
        _ => share.max(if is_stable { 0.0 } else { 0.5 }) * size,
    };
    let mut answers = Vec::from_iter(drawn.values.iter().map(|value| (value, limit(share, size))));
    if let Some([direction, slope]) = drawn.slope.as_ref().filter(|_| is_derivative) {
        // Where the slope of an entire function vanishes, its second derivative is like its value.
        let bend = f64::from(subject.has_series()) * size * norm.min(1.0);
        let steepest = (size * condition / norm).max(bend) * length(&direction.entries);
        share *= condition.max(drawn.curvature);
        answers.push((slope, limit(share, steepest.max(length(&slope.entries)))));
    }
    let fits = |size: f64| size < T::LARGEST / 1e4;
    answers
        .iter()
        .all(|(exact, _)| fits(length(&exact.entries)))
        .then_some(())?;
    let is_extreme = match subject.has_series() {
        true => norm * a.n as f64 * T::UNIT_ROUNDOFF > 1.0 / 16.0,
        // The roots need an inverse, and leave the branch cut to the runtime.
        false => {
            !fits(norm)
                || !fits(drawn.curvature / norm)
                || drawn.is_on_cut
                || drawn.growth > MOST_GROWTH
        }
    };
    let refusals = if share > FEW_DIGITS || is_extreme || !is_stable {
        ANY_CAUSE
    } else {
        &[]
    };
    Some(case::<T>(
        &format!("{label}, κ = {condition:.1e}"),
        arguments,
        &answers,
        refusals,
    ))
}

fn swept<T: Tested>(name: &'static str, drawn: sweep::Subject, is_derivative: bool) -> Subject {
    let results = if matches!(
        drawn,
        sweep::Subject::Other(Relative::SinCos | Relative::Wave(_))
    ) {
        2
    } else {
        1
    };
    let first = name.bytes().fold(u64::from(is_derivative), |sum, byte| {
        31 * sum + u64::from(byte)
    });
    let all = (first..first + seeds()).flat_map(|seed| cases::general::<T>(drawn, seed));
    let mut cases =
        Vec::from_iter(all.filter_map(|one| of_the_sweep::<T>(drawn, is_derivative, one)));
    let [one, bad] = [1.0, f64::NAN].map(|entry| Square::identity(3).times(entry));
    let arguments = 1 + usize::from(is_derivative);
    cases.push(case::<T>(
        "NaN",
        &[&one, &bad][2 - arguments..],
        &[],
        &[NOT_FINITE],
    ));
    if let (sweep::Subject::Named(function), false) = (drawn, drawn.has_series() || is_derivative) {
        cases.extend(known_roots::<T>(function));
    }
    if T::IS_COMPLEX && !drawn.has_series() {
        cases.extend(near_the_cut::<T>(drawn, is_derivative));
    }
    subject::<T>(name, [arguments, results * arguments], is_derivative, cases)
}

/// Matrices whose eigenvalues or whose rows differ widely, rotations up to a half turn, and ones with no root.
fn known_roots<T: Tested>(function: Function) -> Vec<Case> {
    let f = |z: Entry| match function {
        Function::Log => z.ln(),
        Function::Sqrt => z.sqrt(),
        _ => z.sqrt().inv(),
    };
    let diagonal =
        |values: [f64; 3]| Square::from_fn(3, |i, j| (f64::from(i == j) * values[i]).into());
    let mut all = Vec::new();
    for values in [[1.0; 3], [1.0, 1e-12, 3e5], [7e-30, 2.0, 1e-9]] {
        let a = diagonal(values).rounded::<T>();
        let exact = a.map(|i, j, z| if i == j { f(z) } else { z });
        // Each entry of a root is right in its own size, and each of a logarithm in that of the largest.
        let is_log = matches!(function, Function::Log);
        let limit = ROUNDINGS * T::UNIT_ROUNDOFF * if is_log { exact.norm() } else { 1.0 };
        all.push(Case {
            is_entrywise: !is_log,
            ..case::<T>("graded", &[&a], &[(&exact, limit)], &[])
        });
    }
    // P and its complement project on a plane and its normal, and J turns that plane by a right angle.
    let plane =
        Square::real([[8.0, -2.0, -2.0], [-2.0, 5.0, -4.0], [-2.0, -4.0, 5.0]]).times(1.0 / 9.0);
    let turn =
        Square::real([[0.0, -2.0, 2.0], [2.0, 0.0, -1.0], [-2.0, 1.0, 0.0]]).times(1.0 / 3.0);
    let spectral = |z: Entry, along: Entry| {
        plane.map(|i, j, p| p * z.re + turn.at(i, j) * z.im + (f64::from(i == j) - p) * along)
    };
    for gap in [3.0, 1.0, 0.1, 0.01, 0.001] {
        let z = Entry::from_polar(1.0, std::f64::consts::PI - gap);
        let (a, exact) = (
            spectral(z, Entry::ONE).rounded::<T>(),
            spectral(f(z), f(Entry::ONE)),
        );
        let limit = ROUNDINGS * T::UNIT_ROUNDOFF * (1.0 + 3.0 / gap);
        all.push(case::<T>(
            &format!("{gap} short of a half turn"),
            &[&a],
            &[(&exact, limit)],
            &[],
        ));
    }
    let nilpotent = Square::real([[0.0, 1e-6, 0.0], [0.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
    for a in [
        diagonal([1.0, -2.0, 3.0]),
        diagonal([0.0; 3]),
        plane.rounded::<T>(),
        nilpotent,
    ] {
        all.push(case::<T>("no root", &[&a], &[], &[OUTSIDE_DOMAIN]));
    }
    all
}

/// Indefinite Hermitian matrices, which must be refused, and the same turned a little off the negative axis.
/// Those are well conditioned, though the iteration nearly breaks down.
fn near_the_cut<T: Tested>(drawn: sweep::Subject, is_derivative: bool) -> Vec<Case> {
    let is_log = matches!(drawn, sweep::Subject::Named(Function::Log));
    let f = |z: Entry| if is_log { z.ln() } else { z.sqrt() };
    let slope = |z: Entry| if is_log { z.inv() } else { 0.5 / z.sqrt() };
    let v = [
        Entry::new(2.0, 1.0),
        Entry::new(0.0, -3.0),
        Entry::new(1.0, 1.0),
    ];
    let spectral = |[first, rest]: [Entry; 2]| {
        Square::from_fn(3, |i, j| {
            (first - rest) * v[i] * v[j].conj() / 16.0 + rest * f64::from(i == j)
        })
    };
    let mut all = Vec::new();
    for (size, angle) in
        (1..40)
            .map(|k| (f64::from(k) / 8.0, 0.0))
            .chain([(1.0, 0.01), (0.75, 0.002), (3.0, 0.002)])
    {
        let values = [Entry::new(-size, angle * size), Entry::ONE];
        let (a, one) = (spectral(values).rounded::<T>(), Square::identity(3));
        let exact = [spectral(values.map(f)), spectral(values.map(slope))];
        let answers = exact
            .each_ref()
            .map(|x| (x, ROUNDINGS * T::UNIT_ROUNDOFF * length(&x.entries)));
        let (count, label) = (
            1 + usize::from(is_derivative),
            format!("-{size} at the angle {angle}"),
        );
        all.push(match angle > 0.0 {
            true => case::<T>(&label, &[&a, &one][..count], &answers[..count], &[]),
            false => case::<T>(&label, &[&a, &one][..count], &[], &[OUTSIDE_DOMAIN]),
        });
    }
    all
}

/// Against Van Loan's block in high precision. A chain of integrators has entries of very different sizes.
fn gramian<T: Tested>() -> Subject {
    let mut rng = fastrand::Rng::with_seed(1);
    let exact = |a: &Square, q: &Square| {
        let [left, noise, right] = [a, q, &a.adjoint().times(-1.0)].map(entries::precise);
        let blocks = [&left, &noise, &left.scalar(0.0), &right];
        let f = entries::corner(blocks, false);
        [entries::corner(blocks, true).product(&f.adjoint()), f]
    };
    let mut cases = Vec::new();
    for (n, time) in [(3, 1e-6), (3, 0.3), (5, 0.1), (5, 0.5), (3, 1.0), (7, 0.2)] {
        let [a, b] = [time, 1.0].map(|size| {
            Square::from_fn(n, |_, _| {
                Entry::new(rng.f64() - 0.5, rng.f64() - 0.5) * size
            })
            .rounded::<T>()
        });
        let q = b.product(&b.adjoint()).rounded::<T>();
        let [w, f] = exact(&a, &q);
        let limit = |x: &Square| ROUNDINGS * T::UNIT_ROUNDOFF * length(&x.entries);
        cases.push(case::<T>(
            "random",
            &[&a, &q],
            &[(&f, limit(&f)), (&w, limit(&w))],
            &[],
        ));
        cases.push(case::<T>(
            "not Hermitian",
            &[&a, &b],
            &[],
            &[OUTSIDE_DOMAIN],
        ));
    }
    let chain = Square::from_fn(5, |i, j| (f64::from(i + 1 == j) / 64.0).into());
    let last = Square::from_fn(5, |i, j| f64::from(i + j == 8).into());
    let ([w, f], limit) = (exact(&chain, &last), ROUNDINGS * T::UNIT_ROUNDOFF);
    cases.push(Case {
        is_entrywise: true,
        ..case::<T>(
            "integrators",
            &[&chain, &last],
            &[(&f, limit), (&w, limit)],
            &[],
        )
    });
    // The block's exponential would overflow here. W_ij = Q_ij·(1 − e^(−r_i − r_j))/(r_i + r_j).
    let rates = [1.0, 3000.0, 250_000.0];
    let a = Square::from_fn(3, |i, j| (-rates[i] * f64::from(i == j)).into());
    let q = Square::real([[2.0, 1.0, 1.0], [1.0, 2.0, 1.0], [1.0, 1.0, 2.0]]);
    let f = a.map(|i, j, z| z.exp() * f64::from(i == j));
    let w = q.map(|i, j, z| z * -f64::exp_m1(-rates[i] - rates[j]) / (rates[i] + rates[j]));
    cases.push(Case {
        is_entrywise: true,
        ..case::<T>("stiff", &[&a, &q], &[(&f, limit), (&w, limit)], &[])
    });
    subject::<T>("gramian", [2, 2], false, cases)
}

pub fn subjects() -> Vec<Subject> {
    use sweep::Subject::{Named, Other};
    let roots = [
        ("log", Function::Log),
        ("sqrt", Function::Sqrt),
        ("inverse-sqrt", Function::Power(-0.5)),
    ];
    let mut all = Vec::new();
    for (name, function) in roots {
        all.extend([
            swept::<f32>(name, Named(function), false),
            swept::<f64>(name, Named(function), false),
        ]);
    }
    all.extend([
        swept::<f32>("sin-cos", Other(Relative::SinCos), false),
        swept::<f32>("wave", Other(Relative::Wave(1.0)), false),
        swept::<f64>("wave", Other(Relative::Wave(1.0)), false),
        swept::<Complex<f64>>("unitary", Other(Relative::Unitary(None)), false),
        swept::<Complex<f32>>("exp", Named(Function::Exp), false),
        swept::<Complex<f64>>("log", Named(Function::Log), false),
        swept::<Complex<f64>>("sin-cos", Other(Relative::SinCos), false),
        swept::<f64>("exp", Named(Function::Exp), true),
        swept::<f32>("cos", Named(Function::Cos), true),
        swept::<f64>("phi-2", Named(Function::Phi(2)), true),
        swept::<f64>("log", Named(Function::Log), true),
        swept::<Complex<f32>>("sqrt", Named(Function::Sqrt), true),
        gramian::<f64>(),
        gramian::<Complex<f32>>(),
    ]);
    all
}
