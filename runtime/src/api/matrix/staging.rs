//! The caller's matrices as packed slices of the working type.
//!
//! Most are that already. The others, with gaps or with 16-bit entries, go through a copy.

use super::{Input, Output, Sealed, check_size, size};
use crate::api::scalar::{Storage, Working};
use crate::base::Error;
use crate::base::allocation::Allocation;
use crate::base::view::{Order, View, ViewMut};

type Buffer<M, S> = <<M as Sealed>::Allocation as Allocation>::Buffer<Working<S>>;

pub struct Source<'a, A: Input + ?Sized> {
    matrix: &'a A,
    copy: Option<Buffer<A, A::Scalar>>,
}

impl<'a, A: Input + ?Sized> Source<'a, A> {
    /// Fails unless the matrix is square.
    #[inline]
    pub fn square(matrix: &'a A) -> Result<Self, Error> {
        let n = size(matrix)?;
        if A::Scalar::IS_WORKING && matrix.packed().is_some() {
            return Ok(Self { matrix, copy: None });
        }
        let mut copy = A::Allocation::buffer(n.saturating_mul(n))?;
        for (at, entry) in copy.as_mut().iter_mut().enumerate() {
            *entry = matrix.entry(at % n, at / n).to_working();
        }
        Ok(Self {
            matrix,
            copy: Some(copy),
        })
    }

    #[inline]
    pub fn view(&self) -> View<'_, Working<A::Scalar>> {
        let (order, entries) = match (&self.copy, self.matrix.packed()) {
            (Some(copy), _) => (Order::ColumnMajor, copy.as_ref()),
            (None, Some((order, entries))) => (order, bytemuck::cast_slice(entries)),
            (None, None) => unreachable!("a matrix with gaps was copied"),
        };
        View::square(self.matrix.dimensions().0, order, entries)
    }
}

pub struct Target<'a, O: Output + ?Sized> {
    matrix: &'a mut O,
    copy: Option<Buffer<O, O::Scalar>>,
}

impl<'a, O: Output + ?Sized> Target<'a, O> {
    /// Fails unless the matrix is n×n.
    #[inline]
    pub fn square(matrix: &'a mut O, n: usize) -> Result<Self, Error> {
        check_size(matrix, n)?;
        let in_place = O::Scalar::IS_WORKING && matrix.packed_mut().is_some();
        let copy = if in_place {
            None
        } else {
            Some(O::Allocation::buffer(n * n)?)
        };
        Ok(Self { matrix, copy })
    }

    #[inline]
    pub fn view(&mut self) -> ViewMut<'_, Working<O::Scalar>> {
        let (n, _) = self.matrix.dimensions();
        let (order, entries) = match (&mut self.copy, self.matrix.packed_mut()) {
            (Some(copy), _) => (Order::ColumnMajor, copy.as_mut()),
            (None, Some((order, entries))) => (order, bytemuck::cast_slice_mut(entries)),
            (None, None) => unreachable!("a matrix with gaps has a copy"),
        };
        ViewMut::square(n, order, entries)
    }

    /// Hands a copy over to the caller's matrix.
    #[inline]
    pub fn finish(self) -> Result<(), Error> {
        let (Some(copy), (rows, _)) = (&self.copy, self.matrix.dimensions()) else {
            return Ok(());
        };
        for (at, &value) in copy.as_ref().iter().enumerate() {
            let value = Storage::from_working(value).ok_or(Error::Overflow)?;
            self.matrix.set_entry(at % rows, at / rows, value);
        }
        Ok(())
    }
}
