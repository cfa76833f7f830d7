//! Shakes a promising candidate out of the narrow places where the optimiser stalls.

use crate::certify::Rung;
use crate::fit::optimiser::objective::Objective;
use crate::fit::optimiser::{Candidate, Optimiser};
use crate::math::random::Random;

const MOST_SHAKES: usize = 12;
/// Refinement ends after this many shakes in a row that gain nothing.
const PATIENCE: usize = 3;
const LEAST_GAIN: f64 = 1.0005;
/// Prices of the rounding error, from dear to cheap. The dear ones rescue an inaccurate candidate.
const EXCHANGES: [f64; 6] = [2.0, 3.0, 4.0, 8.0, 32.0, 64.0];

/// The best candidate near `rough` that `accept` turns into a rung.
///
/// A shake optimises again at a looser tolerance and another price of the rounding error.
pub fn refine(
    objective: &Objective,
    rough: Candidate,
    tolerance: f64,
    seed: u64,
    accept: impl Fn(&Candidate) -> Option<Rung>,
) -> Option<(Candidate, Rung)> {
    let judge = Optimiser::new(objective);
    let merit = |candidate: &Candidate| judge.merit(candidate, tolerance);
    let mut random = Random::new(!seed);
    let mut best = accept(&rough).map(|rung| (rough.clone(), rung));
    let mut idle = 0;
    for _ in 0..MOST_SHAKES {
        let (from, to_beat, prices) = match &best {
            Some((candidate, _)) => (candidate, LEAST_GAIN * merit(candidate), EXCHANGES.len()),
            None => (&rough, 0.0, EXCHANGES.len() / 2),
        };
        let optimiser = Optimiser::thorough(objective, EXCHANGES[random.below(prices)]);
        let loose = tolerance * f64::from(1 << (2 * random.below(3)));
        let shaken = optimiser.finish(optimiser.climb(from.clone(), loose), tolerance);
        match (merit(&shaken) > to_beat)
            .then(|| accept(&shaken))
            .flatten()
        {
            Some(rung) => (best, idle) = (Some((shaken, rung)), 0),
            None => idle += 1,
        }
        if idle == PATIENCE {
            break;
        }
    }
    best
}
