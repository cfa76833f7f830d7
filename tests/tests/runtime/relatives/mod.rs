//! The trigonometric, hyperbolic, wave, unitary and φ functions against the oracle.

mod accuracy;
mod batches;
mod cost;
mod errors;

use std::fmt::Debug;

use matfun::Error;
use matfun_tests::relatives::{Exact, Relative};
use matfun_tests::square::Square;

fn every_function() -> impl Iterator<Item = Relative> {
    let others = [
        Relative::Wave(1.0),
        Relative::Phi(4),
        Relative::Unitary(None),
    ];
    Relative::TRIGONOMETRIC.into_iter().chain(others)
}

fn assert_close(answer: Result<Vec<Square>, Error>, exact: &[Exact], limit: f64, case: impl Debug) {
    let results = answer.unwrap_or_else(|error| panic!("{case:?}: {error}"));
    assert_eq!(results.len(), exact.len());
    for (index, (result, exact)) in results.iter().zip(exact).enumerate() {
        let error = exact.error_of(result);
        assert!(
            error <= limit,
            "{case:?}, result {index}: {error:e} over {limit:e}"
        );
    }
}
