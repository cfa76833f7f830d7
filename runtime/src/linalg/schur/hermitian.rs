//! The Schur form of a Hermitian matrix, which is its eigendecomposition.

use super::field::in_lanes;
use super::{Field, Schur, Square, divide};
use crate::base::entry::{reals, reals_mut};
use crate::base::memory::zeroed;
use crate::base::simd::Vector;
use crate::base::simd::arena::Reserve;
use crate::base::{Error, Shape};
use crate::linalg::structure::mirror_lower;
use crate::linalg::tridiagonal::{BLOCK, Blocks};
use faer::{MatMut, MatRef};

/// An eigenvalue within this share of the largest may be a zero, which its last digits decide.
const NEAR_ZERO: f64 = 4096.0 * f64::EPSILON;
/// The errors of the form are relative to the largest units, and those of the refinement to each row's own.
const MOST_SPREAD: f64 = 32.0;

impl<T: Field> Schur<T> {
    pub fn real_diagonal(&self) -> impl Iterator<Item = f64> {
        (0..self.t.n).map(|k| self.t[(k, k)].to_complex().re)
    }

    /// Q·diag(values)·Qᴴ, which is exactly Hermitian if the values are real.
    pub fn compose(&self, values: &[T]) -> Result<Square<T>, Error> {
        // Q is unitary only to rounding, which need not touch a multiple of I.
        let mean = (values.iter()).fold(T::zero(), |sum, &x| sum + x / values.len() as f64);
        let is_near = |&x: &T| (x - mean).modulus() < 0.5 * mean.modulus();
        let centre = if values.iter().all(is_near) {
            mean
        } else {
            T::zero()
        };
        let (q, is_real) = (&self.q, values.iter().all(|x| x.to_complex().im == 0.0));
        let (mut half, mut result) = (q.copy()?, q.blank()?);
        for (k, &value) in values.iter().enumerate() {
            (half.column_mut(k).iter_mut()).for_each(|entry| *entry *= value - centre);
        }
        T::times_adjoint(result.view_mut(), is_real, [half.view(), q.view()], q.par());
        result.shift(centre);
        if is_real {
            mirror_lower(&mut result.entries, Shape::packed(q.n));
        }
        Ok(result)
    }

    /// Q·F·Qᴴ, where `weigh` gives each entry of F from its place and that entry of Qᴴ·E·Q.
    pub fn weigh(
        &self,
        e: &Square<T>,
        weigh: &dyn Fn(usize, usize, T) -> T,
    ) -> Result<Square<T>, Error> {
        let e = self.enter(e)?;
        self.leave(Square::from_fn(e.n, e.threads, |i, j| {
            weigh(i, j, e[(i, j)])
        })?)
    }

    /// T must have a norm near 1.
    pub(super) fn diagonalise(&mut self) -> Result<(), Error> {
        let n = self.t.n;
        let is_tridiagonal = (2..n).all(|k| self.t.column(k - 2)[k..].iter().all(T::is_zero));
        let mut values = if T::IS_REAL && !is_tridiagonal {
            self.by_blocks()?
        } else {
            self.by_phases()?
        };
        // Over many rotations the vectors grow.
        for column in self.q.entries.chunks_exact_mut(n) {
            let change = 0.5 - 0.5 * in_lanes(column, T::squared_modulus, Vector::plus);
            column
                .iter_mut()
                .for_each(|entry| *entry += *entry * change);
        }
        let radius = values.iter().fold(0.0, |most, x| x.abs().max(most));
        if values.iter().any(|x| x.abs() <= NEAR_ZERO * radius)
            || self.t.has_units_beyond(MOST_SPREAD)
        {
            values = self.refine()?;
        }
        self.t.entries.fill(T::zero());
        for (index, value) in values.into_iter().enumerate() {
            self.t[(index, index)] = value.into();
        }
        Ok(())
    }

    /// The eigenvalues of a real matrix, on our own reduction, which is twice as fast as faer's.
    fn by_blocks(&mut self) -> Result<Vec<f64>, Error> {
        let (n, par, bytes, mut reserve) = (
            self.t.n,
            self.t.par(),
            Blocks::bytes(self.t.n),
            Reserve::new(),
        );
        let blocks = Blocks::new(reals(&self.t.entries), n, reserve.arena(bytes)?);
        let Blocks { t, y, u, stride } = blocks.ok_or(Error::OutOfMemory { bytes })?;
        let (mut values, q) = (t.diagonal.to_vec(), reals_mut(&mut self.q.entries));
        divide::diagonalise(&mut values, &mut t.below.to_vec(), q, par)?;
        let (mut q, mut room) = (
            MatMut::from_column_major_slice_mut(q, n, n),
            zeroed(BLOCK.min(n) * n)?,
        );
        for first in (0..n - 1).step_by(BLOCK).rev() {
            let (rows, columns) = (first + 1..n, first..(n - 1).min(first + BLOCK));
            let [y, u] = [y, u].map(|all| {
                MatRef::from_column_major_slice_with_stride(all, n, n, stride)
                    .get(rows.clone(), columns.clone())
            });
            let mut part = q.as_mut().get_mut(rows, ..);
            let mut shares = MatMut::from_column_major_slice_mut(
                &mut room[..columns.len() * n],
                columns.len(),
                n,
            );
            f64::product(
                shares.as_mut(),
                false,
                1.0,
                [u.transpose(), part.as_ref()],
                par,
            );
            f64::product(part.as_mut(), true, -1.0, [y, shares.as_ref()], par);
        }
        values.iter_mut().for_each(|value| *value += t.centre);
        Ok(values)
    }

    fn by_phases(&mut self) -> Result<Vec<f64>, Error> {
        let (n, par, mut reduced) = (self.t.n, self.t.par(), self.t.copy()?);
        let mut values = Vec::new();
        T::tridiagonal(
            reduced.view_mut(),
            self.q.view_mut(),
            par,
            &mut |t, mut q: MatMut<T>| {
                values.extend((0..n).map(|k| t[(k, k)].to_complex().re));
                let mut below = Vec::from_iter((1..n).map(|k| t[(k, k - 1)].modulus()));
                // A diagonal of phases makes the entries beside the diagonal positive.
                let mut phases = vec![T::one(); n];
                for k in (1..n).filter(|&k| below[k - 1].is_normal()) {
                    let phase = phases[k - 1] * (t[(k, k - 1)] / below[k - 1]);
                    phases[k] = phase / phase.modulus();
                }
                let mut vectors = zeroed(n * n)?;
                divide::diagonalise(&mut values, &mut below, &mut vectors, par)?;
                for (j, column) in vectors.chunks_exact(n).enumerate() {
                    let terms = phases.iter().zip(column);
                    (q.as_mut().col_mut(j).iter_mut().zip(terms))
                        .for_each(|(entry, (&phase, &x))| *entry = phase * x);
                }
                Ok(())
            },
        )?;
        Ok(values)
    }

    /// One step for the eigenvectors in Q (Ogita and Aishima 2018). Returns the eigenvalues.
    fn refine(&mut self) -> Result<Vec<f64>, Error> {
        let (n, adjoint) = (self.t.n, self.q.adjoint()?);
        // S = QᴴAQ and R = I − QᴴQ. The correction keeps Q unitary only if both are Hermitian.
        let (mut rotated, mut defect) =
            (adjoint.times(&self.t)?.times(&self.q)?, self.t.identity()?);
        defect.add_product(-1.0, &adjoint, &self.q);
        mirror_lower(&mut rotated.entries, Shape::packed(n));
        mirror_lower(&mut defect.entries, Shape::packed(n));
        let quotient = |k| rotated[(k, k)].to_complex().re / (1.0 - defect[(k, k)].to_complex().re);
        let values = Vec::from_iter((0..n).map(quotient));

        let correction = Square::from_fn(n, self.t.threads, |i, j| {
            let (gap, r) = (values[j] - values[i], defect[(i, j)]);
            let coupling = rotated[(i, j)] + r * (0.5 * (values[i] + values[j]));
            // Between close eigenvalues the angle is too large for a step of first order.
            let is_small = coupling.magnitude() < 0.125 * f64::EPSILON.sqrt() * gap.abs();
            r * 0.5 + if is_small { coupling / gap } else { T::zero() }
        })?;
        let step = self.q.times(&correction)?;
        self.q.add(T::one(), &step);
        Ok(values)
    }
}
