//! exp(D + B) for a small B, by splitting and modified squaring (Bader, Blanes and Seydaoğlu 2015).
//!
//! With h = 2^-s, a splitting starts from Y = exp(K), where the *kick* K is a sum of hB and its
//! second and fourth commutators with hD. Each modified squaring is Y ← Y·exp(a·hD)·Y, a last
//! *drift* exp(a·hD) goes on either side, and s plain squarings follow.

mod sparse;

use crate::base::entry::{Entry, Real, is_finite};
use crate::base::memory::{Heap, zeroed};
use crate::base::{Error, Order, Report, View, ViewMut};
use crate::dispatch::{self, Compiled, Task, Variant};
use crate::linalg::large::multiply_packed;
use crate::scheme::select::Ladder;
use core::mem::swap;
use matfun_tables::{SHIPPED, SPLITTINGS, Splitting};
use num_complex::Complex;
use sparse::Sparse;

/// h·‖[D, ·]‖ stays below this, away from the resonance at 2π.
const WIDEST_STEP: f64 = 4.0;
/// h·‖B‖ stays below this, so that the error's terms of higher degree in B do not count.
const LARGEST_KICK: f64 = 0.125;
/// The part of the tolerance that goes to the exponential of the kick.
const KICK_SHARE: f64 = 0.125;

/// A named splitting may square until rounding costs this many times the tolerance.
const MOST_ROUNDING: f64 = 64.0;

/// A splitting, and the imaginary parts of its drifts if it has any.
type Scheme = (&'static Splitting, &'static [f64]);

struct Plan {
    scheme: Scheme,
    squarings: u32,
}

/// Those of the automatic choice, and then the others.
fn all() -> impl Iterator<Item = Scheme> {
    let all = SPLITTINGS.iter().map(|splitting| (splitting, &[][..]));
    #[cfg(feature = "methods")]
    let all = all.chain(
        matfun_tables::methods::PLAIN_SPLITTINGS
            .iter()
            .map(|(splitting, parts)| (splitting, *parts)),
    );
    all
}

#[cfg(feature = "methods")]
pub fn named(name: &str) -> Variant {
    let place =
        all().position(|(splitting, _)| splitting.name.strip_prefix("splitting-") == Some(name));
    place.map_or(Variant::Unknown, |place| Variant::Splitting(place as u8))
}

pub fn exp<T: Compiled>(
    task: &Task<T>,
    (oscillators, variant): (bool, Variant),
    a: View<'_, T>,
    result: &mut [T],
    heap: &mut Heap<T>,
) -> Result<Report, Error> {
    let chosen = match variant {
        Variant::Splitting(place) => all().nth(place.into()),
        _ => None,
    };
    #[cfg(feature = "methods")]
    if T::PARTS == 1 && chosen.is_some_and(|(_, parts)| !parts.is_empty()) {
        return in_complex_arithmetic(task, (oscillators, variant), a, result);
    }
    let n = a.rows;
    if oscillators && n % 2 == 1 {
        return Err(Error::Parameter(
            "a matrix of oscillators must have an even size",
        ));
    }
    let mut exp = |task: &Task<T>, entries: &[T], result: &mut [T]| {
        let result = ViewMut::square(n, a.order, result);
        dispatch::any_size(task, View { entries, ..a }, &mut [result], heap)
    };
    let mut b = zeroed(n * n)?;
    b.copy_from_slice(a.entries);
    let d = Sparse::take(&mut b, n, oscillators, a.order == Order::RowMajor);
    let sizes @ [main, perturbation, _] = d.sizes(&b);
    // The kick is small beside A, so a looser table meets its share.
    let allowed = task.tolerance * KICK_SHARE * main / perturbation;
    let loosest = SHIPPED.iter().find(|tables| tables.tolerance <= allowed);
    let ladder = loosest.map_or(task.ladders[0], |tables| T::Real::ladders(tables).exp);
    let plan = match chosen {
        Some(scheme) => Some(plan_for(task, scheme, sizes)?),
        None => plan(task, ladder, sizes),
    };
    let Some(Plan {
        scheme: (splitting, imaginary),
        squarings,
    }) = plan
    else {
        return exp(task, a.entries, result);
    };

    let step = T::Real::power_of_two(-(squarings as i32));
    let (d, zero, one) = (d.times(step.into()), T::Real::ZERO, T::Real::ONE);
    let (mut y, mut other) = (zeroed(n * n)?, zeroed(n * n)?);
    let weights = splitting.kick.map(|weight| T::Real::of(weight) * step);
    form_kick(&d, &b, weights, &mut other, &mut y);
    let mut products = exp(
        &Task {
            ladders: [ladder; 2],
            ..*task
        },
        &other,
        &mut y,
    )?
    .products();
    for (index, &drift) in splitting.drifts.iter().enumerate() {
        let parts = [drift, imaginary.get(index).copied().unwrap_or(0.0)].map(T::Real::of);
        let drift = d.times(Complex::new(parts[0], parts[1])).exp();
        drift.multiply(&mut b, &y, [one, zero]);
        if index + 1 < splitting.drifts.len() {
            multiply_packed(T::large(), n, &mut other, [&y, &b], task.threads);
            products += 1;
        } else {
            drift.multiply(&mut other, &b, [zero, one]);
        }
        swap(&mut y, &mut other);
    }
    for _ in 0..squarings {
        multiply_packed(T::large(), n, &mut other, [&y, &y], task.threads);
        swap(&mut y, &mut other);
    }
    if !y.iter().all(|&entry| is_finite(entry)) {
        // A drift may have overflowed where the result does not.
        return exp(task, a.entries, result);
    }
    result.copy_from_slice(&y);
    Ok(Report::new(splitting.name, squarings, products + squarings))
}

/// For a real matrix and complex drifts. The imaginary part of the result is all error.
#[cfg(feature = "methods")]
fn in_complex_arithmetic<T: Compiled>(
    task: &Task<T>,
    kind: (bool, Variant),
    a: View<'_, T>,
    result: &mut [T],
) -> Result<Report, Error> {
    use crate::base::entry::convert;
    let (mut entries, mut wide) = (zeroed(result.len())?, zeroed(result.len())?);
    (entries.iter_mut().zip(a.entries)).for_each(|(z, &x)| *z = convert(x));
    let ladders = [matfun_tables::DOUBLE.double.exp; 2];
    let task = Task::<Complex<f64>>::new(task.function, ladders, 0, task.tolerance, task.threads)?;
    let a = View::square(a.rows, a.order, &entries);
    let report = exp(&task, kind, a, &mut wide, &mut Heap::new())?;
    (result.iter_mut().zip(wide)).for_each(|(x, z)| *x = convert(z));
    Ok(report)
}

/// kick ← Σ weights[k] · ad_D^(2k) B, by Horner's rule.
fn form_kick<T: Compiled>(
    d: &Sparse<T::Real>,
    b: &[T],
    weights: [T::Real; 3],
    kick: &mut [T],
    scratch: &mut [T],
) {
    let commutator = [T::Real::ONE, -T::Real::ONE];
    for (index, weight) in weights.into_iter().rev().enumerate() {
        if index > 0 {
            d.multiply(scratch, kick, commutator);
            d.multiply(kick, scratch, commutator);
        }
        for (total, entry) in kick.iter_mut().zip(b) {
            *total = T::from_complex(total.to_complex() + entry.to_complex() * weight);
        }
    }
}

/// The cheapest splitting that meets the tolerance, unless the general method costs no more.
fn plan<R: Real, T: Entry<Real = R>>(
    task: &Task<T>,
    kick_ladder: Ladder<R>,
    sizes @ [main, perturbation, spread]: [f64; 3],
) -> Option<Plan> {
    // The general method may shift away all of D but its spread.
    let general = cost(task.ladders[0], main.min(spread / 2.0) + perturbation);
    let candidates = all()
        .take(SPLITTINGS.len())
        .filter_map(|scheme @ (splitting, _)| {
            let squarings = fewest_squarings(task, splitting, sizes, general)?;
            let kick = splitting.kick[0] * (-f64::from(squarings)).exp2() * perturbation;
            let products = squarings + splitting.drifts.len() as u32 - 1 + cost(kick_ladder, kick);
            Some((products, Plan { scheme, squarings }))
        });
    // At equal cost, fewer plain squarings round less.
    let best = candidates.min_by_key(|(cost, plan)| (*cost, plan.squarings));
    best.filter(|(cost, _)| *cost < general)
        .map(|(_, plan)| plan)
}

/// For the splitting that the caller named.
fn plan_for<T: Entry>(
    task: &Task<T>,
    scheme: Scheme,
    [main, perturbation, spread]: [f64; 3],
) -> Result<Plan, Error> {
    // In a complex drift all of D makes entries grow and shrink, and not only its spread.
    let spread = if scheme.1.is_empty() {
        spread
    } else {
        spread.max(main)
    };
    let unit = T::Real::power_of_two(-(T::Real::DIGITS as i32)).widen();
    let growth = MOST_ROUNDING * (task.tolerance / unit).max(1.0) * main.max(1.0);
    let squarings = fewest_squarings(
        task,
        scheme.0,
        [main, perturbation, spread],
        growth.log2() as u32,
    );
    let refusal = Error::Parameter(
        "this splitting cannot meet the tolerance: it needs a looser one, or a smaller perturbation",
    );
    Ok(Plan {
        scheme,
        squarings: squarings.ok_or(refusal)?,
    })
}

/// `None` unless fewer than `limit` meet the tolerance.
fn fewest_squarings<T: Entry>(
    task: &Task<T>,
    splitting: &Splitting,
    [main, perturbation, spread]: [f64; 3],
    limit: u32,
) -> Option<u32> {
    let allowed = task.tolerance * (1.0 - KICK_SHARE) * (main - perturbation);
    (0..limit.min(T::Real::MAX_EXPONENT as u32 - 2)).find(|&squarings| {
        let step = (-f64::from(squarings)).exp2();
        let (width, kick) = (step * spread, step * perturbation);
        width <= WIDEST_STEP
            && kick <= LARGEST_KICK
            && error(splitting, width, kick) <= step * allowed
    })
}

/// A bound on the backward error of one step.
fn error(splitting: &Splitting, width: f64, kick: f64) -> f64 {
    let series = |terms: &[f64]| terms.iter().rev().fold(0.0, |sum, term| sum * width + term);
    let forward = splitting
        .error
        .iter()
        .rev()
        .fold(0.0, |sum, terms| (sum + series(terms)) * kick);
    // The derivative of exp shrinks no direction below sin(w/2) / (w/2), which is at least this.
    forward / (1.0 - width * width / 24.0)
}

/// The products of the general method at this norm.
fn cost<R: Real>(ladder: Ladder<R>, norm: f64) -> u32 {
    let top = &ladder[ladder.len() - 1];
    let rung = ladder
        .iter()
        .find(|rung| norm <= rung.theta.widen())
        .unwrap_or(top);
    (rung.scheme.steps.len() as f64 + (norm / top.theta.widen()).log2().ceil().max(0.0)) as u32
}
