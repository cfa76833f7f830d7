//! Random problems from a few blocks: their scale, their shift, their size and their disguise.

use std::f64::consts::PI;
use std::rc::Rc;

use fastrand::Rng;
use rug::Complex;

use super::families::Member;
use super::problem::{Block, Part, Problem};
use super::subject::Subject;
use crate::oracle::eigen::{BITS, NUDGE, modulus, number};
use crate::relatives::Relative;
use crate::square::Square;

/// The sizes from which the runtime takes another path. Both they and their predecessors are drawn.
const SWITCHES: [usize; 16] = [3, 4, 5, 6, 7, 8, 9, 10, 17, 33, 48, 48, 65, 76, 160, 192];

/// What the entries of a problem can be.
#[derive(Clone, Copy)]
pub struct Entries {
    pub complex: bool,
    /// The bits of the significand, and the exponent at which they overflow.
    pub digits: i32,
    pub range: i32,
}

pub fn problem(
    blocks: &[Rc<Block>; 2],
    subject: Subject,
    entries: Entries,
    rng: &mut Rng,
) -> Problem {
    let mut parts = vec![part(&blocks[0], subject, entries, rng)];
    if rng.u8(..3) == 0 {
        // Small sizes are cheap, and so they are drawn more often.
        let size = SWITCHES[rng.usize(..16).min(rng.usize(..24))] - rng.usize(..2);
        let mut room = size.saturating_sub(blocks[0].member.a.n);
        if rng.u8(..3) == 0 && blocks[1].member.a.n <= room {
            parts.push(part(&blocks[1], subject, entries, rng));
            room -= blocks[1].member.a.n;
        }
        if let Some(last) = parts.last_mut().filter(|_| rng.bool()) {
            last.copies += room / last.block.member.a.n;
            room %= last.block.member.a.n;
        }
        if room > 0 {
            parts.push(padding(&parts[0], room, rng));
        }
    }
    Problem {
        parts,
        reflection: (rng.u8(..5) == 0).then(|| rng.u64(..)),
        permutation: rng.bool().then(|| rng.u64(..)),
        transposed: rng.bool(),
    }
}

/// A block of zeros, or a multiple of I.
fn padding(first: &Part, copies: usize, rng: &mut Rng) -> Part {
    let (family, a, units) = ("padding", Square::identity(1), None);
    Part {
        block: Block::new(Member { family, a, units }),
        scale: match rng.u8(..3) {
            0 if !first.shift.is_zero() => first.shift.clone(),
            0 => first.scale.clone(),
            _ => number(0.0),
        },
        shift: number(0.0),
        copies,
    }
}

fn part(block: &Rc<Block>, subject: Subject, entries: Entries, rng: &mut Rng) -> Part {
    let (scale, shift) = match subject.has_scheme() {
        true => for_scheme(block, subject, entries, rng),
        false => for_schur_form(block, subject, entries, rng),
    };
    Part {
        block: block.clone(),
        scale,
        shift,
        copies: 1,
    }
}

/// A value near 2^exponent with so few bits that its multiples of small integers are exact.
fn short(exponent: i32, rng: &mut Rng) -> Complex {
    number(f64::from(rng.i32(16..32)) / 16.0) << exponent
}

/// 1, −1 or where the entries allow it ±i.
fn direction(complex: bool, rng: &mut Rng) -> Complex {
    let parts = [(1, 0), (-1, 0), (0, 1), (0, -1)];
    Complex::with_val(BITS, parts[rng.usize(..if complex { 4 } else { 2 })])
}

/// From tiny steps to long times, and to the resonances of squaring and of doubling an angle.
fn for_scheme(
    block: &Block,
    subject: Subject,
    entries: Entries,
    rng: &mut Rng,
) -> (Complex, Complex) {
    let complex = entries.complex && !matches!(subject, Subject::Other(Relative::Unitary(_)));
    let own = block.member.a.norm().max(1.0).log2() as i32;
    let eigenvalue = modulus(&block.eigen.values[rng.usize(..block.member.a.n)]).to_f64();
    let scale = match rng.u8(..12) {
        0 => short(rng.i32(-40..0) - own, rng),
        1..=4 => short(rng.i32(-2..7) - own, rng),
        5 => number(1.0),
        6 | 7 => short(rng.i32(7..entries.digits / 2 + 4) - own, rng),
        8 => short(rng.i32(entries.digits / 2..entries.digits + 12) - own, rng),
        _ if eigenvalue < 1e-3 => short(rng.i32(0..20), rng),
        _ => {
            let turns = f64::from(rng.i32(1..8) << rng.i32(0..entries.digits / 3));
            let angle = PI * turns / [1.0, 2.0, 3.0, 7.0][rng.usize(..4)];
            match subject {
                Subject::Other(Relative::Wave(time)) => number((angle / time).powi(2) / eigenvalue),
                _ => number(angle / eigenvalue),
            }
        }
    };
    let size = modulus(&scale).get_exp().unwrap_or(0) + own;
    let shift = match rng.u8(..8) {
        0 => short(rng.i32(-4..10), rng),
        1 => short(size + rng.i32(-4..3), rng),
        // Results near the ends of the range.
        2 if rng.u8(..4) == 0 => {
            number((f64::from(entries.range) * (0.65 + 0.1 * rng.f64())).round())
        }
        _ => number(0.0),
    };
    (
        scale * direction(complex, rng),
        shift * direction(complex, rng),
    )
}

/// Over the whole range, and with the spectrum on, near or far from the edge of the domain.
fn for_schur_form(
    block: &Block,
    subject: Subject,
    entries: Entries,
    rng: &mut Rng,
) -> (Complex, Complex) {
    let own = block.member.a.norm().max(1.0).log2() as i32;
    // The oracle's nudge grows with the matrix, and a series feels it once it nears rounding.
    let range = match subject.has_series() {
        true => entries.range.min(NUDGE - entries.digits - 8),
        false => entries.range,
    };
    let scale = match rng.u8(..10) {
        0 => number(1.0) << rng.i32(-entries.range - entries.digits / 2..range - own),
        1..=3 => number(0.1 + rng.f64()),
        4 => short(-own - rng.i32(0..4), rng),
        5 => direction(entries.complex, rng),
        _ => number(1.0),
    };
    let leftmost = (block.eigen.values.iter().map(|z| z.real().to_f64())).fold(0.0, f64::min);
    let shift = match rng.u8(..8) {
        0 | 1 => short(own + rng.i32(-1..12), rng),
        2 | 3 => short(own - rng.i32(0..entries.digits / 2), rng) + (-leftmost).round(),
        _ => number(0.0),
    };
    (scale.clone(), shift * scale)
}
