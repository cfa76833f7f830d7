//! The eigenvectors of a Hermitian matrix in mixed units, by Jacobi's rotations.
//!
//! A reduction to tridiagonal form has errors relative to the norm, which swamp the small eigenvalues.
//! A rotation has errors relative to the two diagonal entries that it joins, and so finds every
//! eigenvalue of a definite matrix as well as its entries determine it (Demmel and Veselić 1992).

use super::rotation::Rotation;
use super::{Field, Schur, Square};
use crate::base::{Error, Shape};
use crate::linalg::structure::mirror_lower;

/// Units that differ by more would cost the small eigenvalues about a quarter as many roundings.
pub const MIXED_UNITS: f64 = 256.0;
/// Larger matrices start from the usual eigenvectors, which leave few rotations to do.
const LARGEST_FROM_SCRATCH: usize = 16;
/// The convergence is quadratic, so only the noise in a null space lasts this long.
const MOST_SWEEPS: usize = 40;
/// The usual eigenvectors may mix units below the rounding of the norm. Each start from the last result gains
/// the digits of a double there.
const MOST_STARTS: usize = 8;

impl<T: Field> Schur<T> {
    /// Like [`diagonalise`](Self::diagonalise), for a graded matrix.
    pub(super) fn diagonalise_graded(&mut self) -> Result<(), Error> {
        let n = self.t.n;
        if n <= LARGEST_FROM_SCRATCH {
            return self.rotate_all(&vec![0.0; n]);
        }
        let a = self.t.copy()?;
        self.diagonalise()?;
        // The root of the rounding error that each diagonal entry of QᴴAQ has, in epsilons.
        let noise = |q: &Square<T>| {
            let term =
                |(row, entry): (usize, &T)| entry.squared_modulus() * a[(row, row)].magnitude();
            Vec::from_iter(
                (0..n).map(|k| q.column(k).iter().enumerate().map(term).sum::<f64>().sqrt()),
            )
        };
        for _ in 0..MOST_STARTS {
            let before = noise(&self.q);
            self.t = self.enter(&a)?;
            mirror_lower(&mut self.t.entries, Shape::packed(n));
            self.rotate_all(&before)?;
            if (before.iter().zip(noise(&self.q))).all(|(&before, after)| before <= 2.0 * after) {
                break;
            }
        }
        // The small entries of a vector in large units follow from its orthogonality to those in small ones.
        let (units, mut defect) = (noise(&self.q), a.identity()?);
        defect.add_product(-1.0, &self.q.adjoint()?, &self.q);
        let share = |i: usize, j: usize| match (units[i] / units[j]).powi(2) {
            ratio if ratio.is_nan() => 0.5,
            ratio => (1.0 + ratio).recip(),
        };
        let step = self.q.times(&Square::from_fn(n, a.threads, |i, j| {
            defect[(i, j)] * share(i, j)
        })?)?;
        self.q.add(T::one(), &step);
        Ok(())
    }

    fn rotate_all(&mut self, noise: &[f64]) -> Result<(), Error> {
        let n = self.t.n;
        for _ in 0..MOST_SWEEPS {
            let pairs = (1..n).flat_map(|j| (0..j).map(move |i| (i, j)));
            if pairs
                .filter(|&(i, j)| self.annihilate(i, j, noise[i] * noise[j]))
                .count()
                == 0
            {
                break;
            }
        }
        // The cosine of a small angle rounds to 1, so over many rotations the vectors grow.
        for column in self.q.entries.chunks_mut(n) {
            let excess = column
                .iter()
                .fold(-1.0, |sum, entry| sum + entry.squared_modulus());
            column
                .iter_mut()
                .for_each(|entry| *entry -= *entry * (0.5 * excess));
        }
        self.t = Square::from_fn(n, self.t.threads, |i, j| {
            if i == j { self.t[(i, j)] } else { T::zero() }
        })?;
        Ok(())
    }

    /// Rotates the entry (i, j) above the diagonal to zero, unless it is negligible.
    fn annihilate(&mut self, i: usize, j: usize, noise: f64) -> bool {
        let ([first, second], link) = (
            [i, j].map(|k| self.t[(k, k)].to_complex().re),
            self.t[(j, i)],
        );
        let size = link.modulus();
        if size
            <= (f64::EPSILON * noise.max(0.5 * first.abs().sqrt() * second.abs().sqrt()))
                .max(f64::MIN_POSITIVE)
        {
            return false;
        }
        let half_gap = 0.5 * (first - second);
        let tangent = link / (half_gap + half_gap.hypot(size).copysign(half_gap));
        let (n, rotation) = (self.t.n, Rotation::toward(T::one(), tangent));
        for matrix in [&mut self.q, &mut self.t] {
            let (left, right) = matrix.entries.split_at_mut(j * n);
            rotation.on_pair(&mut left[i * n..][..n], right);
        }
        for k in 0..n {
            (self.t[(i, k)], self.t[(j, k)]) =
                (self.t[(k, i)].conjugate(), self.t[(k, j)].conjugate());
        }
        let change = (tangent.conjugate() * link).to_complex().re;
        (self.t[(i, i)], self.t[(j, j)]) = ((first + change).into(), (second - change).into());
        (self.t[(i, j)], self.t[(j, i)]) = (T::zero(), T::zero());
        true
    }
}
