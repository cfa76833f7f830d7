//! The Schur form A = Q·T·Qᴴ, with Q unitary.
//!
//! A complex T is upper triangular. A real one also has 2×2 blocks on its diagonal, each in the
//! standard form [[a, b], [c, a]] with bc < 0, for the eigenvalues a ± i√(−bc).

pub mod blocks;
mod deflation;
mod divide;
mod field;
mod hermitian;
mod isolate;
mod iterate;
mod jacobi;
mod reorder;
mod rotation;
pub mod scalars;
mod secular;
mod square;
mod sweep;
pub mod sylvester;
#[cfg(test)]
mod tests;
mod widened;

pub use field::{Field, in_lanes, length, power_near, scratch};
pub use isolate::{order as isolating_order, summands};
pub use jacobi::MIXED_UNITS;
pub use square::Square;
pub use widened::LARGEST_WIDENED;

use super::structure::is_hermitian;
use crate::base::entry::Real;
use crate::base::{Error, Shape};
use core::ops::Range;
use faer::{MatRef, c64};

/// A matrix T on its way to the Schur form or in it, and the Q that led there.
pub struct Schur<T> {
    pub t: Square<T>,
    pub q: Square<T>,
    /// Whether the matrix is Hermitian, and so T real and diagonal.
    pub hermitian: bool,
}

impl<T: Field> Schur<T> {
    /// The form of a finite matrix.
    pub fn new(a: &Square<T>) -> Result<Self, Error> {
        // Real arithmetic keeps real eigenvalues on the axis, and so on the right side of a cut.
        if !T::IS_REAL && a.entries.iter().all(|entry| entry.to_complex().im == 0.0) {
            let real = a.map(|entry| entry.to_complex().re)?;
            let Schur { t, q, hermitian } = Schur::new(&real)?.complex()?;
            let [t, q] = [t, q].map(|z| z.map(T::from_complex));
            return Ok(Self {
                t: t?,
                q: q?,
                hermitian,
            });
        }
        let (order, triangular) = isolate::order(a)?;
        let t = match order.is_sorted() {
            true => a.copy()?,
            false => a.pick(&order)?,
        };
        let mut form = Self::of(t)?;
        form.hermitian = is_hermitian(&a.entries, Shape::packed(a.n));
        if !triangular {
            form.decompose()?;
        }
        if order.is_sorted() {
            return Ok(form);
        }
        let mut permuted = vec![T::zero(); a.n];
        for column in 0..a.n {
            permuted.copy_from_slice(form.q.column(column));
            for (&row, &entry) in order.iter().zip(&permuted) {
                form.q[(row, column)] = entry;
            }
        }
        Ok(form)
    }

    /// T as it stands, with Q = I.
    pub fn of(t: Square<T>) -> Result<Self, Error> {
        Ok(Self {
            q: t.identity()?,
            t,
            hermitian: false,
        })
    }

    fn decompose(&mut self) -> Result<(), Error> {
        // Rounding errors are relative to the norm, which near a multiple of I a shift removes.
        // Near is by the Frobenius norm, as the 1-norm of a small dense change grows with √n.
        let is_near = |centre: &T| {
            let size = centre.modulus();
            let squares = self
                .t
                .entries
                .iter()
                .map(|&entry| (entry / size).squared_modulus());
            squares.sum::<f64>() < 1.25 * self.t.n as f64
        };
        let centre = centre(&self.t).filter(is_near);
        self.t.shift(-centre.unwrap_or_default());
        // At a norm near 1, sums of squares stay in range.
        let exponent = self.t.largest().exponent();
        self.t.scale_by_power_of_two(-exponent);
        if self.hermitian && centre.is_none() && self.t.has_units_beyond(MIXED_UNITS) {
            self.diagonalise_graded()?;
        } else if self.hermitian {
            self.diagonalise()?;
        } else {
            self.reduce()?;
            self.iterate()?;
        }
        self.t.scale_by_power_of_two(exponent);
        self.t.shift(centre.unwrap_or_default());
        self.t.check_range()
    }

    /// To Hessenberg form. Q must be I.
    fn reduce(&mut self) -> Result<(), Error> {
        let par = self.t.par();
        T::hessenberg(self.t.view_mut(), self.q.view_mut(), par)
    }

    /// The same form with complex entries, and so triangular.
    pub fn complex(&self) -> Result<Schur<c64>, Error> {
        self.complex_with(&self.q)
    }

    /// The T of that form alone.
    pub fn triangle(&self) -> Result<Square<c64>, Error> {
        Ok(self.complex_with(&Square::zeros(0, self.q.threads)?)?.t)
    }

    fn complex_with(&self, q: &Square<T>) -> Result<Schur<c64>, Error> {
        let mut form = Schur {
            t: self.t.map(T::to_complex)?,
            q: q.map(T::to_complex)?,
            hermitian: self.hermitian,
        };
        for block in blocks::ranges(&self.t).filter(|block| block.len() == 2) {
            form.standardise(block.start);
        }
        Ok(form)
    }

    /// Qᴴ·E·Q.
    pub fn enter(&self, e: &Square<T>) -> Result<Square<T>, Error> {
        self.q.adjoint()?.times(e)?.times(&self.q)
    }

    /// Q·F·Qᴴ.
    pub fn leave(&self, mut f: Square<T>) -> Result<Square<T>, Error> {
        // Q is unitary only to rounding, which need not touch a multiple of I.
        let centre = centre(&f).unwrap_or_default();
        f.shift(-centre);
        let half = self.q.times(&f)?;
        T::times_adjoint(
            f.view_mut(),
            false,
            [half.view(), self.q.view()],
            half.par(),
        );
        f.shift(centre);
        Ok(f)
    }

    pub fn is_all_exact(&self) -> bool {
        (0..self.t.n).all(|index| self.is_exact(index))
    }

    /// Whether a permutation alone exposed this eigenvalue, which is then exact.
    pub fn is_exact(&self, index: usize) -> bool {
        let mut used = self.q.column(index).iter().filter(|entry| !entry.is_zero());
        used.nth(1).is_none()
    }

    /// A block on the diagonal, to be transformed on its own while it is in the cache.
    fn window(&self, range: Range<usize>) -> Result<Self, Error> {
        Self::of(self.t.part(range)?)
    }

    /// Puts a window back, and transforms what lies above it and to its right, and Q.
    pub fn commit(&mut self, window: &Self, start: usize) -> Result<(), Error> {
        let (n, size, par) = (self.t.n, window.t.n, self.t.par());
        let end = start + size;
        self.t.place(&window.t, start, start);
        let mut old = crate::base::memory::zeroed(n * size)?;
        for (matrix, rows) in [(&mut self.t, start), (&mut self.q, n)] {
            old.clear();
            (start..end).for_each(|column| old.extend_from_slice(&matrix.column(column)[..rows]));
            let sides = [
                MatRef::from_column_major_slice(&old, rows, size),
                window.q.view(),
            ];
            T::product(
                matrix.view_mut().submatrix_mut(0, start, rows, size),
                false,
                1.0,
                sides,
                par,
            );
        }
        old.clear();
        (end..n).for_each(|column| old.extend_from_slice(&self.t.column(column)[start..end]));
        let adjoint = window.q.adjoint()?;
        let sides = [
            adjoint.view(),
            MatRef::from_column_major_slice(&old, size, n - end),
        ];
        T::product(
            self.t.view_mut().submatrix_mut(start, end, size, n - end),
            false,
            1.0,
            sides,
            par,
        );
        Ok(())
    }
}

/// The mean of the diagonal, if every entry is so near it that subtracting it loses nothing.
fn centre<T: Field>(a: &Square<T>) -> Option<T> {
    let mean = a.mean_diagonal();
    let near = |index| (a[(index, index)] - mean).modulus() < 0.5 * mean.modulus();
    (0..a.n).all(near).then_some(mean)
}
