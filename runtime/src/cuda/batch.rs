//! Batches of small matrices, in one launch.
#![allow(unsafe_code)]

use super::device::{Address, Argument, Grid};
use super::{Error, Gpu, source};
use crate::api::Scalar;
use crate::api::scalar::{RealOf, fill_with_nan};
use crate::base::Order;
use crate::base::memory::zeroed;
use crate::dispatch::members::{self, Failures};
use crate::functions::Function;
use cudarc::driver::{DevicePtr, DevicePtrMut};
use matfun_tables::Ladders;

/// The kernel has a thread for each entry, and at most 256 in a block.
const LARGEST_MEMBER: usize = 16;
/// Smaller members share a block of this many threads. They wait for each other's squarings, so it
/// is no larger than a full multiprocessor needs.
const SHARED_BLOCK: usize = 64;

impl Gpu {
    /// f of each n×n matrix in `members`, which are row-major and back to back on the host.
    ///
    /// Up to 16×16, one kernel on the first device plans, evaluates and recovers every member.
    /// Larger members go through [`evaluate`](Self::evaluate) in turn. Those that fail give
    /// [`Error::Members`], and do not affect the others.
    pub fn evaluate_batch<T: Scalar>(
        &mut self,
        n: usize,
        members: &[T],
        function: Function,
        results: &mut [T],
    ) -> Result<(), Error> {
        let ladders = self.ladders::<T>(function)?;
        let count = members::count(n, members.len(), results.len(), 1)?;
        if count == 0 {
            return Ok(());
        }
        if n > LARGEST_MEMBER {
            return self.one_by_one(function, n, members, results);
        }
        // The kernel may write each result over its member.
        let buffer = self.devices[0].allocate::<T>(members.len())?;
        // SAFETY: the buffer is as long as both slices, and holds `count` members.
        let failures = unsafe {
            self.devices[0].upload(buffer.address, members)?;
            let failures = self.launch::<T>(function, ladders, n, count, [buffer.address; 2])?;
            self.devices[0].download(results, buffer.address)?;
            failures
        };
        outcome(failures)
    }

    /// Like [`evaluate_batch`](Self::evaluate_batch), for buffers on the first device. Only a status for
    /// each member comes back. Members over 16×16 give [`Error::Unsupported`].
    pub fn evaluate_batch_on_device<T: Scalar>(
        &mut self,
        n: usize,
        members: &impl DevicePtr<T>,
        function: Function,
        results: &mut impl DevicePtrMut<T>,
    ) -> Result<(), Error> {
        let ladders = self.ladders::<T>(function)?;
        let count = members::count(n, members.len(), results.len(), 1)?;
        if count == 0 {
            return Ok(());
        }
        if n > LARGEST_MEMBER {
            return Err(Error::Unsupported(
                "the members of a batch in a device buffer can be at most 16×16",
            ));
        }
        self.with_buffers(members, results, |gpu, members, results| {
            // SAFETY: both buffers hold `count` members on the first device.
            outcome(unsafe { gpu.launch::<T>(function, ladders, n, count, [members, results]) }?)
        })
    }

    /// Returns the members that failed.
    ///
    /// # Safety
    /// Both addresses have `count` members on the first device, and 1 ≤ n ≤ 16.
    unsafe fn launch<T: Scalar>(
        &mut self,
        function: Function,
        ladders: &Ladders<RealOf<T>>,
        n: usize,
        count: usize,
        [members, results]: [Address; 2],
    ) -> Result<Failures, Error> {
        let device = &mut self.devices[0];
        let module = device.module(source::batch::<T>(ladders), matfun_tables::cuda::BATCH)?;
        let teams = (SHARED_BLOCK / (n * n)).max(1);
        let blocks = i32::try_from(count.div_ceil(teams))
            .map_err(|_| Error::Unsupported("the batch has too many members for one launch"))?;
        let grid = Grid {
            blocks: blocks as u32,
            threads: (teams * n * n) as u32,
        };
        let (on_device, mut statuses) = (device.allocate::<i32>(count)?, zeroed::<i32>(count)?);
        let arguments: [&dyn Argument; 6] = [
            &members,
            &results,
            &on_device.address,
            &(count as u64),
            &(n as i32),
            &super::number(function)?,
        ];
        // SAFETY: the caller's promise; the arguments and the grid are as the kernel declares.
        unsafe {
            device.launch((&module, "matfun_batch"), grid, &arguments)?;
            device.download(&mut statuses, on_device.address)?;
        }
        let failure = |(member, status): (usize, i32)| match status {
            0 => None,
            ..0 => Some((member, crate::base::Error::Overflow)),
            _ => {
                let (row, column) = Order::RowMajor.position(status as usize - 1, n);
                Some((member, crate::base::Error::NotFinite { row, column }))
            }
        };
        Ok(statuses
            .into_iter()
            .enumerate()
            .filter_map(failure)
            .collect())
    }

    fn one_by_one<T: Scalar>(
        &mut self,
        function: Function,
        n: usize,
        members: &[T],
        results: &mut [T],
    ) -> Result<(), Error> {
        let mut failures = Vec::new();
        for (index, (a, mut result)) in members::views(n, members, results).enumerate() {
            match self.evaluate_into(&a, function, &mut result) {
                Ok(_) => {}
                Err(Error::Matrix(error)) => {
                    fill_with_nan(result.entries);
                    failures.push((index, error));
                }
                Err(error) => return Err(error),
            }
        }
        outcome(failures)
    }
}

fn outcome(failures: Failures) -> Result<(), Error> {
    match failures.is_empty() {
        true => Ok(()),
        false => Err(Error::Members(failures)),
    }
}
