//! The sweep's families, held to the limits of the CPU.

use std::thread;

use matfun_tests::sweep;

use crate::host::{any_gpu, sized};

/// `MATFUN_SEEDS=A..B` takes other seeds.
#[test]
fn a_slice_of_the_sweep_is_right() {
    let given = std::env::var("MATFUN_SEEDS").ok().and_then(|range| {
        let (first, end) = range.split_once("..")?;
        Some(first.parse().ok()?..end.parse().ok()?)
    });
    let (seeds, rows) = (given.unwrap_or(sized(0..4, 0..16)), sized(24, 200));
    let run = |seed| sweep::with_chains_up_to(rows, seed);
    // The seeds of a GPU need about 240 kernels, which take NVRTC six minutes on one core. The kit allows three.
    let threads = sized(1, thread::available_parallelism().map_or(1, usize::from));
    let share = |first| {
        let own = seeds.clone().skip(first).step_by(threads);
        sweep::on_device(any_gpu(&[0]), rows, || Vec::from_iter(own.map(run)))
    };
    let findings = thread::scope(|scope| {
        let shares = Vec::from_iter((0..threads).map(|first| scope.spawn(move || share(first))));
        Vec::from_iter(shares.into_iter().flat_map(|share| share.join().unwrap()))
    });
    let failures = Vec::from_iter(findings.iter().flat_map(|found| found.failures.clone()));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(findings.iter().map(|found| found.answers).sum::<usize>() > 30 * findings.len());
}
