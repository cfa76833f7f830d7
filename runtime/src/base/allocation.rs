//! Where a kind of matrix is worked on: the stack or the heap.

use super::entry::Entry;
use super::memory::{Heap, MOST_SLOTS, on_stack};
use super::{Error, Memory};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Larger arrays are worked on in the heap where there is one, to spare the stack.
const LARGEST_ON_STACK: usize = 32;

#[cfg(not(feature = "alloc"))]
type Planes<'a> = &'a mut dyn FnMut(&mut [f64]) -> Result<(), Error>;

pub trait Allocation {
    /// Room for a packed copy of one matrix.
    type Buffer<T: Entry>: AsRef<[T]> + AsMut<[T]>;

    /// Whether its matrices are worked on without the heap.
    const IS_STACK: bool = false;
    /// Whether they may be large enough for threads, packed products and norm estimates.
    const MAY_BE_LARGE: bool = true;

    /// The size `n`, as a constant if it is one.
    #[inline(always)]
    fn size(n: usize) -> usize {
        n
    }

    fn buffer<T: Entry>(length: usize) -> Result<Self::Buffer<T>, Error>;

    /// Lends `work` this many real matrices in one piece.
    #[cfg(not(feature = "alloc"))]
    fn with_planes<const COUNT: usize>(work: Planes) -> Result<(), Error>;

    /// Lends `work` the memory for `slots` matrices of size `n`.
    #[inline(always)]
    fn with_memory<T: Entry, O>(
        n: usize,
        slots: usize,
        heap: &mut Heap<T>,
        work: impl FnOnce(Memory<'_, T>) -> Result<O, Error>,
    ) -> Result<O, Error> {
        heap.lend(n, slots, work)
    }
}

/// For N×N matrices.
pub struct Fixed<const N: usize>;

pub struct Square<T, const N: usize>([[T; N]; N]);

impl<T, const N: usize> AsRef<[T]> for Square<T, N> {
    fn as_ref(&self) -> &[T] {
        self.0.as_flattened()
    }
}

impl<T, const N: usize> AsMut<[T]> for Square<T, N> {
    fn as_mut(&mut self) -> &mut [T] {
        self.0.as_flattened_mut()
    }
}

impl<const N: usize> Allocation for Fixed<N> {
    type Buffer<T: Entry> = Square<T, N>;

    const IS_STACK: bool = N <= LARGEST_ON_STACK || !cfg!(feature = "alloc");
    const MAY_BE_LARGE: bool = N > LARGEST_ON_STACK;

    #[inline(always)]
    fn size(_: usize) -> usize {
        N
    }

    fn buffer<T: Entry>(_: usize) -> Result<Square<T, N>, Error> {
        Ok(Square([[T::default(); N]; N]))
    }

    #[cfg(not(feature = "alloc"))]
    #[inline(never)]
    fn with_planes<const COUNT: usize>(work: Planes) -> Result<(), Error> {
        work([[[0.0; N]; N]; COUNT].as_flattened_mut().as_flattened_mut())
    }

    #[inline(always)]
    fn with_memory<T: Entry, O>(
        _: usize,
        slots: usize,
        heap: &mut Heap<T>,
        work: impl FnOnce(Memory<'_, T>) -> Result<O, Error>,
    ) -> Result<O, Error> {
        if const { Self::IS_STACK } && slots <= MOST_SLOTS {
            on_stack::<T, O, N>(N, slots, work)
        } else {
            heap.lend(N, slots, work)
        }
    }
}

/// For matrices whose size is known at run time.
#[cfg(feature = "alloc")]
pub struct AnySize;

#[cfg(feature = "alloc")]
impl Allocation for AnySize {
    type Buffer<T: Entry> = Vec<T>;

    fn buffer<T: Entry>(length: usize) -> Result<Vec<T>, Error> {
        crate::base::memory::zeroed(length)
    }
}
