//! Vectors of reals, and the choice of instruction set at run time.
//!
//! A [`Kernel`] is written once over [`Vector`] and compiled for each instruction set. Everything
//! that it calls must be `#[inline(always)]` and free of closures: code that is not inlined into
//! the dispatcher loses the dispatcher's target features, and each instruction becomes a call.
#![allow(unsafe_code, clippy::needless_range_loop)]

#[cfg(feature = "std")]
pub mod arena;
#[cfg(all(
    feature = "std",
    any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon")
    )
))]
mod native;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", feature = "std"))]
pub mod neon;
#[cfg(feature = "std")]
pub mod pages;
mod portable;
#[cfg(feature = "std")]
pub mod scratch;
#[cfg(feature = "alloc")]
pub mod transpose;
#[cfg(all(target_arch = "x86_64", feature = "std"))]
pub mod x86;

use super::entry::Real;

/// Whether the target has vector registers. Without them unrolled code gains little, and a program's
/// size counts for more.
pub const HAS_VECTORS: bool = cfg!(any(
    target_feature = "sse2",
    target_feature = "neon",
    target_feature = "simd128",
    all(feature = "std", not(target_family = "wasm"))
));

/// The most lanes that a [`Vector`] has.
pub const MOST_LANES: usize = 16;

/// Some reals that are worked on together. A real is a vector of one lane.
pub trait Vector: Copy + 'static {
    type Real: Real;
    const LANES: usize;
    /// The registers that it takes.
    const REGISTERS: usize = 1;

    fn splat(value: Self::Real) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// `self · factor + addend`, rounded once where the processor can.
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn magnitude(self) -> Self;
    #[cfg(feature = "std")]
    fn quotient(self, divisor: Self) -> Self;
    #[cfg(feature = "std")]
    fn square_root(self) -> Self;
    /// The larger of each pair of lanes, and `other` where either is NaN.
    fn larger(self, other: Self) -> Self;
    /// `below` in the lanes where `self < bound`, else `otherwise`.
    fn if_below(self, bound: Self, below: Self, otherwise: Self) -> Self;
    /// The first `count` lanes from `values`, which must hold that many, and zeros.
    ///
    /// # Safety
    /// `count <= LANES`, and `count` reals at `values` are readable.
    unsafe fn load_first(values: *const Self::Real, count: usize) -> Self;
    /// Writes the first `count` lanes.
    ///
    /// # Safety
    /// `count <= LANES`, and `count` reals at `values` are writable.
    unsafe fn store_first(self, values: *mut Self::Real, count: usize);
    /// Exchanges lanes 0 and 1, 2 and 3, and so on.
    fn swap_pairs(self) -> Self;
    fn sum(self) -> Self::Real;
    fn largest(self) -> Self::Real;
    /// Runs `work`, which must be `#[inline(always)]`, as a function of its own with the
    /// instructions that this type needs.
    fn outlined<O>(work: impl FnOnce() -> O) -> O;

    /// [`times_plus`](Self::times_plus) of single reals, rounded as this type's lanes are.
    #[inline(always)]
    fn real_times_plus(real: Self::Real, factor: Self::Real, addend: Self::Real) -> Self::Real {
        real.times_plus(factor, addend)
    }

    /// `marked` in the lanes where `self` is −1, and `otherwise` where it is 0. Unlike a comparison, the
    /// optimiser makes one blend of it if `self` is a constant.
    #[inline(always)]
    fn if_marked(self, marked: Self, otherwise: Self) -> Self {
        self.if_below(Self::zeros(), marked, otherwise)
    }

    /// Applies a function that has no branch to each lane. The optimiser makes vector code of it.
    #[inline(always)]
    fn each(mut self, function: impl Fn(Self::Real) -> Self::Real) -> Self {
        for lane in 0..Self::LANES {
            self.lanes_mut()[lane] = function(self.lanes()[lane]);
        }
        self
    }

    #[inline(always)]
    fn zeros() -> Self {
        Self::splat(Self::Real::ZERO)
    }

    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self::splat(Self::Real::of(value))
    }

    /// # Safety
    /// `LANES` reals at `values` are readable.
    #[inline(always)]
    unsafe fn load(values: *const Self::Real) -> Self {
        // SAFETY: every vector is laid out as its lanes, and the caller vouches for the memory.
        unsafe { values.cast::<Self>().read_unaligned() }
    }

    /// # Safety
    /// `LANES` reals at `values` are writable.
    #[inline(always)]
    unsafe fn store(self, values: *mut Self::Real) {
        // SAFETY: as for `load`.
        unsafe { values.cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    fn lanes(&self) -> &[Self::Real] {
        // SAFETY: every vector is laid out as its lanes.
        unsafe { core::slice::from_raw_parts((self as *const Self).cast(), Self::LANES) }
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [Self::Real] {
        // SAFETY: every vector is laid out as its lanes.
        unsafe { core::slice::from_raw_parts_mut((self as *mut Self).cast(), Self::LANES) }
    }

    /// One lane by a load. To spread a lane of a wide register takes two slow shuffles instead.
    #[inline(always)]
    fn lane_from_memory(&self, lane: usize) -> Self::Real {
        // SAFETY: the pointer comes from a reference.
        unsafe { core::ptr::read_volatile(&self.lanes()[lane]) }
    }

    /// The leading values of a slice, and zeros where it is short.
    #[inline(always)]
    fn read(values: &[Self::Real]) -> Self {
        // SAFETY: neither call reads past the slice.
        unsafe {
            if values.len() >= Self::LANES {
                Self::load(values.as_ptr())
            } else {
                Self::load_first(values.as_ptr(), values.len())
            }
        }
    }

    /// Writes as many lanes as the slice takes.
    #[inline(always)]
    fn write(self, values: &mut [Self::Real]) {
        // SAFETY: neither call writes past the slice.
        unsafe {
            if values.len() >= Self::LANES {
                self.store(values.as_mut_ptr());
            } else {
                self.store_first(values.as_mut_ptr(), values.len());
            }
        }
    }

    /// The lanes of both vectors in turn. The optimiser makes shuffles of it.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        let (mut low, mut high, half) = (self, self, Self::LANES / 2);
        for lane in 0..half {
            low.lanes_mut()[2 * lane] = self.lanes()[lane];
            low.lanes_mut()[2 * lane + 1] = other.lanes()[lane];
            high.lanes_mut()[2 * lane] = self.lanes()[half + lane];
            high.lanes_mut()[2 * lane + 1] = other.lanes()[half + lane];
        }
        [low, high]
    }

    /// Multiplies interleaved complex numbers by i.
    #[inline(always)]
    fn times_i(self) -> Self {
        let mut signs = Self::constant(1.0);
        for lane in 0..Self::LANES / 2 {
            signs.lanes_mut()[2 * lane] = Self::Real::of(-1.0);
        }
        self.swap_pairs().times(signs)
    }
}

/// Zeroes the first `count` vectors of the storage and lends them, so that the rest costs nothing.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn first_zeroed<V: Vector>(
    storage: &mut [core::mem::MaybeUninit<V>],
    count: usize,
) -> &mut [V] {
    let first = &mut storage[..count];
    // SAFETY: zero bytes are a vector of zeros, and they fill exactly the slice that is lent.
    unsafe {
        first.as_mut_ptr().write_bytes(0, count);
        core::slice::from_raw_parts_mut(first.as_mut_ptr().cast(), count)
    }
}

/// The vectors of one instruction set for one real type.
pub trait InstructionSet {
    type Real: Real;
    /// The widest vector. It has two lanes or more, unless the target has no vectors.
    type Wide: Vector<Real = Self::Real>;
    /// The narrowest vectors with at least two, four and eight lanes.
    type Two: Vector<Real = Self::Real>;
    type Four: Vector<Real = Self::Real>;
    type Eight: Vector<Real = Self::Real>;
    /// How many wide vectors fit in registers.
    const REGISTERS: usize;
}

/// Work that is compiled for each instruction set.
pub trait Kernel<R: Real> {
    type Output;
    /// Whether it takes no vector of more than 128 bits.
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    const HAS_SHORT_VECTORS: bool = false;
    fn run<I: InstructionSet<Real = R>>(self) -> Self::Output;
}

/// Runs `work` in line, or on a target without vectors as a function that its callers share.
#[inline(always)]
pub fn compact<O>(work: impl FnOnce() -> O) -> O {
    if const { HAS_VECTORS } {
        work()
    } else {
        f32::outlined(work)
    }
}

/// Runs a kernel on the best instruction set of this processor.
#[inline(always)]
pub fn dispatch<R: Real, K: Kernel<R>>(kernel: K) -> K::Output {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    let kernel = match x86::dispatch(kernel) {
        Ok(output) => return output,
        Err(kernel) => kernel,
    };
    run_baseline(kernel)
}

/// Like [`dispatch`], for large kernels that are only a short cut: it gives `None` on the old
/// x86 processors, and the targets without vectors, for which they are not worth compiling.
#[inline(always)]
pub fn dispatch_optional<R: Real, K: Kernel<R>>(kernel: K) -> Option<K::Output> {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    return x86::dispatch(kernel).ok();
    #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
    if const { HAS_VECTORS } {
        Some(run_baseline(kernel))
    } else {
        None
    }
}

/// Like [`dispatch_optional`], for kernels that take no vector of more than four lanes. The widest
/// instruction set would compile them again for no gain.
#[inline(always)]
pub fn dispatch_narrow<R: Real, K: Kernel<R>>(kernel: K) -> Option<K::Output> {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    return x86::dispatch_narrow(kernel);
    #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
    dispatch_optional(kernel)
}

/// Runs a kernel on the instruction set that every processor of the target has.
#[inline(never)]
fn run_baseline<R: Real, K: Kernel<R>>(kernel: K) -> K::Output {
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", feature = "std"))]
    return kernel.run::<R::Neon>();
    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon", feature = "std")))]
    kernel.run::<portable::Portable<R>>()
}
