//! The launches of `large.cu`, and the facts that come back from them.
//!
//! A backend's operations cannot fail, so this keeps the first error and does nothing afterwards.
#![allow(unsafe_code)]

use super::Error;
use super::device::{Address, Argument, Device, Grid, Memory, Module};
use super::variant::Variant;
use std::cell::OnceCell;

pub const NULL: Address = 0;
/// The columns that a block takes.
const COLUMNS: usize = 8;
/// What a kernel reports of one member.
pub type Facts = [f64; 8];

/// Some matrices that lie `stride` entries apart.
#[derive(Clone, Copy)]
pub struct Shape {
    pub count: usize,
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

/// How the blocks of a kernel share a member.
#[derive(Clone, Copy)]
pub enum Blocks {
    Entries,
    Diagonal,
    Columns,
    One,
}

pub struct Kernels<'a> {
    pub device: &'a Device,
    module: Module,
    facts: Memory,
    entries_of_thread: usize,
    failure: OnceCell<Error>,
}

impl<'a> Kernels<'a> {
    /// For up to `count` members at a time.
    pub fn new(
        device: &'a Device,
        (module, variant): (Module, Variant),
        count: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            device,
            module,
            facts: device.allocate::<Facts>(count)?,
            entries_of_thread: match variant {
                Variant::ShortThreads => 2,
                Variant::LongThreads => 32,
                _ => 8,
            },
            failure: OnceCell::new(),
        })
    }

    /// The first error so far.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    pub fn attempt(&self, work: impl FnOnce() -> Result<(), Error>) {
        if self.failure.get().is_none()
            && let Err(error) = work()
        {
            self.failure.get_or_init(|| error);
        }
    }

    /// Launches a kernel with the shape and then these arguments.
    ///
    /// # Safety
    /// They and the blocks are as the kernel declares, and each buffer was made for this shape.
    pub unsafe fn launch(
        &self,
        (kernel, blocks): (&str, Blocks),
        shape: Shape,
        arguments: &[&dyn Argument],
    ) {
        // From one warp to the kernels' limit, with a few entries for each thread.
        let threads = |entries: usize| (entries / 4).next_power_of_two().clamp(32, 256);
        let spread = |entries: usize| {
            (
                entries.div_ceil(self.entries_of_thread * threads(entries)),
                threads(entries),
            )
        };
        let (blocks, threads) = match blocks {
            Blocks::Entries => spread(shape.rows * shape.columns),
            Blocks::Diagonal => spread(shape.columns),
            Blocks::Columns => (shape.columns.div_ceil(COLUMNS), threads(2 * shape.rows)),
            Blocks::One => (1, threads(4 * shape.rows)),
        };
        let first = [shape.rows, shape.columns, shape.stride, blocks].map(|size| size as u64);
        let arguments = [&[&first as &dyn Argument], arguments].concat();
        let grid = Grid {
            blocks: (shape.count * blocks) as u32,
            threads: threads as u32,
        };
        // SAFETY: the caller's promise.
        self.attempt(|| unsafe { self.device.launch((&self.module, kernel), grid, &arguments) });
    }

    /// The same for a kernel that reports, and waits for it. After a failure it gives zeros, with which every
    /// algorithm ends soon.
    ///
    /// # Safety
    /// As for [`launch`](Self::launch), and the shape has no more members than `new` was given.
    pub unsafe fn ask(
        &self,
        kernel: (&str, Blocks),
        shape: Shape,
        arguments: &[&dyn Argument],
    ) -> Vec<Facts> {
        let (mut facts, address) = (vec![Facts::default(); shape.count], self.facts.address);
        // SAFETY: the caller's promise, so the buffer holds these facts.
        unsafe {
            self.attempt(|| self.device.clear(address, size_of_val(&facts[..])));
            self.launch(kernel, shape, &[arguments, &[&address]].concat());
            self.attempt(|| self.device.download(&mut facts, address));
        }
        if self.check().is_err() {
            facts.fill(Facts::default());
        }
        facts
    }
}

/// The largest of one fact, or NaN if it is that for a member.
pub fn largest(facts: &[Facts], which: usize) -> f64 {
    let larger = |most: f64, next: f64| match next.is_nan() || next > most {
        true => next,
        false => most,
    };
    facts.iter().map(|facts| facts[which]).fold(0.0, larger)
}
