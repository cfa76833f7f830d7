//! Entries, their reals, and vectors of those. Each of these traits names the next.

use bytemuck::Pod;
use core::fmt::Debug;
use matfun_tables::kernels::ExpConstants;
use matfun_tables::{Ladders, Tables};
use num_complex::Complex;
use num_traits::Float;

/// What the algorithms need to know of an entry. They see a matrix as a slice of reals.
pub trait Entry: Pod + Debug + Default + PartialEq + Send + Sync {
    type Real: Real;
    /// The double-precision type of the same kind.
    type Wide: Entry<Real = f64>;
    /// The same type, with the traits by which faer knows it.
    #[cfg(feature = "std")]
    type Faer: faer::traits::ComplexField + Pod;
    /// Reals in an entry: 2 for a complex one.
    const PARTS: usize = size_of::<Self>() / size_of::<Self::Real>();

    fn to_complex(self) -> Complex<Self::Real>;
    /// A real entry takes the real part.
    fn from_complex(value: Complex<Self::Real>) -> Self;
}

/// The floating-point type in which an entry is computed.
pub trait Real: Float + Entry<Real = Self> + Vector<Real = Self> {
    #[cfg(feature = "alloc")]
    type Complex: Entry<Real = Self>;
    const ZERO: Self;
    const ONE: Self;
    const MINUS_ONE: Self;
    /// Every finite value is below 2 to this power.
    const MAX_EXPONENT: i32;
    /// The bits of the significand.
    const DIGITS: u32;
    /// A sum with this is rounded to a whole number, if the other term is far smaller.
    const ROUNDER: Self;
    const EXP: &'static ExpConstants<Self>;
    const IS_SINGLE: bool = Self::DIGITS == f32::MANTISSA_DIGITS;
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    type Avx2: InstructionSet<Real = Self>;
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    type Avx512: InstructionSet<Real = Self>;
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", feature = "std"))]
    type Neon: InstructionSet<Real = Self>;

    fn of(value: f64) -> Self;
    fn widen(self) -> f64;
    /// 2^exponent, for an exponent in the normal range.
    fn power_of_two(exponent: i32) -> Self;
    /// ⌊log₂ |self|⌋ for a normal value, and just outside the normal range for the others.
    fn exponent(self) -> i32;
    /// 2^self, for a whole number in the normal range. Like the next it stays in vector registers.
    fn two_to_the(self) -> Self;
    /// The largest 2^-s for which self · 4^-s is below 1, where self is at least 1/4.
    fn halving_factor(self) -> Self;
    fn ladders(tables: &Tables) -> &Ladders<Self>;

    /// A whole number, without the detour through `f64` that a small processor would pay for.
    fn of_integer(value: i32) -> Self;

    /// The smaller of the two, and `other` if either is NaN.
    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// self · 2^exponent, for any exponent.
    fn times_power_of_two(self, exponent: i32) -> Self;
}

/// Whether the target has vector registers. Without them unrolled code gains little, and a program's
/// size counts for more.
pub const HAS_VECTORS: bool = cfg!(any(
    target_feature = "sse2",
    target_feature = "neon",
    target_feature = "simd128",
    all(feature = "std", not(target_family = "wasm"))
));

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
    #[cfg(feature = "alloc")]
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
