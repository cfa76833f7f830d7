//! Batches: the calls, the parts in which they go, and the choice of their route.
#![allow(unsafe_code)]

use super::device::{Address, Allocator, Borrowed};
use super::kernels::NULL;
use super::request::{Algorithm, Operation, Request, Stack};
use super::{Error, Gpu, groups, small};
use crate::api::Scalar;
use crate::base::entry::Entry;
use crate::base::memory::zeroed;
use crate::base::view::check_length;
use crate::dispatch::members::Failures;
use crate::functions::Function;
use cudarc::driver::{DevicePtr, DevicePtrMut};
use std::ffi::c_void;

/// The facts of a tiny member take more room than it does.
const MOST_SURVEYED: usize = 1 << 18;

impl Gpu {
    /// f of each n×n matrix in `members`, which are row-major and back to back on the host.
    ///
    /// Up to 16×16 one kernel does all the work, and larger members share batched products
    /// of cuBLAS. A long batch goes in parts, so it need not fit the device. Members that fail give
    /// [`Error::Members`], and the others are right.
    pub fn evaluate_batch<T: Scalar>(
        &mut self,
        n: usize,
        members: &[T],
        function: Function,
        results: &mut [T],
    ) -> Result<(), Error> {
        self.on_host(
            Operation::Function(function),
            [n, n],
            members,
            None,
            results,
        )
    }

    /// Like [`evaluate_batch`](Self::evaluate_batch), for the Fréchet derivative of each member in its direction.
    ///
    /// ```no_run
    /// let (mut gpu, mut slopes) = (matfun::cuda::Gpu::new(&[0])?, [0.0; 2]);
    /// gpu.derivative_batch(1, &[1.0, 4.0], matfun::Function::Log, &[1.0, 1.0], &mut slopes)?;
    /// assert!((slopes[1] - 0.25_f64).abs() < 1e-15);
    /// # Ok::<(), matfun::cuda::Error>(())
    /// ```
    pub fn derivative_batch<T: Scalar>(
        &mut self,
        n: usize,
        members: &[T],
        function: Function,
        directions: &[T],
        results: &mut [T],
    ) -> Result<(), Error> {
        let operation = Operation::Function(function);
        self.on_host(operation, [n, n], members, Some(directions), results)
    }

    /// Like [`evaluate_batch`](Self::evaluate_batch), for the [`polar`](crate::polar()) factor of matrices with these
    /// rows and columns. One whose rank is not full may give [`Singular`](crate::Error::Singular).
    ///
    /// ```no_run
    /// let mut direction = [0.0_f64; 2];
    /// matfun::cuda::Gpu::new(&[0])?.polar_batch(1, 2, &[3.0, 4.0], &mut direction)?;
    /// assert!((direction[0] - 0.6).abs() < 1e-15);
    /// # Ok::<(), matfun::cuda::Error>(())
    /// ```
    pub fn polar_batch<T: Scalar>(
        &mut self,
        rows: usize,
        columns: usize,
        members: &[T],
        results: &mut [T],
    ) -> Result<(), Error> {
        self.on_host(Operation::Polar, [rows, columns], members, None, results)
    }

    /// Like [`evaluate_batch`](Self::evaluate_batch), for buffers on the first device. No entry passes
    /// through the host.
    pub fn evaluate_batch_on_device<T: Scalar>(
        &mut self,
        n: usize,
        members: &impl DevicePtr<T>,
        function: Function,
        results: &mut impl DevicePtrMut<T>,
    ) -> Result<(), Error> {
        let request = Request::new::<T>(&self.options, Operation::Function(function), false)?;
        let stack = stack([n, n], members.len(), &[results.len()])?;
        self.with_buffers(members, results, |gpu, members, results| {
            let stack = Stack {
                members,
                results,
                ..stack
            };
            // SAFETY: both buffers hold the stack on the first device.
            gpu.in_parts(&request, &stack, |gpu, _, part| unsafe {
                gpu.part(&request, &part)
            })
        })
    }

    /// Puts the work for a stack on a `CUstream` of another library, such as PyTorch. A member that has no result
    /// gets NaN, and is no error.
    ///
    /// Up to 16×16 every operation and its derivative are two launches, but for a fitted scheme or custom tables. They
    /// neither wait nor allocate, so a CUDA graph can capture them, and may be replayed while this `Gpu` lives. A driver before
    /// CUDA 12.3 needs one such call first. They give NaN also for a member that one wider arithmetic does not settle.
    ///
    /// Other work waits for the stream, so during a capture it gives [`Error::Unsupported`]. It takes its memory from the
    /// allocator, or without one from the device's pool.
    ///
    /// ```no_run
    /// use matfun::cuda::{Error, Gpu, Operation, Stack};
    /// /// # Safety
    /// /// That of `enqueue`.
    /// unsafe fn exp(gpu: &mut Gpu, stream: *mut std::ffi::c_void, stack: Stack) -> Result<(), Error> {
    ///     unsafe { gpu.enqueue::<f32>(stream, None, Operation::Function(matfun::Function::Exp), stack) }
    /// }
    /// ```
    ///
    /// # Safety
    /// The stream, the stack and the allocator's memory belong to the context of the first stream. Each of the stack's
    /// addresses holds its matrices of `T` until the stream has done the work, and the results overlap neither of the
    /// others.
    pub unsafe fn enqueue<T: Scalar>(
        &mut self,
        stream: *mut c_void,
        allocator: Option<Allocator>,
        operation: Operation,
        stack: Stack,
    ) -> Result<(), Error> {
        let request = Request::new::<T>(&self.options, operation, stack.directions.is_some())?;
        let Stack { rows, columns, .. } = stack;
        if rows != columns && !matches!(operation, Operation::Polar) {
            return Err(crate::base::Error::NotSquare { rows, columns }.into());
        }
        self.devices[0].borrowed = Some(Borrowed {
            stream: stream as usize,
            allocator,
        });
        // SAFETY: the caller's promise.
        let outcome = self.in_parts(&request, &stack, |gpu, _, part| unsafe {
            let Some(routine) = small::routine(gpu, &request, &part) else {
                gpu.devices[0].check_may_wait()?;
                return gpu.part(&request, &part).map(|_| Vec::new());
            };
            for retries in [false, true] {
                small::launch(gpu, (&request, &part), (routine, retries), NULL)?;
            }
            Ok(Vec::new())
        });
        self.devices[0].borrowed = None;
        outcome
    }

    fn on_host<T: Scalar>(
        &mut self,
        operation: Operation,
        sides: [usize; 2],
        members: &[T],
        directions: Option<&[T]>,
        results: &mut [T],
    ) -> Result<(), Error> {
        let request = Request::new::<T>(&self.options, operation, directions.is_some())?;
        let others = [results.len(), directions.unwrap_or(members).len()];
        let length = sides[0].saturating_mul(sides[1]);
        let stack = stack(sides, members.len(), &others)?;
        self.in_parts(&request, &stack, |gpu, first, part| {
            let range = first * length..(first + part.count) * length;
            let device = &gpu.devices[0];
            let upload = |entries: &[T]| {
                let buffer = device.allocate::<T>(range.len())?;
                // SAFETY: the buffer has room for the part.
                unsafe { device.upload(buffer.address, &entries[range.clone()]) }.map(|()| buffer)
            };
            let (a, e) = (upload(members)?, directions.map(upload).transpose()?);
            let out = device.allocate::<T>(range.len())?;
            let part = Stack {
                members: a.address,
                directions: e.as_ref().map(|e| e.address),
                results: out.address,
                ..part
            };
            // SAFETY: these buffers were made for the part.
            unsafe {
                let failures = gpu.part(&request, &part)?;
                gpu.devices[0].download(&mut results[range], out.address)?;
                Ok(failures)
            }
        })
    }

    /// `work` takes the first member of a part, and the part.
    fn in_parts<T: Entry>(
        &mut self,
        request: &Request<T>,
        stack: &Stack,
        mut work: impl FnMut(&mut Self, usize, Stack) -> Result<Failures, Error>,
    ) -> Result<(), Error> {
        if stack.count == 0 || stack.rows == 0 || stack.columns == 0 {
            return Ok(());
        }
        stack.check_size()?;
        let (bytes, mut failures) = (request.bytes(stack), Vec::new());
        let most = self.members_in_part(bytes)?;
        for first in (0..stack.count).step_by(most) {
            let at = |address: Address| address + (first * bytes) as Address;
            let part = Stack {
                count: most.min(stack.count - first),
                members: at(stack.members),
                directions: stack.directions.map(at),
                results: at(stack.results),
                ..*stack
            };
            let found = work(self, first, part)?.into_iter();
            failures.extend(found.map(|(member, error)| (first + member, error)));
        }
        match failures.is_empty() {
            true => Ok(()),
            false => Err(Error::Members(failures)),
        }
    }

    /// # Safety
    /// The stack lies on the first device, has the request's type, and is a part.
    unsafe fn part<T: Entry>(
        &mut self,
        request: &Request<T>,
        stack: &Stack,
    ) -> Result<Failures, Error> {
        let routine = small::routine(self, request, stack);
        let mut statuses = zeroed::<i32>(stack.count)?;
        if let Some(routine) = routine {
            let on_device = self.devices[0].allocate::<i32>(stack.count)?;
            for retries in [false, true] {
                // SAFETY: the caller's promise, and the buffer has a status for each member.
                unsafe {
                    small::launch(
                        self,
                        (request, stack),
                        (routine, retries),
                        on_device.address,
                    )?;
                    self.devices[0].download(&mut statuses, on_device.address)?;
                }
                if statuses.iter().all(|&status| status == 0) {
                    return Ok(Vec::new());
                }
            }
        }
        // The other route names the errors too.
        let is_left = |&index: &u32| routine.is_none() || statuses[index as usize] != 0;
        let left = Vec::from_iter((0..stack.count as u32).filter(is_left));
        // Only the working precision finds an eigenvalue within its own rounding of a pole.
        let has_poles = matches!(request.algorithm, Algorithm::Scheme(task) if task.profile.solves);
        let (are_hard, mut failures) = (routine.is_some() && !has_poles, Vec::new());
        for left in left.chunks(MOST_SURVEYED) {
            // SAFETY: the caller's promise.
            let found = unsafe { groups::compute(self, (request, stack), left, are_hard) };
            failures.extend(found?.1);
        }
        Ok(failures)
    }
}

/// A stack without addresses, for buffers of these lengths.
fn stack([rows, columns]: [usize; 2], length: usize, others: &[usize]) -> Result<Stack, Error> {
    let each = rows.saturating_mul(columns);
    let count = if each == 0 { 0 } else { length.div_ceil(each) };
    check_length(count, each, length)?;
    (others.iter()).try_for_each(|&other| check_length(length, 1, other))?;
    Ok(Stack {
        rows,
        columns,
        count,
        members: NULL,
        directions: None,
        results: NULL,
    })
}
