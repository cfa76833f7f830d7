//! Runs the sweep on all cores, from a fresh seed or a given one, and prints each failure.

use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;
use std::{env, thread};

use matfun_tests::sweep;

const USAGE: &str = "\
Usage: cargo xtask sweep [--enclosures] [--seconds N] [--seed FIRST]

Tries seed after seed for N seconds, by default 60. With --seconds 0 it tries the first alone.
With --enclosures it tries the proved results in place of the plain ones.";

fn main() -> ExitCode {
    let (mut seconds, mut first) = (60, fastrand::u64(..1 << 40));
    let (flags, pairs): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|word| word == "--enclosures");
    let run = if flags.is_empty() {
        sweep::run
    } else {
        sweep::enclosures::run
    };
    for pair in pairs.chunks(2) {
        match (pair[0].as_str(), pair.get(1).map(|value| value.parse())) {
            ("--seconds", Some(Ok(value))) => seconds = value,
            ("--seed", Some(Ok(value))) => first = value,
            ("--help" | "-h", _) => {
                println!("{USAGE}");
                return ExitCode::SUCCESS;
            }
            _ => {
                eprintln!("error: cannot read `{}`\n\n{USAGE}", pair.join(" "));
                return ExitCode::from(2);
            }
        }
    }

    let start = Instant::now();
    let [seeds, answers, failures] = [0; 3].map(AtomicU64::new);
    let work = || {
        loop {
            let seed = first.wrapping_add(seeds.fetch_add(1, Relaxed));
            match std::panic::catch_unwind(|| run(seed)) {
                Ok(findings) => {
                    findings
                        .failures
                        .iter()
                        .for_each(|failure| println!("{failure}"));
                    answers.fetch_add(findings.answers as u64, Relaxed);
                    failures.fetch_add(findings.failures.len() as u64, Relaxed);
                }
                Err(_) => {
                    println!("seed {seed}: panicked");
                    failures.fetch_add(1, Relaxed);
                }
            }
            if start.elapsed().as_secs() >= seconds {
                break;
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..if seconds == 0 { 1 } else { cores } {
            scope.spawn(work);
        }
    });
    let [seeds, answers, failures] = [seeds, answers, failures].map(AtomicU64::into_inner);
    println!("{failures} failures in {answers} answers, on {seeds} seeds from {first}");
    ExitCode::from(u8::from(failures > 0))
}
