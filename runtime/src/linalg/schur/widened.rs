//! The Schur form by Francis's iteration in double-double arithmetic.
//!
//! Its factors are rounded only at the end, so each entry of T has a small relative error, and an eigenvalue
//! far below the norm keeps its digits. Real entries stay real throughout. It takes plain rotations and one
//! thread, and is some fifty times as slow as the usual form.

use super::iterate::{EXCEPTIONAL_EVERY, LENIENT_AFTER, MOST_SWEEPS};
use super::{Field, Schur, Square, scalars};
use crate::base::entry::{Real, times_power_of_two};
use crate::base::memory::collected;
use crate::base::{Error, Shape};
use crate::linalg::double_double::{DoubleDouble, Number, times};
use crate::linalg::structure::is_hermitian;
use core::ops::Range;
use faer::c64;

/// Up to this order, it takes less than a second.
pub const LARGEST_WIDENED: usize = 128;
/// The relative error of the arithmetic.
const ROUNDING: f64 = f64::EPSILON * f64::EPSILON;

/// The columns of T, each with the same column of Q below it.
struct Factors {
    entries: Vec<Number>,
    n: usize,
}

impl<T: Field> Schur<T> {
    pub fn widened(a: &Square<T>) -> Result<Self, Error> {
        let (n, exponent) = (a.n, a.largest().exponent());
        let entry = |at: usize| match (at % (2 * n), at / (2 * n)) {
            (i, j) if i < n => widen(times_power_of_two(a[(i, j)], -exponent).to_complex()),
            (i, j) => widen(f64::from(i == n + j).into()),
        };
        let entries = collected((0..2 * n * n).map(entry))?;
        let mut factors = Factors { entries, n };
        (0..n).for_each(|column| factors.clear_below(column, n));
        factors.iterate(a.entries.iter().all(|z| z.to_complex().im == 0.0))?;
        let rounded = |i: usize, j: usize| T::from_complex(round(factors.at(i, j)));
        let is_hermitian = is_hermitian(&a.entries, Shape::packed(n));
        let mut t = Square::from_fn(n, a.threads, |i, j| match is_hermitian {
            true => (f64::from(i == j) * rounded(i, j).to_complex().re).into(),
            false => rounded(i, j),
        })?;
        t.scale_by_power_of_two(exponent);
        // This only puts the blocks of pairs in their standard form.
        let mut form = Self::new(&t)?;
        form.q = Square::from_fn(n, a.threads, |i, j| rounded(n + i, j))?.times(&form.q)?;
        Ok(form)
    }
}

impl Factors {
    fn at(&self, row: usize, column: usize) -> Number {
        self.entries[2 * self.n * column + row]
    }

    fn clear(&mut self, row: usize, column: usize) {
        self.entries[2 * self.n * column + row] = Number::default();
    }

    /// Restores the Hessenberg form in a column whose entries end before this row.
    fn clear_below(&mut self, column: usize, end: usize) {
        for row in (column + 2..end).rev() {
            self.rotate(row - 1, [self.at(row - 1, column), self.at(row, column)]);
            self.clear(row, column);
        }
    }

    /// The similarity on the rows k and k + 1 that takes (x, y) to (r, 0). Returns r.
    fn rotate(&mut self, k: usize, [x, y]: [Number; 2]) -> Number {
        if round(y) == c64::ZERO {
            return x;
        }
        let scaled = |pair: [Number; 2], factor| pair.map(|z| z.map(|part| part * factor));
        let length = round(x).modulus().hypot(round(y).modulus());
        let pair = scaled([x, y], length.max(f64::MIN_POSITIVE).recip().into());
        // One step of Newton's iteration gives the length its other digits.
        let excess =
            (pair.as_flattened().iter()).fold(DoubleDouble::from(-1.0), |sum, &x| sum + x * x);
        let [c, s] = scaled(pair, DoubleDouble::from(1.0) - excess * 0.5.into());
        let (height, entries) = (2 * self.n, &mut self.entries);
        let mut mix = |i: usize, j: usize, [c, s]: [Number; 2]| {
            let (u, v) = (entries[i], entries[j]);
            if round(u) != c64::ZERO || round(v) != c64::ZERO {
                entries[i] = plus(times(c, u), times(s, v));
                entries[j] = minus(times(conjugate(c), v), times(conjugate(s), u));
            }
        };
        (0..self.n).for_each(|j| mix(j * height + k, j * height + k + 1, [c, s].map(conjugate)));
        (0..height).for_each(|i| mix(k * height + i, (k + 1) * height + i, [c, s]));
        plus(times(conjugate(c), x), times(conjugate(s), y))
    }

    fn iterate(&mut self, is_real: bool) -> Result<(), Error> {
        let (mut end, mut stalled) = (self.n, 0);
        while end > 1 {
            let size = |i: usize, j: usize| round(self.at(i, j)).modulus();
            let floor = if stalled < LENIENT_AFTER {
                ROUNDING
            } else {
                4.0
            };
            let is_negligible = |&k: &usize| {
                size(k, k - 1) <= ROUNDING * size(k, k).min(size(k - 1, k - 1)).max(floor)
            };
            let start = (1..end).rfind(is_negligible).unwrap_or(0);
            if start > 0 {
                self.clear(start, start - 1);
            }
            stalled += 1;
            match end - start {
                _ if stalled > MOST_SWEEPS => return Err(Error::NoConvergence),
                3.. => self.sweep(start..end, stalled),
                2 if self.split(start, is_real) => {}
                _ => (end, stalled) = (start, 0),
            }
        }
        Ok(())
    }

    fn block(&self, k: usize) -> [Number; 4] {
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| self.at(k + i, k + j))
    }

    /// One bulge, whose shifts are the eigenvalues of the last 2×2 block.
    fn sweep(&mut self, Range { start, end }: Range<usize>, turn: usize) {
        let ([p, q, r, s], [mut a, b, c, d]) = (self.block(start), self.block(end - 2));
        if turn.is_multiple_of(EXCEPTIONAL_EVERY) {
            let radius = round(c).modulus() + round(self.at(end - 2, end - 3)).modulus();
            a = plus(a, widen((radius * (turn as f64).cos()).into()));
        }
        let rest = minus(times(q, r), times(b, c));
        let first = plus(times(minus(p, a), minus(p, d)), rest);
        let others = [
            plus(minus(p, a), minus(s, d)),
            self.at(start + 2, start + 1),
        ];
        let second = self.rotate(start + 1, others.map(|z| times(r, z)));
        self.rotate(start, [first, second]);
        (start..end).for_each(|column| self.clear_below(column, end.min(column + 4)));
    }

    /// Turns a 2×2 block to an eigenvector, which gains the digits of a double. The block of a real matrix's
    /// complex pair gets equal entries on its diagonal, and is done.
    fn split(&mut self, k: usize, is_real: bool) -> bool {
        let [a, b, c, d] = self.block(k);
        let half = times(minus(a, d), widen(0.5.into()));
        let (square, half) = (round(plus(times(half, half), times(b, c))), round(half));
        let is_pair = is_real && square.re < 0.0;
        let vector = if is_pair {
            let sum = round(plus(b, c)).re;
            let angle = -0.5 * (2.0 * half.re * sum.signum()).atan2(sum.abs());
            [angle.cos(), angle.sin()].map(|x| widen(x.into()))
        } else {
            let root = scalars::sqrt(square);
            [widen(half + root * (half.conj() * root).re.signum()), c]
        };
        self.rotate(k, vector);
        !is_pair
    }
}

fn widen(z: c64) -> Number {
    [z.re.into(), z.im.into()]
}

fn round([re, im]: Number) -> c64 {
    c64::new(re.0, im.0)
}

fn conjugate([re, im]: Number) -> Number {
    [re, -im]
}

fn plus(x: Number, y: Number) -> Number {
    [x[0] + y[0], x[1] + y[1]]
}

fn minus(x: Number, y: Number) -> Number {
    [x[0] - y[0], x[1] - y[1]]
}
