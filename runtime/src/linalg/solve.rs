//! Linear systems with as many right-hand sides as unknowns, by Gaussian elimination with partial pivoting.

use super::structure::Structure;
use crate::base::Shape;
use crate::base::entry::{Entry, modulus, size};

/// target ← matrix⁻¹ · target, which destroys the matrix. Both have the structure.
pub struct System<'a, E> {
    pub target: &'a mut [E],
    pub matrix: &'a mut [E],
    pub shape: Shape,
    pub structure: Structure,
}

/// What elimination needs of an entry.
pub trait Pivot: Copy {
    fn outweighs(self, other: Self) -> bool;
    fn divided_by(self, divisor: Self) -> Self;
    /// self − left · right.
    fn minus_product(self, left: Self, right: Self) -> Self;
}

impl<T: Entry> Pivot for T {
    #[inline(always)]
    fn outweighs(self, other: Self) -> bool {
        size(self) > size(other)
    }

    #[inline(always)]
    fn divided_by(self, divisor: Self) -> Self {
        let (z, w) = (self.to_complex(), divisor.to_complex());
        T::from_complex(match T::PARTS {
            1 => z / w.re,
            // The square of the modulus may be out of range.
            _ => z * (w.conj() / modulus(divisor)) / modulus(divisor),
        })
    }

    #[inline(always)]
    fn minus_product(self, left: Self, right: Self) -> Self {
        let (left, right) = (left.to_complex(), right.to_complex());
        T::from_complex(
            self.to_complex()
                - if T::PARTS == 1 {
                    left * right.re
                } else {
                    left * right
                },
        )
    }
}

/// A zero pivot leaves entries that are not finite.
pub fn solve<E: Pivot>(system: System<'_, E>) {
    let System {
        target,
        matrix,
        shape: Shape { n, stride },
        structure,
    } = system;
    for k in 0..n {
        let (done, rest) = matrix.split_at_mut((k + 1) * stride);
        let (multipliers, mut best) = (&mut done[k * stride..][k..n], 0);
        // An exchange of rows would fill the zeros of a triangular matrix.
        for row in 1..if structure.is_triangular() { 0 } else { n - k } {
            if multipliers[row].outweighs(multipliers[best]) {
                best = row;
            }
        }
        multipliers.swap(0, best);
        for row in 1..n - k {
            multipliers[row] = multipliers[row].divided_by(multipliers[0]);
        }
        for columns in [rest, &mut *target] {
            for column in columns.chunks_mut(stride) {
                let column = &mut column[k..n];
                column.swap(0, best);
                let factor = column[0];
                subtract(&mut column[1..], &multipliers[1..], factor);
            }
        }
    }
    for column in target.chunks_mut(stride) {
        for k in (0..n).rev() {
            let upper = &matrix[k * stride..][..=k];
            let unknown = column[k].divided_by(upper[k]);
            column[k] = unknown;
            subtract(&mut column[..k], upper, unknown);
        }
    }
}

#[inline]
fn subtract<E: Pivot>(column: &mut [E], other: &[E], factor: E) {
    for (entry, &term) in column.iter_mut().zip(other) {
        *entry = entry.minus_product(term, factor);
    }
}
