//! Prints the table of `docs/reference/methods.md`: each method's error and products on two families.
//!
//! A = H·J·H/n for a Hadamard matrix H, where J is diagonal or has Jordan blocks of sizes 1 to 4.
//! A is exact in double precision, and f(A) = H·f(J)·H/n comes from the oracle on the blocks.

use fastrand::Rng;
use matfun::{Options, Order};
use matfun_tests::published::{METHODS, Named, Subject};
use matfun_tests::square::{Entry, Square};
use rug::Float;

const N: usize = 128;
const MATRICES: u32 = 40;
const BITS: u32 = 128;

/// Blocks with eigenvalues in [−radius, radius], each a multiple of 2⁻¹⁶.
fn blocks(largest: usize, radius: f64, rng: &mut Rng) -> Vec<Square> {
    let (mut blocks, mut left) = (Vec::new(), N);
    while left > 0 {
        let size = rng.usize(1..=largest.min(left));
        let eigenvalue = ((2.0 * rng.f64() - 1.0) * radius * 65536.0).round() / 65536.0;
        let entry = |i, j| {
            if i == j {
                eigenvalue
            } else {
                f64::from(j == i + 1)
            }
        };
        blocks.push(Square::from_fn(size, |i, j| entry(i, j).into()));
        left -= size;
    }
    blocks
}

/// H·diag(blocks)·H/n, rounded once.
fn transformed<'a>(blocks: impl Iterator<Item = &'a Square>) -> Square {
    let (mut parts, mut start) = (vec![Float::new(BITS); 2 * N * N], 0);
    for block in blocks {
        for (at, z) in block.entries.iter().enumerate() {
            let index = 2 * ((start + at / block.n) * N + start + at % block.n);
            parts[index] += z.re;
            parts[index + 1] += z.im;
        }
        start += block.n;
    }
    // Butterflies on each bit of the column, then of the row.
    for half in (1..=2 * N.ilog2()).map(|bit| 1 << bit) {
        for pair in parts.chunks_mut(2 * half) {
            let (first, second) = pair.split_at_mut(half);
            for (a, b) in first.iter_mut().zip(second) {
                *a += &*b;
                *b *= -2;
                *b += &*a;
            }
        }
    }
    let part = |index: usize| parts[index].to_f64() / N as f64;
    Square::from_fn(N, |i, j| {
        Entry::new(part(2 * (i * N + j)), part(2 * (i * N + j) + 1))
    })
}

/// For each method the geometric mean and the largest of its errors in u, and its mean products.
fn measure(subject: Subject, methods: &[Option<Named>], largest_block: usize) -> Vec<String> {
    let (mut rng, mut totals) = (Rng::with_seed(1), vec![(0.0, 0.0_f64, 0); methods.len()]);
    for index in 1..=MATRICES {
        let blocks = blocks(largest_block, f64::from(index), &mut rng);
        let a = transformed(blocks.iter());
        let values: Vec<_> = blocks.iter().map(|block| subject.oracle(block)).collect();
        let last = values[0].len() - 1;
        let exact = transformed(values.iter().map(|values| &values[last].value));
        for (method, total) in methods.iter().zip(&mut totals) {
            let options = method.map_or(Options::new(), |method| method.with(Options::new()));
            let (results, report) = subject
                .run::<f64>(options, &a, Order::RowMajor)
                .expect("a result");
            let error = results[last].error_from(&exact) / (f64::EPSILON / 2.0);
            *total = (
                total.0 + error.ln(),
                total.1.max(error),
                total.2 + report.products(),
            );
        }
    }
    let count = f64::from(MATRICES);
    let cells = |(logs, worst, products): (f64, f64, u32)| {
        format!(
            "{:.0} | {worst:.0} | {:.1}",
            (logs / count).exp(),
            f64::from(products) / count
        )
    };
    totals.into_iter().map(cells).collect()
}

fn main() {
    println!(
        "| Function | Method | Diagonal: error | worst | products | Jordan: error | worst | products |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for group in METHODS.chunk_by(|first, second| first.0 == second.0) {
        let subject = group[0].0;
        if matches!(subject, Subject::Wave(_)) {
            // Its eigenvalues should be positive, so these families do not suit it.
            continue;
        }
        let methods: Vec<_> = [None]
            .into_iter()
            .chain(group.iter().map(|entry| Some(entry.1)))
            .collect();
        let jordan = match subject {
            Subject::Unitary => vec![" | | ".to_owned(); methods.len()],
            _ => measure(subject, &methods, 4),
        };
        for ((method, diagonal), jordan) in methods
            .iter()
            .zip(measure(subject, &methods, 1))
            .zip(jordan)
        {
            let name = method.map_or("automatic".to_owned(), |method| format!("`{method:?}`"));
            println!(
                "| {} | {name} | {diagonal} | {jordan} |",
                format!("{subject:?}").to_lowercase()
            );
        }
    }
}
