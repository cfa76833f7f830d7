//! One matrix of any size, as a group of one.
#![allow(unsafe_code)]

use super::device::Address;
use super::request::{Operation, Request, Stack};
use super::{Error, Gpu, groups};
use crate::api::matrix::staging::{Source, Target};
use crate::api::scalar::{RealOf, Working};
use crate::api::{Input, Output, Scalar};
use crate::base::entry::{Entry, Real};
use crate::base::view::check_length;
use crate::base::{Order, Report};
use crate::functions::Function;
use crate::linalg::structure::transpose;
use cudarc::driver::{DevicePtr, DevicePtrMut};

impl Gpu {
    /// f(A) for a matrix on the host, by the method that [`Options`](crate::Options) uses.
    ///
    /// The matrix is uploaded once and the result downloaded once. Between them only norms and traces
    /// come back. The first device needs room for 9 matrices for exp, and each of the others for at
    /// most 3. Up to 16×16 it works alone, and needs no cuBLAS.
    pub fn evaluate<A: Input + ?Sized>(
        &mut self,
        a: &A,
        function: Function,
    ) -> Result<A::Owned, Error> {
        let mut result = a.blank(crate::api::matrix::size(a)?)?;
        self.evaluate_into(a, function, &mut result).map(|_| result)
    }

    /// Like [`evaluate`](Self::evaluate), into the caller's matrix. Returns what was done.
    pub fn evaluate_into<A: Input + ?Sized>(
        &mut self,
        a: &A,
        function: Function,
        result: &mut (impl Output<Scalar = A::Scalar> + ?Sized),
    ) -> Result<Report, Error> {
        let request =
            Request::new::<A::Scalar>(&self.options, Operation::Function(function), false)?;
        let a = Source::square(a)?;
        let a = a.view();
        let mut target = Target::square(result, a.rows)?;
        if a.rows == 0 {
            return Ok(Report::EMPTY);
        }
        let request = Request {
            stored_bits: <RealOf<A::Scalar> as Real>::DIGITS,
            order: a.order,
            ..request
        };
        let buffer = || self.devices[0].allocate::<Working<A::Scalar>>(a.entries.len());
        let (input, output, result) = (buffer()?, buffer()?, target.view());
        // SAFETY: both buffers have n² entries, which is the length of both views.
        let report = unsafe {
            self.devices[0].upload(input.address, a.entries)?;
            let report = self.one(&request, a.rows, [input.address, output.address])?;
            self.devices[0].download(result.entries, output.address)?;
            report
        };
        if result.order != a.order {
            transpose(result.entries, a.rows);
        }
        target.finish()?;
        Ok(report)
    }

    /// Like [`evaluate_into`](Self::evaluate_into), for an n×n matrix and a result on the first device,
    /// both in this order. No entry passes through the host, unless further devices share the products
    /// and have no peer access to the first.
    ///
    /// The result is ready in the order of the first stream, and of its own. If there is none, it is NaN.
    pub fn evaluate_on_device<T: Scalar>(
        &mut self,
        n: usize,
        order: Order,
        a: &impl DevicePtr<T>,
        function: Function,
        result: &mut impl DevicePtrMut<T>,
    ) -> Result<Report, Error> {
        let request = Request::new::<T>(&self.options, Operation::Function(function), false)?;
        check_length(n, n, a.len())?;
        check_length(n, n, result.len())?;
        if n == 0 {
            return Ok(Report::EMPTY);
        }
        // SAFETY: both buffers have n² entries on this device.
        self.with_buffers(a, result, |gpu, a, result| unsafe {
            gpu.one(&Request { order, ..request }, n, [a, result])
        })
    }

    /// # Safety
    /// Both addresses have n² > 0 entries of the request's type on the first device, and they do not overlap.
    unsafe fn one<T: Entry>(
        &mut self,
        request: &Request<T>,
        n: usize,
        [members, results]: [Address; 2],
    ) -> Result<Report, Error> {
        let stack = Stack {
            rows: n,
            columns: n,
            count: 1,
            members,
            directions: None,
            results,
        };
        stack.check_size()?;
        // SAFETY: the caller's promise.
        let (report, failures) = unsafe { groups::compute(self, (request, &stack), &[0], false) }?;
        failures
            .first()
            .map_or(Ok(report), |failure| Err(failure.1.into()))
    }
}
