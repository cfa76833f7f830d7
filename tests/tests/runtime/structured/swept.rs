//! The seeds of the sweep that run with the tests.

use matfun_tests::sweep;

const SEEDS: std::ops::Range<u64> = 0..48;

#[test]
fn a_slice_of_the_sweep_finds_nothing() {
    let run = |seed| sweep::with_chains_up_to(65, seed);
    let half = |first| Vec::from_iter(SEEDS.skip(first).step_by(2).map(run));
    let findings = std::thread::scope(|scope| {
        let odd = scope.spawn(|| half(1));
        Vec::from_iter(half(0).into_iter().chain(odd.join().unwrap()))
    });
    let failures = Vec::from_iter(findings.iter().flat_map(|found| found.failures.clone()));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(findings.iter().map(|found| found.answers).sum::<usize>() > 100 * SEEDS.count());
}

/// Each found a fault that no shorter example shows.
#[test]
fn seeds_that_found_faults_find_none() {
    for seed in [
        900_806,   // a cosine whose largest eigenvalue is at a peak
        900_651,   // a Ritz value on the wrong side of a cut
        3336,      // a subnormal direction
        2_000_460, // a subnormal operator
        1_300_178, // a disturbance that rounding swallowed
        1_300_024, // a singular block beside a regular one
        1_300_635, // the derivative's action at a Jordan block
        3_000_006, // a slow mode beside a fast oscillation
        3_000_304, // the derivative of a caller's function in mixed units
        3_001_198, // the sign of a Ritz value that is noise
        4_000_277, // a high φ of a mode that grows while it turns
        4_000_345, // the sine of a nilpotent matrix that takes no doubling
        5_000_406, // a power in mixed units, just above underflow
        57,        // a Krylov vector whose remainder is subnormal
        6_003_391, // two runs of a caller's function that round alike
        6_001_432, // a disturbance that a shift takes out again
        6_000_341, // exchanges of rows in the tangent of a triangular matrix
        4_000_286, // variances that differ by a few hundred
        3242,      // the same for a square root
        3_000_637, // a small singular value that is no noise
        2_000_040, // an indefinite matrix in mixed units
    ] {
        assert_eq!(sweep::with_chains_up_to(12, seed).failures, [""; 0]);
    }
}

/// A huge Jordan block lies beside a well-conditioned part that outgrows it, and double-double mixes the two.
#[test]
fn digits_that_the_condition_does_not_explain_are_not_lost_in_silence() {
    let failures = sweep::with_chains_up_to(12, 3_000_103).failures;
    assert!(matches!(&failures[..], [only] if only.contains("refused with PrecisionLost")));
}
