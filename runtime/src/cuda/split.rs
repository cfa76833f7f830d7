//! Products, split by columns over the devices.
//!
//! The first device holds every matrix. Each of the others is sent the left factor and its share of
//! the right one, and returns its share of the product.
#![allow(unsafe_code)]

use super::Error;
use super::blas::{Blas, Product};
use super::device::{Device, Memory};
use super::kernels::Shape;
use crate::base::entry::Entry;
use std::marker::PhantomData;
use std::ops::Range;

/// A device after the first, with its columns and its copies of the three matrices.
struct Share<'a> {
    device: &'a Device,
    blas: &'a Blas,
    columns: Range<usize>,
    target: Memory,
    left: Memory,
    right: Memory,
}

pub struct Split<'a, T> {
    home: &'a Device,
    blas: &'a Blas,
    shares: Vec<Share<'a>>,
    entry: PhantomData<T>,
}

impl<'a, T: Entry> Split<'a, T> {
    /// For n×n matrices, with n > 0 and a handle for each device.
    pub fn new(devices: &'a [Device], handles: &'a [Blas], n: usize) -> Result<Self, Error> {
        let parts = devices.len().min(n);
        let boundary = |part: usize| part * n / parts;
        let share = |part: usize| {
            let (device, columns) = (&devices[part], boundary(part)..boundary(part + 1));
            Ok(Share {
                device,
                blas: &handles[part],
                target: device.allocate::<T>(n * columns.len())?,
                left: device.allocate::<T>(n * n)?,
                right: device.allocate::<T>(n * columns.len())?,
                columns,
            })
        };
        Ok(Self {
            home: &devices[0],
            blas: &handles[0],
            shares: (1..parts).map(share).collect::<Result<_, Error>>()?,
            entry: PhantomData,
        })
    }

    /// The product is complete for the first device's later work.
    ///
    /// # Safety
    /// The target overlaps neither factor, and all lie on the first device. If others share the work, there is one
    /// member, it is n×n, and the right factor is no adjoint.
    pub unsafe fn multiply(&self, whole: Product) -> Result<(), Error> {
        let (home, column_bytes) = (self.home, whole.inner * size_of::<T>());
        let with_columns = |columns| Shape {
            columns,
            ..whole.shape
        };
        // The others are set going first, or they would wait for the first device's own share.
        for share in &self.shares {
            let (away, columns) = (share.device, share.columns.len());
            let (skipped, bytes) = (share.columns.start * column_bytes, columns * column_bytes);
            let at_home = |matrix| (home, matrix + skipped as u64);
            let part = Product {
                shape: with_columns(columns),
                target: share.target.address,
                left: share.left.address,
                right: share.right.address,
                ..whole
            };
            away.wait_for(home)?;
            // SAFETY: the caller's promise, and the share's buffers were made for these sizes. No
            // two streams write the same columns.
            unsafe {
                away.copy(
                    (away, part.left),
                    (home, whole.left),
                    whole.inner * column_bytes,
                )?;
                away.copy((away, part.right), at_home(whole.right), bytes)?;
                if whole.add {
                    away.copy((away, part.target), at_home(whole.target), bytes)?;
                }
                share.blas.multiply::<T>(away, part)?;
                away.copy(at_home(whole.target), (away, part.target), bytes)?;
            }
        }
        let shape =
            (self.shares.first()).map_or(whole.shape, |next| with_columns(next.columns.start));
        // SAFETY: the caller's promise.
        unsafe { self.blas.multiply::<T>(home, Product { shape, ..whole }) }?;
        (self.shares.iter()).try_for_each(|share| home.wait_for(share.device))
    }
}

impl<T> Drop for Split<'_, T> {
    fn drop(&mut self) {
        // After a failure, which has been reported, a copy may still reach the first device.
        for share in &self.shares {
            let _ = share.device.finish();
        }
    }
}
