//! Keeps a named method from returning a result without a correct digit.
//!
//! The methods keep their published forms, so they do not turn to more precise arithmetic. Where
//! their result may be lost, the automatic choice gives a second opinion. It always does after a
//! balancing, as undoing that magnifies the truncation error without a trace. Half the digits must
//! then be left.

use crate::backend::dense::DenseProbe;
use crate::backend::probe::{ARGUMENT, Probe, REGISTERS};
use crate::base::entry::{Entry, Real, is_finite, size};
use crate::base::memory::{Heap, zeroed};
use crate::base::{Error, Report, Shape, View, ViewMut};
use crate::dispatch::{self, Compiled, Results, Task};
use crate::functions::doubt::Run;
use num_traits::Float;

/// A result is lost if it is off by this share.
pub const LOST: f64 = 0.1;
/// A double-angle formula may lose two bits for each of the norm, and a few more.
const SPARE_BITS: i32 = 6;
/// A commutator of this many times its rounding errors calls for the second opinion.
const LEAST_EXCESS: f64 = 1024.0;

pub fn run<T: Compiled>(
    automatic: &Task<T>,
    a: View<'_, T>,
    results: Results<T>,
    (report, was_balanced): (Report, bool),
    heap: &mut Heap<T>,
) -> Result<Report, Error> {
    let n = a.rows;
    let fits = (results.iter()).all(|result| result.entries.iter().all(|&entry| is_finite(entry)));
    let run = Run::new(&automatic.profile, n, report);
    if fits && !was_balanced && !is_suspect(automatic, run, a, results[0].entries)? {
        return Ok(report);
    }
    let mut entries = zeroed(results.len() * n * n)?;
    let mut others = Vec::from_iter(
        entries
            .chunks_mut(n * n)
            .map(|entries| ViewMut::square(n, a.order, entries)),
    );
    dispatch::any_size(automatic, a, &mut others, heap)?;
    let own = results.iter().flat_map(|result| result.entries.iter());
    let (mut gap, mut largest) = (T::Real::ZERO, T::Real::min_positive_value());
    for (own, &other) in own.zip(&entries) {
        gap = gap.max(size(T::from_complex(own.to_complex() - other.to_complex())));
        largest = largest.max(size(other));
    }
    let lost = match was_balanced {
        true => automatic.tolerance.max(T::Real::epsilon().widen()).sqrt(),
        false => LOST,
    };
    (fits && gap <= largest * T::Real::of(lost))
        .then_some(report)
        .ok_or(Error::PrecisionLost)
}

fn is_suspect<T: Entry>(
    task: &Task<T>,
    run: Run,
    a: View<'_, T>,
    result: &mut [T],
) -> Result<bool, Error> {
    let mut entries = zeroed(REGISTERS * run.n)?;
    let mut vectors = entries.chunks_mut(run.n);
    let mut probe = DenseProbe {
        argument: a.entries,
        slots: &[result],
        shape: Shape::packed(run.n),
        vectors: core::array::from_fn(|_| vectors.next().unwrap_or_default()),
        known: &[],
    };
    let time = task.time.unwrap_or(T::Real::ONE).abs();
    let norm = probe.norm(ARGUMENT) * time * time;
    // The caller may have allowed an error that leaves no digit.
    if task.tolerance > T::Real::epsilon().widen() && task.tolerance * norm.widen() > LOST * LOST {
        return Ok(false);
    }
    if norm.exponent() + SPARE_BITS >= T::Real::DIGITS as i32 / 2 {
        return Ok(true);
    }
    if !run.needs_probe(norm) {
        return Ok(false);
    }
    let (residual, allowed) = run.commutator(&mut probe, 0);
    Ok(residual > allowed * T::Real::of(LEAST_EXCESS))
}
