//! The 128×128 matrices on which many papers compare their errors.
//!
//! A = H·J·H/n for a Hadamard matrix H, where J is diagonal or has Jordan blocks. A is exact in double
//! precision, and f(A) = H·f(J)·H/n comes from the oracle on the blocks.

use fastrand::Rng;
use rug::Float;

use crate::published::Subject;
use crate::square::{Entry, Square};

const N: usize = 128;
const BITS: u32 = 128;

/// A matrix with this largest block and bound on its eigenvalues, and the subject's last result for it.
pub fn draw(
    subject: Subject,
    largest_block: usize,
    radius: f64,
    rng: &mut Rng,
) -> (Square, Square) {
    let blocks = blocks(largest_block, radius, rng);
    let last = |block| subject.oracle(block).pop().expect("a result").value;
    let values = Vec::from_iter(blocks.iter().map(last));
    (transformed(blocks.iter()), transformed(values.iter()))
}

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
