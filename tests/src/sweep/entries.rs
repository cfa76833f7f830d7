//! The part of the sweep that judges every entry on its own: chains, decays and control systems.
//!
//! An entry's error is measured against that entry of the same function of the *comparison matrix*,
//! which has the moduli of A off the diagonal and its real parts on it. If no entry off the diagonal is
//! negative that is A itself, and the error is a relative one.

use fastrand::Rng;
use matfun::{Complex, Function, Options};
use rug::Float;

use super::routes::{Route, answers};
use super::subject::Subject;
use crate::oracle::Precise;
use crate::square::{Entry, Square, Tested};

/// The series are summed to this degree, where n + ‖A‖ is scaled to ½.
const DEGREE: u32 = 22;
const BITS: u32 = 192;
const TRIALS: usize = 3;

pub fn limit<T: Tested>() -> f64 {
    if T::UNIT_ROUNDOFF > 1e-10 {
        2e-4
    } else {
        1e-11
    }
}

/// Whether the route takes single precision as exact doubles. A generator then has the sums that
/// rounding its diagonal left.
pub fn is_widened<T: Tested>(route: Route) -> bool {
    T::UNIT_ROUNDOFF > 1e-10
        && matches!(
            route,
            Route::Derivative("derivative") | Route::BesideDerivative("derivative")
        )
}

/// exp(A), with a truncation error that is negligible in every entry.
pub fn exp(a: &Precise) -> Precise {
    let doublings = (2.0 * (a.n as f64 + a.rounded().norm())).log2().ceil() as u32;
    let x = a.clone().map(|part| *part >>= doublings);
    let mut sum = x.scalar(1.0);
    for k in (1..=DEGREE).rev() {
        sum = (x.times(&sum).map(|part| *part /= k)).plus(&x.scalar(1.0));
    }
    (0..doublings).fold(sum, |power, _| power.times(&power))
}

pub fn precise(a: &Square) -> Precise {
    Precise::new(a, BITS)
}

pub fn comparison(a: &Square) -> Square {
    a.map(|i, j, z| if i == j { z.re } else { z.norm() }.into())
}

/// The upper right block of exp([[A, B], [C, D]]), or the upper left one.
pub fn corner(blocks: [&Precise; 4], right: bool) -> Square {
    let n = blocks[0].n;
    let entry = |i: usize, j: usize| blocks[i / n * 2 + j / n].at(i % n, j % n);
    let whole = exp(&Precise::from_fn(2 * n, BITS, entry)).rounded();
    Square::from_fn(n, |i, j| whole.at(i, j + n * usize::from(right)))
}

/// The largest error of an entry, as a share of its yardstick or of the `floor`.
pub fn worst(found: &Square, exact: &Square, yardstick: &Square, floor: f64) -> f64 {
    let error = |at: usize| {
        let share = (found.entries[at] - exact.entries[at]).norm()
            / yardstick.entries[at].norm().max(floor);
        if share.is_nan() { f64::INFINITY } else { share }
    };
    (0..exact.entries.len()).map(error).fold(0.0, f64::max)
}

/// The generator with these rates off the diagonal, whose rows sum to zero.
pub fn generator(rates: &Square) -> Square {
    let out = |i: usize| {
        (0..rates.n)
            .filter(|&j| j != i)
            .map(|j| rates.at(i, j))
            .sum::<Entry>()
    };
    rates.map(|i, j, rate| if i == j { -out(i) } else { rate })
}

/// A family's name, a member, and whether it is a generator.
fn draw(n: usize, complex: bool, rng: &mut Rng) -> (&'static str, Square, bool) {
    let (kind, decades) = (rng.usize(..11), [0.0, 1.0, 4.0, 10.0][rng.usize(..4)]);
    let (half, density) = (n / 2, 1.0 / n as f64 + 0.2 * rng.f64());
    let mut pattern = |name, is_generator, has: &dyn Fn(usize, usize, f64) -> bool| {
        let a = Square::from_fn(n, |i, j| {
            let size = (0.5 + rng.f64()) * 10_f64.powf(-decades * rng.f64());
            let turn = match kind {
                ..8 => 1.0.into(),
                _ if complex => Entry::from_polar(1.0, 7.0 * rng.f64()),
                _ => [1.0, -1.0][rng.usize(..2)].into(),
            };
            turn * size * f64::from(has(i, j, rng.f64()))
        });
        (name, a, is_generator)
    };
    match kind {
        0 => pattern("births and deaths", true, &|i, j, _| i.abs_diff(j) == 1),
        1 => pattern("a cycle", true, &|i, j, _| j == (i + 1) % n),
        2 => pattern("a sparse generator", true, &|_, _, chance| chance < density),
        3 => pattern("a full generator", true, &|_, _, _| true),
        4 => pattern("decays", true, &|i, j, chance| {
            j == i + 1 || j > i && chance < density
        }),
        5 => pattern("mutations", true, &|i, j, _| (i ^ j).is_power_of_two()),
        6 => pattern("integrators", false, &|i, j, _| j == i + 1),
        7 => pattern("a network", false, &|_, _, chance| chance < density),
        8 => pattern("a band", false, &|i, j, _| i.abs_diff(j) <= 1),
        9 => pattern("triangular blocks", false, &|i, j, _| i < half || j >= half),
        _ => pattern("sparse with signs", false, &|_, _, chance| chance < density),
    }
}

/// Judges a few members of the families, of sizes on all routes.
/// Returns the count of answers, and adds to the failures.
pub fn run(seed: u64, failures: &mut Vec<String>) -> usize {
    let (rng, mut count) = (&mut Rng::with_seed(!seed), 0);
    for _ in 0..TRIALS {
        let attempt = match rng.u8(..8) {
            0 => attempt::<Complex<f32>>,
            1 => attempt::<Complex<f64>>,
            2..5 => attempt::<f32>,
            _ => attempt::<f64>,
        };
        let (answers, failure) = attempt(&mut rng.fork());
        count += answers;
        failures.extend(failure.map(|text| format!("seed {seed}: {text}")));
    }
    count
}

fn attempt<T: Tested<Complex: Tested>>(rng: &mut Rng) -> (usize, Option<String>) {
    let n = [2, 3, 4, 4, 5, 6, 6, 7, 8, 8, 10, 13, 18][rng.usize(..13)];
    let (family, member, is_generator) = draw(n, T::IS_COMPLEX, rng);
    let function = match rng.u8(..10) {
        0 => Function::Expm1,
        1 | 2 => Function::Phi(1),
        3 if !is_generator => Function::Cos,
        4 if !is_generator => Function::Sin,
        _ => Function::Exp,
    };
    // Only a generator is well conditioned at any time.
    let longest = if is_generator {
        [2.0, 4.0, 12.0][rng.usize(..3)]
    } else {
        1.0
    };
    let time = 10_f64.powf(longest - if rng.bool() { 3.0 } else { longest + 8.0 } * rng.f64());
    let mut order = Vec::from_iter(0..n);
    if rng.bool() {
        rng.shuffle(&mut order);
    }
    let mut a = Square::from_fn(n, |i, j| member.at(order[i], order[j]) * time).rounded::<T>();
    let mut exact = precise(&a);
    if is_generator {
        // The generator meant has sums of zero, whatever the rounding of its diagonal.
        a = generator(&a).rounded::<T>();
        for i in 0..n {
            let rates = (0..n).filter(|&j| j != i).map(|j| a.at(i, j).re);
            exact.entries[i * (n + 1)][0] = rates.fold(Float::new(BITS), |sum, rate| sum - rate);
        }
    } else if rng.u8(..3) == 0 {
        let units = Vec::from_iter((0..n).map(|_| 2_f64.powi(rng.i32(-8..8))));
        a = a.map(|i, j, z| z * units[i] / units[j]);
        exact = precise(&a);
    }
    if rng.bool() {
        (a, exact) = (
            a.transposed(),
            Precise::from_fn(n, BITS, |i, j| exact.at(j, i)),
        );
    }
    let place = [(); 2].map(|()| rng.usize(..n));
    let direction = (matches!(function, Function::Exp) && n <= 10 && rng.bool()).then(|| {
        let is_full = rng.u8(..4) == 0;
        Square::from_fn(n, |i, j| f64::from(is_full || [i, j] == place).into())
    });

    let (zero, one) = (exact.scalar(0.0), exact.scalar(1.0));
    let value = |a: &Precise| {
        let other = a.clone().map(|part| *part *= -1);
        match function {
            // A difference from I would lose an entry of the diagonal that only a long cycle fills.
            // A·φ₁(A) would lose the small entries off it.
            Function::Expm1 => {
                let product = corner([a, a, &zero, &zero], true);
                (exp(a).rounded()).map(|i, j, z| if i == j { product.at(i, j) } else { z })
            }
            Function::Phi(_) => corner([a, &one, &zero, &zero], true),
            Function::Cos | Function::Sin => {
                corner([&zero, a, &other, &zero], matches!(function, Function::Sin))
            }
            _ => exp(a).rounded(),
        }
    };
    let slope = |a: &Precise| {
        direction
            .as_ref()
            .map(|e| corner([a, &precise(e), &zero, a], true))
    };
    let references = [Some(value(&exact)), slope(&exact)];
    let mut yardsticks = references.clone();
    if !is_generator {
        let bound = match function {
            Function::Exp | Function::Phi(_) => comparison(&a),
            _ => a.map(|_, _, z| z.norm().into()),
        };
        let of_value = match function {
            Function::Cos | Function::Sin => exp(&precise(&bound)).rounded(),
            _ => value(&precise(&bound)),
        };
        yardsticks = [Some(of_value), slope(&precise(&bound))];
    }

    if let (Function::Expm1, Some(yardstick), true) = (function, &mut yardsticks[0], a.norm() > 0.5)
    {
        // After a shift its diagonal is a difference from 1.
        *yardstick = yardstick.map(|i, j, z| z.norm().max(f64::from(i == j)).into());
    }

    let floor = T::SMALLEST_NORMAL / T::UNIT_ROUNDOFF;
    let keeps_signs = a == comparison(&a) && matches!(function, Function::Exp | Function::Phi(_));
    let all = answers::<T>(
        Subject::Named(function),
        &Options::new(),
        &a,
        direction.as_ref(),
        false,
    );
    let is_judged = |route: Route| !(is_generator && a.norm() > 100.0 && is_widened::<T>(route));
    let fault = all
        .iter()
        .filter(|answer| is_judged(answer.0))
        .find_map(|(route, answer)| {
            let index = usize::from(matches!(route, Route::Derivative(_)));
            let (exact, yardstick) = (references[index].as_ref()?, yardsticks[index].as_ref()?);
            let found = match answer {
                Ok(results) => &results[0],
                Err(error) => return Some(format!("{route:?} refuses: {error}")),
            };
            let error = worst(found, exact, yardstick, floor);
            let is_negative = keeps_signs && index == 0 && found.entries.iter().any(|z| z.re < 0.0);
            (error > limit::<T>() || is_negative)
                .then(|| format!("{route:?} has an entry off by {error:e}, or a negative one"))
        });
    let scalar = std::any::type_name::<T>();
    let row = |row: &[Entry]| Vec::from_iter(row.iter().map(|z| format!("{z:e}"))).join(" ");
    let describe = |fault| {
        let (norm, rows) = (
            a.norm(),
            Vec::from_iter(a.entries.chunks(n).map(row)).join("; "),
        );
        format!(
            "{function:?}, {scalar}, n = {n}, {family} of norm {norm:e}, {fault}\n  input: [{rows}]"
        )
    };
    (all.len(), fault.map(describe))
}
