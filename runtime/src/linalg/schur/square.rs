//! The working matrix of the Schur form and of all that builds on it.

use super::field::{Field, in_lanes, length};
use crate::base::entry::{is_finite, scale_by_power_of_two};
use crate::base::memory::{collected, zeroed};
use crate::base::processor::prepare_products;
use crate::base::simd::Vector;
use crate::base::{Error, Order, Shape, Threads, View, ViewMut};
use crate::linalg::estimate::one_norm;
use crate::linalg::structure::for_each_in_lower;
use core::ops::{Index, IndexMut, Range};
use faer::{MatMut, MatRef, Par};

/// A matrix is graded if its diagonal entries differ by this factor.
const LEAST_GRADING: f64 = 4096.0;

/// A packed column-major matrix on the heap, with the threads for its products.
pub struct Square<T> {
    pub n: usize,
    pub entries: Vec<T>,
    pub threads: Threads,
}

impl<T: Field> Square<T> {
    pub fn zeros(n: usize, threads: Threads) -> Result<Self, Error> {
        prepare_products(n)?;
        let entries = zeroed(n.saturating_mul(n))?;
        Ok(Self {
            n,
            entries,
            threads,
        })
    }

    pub fn from_fn(
        n: usize,
        threads: Threads,
        entry: impl Fn(usize, usize) -> T,
    ) -> Result<Self, Error> {
        let mut matrix = Self::zeros(n, threads)?;
        for column in 0..n {
            for (row, value) in matrix.column_mut(column).iter_mut().enumerate() {
                *value = entry(row, column);
            }
        }
        Ok(matrix)
    }

    /// Zeros of the same size.
    pub fn blank(&self) -> Result<Self, Error> {
        Self::zeros(self.n, self.threads)
    }

    /// I of the same size.
    pub fn identity(&self) -> Result<Self, Error> {
        let mut identity = self.blank()?;
        identity.shift(T::one());
        Ok(identity)
    }

    pub fn copy(&self) -> Result<Self, Error> {
        self.map(|entry| entry)
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Result<Square<U>, Error> {
        let (n, threads) = (self.n, self.threads);
        let entries = collected(self.entries.iter().map(|&entry| change(entry)))?;
        Ok(Square {
            n,
            entries,
            threads,
        })
    }

    /// A copy of a block on the diagonal.
    pub fn part(&self, range: Range<usize>) -> Result<Self, Error> {
        let mut part = Self::zeros(range.len(), self.threads)?;
        for (to, from) in range.clone().enumerate() {
            part.column_mut(to)
                .copy_from_slice(&self.column(from)[range.clone()]);
        }
        Ok(part)
    }

    /// Overwrites the block that starts at this row and column.
    pub fn place(&mut self, part: &Self, row: usize, column: usize) {
        for from in 0..part.n {
            self.column_mut(column + from)[row..][..part.n].copy_from_slice(part.column(from));
        }
    }

    /// These rows and the same columns, in this order.
    pub fn pick(&self, rows: &[usize]) -> Result<Self, Error> {
        Self::from_fn(rows.len(), self.threads, |i, j| self[(rows[i], rows[j])])
    }

    /// Puts a matrix where [`pick`](Self::pick) takes it from.
    pub fn scatter(&mut self, part: &Self, rows: &[usize]) {
        for (j, &column) in rows.iter().enumerate() {
            for (&row, &entry) in rows.iter().zip(part.column(j)) {
                self[(row, column)] = entry;
            }
        }
    }

    pub fn adjoint(&self) -> Result<Self, Error> {
        let mut adjoint = self.blank()?;
        for_each_in_lower(self.n, |row, column| {
            adjoint[(row, column)] = self[(column, row)].conjugate();
            adjoint[(column, row)] = self[(row, column)].conjugate();
        });
        Ok(adjoint)
    }

    pub fn times(&self, right: &Self) -> Result<Self, Error> {
        let mut product = self.blank()?;
        T::product(
            product.view_mut(),
            false,
            1.0,
            [self.view(), right.view()],
            self.par(),
        );
        Ok(product)
    }

    /// It is not finite if a pivot is zero.
    pub fn inverse(mut self) -> Result<Self, Error> {
        let (mut inverse, par) = (self.blank()?, self.par());
        T::invert(self.view_mut(), inverse.view_mut(), par).map(|()| inverse)
    }

    /// self ← self + factor · left · right.
    pub fn add_product(&mut self, factor: f64, left: &Self, right: &Self) {
        T::product(
            self.view_mut(),
            true,
            factor,
            [left.view(), right.view()],
            left.par(),
        );
    }

    /// self ← self + factor · other.
    pub fn add(&mut self, factor: T, other: &Self) {
        for (entry, &term) in self.entries.iter_mut().zip(&other.entries) {
            *entry += factor * term;
        }
    }

    /// self ← self + multiple · I.
    pub fn shift(&mut self, multiple: T) {
        let diagonal = self.entries.iter_mut().step_by(self.n + 1);
        diagonal.for_each(|entry| *entry += multiple);
    }

    pub fn scale(&mut self, factor: f64) {
        (self.entries.iter_mut()).for_each(|entry| *entry = *entry * factor);
    }

    /// self ← 2^exponent · self, for any exponent.
    pub fn scale_by_power_of_two(&mut self, exponent: i32) {
        scale_by_power_of_two(&mut self.entries, exponent);
    }

    pub fn mean_diagonal(&self) -> T {
        let diagonal = self.entries.iter().step_by(self.n + 1);
        diagonal.fold(T::zero(), |sum, &entry| sum + entry / self.n as f64)
    }

    /// The 1-norm.
    pub fn norm(&self) -> f64 {
        one_norm(&self.entries, Shape::packed(self.n))
    }

    /// The Frobenius norm.
    pub fn length(&self) -> f64 {
        length(&self.entries)
    }

    /// The largest modulus of an entry.
    pub fn largest(&self) -> f64 {
        match in_lanes(&self.entries, T::squared_modulus, Vector::larger) {
            square if square.is_normal() => square.sqrt(),
            _ => in_lanes(&self.entries, T::modulus, Vector::larger),
        }
    }

    pub fn is_graded(&self) -> bool {
        spread((0..self.n).map(|k| self[(k, k)].magnitude())) > LEAST_GRADING
    }

    /// Whether the units of a Hermitian matrix differ by this factor. They are its diagonal entries, except where
    /// one is small only by chance, and the rest of its column is not.
    pub fn has_units_beyond(&self, factor: f64) -> bool {
        let diagonal = |k: usize| self[(k, k)].magnitude();
        spread((0..self.n).map(diagonal)) > factor && {
            let (largest, own) = (self.largest(), |k| {
                in_lanes(self.column(k), T::magnitude, Vector::larger)
            });
            spread(
                (0..self.n)
                    .map(own)
                    .enumerate()
                    .map(|(k, own)| diagonal(k).max(own / largest * own)),
            ) > factor
        }
    }

    pub fn check_range(&self) -> Result<(), Error> {
        let finite = (self.entries.iter()).fold(true, |all, &entry| all & is_finite(entry));
        finite.then_some(()).ok_or(Error::Overflow)
    }

    pub fn column(&self, column: usize) -> &[T] {
        &self.entries[column * self.n..][..self.n]
    }

    pub fn column_mut(&mut self, column: usize) -> &mut [T] {
        &mut self.entries[column * self.n..][..self.n]
    }

    pub fn par(&self) -> Par {
        self.threads.for_size(self.n).for_faer()
    }

    pub fn view(&self) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(&self.entries, self.n, self.n)
    }

    pub fn view_mut(&mut self) -> MatMut<'_, T> {
        MatMut::from_column_major_slice_mut(&mut self.entries, self.n, self.n)
    }

    /// As the routes take it.
    pub fn input(&self) -> View<'_, T> {
        View::square(self.n, Order::ColumnMajor, &self.entries)
    }

    pub fn output(&mut self) -> ViewMut<'_, T> {
        ViewMut::square(self.n, Order::ColumnMajor, &mut self.entries)
    }
}

/// The largest size over the least that is not zero.
fn spread(sizes: impl Iterator<Item = f64>) -> f64 {
    let ends = |(least, most): (f64, f64), size: f64| (least.min(size), most.max(size));
    let (least, most) = sizes
        .filter(|&size| size > 0.0)
        .fold((f64::INFINITY, 0.0), ends);
    most / least
}

impl<T> Index<(usize, usize)> for Square<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.entries[row + column * self.n]
    }
}

impl<T> IndexMut<(usize, usize)> for Square<T> {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.entries[row + column * self.n]
    }
}
