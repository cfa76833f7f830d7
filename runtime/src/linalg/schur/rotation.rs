//! Plane rotations, and the standard form of a 2×2 block.

use super::{Field, Schur, Square, power_near, scalars};
use crate::base::entry::is_finite;
use core::ops::Range;
use faer::c64;

/// The unitary matrix G = [[c, −s̄], [s, c̄]].
#[derive(Clone, Copy)]
pub struct Rotation<T> {
    pub cos: T,
    pub sin: T,
}

impl<T: Field> Rotation<T> {
    /// The rotation whose first column is a multiple of (x, y), or I for zeros.
    pub fn toward(x: T, y: T) -> Self {
        if y.is_zero() {
            return Self {
                cos: T::one(),
                sin: y,
            };
        }
        let scale = power_near(x.magnitude().max(y.magnitude())).recip();
        let (x, y) = (x * scale, y * scale);
        let length = (x.squared_modulus() + y.squared_modulus()).sqrt();
        Self {
            cos: x / length,
            sin: y / length,
        }
    }

    /// Multiplies rows `at` and `at + 1` by Gᴴ, in columns of length `n`.
    pub fn on_rows(self, columns: &mut [T], n: usize, at: usize) {
        for column in columns.chunks_exact_mut(n) {
            let (x, y) = (column[at], column[at + 1]);
            column[at] = self.cos.conjugate() * x + self.sin.conjugate() * y;
            column[at + 1] = self.cos * y - self.sin * x;
        }
    }

    /// Multiplies the first `rows` of columns `at` and `at + 1` by G.
    pub fn on_columns(self, columns: &mut [T], n: usize, at: usize, rows: usize) {
        let (first, second) = columns[at * n..].split_at_mut(n);
        self.on_pair(&mut first[..rows], second);
    }

    /// Multiplies two columns by G, as far as the first goes.
    #[inline]
    pub fn on_pair(self, first: &mut [T], second: &mut [T]) {
        for (x, y) in first.iter_mut().zip(second) {
            (*x, *y) = (
                self.cos * *x + self.sin * *y,
                self.cos.conjugate() * *y - self.sin.conjugate() * *x,
            );
        }
    }
}

/// The eigenvalues of a 2×2 block [[a, b], [c, d]] are d + `far` and d + `near`.
struct Offsets {
    far: c64,
    near: c64,
}

impl Offsets {
    fn of<T: Field>(t: &Square<T>, at: usize) -> Self {
        let half = (t[(at, at)] - t[(at + 1, at + 1)]) * 0.5;
        let (b, c) = (t[(at, at + 1)], t[(at + 1, at)]);
        let (mut half, mut product, mut scale) = (half, b * c, 1.0);
        // As a rule no square leaves the range.
        if !(1e-100..1e100).contains(&product.magnitude()) || half.magnitude() > 1e50 {
            scale = power_near(
                half.magnitude()
                    .max(b.magnitude().sqrt() * c.magnitude().sqrt()),
            );
            let (unit, scaled) = (scale.recip(), (b * scale.recip()) * (c * scale.recip()));
            (half, product) = (
                half * unit,
                if is_finite(scaled) {
                    scaled
                } else {
                    product * unit * unit
                },
            );
        }
        let root = scalars::sqrt((half * half + product).to_complex());
        let (half, product) = (half.to_complex(), product.to_complex());
        let far = if (half.conj() * root).re < 0.0 {
            half - root
        } else {
            half + root
        };
        let near = if far == c64::ZERO {
            far
        } else if T::IS_REAL && far.im == 0.0 {
            (-product.re / far.re).into()
        } else {
            -product.over(far)
        };
        Self {
            far: far * scale,
            near: near * scale,
        }
    }
}

/// The shifts that a 2×2 block suggests: its eigenvalues, or if they are real the nearer one twice.
pub fn shifts<T: Field>(t: &Square<T>, at: usize) -> [c64; 2] {
    let (Offsets { far, near }, last) = (Offsets::of(t, at), t[(at + 1, at + 1)].to_complex());
    match far.im == 0.0 {
        true => [last + near; 2],
        false if T::IS_REAL => [last + far, last + far.conj()],
        false => [last + far, last + near],
    }
}

impl<T: Field> Schur<T> {
    /// Rotates in the plane of `at` and `at + 1`, which lie in this block of the diagonal.
    pub(super) fn rotate(&mut self, rotation: Rotation<T>, at: usize, block: Range<usize>) {
        let n = self.t.n;
        rotation.on_rows(&mut self.t.entries[block.start * n..], n, at);
        rotation.on_columns(&mut self.t.entries, n, at, block.end);
        rotation.on_columns(&mut self.q.entries, self.q.n, at, self.q.n);
    }

    /// Makes the 2×2 block at `at` triangular, or if it cannot be, gives it equal diagonal entries.
    pub(super) fn standardise(&mut self, at: usize) {
        if !self.split(at) {
            self.equalise(at);
            // Rounding may have made the eigenvalues real.
            self.split(at);
        }
    }

    /// Rotates an eigenvector to the front, unless the block is real and its eigenvalues are not.
    fn split(&mut self, at: usize) -> bool {
        let (below, last) = (self.t[(at + 1, at)], self.t[(at + 1, at + 1)]);
        if below.is_zero() {
            return true;
        }
        let Offsets { far, near } = Offsets::of(&self.t, at);
        if T::IS_REAL && far.im != 0.0 {
            return false;
        }
        self.rotate(
            Rotation::toward(T::from_complex(far), below),
            at,
            at..at + 2,
        );
        self.t[(at, at)] = last + T::from_complex(far);
        self.t[(at + 1, at + 1)] = last + T::from_complex(near);
        self.t[(at + 1, at)] = T::zero();
        true
    }

    /// An angle φ changes a − d to (a − d)·cos 2φ + (b + c)·sin 2φ.
    fn equalise(&mut self, at: usize) {
        let entry = |row, column| self.t[(at + row, at + column)].to_complex().re;
        let (gap, sum) = (entry(0, 0) - entry(1, 1), entry(0, 1) + entry(1, 0));
        let mean = entry(1, 1) + 0.5 * gap;
        // tan φ = sin 2φ / (1 + cos 2φ).
        let (along, across) = (sum.abs() + sum.hypot(gap), -gap * sum.signum());
        self.rotate(
            Rotation::toward(along.into(), across.into()),
            at,
            at..at + 2,
        );
        (self.t[(at, at)], self.t[(at + 1, at + 1)]) = (mean.into(), mean.into());
    }
}
